"""Times the reports and the overview of 15 funds, against 15 separate runs and one `calc`.

python benchmarks/many_funds.py [ROUNDS]
"""

import json
import sys
import tempfile
from pathlib import Path

from measuring import calc, compile_package, in_turns, measured, print_ratios

from aktuar.installation import EXAMPLES

FUNDS = 15
AKTUAR = ("-m", "aktuar")


def write_funds(folder: Path, example: str) -> list[str]:
    """Each has a curve and a capital of its own, so that none can use what was calculated for another."""
    cases = [folder / example / f"fund-{number}" for number in range(FUNDS)]
    for number, case in enumerate(cases):
        case.mkdir(parents=True)
        keys = {
            "extends": str(EXAMPLES / example / "case.yaml"),
            "undertaking": f"Fund {number} (fictional)",
            "curve": {"shift": f"{number} bp"},
            "capital": {"retained_earnings": 600 + 10 * number},
        }
        (case / "case.yaml").write_text(json.dumps(keys), encoding="utf-8")
    return list(map(str, cases))


def main(rounds: int) -> None:
    compile_package()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        typed, with_members = (write_funds(folder, name) for name in ("pension-fund-2025-typed", "pension-fund-2025"))

        def separately(cases: list[str]) -> float:
            return sum(measured(*AKTUAR, "run", case, "--output", str(folder / "alone"))[0] for case in cases)

        # One round takes minutes. Half the separate runs stand on each side, so that a drift in speed evens out.
        apart = separately(typed[: FUNDS // 2])
        together = measured(*AKTUAR, "run", *typed, "--output", str(folder / "runs"))[0]
        apart += separately(typed[FUNDS // 2 :])
        runs = sorted(map(str, (folder / "runs").iterdir()))
        overviews = [(*AKTUAR, "overview", *paths) for paths in (runs, typed, with_members)]
        with_pages = (*overviews[0], "--output", str(folder / "overview"))
        timed = in_turns([*overviews, with_pages, calc(Path(typed[0])), calc(Path(with_members[0]))], rounds)
    of_runs, of_typed, of_members, of_pages, calc_typed, calc_members = (seconds for seconds, _ in timed)
    print_ratios(
        (f"`run` of {FUNDS} typed cases, against {FUNDS} separate runs", together, apart, "s", 0.75),
        (f"`overview` of their {FUNDS} runs, against one `calc`", of_runs, calc_typed, "s", 2),
        ("The same with `--output`, for HTML and PDF", of_pages, calc_typed, "s", 2),
        (f"`overview` of the {FUNDS} typed cases, against one `calc`", of_typed, calc_typed, "s", 2),
        (f"`overview` of {FUNDS} cases with members and assets, against one `calc`", of_members, calc_members, "s", 2),
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
