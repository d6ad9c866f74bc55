"""Times the bootstrap beside chainladder-python's, and `calc` on many transactions beside a tenth of them.

pip install chainladder
python benchmarks/reserving.py [ROUNDS]
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import chainladder
import numpy as np
import pandas as pd
from measuring import calc, in_turns, print_ratios

from aktuar.actuarial.claims.bootstrap import residuals_of, simulated_reserves
from aktuar.actuarial.claims.timeline import Timeline
from aktuar.actuarial.claims.triangle import Triangle

SIMULATIONS = 10_000
CASE = """
undertaking: A fictional insurer
valuation_date: 2025-12-31
currency: SEK
rules: eiopa
curve: {method: spot, spots: [{maturity: 1, rate: 2 %}, {maturity: 150, rate: 3 %}]}
technical_provisions:
  lines:
    motor: {business: 4, claims: {transactions: transactions.csv, grain: quarter}}
"""


def write_case(folder: Path, rows: int) -> Path:
    dice, first = np.random.default_rng(rows), np.datetime64("2016-01-01")
    claims = dice.integers(rows // 3, size=rows)
    lost = dice.integers(3653, size=rows // 3)[claims]
    paid = np.minimum(lost + dice.exponential(400, rows).astype(int), 3652)
    amounts = {name: dice.integers(100, 90_000, rows) for name in ("amount", "case_reserve")}
    folder.mkdir()
    (folder / "case.yaml").write_text(CASE, encoding="utf-8")
    table = pd.DataFrame({"claim": claims, "loss_date": first + lost, "payment_date": first + paid, **amounts})
    table.to_csv(folder / "transactions.csv", index=False)
    return folder


def seconds(work: Callable[[int], float], seed: int) -> float:
    start = time.perf_counter()
    work(seed)
    return time.perf_counter() - start


def bootstraps(rounds: int) -> tuple[float, float]:
    sample = chainladder.load_sample("genins")
    triangle = Triangle(Timeline(1, 1), 2001, np.array(sample.values[0, 0], float))

    def ours(seed: int) -> float:
        return simulated_reserves(residuals_of(triangle), SIMULATIONS, seed).mean()

    def theirs(seed: int) -> float:
        resampled = chainladder.BootstrapODPSample(n_sims=SIMULATIONS, random_state=seed).fit_transform(sample)
        return chainladder.Chainladder().fit(resampled).ibnr_.sum("origin").mean()

    print(f"The two means are {ours(0):,.0f} and {theirs(0):,.0f}.\n")
    # Each round has its own seed, since a step is not done twice.
    runs = [(seconds(ours, seed), seconds(theirs, seed)) for seed in range(1, rounds + 1)]
    return statistics.median(run[0] for run in runs), statistics.median(run[1] for run in runs)


def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = in_turns([calc(write_case(Path(folder, str(rows)), rows)) for rows in (10**5, 10**6)], rounds)
    print_ratios(
        ("10,000 simulations of genins, against chainladder-python", *bootstraps(rounds), "s", 1 / 20),
        ("Time for 1,000,000 transactions, against 100,000", large[0], small[0], "s", 12),
        ("Their memory", large[1], small[1], "MB", 12),
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
