import json
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import pytest

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.regimes.norway.presentation.explorer import Explorer
from support import EXAMPLES, GUIDE_CASE, program


@pytest.mark.slow
def test_the_state_is_saved_as_a_case_that_gives_the_same_ratio_and_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    explorer = Explorer(
        work_out(shutil.copytree(GUIDE_CASE.parent, tmp_path / "my fund"), {"market.property.value": 400})
    )
    explorer.sliders["what_if.equity"].value = -12
    explorer.sliders["capital.contributed_equity"].value = 450
    explorer.run.click()
    saved = calculate(tmp_path / "my fund" / "what-if-1.yaml")
    assert (saved["WI.equity"], saved["Q.1"], saved["D.1"]) == (-0.12, 450, 400)
    assert f"{saved['A.11']:.1f}\xa0%" in explorer.result.value
    assert json.loads((tmp_path / "output/what-if-1/results.json").read_bytes())["posts"] == saved

    explorer.sliders["what_if.rates"].value, explorer.file.value = 1, str(tmp_path / "my fund" / "case.yaml")
    explorer.save.click()
    assert "nothing is overwritten" in explorer.message.value


@pytest.mark.slow
def test_another_case_is_chosen_or_refused_in_words():
    explorer = Explorer(work_out(GUIDE_CASE))
    explorer.case.value = "pension-fund-2025-typed"
    assert f"{calculate(EXAMPLES / 'pension-fund-2025-typed')['SK.coverage']:.1f}" in explorer.result.value
    explorer.case.value = "<b>nowhere"
    assert "&lt;b&gt;nowhere: there is no such file" in explorer.message.value


def started(log):
    for _ in range(240):
        if found := re.search(r"http://127\.0\.0\.1:\d+/lab\?token=(\w{32,})", log.read_text(errors="replace")):
            return found[1]
        time.sleep(0.25)
    pytest.fail(log.read_text(errors="replace"))


@pytest.mark.slow
def test_a_slider_in_jupyterlab_moves_the_ratio_and_the_token_is_on(tmp_path, monkeypatch):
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
        lab = subprocess.Popen(
            [sys.executable, "-m", "aktuar", "lab", GUIDE_CASE, *options], cwd=tmp_path, stderr=stream
        )
    token = started(log)
    try:
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(f"{address}/api/contents")
        with sync_playwright() as playwright:
            offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
            page = playwright.chromium.launch(executable_path=executable, args=offline).new_page(
                viewport={"width": 1600, "height": 1200}
            )
            page.goto(f"{address}/lab/tree/explorer.ipynb?token={token}")
            page.get_by_text("aktuar | Idle").wait_for(timeout=120_000)
            page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
            ratio = page.locator("h2.ratio")
            expect(ratio).to_contain_text(f"{calculate(GUIDE_CASE)['A.11']:.1f}", timeout=120_000)
            page.locator(".noUi-handle").first.press("ArrowLeft")
            expect(ratio).to_contain_text(
                f"{calculate(GUIDE_CASE, {'what_if.equity': -0.01})['A.11']:.1f}", timeout=60_000
            )
            page.screenshot(path=tmp_path / "explorer.png")
    finally:
        direct.open(urllib.request.Request(f"{address}/api/shutdown?token={token}", method="POST"))
        lab.wait(60)
