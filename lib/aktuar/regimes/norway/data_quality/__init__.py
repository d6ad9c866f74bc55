"""The checks of a Norwegian case's data, in the order that the report lists them."""

from aktuar.actuarial.data_quality import files, members, tiny_rates
from aktuar.actuarial.data_quality.check import checks_of
from aktuar.regimes.norway.data_quality import accuracy, booked_reserves, completeness, consistency, sponsors

_RISKS, _CAPITAL, _ASSET_ROWS = checks_of(completeness)
_MEMBERS = checks_of(members)
CHECKS = [
    _RISKS, _CAPITAL, *checks_of(files), _ASSET_ROWS, *_MEMBERS[:3], *checks_of(booked_reserves), *_MEMBERS[3:],
    *checks_of(tiny_rates, accuracy, consistency, sponsors),
]  # fmt: skip
