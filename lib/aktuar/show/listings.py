"""The lists and charts that a chapter asks for by name."""

from collections.abc import Callable

from markupsafe import Markup

from aktuar.engine.findings import nearest
from aktuar.regimes.registry import schema
from aktuar.show import appendix, comparison, data, derivation_blocks, guarantee, main_part, own_formulas, statements
from aktuar.show.page import Page

_OF_EVERY_REGIME: dict[str, Callable[..., Markup]] = {
    "departures": own_formulas.departures,
    "own_posts": own_formulas.own_posts,
    "key_figures": main_part.key_figures,
    "decisions": main_part.decisions,
    "duty": main_part.duty,
    "checks_counted": main_part.checks_counted,
    "findings": statements.findings,
    "accepted_findings": statements.accepted_findings,
    "follow_up": statements.follow_up,
    "warnings": statements.warnings,
    "ratio_chart": comparison.ratio_chart,
    "duties": statements.duties,
    "changes": statements.changes,
    "signature": statements.signature,
    "comments": statements.comments,
    "readings": appendix.readings,
    "inputs": appendix.inputs,
    "derivations": derivation_blocks.derivations,
    "bases": data.bases,
    "k2013": data.k2013,
    "sources": data.sources,
    "checks": data.checks,
    "limitations": data.limitations,
    "causes": comparison.causes,
    "cause_charts": comparison.charts,
    "fans": guarantee.fans,
    "without_volatility": guarantee.without_volatility,
    "guarantee_by_assets": guarantee.by_volatility_and_buffer,
    "guarantee_by_rates": guarantee.by_rate_model,
    "constants": appendix.constants,
    "index": appendix.index,
}


def listing(page: Page, name: str, *about: str) -> Markup:
    """One that only other regimes have gives nothing, and a misspelt one raises."""
    if own := page.presentation.listings.get(name) or _OF_EVERY_REGIME.get(name):
        return own(page, *about)
    known = {other for regime in schema().regimes.values() for other in regime.presentation().listings}
    if name not in known:
        raise LookupError(f"there is no listing {name}; the nearest is {nearest(name, {*known, *_OF_EVERY_REGIME})}")
    return Markup()
