# A fictional fund with every section and method that runs under both rule sets.
undertaking: Prøve pensjonskasse
valuation_date: 2018-06-30
currency: NOK
unit: 1000000
rules: no-2018
curve:
  method: spot
  spots: [{maturity: 1, rate: 1 %}, {maturity: 10, rate: 2 %}, {maturity: 30, rate: 3 %}]
portfolios:
  nyfast:
    {premium_reserve: 3000, premium_fund: 200, pensioners_surplus_fund: 10, claims_provision: 15, other_provisions: 5,
     duration: 14.5, guaranteed_rate: 2.7 %, strengthening_need: 50, strengthening_by_customers: -30,
     guarantee_premium: -90, guarantee_time_value: 60, asset_management_margin: -20, biometric_margin: -5,
     administration_margin: 4, biometric_correction: -80, biometric_parts: {longevity: -70, death: -4, disability: -6}}
  nyfleks: {premium_reserve: 900, duration: 12, guaranteed_rate: 1.5 %, asset_management_margin: -25}
  mod: {premium_reserve: 600, duration: 11, guaranteed_rate: 3.1 %, guarantee_premium: -4, biometric_correction: 6}
  ettar: {premium_reserve: 20, claims_provision: 30, biometric_margin: -5}
  invvalg: {premium_reserve: 250, asset_management_margin: -9}
run_off:
  - {portfolio: mod, year: 1, provisions: 100, guaranteed_rate: 3.4 %}
  - {portfolio: mod, year: 12, provisions: 380, guaranteed_rate: 3.1 %}
  - {portfolio: mod, year: 35, provisions: 120, guaranteed_rate: 2.4 %}
market:
  bonds:
    domestic: {value: 2500, duration: 3.5}
    foreign: {value: 1000, duration: 5.25}
    derivatives_up: -10
    derivatives_down: 8
    cash_flows: [{year: 1, amount: 1200}, {year: 4, amount: 1500}, {year: 9, amount: 1000}]
  equity: {index: 112, index_average: 100, type1: {value: 1500, derivatives: 40}, type2: {value: 300}}
  property: {value: 500, derivatives: 5}
  currency: {position: 2000, derivatives_up: -350, derivatives_down: 340}
  spread:
    classes: {AA: {value: 700, duration: 3}, BBB: {value: 500, duration: 4}, covered_AAA: {value: 900, duration: 3.2}}
    derivatives: 3
    government: {value: 1400, at_amortised_cost: 300, duration: 5}
  concentration:
    - {counterparty: Bank One, kind: bond, rating: A, exposure: 220}
    - {counterparty: Bank One, kind: covered_bond, rating: AAA, exposure: 500}
    - {counterparty: Power Two, kind: equity, exposure: 60}
    - {counterparty: Power Two, kind: bond, rating: BBB, exposure: 70}
life:
  best_estimate: 4800
  parts: {longevity: 4300, death: 300, disability: 170, health: 30}
  one_year_risk_premium: 8
  higher_mortality: 4807
  lower_mortality: 4910
  higher_disability: 4822
health:
  higher_disability: 4804
  segments:
    medical: {premium_last: 5, premium_next: 6, claims_provision: 2}
    income: {premium_last: 12, premium_next: 11, claims_provision: 20}
counterparty:
  loss_without_reinsurance: 50
  loss_with_reinsurance: 35
  reinsurance:
    - {counterparty: Re Three, rating: AA, receivable: 12, collateral: 3}
    - {counterparty: Re Four, rating: A, receivable: 4, risk_mitigation: 2}
  derivatives:
    - {counterparty: Bank One, rating: A, value: 20, risk_mitigation: 250, collateral: 15}
    - {counterparty: Bank Five, rating: AA, value: -6, risk_mitigation: 130}
  deposits:
    - {counterparty: Bank One, rating: AA, amount: 90}
    - {counterparty: Bank Six, rating: unrated_bank, amount: 30}
  other_exposures: 12
  overdue_from_intermediaries: 1
  premiums_not_due: 20
  premium_losses: 0.1
  mortgages_above_60: 6
operational: {unit_linked_cost_share: 0.5 %}
capital:
  {contributed_equity: 300, unpaid_capital: 20, risk_equalisation_fund: 40, retained_earnings: 420, interim_result: 12,
   intangibles: 4, financial_subsidiaries: 2, hybrid_bonds: 130, perpetual_loans: 40, dated_loans: 60,
   supplementary_calls: 25, additional_reserves_one_year: 110, additional_reserves_other: 150, market_value_reserve: 560,
   investment_choice_premium_fund: 9, unrecognised_asset_gains: 35}
stress_test_2:
  bonds: {domestic: {value: 1800, duration: 2.8}, derivatives_up: -20, derivatives_down: 22}
  equity_derivatives: 15
  property_derivatives: 2
  currency_derivatives_up: -170
  currency_derivatives_down: 165
  spread_classes: {AA: {value: 500, duration: 2.6}, BBB: {value: 400, duration: 4}}
  minimum_capital: 1
  margin_requirement: 210
  margin_capital: 800
  core_hybrid_bonds: 100
  core_interim_items: 12
  core_adjustments: -50
  core_deduction: 1
  supplementary_hybrid_bonds: 30
  non_counting_loans: -10
  supplementary_deduction: 1
  unrealised_gains: 46
