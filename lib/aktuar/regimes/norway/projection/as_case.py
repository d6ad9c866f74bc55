"""A projected year as the keys of an ordinary case."""

from itertools import islice
from typing import Any

import pandas as pd

from aktuar.engine import Kind, Position
from aktuar.engine.findings import refusal
from aktuar.files.tree import Key
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED
from aktuar.regimes.norway.projection.position import has_market_move, projector_of
from aktuar.regimes.norway.projection.shocks import named_shocks, scenario_names
from aktuar.regimes.norway.valuations import Valuations

_HEADER = ("currency", "unit", "language", "duration_lookup", "constants")
_SECTIONS = ("portfolios", "run_off", "market", "life", "health", "counterparty", "capital", "solvency_margin")
# The starts of the ids that a projected year does not have.
_OF_TODAY = ("PR.", "PY.", "PM.", "RS.", "AL.", "YR.", "TP.", "MB.", "HL.", "GV.", "WI.")


def as_case(valuations: Valuations, position: Position, scenario: str, year: int) -> dict[str, Any]:
    case, keys = valuations.case, valuations.case.keys
    if not keys.projection or has_market_move(keys):
        raise refusal(case.place("projection"), "the case has no projection to take a year from")
    if scenario not in (names := scenario_names(keys.projection)):
        raise refusal("--scenario", f"found “{scenario}”; expected one of {', '.join(names)}")
    if not 1 <= year <= keys.projection.years:
        raise refusal("--year", f"found {year}; expected 1 to {keys.projection.years}")
    model, shocks = position.model(), named_shocks(keys.projection)[[names.index(scenario)]]
    closing = next(islice(projector_of(valuations, model).years(shocks), year - 1, None)).closing

    written = keys.model_dump(include={*_HEADER, *_SECTIONS}, exclude_unset=True, exclude_none=True, warnings=False)
    for given in position.figures:
        figure = model.find(given.name.removeprefix(UNMOVED), given.column)
        if figure is None or not given.keys:
            continue
        for key, value in zip(given.keys, closing[figure].ravel().tolist(), strict=True):
            if key[0] in _SECTIONS and (value or given.kind is not Kind.DEFAULT):
                _put(written, key, value)
    # A derived stress is measured from the derived best estimate, and a typed one from the typed.
    gap = (closing[model["guaranteed_estimate"]] - closing[model["guaranteed_estimate.derived"]]).item()
    for stress in ("higher_mortality", "lower_mortality", "higher_disability"):
        if f"derived_{stress}" in model.layout:
            written["life"][stress] += gap
    _put(written, ("market", "equity", "symmetric_adjustment"), closing[model["adjustment"]].item())
    for section, name in (("equity", "index"), ("equity", "index_average"), ("currency", "foreign_liabilities")):
        written["market"].get(section, {}).pop(name, None)
    for key in sorted(key for key in case.declared_none if key[0] in _SECTIONS):
        _put(written, key, "none", keeping=True)

    spots = [{"maturity": at + 1, "rate": rate} for at, rate in enumerate(closing[model["spot"]].ravel().tolist())]
    formulas = {
        id: own.model_dump(exclude_unset=True)
        for id, own in keys.formulas.items()
        if not any(start in f"{id} {own.formula}" for start in _OF_TODAY)
    }
    return {
        "undertaking": f"{keys.undertaking}, as projected in {scenario}, year {year}",
        "valuation_date": (pd.Timestamp(keys.valuation_date) + pd.DateOffset(years=year)).date().isoformat(),
        "rules": case.rules,
        **written,
        "curve": {"method": "spot", "name": f"projected from {keys.valuation_date}", "spots": spots},
        **({"formulas": formulas} if formulas else {}),
    }


def _put(tree: Any, key: Key, value: object, keeping: bool = False) -> None:
    for step in key[:-1]:
        tree = tree[int(step)] if isinstance(tree, list) else tree.setdefault(step, {})
    if not (keeping and tree.get(key[-1])):
        tree[key[-1]] = value
