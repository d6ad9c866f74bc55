undertaking: Fictional fund
currency: NOK
unit: 1000000
curve: {method: spot, spots: [{maturity: 1, rate: 3 %}, {maturity: 150, rate: 3 %}]}
