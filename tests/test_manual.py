"""The manual's commands and examples, carried out."""

import json
import re
import shutil

from pytest import approx

from aktuar import calculate
from aktuar.actuarial.members import benefits
from aktuar.calculate import work_out
from aktuar.regimes.norway.market import risks
from aktuar.regimes.norway.rule_sets import GUIDE
from support import BARE, GUIDE_CASE, REGULATION_CASE, ROOT, member, posts, with_members


def blocks(text, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text)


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
            assert target.exists(), (page.name, name)
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if anchor else []
            assert not anchor or anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
