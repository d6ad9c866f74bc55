import pytest

from aktuar import InputError, calculate
from aktuar.forms.new_case import start_case
from aktuar.runs.loading import load_case
from support import EXAMPLES, write_case


def test_a_new_case_has_the_old_ones_comments_files_and_results(tmp_path):
    started = start_case(tmp_path / "new", load_case(EXAMPLES / "pension-fund-2025-typed"))
    assert "# B.1" in started.read_text(encoding="utf-8")
    assert calculate(started) == calculate(EXAMPLES / "pension-fund-2025-typed")


@pytest.mark.parametrize(
    "signature", ["signed: {by: X, date: 2018-01-01}\n", "signed:\n  by: X\n\n  date: 2018-01-01\n"]
)
def test_the_signature_is_not_carried_over_and_shared_files_are_still_found(tmp_path, signature):
    (tmp_path / "common file.yaml").write_text("capital: {dated_loans: 7}\n")
    old = write_case(tmp_path / "2017", f"{signature}life: {{best_estimate: 3}}\nextends: ../common file.yaml\n")
    keys = load_case(start_case(tmp_path / "later" / "2018", load_case(old))).keys
    assert (keys.signed, keys.life.best_estimate, keys.capital.dated_loans) == (None, 3, 7)


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "run-off.csv").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        start_case(tmp_path, load_case(EXAMPLES / "pension-fund-2025-typed"))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
