"""Times `calc` on a million members beside pandas reading the file, and one valuation beside heavylight's.

pip install heavylight==1.0.11
python benchmarks/members.py [ROUNDS]
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import heavylight
import numpy as np
from measuring import calc, in_turns, print_ratios, reading
from member_file import write_case

from aktuar.actuarial.members.bases import assumptions_of
from aktuar.actuarial.members.benefits import OLD_AGE_PENSION
from aktuar.actuarial.members.valuation import Scenario, Valuer
from aktuar.runs.loading import load_case

NOW = 2026.0


class YearlySteps(heavylight.LightModel):
    """Pensions paid at mid-year. Each year's probabilities are looked up in a table that is made beforehand."""

    def __init__(self, members, dying):
        super().__init__()
        self.members, self.dying = members, dying
        self.cell = members.sex.astype(int) * dying.shape[1] // 2 + members.age.astype(int)

    def alive(self, t):
        return np.ones(len(self.cell)) if t == 0 else self.alive(t - 1) * (1 - self.dying[t - 1][self.cell])

    def discount(self, t):
        return (1 + self.members.rate) ** -0.5 if t == 0 else self.discount(t - 1) / (1 + self.members.rate)

    def value(self, t):
        is_paid = self.members.age + (t + 0.5) >= self.members.retirement_age
        paid = (
            self.members.amounts["old_age_pension"]
            * is_paid
            * (self.alive(t) + self.alive(t + 1))
            / 2
            * self.discount(t)
        )
        return paid if t == 0 else self.value(t - 1) + paid


def seconds(work: Callable[[], float]) -> tuple[float, float]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def one_valuation(folder: Path, rounds: int) -> tuple[float, float]:
    """Each member's lifelong old-age pension on the tariff, from columns in memory."""
    case = load_case(folder)
    members = replace(case.members, end_age=np.full(len(case.members), 120.0))
    basis = assumptions_of(case.keys.members.tariff, case.keys.members.tariff, case.keys.valuation_date)
    years, ages = 100, np.arange(121)
    dying = np.array(
        [
            np.concatenate(
                [-np.expm1(-basis.mortality(sex, np.minimum(ages + t + 1.0, 120), NOW + t + 0.5)) for sex in (0, 1)]
            )
            for t in range(years + 1)
        ]
    )

    def ours() -> float:
        return Valuer(members, NOW, benefits=[OLD_AGE_PENSION]).values(Scenario(basis)).sum()

    def theirs() -> float:
        model = YearlySteps(members, dying)
        model.RunModel(years - 1)
        return model.value(years - 1).sum()

    runs = [(seconds(ours), seconds(theirs)) for _ in range(rounds + 1)][1:]
    (_, own), (_, other) = runs[0]
    print(f"The two valuations differ by {other / own - 1:.2%}.\n")
    return statistics.median(run[0][0] for run in runs), statistics.median(run[1][0] for run in runs)


def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_case(Path(folder, str(rows)), rows) for rows in (100_000, 1_000_000))
        ours, pandas, tenth = in_turns([calc(large), reading(large / "members.csv"), calc(small)], rounds)
        valuation, peer = one_valuation(large, min(rounds, 5))
    print_ratios(
        ("`calc` on 1,000,000 member rows", ours[0], pandas[0], "s", 4),
        ("Its memory, against 1 GB", ours[1], 1000, "MB", 1),
        ("Its time, against 100,000 rows", ours[0], tenth[0], "s", 12),
        ("Its memory, against 100,000 rows", ours[1], tenth[1], "MB", 12),
        ("One valuation in memory, against heavylight", valuation, peer, "s", 1 / 25),
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 21)
