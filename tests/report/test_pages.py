"""Whole reports, read as their readers meet them."""

import hashlib
import json
import re
import subprocess
from collections import Counter
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import lxml.html
import nbformat
import openpyxl
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import aktuar
from aktuar.analysis.verification import verify
from aktuar.report import write_report
from aktuar.report.html import POST_ID
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    PROJECTED,
    REGULATION_CASE,
    ROLLED,
    guaranteed,
    program,
    quotes,
    sampled,
)

ODD_NAMES = ["<script>alert(1)</script>", "$x$", '#import "x"', "{{7*7}}", "a|b", "=1+1", "*A.1* \\ [x]"]
SWAPS = quotes({1: 0.002, 5: 0.02, 10: 0.025, 20: 0.027})
SWAPTIONS = [{"expiry": expiry, "tenor": 5, "normal_volatility": 0.009 - expiry / 5000} for expiry in (1, 5, 30)]
# The guarantee's portfolio is typed, so the administrator's payments are another's.
PROJECTED_NYFAST = PROJECTED | {
    "members.cash_flows": [row | {"portfolio": "nyfast"} for row in PROJECTED["members.cash_flows"]]
}
BESIDE = {
    "lines": {
        "Ålder-pensjon 1": {
            "business": "<b>$x$",
            "cash_flows": [{"year": 1, "benefits": 900}],
            "risk_margin_share": 0.03,
            "reinsurance": {"cash_flows": [{"year": 2, "amount": 9}], "default_probability": 0.001},
        },
        "fire": {
            "business": 7,
            "premium_provision": {"combined_ratio": 0.9, "unearned_premium": 50},
            "risk_margin_share": 0.05,
            "reinsurance": {"share": 0.5, "default_probability": 0.001},
        },
    },
    "risk_margin": {"method": "given", "table": [{"year": 0, "scr": 70}, {"year": 1, "scr": 20}]},
}
# Each is a whole run, so a new topic joins a case that can take it.
CASES = {
    "guide": (
        GUIDE_CASE,
        {
            "undertaking": "Prøve <b>&</b> {A.8} #kasse",
            "duration_lookup": "nearest",
            "stress_test_2.core_equity": 500,
            "counterparty.deposits": [{"counterparty": name, "rating": "A", "amount": 9} for name in ODD_NAMES],
            "narrative.opinion": "Adequate <img src=x> **æøå**.\n\n# Heading\n\n| a | b |\n|---|--:|\n| c | d |\n\n![p](https://example.invalid/p.png)",
            "narrative.comments.beta.3": "Checked against the administrator.",
        },
    ),
    "regulation": (
        REGULATION_CASE,
        {"parameters": "proposal.yaml", "signed": {"by": "The actuary", "date": "2024-02-01"}},
    ),
    "example": (EXAMPLES / "pension-fund-2025", {}),
    "assets": (ASSETS_CASE, {}),
    "insurer": (EXAMPLES / "swedish-insurer-2025", {}),
    "rolled": (BARE, ROLLED),
    "beside": (REGULATION_CASE, {"technical_provisions": BESIDE}),
    "simulated": (BARE, guaranteed({"swaptions": SWAPTIONS, "count": 100}, buffer=20) | PROJECTED_NYFAST),
    "fund-2017": (EXAMPLES / "pension-fund-2017", {"what_if": {"equity": -0.4, "rates": -0.005, "currency": 0.1}}),
    "empty": (BARE, {}),
    "kroner": (
        BARE,
        {
            "unit": 1,
            "curve": {
                "method": "eiopa-2027",
                "swaps": SWAPS,
                "first_smoothing_point": 10,
                "weights": {10: 0.5, 20: 0.5},
                "compare_with": [{"method": "spot", "spots": SWAPS}],
            },
            "portfolios": {
                name: {"premium_reserve": 512e9, "premium_fund": 31e9, "duration": 14.3, "guaranteed_rate": 0.027}
                for name in ("nyfast", "nyfleks", "mod", "gammel")
            }
            | {name: {"premium_reserve": 12e9} for name in ("ettar", "invvalg")},
            "operational.unit_linked_cost_share": 0.005,
            "market.equity": {"symmetric_adjustment": 0, "type1": {"value": 210e9}, "type2": {"value": 110e9}},
            "counterparty.deposits": [{"counterparty": name * 70, "rating": "A", "amount": 19e9} for name in "XYZW"],
        },
    ),
    "swedish": (EXAMPLES / "swedish-curve-2013", {"curve.lower_by": "5 bp"}),
}
ALWAYS = ("guide", "regulation", "example", "insurer")
# In px: 182 mm.
A4_BETWEEN_THE_MARGINS = 688
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("pages")]


class Report:
    def __init__(self, folder):
        self.folder = folder
        self.pdf = cache(self._pdf)
        self.page = lxml.html.parse(folder / "report.html").getroot()
        self.ids, self.links = Counter(self.page.xpath("//@id")), self.page.xpath("//a/@href")
        for code in self.page.xpath("//details|//style"):
            code.drop_tree()
        self.text = self.page.find(".//main").text_content()

    def _pdf(self, *options):
        command = [program("pdftotext"), *options, self.folder / "report.pdf", "-"]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    def pdf_pages(self):
        return [" ".join(page.split()) for page in self.pdf("-layout").split("\f")[:-1]]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    made = {}

    def make(name):
        if name not in made:
            made[name] = Report(aktuar.run(CASES[name][0], tmp_path_factory.mktemp(name), CASES[name][1]))
        return made[name]

    return make


@pytest.mark.parametrize("name", sampled(CASES, *ALWAYS, "empty"))
def test_a_report_has_no_raw_value_dead_link_or_leftover(report, name):
    found = report(name)
    for text in (found.text, found.pdf()):
        assert not re.findall(
            r"(?i)\bnan\b|\binf\b|(?<!\u200b)[-−]0\.0+(?![\d])|does not apply to this case|\\[a-z]{3}", text
        )
    assert not re.findall("[\u200b\u2060]", found.pdf())
    assert [text for text in found.page.xpath("//math//text()") if "}" in text] == []
    assert max(found.ids.values()) == 1
    assert {unquote(link[1:]) for link in found.links if link.startswith("#")} <= found.ids.keys()


@pytest.mark.parametrize("name", sampled([*ALWAYS, "assets", "simulated", "fund-2017", "rolled", "beside"], *ALWAYS))
def test_every_post_number_is_a_link(report, name):
    assert [span.text for span in report(name).page.xpath("//span[@class='ref']")] == []
    assert report(name).page.xpath("//mrow/@data-post") == []


def test_a_formulas_figures_lead_to_where_they_came_from_and_a_post_says_where_it_is_used(report):
    page = report("guide").page
    post = page.get_element_by_id("post-D.4")
    assert {link.text: link.get("href") for link in post.xpath(".//mn/a")} == {
        "25": "#post-D.2",
        "500.0": "#post-input-D.1",
        "5.0": "#post-input-D.3",
    }
    assert "case.yaml, line 32" in page.get_element_by_id("post-input-D.1").text_content()
    assert "Used in H.1, H.2." in post.text_content()


def test_a_whole_run_verifies_and_prints_its_fingerprint_and_last_years_figures(report):
    found = report("example")
    fingerprint = json.loads((found.folder / "manifest.json").read_bytes())["fingerprint"]
    assert verify(found.folder).differences == []
    assert fingerprint in found.text and all(fingerprint in page for page in found.pdf_pages())
    assert f"{aktuar.calculate(EXAMPLES / 'pension-fund-2025/previous')['A.8']:,.1f}" in found.pdf_pages()[1]
    book = openpyxl.load_workbook(found.folder / "workbook.xlsx")
    assert {"Summary", "Market risk", "Counterparty risk", "Parameters", "Return"} < set(book.sheetnames)
    assert "D.4" in [row[0].value for row in book["Market risk"]]


@pytest.mark.parametrize("name", sampled(CASES, *ALWAYS, "empty"))
def test_the_pdf_is_a4_with_nothing_in_the_margins_and_no_number_lost(report, name):
    boxes = lxml.html.fromstring(report(name).pdf("-bbox").encode())
    assert {(round(float(page.get("width"))), round(float(page.get("height")))) for page in boxes.iter("page")} == {
        (595, 842)
    }
    assert [
        word.text for word in boxes.iter("word") if not 55 < float(word.get("xmin")) < float(word.get("xmax")) < 543
    ] == []
    in_pdf = "".join(report(name).pdf("-raw").split())
    # The rows behind a derived figure are for the screen alone.
    texts = report(name).page.xpath("(//mn//text()|//td/text())[not(ancestor::*[@class='screen'])]")
    numbers = Counter(text for text in texts if re.fullmatch(r"[\d,.]{3,}", text))
    assert [number for number, count in numbers.items() if in_pdf.count(number) < count] == []


def test_a_search_of_the_pdf_finds_every_posts_id_as_often_as_the_page_has_it(report):
    text, ids = (
        report("example").pdf("-raw"),
        Counter(report("example").page.xpath("//main//a[not(ancestor::math)]/text()")),
    )
    assert ids["SK.own_funds_without_transitional"] > 5
    assert [id for id, count in ids.items() if POST_ID.fullmatch(id) and text.count(id) < count] == []


def test_page_one_gives_the_answer_the_findings_and_the_opinion(report):
    result = json.loads((report("example").folder / "results.json").read_bytes())["posts"]
    title, first = report("example").pdf_pages()[:2]
    assert "Contents" in title and "Page 1 of" in first
    for said in (
        f"{result['SK.coverage']:.1f} %",
        f"{result['SM.coverage']:.1f} %",
        f"{result['A.8']:,.1f}",
        "The checks gave no warning",
        "This opinion is fictional",
    ):
        assert said in first


def test_every_page_says_draft_until_the_case_is_signed(report):
    assert all("DRAFT" in page for page in report("guide").pdf_pages())
    assert report("guide").page.find_class("draft") and "Not signed" in report("guide").text
    assert "DRAFT" not in report("regulation").pdf() and "Signed on 1 February 2024" in report("regulation").pdf()


@pytest.mark.parametrize("name", ["guide", "regulation"])
def test_the_signature_does_not_open_a_page(report, name):
    page = next(page for page in report(name).pdf_pages() if re.search("Not signed|Signed on", page))
    assert re.search("(Recommendations|Allocation of returns).*(Not signed|Signed on)", page, re.DOTALL)


def test_users_text_stays_text(report):
    found = report("guide")
    for text in (found.text, " ".join(found.pdf_pages())):
        for typed in (*ODD_NAMES, "Prøve <b>&</b> {A.8} #kasse", "Adequate <img src=x> æøå.", "β.3"):
            assert typed in text
    assert not found.page.xpath("//script|//img[not(starts-with(@src, 'data:'))]")


def test_a_post_shows_its_formula_numbers_result_source_reading_and_comment(report):
    post = report("guide").page.get_element_by_id("post-D.4")
    assert [" ".join(row.text_content().replace("\u200b", "").split()) for row in post.iter("tr")] == [
        "ME=max(25%·VE−ΔD;0)NOK million",
        "=max(25%·500.0−5.0;0)120.0",
    ]
    for said in ("Samlet tapspotensial for eiendomsrisiko", "Guide, section 4.1.3", "Reading"):
        assert said in post.text_content()
    assert "Checked against" in report("guide").page.get_element_by_id("post-β.3").getnext().text_content()
    assert "used in place of the derived figure" in report("guide").page.get_element_by_id("post-q.8").text_content()


def test_each_report_speaks_of_its_own_rules_only(report):
    regulation = report("regulation")
    # Findings name what the case has that belongs to the other rules.
    regulation_text = re.sub(r"belongs to the stress tests of 2018|guide of 2018", "", regulation.text)
    assert not re.findall(
        r"(?i)stress ?test|loss potential|buffer ?[ck]apital|utilisation|tapspotensial|guide\b|gammel", regulation_text
    )
    assert not re.findall(
        r"(?i)own funds|capital requirement|coverage|buffer fund|transitional|§(?! 26)|infrastructure",
        report("guide").text,
    )


def test_changed_constants_and_missing_statements_are_shown(report):
    first = report("regulation").pdf_pages()[1]
    assert "depart from the law" in first and "Fall in property values 25 % 30 %" in first
    assert "has not yet given the opinion" in report("regulation").text
    assert report("regulation").text.count("The actuary has made no statement on this.") == 9
    assert "The buffer is exhausted" in report("empty").pdf_pages()[1]


def test_the_sections_of_a_case_decide_its_chapters(report):
    def chapters(name):
        return [heading.text_content().partition("\u2002")[2] for heading in report(name).page.iter("h1")]

    assert chapters("swedish") == ["The risk-free curve"]
    assert "Stress test II" in chapters("guide") and "Stress test II" not in chapters("empty")
    assert "The solvency margin" in chapters("example")
    workings = [name for name in (report("example").folder / "notebooks").iterdir() if name.name >= "10"]
    assert len(workings) == len(list(filter(None, chapters("example"))))


@pytest.mark.thorough
def test_the_data_quality_chapter_gives_sources_checks_limitations_and_each_assets_posts(report):
    found = report("assets")
    text, checksum = " ".join(found.pdf_pages()), hashlib.sha256((ASSETS_CASE / "fund.csv").read_bytes()).hexdigest()
    for said in (
        checksum[:16],
        "holdings.csv holdings 2018-06-30 23",
        "Passed",
        "Valued once a year",
        "=1+1 holdings.csv, row 11 55.0 C.1, G.2",
    ):
        assert said in text
    assert "Property at market value, as derived" in found.text
    assert (found.folder / "holdings-by-post.csv").is_file()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    executable = program("chromium")
    with sync_playwright() as playwright:
        # A reader's scroll bar takes some of the window.
        yield playwright.chromium.launch(
            executable_path=executable,
            args=["--host-resolver-rules=MAP * ~NOTFOUND"],
            ignore_default_args=["--hide-scrollbars"],
        )


@pytest.fixture
def page(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


def test_chromium_renders_the_formulas_with_the_network_off(report, page):
    address, asked_for = (report("example").folder / "report.html").as_uri(), []
    page.on("request", lambda request: asked_for.append(request.url))
    page.goto(address)
    assert [url for url in asked_for if not url.startswith("data:")] == [address]
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))") == ["loaded"]
    above, below = (
        part.bounding_box() for part in page.locator('[id="post-B.11"] mfrac >> nth=0').locator("> *").all()
    )
    assert above["height"] > 5 and above["y"] + above["height"] <= below["y"]
    assert (
        page.evaluate(
            "[...document.links].filter(a => !document.getElementById(decodeURIComponent(a.hash.slice(1)))).length"
        )
        == 0
    )
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    code = page.locator("details.code").first
    assert not code.locator("pre").is_visible()
    code.locator("summary").click()
    assert code.locator("pre").is_visible()
    page.locator("table.headline a").first.click()
    assert page.locator(":target .post-head").inner_text().startswith("A.8")


def unreadable(page, folder):
    """What `layout.js` finds at each width, with all code shown."""
    page.goto((folder / "report.html").as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    script, faults = Path(__file__).with_name("layout.js").read_text(encoding="utf-8"), {}
    for medium, width in (("screen", 1280), ("screen", 640), ("print", A4_BETWEEN_THE_MARGINS)):
        page.emulate_media(media=medium)
        page.set_viewport_size({"width": width, "height": 900})
        faults |= {(width, kind): named[:5] for kind, named in page.evaluate(script).items() if named}
    return faults


@pytest.mark.parametrize("name", sampled(["example", "fund-2017", "insurer", "kroner", "simulated"], "example"))
def test_nothing_is_clipped_covered_or_tiny_in_a_wide_or_narrow_window_or_in_print(report, page, name):
    assert unreadable(page, report(name).folder) == {}


def test_a_printed_page_is_a4_with_the_stamp_beside_the_text_and_no_number_lost(report, page, tmp_path):
    page.goto((report("insurer").folder / "report.html").as_uri())
    page.pdf(path=tmp_path / "printed.pdf", prefer_css_page_size=True)
    command = [program("pdftotext"), "-bbox", tmp_path / "printed.pdf", "-"]
    boxes = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    sheets = list(lxml.html.fromstring(boxes).iter("page"))
    assert len(sheets) > 10
    for sheet in sheets:
        assert (round(float(sheet.get("width"))), round(float(sheet.get("height")))) == (595, 842)
        # In points: the stamp's margin ends at 52, and the text at 550.
        assert "".join(word.text for word in sheet if float(word.get("xmin")) < 52) == "DRAFT"
        assert [word.text for word in sheet if float(word.get("xmin")) < 52 < float(word.get("xmax"))] == []
        assert max(float(word.get("xmax")) for word in sheet) < 551
    printed = "".join(word.text for sheet in sheets for word in sheet)
    numbers = Counter(report("insurer").page.xpath("//td[@class='num']/text()"))
    assert [number for number, count in numbers.items() if printed.count("".join(number.split())) < count] == []


@pytest.mark.thorough
def test_a_users_wide_tables_plot_text_and_formula_fit_too(page, tmp_path):
    cells = [
        new_code_cell("import numpy as np, pandas as pd, matplotlib.pyplot as plt  # " + "long_" * 40),
        new_code_cell("wide = pd.DataFrame(np.arange(54).reshape(3, 18) + 1000000.25).add_prefix('year_')\nwide"),
        new_code_cell("wide.set_axis(pd.MultiIndex.from_product([['gross', 'net'], range(9)]), axis=1).style"),
        new_code_cell("print(wide, 'x' * 300)"),
        new_code_cell("plt.figure(figsize=(16, 3))\nplt.plot([1, 2]);"),
        new_markdown_cell("$$\\frac{" + " + ".join(["1234567"] * 9) + "}{2}$$"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "wide.ipynb")
    folder = write_report(CASES["swedish"][0], tmp_path / "run", {}, ["html", "pdf"], [tmp_path / "wide.ipynb"])
    assert unreadable(page, folder) == {}
    assert page.locator("section:last-of-type img").count() == 1
    boxes = lxml.html.fromstring(Report(folder).pdf("-bbox").encode())
    assert max(float(word.get("xmax")) for word in boxes.iter("word")) < 543
    assert sum(word.text.startswith("1000053.25") for word in boxes.iter("word")) == 3


def test_clicks_lead_from_the_coverage_to_an_asset_row_and_back(report, page):
    down = ["SK.coverage", "A.8", "A.6", "A.1", "H.3", "H.2", "C.7", "C.7.loss", "C.5", "C.3"]
    page.goto((report("example").folder / "report.html").as_uri() + "#post-SK.coverage")
    block = page.locator(".post:target, .post:has(:target)")
    for post in [*down[1:], "input-C.1.type1"]:
        block.locator(f'table.working a[href="#post-{post}"]').first.click()
    asset = block.locator("tr", has_text="Example Seafood")
    assert asset.is_visible() and "holdings.csv, row 23" in asset.inner_text()
    for post in reversed(down):
        block.locator(f'p.legend a[href="#post-{post}"]').last.click()
    assert block.locator(".post-head").inner_text().startswith("SK.coverage")


def test_the_code_beside_a_post_is_its_function_and_calls_that_only_display_are_left_out(report):
    page = lxml.html.parse(report("example").folder / "report.html")
    assert "def property_loss(" in page.find(".//*[@id='post-D.4']/details/pre").text
    assert not [code.text for code in page.iterfind(".//details/pre") if code.text.startswith('book.posts("D.4')]


@pytest.mark.parametrize("name", sampled(["insurer", "rolled", "beside"], "insurer"))
def test_the_register_lists_every_guideline_once_and_links_what_it_claims(report, name):
    page = report(name).page
    rows = page.xpath("//table[@class='register']/tbody/tr")
    added = [*(f"24{letter}" for letter in "ABCDE"), "28A", "37A", "37B", "37C", "40A", "40B", "53A", "57A", "77A"]
    assert sorted(row[0].text for row in rows) == sorted([*map(str, range(89)), *added])
    claimed = [row for row in rows if row[2].text in ("Calculated", "Checked")]
    assert len(claimed) > 5
    assert {row[3].xpath("a/@href")[0][1:] for row in claimed} <= report(name).ids.keys()


@pytest.mark.thorough
def test_the_guarantee_is_information_only_under_the_regulation_and_its_findings_are_in_the_main_part(report):
    assert "for information only" in report("simulated").text and "P.3" not in report("simulated").text
    assert "An error of 2 % needs about" in " ".join(report("simulated").pdf_pages()[1:8])
    assert report("fund-2017").text.count("Passed") > 20 and "Failed" not in report("fund-2017").text
