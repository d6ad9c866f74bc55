"""The live workbook, recalculated by LibreOffice."""

import re
import subprocess

import openpyxl
import pytest
from pytest import approx

from aktuar.calculate import work_out
from aktuar.engine import Kind
from aktuar.report.cover import cover_of
from aktuar.report.sheet_layout import SheetLayout
from aktuar.report.workbook import workbook
from aktuar.show.presentation import presentation_of
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    REGULATION_CASE,
    paying,
    program,
    sampled,
    thorough,
    with_lines,
    worked,
)

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workbook")]
NAMES = ["=1+1", "Bank*", "Bank One", "{=A1}", "https://example.invalid", "@x"]
ODD = {
    "undertaking": "=2+2",
    "duration_lookup": "nearest",
    "counterparty.deposits": [
        {"counterparty": name, "rating": "BBB", "amount": 9 + at} for at, name in enumerate(NAMES)
    ],
}
OWN = {
    "D.4": "where(D.1 >= 100, 30 % * D.1, 0) - -2^2",
    "E.5": "7",
    "B.11.mod": "booked / (1 + market_rate)^(-0.5)",
    "X.share": "min(D.4, 200) / (A.8 - (1 - 2))",
}
CASES = {
    "regulation": (REGULATION_CASE, {}),
    "odd": (GUIDE_CASE, ODD),
    "assets": (ASSETS_CASE, {}),
    "moved": (
        EXAMPLES / "pension-fund-2025",
        {"what_if": {"equity": -0.5, "rates": 0.01, "spreads": 0.01, "currency": -0.1}},
    ),
    "formulas": (GUIDE_CASE, {"formulas": {id: {"formula": text, "reason": "A test"} for id, text in OWN.items()}}),
    "empty": (BARE, {}),
    "adjusted": (EXAMPLES / "swedish-insurer-2025", {"curve.volatility_adjustment": 0.002}),
    **{name: (EXAMPLES / name, {}) for name in ("pension-fund-2017", "pension-fund-2025", "swedish-insurer-2025")},
    "composite": (EXAMPLES / "swedish-composite-2025", {}),
    "composite moved": (EXAMPLES / "swedish-composite-2025", {"what_if": {"equity": -0.3, "rates": -0.01}}),
}
SWITCHING = {
    "B.32": ("market.bonds.derivatives_up", -900),
    "B.8.nyfleks": ("portfolios.nyfleks.guaranteed_rate", 0.029),
    "B.7.nyfast": ("portfolios.nyfast.duration", 8.25),
    "C.2.index": ("market.equity.index", 60),
    "Q.4": ("capital.retained_earnings", 2500),
    "Q.10": ("capital.perpetual_loans", 1e8),
}
# What Excel 2016 and LibreOffice both have.
FUNCTIONS = {
    "ABS",
    "EXACT",
    "FORECAST",
    "IF",
    "INDEX",
    "MATCH",
    "MAX",
    "MEDIAN",
    "MIN",
    "MMULT",
    "ROUND",
    "SQRT",
    "SUM",
    "SUMPRODUCT",
}


def written(calculation, path):
    path.write_bytes(workbook(calculation, [], cover_of(calculation)))
    return path


def recalculated(book, folder):
    """openpyxl drops the stored values, so LibreOffice has only the formulas to go by."""
    book.save(folder / "bare.xlsx")
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    subprocess.run([*command, folder / "bare.xlsx"], check=True, capture_output=True)
    return openpyxl.load_workbook(folder / "done" / "bare.xlsx", data_only=True)


def places_of(calculation):
    return SheetLayout(calculation.model, [], presentation_of(calculation).step_formulas(calculation)).places


def assert_same(book, laid_out, expected):
    places, found, wanted = places_of(laid_out), {}, {}
    for figure, other in zip(laid_out.model.figures, expected.model.figures, strict=True):
        if figure in places and figure.value.ndim == 1:
            place = places[figure]
            for at, value in enumerate(other.value.tolist()):
                found[figure.id, at] = book[place.sheet].cell(place.row + at + 1, place.column + 1).value
                wanted[figure.id, at] = "not defined" if value != value else approx(value, rel=1e-9, abs=1e-9)
        else:
            assert not figure.ids or figure.expression is None
    assert len(found) > 90 and found == wanted


@pytest.mark.parametrize("name", sampled(CASES, "odd", "formulas", "moved", "composite"))
def test_the_stored_values_and_libreoffices_match_every_post(name, tmp_path):
    calculation = work_out(*CASES[name])
    path = written(calculation, tmp_path / "workbook.xlsx")
    assert_same(openpyxl.load_workbook(path, data_only=True), calculation, calculation)
    assert_same(recalculated(book := openpyxl.load_workbook(path), tmp_path), calculation, calculation)
    formulas = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    unquoted = re.sub(r"'[^']*'", "", " ".join(formulas))
    assert set(re.findall(r"([A-Z.]+)\(", unquoted)) <= FUNCTIONS and max(map(len, formulas)) < 8192


def branches(posts):
    return (
        posts["B.38"] > posts["B.39"],
        posts["Q.14.hybrid"] == posts["Q.9"],
        posts["Q.16"] == posts["Q.15"],
        posts["Q.17"] > 0,
    )


@pytest.mark.parametrize(("deposit", "multiple"), [(2000, 5), (1e7, None)], ids=["middle band", "highest band"])
@pytest.mark.parametrize("case", [thorough(GUIDE_CASE), REGULATION_CASE], ids=["no-2018", "no-2019"])
def test_changed_inputs_switch_the_interest_scenario_the_default_band_and_the_tier_limits(
    case, deposit, multiple, tmp_path
):
    def with_deposits(first, second):
        rows = [
            {"counterparty": "X", "rating": "BB", "amount": first},
            {"counterparty": "Y", "rating": "CCC", "amount": second},
        ]
        return {"counterparty.deposits": rows, "market.bonds.derivatives_down": -400, "capital.hybrid_bonds": 200}

    amounts = (deposit, 1) if multiple else (1, deposit)
    before = work_out(case, with_deposits(1, 1))
    after = work_out(case, with_deposits(*amounts) | dict(SWITCHING.values()))
    old, new = before.model.results, after.model.results
    assert branches(old) == tuple(not taken for taken in branches(new))
    assert old["M.8"] == approx(3 * old["M.8.sigma"])
    assert new["M.8"] == approx(multiple * new["M.8.sigma"] if multiple else new["M.8.lgd"])

    book = openpyxl.load_workbook(written(before, tmp_path / "workbook.xlsx"))
    for row in book["Other figures"]:
        if row[0].value in SWITCHING:
            assert row[3].data_type == "n" and row[3].fill.fgColor.rgb == "FFFFF9E5"
            row[3].value = SWITCHING[row[0].value][1]
    place = places_of(before)[before.model["deposit"]]
    for at, amount in enumerate(amounts):
        book[place.sheet].cell(place.row + at + 1, place.column + 1).value = amount
    assert_same(recalculated(book, tmp_path), before, after)


def insurer(rates, paid, method):
    """One line is reinsured, one has payments that nearly cancel, and one has no payments."""
    lines = {
        "a": {"cash_flows": paying(*paid), "reinsurance": {"share": 0.2, "default_probability": 0.01}},
        "b": {
            "cash_flows": [{"year": 1, "benefits": paid[0]}, {"year": 2, "premiums": 103}],
            "reinsurance": {"cash_flows": [{"year": 1, "amount": 1}]},
            "guarantee": 60,
        },
        "c": {"premium_provision": {"combined_ratio": 0.9, "unearned_premium": paid[1]}},
    }
    risks = [{"name": "Longevity", "scr": paid[2] / 2, "line": "a"}, {"name": "Expenses", "scr": 9}]
    keys = with_lines({"risk_margin": {"method": method, "scr": 50, "correlation": 0.25, "risks": risks}}, **lines)
    spots = [{"maturity": maturity, "rate": rate} for maturity, rate in zip((1, 3), rates, strict=True)]
    return worked(**keys | {"curve": {"method": "spot", "spots": spots}})


def test_the_technical_provisions_follow_the_cash_flows_and_the_curve(tmp_path):
    before, after = insurer((0.03, 0.03), (100, 90, 80, 70), 1), insurer((0.01, 0.04), (140, 20, 95, 300), 1)
    book, places = openpyxl.load_workbook(written(before, tmp_path / "workbook.xlsx")), places_of(before)

    def cell(book, figure, at=0):
        return book[places[figure].sheet].cell(places[figure].row + at + 1, places[figure].column + 1)

    for old, new in zip(before.model.figures, after.model.figures, strict=True):
        if old.post == "R.1" or (old.kind is Kind.INPUT and old in places):
            for at, value in enumerate(new.value.tolist()):
                cell(book, old, at).value = value
    assert cell(book, before.model["tp_benefits.a"]).fill.fgColor.rgb == "FFFFF9E5"
    done = recalculated(book, tmp_path)
    for name in ("best_estimate", "default_adjustment", "net", "margin_1", "margin_2", "margin_3", "total"):
        old, new = before.model[f"tp_{name}"], after.model[f"tp_{name}"]
        assert cell(done, old).value == approx(new.number, rel=1e-9) != old.number


def test_a_users_text_is_never_a_formula_or_a_link(tmp_path):
    book = openpyxl.load_workbook(written(work_out(GUIDE_CASE, ODD), tmp_path / "workbook.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row if str(cell.value).startswith((*NAMES, "=2+2"))]
    assert {cell.value for cell in cells} > set(NAMES)
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_the_return_has_the_posts_in_the_guides_order_and_says_that_it_is_unchecked(tmp_path):
    sheet = openpyxl.load_workbook(written(work_out(GUIDE_CASE), tmp_path / "workbook.xlsx"))["Return"]
    ids, wanted = (
        [row[0].value for row in sheet],
        ["A.1", "A.11", "B.1.nyfast", "B.1", "B.39", "F.1.AA", "Q.25", "a.1", "q.31"],
    )
    assert [id for id in ids if id in wanted] == wanted
    assert "Not checked against the current form" in sheet["A2"].value
