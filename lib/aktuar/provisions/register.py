"""Says of every guideline what the report does about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from aktuar.case import Case
from aktuar.findings import InputError, Problem
from aktuar.model import Model
from aktuar.parameters import read_rules
from aktuar.provisions.checks import Checked

Status = Literal["calculated", "checked", "documented", "not applicable", "open"]


@dataclass(frozen=True)
class Entry:
    number: str
    subject: str
    status: Status
    # A post, a check or one of the case's tables.
    place: str | None
    remark: str
    narrative: str | None


def register(case: Case, model: Model, checks: Sequence[Checked]) -> list[Entry]:
    listed = read_rules("eiopa-guidelines")
    guidelines = {str(number): entry for number, entry in listed["guidelines"].items()}
    texts = {number.upper(): text for number, text in case.keys.narrative.guidelines.items()}
    if unknown := [number for number in case.keys.narrative.guidelines if number.upper() not in guidelines]:
        text = "there is no such guideline; expected a number from 0 to 88, or one like 24A"
        raise InputError(Problem(case.place("narrative", "guidelines", number), text) for number in unknown)
    has = {name.removeprefix("tp_") for name in model.layout}
    has |= {"discretionary"} if any(figure.value.any() for figure in model.present("tp_bonuses")) else set()
    has |= {"life"} if has & {"with_cash_flows", "rolled"} else set()
    has |= {"options"} if has & {"life", "with_guarantee"} else set()
    return [
        Entry(
            number,
            entry["subject"],
            *_status(number, entry, case, model, checks, has, texts, listed["absent"]),
            texts.get(number),
        )
        for number, entry in guidelines.items()
    ]


def _status(
    number: str,
    entry: Mapping[str, Any],
    case: Case,
    model: Model,
    checks: Sequence[Checked],
    has: set[str],
    texts: Mapping[str, str],
    absent: Mapping[str, str],
) -> tuple[Status, str | None, str]:
    lacking = entry.get("needs") if entry.get("needs") not in has else None
    shown = [figure for name in entry.get("posts", ()) for figure in model.present(f"tp_{name}") if figure.value.size]
    if not lacking and (figure := next((one for one in shown if one.column or not one.is_total), None)) is not None:
        return "calculated", figure.post, ""
    if not lacking and (simulated := model.present(*entry.get("simulation", ()))):
        return "calculated", simulated[0].post, ""
    for at, check in enumerate(checks):
        if number in check.guidelines:
            count = len(check.findings)
            outcome = f"{count} finding{'s' * (count > 1)}" if count else "Passed"
            return "checked", f"check-{at + 1}", f"{check.text[0].lower()}{check.text[1:]}. {outcome}"
    if (table := entry.get("table")) and getattr(case.keys, table):
        return "documented", table, ""
    if number in texts:
        return "documented", None, ""
    return ("not applicable", None, absent[lacking]) if lacking else ("open", None, "")
