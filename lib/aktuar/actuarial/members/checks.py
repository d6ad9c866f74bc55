"""What is possible but odd in the members' rows, their bases and their experience."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from aktuar.actuarial.members.derivation import STRESSES
from aktuar.actuarial.members.keys import SEXES, Members, Mortality, ProjectedYear
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.membership import may_show_booked_sums
from aktuar.actuarial.members.valuation import Discount
from aktuar.case.key_paths import sections_of
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Column, Mask
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, rows_in, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted

_LARGEST_GAP = 0.01
_USUAL_YEARS_AT_67 = (14, 30)
_SHORTEST_USUAL_TABLE, _LARGEST_USUAL_SCALE = 99, 3


def odd_rows(members: Membership) -> Iterator[Finding]:
    age, is_paid = members.age, members.retirement_age == 0
    has = {column: amount > 0 for column, amount in members.amounts.items()}
    is_disabled, is_working, has_old_age = members.degree > 0, members.is_working, members.has_old_age_pension
    # A file with a row for each benefit may repeat the degree on all of a member's rows.
    is_covered = (
        np.bincount(members.contract, has["disability_pension"] | has["waived_premium"]).take(members.contract) > 0
    )
    odd = {
        "have a guaranteed rate below zero or above 6 %": (members.rate < 0) | (members.rate > 0.06),
        "have a guaranteed rate below 0.1 %, as if it were divided by 100 twice": (members.rate > 0)
        & (members.rate < 0.001),
        "have a degree of disability below 2 %": is_disabled & (members.degree < 0.02),
        "are of people over 110": age > 110,
        "have a pension that has already ended, and is worth nothing": has_old_age & (members.end_age <= age),
        "have no benefit": ~np.any(list(has.values()), axis=0),
        "are disabled past the retirement age, where the disability pension ends": is_disabled
        & ~is_working
        & has["disability_pension"],
        "are disabled and have no disability pension": is_disabled & is_working & ~is_covered,
        "have retirement age 0 and a `survivor_pension`; one in payment belongs in `old_age_pension`": is_paid
        & has["survivor_pension"],
        "are of children whose pension has no `pension_end_age`, and is paid for life": is_paid
        & (age < 21)
        & (members.end_age > 100),
        "repeat another row of the same id, and count twice": _repeated(members),
    }
    for text, rows in odd.items():
        if rows.any():
            place = rows_in(members.source, members.row[rows])
            yield warning("odd_rows", "members.table", "Some rows {oddity}: {rows}.", oddity=phrase(text), rows=place)
    if not has_old_age.any():
        text = "No row has an `old_age_pension`. Has its column another heading?"
        yield warning("no_old_age_pension", "members.table", text)


def _repeated(members: Membership) -> Mask:
    terms: tuple[Column, ...] = (
        members.contract,
        members.portfolio,
        members.rate,
        members.retirement_age,
        members.end_age,
    )
    terms += (members.survivor_years, members.regulation, members.employer)
    # Equal rows give the same number here and few others do, so that only those few need comparing.
    amounts = sum(np.pi**at * amount for at, amount in enumerate(members.amounts.values()) if amount.any())
    digest = members.contract + np.sqrt(amounts) + members.rate
    in_order = np.sort(digest)
    rows = np.flatnonzero(np.isin(digest, in_order[1:][np.diff(in_order) == 0]))
    is_repeated = np.zeros(len(digest), bool)
    suspects = np.column_stack([column[rows] for column in (*terms, *members.amounts.values())])
    is_repeated[rows] = pd.DataFrame(suspects).duplicated()
    return is_repeated


def against_the_books(members: Membership, reserve: Array, style: NumberStyle) -> Iterator[Finding]:
    given = ~np.isnan(members.booked)
    booked, calculated = members.booked[given].sum(), reserve[given].sum()
    if abs(booked - calculated) <= _LARGEST_GAP * calculated:
        return
    if may_show_booked_sums(members):
        text = "The rows' booked reserves add up to {booked}, and their calculated ones to {calculated}."
        amounts = {"booked": style.quantity(booked), "calculated": style.quantity(calculated)}
        yield warning("booked_sum_differs", "members.table", text, **amounts)
    else:
        text = "The rows' booked reserves differ from their calculated ones by more than {limit:g %}."
        yield warning("hidden_booked_sum_differs", "members.table", text, limit=_LARGEST_GAP)


def odd_bases(keys: Members, figures: Mapping[str, Figure]) -> Iterator[Finding]:
    for key, section in sections_of(keys, ("members",)):
        if not 1 / _LARGEST_USUAL_SCALE <= (scale := getattr(section, "scale", 1)) <= _LARGEST_USUAL_SCALE:
            yield warning("odd_scale", dotted(key), "A scale of {scale:g} is far from 1.", scale=scale)
        if isinstance(section, Mortality) and section.table:
            if (last := max(row.age for row in section.table)) < _SHORTEST_USUAL_TABLE:
                text = "The table ends at age {age}, and its last rate is used at all higher ages."
                yield warning("short_table", dotted(key), text, age=last)
            if any((row.improvement or 0) < 0 for row in section.table):
                text = "A negative `improvement` makes mortality rise with time."
                yield warning("mortality_rises", dotted(key), text)
    low, high = _USUAL_YEARS_AT_67
    for sex in SEXES:
        expected = figures[f"expectancy_{sex}_67"]
        assert expected.rows
        for basis, years in zip(expected.rows.labels, expected.value, strict=True):
            if years < low or years > high:
                text = "{basis}: a {sex} of 67 has {years:.1f} years left, which is unusual."
                yield warning("odd_life_expectancy", "members", text, basis=phrase(basis), sex=phrase(sex), years=years)


def against_experience(figures: Mapping[str, Figure]) -> Iterator[Finding]:
    text = " were {ratio:.0f} % of the best estimate's, which is more than chance explains."
    if (ratio := _beyond_chance(figures, "deaths")) is not None:
        yield warning("odd_deaths", "members.experience", "The deaths" + text, ratio=ratio)
    if (ratio := _beyond_chance(figures, "new_disabled")) is not None:
        yield warning("odd_new_disabled", "members.experience", "The new cases of disability" + text, ratio=ratio)


def _beyond_chance(figures: Mapping[str, Figure], name: str) -> float | None:
    if f"{name}_ratio" not in figures:
        return None
    ratio, low, high = (figures[f"{name}_{part}"].value[-1] for part in ("ratio", "low", "high"))
    return ratio if low > 100 or high < 100 else None


def cheaper_under_stress(rows: Sequence[ProjectedYear], discount: Discount) -> Iterator[Finding]:
    factors = discount(np.array([row.year - 0.5 for row in rows]))
    for portfolio in dict.fromkeys(row.portfolio for row in rows):
        for name in STRESSES:
            added = [getattr(row, name) - row.best_estimate if row.portfolio == portfolio else 0 for row in rows]
            if factors @ added < 0:
                text = "In {portfolio}, `{stress}` is worth less than the best estimate, which lowers the loss. "
                text += "It should be all payments, with the floor per contract."
                yield warning("cheaper_under_stress", "members.cash_flows", text, portfolio=portfolio, stress=name)
