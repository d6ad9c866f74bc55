"""What is possible but odd in the provisions, their guarantees and their stresses."""

import numpy as np

from aktuar.actuarial.data_quality.check import check
from aktuar.actuarial.members.derivation import STRESSES
from aktuar.case.sections import Section
from aktuar.engine import Kind, Model
from aktuar.engine.findings import Findings, warning
from aktuar.regimes.norway.case import Case, Keys
from aktuar.regimes.norway.data_quality.data import EXACT_GAP, Data
from aktuar.regimes.norway.liabilities.premium_reserve import against_the_tariff

_HIGHEST_USUAL_GUARANTEE = 0.06
# Wide, since the figures that are compared are close relatives and not the same thing.
_ESTIMATE_FACTOR, _DURATION_GAP, _RATE_GAP = 2, 2, 0.005


@check(
    "Accuracy",
    "Each typed or booked B.1, with P.1b, is at least the reserve on the tariff",
    needs=lambda data: any(reserve.origin != "calculated" for reserve in data.reserves),
    lacking="typed or booked B.1 for a portfolio with members",
)
def booked_portfolios(data: Data) -> Findings:
    yield from against_the_tariff(data.case, data.reserves, data.style)


@check(
    "Accuracy",
    "Guaranteed rates are from 0 to 6 %",
    needs=lambda data: data.model.layout.get("guaranteed"),
    lacking="portfolio with a guarantee",
)
def guaranteed_rates(data: Data) -> Findings:
    for figure in data.model.present("guaranteed_rate", "yearly_guaranteed_rate"):
        if figure.value.min() < 0 or figure.value.max() > _HIGHEST_USUAL_GUARANTEE:
            text = "A guaranteed rate of {portfolio} is below zero or unusually high."
            yield warning("odd_guaranteed_rate", figure.id, text, portfolio=str(figure.column))


@check(
    "Consistency",
    "The best estimate in I.1 is from half to twice the provisions in B.6",
    needs=lambda data: data.total("booked") and data.total("guaranteed_estimate"),
    lacking="I.1 and provisions to compare",
)
def best_estimate(data: Data) -> Findings:
    booked, estimate = data.total("booked"), data.total("guaranteed_estimate")
    if not 1 / _ESTIMATE_FACTOR < estimate / booked < _ESTIMATE_FACTOR:
        yield data.mismatch("life.best_estimate", "I.1 is", estimate, "the provisions in B.6", booked)


def _has_typed_run_off(data: Data) -> bool:
    """A run-off and a duration that both come from the members agree by construction."""
    return any(
        ("run_off", name) not in data.case.derived
        or any(data.is_typed("portfolios", name, key) for key in ("duration", "guaranteed_rate"))
        for name in data.model.layout.get("run_off", ())
    )


@check(
    "Consistency",
    "A run-off implies about the portfolio's duration and guaranteed rate",
    needs=_has_typed_run_off,
    lacking="typed run-off, and no typed duration or rate beside a derived one",
)
def run_off(data: Data) -> Findings:
    model = data.model
    for name in model.layout.get("run_off", ()):
        amounts, times, rates = (
            model[f"{figure}.{name}"].value for figure in ("yearly_booked", "payment_time", "yearly_guaranteed_rate")
        )
        implied = {
            "duration": (np.average(times, weights=amounts), _DURATION_GAP),
            "guaranteed_rate": (np.average(rates, weights=amounts * times), _RATE_GAP),
        }
        for key, (value, gap) in implied.items():
            where, typed = f"portfolios.{name}.{key}", model[f"{key}.{name}"]
            if abs(typed.number - value) > gap or where in data.case.overrides:
                text = "The result for {portfolio} comes from its run-off, and not from {post} = {typed:.4g}. "
                text += "The run-off implies {implied:.4g}."
                values = {"portfolio": name, "post": typed.post, "typed": typed.number, "implied": value}
                if ("run_off", name) in data.case.derived:
                    advice = " To use the typed figure, write `run_off: false` in `members`."
                    yield warning("derived_run_off_differs", where, text + advice, **values)
                else:
                    yield warning("run_off_differs", where, text, **values)


def _splits(case: Case) -> dict[str, tuple[list[float], float]]:
    keys = case.keys
    splits: dict[str, tuple[Section, float]] = {"life.parts": (keys.life.parts, keys.life.best_estimate)}
    for name, portfolio in keys.portfolios.items():
        splits[f"portfolios.{name}.biometric_parts"] = portfolio.biometric_parts, portfolio.biometric_correction
    # Derived parts are what the model covers, and the whole may hold more.
    return {
        where: (given, whole)
        for where, (parts, whole) in splits.items()
        if case.tree.find(where.split(".")) and (given := [part for part in vars(parts).values() if part is not None])
    }


@check(
    "Consistency",
    "The typed parts of I.1 and P.9 add up to the whole",
    needs=lambda data: _splits(data.case),
    lacking="typed parts of I.1 or P.9",
)
def typed_parts(data: Data) -> Findings:
    for where, (parts, whole) in _splits(data.case).items():
        if abs(sum(parts) - whole) > EXACT_GAP * sum(map(abs, parts)):
            yield data.mismatch(where, "The parts add up to", sum(parts), "the whole is", whole)


def stressed_provisions(keys: Keys, model: Model) -> Findings:
    for stressed in model.present(*STRESSES, "higher_health_disability"):
        if stressed.kind is Kind.INPUT and stressed.number < model["guaranteed_estimate"].number:
            text = "{post} is below I.1 and gives no loss. It should be all of I.1 under the stress."
            yield warning("stress_below_estimate", stressed.id, text, post=stressed.id)
    if keys.life.best_estimate and keys.life.lower_mortality is None:
        text = "No provision with lower mortality is given, so longevity risk is zero."
        yield warning("no_longevity_risk", "life.lower_mortality", text)
