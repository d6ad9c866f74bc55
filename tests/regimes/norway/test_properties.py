"""What must hold for any case, tried on seeded variations of one that has every section."""

import random

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from aktuar.calculate import work_out
from aktuar.engine import Kind
from aktuar.engine.expression import Unit
from aktuar.engine.expression.nodes import Operation
from aktuar.engine.expression.numeric import evaluate
from support import BARE, GUIDE_CASE, REGULATION_CASE

WRITTEN = yaml.safe_load(GUIDE_CASE.read_text(encoding="utf-8"))
NOT_AMOUNTS = {"unit", "duration", "year", "maturity", "index", "index_average"}
# Another amount bounds each of these, or must add up to it.
TIED = {
    "mod",
    "run_off",
    "strengthening_need",
    "strengthening_by_customers",
    "unpaid_capital",
    "loss_with_reinsurance",
    "loss_without_reinsurance",
}
seeds, rule_sets = st.integers(0, 2**32), st.sampled_from(["no-2018", "no-2019"])


def scaled(value, factor, skipped=frozenset()):
    if isinstance(value, dict):
        return {
            key: part if key in NOT_AMOUNTS | skipped else scaled(part, factor, skipped) for key, part in value.items()
        }
    if isinstance(value, list):
        return [scaled(part, factor, skipped) for part in value]
    return value * factor() if isinstance(value, int | float) else value


def shuffled(value, dice):
    if isinstance(value, dict):
        return {key: shuffled(value[key], dice) for key in dice.sample(list(value), len(value))}
    return [shuffled(part, dice) for part in dice.sample(value, len(value))] if isinstance(value, list) else value


def varied(seed, rules):
    dice = random.Random(seed)
    return scaled(WRITTEN, lambda: dice.uniform(0.2, 3), TIED) | {"rules": rules}


@given(seeds, rule_sets)
@pytest.mark.slow
def test_doubling_all_amounts_doubles_every_amount_and_leaves_every_ratio(seed, rules):
    keys = varied(seed, rules)
    once, twice = work_out(BARE, keys).model, work_out(BARE, scaled(keys, lambda: 2)).model
    for single, double in zip(once.figures, twice.figures, strict=True):
        if single.unit in (Unit.AMOUNT, Unit.RATE, Unit.PERCENT):
            factor = 2 if single.unit is Unit.AMOUNT else 1
            assert double.value == approx(factor * single.value, rel=1e-10, abs=1e-9, nan_ok=True), single.id


@given(seeds, rule_sets)
@pytest.mark.slow
def test_the_order_of_rows_and_keys_does_not_matter(seed, rules):
    keys = varied(seed, rules)
    assert work_out(BARE, shuffled(keys, random.Random(seed))).model.results == approx(
        work_out(BARE, keys).model.results, rel=1e-12
    )


@given(seeds, rule_sets)
@pytest.mark.slow
def test_an_aggregate_never_exceeds_its_sum(seed, rules):
    figures = work_out(BARE, varied(seed, rules)).model.figures
    aggregates = [
        one for one in figures if isinstance(one.expression, Operation) and one.expression.name == "aggregate"
    ]
    assert {"A.6", "C.7", "H.1", "H.2", "I.12", "M.15"} <= {one.id for one in aggregates}
    for figure in aggregates:
        risks = [evaluate(risk) for risk in figure.expression.arguments[1:]]
        assert all((risk >= 0).all() for risk in risks), figure.id
        assert 0 <= figure.number <= sum(risk.sum() for risk in risks) * (1 + 1e-12), figure.id


@pytest.mark.parametrize("case", [GUIDE_CASE, REGULATION_CASE])
def test_no_formula_uses_one_symbol_for_two_figures_and_each_has_a_source(case):
    for figure in work_out(case).model.figures:
        named = {
            (operand.symbol, operand.column): operand
            for operand in figure.operands
            if operand.symbol and operand.unit is not Unit.TEXT
        }
        assert len(named) == sum(bool(one.symbol) and one.unit is not Unit.TEXT for one in figure.operands), figure.id
        assert figure.source or figure.kind is Kind.DEFAULT, figure.id
