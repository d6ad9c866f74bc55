"""Refuses bases that leave some member's benefit without an assumption."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.members.bases import children_of, disability_rates, life_of
from aktuar.actuarial.members.benefits import BENEFITS
from aktuar.actuarial.members.keys import SEXES, Basis, ByAgeAndSex
from aktuar.actuarial.members.member_file import Membership
from aktuar.engine.expression import Mask
from aktuar.engine.findings import InputError, Problem, rows_in


def gaps_in(case: Case, members: Membership, tariff: Basis, bases: Mapping[str, Basis]) -> list[Problem]:
    holders = [(benefit.needs, benefit.yearly_amount(members) > 0) for benefit in BENEFITS]

    def needing(key: str) -> Mask:
        return np.asarray(np.any([rows for needs, rows in holders if key in needs], axis=0))

    return [
        Problem(case.place("members", name, *key), f"{text}; see {rows_in(members.source, members.row[rows])}")
        for name, basis in bases.items()
        for key, rows, text in _gaps(members, basis, tariff, needing)
        if rows.any()
    ]


def refuse_gaps(case: Case, members: Membership, tariff: Basis | None, best: Basis) -> None:
    problems = gaps_in(case, members, tariff or best, ({"tariff": tariff} if tariff else {}) | {"best_estimate": best})
    assert case.keys.members
    life = life_of(best.mortality, case.keys.valuation_date)
    seen = (at for at, row in enumerate(case.keys.members.experience) if not life.covers(SEXES.index(row.sex), row.age))
    problems += [
        Problem(case.place("members", "experience", at), "the best estimate's mortality table lacks this age and sex")
        for at in islice(seen, 5)
    ]
    if problems:
        raise InputError(problems)


def _gaps(
    members: Membership, basis: Basis, tariff: Basis, needing: Callable[[str], Mask]
) -> Iterator[tuple[tuple[str, ...], Mask, str]]:
    def uncovered(table: Sequence[ByAgeAndSex], rows: Mask, of_partner: float | None = None) -> Mask:
        if not table:
            return np.zeros(len(rows), bool)
        first = np.array([min((row.age for row in table if row.sex == sex), default=np.inf) for sex in SEXES])
        sex, age = members.sex, members.age
        if of_partner is not None:
            sex, age = 1 - sex, np.maximum(age + np.where(sex, of_partner, -of_partner), 0)
        return rows & (age < first[sex]) if age.min() < first.max() else np.zeros(len(rows), bool)

    survivors, disabled = needing("partner"), needing("disability")
    partner, rates = basis.partner or tariff.partner, disability_rates(basis, tariff)
    text = "the table starts above the age of some members, or lacks their sex"
    for name in ("mortality", "death_mortality"):
        yield (name,), uncovered((getattr(basis, name) or basis.mortality).table, needing(name)), text
    if rates:
        yield ("disability",), uncovered(rates, disabled), text
    else:
        yield ("disability",), disabled, "the key is missing; there is no public basis for disability pensions"
    if children := children_of(basis, tariff):
        yield ("children",), uncovered(children, needing("children")), text
    else:
        yield ("children",), needing("children"), "the key is missing; children's pensions need its table"
    lacks_take_up = basis.afp_take_up is None and tariff.afp_take_up is None
    yield ("afp_take_up",), needing("afp_take_up") & lacks_take_up, "the key is missing; AFP that is not drawn needs it"
    yield ("partner",), survivors & (partner is None), "the key is missing; survivors' pensions need it"
    if partner:
        yield ("partner",), uncovered(partner.table, survivors), text
        of_partners = uncovered(basis.mortality.table, survivors, partner.age_difference)
        yield ("mortality",), of_partners, text.replace("some members", "some members' partners")
