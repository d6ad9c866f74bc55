"""What a run keeps in place of the members' rows and other tables about people: their sums, as JSON."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from aktuar.actuarial.members.derivation import Totals, booked_in_first_release
from aktuar.actuarial.members.pooling import pooling_warning
from aktuar.actuarial.members.study import Study, benefits_in, with_check_number
from aktuar.actuarial.members.valuation import Payments
from aktuar.engine import Figure, Kind
from aktuar.engine.expression import Array, Table, Unit
from aktuar.engine.findings import Finding, refusal, stored_finding
from aktuar.engine.messages import as_stored, from_stored

# Format 1 has the exact payments, and each benefit's sum. Format 2 has pooled payments, and the exact totals.
_FORMAT = 2
_PLAIN_FIELDS = ("name", "post", "symbol", "label", "norwegian", "column", "source", "is_total")
# Release 0.1.0 stored no codes. These are the findings that a check of the data picks out by theirs.
_CODES_BY_TEXT = {
    "The rows' booked reserves": "booked_sum_differs",
    "The deaths were": "odd_deaths",
    "The new cases of disability were": "odd_new_disabled",
    r".* is for [\d-]+, and the case is for": "file_of_other_date",
}


def _listed(arrays: Mapping[str, Array]) -> dict[str, Any]:
    return {name: np.where(np.isnan(array), np.array(None), array).tolist() for name, array in arrays.items()}


def _arrays(listed: Mapping[str, Any]) -> dict[str, Array]:
    return {name: np.array(values, float) for name, values in listed.items()}


def _written(figure: Figure) -> dict[str, Any]:
    rows = figure.rows and {"heading": figure.rows.heading, "labels": figure.rows.labels, "keyed": figure.rows.keyed}
    plain = {name: getattr(figure, name) for name in _PLAIN_FIELDS}
    return plain | {"unit": figure.unit.value, "rows": rows, "text": figure.text} | _listed({"value": figure.value})


def _figure(written: Mapping[str, Any]) -> Figure:
    rows = written["rows"]
    return Figure(
        **{name: written[name] for name in _PLAIN_FIELDS},
        unit=Unit(written["unit"]),
        value=np.array(written["value"], float),
        rows=rows and Table(rows["heading"], tuple(rows["labels"]), rows["keyed"]),
        text=tuple(written["text"]),
        kind=Kind.STEP,
    )


def _written_finding(finding: Finding) -> dict[str, Any]:
    """With its template and values, so that the run can say it again in any language."""
    return {**finding.as_result(), "message": as_stored(finding)}


def _finding(written: Mapping[str, Any]) -> Finding:
    if "message" in written:
        message = from_stored(written["message"])
        return Finding(message.template, message.values, written["level"], written["code"], written["where"])
    if "portfolios" in written:
        return pooling_warning(written["portfolios"])
    if "code" in written:
        return stored_finding(**written)
    codes = (code for start, code in _CODES_BY_TEXT.items() if re.match(start, written["text"]))
    return stored_finding(**written, code=next(codes, "stored"))


def as_json(study: Study | None, while_reading: Sequence[Finding], summaries: Mapping[str, Any] | None = None) -> bytes:
    """`while_reading` are the case's findings on its files, which the rows are needed to repeat."""
    document = {
        "format": _FORMAT,
        "while_reading": [_written_finding(finding) for finding in while_reading],
        **({"summaries": summaries} if summaries else {}),
        **(_of_the_members(study) if study else {}),
    }
    return json.dumps(document, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()


def _of_the_members(study: Study) -> dict[str, Any]:
    assert study.exact_totals
    return {
        "portfolios": study.present,
        "sums": study.sums,
        "benefits": study.benefits,
        "observes_disability": study.observes_disability,
        "assumptions_used": study.assumptions_used,
        "losses": study.losses,
        "booked": study.booked,
        "findings": [_written_finding(finding) for finding in study.findings],
        "figures": [_written(figure) for figure in study.figures],
        "yearly_values": _listed(study.yearly_values()),
        "others": _listed(study.others),
        "totals": _listed(vars(study.exact_totals)),
        "payments": _listed(vars(study.payments)),
    }


def from_json(text: str) -> tuple[Study | None, tuple[Finding, ...]]:
    stored = json.loads(text)
    if stored["format"] > _FORMAT:
        text = f"found format {stored['format']}; this version reads {_FORMAT}. Upgrade aktuar"
        raise refusal("The members' aggregates", text)
    while_reading = tuple(_finding(finding) for finding in stored["while_reading"])
    if "sums" not in stored:
        return None, while_reading
    is_pooled, sums = stored["format"] > 1, stored["sums"]
    study = Study(
        present=stored["portfolios"],
        payments=Payments(**_arrays(stored["payments"])),
        losses=stored["losses"],
        figures=[_figure(figure) for figure in stored["figures"]],
        findings=[_finding(finding) for finding in stored["findings"]],
        yearly_values=lambda: _arrays(stored["yearly_values"]),
        others=_arrays(stored["others"]),
        sums=sums if is_pooled else with_check_number(sums[0], sums[1:]),
        benefits=tuple(stored["benefits"]) if is_pooled else benefits_in(Payments(**_arrays(stored["payments"]))),
        exact_totals=Totals(**_arrays(stored["totals"])) if is_pooled else None,
        booked=stored["booked"] if "booked" in stored else booked_in_first_release(stored),
        assumptions_used=tuple(stored["assumptions_used"]) if "assumptions_used" in stored else None,
        observes_disability=stored.get("observes_disability", False),
    )
    return study, while_reading
