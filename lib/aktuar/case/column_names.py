"""What a table's columns are called in Norwegian and Swedish."""

import re
from functools import lru_cache

from aktuar.case.sections import Section, keys_of

_OTHER_NAMES = {
    "age": "alder ålder",
    "birth_date": "fødselsdato født födelsedatum",
    "booked_reserve": "premiereserve bokført_reserve",
    "deaths": "dødsfall dödsfall",
    "disability_degree": "uføregrad",
    "disability_pension": "uførepensjon sjukpension",
    "id": "medlemsnummer medlemsnr fødselsnummer fnr personnummer",
    "old_age_pension": "alderspensjon ålderspension",
    "pension_end_age": "opphørsalder",
    "retirement_age": "pensjonsalder pensionsålder",
    "sex": "kjønn kön",
    "survivor_pension": "ektefellepensjon etterlattepensjon efterlevandepension",
    "amortised_cost": "amortized_cost amortisert_kost upplupet_anskaffningsvärde",
    "amount": "recoverables beløp belopp saldo kontantstrøm kassaflöde",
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
    "guaranteed_rate": "rente grunnlagsrente beregningsrente garantert_rente garanterad_ränta",
    "issuer": "utsteder emittent",
    "kind": "type art typ slag aktivaklasse tillgångsslag",
    "look_through": "gjennomlysning gjennomskjæring genomlysning",
    "maturity": "løpetid löptid",
    "modified_duration": "modifisert_durasjon modifierad_duration mod_durasjon mod_duration",
    "name": "navn namn",
    "portfolio": "portefølje portfölj",
    "provisions": "avsetninger avsetning avsättningar avsättning",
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
    "origin": "accident_year origin_year skadeår skadår",
    "development": "lag utviklingsår utvecklingsår",
    "values": "value paid amount betalt utbetalt",
    "benefits": "ytelser förmåner ersättningar",
    "expenses": "kostnader driftskostnader",
    "premiums": "premier",
    "premium": "premiums premie",
}
_IN_UNIT = re.compile(r"(?i)[ ,(\[]*(?:i |in )?(%|\bbp)(?:(?<=p)s)?[)\]]?$")
_IN_YEARS = re.compile(r" ?\((?:år|years?)\)$")


@lru_cache(4096)
def simplified(heading: str) -> str:
    return re.sub(r"[\s_.-]+", "_", _IN_YEARS.sub("", without_unit(heading.casefold())).strip())


def without_unit(heading: str) -> str:
    return _IN_UNIT.sub("", heading).strip()


def unit_in(heading: str) -> str | None:
    """`%` or `bp`, if the heading ends with one."""
    return found[1].lower() if (found := _IN_UNIT.search(heading)) else None


def names_of(row_type: type[Section]) -> dict[str, str]:
    """Each simplified heading that the table knows, and its column."""
    keys = keys_of(row_type)
    names = {
        simplified(info.meaning.title.norwegian): name for name, info in keys.items() if info.meaning.title.norwegian
    }
    names |= {other: name for name in keys for other in _OTHER_NAMES.get(name, "").split()}
    return names | {spelling: name for name in keys for spelling in (name, name.replace("_", ""))}
