"""The manual's commands and examples, carried out."""

import json
import re
import shlex
import shutil
import subprocess

import openpyxl
import pytest
from pytest import approx

from aktuar import calculate
from aktuar.actuarial.members import benefits
from aktuar.calculate import work_out
from aktuar.regimes.norway.market import risks
from aktuar.regimes.norway.rule_sets import GUIDE
from support import BARE, GUIDE_CASE, REGULATION_CASE, ROOT, command, member, posts, program, with_members

CURVE = "EIOPA_RFR_20251231_Term_Structures.xlsx"


def blocks(text, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text)


def fill_in(folder, values):
    book = openpyxl.load_workbook(folder / "case.xlsx")
    rows = {row[5].value: row[3] for row in book["Case"]}
    for key, value in values.items():
        rows[key].value = value
    book.save(folder / "case.xlsx")


def write_curve_as_eiopa_does(path):
    book = openpyxl.Workbook()
    for name, rate in (("RFR_spot_no_VA", 0.035), ("RFR_spot_with_VA", 0.038)):
        sheet = book.create_sheet(name)
        sheet.append(["Main menu", "Euro", "Norway"])
        sheet.append([None, "EUR_31_12_2025_SWP", "NO_31_12_2025_SWP"])
        sheet.append(["LLP", 20, 10])
        for maturity in range(1, 151):
            sheet.append([maturity, rate - 0.01, rate])
    book.save(path)


def bring_own_files(folder, step):
    fill_in(folder, dict.fromkeys(("curve.name", "curve.volatility_adjustment", "holdings.columns", "holdings.values")))
    book = openpyxl.load_workbook(folder / "case.xlsx")
    book["curve.spots"].delete_rows(4, 10)
    book.save(folder / "case.xlsx")
    bond = {"12_CIC": "NO21", "14_Code": "1", "21_Currency": "NOK", "24_Value": 50, "59_Step": 2, "90_Duration": 3}
    (folder / "tpt.json").write_text(json.dumps([bond]))
    (folder / "custody.csv").write_text(blocks(step, "csv")[0], encoding="cp1252")


@pytest.mark.slow
def test_the_tutorial_goes_from_a_form_to_a_signed_and_verified_run(tmp_path):
    folder, printed = tmp_path / "2025", []
    by_hand = {
        "3": lambda: write_curve_as_eiopa_does(folder / CURVE),
        "4": lambda: bring_own_files(folder, step),
        "7": lambda: (folder / "opinion.md").write_text("Avsetningene er **tilstrekkelige**.", encoding="utf-8"),
    }
    for step in (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        by_hand.get(step[0], bool)()
        for part in re.split(r"(?s)(```sh.*?```)", step):
            if values := re.findall(r"(?m)^\| `(.+?)` \| (?:`(.+?)`|(.+) \|)", part):
                fill_in(folder, {key: typed or words for key, typed, words in values})
            for line in "".join(blocks(part, "sh")).splitlines():
                done = command(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
                assert done.returncode == (2 if line.endswith("# refused") else 0), (line, done.stderr)
                printed.append(done.stdout)
    assert [name for name, value in json.loads(printed[-4])["A.9"]["causes"].items() if value] == ["liabilities"]
    assert "The run is verified" in printed[-1]
    board = subprocess.check_output(
        [program("pdftotext"), tmp_path / "output/2025-short/report.pdf", "-"], encoding="utf-8"
    )
    assert "Avsetningene er tilstrekkelige" in board and "31.12.2024" in board and "DRAFT" not in board


def architecture(heading):
    return (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").split(f"## {heading}")[1].split("\n## ")[0]


def test_the_example_of_a_new_post_works(monkeypatch):
    names = dict(vars(risks))
    exec(blocks(architecture("Adding a post"), "python")[0], names)
    monkeypatch.setattr(risks, "property_share", names["property_share"], raising=False)
    monkeypatch.setattr("aktuar.regimes.norway.rule_sets.GUIDE", GUIDE.with_posts_of(risks))
    model = work_out(GUIDE_CASE).model
    assert (
        model.results["D.4.share"] == approx(120 / model.results["H.3"])
        and model["property_share"].source == model["property_loss"].source
    )


def test_the_example_of_a_new_benefit_works():
    def reserve(*rows):
        return posts(**with_members(*rows))["B.1"]

    whole_life = member(old_age_pension=100)
    expected = reserve(whole_life) + reserve(member(old_age_pension=10, retirement_age=80))
    names = dict(vars(benefits))
    exec(blocks(architecture("Adding a benefit"), "python")[0], names)
    benefits.BENEFITS.append(names["LATE_SUPPLEMENT"])
    try:
        assert reserve(whole_life) == approx(expected)
    finally:
        benefits.BENEFITS.pop()


def test_the_example_of_a_new_rule_set_works(tmp_path, monkeypatch):
    text, rules = architecture("Adding a rule set"), shutil.copytree(ROOT / "parameters" / "rules", tmp_path / "rules")
    (rules / "no-2030.yaml").write_text(blocks(text, "yaml")[0], encoding="utf-8")
    (tmp_path / "amendment_2030.py").write_text(blocks(text, "python")[0], encoding="utf-8")
    monkeypatch.setattr("aktuar.installation.RULES", rules)
    monkeypatch.setattr("aktuar.regimes.norway.__path__", [str(tmp_path)])
    later = {"valuation_date": "2030-12-31"}
    found, before = work_out(REGULATION_CASE, later | {"rules": "no-2030"}), work_out(REGULATION_CASE, later)
    assert (found.model.results["D.4"], json.loads(found.as_json())["rules"]) == (100, "no-2030")
    assert [found.model[name].source for name in ("property_fall", "property_loss")] == [
        "Amendment, § 1",
        "Amendment, § 2",
    ]
    assert (found.model["equity_loss"].source, found.model.results["C.7"]) == (
        before.model["equity_loss"].source,
        before.model.results["C.7"],
    )
    assert calculate(BARE)["D.2"] == 0.25


def test_every_link_in_the_manual_leads_to_a_page_and_a_heading():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / name if name else page
            assert target.is_file(), (page.name, name)
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if anchor else []
            assert not anchor or anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
