# Indexed occupational pensions on the Swedish curve of 2013. The fund, its payments and the swap rates are fictional.
format: 1
undertaking: Exempel tjänstepensionskassa (fictional)
valuation_date: 2013-12-31
currency: SEK
unit: 1000000
rules: eiopa

curve: {method: fffs-2013-23, insurance: occupational, swaps: swaps.csv}

technical_provisions:
  lines:
    pensions:
      business: other life insurance
      assumptions: Defined benefits earned by the valuation date, at the prices of that date.
      cash_flows: pensions.csv
      indexation:                    # FFFS 2013:23, chapter 4
        floor: 0
        inflation:                   # the market's expectation; the last rate holds on
          - {year: 1, rate: 0.9 %}
          - {year: 2, rate: 1.5 %}
          - {year: 3, rate: 1.8 %}
  risk_margin: none                  # it came with Solvency II, in 2016

narrative:
  opinion: "*This opinion is fictional, like the fund.* The provisions are adequate. Inflation and interest rates are the main risks."
  recommendations: Hold more inflation-linked bonds.
