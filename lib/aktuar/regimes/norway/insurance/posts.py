"""Life and health risk: I to L."""

from aktuar.engine import Post, post
from aktuar.engine.expression import ZERO, Amount, Number, Rate, aggregate, maximum, sqrt, sum_rows, where


@post("I.2", "TD_R", "Mortality risk, one-year cover", "Dødsrisiko, ettårige", when="risk_premium")
def one_year_mortality_loss(mortality_rise: Rate, one_year_risk_premium: Amount) -> Amount:
    return mortality_rise * one_year_risk_premium


def _stressed(name: str) -> dict[str, tuple[str, ...]]:
    # A stressed provision that is left out equals the best estimate, and gives no loss.
    return {"stressed": (name, "guaranteed_estimate")}


@post("I.4", "TD_E", "Mortality risk, longer cover", "Dødsrisiko, flerårige", bind=_stressed("higher_mortality"))
def long_mortality_loss(stressed: Amount, guaranteed_estimate: Amount) -> Amount:
    return maximum(stressed - guaranteed_estimate, 0)


@post("I.5", "TD", "Mortality risk", "Tapspotensial for dødsrisiko")
def mortality_loss(one_year_mortality_loss: Amount, long_mortality_loss: Amount) -> Amount:
    return one_year_mortality_loss + long_mortality_loss


longevity_loss = long_mortality_loss.again(
    "I.7", "TO", "Longevity risk", "Tapspotensial for opplevelsesrisiko", bind=_stressed("lower_mortality")
)
disability_loss = long_mortality_loss.again(
    "I.9", "TU", "Disability risk", "Tapspotensial for uførerisiko", bind=_stressed("higher_disability")
)


def _as_derived(loss: Post, name: str, stress: str) -> Post:
    """A stress that is derived from the members is measured from their own I.1, even if the case types another."""
    return loss.changed(
        name=name, when=f"derived_{stress}", bind={"guaranteed_estimate": "guaranteed_estimate.derived"}
    )


derived_mortality_loss = _as_derived(long_mortality_loss, "long_mortality_loss", "higher_mortality")
derived_longevity_loss = _as_derived(longevity_loss, "longevity_loss", "lower_mortality")
derived_disability_loss = _as_derived(disability_loss, "disability_loss", "higher_disability")


@post("I.10", "TL", "Lapse risk", "Tapspotensial for avgangsrisiko", columns="portfolios")
def lapse_loss(lapse_share: Rate, booked: Amount, best_estimate: Amount) -> Amount:
    return maximum(lapse_share * (booked - best_estimate), 0)


@post("I.12", "T_L", "Life risk", "Samlet tapspotensial for livsforsikringsrisiko")
def life_loss(
    life_correlations: Number,
    mortality_loss: Amount,
    longevity_loss: Amount,
    disability_loss: Amount,
    lapse_loss: Amount,
) -> Amount:
    return aggregate(life_correlations, mortality_loss, longevity_loss, disability_loss, lapse_loss)


life_loss_without_lapse = life_loss.again(
    "I.13", "T_L,0", "Life risk without lapse risk", "Livsforsikringsrisiko ekskl. avgangsrisiko",
    bind={"lapse_loss": "nothing"},
)  # fmt: skip
life_like_health_loss = long_mortality_loss.again(
    "J.2", "T_HL", "Health risk similar to life", "Tapspotensial for helseforsikring lik livsforsikring",
    bind=_stressed("higher_health_disability"),
)  # fmt: skip


@post("K.1", "V_prem", "Premium volume", "Volummål for premierisiko", when="health_segments")
def premium_volume(premium_last: Amount, premium_next: Amount) -> Amount:
    return maximum(premium_last, premium_next)


@post("K.3.volume", "V", "Volume", "Samlet volummål", when="health_segments")
def segment_volume(premium_volume: Amount, reserve_volume: Amount) -> Amount:
    return premium_volume + reserve_volume


@post("K.3.deviation", "S", "Standard deviation as an amount", when="health_segments")
def segment_deviation(
    premium_deviations: Rate,
    premium_volume: Amount,
    reserve_deviations: Rate,
    reserve_volume: Amount,
    premium_reserve_correlation: Number,
) -> Amount:
    premium, reserve = premium_deviations * premium_volume, reserve_deviations * reserve_volume
    return sqrt(premium**2 + reserve**2 + 2 * premium_reserve_correlation * premium * reserve)


@post("K.3.sigma", "σ_s", "Standard deviation", "Kombinert standardavvik", when="health_segments")
def segment_sigma(segment_deviation: Amount, segment_volume: Amount) -> Rate:
    return where(segment_volume > 0, segment_deviation / segment_volume, 0)


@post("K.3.total_volume", "V_all", "Volume of all segments", when="health_segments")
def health_volume(segment_volume: Amount) -> Amount:
    return sum_rows(segment_volume)


@post("K.3.total_deviation", "S_all", "Standard deviation of all segments, as an amount", when="health_segments")
def health_deviation(segment_correlations: Number, segment_deviation: Amount) -> Amount:
    return aggregate(segment_correlations, segment_deviation)


@post("K.3", "σ", "Standard deviation of all segments", "Samlet standardavvik", when="health_segments")
def health_sigma(health_deviation: Amount, health_volume: Amount) -> Rate:
    return where(health_volume > 0, health_deviation / health_volume, 0)


@post(
    "K.5", "T_HS", "Health risk similar to non-life", "Tapspotensial for helseforsikring lik skadeforsikring",
    when="health_segments",
)  # fmt: skip
def non_life_health_loss(health_multiple: Number, health_sigma: Rate, health_volume: Amount) -> Amount:
    return health_multiple * health_sigma * health_volume


@non_life_health_loss.revised(when=None, unless="health_segments")
def no_health_segments() -> Amount:
    return ZERO


@post("L.2", "T_H", "Health risk", "Samlet tapspotensial for helseforsikringsrisiko")
def health_loss(health_correlations: Number, life_like_health_loss: Amount, non_life_health_loss: Amount) -> Amount:
    return aggregate(health_correlations, life_like_health_loss, non_life_health_loss)
