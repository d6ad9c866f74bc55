# The defaults of the Smith-Wilson method, by currency and date.
title: EIOPA's method for the risk-free interest rate term structures
dates: {from: 2014-12-31}

constants:
  ufr:
    label: Ultimate forward rate
    source: EIOPA's yearly calculation of the ultimate forward rate
    periods:
      - {value: 0.0420, from: 1900-01-01, to: 2017-12-31}
      - {value: 0.0405, from: 2018-01-01, to: 2018-12-31}
      - {value: 0.0390, from: 2019-01-01, to: 2019-12-31}
      - {value: 0.0375, from: 2020-01-01, to: 2020-12-31}
      - {value: 0.0360, from: 2021-01-01, to: 2021-12-31}
      - {value: 0.0345, from: 2022-01-01, to: 2023-12-31}
      - {value: 0.0330, from: 2024-01-01, to: 2026-12-31}
  last_liquid_point:
    label: Last liquid point
    unit: years
    source: EIOPA's monthly term structures
    value: {NOK: 10, SEK: 10, EUR: 20, DKK: 20}
  convergence_point:
    label: Convergence point
    unit: years
    source: EIOPA's monthly term structures
    value: {NOK: 60, SEK: 20, EUR: 60, DKK: 60}
  credit_adjustment:
    label: Credit risk adjustment
    source: EIOPA's monthly term structures
    # EIOPA sets it each month. To add a month, give it a period and move the start of the last one.
    periods:
      - {value: &usual {NOK: 0.0010, SEK: 0.0010, EUR: 0.0010, DKK: 0.0011}, to: 2020-03-31}
      - {value: &raised {NOK: 0.0011, SEK: 0.0011, EUR: 0.0010, DKK: 0.0011}, from: 2020-04-01, to: 2020-06-30}
      - {value: *usual, from: 2020-07-01, to: 2026-03-31}
      - {value: *raised, from: 2026-04-01, to: 2026-06-30}
      - {value: *usual, from: 2026-07-01, is_assumed: true, source: "EIOPA's usual value, assumed for this month"}
  lowest_alpha:
    {label: Lowest speed of convergence, value: 0.05, unit: number, source: EIOPA's technical documentation}
  convergence_tolerance:
    {label: Largest gap at the convergence point, value: 0.0001, source: EIOPA's technical documentation}
