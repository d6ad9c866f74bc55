import random
from datetime import date, timedelta
from itertools import pairwise
from math import exp, log

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

from aktuar.actuarial.members import valuation
from aktuar.actuarial.members.bases import life_of
from aktuar.actuarial.members.keys import Mortality
from support import by_age, member, posts, with_members, worked

TODAY = date(2025, 12, 31)
K2013 = {
    "longevity": {"M": (0.189948, 0.003564), "F": (0.067109, 0.002446)},
    "death": {"M": (0.241752, 0.004536), "F": (0.085411, 0.003114)},
}
IMPROVEMENT = {"M": (2.671548, -0.172480, 0.001485), "F": (1.287968, -0.101090, 0.000814)}
BEST_SCALE, PARTNERED, GAP = 1.1, 0.7, 3


def incidence(age):
    return 0.0005 * 1.07 ** (int(age) - 18)


def recovery(age):
    return 0.25 * 0.94 ** (int(age) - 18)


def basis(scale=1):
    return {
        "mortality": {"basis": "K2013-longevity", "scale": scale},
        "death_mortality": {"basis": "K2013-death", "scale": scale},
        "partner": {"probability": PARTNERED, "age_difference": GAP},
        "disability": {"table": by_age(incidence=incidence, recovery=recovery)},
    }


def k2013(name, sex, age, time):
    (a, b), (level, slope, curvature) = K2013[name][sex], IMPROVEMENT[sex]
    improvement = min(0, level + slope * age + curvature * age**2)
    return (a + b * 10 ** (0.051 * age)) / 1000 * (1 + improvement / 100) ** (time + 2026 - 2013)


def integrated(row):
    """The reserve, the reserve times time, the best estimate at the same rate, and I.1, I.3, I.6 and I.8."""
    age, sex, retirement = (TODAY - row["birth_date"]).days / 365.25, row["sex"], row["retirement_age"]
    partner_sex, partner_age = ("F", age - GAP) if sex == "M" else ("M", age + GAP)
    mortality = np.array([1, 1, *(BEST_SCALE * np.array([1, 1, 1.15, 0.9, 1]))])
    rates = np.array([row["guaranteed_rate"]] * 3 + [0.03] * 4)

    def change(time, state, middle):
        alive, unwidowed, widowed, disabled, _ = state.reshape(5, -1)
        now, is_alive = age + middle, age + middle < 120
        dying = mortality * k2013("death", sex, age + time, time) * is_alive
        falling_ill = incidence(now) * np.array([1] * 6 + [1.25 if middle < 1 else 1.15])
        paid = row["old_age_pension"] * alive * (retirement < now < row.get("pension_end_age", 120))
        paid += row["survivor_pension"] * widowed * (partner_age + middle < 120)
        paid += row["disability_pension"] * alive * disabled * (now < retirement)
        return np.concatenate(
            [
                -mortality * k2013("longevity", sex, age + time, time) * alive,
                -dying * unwidowed,
                dying * unwidowed * PARTNERED
                - mortality * k2013("longevity", partner_sex, partner_age + time, time) * widowed,
                (falling_ill * (1 - disabled) - recovery(now) * disabled) * (now < retirement),
                paid * (1 + rates) ** -time * np.array([1, time, 1, 1, 1, 1, 1]),
            ]
        )

    jumps = [*range(int(age) + 1, int(retirement) + 1), retirement, row.get("pension_end_age", 0), 120, age + 1]
    times = sorted({0, 120 - min(age, partner_age), 120 - partner_age, *(jump - age for jump in jumps if jump > age)})
    state = np.repeat([1, 1, 0, row["disability_degree"], 0.0], 7)
    for start, end in pairwise(times):
        state = solve_ivp(change, (start, end), state, args=((start + end) / 2,), rtol=1e-9, atol=1e-12).y[:, -1]
    return state[-7:]


def born(years, days=0):
    return TODAY - timedelta(round(years * 365.25) + days)


def person(number, birth_date, **columns):
    benefits = {"retirement_age": 67, "old_age_pension": 0, "survivor_pension": 0, "disability_pension": 0}
    return member(id=str(number), birth_date=birth_date, disability_degree=0) | benefits | columns


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_random_members_agree_with_direct_integration(seed):
    dice = random.Random(seed)
    rows = [
        person(
            number,
            born(dice.uniform(21, 100)),
            sex=dice.choice("MF"),
            guaranteed_rate=dice.choice([0.0, 0.02, 0.04]),
            retirement_age=dice.choice([62, 65.5, 67]),
            old_age_pension=dice.choice([0, dice.uniform(1, 99)]),
            survivor_pension=dice.uniform(0, 99),
            disability_pension=dice.uniform(0, 99),
            disability_degree=dice.choice([0, 0, 0.5, 1]),
            **dice.choice([{}, {"pension_end_age": 77}]),
        )
        for number in range(25)
    ]
    reserve, timed, at_own_rate, estimate, *stressed = np.array([integrated(row) for row in rows]).T
    result = posts(**with_members(*rows, basis=basis(), best=basis(BEST_SCALE)))
    totals = {"B.1": reserve.sum(), "B.7.nyfleks": timed.sum() / reserve.sum(), "I.1": estimate.sum()}
    totals["B.8.nyfleks"] = timed @ [row["guaranteed_rate"] for row in rows] / timed.sum()
    assert {id: result[id] for id in totals} == approx(totals, rel=5e-4)
    losses = {id: np.maximum(one - estimate, 0).sum() for id, one in zip(("I.4", "I.7", "I.9"), stressed, strict=True)}
    losses["P.9"] = at_own_rate.sum() - reserve.sum()
    assert {id: result[id] for id in losses} == approx(losses, rel=5e-3)


@pytest.mark.parametrize("days", [-100, -30, -3, -1, 1, 30])
@pytest.mark.parametrize(
    ("age", "columns"),
    [
        (67, {"old_age_pension": 1}),
        (67, {"disability_pension": 1, "disability_degree": 0.5}),
        (67, {"disability_pension": 1}),
        (77, {"old_age_pension": 1, "pension_end_age": 77}),
        (21, {"old_age_pension": 1, "retirement_age": 0, "pension_end_age": 21}),
    ],
    ids=["retiring", "disabled", "healthy", "temporary", "child"],
)
def test_someone_days_from_a_change_is_valued_as_exactly_as_anyone(age, columns, days):
    row = person(1, born(age, days), **columns)
    valued = worked(**with_members(row, basis=basis(), best=basis(BEST_SCALE))).valuations.study.rows
    expected = integrated(row)
    assert (valued.reserve[0], valued.best_estimate[0]) == approx((expected[0], expected[3]), rel=5e-4, abs=1e-7)


def test_no_value_depends_on_how_the_rows_are_shared_among_threads(monkeypatch):
    rows = [
        person(at, born(30 + at, at), old_age_pension=at + 1, survivor_pension=2, disability_pension=3)
        for at in range(40)
    ]
    case = with_members(*rows, basis=basis(), best=basis(BEST_SCALE))
    together = vars(worked(**case).valuations.study.rows)
    monkeypatch.setattr(valuation, "_ROWS_AT_ONCE", 3)
    for name, values in vars(worked(**case).valuations.study.rows).items():
        assert values.min() > 0 and values.tolist() == together[name].tolist()


def constant(intensity, **more):
    return {"mortality": {"table": by_age([0], intensity=intensity)}, **more}


def annuity(force, start, end):
    return (exp(-force * start) - exp(-force * end)) / force


@pytest.mark.parametrize("rate", [-0.01, 0, 0.03])
@pytest.mark.parametrize(("start", "end"), [(0, 120), (67, 120), (67, 77), (119, 120)])
def test_a_constant_intensity_gives_the_closed_form_and_a_deferred_pension_is_discounted_once(rate, start, end):
    row = member(guaranteed_rate=rate, old_age_pension=1, retirement_age=start, pension_end_age=end)
    reserve = posts(**with_members(row, basis=constant(0.05)))["B.1"]
    assert reserve == approx(annuity(0.05 + log(1 + rate), max(start - 64, 0), end - 64), rel=1e-6)


def test_a_constant_intensity_gives_the_closed_form_of_a_survivors_pension():
    keys = constant(0.05, partner={"probability": 0.6, "age_difference": 0})
    keys["death_mortality"] = constant(0.08)["mortality"]
    widowed = 0.6 * 0.08 / 0.03 * (annuity(0.05 + log(1.03), 0, 56) - annuity(0.08 + log(1.03), 0, 56))
    assert posts(**with_members(member(survivor_pension=1), basis=keys))["B.1"] == approx(widowed, rel=1e-5)


def test_a_deferred_pension_is_never_worth_less_than_nothing():
    rows = [person(at, born(20 + at * 0.73), old_age_pension=1, retirement_age=119.9) for at in range(137)]
    valued = worked(**with_members(*rows, basis=constant(2))).valuations.study.rows
    assert min(values.min() for values in vars(valued).values()) >= 0


def test_a_member_above_the_tables_last_age_keeps_its_last_rate():
    table = {"mortality": {"table": by_age(range(50, 61), probability=lambda age: age / 1000)}}
    reserve = posts(**with_members(member(old_age_pension=1, retirement_age=0), basis=table))["B.1"]
    assert reserve == approx(annuity(-log(1 - 0.06) + log(1.03), 0, 56), rel=1e-6)


def test_a_tables_improvement_runs_from_its_base_year():
    table = {"mortality": {"table": by_age([0], intensity=0.05, improvement=0.02), "base_year": 2016}}
    expected = quad(lambda t: exp(-0.05 * 0.98**10 * (0.98**t - 1) / log(0.98)) / 1.03**t, 0, 56)[0]
    assert posts(**with_members(member(old_age_pension=1, retirement_age=0), basis=table))["B.1"] == approx(expected)


def test_k2013_gives_its_known_survival_probability():
    life = life_of(Mortality.model_construct(basis="K2013-death"), date(2021, 12, 31))
    assert exp(-quad(lambda t: life(0, 24 + t, 2022 + t), 0, 10)[0]) == approx(0.9967253, abs=5e-8)


@pytest.mark.parametrize(("name", "years"), [("longevity", (21.127, 24.378)), ("death", (19.498, 22.578))])
def test_k2013_gives_its_known_life_expectancies(name, years):
    # No birth date gives exactly 67 years; a quarter of a day is 0.0006 years of life.
    rows = [person(sex, born(67), sex=sex, guaranteed_rate=0, old_age_pension=1) for sex in "MF"]
    calculation = worked(**with_members(*rows, basis={"mortality": {"basis": f"K2013-{name}"}}))
    assert calculation.valuations.study.rows.reserve == approx(years, abs=1.1e-3)
    assert [calculation.model[f"expectancy_{sex}_67"].value[0] for sex in ("male", "female")] == approx(
        years, abs=0.005
    )


def test_the_floor_holds_for_each_contract_and_not_for_each_row():
    def losses(second_id):
        rows = [member(old_age_pension=100), member(id=second_id, survivor_pension=100)]
        result = posts(**with_members(*rows, basis=basis()))
        return result["I.4"], result["I.7"]

    (apart, longer_apart), (together, longer_together) = losses("2"), losses("1")
    assert together == 0 < apart and 0 < longer_together < longer_apart


def test_many_distinct_rates_cost_no_accuracy():
    rates = [at / 2500 for at in range(100)]
    rows = [member(id=str(rate), guaranteed_rate=rate, old_age_pension=1, retirement_age=0) for rate in rates]
    reserves = worked(**with_members(*rows, basis=constant(0.05))).valuations.study.rows.reserve
    assert reserves == approx([annuity(0.05 + log(1 + rate), 0, 56) for rate in rates], rel=5e-5)
