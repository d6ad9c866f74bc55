# A life insurer's provisions, projected from its policies. The insurer is fictional: every policy, assumption and
# statement is made up, except the NOK curve. docs/policies.md describes the keys.
format: 1
undertaking: Fjordlys Liv (fictional)
valuation_date: 2025-12-31
currency: NOK
unit: 1000000
rules: eiopa

curve:
  method: smith_wilson
  name: fitted to EIOPA's NOK spot rates and volatility adjustment of 31 December 2025
  volatility_adjustment: 30 bp
  spots:
    - {maturity: 1, rate: 4.043 %}
    - {maturity: 2, rate: 4.026 %}
    - {maturity: 3, rate: 4.002 %}
    - {maturity: 4, rate: 3.986 %}
    - {maturity: 5, rate: 3.984 %}
    - {maturity: 6, rate: 3.998 %}
    - {maturity: 7, rate: 4.016 %}
    - {maturity: 8, rate: 4.035 %}
    - {maturity: 9, rate: 4.049 %}
    - {maturity: 10, rate: 4.057 %}

technical_provisions:
  inflation: 2.5 %                   # of the expenses per policy
  lines:
    term:
      business: other life insurance
      assumptions: Term cover. The premiums can be reset after ten years, which is the contract boundary.
      policies:
        table: {file: protection.csv, unit: 1}
        product: protection
        mortality: {basis: K2013-death, scale: 0.9}
        lapse:
          - {year: 1, rate: 12 %}
          - {year: 2, rate: 9 %}
          - {year: 3, rate: 6 %}
        expense_per_policy: 0.0003   # in the case's unit: 300 kroner
        premium_expense: 8 %
        boundary: 10
      reinsurance: {treaties: [{share: 30 %, commission: 25 %}], default_probability: 0.05 %}
    funds:
      business: index-linked and unit-linked insurance
      assumptions: Pension saving in funds. Only policies with a sum assured pay premiums.
      policies:
        table: {file: unit-linked.csv, unit: 1}
        product: unit_linked
        mortality: {basis: K2013-longevity, scale: 1.12}
        lapse: 7 %
        paid_up: 10 %
        surrender_charge:
          - {year: 1, rate: 2 %}
          - {year: 2, rate: 1 %}
          - {year: 3, rate: 0}
        premium_fee: 1 %
        account_fee: 0.7 %
        expense_per_policy: 0.0005
        account_expense: 0.2 %
    traditional:
      business: insurance with profit participation
      assumptions: Lifelong annuities with a guaranteed rate, and four fifths of any return above it.
      guarantee: 85                  # the time value, which the projection leaves out
      policies:
        table: {file: with-profit.csv, unit: 1}
        product: with_profit
        mortality: {basis: K2013-longevity, scale: 1.12}
        annuity_mortality: {basis: K2013-longevity}
        lapse: 2 %
        dynamic_lapse: {slope: 25, gap: 0.5 %}
        paid_up: 6 %
        premium_fee: 2 %
        account_fee: 0.4 %
        profit_share: 80 %
        expense_per_policy: 0.0007
        account_expense: 0.1 %
  risk_margin: {method: 2, scr: 310}

# what_if: {rates: -1 %, unit_prices: -25 %}

expert_judgements:
  - {subject: Dynamic lapses, judgement: A slope of 25, reason: Transfers rose by a quarter when rates last rose by a point, effect: See the options, owner: Actuarial function}

narrative:                           # Markdown, or the name of a .md file
  opinion: >-
    *This opinion is fictional, like the insurer.* The technical provisions are adequate. Lapses and longevity are the
    largest uncertainties.
  recommendations: |
    - Study the lapses by sales channel.
    - Value the guarantee by simulation.
  duties:                            # article 272 of Regulation 2015/35
    coordination: The function coordinated the calculation, and reconciled the policy files to the accounts.
    methods: Every policy is projected, which suits the options that the contracts have.
    data: The policy files are complete and current.
    experience: Deaths and lapses were close to those expected.
    reliability: The provisions are reliable and adequate.
    underwriting: The premiums and fees cover the expected claims and expenses.
    reinsurance: The quota share suits the term cover.
    risk_management: The function took part in the own risk and solvency assessment.
    deficiencies: The time value of the guarantee is an estimate, and has not been simulated.

# signed: {by: The actuary's name, date: 2026-02-16}   # until then, every page says DRAFT
