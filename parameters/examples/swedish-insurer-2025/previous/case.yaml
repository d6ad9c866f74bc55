# The fictional insurer a year earlier. Here the curve is made up too.
format: 1
undertaking: Nordsken Försäkring (fictional)
valuation_date: 2024-12-31
currency: SEK
unit: 1000000
rules: eiopa

curve:
  method: smith_wilson
  spots: [{maturity: 1, rate: 2.25 %}, {maturity: 3, rate: 2.35 %}, {maturity: 5, rate: 2.45 %}, {maturity: 10, rate: 2.65 %}]

members:
  table: {file: members.csv, unit: 1}
  tariff: {mortality: {basis: K2013-longevity}}
  best_estimate: {mortality: {basis: K2013-longevity, scale: 1.15}}

technical_provisions:
  inflation: 2 %
  lines:
    annuities:
      business: insurance with profit participation
      cash_flows: annuities.csv
      indexation: {share: 75 %, floor: 0, cap: 4 %}
      guarantee: 24
      reinsurance: {share: 10 %, default_probability: 0.05 %}
    pensions: {business: other life insurance, members: closed, expense_per_member: 0.00059}
    term:
      business: other life insurance
      cash_flows:
        - {year: 1, benefits: 39, expenses: 5, premiums: 47}
        - {year: 2, benefits: 37, expenses: 4, premiums: 41}
        - {year: 3, benefits: 35, expenses: 4, premiums: 37}
    funds: {business: index-linked and unit-linked insurance, as_a_whole: 1130}
    liability:
      business: general liability insurance
      claims: {paid: liability-paid.csv, cumulative: true, tail: 1.007}
      ulae: {ratio: 4 %, reported: 275, reported_share: 50 %}
      premium_provision: {combined_ratio: 94 %, unearned_premium: 91, future_premiums: 28, acquisition_ratio: 8 %}
      overheads: {last_year: 14, next_year: 15, settlement_months: 36}
      reinsurance: {net_to_gross: 80 %, default_probability: 0.24 %}
  risk_margin:
    method: 1
    correlation: 0.25
    risks:
      - {name: Longevity, scr: 112, line: annuities}
      - {name: Longevity, scr: 18, line: pensions}
      - {name: Reserve risk, scr: 162, line: liability}
      - {name: Operational and default, scr: 36}
