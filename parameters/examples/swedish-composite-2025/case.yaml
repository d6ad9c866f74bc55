# Solvency II's standard formula for a composite insurer. The insurer is fictional: every name, policy, triangle, asset
# and statement is made up, except the SEK curve. docs/solvency-2.md describes the keys.
format: 1
undertaking: Tallmo Ömsesidig Försäkring (fictional)
valuation_date: 2025-12-31
currency: SEK
unit: 1000000
rules: solvency-2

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

holdings: holdings.csv

technical_provisions:                # the risk margin follows from the standard formula
  inflation: 2 %
  lines:
    property:
      business: fire and other damage to property insurance
      assumptions: Homes and farms in central Sweden.
      claims: {paid: property-paid.csv, cumulative: true, reason: The payments have developed steadily}
      ulae: {ratio: 4 %, reported: 95, reported_share: 50 %}
      premium_provision: {combined_ratio: 90 %, expense_ratio: 18 %, unearned_premium: 150}
      reinsurance:
        treaties: [{share: 25 %, commission: 22 %, placed: {Example Re: 60 %, Sample Re: 40 %}}]
      net_premiums: {next_year: 232, last_year: 221, later: 10, written: 226}
    motor:
      business: motor vehicle liability insurance
      assumptions: Private cars and small fleets.
      claims:
        grain: quarter
        paid: motor-paid.csv
        cumulative: true
        last: 4
        tail: {curve: exponential, years: 5, from_step: 8}
        earned_premiums: motor-premiums.csv
        reason: The payments have developed steadily
      ulae: {ratio: 4 %, reported: 90, reported_share: 50 %}
      premium_provision: {combined_ratio: 91 %, expense_ratio: 17 %, unearned_premium: 58}
      net_premiums: {next_year: 238, last_year: 229, written: 233}
    term:
      business: other life insurance
      assumptions: Term cover, whose premiums can be reset after five years.
      policies:
        table: {file: protection.csv, unit: 1}
        product: protection
        mortality: {basis: K2013-death, scale: 0.9}
        lapse: 7 %
        expense_per_policy: 0.0003   # in the case's unit: 300 kronor
        premium_expense: 8 %
        boundary: 5
    funds:
      business: index-linked and unit-linked insurance
      assumptions: Pension saving in funds. Future premiums lie outside the contract.
      policies:
        table: {file: unit-linked.csv, unit: 1}
        product: unit_linked
        mortality: {basis: K2013-longevity, scale: 1.12}
        lapse: 6 %
        account_fee: 0.6 %
        expense_per_policy: 0.0004
        account_expense: 0.15 %
        boundary: 0
    pensions:
      business: insurance with profit participation
      assumptions: Lifelong annuities with a guaranteed rate, and nine tenths of any return above it.
      guarantee: 32                  # the time value, which the projection leaves out
      policies:
        table: {file: with-profit.csv, unit: 1}
        product: with_profit
        mortality: {basis: K2013-longevity, scale: 1.12}
        annuity_mortality: {basis: K2013-longevity}
        lapse: 1.5 %
        paid_up: 6 %
        premium_fee: 2 %
        account_fee: 0.4 %
        profit_share: 90 %
        expense_per_policy: 0.0006
        account_expense: 0.1 %
  reinsurers:
    - {name: Example Re, default_probability: 0.01 %}
    - {name: Sample Re, default_probability: 0.05 %}

scr:
  symmetric_adjustment: 5 %          # made up; EIOPA publishes the month's
  reinsurers:                        # their recoverables come from the treaties
    - {name: Example Re, rating: AA-, risk_mitigation: 45}
    - {name: Sample Re, rating: A, risk_mitigation: 30}
  receivables: 48
  overdue_receivables: 1
  non_life_catastrophe: 62           # these two are always typed
  non_life_lapse: 5
  securitisation: none
  disability: none
  revision: none
  health: none
  earned: {life: 118, unit_linked: 32, non_life: 524}
  earned_before: {life: 112, unit_linked: 29, non_life: 497}
  unit_linked_expenses: 1.8
  tax_rate: 20.6 %
  tax_capacity: 38

mcr: {absolute_floor: 88}

own_funds:
  other_assets: 64                   # the receivables, and the rest that the asset list lacks
  other_liabilities: 196             # with the deferred tax and the subordinated loan
  tier2: 100

# what_if: {rates: -1 %, equity: -25 %}

expert_judgements:
  - {subject: Mortality, judgement: The Norwegian K2013 with a scale, reason: It fits the last ten years of deaths, effect: See the stresses, owner: Actuarial function}

narrative:                           # Markdown, or the name of a .md file
  opinion: >-
    *This opinion is fictional, like the insurer.* The technical provisions are adequate, and the own funds cover both
    requirements with room to spare. A fall in equities is what would hurt most.
  recommendations: |
    - Value the pensions' guarantee by simulation.
    - Buy cover for large motor claims.
  duties:                            # article 272 of Regulation 2015/35
    coordination: The function coordinated the calculation, and reconciled it to the accounts.
    methods: The methods suit the risks, and are the same as last year.
    data: The triangles and the policy files are complete and current.
    experience: Payments, deaths and lapses were close to those expected.
    reliability: The provisions are reliable and adequate.
    underwriting: The premiums cover the expected claims and expenses.
    reinsurance: The quota share suits the property line. The motor line has no cover.
    risk_management: The function reviewed the standard formula, and finds that it fits the risks.
    deficiencies: The time value of the guarantee is an estimate, and has not been simulated.

# signed: {by: The actuary's name, date: 2026-02-16}   # until then, every page says DRAFT
