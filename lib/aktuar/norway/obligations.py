"""Works a member file, or an administrator's payments, into a Norwegian case."""

import io
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from aktuar.case import Case
from aktuar.case.consistency import provision_conflicts
from aktuar.case.frames import rows_in
from aktuar.case.member_file import Membership
from aktuar.case.schema.liabilities import GUARANTEED
from aktuar.case.schema.members import Members
from aktuar.case.walking import Derived, filled_in
from aktuar.curves import Curve
from aktuar.expression import Table, Unit
from aktuar.expression.units import NumberStyle
from aktuar.findings import Finding, InputError, Problem, warning
from aktuar.members import profile
from aktuar.members.bases import assumptions_of, calendar_time
from aktuar.members.coverage import refuse_gaps
from aktuar.members.derivation import STRESSES, derive, projected, run_off
from aktuar.members.valuation import Payments, RowValues, Stresses, counted_losses, value_members
from aktuar.model import Figure, workings
from aktuar.norway.inputs import derived_source
from aktuar.parameters import Parameters

_WORTH_TELLING = 50_000
_LARGEST_GAP = 0.01


@dataclass
class Obligations:
    # The case with the derived keys filled in, and the figures that have no key.
    case: Case
    figures: list[Figure] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rows: RowValues | None = None

    def as_csv(self) -> bytes:
        """Each row's values, by its number in the member file."""
        assert self.rows and self.case.members
        written, columns = io.BytesIO(), vars(self.rows)
        table = np.column_stack([self.case.members.row, *columns.values()])
        np.savetxt(
            written, table, ["%d", *["%.10g"] * len(columns)], ",", header=",".join(["row", *columns]), comments=""
        )
        return written.getvalue()


def with_obligations(case: Case, parameters: Parameters, curve: Curve, style: NumberStyle) -> Obligations:
    keys, found = case.keys.members, Obligations(case)
    assert keys
    source = derived_source(case, ("life",))
    present: list[str]
    if case.members:
        payments, losses = _value(found, case.members, keys, parameters, curve)
        present = [name for name, count in zip(GUARANTEED, np.bincount(case.members.portfolio), strict=False) if count]
    else:
        (payments, losses), present = (
            projected(keys.cash_flows, curve.discount_at),
            [row.portfolio for row in keys.cash_flows],
        )
    derived: Derived = dict(derive(payments, losses, keys, present, curve.discount_at))
    found.findings += _add_shortfalls(case, derived, style)
    if case.keys.counterparty.reinsurance and case.members:
        found.findings.append(
            warning("members", "The case has reinsurance treaties, and the members are valued without them.")
        )

    filled = filled_in(case.keys, derived)
    typed = {row.portfolio for row in case.keys.run_off}
    wanted = [name for name in GUARANTEED if name in present and name not in typed and keys.run_off]
    years = [
        year
        for name in wanted
        if (booked := filled.portfolios[name].booked)
        for year in run_off(payments, name, booked)
    ]
    filled = filled.model_copy(update={"run_off": [*filled.run_off, *years]})
    derived |= {("run_off", year.portfolio): None for year in years}
    if problems := [Problem(case.place(*conflict.key), conflict.text) for conflict in provision_conflicts(filled)]:
        raise InputError(problems)
    found.case = replace(case, keys=filled, derived={**case.derived, **derived})
    found.figures += profile.yearly_payments(payments, source)
    if outside := keys.outside_model:
        table = Table("Reserve", tuple(f"{row.item}, {row.portfolio}" for row in outside), keyed=False)
        amounts = {"amount": ("Amount", Unit.AMOUNT, np.array([row.amount for row in outside]))}
        found.figures += workings(
            "MB", "outside", table, case.place("members", "outside_model"), amounts, with_totals=True
        )
    return found


def _value(
    found: Obligations, members: Membership, keys: Members, parameters: Parameters, curve: Curve
) -> tuple[Payments, dict[str, float]]:
    case, on = found.case, found.case.keys.valuation_date
    assert keys.tariff and keys.best_estimate
    refuse_gaps(case, members, keys.tariff, keys.best_estimate)
    if len(members.age) > _WORTH_TELLING:
        logging.getLogger("aktuar").info(f"Valuing {len(members.age):,} rows on two bases and three stresses")
    tariff, best = (assumptions_of(basis, keys.tariff, on) for basis in (keys.tariff, keys.best_estimate))
    rises = (parameters[name] for name in ("disability_rise_first_year", "disability_rise_later"))
    stresses = Stresses(
        1 + parameters["mortality_rise"], 1 - parameters["mortality_fall"], *(1 + rise for rise in rises)
    )
    now, source = calendar_time(on), derived_source(case, ("life",))
    payments, rows = value_members(members, tariff, best, stresses, now, curve.discount_at)
    losses = {name: counted_losses(members.contract, getattr(rows, name), rows.best_estimate) for name in STRESSES}

    found.rows = rows
    found.figures += profile.membership(members, rows.reserve, losses, source)
    found.figures += profile.reconciliation(members, rows.reserve, source)
    found.figures += profile.life_expectancies({"Tariff": tariff, "Best estimate": best}, now, source)
    found.figures += profile.worked_example(tariff, now)
    if keys.experience:
        found.figures += profile.experience(keys.experience, best, now, case.place("members", "experience"))
    found.findings += _odd_rows(members, rows)
    found.findings += _against_experience({figure.name: figure for figure in found.figures})
    return payments, {name: float(loss.sum()) for name, loss in losses.items()}


def _odd_rows(members: Membership, values: RowValues) -> Iterator[Finding]:
    given = ~np.isnan(members.booked)
    booked, calculated = members.booked[given].sum(), values.reserve[given].sum()
    if abs(booked - calculated) > _LARGEST_GAP * calculated:
        text = f"The rows' booked reserves add up to {booked:,.6g}, and their calculated ones to {calculated:,.6g}."
        yield warning("members.table", text)
    odd = {
        "have a guaranteed rate below zero or above 6 %": (members.rate < 0) | (members.rate > 0.06),
        "are of people over 110": members.age > 110,
        "have a pension that has already ended, and is worth nothing": (members.old_age > 0)
        & (members.end_age <= members.age),
        "have no benefit": members.old_age + members.survivor + members.disability == 0,
    }
    for text, rows in odd.items():
        if rows.any():
            yield warning("members.table", f"Some rows {text}: {rows_in(members.source, members.row[rows])}.")


def _against_experience(figures: dict[str, Figure]) -> Iterator[Finding]:
    for name, words in (("deaths", "deaths"), ("new_disabled", "new cases of disability")):
        if f"{name}_ratio" in figures:
            ratio, low, high = (figures[f"{name}_{part}"].value[-1] for part in ("ratio", "low", "high"))
            if low > 100 or high < 100:
                text = f"The {words} were {ratio:.0f} % of the best estimate's, which is more than chance explains."
                yield warning("members.experience", text)


def _add_shortfalls(case: Case, derived: Derived, style: NumberStyle) -> list[Finding]:
    """A booked reserve below the tariff's leaves the best estimate short by as much."""
    findings = []
    for name, portfolio in case.keys.portfolios.items():
        key = ("portfolios", name)
        calculated = derived.get((*key, "premium_reserve"), 0)
        shortfall = calculated - portfolio.premium_reserve - portfolio.strengthening_need
        if "premium_reserve" in portfolio.model_fields_set and shortfall > 0:
            derived[*key, "biometric_correction"] += shortfall
            text = f"B.1 and P.1b of {name} are {style.with_unit(shortfall, Unit.AMOUNT)} below the calculated reserve."
            findings.append(warning(f"portfolios.{name}.premium_reserve", f"{text} That is added to the derived P.9."))
    return findings
