"""The report's main part: its translation, its duties and its way to the workings."""

import re
import subprocess
from functools import cache

import lxml.html
import pytest

import aktuar
from aktuar.calculate import work_out
from aktuar.engine import Kind
from aktuar.regimes.norway.holdings.treatment import ASSET_CLASSES
from aktuar.show import Chapter
from aktuar.show.translation import catalogue, translated
from main_part_texts import TRANSLATED, outputs_of, prose_of, texts_in
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    REGULATION_CASE,
    ROLLED,
    paying,
    program,
    with_lines,
    worked_once,
)

pytestmark = pytest.mark.filterwarnings("ignore:No kernel detected")
OWN_FORMULA = {"formulas.H.1.formula": "1000", "formulas.H.1.reason": "Dette er vår egen tolkning"}
CASES = {
    **{path.name: (path, {}) for path in sorted(EXAMPLES.iterdir()) if "curve" not in path.name},
    "assets": (ASSETS_CASE, {"what_if.equity": -0.6}),
    "own constant": (REGULATION_CASE, {"constants.property_fall": 0.3}),
    "own formula": (GUIDE_CASE, OWN_FORMULA),
    "empty": (BARE, {}),
    "rolled": (BARE, ROLLED),
}
# Names that are the same in every language.
NAMES = re.compile(r"\S+\.csv|\b(NOK|SEK|SCR|MCR|nyfast|nyfleks|mod|desember|juni|mars)\b")


def words_in(text):
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(r"`[^`]*`|\{[^}]*\}", "", NAMES.sub("", text)).lower()))


@cache
def vocabulary(language):
    return words_in(" ".join(catalogue(language).values()))


def users_texts(calculation):
    """What the case and its small files say, longest first, so that it can be taken out of a page's text."""
    cases = [calculation.case, *([calculation.previous.calculation.case] if calculation.previous else [])]
    texts = {label for figure in calculation.model.figures if figure.rows for label in figure.rows.labels}
    small = (file for case in cases for file in case.files if file.suffix in (".yaml", ".csv", ".md"))
    typed = " ".join(file.read_text(encoding="utf-8") for file in small if file.stat().st_size < 400_000)
    typed = " ".join(re.sub(r"(?m)(^|\s)#.*", "", typed).split())
    names = {*calculation.model.layout.get("tp_every_line", ()), *calculation.model.layout.get("tp_rolled", ())}
    names |= {row.name for row in getattr(getattr(calculation.case.keys, "projection", None), "scenarios", ())}
    names |= {case.keys.undertaking for case in cases} | {text for text in texts if text in typed} | {"base"}
    names |= set(calculation.case.keys.member_portfolios)
    names |= {name.replace("_", " ") for name in names}
    return typed, re.compile("|".join(rf"(?<!\w){re.escape(name)}(?!\w)" for name in sorted(names, key=len)[::-1]))


@pytest.mark.parametrize("language", ["nb", "sv"])
def test_every_paragraph_of_the_notebooks_is_translated(language):
    prose = [text for path in TRANSLATED for text in prose_of(path)]
    assert len(prose) > 150 and [text for text in prose if text not in catalogue(language)] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_every_word_that_a_case_shows_is_translated(name, monkeypatch):
    # The two catalogues have the same msgids, so one language is enough.
    path, overrides = CASES[name]
    calculation = work_out(path, overrides | {"language": "nb"})
    typed, names = users_texts(calculation)
    texts = list(texts_in(outputs_of(calculation, monkeypatch)))
    ours = [text for text in texts if (len(text.split()) < 2 and text.istitle()) or " ".join(text.split()) not in typed]
    foreign = {text for text in ours if words_in(names.sub("", text)) - vocabulary("nb")}
    assert len(texts) > 40 and {text for text in foreign if f": {text}" not in typed} == set()

    # Rows that are zero here are shown for another case.
    named = {id for path in TRANSLATED for id in re.findall(r'"[=~-]?([A-Za-z]+\.[\w.]+)\\"', path.read_text("utf-8"))}
    may_change = calculation.case.rules.startswith("no-")
    figures = calculation.model.figures
    labels = {each.label for each in figures if each.post in named or (may_change and each.kind is Kind.PARAMETER)}
    assert {*labels, *ASSET_CLASSES.values()} - set(catalogue("nb")) == set()


def test_a_paragraph_of_the_users_own_stays_as_it_is():
    text = "## Conclusion\nThe\nmembers\n\nMy own\nwords."
    assert translated(text, catalogue("nb")) == "## Konklusjon\nMedlemsbestanden\n\nMy own\nwords."


def shown_by(book, monkeypatch, *listing):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data.get("text/html")))
    book.listing(*listing)
    return lxml.html.fromstring(outputs[0]).text_content().strip() if outputs else ""


def test_each_finding_stands_under_one_duty_and_no_statement_is_invented(monkeypatch):
    calculation = work_out(ASSETS_CASE, {"narrative.duties.data": "The files were reconciled."})
    duties = type(calculation.case.keys.narrative.duties).model_fields
    shown = {duty: shown_by(Chapter(calculation), monkeypatch, "duty", duty) for duty in duties}
    listed = [finding for finding in calculation.findings if finding.code != "duties_unstated"]
    assert len(listed) >= 5
    for finding in listed:
        assert sum(finding.text.replace("`", "") in text for text in shown.values()) == 1
    assert "holdings.csv, row 13" in shown["data"]
    assert shown["data"].endswith("The files were reconciled.")
    assert all(shown[duty].endswith("no statement on this.") for duty in duties if duty not in ("data", "deficiencies"))


def test_the_key_figures_stand_against_last_time(monkeypatch):
    calculation = worked_once(EXAMPLES / "swedish-insurer-2025")
    now, before = calculation.model.results["TP.total"], calculation.previous.recorded.posts["TP.total"]
    shown = shown_by(Chapter(calculation), monkeypatch, "key_figures", "TP.total")
    assert shown.endswith(f"Technical provisions{now:,.1f}{before:,.1f}{now - before:,.1f}")


@pytest.mark.parametrize("case", [EXAMPLES / "municipal-fund-2025", REGULATION_CASE, GUIDE_CASE])
def test_the_parts_of_the_own_funds_add_up_to_them(case, monkeypatch):
    calculation = work_out(case, {"language": "en"})
    html = "".join(output.get("text/html", "") for output in outputs_of(calculation, monkeypatch, "05-risk"))
    (table,) = lxml.html.fromstring(f"<div>{html}</div>").xpath("//table[.//td[.='Tier 1']]")
    *parts, whole = (float(td.text_content().replace(",", "").replace("−", "-")) for td in table.xpath(".//td[2]"))
    assert sum(parts) == pytest.approx(whole, abs=0.5)


def test_a_formula_of_zeros_and_a_second_portfolios_numbers_are_left_to_the_screen(monkeypatch):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: outputs.append(data.get("text/html")))
    book = Chapter(worked_once(EXAMPLES / "municipal-fund-2025"))
    book.posts("M.14")
    book.posts("B.11")
    idle, by_portfolio = map(lxml.html.fromstring, filter(None, outputs))
    assert idle.findtext("p") == "M.14 Type 2 exposures is zero, as its inputs are." and idle.xpath(
        "details[@class='folded']//math"
    )
    assert by_portfolio.xpath(".//span[@class='screen']/math") and not by_portfolio.xpath("details")


@pytest.mark.thorough
def test_the_main_part_opens_the_report_leads_to_the_workings_and_is_a_pdf_of_its_own(tmp_path):
    folder = aktuar.run(EXAMPLES / "municipal-fund-2025", tmp_path, {"language": "nb"})
    alone, whole = (
        subprocess.check_output([program("pdftotext"), folder / name, "-"], encoding="utf-8").split("\f")[:-1]
        for name in ("main-part.pdf", "report.pdf")
    )
    assert 10 <= len(alone) - 1 <= 20 and "Innhold" in alone[0] and "Ikke signert" in alone[-1]
    assert all(said in alone[1] for said in ("Konklusjon", "31.12.2024", "Til behandling i styret"))
    assert "Summary of the workings" in whole[len(alone)]

    page = lxml.html.parse(folder / "report.html").getroot()
    figures = page.xpath("//section[@class='main-part']//table[@class='key']//td[2]/*")
    assert len(figures) > 15 and all(figure.tag == "a" for figure in figures)
    for figure in figures:
        assert page.get_element_by_id(figure.get("href")[1:]).xpath("ancestor::section[@lang='en']")


def test_a_users_name_that_is_also_one_of_our_words_is_not_translated(monkeypatch):
    lines = with_lines(property={"cash_flows": paying(10, 20)}, expenses={"cash_flows": paying(5)})
    texts = list(texts_in(outputs_of(work_out(BARE, lines | {"language": "sv"}), monkeypatch)))
    assert texts.count("property") > 3 and not {"fastigheter", "driftskostnader"} & set(texts)
