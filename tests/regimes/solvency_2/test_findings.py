import pytest

from regimes.solvency_2.insurers import DEPOSIT, bond, figures, insurer, pensioners, premiums, said
from support import EXAMPLES, paying, refused, worked_once

FIRE, LIFE = ({"business": business, "cash_flows": paying(50)} for business in (7, 32))
SHARES = {"kind": "equity", "value": 5, "currency": "BRL"}


@pytest.mark.parametrize(
    ("code", "keys", "mending"),
    [
        ("life_line_unstressed", {"lines": {"a": LIFE}}, {"life": 5}),
        ("no_net_premiums", {"lines": {"a": FIRE}}, {"premium_reserve": 5}),
        ("no_net_premiums", {"lines": {"a": FIRE | {"business": 2}}}, {"health": 5}),
        (
            "members_without_catastrophe",
            {"members": pensioners(), "lines": {"a": {"business": 32, "members": "nyfleks"}}},
            {"catastrophe": "none"},
        ),
        ("absent_modules", {"scr": {"market": 1, "default": 1, "life": 1, "health": 1}}, {"non_life": "none"}),
        ("no_earlier_premiums", {"scr": {"earned": {"non_life": 9}}}, {"earned_before": {"non_life": 0}}),
        (
            "recoverables_differ",
            {"lines": {"a": FIRE | {"reinsurance": {"share": 0.5}}}},
            {"reinsurers": [{"name": "Re", "recoverables": 24.6}]},
        ),
    ],
)
def test_a_lacking_input_is_a_finding_until_it_is_given(code, keys, mending):
    assert code in said(**keys)
    assert code not in said(**keys | {"scr": keys.get("scr", {}) | mending})


def test_an_own_formula_for_a_module_does_not_excuse_its_lacking_parts():
    formulas = {"SCR.life": {"formula": "mortality + longevity", "reason": "No diversification"}}
    assert "scr.longevity" in said(scr={"mortality": 1}, formulas=formulas)["absent_modules"]


def test_the_lacking_floor_of_the_minimum_is_a_warning():
    assert "mcr.absolute_floor" in said(scr={"total": 1})["absent_inputs"]


def test_a_composite_is_told_what_is_missing():
    assert "S.28.02" in said(lines={"a": FIRE, "b": LIFE})["composite"]
    assert "composite" not in said(lines={"a": FIRE, "b": LIFE | {"business": 34}})


def test_premiums_among_a_non_life_lines_cash_flows_are_a_finding():
    assert "non_life_premiums" in said(lines={"a": FIRE | {"cash_flows": paying(5, column="premiums")}})


@pytest.mark.parametrize(("day", "is_late"), [("2027-01-29", False), ("2027-01-30", True)])
def test_the_amended_formula_gives_a_warning(day, is_late):
    assert ("constants_out_of_date" in said(scr={"total": 1}, valuation_date=day)) == is_late


def test_a_foreign_share_without_a_country_is_a_warning():
    assert "no_country_in_the_eea" in said(SHARES, scr={"symmetric_adjustment": 0})
    assert "no_country_in_the_eea" not in said(SHARES | {"country": "BR"}, scr={"symmetric_adjustment": 0})


def test_a_key_without_an_effect_is_a_finding():
    assert "collateral_unused" in said(bond(collateral=50))
    assert "a.region" in said(lines={"a": FIRE | {"business": 9, "region": 2}})["key_unused"]
    unused = said(scr={"symmetric_adjustment": 0.05, "tax_rate": 0.2})["key_unused"]
    assert "scr.symmetric_adjustment" in unused and "scr.tax_rate" in unused


@pytest.mark.parametrize("move", ["equity", "property", "spreads", "currency"])
def test_a_move_that_reaches_nothing_is_a_finding(move):
    assert f"what_if.{move}" in said(DEPOSIT, what_if={move: 0.01})["nothing_to_move"]
    rows = SHARES, bond(), {"kind": "property", "value": 1}
    assert "nothing_to_move" not in said(*rows, scr={"symmetric_adjustment": 0}, what_if={move: 0.01})


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"lines": {"a": LIFE | {"net_premiums": premiums(1)}}}, "net_premiums"),
        ({"lines": {"a": LIFE | {"business": "pets"}}}, "business"),
        ({"lines": {"a": LIFE}, "scr": {"reserve_volume": {"a": 1}}}, "reserve_volume"),
        ({"scr": {"earned": {"life": 1, "unit_linked": 2}}}, "unit_linked"),
        ({"scr": {"foreign_liabilities": {"SEK": 1}}}, "SEK"),
        ({"scr": {"reinsurers": [{"name": "Re"}]}}, "recoverables"),
        ({"scr": {"market": -1}}, "scr.market"),
        ({"what_if": {"rates": 0.01}}, "needs `holdings`"),
        ({"what_if": {"rates": 0.01}, "holdings": []}, "needs `holdings`"),
    ],
)
def test_keys_that_do_not_fit_together_are_refused(keys, place):
    assert place in refused(**insurer(**keys))


@pytest.mark.parametrize(("grouped", "is_much"), [(20, False), (21, True)])
def test_over_a_fifth_of_the_assets_in_diversified_rows_is_a_warning(grouped, is_much):
    customers = {"kind": "fund", "value": 400, "portfolio": "unit_linked", "diversified": True}
    assert ("much_diversified" in said(bond(grouped, diversified=True), bond(100 - grouped), customers)) == is_much


def test_the_example_has_no_finding_on_its_assets():
    assert "holdings" not in {finding.where for finding in worked_once(EXAMPLES / "swedish-composite-2025").findings}


@pytest.mark.parametrize("timed", [{"indexation": {"share": 1}}, {"expense_per_member": 1}, {}])
@pytest.mark.parametrize("count", [4, 30])
def test_a_longevity_risk_that_privacy_changes_is_a_warning(count, timed):
    members = pensioners() | {"table": pensioners()["table"][:count]}
    keys = {"lines": {"a": {"business": 32, "members": "nyfleks"} | timed}, "section": {"inflation": 0.02}}
    exact = members | {"write_values": True}
    is_off = figures(members=members, **keys)["SCR.longevity"] != pytest.approx(
        figures(members=exact, **keys)["SCR.longevity"], rel=0.01
    )
    assert is_off == (count < 5 and bool(timed))
    assert ("SCR.longevity" in said(members=members, **keys).get("few_stressed_contracts", "")) == is_off
    assert "few_stressed_contracts" not in said(members=exact, **keys) | said(members=members, scr={"life": 1}, **keys)


def test_a_net_requirement_above_the_gross_one_is_a_warning():
    assert "20.0" in said(scr={"market": 100, "market_net": 120})["net_above_gross"]
    assert "net_above_gross" not in said(scr={"market": 100, "market_net": 100.5})
