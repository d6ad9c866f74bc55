"""Cases and runs side by side."""

import csv
import io

import lxml.html
import pytest

from aktuar import InputError, calculate
from aktuar.analysis.overview import overview_of
from aktuar.calculate import work_out
from aktuar.show.overview import sections
from support import BARE, EXAMPLES, ROOT, stored_run

NAME = "=Fund <b>one</b>"


def overview(*paths, posts=(), overrides=None):
    return overview_of(paths, posts, overrides, lambda _: None)


def rows(gathered):
    return list(csv.DictReader(io.StringIO(gathered.as_csv())))


def texts(gathered):
    return [" ".join(lxml.html.fromstring(section).itertext()) for section in sections(gathered)]


def fund(folder, day, equity, unit=1, more=""):
    """Its only risk is property, whose loss is a quarter of 400."""
    folder.mkdir()
    header = f"undertaking: '{NAME}'\nvaluation_date: {day}\ncurrency: NOK\nunit: {unit}\nrules: no-2018\n"
    amounts = f"market: {{property: {{value: {400 / unit}}}}}\ncapital: {{retained_earnings: {equity / unit}}}\n"
    (folder / "case.yaml").write_text(header + amounts + more, encoding="utf-8")
    return folder


def test_a_row_has_the_headline_posts_and_counts_the_open_warnings(tmp_path):
    accepted = "accepted_findings: [{code: risk_absent, where: health, reason: There is none}]\n"
    case = fund(tmp_path / "a", "2017-12-31", 200, more=accepted)
    insurer = EXAMPLES / "swedish-pension-2013"
    first, second = rows(overview(case, insurer))
    assert list(first)[:3] == ["undertaking", "valuation_date", "A.8"] and list(first)[-1] == "warnings"
    assert (first["undertaking"], first["valuation_date"]) == (f"'{NAME}", "2017-12-31")
    assert (float(first["A.11"]), float(second["TP.total"])) == (50, calculate(insurer)["TP.total"])
    assert first["TP.total"] == second["A.8"] == ""
    assert int(first["warnings"]) == sum(finding.level == "warning" for finding in work_out(case).findings)


def test_a_run_gives_what_its_case_gives_and_is_not_calculated_again(tmp_path, monkeypatch):
    fund(tmp_path / "old", "2016-12-31", 400)
    more = "previous: ../old\naccepted_findings: [{code: risk_absent, where: health, reason: There is none}]\n"
    case = fund(tmp_path / "new", "2017-12-31", 200, more=more)
    run, expected = stored_run(case, tmp_path / "run"), overview(case)
    assert rows(overview(run, posts=["D.4"])) == rows(overview(case, posts=["D.4"]))
    monkeypatch.setattr("aktuar.analysis.overview.calculation_of", None)
    assert overview(run) == expected
    assert "+25.0\xa0pp" in texts(expected)[0] and "1\xa0accepted" in texts(expected)[0]


def test_a_run_that_has_been_edited_is_refused_and_an_older_one_is_read(tmp_path):
    run = stored_run(BARE, tmp_path / "run")
    (run / "results.json").write_text((run / "results.json").read_text("utf-8") + " ", "utf-8")
    gathered = overview(run, ROOT / "tests" / "runs" / "format-1")
    assert [path for path, _ in gathered.refused] == [run] and len(gathered.standings) == 1
    assert "Refused, and so missing here: run." in texts(gathered)[0]


def test_several_dates_give_the_figures_over_time_in_the_latest_unit(tmp_path):
    new, old = fund(tmp_path / "new", "2017-12-31", 200), fund(tmp_path / "old", "2016-12-31", 400, unit=100)
    standing, _, _, over_time = texts(overview(new, old))
    assert NAME in standing and "+25.0\xa0pp since\xa02016-12-31" in standing and standing.count(NAME) == 1
    assert "2016-12-31 2017-12-31" in over_time and " 400 200 " in over_time


def test_a_what_if_is_marked_beside_its_figure(tmp_path):
    case = fund(tmp_path / "a", "2017-12-31", 200, more="signed: {by: A. Berg, date: 2018-02-01}\n")
    assert "no-2018, signed" in texts(overview(case))[0]
    moved = stored_run(case, tmp_path / "run", **{"what_if.property": "-10 %"})
    assert "no-2018, draft , a what-if" in texts(overview(moved))[0]


def test_the_warnings_of_a_projection_are_counted_without_its_simulation():
    case, overrides = EXAMPLES / "pension-fund-2025-typed", {"capital.buffer_fund": 0, "capital.retained_earnings": 0}
    warnings = [finding for finding in work_out(case, overrides).findings if finding.level == "warning"]
    assert "short_without_shocks" in [finding.code for finding in warnings]
    assert overview(case, overrides=overrides).standings[0].warnings == [finding.text for finding in warnings]


def test_a_post_that_no_case_has_is_refused():
    with pytest.raises(InputError, match=r"none of the cases has A\.88; the nearest is A\.8"):
        overview(BARE, posts=["A.88"])
