"""Reads another generator's scenarios."""

from dataclasses import dataclass

import numpy as np

from aktuar.engine.expression import Array
from aktuar.engine.findings import InputError, Problem, refusal
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid
from aktuar.files.places import place_of


@dataclass(frozen=True)
class ScenarioFile:
    """A row for each year from 1, and a column for each scenario."""

    name: str
    deflators: Array
    returns: Array


def read_scenario_file(grid: Grid) -> ScenarioFile:
    table = checked_table(grid)
    table = table[table["year"] > 0]
    rows = {name: table[name].to_numpy() for name in grid.layout.columns}
    if table.empty:
        raise refusal(grid.name, "there is no row for year 1 or later")
    scenarios = np.unique(rows["scenario"], return_inverse=True)[1]
    years, count = int(rows["year"].max()), int(scenarios.max()) + 1
    cells = (rows["year"].astype(int) - 1) * count + scenarios
    faults = {
        "the return is blank": np.isnan(rows["return"]),
        "the scenario has this year twice": np.bincount(cells)[cells] > 1,
        f"the scenario lacks some of the years 1 to {years}": np.bincount(scenarios)[scenarios] < years,
    }
    if problems := [Problem(place_of(table, faulty), text) for text, faulty in faults.items() if faulty.any()]:
        raise InputError(problems)
    if count < 2:
        raise refusal(grid.name, "there is one scenario; an error can be measured from two or more")
    order = np.argsort(cells)
    return ScenarioFile(grid.name, *(rows[name][order].reshape(years, count) for name in ("deflator", "return")))
