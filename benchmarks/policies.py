"""Times `calc` on many policies beside pandas reading their files, and lifelib on as many protection policies.

pip install lifelib==0.17.6 modelx openpyxl
python benchmarks/policies.py [ROUNDS]
"""

import shutil
import sys
import tempfile
from pathlib import Path

from measuring import calc, in_turns, print_ratios, reading

from aktuar.installation import EXAMPLES

sys.path.append(str(Path(__file__).resolve().parent.parent / "docs"))
from example_policies import PRODUCTS, write

LIFELIB = """
import sys, pathlib, lifelib, modelx, pandas
model = modelx.read_model(pathlib.Path(lifelib.__file__).parent / "libraries" / "basiclife" / "BasicTerm_ME")
points = model.Projection.model_point_table
many = pandas.concat([points] * (int(sys.argv[1]) // len(points)), ignore_index=True)
model.Projection.model_point_table = many.rename_axis(points.index.name)
assert len(model.Projection.result_pv()) == int(sys.argv[1])
"""


def case(folder: Path, counts: dict[str, int]) -> Path:
    """The example's assumptions. A product without policies has no line."""
    folder.mkdir()
    shutil.copy(EXAMPLES / "norwegian-life-2025" / "case.yaml", folder / "example.yaml")
    lines = dict(zip(PRODUCTS, ("term", "funds", "traditional"), strict=True))
    absent = ", ".join(f"{line}: none" for product, line in lines.items() if product not in counts)
    keys = f"extends: example.yaml\ntechnical_provisions: {{risk_margin: none, lines: {{{absent}}}}}\n"
    (folder / "case.yaml").write_text(keys, encoding="utf-8")
    for product, count in counts.items():
        write(folder / f"{product}.csv", product, count)
    return folder


def main(rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        mixed, large = (
            case(Path(folder, str(size)), dict.fromkeys(PRODUCTS, size // 3 + 1)) for size in (10**5, 10**6)
        )
        term, annuities = (case(Path(folder, product), {product: 10**5}) for product in ("protection", "with-profit"))
        cases = {"of all three products": mixed, "of protection": term, "with profit and for life": annuities}
        commands = [command for path in cases.values() for command in (calc(path), reading(*path.glob("*.csv")))]
        seconds = [time for time, _ in in_turns(commands, rounds)]
        (_, memory), (peer, _) = in_turns([calc(large), ("-c", LIFELIB, str(10**5))], 1)
    print_ratios(
        *(
            (f"`calc` on 100,000 policies {name}", own, other, "s", 6)
            for name, own, other in zip(cases, seconds[::2], seconds[1::2], strict=True)
        ),
        ("Memory for 1,000,000 policies, against 1 GB", memory, 1000, "MB", 1),
    )
    print(f"\nlifelib's BasicTerm_ME takes {peer:.3g} s for 100,000 protection policies.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
