# The defaults of the extrapolation that replaces Smith-Wilson in 2027.
title: EIOPA's extrapolation from 2027
dates: {from: 2027-01-30}

constants:
  alpha:
    label: Speed of convergence
    unit: number
    source: EIOPA's extrapolation from 2027
    value: {SEK: 0.40, other: 0.11}
  first_smoothing_point:
    label: First smoothing point
    unit: years
    source: EIOPA's extrapolation from 2027
    value: {EUR: 20}
  euro_weights:
    label: Weights in the last liquid forward rate
    unit: number
    source: EIOPA's worked example of the extrapolation
    rows: Maturity
    value: {20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03}
