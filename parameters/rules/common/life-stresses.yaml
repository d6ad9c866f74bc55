title: The life stresses of the standard formula
dates: {from: 2016-01-01}
citation: "Regulation 2015/35, {}"

constants:
  mortality_rise: {label: Rise in mortality, value: 0.15, source: article 137(1)}
  mortality_fall: {label: Fall in mortality, value: 0.2, source: article 138(1)}
  expense_rise: {label: Rise in expenses, value: 0.1, source: article 140(a)}
  expense_inflation_rise: {label: Rise in their inflation, value: 0.01, source: article 140(b)}
  lapse_rise: {label: Rise in lapses, value: 0.5, source: article 142(2)}
  lapse_fall: {label: Fall in lapses, value: 0.5, source: article 142(3)}
  largest_lapse_fall: {label: Largest fall in a lapse rate, value: 0.2, source: article 142(3)}
  catastrophe_deaths: {label: Extra deaths in a catastrophe, value: 0.0015, source: article 143(1)}
