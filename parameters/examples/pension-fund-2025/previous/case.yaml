# The year before, with its posts typed. Everything here is made up, the curve too.
format: 1
undertaking: Fjordvik pensjonskasse (fictional)
valuation_date: 2024-12-31
currency: NOK
unit: 1000000
rules: no-2019

curve:
  method: smith_wilson
  name: made up for the example
  volatility_adjustment: 30 bp
  spots: [{maturity: 1, rate: 4.3 %}, {maturity: 5, rate: 4.0 %}, {maturity: 10, rate: 3.9 %}]

portfolios:
  nyfast:
    {premium_reserve: 4570, premium_fund: 305, claims_provision: 19, duration: 19.6, guaranteed_rate: 2.24 %,
     guarantee_premium: -61, asset_management_margin: -25, biometric_margin: -8, administration_margin: 12,
     biometric_correction: -98}
  mod: {premium_reserve: 1430, duration: 15.0, guaranteed_rate: 2.9 %, administration_margin: 25}
  ettar: {premium_reserve: 8, claims_provision: 18, biometric_margin: -1.5}

market:
  bonds: {domestic: {value: 3090, duration: 4.1}, foreign: {value: 1310, duration: 5.1}}
  equity:
    symmetric_adjustment: 3 %
    type1: {value: 2420, derivatives: 80}
    type2: {value: 390}
    infrastructure: {value: 170}
  property: {value: 940}
  currency: {position: 3240, derivatives_up: -540, derivatives_down: 540}
  spread:
    classes:
      AA: {value: 880, duration: 4.0}
      A: {value: 1010, duration: 4.1}
      BBB: {value: 700, duration: 4.3}
      unrated: {value: 330, duration: 2.8}
      covered_AAA: {value: 920, duration: 3.4}
    government: {value: 560}
  concentration: [{counterparty: Example Bank, rating: A, exposure: 290}]

life: {best_estimate: 4790, one_year_risk_premium: 5, higher_mortality: 4797, lower_mortality: 4884, higher_disability: 4815}
health: none

counterparty:
  derivatives: [{counterparty: Example Bank, rating: A, value: 12, risk_mitigation: 260, collateral: 10}]
  deposits: [{counterparty: Example Bank, rating: A, amount: 175}]
  other_exposures: 10
  premiums_not_due: 21

capital:
  {contributed_equity: 360, risk_equalisation_fund: 74, retained_earnings: 615, intangibles: 3, deferred_tax_asset: 6,
   dated_loans: 120, ancillary_tier_2: 250, buffer_fund: 1110, unrecognised_asset_gains: -72}

solvency_margin:
  sum_at_risk: {gross: 9, net: 9}
  non_life: {premiums: 13, gross_claims: [8, 10, 12], net_claims: [8, 10, 12], euro_rate: 11.8}
  capital: 1041
