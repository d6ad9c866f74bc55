title: Guidelines on the valuation of technical provisions
dates: {from: 2016-01-01}
citation: "EIOPA's {}"

sources:
  TP: guidelines
  TP.outgo: Regulation 2015/35, article 28
  TP.cash_flows: Directive 2009/138, article 77(2)
  TP.best_estimate: Directive 2009/138, article 77(2)
  TP.payments: Regulation 2015/35, article 28
  TP.payments_value: Directive 2009/138, article 77(2)
  TP.discretionary: guideline 41
  TP.indexed: The method of FFFS 2013:23, chapter 4
  TP.indexation: The method of FFFS 2013:23, chapter 4
  TP.claims: guidelines 69 and 70
  TP.claims_undiscounted: guidelines 69 and 70
  TP.ibnr: guideline 69
  TP.ulae: guideline 71 and annex II
  TP.premium_provision: guideline 72 and annex III
  TP.monthly_overheads: guideline 30 and annex I
  TP.overheads: guideline 30 and annex I
  TP.premium_profit: guideline 77A and annex III
  TP.expected_profit: guidelines 76 and 77
  TP.recoverables: Regulation 2015/35, article 41; annex V
  TP.recoverables_claims: Regulation 2015/35, article 41(3)
  TP.recoverables_premium: Regulation 2015/35, article 41(3)
  TP.ceded_payments: Regulation 2015/35, article 41
  TP.claim_payments: guidelines 69 and 70
  TP.reinsurer_loss: Regulation 2015/35, articles 42 and 61
  TP.duration: Regulation 2015/35, article 61
  TP.default_adjustment: Regulation 2015/35, article 61
  TP.net: Directive 2009/138, article 81
  TP.weight: Regulation 2015/35, article 37; from 2027 as Delegated Regulation 2026/269 amends it
  TP.margin_given: Regulation 2015/35, article 37
  TP.margin_1: guideline 62 and annex IV
  TP.scr_2: guideline 62 and annex IV
  TP.margin_2: guideline 62 and annex IV
  TP.margin_3: guideline 62 and annex IV
  TP.margin_4: guideline 62 and annex IV
  TP.margin_used: guideline 61; annex VI if rolled forward
  TP.margin_from_2027: Directive 2025/2 and Delegated Regulation 2026/269
  TP.scr: Regulation 2015/35, article 38
  TP.risk_margin: guideline 63
  TP.total: Directive 2009/138, article 77
  TP.simplification: guideline 49
  TP.unwinding: guideline 84
  TP.actual_against_expected: guideline 87
  TP.curve_change: guideline 84
  TP.other_change: guideline 84
  TP.exchange_change: guideline 84
  TP.gross_change: guideline 84
  TP.ceded_exchange: guideline 84
  TP.ceded_other: guideline 84
  TP.default_change: guideline 84
  TP.margin_other: guideline 84
  TP.explained: guideline 84
  TP.unexplained: guideline 84

constants:
  tp_cost_of_capital:
    label: Cost of capital
    symbol: CoC
    periods:
      - {value: 0.06, to: 2027-01-29, source: "Regulation 2015/35, article 39"}
      - {value: 0.0475, from: 2027-01-30, source: "Directive 2025/2"}
  tp_decay:
    label: Yearly decay of the weight
    symbol: λ
    unit: number
    periods:
      - {value: 1, to: 2027-01-29, source: "Regulation 2015/35, article 37"}
      - {value: 0.96, from: 2027-01-30, source: "Delegated Regulation 2026/269, from secondary sources"}
  tp_lowest_weight: {label: Lowest weight, value: 0.5, unit: number, source: "Delegated Regulation 2026/269"}
  tp_lost_share: {label: Share lost in a default, value: 0.5, unit: number, source: "Regulation 2015/35, article 61"}
