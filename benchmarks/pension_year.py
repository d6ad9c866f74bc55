"""Times `calc` with the result by source on a million rows in each of two years, beside pandas reading both files.

python benchmarks/pension_year.py [ROUNDS]
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd
from measuring import calc, in_turns, print_ratios, reading
from member_file import write_case

RESULT = """  result:
    opening: {file: opening.csv, unit: 1}
    deaths: deaths.csv
    ledger: [{portfolio: nyfast, return: 900}, {portfolio: nyfleks, return: 900}, {portfolio: mod, return: 900}]
"""


def write_years(folder: Path, rows: int) -> Path:
    """One in a hundred dies, and as many join and become disabled."""
    write_case(folder, rows * 100 // 99)
    everyone = pd.read_csv(folder / "members.csv", dtype=str)
    fate = everyone["id"].astype(int) % 100
    everyone[fate != 1].to_csv(folder / "opening.csv", index=False)
    everyone.loc[fate == 0, ["id"]].drop_duplicates().to_csv(folder / "deaths.csv", index=False)
    everyone.loc[fate == 2, "disability_degree"] = "1"
    everyone[fate != 0].to_csv(folder / "members.csv", index=False)
    with (folder / "case.yaml").open("a", encoding="utf-8") as case:
        case.write(RESULT)
    return folder


def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = write_years(Path(temporary, "case"), 1_000_000)
        ours, pandas = in_turns([calc(folder), reading(folder / "members.csv", folder / "opening.csv")], rounds)
    print_ratios(
        ("`calc` on two years of 1,000,000 rows", ours[0], pandas[0], "s", 4),
        ("Its memory, against 1.5 GB", ours[1], 1500, "MB", 1),
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
