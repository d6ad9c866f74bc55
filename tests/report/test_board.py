"""The board's version, and the Nordic ways of printing."""

import re
import subprocess
from datetime import date

import lxml.html
import pytest

import aktuar
from aktuar.engine.expression.style import NumberStyle
from support import BARE, EXAMPLES, GUIDE_CASE, command, program, thorough

ENGLISH = r"(?i)\b(the|and|of|is|with|down|up|rates?|capital|loss|million|page|total|insurance)\b"
CASES = {
    "requirement": (EXAMPLES / "pension-fund-2025", {"what_if.equity": -0.7}, ("solvenskapitaldekning", "solvenskvot")),
    "stress tests": (EXAMPLES / "pension-fund-2017", {}, ("Bufferkapitalutnyttelse", "Buffertkapital")),
    "provisions": (EXAMPLES / "swedish-insurer-2025", {}, ("Beste estimat", "Bästa skattning")),
    "empty": (BARE, {}, ("Beregningen mangler aksjerisiko", "Beräkningen saknar aktiekursrisk")),
}


def pages(folder):
    return subprocess.check_output(
        [program("pdftotext"), "-layout", folder / "report.pdf", "-"], encoding="utf-8"
    ).split("\f")[:-1]


def own_text(folder, *left_out):
    page = lxml.html.parse(folder / "report.html").getroot().find(".//main")
    for typed in page.xpath("|".join([".//details", ".//code", ".//*[@class='own']", *left_out])):
        typed.drop_tree()
    return " ".join(page.itertext())


@pytest.mark.parametrize(
    ("name", "language"),
    [*zip(CASES, ("nb", "nb", "sv", "sv"), strict=True), thorough("provisions", "nb"), thorough("requirement", "sv")],
)
@pytest.mark.slow
def test_the_boards_version_is_short_and_in_the_cases_language(name, language, tmp_path):
    case, overrides, terms = CASES[name]
    folder = aktuar.run(case, tmp_path, overrides | {"language": language}, short=True)
    text = own_text(folder, ".//td/span[@class='plain']")
    assert len(pages(folder)) <= 6 and all("UTKAST" in page for page in pages(folder))
    assert terms[language == "sv"] in text and re.findall(ENGLISH, text) == []


@pytest.mark.thorough
def test_a_long_opinion_is_not_cut_and_the_default_folder_is_its_own(tmp_path):
    (tmp_path / "long.md").write_text("Adequate.\n\n" * 400 + "The end.")
    done = command("run", GUIDE_CASE, "--short", "--set", "narrative.opinion=long.md", cwd=tmp_path)
    assert "pages long; it is never cut" in done.stderr
    assert "The end." in "".join(pages(tmp_path / "output" / "either-rules-short"))


@pytest.mark.thorough
def test_the_full_report_prints_decimal_commas_and_local_dates(tmp_path):
    deposit = [{"counterparty": "Bank 2.5", "rating": "A", "amount": 9}]
    folder = aktuar.run(
        GUIDE_CASE, tmp_path, {"language": "nb", "counterparty.deposits": deposit, "portfolios.mod.duration": 30.5}
    )
    text = own_text(folder, ".//h1", ".//h2", ".//*[@class='source']", ".//caption", ".//pre")
    assert set(re.findall(r"(?<![\w.])(?<!section )\d+\.\d+(?![.\d])", text)) == {"2.5"}
    assert all(said in text for said in ("30. juni 2018", "30.06.2018", "3\xa0000,0", "Bank 2.5"))


def test_only_numbers_and_dates_change_in_a_sentence():
    said = "B.11.mod is 1,234.5 or 0.1 % on 2025-12-31, by section 4.1 and 0.1.0, in “Bond 2.5” and `a: 1.5`."
    expected = "B.11.mod is 1\xa0234,5 or 0,1 % on 31.12.2025, by section 4.1 and 0.1.0, in “Bond 2.5” and `a: 1.5`."
    assert NumberStyle("NOK", 1, "nb").sentence(said) == expected
    assert NumberStyle("SEK", 1, "sv").long_date(date(2025, 5, 1)) == "1 maj 2025"
