"""Reads the asset list, and puts each fund's own rows in its place."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from aktuar.case import tpt
from aktuar.case.frames import Frame, frame_of, joined
from aktuar.case.grid import Grid, Settings, knows, read_cells, split_sheet
from aktuar.case.schema.holdings import BONDS, CUSTOMERS_RISK, Holding
from aktuar.case.tables import Source, Sources
from aktuar.expression import Mask
from aktuar.files.tree import Node
from aktuar.findings import InputError, Problem, refusal, warning

_KEY = ("holdings",)
# Far above real use. They stop funds that hold each other many times over.
_DEEPEST = 10
_MOST_ROWS = 2_000_000
_AMOUNTS = ("value", "exposure", "collateral", "collateral_value")


@dataclass(frozen=True)
class AssetList:
    name: str
    folder: Path
    # As the custodian lists them, and with the funds looked through. There, `fund` names the outermost fund.
    listed: Frame
    rows: Frame
    funds: tuple[Path, ...]


def read_asset_list(grid: Grid, folder: Path, sources: Sources, currency: str) -> AssetList:
    listed = _checked(frame_of(grid, Holding))
    looking = _LookThrough(sources, currency, replace(grid.settings, factor=1))
    rows = looking.expanded(listed, folder, ())
    return AssetList(grid.name, folder, listed, rows, tuple(path for path, _ in looking.funds))


def _checked(rows: Frame) -> Frame:
    if problems := [Problem(rows.place(faulty), text) for faulty, text in _faults(rows) if faulty.any()]:
        raise InputError(problems)
    return rows


def _faults(rows: Frame) -> Iterator[tuple[Mask, str]]:
    def blank(*names: str) -> Mask:
        every: Mask = np.all([np.isnan(rows[name]) for name in names], axis=0)
        return every & ~rows.among("portfolio", *CUSTOMERS_RISK)

    def of(*kinds: str) -> Mask:
        return rows.among("kind", *kinds)

    no_duration = blank("duration", "modified_duration")
    yield of(*BONDS, "mortgage", "interest_swap") & no_duration, "this kind needs a duration or a modified_duration"
    yield of("credit_default_swap") & no_duration & blank("spread_duration"), "this kind needs a spread_duration"
    moved = of("currency_forward", "equity_future", "interest_swap", "credit_default_swap")
    yield moved & blank("exposure"), "this kind needs an exposure"
    yield of("mortgage") & blank("collateral_value"), "a mortgage needs a collateral_value; write 0 if it has none"
    yield rows["look_through"].astype(bool) & ~of("fund"), "only a fund can be looked through"


@dataclass
class _LookThrough:
    sources: Sources
    currency: str
    # The asset list's own settings hold for its funds' lists too.
    settings: Settings
    funds: dict[tuple[Path, str | None], Frame] = field(default_factory=dict)

    def expanded(self, rows: Frame, folder: Path, within: tuple[tuple[Path, str | None], ...]) -> Frame:
        rows = rows.replacing(fund=np.full(len(rows), None, object))
        is_open = rows["look_through"].astype(bool) & ~rows.among("portfolio", *CUSTOMERS_RISK)
        if not is_open.any():
            return rows
        parts, count = [rows.where(~is_open)], len(rows)
        problems: list[Problem] = []
        for at in np.flatnonzero(is_open):
            place = f"{rows['source'][at]} {rows['row'][at]}"
            try:
                inner = self._fund(Node(rows["look_through"][at], place, folder), within)
            except InputError as error:
                problems += error.problems
                continue
            if (count := count + len(inner)) > _MOST_ROWS:
                raise refusal(place, f"the funds come to more than {_MOST_ROWS:,} rows")
            if rows["currency"][at] not in (None, self.currency) and (blank := inner.among("currency", None)).any():
                text = (
                    f"The fund is in {rows['currency'][at]}, but its rows without a currency count as {self.currency}"
                )
                self.sources.findings.append(warning("holdings", f"{place}: {text}. See {inner.place(blank)}."))
            parts.append(_scaled(inner, rows, int(at)))
        if problems:
            raise InputError(problems)
        return joined(parts)

    def _fund(self, named: Node, within: tuple[tuple[Path, str | None], ...]) -> Frame:
        name, sheet = split_sheet(named.value)
        path = self.sources.file(named, ("look_through",), name)
        identity = (path.resolve(), sheet and sheet.casefold())
        if identity in within:
            raise refusal(named.place, f"the fund in {named.value} contains itself")
        if len(within) >= _DEEPEST:
            raise refusal(named.place, f"the funds are nested more than {_DEEPEST} deep")
        if identity not in self.funds:
            inner = self.expanded(self._read(path, sheet), path.parent, (*within, identity))
            if (total := math.fsum(inner["value"])) <= 1e-9 * math.fsum(np.abs(inner["value"])):
                raise refusal(named.place, f"the rows of {named.value} add up to {total:,.6g}; expected more than zero")
            self.funds[identity] = inner
        return self.funds[identity]

    def _read(self, path: Path, sheet: str | None) -> Frame:
        is_ours = knows(Holding)
        is_json = path.suffix.lower() == ".json"
        cells = (
            tpt.json_cells(path)
            if is_json
            else read_cells(path, sheet, lambda text: is_ours(text) or tpt.is_field(text))
        )
        if not is_json and not tpt.is_report(cells):
            return _checked(frame_of(self.sources.grid(cells, path, Holding, _KEY, self.settings), Holding))
        report = tpt.FundReport(cells, self.currency)
        rows = report.holdings()
        self.sources.read.append(Source(path.resolve(), cells.name, "holdings", len(rows), report.valued_on))
        for text, numbers in report.remarks.items():
            place = rows.place(np.isin(rows["row"], numbers)) if numbers else cells.name
            self.sources.findings.append(warning("holdings", f"{place}: {text}"))
        return rows


def _scaled(inner: Frame, outer: Frame, at: int) -> Frame:
    """A fund's rows as the share of them that the outer row owns."""
    share, count = outer["value"][at] / math.fsum(inner["value"]), len(inner)
    inherited = {name: np.full(count, True, object) for name in ("amortised_cost", "diversified") if outer[name][at]}
    return inner.replacing(
        **{name: inner[name] * share for name in _AMOUNTS},
        **inherited,
        book_value=np.full(count, np.nan),
        portfolio=np.where(inner.among("portfolio", None), outer["portfolio"][at], inner["portfolio"]),
        fund=np.full(count, outer["name"][at], object),
    )
