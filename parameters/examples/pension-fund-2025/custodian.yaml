# How the fictional custodian's report is read. Write such a file once for each supplier; docs/tables.md explains it.
holdings:
  unit: 1000
  columns:                           # its headings, where they are not ours in English, Norwegian or Swedish
    Papir: name
    Aktivatype: kind
    Debitor: issuer
    Kursverdi: value
    Opptjent rente: accrued_interest
    Regnskapsverdi: book_value
    Regnskapsprinsipp: amortised_cost
    Underliggende: exposure
    Mottatt sikkerhet: collateral
    Boligverdi: collateral_value
    Depotkonto: ignore
  values:                            # its codes
    amortised_cost: {AK: yes, VV: no}
    kind:
      Stat: government_bond
      Kommune: municipal_bond
      Kreditt: bond
      Infrastrukturlån: infrastructure_bond
      Utlån: loan
      Pantelån: mortgage
      Bank: deposit
      Aksje børs: equity
      Indeksmandat: {kind: equity, diversified: yes}
      Aktiv eierkapital: private_equity
      Infrastruktur EK: infrastructure_equity
      Eiendom direkte: property
      Verdipapirfond: fund
      FX-termin: currency_forward
      IRS: interest_swap
      Aksjefuture: equity_future
    name:                            # the report does not say where a fund's own rows are
      Example Global Credit Fund: {look_through: credit-fund.csv}
      Example Global Equity Fund: {look_through: equity-fund.csv}
