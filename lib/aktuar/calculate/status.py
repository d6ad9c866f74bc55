"""Findings on the state of a case: its overrides, its signature, and what is left over from last period."""

from collections.abc import Iterator
from math import isclose

from aktuar.calculate.calculation import Calculation, Period
from aktuar.calculate.catalogue import known_numbers
from aktuar.calculate.statements import stated
from aktuar.case import Case
from aktuar.engine import Model, canonical, number_of
from aktuar.engine.findings import Finding, InputError, Problem, nearest, note, warning

# They all but never stay the same from one period to the next.
_MAIN_AMOUNTS = ("B.1", "B.25", "C.1", "D.1", "I.1", "Q.4", "Q.19.fund", "Q.21", "TP.best_estimate", "TP.as_a_whole")


def status(case: Case, model: Model) -> list[Finding]:
    """Findings on overrides, on the signature and on comments. A comment on no known post is refused."""
    keys, findings, problems = case.keys, [], []
    if changed := list(case.changed_keys):
        text = "This run replaces the case's own {keys:code}."
        findings.append(
            warning("signed_case_overridden", "signed", text + " The signature was not given for that.", keys=changed)
            if keys.signed
            else note("case_overridden", "--set", text, keys=changed)
        )
    if keys.signed and keys.signed.date < keys.valuation_date:
        findings.append(warning("signed.date", "The signature is dated before the valuation date."))
    here = {name for figure in model.figures for name in (figure.id, figure.post, number_of(figure.post))} - {""}
    for written in keys.narrative.comments:
        if canonical(written) in here:
            continue
        if number_of(canonical(written)) in known_numbers():
            text = f"This case has no post {written}, so the comment on it stands in the appendix only."
            findings.append(note(f"narrative.comments.{written}", text))
        else:
            place = case.place("narrative", "comments", written)
            problems.append(Problem(place, f"there is no such post; the nearest is {nearest(written, here)}"))
    if problems:
        raise InputError(problems)
    return findings


def left_over(calculation: Calculation, unmoved: Model, previous: Period) -> Iterator[Finding]:
    keys, before, results = calculation.case.keys, previous.recorded, unmoved.results
    if before.valuation_date >= keys.valuation_date:
        text = "The previous period is at {day}, which is not earlier."
        yield warning("previous_not_earlier", "previous", text, day=before.valuation_date)
    if before.undertaking != keys.undertaking:
        text = "The previous period is that of another undertaking, {name}."
        yield warning("previous_of_another", "previous", text, name=before.undertaking)
    earlier = previous.calculation
    if "WI.gain" in before.posts:
        text = "The previous period is a what-if, and not the position that was reported."
        yield warning("previous_what_if", "previous", text)
    elif earlier and (changed := earlier.case.changed_keys):
        yield warning("previous", f"The previous period was run with other {', '.join(f'`{key}`' for key in changed)}.")
    if earlier and earlier.study and calculation.study and earlier.study.sums == calculation.study.sums != []:
        text = "The members and their pensions are exactly those of the previous period."
        yield warning("same_members", "members.table", text)
    opinion = stated(keys.narrative.opinion)
    if (
        opinion
        and previous.calculation
        and opinion.split() == (previous.calculation.case.keys.narrative.opinion or "").split()
    ):
        yield warning("same_opinion", "narrative.opinion", "The opinion is word for word that of the previous period.")
    rates = [id for id in results if id.startswith("R.1.") and id[4:].isdigit()]
    if rates and all(results[id] == before.posts.get(id) for id in rates):
        yield warning("same_curve", "curve", "The curve is exactly that of the previous period.")
    amounts = (one for one in unmoved.figures if one.post in _MAIN_AMOUNTS and not one.is_total)
    same = [
        one.id
        for one in amounts
        if one.number and isclose(one.number * keys.unit, (before.posts.get(one.id) or 0) * before.unit, rel_tol=1e-12)
    ]
    if same:
        text = "These amounts are exactly those of the previous period: {posts}."
        yield warning("same_amounts", "previous", text, posts=same)
