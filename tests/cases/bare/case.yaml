undertaking: Fictional fund
valuation_date: 2017-12-31
currency: NOK
unit: 1000000
rules: no-2018
