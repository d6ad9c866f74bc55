"""The tables and charts of the chapters on the standard formula."""

from collections.abc import Iterator
from dataclasses import replace

from aktuar.calculate import Calculation
from aktuar.regimes.eiopa_provisions import presentation as provisions
from aktuar.regimes.solvency_2.presentation import assets, sensitivities, tables
from aktuar.regimes.solvency_2.reference.posts import PREFIX
from aktuar.regimes.solvency_2.templates import TITLES
from aktuar.show.derivation import Derivation

_OF_THE_PROVISIONS = provisions.PRESENTATION


def _derivations(calculation: Calculation) -> Iterator[Derivation]:
    yield from assets.derivations(calculation)
    yield from _OF_THE_PROVISIONS.derivations(calculation)


def _workbook_remarks(calculation: Calculation) -> Iterator[str]:
    yield from _OF_THE_PROVISIONS.workbook_remarks(calculation)
    yield "The sums of the asset list, the interest shocks, the derivatives' mitigation and the run-off are stored."
    yield tables.CREDIT


def _as_a_user(post: str, name: str) -> str | None:
    if post.startswith(tuple(TITLES)):
        return None
    return f"{name} in the run-off" if post.startswith(f"SCR.{PREFIX}") else name


def _explorer(calculation: Calculation) -> object:
    from aktuar.regimes.solvency_2.presentation.explorer import Explorer

    return Explorer(calculation).widget


PRESENTATION = replace(
    _OF_THE_PROVISIONS,
    subject=lambda _: "Solvency II: the capital requirements and the technical provisions",
    listings={
        **_OF_THE_PROVISIONS.listings,
        "risks": tables.risks,
        "template": tables.template,
        "template_credit": tables.credit,
        "moves": sensitivities.moves,
    },
    frames={**_OF_THE_PROVISIONS.frames, "holdings": assets.frame},
    derivations=_derivations,
    workbook_remarks=_workbook_remarks,
    letters=("SCR", "MCR", "OF", "R", "TP"),
    worded=("SCR.", "MCR.", "OF.", "WI."),
    as_a_user=_as_a_user,
    drawn=(("SCR.coverage",), ("SCR.total",)),
    gains=("SCR.coverage", "MCR.coverage", "OF.eligible"),
    duties={
        **_OF_THE_PROVISIONS.duties,
        "risk_management": r" (what_if|scr|own_funds|mcr|SCR|MCR|OF)\b|^composite|_type_2 ",
    },
    explorer=_explorer,
)
