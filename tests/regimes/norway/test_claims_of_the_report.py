"""The report says what was checked, what was not, what the actuary has not stated, and which keys do nothing."""

import pytest

from aktuar.show import data, statements
from aktuar.show.page import Page
from support import IN_FORCE, by_age, findings, flat, guaranteed, member, paying, with_lines, with_members, worked

RETIRED = member(old_age_pension=10, retirement_age=0)
PORTFOLIO = {"premium_reserve": 1000, "duration": 15, "guaranteed_rate": 0.025}
GENERATOR = {"count": 100, "mean_reversion": 0.05, "rate_volatility": 0.008}
K2013 = {"mortality": {"basis": "K2013-longevity"}}


def outcome(calculation, words):
    (check,) = (check for check in calculation.review.checks if words in check.text)
    return check.findings


def test_an_empty_case_passes_nothing_but_its_unit():
    assert [check.text for check in worked().review.checks if check.findings == []] == ["The case gives its unit"]


def test_members_without_a_booked_reserve_or_experience_pass_neither_check():
    calculation = worked(**with_members(RETIRED))
    assert outcome(calculation, "ages, rates and benefits") == []
    for words in ("have a booked reserve", "Each typed or booked B.1", "year's deaths", "new cases of disability"):
        assert outcome(calculation, words) is None
    assert "Not checked: the case has no deaths under" in data.checks(Page(calculation))


def test_each_member_check_has_its_own_findings():
    experience = [{"age": 70, "sex": "M", "exposure": 1000, "deaths": 200}]
    calculation = worked(**with_members(RETIRED | {"booked_reserve": 1}, **{"members.experience": experience}))
    counts = [len(outcome(calculation, words)) for words in ("ages, rates", "have a booked reserve", "year's deaths")]
    assert counts == [0, 1, 1] and outcome(calculation, "new cases of disability") is None


def test_a_market_without_hedges_passes_no_check_of_them():
    calculation = worked(market={"property": {"value": 10}})
    assert outcome(calculation, "hedges of equities") is None and outcome(calculation, "currency hedges") is None


@pytest.mark.parametrize("keys", [{}, IN_FORCE, with_lines(a={"cash_flows": paying(1)})], ids=["2018", "2019", "eiopa"])
def test_the_duties_without_a_statement_are_listed(keys):
    duties = {"data": "The data were reconciled to the payroll.", "methods": "TODO"}
    calculation = worked(**keys, narrative={"duties": duties})
    (listed,) = (finding.text for finding in calculation.findings if finding.where == "narrative.duties")
    assert "methods, models" in listed and "reinsurance" in listed and "quality of the data" not in listed
    page = Page(calculation)
    assert "TODO" not in statements.duties(page) and "methods, models" in statements.warnings(page)


def test_a_placeholder_is_no_opinion():
    calculation = worked(narrative={"opinion": "TODO", "assumptions": {"mod": {"other": "None.", "margins": "tbd"}}})
    assert "has not yet given the opinion" in statements.narrative(Page(calculation), "opinion")
    (said,) = (finding.text for finding in calculation.findings if finding.where == "narrative")
    assert said.endswith("`narrative.opinion`, `narrative.assumptions.mod.margins`.")


@pytest.mark.parametrize(
    ("key", "usual", "keys"),
    [
        ("portfolios.mod.guaranteed_rate", 0.025, {"curve": flat(0.03), "portfolios": {"mod": PORTFOLIO}}),
        ("market.equity.symmetric_adjustment", -0.075, {}),
        ("market.equity.symmetric_adjustment", 0.1, {}),
        ("operational.unit_linked_cost_share", 0.005, {"portfolios": {"invvalg": {"premium_reserve": 9}}}),
        ("what_if.equity", -0.3, {"market.equity": {"symmetric_adjustment": 0, "type1": {"value": 9}}}),
        ("guarantee.portfolios.mod.asset_volatility", 0.05, guaranteed(GENERATOR)),
        ("technical_provisions.inflation", 0.02, with_lines(a={"cash_flows": paying(1)})),
    ],
)
def test_a_rate_that_looks_divided_by_100_twice_is_a_finding(key, usual, keys):
    def said(value):
        return [finding.text for finding in worked(**keys | {key: f"{value:.8f}"}).findings if "twice" in finding.text]

    assert not said(usual) and not said(0)
    (text,) = said(usual / 100)
    assert key in text and f"Is {usual * 100:g} % meant?" in text


def test_a_curve_may_pass_through_zero_but_not_lie_there():
    assert "twice" in findings(curve=flat(0.0004))["curve.spots.rate"]
    rising = [{"maturity": 1, "rate": 0.0001}, {"maturity": 150, "rate": 0.03}]
    assert "curve.spots.rate" not in findings(curve={"method": "spot", "spots": rising})


@pytest.mark.parametrize(
    ("where", "keys"),
    [
        ("portfolios.gammel", IN_FORCE | {"curve": flat(0.03), "portfolios": {"gammel": {"duration": 5}}}),
        ("operational.unit_linked_cost_share", {"operational.unit_linked_cost_share": 0.005}),
        ("market.concentration_rating", {"market.concentration_rating": "weighted"}),
        (
            "market.concentration.rating",
            {"market.concentration": [{"counterparty": "X", "kind": "equity", "rating": "AA", "exposure": 1}]},
        ),
        ("counterparty.loss_without_reinsurance", {"counterparty.loss_without_reinsurance": 9}),
        ("what_if.property", {"what_if.property": -0.2}),
        ("what_if.spreads", {"what_if.spreads": 0.01}),
        ("expert_judgements", {"expert_judgements": [{"subject": "Lapses", "judgement": "None are assumed"}]}),
        (
            "members.tariff.partner",
            with_members(RETIRED, basis=K2013 | {"partner": {"probability": 0.6, "age_difference": 3}}),
        ),
        (
            "members.tariff.mortality.base_year",
            with_members(RETIRED, basis={"mortality": {"table": by_age([0], intensity=0.05), "base_year": 2020}}),
        ),
        (
            "members.experience.new_disabled",
            with_members(RETIRED)
            | {"members.experience": [{"age": 50, "sex": "M", "exposure": 90, "deaths": 0, "new_disabled": 1}]},
        ),
        ("guarantee.portfolios.mod.covers_negative_return", guaranteed(GENERATOR, covers_negative_return=True)),
    ],
)
def test_a_key_that_changes_nothing_gets_a_finding(where, keys):
    assert where in findings(**keys)


def test_a_limitation_is_printed_as_written_even_if_it_is_a_number_or_one_word():
    limitation = {"subject": "Birth dates", "limitation": "Missing", "effect": "0.5 %", "owner": "HR"}
    shown = data.limitations(Page(worked(data_limitations=[limitation])))
    assert all(f">{text}<" in shown for text in limitation.values())
    assert shown.count("Not stated.") == 1
