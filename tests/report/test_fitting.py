import lxml.html
import numpy as np
import pandas as pd
import pytest

from aktuar.report.fitting import fit
from aktuar.report.html import template
from aktuar.report.pdf import compile_pdf

VALUES = np.arange(72).reshape(4, 18) + 1_000_000


def fitted(html):
    fit(root := lxml.html.fromstring(f"<div>{html}</div>"))
    return root


def test_a_table_that_is_cut_keeps_every_value_under_its_own_heading_and_beside_its_own_name():
    wide = pd.DataFrame(
        VALUES,
        pd.MultiIndex.from_product([["fire", "motor"], ["paid", "open"]]),
        pd.MultiIndex.from_product([["gross", "net"], list("abcdefghi")]),
    )
    parts, read, line = fitted(wide.to_html()).findall("table"), {}, None
    assert len(parts) > 1
    for part in parts:
        groups, letters = ([th.text for th in row for _ in range(int(th.get("colspan", 1)))] for row in part[0])
        for row in part[1]:
            names = [th.text for th in row.findall("th")]
            line = names[0] if len(names) == 2 else line
            for group, letter, value in zip(groups[2:], letters[2:], row.findall("td"), strict=True):
                read[(line, names[-1]), (group, letter)] = int(value.text)
    assert read == {(row, column): wide.loc[row, column] for row in wide.index for column in wide.columns}


def test_an_id_stands_once_in_a_table_that_is_cut():
    ids = fitted(pd.DataFrame(VALUES).style.to_html()).xpath("//@id")
    assert len(ids) == len(set(ids))


def test_a_narrow_table_stays_whole_with_its_numbers_to_the_right():
    (table,) = fitted(pd.DataFrame({"name": ["a", "12"], "value": [-1.5, np.nan]}).to_html())
    assert [cell.text for cell in table.find_class("num")] == ["value", "-1.5", "NaN"]


@pytest.mark.parametrize("count", [2, 3, 6])
def test_the_pdf_takes_any_number_of_columns_in_a_table_that_is_cut(count):
    kinds = ("working", "text", "readings", "sources", "constants", "register", "checks", "assets")
    tables = (f'#figures(kind: "{kind}", aligned: (left,) * {count}, ..([a],) * {2 * count})' for kind in kinds)
    assert compile_pdf("\n".join([template("report.typ"), *tables]), {}).startswith(b"%PDF")
