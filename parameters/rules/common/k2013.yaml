# The Norwegian mortality basis K2013, per year, at age x and calendar time t:
#   (a + b · 10^(growth · x)) ÷ 1000 · (1 + w(x) ÷ 100)^(t − base_year),  w(x) = min(0, w0 + w1 · x + w2 · x²)
# The figures come from published implementations, and not from Finanstilsynet's letter of 8 March 2013.
# The women's longevity pair was derived as 0.88 ÷ 1.12 of their death pair.
title: The mortality basis K2013
dates: {from: 2013-01-01}

constants:
  K2013-longevity:
    label: a and b where living longer is the risk
    source: Published implementations of K2013; the women's pair is derived from their death pair
    value: {male: [0.189948, 0.003564], female: [0.067109, 0.002446]}
  K2013-death:
    label: a and b where death is the risk
    source: Published implementations of K2013
    value: {male: [0.241752, 0.004536], female: [0.085411, 0.003114]}
  growth: {label: Growth with age, value: 0.051, source: Published implementations of K2013}
  base_year: {label: Start of the improvement, value: 2013, source: Published implementations of K2013}
  improvement:
    label: "w0, w1 and w2 of the yearly improvement, in percent"
    source: Published implementations of K2013
    value: {male: [2.671548, -0.172480, 0.001485], female: [1.287968, -0.101090, 0.000814]}
