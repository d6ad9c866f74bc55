"""Findings on what looks left over from the previous period."""

from math import isclose

from aktuar.actuarial.valuations import Valuations
from aktuar.case.statements import stated
from aktuar.engine import Figure, Model
from aktuar.engine.findings import Findings, warning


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
    rates = [id for id in results if id.startswith("R.1.") and id[4:].isdigit()]
    if rates and all(results[id] == before.posts.get(id) for id in rates):
        yield warning("same_curve", "curve", "The curve is exactly that of the previous period.")
    amounts = (figure for figure in unmoved.figures if figure.post in regime.changing_amounts and not figure.is_total)

    def is_as_before(figure: Figure) -> bool:
        return isclose(figure.number * keys.unit, (before.posts.get(figure.id) or 0) * before.unit, rel_tol=1e-12)

    if same := [figure.id for figure in amounts if figure.number and is_as_before(figure)]:
        text = "These amounts are exactly those of the previous period: {posts}."
        yield warning("same_amounts", "previous", text, posts=same)
