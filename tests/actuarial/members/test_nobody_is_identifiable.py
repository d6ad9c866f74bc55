"""What someone with a run's folder can learn about one member."""

import json
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from aktuar import InputError
from aktuar.actuarial.members import aggregates
from aktuar.actuarial.members.periods import Pensions, period_starts
from support import by_age, member, posts, with_lines, with_members, worked

TODAY = date(2025, 12, 31)
BASIS = {
    "mortality": {"basis": "K2013-longevity"},
    "partner": {"probability": 0.7, "age_difference": 3},
    "disability": {"table": by_age([0], incidence=0.01, recovery=0.05)},
}


def aged(age, id="lone", **columns):
    return member(id=str(id), birth_date=TODAY - timedelta(round(age * 365.25)), old_age_pension=1) | columns


def crowd(count, youngest, oldest, **columns):
    return [aged(age, f"{youngest}-{at}", **columns) for at, age in enumerate(np.linspace(youngest, oldest, count))]


def stored(*rows, **more):
    return json.loads(aggregates.as_json(worked(**with_members(*rows, basis=BASIS, **more)).study, ()))


def series(document):
    """Every stored row of figures by year."""
    arrays = [*document["yearly_values"].values(), *document["others"].values()]
    arrays += [document["payments"][basis] for basis in ("tariff", "best_estimate")]
    return np.concatenate([np.reshape(array, (-1, len(document["payments"]["times"]))) for array in arrays])


def starts_of(*lives):
    """Each life is an age, and the ages at which the pension starts and ends."""
    age, start, end = np.array(lives, float).T
    pensions = Pensions(np.arange(len(lives)), np.zeros(len(lives)), age, start, end)
    return period_starts(pensions, np.zeros(len(lives), int), 1)[0]


def test_a_period_holds_the_retirements_of_five_people_or_of_none():
    years = [2, 2, 3, 5, 6, 10, 10, 10, 10, 10, 14, 30]
    starts = starts_of(*[(80, 67, 120)] * 500, *((66.5 - year, 67, 120) for year in years))
    assert np.bincount(np.searchsorted(starts, years, "right") - 1).tolist() == [0, 0, 5, 0, 0, 0, 7]


def test_one_persons_layers_are_not_five_people():
    crowded = [aged(50.5, guaranteed_rate=0.01, retirement_age=age) for age in range(62, 68)]
    assert len(stored(*crowd(300, 30, 90), *crowded)["payments"]["rates"]) == 1


def test_the_last_years_are_one_period_that_begins_while_five_are_alive():
    few, many = (starts_of(*[(70, 67, 120)] * count) for count in (9, 1000))
    assert few == [0] and many[:30] == list(range(30)) and many[-1] < 40


@pytest.mark.parametrize(
    "own",
    [{}, {"guaranteed_rate": 0.0125}, {"portfolio": "mod"}, {"disability_pension": 1, "disability_degree": 1}],
    ids=["youngest", "own rate", "own portfolio", "own benefit"],
)
@pytest.mark.parametrize("rules", ["no-2019", "eiopa"])
def test_no_stored_row_has_a_step_where_a_lone_member_retires(own, rules):
    lines = {
        name: {"members": name, "expense_per_member": 0.1} for name in ("nyfleks", own.get("portfolio", "nyfleks"))
    }
    more = with_lines(**lines) if rules == "eiopa" else {}
    # Half a year's pension moves from year 38 to year 37, which exact payments would show there and nowhere else.
    older, younger = (series(stored(*crowd(200, 68, 90), aged(age, **own), **more)) for age in (30.5, 30))
    change = np.abs(older - younger)
    assert change.any() and (change[:, 35:39].sum(axis=1) <= 0.25 * change.sum(axis=1)).all()


def test_a_rate_that_few_have_is_stored_nowhere_and_the_run_off_has_one_rate_for_all_years():
    rows = [*crowd(300, 30, 90), *crowd(4, 41, 44, guaranteed_rate=0.0125)]
    (rate,) = stored(*rows)["payments"]["rates"]
    assert 0.029 < rate < 0.03
    assert [year.guaranteed_rate for year in worked(**with_members(*rows)).case.keys.run_off[:60]] == approx(
        [rate] * 60
    )
    assert stored(*rows, aged(45, guaranteed_rate=0.0125))["payments"]["rates"] == [0.0125, 0.03]


def test_the_rates_do_not_tell_what_each_benefit_of_a_rare_rates_owner_is_worth():
    covers = {"survivor_pension": 0.6, "disability_pension": 1}
    rates = stored(*crowd(300, 30, 66, **covers), aged(50, guaranteed_rate=0.02, **covers))["payments"]["rates"]
    assert len(rates) == 1


def test_the_time_axis_does_not_follow_the_youngest_member():
    axes = [stored(*crowd(20, 68, 90), aged(age))["payments"]["times"] for age in (20, 60)]
    assert axes[0] == axes[1]


@pytest.mark.parametrize(("covered", "is_shown"), [(4, False), (5, True)])
def test_payments_are_split_by_benefit_only_if_five_have_each(covered, is_shown):
    rows = [*crowd(30, 40, 90), *crowd(covered, 41, 60, survivor_pension=123.25)]
    result = posts(**with_members(*rows, basis=BASIS))
    assert ("MB.paid_survivor.1" in result, "MB.paid_all.1" in result) == (is_shown, not is_shown)
    assert result["I.1b"] > 0 and 123.25 * covered not in stored(*rows)["sums"]


@pytest.mark.parametrize("rows", [[aged(30.3)], [aged(30.3, pension_end_age=68)], crowd(8, 25, 90), crowd(400, 25, 90)])
def test_pooling_keeps_the_totals_and_nearly_the_value_on_the_curve(rows):
    calculation = worked(**with_members(*(row | {"guaranteed_rate": 0.015} for row in rows)))
    result, exact = calculation.model.results, calculation.study.rows
    assert (result["B.1"], result["I.1"]) == approx((exact.reserve.sum(), exact.best_estimate.sum()), rel=1e-9)
    assert result["β.3"] == approx(exact.best_estimate.sum(), rel=1e-3)


def test_a_loss_that_few_contracts_count_in_has_no_shape_of_its_own():
    values = stored(*crowd(50, 40, 90), aged(45, old_age_pension=0, survivor_pension=9))["yearly_values"]
    shares = np.array(values["higher_mortality"][:60]) / values["best_estimate"][:60]
    assert shares[0] > 0 and shares == approx(shares[0])


def test_a_file_of_under_five_people_gives_no_age_status_or_sex():
    model = worked(**with_members(aged(34, disability_pension=1, disability_degree=1), basis=BASIS)).model
    labels = {one.rows.labels for one in model.figures if one.rows and one.post.startswith(("MB.age", "MB.status"))}
    assert labels == {("All ages",), ("All members",)} and not model.present("age_male")


def test_each_row_of_a_table_has_five_of_each_sex_and_five_behind_each_loss():
    rows = [*crowd(60, 30.1, 89.9), *crowd(6, 31, 33, sex="F"), *crowd(6, 41, 88, sex="F", survivor_pension=90)]
    model = worked(**with_members(*rows, basis=BASIS)).model
    assert model["age_female"].value.tolist() == [6, 6]
    assert model["age_higher_mortality"].rows.labels == ("All ages",)


def test_a_rows_gap_is_shown_only_on_request_which_changes_no_total():
    rows = [aged(70, gap, booked_reserve=gap) for gap in (20, 90, 30, 40, 50)]
    plain, asked = (worked(**with_members(*rows, **{"members.write_values": on})).model for on in (False, True))
    assert not plain.present("outlier_gap") and not plain.present("outlier_share")
    assert plain["outlier_place"].rows.labels == asked["outlier_gap"].rows.labels == ("2", "5", "4", "3", "1")
    assert all(plain.results[id] == pytest.approx(asked.results[id]) for id in ("B.1", "I.1", "I.7"))


@pytest.mark.parametrize(("booked", "others", "shown"), [(1, 9, []), (9, 1, ["gap"]), (5, 5, ["booked", "gap"])])
def test_booked_sums_give_away_neither_a_few_rows_nor_the_few_that_are_left(booked, others, shown):
    calculation = worked(**with_members(*crowd(booked, 70, 80, booked_reserve=777), *crowd(others, 71, 80)))
    assert [part for part in ("booked", "gap") if np.isfinite(calculation.model[f"reconciled_{part}"].value)] == shown
    (said,) = (finding.text for finding in calculation.findings if "rows' booked reserves" in finding.text)
    assert ("add up to" in said) == ("booked" in shown)


def test_the_experience_has_no_band_of_under_five_years_lived():
    def bands(*exposures):
        seen = [{"age": 65 + 10 * at, "sex": "M", "exposure": years, "deaths": 1} for at, years in enumerate(exposures)]
        model = worked(**with_members(aged(70), **{"members.experience": seen})).model
        return [dict(zip(one.rows.labels, one.value, strict=True)) for one in model.present("deaths_actual")]

    assert bands(1, 40, 30, 0.4) == [{"Under 80": 2, "80 and over": 2, "All ages": 4}]
    assert bands(1, 2) == []


def test_aggregates_of_a_newer_format_are_refused():
    with pytest.raises(InputError, match="Upgrade aktuar"):
        aggregates.from_json('{"format": 3}')
