# The constants of the simplified solvency capital requirement, and of the solvency margin.
# One with `as_in` has the value, the label and the rows that it has there, apart from what is given here.
title: Regulation of 9 November 2018 no. 1689 on the simplified solvency capital requirement for pension funds
citation: Supplementary regulation, {}
dates: {from: 2019-01-01}
readings: no-readings

sources:
  A: § 14
  A.9: § 10
  A.10: Main regulation, § 12
  A.11: Main regulation, § 12
  B: § 5
  B.6: § 3
  B.10: § 18
  B.16: § 17
  B.19: § 18
  B.20: § 18
  B.21: § 18
  B.22: § 18
  B.23: § 18
  B.24: § 18
  B.26: § 19
  B.27: § 19
  B.28: § 19
  B.29: § 19
  B.30: § 19
  B.31: § 19
  B.32: § 19
  B.33: § 19
  B.34: § 19
  B.35: § 19
  B.36: § 19
  B.37: § 19
  B.38: § 17
  B.39: § 17
  β: § 5
  β.7: § 18
  β.8: § 18
  β.9: § 18
  β.10: § 18
  β.11: § 19
  β.12: § 19
  β.13: § 19
  C: § 20
  D: § 21
  E: § 22
  F: § 23
  G: § 24
  H: § 15
  I: § 29
  I.9: § 30
  I.10: § 31
  I.12: § 28
  I.13: § 28
  J: § 32
  L: § 32
  M: § 26
  M.14: § 27
  M.15: § 25
  N: § 33
  P: § 3
  P.1: § 4
  P.4: § 5
  P.7: § 6
  P.8: § 5
  P.9: § 7
  P.11: § 9
  Q: § 11
  Q.14.limit: § 12
  Q.14.hybrid: § 12
  Q.16: § 12
  Q.17: § 12
  Q.17.available: § 11
  Q.18: § 10
  Q.24: § 13
  Q.25: § 13
  SK: Main regulation, § 16
  SK.tax: § 34
  SK.coverage: Main regulation, § 12
  SM: Main regulation, § 6
  SM.fund: Main regulation, § 5
  SM.claims_ratio: Main regulation, § 7
  SM.premium_limit: Main regulation, § 7
  SM.by_premiums: Main regulation, § 7
  SM.claims_limit: Main regulation, § 8
  SM.average_claims: Main regulation, § 8
  SM.by_claims: Main regulation, § 8
  SM.capital: Main regulation, § 9
  SM.coverage: Main regulation, § 4
  YR: The undertaking's accounts

constants:
  module_correlations: {as_in: no-2018, source: § 14}

  bonus_share: {as_in: no-2018, source: § 5, without: [gammel]}
  repricing_share: {as_in: no-2018, source: § 18, without: [gammel]}
  rise_factors: {as_in: no-2018, source: § 17}
  fall_factors: {as_in: no-2018, source: § 17}
  cash_flow_threshold:
    {label: Assets above which yearly cash flows are required (NOK), value: 10000000000, unit: number, source: § 5}

  equity_base_fall: {as_in: no-2018, source: § 20, value: {infrastructure: 0.30}}
  infrastructure_adjustment_share: {label: Share of the adjustment for infrastructure, value: 0.77, source: § 20}
  index_trend: {as_in: no-2018, source: "§ 20, and article 172 of Regulation 2015/35"}
  index_weight: {as_in: no-2018, source: "§ 20, and article 172 of Regulation 2015/35"}
  adjustment_limit: {as_in: no-2018, source: "§ 20, and article 172 of Regulation 2015/35"}
  equity_correlations: {as_in: no-2018, source: § 20}
  property_fall: {as_in: no-2018, source: § 21, norwegian: Verdifall}
  currency_move: {as_in: no-2018, source: § 22, norwegian: Kursendring}

  shortest_spread_duration: {as_in: no-2018, source: § 23}
  longest_spread_durations:
    as_in: no-2018
    source: § 23
    value: {infrastructure_AAA: 156, infrastructure_AA: 128, infrastructure_A: 100, infrastructure_BBB: 60}
  spread_widenings:
    as_in: no-2018
    source: § 23
    value: {infrastructure_AAA: 0.0064, infrastructure_AA: 0.0078, infrastructure_A: 0.010, infrastructure_BBB: 0.0167}
  concentration_thresholds: {as_in: no-2018, source: § 24}
  concentration_factors: {as_in: no-2018, source: § 24}
  market_correlations_down: {as_in: no-2018, source: § 15}
  market_correlations_up: {as_in: no-2018, source: § 15}

  mortality_rise: {as_in: no-2018, source: § 29}
  mortality_fall: {as_in: no-2018, source: § 29}
  disability_rise_first_year: {as_in: no-2018, source: § 30}
  disability_rise_later: {as_in: no-2018, source: § 30}
  lapse_share: {as_in: no-2018, source: § 31, without: [gammel]}
  life_correlations: {as_in: no-2018, source: § 28}

  default_probabilities: {as_in: no-2018, source: § 26}
  reinsurance_loss_share: {as_in: no-2018, source: § 26}
  reinsurance_effect_share: {label: Share of a treaty's risk mitigation that counts, value: 0.5, source: § 26}
  derivative_loss_share: {as_in: no-2018, source: § 26}
  collateral_share: {as_in: no-2018, source: § 26}
  inter_coefficient: {as_in: no-2018, source: § 26}
  intra_coefficient: {as_in: no-2018, source: § 26}
  intra_offset: {as_in: no-2018, source: § 26}
  low_band_limit: {as_in: no-2018, source: § 26, value: 0.07}
  middle_band_limit: {as_in: no-2018, source: § 26}
  low_band_multiple: {as_in: no-2018, source: § 26}
  middle_band_multiple: {as_in: no-2018, source: § 26}
  ordinary_exposure_factor: {as_in: no-2018, source: § 27}
  overdue_factor: {as_in: no-2018, source: § 27}
  safe_mortgage_share: {as_in: no-2018, source: § 27}
  largest_diversified_share: {as_in: no-2018, source: § 16}
  counterparty_correlations: {as_in: no-2018, source: § 25}

  operational_cap: {as_in: no-2018, source: § 33}
  operational_factor: {as_in: no-2018, source: § 33}
  tax_rate: {label: Share absorbed by deferred tax, value: 0.15, source: § 34}
  risk_margin_rate: {as_in: no-2018, source: § 9}
  one_year_margin_rate: {as_in: no-2018, source: § 9}
  one_year_margin_floor: {as_in: no-2018, source: § 9}
  hybrid_limit: {as_in: no-2018, source: § 12}
  lower_tiers_limit: {as_in: no-2018, source: § 12}
  tier_3_limit: {as_in: no-2018, source: § 12}
  transitional_end:
    {label: First year without the transitional rule, value: 2032, unit: year, source: "Main regulation, § 16"}
  transitional_years:
    {label: Yearly steps from the whole increase to nothing, value: 16, unit: number, source: "Main regulation, § 16"}

  sponsor_limit: {label: Most of the assets in one sponsor, value: 0.04, source: "Main regulation, § 21"}
  sponsor_group_limit:
    {label: Most of the assets in the sponsors and their groups, value: 0.08, source: "Main regulation, § 21"}

  # The solvency margin
  fund_margin: {label: Margin on the insurance fund, value: 0.04, source: "Main regulation, § 6"}
  buffer_deduction: {label: Share of the buffer that is deducted, value: 0.5, source: "Main regulation, § 6"}
  least_fund_retention: {label: Least share of the fund retained, value: 0.85, source: "Main regulation, § 6"}
  at_risk_margin: {label: Margin on sums at risk, value: 0.003, source: "Main regulation, § 6"}
  three_year_margin: {label: Margin on term cover of up to three years, value: 0.001, source: "Main regulation, § 6"}
  five_year_margin: {label: Margin on term cover of up to five years, value: 0.0015, source: "Main regulation, § 6"}
  least_risk_retention: {label: Least share of the risk retained, value: 0.5, source: "Main regulation, § 6"}
  least_claims_retention: {label: Least share of claims retained, value: 0.5, source: "Main regulation, § 7"}
  premium_step: {label: Step in the premiums (EUR), value: 50000000, unit: number, source: "Main regulation, § 7"}
  premium_margin_below: {label: Margin on premiums below the step, value: 0.18, source: "Main regulation, § 7"}
  premium_margin_above: {label: Margin on premiums above the step, value: 0.16, source: "Main regulation, § 7"}
  claims_step: {label: Step in the claims (EUR), value: 35000000, unit: number, source: "Main regulation, § 8"}
  claims_margin_below: {label: Margin on claims below the step, value: 0.26, source: "Main regulation, § 8"}
  claims_margin_above: {label: Margin on claims above the step, value: 0.23, source: "Main regulation, § 8"}
  margin_share: {as_in: no-2018, source: "Main regulation, § 9"}
