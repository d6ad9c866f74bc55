# Country codes are one string, since YAML would read NO as false.
title: The members of the EEA and the OECD
dates: {from: 2014-01-01}

constants:
  eea:
    label: Members of the European Economic Area
    source: The EEA Agreement
    periods:
      - value: AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK
        from: 2021-01-01
      - value: AT BE BG CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK
        to: 2020-12-31
  oecd_outside_eea:
    label: Other members of the OECD
    source: The OECD's list of members
    periods:
      - {value: AU CA CH CL GB IL JP KR MX NZ TR US, to: 2020-04-27}
      - {value: AU CA CH CL CO GB IL JP KR MX NZ TR US, from: 2020-04-28, to: 2021-05-24}
      - {value: AU CA CH CL CO CR GB IL JP KR MX NZ TR US, from: 2021-05-25}
