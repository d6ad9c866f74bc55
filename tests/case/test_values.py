import pytest

from support import flat, posts, refused


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("1250.5", 1250.5),
        ("1 250,5", 1250.5),
        ("1\xa0250", 1250),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1,250,000", 1250000),
        ("1.250", 1.25),
        ("0,250", 0.25),
        ("(12)", -12),
        ("−12", -12),
        ("012", 12),
        ("1e3", 1000),
        ("1_000", 1000),
    ],
)
def test_an_amount_is_read_as_people_write_it(written, value):
    assert posts(capital={"retained_earnings": written})["Q.4"] == value


@pytest.mark.parametrize(
    "written",
    ["1,250", "12 34", "1,2,3", "nan", ".inf", "1e999", "1e30", "5 %", "true", "-", "--5", "12 mill", "0x10", "١٢"],
)
def test_an_amount_that_is_unclear_or_not_finite_is_refused(written):
    assert f"capital.retained_earnings: found “{written}”" in refused(capital={"retained_earnings": written})


def guaranteed(rate):
    return {"curve": flat(0.02), "portfolios": {"mod": {"premium_reserve": 1, "duration": 1, "guaranteed_rate": rate}}}


@pytest.mark.parametrize("written", ["0.026", "2.6%", "2,6 %", "2,600 %", "0,026", "260 bp"])
def test_a_rate_is_a_fraction_or_carries_its_sign(written):
    assert posts(**guaranteed(written))["B.8.mod"] == 0.026


@pytest.mark.parametrize(
    ("written", "said"),
    [("2.6", "which is 260 %"), ("0.5", "which is 50 %"), ("260 %", "expected a rate"), ("%", "expected a rate")],
)
def test_a_rate_typed_in_percent_without_the_sign_is_refused(written, said):
    assert said in refused(**guaranteed(written))
