import json
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import lxml.html
import pytest

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.regimes.norway.presentation.explorer import Explorer
from support import EXAMPLES, GUIDE_CASE, program

EQUITY, RATES, CAPITAL = "what_if.equity", "what_if.rates", "capital.contributed_equity"


@pytest.fixture
def fund(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(GUIDE_CASE.parent, tmp_path / "my fund")


@pytest.fixture
def explorer(fund):
    return Explorer(work_out(fund))


def ratios(explorer):
    """Today's and the new one."""
    first = lxml.html.fromstring(explorer.result.value).find(".//tbody/tr")
    return [cell.text_content() for cell in first[1:3]]


def ratio(case, overrides=None):
    return f"{calculate(case, overrides)['A.11']:.1f}\xa0%"


def save(explorer, name):
    explorer.name.value = name
    explorer.save.click()
    return explorer.message.value


def raise_the_property(fund):
    text = (fund / "case.yaml").read_text(encoding="utf-8")
    changed, count = re.subn(r"(property:\s*\{?\s*value: )500", r"\g<1>900", text)
    assert count == 1
    (fund / "case.yaml").write_text(changed, encoding="utf-8")


def test_todays_figures_stand_beside_the_new_ones_until_a_reset(explorer, fund):
    explorer.controls[EQUITY].slider.value = -12
    explorer.controls[CAPITAL].slider.value = 450
    assert ratios(explorer) == [ratio(fund), ratio(fund, {EQUITY: -0.12, CAPITAL: 450})]
    assert explorer.controls[EQUITY].box.value == "-12"
    explorer.controls[RATES].box.value = "unreadable"
    explorer.reset.click()
    assert ratios(explorer) == [ratio(fund)] * 2
    assert [(explorer.controls[key].slider.value, explorer.controls[key].box.value) for key in (EQUITY, RATES)] == [
        (0, "0")
    ] * 2


def test_a_case_with_a_what_if_of_its_own_is_not_called_today(fund):
    explorer = Explorer(work_out(fund, {EQUITY: -0.1}))
    explorer.controls[EQUITY].box.value = "0"
    assert "Today" not in explorer.result.value
    assert ratios(explorer) == [ratio(fund, {EQUITY: -0.1}), ratio(fund)]
    save(explorer, "unmoved")
    assert ratio(fund / "unmoved.yaml") == ratio(fund)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        (RATES, "0,5", 0.005),
        (RATES, "1,125", 0.01125),
        (RATES, "-25 bp", -0.0025),
        (EQUITY, "−20", -0.2),
        (EQUITY, " –20,5 % ", -0.205),
        (CAPITAL, "450,5", 450.5),
    ],
)
def test_a_number_is_read_as_people_type_it(explorer, fund, key, text, value):
    explorer.controls[key].box.value = text
    assert explorer.controls[key].value == value
    assert ratios(explorer)[1] == ratio(fund, {key: value})


def test_a_typed_value_between_two_steps_outlasts_the_sliders_rounding(explorer):
    control = explorer.controls[RATES]
    control.box.value = "0,52"
    control.slider.value = 0.5000000001
    assert control.value == 0.0052
    control.slider.value = 0.5500000001
    assert (control.value, control.box.value) == (0.0055, "0.55")


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        (EQUITY, "<b>twenty", "expected a number, such as"),
        (EQUITY, "", "expected a number, such as"),
        (EQUITY, "nan", "expected a number, such as"),
        (EQUITY, "-90", "from -70 to 40"),
        (CAPITAL, "5 %", "expected a number, such as"),
        (CAPITAL, "1,500", "it can be read two ways"),
    ],
)
def test_a_text_that_cannot_be_read_gives_no_figures_and_is_not_saved(explorer, fund, key, text, said):
    explorer.controls[key].box.value = text
    explorer.controls[RATES].slider.value = 1
    assert (
        said in explorer.result.value and "<table" not in explorer.result.value and "<b>" not in explorer.result.value
    )
    assert "Nothing is saved" in save(explorer, "trial") and not (fund / "trial.yaml").exists()
    explorer.controls[key].box.value = "30"
    assert ratios(explorer)[0] == ratio(fund)


def test_a_scenario_is_saved_under_its_name_and_never_over_another(explorer, fund):
    explorer.controls[EQUITY].box.value = "−20"
    file = fund / "Børsfall −20,0 %.yaml"
    assert "Saved as" in save(explorer, file.stem) and "Saved as" in save(explorer, file.name)
    explorer.controls[EQUITY].box.value = "−30"
    assert "nothing is overwritten" in save(explorer, file.stem)
    assert calculate(file)["WI.equity"] == -0.2
    explorer.controls[EQUITY].box.value = "−20"
    file.write_text("edited: since", encoding="utf-8")
    assert "nothing is overwritten" in save(explorer, file.stem)


def test_a_name_is_never_a_path(explorer, tmp_path):
    before = set(tmp_path.rglob("*"))
    for name in ("../up", "a/b", "a\\b", str(tmp_path / "whole"), "C:x", "..", ".hidden", "", "x" * 61, "Case", "nul"):
        assert re.search("A scenario&#39;s name has|is reserved", save(explorer, name)), name
    assert set(tmp_path.rglob("*")) == before


def test_a_trade_that_cannot_be_done_is_not_saved(explorer, fund):
    for key in ("what_if.equity_purchase", "what_if.property_purchase"):
        explorer.controls[key].slider.value = explorer.controls[key].slider.max
    assert "This cannot be done" in save(explorer, "too much") and not (fund / "too much.yaml").exists()


def test_a_case_that_has_changed_on_disk_is_read_again_and_the_sliders_stay(explorer, fund):
    explorer.controls[EQUITY].slider.value = -12
    before = ratio(fund)
    raise_the_property(fund)
    explorer.controls[RATES].slider.value = 1
    assert "has changed on disk" in explorer.message.value
    assert ratios(explorer) == [ratio(fund), ratio(fund, {EQUITY: -0.12, RATES: 0.01})] and ratio(fund) != before


def test_nothing_is_saved_on_figures_that_the_user_has_not_seen(explorer, fund):
    raise_the_property(fund)
    assert "has changed on disk" in save(explorer, "trial") and not (fund / "trial.yaml").exists()
    assert ratios(explorer) == [ratio(fund)] * 2
    assert "Saved as" in save(explorer, "trial")


def test_a_change_before_the_explorer_opens_is_seen(fund):
    calculation = work_out(fund)
    raise_the_property(fund)
    assert ratios(Explorer(calculation))[0] == ratio(fund)


def test_a_case_that_is_broken_on_disk_has_no_figures_until_it_is_mended(explorer, fund):
    content = (fund / "case.yaml").read_bytes()
    (fund / "case.yaml").write_bytes(content + b"\nmisspelt: 1\n")
    explorer.controls[EQUITY].slider.value = -12
    assert "misspelt" in explorer.message.value and explorer.result.value == ""
    (fund / "case.yaml").write_bytes(content)
    explorer.controls[EQUITY].slider.value = -13
    assert ratios(explorer)[1] == ratio(fund, {EQUITY: -0.13})


@pytest.mark.thorough
def test_the_state_is_saved_as_a_case_that_gives_the_same_ratio_and_a_linked_report(fund):
    explorer = Explorer(work_out(fund, {"market.property.value": 400}))
    explorer.controls[EQUITY].slider.value = -12
    explorer.controls[CAPITAL].slider.value = 450
    explorer.name.value = "Fall 12 %"
    explorer.run.click()
    saved = calculate(fund / "Fall 12 %.yaml")
    assert (saved["WI.equity"], saved["Q.1"], saved["D.1"]) == (-0.12, 450, 400)
    assert ratios(explorer)[1] == f"{saved['A.11']:.1f}\xa0%"
    links = lxml.html.fromstring(explorer.report.outputs[0]["data"]["text/html"]).xpath("//@href")
    assert links == [f"output/Fall%2012%20%25/{name}" for name in ("report.html", "report.pdf")]
    assert json.loads((fund.parent / "output/Fall 12 %/results.json").read_bytes())["posts"] == saved
    explorer.controls[EQUITY].slider.value = -13
    assert explorer.report.outputs == ()


@pytest.mark.slow
def test_another_case_is_chosen_or_refused_in_words(explorer):
    explorer.controls[EQUITY].slider.value = -12
    explorer.case.value = "pension-fund-2025-typed"
    assert ratios(explorer) == [f"{calculate(EXAMPLES / 'pension-fund-2025-typed')['SK.coverage']:.1f}\xa0%"] * 2
    explorer.case.value = "<b>nowhere"
    assert "&lt;b&gt;nowhere: there is no such file" in explorer.message.value and explorer.result.value == ""
    assert "Choose a case first" in save(explorer, "trial")


# The outputs' text whose contrast with its ground is below WCAG's 4.5 to 1.
FAINT_TEXT = """() => {
  const channels = colour => colour.match(/[\\d.]+/g).map(Number);
  const luminance = colour => channels(colour).slice(0, 3).map(value => ((value / 255 + 0.055) / 1.055) ** 2.4)
    .reduce((sum, value, at) => sum + value * [0.2126, 0.7152, 0.0722][at], 0.05);
  const ground = element => {
    const colour = getComputedStyle(element).backgroundColor;
    return (channels(colour)[3] ?? 1) < 1 ? ground(element.parentElement) : colour;
  };
  return [...document.querySelectorAll("div.aktuar *")].filter(element => {
    const contrast = luminance(getComputedStyle(element).color) / luminance(ground(element));
    return element.textContent && Math.max(contrast, 1 / contrast) < 4.5;
  }).map(element => element.outerHTML.slice(0, 80));
}"""


def execute(page, command, **arguments):
    script = """([command, options]) => new Promise((resolve, reject) => {
      window.jupyterapp.commands.execute(command, options).then(() => resolve(), reject);
      setTimeout(reject, 120000, `${command} did not end`);
    })"""
    page.evaluate(script, [command, arguments])


def started(log):
    for _ in range(240):
        if found := re.search(r"http://127\.0\.0\.1:\d+/lab\?token=(\w{32,})", log.read_text(errors="replace")):
            return found[1]
        time.sleep(0.25)
    pytest.fail(log.read_text(errors="replace"))


@pytest.mark.thorough
def test_in_jupyterlab_the_controls_and_the_link_work_dark_is_readable_and_the_token_is_on(fund, tmp_path, monkeypatch):
    from playwright.sync_api import expect, sync_playwright

    executable = program("chromium")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--ServerApp.port_retries=0",
        "--expose-app-in-browser",
    ]
    address, direct = f"http://127.0.0.1:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with (log := tmp_path / "log").open("wb") as stream:
        lab = subprocess.Popen([sys.executable, "-m", "aktuar", "lab", fund, *options], cwd=tmp_path, stderr=stream)
    token = started(log)
    try:
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(f"{address}/api/contents")
        with sync_playwright() as playwright:
            offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
            page = playwright.chromium.launch(executable_path=executable, args=offline).new_page(
                viewport={"width": 1600, "height": 1200}
            )
            page.set_default_timeout(300_000)
            expect.set_options(timeout=120_000)
            page.goto(f"{address}/lab/tree/explorer.ipynb?token={token}")
            page.get_by_text("aktuar | Idle").wait_for()
            execute(page, "notebook:run-all-cells")
            heading = page.locator("h2.ratio")
            expect(heading).to_contain_text(ratio(fund))
            page.locator(".noUi-handle").first.press("ArrowLeft")
            expect(heading).to_contain_text(ratio(fund, {EQUITY: -0.01}))
            # It lies between two of the slider's steps.
            box = page.locator(".widget-hbox > .widget-text input").first
            box.fill("−20,5")
            box.press("Enter")
            expect(heading).to_contain_text(ratio(fund, {EQUITY: -0.205}))
            page.get_by_label("Name of the scenario").fill("Børsfall 20,5 %")
            page.get_by_role("button", name="Run its report").click()
            link = page.get_by_role("link", name="report.html")
            link.wait_for()
            assert calculate(fund / "Børsfall 20,5 %.yaml")["WI.equity"] == -0.205
            link.click()
            report = page.frame_locator(".jp-HTMLViewer iframe")
            report.locator("table.headline a").first.click()
            expect(report.locator(":target .post-head")).to_contain_text("A.8")

            execute(page, "docmanager:open", path="explorer.ipynb")
            execute(page, "apputils:change-theme", theme="JupyterLab Dark")
            expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
            page.locator("#jupyterlab-splash").wait_for(state="detached")
            assert page.evaluate(FAINT_TEXT) == []
            page.get_by_role("button", name="Reset").click()
            expect(heading).to_contain_text(ratio(fund))
            expect(box).to_have_value("0")
            execute(page, "notebook:insert-cell-below")
            shown = "book.posts('H.1'); book.listing('findings'); book.waterfall('Risk', 'C.7'); book.explain('D.4')"
            execute(page, "notebook:replace-selection", text=shown)
            execute(page, "notebook:run-cell")
            page.locator("ul.trail").wait_for(state="attached")
            assert page.evaluate(FAINT_TEXT) == []
            expect(page.locator("table.working td").first).to_have_css("text-align", "left")
            expect(page.locator("div.aktuar figure img")).to_have_css("background-color", "rgb(255, 255, 255)")
    finally:
        direct.open(urllib.request.Request(f"{address}/api/shutdown?token={token}", method="POST"))
        lab.wait(60)
