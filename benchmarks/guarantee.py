"""Times 100,000 scenarios over 100 years beside numpy's drawing of their numbers: python benchmarks/guarantee.py"""

import statistics
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from measuring import print_ratios

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.guarantee.hull_white import HullWhite
from aktuar.actuarial.guarantee.scenarios import Generator
from aktuar.actuarial.guarantee.simulation import Portfolio, reserve_and_interest, simulate

CURVE = Curve(np.full(150, 0.03), "")
YEARS = np.arange(1.0, 101)
PORTFOLIO = Portfolio(*reserve_and_interest(YEARS, 100 * 0.95**YEARS, np.full(100, 0.025)), 0.06, 80, 0.12, False)


def valuation(count: int) -> Callable[[], object]:
    """With a buffer, and with all the tests of the scenarios."""
    return lambda: simulate(Generator(HullWhite(CURVE, 0.05, 0.008), -0.2, count, 1), [PORTFOLIO], CURVE)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


if __name__ == "__main__":
    turns = (valuation(100_000), lambda: np.random.default_rng(1).standard_normal(15_000_000))
    own, drawing = map(statistics.median, zip(*([seconds(work) for work in turns] for _ in range(11)), strict=True))
    print_ratios(
        ("100,000 scenarios over 100 years", own, drawing, "s", 2.5),
        ("Memory for 1,000,000, against 100,000", megabytes(valuation(10**6)), megabytes(valuation(10**5)), "MB", 1.01),
    )
