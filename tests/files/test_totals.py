import pytest

from aktuar import calculate
from aktuar.calculate import work_out
from support import refused, write_case

ROWS = "navn;type;verdi;valuta\nA;aksjer;1000;\nB;aksjer;500;\n{}Hus;eiendom;420;\n{}"


def case(folder, between="", after=""):
    (folder / "h.csv").write_text(ROWS.format(between, after), encoding="utf-8")
    return write_case(folder, "holdings: h.csv\nmarket: {equity: {symmetric_adjustment: 0}}\n")


@pytest.mark.parametrize(
    ("between", "after"),
    [
        ("", "Totalt;aksjer;1920;\n"),
        ("", "Totalt;;1920;NOK\n"),
        ("", "Sum portefølje;;1920;\n"),
        ("", "Sum aksjer;aksjer;1500;\n"),
        ("", "Totalsum eiendom;eiendom;420;\n"),
        ("Aksjer (delsum);aksjer;1500;\n", "Grand Total;;1920\n"),
        ("Sub-total eiendom;eiendom;420;\n", ""),
        (";Summa aktier;1500;\n", ""),
        ("Sum aksjer;aksjer;1500;\n", "Sum eiendom;eiendom;420;\nTotalt;;1920;\n"),
        ("Total equities;;1500;\n", ";;1920;\n"),
    ],
)
def test_totals_and_subtotals_are_not_counted(tmp_path, between, after):
    result = calculate(case(tmp_path, between, after))
    assert (result["C.1"], result["D.1"]) == (1500, 420)


def test_a_company_may_be_called_total(tmp_path):
    calculation = work_out(case(tmp_path, "Total SE;aksjer;70;\n"))
    assert calculation.model.results["C.1"] == 1570
    assert any("“Total SE”" in finding.text and "It is counted" in finding.text for finding in calculation.findings)


@pytest.mark.parametrize(
    ("between", "said"),
    [
        ("Total equities;aksjer;1500;\n", "row 4: “Total equities” equals a sum of other rows"),
        ("Sum aksjer;aksjer;1600;\n", "row 4, value: the total is 1,600, and the rows above add up to 1,500"),
    ],
)
def test_a_subtotal_that_is_doubtful_or_wrong_is_refused(tmp_path, between, said):
    assert said in refused(case(tmp_path, between))
