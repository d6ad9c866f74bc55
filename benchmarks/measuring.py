"""What the benchmarks of long files share."""

import compileall
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import aktuar


def measured(*arguments: str) -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def compile_package() -> None:
    """As pip does when it installs a package."""
    compileall.compile_dir(Path(aktuar.__file__).parent, quiet=1)


def in_turns(commands: Sequence[Sequence[str]], rounds: int) -> list[list[float]]:
    """Each command's median seconds and MB. A first round fills the caches, and is not counted."""
    compile_package()
    runs = [[measured(*command) for command in commands] for _ in range(rounds + 1)][1:]
    return [[statistics.median(run[at][part] for run in runs) for part in (0, 1)] for at in range(len(commands))]


def calc(folder: Path) -> tuple[str, ...]:
    return "-m", "aktuar", "calc", str(folder)


def reading(*files: Path) -> tuple[str, ...]:
    return "-c", "import sys, pandas; [pandas.read_csv(file) for file in sys.argv[1:]]", *map(str, files)


def print_ratios(*rows: tuple[str, float, float, str, float]) -> None:
    print("| What | aktuar | Baseline | Ratio | Target | |\n|---|--:|--:|--:|--:|---|")
    for name, own, other, unit, target in rows:
        verdict = "met" if own / other <= target else "missed"
        print(f"| {name} | {own:.4g} {unit} | {other:.4g} {unit} | {own / other:.3g} | {target:g} | {verdict} |")
