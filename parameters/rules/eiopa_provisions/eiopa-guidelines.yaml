# EIOPA's guidelines on the valuation of technical provisions, with those added in 2023. The subjects are in our words.
# The register points to a guideline's `posts`, `simulation` figures, checks and `table`, where the case has them. Those
# seldom show all that the guideline asks, and `remains` says what only the actuary can. If a case lacks what a guideline
# `needs`, the register says so and leaves it open: missing input does not show that a guideline does not apply.
absent:
  claims: No line has a triangle.
  life: No line has projected cash flows.
  options: No line has projected cash flows or a guarantee.
  discretionary: No line has discretionary benefits.
  rolled: The provisions are not rolled forward.
  with_guarantee: No line has a value for options or guarantees.
  as_a_whole: No line is valued as a whole.
  premium_provision: No line has a premium provision.
  reinsurance: No line is reinsured.

guidelines:
  0: {subject: "Proportionality"}
  1:
    subject: "Data cover enough years and detail"
    remains: whether the years cover the trends and cycles, and whether the data are fine enough for each risk group
  2:
    subject: "Data are comparable over time"
    remains: whether the years are comparable in cover, systems and claims handling, and whether old data need adjusting
  3:
    subject: "Checks of the data"
    remains: whether the data are accurate and complete, such as by reconciling them to the accounts and by spot checks
  4: {subject: "External reviews of the data"}
  5:
    subject: "Data that suit the methods"
    remains: whether the data support the assumptions of the chosen methods
  6: {subject: "Where data come from, and their use"}
  7: {subject: "Judgement does not replace data"}
  8: {subject: "Coordinating the review of data"}
  9: {subject: "Finding material limitations"}
  10: {subject: "The effect of shortcomings"}
  11: {subject: "Adjusting data"}
  12: {subject: "Advice on better data"}
  13: {subject: "Judgement where data fall short"}
  14:
    subject: "Writing limitations down"
    table: data_limitations
    remains: how each limitation was found and how it is to be mended, and any cause or effect that the table lacks
  15: {subject: "When market data are used"}
  16: {subject: "The quality of market data"}
  17:
    subject: "Health and non-life cover valued as life"
    remains: whether any health or non-life cover carries biometric risk, and so belongs in a life line
  18: {subject: "Non-life claims that become annuities"}
  19: {subject: "Homogeneous risk groups"}
  20: {subject: "Grouped policies"}
  21: {subject: "Contracts that cover several risks"}
  22: {subject: "How fine the segments are"}
  23: {subject: "Groups for premiums and for claims", needs: claims}
  24: {subject: "One set of assumptions throughout"}
  24A: {subject: "Material assumptions"}
  24B: {subject: "Who sets and approves assumptions"}
  24C:
    subject: "Conveying their uncertainty"
    posts: [mack_error, bootstrap_error]
    remains: how those who make the judgements and those who use them inform each other
  24D:
    subject: "Writing judgements down"
    table: expert_judgements
    remains: the process, the information used, the alternatives that were rejected, and how long each judgement holds
  24E:
    subject: "Validating assumptions"
    posts: [rates_up]
    remains: the validation of how the assumptions are chosen, and their independent review
  25:
    subject: "Mortality and disability"
    posts: [in_force]
    needs: life
    remains: whether one expected path of mortality, independent of all else, is in proportion to the risks. Disability is not projected
  26: {subject: "The cost of hedging"}
  27: {subject: "Market data on expenses"}
  28: {subject: "Expenses fixed by contract"}
  28A:
    subject: "Investment expenses"
    posts: [account_expense]
    remains: whether the share holds all the costs of managing the investments, less any reimbursements
  29:
    subject: "Expenses by line"
    remains: whether all expenses are included, and each in the right line
  30:
    subject: "Sharing out expenses"
    posts: [overheads]
    remains: whether the split is realistic, and whether the business is renewed yearly with claims spread evenly, as annex I assumes
  31: {subject: "Changing how overheads are split"}
  32: {subject: "The timing of expenses"}
  33:
    subject: "Growth in expenses"
    remains: whether the growth suits each kind of expense and the economic assumptions, also in typed cash flows
  34: {subject: "Simplified expenses"}
  35:
    subject: "Charges for options"
    posts: [surrender_charge_rate]
    needs: options
    remains: whether the policies bear any other charge for their options
  36: {subject: "Assumptions for options and guarantees", needs: options}
  37:
    subject: "How policyholders behave"
    posts: [option_lapse, option_paid_up]
    remains: whether the rates rest on experience, and allow for what policyholders know and may do
  37A:
    subject: "Behaviour that follows the market"
    posts: [option_dynamic]
    needs: options
    remains: the evidence or judgement behind the slope and the gap, and behaviour on other paths than the forward rates
  37B:
    subject: "Behaviour in both directions"
    posts: [option_dynamic]
    needs: options
    remains: whether lapses react as strongly in both directions as the rule assumes
  37C:
    subject: "Extra or changed premiums"
    posts: [option_paid_up]
    needs: life
    remains: any right to pay more or to change the premium, since only stopping is projected
  38: {subject: "Management actions that are left out"}
  39: {subject: "Actions that fit the other assumptions"}
  40: {subject: "A cedant's actions"}
  40A:
    subject: "The plan of management actions"
    table: management_actions
    remains: whether the list is complete, and whether the board has approved it as a plan
  40B: {subject: "New business in that plan"}
  41:
    subject: "Including discretionary benefits"
    posts: [discretionary]
    needs: discretionary
    remains: whether the amounts hold all expected benefits, given the law, the contracts and the plans for the profits
  42:
    subject: "Assumptions for them"
    posts: [profit_share]
    needs: discretionary
    remains: whether a fixed share of the forward return is how the profits will be shared, since buffers are left out
  43: {subject: "Simplifying their distribution", needs: discretionary}
  44: {subject: "Methods in proportion to the risks"}
  45: {subject: "The risks' nature and complexity"}
  46: {subject: "Signs of complex risks"}
  47: {subject: "The risks' scale"}
  48: {subject: "The level at which materiality is judged"}
  49:
    subject: "When an error is material"
    remains: the errors that could not be measured, and what a material error means for the solvency position
  50:
    subject: "Simplifying within the year"
    posts: [opening_margin]
    needs: rolled
    remains: whether the simplification is in proportion to the risks
  51:
    subject: "Rolling the best estimate forward"
    needs: rolled
    remains: whether the volume is right, and whether the quarter's experience calls for new assumptions
  52:
    subject: "Sensitivities in a life roll-forward"
    posts: [rates_up]
    needs: rolled
    remains: which financial parameters matter besides the interest rate, and how accurate the sensitivities are
  53: {subject: "Choosing a method for guarantees", needs: options}
  53A:
    subject: "When to simulate"
    simulation: [time_value]
    needs: options
    remains: whether every material option and guarantee is among those that are simulated
  54:
    subject: "Formula, simulation or last resort"
    simulation: [time_value]
    needs: options
    remains: whether the method is in proportion to the risks, also for guarantees with a typed value
  55: {subject: "Documenting a scenario generator", needs: with_guarantee}
  56: {subject: "Understanding a bought one", needs: with_guarantee}
  57:
    subject: "Its calibration"
    simulation: [swaption_fitted]
    needs: with_guarantee
    remains: whether the prices come from deep and liquid markets, and whether the instruments suit the obligations
  57A: {subject: "Its risk factors", needs: with_guarantee}
  58:
    subject: "Its tests"
    simulation: [deflator_mean]
    needs: with_guarantee
    remains: whether the tests suffice to show that the scenarios are accurate, robust and consistent with the market
  59: {subject: "Its random numbers", needs: with_guarantee}
  60: {subject: "Keeping it fit for use", needs: with_guarantee}
  61: {subject: "Whether the risk margin needs a full projection"}
  62:
    subject: "The four simplified methods"
    posts: [margin_1, margin_2, margin_3, margin_4]
    remains: whether the method is in proportion to the risks, and the conditions that figures cannot show
  63:
    subject: "The risk margin by line"
    posts: [risk_margin]
    remains: whether the allocation suits the risks, and is the same from period to period
  64: {subject: "Replicating the uncertainty", needs: as_a_whole}
  65:
    subject: "When replication is reliable"
    needs: as_a_whole
    remains: whether traded instruments replicate the payments in every scenario, and whether expenses and cover are valued apart
  66: {subject: "Markets that pause", needs: as_a_whole}
  67: {subject: "Splitting off what is valued as a whole", needs: as_a_whole}
  68: {subject: "Future premiums and premiums due"}
  69:
    subject: "Reported claims"
    posts: [origin_incurred]
    needs: claims
    remains: how the provision for reported claims was estimated, and that it holds no unreported claims or unallocated expenses
  70:
    subject: "Claims not yet reported"
    needs: claims
    remains: whether past development is a fair guide to the future, or the pattern needs adjusting
  71:
    subject: "Settlement expenses"
    posts: [ulae]
    needs: claims
    remains: whether the expenses follow the provisions, in a share that is stable and evenly spread over time
  72:
    subject: "What the premium provision covers"
    posts: [premium_provision]
    remains: whether the premiums cover every contract within its boundary, also those whose cover has not begun
  73: {subject: "Rare and latent claims in it", needs: premium_provision}
  74: {subject: "Renewals and lapses in it", needs: premium_provision}
  75: {subject: "It may be negative", posts: [premium_provision], needs: premium_provision}
  76:
    subject: "Paid and future premiums apart"
    posts: [expected_profit]
    remains: whether all future premiums are in the case, and are told apart from those already due
  77:
    subject: "Expected profit in future premiums"
    posts: [paid_up]
    remains: whether the paid-up payments keep the policies in force, with no penalty and no other assumption changed
  77A:
    subject: "Another way to that profit"
    posts: [premium_profit]
    remains: whether the formula gives about what a valuation without the future premiums would
  78: {subject: "Reinsurance not yet bought", needs: reinsurance}
  79:
    subject: "Recoverables on premium provisions"
    posts: [treaty_coming_claims, coming_share]
    needs: reinsurance
    remains: whether the share fits the coming treaties, and whether premiums need a share of their own
  80:
    subject: "Recoverables on claims, by year"
    posts: [origin_ceded]
    needs: reinsurance
    remains: whether the treaties or ratios that the case gives are those of each origin year
  81:
    subject: "The adjustment for default"
    posts: [default_adjustment]
    needs: reinsurance
    remains: whether a constant probability of default is realistic for the reinsurer's rating and the duration
  82: {subject: "The horizon and timing of the projection"}
  83: {subject: "Validation in proportion"}
  84: {subject: "Choosing how to validate"}
  85: {subject: "Validation beyond the numbers"}
  86: {subject: "Improving the validation"}
  87:
    subject: "Actual against expected"
    posts: [run_off_result]
    remains: the sources of a deviation, whether it will last, and what market data show
  88: {subject: "Comparison with market prices", needs: options}
