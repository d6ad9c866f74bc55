"""What a report says about itself."""

from dataclasses import dataclass

from aktuar.calculate import Calculation
from aktuar.installation import __version__

_SUBJECTS = {
    "eiopa": "The technical provisions",
    "no-2018": "Stress test I",
    "no-2019": "The simplified solvency capital requirement",
}


@dataclass(frozen=True)
class Cover:
    title: str
    subject: str
    undertaking: str
    date: str
    draft: bool
    colophon: str
    fingerprint: str


def cover_of(calculation: Calculation, fingerprint: str = "") -> Cover:
    keys, features = calculation.case.keys, calculation.features
    subject = "The discount curve" if "curve_only" in features else _SUBJECTS[keys.rules]
    if "stress_test_2" in features:
        subject = "Stress tests I and II"
    elif "solvency_margin" in features:
        subject += " and the solvency margin"
    if keys.is_moved:
        subject = f"A what-if on {subject[0].lower()}{subject[1:]}"
    units = "" if "curve_only" in features else f"Amounts are in {calculation.style.amount_unit}. "
    rounding = "Figures are rounded only when printed, so a sum may differ from its parts in the last digit."
    return Cover(
        title="Actuarial report",
        subject=subject,
        undertaking=keys.undertaking,
        date=calculation.style.long_date(keys.valuation_date),
        draft=keys.signed is None,
        colophon=f"{units}{rounding} Calculated with aktuar {__version__}."
        + f" The run's fingerprint is {fingerprint}." * bool(fingerprint),
        fingerprint=fingerprint,
    )
