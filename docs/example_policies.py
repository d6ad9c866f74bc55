"""Makes up the policy files of the examples. The same seed gives the same files.

python docs/example_policies.py
"""

import csv
import random
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "parameters" / "examples"
TODAY = date(2025, 12, 31)
COLUMNS = (
    "id", "count", "sex", "birth_date", "years_in_force", "term", "premium", "sum_assured", "account", "annuity_years",
    "guaranteed_rate",
)  # fmt: skip
Row = dict[str, object]


def protection(dice: random.Random, age: int) -> Row:
    assured = dice.choice((500_000, 1_000_000, 1_500_000, 2_000_000, 3_000_000))
    premium = round(450 + assured * 0.00042 * 1.062 ** (age - 25), -1)
    return {"term": dice.randint(3, 70 - age), "premium": int(premium), "sum_assured": assured}


def unit_linked(dice: random.Random, age: int) -> Row:
    account = int(round((min(age, 67) - 22) * dice.lognormvariate(9.4, 0.6), -2))
    if age >= 67:
        return {"term": 0, "account": account * (78 - age) // 11, "annuity_years": 78 - age}
    premium = dice.choice((0, 12_000, 24_000, 48_000))
    row = {"term": 67 - age, "premium": premium, "account": account, "annuity_years": dice.choice((0, 10, 10))}
    return row | {"sum_assured": 100_000 if premium else 0}


def with_profit(dice: random.Random, age: int) -> Row:
    account = int(round(max(min(age, 134 - age) - 25, 8) * dice.lognormvariate(9.6, 0.5), -2))
    rate = 0.035 if age > 72 else 0.025 if age > 55 else 0.015
    premium = dice.choice((0, 0, 18_000)) if age < 67 else 0
    return {
        "term": max(67 - age, 0),
        "premium": premium,
        "account": account,
        "annuity_years": 120,
        "guaranteed_rate": rate,
    }


# For each product: how a row is made up, and the youngest and the oldest age.
PRODUCTS: dict[str, tuple[Callable[[random.Random, int], Row], int, int]] = {
    "protection": (protection, 25, 64),
    "unit-linked": (unit_linked, 25, 76),
    "with-profit": (with_profit, 38, 92),
}


def rows(product: str, count: int, policies_in_each: int, seed: int) -> Iterator[Row]:
    dice, (terms, youngest, oldest) = random.Random(seed), PRODUCTS[product]
    for number in range(1, count + 1):
        age = round(dice.triangular(youngest, oldest))
        born = TODAY - timedelta(round(age * 365.25) + dice.randint(-180, 180))
        who = {"id": f"{product[0].upper()}{number:07}", "sex": dice.choice("MF"), "birth_date": born}
        yield who | {"count": policies_in_each, "years_in_force": dice.randint(0, age - 23)} | terms(dice, age)


def write(path: Path, product: str, count: int, policies_in_each: int = 1, seed: int = 1) -> None:
    used = {name for row in rows(product, 100, policies_in_each, seed) for name in row}
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, [name for name in COLUMNS if name in used], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows(product, count, policies_in_each, seed))


if __name__ == "__main__":
    for product, policies_in_each in (("protection", 60), ("unit-linked", 25), ("with-profit", 20)):
        write(EXAMPLES / "norwegian-life-2025" / f"{product}.csv", product, 400, policies_in_each)
    for product, policies_in_each in (("protection", 50), ("unit-linked", 8), ("with-profit", 10)):
        write(EXAMPLES / "swedish-composite-2025" / f"{product}.csv", product, 200, policies_in_each, seed=2)
