# The Swedish discount curve.
title: Finansinspektionen's regulations FFFS 2013:23
citation: FFFS 2013:23, {}
dates: {from: 2013-12-31, to: 2015-12-31}

constants:
  deduction: {label: Deduction for credit risk, value: 0.0035, source: chapter 2 § 4}
  further_deduction: {label: Further deduction for other insurance, value: 0.0020, source: chapter 3 § 1}
  ufr: {label: Ultimate forward rate, value: 0.042, source: annex 2}
  last_liquid_point:
    label: Longest maturity with full weight
    unit: years
    source: annex 2
    value: {SEK: &liquid 10, NOK: 10, DKK: 20, EUR: 20, GBP: 50, USD: 30, other: *liquid}
  convergence_point:
    label: Convergence point
    unit: years
    source: annex 2
    value: {SEK: &convergence 20, NOK: 20, DKK: 30, EUR: 60, GBP: 90, USD: 70, other: *convergence}
