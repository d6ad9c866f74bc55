"""Checks of the triangles, and of the chain ladder's assumptions."""

from collections.abc import Callable, Iterator

import numpy as np

from aktuar.actuarial.claims.triangle import share_that_falls
from aktuar.engine.findings import note, warning
from aktuar.regimes.eiopa_provisions.best_estimate.claims import Reserving
from aktuar.regimes.eiopa_provisions.review import Checked, Findings, Review, checked, checked_where_possible, where
from aktuar.regimes.eiopa_provisions.wording import counted, listed, named

# Our own limits, since the guidelines give none.
_FEWEST_YEARS, _LARGEST_LAST_FACTOR, _LARGEST_RESIDUAL = 6, 1.02, 3
# Of what the other origins had paid at the same age.
_NEXT_TO_NOTHING = 0.05


def checks(review: Review) -> Iterator[Checked]:
    reservings = {line.name: line.reserving for line in review.lines if line.reserving}
    if not reservings:
        return
    names = list(reservings)

    def of_each(check: Callable[[Review, str, Reserving], Findings]) -> Findings:
        for name, reserving in reservings.items():
            yield from check(review, name, reserving)

    text = f"Each triangle has {_FEWEST_YEARS} years or more, and a tail if its last factor is above"
    yield checked(f"{text} {_LARGEST_LAST_FACTOR}", of_each(_length), "1")
    yield checked("Each triangle ends in the year of the valuation", of_each(_dates), "2")
    yield checked_where_possible(
        "Each triangle looks as its `cumulative` says",
        of_each(_cumulative),
        "3",
        tested=[name for name in names if share_that_falls(reservings[name].triangle.paid) is not None],
        among=names,
        lacking="no origin has two years of payments",
    )
    yield checked("Each open origin has payments to build on, and no reserve is negative", of_each(_reserves), "5")
    yield checked_where_possible(
        "The claims provision is at least the provision for reported claims",
        of_each(_reported),
        "69",
        tested=[name for name in names if review.has("ibnr", name)],
        among=names,
        lacking="the case gives no `ulae.reported`",
    )
    yield checked_where_possible(
        "No calendar year stands out in Mack's test",
        of_each(_calendar_years),
        "70",
        tested=[name for name in names if review.has("calendar_count", name)],
        among=names,
        lacking="too few ratios differ",
    )
    yield checked_where_possible(
        f"No residual is beyond {_LARGEST_RESIDUAL} standard deviations",
        of_each(_residuals),
        "70",
        tested=[name for name in names if _may_have_outliers(reservings[name])],
        among=names,
        lacking="no step has enough ratios for one to lie that far out",
    )
    yield checked("The standard errors are those of the method that is used", of_each(_errors))


def _length(review: Review, name: str, reserving: Reserving) -> Findings:
    place = where(name, "claims")
    if (years := reserving.triangle.paid.shape[1]) < _FEWEST_YEARS:
        yield warning(place, f"The triangle of {name} has only {counted(years, 'year')} of development.")
    if years > 1 and (last := reserving.ladder.factors[-1]) > _LARGEST_LAST_FACTOR and reserving.keys.tail == 1:
        yield warning(place, f"The last factor of {name} is {last:.3f}, and there is no tail.")
    if reserving.keys.tail < 1:
        yield warning(place, f"The tail factor of {name} is below 1, and lowers the reserve.")


def _dates(review: Review, name: str, reserving: Reserving) -> Findings:
    place, triangle, on = where(name, "claims"), reserving.triangle, review.valuation.case.keys.valuation_date
    if (last := triangle.last_year) != on.year:
        yield warning(place, f"The triangle of {name} ends in {last}. Its last diagonal is taken as {on}.")
    elif on.month != 12:
        yield warning(place, f"The last diagonal of {name} is taken as a whole year, to {on}.")
    if triangle.origins[-1] < last:
        yield warning(place, f"The triangle of {name} has no claims from {last}.")
    if triangle.padding:
        text = f"The triangle of {name} has {counted(triangle.padding, 'cell')} after the valuation date."
        yield note(place, f"{text} Such cells hold no payment here, and are left out.")
    rows, lags = np.indices(triangle.paid.shape)
    on_last_diagonal = triangle.first_origin + rows + lags == last
    if lags.max() and not triangle.increments[on_last_diagonal].any():
        yield warning(
            place,
            f"The triangle of {name} shows no payment at all in {last}, which lowers the factors. "
            "If its last diagonals were only filled in, give the real payments.",
        )


def _cumulative(review: Review, name: str, reserving: Reserving) -> Findings:
    place = where(name, "claims", "cumulative")
    if reserving.looks_like_increments:
        yield warning(
            place,
            f"The triangle of {name} is said to be cumulative, but its amounts often fall, as each year's own "
            "payments do. If that is what they are, the reserve is far too low: write `cumulative: false`.",
        )
    if reserving.looks_cumulative:
        yield warning(
            place,
            f"The triangle of {name} is said to hold each year's own payments, but they do not die away. "
            "If they are cumulative amounts, the reserve is far too high: write `cumulative: true`.",
        )


def _reserves(review: Review, name: str, reserving: Reserving) -> Findings:
    place, origins, reserves = where(name, "claims"), reserving.triangle.origins, reserving.future.sum(axis=1)
    if reserving.keys.method == "chain_ladder" and (unpaid := _origins_without_payments(reserving)):
        yield warning(
            place,
            f"In {name}, little or nothing has been paid for {named('origin', unpaid)}. The chain ladder multiplies "
            "what has been paid, so it sets little or nothing aside there. If there may be claims, use "
            "`method: bornhuetter_ferguson`, which starts from the premiums.",
        )
    rounding = 1e-9 * np.abs(reserves).sum()
    if reserves.sum() < -rounding:
        yield warning(
            place,
            f"The claims provision of {name} is negative, at {review.said(reserves.sum())} before discounting. "
            "Unless recoveries are expected, check the triangle and its `cumulative`.",
        )
    elif negative := [origin for origin, reserve in zip(origins, reserves, strict=True) if reserve < -rounding]:
        yield note(place, f"In {name}, the reserve is negative for {named('origin', negative)}.")
    if reserving.keys.method == "average_cost":
        yield note(place, f"Average cost covers only the claims of {name} that are counted.")


def _origins_without_payments(reserving: Reserving) -> list[int]:
    triangle, origins = reserving.triangle, []
    for row, (origin, lag) in enumerate(zip(triangle.origins, triangle.lags, strict=True)):
        older = triangle.paid[:row, lag]
        usual = max(float(np.median(older)), 0) if row else 0
        if reserving.growth[row].sum() > 0 and triangle.latest[row] <= _NEXT_TO_NOTHING * usual:
            origins.append(origin)
    return origins


def _reported(review: Review, name: str, reserving: Reserving) -> Findings:
    if (ibnr := review.amount("ibnr", name)) < 0:
        text = f"The reported claims of {name} are {review.said(-ibnr)} above the whole claims provision."
        yield warning(where(name, "claims"), text)


def _calendar_years(review: Review, name: str, reserving: Reserving) -> Findings:
    count, low, high = (review.amount(f"calendar_{part}", name) for part in ("count", "low", "high"))
    if not low <= count <= high:
        text = f"The ratios of {name} depend on the calendar year, against the chain ladder's assumption."
        yield warning(where(name, "claims"), text)


def _may_have_outliers(reserving: Reserving) -> bool:
    """The squares of a step's n residuals add up to n − 1, which bounds each of them."""
    counts = (~np.isnan(reserving.ladder.residuals)).sum(axis=0)
    return bool(counts.max(initial=0) - 1 > _LARGEST_RESIDUAL**2)


def _residuals(review: Review, name: str, reserving: Reserving) -> Findings:
    outliers = np.argwhere(np.abs(reserving.ladder.residuals) > _LARGEST_RESIDUAL)
    if len(outliers):
        ratios = listed(f"step {step + 1} of origin {reserving.triangle.origins[row]}" for row, step in outliers)
        yield warning(where(name, "claims"), f"In {name}, the ratio is far from its factor at {ratios}.")


def _errors(review: Review, name: str, reserving: Reserving) -> Findings:
    place, triangle = where(name, "claims"), reserving.triangle
    if negative := reserving.negative_cells:
        yield warning(
            place,
            f"In {name}, the cumulative amount is negative for {listed(negative)}. Mack's model does not allow "
            "that, so there are no standard errors. Check the sign, since the reserve uses the amounts as they are.",
        )
        return
    if not review.has("mack_error", name):
        yield note(place, f"The triangle of {name} is too small or too uneven for Mack's error.")
        return
    if reserving.keys.method != "chain_ladder" or reserving.keys.tail != 1:
        yield note(place, f"The standard errors of the line {name} are the plain chain ladder's, without a tail.")
    if zeros := triangle.cells_where(triangle.included & (triangle.paid[:, :-1] == 0) & (triangle.paid[:, 1:] != 0)):
        text = f"In {name}, a ratio starts from zero at {listed(zeros)}. It counts in the factor"
        yield note(place, f"{text} but not in the standard errors, which may therefore be too low.")
