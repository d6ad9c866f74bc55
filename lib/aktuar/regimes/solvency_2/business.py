"""How the standard formula groups the lines of business of annex I, by their numbers."""

from collections.abc import Collection, Mapping

from aktuar.regimes.eiopa_provisions.best_estimate.business import LINES_OF_BUSINESS, line_of_business

_PROPORTIONAL = (
    "medical", "income", "workers", "motor_liability", "other_motor", "marine", "fire", "liability", "credit", "legal",
    "assistance", "miscellaneous",
)  # fmt: skip
# In the order of the templates. Direct business and its proportional reinsurance are one segment.
SEGMENTS = {
    **{name: (number, number + 12) for number, name in enumerate(_PROPORTIONAL, start=1)},
    **{
        name: (number,)
        for number, name in enumerate(("np_health", "np_casualty", "np_marine", "np_property"), start=25)
    },
}
# Annex III(5).
WITHOUT_REGIONS = ("credit", "np_health", "np_casualty", "np_marine", "np_property")

NON_LIFE_BUSINESS, LIFE_BUSINESS = range(1, 29), range(29, 37)
HEALTH_NSLT, HEALTH_SLT = (1, 2, 3, 13, 14, 15, 25), (29, 33, 35)
NON_LIFE = tuple(number for number in NON_LIFE_BUSINESS if number not in HEALTH_NSLT)
LIFE = (30, 31, 32, 34, 36)
WITH_PROFIT, UNIT_LINKED, ANNUITIES_FROM_CLAIMS = (30,), (31,), (33, 34)

# Each line's number in annex I, by the line's name.
Lines = Mapping[str, int]


def business_number(written: str) -> int | None:
    name = line_of_business(written)
    return LINES_OF_BUSINESS.index(name) + 1 if name else None


def among(lines: Lines, numbers: Collection[int]) -> tuple[str, ...]:
    return tuple(name for name, number in lines.items() if number in numbers)
