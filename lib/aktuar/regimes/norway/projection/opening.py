"""Year 0: the case's assets sorted into the customers' book and the company's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.engine import Scenario
from aktuar.engine.expression import Array, Mask
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.engine.graph import Model
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.market_moves.unmoved import UNMOVED
from aktuar.regimes.norway.projection.keys import KEY, AmortisedCost, Company, Projection
from aktuar.regimes.norway.valuations import Valuations

CUSTOMERS, COMPANY = BOOKS = ("customers", "company")
CLASSES = ("domestic", "held", "foreign", "type1", "type2", "infrastructure", "property")
DOMESTIC, HELD, FOREIGN = range(3)
EQUITIES = ("type1", "type2", "infrastructure")
# The case's figure for each class. Its Norwegian bonds include those that are held at amortised cost.
FIGURES: dict[str, tuple[str, str | None]] = {
    **{name: ("bond_value", name) for name in ("domestic", "foreign")},
    **{name: ("equity_value", name) for name in EQUITIES},
    "property": ("property_value", None),
}
_EQUITY_AND_LOANS = (
    "contributed_equity", "risk_equalisation_fund", "retained_earnings", "interim_result", "hybrid_bonds",
    "perpetual_loans", "dated_loans",
)  # fmt: skip
_NO_ASSETS = ("unpaid_capital", "intangibles", "deferred_tax_asset")
_ROUNDING = 1e-9


def marks(*classes: str) -> Array:
    return np.array([float(name in classes) for name in CLASSES])


def share(part: Array | float, whole: Array | float) -> Array:
    """Dividing by 0 gives 0."""
    return np.asarray(np.where(whole, part / np.where(whole, whole, 1), 0))


@dataclass(frozen=True)
class Today:
    """The figures that a projection starts from. `scenario` may have moved them."""

    model: Model
    scenario: Scenario

    def values(self, name: str, column: str | None = None) -> Array:
        figure = self.model.find(name, column)
        return np.zeros(1) if figure is None else self.scenario[figure].ravel()

    def __call__(self, name: str, column: str | None = None) -> float:
        return float(self.values(name, column).sum())

    def moved_by(self, name: str, column: str | None) -> float:
        before = self.model.find(UNMOVED + name, column)
        return self(name, column) / before.number if before is not None and before.number else 1


@dataclass(frozen=True)
class Opening:
    today: Today
    portfolios: tuple[str, ...]
    # By book. The classes are in the order of CLASSES, as the durations are.
    totals: dict[str, float]
    classes: dict[str, Array]
    durations: Array

    @property
    def all_classes(self) -> Array:
        return self.classes[CUSTOMERS] + self.classes[COMPANY]

    def cash(self, book: str) -> float:
        return self.totals[book] - float(self.classes[book].sum())


def listed_company(treated: Treatment | None) -> Company | None:
    if treated is None or not (is_company := treated.among("portfolio", "company")).any():
        return None
    bonds = treated.entered["B.25"]
    rows: dict[str, Mask] = {"domestic": bonds & ~treated.is_foreign, "foreign": bonds & treated.is_foreign}
    rows |= {"property": treated.entered["D.1"], **{name: treated.in_class(name) for name in EQUITIES}}
    return Company.model_construct(None, **{name: treated.total(held & is_company) for name, held in rows.items()})


def listed_amortised_cost(treated: Treatment | None) -> AmortisedCost | None:
    if treated is None:
        return None
    rows = treated.entered["B.25"] & ~(treated.is_foreign | treated.is_at_market_value)
    rows &= ~treated.among("portfolio", "company")
    if not rows.any():
        return None
    return AmortisedCost.model_construct(value=treated.total(rows), duration=treated.mean(treated.duration, rows))


def opening_of(valuations: Valuations, keys: Projection, today: Today) -> Opening:
    place = valuations.case.place
    portfolios = tuple(name for name in today.model.layout.get("guaranteed", ()) if today("booked", name) > 0)
    if not portfolios:
        raise refusal(place(*KEY), "no guaranteed portfolio has provisions; expected some in nyfast, nyfleks or mod")
    provisions = sum(today("booked", name) for name in portfolios)
    totals = {
        CUSTOMERS: provisions + today("buffers") + today("unrecognised_asset_gains"),
        COMPANY: sum(map(today, _EQUITY_AND_LOANS)) - sum(map(today, _NO_ASSETS)) + today("booked", "ettar"),
    }
    amortised = keys.amortised_cost or listed_amortised_cost(valuations.treated) or AmortisedCost()
    held, bonds = amortised.value * today.moved_by(*FIGURES["domestic"]), today(*FIGURES["domestic"])
    whole = np.array([today(*FIGURES[name]) if name in FIGURES else held for name in CLASSES]) - held * marks(
        "domestic"
    )
    durations = np.array([today("bond_duration", name) for name in CLASSES]) + amortised.duration * marks("held")
    if whole[DOMESTIC] > _ROUNDING * bonds:
        durations[DOMESTIC] = (bonds * durations[DOMESTIC] - held * amortised.duration) / whole[DOMESTIC]
    if company := keys.company or listed_company(valuations.treated):
        own = np.array(
            [getattr(company, name) * today.moved_by(*FIGURES[name]) if name in FIGURES else 0 for name in CLASSES]
        )
    else:
        own = whole * (1 - marks("held")) * share(totals[COMPANY], sum(totals.values()))
    opening = Opening(today, portfolios, totals, {CUSTOMERS: whole - own, COMPANY: own}, durations)
    if problems := [Problem(place(*KEY, *key), text) for key, text in _faults(opening, keys)]:
        raise InputError(problems)
    return opening


def _faults(opening: Opening, keys: Projection) -> Iterator[tuple[tuple[str | int, ...], str]]:
    for book, whose in ((CUSTOMERS, "customers' provisions and buffers"), (COMPANY, "company's equity and loans")):
        if (total := opening.totals[book]) <= 0:
            yield (), f"the {whose} come to {total:,.10g}; expected more than zero"
    whole, least = opening.all_classes, -_ROUNDING * abs(opening.all_classes).sum()
    if whole[DOMESTIC] < least:
        text = f"found {whole[HELD]:,.10g}; expected at most the Norwegian bonds, {whole[HELD] + whole[DOMESTIC]:,.10g}"
        yield ("amortised_cost", "value"), text
    elif opening.durations[DOMESTIC] < -_ROUNDING:
        text = f"it leaves the other Norwegian bonds a duration of {opening.durations[DOMESTIC]:.3g} years; check B.26"
        yield ("amortised_cost", "duration"), text
    for name, own, left, held in zip(CLASSES, opening.classes[COMPANY], opening.classes[CUSTOMERS], whole, strict=True):
        if left < least <= held and min(opening.totals.values()) > 0:
            yield ("company", name), f"found {own:,.10g}; expected at most what the fund has for it, {held:,.10g}"
    for at, row in enumerate(keys.flows):
        if row.portfolio not in opening.portfolios:
            text = f"{row.portfolio} is not projected; expected one of {', '.join(opening.portfolios)}"
            yield ("flows", at, "portfolio"), text
