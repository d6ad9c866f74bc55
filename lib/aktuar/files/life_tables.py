"""Reads a table by age and sex as statistics offices publish it: with a column for each sex, or rows for both."""

import re
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from aktuar.engine.findings import refusal
from aktuar.files.cells import Cells, IsHeading
from aktuar.files.grid import Grid
from aktuar.files.headings import find_header, is_figure, simplified, unit_in, without_unit
from aktuar.files.layout import Layout, Settings
from aktuar.files.mapping import UNFILLED, as_settings
from aktuar.files.table import grid_of, knows

_BOTH_SEXES = ("both sexes", "both", "total", "all", "begge kjønn", "i alt", "totalt", "båda könen", "män och kvinnor")


def _sex_and_column(heading: str, layout: Layout) -> tuple[str, str] | None:
    """Of a heading like `qx menn`, or `Women, qx (‰)`."""
    words = re.findall(r"[^\W_]+", without_unit(heading))
    for sex, others in ((words[0], words[1:]), (words[-1], words[:-1])) if len(words) > 1 else ():
        if name := layout.headings.get(simplified(" ".join(others))):
            try:
                return layout.columns["sex"].read(sex), name
            except ValueError:
                continue
    return None


def knows_life_tables(layout: Layout, settings: Settings) -> IsHeading:
    is_ours = knows(layout, settings)
    return lambda heading: is_ours(heading) or _sex_and_column(heading, layout)


def _refuse_bare_sexes(meant: dict[str, str], layout: Layout, file: str) -> None:
    """Under `Men` and `Women` may stand probabilities, intensities or survivors, so the case must say which."""
    if any(layout.headings.get(simplified(target)) == "sex" for target in meant.values()):
        return
    columns = {}
    for heading, target in meant.items():
        with suppress(ValueError):
            if not is_figure(target):
                columns[heading] = f"{UNFILLED} {layout.columns['sex'].read(without_unit(target))}"
    if columns:
        names = " or ".join(layout.one_of or [name for name in layout.columns if name not in ("age", "sex")])
        text = "the headings name a sex, and not what the figures are. Add this to the table's settings, and replace "
        raise refusal(file, f"{text}each {UNFILLED} by {names}:{as_settings({'columns': columns})}")


def life_table_grid(cells: Cells, layout: Layout, settings: Settings) -> Grid:
    top = find_header(cells, knows_life_tables(layout, settings))
    written = cells.head[top] if top is not None else []
    meant = {heading: settings.columns.get(heading, heading) for heading in written}
    by_sex = {heading: split for heading, target in meant.items() if (split := _sex_and_column(target, layout))}
    if not by_sex:
        _refuse_bare_sexes(meant, layout, cells.name)
        grid = grid_of(cells, layout, settings)
        if "sex" not in grid.texts:
            return grid
        return grid.where(~grid.texts["sex"].str.casefold().isin(_BOTH_SEXES).to_numpy())
    without_sex = replace(layout, required=tuple(name for name in layout.required if name != "sex"))
    grids = []
    for sex in dict.fromkeys(sex for sex, _ in by_sex.values()):
        columns = dict(settings.columns)
        for heading, (whose, name) in by_sex.items():
            declared = unit_in(meant[heading]) if heading in settings.columns else None
            columns[heading] = "ignore" if whose != sex else f"{name} ({declared})" if declared else name
        grid = grid_of(cells, without_sex, replace(settings, columns=columns))
        grids.append(replace(grid, texts=grid.texts.assign(sex=sex), forms=grid.forms.assign(sex=0)))
    if len({tuple(sorted(grid.units.items())) for grid in grids}) > 1:
        raise refusal(cells.name, "the two sexes' columns have different units; expected the same")
    texts = pd.concat([grid.texts for grid in grids]).fillna("")
    forms = pd.concat([grid.forms for grid in grids]).fillna(0).astype("uint8")
    return replace(grids[0], layout=layout, texts=texts, forms=forms)
