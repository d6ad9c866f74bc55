"""Times aktuar beside what it is compared with, in turns, and prints the ratios.

python benchmarks/speed.py [ROUNDS]
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import compile_package

from aktuar.calculate import work_out
from aktuar.installation import EXAMPLES
from aktuar.report.chapters import select_chapters

STOCK = """
import sys, nbconvert, nbformat, papermill
empty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("")])
empty.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
nbformat.write(empty, "empty.ipynb")
exporter = nbconvert.HTMLExporter()
for number in range(int(sys.argv[1])):
    papermill.execute_notebook("empty.ipynb", f"{number}.ipynb", progress_bar=False)
    with open(f"{number}.html", "w", encoding="utf-8") as page:
        page.write(exporter.from_filename(f"{number}.ipynb")[0])
"""


def seconds(arguments: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def compare(name: str, ours: list[str], theirs: list[str], target: float, rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # The first round fills the caches, and is not counted.
        timed = [(seconds(ours, folder), seconds(theirs, folder)) for _ in range(rounds + 1)][1:]
    own, other = (statistics.median(column) for column in zip(*timed, strict=True))
    verdict = "met" if own / other <= target else "missed"
    print(f"| {name} | {own:.2f} s | {other:.2f} s | {own / other:.2f} | {target:g} | {verdict} |", flush=True)


def main(rounds: int) -> None:
    compile_package()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| What | aktuar | Baseline | Ratio | Target | |\n|---|--:|--:|--:|--:|---|")
    for example, target in (("pension-fund-2017", 3), ("pension-fund-2025", 4)):
        case = str(Path(EXAMPLES, example))
        calculation = work_out(case)
        chapters = len(select_chapters(calculation))
        run, stock = ["-m", "aktuar", "run", case], ["-c", STOCK, str(chapters)]
        compare(f"`run` {example}, {chapters} chapters", run, stock, 0.7, rounds)
        compare(f"`calc` {example}", ["-m", "aktuar", "calc", case], ["-c", "import pandas"], target, 3 * rounds)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
