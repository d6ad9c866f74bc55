"""Translates a supplier's codes by the case's `values`, and writes the mappings that a user is to fill out."""

import textwrap
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import yaml

from aktuar.engine.expression import Mask
from aktuar.engine.findings import refusal, warning
from aktuar.files.cells import Form
from aktuar.files.grid import Grid
from aktuar.files.headings import simplified
from aktuar.files.tree import quoted

UNFILLED = "?"


def _code(text: str) -> str:
    return " ".join(text.casefold().split())


def with_values(grid: Grid, by_heading: Mapping[str, "pd.Series[str]"]) -> Grid:
    """Every code is looked for in the cells as the file has them. Where two set one cell, the later wins."""
    texts, forms = grid.texts.copy(), grid.forms.copy()
    remarks = list(grid.remarks)

    def put(name: str, rows: Mask, text: str) -> None:
        if name not in texts:
            texts[name], forms[name] = "", np.uint8(0)
        texts[name], forms[name] = texts[name].mask(rows, text), forms[name].mask(rows, np.uint8(Form.MAPPED))

    for written, codes in grid.settings.values.items():
        heading = simplified(written)
        own = next((name for name, theirs in grid.headings.items() if heading in (name, simplified(theirs))), None)
        column = grid.texts[own] if own else by_heading.get(heading)
        if column is None:
            if not grid.settings.is_lent:
                text = "{file} lacks the column {column}, which `values` translates."
                remarks.append(warning("coded_column_absent", "", text, file=grid.name, column=quoted(written)))
            continue
        places, distinct = pd.factorize(column)
        spelt = np.array([_code(text) for text in distinct.tolist()], object)
        for code, meaning in codes.items():
            is_exact = np.asarray(distinct == code)
            # Letter case counts only where the mapping itself tells two codes apart by it.
            is_other = np.asarray(distinct.isin(list(codes))) & ~is_exact
            rows = ((spelt == _code(code)) & ~is_other)[places]
            if isinstance(meaning, str) and own is None:
                text = f"{quoted(written)} is not read, so its codes must name what they set, as in {{column: value}}"
                raise refusal(grid.name, text)
            cells = {str(own): meaning} if isinstance(meaning, str) else meaning
            for name, text in cells.items() if rows.any() else ():
                put(name, rows, text)
    return replace(grid, texts=texts, forms=forms, remarks=tuple(remarks))


def with_chosen_rows(grid: Grid, by_heading: Mapping[str, "pd.Series[str]"]) -> Grid:
    """The rows that have one of `only`'s codes in each of its columns, as the file has them."""
    is_chosen = np.ones(len(grid), bool)
    for written, codes in grid.settings.only.items():
        column = by_heading.get(simplified(grid.headings.get(written, written)))
        if column is None:
            raise refusal(grid.name, f"the column {quoted(written)}, by which `only` chooses rows, is missing")
        places, distinct = pd.factorize(column)
        spelt = [_code(text) for text in distinct.tolist()]
        if absent := [code for code in codes if _code(code) not in spelt]:
            raise refusal(grid.name, f"no row has {quoted(absent[0])} under {quoted(written)}, which `only` asks for")
        is_chosen &= np.isin(spelt, list(map(_code, codes)))[places]
    if not is_chosen.any():
        raise refusal(grid.name, "no row has all that `only` asks for")
    return replace(grid.where(is_chosen), left_out=grid.texts.index.to_numpy()[~is_chosen])


def as_settings(mapping: Mapping[str, object]) -> str:
    """As YAML for a message, to be pasted under a table."""
    text = yaml.safe_dump(mapping, allow_unicode=True, sort_keys=False, width=1000)
    return "\n" + textwrap.indent(text.rstrip(), " " * 6)
