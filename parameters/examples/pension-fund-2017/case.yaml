# Stress tests I and II for a fictional pension fund. Every name, figure and statement is made up,
# except the curve. docs/case-keys.md lists every key.
#
# The balance sheet, at book value:
#   bonds 3,870 (market value 3,940) + equities 2,330 + property 690 + deposits 165 + derivatives 12
#   + receivables and mortgages 49 + intangibles 4                                              = 7,120
#   provisions 5,250 + customers' buffers 980 + equity 790 + subordinated loans 100             = 7,120
format: 1
undertaking: Fjordvik pensjonskasse (fictional)
valuation_date: 2017-12-31
currency: NOK
unit: 1000000                        # amounts are in millions
rules: no-2018

# EIOPA's ten liquid spot rates, extrapolated as EIOPA does. With its workbook beside the case, write instead:
# curve: {method: eiopa, file: EIOPA_RFR_20171231_Term_Structures.xlsx}
curve:
  method: smith_wilson
  name: fitted to EIOPA's NOK spot rates of 31 December 2017, without volatility adjustment
  spots:
    - {maturity: 1, rate: 0.785 %}
    - {maturity: 2, rate: 1.031 %}
    - {maturity: 3, rate: 1.183 %}
    - {maturity: 4, rate: 1.320 %}
    - {maturity: 5, rate: 1.451 %}
    - {maturity: 6, rate: 1.551 %}
    - {maturity: 7, rate: 1.645 %}
    - {maturity: 8, rate: 1.734 %}
    - {maturity: 9, rate: 1.802 %}
    - {maturity: 10, rate: 1.866 %}

portfolios:                          # a correction that lowers the provisions is negative
  nyfast:                            # the municipal scheme
    premium_reserve: 4080            # B.1
    premium_fund: 265                # B.2
    claims_provision: 18             # B.4
    duration: 14.6                   # B.7
    guaranteed_rate: 2.55 %          # B.8
    guarantee_premium: -118          # P.2
    guarantee_time_value: 74         # P.3
    asset_management_margin: -21     # P.5
    biometric_margin: -8             # P.6
    administration_margin: 6         # P.7
    biometric_correction: -96        # P.9
  mod:                               # paid-up policies from the utility's closed scheme
    premium_reserve: 860
    duration: 14.3
    guaranteed_rate: 3.13 %
    strengthening_need: 16           # P.1b
    strengthening_by_customers: -9   # P.1c
    guarantee_premium: -6
    administration_margin: 11
    biometric_correction: -14
  ettar:                             # one-year disability cover
    premium_reserve: 8
    claims_provision: 19
    biometric_margin: -1.5

run_off: run-off.csv                 # β.1, β.2; optional, for any guaranteed portfolio

guarantee:                           # simulates P.3 for a portfolio that has a run-off
  scenarios: {count: 10000, seed: 1, mean_reversion: 0.1, rate_volatility: 45 bp, correlation: -0.1}
  portfolios:
    mod: {asset_volatility: 3 %, buffer: 160, buffer_cap: 20 %, covers_negative_return: yes}

market:                              # derivatives are changes in value under the stress; a gain is positive
  bonds:
    domestic: {value: 2790, duration: 3.7}             # B.25, B.26
    foreign: {value: 1150, duration: 5.1}
    derivatives_up: -14                                # B.32
    derivatives_down: 12                               # B.33
  equity:
    symmetric_adjustment: 1.9 %                        # or give index and index_average
    type1: {value: 2020, derivatives: 85}              # C.1, C.4
    type2: {value: 310}
  property: {value: 690}                               # D.1
  currency: {position: 2560, derivatives_up: -455, derivatives_down: 455}   # E.1, E.3, E.4
  spread:
    classes:                                           # F.1
      AAA: {value: 180, duration: 4.6}
      AA: {value: 640, duration: 3.9}
      A: {value: 890, duration: 3.8}
      BBB: {value: 520, duration: 4.2}
      BB: {value: 60, duration: 3.1}
      unrated: {value: 330, duration: 2.8}
      covered_AAA: {value: 790, duration: 3.4}
    government: {value: 530, at_amortised_cost: 190, duration: 6.2}         # F.4
  concentration:                                       # G.2
    - {counterparty: Example Bank, kind: bond, rating: A, exposure: 245}
    - {counterparty: Example Bank, kind: covered_bond, rating: AAA, exposure: 410}
    - {counterparty: Example Power, kind: bond, rating: BBB, exposure: 90}
    - {counterparty: Example Power, kind: equity, exposure: 48}

life:
  best_estimate: 5310                # I.1
  one_year_risk_premium: 4           # I.2 is a share of it
  higher_mortality: 5317             # I.3
  lower_mortality: 5436              # I.6
  higher_disability: 5334            # I.8

health:
  higher_disability: 5313            # J.1
  segments:                          # K.1, K.2
    income: {premium_last: 11, premium_next: 12, claims_provision: 19}

counterparty:
  reinsurance:                       # M.3
    - {counterparty: Example Re, rating: AA, receivable: 7, risk_mitigation: 9}
  derivatives:                       # M.4
    - {counterparty: Example Bank, rating: A, value: 8, risk_mitigation: 330, collateral: 6}
    - {counterparty: Example Markets, rating: AA, value: 4, risk_mitigation: 210}
  deposits:                          # M.5
    - {counterparty: Example Bank, rating: A, amount: 120}
    - {counterparty: Example Savings Bank, rating: unrated_bank, amount: 45}
  other_exposures: 13                # M.9
  premiums_not_due: 24               # M.11
  mortgages_above_60: 5              # M.13

capital:
  contributed_equity: 310            # Q.1
  risk_equalisation_fund: 55         # Q.3
  retained_earnings: 425             # Q.4
  intangibles: 4                     # Q.7
  dated_loans: 100                   # Q.11
  supplementary_calls: 60            # Q.12
  additional_reserves_one_year: 135  # Q.19
  additional_reserves_other: 175     # Q.20
  market_value_reserve: 670          # Q.21
  unrecognised_asset_gains: 70       # Q.23

stress_test_2:                       # leave it out, and its chapter is left out
  bonds:                             # without those at amortised cost
    domestic: {value: 1850, duration: 2.8}             # b.1, b.2
    foreign: {value: 1150, duration: 5.1}
    derivatives_up: -27                                # b.7
    derivatives_down: 29                               # b.8
  equity_derivatives: 30                               # c.4
  currency_derivatives_up: -218                        # e.3
  currency_derivatives_down: 218                       # e.4
  spread_classes:                                      # f.1
    AAA: {value: 120, duration: 4.0}
    AA: {value: 400, duration: 3.1}
    A: {value: 660, duration: 3.3}
    BBB: {value: 480, duration: 4.1}
    BB: {value: 60, duration: 3.1}
    unrated: {value: 290, duration: 2.6}
    covered_AAA: {value: 650, duration: 3.0}
  minimum_capital: 0.93634           # q.1: ten times the National Insurance basic amount
  margin_requirement: 228            # q.2
  margin_capital: 776                # q.3
  core_adjustments: -59              # q.11
  unrealised_gains: 55               # q.27

narrative:                           # Markdown, or the name of a .md file
  opinion: >-
    *This opinion is fictional, like the fund.* The provisions are adequate and reliably calculated. Equities are by
    far the largest risk, and the paid-up policies are guaranteed more than the market pays.
  recommendations: |
    - Agree in advance on the utilisation at which equities are to be sold.
    - Consider longer bonds behind the paid-up policies.
  duties:                            # the actuary's statement on each duty
    coordination: The actuary coordinated the calculation, and reconciled it to the accounts.
    methods: The methods and assumptions are appropriate. The strengthening to K2013 is complete.
    data: The administrator's totals were reconciled to the accounts. No material error was found.
    experience: Deaths and disability were studied apart from this report, and were close to the tariff.
    reliability: The provisions are reliable, but the paid-up policies have little margin at today's rates.
    underwriting: The fund insures only its sponsor's employees, and the policy suits that.
    reinsurance: The catastrophe cover is sufficient for the largest workplace.
    risk_management: The actuary took part in the board's review of the stress tests.
    allocation: The year's result was allocated in the accounts as the law requires.
  assumptions:
    nyfast:
      products: Municipal occupational pensions, with survivors' and disability pensions.
      contract_boundary: Benefits earned by the valuation date.
      strengthening: Completed.
      guarantee_premium: 0.3 % of the provisions a year, repriced yearly, over ten years.
      margins: The present price tariffs, over ten years.
      biometrics: K2013 without the safety margin on initial mortality.
      other: No transfers.
    mod:
      products: Paid-up policies from a closed company scheme.
      contract_boundary: The whole policy, since no more premiums are due.
      strengthening: Three years remain. Customers' surplus is expected to pay a little over half.
      guarantee_premium: None can be charged. P.2 is the value of the fund's share of future surplus.
      margins: The administration reserve is expected to fall short of the costs.
      biometrics: As for nyfast.
      other: No transfers.
    ettar:
      products: Disability cover that is renewed yearly.
      contract_boundary: The current insurance year.
      strengthening: None is needed.
      guarantee_premium: There is no guarantee.
      margins: The profit in the premiums that are not yet earned.
      biometrics: The tariff is taken as the best estimate.
      other: None.
  comments:
    Q.12: The articles allow the fund to call this amount from the municipality.

# signed: {by: The actuary's name, date: 2018-02-15}   # until then, every page says DRAFT
