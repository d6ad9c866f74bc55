"""Times `calc` on a long asset list beside pandas reading the same file, and on ten times the rows.

python benchmarks/holdings.py [ROUNDS]
"""

import csv
import random
import sys
import tempfile
from pathlib import Path

from measuring import calc, in_turns, print_ratios, reading

CASE = """
undertaking: A fictional fund
valuation_date: 2025-12-31
currency: NOK
unit: 1000
rules: no-2019
curve: {method: spot, spots: [{maturity: 1, rate: 4 %}, {maturity: 30, rate: 3.8 %}]}
holdings: holdings.csv
market: {equity: {symmetric_adjustment: 0}}
"""
COLUMNS = ["name", "kind", "value", "issuer", "currency", "country", "duration", "rating", "amortised_cost", "exposure"]
KINDS = {
    "bond": 40,
    "equity": 35,
    "covered_bond": 8,
    "government_bond": 8,
    "property": 5,
    "deposit": 2,
    "currency_forward": 1,
    "interest_swap": 1,
}
MARKETS = [("NOK", "NO"), ("SEK", "SE"), ("EUR", "DE"), ("USD", "US"), ("INR", "IN")]


def write_case(folder: Path, rows: int) -> Path:
    dice = random.Random(rows)
    folder.mkdir()
    (folder / "case.yaml").write_text(CASE, encoding="utf-8")
    with (folder / "holdings.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(COLUMNS)
        for number, kind in enumerate(dice.choices(list(KINDS), list(KINDS.values()), k=rows)):
            is_with_bank = kind in ("deposit", "currency_forward", "interest_swap")
            issuer = f"Bank {dice.randrange(50)}" if is_with_bank else f"Issuer {dice.randrange(rows // 10)}"
            duration = f"{dice.uniform(0.1, 15):.2f}" if "bond" in kind or "swap" in kind else ""
            rating = dice.choice(["AAA", "AA-", "A1; A", "BBB+", "Ba2", ""])
            exposure = f"{dice.uniform(-900, 900):.2f}" if is_with_bank and kind != "deposit" else ""
            value, cost = f"{dice.uniform(1, 900):.2f}", dice.choice(["yes", "no"])
            table.writerow(
                [f"Asset {number}", kind, value, issuer, *dice.choice(MARKETS), duration, rating, cost, exposure]
            )
    return folder


def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_case(Path(folder, str(rows)), rows) for rows in (100_000, 1_000_000))
        ours, pandas, tenfold = in_turns([calc(small), reading(small / "holdings.csv"), calc(large)], rounds)
    print_ratios(
        ("`calc` on 100,000 holdings", ours[0], pandas[0], "s", 3),
        ("Time for 1,000,000 holdings", tenfold[0], ours[0], "s", 12),
        ("Memory for 1,000,000 holdings", tenfold[1], ours[1], "MB", 12),
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
