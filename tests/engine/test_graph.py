from types import SimpleNamespace

import numpy as np
import pytest

from aktuar import RunError
from aktuar.engine import Figure, Kind, Model, RuleSet, post, step, variant
from aktuar.engine.expression import Amount, Unit


def given(name, value, column=None, kind=Kind.INPUT, id="X.0"):
    return Figure(
        name=name,
        post=id,
        symbol=name,
        label=name,
        unit=Unit.AMOUNT,
        value=np.array([value]),
        column=column,
        kind=kind,
        source="",
    )


@post("X.1", "d", "Doubled", columns="sides")
def doubled(base: Amount) -> Amount:
    return 2 * base


@post("X.2", "r", "Ratio")
def ratio(doubled: Amount, divisor: Amount) -> Amount:
    return doubled / divisor


def model(*more, divisor=4.0, **posts):
    rules = RuleSet().with_posts_of(SimpleNamespace(doubled=doubled, ratio=ratio, **posts))
    figures = [given("base", 1.0, "a"), given("base", 5.0, "b"), given("divisor", divisor, id="X.9"), *more]
    return Model(rules, figures, {"sides": ("a", "b")}, str)


def test_a_post_takes_its_own_column_and_a_post_without_columns_the_total():
    results = model().results
    assert (results["X.1.a"], results["X.1.b"], results["X.1"], results["X.2"]) == (2, 10, 12, 3)


def test_a_typed_figure_wins_over_a_derived_one_and_a_default_does_not():
    typed = model(given("ratio", 7.0, id="X.2")).results
    assert (typed["X.2"], typed["X.2.derived"]) == (7, 3)
    assert model(given("ratio", 7.0, kind=Kind.DEFAULT, id="X.2")).results["X.2"] == 3


def test_a_variant_calculates_every_post_on_the_way_again_and_leaves_them_as_they_were():
    results = model(without=variant("X.3", "w", "Without b", of="ratio", replacing={"base.b": None})).results
    assert (results["X.3"], results["X.2"]) == (0.5, 3)


def test_a_value_that_is_not_finite_stops_the_calculation():
    with pytest.raises(RunError, match=r"X\.2"):
        model(divisor=0.0)


def test_a_step_is_done_once_for_the_same_inputs():
    calls = []
    counted = step(lambda value: calls.append(value) or value)
    assert [counted(1), counted(1), counted(2)] == [1, 1, 2]
    assert calls == [1, 2]
