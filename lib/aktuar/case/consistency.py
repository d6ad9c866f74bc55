"""Refuses keys that are each readable, but do not fit together."""

from collections.abc import Iterator, Sequence

from aktuar.actuarial.curves.keys import METHOD_KEYS, CurveKeys
from aktuar.actuarial.members.keys import SEXES, ByAgeAndSex, Disability, Mortality, Partner
from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.case.guarantee_conflicts import guarantee_conflicts
from aktuar.case.key_paths import given_keys, sections_of
from aktuar.case.schema import UNDER_EIOPA, Keys
from aktuar.case.sections import Section
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.conflicts import line_conflicts
from aktuar.regimes.norway.liabilities.keys import GUARANTEED, portfolio_keys
from aktuar.regimes.norway.market.keys import Named

_RUN_OFF_TOLERANCE = 0.001
# Room for each figure of a year's result to have been rounded.
_RESULT_TOLERANCE = 0.005


def conflicts(keys: Keys) -> Iterator[Conflict]:
    for key, curve in curves_of(keys):
        yield from _curve(curve, key)
    yield from line_conflicts(keys)
    yield from guarantee_conflicts(keys)
    if keys.rules == "eiopa":
        yield from _members(keys)
        for name in (
            name for name in ("members", "guarantee") if getattr(keys, name) and not keys.technical_provisions
        ):
            yield Conflict(
                (name,),
                "this key needs `technical_provisions` or Norwegian rules",
                (("rules",), ("technical_provisions",)),
            )
        for name in sorted(keys.model_fields_set - set(UNDER_EIOPA)):
            yield Conflict((name,), "this key needs `rules: no-2018` or `rules: no-2019`", (("rules",),))
        if keys.curve is None and not keys.technical_provisions:
            yield Conflict(("curve",), "the key is missing; `rules: eiopa` calculates a curve", (("rules",),))
        return
    if keys.is_moved and keys.technical_provisions:
        yield Conflict(
            ("what_if",), "it would not move the `technical_provisions`; set those to `none`, or use `curve.shift`"
        )
    for check in (_rule_set, _members, _insurance, _counterparty, _capital, _year_result):
        yield from check(keys)
    # Members and an asset list may yet fill the gaps, so those cases are checked once they have.
    if keys.members is None:
        yield from provision_conflicts(keys)
    if "holdings" not in keys.model_fields_set:
        yield from market_conflicts(keys)
        if keys.market.currency.foreign_liabilities:
            text = "this comes off an E.1 that is derived from `holdings`; a typed `position` is net already"
            yield Conflict(("market", "currency", "foreign_liabilities"), text, (("holdings",),))


def curves_of(keys: Keys) -> list[tuple[Key, CurveKeys]]:
    if keys.curve is None:
        return []
    others = [(("curve", "compare_with", at), curve) for at, curve in enumerate(keys.curve.compare_with)]
    return [(("curve",), keys.curve), *others]


def _curve(curve: CurveKeys, key: Key) -> Iterator[Conflict]:
    method, given = curve.method, curve.model_fields_set
    takes = METHOD_KEYS[method]
    for name in sorted(given - {*takes, "method", "name", "shift", "compare_with"}):
        yield Conflict((*key, name), f"the method {method} does not take this key, only {', '.join(takes)}")
    sources = [name for name in ("file", "swaps", "spots") if name in takes]
    if sum(bool(getattr(curve, name)) for name in sources) != 1:
        text = f"the method {method} needs {'either ' * (len(sources) > 1)}{' or '.join(sources)}, with rates in it"
        yield Conflict((*key, sources[0]), text, tuple((*key, name) for name in sources))
    required = {"fffs-2013-23": ["insurance"], "fffs-2019-21": ["ufr"]}.get(method, [])
    yield from needs(curve, key, required, f"the method {method} has no default for it")
    for name in ("swaps", "spots"):
        yield from repeated((*key, name), [quote.maturity for quote in getattr(curve, name)], "maturity")
    adjustment = curve.volatility_adjustment
    if adjustment and isinstance(adjustment, bool) != (method == "eiopa"):
        expected = "true or false" if method == "eiopa" else "a rate, as 25 bp"
        yield Conflict((*key, "volatility_adjustment"), f"found {adjustment}; {method} expects {expected}")


def _rule_set(keys: Keys) -> Iterator[Conflict]:
    if keys.rules != "no-2018":
        return
    text = "no-2018 has no place for this; it belongs to `rules: no-2019`"
    for key, info, _ in given_keys(keys):
        if info.meaning.rules == "no-2019":
            yield Conflict(key, text)
    classes: dict[Key, list[str]] = {("market", "spread", "classes"): list(keys.market.spread.classes)}
    classes["stress_test_2", "spread_classes"] = list(keys.stress_test_2.spread_classes if keys.stress_test_2 else ())
    for key, names in classes.items():
        yield from (Conflict((*key, name), text) for name in names if name.startswith("infrastructure"))


def provision_conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from _portfolios(keys)
    yield from _run_off(keys)


def _members(keys: Keys) -> Iterator[Conflict]:
    members, key = keys.members, ("members",)
    if members is None:
        return
    has_table = "table" in members.model_fields_set
    if has_table == bool(members.cash_flows):
        yield Conflict((*key, "table"), "expected either `table` or `cash_flows`", ((*key, "cash_flows"),))
    if keys.curve is None:
        yield Conflict(("curve",), "the key is missing; the members are valued on it")
    if has_table:
        yield from needs(members, key, ("tariff", "best_estimate"), "it is the actuary's choice, and has no default")
    elif members.experience:
        yield Conflict((*key, "experience"), "it is compared with the basis of a member `table`", ((*key, "table"),))
    for name in ("cash_flows", "outside_model"):
        known = keys.member_portfolios
        unknown = (at for at, row in enumerate(getattr(members, name)) if row.portfolio not in known)
        for at in unknown:
            yield Conflict(
                (*key, name, at, "portfolio"), f"expected one of {', '.join(known)}", (("technical_provisions",),)
            )
    if keys.rules == "eiopa" and members.outside_model:
        yield Conflict((*key, "outside_model"), "under `rules: eiopa`, give such reserves a line of their own")
    layers = [(row.portfolio, row.year, row.guaranteed_rate) for row in members.cash_flows]
    yield from repeated((*key, "cash_flows"), layers, "year")
    for inner, section in sections_of(members, key):
        if isinstance(section, Mortality):
            yield from _mortality(section, inner)
        if isinstance(section, Partner) and (section.probability is None) != bool(section.table):
            yield Conflict((*inner, "probability"), "expected either a number or a table", ((*inner, "table"),))
        if isinstance(section, Mortality | Partner | Disability):
            yield from _every_age(section.table, (*inner, "table"))


def _mortality(mortality: Mortality, key: Key) -> Iterator[Conflict]:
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


def _every_age(rows: Sequence[ByAgeAndSex], key: Key) -> Iterator[Conflict]:
    yield from repeated(key, [(row.sex, row.age) for row in rows], "age")
    for sex in SEXES:
        ages = {row.age for row in rows if row.sex == sex}
        if ages and (missing := set(range(min(ages), max(ages))) - ages):
            yield Conflict(key, f"there is no row for {sex} at age {min(missing)}; expected every year of age")


def _portfolios(keys: Keys) -> Iterator[Conflict]:
    for name, portfolio in keys.portfolios.items():
        key: Key = ("portfolios", name)
        if name == "gammel" and keys.rules == "no-2019":
            amounts = portfolio.model_fields_set - {"duration", "guaranteed_rate"}
            if any(getattr(portfolio, amount) for amount in amounts):
                yield Conflict(key, "§ 2 has no portfolio under the old profit model; expected no amounts here")
            continue
        # A key of the guide that the regulation has dropped is a finding, so that one case runs under both.
        allowed = portfolio_keys(keys.rules, name) | portfolio_keys("no-2018", name)
        for unused in sorted(portfolio.model_fields_set - allowed):
            if getattr(portfolio, unused):
                yield Conflict((*key, unused), f"the formulas of {name} have no place for it, so it would be lost")
        if name in GUARANTEED and portfolio.booked:
            yield from needs(portfolio, key, ("duration", "guaranteed_rate"), "the provisions are valued with it")
        if -portfolio.strengthening_by_customers > portfolio.strengthening_need:
            text = f"found {portfolio.strengthening_by_customers:,g}; it is a part of strengthening_need, and no more"
            yield Conflict((*key, "strengthening_by_customers"), text, ((*key, "strengthening_need"),))
    choice = keys.portfolios.get("invvalg")
    if keys.rules == "no-2018" and choice and choice.booked:
        yield from needs(keys.operational, ("operational",), ["unit_linked_cost_share"], "invvalg has provisions")


def _run_off(keys: Keys) -> Iterator[Conflict]:
    yield from repeated(("run_off",), [(row.portfolio, row.year) for row in keys.run_off], "year")
    unknown = (at for at, row in enumerate(keys.run_off) if row.portfolio not in GUARANTEED)
    for at in unknown:
        text = f"found “{keys.run_off[at].portfolio}”; expected one of {', '.join(GUARANTEED)}"
        yield Conflict(("run_off", at, "portfolio"), text)
    for name in GUARANTEED:
        rows = [row.provisions for row in keys.run_off if row.portfolio == name]
        booked = keys.portfolios[name].booked if name in keys.portfolios else 0
        if rows and (not booked or abs(sum(rows) - booked) > _RUN_OFF_TOLERANCE * booked * (1 + 1e-9)):
            text = f"the rows of {name} add up to {sum(rows):,.10g}; expected its B.6, {booked:,.10g}, within 0.1 %"
            yield Conflict(("run_off",), text, (("portfolios", name),))


def market_conflicts(keys: Keys) -> Iterator[Conflict]:
    market, equity = keys.market, keys.market.equity
    holdings = [(key, section) for key, section in sections_of(keys) if key[:1] != ("portfolios",)]
    for key, section in holdings:
        if hasattr(section, "duration") and vars(section).get("value") and key[-1] != "government":
            yield from needs(section, key, ["duration"], "the loss is measured with it")
    has_bonds = any(key[-1:] in (("domestic",), ("foreign",)) for key, _ in holdings) or market.bonds.cash_flows
    if keys.curve is None and (has_bonds or keys.portfolios.keys() & set(GUARANTEED)):
        yield Conflict(("curve",), "the key is missing; guaranteed provisions and bonds are valued on it")
    key = ("market", "bonds", "cash_flows")
    yield from repeated(key, [row.year for row in market.bonds.cash_flows], "year")
    if market.bonds.method == "cash_flows" and not market.bonds.cash_flows:
        yield Conflict(key, "the key is missing; `method: cash_flows` needs it")
    has_equities = equity.type1.value or equity.type2.value or equity.infrastructure.value
    if equity.index or equity.index_average:
        yield from needs(equity, ("market", "equity"), ("index", "index_average"), "the adjustment needs both")
    elif has_equities and "symmetric_adjustment" not in equity.model_fields_set:
        text = "the key is missing; a case with equities gives it, or index and index_average"
        indexes: tuple[Key, ...] = (("market", "equity", "index"), ("market", "equity", "index_average"))
        yield Conflict(("market", "equity", "symmetric_adjustment"), text, indexes)
    for at, row in enumerate(market.concentration):
        if row.kind != "equity":
            yield from needs(row, ("market", "concentration", at), ["rating"], "write `unrated` if it has none")
    yield from _one_group_each({("market", "concentration"): market.concentration})


def _one_group_each(tables: dict[Key, Sequence[Named]]) -> Iterator[Conflict]:
    groups: dict[str, str] = {}
    for key, rows in tables.items():
        for at, row in enumerate(rows):
            if row.group:
                first = groups.setdefault(row.counterparty.casefold(), row.group)
                if first.casefold() != row.group.casefold():
                    text = f"{row.counterparty} is in the group {first} in an earlier row; expected one group"
                    yield Conflict((*key, at, "group"), text)


def _insurance(keys: Keys) -> Iterator[Conflict]:
    life = keys.life
    if any((life.higher_mortality, life.lower_mortality, life.higher_disability, keys.health.higher_disability)):
        reason = "the stresses in `life` and `health` start from it" + ", and never from the derived one" * bool(
            keys.members
        )
        yield from needs(life, ("life",), ["best_estimate"], reason)


def _at_most(section: Section, key: Key, part: str, whole: str) -> Iterator[Conflict]:
    found, limit = getattr(section, part), getattr(section, whole)
    if found > limit:
        yield Conflict((*key, part), f"found {found:,.10g}; expected at most {whole}, {limit:,.10g}", ((*key, whole),))


def _counterparty(keys: Keys) -> Iterator[Conflict]:
    section, key = keys.counterparty, ("counterparty",)
    yield from _at_most(section, key, "loss_with_reinsurance", "loss_without_reinsurance")
    yield from _one_group_each(
        {(*key, name): getattr(section, name) for name in ("reinsurance", "derivatives", "deposits")}
    )


def _capital(keys: Keys) -> Iterator[Conflict]:
    yield from _at_most(keys.capital, ("capital",), "unpaid_capital", "contributed_equity")
    if keys.solvency_margin is None:
        return
    at_risk, key = keys.solvency_margin.sum_at_risk, ("solvency_margin", "sum_at_risk")
    if at_risk.gross:
        yield from needs(at_risk, key, ["net"], "without reinsurance it equals gross")
    yield from _at_most(at_risk, key, "net", "gross")
    if at_risk.term_3_years + at_risk.term_5_years > at_risk.gross * (1 + 1e-12):
        yield Conflict((*key, "gross"), "the two terms add up to more than gross, which they are parts of")
    for name in ("gross_claims", "net_claims") if keys.solvency_margin.non_life else ():
        if (count := len(getattr(keys.solvency_margin.non_life, name))) != 3:
            yield Conflict(("solvency_margin", "non_life", name), f"found {count} amounts; expected three years'")


def _year_result(keys: Keys) -> Iterator[Conflict]:
    yield from repeated(("year_result",), [(row.portfolio, row.year) for row in keys.year_result], "year")
    for at, row in enumerate(keys.year_result):
        earned = (row.interest, row.risk_longevity, row.risk_death, row.risk_disability, row.administration)
        allocated = row.to_customers + row.to_buffers + row.to_equity
        if abs(sum(earned) - allocated) > _RESULT_TOLERANCE * sum(map(abs, earned)):
            text = f"the result of {row.portfolio} in {row.year} is {sum(earned):,.10g}; {allocated:,.10g} is allocated"
            yield Conflict(("year_result", at), text, (("year_result",),))
