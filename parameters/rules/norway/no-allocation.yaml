# The limits on the allocation of a pension fund's result, and where each step has its basis.
title: Act of 10 June 2005 no. 44 on insurance activity
citation: Insurance Activity Act, {}
dates: {from: 2024-01-01}

sources:
  RS: Our own method
  RS.interest: Our own method, for § 3-13 of the Insurance Activity Act
  RS.risk: Our own method, for § 3-14 of the Insurance Activity Act
  AL: §§ 3-13 to 3-21
  AL.buffer_used: § 3-19, third paragraph
  AL.buffer_released: § 3-19, fourth paragraph
  AL.buffer_fund: § 3-19
  AL.surplus: § 3-13, second paragraph
  AL.covered: § 3-16, second paragraph
  AL.loss: § 3-21
  AL.all_losses: § 3-21
  AL.drawn: § 3-21
  AL.risk_surplus: § 3-14
  AL.all_surpluses: § 3-14
  AL.to_set_aside: § 3-14, third paragraph
  AL.room: Life insurance regulation, § 5-7, first paragraph
  AL.set_aside: Life insurance regulation, § 5-7, second paragraph
  AL.equalisation_fund: §§ 3-14 and 3-21
  AL.customers: §§ 3-16, 3-18 and 4-14

constants:
  rs_equalisation_cap:
    value: 1.5
    label: Cap on the equalisation fund, as a share of the risk premiums
    source: Life insurance regulation, § 5-7, first paragraph
  rs_highest_equalisation_share:
    value: 0.5
    label: Most of a risk surplus that may be set aside
    source: § 3-14, third paragraph
  rs_highest_profit_share:
    value: 0.2
    label: Most that the fund may keep of the surplus on paid-up policies
    source: § 3-16, third paragraph
  rs_shortest_survivor_years:
    value: 10
    unit: years
    label: Shortest time for which a survivor's pension is paid
    source: Occupational Pensions Act, § 7-2
