# How the fictional administrator's member extract is read. It has a row for each benefit and guaranteed rate.
members:
  table:
    unit: 1
    columns:
      Nr: id
      Avtale: portfolio
      Dekning: benefit
      Pr år: amount
      Rente: guaranteed_rate (%)
      Grad: disability_degree (%)
      Reserve: booked_reserve
    values:
      portfolio: {Kommunal: nyfast, Lukket: mod}
      benefit:
        Alder: old_age_pension
        Ektefelle: survivor_pension
        Uføre: disability_pension
        Etterlatt: {benefit: old_age_pension, retirement_age: 0}   # a survivor's pension that is being paid
