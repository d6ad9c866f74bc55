"""What a reader is told about the projection."""

import numpy as np

from aktuar.actuarial.unused_keys import Unused
from aktuar.case.sections import keys_of
from aktuar.case.statements import stated
from aktuar.engine import Model
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import worded
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.projection.figures import RESULT, name_of
from aktuar.regimes.norway.projection.keys import BASE, OwnRisk
from aktuar.regimes.norway.projection.opening import listed_amortised_cost, listed_company
from aktuar.regimes.norway.projection.paths import FULL_COVERAGE
from aktuar.regimes.norway.projection.position import has_market_move
from aktuar.regimes.norway.projection.shocks import scenario_names
from aktuar.regimes.norway.valuations import Valuations

# The findings rest on the scenarios, and none on the simulation.
REVIEWED = (f"{RESULT}before_call",)
_MOST_CASH, _LARGEST_GAP = 0.05, 0.01
_HEDGES = ("rate_hedge_up", "rate_hedge_down", "equity_hedge", "property_hedge", "credit_hedge")


def on_the_projection(valuations: Valuations, model: Model) -> Findings:
    keys, style = valuations.case.keys, valuations.style
    if keys.projection and has_market_move(keys):
        text = "The projection is left out, since a what-if moves the markets. Give the move as one of its `scenarios`."
        yield note("projection_left_out", "projection", text)
    if not keys.projection or "projection" not in model.layout:
        return
    cash, assets = model["py_opening_cash"].number, model[f"{name_of('assets')}.{BASE}"].value[0]
    if abs(cash) > _MOST_CASH * assets:
        text = "The projection's books come to {assets}, and the bonds, equities and property leave {cash} of that "
        text += "as cash. Is an asset or a part of the capital missing?"
        yield warning("projected_cash", "projection", text, assets=style.quantity(assets), cash=style.quantity(cash))
    if hedges := list(dict.fromkeys(figure.post for figure in model.present(*_HEDGES) if figure.value.any())):
        text = "In the projection, these hedges count in each year's requirement, but give no gain or loss: {posts}."
        yield note("hedges_not_projected", "projection", text, posts=hedges)
    if keys.capital.unrecognised_asset_gains and "py_held" not in model.layout:
        text = "No bonds are at amortised cost in the projection, so Q.23 stays as it is in every year."
        yield note("unbooked_gains_stay", "projection.amortised_cost", text)
    if allocated := [id for id in keys.formulas if id.startswith("AL.")]:
        text = "The projection does not use the case's own formulas for this year's allocation: {posts}. "
        text += "Its steps have ids of their own, which start with `PY.`."
        yield warning("allocation_not_projected", "projection", text, posts=allocated)
    yield from _shortfalls(model, scenario_names(keys.projection))
    listed = {"company": listed_company, "amortised_cost": listed_amortised_cost}
    for key, derive in listed.items():
        typed, derived = getattr(keys.projection, key), derive(valuations.treated)
        if typed and derived and not np.allclose([*vars(typed).values()], [*vars(derived).values()], _LARGEST_GAP):
            text = "`{key}` is typed otherwise than the asset list gives it. The typed figures are used."
            yield warning("projected_books_typed", f"projection.{key}", text, key=key)
    points = (getattr(keys.narrative.own_risk, name) for name in keys_of(OwnRisk))
    if count := sum(not (stated(point.board) or stated(point.actuary)) for point in points):
        text = "The case has no assessment under {count} of the points of § 28 on the own-risk assessment."
        yield note("own_risk_unstated", "narrative.own_risk", text, count=count)


def _shortfalls(model: Model, names: list[str]) -> Findings:
    def is_short(name: str) -> bool:
        figures = (model.find(name_of(post), name) for post in ("before_call", "SM.coverage"))
        return any(figure is not None and (figure.value < FULL_COVERAGE).any() for figure in figures)

    if is_short(BASE):
        text = "Even without shocks, the projected fund falls short of a requirement unless it gets new capital."
        yield warning("short_without_shocks", "projection", text)
    elif short := list(filter(is_short, names)):
        text = "Without new capital, the projected fund falls short of a requirement in these scenarios: {names}."
        yield note("short_in_scenarios", "projection.scenarios", text, names=short)


def unused(keys: Keys) -> Unused:
    if not (projection := keys.projection):
        if keys.narrative.own_risk.model_fields_set:
            yield "narrative.own_risk", "it is printed with the `projection`, and the case has none"
        return
    for table in ("flows", "scenarios"):
        if years := sorted({row.year for row in getattr(projection, table) if row.year > projection.years}):
            key = worded("{key}, year {years}", key=f"projection.{table}", years=years)
            yield key, "the projection ends before then"
    if projection.profit_share and not keys.booked_provisions("mod"):
        yield "projection.profit_share", "§ 3-16 allows it only for paid-up policies"
    if (sale := projection.sale) and not sale.share:
        yield "projection.sale", "its `share` is zero"
