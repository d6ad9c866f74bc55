# How the gaps in the Norwegian rules are read. Each is printed beside its posts and in the appendix.
# `rules` limits a reading to some rule sets; `departure` marks one that overrides the text.

- posts: [B.9, B.19, B.27, b.3]
  gap: A duration usually falls between two listed maturities.
  reading: >-
    We interpolate the spot rate and the shock factor along a straight line, separately, and hold them level
    beyond the ends. With `duration_lookup: nearest` the duration is rounded to whole years, halves upwards.

- posts: [B.27, b.3]
  gap: No curve is named for foreign bonds.
  reading: They are measured on the case's own curve, at their own duration.

- posts: [B.16.rise, B.19, B.28, β.8.up, β.12.move]
  departure: true
  gap: Multiplying a negative rate by the shock factor would reverse the direction of the shock.
  reading: >-
    The rise is taken on the rate's absolute value, and a negative rate does not fall further. Positive rates
    are treated exactly as the text says.

- posts: [B.20, C.2]
  gap: Units and signs of rates and shock factors are not fixed.
  reading: >-
    The results hold them as fractions, without a total. A fall in rates is negative, and the fall in equity
    prices is positive.

- posts: [B.21, β.9]
  gap: The rules give a formula for each portfolio, each direction and each side of the guarantee.
  reading: >-
    They all say the same thing: split the move in the rate at the guaranteed rate,
    and weigh each part by the fund's share of it. We write that once.

- posts: [B.15, B.23]
  rules: [no-2018]
  gap: Yearly cash flows may be given for some portfolios and not for others.
  reading: >-
    Each portfolio with a run-off uses it in P.4, P.8, B.38 and B.39, and the rest use their duration. The
    run-off must be within 0.1 % of B.6 and is not rescaled. Year T takes that year's rate and shock, over
    T − 0.5 years. Totals of these posts cover only portfolios with a run-off.

- posts: [B.36, B.38]
  rules: [no-2018]
  gap: Bonds can be stressed in two ways.
  reading: The loss always uses the duration figures B.34 and B.35. The cash-flow figures are for information.

- posts: [C.2.adjustment]
  rules: [no-2018]
  gap: The adjustment is rounded to whole points, with no rule for halves.
  reading: >-
    Halves go away from zero. A case with equities must give the adjustment or the two index values, since
    zero is not a neutral default.

- posts: [C.7.loss, D.4, E.5, F.3, b.9, c.5, d.4, e.5, f.3]
  gap: A hedge that gains more than the assets lose gives a negative loss, which squaring would turn into a loss.
  reading: >-
    Every loss is floored at zero before it is aggregated, for each kind of equity separately. Changes in
    value keep their sign.

- posts: [F.1.loss, f.1.loss]
  rules: [no-2018]
  gap: At the longest durations in table A the loss is slightly above the market value.
  reading: >-
    A class loses at most its market value, as the text intends. Covered bonds rated below AA belong to their
    rating's ordinary class.

- posts: [G.2]
  gap: A counterparty with several ratings may take the lowest or a weighted one.
  reading: >-
    We take the lowest, and shares count as unrated, which is lowest of all. With
    `concentration_rating: weighted` the risk classes are averaged by exposure and rounded up, unrated
    counting as class 5. An issuer's covered bonds are a separate exposure. Rows with the same `group` are one
    counterparty.

- posts: [H.3]
  rules: [no-2018]
  gap: The text does not say where H.1a and H.2a are added.
  reading: >-
    Each is added after the aggregation for its direction of rates. It is a share of the customer financing
    in P.1c, over all portfolios.

- posts: [I.4, I.7, I.9, J.2]
  gap: A stressed provision may be left out.
  reading: It then gives no loss. One that is given must cover everything in I.1, not only the covers that are hit.

- posts: [I.10]
  rules: [no-2018]
  gap: The decimal commas in the printed formula can be misread as separators.
  reading: The factors are 70 % and 40 %, applied portfolio by portfolio to B.6 less P.10.

- posts: [K.4]
  rules: [no-2018]
  gap: The correlations between the segments are not printed.
  reading: We use those of Solvency II, which are 0.5 throughout.

- posts: [M.3.effect]
  gap: Some treaties may have their risk mitigation calculated and others not.
  reading: >-
    A treaty without its own figure gets M.1 less M.2, times its share of the receivables under all treaties.

- posts: [M.6.lgd, M.6.pd, M.6.shared]
  gap: One counterparty may appear in several rows and tables.
  reading: >-
    The loss given default is found for each row, a derivative row being one contract or one netting set, and
    then added up by counterparty or `group`. The probability of default is weighted by those losses and is
    not mapped back to a class. The double sum includes each counterparty paired with itself.

- posts: [N.3]
  rules: [no-2018]
  gap: The share of provisions that estimates the costs is not printed.
  reading: The case gives it, and it is applied to the booked provisions with investment choice.

- posts: [GV.time_value]
  rules: [no-2018]
  gap: P.3 is described in words, and footnote 21 can be read as a strike at the lower of the guaranteed and the risk-free rate.
  reading: >-
    The strike is the guaranteed rate, and what would be drawn even without volatility is deducted, since P.8 holds it.

- posts: [P.4]
  rules: [no-2018]
  gap: The wording deducts where the formula adds.
  reading: We follow the formula, with premiums negative and the guarantee's time value positive.

- posts: [P.8]
  rules: [no-2018]
  gap: The post is described as FA − FF, yet a positive figure is said to raise the provisions.
  reading: It is FF − FA.

- posts: [P.10]
  rules: [no-2018]
  gap: The formula for one-year risks names a margin of the portfolio with investment choice.
  reading: >-
    They take their own P.6. An amount that has no place in a portfolio's formula is refused, so that it is
    not lost unseen. The total includes the buffers Q.19 to Q.21.

- posts: [P.11]
  rules: [no-2018]
  gap: The closing formula leaves out paid-up policies and the floor for one-year risks, which the text has.
  reading: We follow the text on both points.

- posts: [Q.5]
  rules: [no-2018]
  gap: The parts of the sum are not listed.
  reading: They are Q.1, Q.3 and Q.4. Unpaid capital is part of Q.1, and comes off again in Q.13.

- posts: [Q.14.core, Q.14.limit]
  rules: [no-2018]
  gap: The base of the limit on hybrid bonds is unclear, and financial subsidiaries have no post to be deducted in.
  reading: >-
    The limit is a share of tier 1 with the hybrid bonds counted in it, and is never negative. Financial
    subsidiaries come off together with the intangibles.

- posts: [Q.24]
  rules: [no-2018]
  gap: The sign of the biometric buffer, and the totals that cap it, are left open.
  reading: >-
    The buffer is the total of P.9 with its sign turned, if that total is negative. The cap is A.6 without
    lapse risk, less A.6 without any life or health risk.

- posts: [A.11, a.9]
  gap: A buffer may be zero or negative, and the guide's wording of a.9 inverts the ratio.
  rules: [no-2018]
  reading: >-
    Both are the loss as a percentage of the buffer. Without a positive buffer there is no ratio, and the
    report says that the buffer is exhausted.

- posts: [b.5, b.6]
  rules: [no-2018]
  gap: No formula is printed.
  reading: We use that of B.30, with the fixed shift b.4.

- posts: [d.4]
  rules: [no-2018]
  gap: The derivatives in d.3 are reported but not mentioned in the loss.
  reading: They are deducted, as in D.4.

- posts: [q.4, q.4.minimum, q.5.minimum]
  rules: [no-2018]
  gap: q.4 refers to Q.5, which is equity and not the risk equalisation fund.
  reading: >-
    Q.3 is meant. The guide's column I is shown as the minimum: the share of what is left of the fund after
    q.29, and of the additional reserves after q.25.

- posts: [q.7]
  rules: [no-2018]
  gap: No formula is printed.
  reading: >-
    Reconstructed: what the margin requirement still needs after the two minimum amounts, plus both halves of
    the 50/50 deduction.

- posts: [q.8]
  rules: [no-2018]
  departure: true
  gap: Contributed equity alone would leave out retained earnings, which the return that the guide cites includes.
  reading: We add Q.4. A case that gives `core_equity` uses that figure.

- posts: [q.14, q.21]
  rules: [no-2018]
  gap: The guide has two columns for these posts.
  reading: We show column H. Supplementary capital may be negative, and nothing is moved from q.20 to q.13.

- posts: [q.22]
  rules: [no-2018]
  gap: No formula is printed.
  reading: >-
    Reconstructed: core capital above the least that the margin and the deductions need. It can be negative.
    q.10 is taken out, since q.24 and q.25 count those amounts in full.

- posts: [q.23]
  rules: [no-2018]
  gap: No formula is printed.
  reading: >-
    Reconstructed: the smaller of q.22 and the capital above the absolute minimum. A case that gives
    `core_capital_margin` uses that figure.

- posts: [q.29]
  rules: [no-2018]
  gap: The text speaks of life risk, and its formula of two risks.
  reading: The cap is what life and health risk together add to a.6.

- posts: [I.13, a.7]
  rules: [no-2018]
  gap: The guide refers to q.53 and Q.28, which it does not have.
  reading: q.31 and Q.24 are meant.

- posts: [P.10.buffers]
  rules: [no-2019]
  gap: The regulation names the buffer fund, which has replaced older buffers step by step.
  reading: >-
    The buffer is the fund together with any additional reserves and market value reserve, so that earlier
    dates can be calculated too.

- posts: [B.15, B.23]
  rules: [no-2019]
  gap: Yearly cash flows may be given for some portfolios and not for others.
  reading: >-
    Each portfolio with a run-off uses it, and the rest use their duration. The run-off must be within 0.1 % of
    B.6 and is not rescaled. Totals of these posts cover only portfolios with a run-off.

- posts: [β.3.rate, β.11.rate]
  rules: [no-2019]
  gap: The mean of two rates has no meaning for the first year, and § 19 does not say which rate a bond's year takes.
  reading: >-
    Year 1 takes the one-year rate. Bonds take the same mean as the provisions. The shock is that of the year's
    own number.

- posts: [P.7.margins]
  rules: [no-2019]
  gap: § 6 splits agreed capital contributions between the portfolios by their size.
  reading: They are used as the case gives them, and a split that is not in proportion to B.6 is a finding.

- posts: [F.1.loss]
  rules: [no-2019]
  departure: true
  gap: At the longest durations the formula gives a loss that is slightly above the market value.
  reading: >-
    A class loses at most its market value. Covered bonds rated below AA belong to their rating's ordinary
    class, and unrated infrastructure that qualifies belongs with BBB.

- posts: [G.1]
  rules: [no-2019]
  gap: The base is not spelt out for a fund that measures its bonds by cash flows.
  reading: It is the bonds at market value, all three kinds of equity and the property, whatever the method.

- posts: [G.3]
  rules: [no-2019]
  gap: In § 24 it is unclear whether "in the issuer's own currency" covers the EEA states too.
  reading: An EEA state's bonds bear no concentration risk in any currency, and are left out of the exposures.

- posts: [M.3.share]
  rules: [no-2019]
  gap: § 26 gives no simplified way to find a treaty's risk mitigation.
  reading: The split by receivables is borrowed from the guide of 2018, for treaties that have no figure of their own.

- posts: [M.5]
  rules: [no-2019]
  gap: § 26 gives no loss given default for a deposit.
  reading: It is the whole amount.

- posts: [I.5]
  rules: [no-2019]
  gap: § 29 does not mention cover that is renewed yearly.
  reading: Its loss is added to mortality risk.

- posts: [L.2]
  rules: [no-2019]
  gap: § 32 gives no stress of its own.
  reading: It takes the disability stress of § 30, and health risk is that loss alone.

- posts: [M.4]
  rules: [no-2019]
  gap: Nothing is said of a derivative with a negative value.
  reading: The value is added to the risk mitigation with its sign, and only the result is floored at zero.

- posts: [M.14]
  rules: [no-2019]
  gap: § 27 does not mention premiums that are not yet due.
  reading: They count as ordinary exposures.

- posts: [SK.transitional]
  rules: [no-2019]
  gap: Section 16 of the main regulation gives the share at its first and last dates only, and does not mention the buffers.
  reading: >-
    The share falls by equal steps each 1 January, and holds for the whole year. The buffers are counted in both
    the booked provisions and the best estimate.

- posts: [Q.8]
  rules: [no-2019]
  departure: true
  gap: >-
    Read literally, § 11 deducts the buffer fund from tier 1 and § 13 only adds it back, so that it counts for
    nothing.
  reading: The buffers stand on both sides of the difference, and so count once.

- posts: [Q.13, Q.14.limit]
  rules: [no-2019]
  gap: Unpaid capital is not mentioned, and the base of the limit on hybrid bonds is unclear.
  reading: >-
    Unpaid capital comes off equity and counts in no tier, unless the case gives it as approved ancillary
    capital. The limit is a share of tier 1 with the hybrid bonds counted in it, and is never negative.

- posts: [Q.24]
  rules: [no-2019]
  gap: § 13 does not say what else changes when life and health risk are set to zero.
  reading: Operational risk and the tax adjustment are calculated again.

- posts: [SM.fund]
  rules: [no-2019]
  gap: >-
    The main regulation asks for the fund before reinsurance, in classes I a and I b alone. The case's provisions
    are not split by class.
  reading: >-
    We take B.1 to B.3 of all portfolios and the buffers, which errs on the high side where other classes are
    among them. That sum is taken as gross, with the reinsured part inside it.

- posts: [SM.third]
  rules: [no-2019]
  gap: Section 6 of the main regulation refers to its §§ 8 and 9, which were renumbered in 2019.
  reading: Today's §§ 7 and 8 are meant.

- posts: [AL.buffer_used, AL.covered, AL.drawn]
  gap: The act permits the use of the buffer fund, of the interest surplus and of the equalisation fund, and requires none of them.
  reading: Each is used in full, in that order. A portfolio counts as one contract.

- posts: [AL.buffer_fund]
  gap: The act sets the amount for the buffer fund in percent of the reserve.
  reading: The case gives it as a share of the interest result, so divide the board's amount by that result.

- posts: [AL.customers]
  gap: The act does not say whether the fund shares in what is released from the buffer fund of paid-up policies.
  reading: >-
    It does, as in any other interest surplus. The pensioners' share is not split off, and one-year cover is taken to
    have a right to surplus.

- posts: [SM.at_risk]
  rules: [no-2019]
  gap: A pension is no amount that falls due on death.
  reading: >-
    Where the sum is derived from the members, we take the value on the tariff of the partner's and the children's
    pensions that a death today would start, in every layer. The member's earned reserve is deducted, and only
    positive sums count. No reinsurance is deducted.
