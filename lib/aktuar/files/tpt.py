"""Reads the positions of one fund from a report in FinDatEx's Tripartite Template."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from aktuar.engine.findings import Finding, InputError, Problem, refusal, warning
from aktuar.files.cells import Cells
from aktuar.files.checked import checked_table
from aktuar.files.content import read_text
from aktuar.files.grid import Grid
from aktuar.files.headings import find_header
from aktuar.files.layout import Layout, Settings
from aktuar.files.table import refuse_short_rows, rows_below
from aktuar.files.totals import TOTAL
from aktuar.files.tree import quoted

_JSON = "json"
_NOT_GIVEN = ("N/A", "n/a", "N.A.", "NULL", "null", "NaN", "nan")
_MOST_FUNDS_NAMED = 20


def field_number(heading: str) -> str | None:
    number = re.match(r"(\d{1,3}[a-z]?)(?:[-_ ]\s*\D|$)", heading.strip(), re.IGNORECASE)
    return number[1].lower() if number else None


def is_report(cells: Cells) -> bool:
    top = find_header(cells, field_number)
    fields = {heading for heading in cells.head[top] if field_number(heading)} if top is not None else set()
    # A row of an asset list may hold such numbers by chance, but hardly these three.
    has_main_fields = {"12", "21", "24"} <= set(map(field_number, fields))
    return has_main_fields or sum("_" in heading for heading in fields) > 2 or is_json(cells)


def is_json(cells: Cells) -> bool:
    return cells.delimiter == _JSON


def json_cells(path: Path) -> Cells:
    try:
        positions = json.loads(read_text(path), parse_float=_Number, parse_int=_Number, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise refusal(path.name, f"this is not valid JSON: {error}") from None
    if not (isinstance(positions, list) and positions and all(isinstance(fields, dict) for fields in positions)):
        raise refusal(path.name, "expected a TPT report: a list of positions, each with its fields")
    headings = [text for text in dict.fromkeys(key for fields in positions for key in fields) if field_number(text)]
    rows = [headings, *([fields.get(heading) for heading in headings] for fields in positions)]
    texts = pd.DataFrame([["" if cell is None else str(cell).strip() for cell in row] for row in rows], dtype="str")
    forms = pd.DataFrame([[isinstance(cell, _Number) for cell in row] for row in rows], dtype="uint8")
    return Cells(path.name, texts, forms, delimiter=_JSON)


class _Number(str):
    """A JSON number, with the digits that it was written with."""


def positions_of(
    cells: Cells, layout: Layout, settings: Settings, fund: str, valuation_date: date
) -> tuple[pd.DataFrame, list[Finding]]:
    """The checked fields, and remarks on the choice of fund. The layout's headings are the fields' numbers."""
    top = find_header(cells, field_number) or 0
    below, numbers = rows_below(cells, top), {name: number for number, name in layout.headings.items()}
    written = cells.head[top] if cells.head else []
    read = {at: name for at, text in enumerate(written) if (name := layout.headings.get(field_number(text) or ""))}
    counts = Counter(read.values())
    problems = [Problem(cells.name, f"field {numbers[name]} is repeated") for name in counts if counts[name] > 1]
    missing = [name for name in ("cic", *layout.required) if not counts[name]]
    problems += [Problem(cells.name, f"field {numbers[name]} is missing") for name in missing]
    if problems or not len(below.texts):
        raise InputError(problems or [Problem(cells.name, "there are no positions")])
    refuse_short_rows(below, written, settings)
    texts, forms = (frame[list(read)].rename(columns=read) for frame in (below.texts.fillna(""), below.forms))
    grid = Grid(cells.name, layout, texts.mask(texts.isin(_NOT_GIVEN), ""), forms, settings)
    if len(grid) > 1 and any(map(TOTAL.fullmatch, grid.texts.iloc[-1])) and not grid.texts["cic"].iloc[-1]:
        # A foot that sums every column of numbers says nothing that field 5 does not.
        grid = grid.where(np.arange(len(grid)) < len(grid) - 1)
    grid, remarks = _one_fund(replace(grid, row_word="position") if is_json(cells) else grid, fund)
    positions = checked_table(grid, named=lambda name: f"field {numbers[name]}")
    if len(dates := positions["valued_on"].dropna().unique()) > 1:
        if pd.Timestamp(valuation_date) not in dates:
            raise refusal(cells.name, f"field 6 shows several dates, and none is {valuation_date}; expected one")
        positions = positions[positions["valued_on"] == pd.Timestamp(valuation_date)]
    return positions, remarks


def _one_fund(grid: Grid, chosen: str) -> tuple[Grid, list[Finding]]:
    blank = pd.Series("", grid.texts.index, dtype="str")
    ids, names = (grid.texts.get(name, blank) for name in ("share_class", "fund_name"))
    funds: Mapping[str, str] = dict(zip((ids if (ids != "").any() else names).tolist(), names.tolist(), strict=True))
    is_chosen = ((ids.str.casefold() == chosen.casefold()) | (names.str.casefold() == chosen.casefold())).to_numpy()
    if len(funds.keys() - {""}) < 2:
        if chosen and any(funds) and not is_chosen.any():
            text = "The report is for {fund}, and `fund_id` says {chosen}."
            return grid, [warning("tpt_other_fund", "holdings", text, fund=quoted(max(funds)), chosen=quoted(chosen))]
        return grid, []
    if "" in funds:
        raise refusal(grid.places((ids == "").to_numpy()), "field 1 is blank, and the file has several funds")
    if not chosen or ids[is_chosen].nunique() != 1:
        listed = [f"{code} ({name})" if name not in ("", code) else code for code, name in funds.items()]
        asked = f"`fund_id` {quoted(chosen)} is not one of them" if chosen else "give its row a `fund_id`"
        raise refusal(grid.name, f"the file has several funds; {asked}: {', '.join(listed[:_MOST_FUNDS_NAMED])}")
    return grid.where(is_chosen), []
