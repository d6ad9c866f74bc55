"""The keys of market risk. A derivative is given as its change in value under the stress."""

from typing import Annotated, Literal, get_args

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Adjustment, Amount, Duration, Group, Maturity, Party, Plus, Positive, choice, rating

Rating = Annotated[str, rating(*RATINGS)]
SpreadClassName = Literal[
    "AAA", "AA", "A", "BBB", "BB", "B", "CCC", "unrated", "covered_AAA", "covered_AA",
    "infrastructure_AAA", "infrastructure_AA", "infrastructure_A", "infrastructure_BBB",
]  # fmt: skip
SPREAD_CLASSES: tuple[SpreadClassName, ...] = get_args(SpreadClassName)


class BondHolding(Section):
    value: Plus = entry("B.25", "V_RV", "Bonds at market value", "Obligasjoner mv.", name="bond_value")
    duration: Duration = entry("B.26", "D", "Duration of the bonds", "Gjennomsnittlig durasjon", name="bond_duration")


class BondCashFlow(Section):
    year: Maturity = entry("β.11.year", "T", "Year of payment", default=REQUIRED, name="bond_year")
    amount: Plus = entry("β.11", "KS", "Cash flow", "Kontantstrøm", default=REQUIRED, name="bond_cash_flow")


class Bonds(Section):
    method: Annotated[str, choice("duration", "cash_flows")] = setting(
        "Which measure of the bonds enters the requirement", "duration", rules="no-2019"
    )
    domestic: BondHolding | None = setting("Norwegian bonds", is_column=True)
    foreign: BondHolding | None = setting("Foreign bonds", is_column=True)
    derivatives_up: Amount = entry(
        "B.32", "ΔD_up", "Rate derivatives when rates rise", "Rentederivater ved renteøkning", name="rate_hedge_up"
    )
    derivatives_down: Amount = entry(
        "B.33", "ΔD_down", "Rate derivatives when rates fall", "Rentederivater ved rentefall", name="rate_hedge_down"
    )
    cash_flows: list[BondCashFlow] = setting("The bonds' payments by year", list)


class EquityHolding(Section):
    value: Plus = entry("C.1", "V_A", "Equities at market value", "Markedsverdi", name="equity_value")
    derivatives: Amount = entry("C.4", "ΔD", "Equity derivatives in the fall", "Aksjederivater", name="equity_hedge")


class Equity(Section):
    symmetric_adjustment: Adjustment = entry(
        "C.2.published", "SA_0", "Symmetric adjustment before limits", "Symmetrisk justering", name="raw_adjustment"
    )
    index: Positive | None = entry("C.2.index", "CI", "Equity index today", "Indeksverdi", default=None)
    index_average: Positive | None = entry(
        "C.2.index_average", "AI", "Its average over 36 months", "Gjennomsnittlig indeksnivå", default=None
    )
    type1: EquityHolding = setting("Listed in the EEA or the OECD", EquityHolding, is_column=True)
    type2: EquityHolding = setting("Other equities and alternative assets", EquityHolding, is_column=True)
    infrastructure: EquityHolding = setting("Qualifying infrastructure", EquityHolding, is_column=True, rules="no-2019")


class Property(Section):
    value: Plus = entry("D.1", "V_E", "Property at market value", "Markedsverdi", name="property_value")
    derivatives: Amount = entry(
        "D.3", "ΔD", "Property derivatives in the fall", "Eiendomsderivater", name="property_hedge"
    )


class CurrencyPosition(Section):
    position: Amount = entry(
        "E.1", "V_V", "Net position in foreign currency", "Samlet netto valutaposisjon", name="currency_position"
    )
    foreign_liabilities: Plus = setting("Liabilities in foreign currency, which come off an E.1 from `holdings`", 0.0)
    derivatives_up: Amount = entry(
        "E.3", "ΔD_up", "Derivatives when currencies rise", "Valutaderivater ved økning", name="currency_hedge_up"
    )
    derivatives_down: Amount = entry(
        "E.4", "ΔD_down", "Derivatives when currencies fall", "Valutaderivater ved fall", name="currency_hedge_down"
    )


class SpreadClass(Section):
    value: Plus = entry("F.1", "MV", "Market value", "Markedsverdi", default=REQUIRED, name="credit_value")
    duration: Duration = entry("F.1.duration", "dur", "Duration", "Effektiv durasjon", name="credit_duration")


class Government(Section):
    value: Plus | None = entry(
        "F.4", "MV_gov", "Government bonds", "Statsobligasjoner i egen valuta", default=None, name="government"
    )
    at_amortised_cost: Plus | None = entry(
        "F.4.amortised", "MV_am", "Of which at amortised cost", "Av dette til amortisert kost", default=None
    )
    duration: Duration | None = entry(
        "F.4.duration", "dur_gov", "Duration of the government bonds", "Durasjon",
        default=None, name="government_duration",
    )  # fmt: skip


class SpreadRisk(Section):
    classes: dict[SpreadClassName, SpreadClass] = setting(
        "Credit exposures by class; the infrastructure classes are for no-2019", dict
    )
    derivatives: Amount = entry(
        "F.2", "ΔD", "Credit derivatives when spreads widen", "Kredittderivater", name="credit_hedge"
    )
    government: Government = setting("Government bonds that bear no spread risk; shown only", Government)


class Named(Section):
    counterparty: Party = setting("The counterparty's name", REQUIRED)
    group: Group | None = setting("Counterparties of one group count as one")


class Exposure(Named):
    kind: Annotated[str, choice("bond", "covered_bond", "equity")] = setting("The kind of asset", "bond")
    rating: Rating | None = setting("Its rating; equities need none")
    exposure: Plus = entry("G.2.row", "e", "Exposure", "Eksponering", default=REQUIRED, name="row_exposure")


class Sponsor(Section):
    name: Party = setting("An undertaking that has its pension scheme in the fund, as the assets name it", REQUIRED)
    group: Group | None = setting("The group that it is part of")


class Market(Section):
    bonds: Bonds = setting("Interest risk of the assets", Bonds)
    equity: Equity = setting("Equity risk. Give the adjustment or both index values", Equity)
    property: Property = setting("Property risk", Property)
    currency: CurrencyPosition = setting("Currency risk", CurrencyPosition)
    spread: SpreadRisk = setting("Spread risk", SpreadRisk)
    concentration: list[Exposure] = setting("Large exposures", list)
    concentration_rating: Annotated[str, choice("lowest", "weighted")] = setting(
        "The rating of a counterparty that has several", "lowest"
    )
