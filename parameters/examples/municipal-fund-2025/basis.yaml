# The bases, which both year-ends share. The tables of disability and children are made up.
members:
  waiting_period: 1                  # years from becoming disabled until the pension and the waiver begin
  loading: {nyfast: 1.5 %, mod: 3 %} # the administration reserve
  tariff:
    mortality: {basis: K2013-longevity}
    death_mortality: {basis: K2013-death}
    partner: {probability: 0.65, age_difference: 3}
    disability: {table: disability.csv}
    children: {table: children.csv}
    afp_take_up: 60 %
  best_estimate:
    mortality: {basis: K2013-longevity, scale: 1.12}
    death_mortality: {basis: K2013-death, scale: 0.9}
    disability: {scale: 0.9}
    afp_take_up: 55 %
