"""What the tests share."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from aktuar import InputError
from aktuar.calculate import work_out
from aktuar.report.archive import archive, with_manifest
from aktuar.report.output import publish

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


@cache
def worked_once(case):
    """For the tests that only read a calculation, since the larger examples take seconds."""
    return work_out(case)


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


def sampled(cases, *always):
    """The parameters of a test that repeats one check on many cases. The others wait for `run.py test --all`."""
    assert set(always) <= set(cases)
    return [case if case in always else thorough(case) for case in cases]


def thorough(*parameters):
    return pytest.param(*parameters, marks=pytest.mark.thorough)


def command(*arguments, cwd=None, **environment):
    arguments = [sys.executable, "-m", "aktuar", *map(str, arguments)]
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", cwd=cwd, env=os.environ | environment)


def member(**columns):
    """A man of exactly 64 at the end of 2025, since 64 years hold 16 leap days."""
    return {
        "id": "1",
        "portfolio": "nyfleks",
        "sex": "M",
        "birth_date": "1961-12-31",
        "guaranteed_rate": 0.03,
    } | columns


def by_age(ages=range(121), **columns):
    """A table for both sexes. A column is a number, or a function of the age."""
    return [
        {"age": age, "sex": sex} | {name: value(age) if callable(value) else value for name, value in columns.items()}
        for sex in "MF"
        for age in ages
    ]


def with_members(*rows, basis=None, best=None, **more):
    """The keys of a case that values these rows on a flat curve of 3 %."""
    tariff = basis or {"mortality": {"basis": "K2013-longevity"}}
    members = {"table": list(rows), "tariff": tariff, "best_estimate": best or tariff}
    return IN_FORCE | {"curve": flat(0.03), "members": members} | more


def with_lines(section=None, rate=0.03, **lines):
    """The keys of a case under EIOPA's rules, on a flat curve. `section` has its other keys."""
    named = {name: {"business": "other life insurance"} | line for name, line in lines.items()}
    keys = {"rules": "eiopa", "valuation_date": "2025-12-31", "curve": flat(rate)}
    return keys | {"technical_provisions": {"lines": named, **(section or {})}}


def policy(**columns):
    """A woman of 50 at the end of 2025."""
    return {"id": 1, "sex": "F", "birth_date": "1975-12-31", "term": 10} | columns


def with_policies(*rows, **keys):
    """The keys of a case whose one line, a, has these policies. A key that is None is left out."""
    given = {"table": list(rows), "product": "protection", "mortality": {"basis": "K2013-death"}, "lapse": 0} | keys
    return with_lines(a={"policies": {name: value for name, value in given.items() if value is not None}})


def paying(*amounts, column="benefits"):
    return [{"year": year, column: amount} for year, amount in enumerate(amounts, start=1)]


def at_mid_year(*amounts, rate=0.03):
    return sum(amount / (1 + rate) ** (at + 0.5) for at, amount in enumerate(amounts))


def guaranteed(scenarios, **portfolio):
    """The keys of a case whose one portfolio is paid in ten years, on a flat curve of 3 %."""
    return {
        "curve": flat(0.03),
        "portfolios": {"mod": {"premium_reserve": 1000, "duration": 9.5, "guaranteed_rate": 0.035}},
        "run_off": [{"portfolio": "mod", "year": 10, "provisions": 1000, "guaranteed_rate": 0.035}],
        "guarantee": {"scenarios": scenarios, "portfolios": {"mod": {"asset_volatility": 0.05} | portfolio}},
    }


# Keys for the bare case that reach chapters which no example does.
_PAYMENTS = {"portfolio": "mod", "guaranteed_rate": 0.02, "tariff": 99, "best_estimate": 95} | dict.fromkeys(
    ("higher_mortality", "lower_mortality", "higher_disability"), 97
)
PROJECTED = IN_FORCE | {"curve": flat(0.03), "members.cash_flows": [_PAYMENTS | {"year": year} for year in (1, 2, 9)]}
ROLLED = {
    "rules": "eiopa",
    "currency": "SEK",
    "valuation_date": "2026-03-31",
    "curve": flat(0.03),
    "previous": EXAMPLES / "swedish-insurer-2025",
    "technical_provisions": {
        "roll_forward": True,
        "lines": {
            "funds": {"business": 31, "as_a_whole": 1200},
            "travel": {"business": 11, "currency": "EUR", "exchange_rate": 11, "curve": flat(0.02)},
        },
    },
}


def stored_run(case, folder, **overrides):
    """A run's folder without its reports, which take seconds to write."""
    manifest, files = archive(work_out(case, overrides), [], overrides)
    publish(folder, with_manifest(files, manifest))
    return folder
