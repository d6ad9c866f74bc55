# The constants of stress tests I and II. docs/architecture.md describes the format.
title: Finanstilsynet, «Stresstester for pensjonsforetak», guide of 10 January 2018
citation: Guide, {}
dates: {from: 2017-12-31, to: 2018-12-31}
readings: no-readings

sources:
  A: chapter 3
  B: section 4.1.1
  C: section 4.1.2
  D: section 4.1.3
  E: section 4.1.4
  F: section 4.1.5
  G: section 4.1.6
  H: section 4.1.7
  I: section 4.2.1
  J: section 4.2.2.1
  K: section 4.2.2.2
  L: section 4.2.2.3
  M: section 4.3
  N: section 4.4
  P: chapter 5
  Q: chapter 6
  R: appendix 1
  β: appendix 2
  a: chapter 7
  b: chapter 7
  c: chapter 7
  d: chapter 7
  e: chapter 7
  f: chapter 7
  h: chapter 7
  i: chapter 7
  l: chapter 7
  m: chapter 7
  q: chapter 7

constants:
  module_correlations:
    label: Correlations between the risk modules
    norwegian: Korrelasjonsmatrise
    post: A.5
    symbol: Corr
    unit: number
    source: post A.6
    rows: Risk
    value:
      Market: [1, 0.25, 0.25, 0.25]
      Life: [0.25, 1, 0.25, 0.25]
      Health: [0.25, 0.25, 1, 0.25]
      Counterparty: [0.25, 0.25, 0.25, 1]

  # Interest risk
  bonus_share:
    label: Customers' share of a gain
    symbol: b
    source: post B.12
    value: {nyfast: 1, nyfleks: 1, mod: 0.8, gammel: 0.65}
  repricing_share:
    label: Share of a loss met by guarantee premiums
    symbol: k
    source: posts B.13 and B.21
    value: {nyfast: 0.9, nyfleks: 0.5, mod: 0, gammel: 0}
  rise_factors:
    label: Relative rise in the rate
    norwegian: Relativ endring i rentenivå, opp
    post: B.16.up
    symbol: s_up
    source: post B.16
    rows: Maturity
    value: {1: 0.70, 2: 0.70, 3: 0.64, 4: 0.59, 5: 0.55, 6: 0.52, 7: 0.49, 8: 0.47, 9: 0.44, 10: 0.42,
            11: 0.39, 12: 0.37, 13: 0.35, 14: 0.34, 15: 0.33, 16: 0.31, 17: 0.30, 18: 0.29, 19: 0.27, 20: 0.26,
            21: 0.26, 22: 0.26, 23: 0.26, 24: 0.26, 25: 0.26, 26: 0.25, 27: 0.25, 28: 0.25, 29: 0.25, 30: 0.25}
  fall_factors:
    label: Relative fall in the rate
    norwegian: Relativ endring i rentenivå, ned
    post: B.16.down
    symbol: s_down
    source: post B.16
    rows: Maturity
    value: {1: -0.75, 2: -0.65, 3: -0.56, 4: -0.50, 5: -0.46, 6: -0.42, 7: -0.39, 8: -0.36, 9: -0.33, 10: -0.31,
            11: -0.30, 12: -0.29, 13: -0.28, 14: -0.28, 15: -0.27, 16: -0.28, 17: -0.28, 18: -0.28, 19: -0.29, 20: -0.29,
            21: -0.29, 22: -0.29, 23: -0.29, 24: -0.28, 25: -0.28, 26: -0.28, 27: -0.28, 28: -0.28, 29: -0.28, 30: -0.28}

  # Equity, property and currency
  equity_base_fall:
    label: Fall before the adjustment
    symbol: s_0
    source: section 4.1.2
    value: {type1: 0.39, type2: 0.49}
  index_trend: {label: Expected trend of the index, value: 0.08, source: section 4.1.2}
  index_weight: {label: Weight of the index's deviation, value: 0.5, unit: number, source: section 4.1.2}
  adjustment_limit: {label: Limit of the adjustment, value: 0.10, source: section 4.1.2}
  equity_correlations:
    label: Correlation between the equity types
    norwegian: Korrelasjonsmatrise
    post: C.6
    symbol: Corr
    unit: number
    source: post C.7
    rows: Equities
    value: {Type 1: [1, 0.75], Type 2: [0.75, 1]}
  property_fall:
    {label: Fall in property values, norwegian: Stresstestfaktor, post: D.2, value: 0.25, source: section 4.1.3}
  currency_move:
    {label: Move in exchange rates, norwegian: Stresstestfaktor, post: E.2, value: 0.25, source: section 4.1.4}

  # Spread and concentration
  shortest_spread_duration: {label: Shortest duration, value: 1, unit: years, source: "section 4.1.5, table A"}
  longest_spread_durations:
    label: Longest spread duration
    symbol: dur_max
    unit: years
    source: section 4.1.5, table A
    rows: Class
    value: {AAA: 111, AA: 91, A: 71, BBB: 40, BB: 22, B: 13, CCC: 13, unrated: 33, covered_AAA: 142, covered_AA: 111}
  spread_widenings:
    label: Widening of the spread
    symbol: F
    source: section 4.1.5, table B
    rows: Class
    value: {AAA: 0.009, AA: 0.011, A: 0.014, BBB: 0.025, BB: 0.045, B: 0.075, CCC: 0.075, unrated: 0.03,
            covered_AAA: 0.007, covered_AA: 0.009}
  concentration_thresholds:
    label: Concentration threshold
    symbol: CT
    source: section 4.1.6, table C
    rows: Class
    value: {AAA: 0.03, AA: 0.03, A: 0.03, BBB: 0.015, BB: 0.015, B: 0.015, CCC: 0.015, unrated: 0.015,
            covered_AAA: 0.15, covered_AA: 0.15}
  concentration_factors:
    label: Concentration factor
    symbol: g
    source: section 4.1.6, table C
    rows: Class
    value: {AAA: 0.12, AA: 0.12, A: 0.21, BBB: 0.27, BB: 0.73, B: 0.73, CCC: 0.73, unrated: 0.73,
            covered_AAA: 0.12, covered_AA: 0.12}

  # Market risk as a whole
  market_correlations_down:
    label: Correlations when rates fall
    symbol: Corr
    unit: number
    source: section 4.1.7
    rows: Risk
    value:
      Interest: [1, 0.5, 0.5, 0.25, 0.5, 0]
      Equity: [0.5, 1, 0.75, 0.25, 0.75, 0]
      Property: [0.5, 0.75, 1, 0.25, 0.5, 0]
      Currency: [0.25, 0.25, 0.25, 1, 0.25, 0]
      Spread: [0.5, 0.75, 0.5, 0.25, 1, 0]
      Concentration: [0, 0, 0, 0, 0, 1]
  market_correlations_up:
    label: Correlations when rates rise
    symbol: Corr
    unit: number
    source: section 4.1.7
    rows: Risk
    value:
      Interest: [1, 0, 0, 0.25, 0, 0]
      Equity: [0, 1, 0.75, 0.25, 0.75, 0]
      Property: [0, 0.75, 1, 0.25, 0.5, 0]
      Currency: [0.25, 0.25, 0.25, 1, 0.25, 0]
      Spread: [0, 0.75, 0.5, 0.25, 1, 0]
      Concentration: [0, 0, 0, 0, 0, 1]
  financing_lost_down: {label: Customer financing lost when rates fall, value: 0.5, source: post H.1a}
  financing_lost_up: {label: Customer financing lost when rates rise, value: 0.2, source: post H.2a}

  # Life and health
  mortality_rise: {label: Rise in mortality, value: 0.15, source: posts I.2 and I.3}
  mortality_fall: {label: Fall in mortality, value: 0.10, source: post I.6}
  disability_rise_first_year: {label: Rise in disability in the first year, value: 0.25, source: posts I.8 and J.1}
  disability_rise_later: {label: Rise in disability in later years, value: 0.15, source: posts I.8 and J.1}
  lapse_share:
    label: Share that leaves
    symbol: l
    source: post I.10
    value: {nyfast: 0.7, nyfleks: 0.7, mod: 0.4, gammel: 0.4, ettar: 0.4, invvalg: 0.4}
  life_correlations:
    label: Correlations between the life risks
    norwegian: Korrelasjonsmatrise
    post: I.11
    symbol: Corr
    unit: number
    source: section 4.2.1.5
    rows: Risk
    value:
      Mortality: [1, -0.25, 0.25, 0]
      Longevity: [-0.25, 1, 0, 0.25]
      Disability: [0.25, 0, 1, 0]
      Lapse: [0, 0.25, 0, 1]
  premium_deviations:
    label: Standard deviation, premium risk
    norwegian: Standardavvik for premierisiko
    post: K.3.premium_deviation
    symbol: σ_prem
    source: section 4.2.2.2
    rows: Segment
    value: {medical: 0.05, income: 0.085, workers_compensation: 0.08, non_proportional: 0.17}
  reserve_deviations:
    label: Standard deviation, reserve risk
    norwegian: Standardavvik for reserverisiko
    post: K.3.reserve_deviation
    symbol: σ_res
    source: section 4.2.2.2
    rows: Segment
    value: {medical: 0.05, income: 0.14, workers_compensation: 0.11, non_proportional: 0.20}
  premium_reserve_correlation:
    {label: Correlation of premium and reserve risk, value: 0.5, unit: number, source: section 4.2.2.2}
  segment_correlations:
    label: Correlations between the health segments
    norwegian: Korrelasjonsmatrise
    post: K.4
    symbol: Corr
    unit: number
    source: post K.3, which does not print them; taken from Solvency II
    rows: Segment
    value:
      medical: [1, 0.5, 0.5, 0.5]
      income: [0.5, 1, 0.5, 0.5]
      workers_compensation: [0.5, 0.5, 1, 0.5]
      non_proportional: [0.5, 0.5, 0.5, 1]
  health_multiple: {label: Standard deviations in the loss, value: 3, unit: number, source: section 4.2.2.2}
  health_correlations:
    label: Correlation between the two kinds of health risk
    norwegian: Korrelasjonsmatrise
    post: L.1
    symbol: Corr
    unit: number
    source: section 4.2.2.3
    rows: Risk
    value: {Similar to life: [1, 0.5], Similar to non-life: [0.5, 1]}

  # Counterparty risk
  default_probabilities:
    label: Probability of default
    symbol: PD
    source: section 4.3
    rows: Rating
    value: {AAA: 0.00002, AA: 0.0001, A: 0.0005, BBB: 0.0024, BB: 0.012, B: 0.04175, CCC: 0.04175,
            unrated: 0.04175, unrated_bank: 0.005, unrated_solvent: 0.0005}
  reinsurance_loss_share: {label: Share lost when a reinsurer defaults, value: 0.5, source: section 4.3}
  derivative_loss_share: {label: Share lost on a derivative, value: 0.9, source: section 4.3}
  collateral_share: {label: Share of collateral that counts, value: 0.75, source: section 4.3}
  inter_coefficient: {label: Coefficient of the default model, value: 1.25, unit: number, source: section 4.3}
  intra_coefficient: {label: Coefficient of the default model, value: 1.5, unit: number, source: section 4.3}
  intra_offset: {label: Coefficient of the default model, value: 2.5, unit: number, source: section 4.3}
  low_band_limit: {label: Top of the first band, value: 0.0705, source: section 4.3}
  middle_band_limit: {label: Top of the second band, value: 0.20, source: section 4.3}
  low_band_multiple: {label: Multiple in the first band, value: 3, unit: number, source: section 4.3}
  middle_band_multiple: {label: Multiple in the second band, value: 5, unit: number, source: section 4.3}
  ordinary_exposure_factor: {label: Loss on ordinary exposures, value: 0.15, source: section 4.3}
  overdue_factor: {label: Loss on overdue receivables, value: 0.90, source: section 4.3}
  premiums_not_due_factor: {label: Loss on premiums not yet due, value: 0.05, source: post M.11}
  safe_mortgage_share: {label: Share of a home's value that safely covers a mortgage, value: 0.60, source: post M.13}
  largest_diversified_share:
    {label: Largest share of the assets in grouped rows, value: 0.20, source: "Article 84 of Regulation 2015/35"}
  counterparty_correlations:
    label: Correlation between the exposure types
    symbol: Corr
    unit: number
    source: section 4.3
    rows: Exposures
    value: {Type 1: [1, 0.75], Type 2: [0.75, 1]}

  # Operational risk, risk margin and capital
  operational_cap: {label: Cap as a share of the other risks, value: 0.3, source: post N.4}
  operational_factor: {label: Share of the best estimate, value: 0.0045, source: post N.4}
  unit_linked_factor: {label: Share of a year's costs, value: 0.25, source: post N.5}
  risk_margin_rate: {label: Risk margin rate, value: 0.03, source: post P.11}
  one_year_margin_rate: {label: Risk margin rate for one-year risks, value: 0.10, source: post P.11}
  one_year_margin_floor: {label: Least margin as a share of provisions, value: 0.08, source: chapter 5}
  hybrid_limit: {label: Largest share of hybrid bonds in tier 1, value: 0.20, source: post Q.14}
  lower_tiers_limit: {label: Limit on tiers 2 and 3 together, value: 0.50, source: post Q.15}
  tier_3_limit: {label: Limit on tier 3, value: 0.15, source: post Q.15}

  # Stress test II
  rate_shift:
    {label: Shift of the curve, norwegian: Stresstestfaktor – skift i rentekurven, post: b.4, value: 0.015, source: post b.4}
  book_equity_fall:
    {label: Fall in equity prices, norwegian: Stresstestfaktor, post: c.2, value: 0.20, source: post c.4}
  book_property_fall:
    {label: Fall in property values, norwegian: Stresstestfaktor, post: d.2, value: 0.12, source: post d.2}
  book_currency_move:
    {label: Move in exchange rates, norwegian: Stresstestfaktor, post: e.2, value: 0.12, source: post e.2}
  scaling: {label: Scaling to the lower confidence level, value: 0.60, source: "posts f.4, i.2, l.2 and m.2"}
  margin_share: {label: Share that counts as margin capital, value: 0.50, source: posts q.4 and q.5}
