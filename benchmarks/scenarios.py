"""Times 10,000 scenarios and one slider's recalculation beside one `calc`: python benchmarks/scenarios.py"""

import csv
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from measuring import calc, in_turns, print_ratios

from aktuar.calculate import work_out
from aktuar.installation import EXAMPLES
from aktuar.regimes.norway.presentation.explorer import Explorer

COLUMNS = {
    "what_if.equity": (-0.5, 0.2),
    "what_if.rates": (-0.02, 0.02),
    "what_if.spreads": (0, 0.02),
    "what_if.currency": (-0.1, 0.1),
    "market.property.value": (500, 1200),
    "capital.contributed_equity": (200, 600),
}
TYPED_IN_THE_STANDARD_FORMULA = {
    "scr.symmetric_adjustment": (0.01, 0.09),
    "scr.non_life_catastrophe": (30, 120),
    "scr.receivables": (20, 90),
    "scr.earned.non_life": (400, 800),
    "scr.tax_capacity": (0, 90),
    "own_funds.tier2": (0, 300),
}


def scenario_table(path: Path, columns: dict[str, tuple[float, float]]) -> Path:
    dice = random.Random(1)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(
            [columns, *([f"{dice.uniform(*ends):.4f}" for ends in columns.values()] for _ in range(10_000))]
        )
    return path


def beside_one_calc(case: Path, table: Path, rounds: int) -> tuple[float, float]:
    (many, _), (one, _) = in_turns([("-m", "aktuar", "scenarios", str(case), str(table)), calc(case)], rounds)
    return many, one


def slider_seconds(case: Path) -> float:
    """From a moved slider to the new HTML, with the rates moved, so that every provision is calculated again."""
    explorer, timed = Explorer(work_out(case)), []
    explorer.controls["what_if.rates"].slider.value = -1
    for percent in range(-60, 0):
        start = time.perf_counter()
        explorer.controls["what_if.equity"].slider.value = percent
        timed.append(time.perf_counter() - start)
    return statistics.median(timed)


def main(rounds: int) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        table = scenario_table(Path(folder, "scenarios.csv"), COLUMNS)
        for name in ("pension-fund-2025", "pension-fund-2017"):
            case = EXAMPLES / name
            many, one = beside_one_calc(case, table, rounds)
            rows += [
                (f"10,000 scenarios, {name}", many, one, "s", 2),
                (f"One slider, {name}", slider_seconds(case), one, "s", 0.05),
            ]
        table = scenario_table(Path(folder, "typed.csv"), TYPED_IN_THE_STANDARD_FORMULA)
        name = "swedish-composite-2025"
        rows.append(
            (f"10,000 scenarios of typed inputs, {name}", *beside_one_calc(EXAMPLES / name, table, rounds), "s", 2)
        )
    print_ratios(*rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 15)
