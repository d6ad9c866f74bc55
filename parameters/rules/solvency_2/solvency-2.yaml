# Articles are those of the text as adopted. A later change says so, and one marked † is from secondary sources.
title: Solvency II's standard formula
# Delegated Regulation 2026/269 changes the formula from 30 January 2027, and is not built in.
dates: {from: 2020-01-01, to: 2027-01-29}
citation: "Regulation 2015/35, {}"
readings: solvency-2-readings

sources:
  SCR: articles 87 to 207
  SCR.total: Directive 2009/138, articles 37 and 103
  SCR.basic: article 87
  SCR.coverage: Directive 2009/138, article 100
  SCR.market: article 164
  SCR.interest: article 165
  SCR.rise_binds: articles 164(3) and 165(2)
  SCR.interest_up: article 166
  SCR.interest_down: article 167
  SCR.equity: article 168, as amended; the infrastructure term from secondary sources †
  SCR.equity_type1: article 169(1)
  SCR.equity_type2: article 169(2)
  SCR.equity_infrastructure: article 169(3), as amended
  SCR.unit_stake: articles 84 and 168(3)
  SCR.property: article 174
  SCR.spread: article 175
  SCR.spread_bonds: articles 176 and 180
  SCR.class_loss: articles 176 and 180
  SCR.concentration: article 183
  SCR.name_loss: articles 183 and 184
  SCR.currency: article 188
  SCR.default: article 189
  SCR.default_type1: article 200
  SCR.default_type2: article 202
  SCR.reinsurer_lgd: article 192(2)
  SCR.derivative_lgd: article 192(3), as amended; from secondary sources †
  SCR.lgd: article 192(1)
  SCR.pd: article 199(1)
  SCR.variance: article 201
  SCR.sigma: article 200(4)
  SCR.life: article 136
  SCR.mortality: article 137
  SCR.longevity: article 138
  SCR.disability: article 139
  SCR.expense: article 140
  SCR.lapse: article 142(1)
  SCR.lapse_choice: article 142(1) and (9)
  SCR.lapse_up: article 142(2)
  SCR.lapse_down: article 142(3)
  SCR.lapse_mass: article 142(6)
  SCR.catastrophe: article 143
  SCR.line: articles 83 and 137 to 143
  SCR.health: article 144
  SCR.health_nslt: article 145
  SCR.health_premium_reserve: articles 146 to 148
  SCR.non_life: article 114
  SCR.premium_reserve: articles 115 and 117
  SCR.premium_volume: articles 116(3) and 147(3)
  SCR.reserve_volume: articles 116(6) and 147(6)
  SCR.segment_reserves: articles 116(6) and 147(6)
  SCR.regional_volume: annex III
  SCR.diversification: annex III
  SCR.deviation: articles 116(2), 117 and 148
  SCR.operational: article 204(1)
  SCR.by_premiums: article 204(3)
  SCR.by_provisions: article 204(4)
  SCR.gross_provisions: article 204(4)
  SCR.discretionary: article 206(1)
  SCR.kept_discretionary: article 206(1)
  SCR.adjustment_provisions: article 206
  SCR.adjustment_tax: article 207
  SCR.reference: article 38
  MCR: article 251
  MCR.net_provisions: articles 250 and 251
  MCR.provisions: article 250
  MCR.premiums: article 250
  MCR.segment: article 250 and annex XIX
  MCR.non_life: article 250
  MCR.linear: article 249
  MCR.combined: article 248(2)
  MCR.total: article 248(1)
  MCR.coverage: Directive 2009/138, article 128
  OF: Directive 2009/138, articles 75 and 88
  OF.unrestricted: articles 69 and 70
  OF.restricted_counted: article 82(3)
  OF.second_tier: article 82(3)
  OF.eligible: article 82(1)
  OF.eligible_mcr: article 82(2)
  S: EIOPA's templates
  TP: article 38

constants:
  basic_correlations:
    label: Correlations of the modules
    symbol: Corr
    unit: number
    source: Directive 2009/138, annex IV
    rows: Module
    value:
      market: [1, 0.25, 0.25, 0.25, 0.25]
      default: [0.25, 1, 0.25, 0.25, 0.5]
      life: [0.25, 0.25, 1, 0.25, 0]
      health: [0.25, 0.25, 0.25, 1, 0]
      non-life: [0.25, 0.5, 0, 0, 1]

  # Market risk
  rise_correlations:
    label: Correlations of the market risks, if the rise in rates is the larger loss
    symbol: Corr_up
    unit: number
    source: article 164(3)
    rows: Risk
    value:
      interest: [1, 0, 0, 0, 0, 0.25]
      equity: [0, 1, 0.75, 0.75, 0, 0.25]
      property: [0, 0.75, 1, 0.5, 0, 0.25]
      spread: [0, 0.75, 0.5, 1, 0, 0.25]
      concentration: [0, 0, 0, 0, 1, 0]
      currency: [0.25, 0.25, 0.25, 0.25, 0, 1]
  fall_correlations:
    label: Correlations of the market risks, otherwise
    symbol: Corr_down
    unit: number
    source: article 164(3)
    rows: Risk
    value:
      interest: [1, 0.5, 0.5, 0.5, 0, 0.25]
      equity: [0.5, 1, 0.75, 0.75, 0, 0.25]
      property: [0.5, 0.75, 1, 0.5, 0, 0.25]
      spread: [0.5, 0.75, 0.5, 1, 0, 0.25]
      concentration: [0, 0, 0, 0, 1, 0]
      currency: [0.25, 0.25, 0.25, 0.25, 0, 1]
  rate_rise:
    label: Relative rise in the rate
    source: article 166(1)
    rows: Maturity
    value: {1: 0.7, 2: 0.7, 3: 0.64, 4: 0.59, 5: 0.55, 6: 0.52, 7: 0.49, 8: 0.47, 9: 0.44, 10: 0.42, 11: 0.39, 12: 0.37,
      13: 0.35, 14: 0.34, 15: 0.33, 16: 0.31, 17: 0.3, 18: 0.29, 19: 0.27, 20: 0.26, 90: 0.2}
  rate_fall:
    label: Relative fall in the rate
    source: article 167(1)
    rows: Maturity
    value: {1: 0.75, 2: 0.65, 3: 0.56, 4: 0.5, 5: 0.46, 6: 0.42, 7: 0.39, 8: 0.36, 9: 0.33, 10: 0.31, 11: 0.3, 12: 0.29,
      13: 0.28, 14: 0.28, 15: 0.27, 16: 0.28, 17: 0.28, 18: 0.28, 19: 0.29, 20: 0.29, 90: 0.2}
  least_rate_rise: {label: Least rise in a rate, value: 0.01, source: article 166(2)}
  type1_fall: {label: Fall in type 1 equities, value: 0.39, source: article 169(1)}
  type2_fall: {label: Fall in type 2 equities, value: 0.49, source: article 169(2)}
  infrastructure_fall: {label: Fall in infrastructure equities, value: 0.3, source: "article 169(3), as amended"}
  infrastructure_adjustment: {label: Their share of the symmetric adjustment, value: 0.77, source: "article 169(3), as amended"}
  type_correlations:
    label: Correlations of the two types
    symbol: Corr
    unit: number
    source: articles 168(4) and 189(1)
    rows: Type
    value: {type 1: [1, 0.75], type 2: [0.75, 1]}
  property_shock: {label: Fall in property, value: 0.25, source: article 174}
  exchange_shock: {label: Move in an exchange rate, value: 0.25, source: article 188(3) and (4)}
  pegged_shock: {label: Move between DKK and EUR, value: 0.0039, source: "Implementing Regulation 2015/2017, from secondary sources †"}
  shortest_spread_duration: {label: Shortest spread duration, value: 1, unit: years, source: article 176(2)}
  # For each band of five years: the stress in percent at its start, and what each further year adds. The last holds on.
  bond_stresses:
    label: Bonds and loans
    source: article 176(3) and (4), as amended
    is_for_a_step: true
    value:
      step 0: [[0, 0.9], [4.5, 0.5]]
      step 1: [[0, 1.1], [5.5, 0.6], [8.5, 0.5]]
      step 2: [[0, 1.4], [7, 0.7], [10.5, 0.5]]
      step 3: [[0, 2.5], [12.5, 1.5], [20, 1], [25, 1], [30, 0.5]]
      step 4: [[0, 4.5], [22.5, 2.5], [35, 1.8], [44, 0.5], [46.6, 0.5]]
      step 5 or 6: [[0, 7.5], [37.5, 4.2], [58.5, 0.5]]
      unrated: [[0, 3], [15, 1.7], [23.5, 1.2], [29.5, 1.2], [35.5, 0.5]]
  covered_stresses:
    label: Covered bonds
    source: article 180(1)
    is_for_a_step: true
    value:
      step 0: [[0, 0.7], [3.5, 0.5]]
      step 1: [[0, 0.9], [4.5, 0.5]]
  sovereign_stresses:
    label: Other states
    source: article 180(3)
    is_for_a_step: true
    value:
      step 0 or 1: [[0, 0]]
      step 2: [[0, 1.1], [5.5, 0.6], [8.4, 0.5]]
      step 3: [[0, 1.4], [7, 0.7], [10.5, 0.5]]
      step 4: [[0, 2.5], [12.5, 1.5], [20, 1], [25, 1], [30, 0.5]]
      step 5 or 6: [[0, 4.5], [22.5, 2.5], [35, 1.8], [44, 0.5]]
  municipal_stresses:
    label: Municipalities in the EEA
    source: article 180(3), as amended; from secondary sources †
    is_for_a_step: true
    value:
      any step: [[0, 1.1], [5.5, 0.6], [8.4, 0.5]]
  infrastructure_stresses:
    label: Infrastructure bonds
    source: article 180(11), as amended; the step of unrated ones from secondary sources †
    is_for_a_step: true
    value:
      step 0: [[0, 0.64], [3.2, 0.36]]
      step 1: [[0, 0.78], [3.9, 0.43], [6.05, 0.36]]
      step 2: [[0, 1], [5, 0.5], [7.5, 0.36]]
      step 3 or unrated: [[0, 1.67], [8.35, 1], [13.35, 0.67], [16.7, 0.67], [20.05, 0.36]]
  step_thresholds:
    label: Threshold
    source: article 185
    rows: Step
    value: {0: 0.03, 1: 0.03, 2: 0.03, 3: 0.015, 4: 0.015, 5: 0.015, 6: 0.015}
  step_factors:
    label: Risk factor
    source: article 186(1)
    rows: Step
    value: {0: 0.12, 1: 0.12, 2: 0.21, 3: 0.27, 4: 0.73, 5: 0.73, 6: 0.73}
  sovereign_factors:
    label: Risk factor of another state
    source: article 187(4)
    rows: Step
    value: {0: 0, 1: 0, 2: 0.12, 3: 0.21, 4: 0.27, 5: 0.73, 6: 0.73}
  largest_diversified_share: {label: Largest share of the assets in grouped rows, value: 0.2, source: article 84(3)}
  covered_threshold: {label: Threshold for covered bonds, value: 0.15, source: article 187(1)}
  building_threshold: {label: Threshold for a property, value: 0.1, source: article 187(2)}
  building_factor: {label: Risk factor of a property, value: 0.12, source: article 187(2)}
  municipal_factor: {label: Risk factor of a municipality, value: 0.12, source: "article 187, as amended; from secondary sources †"}

  # Counterparty default risk
  step_defaults:
    label: Probability of default
    source: article 199(2)
    rows: Step
    value: {0: 0.00002, 1: 0.0001, 2: 0.0005, 3: 0.0024, 4: 0.012, 5: 0.042, 6: 0.042}
  unrated_default: {label: That of an unrated reinsurer, value: 0.042, source: article 199(9)}
  unrated_bank_default: {label: That of an unrated bank, value: 0.005, source: article 199(7)}
  reinsurance_lost: {label: Share lost on reinsurance, value: 0.5, source: article 192(2)}
  derivatives_lost: {label: Share lost on derivatives, value: 0.9, source: article 192(3)}
  mitigation_share: {label: Share of the risk mitigation, value: 0.5, source: "article 192(2); for derivatives from secondary sources †"}
  collateral_share: {label: Share of a derivative's collateral, value: 0.5, source: "articles 192(3) and 197(7); from secondary sources †"}
  inter_coefficient: {label: Coefficient of the shared variance, value: 1.25, unit: number, source: article 201(2)}
  intra_coefficient: {label: Coefficient of the own variance, value: 1.5, unit: number, source: article 201(3)}
  intra_offset: {label: Offset of the own variance, value: 2.5, unit: number, source: article 201(3)}
  low_band_limit: {label: Limit of the low band, value: 0.07, source: article 200(1)}
  low_band_multiple: {label: Multiple in the low band, value: 3, unit: number, source: article 200(1)}
  middle_band_limit: {label: Limit of the middle band, value: 0.2, source: article 200(2)}
  middle_band_multiple: {label: Multiple in the middle band, value: 5, unit: number, source: article 200(2)}
  overdue_fall: {label: Loss on overdue receivables, value: 0.9, source: article 202}
  receivable_fall: {label: Loss on other type 2 exposures, value: 0.15, source: article 202}
  secured_share: {label: Share of a home's value that secures its mortgage, value: 0.6, source: "article 192(4), with the 25 % fall of article 198"}

  # Underwriting risk. The other life stresses are in life-stresses.yaml.
  first_year_disability: {label: Rise in disability in the first year, value: 0.35, source: article 139(a)}
  later_disability: {label: Rise in disability after that, value: 0.25, source: article 139(b)}
  recovery_fall: {label: Fall in recoveries, value: 0.2, source: article 139(c)}
  life_correlations:
    label: Correlations of the life risks
    symbol: Corr
    unit: number
    source: article 136(3)
    rows: Risk
    value:
      mortality: [1, -0.25, 0.25, 0.25, 0, 0, 0.25]
      longevity: [-0.25, 1, 0, 0.25, 0.25, 0.25, 0]
      disability: [0.25, 0, 1, 0.5, 0, 0, 0.25]
      expense: [0.25, 0.25, 0.5, 1, 0.5, 0.5, 0.25]
      revision: [0, 0.25, 0, 0.5, 1, 0, 0]
      lapse: [0, 0.25, 0, 0.5, 0, 1, 0.25]
      catastrophe: [0.25, 0, 0.25, 0.25, 0, 0.25, 1]
  health_module_correlations:
    label: Correlations of the health risks
    symbol: Corr
    unit: number
    source: article 144(3)
    rows: Risk
    value: {like non-life: [1, 0.5, 0.25], like life: [0.5, 1, 0.25], catastrophe: [0.25, 0.25, 1]}
  non_life_correlations:
    label: Correlations of the non-life risks
    symbol: Corr
    unit: number
    source: article 114(3)
    rows: Risk
    value: {premium and reserve: [1, 0.25, 0], catastrophe: [0.25, 1, 0], lapse: [0, 0, 1]}
  deviations_held: {label: Standard deviations that are held, value: 3, unit: number, source: articles 115 and 146}
  undiversified_share: {label: Share of the volume that regions do not lower, value: 0.75, source: article 116(2)}
  premium_sigma:
    label: Standard deviation of premiums
    symbol: σ_P
    source: annexes II and XIV, as amended; those of health from secondary sources †
    value: {medical: 0.05, income: 0.085, workers: 0.096, motor_liability: 0.1, other_motor: 0.08, marine: 0.15, fire: 0.08,
      liability: 0.14, credit: 0.19, legal: 0.083, assistance: 0.064, miscellaneous: 0.13, np_health: 0.17,
      np_casualty: 0.17, np_marine: 0.17, np_property: 0.17}
  reserve_sigma:
    label: Standard deviation of reserves
    symbol: σ_R
    source: annexes II and XIV, as amended; those of health from secondary sources †
    value: {medical: 0.057, income: 0.14, workers: 0.11, motor_liability: 0.09, other_motor: 0.08, marine: 0.11, fire: 0.1,
      liability: 0.11, credit: 0.172, legal: 0.055, assistance: 0.22, miscellaneous: 0.2, np_health: 0.17,
      np_casualty: 0.2, np_marine: 0.2, np_property: 0.2}
  excess_of_loss_factor:
    label: Factor for non-proportional reinsurance
    symbol: NP
    source: articles 117(3) and 148(3)
    value: {medical: 1, income: 1, workers: 1, motor_liability: 0.8, other_motor: 1, marine: 1, fire: 0.8, liability: 0.8,
      credit: 1, legal: 1, assistance: 1, miscellaneous: 1, np_health: 1, np_casualty: 1, np_marine: 1, np_property: 1}
  non_life_segments:
    label: Correlations of the non-life segments
    symbol: Corr
    unit: number
    source: annex IV
    rows: Segment
    value:
      motor_liability: [1, 0.5, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.25, 0.25]
      other_motor: [0.5, 1, 0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25]
      marine: [0.5, 0.25, 1, 0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.25, 0.5, 0.25]
      fire: [0.25, 0.25, 0.25, 1, 0.25, 0.25, 0.25, 0.5, 0.5, 0.25, 0.5, 0.5]
      liability: [0.5, 0.25, 0.25, 0.25, 1, 0.5, 0.5, 0.25, 0.5, 0.5, 0.25, 0.25]
      credit: [0.25, 0.25, 0.25, 0.25, 0.5, 1, 0.5, 0.25, 0.5, 0.5, 0.25, 0.25]
      legal: [0.5, 0.5, 0.25, 0.25, 0.5, 0.5, 1, 0.25, 0.5, 0.5, 0.25, 0.25]
      assistance: [0.25, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25, 1, 0.5, 0.25, 0.25, 0.5]
      miscellaneous: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1, 0.25, 0.5, 0.25]
      np_casualty: [0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.25, 0.25, 1, 0.25, 0.25]
      np_marine: [0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25, 0.5, 0.25, 1, 0.25]
      np_property: [0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25, 1]
  health_segments:
    label: Correlations of the health segments
    symbol: Corr
    unit: number
    source: annex XV
    rows: Segment
    value: {medical: [1, 0.5, 0.5, 0.5], income: [0.5, 1, 0.5, 0.5], workers: [0.5, 0.5, 1, 0.5], np_health: [0.5, 0.5, 0.5, 1]}

  # Operational risk
  operational_cap: {label: Cap as a share of the basic requirement, value: 0.3, source: article 204(1)}
  unit_linked_factor: {label: Share of the unit-linked expenses, value: 0.25, source: article 204(1)}
  life_premium_factor: {label: Share of life premiums, value: 0.04, source: article 204(3)}
  non_life_premium_factor: {label: Share of non-life premiums, value: 0.03, source: article 204(3)}
  usual_growth: {label: Growth that costs nothing extra, value: 1.2, unit: number, source: article 204(3)}
  life_provision_factor: {label: Share of life provisions, value: 0.0045, source: article 204(4)}
  non_life_provision_factor: {label: Share of non-life provisions, value: 0.03, source: article 204(4)}

  # The minimum requirement
  provision_factor:
    label: Factor on the provisions
    symbol: α
    source: annex XIX
    value: {medical: 0.047, income: 0.131, workers: 0.107, motor_liability: 0.085, other_motor: 0.075, marine: 0.103,
      fire: 0.094, liability: 0.103, credit: 0.177, legal: 0.113, assistance: 0.186, miscellaneous: 0.186,
      np_health: 0.186, np_casualty: 0.186, np_marine: 0.186, np_property: 0.186}
  premium_factor:
    label: Factor on the premiums
    symbol: β
    source: annex XIX
    value: {medical: 0.047, income: 0.085, workers: 0.075, motor_liability: 0.094, other_motor: 0.075, marine: 0.14,
      fire: 0.075, liability: 0.131, credit: 0.113, legal: 0.066, assistance: 0.085, miscellaneous: 0.122,
      np_health: 0.159, np_casualty: 0.159, np_marine: 0.159, np_property: 0.159}
  on_guaranteed: {label: Factor on guaranteed benefits, value: 0.037, source: article 251(1)}
  on_discretionary: {label: Factor on discretionary benefits, value: 0.052, source: article 251(1)}
  on_unit_linked: {label: Factor on unit-linked provisions, value: 0.007, source: article 251(1)}
  on_other_life: {label: Factor on other life provisions, value: 0.021, source: article 251(1)}
  on_capital_at_risk: {label: Factor on the capital at risk, value: 0.0007, source: article 251(1)}
  corridor_floor: {label: Least share of the SCR, value: 0.25, source: article 248(2)}
  corridor_cap: {label: Largest share of the SCR, value: 0.45, source: article 248(2)}

  # Own funds
  restricted_limit: {label: Restricted tier 1 as a share of all tier 1, value: 0.2, source: article 82(3)}
  tier3_limit: {label: Tier 3 as a share of the SCR, value: 0.15, source: article 82(1)}
  lower_tiers_limit: {label: Tiers 2 and 3 as a share of the SCR, value: 0.5, source: article 82(1)}
  tier2_mcr_limit: {label: Tier 2 as a share of the MCR, value: 0.2, source: article 82(2)}
