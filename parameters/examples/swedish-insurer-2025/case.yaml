# Technical provisions under EIOPA's guidelines. The insurer is fictional: every name, member, triangle and statement
# is made up, except the SEK curve. docs/provisions.md describes the keys.
format: 1
undertaking: Nordsken Försäkring (fictional)
valuation_date: 2025-12-31
currency: SEK
unit: 1000000
rules: eiopa
previous: previous                   # last year's case, or the folder of its run

curve:                               # EIOPA's ten liquid spot rates, extrapolated as EIOPA does
  method: smith_wilson
  name: fitted to EIOPA's SEK spot rates of 31 December 2025
  spots:
    - {maturity: 1, rate: 1.972 %}
    - {maturity: 2, rate: 2.086 %}
    - {maturity: 3, rate: 2.240 %}
    - {maturity: 4, rate: 2.363 %}
    - {maturity: 5, rate: 2.470 %}
    - {maturity: 6, rate: 2.571 %}
    - {maturity: 7, rate: 2.664 %}
    - {maturity: 8, rate: 2.745 %}
    - {maturity: 9, rate: 2.815 %}
    - {maturity: 10, rate: 2.873 %}

members:
  table: {file: members.csv, unit: 1}
  tariff: {mortality: {basis: K2013-longevity}}
  best_estimate: {mortality: {basis: K2013-longevity, scale: 1.15}}

technical_provisions:
  inflation: 2 %                     # for the indexation and the expenses per member
  materiality: 2 %                   # of each line's provisions: the error that simplifications may make
  lines:
    annuities:
      business: insurance with profit participation
      assumptions: Annuities in payment. The bonus follows the three-year mean return.
      cash_flows: annuities.csv
      indexation: {share: 75 %, floor: 0, cap: 4 %}
      guarantee: 21
      reinsurance: {share: 10 %, default_probability: 0.05 %}
      alternatives: {longer lives: annuities-longer-lives.csv}
      risk_margin_share: 3 %
      actual: 137.1
      assumption_changes: 16         # a slightly lower mortality
    pensions:
      business: other life insurance
      assumptions: A closed scheme, valued member by member. No more premiums are due.
      members: closed
      expense_per_member: 0.0006     # SEK 600
      risk_margin_share: 3 %
      actual: 12.4
    term:
      business: other life insurance
      assumptions: The death cover and the expenses of unit-linked savings, to the end of the guaranteed premiums.
      unbundled_from: unit-linked savings
      cash_flows:
        - {year: 1, benefits: 40, expenses: 5, premiums: 46}
        - {year: 2, benefits: 38, expenses: 4, premiums: 40}
        - {year: 3, benefits: 36, expenses: 4, premiums: 36}
      paid_up_cash_flows:
        - {year: 1, benefits: 9, expenses: 1}
      risk_margin_share: 3 %
      actual: -2.8
      new_business: 1.9
      assumption_changes: 0.9
    funds:
      business: index-linked and unit-linked insurance
      assumptions: The fund units are traded daily.
      unbundled_from: unit-linked savings
      as_a_whole: 1240
    liability:
      business: general liability insurance
      assumptions: Yearly contracts with small firms. Claims inflation stays as it has been.
      claims: {paid: liability-paid.csv, cumulative: true, tail: 1.003, reason: A long and steady history}
      ulae: {ratio: 4 %, reported: 290, reported_share: 50 %}
      premium_provision: {combined_ratio: 93 %, unearned_premium: 96, future_premiums: 30, acquisition_ratio: 8 %}
      overheads: {last_year: 15, next_year: 16, settlement_months: 36}
      reinsurance: {net_to_gross: 80 %, default_probability: 0.24 %}
      risk_margin_share: 6 %
    motor:                           # origin years that develop by quarter
      business: motor vehicle liability insurance
      assumptions: Private cars and small fleets. Claims above SEK 8 million are reserved one by one.
      claims:
        grain: quarter
        paid: motor-paid.csv
        incurred: motor-incurred.csv
        cumulative: true
        large_claims: motor-large-claims.csv
        large_ibnr: [{origin: 2025, amount: 4}]
        last: 4
        tail: {curve: exponential, years: 5, from_step: 8}
        reason: The payments have developed steadily
        premiums: motor-premiums.csv
        origins:
          - {origin: 2024, method: cape_cod, reason: Paid and incurred disagree a little}
          - {origin: 2025, method: bornhuetter_ferguson, loss_ratio: 71 %, reason: Too young to build on}
      ulae:
        reported_share: 50 %
        history: [{year: 2023, expenses: 5.1, claims: 124}, {year: 2024, expenses: 5.6, claims: 139}]
      premium_provision: {combined_ratio: 91 %, expense_ratio: 17 %, unearned_premium: 58}
      reinsurance:
        treaties:                    # each acts on what the earlier ones leave
          - {retention: 8, limit: 40, placed: {Example Re: 60 %, Sample Re: 40 %}}
          - {share: 20 %, from_year: 2023, commission: 22 %, placed: {Example Re: 100 %}}
      risk_margin_share: 5 %
    travel:                          # in euros, from the claims system's rows
      business: assistance
      assumptions: Travel cover that is sold in Finland. The claims are small, and are paid within a year or so.
      currency: EUR
      exchange_rate: 10.82
      curve: {method: spot, name: made up for the example, spots: [{maturity: 1, rate: 2.1 %}, {maturity: 150, rate: 3.3 %}]}
      claims:
        transactions: {file: travel-transactions.csv, unit: 1}
        grain: quarter
        origin_grain: quarter
        reason: Many small claims that are paid quickly
        bootstrap: {simulations: 10000}
      overheads: {last_year: 0.2, next_year: 0.2, settlement_months: 12}
      risk_margin_share: 5 %
  reinsurers:
    - {name: Example Re, default_probability: 0.05 %}
    - {name: Sample Re, default_probability: 0.24 %}
  risk_margin:
    method: 1
    scr: 270
    correlation: 0.25
    risks:
      - {name: Longevity, scr: 105, line: annuities}
      - {name: Longevity, scr: 17, line: pensions}
      - {name: Reserve risk, scr: 170, line: liability}
      - {name: Reserve risk, scr: 44, line: motor}
      - {name: Operational and default, scr: 36}

data_limitations:
  - {subject: Liability claims, limitation: Reopened claims are missing before 2018, reason: A change of system, effect: Small, owner: Claims department}
expert_judgements:
  - {subject: Tail factor, judgement: 1.003, reason: Three old injury claims are still open, effect: About SEK 6 million, owner: Actuarial function}
  - {subject: Mortality of the closed scheme, judgement: The Norwegian K2013 with a scale, reason: The members work in Norway, effect: See the sensitivities, owner: Actuarial function}
management_actions:
  - {action: The bonus follows the three-year mean return, reason: It has done so for ten years, effect: Sets the discretionary benefits, owner: The board}

narrative:                           # Markdown, or the name of a .md file
  opinion: >-
    *This opinion is fictional, like the insurer.* The technical provisions are adequate. The annuities' indexation and
    longevity are the largest uncertainties.
  recommendations: |
    - Value the annuities' guarantee by simulation.
    - Recover the reopened liability claims from the old system.
  duties:                            # article 272 of Regulation 2015/35
    coordination: The function coordinated the calculation, and reconciled it to the accounts.
    methods: The methods suit the risks, and are the same as last year.
    data: The data are sufficient, apart from the limitation that is listed.
    experience: Payments were close to those expected in every line.
    reliability: The provisions are reliable and adequate.
    underwriting: The premiums cover the expected claims and expenses.
    reinsurance: The treaties suit the risks, and the reinsurers are rated A or better.
    risk_management: The function took part in the own risk and solvency assessment.
    deficiencies: The value of the guarantee is an estimate, and has not been simulated.
  guidelines:
    19: Annuities and death cover are separate groups, since their mortality risks are opposite.
    54: The guarantee is valued by the last-resort method, as 1 % of the annuities.
    67: The fund units are split from the death cover and the expenses, which cannot be replicated.
  not_applicable:
    40: The insurer accepts no reinsurance.
    50: The provisions are valued in full at the year's end.

# signed: {by: The actuary's name, date: 2026-02-16}   # until then, every page says DRAFT
