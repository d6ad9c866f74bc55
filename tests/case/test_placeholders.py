"""What counts as the actuary's statement."""

import pytest

from aktuar.case.placeholders import is_placeholder


@pytest.mark.parametrize(
    "text",
    [
        *("", " \n", "-", "...", "???", "TODO", "todo.", "**TBD**", "To be written", "xxx", "n/a"),
        *("Todo: ask the claims department", "The data are complete. TODO: check", "Kommer senere"),
        *("[describe the method]", "Lorem ipsum dolor sit amet", "# Data\n\n<!-- write here -->"),
    ],
)
def test_an_unfinished_text_is_a_placeholder(text: str) -> None:
    assert is_placeholder(text)


@pytest.mark.parametrize(
    "text",
    [
        *("Adequate.", "No contract has a guarantee.", "Missing dates were taken from the ledger."),
        *("# Data\n\nThey are complete.", "[The policy](policy.md) applies.", "Todos were closed."),
    ],
)
def test_a_statement_is_not(text: str) -> None:
    assert not is_placeholder(text)
