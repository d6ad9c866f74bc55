"""Works a member file, or an administrator's payments, into a Norwegian case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from aktuar.case import Case
from aktuar.case.consistency import provision_conflicts
from aktuar.case.schema.liabilities import GUARANTEED
from aktuar.case.walking import Derived, filled_in
from aktuar.curves import Curve
from aktuar.expression import Table, Unit
from aktuar.expression.style import NumberStyle
from aktuar.findings import Finding, InputError, Problem, note, refusal, warning
from aktuar.members.cohorts import Stress
from aktuar.members.derivation import derive, run_off
from aktuar.members.study import Study
from aktuar.model import Figure, workings
from aktuar.parameters import Parameters

# A booked reserve that is short by less has only been rounded.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class Obligations:
    # The case with the derived keys filled in, and the figures that have no key.
    case: Case
    figures: list[Figure]
    findings: list[Finding]


def life_stresses(parameters: Parameters) -> tuple[Stress, ...]:
    incidence = (1 + parameters["disability_rise_first_year"], 1 + parameters["disability_rise_later"])
    return Stress(1 + parameters["mortality_rise"]), Stress(1 - parameters["mortality_fall"]), Stress(1, incidence)


def with_obligations(case: Case, study: Study, curve: Curve, style: NumberStyle) -> Obligations:
    keys, portfolios = case.keys.members, case.keys.member_portfolios
    assert keys
    derived: Derived = dict(derive(study.totals(curve.discount_at), study.losses, keys, portfolios, study.present))
    if negative := [name for name in portfolios if derived.get(("portfolios", name, "premium_reserve"), 0) < 0]:
        raise refusal(
            case.place("members", "outside_model"), f"these amounts make the reserve of {negative[0]} negative"
        )
    findings = [*_add_shortfalls(case, derived, style), *_beside_typed_figures(case, study.present)]

    filled = filled_in(case.keys, derived)
    typed = {row.portfolio for row in case.keys.run_off}
    booked: dict[str, float] = {name: portfolio.booked for name, portfolio in filled.portfolios.items()}
    years = [
        year
        for place, name in enumerate(portfolios)
        if keys.run_off and name in study.present and name not in typed and booked[name] > 0
        for year in run_off(study.payments, place, name, booked[name])
    ]
    filled = filled.model_copy(update={"run_off": [*filled.run_off, *years]})
    derived |= {("run_off", year.portfolio): None for year in years}
    if problems := [Problem(case.place(*conflict.key), conflict.text) for conflict in provision_conflicts(filled)]:
        raise InputError(problems)
    figures: list[Figure] = []
    if outside := keys.outside_model:
        table = Table("Reserve", tuple(f"{row.item}, {row.portfolio}" for row in outside), keyed=False)
        amounts = {"amount": ("Amount", Unit.AMOUNT, np.array([row.amount for row in outside]))}
        figures += workings("MB", "outside", table, case.place("members", "outside_model"), amounts, with_totals=True)
    return Obligations(replace(case, keys=filled, derived={**case.derived, **derived}), figures, findings)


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
    if (
        case.keys.members
        and case.keys.members.cash_flows
        and (case.keys.members.tariff or case.keys.members.best_estimate)
    ):
        yield note("members", "The bases are not used, since the payments are already projected.")
    if case.keys.counterparty.reinsurance and case.keys.has_member_file:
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
