# A fictional fund whose asset list has every kind of asset.
undertaking: Liste pensjonskasse
valuation_date: 2018-06-30
currency: NOK
unit: 1000000
rules: no-2018
curve: {method: spot, spots: [{maturity: 1, rate: 1 %}, {maturity: 10, rate: 2 %}, {maturity: 30, rate: 3 %}]}
holdings: {file: holdings.csv, date: 2018-06-30}
portfolios:
  nyfast: {premium_reserve: 2300, duration: 14, guaranteed_rate: 2.6 %}
market:
  equity: {symmetric_adjustment: 2 %}
  property: {value: 310}
  currency: {derivatives_up: -70}
life: none
health: none
capital: {contributed_equity: 500, market_value_reserve: 300}
stress_test_2: {margin_requirement: 95, margin_capital: 480}
data_limitations:
  - {subject: Property, limitation: Valued once a year, effect: Small, owner: Finance}
