"""A row type of the schema as the reader's layout, with what its columns are called in other files."""

from functools import cache

from aktuar.case.sections import Section, keys_of
from aktuar.files.headings import simplified
from aktuar.files.layout import Layout

_OTHER_NAMES = {
    "age": "alder ålder x alder_x age_x",
    "birth_date": "fødselsdato født födelsedatum",
    "booked_reserve": "premiereserve bokført_reserve",
    "deaths": "dødsfall dödsfall",
    "disability_degree": "uføregrad",
    "disability_pension": "uførepensjon sjukpension",
    "divisor": "delingstall",
    "employer": "arbeidsgiver arbetsgivare",
    "id": "medlemsnummer medlemsnr fødselsnummer fnr personnummer",
    "old_age_pension": "alderspensjon ålderspension",
    "pension_end_age": "opphørsalder",
    "retirement_age": "pensjonsalder pensionsålder",
    "sex": "kjønn kön gender",
    "survivor_pension": "ektefellepensjon etterlattepensjon efterlevandepension",
    "amortised_cost": "amortized_cost amortisert_kost upplupet_anskaffningsvärde",
    "amount": "recoverables beløp belopp saldo kontantstrøm kassaflöde",
    "accrued_interest": "påløpte_renter påløpt_rente opptjente_renter upplupen_ränta",
    "benefit": "ytelse förmån",
    "book_value": "bokført_verdi bokfört_värde",
    "collateral": "sikkerhet säkerhet",
    "collateral_value": "panteverdi pantvärde",
    "counterparty": "motpart",
    "country": "land",
    "currency": "valuta valutakode valutakod",
    "diversified": "diversifisert diversifierad",
    "duration": "durasjon rentedurasjon ränteduration",
    "exposure": "eksponering exponering",
    "group": "konsern gruppe koncern grupp",
    "guaranteed_rate": "rente grunnlagsrente beregningsrente garantert_rente garanterad_ränta garantiränta",
    "issuer": "utsteder emittent",
    "kind": "type art typ slag aktivaklasse tillgångsslag",
    "look_through": "gjennomlysning gjennomskjæring genomlysning",
    "maturity": "løpetid löptid",
    "modified_duration": "modifisert_durasjon modifierad_duration mod_durasjon mod_duration",
    "name": "navn namn",
    "portfolio": "portefølje portfölj",
    "provisions": "bokførte_avsetninger avsetninger avsetning avsättningar avsättning",
    "rate": "rente ränta",
    "rating": "kredittvurdering kredittrating kreditbetyg",
    "receivable": "fordring fordran",
    "risk_mitigation": "risikoreduserende_effekt riskreducerande_effekt",
    "spread_duration": "spreaddurasjon spread_durasjon kredittdurasjon spreadduration kreditduration",
    "state_rating": "statens_rating",
    "value": "market_value verdi markedsverdi värde marknadsvärde",
    "year": "år",
    "return": "avkastning",
    "scenario": "simulation simulering",
    "origin": "accident_year origin_year ay skadeår skadår",
    "development": "lag dev development_year development_lag utviklingsår utvecklingsår",
    "values": "value paid amount betalt utbetalt",
    "benefits": "ytelser förmåner ersättningar",
    "expenses": "kostnader driftskostnader",
    "premiums": "premier",
    "premium": "premiums premie årspremie",
    "claim": "claim_id claim_number skadenummer skadenr",
    "loss_date": "date_of_loss accident_date skadedato skadedatum skadedag",
    "payment_date": "date_of_payment transaction_date utbetalingsdato betalningsdatum bokföringsdatum "
    "bokföringsdag betalningsdag utbetalningsdag utbetalningsdatum",
    "retention": "egenregning självbehåll",
    "commission": "provisjon provision",
    "reinsurer": "gjenforsikrer reassurandør återförsäkrare återförsäkringsgivare",
    "from_year": "fra_år från_år",
    "to_year": "til_år till_år",
    "case_reserve": "outstanding skadereserv erstatningsreserve",
}


@cache
def layout_of(row_type: type[Section]) -> Layout:
    keys = {name: info for name, info in keys_of(row_type).items() if info.shape.expects}
    in_norwegian = {name: info.meaning.title.norwegian for name, info in keys.items()}
    headings = {simplified(title): name for name, title in in_norwegian.items() if title}
    headings |= {other: name for name in keys for other in _OTHER_NAMES.get(name, "").split()}
    headings |= {spelling: name for name in keys for spelling in (name, name.replace("_", ""))}
    return Layout(
        columns={name: info.shape.expects for name, info in keys.items() if info.shape.expects},
        headings=headings | dict(row_type.other_headings),
        required=tuple(name for name, info in keys.items() if info.required),
        one_of=row_type.needs_one_of,
        ignored=row_type.ignored_columns,
        person=row_type.person_column,
    )
