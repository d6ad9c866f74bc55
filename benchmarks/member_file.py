"""A fictional case with a long member file."""

import random
from datetime import date, timedelta
from pathlib import Path

from aktuar.installation import DEFAULT_EXAMPLE

CASE = f"""
undertaking: A fictional fund
valuation_date: 2025-12-31
currency: NOK
unit: 1000000
rules: no-2019
curve: {{method: spot, spots: [{{maturity: 1, rate: 4 %}}, {{maturity: 30, rate: 3.8 %}}]}}
members:
  table: {{file: members.csv, unit: 1}}
  tariff:
    mortality: {{basis: K2013-longevity}}
    death_mortality: {{basis: K2013-death}}
    partner: {{probability: 0.7, age_difference: 3}}
    disability: {{table: {DEFAULT_EXAMPLE / "disability.csv"}}}
  best_estimate:
    mortality: {{basis: K2013-longevity, scale: 1.12}}
    death_mortality: {{basis: K2013-death, scale: 0.9}}
    disability: {{scale: 0.85}}
"""
HEADING = (
    "id,portfolio,sex,birth_date,guaranteed_rate,retirement_age,old_age_pension,pension_end_age,"
    "survivor_pension,disability_pension,disability_degree\n"
)


def write_case(folder: Path, rows: int) -> Path:
    dice = random.Random(rows)
    folder.mkdir()
    (folder / "case.yaml").write_text(CASE, encoding="utf-8")
    with (folder / "members.csv").open("w", encoding="utf-8") as file:
        file.write(HEADING)
        # An id has two rows on average, each a layer with its own rate.
        ids = sorted(dice.randrange(rows // 2) for _ in range(rows))
        for number in ids:
            person, pension = random.Random(number), dice.randrange(300_000)
            born = date(2025, 12, 31) - timedelta(person.randrange(20 * 366, 100 * 365))
            cells = (
                f"{number:08}", person.choice(("nyfast", "nyfleks", "mod")), person.choice("MF"), born,
                dice.randrange(5, 17) / 400, person.choice((62, 65, 67, 67)), pension + 1,
                dice.choice(("", "", "", 77)), pension * 6 // 10, pension, person.choice((0, 0, 0, 0, 0.5, 1)),
            )  # fmt: skip
            file.write(",".join(map(str, cells)) + "\n")
    return folder
