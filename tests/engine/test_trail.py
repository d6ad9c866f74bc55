import pytest

from aktuar.calculate import work_out
from aktuar.engine import Kind
from aktuar.engine.trail import trails
from aktuar.forms.new_case import start_case
from aktuar.runs.loading import load_case
from aktuar.show.page import Page
from aktuar.show.trail import as_lines
from support import EXAMPLES, GUIDE_CASE, worked_once


def explained(id, case=GUIDE_CASE, depth=None):
    page = Page(work_out(case))
    return [line.replace("\xa0", " ") for trail in trails(page.model, id, depth) for line in as_lines(page, trail)]


@pytest.mark.parametrize("example", sorted(EXAMPLES.iterdir()), ids=lambda path: path.name)
@pytest.mark.slow
def test_every_posts_trail_ends_in_an_input_a_cited_constant_or_a_named_step(example):
    calculation = worked_once(example)
    files, ends = {file.name for file in calculation.case.files}, set()
    for id in {figure.id for figure in calculation.model.figures if figure.post}:
        (trail, *_) = trails(calculation.model, id)
        ends |= {one.figure for one in trail if not one.operands and not one.is_repeated}
    for end in ends:
        assert end.source, end.name
        if end.kind is Kind.INPUT:
            assert end.source.partition(",")[0] in files or end.source.startswith("Derived from"), end.name
        # A sum over a table without rows, or a part that the case lacks.
        assert end.kind is not Kind.CALCULATED or not end.value.any(), end.name
    assert Kind.STEP in {end.kind for end in ends}


def test_a_trail_gives_the_formula_its_numbers_and_each_source():
    assert explained("D.4") == [
        "D.4 Property risk = 120.0  [Guide, section 4.1.3]",
        "│  M_E = max(25 % · V_E − ΔD; 0)",
        "│  = max(25 % · 500.0 − 5.0; 0)",
        "├─ D.2 Fall in property values = 25 %  [constant: Guide, section 4.1.3]",
        "├─ D.1 Property at market value = 500.0  [input: case.yaml, line 32, market.property.value]",
        "└─ D.3 Property derivatives in the fall = 5.0  [input: case.yaml, line 32, market.property.derivatives]",
    ]


def test_a_figure_is_expanded_once_and_no_deeper_than_asked():
    lines = [line for line in explained("A.11") if " A.8 " in line]
    assert len(lines) > 1 and sum("see above" not in line for line in lines) == 1
    assert len(explained("A.11", depth=0)) == 3


def test_a_row_leads_to_its_own_row_in_a_file_or_a_sheet(tmp_path):
    example = EXAMPLES / "pension-fund-2017"
    assert "run-off.csv, row 7, run_off.provisions" in "".join(explained("beta.3.mod.6", example))
    form = start_case(tmp_path, load_case(example), as_workbook=True)
    assert "case.xlsx, sheet run_off, row 9, run_off.provisions" in "".join(explained("β.3.mod.6", form))
