"""The keys of the provisions and of insurance risk."""

from typing import Annotated, Literal, get_args

from aktuar.actuarial import run_off
from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Amount, Duration, Maturity, Minus, Plus, Rate, Year, as_word, choice

PortfolioName = Literal["nyfast", "nyfleks", "mod", "gammel", "ettar", "invvalg"]
SegmentName = Literal["medical", "income", "workers_compensation", "non_proportional"]
PORTFOLIOS: tuple[PortfolioName, ...] = get_args(PortfolioName)
GUARANTEED = PORTFOLIOS[:4]
SEGMENTS: tuple[SegmentName, ...] = get_args(SegmentName)
_SYMBOLS_OF_THE_REGULATION = {"off": "nyfast", "priv": "nyfleks", "fri": "mod"}
# § 2 of the regulation of 2019, with the Norwegian name that the report prints first.
REGULATION_NAMES = {
    "nyfast": ("offentlig tjenestepensjon", "offentlig", "uten mulighet for overgang til fripoliser"),
    "nyfleks": ("privat tjenestepensjon", "privat", "med mulighet for overgang til fripoliser"),
    "mod": ("fripoliser", "fripolise"),
    "ettar": ("ettårige risikoprodukter", "ettårige", "ettår"),
    "invvalg": ("produkter med investeringsvalg", "investeringsvalg", "inv"),
}
OTHER_PORTFOLIO_NAMES = _SYMBOLS_OF_THE_REGULATION | {
    as_word(name): portfolio for portfolio, names in REGULATION_NAMES.items() for name in names
}


_EXPLAINED = ", ".join(
    f"{name} ({REGULATION_NAMES[name][0]})" if name in REGULATION_NAMES else name for name in PORTFOLIOS
)
PortfolioKey = Annotated[PortfolioName, _EXPLAINED]
PortfolioOfARow = Annotated[str, choice(*PORTFOLIOS, also=OTHER_PORTFOLIO_NAMES)]


class BiometricParts(Section):
    longevity: Amount | None = entry(
        "P.9a", "KA_O", "Of which longevity", "herav opplevelse", default=None, name="longevity_correction"
    )
    death: Amount | None = entry("P.9b", "KA_D", "Of which death", "herav død", default=None, name="death_correction")
    disability: Amount | None = entry(
        "P.9c", "KA_U", "Of which disability", "herav uførhet", default=None, name="disability_correction"
    )


class Portfolio(Section):
    premium_reserve: Plus = entry("B.1", "PR", "Premium reserve, net", "Premiereserve f.e.r.")
    premium_fund: Plus = entry("B.2", "PF", "Premium fund", "Premiefond")
    pensioners_surplus_fund: Plus = entry("B.3", "PO", "Pensioners' surplus fund", "Pensjonistenes overskuddsfond")
    claims_provision: Plus = entry("B.4", "EA", "Claims provision, net", "Erstatningsavsetninger f.e.r.")
    other_provisions: Plus = entry("B.5", "AA", "Other technical provisions, net", "Andre tekniske avsetninger f.e.r.")
    duration: Duration = entry("B.7", "D", "Duration of the benefits", "Gjennomsnittlig durasjon")
    guaranteed_rate: Rate = entry("B.8", "g", "Guaranteed rate", "Gjennomsnittlig grunnlagsrente")
    strengthening_need: Plus = entry("P.1b", "ΔFA", "Need to strengthen", "Oppreserveringsbehov")
    strengthening_by_customers: Minus = entry(
        "P.1c", "ΔFA_K", "Part met by customers' surplus", "Andel dekket av overskudd"
    )
    guarantee_premium: Minus = entry("P.2", "NF_RP", "Future income from the guarantee", "Nåverdi rentegarantipremie")
    guarantee_time_value: Plus = entry(
        "P.3", "NF_RG", "Time value of the guarantee", "Nåverdi av rentegaranti", rules="no-2018"
    )
    asset_management_margin: Amount = entry(
        "P.5", "NF_KF", "Margin on asset management", "Fortjeneste kapitalforvaltning"
    )
    biometric_margin: Amount = entry("P.6", "NF_PR", "Margin on risk cover", "Fortjeneste personrisiko")
    administration_margin: Amount = entry("P.7", "NF_AD", "Margin on administration", "Fortjeneste administrasjon")
    sponsor_contributions: Minus = entry(
        "P.7.sponsor", "NF_KI", "Agreed capital contributions", "Fremtidige kapitalinnskudd", rules="no-2019"
    )
    biometric_correction: Amount = entry("P.9", "KA", "Biometric correction", "Korreksjon for biometri")
    biometric_parts: BiometricParts = setting("P.9 by cover; shown only", BiometricParts)

    @property
    def booked(self) -> float:
        funds = self.premium_fund + self.pensioners_surplus_fund
        return self.premium_reserve + funds + self.claims_provision + self.other_provisions


_RESERVES = ("premium_reserve", "claims_provision", "other_provisions")
_FUNDS = ("premium_fund", "pensioners_surplus_fund")
_BIOMETRICS = ("biometric_correction", "biometric_parts")
_INTEREST = ("duration", "guaranteed_rate", "guarantee_premium", "guarantee_time_value")


def portfolio_keys(rules: str, portfolio: str) -> set[str]:
    """The keys that have a place in a portfolio's formulas."""
    every = set(Portfolio.model_fields)
    if rules == "no-2019":
        left_out = {"mod": ("guarantee_premium",), "ettar": (*_INTEREST, *_FUNDS), "invvalg": _INTEREST}
        return every - set(left_out.get(portfolio, ()))
    return {
        "mod": every - {"asset_management_margin", "biometric_margin"},
        "ettar": {*_RESERVES, *_BIOMETRICS, "biometric_margin"},
        "invvalg": {*_RESERVES, *_FUNDS, "asset_management_margin", "administration_margin"},
    }.get(portfolio, every)


class LifeParts(Section):
    longevity: Plus | None = entry(
        "I.1a", "BE_GO", "Of which longevity", "herav opplevelsesrisiko", default=None, name="longevity_part"
    )
    death: Plus | None = entry("I.1b", "BE_GD", "Of which death", "herav dødsrisiko", default=None, name="death_part")
    disability: Plus | None = entry(
        "I.1c", "BE_GU", "Of which disability", "herav uførerisiko", default=None, name="disability_part"
    )
    health: Plus | None = entry(
        "I.1d", "BE_GUH", "Of which health", "herav uførerisiko i helsemodulen", default=None, name="health_part"
    )


class Life(Section):
    best_estimate: Plus = entry(
        "I.1", "BE_G", "Best estimate of guaranteed benefits", "Beste estimat for garanterte ytelser",
        name="guaranteed_estimate",
    )  # fmt: skip
    parts: LifeParts = setting("I.1 by cover; shown only", LifeParts)
    one_year_risk_premium: Plus | None = entry(
        "I.2.premium", "P", "Next year's risk premium for one-year death cover", "Netto risikopremie", default=None
    )
    one_year_mortality_loss: Plus = entry("I.2", "TD_R", "Mortality risk, one-year cover", "Dødsrisiko, ettårige")
    higher_mortality: Plus | None = entry(
        "I.3", "SA_D", "Provision with higher mortality", "Avsetning ved økt dødelighet", default=None
    )
    lower_mortality: Plus | None = entry(
        "I.6", "SA_O", "Provision with lower mortality", "Avsetning ved redusert dødelighet", default=None
    )
    higher_disability: Plus | None = entry(
        "I.8", "SA_U", "Provision with higher disability", "Avsetning ved økt uførhet", default=None
    )


class Segment(Section):
    premium_last: Plus = entry("K.1.last", "OP_last", "Premium, last 12 months", "Opptjent premie")
    premium_next: Plus = entry("K.1.next", "OP_next", "Premium, next 12 months", "Forventet opptjent premie")
    claims_provision: Plus = entry(
        "K.2", "V_res", "Claims provision", "Volummål for reserverisiko", name="reserve_volume"
    )


class Health(Section):
    higher_disability: Plus | None = entry(
        "J.1", "SA_UH", "Provision with higher disability, health cover", "Avsetning ved økt uførhet",
        default=None, name="higher_health_disability",
    )  # fmt: skip
    segments: dict[SegmentName, Segment] = setting("Cover that is like non-life insurance", dict, rules="no-2018")


class YearResult(Section):
    year: Year = setting("The financial year", REQUIRED)
    portfolio: PortfolioOfARow = setting("The portfolio", REQUIRED)
    interest: Amount = entry("YR.1", "R_I", "Interest", "Renteresultat", name="interest_result")
    risk_longevity: Amount = entry("YR.2a", "R_O", "Risk: longevity", "Risikoresultat, opplevelse")
    risk_death: Amount = entry("YR.2b", "R_D", "Risk: death", "Risikoresultat, død")
    risk_disability: Amount = entry("YR.2c", "R_U", "Risk: disability", "Risikoresultat, uførhet")
    administration: Amount = entry(
        "YR.3", "R_A", "Administration", "Administrasjonsresultat", name="administration_result"
    )
    to_customers: Amount = entry("YR.5", "T_K", "To customers", "Til kunder")
    to_buffers: Amount = entry("YR.6", "T_B", "To buffers", "Til buffere")
    to_equity: Amount = entry("YR.7", "T_E", "To equity", "Til egenkapital")


class RunOffYear(run_off.RunOffYear):
    year: Maturity = entry("β.1.year", "T", "Year of payment", default=REQUIRED, name="run_off_year")
    provisions: Plus = entry(
        "β.1", "FA", "Booked provisions", "Bokførte avsetninger", default=REQUIRED, name="yearly_booked"
    )
    guaranteed_rate: Rate = entry(
        "β.2", "g", "Guaranteed rate", "Grunnlagsrente", default=REQUIRED, name="yearly_guaranteed_rate"
    )
