"""Findings on what looks left over from the previous period."""

from collections import defaultdict
from collections.abc import Iterator
from math import isclose

from aktuar.actuarial.case import Case
from aktuar.actuarial.valuations import Valuations
from aktuar.case.statements import stated
from aktuar.engine import Figure, Kind, Model
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.regime import Recorded
from aktuar.files.tree import dotted

# Accepting one of these holds for one period only.
LEFT_OVER = (
    "previous_not_earlier", "same_members", "same_opinion", "same_statements", "same_curve", "same_amounts",
    "same_inputs", "same_tables", "follow_up_unstated",
)  # fmt: skip


def left_over(valuations: Valuations, unmoved: Model, earlier: Valuations | None) -> Findings:
    """`earlier` is None if the previous period has nothing but its results."""
    keys, regime, before, results = valuations.case.keys, valuations.case.regime, valuations.previous, unmoved.results
    if before is None:
        return
    if before.valuation_date >= keys.valuation_date:
        text = "The previous period is at {day}, which is not earlier."
        yield warning("previous_not_earlier", "previous", text, day=before.valuation_date)
    if before.undertaking != keys.undertaking:
        text = "The previous period is that of another undertaking, {name}."
        yield warning("previous_of_another", "previous", text, name=before.undertaking)
    if regime.moves and regime.moves.cost[0] in before.posts:
        text = "The previous period is a what-if, and not the position that was reported."
        yield warning("previous_what_if", "previous", text)
    elif earlier and (changed := list(earlier.case.changed_keys)):
        text = "The previous period was run with other {keys:code}."
        yield warning("previous_overridden", "previous", text, keys=changed)
    if earlier and earlier.study and valuations.study and earlier.study.sums == valuations.study.sums != []:
        text = "The members and their pensions are exactly those of the previous period."
        yield warning("same_members", "members.table", text)
    opinion = stated(keys.narrative.opinion)
    if opinion and earlier and opinion.split() == (earlier.case.keys.narrative.opinion or "").split():
        yield warning("same_opinion", "narrative.opinion", "The opinion is word for word that of the previous period.")
    if earlier and (statements := list(_same_statements(valuations.case, earlier.case))):
        text = "These statements are word for word those of the previous period: {keys:code}."
        yield note("same_statements", "narrative", text, keys=statements)
    if earlier and (tables := list(_same_tables(valuations.case, earlier.case))):
        text = "These tables are exactly those of the previous period: {keys:code}."
        yield warning("same_tables", "previous", text, keys=tables)
    rates = [id for id in results if id.startswith("R.1.") and id[4:].isdigit()]
    if rates and all(results[id] == before.posts.get(id) for id in rates):
        yield warning("same_curve", "curve", "The curve is exactly that of the previous period.")
    amounts = (figure for figure in unmoved.figures if figure.post in regime.changing_amounts and not figure.is_total)

    def is_as_before(figure: Figure) -> bool:
        return isclose(figure.number * keys.unit, (before.posts.get(figure.id) or 0) * before.unit, rel_tol=1e-12)

    if same := [figure.id for figure in amounts if figure.number and is_as_before(figure)]:
        text = "These amounts are exactly those of the previous period: {posts}."
        yield warning("same_amounts", "previous", text, posts=same)
    if untouched := [post for post in _same_inputs(unmoved, keys.unit, before) if post not in regime.changing_amounts]:
        text = "These typed amounts are all as in the previous period: {posts}."
        yield warning("same_inputs", "previous", text, posts=untouched)


def _same_statements(case: Case, earlier: Case) -> Iterator[str]:
    def words(of: Case) -> dict[str, list[str]]:
        narrative = of.keys.narrative
        texts = {f"duties.{name}": text for name, text in vars(narrative.duties).items()}
        texts["recommendations"] = narrative.recommendations
        return {f"narrative.{key}": text.split() for key, text in texts.items() if text and stated(text)}

    before = words(earlier)
    return (key for key, said in words(case).items() if said == before.get(key))


def _same_tables(case: Case, earlier: Case) -> Iterator[str]:
    """Under a new date or curve, an old table gives new results, so those do not give it away."""
    same_files = {key for key, _ in case.table_checksums().items() & earlier.table_checksums().items()}
    for name in case.keys.of_the_period:
        for key, rows in case.tree.matching(name.split(".")).items():
            before = earlier.tree.find(key)
            # A long table's rows are not among the keys.
            if (before and before.plain() == rows.plain()) if rows.value else dotted(key) in same_files:
                yield dotted(key)


def _same_inputs(model: Model, unit: float, before: Recorded) -> Iterator[str]:
    """One amount, such as the paid-in capital, may well stay. All those of one letter, such as F, hardly do."""
    by_letter: dict[str, list[tuple[str, bool]]] = defaultdict(list)
    for id, (figure, _) in model.places.items():
        if figure.kind is Kind.INPUT and figure.unit is Unit.AMOUNT and (amount := model.results.get(id)):
            is_same = isclose(amount * unit, (before.posts.get(id) or 0) * before.unit, rel_tol=1e-12)
            by_letter[figure.post.partition(".")[0]].append((figure.post, is_same))
    for amounts in by_letter.values():
        if len(amounts) > 1 and all(is_same for _, is_same in amounts):
            yield from dict.fromkeys(post for post, _ in amounts)
