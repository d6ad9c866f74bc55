"""A line's triangles as they are given and as they are used, with their factors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.claims.adjustments import in_todays_prices, large_claims
from aktuar.actuarial.claims.factors import FittedTail, averages, fitted_tail, to_ultimate, youngest
from aktuar.actuarial.claims.keys import Claims
from aktuar.actuarial.claims.mack import Mack
from aktuar.actuarial.claims.triangle import Triangle, share_that_falls
from aktuar.actuarial.claims.triangle_cells import refuse_another_shape, triangle_of
from aktuar.engine.expression import Array, Mask
from aktuar.engine.findings import InputError, refusal
from aktuar.engine.messages import named
from aktuar.files.tree import Key

# Our own limits for the share of amounts that fall from one period to the next.
_FEWEST_FALLS_OF_INCREMENTS, _MOST_FALLS_OF_CUMULATIVE = 0.2, 0.05


@dataclass
class Development:
    case: Case
    keys: Claims
    key: Key

    def __post_init__(self) -> None:
        case, keys = self.case, self.keys
        # By their keys: paid, and any of incurred and numbers.
        self.given = {
            name: triangle_of(case, keys, rows, (*self.key, name))
            for name in ("paid", "incurred", "numbers")
            if (rows := getattr(keys, name)) or name == "paid"
        }
        self.triangle: Triangle = self.given["paid"]
        for name, other in self.given.items():
            refuse_another_shape(case, (*self.key, name), other, self.triangle)
        for name in ("inflation", "bootstrap") if self.triangle.lacks_old_diagonals else ():
            if getattr(keys, name):
                raise self.refusal(
                    name, "this needs every period's payments, and the triangle lacks its oldest diagonals"
                )
        self.large = large_claims(case, keys, self.triangle, self.key)
        self.used = dict(self.given)
        for name in self.given.keys() & {"paid", "incurred"}:
            large = self.large.by_origin(getattr(self.large, name), len(self.triangle.origins))
            self.used[name] = self.given[name].with_amounts(self.given[name].amounts - large)
        if keys.inflation:
            place = case.place(*self.key, "inflation", "past_by_year")
            self.used["paid"] = in_todays_prices(self.used["paid"], keys.inflation, place)
        self.mack = Mack(self.used["paid"], self._not_excluded(), keys.factors)
        if max(keys.factors, default=0) > (steps := len(self.estimated("paid"))):
            raise self.refusal("factors", f"the triangle has {steps} steps; give the rest as `tail`")
        self.refuse_lacking_factors("paid")

    def refusal(self, name: str, text: str, *below: str | int) -> InputError:
        return refusal(self.case.place(*self.key, name, *below), text)

    def _not_excluded(self) -> Mask:
        triangle, included = self.triangle, self.triangle.has_ratio
        for at, ratio in enumerate(self.keys.exclude):
            row = triangle.row_of(ratio.origin)
            age = None if row is None else triangle.timeline.age(triangle.starts[row], ratio.development)
            if age not in range(included.shape[1]) or not triangle.has_ratio[row, age]:
                raise self.refusal("exclude", "the triangle has no ratio that starts there", at)
            included[row, age] = False
        return included

    def counted(self, name: str) -> Mask:
        """By origin and step: whether the ratio counts towards the factor."""
        recent = youngest(self.used[name].has_ratio, self.keys.last)
        return recent & self.mack.included if name == "paid" else recent

    def estimated(self, name: str) -> Array:
        return averages(self.used[name], self.counted(name), self.keys.average)

    def factors(self, name: str) -> Array:
        """Without the tail."""
        own = self.keys.factors if name == "paid" else {}
        return np.array([own.get(step, factor) for step, factor in enumerate(self.estimated(name), start=1)])

    def refuse_lacking_factors(self, name: str) -> None:
        factors = self.factors(name)
        if lacking := [step + 1 for step in range(self.triangle.ages.min(), len(factors)) if not factors[step] > 0]:
            advice = "check the amounts"
            if name == "paid" and self.looks_like_increments:
                advice = "its amounts fall as each period's own payments do, so write `cumulative: false` if they are"
            elif name == "paid":
                advice += ", and if they are right, give your own under `factors`"
            raise self.refusal(name, f"the triangle gives no positive factor for {named('step', lacking)}; {advice}")

    @cached_property
    def fit(self) -> FittedTail | None:
        if not (keys := self.keys.tail_curve):
            return None
        if not (fit := fitted_tail(self.factors("paid"), keys.curve, keys.from_step)):
            text = f"fewer than two steps from step {keys.from_step} have a factor above 1, so no curve can be fitted"
            raise self.refusal("tail_curve", text)
        if fit.slope >= 0:
            raise self.refusal(
                "tail_curve", "the factors do not fall towards 1; try a later `from_step`, or type a tail"
            )
        return fit

    @cached_property
    def tail(self) -> Array:
        """Of `paid`, with a factor for each further period."""
        keys, steps = self.keys, self.triangle.amounts.shape[1] - 1
        if self.fit and keys.tail_curve:
            return self.fit.at(steps + 1.0 + np.arange(keys.tail_curve.years * self.triangle.timeline.per_year))
        return np.array(keys.tail_factors or ([] if keys.tail == 1 else [keys.tail]))

    def with_tail(self, name: str) -> Array:
        tails = {"paid": self.tail, "incurred": np.array([self.keys.incurred_tail]), "numbers": np.empty(0)}
        return np.append(self.factors(name), tails[name])

    def to_ultimate(self, name: str) -> Array:
        """By origin."""
        return to_ultimate(self.with_tail(name), self.triangle.ages)

    @property
    def looks_like_increments(self) -> bool:
        """Although the case says that the amounts are cumulative."""
        falling = share_that_falls(self.triangle.amounts)
        return bool(self.keys.cumulative) and falling is not None and falling >= _FEWEST_FALLS_OF_INCREMENTS

    @property
    def looks_cumulative(self) -> bool:
        """Although the case says that the amounts are each period's own."""
        falling = share_that_falls(self.triangle.increments)
        return not self.keys.cumulative and falling is not None and falling <= _MOST_FALLS_OF_CUMULATIVE

    @property
    def negative_cells(self) -> list[str]:
        # Increments that cancel may leave a rounding error below zero.
        paid = self.used["paid"].amounts
        return self.triangle.cells_where(paid < -1e-12 * np.nanmax(np.abs(self.triangle.amounts)))

    def last_year(self) -> tuple[float, float] | None:
        """What was paid in it, and what the triangle of a year earlier would have expected."""
        paid = self.used["paid"]
        earlier = paid.a_year_earlier()
        if earlier.amounts.shape[1] < 2:
            return None
        factors = averages(
            earlier, self.mack.included[: len(earlier.amounts), : earlier.amounts.shape[1] - 1] & earlier.has_ratio
        )
        ages, now = earlier.ages, paid.ages[: len(earlier.ages)]
        rows = np.flatnonzero((now > ages) & (now <= len(factors)))
        before = earlier.latest[rows]
        growth = np.array([factors[ages[row] : now[row]].prod() for row in rows])
        actual, expected = float((paid.latest[rows] - before).sum()), float(before @ (growth - 1))
        return (actual, expected) if len(rows) and np.isfinite(expected) else None
