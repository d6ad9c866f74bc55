"""Works a member file, or an administrator's payments, into a Norwegian case."""

import io
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from aktuar.case import Case
from aktuar.case.consistency import provision_conflicts
from aktuar.case.member_file import Membership
from aktuar.case.schema.liabilities import GUARANTEED
from aktuar.case.schema.members import Members
from aktuar.case.walking import Derived, filled_in
from aktuar.curves import Curve
from aktuar.expression import Table, Unit
from aktuar.expression.units import NumberStyle
from aktuar.findings import Finding, InputError, Problem, note, refusal, warning
from aktuar.members import checks, profile
from aktuar.members.bases import assumptions_of, calendar_time
from aktuar.members.cohorts import Stress
from aktuar.members.coverage import refuse_gaps
from aktuar.members.derivation import STRESSES, derive, projected, run_off
from aktuar.members.valuation import Payments, RowValues, counted_losses, value_members
from aktuar.model import Figure, workings
from aktuar.norway.inputs import derived_source
from aktuar.parameters import Parameters

_WORTH_TELLING = 50_000
# A booked reserve that is short by less has only been rounded.
_ROUNDING = 1e-4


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
        payments, losses = _value(found, case.members, keys, parameters, curve, style)
        present = [name for name, count in zip(GUARANTEED, np.bincount(case.members.portfolio), strict=False) if count]
    else:
        (payments, losses), present = (
            projected(keys.cash_flows, curve.discount_at),
            [row.portfolio for row in keys.cash_flows],
        )
        found.findings += checks.cheaper_under_stress(keys.cash_flows, curve.discount_at)
    derived: Derived = dict(derive(payments, losses, keys, present, curve.discount_at))
    if negative := [name for name in GUARANTEED if derived.get(("portfolios", name, "premium_reserve"), 0) < 0]:
        raise refusal(
            case.place("members", "outside_model"), f"these amounts make the reserve of {negative[0]} negative"
        )
    found.findings += _add_shortfalls(case, derived, style)
    found.findings += _beside_typed_figures(case, present)

    filled = filled_in(case.keys, derived)
    typed = {row.portfolio for row in case.keys.run_off}
    wanted = [name for name in GUARANTEED if name in present and name not in typed and keys.run_off]
    years = [
        year
        for name in wanted
        if (booked := filled.portfolios[name].booked) > 0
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
    found: Obligations, members: Membership, keys: Members, parameters: Parameters, curve: Curve, style: NumberStyle
) -> tuple[Payments, dict[str, float]]:
    case, on = found.case, found.case.keys.valuation_date
    assert keys.tariff and keys.best_estimate
    refuse_gaps(case, members, keys.tariff, keys.best_estimate)
    if len(members.age) > _WORTH_TELLING:
        logging.getLogger("aktuar").info(f"Valuing {len(members.age):,} rows on two bases and three stresses")
    tariff, best = (assumptions_of(basis, keys.tariff, on) for basis in (keys.tariff, keys.best_estimate))
    incidence = (1 + parameters["disability_rise_first_year"], 1 + parameters["disability_rise_later"])
    stresses = (
        Stress(1 + parameters["mortality_rise"]),
        Stress(1 - parameters["mortality_fall"]),
        Stress(1, incidence),
    )
    now, source = calendar_time(on), derived_source(case, ("life",))
    payments, rows = value_members(members, tariff, best, stresses, now, curve.discount_at)
    losses = {name: counted_losses(members.contract, getattr(rows, name), rows.best_estimate) for name in STRESSES}

    found.rows = rows
    found.figures += profile.membership(members, rows.reserve, losses, source)
    found.figures += profile.reconciliation(members, rows.reserve, case.keys.unit, source)
    found.figures += profile.life_expectancies({"Tariff": tariff, "Best estimate": best}, now, source)
    found.figures += profile.worked_example(tariff, now)
    if keys.experience:
        found.figures += profile.experience(keys.experience, best, now, case.place("members", "experience"))
    figures = {figure.name: figure for figure in found.figures}
    found.findings += [*checks.odd_rows(members), *checks.odd_bases(keys, figures), *checks.against_experience(figures)]
    found.findings += checks.against_the_books(
        members, rows.reserve, lambda amount: style.with_unit(amount, Unit.AMOUNT)
    )
    return payments, {name: float(loss.sum()) for name, loss in losses.items()}


def _beside_typed_figures(case: Case, present: Sequence[str]) -> Iterator[Finding]:
    for name, portfolio in case.keys.portfolios.items():
        where, is_typed = f"portfolios.{name}", "premium_reserve" in portfolio.model_fields_set
        if (
            name in GUARANTEED
            and name not in present
            and portfolio.premium_reserve
            and not case.tree.find(("life", "lower_mortality"))
        ):
            yield warning(
                where, f"{name} has a reserve and no members, so the derived I.1 and its stresses leave it out."
            )
        if name in present and portfolio.strengthening_need and not is_typed:
            yield warning(
                where, f"The derived B.1 of {name} already meets the tariff, yet P.1b is added. Type the booked B.1."
            )
    if case.keys.members and not case.members and (case.keys.members.tariff or case.keys.members.best_estimate):
        yield note("members", "The bases are not used, since the payments are already projected.")
    if case.keys.counterparty.reinsurance and case.members:
        yield warning("members", "The case has reinsurance treaties, and the members are valued without them.")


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
            level = warning if shortfall > _ROUNDING * calculated else note
            findings.append(level(f"portfolios.{name}.premium_reserve", f"{text} That is added to the derived P.9."))
    return findings
