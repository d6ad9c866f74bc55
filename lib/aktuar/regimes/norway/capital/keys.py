"""The keys of the capital, of stress test II and of the solvency margin."""

from aktuar.case.sections import REQUIRED, Section, entry, setting
from aktuar.case.values import Amount, Duration, Minus, Plus, Positive, Share
from aktuar.regimes.norway.market.keys import SpreadClassName


class Operational(Section):
    unit_linked_cost_share: Share = entry(
        "N.3.share", "c", "Yearly costs as a share of provisions with investment choice", rules="no-2018"
    )


class Capital(Section):
    contributed_equity: Plus = entry("Q.1", "IE", "Contributed equity", "Innskutt egenkapital")
    unpaid_capital: Plus = entry("Q.2", "IB", "Of which not paid in", "Tegnet, ikke innbetalt kapital")
    risk_equalisation_fund: Plus = entry("Q.3", "RF", "Risk equalisation fund", "Risikoutjevningsfond")
    retained_earnings: Amount = entry("Q.4", "AE", "Retained earnings", "Annen opptjent egenkapital")
    interim_result: Amount = entry("Q.6", "DR", "Interim result", "Delårsresultat")
    intangibles: Plus = entry(
        "Q.7", "IM", "Intangible and deferred tax assets", "Immaterielle eiendeler og skattefordel"
    )
    deferred_tax_asset: Plus = entry(
        "Q.7.tax", "US", "Net deferred tax asset, apart from Q.7", "Eiendeler ved utsatt skatt", rules="no-2019"
    )
    financial_subsidiaries: Plus = entry(
        "Q.7.subsidiaries", "DF", "Shares in financial subsidiaries", "Aksjer i finansforetak", rules="no-2018"
    )
    hybrid_bonds: Plus = entry("Q.9", "FO", "Hybrid bonds that qualify for tier 1", "Fondsobligasjoner")
    perpetual_loans: Plus = entry("Q.10", "AL_perp", "Perpetual subordinated loans", "Evigvarende ansvarlig lån")
    dated_loans: Plus = entry("Q.11", "AL_dated", "Dated subordinated loans", "Tidsbegrenset ansvarlig lån")
    supplementary_calls: Plus = entry(
        "Q.12", "ØK", "Supplementary premiums that can be called", "Potensielle tilleggspremier", rules="no-2018"
    )
    ancillary_tier_2: Plus = entry(
        "Q.12.tier_2", "SU", "Approved ancillary capital in tier 2", "Supplerende kapital", rules="no-2019"
    )
    other_tier_3: Plus = entry(
        "Q.12.tier_3", "ØK", "Other capital in tier 3", "Øvrig kapital i gruppe 3", rules="no-2019"
    )
    buffer_fund: Plus = entry("Q.19.fund", "BF_0", "Buffer fund", "Bufferfond", rules="no-2019")
    additional_reserves_one_year: Plus = entry(
        "Q.19", "TA_1", "Additional reserves usable in one year", "Tilleggsavsetninger, ett år"
    )
    additional_reserves_other: Plus = entry(
        "Q.20", "TA_other", "Other additional reserves", "Overskytende tilleggsavsetninger"
    )
    market_value_reserve: Plus = entry("Q.21", "KF", "Market value reserve", "Kursreguleringsfond")
    investment_choice_premium_fund: Plus = entry(
        "Q.22",
        "PF_YI",
        "Premium fund of defined-benefit schemes with investment choice",
        "Premiefond med investeringsvalg",
    )
    unrecognised_asset_gains: Amount = entry(
        "Q.23", "MV_E", "Gains on assets that are not booked", "Mer-/mindreverdi av eiendeler"
    )


class BookBondHolding(Section):
    value: Plus = entry("b.1", "V_RV", "Bonds booked at market value", "Obligasjoner mv.", name="book_bond_value")
    duration: Duration = entry(
        "b.2", "D", "Duration of the bonds", "Gjennomsnittlig durasjon", name="book_bond_duration"
    )


class BookBonds(Section):
    domestic: BookBondHolding | None = setting("Norwegian bonds", is_column=True)
    foreign: BookBondHolding | None = setting("Foreign bonds", is_column=True)
    derivatives_up: Amount = entry(
        "b.7", "ΔD_up", "Rate derivatives when rates rise", "Rentederivater ved renteøkning", name="book_rate_hedge_up"
    )
    derivatives_down: Amount = entry(
        "b.8", "ΔD_down", "Rate derivatives when rates fall", "Rentederivater ved rentenedgang",
        name="book_rate_hedge_down",
    )  # fmt: skip


class BookSpreadClass(Section):
    value: Plus = entry("f.1", "MV", "Market value", "Markedsverdi", default=REQUIRED, name="book_credit_value")
    duration: Duration = entry("f.1.duration", "dur", "Duration", "Effektiv durasjon", name="book_credit_duration")


class StressTest2(Section):
    bonds: BookBonds = setting("Bonds that are not held at amortised cost", BookBonds)
    equity_derivatives: Amount = entry("c.4", "ΔD", "Equity derivatives in the fall", "Aksjederivater")
    property_derivatives: Amount = entry("d.3", "ΔD", "Property derivatives in the fall", "Eiendomsderivater")
    currency_derivatives_up: Amount = entry(
        "e.3", "ΔD_up", "Derivatives when currencies rise", "Valutaderivater ved økning"
    )
    currency_derivatives_down: Amount = entry(
        "e.4", "ΔD_down", "Derivatives when currencies fall", "Valutaderivater ved fall"
    )
    spread_classes: dict[SpreadClassName, BookSpreadClass] = setting("Credit exposures not at amortised cost", dict)
    minimum_capital: Plus = entry("q.1", "K_min", "Absolute minimum of capital", "Absolutt minstekrav til kapital")
    margin_requirement: Plus = entry("q.2", "SMK", "Solvency margin requirement", "Solvensmarginkrav")
    margin_capital: Plus = entry("q.3", "AK", "Capital counted towards the margin", "Ansvarlig kapital medregnet")
    core_equity: Amount | None = entry(
        "q.8", "EK_core", "Equity in core capital", "Bokført egenkapital i kjernekapitalen", default=None
    )
    core_hybrid_bonds: Plus = entry("q.9", "FO_core", "Hybrid bonds in core capital", "Fondsobligasjoner")
    core_interim_items: Amount = entry(
        "q.10", "DT", "Interim result and additional reserves in core capital", "Delårsresultat og tilleggsavsetninger"
    )
    core_adjustments: Amount = entry("q.11", "JP", "Other adjustments to core capital", "Fradrags-/tilleggsposter")
    core_deduction: Plus = entry("q.13", "F_core", "50/50 deduction from core capital", "50/50-fradrag")
    supplementary_hybrid_bonds: Plus = entry(
        "q.16", "FO_supp", "Hybrid bonds in supplementary capital", "Fondsobligasjoner i tilleggskapitalen"
    )
    non_counting_loans: Minus = entry("q.18", "IT", "Loans that do not count", "Ikke tellende ansvarlig lånekapital")
    supplementary_deduction: Plus = entry(
        "q.20", "F_supp", "50/50 deduction from supplementary capital", "50/50-fradrag i tilleggskapitalen"
    )
    core_capital_margin: Amount | None = entry(
        "q.23", "KKM", "Core capital margin", "Kjernekapitalmargin", default=None
    )
    unrealised_gains: Plus = entry(
        "q.27", "UG", "Unrealised gains in the company portfolio", "Urealiserte gevinster i selskapsporteføljen"
    )


class SumAtRisk(Section):
    gross: Plus = entry("SM.at_risk", "UR", "Sum at risk, gross", "Udekket risiko brutto", name="gross_at_risk")
    net: Plus = entry(
        "SM.at_risk_net", "UR_net", "Sum at risk, net", "Udekket risiko for egen regning", name="net_at_risk"
    )
    term_3_years: Plus = entry("SM.term_3_years", "UR_3", "Part of gross in term cover of up to three years")
    term_5_years: Plus = entry("SM.term_5_years", "UR_5", "Part of gross in term cover of three to five years")


class NonLife(Section):
    premiums: Plus = entry(
        "SM.premiums", "P", "Last year's gross premiums, the larger of earned and due", "Bruttopremie", default=REQUIRED
    )
    gross_claims: list[Plus] = entry(
        "SM.gross_claims", "E", "Gross claims in each of three years", "Bruttoerstatninger", default=REQUIRED
    )
    net_claims: list[Plus] = entry(
        "SM.net_claims", "E_net", "Net claims in each of three years", "Erstatninger for egen regning", default=REQUIRED
    )
    euro_rate: Positive = entry("SM.euro_rate", "x", "Price of one euro", "Eurokurs", default=REQUIRED)


class SolvencyMargin(Section):
    reinsured_fund: Plus = entry("SM.reinsured", "GF", "Reinsured part of the fund", "Avgitt gjenforsikring")
    sum_at_risk: SumAtRisk = setting("Positive sums at risk on death", SumAtRisk)
    non_life: NonLife | None = setting("Cover in classes I c, I d and III")
    capital: Amount = entry(
        "SM.own_capital", "AK", "Capital under the 1990 regulation, after the limits of § 10", "Ansvarlig kapital",
        default=REQUIRED, name="regulatory_capital",
    )  # fmt: skip
