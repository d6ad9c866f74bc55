"""Makes up the members and the bases of the example pension-fund-2025. The same seed gives the same files.

python docs/example_data.py
"""

import csv
import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from aktuar.calculate import work_out

FOLDER = Path(__file__).resolve().parent.parent / "parameters" / "examples" / "pension-fund-2025"
TODAY = date(2025, 12, 31)
# The layout that administrator.yaml translates.
COLUMNS = ("Nr", "Avtale", "Kjønn", "Født", "Dekning", "Pr år", "Rente", "Grad", "Reserve")


def write(name: str, heading: Sequence[str], rows: Iterable[Sequence[object]], delimiter: str = ",") -> None:
    with (FOLDER / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows([heading, *rows])


def incidence(age: int, sex: str) -> float:
    return round((0.0012 if sex == "F" else 0.0008) * 1.075 ** (age - 20), 5)


def members(dice: random.Random) -> Iterator[list[object]]:
    for number in range(1, 3201):
        is_closed, sex = number % 5 == 0, dice.choices("FM", (3, 2))[0]
        age = dice.triangular(45, 92, 62) if is_closed else dice.triangular(22, 97, 56)
        born = TODAY - timedelta(round(age * 365.25))
        who = [f"{number:05}", "Lukket" if is_closed else "Kommunal", sex.replace("F", "K"), f"{born:%d.%m.%Y}"]
        earned = 151_000 * min((age - 21) / 40, 1) * dice.lognormvariate(-0.08, 0.4)
        if age > 67 and number % 12 == 1:
            yield [*who, "Etterlatt", round(earned / 2), "2,5", ""]
            continue
        degree = dice.choice((0.5, 1)) if age < 67 and dice.random() < 6 * incidence(int(age), sex) else 0
        layers = (
            {0.029: 1} if is_closed else {0.03: 0.25, 0.02: 0.75} if 50 < age < 67 else {0.02 if age < 67 else 0.025: 1}
        )
        for rate, share in layers.items():
            pension, percent = round(earned * share), f"{rate * 100:.1f}".replace(".", ",")
            yield [*who, "Alder", pension, percent, ""]
            yield [*who, "Ektefelle", round(0.6 * pension), percent, ""]
            if age < 67:
                yield [*who, "Uføre", pension, percent, round(degree * 100)]


def experience(rows: Sequence[Sequence[object]], dice: random.Random) -> Iterator[list[object]]:
    born = {row[0]: datetime.strptime(str(row[3]), "%d.%m.%Y").date() for row in rows}
    people = {row[0]: ((TODAY - born[row[0]]).days // 365, str(row[2]).replace("K", "F")) for row in rows}
    for (age, sex), count in sorted(Counter(people.values()).items()):
        dying = math.exp(0.115 * age - (12.45 if sex == "F" else 12.1))
        deaths, disabled = (sum(dice.random() < rate for _ in range(count)) for rate in (dying, incidence(age, sex)))
        yield [age, sex, count, deaths, disabled if age < 67 else ""]


def main() -> None:
    dice = random.Random(2025)
    rates = (
        [age, sex, incidence(age, sex), round(0.22 * 0.945 ** (age - 20), 4)] for sex in "FM" for age in range(18, 68)
    )
    write("disability.csv", ("age", "sex", "incidence", "recovery"), rates)
    rows = list(members(dice))
    write("members.csv", COLUMNS[:-1], rows, ";")
    write("experience.csv", ("age", "sex", "exposure", "deaths", "new_disabled"), experience(rows, dice))
    # The made-up administrator's reserves are the tariff's, a little off.
    calculation = work_out(FOLDER)
    assert calculation.valuations.study and calculation.valuations.study.rows
    reserves = calculation.valuations.study.rows.reserve * calculation.case.keys.unit
    write(
        "members.csv",
        COLUMNS,
        ([*row, round(one * dice.gauss(1, 0.004))] for row, one in zip(rows, reserves, strict=True)),
        ";",
    )


if __name__ == "__main__":
    main()
