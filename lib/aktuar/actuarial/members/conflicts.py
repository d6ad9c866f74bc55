"""Refuses keys of the members that are each readable, but do not fit together."""

from collections.abc import Iterator, Sequence

from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.keys import SEXES, ByAgeAndSex, Children, Disability, Mortality, Partner
from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.case.key_paths import sections_of
from aktuar.files.tree import Key

_OF_ROWS = ("waiting_period", "loading", "premium", "result")


def member_conflicts(keys: Keys) -> Iterator[Conflict]:
    members, key = keys.members, ("members",)
    if members is None:
        return
    has_table = "table" in members.model_fields_set
    if has_table == bool(members.cash_flows):
        yield Conflict((*key, "table"), "expected either `table` or `cash_flows`", ((*key, "cash_flows"),))
    if keys.curve is None:
        yield Conflict(("curve",), "the key is missing; the members are valued on it")
    if has_table:
        bases = ("tariff", "best_estimate") if keys.needs_tariff else ("best_estimate",)
        yield from needs(members, key, bases, "it is the actuary's choice, and has no default")
    elif members.experience:
        yield Conflict((*key, "experience"), "it is compared with the basis of a member `table`", ((*key, "table"),))
    if members.cash_flows:
        text = "this needs the rows of a member `table`; `cash_flows` are projected already"
        given = [name for name in _OF_ROWS if name in members.model_fields_set]
        yield from (Conflict((*key, name), text, ((*key, "table"),)) for name in given)
        for name in ("tariff", "best_estimate"):
            parts = getattr(members, name).model_fields_set if getattr(members, name) else ()
            yield from (Conflict((*key, name, part), text) for part in ("children", "afp_take_up") if part in parts)
    expected = f"expected one of {', '.join(keys.member_portfolios)}"
    for name in members.loading:
        if keys.usual_portfolio(name) not in keys.member_portfolios:
            yield Conflict((*key, "loading", name), expected, (("technical_provisions",),))
    if len(set(map(keys.usual_portfolio, members.loading))) < len(members.loading):
        yield Conflict((*key, "loading"), "two of these are names of one portfolio; expected one rate for each")
    for name in ("cash_flows", "outside_model"):
        for at, row in enumerate(getattr(members, name)):
            if row.portfolio not in keys.member_portfolios:
                yield Conflict((*key, name, at, "portfolio"), expected, (("technical_provisions",),))
    layers = [(row.portfolio, row.year, row.guaranteed_rate) for row in members.cash_flows]
    yield from repeated((*key, "cash_flows"), layers, "year")
    for inner, section in sections_of(members, key):
        if isinstance(section, Mortality):
            yield from mortality_conflicts(section, inner)
        if isinstance(section, Partner) and (section.probability is None) != bool(section.table):
            yield Conflict((*inner, "probability"), "expected either a number or a table", ((*inner, "table"),))
        if isinstance(section, Mortality | Partner | Disability | Children):
            yield from every_age(section.table, (*inner, "table"))


def mortality_conflicts(mortality: Mortality, key: Key) -> Iterator[Conflict]:
    if bool(mortality.basis) == bool(mortality.table):
        yield Conflict((*key, "basis"), "expected either `basis` or `table`", ((*key, "table"),))
    if any(row.improvement for row in mortality.table):
        yield from needs(mortality, key, ["base_year"], "the improvement is counted from it")
    if mortality.base_year and (mortality.basis or not 1900 < mortality.base_year < 2200):
        yield Conflict((*key, "base_year"), "expected the year of a `table`, as 2025")
    for sex in SEXES:
        by_age = sorted((row.age, row.probability) for row in mortality.table if row.sex == sex and row.probability)
        if by_age and by_age[0][1] > 0.5 and by_age[0][1] >= by_age[-1][1] and by_age[0][0] < 100:
            text = "these look like chances of surviving; a mortality table gives the probability of dying, qx = 1 − px"
            yield Conflict((*key, "table"), text)
    unclear = (at for at, row in enumerate(mortality.table) if (row.intensity is None) == (row.probability is None))
    for at in unclear:
        yield Conflict((*key, "table", at), "expected either an intensity or a probability", ((*key, "table"),))


def every_age(rows: Sequence[ByAgeAndSex], key: Key) -> Iterator[Conflict]:
    yield from repeated(key, [(row.sex, row.age) for row in rows], "age")
    for sex in SEXES:
        ages = {row.age for row in rows if row.sex == sex}
        if ages and (missing := set(range(min(ages), max(ages))) - ages):
            yield Conflict(key, f"there is no row for {sex} at age {min(missing)}; expected every year of age")
