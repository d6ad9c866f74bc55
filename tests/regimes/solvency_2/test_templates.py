from pytest import approx

from regimes.solvency_2.insurers import figures, triangle


def claims(rows, **keys):
    return {"business": 7, "claims": {"cumulative": True, "paid": triangle(rows)} | keys}


def paid_cells(post):
    """By origin year and year of development."""
    cells = ((*id.split(".")[3:], value) for id, value in post.items() if id.startswith("S.19.01"))
    return {
        (2025 - (250 - int(row[1:])) // 10, int(column[1:]) // 10 - 1): value
        for row, column, value in cells
        if column != "C0360"
    }


def test_quarterly_triangles_are_summed_by_accident_year_and_calendar_year():
    rows = {"2024Q3": [5, 9, 12, 14, 15, 16], "2024Q4": [6, 10, 13, 15, 16], "2025Q1": [4, 8, 11, 12]}
    rows |= {"2025Q2": [5, 9, 12], "2025Q3": [6, 11], "2025Q4": [7]}
    post = figures(lines={"a": claims(rows, grain="quarter"), "b": claims({2024: [100, 150], 2025: [200]})})
    assert paid_cells(post) == {(2024, 0): 9 + 6 + 100, (2024, 1): 7 + 10 + 50, (2025, 0): 12 + 12 + 11 + 7 + 200}
    assert post["S.19.01.R0240.C0360"] + post["S.19.01.R0250.C0360"] == approx(post["TP.claims"])


def test_a_payment_that_a_triangle_without_old_diagonals_does_not_show_is_blank():
    short = claims({2022: [None, None, 30, 33], 2023: [None, 20, 30], 2024: [10, 20], 2025: [10]})
    whole = claims({2023: [1, 2, 3], 2024: [1, 2], 2025: [1]})
    expected = {(2022, 3): 3, (2023, 2): 11, (2024, 0): 11, (2024, 1): 11, (2025, 0): 11}
    assert paid_cells(figures(lines={"a": short, "b": whole})) == expected


def test_origins_over_ten_years_old_give_only_their_provision():
    post = figures(lines={"a": claims({2001: [1, 2, 3], 2002: [2, 4], 2003: [3]})})
    assert paid_cells(post) == {}
    assert post["S.19.01.R0100.C0360"] == post["S.19.01.R0260.C0360"] == approx(post["TP.claims"])
