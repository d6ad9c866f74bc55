# The same fund under the regulation, with the keys and methods that only it has.
extends: case.yaml
rules: no-2019
valuation_date: 2023-12-31
market:
  bonds: {method: cash_flows}
  equity: {infrastructure: {value: 100}}
  spread: {classes: {infrastructure_A: {value: 50, duration: 8}}}
capital: {buffer_fund: 200, deferred_tax_asset: 6, ancillary_tier_2: 30, other_tier_3: 10}
solvency_margin:
  reinsured_fund: 30
  sum_at_risk: {gross: 1500, net: 1200, term_3_years: 200, term_5_years: 100}
  non_life: {premiums: 17, gross_claims: [9, 12, 10], net_claims: [7, 8, 8], euro_rate: 11.2}
  capital: 820
