"""The lines of business of annex I to Regulation 2015/35."""

import re

_DIRECT = (
    "medical expense", "income protection", "workers' compensation", "motor vehicle liability", "other motor",
    "marine, aviation and transport", "fire and other damage to property", "general liability",
    "credit and suretyship", "legal expenses", "assistance", "miscellaneous financial loss",
)  # fmt: skip
_NON_PROPORTIONAL = ("health", "casualty", "marine, aviation and transport", "property")
UNIT_LINKED = "index-linked and unit-linked insurance"
_LIFE = (
    "health insurance", "insurance with profit participation", UNIT_LINKED, "other life insurance",
    "annuities from non-life contracts, health", "annuities from non-life contracts, other than health",
    "health reinsurance", "life reinsurance",
)  # fmt: skip
# In the annex's order, which numbers them from 1.
LINES_OF_BUSINESS = (
    *(f"{name} insurance" for name in _DIRECT),
    *(f"proportional {name} reinsurance" for name in _DIRECT),
    *(f"non-proportional {name} reinsurance" for name in _NON_PROPORTIONAL),
    *_LIFE,
)


def _words(name: str) -> frozenset[str]:
    words = set(re.findall(r"[a-z]+", name.lower()))
    if "annuities" in words:
        return frozenset(words & {"annuities", "other"})
    return frozenset(words - {"insurance", "and", "s"})


def line_of_business(written: str) -> str | None:
    if written.isdecimal():
        return LINES_OF_BUSINESS[int(written) - 1] if 0 < int(written) <= len(LINES_OF_BUSINESS) else None
    return next((name for name in LINES_OF_BUSINESS if _words(name) == _words(written)), None)


def is_life(name: str) -> bool:
    return name in _LIFE
