"""Times `calc` with 10,000 paths over five years beside `calc` without a projection, and measures 100,000 paths.

python benchmarks/projection.py [ROUNDS]
"""

import sys

from measuring import calc, in_turns, print_ratios

from aktuar.installation import EXAMPLES


def main(rounds: int) -> None:
    rows = []
    for name in ("pension-fund-2025-typed", "pension-fund-2025"):
        plain, paths, most = (
            (*calc(EXAMPLES / name), "--set", setting)
            for setting in ("projection=none", *(f"projection.simulation.count={count}" for count in (10**4, 10**5)))
        )
        without, projected = in_turns([plain, paths], rounds)
        rows.append((f"10,000 paths, {name}", projected[0], without[0], "s", 4))
        rows.append((f"Memory for 100,000 paths, {name}, against 1 GB", in_turns([most], 1)[0][1], 1000, "MB", 1))
    print_ratios(*rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
