from math import hypot, sqrt

import pytest
from pytest import approx

import support
from aktuar import calculate
from aktuar.actuarial.holdings.keys import second_best
from aktuar.calculate import work_out
from aktuar.regimes.norway.holdings.profile import reconciliation_csv
from support import ASSETS_CASE, BARE, flat, refused, write_case

BASE = {"valuation_date": "2025-12-31", "curve": flat(0.02), "market.equity.symmetric_adjustment": 0}
# Each row's post, apart from the totals that it also enters.
WATCHED = (
    "B.25.domestic",
    "B.25.foreign",
    "C.1.type1",
    "C.1.type2",
    "C.1.infrastructure",
    "D.1",
    "E.1",
    "F.4",
    "M.8.lgd",
    "M.13",
    "Q.7.subsidiaries",
)


def row(kind, value=100, **columns):
    return {"name": f"A {kind}", "kind": kind, "value": value, **columns}


def worked(*rows, **keys):
    return work_out(BARE, {**BASE, "holdings": list(rows), **keys})


def posts(*rows, **keys):
    return worked(*rows, **keys).model.results


def entered(holding, rules):
    result = posts(holding, rules=rules)
    classes = [id for id in result if id.startswith("F.1.") and id.count(".") == 2]
    return {id for id in (*WATCHED, *classes, "G.3") if result.get(id)}


def bond(kind, **columns):
    return row(kind, duration=3, **columns)


HOME, ABROAD = "B.25.domestic", "B.25.foreign E.1"


@pytest.mark.parametrize(
    ("holding", "guide", "regulation"),
    [
        (bond("bond", rating="A"), f"{HOME} F.1.A G.3", None),
        (bond("loan", currency="EUR"), f"{ABROAD} F.1.unrated G.3", None),
        (bond("term_deposit", rating="BB"), f"{HOME} F.1.BB G.3", None),
        (bond("covered_bond", rating="Aa2"), f"{HOME} F.1.covered_AA G.3", None),
        (bond("covered_bond", rating="A"), f"{HOME} F.1.A G.3", None),
        (bond("infrastructure_bond", rating="A"), f"{HOME} F.1.A G.3", f"{HOME} F.1.infrastructure_A G.3"),
        (bond("infrastructure_bond"), f"{HOME} F.1.unrated G.3", f"{HOME} F.1.infrastructure_BBB G.3"),
        (bond("infrastructure_bond", rating="BB"), f"{HOME} F.1.BB G.3", None),
        (bond("municipal_bond"), f"{HOME} F.1.AA G.3", None),
        (bond("municipal_bond", rating="AAA"), f"{HOME} F.1.AAA G.3", None),
        (bond("municipal_bond", country="PL", state_rating="A-"), f"{HOME} F.1.BBB G.3", None),
        (bond("government_bond"), f"{HOME} F.4", None),
        (bond("government_bond", country="US", currency="USD", rating="AA+"), f"{ABROAD} F.4", None),
        (bond("government_bond", country="BR", currency="BRL", rating="BB"), f"{ABROAD} F.4", f"{ABROAD} F.1.BB G.3"),
        (bond("government_bond", country="PL", currency="EUR", rating="A"), f"{ABROAD} F.1.A G.3", f"{ABROAD} F.1.A"),
        (bond("mortgage", collateral_value=150), f"{HOME} M.13", None),
        (bond("mortgage", collateral_value=200), HOME, None),
        (row("deposit", currency="SEK"), "M.8.lgd E.1", None),
        (row("deposit", -100), "", None),
        (row("equity", country="JP", currency="JPY"), "C.1.type1 E.1 G.3", None),
        (row("equity", country="CN"), "C.1.type2 G.3", None),
        (row("equity", diversified="ja"), "C.1.type1", None),
        *[
            (row(kind), "C.1.type2 G.3", None)
            for kind in ("unlisted_equity", "private_equity", "hedge_fund", "leveraged_property")
        ],
        (row("commodity"), "C.1.type2", None),
        (row("fund"), "C.1.type2", None),
        (row("financial_subsidiary"), "Q.7.subsidiaries", "C.1.type2 G.3"),
        (row("infrastructure_equity"), "C.1.type2 G.3", "C.1.infrastructure G.3"),
        (row("property"), "D.1", None),
        (row("other_derivative", issuer="X", currency="USD"), "M.8.lgd", None),
        (row("other_derivative"), "", None),
        (row("bond", currency="USD", portfolio="invvalg"), "", None),
        (row("equity", portfolio="defined_contribution"), "", None),
    ],
    ids=lambda value: value["kind"] if isinstance(value, dict) else "",
)
def test_each_kind_enters_its_posts(holding, guide, regulation):
    assert entered(holding, "no-2018") == set(guide.split())
    assert entered(holding, "no-2019") == set((regulation or guide).split())


@pytest.mark.parametrize(
    ("written", "counts"),
    [
        ("AA-", "AA"),
        ("Baa1; A; BBB (high)", "BBB"),
        ("AAA / Aa1 / A", "AA"),
        ("Aaa, AAA", "AAA"),
        ("NR; Ba3", "BB"),
        ("Caa2", "CCC"),
        ("D", "CCC"),
        ("A (low)", "A"),
        ("NR", "unrated"),
        ("AAB", None),
    ],
)
def test_the_second_best_rating_counts_in_any_agencys_scale(written, counts):
    assert second_best(written) == counts


def test_durations_are_weighted_by_value_and_amortised_rows_stay_out_of_test_2():
    result = posts(
        row("bond", 300, rating="A", modified_duration=5),
        row("bond", 100, rating="A", duration=0.2, spread_duration=3, amortised_cost="yes", book_value=90),
        stress_test_2={"minimum_capital": 1},
    )
    assert (result["B.26.domestic"], result["F.1.duration.A"]) == approx(((300 * 5.1 + 20) / 400, 4.5))
    assert (result["b.1"], result["b.2.domestic"], result["f.1.A"], result["Q.23"]) == approx((300, 5.1, 300, 10))


def test_a_counterparty_is_the_group_else_the_issuer_else_the_name():
    rows = [
        bond("bond", rating="A", issuer="X", group="G"),
        bond("bond", rating="A", issuer="x"),
        row("equity") | {"name": "G"},
    ]
    result = posts(*rows, bond("covered_bond", rating="AAA", issuer="X", value=200), row("property", 500))
    assert result["G.3"] == approx(hypot(285 * 0.73, 50 * 0.12))


def test_small_exposures_are_left_out_of_the_table_and_change_nothing():
    small = [row("equity", 1) | {"name": f"Issuer {number}"} for number in range(900)]
    calculation = worked(*small, row("equity", 100))
    assert calculation.model.results["G.3"] == approx(85 * 0.73)
    assert len(calculation.model["exposure"].value) == 5


def test_derivatives_change_with_the_shocks_of_both_tests():
    result = posts(
        row("currency_forward", 0, exposure=-200),
        row("equity_future", 0, exposure=-100, country="US"),
        row("equity_future", 0, exposure=10, country="CN"),
        row("interest_swap", 0, exposure=-102, duration=10),
        row("credit_default_swap", 0, exposure=100, spread_duration=5, reference_rating="BBB"),
        row("credit_default_swap", 0, exposure=-900, spread_duration=5, reference_rating="BBB"),
        stress_test_2={"minimum_capital": 1},
    )
    expected = {
        "E.3": -50, "E.4": 50, "e.3": -24, "e.4": 24, "C.4.type1": 39, "C.4.type2": -4.9, "c.4": 18,
        "B.32": 1000 * 0.02 * 0.42, "B.33": -1000 * 0.02 * 0.31, "b.7": 15, "b.8": -15,
        "F.2": -12.5, "B.25": 0, "G.1": 0,
    }  # fmt: skip
    assert {id: result[id] for id in expected} == approx(expected)


def test_a_swap_follows_the_cases_lookup_of_durations():
    swap = row("interest_swap", 0, exposure=102, duration=2.6)
    assert posts(swap, duration_lookup="nearest")["B.32"] == approx(-260 * 0.02 * 0.64)
    assert posts(swap)["B.32"] == approx(-260 * 0.02 * 0.664)


@pytest.mark.parametrize("typed", [{}, {"market.currency.derivatives_down": 0}])
def test_a_netting_sets_mitigation_is_what_market_risk_would_rise_by_without_it(typed):
    model = worked(
        row("property", 400, currency="EUR"),
        row("currency_forward", 7, exposure=-100, issuer="Hedger", rating="AA", collateral=4),
        row("currency_forward", -2, exposure=-200, issuer="hedger", rating="A"),
        row("currency_forward", 0, exposure=40, issuer="Taker", rating="A"),
        **typed,
    ).model

    def market(position):
        return sqrt(100**2 + (position / 4) ** 2 + 0.5 * 100 * position / 4)

    assert model["derivative_mitigation"].value == approx([market(440) - market(140), 0])
    assert (model["derivative_value"].value[0], model["derivative_collateral"].value[0]) == (5, 4)
    assert model["derivative_rating"].text == ("A", "A")


def test_a_typed_figure_wins_and_a_gap_is_a_finding():
    typed = {
        "market.property.value": 120,
        "market.spread.classes.A.value": 50,
        "counterparty.deposits": [{"counterparty": "X", "rating": "A", "amount": 5}],
        "market.currency.foreign_liabilities": 30,
    }
    calculation = worked(row("property", currency="EUR"), bond("bond", rating="A"), row("deposit"), **typed)
    result = calculation.model.results
    assert (result["D.1"], result["D.1.derived"], result["F.3"], result["M.8.lgd"], result["E.1"]) == approx(
        (120, 100, 2.1, 5, 70)
    )
    found = {finding.where for finding in calculation.findings}
    assert {"D.1", "market.spread.classes.A.value", "counterparty.deposits"} <= found
    assert not {"market.equity", "counterparty"} & found


@pytest.mark.parametrize(
    ("holding", "said"),
    [
        (row("fund"), "not looked through"),
        (row("other_derivative", exposure=70), "NOK\xa070.0 million"),
        (row("credit_default_swap", exposure=-70, duration=1), "bought on an exposure of NOK\xa070.0 million"),
        (row("equity", diversified="yes"), "over 20 % of the assets"),
        (row("equity", currency="INR"), "no country"),
        (bond("municipal_bond", country="SE"), "state_rating"),
    ],
)
def test_what_is_assumed_or_left_out_is_a_finding(holding, said):
    assert any(said in finding.text for finding in worked(holding).findings)


@pytest.mark.parametrize(
    ("holding", "said"),
    [
        (row("bond"), "needs a duration"),
        (row("currency_forward"), "needs an exposure"),
        (bond("mortgage"), "needs a collateral_value"),
        (row("share"), "expected one of bond"),
        (row("equity", country="Atlantis"), "a country's code"),
        (row("equity", rating="good"), "one or more ratings"),
        (row("equity", -5), "net short position"),
        (row("equity", look_through="case.yaml"), "only a fund"),
        (row("equity", durasjon=1), "is unknown"),
        ({"name": "X", "kind": "equity"}, "value: the cell is empty"),
    ],
)
def test_a_row_that_cannot_be_treated_is_refused(holding, said):
    assert said in refused(BARE, {**BASE, "holdings": [holding]})


def test_the_case_must_give_what_its_assets_need():
    assert "symmetric_adjustment" in support.refused(holdings=[row("equity")])
    assert "curve: the key is missing" in support.refused(holdings=[bond("bond")])


def funds(folder, **files):
    for name, rows in files.items():
        (folder / f"{name}.csv").write_text("name,kind,value,exposure,look_through\n" + rows)
    return write_case(folder, "holdings: top.csv\nmarket: {equity: {symmetric_adjustment: 0}}\n")


def test_funds_within_funds_are_scaled_to_the_value_that_is_held(tmp_path):
    case = funds(
        tmp_path,
        top="F,fund,200,,a.csv\n",
        a="P,property,30,,\nG,fund,10,,b.csv\n",
        b="S,equity,5,,\nH,currency_forward,0,-4,\n",
    )
    result = calculate(case)
    assert (result["D.1"], result["C.1"], result["E.3"]) == approx((150, 50, -10))


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"a": "G,fund,1,,b.csv\n", "b": "H,fund,1,,a.csv\n"}, "b.csv, row 2: the fund in a.csv contains itself"),
        ({"a": "G,fund,1,,top.csv\n"}, "contains itself"),
        ({"a": "S,equity,5,,\nD,deposit,-5,,\n"}, "add up to 0"),
        (
            {"a": "G,fund,1,,f0.csv\n", **{f"f{n}": f"G,fund,1,,f{n + 1}.csv\n" for n in range(12)}},
            "nested more than 10",
        ),
        (
            {"a": "G,fund,1,,b.csv\n" * 300, "b": "G,fund,1,,c.csv\n" * 300, "c": "S,equity,1,,\n" * 300},
            "more than 2,000,000 rows",
        ),
    ],
)
def test_a_fund_that_cannot_be_looked_through_is_refused(tmp_path, files, said):
    assert said in refused(funds(tmp_path, top="F,fund,200,,a.csv\n", **files))


def test_every_row_is_reconciled_and_no_name_becomes_a_formula():
    calculation = work_out(ASSETS_CASE)
    lines = reconciliation_csv(calculation.valuations.treated).decode("utf-8-sig").splitlines()
    assert len(lines) == 1 + 23 - 1 + 4 == 1 + calculation.model["class_rows"].value.sum()
    assert calculation.model["class_value"].value.sum() == approx(calculation.case.holdings.listed["value"].sum())
    assert '"holdings.csv, row 11",,\'=1+1,"Equities, type 1",55.0,C.1 G.2' in lines
    assert calculation.model["largest_loss_share"].value.sum() == approx(100)


@pytest.mark.parametrize(
    ("holding", "said"),
    [
        (row("currency_forward", 0, currency="NOK", exposure=450), "A domestic leg must have exposure 0"),
        (row("other_derivative", issuer="Bank", exposure=1), "give their counterparty no rating"),
        (row("property", book_value=0), "book value of 0"),
        (row("bond", duration=0, modified_duration=6), "far from their modified duration"),
        (row("bond", duration=1, collateral=6), "not held for a derivative"),
    ],
)
def test_a_row_that_may_not_mean_what_it_says_is_a_finding(holding, said):
    assert said in " ".join(finding.text for finding in worked(holding).findings)


def test_three_letters_that_are_no_currency_are_refused():
    assert "an ISO currency code" in refused(**BASE, holdings=[row("property", currency="NKR")])


def test_a_funds_list_keeps_its_own_portfolios_and_takes_the_asset_lists_settings(tmp_path):
    (tmp_path / "f.csv").write_text("name;kind;value;portfolio\nA;property;1,500;\nB;bond;500;invvalg\n")
    (tmp_path / "h.csv").write_text("name;kind;value;currency;look_through\nF;fund;501,5;SEK;f.csv\n")
    calculation = work_out(write_case(tmp_path, "holdings: {file: h.csv, decimal: comma}\n"))
    assert calculation.model.results["D.1"] == approx(1.5)
    assert any("The fund is in SEK" in finding.text for finding in calculation.findings)


@pytest.mark.parametrize(("written", "read"), [("AA-u", "AA"), ("A (sf)", "A"), ("N.R.", "unrated")])
def test_a_rating_may_carry_a_qualifier(written, read):
    assert second_best(written) == read
