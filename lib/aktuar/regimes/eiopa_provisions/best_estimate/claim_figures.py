"""A line's reserving as figures: the factors, the ultimates, the loss ratios and the uncertainty."""

from collections.abc import Iterator

import numpy as np

from aktuar.actuarial.claims.bootstrap import parameter_count, residuals_of, simulated_reserves
from aktuar.actuarial.claims.factors import averages, youngest
from aktuar.actuarial.claims.keys import METHODS
from aktuar.actuarial.claims.reserving import Reserving
from aktuar.engine import Figure
from aktuar.engine.expression import Table, Unit
from aktuar.engine.messages import listed
from aktuar.regimes.eiopa_provisions.figures import Maker
from aktuar.regimes.eiopa_provisions.keys import Line

_RECENT = (3, 5)


def source_of(reserving: Reserving) -> str:
    methods = dict.fromkeys(METHODS[str(choice.method)] for choice in reserving.choices)
    key = "transactions" if reserving.keys.has_transactions else "paid"
    return f"{listed(methods)} on {reserving.case.place(*reserving.key, key)}"


def claim_figures(reserving: Reserving, line: Line, make: Maker) -> Iterator[Figure]:
    make = make.of(source_of(reserving))
    origins = make.over(Table("Origin", reserving.triangle.origins))
    yield from _factors(reserving, make)
    yield from _reserves(reserving, origins)
    yield from _large_claims(reserving, make)
    yield from _underwriting(reserving, line, origins)
    with np.errstate(all="ignore"):
        yield from _errors(reserving, make, origins)
    yield from _bootstrap(reserving, make)


def _steps(make: Maker, count: int, first: int = 1) -> Maker:
    return make.over(Table("Step", tuple(map(str, range(first, first + count)))))


def _factors(reserving: Reserving, make: Maker) -> Iterator[Figure]:
    paid, kept, factors = reserving.used["paid"], reserving.mack.included, reserving.factors("paid")
    steps = _steps(make, len(factors))
    yield steps("volume_factor", "", "All, by volume", Unit.NUMBER, averages(paid, kept))
    yield steps("simple_factor", "", "All, simple", Unit.NUMBER, averages(paid, kept, "simple"))
    for count in _RECENT:
        recent = averages(paid, youngest(paid.has_ratio, count) & kept)
        yield steps(f"last_{count}_factor", "", f"Last {count}, by volume", Unit.NUMBER, recent)
    yield steps("estimated_factor", "f_est", "Estimated factor", Unit.NUMBER, reserving.estimated("paid"))
    yield steps("factor", "f", "Factor used", Unit.NUMBER, factors)
    for name, label in (("incurred", "Factor on incurred"), ("numbers", "Factor on numbers")):
        if name in reserving.used:
            yield steps(f"{name}_factor", "", label, Unit.NUMBER, reserving.factors(name))
    if fit := reserving.fit:
        yield steps("fitted_factor", "", "On the curve", Unit.NUMBER, fit.at(np.arange(1.0, len(factors) + 1)))
        yield make("tail_intercept", "a", "The curve's level", Unit.NUMBER, fit.intercept)
        yield make("tail_slope", "b", "Its slope", Unit.NUMBER, fit.slope)
    if reserving.keys.tail_factors or fit:
        tail = _steps(make, len(reserving.tail), len(factors) + 1)
        yield tail("tail_factor", "", "Factor in the tail", Unit.NUMBER, reserving.tail)
        yield make("tail", "", "Tail factor", Unit.NUMBER, reserving.tail.prod())
    else:
        yield make.typed((*reserving.key, "tail"))("tail", "", "Tail factor", Unit.NUMBER, reserving.keys.tail)
    if "incurred" in reserving.used:
        typed = make.typed((*reserving.key, "incurred_tail"))
        yield typed("incurred_tail", "", "Tail on incurred", Unit.NUMBER, reserving.keys.incurred_tail)


def _reserves(reserving: Reserving, origins: Maker) -> Iterator[Figure]:
    latest, reserve, make = reserving.triangle.latest, reserving.future.sum(axis=1), origins.over(None)
    yield from origins.with_sum("origin_paid", "Paid so far", latest)
    yield from origins.with_sum("origin_reserve", "Still to pay", reserve)
    yield from origins.with_sum("origin_ultimate", "Ultimate", latest + reserve)
    yield origins("to_ultimate", "F", "Paid factor to ultimate", Unit.NUMBER, reserving.to_ultimate("paid"))
    if (reserving.earned < 1).any():
        yield origins("earned", "e", "Share that has passed", Unit.RATE, reserving.earned)
    if incurred := reserving.given.get("incurred"):
        yield from origins.with_sum("origin_incurred", "Incurred so far", incurred.latest)
        shares = latest / np.where(incurred.latest > 0, incurred.latest, np.nan)
        yield origins("paid_share", "", "Paid over incurred", Unit.RATE, shares)
    if "numbers" in reserving.used:
        yield origins("origin_count", "", "Ultimate number", Unit.NUMBER, reserving.ultimate_counts)
        yield make("ultimate_count", "", "Ultimate number of claims", Unit.NUMBER, reserving.ultimate_counts.sum())
    for method, basis, ultimates in reserving.candidates():
        label = METHODS[method] if method == "average_cost" else f"{METHODS[method]}, {basis}"
        yield origins(f"{method}_{basis}", "", label, Unit.AMOUNT, ultimates)
        if method == "cape_cod":
            yield make(
                f"cape_cod_ratio_{basis}", "", f"Cape Cod's ratio, {basis}", Unit.RATE, reserving.cape_cod_ratio(basis)
            )
    yield origins("chosen_ultimate", "U", "Chosen", Unit.AMOUNT, reserving.chosen)


def _large_claims(reserving: Reserving, make: Maker) -> Iterator[Figure]:
    large, origins = reserving.large, reserving.triangle.origins
    if large.names:
        make = make.typed((*reserving.key, "large_claims"))
        yield make("large_claims", "", "Reserved for large claims", Unit.AMOUNT, large.reserves.sum())
        labels = (f"{name} ({origins[row]})" for name, row in zip(large.names, large.origins, strict=True))
        claims = make.over(Table("Claim, and its origin", tuple(labels), keyed=False))
        yield claims("large_paid", "", "Paid", Unit.AMOUNT, large.paid[:, -1])
        yield claims("large_incurred", "", "Incurred", Unit.AMOUNT, large.incurred[:, -1])
        yield claims("large_reserve", "", "Reserve", Unit.AMOUNT, large.reserves)
    if rows := reserving.keys.large_ibnr:
        make = make.typed((*reserving.key, "large_ibnr"))
        yield make("large_ibnr", "", "For large claims not yet known", Unit.AMOUNT, sum(row.amount for row in rows))


def _underwriting(reserving: Reserving, line: Line, origins: Maker) -> Iterator[Figure]:
    if not (rows := reserving.premium_rows):
        return
    whole = reserving.by_origin(rows, "premium")
    premiums, ultimates = reserving.earned * whole, reserving.triangle.latest + reserving.future.sum(axis=1)
    ratios = ultimates / np.where(premiums > 0, premiums, np.nan)
    yield origins("origin_premium", "", "Earned premium", Unit.AMOUNT, premiums)
    yield origins("origin_loss_ratio", "", "Loss ratio", Unit.RATE, ratios)
    expenses = reserving.by_origin(rows, "expenses") / np.where(whole > 0, whole, np.nan)
    if (cover := line.premium_provision) and "expense_ratio" in cover.model_fields_set:
        expenses = np.where(np.isnan(expenses), cover.expense_ratio, expenses)
    if not np.isnan(expenses).all():
        yield origins("origin_expense_ratio", "", "Expense ratio", Unit.RATE, expenses)
        yield origins("origin_combined_ratio", "", "Combined ratio", Unit.RATE, ratios + expenses)


def _errors(reserving: Reserving, make: Maker, origins: Maker) -> Iterator[Figure]:
    mack = reserving.mack
    (errors, error), one_year = mack.mack_error(), mack.one_year_error()
    yield _steps(make, len(mack.factors))("sigma", "σ", "Deviation", Unit.NUMBER, np.sqrt(mack.variances))
    if np.isfinite(mack.reserve):
        yield make("mack_reserve", "", "The plain chain ladder's reserve", Unit.AMOUNT, mack.reserve)
    # In Mack's model the variance is in proportion to the cumulative amount, which rules out a negative one.
    has_errors = not reserving.negative_cells
    if has_errors and np.isfinite(error):
        yield origins("origin_error", "", "Mack's error", Unit.AMOUNT, errors)
        yield make("mack_error", "", "Mack's standard error", Unit.AMOUNT, error)
    if has_errors and np.isfinite(one_year) and reserving.keys.grain == "year":
        yield make("one_year_error", "", "One-year error", Unit.AMOUNT, one_year)
    count, mean, deviation = mack.calendar_test()
    if deviation:
        yield make("calendar_count", "Z", "Count", Unit.NUMBER, count)
        yield make("calendar_low", "", "Lowest usual", Unit.NUMBER, mean - 2 * deviation)
        yield make("calendar_high", "", "Highest usual", Unit.NUMBER, mean + 2 * deviation)
    if last_year := reserving.last_year():
        yield make("diagonal_paid", "", "Paid in the last year", Unit.AMOUNT, last_year[0])
        yield make("diagonal_expected", "", "Expected a year earlier", Unit.AMOUNT, last_year[1])


def _bootstrap(reserving: Reserving, make: Maker) -> Iterator[Figure]:
    if not (keys := reserving.keys.bootstrap):
        return
    paid = reserving.used["paid"]
    if (cells := int((~np.isnan(paid.amounts)).sum())) <= parameter_count(paid):
        text = f"the triangle has {cells} cells; expected more than its {parameter_count(paid)} parameters"
        raise reserving.refusal("bootstrap", text)
    if not (residuals := residuals_of(paid)):
        raise reserving.refusal("bootstrap", "the plain chain ladder has a step without a positive factor")
    reserves = simulated_reserves(residuals, keys.simulations, keys.seed)
    make = make.of(f"{keys.simulations:,} simulations, with the seed {keys.seed}")
    yield make("bootstrap_scale", "φ", "Scale", Unit.AMOUNT, residuals.scale)
    yield make("bootstrap_mean", "", "Mean", Unit.AMOUNT, reserves.mean())
    yield make("bootstrap_error", "", "Standard deviation", Unit.AMOUNT, reserves.std(ddof=1))
    yield make("bootstrap_995", "", "99.5th percentile", Unit.AMOUNT, np.percentile(reserves, 99.5))
