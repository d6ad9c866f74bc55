# What differs from FFFS 2013:23. The curve is in chapter 4, §§ 11 to 26. The date and the deduction are those of the
# consolidated text. That the points and the weights are the same as before is known from secondary sources.
title: Finansinspektionen's regulations FFFS 2019:21
citation: FFFS 2019:21, {}
dates: {from: 2020-01-01}

constants:
  credit_adjustment: {label: Deduction for credit risk, value: 0.0015, source: chapter 4 § 17}
