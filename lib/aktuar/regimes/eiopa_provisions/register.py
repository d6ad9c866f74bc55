"""Says of every guideline what the report does about it, and what it leaves to the actuary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import Section, keys_of
from aktuar.engine import Kind, Model
from aktuar.engine.constants import read_rules
from aktuar.engine.findings import Finding, InputError, Problem, warning
from aktuar.engine.messages import counted
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.checks import Checked

Status = Literal["calculated", "checked", "documented", "not applicable", "open"]
_STATEMENTS = ("guidelines", "not_applicable")


@dataclass(frozen=True)
class Evidence:
    """Something in the report that bears on a guideline."""

    kind: Status
    # A post, a check or one of the case's tables.
    place: str
    remark: str = ""


@dataclass(frozen=True)
class Entry:
    number: str
    subject: str
    status: Status
    evidence: list[Evidence]
    # What the guideline asks beyond the evidence, as long as the actuary has made no statement on it.
    remains: str
    # What the case lacks, which may or may not mean that the guideline does not apply.
    absence: str
    narrative: str | None

    @property
    def is_in_part(self) -> bool:
        return bool(self.remains) and self.status != "open"

    @property
    def standing(self) -> str:
        return f"{self.status} in part" if self.is_in_part else self.status


def register(case: Case, model: Model, checks: Sequence[Checked]) -> list[Entry]:
    absences, features = read_rules("eiopa-guidelines")["absent"], _features(model)
    texts, reasons = (_statements(case, key) for key in _STATEMENTS)
    entries = []
    for number, guideline in _guidelines().items():
        needs = guideline.get("needs")
        absence = absences[needs] if needs and needs not in features else ""
        evidence = [] if absence else list(_evidence(number, guideline, case, model, checks))
        statement = texts.get(number) or reasons.get(number)
        status: Status = evidence[0].kind if evidence else "open"
        if statement:
            status = "documented" if number in texts else "not applicable"
        remains = guideline.get("remains", "") if evidence and not statement else ""
        absence = "" if statement else absence
        entries.append(Entry(number, guideline["subject"], status, evidence, remains, absence, statement))
    return entries


def register_findings(case: Case, entries: Sequence[Entry]) -> Iterator[Finding]:
    for key in _STATEMENTS:
        written = getattr(case.keys.narrative, key)
        if unwritten := [number for number, text in written.items() if is_placeholder(text)]:
            text = "`narrative.{key}` has only a placeholder for {numbers:guideline/guidelines}, "
            text += "which the register does not count."
            yield warning("guideline_placeholder", f"narrative.{key}", text, key=key, numbers=unwritten)
    texts, reasons = (_statements(case, key) for key in _STATEMENTS)
    if both := [number for number in reasons if number in texts]:
        text = "The case both documents {numbers:guideline/guidelines} and says that it does not apply. "
        text += "The register shows it as documented."
        yield warning("guideline_stated_twice", "narrative.not_applicable", text, numbers=both)
    guidelines = _guidelines()
    if contradicted := [
        entry.number
        for entry in entries
        if entry.status == "not applicable" and entry.evidence and "needs" in guidelines[entry.number]
    ]:
        text = "The case says of {numbers:guideline/guidelines} that it does not apply, "
        text += "but the provisions hold what it is about."
        yield warning("guideline_applies", "narrative.not_applicable", text, numbers=contradicted)


def _guidelines() -> dict[str, Mapping[str, Any]]:
    return {str(number): entry for number, entry in read_rules("eiopa-guidelines")["guidelines"].items()}


def _statements(case: Case, key: str) -> dict[str, str]:
    """The actuary's texts by guideline, without the placeholders."""
    written: dict[str, str] = getattr(case.keys.narrative, key)
    known = _guidelines()
    if unknown := [number for number in written if number.upper() not in known]:
        text = "there is no such guideline; expected a number from 0 to 88, or one like 24A"
        raise InputError(Problem(case.place("narrative", key, number), text) for number in unknown)
    return {number.upper(): text for number, text in written.items() if not is_placeholder(text)}


def _features(model: Model) -> set[str]:
    features = {name.removeprefix("tp_") for name in model.layout}
    if any(figure.value.any() for figure in model.present("tp_bonuses")):
        features.add("discretionary")
    if features & {"with_cash_flows", "rolled"}:
        features.add("life")
    if features & {"life", "with_guarantee"}:
        features.add("options")
    return features


def _evidence(
    number: str, guideline: Mapping[str, Any], case: Case, model: Model, checks: Sequence[Checked]
) -> Iterator[Evidence]:
    own = model.present(*(f"tp_{name}" for name in guideline.get("posts", ())))
    given = (figure for figure in own if figure.value.size and figure.kind is not Kind.DEFAULT)
    figures = [figure for figure in given if figure.column or not figure.is_total]
    # A simulation that no line takes its guarantee from says nothing about the provisions.
    lines = case.keys.technical_provisions.lines.values() if case.keys.technical_provisions else ()
    if any(isinstance(line.guarantee, str) for line in lines):
        figures += model.present(*guideline.get("simulation", ()))
    if figures:
        yield Evidence("calculated", figures[0].post)
    for at, check in enumerate(checks, start=1):
        if number in check.guidelines and check.is_made:
            count = len(check.findings)
            outcome = f"{counted(count, 'finding')}. {check.untested}" if count else check.verdict
            yield Evidence("checked", f"check-{at}", f"{check.text}. {outcome.strip().rstrip('.')}.")
    if (table := guideline.get("table")) and any(map(_is_written, getattr(case.keys, table))):
        yield Evidence("documented", table)


def _is_written(row: Section) -> bool:
    """Whether the cells that a row must have say something. A bare number does, as a chosen factor."""
    cells = [getattr(row, name) for name, info in keys_of(type(row)).items() if info.required]
    return all(not is_placeholder(cell) or cell.lstrip("-−")[:1].isdigit() for cell in cells)
