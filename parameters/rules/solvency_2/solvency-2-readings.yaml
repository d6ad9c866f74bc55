# Where the standard formula is simplified. Each is printed beside its posts, and in the appendix.
- posts: [SCR.interest_up]
  gap: The rules revalue everything that depends on interest rates.
  reading: >-
    A line's `guarantee`, what is valued `as_a_whole` and the premium provisions bear no interest stress. A bond or a
    swap leg changes as one payment at its Macaulay duration.
- posts: [SCR.interest_up]
  gap: Each currency has its own curve.
  reading: Foreign bonds are shocked on the case's curve. Only a line with a curve of its own is shocked on that.
- posts: [SCR.interest_up, SCR.currency]
  gap: The insurer's fees on unit-linked policies move with the assets behind them.
  reading: Unit-linked lines bear no interest or currency risk. The insurer's stake in the units is a type 2 equity.
- posts: [SCR.basic_net]
  gap: The net requirement lets the bonuses absorb each loss.
  reading: >-
    Only projected policies recalculate their bonuses, and only for interest and life risks. Any other net figure is the
    gross one, unless the case types it.
- posts: [SCR.derivative_lgd]
  gap: The loss on a derivative depends on how it is cleared and margined.
  reading: All derivatives are taken to be margined, and a counterparty's contracts to be one netting set.
- posts: [SCR.pd]
  gap: An unrated bank has a lower probability of default if it meets its own capital rules.
  reading: Every unrated bank is taken to meet them. A reinsurer's solvency ratio is not used as a rating.
- posts: [SCR.reinsurer_lgd]
  gap: Collateral counts by a factor F, and a reinsurer that has pledged 60 % of its assets gives a larger loss.
  reading: The factor F is 50 %, and no reinsurer is taken to have pledged that much.
- posts: [SCR.default_type2]
  gap: Only a mortgage that meets article 191 is a type 2 exposure.
  reading: Every row of the kind `mortgage` is taken to meet it.
- posts: [SCR.lapse]
  gap: Article 142 moves only the option whose change is adverse.
  reading: Projected policies move their lapses and their paid-up rates together.
- posts: [MCR.life]
  gap: The capital at risk is net of reinsurance.
  reading: That of projected policies is taken gross. A case that cedes much of it can type the net figure.
- posts: [OF.excess, SCR.adjustment_tax]
  gap: The balance sheet holds deferred tax.
  reading: >-
    Deferred tax is not derived. It belongs in `other_liabilities` or `other_assets`, and the latter includes `tier3`
    and the receivables.
- posts: [SCR.reference]
  gap: Claims on the unearned premiums bring reserve risk in later years.
  reading: The run-off leaves that risk out. Each risk shrinks with the payments that are left, and market risk is avoided.
