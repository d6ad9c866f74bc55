"""Reads the asset list, and puts each fund's own rows in its place."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from aktuar.actuarial.holdings.fund_report import FundReport
from aktuar.actuarial.holdings.keys import BONDS, Holding
from aktuar.case.tables.layouts import layout_of
from aktuar.case.tables.sources import Source, Sources
from aktuar.engine.expression import Mask
from aktuar.engine.findings import InputError, Problem, collected, refusal, warning
from aktuar.files import tpt
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid
from aktuar.files.layout import Settings
from aktuar.files.places import place_of
from aktuar.files.sheets import split_sheet
from aktuar.files.table import grid_of, knows, read_cells
from aktuar.files.tree import Node

_KEY = ("holdings",)
# Far above real use. They stop funds that hold each other many times over.
_DEEPEST = 10
_MOST_ROWS = 2_000_000
_AMOUNTS = ("value", "exposure", "collateral", "collateral_value")
# A file, its sheet, and the fund that is chosen in it.
_Identity = tuple[Path, str | None, str]


@dataclass(frozen=True)
class AssetList:
    """Both tables have the columns of `Holding`, and `source` and `row` for where each row stands."""

    name: str
    folder: Path
    # As the custodian lists them.
    listed: pd.DataFrame
    # With the funds looked through and the accrued interest in `value`. `fund` names the outermost fund, and
    # `zone` is where a fund's report says that a share is listed.
    rows: pd.DataFrame
    funds: tuple[Path, ...]
    has_fund_reports: bool


def read_asset_list(
    grid: Grid, folder: Path, row_type: type[Holding], sources: Sources, currency: str, valuation_date: date
) -> AssetList:
    listed = _checked(grid, row_type, sources)
    # The asset list's own settings hold for its funds' lists too.
    lent = replace(grid.settings, factor=1, only={}, is_lent=True)
    looking = _LookThrough(row_type, sources, currency, valuation_date, lent)
    whole = looking.with_funds(listed, folder, ())
    files = tuple(dict.fromkeys(path for path, _, _ in looking.funds))
    has_reports = any("zone" in fund.rows for fund in looking.funds.values())
    return AssetList(grid.name, folder, listed, _with_fund_names(whole), files, has_reports)


def _checked(grid: Grid, row_type: type[Holding], sources: Sources) -> pd.DataFrame:
    rows = checked_table(grid)
    faults = _faults(rows, _is_own(rows, row_type))
    if problems := [Problem(grid.places(faulty), text) for faulty, text in faults if faulty.any()]:
        raise InputError(problems)
    if (guessed := (grid.texts["kind"].str.lower() == "sertifikat").to_numpy()).any():
        text = "“Sertifikat” counts as a `bond`, though it may be a municipality's or the state's paper. "
        text += "Say which it is under `values`."
        sources.findings.append(warning("sertifikat_as_bond", "holdings", text).about(grid.places(guessed)))
    return rows


def _is_own(rows: pd.DataFrame, row_type: type[Holding]) -> Mask:
    return ~rows["portfolio"].isin(row_type.customers_risk).to_numpy()


def _faults(rows: pd.DataFrame, is_own: Mask) -> Iterator[tuple[Mask, str]]:
    def blank(*names: str) -> Mask:
        return rows[list(names)].isna().all(axis=1).to_numpy() & is_own

    def of(*kinds: str) -> Mask:
        return rows["kind"].isin(kinds).to_numpy()

    no_duration = blank("duration", "modified_duration")
    yield of(*BONDS, "mortgage", "interest_swap") & no_duration, "this kind needs a duration or a modified_duration"
    yield of("credit_default_swap") & no_duration & blank("spread_duration"), "this kind needs a spread_duration"
    moved = of("currency_forward", "equity_future", "interest_swap", "credit_default_swap")
    yield moved & blank("exposure"), "this kind needs an exposure"
    yield of("mortgage") & blank("collateral_value"), "a mortgage needs a collateral_value; write 0 if it has none"
    yield (rows["look_through"] != "").to_numpy() & ~of("fund"), "only a fund can be looked through"


@dataclass(frozen=True, eq=False)
class _List:
    """One file's rows. `held` has, for each fund that is looked through, the places of the rows that own it."""

    rows: pd.DataFrame
    held: dict["_List", list[int]]

    @cached_property
    def value(self) -> float:
        return math.fsum(self.rows["value"])

    @cached_property
    def size(self) -> int:
        """The rows that it comes to, which are counted before any is made."""
        return len(self.rows) + sum(len(owners) * (fund.size - 1) for fund, owners in self.held.items())

    @cached_property
    def depth(self) -> int:
        return max((fund.depth + 1 for fund in self.held), default=0)

    @cached_property
    def looked_through(self) -> pd.DataFrame:
        """With each fund's rows in its place, under the index of the row that owns them."""
        own = self.rows.drop([at for owners in self.held.values() for at in owners])
        parts = [own.assign(level=0, zone=own.get("zone", ""))]
        parts += (_as_owned(fund, self.rows.loc[owners]) for fund, owners in self.held.items())
        return pd.concat(parts).sort_values("level", kind="stable").sort_index(kind="stable")


@dataclass
class _LookThrough:
    row_type: type[Holding]
    sources: Sources
    currency: str
    valuation_date: date
    settings: Settings
    funds: dict[_Identity, _List] = field(default_factory=dict)
    refused: set[_Identity] = field(default_factory=set)

    def with_funds(self, rows: pd.DataFrame, folder: Path, within: tuple[_Identity, ...]) -> _List:
        rows = rows.assign(value=rows["value"] + rows["accrued_interest"].fillna(0))
        owning = rows[(rows["look_through"] != "").to_numpy() & _is_own(rows, self.row_type)]
        held: dict[_List, list[int]] = {}
        problems: list[Problem] = []
        for _, owners in owning.groupby(["look_through", "fund_id"], sort=False):
            first = owners.iloc[0]
            with collected(problems):
                named = Node(first["look_through"], f"{first['source']} {first['row']}", folder)
                fund = self._fund(named, first["fund_id"], within)
                held.setdefault(fund, []).extend(owners.index)
                self._check_currency(owners, fund)
        if problems:
            raise InputError(problems)
        if (whole := _List(rows, held)).size > _MOST_ROWS:
            file = rows["source"].iloc[0].rpartition(", ")[0]
            raise refusal(file, f"the funds come to more than {_MOST_ROWS:,} rows")
        return whole

    def _check_currency(self, owners: pd.DataFrame, fund: _List) -> None:
        is_foreign = ~owners["currency"].isin(["", self.currency]).to_numpy()
        is_blank = ((fund.rows["currency"] == "") & (fund.rows["look_through"] == "")).to_numpy()
        if is_foreign.any() and is_blank.any():
            theirs = owners["currency"][is_foreign].iloc[0]
            text = "The fund is in {theirs}, but its rows without a currency count as {ours}. See {rows}."
            rows = place_of(fund.rows, is_blank)
            finding = warning("blank_fund_currency", "holdings", text, theirs=theirs, ours=self.currency, rows=rows)
            self.sources.findings.append(finding.about(place_of(owners, is_foreign)))

    def _fund(self, named: Node, fund_id: str, within: tuple[_Identity, ...]) -> _List:
        name, sheet = split_sheet(named.value)
        path = self.sources.file(named, ("look_through",), name)
        identity = (path.resolve(), sheet and sheet.casefold(), fund_id)
        if identity in within:
            raise refusal(named.place, f"the fund in {named.value} contains itself")
        if len(within) + (self.funds[identity].depth if identity in self.funds else 0) >= _DEEPEST:
            raise refusal(named.place, f"the funds are nested more than {_DEEPEST} deep")
        if identity in self.refused:
            raise refusal(named.place, f"the fund in {named.value} is refused above")
        if identity not in self.funds:
            # Until it has been read whole, so that a fault is met once however many funds lead to it.
            self.refused.add(identity)
            fund = self.with_funds(self._read(path, sheet, fund_id), path.parent, (*within, identity))
            if fund.value <= 1e-9 * fund.rows["value"].abs().sum():
                text = f"the rows of {named.value} add up to {fund.value:,.6g}; expected more than zero"
                raise refusal(named.place, text)
            self.refused.remove(identity)
            self.funds[identity] = fund
        return self.funds[identity]

    def _read(self, path: Path, sheet: str | None, fund_id: str) -> pd.DataFrame:
        is_ours = knows(layout_of(self.row_type), self.settings)
        if path.suffix.lower() == ".json":
            cells = tpt.json_cells(path)
        else:
            cells = read_cells(path, sheet, lambda text: is_ours(text) or ("_" in text and tpt.field_number(text)))
        if not tpt.is_report(cells):
            grid = grid_of(cells, layout_of(self.row_type), self.settings)
            self.sources.record(grid, cells, path, _KEY)
            return _checked(grid, self.row_type, self.sources)
        settings = replace(self.settings, columns={}, values={})
        report = FundReport(cells, settings, fund_id, self.currency, self.valuation_date, self.row_type.mortgage_post)
        rows = report.holdings()
        source = Source(path.resolve(), cells.name, "holdings", report.count, report.valued_on, sheet=cells.sheet)
        self.sources.read.append(source)
        distinct = rows.drop_duplicates("row")
        for remark, numbers in report.remarks.items():
            place = place_of(distinct, np.isin(distinct["row"], numbers)) if numbers else cells.name
            self.sources.findings.append(remark.about(place))
        return rows


def _as_owned(fund: _List, owners: pd.DataFrame) -> pd.DataFrame:
    """The fund's rows once for each owner, scaled to the share that it holds."""
    count = len(fund.looked_through)
    inner = fund.looked_through.iloc[np.tile(np.arange(count), len(owners))].set_axis(owners.index.repeat(count))
    owner = owners.loc[inner.index]
    return inner.assign(
        **{name: inner[name] * (owner["value"] / fund.value) for name in _AMOUNTS},
        **{name: inner[name] | owner[name] for name in ("amortised_cost", "diversified")},
        book_value=np.nan,
        portfolio=inner["portfolio"].astype(str).where(inner["portfolio"] != "", owner["portfolio"].astype(str)),
        level=inner["level"] + 1,
    )


def _with_fund_names(whole: _List) -> pd.DataFrame:
    if not whole.held:
        return whole.rows.assign(fund="", zone="")
    # The rows that are held directly come first.
    rows = whole.looked_through.sort_values("level", key=lambda level: level > 0, kind="stable")
    rows = rows.assign(fund=whole.rows["name"].astype(str)[rows.index].where(rows["level"] > 0, ""))
    return rows.drop(columns="level").reset_index(drop=True)
