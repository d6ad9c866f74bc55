"""Turns a case's keys into figures, and says which columns and methods it has."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aktuar.actuarial.members.study import source_of
from aktuar.case.key_paths import value_at
from aktuar.case.sections import KeyInfo, Section, keys_of
from aktuar.engine import Figure, Kind, Layout, Title, labels_figure
from aktuar.engine.expression import Table, Unit
from aktuar.files.tree import Key
from aktuar.regimes.norway.capital.keys import BookBondHolding, BookSpreadClass, NonLife
from aktuar.regimes.norway.case import Case, Keys
from aktuar.regimes.norway.liabilities import keys as liabilities
from aktuar.regimes.norway.liabilities.keys import PORTFOLIOS, SEGMENTS, Portfolio, RunOffYear, Segment, portfolio_keys
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES, BondCashFlow, BondHolding, SpreadClass
from aktuar.regimes.norway.rule_sets import optional_sections, title_under

_BONDS = ("domestic", "foreign")


def derived_source(case: Case, key: Key) -> str:
    """Where a derived key comes from."""
    if key[0] not in ("portfolios", "run_off", "life", "solvency_margin"):
        return f"Derived from {case.holdings.name if case.holdings else ''}"
    if key[-1] != "premium_reserve":
        return source_of(case)
    if ("booked_reserve", key[1]) in case.derived:
        return f"{source_of(case)}: the sum of the booked reserves"
    return f"{source_of(case)}: calculated on the tariff, and not taken from the accounts"


def portfolios_of(keys: Keys) -> dict[str, Portfolio]:
    names = [name for name in PORTFOLIOS if name in keys.portfolios]
    return {name: keys.portfolios[name] for name in names if (name, keys.rules) != ("gammel", "no-2019")}


def layout_of(keys: Keys) -> Layout:
    portfolios, bonds, test_2 = portfolios_of(keys), keys.market.bonds, keys.stress_test_2
    with_run_off = tuple(name for name in portfolios if any(row.portfolio == name for row in keys.run_off))
    features = {
        "curve": keys.curve,
        "spread_classes": keys.market.spread.classes,
        "concentration": keys.market.concentration,
        keys.duration_lookup: True,
        "holdings": "holdings" in keys.model_fields_set,
        "members": keys.members,
        "experience": keys.members and keys.members.experience,
        "outside_model": keys.members and keys.members.outside_model,
        "bond_cash_flows": bonds.cash_flows,
        "bonds_by_cash_flows": bonds.method == "cash_flows",
        "equity_index": keys.market.equity.index,
        "risk_premium": keys.life.one_year_risk_premium is not None,
        "health_segments": keys.health.segments and keys.rules == "no-2018",
        "non_life": keys.solvency_margin and keys.solvency_margin.non_life,
        "reinsurance": keys.counterparty.reinsurance,
        "derivatives": keys.counterparty.derivatives,
        "deposits": keys.counterparty.deposits,
    }
    columns: Layout = {
        "portfolios": tuple(portfolios),
        "guaranteed": tuple(name for name in portfolios if name in liabilities.GUARANTEED),
        "biometric": tuple(name for name in portfolios if "biometric_correction" in portfolio_keys(keys.rules, name)),
        "bonds": tuple(name for name in _BONDS if getattr(bonds, name)),
        "book_bonds": tuple(name for name in _BONDS if test_2 and getattr(test_2.bonds, name)),
        "equity": ("type1", "type2", "infrastructure")[: 3 if keys.rules == "no-2019" else 2],
        "run_off": with_run_off,
    }
    present = [*(name for name, given in features.items() if given), *optional_sections(keys)]
    return {name: listed for name, listed in columns.items() if listed} | dict.fromkeys(present, ())


@dataclass(frozen=True)
class Inputs:
    case: Case

    def figures(self) -> list[Figure]:
        keys = self.case.keys
        figures = list(self.section(keys, (), None, set(Keys.model_fields) - {"what_if"}))
        figures += [*self._tables(), *self._from_the_header()]
        for name, portfolio in portfolios_of(keys).items():
            figures += self.section(portfolio, ("portfolios", name), name, portfolio_keys(keys.rules, name))
        # An amount that no column has still has a total, which is zero.
        named = {figure.name for figure in figures}
        with_columns: list[type[Section]] = [Portfolio, BondHolding]
        if "stress_test_2" in optional_sections(keys):
            with_columns.append(BookBondHolding)
        for section in with_columns:
            empty = self.section(section(), (), None)
            figures += [figure for figure in empty if figure.name not in named and figure.unit is Unit.AMOUNT]
        return figures

    def moves(self) -> Iterator[Figure]:
        return self.section(self.case.keys.what_if, ("what_if",), None)

    def _figure(
        self, info: KeyInfo, values: Sequence[float], source: str | None, column: str | None, rows: Table | None = None
    ) -> Figure:
        expects = info.shape.expects or (info.shape.item and info.shape.item.expects)
        assert expects
        title, name = title_under(self.case.keys.rules, info.meaning.title), info.meaning.name or info.name
        kind = Kind.INPUT if source else Kind.DEFAULT
        return Figure.of(name, title, expects.unit, values, source or "Not given", rows, column, kind)

    def section(self, section: Section, key: Key, column: str | None, only: set[str] | None = None) -> Iterator[Figure]:
        for name, info in keys_of(type(section)).items():
            value = getattr(section, name)
            if info.meaning.rules not in (None, self.case.keys.rules) or (only is not None and name not in only):
                continue
            if isinstance(value, Section):
                yield from self.section(value, (*key, name), name if info.meaning.is_column else column)
            elif info.meaning.title.post and isinstance(value, float):
                yield self._value(info, value, (*key, name), name in section.model_fields_set, column)

    def _value(self, info: KeyInfo, value: float, key: Key, is_given: bool, column: str | None) -> Figure:
        figure = self._figure(info, [value], self.case.place(*key) if is_given else None, column)
        figure = replace(figure, keys=(key,))
        if key not in self.case.derived:
            return figure
        source = derived_source(self.case, key)
        derived = replace(figure, value=np.array([self.case.derived[key]]), kind=Kind.STEP, source=source)
        return figure.in_place_of(derived) if self.case.tree.find(key) else derived

    def columns(
        self, row_type: type[Section], rows: Sequence[Section], table: Table, key: Key, column: str | None = None
    ) -> Iterator[Figure]:
        """A figure for each column of a table that is a post."""
        given = value_at(self.case.keys, key)
        steps = {id(row): step for step, row in (given.items() if isinstance(given, dict) else enumerate(given))}
        row_keys = [(*key, steps.get(id(row), label)) for row, label in zip(rows, table.labels, strict=True)]
        for name, info in keys_of(row_type).items():
            if info.meaning.title.post:
                # None stands only where another column says that there is no such figure.
                values = [getattr(row, name) or 0 for row in rows]
                source = f"{self.case.place(*key)}.{name}" if rows else None
                figure = self._figure(info, values, source, column, table)
                figure = replace(figure, keys=tuple((*row, name) for row in row_keys))
                typed = self.case.tree.find(key)
                is_derived = (*key, column) in self.case.derived if column else rows and not (typed and typed.value)
                yield replace(figure, kind=Kind.STEP, source=derived_source(self.case, key)) if is_derived else figure

    def labels(
        self, name: str, label: str, table: Table, texts: Iterable[str], key: Key, groups: Table | None = None
    ) -> Figure:
        typed = self.case.tree.find(key)
        source = self.case.place(*key) if typed or not self.case.holdings else derived_source(self.case, key)
        return labels_figure(name, Title("", label.lower(), label), table, texts, source, groups=groups)

    def _tables(self) -> Iterator[Figure]:
        keys = self.case.keys
        for name in layout_of(keys).get("run_off", ()):
            years = sorted((row for row in keys.run_off if row.portfolio == name), key=lambda row: row.year)
            yield from self.columns(RunOffYear, years, _years(row.year for row in years), ("run_off",), name)
        if flows := sorted(keys.market.bonds.cash_flows, key=lambda row: row.year):
            table = _years(row.year for row in flows)
            yield from self.columns(BondCashFlow, flows, table, ("market", "bonds", "cash_flows"))
        key = ("market", "spread", "classes")
        yield from self._classes("credit_class", SpreadClass, keys.market.spread.classes, key)
        if keys.stress_test_2 and keys.rules == "no-2018":
            classes = keys.stress_test_2.spread_classes
            yield from self._classes("book_credit_class", BookSpreadClass, classes, ("stress_test_2", "spread_classes"))
        if "health_segments" in layout_of(keys):
            segments = [keys.health.segments.get(name, Segment()) for name in SEGMENTS]
            yield from self.columns(Segment, segments, Table("Segment", SEGMENTS), ("health", "segments"))
        if keys.solvency_margin and (non_life := keys.solvency_margin.non_life):
            for name in ("gross_claims", "net_claims"):
                key, table = ("solvency_margin", "non_life", name), _years((1, 2, 3))
                figure = self._figure(
                    keys_of(NonLife)[name], getattr(non_life, name), self.case.place(*key), None, table
                )
                yield replace(figure, keys=tuple((*key, at) for at in range(len(table.labels))))
        if results := sorted(keys.year_result, key=lambda row: (row.year, PORTFOLIOS.index(row.portfolio))):
            table = Table("Year and portfolio", tuple(f"{row.year} {row.portfolio}" for row in results), keyed=False)
            yield from self.columns(liabilities.YearResult, results, table, ("year_result",))
            in_year, by_year = ([str(row.year) for row in results], _years(sorted({row.year for row in results})))
            yield self.labels("result_year", "Year", table, in_year, ("year_result",), by_year)

    def _classes(self, name: str, row_type: type[Section], given: Mapping[Any, Section], key: Key) -> Iterator[Figure]:
        table = Table("Class", tuple(label for label in SPREAD_CLASSES if label in given))
        yield from self.columns(row_type, [given[label] for label in table.labels], table, key)
        yield self.labels(name, "Class", table, table.labels, key)

    def _from_the_header(self) -> Iterator[Figure]:
        keys = self.case.keys
        for name, value, unit, label, key in (
            # For a formula that other posts share, in the place of a figure that this one lacks.
            ("nothing", 0, Unit.NUMBER, "", None),
            ("valuation_year", keys.valuation_date.year, Unit.CALENDAR_YEAR, "Year of the valuation", "valuation_date"),
            ("case_unit", keys.unit, Unit.NUMBER, "Unit of the amounts", "unit"),
        ):
            kind, source = (Kind.INPUT, self.case.place(key)) if key else (Kind.DEFAULT, "Not given")
            yield Figure.of(name, Title("", "", label), unit, value, source, kind=kind)


def _years(years: Iterable[int]) -> Table:
    return Table("Year", tuple(map(str, years)))
