"""What next year's premium is made from, summed by portfolio and employer. An invoice needs even a small employer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from aktuar.actuarial.members.bases import Assumptions
from aktuar.actuarial.members.groups import are_few, people_in
from aktuar.actuarial.members.keys import ACCRUAL, COVER, EARNED, REGULATIONS
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.valuation import reserves
from aktuar.engine import Figure, Title
from aktuar.engine.expression import Array, Column, Table, Unit
from aktuar.engine.findings import Findings, note, refusal, warning

PREFIX = "pm_"
TITLES = {
    "accrual": Title("PM.accrual", "P_opp", "Accrual", "Sparepremie"),
    "risk": Title("PM.risk", "P_ris", "Risk", "Risikopremie"),
    "wage_reserve": Title("PM.wage_reserve", "V_w", "Reserve that follows wages"),
    "g_reserve": Title("PM.g_reserve", "V_G", "Reserve that follows G"),
    "pension_reserve": Title("PM.pension_reserve", "V_p", "Reserve that follows pensions"),
}
_NO_EMPLOYER = "No employer"
_MOST_EMPLOYERS, _SURELY_EMPLOYERS = 1000, 20


def _of_the_healthy(layers: Membership, layer: int, tariff: Assumptions, now: float) -> Array:
    """The disabled part of a member pays no premium, and the rest is priced as healthy."""
    is_in_layer, values = layers.layer == layer, np.zeros(len(layers))
    rows = layers.where(is_in_layer)
    healthy = replace(rows, degree=np.zeros(len(rows)), terms=replace(rows.terms, is_for_one_year=layer == COVER))
    values[is_in_layer] = (1 - rows.degree) * reserves(healthy, tariff, now)
    return values


def _pairs(layers: Membership) -> Column:
    return np.asarray(layers.portfolio.astype(np.intp) * len(layers.employers) + layers.employer)


def by_employer(
    layers: Membership, earned: Array, tariff: Assumptions, now: float, portfolios: Sequence[str], source: str
) -> Iterator[Figure]:
    """`earned` are the reserves of the earned rows."""
    count = len(layers.employers)
    if count > _MOST_EMPLOYERS or count > max(_SURELY_EMPLOYERS, len(pd.unique(layers.contract)) / 2):
        text = f"there are {count:,} employers; expected at most {_MOST_EMPLOYERS:,}, and at most one for two members"
        raise refusal(f"{layers.source.rpartition(',')[0]}, employer", f"{text}. Does the column hold people's names?")
    reserve = np.zeros(len(layers))
    reserve[layers.layer == EARNED] = earned
    by_row = {
        "accrual": _of_the_healthy(layers, ACCRUAL, tariff, now),
        "risk": _of_the_healthy(layers, COVER, tariff, now),
        **{f"{name}_reserve": reserve * (layers.regulation == at) for at, name in enumerate(REGULATIONS)},
    }
    pairs, shape = _pairs(layers), (len(portfolios), count)
    sums = {name: np.bincount(pairs, values, np.prod(shape)).reshape(shape) for name, values in by_row.items()}
    for at, has_rows in enumerate(np.bincount(pairs, minlength=np.prod(shape)).reshape(shape)):
        if not has_rows.any():
            continue
        present = sorted(
            np.flatnonzero(has_rows), key=lambda place: (not layers.employers[place], layers.employers[place])
        )
        names = tuple(layers.employers[place] or _NO_EMPLOYER for place in present)
        table = Table("Employer", names, keyed=names != (_NO_EMPLOYER,))
        for name, title in TITLES.items():
            values = sums[name][at, present]
            yield Figure.of(f"{PREFIX}{name}", title, Unit.AMOUNT, values, source, table, portfolios[at])


def on_the_rows(layers: Membership, portfolios: Sequence[str]) -> Findings:
    count, where = len(layers.employers), "members.premium"
    people = people_in(_pairs(layers), layers.contract, len(portfolios) * count)
    is_named = np.array([bool(name) for name in layers.employers])[layers.employer]
    with_employers = np.bincount(layers.portfolio, is_named, len(portfolios)) > 0
    small = [
        f"{layers.employers[pair % count] or _NO_EMPLOYER} ({portfolios[pair // count]})"
        for pair, members in enumerate(people)
        if are_few(members) and with_employers[pair // count]
    ]
    if small:
        text = "These employers have fewer than five members, so their premiums can tell a reader about a person: "
        text += "{employers:;}."
        yield warning("small_employers", where, text, employers=small)
    spellings = pd.Series(layers.employers).groupby([name.casefold() for name in layers.employers]).agg(list)
    if alike := [name for names in spellings if len(names) > 1 for name in names]:
        text = "These employers differ only in letter case, and get a premium each: {employers:;}."
        yield warning("employers_alike", where, text, employers=alike)
    if not (layers.layer != EARNED).any():
        text = "No row's `layer` is accrual or cover, so the ordinary premium is zero."
        yield note("no_ordinary_premium", where, text)
    if not (layers.regulation >= 0).any():
        text = "No row has a `regulation`, so the rates of growth are not used, and the regulation premium is zero."
        yield note("no_regulation_premium", where, text)
