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
    dice, rows = random.Random(1), []
    with tempfile.TemporaryDirectory() as folder:
        with (table := Path(folder, "scenarios.csv")).open("w", newline="") as file:
            csv.writer(file).writerows(
                [COLUMNS, *([f"{dice.uniform(*ends):.4f}" for ends in COLUMNS.values()] for _ in range(10_000))]
            )
        for name in ("pension-fund-2025", "pension-fund-2017"):
            case = EXAMPLES / name
            (many, _), (one, _) = in_turns([("-m", "aktuar", "scenarios", str(case), str(table)), calc(case)], rounds)
            rows += [
                (f"10,000 scenarios, {name}", many, one, "s", 2),
                (f"One slider, {name}", slider_seconds(case), one, "s", 0.05),
            ]
    print_ratios(*rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 15)
