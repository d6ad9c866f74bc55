"""What the tests share."""

import os
import shutil
from pathlib import Path

import pytest

from aktuar import InputError
from aktuar.calculate import work_out

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "parameters" / "examples"
BARE = ROOT / "tests" / "cases" / "bare"
GUIDE_CASE = ROOT / "tests" / "cases" / "either-rules" / "case.yaml"
REGULATION_CASE = GUIDE_CASE.with_name("regulation.yaml")
ASSETS_CASE = ROOT / "tests" / "cases" / "assets"
HEADER = (BARE / "case.yaml").read_text(encoding="utf-8")
IN_FORCE = {"rules": "no-2019", "valuation_date": "2025-12-31"}


def flat(rate):
    return {"method": "spot", "spots": [{"maturity": 1, "rate": rate}, {"maturity": 150, "rate": rate}]}


def quotes(rates):
    return [{"maturity": maturity, "rate": rate} for maturity, rate in rates.items()]


def worked(**keys):
    """A case with a header, and the given keys."""
    return work_out(BARE, keys)


def posts(**keys):
    return worked(**keys).model.results


def findings(**keys):
    return {finding.where: finding.text for finding in worked(**keys).findings}


def refused(case=BARE, overrides=None, **keys):
    with pytest.raises(InputError) as refusal:
        work_out(case, overrides or keys)
    return str(refusal.value)


def write_case(folder, text, name="case.yaml"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(HEADER + text, encoding="utf-8")
    return folder / name


def reference(*parts):
    if not os.environ.get("AKTUAR_REFERENCE_DATA"):
        pytest.skip("AKTUAR_REFERENCE_DATA is not set")
    return Path(os.environ["AKTUAR_REFERENCE_DATA"], *parts).resolve()


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")
