import csv
from itertools import groupby, pairwise

import pytest
import xlsxwriter
from pytest import approx

from support import at_mid_year, posts, reference, refused, with_lines, worked

SMALL = [[100, 150, 165], [200, 300], [300]]
PUBLISHED = {
    "genins": (18_680_855.61, 2_447_094.86),
    "raa": (52_135.23, 26_909.01),
    "mw2008": (2_237_826.11, 108_401.39),
}


def long(rows, first=2023):
    return [
        {"origin": first + at, "development": lag, "values": value}
        for at, row in enumerate(rows)
        for lag, value in enumerate(row)
        if value is not None
    ]


def case(paid, line=None, **claims):
    return with_lines(a={"claims": {"paid": paid, "cumulative": True} | claims} | (line or {}))


def published(name):
    with reference("data", "triangles", f"{name}.csv").open(encoding="utf-8") as file:
        return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]


def as_wide(cells, form, folder):
    origins = sorted({int(cell["origin"]) for cell in cells})
    paid = {(cell["origin"], cell["development"] - cell["origin"]): cell["values"] for cell in cells}
    lags = range(len(origins))
    if form == "calendar":
        rows = [
            ["origin", *origins],
            *([one, *(paid.get((one, year - one), "") for year in origins)] for one in origins),
        ]
    else:
        head = ["Skadeår", *(12 * (lag + 1) for lag in lags)] if form == "months" else ["", *lags]
        rows = [["Paid"], head, *([one, *(paid.get((one, lag), "") for lag in lags)] for one in origins)]
    if form == "xlsx":
        with xlsxwriter.Workbook(folder / "t.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        return folder / "t.xlsx"
    (folder / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return folder / "t.csv"


@pytest.mark.parametrize("form", ["long", "lags", "months", "calendar", "xlsx"])
@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_triangle_gives_its_figures_in_any_form(name, form, tmp_path):
    file = reference("data", "triangles", f"{name}.csv") if form == "long" else as_wide(published(name), form, tmp_path)
    result = posts(**case(file))
    assert (result["TP.claims_undiscounted.a"], result["TP.mack_error.a"]) == approx(PUBLISHED[name], abs=0.005)
    assert name != "mw2008" or result["TP.one_year_error.a"] == approx(81_080.55, abs=0.005)


def test_a_triangle_without_its_last_origin_year_keeps_its_last_diagonal():
    cells = [cell for cell in published("raa") if cell["origin"] < 1990]
    result = posts(**case(cells))
    # Mack's own table for the whole triangle: the last origin enters no factor.
    errors = [0, 206, 623, 747, 1469, 2002, 2209, 5358, 6333]
    assert [result[f"TP.origin_error.a.{origin}"] for origin in range(1981, 1990)] == approx(errors, abs=0.6)

    paid, variance = {origin: result[f"TP.origin_paid.a.{origin}"] for origin in range(1981, 1990)}, 0
    for step in range(1, 10):
        factor, sigma = (result[f"TP.{name}.a.{step}"] for name in ("factor", "sigma"))
        volume = sum(
            cell["values"]
            for cell in cells
            if cell["development"] - cell["origin"] == step - 1 and cell["development"] < 1990
        )
        ahead = {origin: amount for origin, amount in paid.items() if 1990 - origin < step}
        variance = variance * factor**2 + sigma**2 * sum(ahead.values()) * (1 + sum(ahead.values()) / volume)
        paid |= {origin: amount * factor for origin, amount in ahead.items()}
    assert result["TP.mack_error.a"] == approx(variance**0.5)


def test_the_calendar_test_gives_macks_own_figures():
    result = posts(**case(published("raa")))
    assert [result[f"TP.calendar_{part}.a"] for part in ("count", "low", "high")] == approx(
        [14, 8.886, 16.864], abs=1e-3
    )


def test_zero_is_a_value():
    assert posts(**case(long([[0, 100, 110], [50, 100], [60]])))["TP.factor.a.1"] == 4


def test_cumulative_amounts_may_fall():
    result = posts(**case(long([[100, 150, 135], [200, 300], [300]])))
    assert result["TP.claims.a"] == approx(at_mid_year(-30 + 150, -45))


def test_increments_and_rows_typed_wide_give_the_same():
    typed = [{"origin": 2023, 1: 100, 2: 50, 3: 15}, {"origin": 2024, 1: 200, 2: 100}, {"origin": 2025, 1: 300}]
    assert posts(**case(typed, cumulative=False))["TP.claims"] == approx(at_mid_year(30 + 150, 45))


@pytest.mark.parametrize(
    ("keys", "payments"),
    [
        ({"tail": 1.1}, (16.5 + 30 + 150, 33 + 45, 49.5)),
        ({"factors": {1: 2}}, (30 + 300, 60)),
        ({"factors": [2, 1]}, (300,)),
        (
            {
                "method": "bornhuetter_ferguson",
                "loss_ratio": 0.66,
                "premiums": [{"origin": 2024, "premium": 250}, {"origin": 2025, "premium": 500}],
            },
            (15 + 100, 30),
        ),
        (
            {
                "method": "average_cost",
                "counts": [
                    {"origin": origin, "number": 10, "average_cost": cost}
                    for origin, cost in ((2023, 17), (2024, 32), (2025, 43))
                ],
            },
            (5 + 20 + 100, 30),
        ),
    ],
)
def test_each_method_and_choice_gives_its_payments(keys, payments):
    assert posts(**case(long(SMALL), **keys))["TP.claims"] == approx(at_mid_year(*payments))


def test_an_excluded_ratio_is_left_out_of_its_factor():
    paid = long([[100, 150, 165], [200, 900], [300]])
    assert posts(**case(paid, exclude=[{"origin": 2024, "development": 0}]))["TP.factor.a.1"] == 1.5


def test_recoverables_by_origin_follow_annex_five():
    ratios = [{"origin": origin, "ratio": ratio} for origin, ratio in ((2024, 0.5), (2025, 0.8), (2026, 0.9))]
    line = {"reinsurance": {"net_to_gross": ratios}, "premium_provision": {"combined_ratio": 1, "unearned_premium": 70}}
    assert posts(**case(long(SMALL), line))["TP.recoverables"] == approx(at_mid_year(15 + 30, 9) + 7)


@pytest.mark.parametrize(
    ("paid", "keys", "said"),
    [
        (long([[100, None, 165], [200, 300], [300]]), {}, "origin 2023 has no amount for 2024"),
        (long([[100, 150, 165], [200], [300]]), {}, "origin 2024 has no amount for 2025"),
        (long([[100, 150, 165], [], [300]]), {}, "origin 2024 has no amount"),
        (long([[100, 150, 165], [200, 300, 0], [300, 0, 0]]), {}, "leave the years after the valuation blank"),
        (long([[0, 150], [9]], 2024), {}, "no positive factor for step 1"),
        (long(SMALL) + long([[1]]), {}, "2023 0 is repeated"),
        (long(SMALL), {"cumulative": None}, "claims.cumulative"),
        (long(SMALL), {"method": "bornhuetter_ferguson", "loss_ratio": 0.7}, "needs it"),
        (long(SMALL), {"exclude": [{"origin": 2025, "development": 0}]}, "no ratio that starts there"),
    ],
)
def test_a_triangle_that_could_mislead_is_refused(paid, keys, said):
    assert said in refused(**case(paid, **keys))


def test_a_triangle_with_no_word_on_cumulative_is_refused():
    assert "cumulative: the key is missing" in refused(**with_lines(a={"claims": {"paid": long(SMALL)}}))


def test_a_short_triangle_of_another_year_is_a_finding():
    said = " ".join(finding.text for finding in worked(**case(long(SMALL, 2020))).findings)
    assert "ends in 2022" in said and "only 3 years" in said and "there is no tail" in said


FIVE_YEARS = [[100, 150, 170, 175, 176], [110, 168, 188, 194], [120, 175, 200], [130, 200], [140]]


def said_of(rows, first=2021, **claims):
    return " ".join(finding.text for finding in worked(**case(long(rows, first), **claims)).findings)


def increments(rows):
    return [[after - before for before, after in pairwise([0, *row])] for row in rows]


def test_amounts_that_contradict_cumulative_are_a_finding_either_way():
    assert "write `cumulative: false`" in said_of(increments(FIVE_YEARS))
    assert "write `cumulative: true`" in said_of(FIVE_YEARS, cumulative=False)
    assert "write `cumul" not in said_of(FIVE_YEARS) + said_of(increments(FIVE_YEARS), cumulative=False)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_triangles_are_told_from_their_increments(name):
    cells = sorted(published(name), key=lambda cell: (cell["origin"], cell["development"]))
    rows = [[cell["values"] for cell in row] for _, row in groupby(cells, lambda cell: cell["origin"])]
    first = 2026 - len(rows)
    assert "write `cumul" not in said_of(rows, first) + said_of(increments(rows), first, cumulative=False)
    assert "write `cumulative: true`" in said_of(rows, first, cumulative=False)
    assert "write `cumulative: false`" in said_of(increments(rows), first)


def test_increments_that_end_in_zero_are_not_told_to_take_other_factors():
    said = refused(**case(long([[100, 50, 0], [110, 60], [120]])))
    assert "`cumulative: false`" in said and "`factors`" not in said


@pytest.mark.parametrize("cumulative", [True, False])
def test_cells_that_only_fill_the_square_are_left_out(cumulative):
    square = [[100, 150, 165], [200, 300, 300], [300, 300, 300]]
    rows = square if cumulative else increments(square)
    assert posts(**case(long(rows), cumulative=cumulative))["TP.claims_undiscounted"] == approx(30 + 150 + 45)
    assert "3 cells after the valuation date" in said_of(rows, 2023, cumulative=cumulative)


def test_payments_after_the_valuation_date_are_refused():
    assert "after the valuation date, in 3 cells" in refused(**case(long(SMALL, 2024)))


def test_an_old_square_that_is_filled_up_to_the_valuation_date_is_a_finding():
    assert "no payment at all in 2025" in said_of([[100, 150, 165], [200, 300, 300], [300, 300, 300]], 2022)


@pytest.mark.parametrize("paid", [0, 1, -5])
def test_an_origin_with_nothing_paid_is_sent_to_bornhuetter_ferguson(paid):
    rows = [*FIVE_YEARS[:4], [paid]]
    assert "origin 2025" in said_of(rows) and "bornhuetter_ferguson" in said_of(rows)
    premiums = [{"origin": origin, "premium": 250} for origin in range(2021, 2026)]
    assert "little or nothing" not in said_of(rows, method="bornhuetter_ferguson", premiums=premiums, loss_ratio=0.8)


@pytest.mark.parametrize(("row", "lag"), [(1, 0), (0, 2), (3, 1)])
def test_a_negative_cumulative_amount_leaves_no_standard_error(row, lag):
    rows = [list(amounts) for amounts in FIVE_YEARS]
    rows[row][lag] = -5
    assert not [id for id in posts(**case(long(rows, 2021))) if "_error" in id]
    assert f"negative for origin {2021 + row} in {2021 + row + lag}" in said_of(rows)


@pytest.mark.parametrize(
    ("paid", "said"),
    [
        (long([range(1, 13), range(1, 9), range(1, 5)]), "4 more developments than the next"),
        ([cell | {"development": 6 * cell["development"]} for cell in long(SMALL)], "are 0, 6 and 12"),
        ([cell for cell in long(FIVE_YEARS, 2021) if cell["development"] != 1], "the same in 3 more cells"),
    ],
)
def test_a_fault_in_many_cells_is_said_once_and_never_advises_a_zero(paid, said):
    refusal = refused(**case(paid))
    assert said in refusal and "(1 problem)" in refusal and "write 0" not in refusal and "zero" not in refusal
