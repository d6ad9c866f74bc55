"""The limits of § 21: 4 % in one sponsor, and 8 % in all of them with their groups."""

import pytest

from support import IN_FORCE, flat, refused, worked


def outcomes(sponsors, *rows, **more):
    """Of the two checks, in a fund of 1,000."""
    rest = {"name": "Offices", "kind": "property", "value": 1000 - sum(row["value"] for row in rows)}
    keys = IN_FORCE | {"curve": flat(0.03), "sponsors": sponsors} | (more or {"holdings": [*rows, rest]})
    checks = [check for check in worked(**keys).review.checks if check.dimension == "Legal limits"]
    return [check.findings and " ".join(finding.text for finding in check.findings) for check in checks]


def loan(issuer, value, **more):
    return {"name": "Loan", "kind": "loan", "duration": 2, "issuer": issuer, "value": value} | more


def test_every_kind_of_investment_in_one_sponsor_counts_towards_four_percent():
    sponsor = [{"name": "Havn AS"}]
    assert outcomes(sponsor, loan("Havn AS", 40)) == [[], []]
    deposit = {"name": "HAVN", "kind": "deposit", "value": 11}
    each, together = outcomes(sponsor, loan("Havn AS", 30), deposit)
    assert "4.10 % of its assets" in each and "allows 4 %" in each and together == []


@pytest.mark.parametrize(
    ("sponsors", "groups"),
    [
        ([{"name": "A"}, {"name": "B"}, {"name": "C"}], (None, None, None)),
        ([{"name": "A"}], ("G", "G", "G")),
        ([{"name": "A", "group": "G"}], (None, "G", "G")),
        ([{"name": "A"}], (None, "A", "B")),
    ],
)
def test_several_sponsors_and_their_groups_share_eight_percent(sponsors, groups):
    rows = [loan(name, 30, **({"group": group} if group else {})) for name, group in zip("ABC", groups, strict=True)]
    each, together = outcomes(sponsors, *rows, loan("Unrelated", 200))
    assert each == [] and "9.00 % of its assets" in together


def test_a_sponsor_that_no_row_names_is_no_silent_pass():
    assert "No row of the asset list has the sponsor Havn" in outcomes([{"name": "Havn"}], loan("Hamn", 90))[0]
    assert outcomes("none", loan("Havn", 90)) == [None, None]


def test_typed_exposures_are_searched_without_an_asset_list():
    market = {"property": {"value": 950}, "concentration": [{"counterparty": "Havn", "rating": "A", "exposure": 20}]}
    deposits = {"deposits": [{"counterparty": "Havn", "rating": "A", "amount": 50}]}
    each, together = outcomes([{"name": "Havn"}], market=market, counterparty=deposits)
    assert "7.00 % of its assets" in each and "only the rows of G.2" in together


def test_the_guide_has_no_such_key():
    assert "belongs to `rules: no-2019`" in refused(sponsors=[{"name": "Havn"}])
