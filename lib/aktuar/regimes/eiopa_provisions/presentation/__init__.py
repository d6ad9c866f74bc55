"""The tables and charts of the chapters on technical provisions."""

from collections.abc import Callable

from markupsafe import Markup

from aktuar.regimes.eiopa_provisions.presentation import checks, frames, lines
from aktuar.show.markup import tag
from aktuar.show.page import Page
from aktuar.show.presentation import Presentation

_LISTINGS = {
    "segments": lines.segments,
    "by_business": lines.by_business,
    "line_assumptions": lines.assumptions,
    "judgements": lines.judgements,
    "actions": lines.actions,
    "triangles": lines.triangles,
    "residuals": lines.residuals,
    "methods": lines.methods,
    "correlations": lines.correlations,
    "conditions": lines.conditions,
    "simplifications": checks.simplifications,
    "materiality": checks.materiality,
    "payments_against_expected": checks.payments_against_expected,
    "provision_checks": checks.checks,
    "register": checks.register,
}


def _where_valued(listing: Callable[[Page], Markup]) -> Callable[[Page], Markup]:
    lacking = tag("p", "The case has no technical provisions.", css="missing")
    return lambda page: listing(page) if page.keys.has_provisions else lacking


PRESENTATION = Presentation(
    subject=lambda _: "The technical provisions",
    listings={name: _where_valued(listing) for name, listing in _LISTINGS.items()},
    frames={"triangles": frames.triangles},
    letters=("R", "TP"),
    drawn=(("TP.total",),),
)
