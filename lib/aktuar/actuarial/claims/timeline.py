"""Counts a triangle's origins and developments in its own periods."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

_FIRST_CALENDAR_YEAR = 1900


def is_lag(development: str) -> bool:
    return development.isdecimal() and int(development) < _FIRST_CALENDAR_YEAR


@dataclass(frozen=True)
class Timeline:
    """A period is a whole number: its year times the periods in a year, and its place in that year."""

    per_year: int
    # How many periods an origin lasts.
    origin_length: int
    # For developments that are lags: the first, and how much each adds.
    lags: tuple[int, int] | None = None

    @property
    def word(self) -> str:
        return {1: "year", 4: "quarter", 12: "month"}[self.per_year]

    def period_of_day(self, day: date) -> int:
        return day.year * self.per_year + (day.month - 1) * self.per_year // 12

    def period(self, written: str) -> int | None:
        """None if it names something longer than a period."""
        year, months = int(written[:4]), {"": 12, "Q": 3, "-": 1}[written[4:5]]
        if months * self.per_year > 12:
            return None
        return self.period_of_day(date(year, int(written[5:] or 1) * months, 1))

    def label(self, period: int) -> str:
        year, place = divmod(int(period), self.per_year)
        return {1: f"{year}", 4: f"{year}Q{place + 1}", 12: f"{year}-{place + 1:02}"}[self.per_year]

    def start(self, origin: str) -> int | None:
        """The first period of an origin."""
        return int(origin[:4]) * self.per_year if self.origin_length == self.per_year else self.period(origin)

    def origin_label(self, start: int) -> str:
        return str(int(start) // self.per_year) if self.origin_length == self.per_year else self.label(start)

    def age(self, start: int, development: str) -> int | None:
        """None for a development that is written otherwise than the triangle's."""
        if not is_lag(development):
            return None if (period := self.period(development)) is None else period - start
        if self.lags is None:
            return None
        age, rest = divmod(int(development) - self.lags[0], self.lags[1])
        return None if rest else age


def timeline_of(per_year: int, origins: Collection[str], developments: Collection[str]) -> Timeline:
    # A year is often written as its first or its last day.
    ends = {origin[4:] for origin in origins}
    are_years = ends == {""} or (ends in ({"-01"}, {"-12"}) and len(origins) > 1)
    length, lags = per_year if are_years else 1, sorted(int(lag) for lag in developments if is_lag(lag))
    if not lags:
        return Timeline(per_year, length)
    months = 12 // per_year
    if months > 1 and lags[-1] > 1 and not any(lag % months for lag in lags):
        return Timeline(per_year, length, (lags[0], months))
    return Timeline(per_year, length, (lags[0], 1))
