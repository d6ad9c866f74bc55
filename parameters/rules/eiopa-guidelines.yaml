# EIOPA's guidelines on the valuation of technical provisions, with those added in 2023. The subjects are in our words.
# A guideline is calculated if the case has one of its `posts` or its `simulation` figures, and documented if it has
# its `table`. It does not apply to a case that lacks what it `needs`.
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
  1: {subject: "Data cover enough years and detail"}
  2: {subject: "Data are comparable over time"}
  3: {subject: "Checks of the data"}
  4: {subject: "External reviews of the data"}
  5: {subject: "Data that suit the methods"}
  6: {subject: "Where data come from, and their use"}
  7: {subject: "Judgement does not replace data"}
  8: {subject: "Coordinating the review of data"}
  9: {subject: "Finding material limitations"}
  10: {subject: "The effect of shortcomings"}
  11: {subject: "Adjusting data"}
  12: {subject: "Advice on better data"}
  13: {subject: "Judgement where data fall short"}
  14: {subject: "Writing limitations down", table: data_limitations}
  15: {subject: "When market data are used"}
  16: {subject: "The quality of market data"}
  17: {subject: "Health and non-life cover valued as life"}
  18: {subject: "Non-life claims that become annuities"}
  19: {subject: "Homogeneous risk groups"}
  20: {subject: "Grouped policies"}
  21: {subject: "Contracts that cover several risks"}
  22: {subject: "How fine the segments are"}
  23: {subject: "Groups for premiums and for claims", needs: claims}
  24: {subject: "One set of assumptions throughout"}
  24A: {subject: "Material assumptions"}
  24B: {subject: "Who sets and approves assumptions"}
  24C: {subject: "Conveying their uncertainty"}
  24D: {subject: "Writing judgements down", table: expert_judgements}
  24E: {subject: "Validating assumptions"}
  25: {subject: "Mortality and disability", needs: life}
  26: {subject: "The cost of hedging"}
  27: {subject: "Market data on expenses"}
  28: {subject: "Expenses fixed by contract"}
  28A: {subject: "Investment expenses"}
  29: {subject: "Expenses by line"}
  30: {subject: "Sharing out expenses", posts: [overheads]}
  31: {subject: "Changing how overheads are split"}
  32: {subject: "The timing of expenses"}
  33: {subject: "Growth in expenses"}
  34: {subject: "Simplified expenses"}
  35: {subject: "Charges for options", needs: options}
  36: {subject: "Assumptions for options and guarantees", needs: options}
  37: {subject: "How policyholders behave"}
  37A: {subject: "Behaviour that follows the market", needs: options}
  37B: {subject: "Behaviour in both directions", needs: options}
  37C: {subject: "Extra or changed premiums", needs: life}
  38: {subject: "Management actions that are left out"}
  39: {subject: "Actions that fit the other assumptions"}
  40: {subject: "A cedant's actions"}
  40A: {subject: "The plan of management actions", table: management_actions}
  40B: {subject: "New business in that plan"}
  41: {subject: "Including discretionary benefits", posts: [discretionary], needs: discretionary}
  42: {subject: "Assumptions for them", needs: discretionary}
  43: {subject: "Simplifying their distribution", needs: discretionary}
  44: {subject: "Methods in proportion to the risks"}
  45: {subject: "The risks' nature and complexity"}
  46: {subject: "Signs of complex risks"}
  47: {subject: "The risks' scale"}
  48: {subject: "The level at which materiality is judged"}
  49: {subject: "When an error is material"}
  50: {subject: "Simplifying within the year", posts: [opening_margin], needs: rolled}
  51: {subject: "Rolling the best estimate forward", needs: rolled}
  52: {subject: "Sensitivities in a life roll-forward", posts: [rates_up], needs: rolled}
  53: {subject: "Choosing a method for guarantees", needs: options}
  53A: {subject: "When to simulate", simulation: [time_value], needs: options}
  54: {subject: "Formula, simulation or last resort", simulation: [time_value], needs: options}
  55: {subject: "Documenting a scenario generator", needs: with_guarantee}
  56: {subject: "Understanding a bought one", needs: with_guarantee}
  57: {subject: "Its calibration", simulation: [swaption_fitted], needs: with_guarantee}
  57A: {subject: "Its risk factors", needs: with_guarantee}
  58: {subject: "Its tests", simulation: [deflator_mean], needs: with_guarantee}
  59: {subject: "Its random numbers", needs: with_guarantee}
  60: {subject: "Keeping it fit for use", needs: with_guarantee}
  61: {subject: "Whether the risk margin needs a full projection"}
  62: {subject: "The four simplified methods", posts: [margin_1, margin_2, margin_3, margin_4]}
  63: {subject: "The risk margin by line", posts: [risk_margin]}
  64: {subject: "Replicating the uncertainty", needs: as_a_whole}
  65: {subject: "When replication is reliable", needs: as_a_whole}
  66: {subject: "Markets that pause", needs: as_a_whole}
  67: {subject: "Splitting off what is valued as a whole", needs: as_a_whole}
  68: {subject: "Future premiums and premiums due"}
  69: {subject: "Reported claims", needs: claims}
  70: {subject: "Claims not yet reported", needs: claims}
  71: {subject: "Settlement expenses", posts: [ulae], needs: claims}
  72: {subject: "What the premium provision covers", posts: [premium_provision]}
  73: {subject: "Rare and latent claims in it", needs: premium_provision}
  74: {subject: "Renewals and lapses in it", needs: premium_provision}
  75: {subject: "It may be negative", posts: [premium_provision], needs: premium_provision}
  76: {subject: "Paid and future premiums apart", posts: [expected_profit]}
  77: {subject: "Expected profit in future premiums", posts: [expected_profit]}
  77A: {subject: "Another way to that profit"}
  78: {subject: "Reinsurance not yet bought", needs: reinsurance}
  79: {subject: "Recoverables on premium provisions", needs: reinsurance}
  80: {subject: "Recoverables on claims, by year", needs: reinsurance}
  81: {subject: "The adjustment for default", posts: [default_adjustment], needs: reinsurance}
  82: {subject: "The horizon and timing of the projection"}
  83: {subject: "Validation in proportion"}
  84: {subject: "Choosing how to validate"}
  85: {subject: "Validation beyond the numbers"}
  86: {subject: "Improving the validation"}
  87: {subject: "Actual against expected"}
  88: {subject: "Comparison with market prices", needs: options}
