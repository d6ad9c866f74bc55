"""The lists and charts that a chapter asks for by name."""

from markupsafe import Markup

from aktuar.regimes.eiopa_provisions.listings import checks as provision_checks
from aktuar.regimes.eiopa_provisions.listings import lines as provisions
from aktuar.regimes.norway.listings import market_moves as sensitivity
from aktuar.regimes.norway.listings import tables as norwegian
from aktuar.show import appendix, comparison, data, guarantee, statements
from aktuar.show.markup import tag
from aktuar.show.page import Page

_LISTS = {
    "findings": statements.findings,
    "warnings": statements.warnings,
    "ratio_chart": comparison.ratio_chart,
    "duties": statements.duties,
    "changes": statements.changes,
    "signature": statements.signature,
    "assumptions": statements.assumptions,
    "comments": statements.comments,
    "readings": appendix.readings,
    "inputs": appendix.inputs,
    "bases": data.bases,
    "premium_reserves": norwegian.premium_reserves,
    "calculated_reserves": norwegian.calculated_reserves,
    "sponsors": norwegian.sponsors,
    "k2013": data.k2013,
    "sources": data.sources,
    "checks": data.checks,
    "limitations": data.limitations,
    "asset_rows": data.asset_rows,
    "segments": provisions.segments,
    "by_business": provisions.by_business,
    "line_assumptions": provisions.assumptions,
    "judgements": provisions.judgements,
    "actions": provisions.actions,
    "triangles": provisions.triangles,
    "residuals": provisions.residuals,
    "methods": provisions.methods,
    "correlations": provisions.correlations,
    "conditions": provisions.conditions,
    "simplifications": provision_checks.simplifications,
    "materiality": provision_checks.materiality,
    "payments_against_expected": provision_checks.payments_against_expected,
    "provision_checks": provision_checks.checks,
    "register": provision_checks.register,
    "causes": comparison.causes,
    "cause_charts": comparison.charts,
    "main_amounts": comparison.main_amounts,
    "tornado": sensitivity.tornado,
    "move_costs": sensitivity.move_costs,
    "heat_map": sensitivity.heat_map,
    "contributions": sensitivity.contributions,
    "reverse_stresses": sensitivity.limits,
    "out_of_reach": sensitivity.out_of_reach,
    "fans": guarantee.fans,
    "without_volatility": guarantee.without_volatility,
    "guarantee_by_assets": guarantee.by_volatility_and_buffer,
    "guarantee_by_rates": guarantee.by_rate_model,
    "constants": appendix.constants,
    "index": appendix.index,
}


def listing(page: Page, name: str) -> Markup:
    is_of_provisions = _LISTS[name].__module__ in (provisions.__name__, provision_checks.__name__)
    if is_of_provisions and page.calculation.provisions is None:
        return tag("p", "The case has no technical provisions.", css="missing")
    return _LISTS[name](page)
