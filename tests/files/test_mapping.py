"""A supplier's headings and codes are translated by the case."""

import re
import textwrap

import pytest
import yaml
from pytest import approx

from aktuar import calculate
from aktuar.calculate import work_out
from aktuar.runs.loading import load_case
from support import reference, refused, write_case

BASES = """
curve: {method: spot, spots: [{maturity: 1, rate: 3 %}]}
market: {equity: {symmetric_adjustment: 0}}
"""
REPORT = "Depot per 2017\n\nPapir;Klasse;Kurs;Påløpte renter;Stat;Konto\nA;Aksjefond;100;;Tyskland;1\nB;Bygg;50;2,5;Sverige;1\n"
MAPPING = {
    "columns": {"Papir": "name", "Klasse": "kind", "Kurs": "value", "Stat": "country", "Konto": "ignore"},
    "values": {"kind": {"aksjefond": {"kind": "equity", "diversified": "yes"}, "Bygg": "property"}},
}


def custodian(folder, table, more=""):
    (folder / "h.csv").write_text(REPORT, encoding="cp1252")
    return write_case(folder, BASES + more + yaml.safe_dump({"holdings": table}))


def test_columns_and_values_translate_a_report(tmp_path):
    calculation = work_out(custodian(tmp_path, {"file": "h.csv"} | MAPPING))
    assert [calculation.model.results[id] for id in ("C.1.type1", "D.1", "G.3")] == [100, 52.5, 0]
    assert calculation.case.findings == ()


@pytest.mark.parametrize(
    "own", ["h.csv", {"file": "h.csv"}, {"file": "h.csv", "values": {"kind": {"Tomt": "property"}}}]
)
@pytest.mark.parametrize("shared", [{}, {"file": "last-year.csv", "date": "2016-12"}])
def test_a_mapping_and_its_unit_are_shared_through_extends(tmp_path, own, shared):
    (tmp_path / "supplier.yaml").write_text(yaml.safe_dump({"holdings": MAPPING | {"unit": 1000} | shared}))
    (tmp_path / "other.yaml").write_text("health: none")
    case = custodian(tmp_path, own, "extends: [other.yaml, supplier.yaml]\n")
    assert calculate(case)["D.1"] == approx(0.0525) and load_case(case).findings == ()
    assert calculate(case, {"holdings": "h.csv"})["D.1"] == approx(0.0525)


def test_the_mappings_that_refusals_print_lead_to_the_result_when_filled_out(tmp_path):
    table, answers = {"file": "h.csv"}, MAPPING["columns"] | {"Aksjefond": "equity", "Bygg": "property"}
    for _ in ("columns", "values"):
        printed = textwrap.dedent("\n".join(re.findall(r"(?m)^ {6}.*", refused(custodian(tmp_path, table)))))
        assert "expected" in refused(custodian(tmp_path, table | yaml.safe_load(printed)))
        table |= yaml.safe_load(re.sub(r"(\w+): '\?'", lambda line: f"{line[1]}: {answers[line[1]]}", printed))
    assert calculate(custodian(tmp_path, table))["C.1.type1"] == 100


def test_a_code_in_a_column_that_is_not_read_can_set_one_that_is(tmp_path):
    values = MAPPING["values"] | {"Konto": {"1": {"currency": "USD"}}}
    assert calculate(custodian(tmp_path, {"file": "h.csv"} | MAPPING | {"values": values}))["E.1"] == 152.5


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"columns": MAPPING["columns"] | {"Valuta": "currency"}}, "“Valuta”"),
        ({"values": MAPPING["values"] | {"Bok": {}}}, "“Bok”"),
    ],
)
def test_a_part_of_a_mapping_that_the_file_lacks_is_a_finding(tmp_path, change, said):
    assert said in load_case(custodian(tmp_path, {"file": "h.csv"} | MAPPING | change)).findings[0].text


def test_accrued_interest_is_part_of_the_value_and_no_unbooked_gain(tmp_path):
    row = "{name: A, kind: bond, duration: 2, value: 100, accrued_interest: 3, book_value: 98}"
    result = calculate(write_case(tmp_path, f"{BASES}holdings: [{row}]\n"))
    assert (result["B.25"], result["Q.23"]) == (103, 2)


@pytest.mark.parametrize(
    ("country", "post"),
    [("Indien", "type2"), ("storbritannia", "type1"), ("United States", "type1"), ("IND", "type2")],
)
def test_a_country_may_be_named_in_three_languages(tmp_path, country, post):
    assert (
        calculate(
            write_case(tmp_path, f"{BASES}holdings: [{{name: A, kind: equity, value: 1, country: {country}}}]\n")
        )[f"C.1.{post}"]
        == 1
    )


@pytest.mark.parametrize(("values", "is_finding"), [("{}", True), ("{kind: {Sertifikat: municipal_bond}}", False)])
def test_a_sertifikat_is_a_finding_until_it_is_mapped(tmp_path, values, is_finding):
    (tmp_path / "h.csv").write_text("name,kind,value,duration\nA,Sertifikat,1,0.3\n")
    case = load_case(write_case(tmp_path, f"{BASES}holdings: {{file: h.csv, values: {values}}}\n"))
    assert any("Sertifikat" in finding.text for finding in case.findings) == is_finding


def test_a_month_is_its_last_day(tmp_path):
    assert str(load_case(write_case(tmp_path, ""), {"valuation_date": "2024-02"}).keys.valuation_date) == "2024-02-29"


MEMBERS = """
members:
  table: {}
  tariff: &basis
    mortality: {{basis: K2013-longevity}}
    partner: {{probability: 0.7, age_difference: 3}}
    disability: {{table: [{{age: 0, sex: M, incidence: 0.01, recovery: 0.1}}, {{age: 0, sex: F, incidence: 0.01, recovery: 0.1}}]}}
  best_estimate: *basis
"""
WIDE = """id,portfolio,sex,birth_date,guaranteed_rate,retirement_age,old_age_pension,survivor_pension,disability_pension,disability_degree
P71,mod,M,1970-05-17,0.03,65,900,500,400,0.5
P72,mod,F,1940-06-18,0.03,0,700,,,
"""
LONG = """Nr;Ordning;Kjønn;Født;Ytelse;Beløp;Rente;Fra;Til;Grad
P71;Fripoliser;M;17.05.1970;AP;900;3,0;65;;0
P71;Fripoliser;M;17.05.1970;EP;500;3,0;;;0
P71;Fripoliser;M;17.05.1970;UP;400;3,0;;65;50
P72;Fripoliser;K;18.06.1940;EL;700;3,0;;;0
"""
COLUMNS = {
    "Nr": "id",
    "Ordning": "portfolio",
    "Rente": "guaranteed_rate (%)",
    "Fra": "retirement_age",
    "Til": "pension_end_age",
    "Grad": "disability_degree (%)",
}
BENEFITS = {
    "AP": "old_age_pension",
    "EP": "survivor_pension",
    "UP": "disability_pension",
    "EL": {"benefit": "old_age_pension", "retirement_age": 0},
}


def members(folder, text, **settings):
    (folder / "m.csv").write_text(text, encoding="utf-8")
    table = yaml.safe_dump({"file": "m.csv"} | settings, default_flow_style=True, width=10_000).strip()
    return write_case(folder, BASES + MEMBERS.format(table))


def test_a_row_for_each_benefit_gives_what_a_column_for_each_does(tmp_path):
    wide = calculate(members(tmp_path, WIDE))
    assert wide["I.1c"] > 0 and wide["I.1b"] > 0
    assert calculate(members(tmp_path, LONG, columns=COLUMNS, values={"benefit": BENEFITS})) == approx(wide, abs=1e-6)


@pytest.mark.parametrize(("old", "new", "said"), [("AP;900", "AP;", "no `amount`"), ("AP;900", ";900", "no `benefit`")])
def test_half_a_benefit_is_never_zero(tmp_path, old, new, said):
    assert said in refused(members(tmp_path, LONG.replace(old, new), columns=COLUMNS, values={"benefit": BENEFITS}))


def test_unknown_benefits_are_printed_as_a_mapping(tmp_path):
    assert "benefit:\n          AP: '?'\n          EP: '?'" in refused(members(tmp_path, LONG, columns=COLUMNS))


@pytest.mark.parametrize("secret", ["Nr", "Født"])
@pytest.mark.parametrize("other", ["Ordning", "Kjønn", "Ytelse", "Beløp", "Rente", "Fra", "Grad"])
def test_no_message_repeats_an_id_or_a_birth_date_from_a_mistaken_column(tmp_path, secret, other):
    header, rows = LONG.split("\n", 1)
    swapped = ";".join({secret: other, other: secret}.get(heading, heading) for heading in header.split(";"))
    message = refused(members(tmp_path, f"{swapped}\n{rows}", columns=COLUMNS, values={"benefit": BENEFITS}))
    assert not re.search("P7|1970|1940|17.05|18.06", message)


def test_a_month_of_birth_is_its_middle_with_a_note(tmp_path):
    exact = calculate(members(tmp_path, WIDE.replace("05-17", "05-15")))
    calculation = work_out(members(tmp_path, WIDE.replace("05-17", "05")))
    assert calculation.model.results == exact and "15th" in calculation.case.findings[0].text


@pytest.mark.parametrize(
    ("written", "usual"), [("fripoliser", "mod"), ("Offentlig tjenestepensjon", "nyfast"), ("priv", "nyfleks")]
)
def test_a_portfolio_may_have_the_regulations_name(tmp_path, written, usual):
    keys = f"portfolios: {{{written}: {{premium_reserve: 9, duration: 9, guaranteed_rate: 3 %}}}}\n"
    keys += f"run_off: [{{portfolio: {written}, year: 1, provisions: 10, guaranteed_rate: 3 %}}]\n"
    result = calculate(write_case(tmp_path, BASES + keys), {f"portfolios.{written}.premium_fund": 1})
    assert result[f"B.6.{usual}"] == result[f"β.1.{usual}.1"] == 10


def test_an_unknown_portfolio_gets_every_name_and_no_guess(tmp_path):
    message = refused(write_case(tmp_path, "portfolios: {fribrev: {premium_reserve: 9}}\n"))
    assert "mod (fripoliser)" in message and "nearest" not in message


def test_two_real_suppliers_layouts_are_read_unchanged(tmp_path):
    folder, paid = reference("faults", "suppliers"), {"benefit": "old_age_pension", "retirement_age": 0}
    funds = {"Obligasjonsfond": "bond", "Pengemarkedsfond": "bond", "Aksjefond": "equity"}
    kinds = dict.fromkeys(("Senior bank", "Fondsobligasjon", "Obligasjon hold til forfall"), "bond")
    kinds |= {code: {"kind": kind, "diversified": "yes"} for code, kind in funds.items()}
    holdings = {
        "file": str(folder / "depot.csv"),
        "unit": 1,
        "columns": {"Verdipapir": "name", "Instrumenttype": "kind", "Markedsverdi NOK": "value"},
        "values": {"kind": kinds},
    }
    table = {
        "file": str(folder / "uttrekk.csv"),
        "columns": {
            "Ordning": "portfolio",
            "Fra alder": "retirement_age",
            "Til alder": "pension_end_age",
            "Uføregrad": "disability_degree (%)",
        },
        "values": {
            "portfolio": {"Fellesordning": "nyfast", "Energi AS fripoliser": "mod"},
            "benefit": {
                "AP brutto": "old_age_pension",
                "EP løpende": paid,
                "BP løpende": paid,
                "UP løpende": "disability_pension",
            }
            | BENEFITS,
        },
    }
    calculation = work_out(
        members(tmp_path, WIDE), {"holdings": holdings, "members.table": table, "valuation_date": "2025-12"}
    )
    lines = (folder / "depot.csv").read_text(encoding="cp1252").splitlines()[4:]
    total = sum(int(cell.replace(" ", "") or 0) for line in lines for cell in line.split(";")[8:10])
    assert calculation.valuations.treated.value.sum() == approx(total / 1e6)
    booked = [
        int(line.split(";")[-1]) for line in (folder / "uttrekk.csv").read_text(encoding="cp1252").splitlines()[1:]
    ]
    assert calculation.case.members.booked.tolist() == booked
