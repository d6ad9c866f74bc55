import re

import lxml.html
import pytest

from aktuar.calculate import work_out
from aktuar.engine.expression.latex import BREAK, in_numbers, in_symbols
from aktuar.show.maths import formula
from aktuar.show.page import origin_of
from support import ASSETS_CASE, EXAMPLES, GUIDE_CASE, REGULATION_CASE

CASES = [(path, {}) for path in (*sorted(EXAMPLES.iterdir()), ASSETS_CASE, REGULATION_CASE)]
CASES += [(case, {"what_if": {"equity": -0.4, "rates": -0.005}}) for case in (GUIDE_CASE, REGULATION_CASE)]


def is_whole(piece):
    """Whether it closes every group that it opens, and no other."""
    depth = 0
    for mark in re.findall(r"\\left|\\right|\\begin|\\end|[{}]", piece):
        depth += 1 if mark in (r"\left", r"\begin", "{") else -1
        if depth < 0:
            return False
    return depth == 0


@pytest.mark.parametrize(("case", "overrides"), CASES, ids=[case.name for case, _ in CASES])
@pytest.mark.slow
def test_no_line_may_break_inside_a_group_so_no_brace_is_printed(case, overrides):
    calculation = work_out(case, overrides)
    for figure in calculation.model.figures:
        if figure.expression is None or not figure.value.size:
            continue
        printed = [in_symbols(figure.expression, calculation.valuations.style, figure.column, origin_of)]
        for row in {0, len(figure.value) - 1}:
            latex, reasons = in_numbers(figure.expression, calculation.valuations.style, row, origin_of)
            printed += [latex, *reasons]
        for latex in printed:
            assert all(map(is_whole, latex.split(BREAK))), figure.id
            assert not re.search(r"[}\\]", lxml.html.fromstring(f"<p>{formula(latex)}</p>").text_content()), figure.id
