"""The tables, charts and sliders of the Norwegian chapters."""

from collections.abc import Iterator

import pandas as pd

from aktuar.calculate import Calculation
from aktuar.regimes.eiopa_provisions.presentation import PRESENTATION as OF_THE_PROVISIONS
from aktuar.regimes.norway.holdings.profile import ASSET_ROWS_FILE, reconciliation_csv, row_by_row
from aktuar.regimes.norway.presentation import market_moves, projection, tables, year_result
from aktuar.regimes.norway.presentation.asset_derivations import asset_derivations
from aktuar.regimes.norway.presentation.member_derivations import member_derivations
from aktuar.show.derivation import Derivation
from aktuar.show.presentation import Presentation


def _subject(calculation: Calculation) -> str:
    if calculation.case.keys.rules == "no-2018":
        return "Stress tests I and II" if "stress_test_2" in calculation.features else "Stress test I"
    if "solvency_margin" in calculation.features:
        return "The simplified solvency capital requirement and the solvency margin"
    return "The simplified solvency capital requirement"


def _files(calculation: Calculation) -> dict[str, bytes]:
    treated = tables.valuations_of(calculation).treated
    return {ASSET_ROWS_FILE: reconciliation_csv(treated)} if treated else {}


def _holdings(calculation: Calculation) -> pd.DataFrame:
    """The asset list with its funds looked through, each row with the class and the posts that it has been given."""
    if (treated := tables.valuations_of(calculation).treated) is None:
        return pd.DataFrame()
    given = pd.DataFrame(row_by_row(treated), columns=["place", "fund", "name", "class", "value", "posts"])
    others = treated.rows[["kind", "portfolio", "issuer", "group", "currency", "country", "rating", "exposure"]]
    return given.join(others.reset_index(drop=True)).assign(duration=treated.duration)


def _derivations(calculation: Calculation) -> Iterator[Derivation]:
    yield from asset_derivations(tables.valuations_of(calculation), calculation.model)
    yield from member_derivations(tables.valuations_of(calculation), calculation.model)
    yield from OF_THE_PROVISIONS.derivations(calculation)


def _workbook_remarks(calculation: Calculation) -> Iterator[str]:
    yield from OF_THE_PROVISIONS.workbook_remarks(calculation)
    if "run_off" in calculation.features:
        yield "A portfolio with a run-off is valued from β.1 and β.2, so change those together with B.1 to B.8."
    if "projection" in calculation.features:
        yield "The projection's results are stored values. Its first year is live, from opening figures of its own."


def _explorer(calculation: Calculation) -> object:
    from aktuar.regimes.norway.presentation.explorer import Explorer

    return Explorer(calculation).widget


PRESENTATION = Presentation(
    subject=_subject,
    listings={
        **OF_THE_PROVISIONS.listings,
        "assumptions": tables.assumptions,
        "asset_rows": tables.asset_rows,
        "main_amounts": tables.main_amounts,
        "premium_reserves": tables.premium_reserves,
        "calculated_reserves": tables.calculated_reserves,
        "booked_result": year_result.booked_result,
        "projected_coverage": projection.coverage_chart,
        "projected_outcomes": projection.outcomes,
        "projected_buffer": projection.buffer_chart,
        "projected_fan": projection.fan,
        "projection_assumptions": projection.assumptions,
        "own_risk": projection.own_risk,
        "sponsors": tables.sponsors,
        "tornado": market_moves.tornado,
        "move_costs": market_moves.move_costs,
        "heat_map": market_moves.heat_map,
        "contributions": market_moves.contributions,
        "reverse_stresses": market_moves.limits,
        "out_of_reach": market_moves.out_of_reach,
    },
    frames={**OF_THE_PROVISIONS.frames, "holdings": _holdings},
    letters=[*"ABCDEFGHIJKLMNPQR", "β", "SK", "SM", "PM", "RS", "AL", "YR", "PR", "PY", "WI", "TP", *"abcdefhilmq"],
    drawn=(("SK.coverage", "A.11"), ("A.8",), ("A.9",)),
    gains=("SK.coverage", "A.9"),
    qualifiers={"a": ", test II"},
    column_names={
        "nyfast": "Public schemes",
        "nyfleks": "Private schemes",
        "mod": "Paid-up policies",
        "gammel": "Old profit model",
        "ettar": "One-year risk cover",
        "invvalg": "Investment choice",
    },
    duties={
        "reinsurance": r"reinsur|^members_valued_gross",
        "allocation": r" (AL\.|members\.result\.risk)|^allocation_",
        "experience": r" (RS\.|members\.result|year_result)",
        "reliability": r"^(reserve_|booked_reserve|stress_below|no_longevity|strengthened)| guarantee",
        "data": r"^(amounts?_|unit_slip|odd_size|odd_duration|two_spellings|typed_and_derived)",
        "risk_management": r" (projection|what_if|market|capital|solvency|counterparty|sponsors|stress_test)"
        r"| ([AaFQq]|S[KM])\.|^(risk_absent|own_risk)",
    },
    files=_files,
    derivations=_derivations,
    step_formulas=OF_THE_PROVISIONS.step_formulas,
    workbook_remarks=_workbook_remarks,
    return_sheet="Every post in the guide's order, for the supervisor's return. Not checked against the current form.",
    explorer=_explorer,
)
