"""Works a member file, or an administrator's payments, into a Norwegian case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.cohorts import Stress
from aktuar.actuarial.members.derivation import run_off
from aktuar.actuarial.members.study import Study
from aktuar.case.key_paths import Derived, filled_in
from aktuar.engine import Figure, workings
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.engine.findings import Finding, Findings, InputError, Problem, note, refusal, warning
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.liabilities import premium_reserve
from aktuar.regimes.norway.liabilities.conflicts import provision_conflicts
from aktuar.regimes.norway.liabilities.derived_keys import derive
from aktuar.regimes.norway.liabilities.keys import GUARANTEED, RunOffYear
from aktuar.regimes.norway.liabilities.premium_reserve import PremiumReserve, only_calculated, premium_reserves


@dataclass(frozen=True)
class Obligations:
    # The case with the derived keys filled in, and the figures that have no key.
    case: Case
    figures: list[Figure]
    findings: list[Finding]
    reserves: list[PremiumReserve]


def life_stresses(parameters: Parameters) -> tuple[Stress, ...]:
    incidence = (1 + parameters["disability_rise_first_year"], 1 + parameters["disability_rise_later"])
    higher, lower = 1 + parameters["mortality_rise"], 1 - parameters["mortality_fall"]
    return Stress(higher, post="I.4"), Stress(lower, post="I.7"), Stress(incidence=incidence, post="I.9")


def with_obligations(case: Case, study: Study, curve: Curve) -> Obligations:
    keys, portfolios = case.keys.members, case.keys.member_portfolios
    assert keys
    derived: Derived = dict(derive(study.totals(curve.discount_at), study.losses, keys, portfolios, study.present))
    if negative := [name for name in portfolios if derived.get(("portfolios", name, "premium_reserve"), 0) < 0]:
        text = f"these amounts make the reserve of {negative[0]} negative"
        raise refusal(case.place("members", "outside_model"), text)
    reserves = list(premium_reserves(case, study, derived))
    for reserve in reserves:
        if reserve.derived < 0:
            text = f"the booked reserves of {reserve.portfolio} add up to {reserve.derived:,.6g}; expected zero or more"
            raise refusal(case.place("members", "table"), text)
        derived["portfolios", reserve.portfolio, "premium_reserve"] = reserve.derived
        derived["portfolios", reserve.portfolio, "biometric_correction"] += reserve.shortfall
    findings = list(_beside_typed_figures(case, study.present, only_calculated(reserves)))
    findings += premium_reserve.not_from_the_books(study, reserves)

    filled = filled_in(case.keys, derived)
    typed = {row.portfolio for row in case.keys.run_off}
    booked: dict[str, float] = {name: portfolio.booked for name, portfolio in filled.portfolios.items()}
    years = [
        RunOffYear.model_construct(**vars(year))
        for place, name in enumerate(portfolios)
        if keys.run_off and name in study.present and name not in typed and booked[name] > 0
        for year in run_off(study.payments, place, name, booked[name])
    ]
    filled = filled.model_copy(update={"run_off": [*filled.run_off, *years]})
    derived |= {("run_off", year.portfolio): None for year in years}
    derived |= {("booked_reserve", reserve.portfolio): None for reserve in reserves if reserve.booked is not None}
    if problems := [Problem(case.place(*conflict.key), conflict.text) for conflict in provision_conflicts(filled)]:
        raise InputError(problems)
    figures: list[Figure] = []
    if outside := keys.outside_model:
        table = Table("Reserve", tuple(f"{row.item}, {row.portfolio}" for row in outside), keyed=False)
        amounts = {"amount": ("Amount", Unit.AMOUNT, np.array([row.amount for row in outside]))}
        figures += workings("MB", "outside", table, case.place("members", "outside_model"), amounts, with_totals=True)
    return Obligations(replace(case, keys=filled, derived={**case.derived, **derived}), figures, findings, reserves)


def _beside_typed_figures(case: Case, present: Sequence[str], calculated: Sequence[str]) -> Findings:
    members, is_life_derived = case.keys.members, not case.tree.find(("life", "lower_mortality"))
    for name, portfolio in case.keys.portfolios.items():
        if is_life_derived and name in GUARANTEED and name not in present and portfolio.premium_reserve:
            text = "{portfolio} has a reserve and no members, so the derived I.1 and its stresses leave it out."
            yield warning("reserve_without_members", f"portfolios.{name}", text, portfolio=name)
        if name in present and portfolio.strengthening_need and name in calculated:
            text = "The derived B.1 of {portfolio} already meets the tariff, yet P.1b is added. Type the booked B.1."
            yield warning("strengthened_twice", f"portfolios.{name}", text, portfolio=name)
    if members and members.cash_flows and (members.tariff or members.best_estimate):
        yield note("bases_unused", "members", "The bases are not used, since the payments are already projected.")
    if case.keys.counterparty.reinsurance and case.keys.has_member_file:
        text = "The case has reinsurance treaties, and the members are valued without them."
        yield warning("members_valued_gross", "members", text)
