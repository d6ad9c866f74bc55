# What differs from FFFS 2013:23. It is known from secondary sources, not from the regulation's own text.
title: Finansinspektionen's regulations FFFS 2019:21
citation: FFFS 2019:21, {}
dates: {from: 2019-12-15}

constants:
  credit_adjustment: {label: Deduction for credit risk, value: 0.0015, source: chapter 4}
