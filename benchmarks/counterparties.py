"""Times `calc` and `solve` with 500 counterparties and with ten times as many: python benchmarks/counterparties.py"""

import csv
import random
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from measuring import calc, in_turns, print_ratios

RATINGS = ("AAA", "AA", "A", "BBB", "BB", "B")
TARGET = 12
CASE = """undertaking: Benchmark
valuation_date: 2025-12-31
currency: NOK
unit: 1000000
rules: no-2019
curve: {{method: spot, spots: [{{maturity: 1, rate: 4 %}}, {{maturity: 150, rate: 4 %}}]}}
portfolios: {{nyfast: {{premium_reserve: {reserve}, duration: 15, guaranteed_rate: 2.5 %}}}}
capital: {{contributed_equity: {equity}}}
"""
TYPED = """market:
  equity: {{symmetric_adjustment: 0, type1: {{value: {equities}}}}}
counterparty: {{loss_without_reinsurance: 90, reinsurance: treaties.csv, deposits: deposits.csv}}
"""
LISTED = "market: {equity: {symmetric_adjustment: 0}}\nholdings: holdings.csv\n"


def write_table(file: Path, heading: str, rows: Iterable[Sequence[object]]) -> None:
    with file.open("w", newline="") as stream:
        csv.writer(stream).writerows([heading.split(","), *rows])


def write_case(folder: Path, count: int, is_typed: bool) -> Path:
    """Each counterparty has rows of different ratings, so that no two have the same probability of default."""
    dice, banks = random.Random(1), [f"Bank {at}" for at in range(count)]
    folder.mkdir()

    def rated(bank: str) -> tuple[str, str, float]:
        return bank, dice.choice(RATINGS), round(dice.uniform(1, 9), 2)

    if is_typed:
        write_table(folder / "deposits.csv", "counterparty,rating,amount", map(rated, banks))
        write_table(folder / "treaties.csv", "counterparty,rating,receivable", map(rated, banks))
    else:
        rows: list[Sequence[object]] = [("Shares", "equity", "", "", 100 * count, "USD", "US", "", "")]
        for bank in banks:
            rows += [
                ("Account", "deposit", *rated(bank), "", "", "", ""),
                ("Forward", "currency_forward", *rated(bank), "USD", "", -dice.randint(10, 90), ""),
                ("Swap", "interest_swap", *rated(bank), "", "", dice.randint(10, 90), dice.randint(2, 20)),
            ]
        write_table(folder / "holdings.csv", "name,kind,issuer,rating,value,currency,country,exposure,duration", rows)
    assets = TYPED.format(equities=100 * count) if is_typed else LISTED
    (folder / "case.yaml").write_text(CASE.format(reserve=40 * count, equity=70 * count) + assets)
    return folder


def solve(folder: Path, is_typed: bool) -> tuple[str, ...]:
    """Each varies a key that reaches every counterparty's loss."""
    if is_typed:
        key, until = "counterparty.loss_without_reinsurance", "SK.coverage=100"
        return "-m", "aktuar", "solve", str(folder), "--vary", key, "--until", until, "--between", "0", "1e8"
    return "-m", "aktuar", "solve", str(folder), "--vary", "what_if.equity", "--until", "SK.coverage=100"


def main(rounds: int) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as temporary:
        for kind, is_typed in (("typed", True), ("from an asset list", False)):
            folders = [write_case(Path(temporary, f"{is_typed}-{count}"), count, is_typed) for count in (5000, 500)]
            for name, commands in (
                ("calc", [calc(folder) for folder in folders]),
                ("solve", [solve(folder, is_typed) for folder in folders]),
            ):
                many, few = in_turns(commands, rounds)
                what = f"`{name}`, 5,000 counterparties against 500, {kind}"
                rows += [
                    (f"{what}: time", many[0], few[0], "s", TARGET),
                    (f"{what}: memory", many[1], few[1], "MB", TARGET),
                ]
    print_ratios(*rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3)
