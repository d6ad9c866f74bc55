"""What an actuary takes from a book into pandas, and how the book answers a slip."""

import numpy as np
import pytest
from pytest import approx

from aktuar.calculate import work_out
from aktuar.show import RECORD, Chapter
from aktuar.show.names import applies, check_tag, is_known_figure
from support import ASSETS_CASE, EXAMPLES, GUIDE_CASE, ROOT, paying, with_lines, worked, worked_once

pytestmark = pytest.mark.filterwarnings("ignore:No kernel detected")


@pytest.fixture(scope="module")
def book():
    return Chapter(work_out(GUIDE_CASE))


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr("IPython.display.display", lambda data, metadata=None, **_: outputs.append((data, metadata)))
    return outputs


def test_a_frame_has_a_row_for_each_portfolio_and_no_total(book):
    frame = book.frame("B.6", "B.7", "B.11", "D.1")
    assert list(frame) == ["B.6", "B.7", "B.11", "D.1"] and frame.index.name == "portfolio"
    assert frame.loc["mod", "B.11"] == book["B.11.mod"] and frame["B.6"].sum() == approx(book["B.6"])
    assert np.isnan(frame.loc["ettar", "B.7"]) and set(frame["D.1"]) == {500}


def test_single_figures_make_one_row_and_years_are_numbers(book):
    assert book.frame("D.1", "D.4").to_dict("index") == {"total": {"D.1": 500, "D.4": 120}}
    curve = book.frame("curve")
    assert list(curve.index) == list(range(1, 151))
    assert curve["discount"].to_numpy() == approx(((1 + curve["rate"]) ** -curve.index.to_numpy()).to_numpy())


def test_lines_of_different_lengths_keep_all_their_years():
    lines = with_lines(rate=0, a={"cash_flows": paying(10, 20, 30)}, b={"cash_flows": paying(5, column="expenses")})
    book = Chapter(worked(**lines))
    assert book.frame("cash_flows")["payments"].to_dict() == {("a", 1): 10, ("a", 2): 20, ("a", 3): 30, ("b", 1): 5}
    assert book.frame("TP.best_estimate")["TP.best_estimate"].to_dict() == {"a": 60, "b": 5}


def test_a_triangle_is_cumulative_with_the_future_blank():
    paid = [(2023, 0, 10), (2023, 1, 5), (2023, 2, 1), (2024, 0, 20), (2024, 1, 8), (2025, 0, 30)]
    claims = {"paid": [dict(zip(("origin", "development", "values"), row, strict=True)) for row in paid]}
    triangle = Chapter(worked(**with_lines(a={"claims": claims | {"cumulative": False}}))).frame("triangles").loc["a"]
    assert triangle.fillna(-1).to_numpy().tolist() == [[10, 15, 16], [20, 28, -1], [30, -1, -1]]
    assert list(triangle.index) == [2023, 2024, 2025]


def test_the_asset_list_gives_the_posts_that_its_rows_enter():
    book = Chapter(work_out(ASSETS_CASE))
    assets = book.frame("holdings")
    rows = assets[assets["posts"].str.split().map(lambda posts: "D.1" in posts)]
    assert rows["value"].sum() == book["D.1.derived"] == 300


def test_figures_with_different_rows_cannot_share_a_frame(book):
    with pytest.raises(ValueError, match="different rows"):
        book.frame("R.1", "F.1")


def test_editing_a_frame_changes_no_figure(book):
    before, frame = book.frame("R.1"), book.frame("R.1")
    frame.iloc[0, 0] = 9
    assert book.frame("R.1").equals(before)


def test_the_source_is_the_posts_function_or_says_where_an_input_stands(book):
    assert "def property_loss(" in book.source("D.4") and "maximum(property_fall * property_value" in book.source("D.4")
    assert "case.yaml, line" in book.source("D.1")
    assert book.changed({"D.4": "D.1 / 2"}).source("D.4").endswith("D.1 / 2\n")


@pytest.mark.parametrize(
    "overrides",
    [
        {"market.property.value": 600},
        {"D.1": 600},
        {"property_fall": 0.3},
        {"D.2": "30 %"},
        {"parameters": {"property_fall": 0.3}},
        {"parameters.property_fall": 0.3},
        {"D.4": "0.3 * property_value - 5"},
        {"formulas": {"D.4": {"formula": "0.3 * property_value - 5", "reason": "To see"}}},
        {"formulas.D.4.formula": "145", "formulas.D.4.reason": "To see"},
    ],
)
def test_a_changed_book_has_other_keys_constants_or_formulas_and_the_first_stays(book, overrides):
    assert (book.changed(overrides)["D.4"], book["D.4"]) == approx((145, 120))


def test_changes_add_up(book):
    assert book.changed({"D.1": 1000}).changed({"property_fall": 0.1}).changed({"X.1": "2 * D.4"})["X.1"] == 190


def test_a_shown_post_is_a_scrap_named_by_its_id(shown):
    Chapter(work_out(GUIDE_CASE)).posts("D.4")
    scraps = [payload for data, _ in shown for kind, payload in data.items() if "scrap" in kind]
    assert [(scrap["name"], scrap["data"]) for scrap in scraps] == [("D.4", 120)]


def test_what_a_changed_book_shows_is_marked_and_is_neither_scrap_nor_anchor(book, shown):
    book.changed({"D.1": 600}).posts("D.4")
    ((data, metadata),) = shown
    assert "A what-if" in data["text/html"] and "data-defines" not in data["text/html"] and RECORD not in metadata


@pytest.mark.parametrize(
    ("slip", "nearest"),
    [
        (lambda book: book.posts("TP.nett"), "TP.net"),
        (lambda book: book.table("MB.paid_oldage"), "MB.paid_old_age"),
        (lambda book: book.frame("D.44"), "D.4"),
        (lambda book: book.rows("propety_value"), "property_value"),
        (lambda book: book.listing("findngs"), "findings"),
        (lambda book: book.has("holdngs"), "holdings"),
        (lambda _: applies(["if:members", "unless:no-2091"], set()), "no-2019"),
    ],
)
def test_a_name_that_no_rule_set_knows_raises_with_the_nearest(book, slip, nearest):
    with pytest.raises(LookupError, match=f"the nearest is {nearest}"):
        slip(book)


def test_a_name_that_only_other_cases_have_is_passed_over(book, shown):
    book.posts("TP.net", "SK.coverage", "MB.paid_old_age", "TP.net.motor")
    assert shown == [] and not book.has("provisions") and book.frame("TP.net").empty


@pytest.mark.parametrize("case", [*sorted(EXAMPLES.iterdir()), ASSETS_CASE, GUIDE_CASE], ids=lambda path: path.name)
def test_every_figure_and_feature_of_the_examples_is_declared(case):
    calculation = worked_once(case)
    names = {name for figure in calculation.model.figures for name in (figure.post, figure.name) if name}
    assert [name for name in names if not is_known_figure(name)] == [], f"add them to {ROOT / 'notebooks/names.yaml'}"
    for feature in calculation.features:
        check_tag(feature, set())
