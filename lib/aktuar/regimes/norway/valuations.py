"""A Norwegian case with what its members, its guarantee and its asset list give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.valuation import Simulated
from aktuar.actuarial.members.study import Study
from aktuar.actuarial.valuations import simulate_guarantee, value_curves_and_members
from aktuar.case.key_paths import with_value
from aktuar.engine import Figure, Title
from aktuar.engine.constants import Change, Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.engine.findings import Finding, note, warning
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions import position as provisions
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.holdings.assets import with_assets
from aktuar.regimes.norway.holdings.mitigation import Mitigation
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.liabilities.member_rows import with_legal_checks, with_sum_at_risk
from aktuar.regimes.norway.liabilities.obligations import life_stresses, with_obligations
from aktuar.regimes.norway.liabilities.premium_reserve import PremiumReserve
from aktuar.regimes.norway.market.keys import BondHolding
from aktuar.regimes.norway.own_parameters import apply_own_parameters, apply_typed_constants, merged
from aktuar.regimes.norway.position import curve_figures, position_of
from aktuar.regimes.norway.year_result.position import with_movements


@dataclass(frozen=True, eq=False, kw_only=True)
class Valuations(provisions.Valuations):
    written: Case
    case: Case
    parameters: Parameters
    reserves: Sequence[PremiumReserve]
    treated: Treatment | None
    # None if the case types the derivatives' counterparties.
    mitigation: Mitigation | None
    # The figures that have no key.
    steps: Sequence[Figure]


def value(case: Case, previous: Recorded | None, study: Study | None, may_move: bool) -> Valuations:
    parameters = Parameters(case.rules, case.keys.valuation_date)
    changes = apply_own_parameters(case.own_parameters, parameters) if case.own_parameters else []
    typed = apply_typed_constants(case.tree.child("constants"), parameters)
    shared = value_curves_and_members(case, previous, study, life_stresses(parameters))
    if shared.study:
        followed = shared.study if study else with_movements(case, with_legal_checks(case, shared.study))
        shared = replace(shared, study=with_sum_at_risk(case, followed))
    case = written = replace(case, findings=shared.case.findings)
    curves, findings = shared.curves, list(_on_own_parameters(case, changes, typed))
    steps, reserves = curve_figures(curves[0]) if curves else [], []
    if shared.study:
        obligations = with_obligations(case, shared.study, curves[0])
        case, reserves = obligations.case, obligations.reserves
        steps += [*shared.study.figures, *obligations.figures]
        findings += obligations.findings
    guarantee = simulate_guarantee(case, shared)
    assets = with_assets(case, parameters, curves, may_move) if case.holdings else None
    mitigation = assets.mitigation if assets and not case.keys.counterparty.derivatives else None
    if assets:
        case, steps = assets.case, [*steps, *assets.figures]
    if case.keys.projection and case.keys.projection.sale and not case.keys.market.bonds.domestic:
        # Equities are sold for Norwegian bonds, so those need a column.
        case = replace(case, keys=with_value(case.keys, ("market", "bonds", "domestic"), BondHolding()))
    return Valuations(
        written=written,
        case=case,
        previous=previous,
        style=shared.style,
        curves=curves,
        study=shared.study,
        guarantee=guarantee,
        parameters=parameters,
        changes=merged([*changes, *typed]),
        findings=findings,
        reserves=reserves,
        treated=assets.treated if assets else None,
        mitigation=mitigation,
        steps=[*steps, *_on_each_curve(case, parameters, curves, guarantee)],
        provisions=provisions.value_provisions(case, shared, guarantee),
    )


def _on_own_parameters(case: Case, changes: Sequence[Change], typed: Sequence[Change]) -> Iterator[Finding]:
    if names := list(dict.fromkeys(change.name for change in typed)):
        text = "The calculation departs from the law: it changes {names:code}."
        yield warning("typed_constants", "constants", text, names=names)
    elif case.keys.constants:
        yield note("constants_unchanged", "constants", "`constants` changes none of the rules' constants.")
    # Its name alone, since the folders are the user's own business.
    file = PureWindowsPath(case.keys.parameters or "").name
    if changes:
        yield warning("own_constants", "parameters", "The calculation departs from the law: it uses {file}.", file=file)
    elif file:
        yield note("no_own_constants", "parameters", "{file} changes none of the rules' constants.", file=file)


def _on_each_curve(
    case: Case, parameters: Parameters, curves: Sequence[Curve], simulated: Simulated | None
) -> list[Figure]:
    """The provisions, calculated again on each curve."""
    if len(curves) < 2 or not case.keys.portfolios:
        return []
    models = [position_of(case, parameters, curve_figures(curve), simulated).model(is_lazy=True) for curve in curves]
    rows = Table("Curve", tuple(str(number) for number in range(1, len(curves) + 1)))
    guaranteed, estimate, margin = (
        np.array([model[name].number for model in models])
        for name in ("guaranteed_benefits", "best_estimate", "risk_margin")
    )
    provisions = estimate + margin
    columns = (
        ("guaranteed_benefits", "GY", "Guaranteed benefits, B.11", guaranteed),
        ("provisions", "BE+RM", "Best estimate and risk margin", provisions),
        ("provisions_change", "Δ", "Change from curve 1", provisions - provisions[0]),
    )
    source = "The whole case, calculated on each curve"
    return [
        Figure.of(f"curve_{name}", Title(f"RC.compared_{name}", symbol, label), Unit.AMOUNT, values, source, rows)
        for name, symbol, label, values in columns
    ]
