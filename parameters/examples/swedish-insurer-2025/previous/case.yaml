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
    motor:                           # origin years that develop by quarter
      business: motor vehicle liability insurance
      claims:
        grain: quarter
        paid: motor-paid.csv
        incurred: motor-incurred.csv
        cumulative: true
        large_claims: motor-large-claims.csv
        large_ibnr: [{origin: 2024, amount: 5}]
        last: 4
        tail: {curve: exponential, years: 5, from_step: 8}
        reason: The payments have developed steadily
        premiums: motor-premiums.csv
        origins:
          - {origin: 2023, method: cape_cod, reason: Paid and incurred disagree a little}
          - {origin: 2024, method: bornhuetter_ferguson, loss_ratio: 71 %, reason: Too young to build on}
      ulae:
        reported_share: 50 %
        history: [{year: 2023, expenses: 5.1, claims: 124}, {year: 2024, expenses: 5.6, claims: 139}]
      premium_provision: {combined_ratio: 91 %, expense_ratio: 17 %, unearned_premium: 55}
      reinsurance:
        treaties:                    # each acts on what the earlier ones leave
          - {retention: 8, limit: 40, placed: {Example Re: 60 %, Sample Re: 40 %}}
          - {share: 20 %, from_year: 2023, commission: 22 %, placed: {Example Re: 100 %}}
    travel:                          # in euros, from the claims system's rows
      business: assistance
      currency: EUR
      exchange_rate: 11.46
      curve: {method: spot, name: made up for the example, spots: [{maturity: 1, rate: 2.2 %}, {maturity: 150, rate: 3.3 %}]}
      claims:
        transactions: {file: travel-transactions.csv, unit: 1}
        grain: quarter
        origin_grain: quarter
        reason: Many small claims that are paid quickly
        bootstrap: {simulations: 10000}
      overheads: {last_year: 0.2, next_year: 0.2, settlement_months: 12}
  reinsurers:
    - {name: Example Re, default_probability: 0.05 %}
    - {name: Sample Re, default_probability: 0.24 %}
  risk_margin:
    method: 1
    correlation: 0.25
    risks:
      - {name: Longevity, scr: 112, line: annuities}
      - {name: Longevity, scr: 18, line: pensions}
      - {name: Reserve risk, scr: 162, line: liability}
      - {name: Reserve risk, scr: 40, line: motor}
      - {name: Operational and default, scr: 36}
