"""Checks of the triangles, and of the chain ladder's assumptions."""

from collections.abc import Callable, Iterator

import numpy as np

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.claims.triangle import share_that_falls
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, checked_where_possible, where

# Our own limits, since the guidelines give none.
_FEWEST_YEARS, _LARGEST_LAST_FACTOR, _LARGEST_RESIDUAL = 6, 1.02, 3
# Of what the other origins had paid at the same age.
_NEXT_TO_NOTHING = 0.05
_LARGEST_GAP = 0.01


def checks(review: Review) -> Iterator[Checked]:
    reservings = {line.name: line.reserving for line in review.lines if line.reserving}
    if not reservings:
        return
    names = list(reservings)

    def of_each(check: Callable[[Review, str, Reserving], Findings]) -> Findings:
        for name, reserving in reservings.items():
            yield from check(review, name, reserving)

    def of_some(text: str, findings: Findings, guideline: str, tested: list[str], lacking: str) -> Checked:
        return checked_where_possible(text, findings, guideline, tested=tested, among=names, lacking=lacking)

    text = f"Each triangle has {_FEWEST_YEARS} years or more unless it is settled sooner, and a tail if its last factor"
    yield checked(f"{text} is above {_LARGEST_LAST_FACTOR}", of_each(_length), "1")
    yield checked("Each triangle ends in the period of the valuation", of_each(_dates), "2")
    text = "Each triangle looks as its `cumulative` says"
    tested = [name for name in names if share_that_falls(reservings[name].triangle.amounts) is not None]
    yield of_some(text, of_each(_cumulative), "3", tested, "no origin has two years of payments")
    yield checked("Each open origin has payments to build on, and no reserve is negative", of_each(_reserves), "5")
    yield checked(
        "Large claims, inflation, case reserves and settlement expenses are given in full", of_each(_adjustments)
    )
    text = "The claims provision is at least the provision for reported claims"
    tested = [name for name in names if review.has("ibnr", name)]
    yield of_some(text, of_each(_reported), "69", tested, "the case gives no `ulae.reported`")
    text = "No calendar year stands out in Mack's test"
    tested = [name for name in names if review.has("calendar_count", name)]
    yield of_some(text, of_each(_calendar_years), "70", tested, "too few ratios differ")
    text = f"No residual is beyond {_LARGEST_RESIDUAL} standard deviations"
    tested = [name for name in names if _may_have_outliers(reservings[name])]
    yield of_some(text, of_each(_residuals), "70", tested, "no step has enough ratios for one to lie that far out")
    yield checked("The standard errors are those of the method that is used", of_each(_errors))


def _length(review: Review, name: str, reserving: Reserving) -> Findings:
    place = where(name, "claims")
    width, per_year = reserving.triangle.amounts.shape[1], reserving.triangle.timeline.per_year
    # What is settled within a year or two needs no longer history.
    last = reserving.factors("paid")[-per_year:].prod()
    is_settled = per_year > 1 and width > per_year and last <= _LARGEST_LAST_FACTOR
    if (years := -(-width // per_year)) < _FEWEST_YEARS and not is_settled:
        text = "The triangle of {line} has only {years:year/years} of development."
        yield warning("short_triangle", place, text, line=name, years=years)
    if width > 1 and (factor := reserving.factors("paid")[-1]) > _LARGEST_LAST_FACTOR and not len(reserving.tail):
        text = "The last factor of {line} is {factor:.3f}, and there is no tail."
        yield warning("no_tail", place, text, line=name, factor=factor)
    if reserving.tail.prod() < 1:
        yield warning("low_tail", place, "The tail factor of {line} is below 1, and lowers the reserve.", line=name)


def _dates(review: Review, name: str, reserving: Reserving) -> Findings:
    place, triangle, on = where(name, "claims"), reserving.triangle, review.valuation.case.keys.valuation_date
    timeline, last = triangle.timeline, triangle.timeline.label(triangle.last_period)
    if triangle.last_period != timeline.period_of_day(on):
        text = "The triangle of {line} ends in {year}. Its last diagonal is taken as {day}."
        yield warning("triangle_of_other_year", place, text, line=name, year=last, day=on)
    elif on.month * timeline.per_year % 12:
        text = "The last diagonal of {line} is taken as a whole {period}, to {day}."
        yield warning("diagonal_as_whole_year", place, text, line=name, period=phrase(timeline.word), day=on)
    if triangle.starts[-1] + timeline.origin_length <= triangle.last_period:
        yield warning("no_new_claims", place, "The triangle of {line} has no claims from {year}.", line=name, year=last)
    if triangle.lacks_old_diagonals:
        text = "The triangle of {line} has no diagonal before {first}, so its oldest origins lack their first ratios."
        first = timeline.label(triangle.periods[~np.isnan(triangle.amounts)].min())
        yield note("old_diagonals_lacking", place, text, line=name, first=first)
    if triangle.padding:
        text = "The triangle of {line} has {cells:cell/cells} after the valuation date. "
        text += "Such cells hold no payment here, and are left out."
        yield note("future_cells", place, text, line=name, cells=triangle.padding)
    if triangle.amounts.shape[1] > 1 and not triangle.increments[triangle.periods == triangle.last_period].any():
        text = "The triangle of {line} shows no payment at all in {year}, which lowers the factors. "
        text += "If its last diagonals were only filled in, give the real payments."
        yield warning("empty_diagonal", place, text, line=name, year=last)


def _cumulative(review: Review, name: str, reserving: Reserving) -> Findings:
    place = where(name, "claims", "cumulative")
    if reserving.looks_like_increments:
        text = "The triangle of {line} is said to be cumulative, but its amounts often fall, as each year's own "
        text += "payments do. If that is what they are, the reserve is far too low: write `cumulative: false`."
        yield warning("looks_incremental", place, text, line=name)
    if reserving.looks_cumulative:
        text = "The triangle of {line} is said to hold each year's own payments, but they do not die away. "
        text += "If they are cumulative amounts, the reserve is far too high: write `cumulative: true`."
        yield warning("looks_cumulative", place, text, line=name)


def _reserves(review: Review, name: str, reserving: Reserving) -> Findings:
    place, origins, reserves = where(name, "claims"), reserving.triangle.origins, reserving.future.sum(axis=1)
    if unpaid := _origins_without_payments(reserving):
        text = "In {line}, little or nothing has been paid for {origins:origin/origins}. The chain ladder multiplies "
        text += "what has been paid, so it sets little or nothing aside there. If there may be claims, use "
        text += "`method: bornhuetter_ferguson`, which starts from the premiums."
        yield warning("unpaid_origins", place, text, line=name, origins=unpaid)
    rounding = 1e-9 * np.abs(reserves).sum()
    if reserves.sum() < -rounding:
        text = "The claims provision of {line} is negative, at {amount} before discounting. "
        text += "Unless recoveries are expected, check the triangle and its `cumulative`."
        yield warning("negative_claims_provision", place, text, line=name, amount=review.money(reserves.sum()))
    elif negative := [origin for origin, reserve in zip(origins, reserves, strict=True) if reserve < -rounding]:
        text = "In {line}, the reserve is negative for {origins:origin/origins}."
        yield note("negative_origin_reserve", place, text, line=name, origins=negative)
    if reserving.uses("average_cost").any():
        yield note("counted_only", place, "Average cost covers only the claims of {line} that are counted.", line=name)


def _origins_without_payments(reserving: Reserving) -> list[str]:
    triangle, origins = reserving.used["paid"], []
    is_multiplied = reserving.uses("chain_ladder", "paid") & (reserving.to_ultimate("paid") > 1)
    for row in np.flatnonzero(is_multiplied):
        older = triangle.amounts[:row, triangle.ages[row]]
        usual = max(float(np.nanmedian(older)), 0) if np.isfinite(older).any() else 0
        if triangle.latest[row] <= _NEXT_TO_NOTHING * usual:
            origins.append(triangle.origins[row])
    return origins


def _adjustments(review: Review, name: str, reserving: Reserving) -> Findings:
    keys = reserving.keys
    if keys.large_claims and not keys.large_ibnr:
        text = "The large claims of {line} have only their case reserves, and nothing for those that are unreported or "
        text += "reserved too low, as article 36(3) requires. Give `large_ibnr`, as zero if that is right."
        yield warning("no_large_ibnr", where(name, "claims", "large_claims"), text, line=name)
    for part in ("past", "future") if keys.inflation else ():
        if getattr(keys.inflation, part) is None and not getattr(keys.inflation, f"{part}_by_year"):
            text = "The claims' `inflation` of {line} has no `{part}`, which is taken as zero."
            yield warning("half_an_inflation", where(name, "claims", "inflation"), text, line=name, part=part)
    if (incurred := reserving.given.get("incurred")) and (is_low := incurred.latest < reserving.triangle.latest).any():
        text = (
            "In {line}, less is incurred than paid for {origins:origin/origins}. Does `incurred` hold the payments too?"
        )
        origins = [origin for origin, low in zip(incurred.origins, is_low, strict=True) if low]
        yield warning("incurred_below_paid", where(name, "claims", "incurred"), text, line=name, origins=origins)
    for figure in review.model.present("tp_ulae_ratio", "tp_reported"):
        derived = figure.derived.number if figure.column == name and figure.derived is not None else figure.number
        if abs(figure.number - derived) > _LARGEST_GAP * abs(derived):
            values = {
                "typed": review.style.quantity(figure.number, figure.unit),
                "derived": review.style.quantity(derived, figure.unit),
            }
            text = "{post} is typed as {typed}, and derived as {derived}. The typed figure is used."
            yield warning("typed_and_derived", figure.id, text, post=figure.id, **values)


def _reported(review: Review, name: str, reserving: Reserving) -> Findings:
    if (ibnr := review.amount("ibnr", name)) < 0:
        text = "The reported claims of {line} are {amount} above the whole claims provision."
        yield warning("negative_ibnr", where(name, "claims"), text, line=name, amount=review.money(-ibnr))


def _calendar_years(review: Review, name: str, reserving: Reserving) -> Findings:
    count, low, high = (review.amount(f"calendar_{part}", name) for part in ("count", "low", "high"))
    if not low <= count <= high:
        text = "The ratios of {line} depend on the calendar year, against the chain ladder's assumption."
        yield warning("calendar_effect", where(name, "claims"), text, line=name)


def _may_have_outliers(reserving: Reserving) -> bool:
    """The squares of a step's n residuals add up to n − 1, which bounds each of them."""
    counts = (~np.isnan(reserving.mack.residuals)).sum(axis=0)
    return bool(counts.max(initial=0) - 1 > _LARGEST_RESIDUAL**2)


def _residuals(review: Review, name: str, reserving: Reserving) -> Findings:
    outliers = np.argwhere(np.abs(reserving.mack.residuals) > _LARGEST_RESIDUAL)
    if len(outliers):
        origins = reserving.triangle.origins
        ratios = [
            phrase("step {step} of origin {origin}", step=step + 1, origin=origins[row]) for row, step in outliers
        ]
        text = "In {line}, the ratio is far from its factor at {ratios:and}."
        yield warning("outlying_ratios", where(name, "claims"), text, line=name, ratios=ratios)


def _errors(review: Review, name: str, reserving: Reserving) -> Findings:
    place, triangle = where(name, "claims"), reserving.used["paid"]
    if negative := reserving.negative_cells:
        text = "In {line}, the cumulative amount is negative for {cells:and}. Mack's model does not allow that, so "
        text += "there are no standard errors. Check the sign, since the reserve uses the amounts as they are."
        yield warning("negative_cumulative", place, text, line=name, cells=negative)
        return
    if not review.has("mack_error", name):
        text = "The triangle of {line} is too small or too uneven for Mack's error."
        yield note("no_mack_error", place, text, line=name)
        return
    if not np.isclose(review.amount("mack_reserve", name), review.amount("claims_undiscounted", name)):
        text = "The standard errors of the line {line} are the plain chain ladder's, without a tail."
        yield note("plain_mack_error", place, text, line=name)
    if zeros := triangle.cells_where(
        reserving.mack.included & (triangle.amounts[:, :-1] == 0) & (triangle.amounts[:, 1:] != 0)
    ):
        text = "In {line}, a ratio starts from zero at {cells:and}. It counts in the factor but not in the standard "
        yield note("ratio_from_zero", place, text + "errors, which may therefore be too low.", line=name, cells=zeros)
