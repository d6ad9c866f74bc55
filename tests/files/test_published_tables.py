"""Triangles and life tables, as other programs and statistics offices write them."""

import math

import pytest
from pytest import approx

from aktuar import calculate
from aktuar.runs.loading import load_case
from support import BARE, member, refused, with_lines, with_members

# The factors are 330 ÷ 220 and 1.1.
RESERVE = 180 * 0.1 + 200 * (1.5 * 1.1 - 1)
TRIANGLES = {
    "R": '"","1","2","3"\n"2023",100,150,165\n"2024",120,180,NA\n"2025",200,NA,NA\n',
    "R, a data frame": '"","X1","X2","X3"\n"2023",100,150,165\n"2024",120,180,NA\n"2025",200,NA,NA\n',
    "R, long": '"","origin","dev","value"\n"1",2023,1,100\n"2",2024,1,120\n"3",2025,1,200\n"4",2023,2,150\n"5",2024,2,180\n"6",2025,2,NA\n"7",2023,3,165\n',
    "chainladder": ",12,24,36\n2023-01-01,100.0,150.0,165.0\n2024-01-01,120.0,180.0,\n2025-01-01,200.0,,\n",
    "chainladder, by valuation": ",2023-12,2024-12,2025-12\n2023-01,100,150,165\n2024-01,,120,180\n2025-01,,,200\n",
    "chainladder, long": "Total,origin,development,values\n" + "".join(f"Total,{year}-01-01,{months},{paid}\n" for year, months, paid in ((2023, 12, 100), (2023, 24, 150), (2023, 36, 165), (2024, 12, 120), (2024, 24, 180), (2025, 12, 200))),
    "a pivot table": "Sum of paid;Column Labels;;;\nRow Labels;0;1;2;Grand Total\n2023;100;150;165;415\n2024;120;180;;300\n2025;200;;;200\nGrand Total;420;330;165;915\n",
    "titles with years": "Valuation year;2025\n2025;Motor\n\nSkadeår;År 1;År 2;År 3\n2023;100;150;165\n2024;120;180\n2025;200\n",
    "a margin": ";;;;\n;Year;12m;24m;36m\n;2023;100;150;165\n;2024;120;180;\n;2025;200;;\n",
}  # fmt: skip


def claims(folder, text):
    (folder / "t.csv").write_text(text, encoding="utf-8")
    return with_lines(a={"claims": {"paid": str(folder / "t.csv"), "cumulative": True}})


@pytest.mark.parametrize("writer", TRIANGLES)
def test_a_triangle_is_read_as_its_program_wrote_it(tmp_path, writer):
    assert calculate(BARE, claims(tmp_path, TRIANGLES[writer]))["TP.claims_undiscounted.a"] == approx(RESERVE)


@pytest.mark.parametrize(
    ("writer", "old", "new", "said"),
    [
        ("a pivot table", "420", "520", "the total is 520, and its cells add up to 420"),
        ("a pivot table", "Grand Total\n2", "Ultimate\n2", "can be listed under `ignore`"),
        ("chainladder", "2024-01-01", "2023-04-01", "expected a year"),
    ],
)
def test_what_is_no_part_of_a_yearly_triangle_is_refused(tmp_path, writer, old, new, said):
    assert said in refused(BARE, claims(tmp_path, TRIANGLES[writer].replace(old, new)))


def life_table(folder, text):
    (folder / "q.csv").write_text(text, encoding="utf-8")
    return with_members(member(old_age_pension=1), basis={"mortality": {"table": str(folder / "q.csv")}})


@pytest.mark.parametrize(
    "text",
    [
        "Year,Age,Sex,mx,qx,lx,ex\n2024,60,Males,1,0.01,9,9\n2024,61+,Males,1,0.5,9,9\n2024,60,Females,1,0.02,9,9\n",
        "Alder;Kjønn;Dødssannsynlighet (promille)\n60 år;Begge kjønn;15\n60 år;Menn;10\n61 år eller eldre;Menn;500\n60 år;Kvinner;20\n",
        "Ålder;Kön;Dödsrisker (‰)\n60;män;10,00\n61+ år;män;500,00\n60;kvinnor;20,00\n",
    ],
)
def test_a_life_table_is_read_as_it_is_published(tmp_path, text):
    rows = load_case(BARE, life_table(tmp_path, text)).keys.members.tariff.mortality.table
    assert [(row.age, row.sex, row.probability) for row in rows] == [
        (60, "male", 0.01),
        (61, "male", 0.5),
        (60, "female", 0.02),
    ]


def test_a_life_table_may_have_a_column_for_each_sex(tmp_path):
    keys = life_table(tmp_path, "x;qx menn;qx kvinner\n60+;0,1;0,05\n") | {
        "members.table": [member(old_age_pension=1, retirement_age=0)]
    }
    force = -math.log(0.9) + math.log(1.03)
    assert calculate(BARE, keys)["B.1"] == approx((1 - math.exp(-force * 56)) / force, rel=1e-4)


def test_chances_of_surviving_are_not_taken_for_mortality(tmp_path):
    assert "chances of surviving" in refused(BARE, life_table(tmp_path, "age,sex,probability\n60,M,0.99\n61,M,0.98\n"))


@pytest.mark.parametrize("quote", ["0.28", "28 %", "28"])
def test_a_black_volatility_gets_no_advice_to_rescale_it(tmp_path, quote):
    (tmp_path / "s.csv").write_text(f"expiry,tenor,normal_volatility\n2,5,{quote}\n")
    message = refused(BARE, {"guarantee.scenarios.swaptions": str(tmp_path / "s.csv")})
    assert "lognormal" in message and "0.28 %" not in message and "(%)" not in message and "28 bp" not in message
