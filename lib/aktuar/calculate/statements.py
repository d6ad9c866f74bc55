"""Which of the actuary's statements a case makes, and which it lacks."""

from collections.abc import Iterator
from datetime import date

from aktuar.case import Case
from aktuar.case.narrative import Duties
from aktuar.case.placeholders import is_placeholder
from aktuar.case.schema import Keys
from aktuar.case.sections import keys_of
from aktuar.engine.findings import Finding, note, warning

_SOLVENCY_2 = date(2016, 1, 1)
NO_STATEMENT = "The case has no statement on these duties of the actuarial function:"


def stated(text: str | None) -> str | None:
    """The text, unless it only holds the place of one."""
    return None if text is None or is_placeholder(text) else text


def stated_assumption(text: str | None) -> str | None:
    """Unlike a duty, a topic such as "Other assumptions" is answered in full by "None"."""
    return text if text and text.strip(" .\n").casefold() == "none" else stated(text)


def is_before_solvency_2(keys: Keys) -> bool:
    """There was no actuarial function then, unless the case speaks for one."""
    return keys.valuation_date < _SOLVENCY_2 and not keys.narrative.duties.model_fields_set


def duties_of(keys: Keys) -> dict[str, str | None]:
    """Each duty's label and statement. One that the rules do not name is there only if the case speaks of it."""
    optional = "allocation" if keys.rules == "eiopa" else "deficiencies"
    statements = {name: stated(getattr(keys.narrative.duties, name)) for name in keys_of(Duties)}
    return {
        keys_of(Duties)[name].meaning.title.label: text for name, text in statements.items() if text or name != optional
    }


def unstated_duties(case: Case) -> list[str]:
    if case.is_curve_only or (case.keys.rules == "eiopa" and is_before_solvency_2(case.keys)):
        return []
    return [label for label, text in duties_of(case.keys).items() if text is None]


def missing_statements(case: Case) -> Iterator[Finding]:
    if duties := unstated_duties(case):
        yield note("narrative.duties", f"{NO_STATEMENT} {'; '.join(duties).lower()}.")
    narrative = case.keys.narrative
    texts = {"opinion": narrative.opinion, "recommendations": narrative.recommendations}
    texts |= {f"duties.{name}": text for name, text in vars(narrative.duties).items()}
    texts |= {f"comments.{post}": text for post, text in narrative.comments.items()}
    for portfolio, assumptions in narrative.assumptions.items():
        topics = vars(assumptions).items()
        texts |= {f"assumptions.{portfolio}.{topic}": text for topic, text in topics if not stated_assumption(text)}
    if unfinished := [f"`narrative.{key}`" for key, text in texts.items() if text and not stated(text)]:
        text = "These texts only hold a place, or answer without a reason, and so count as not stated:"
        yield warning("narrative", f"{text} {', '.join(unfinished)}.")
    if case.keys.signed and not stated(case.keys.signed.by):
        yield warning("signed.by", f"The report is signed by “{case.keys.signed.by}”, which is no name.")
