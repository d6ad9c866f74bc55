# A fictional fund, for a run in the stored format 1.
extends: ../common.yaml
valuation_date: 2025-12-31
rules: no-2019
members:
  table: members.csv
  tariff: {mortality: {basis: K2013-longevity}}
  best_estimate: {mortality: {basis: K2013-longevity, scale: 1.1}}
  run_off: false
market: {property: {value: 90}}
capital: {contributed_equity: 40}
