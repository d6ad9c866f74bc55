"""The tables and charts of the chapters on technical provisions."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.regimes.eiopa_provisions.presentation import checks, frames, lines, policies, reserving
from aktuar.regimes.eiopa_provisions.presentation.derivations import derivations
from aktuar.regimes.eiopa_provisions.presentation.step_formulas import step_formulas
from aktuar.show.markup import tag
from aktuar.show.presentation import Presentation

_LISTINGS: dict[str, Callable[..., Markup]] = {
    "segments": lines.segments,
    "by_business": lines.by_business,
    "line_assumptions": lines.assumptions,
    "judgements": lines.judgements,
    "actions": lines.actions,
    "policy_assumptions": policies.assumptions,
    "policy_cash_flows": policies.cash_flows,
    "policy_run_off": policies.run_off,
    "triangles": reserving.triangles,
    "link_ratios": reserving.link_ratios,
    "choices": reserving.choices,
    "tail_fit": reserving.tail_fit,
    "residuals": reserving.residuals,
    "methods": lines.methods,
    "correlations": lines.correlations,
    "conditions": lines.conditions,
    "simplifications": checks.simplifications,
    "materiality": checks.materiality,
    "payments_against_expected": checks.payments_against_expected,
    "provision_checks": checks.checks,
    "register": checks.register,
}


def _where_valued(listing: Callable[..., Markup]) -> Callable[..., Markup]:
    lacking = tag("p", "The case has no technical provisions.", css="missing")
    return lambda page, *lines: listing(page, *lines) if page.keys.has_provisions else lacking


def _workbook_remarks(calculation: Calculation) -> Iterator[str]:
    if "provisions" in calculation.features:
        yield "The technical provisions follow the yearly payments and the curve R.1, as far as TP.total."
        yield "The index, each line's share of the risk margin, the sensitivities and last period's figures are stored."
    if "tp_policies" in calculation.features:
        yield "The policies' payments and stresses are stored too: they do not follow a curve that you change here."
    if "tp_claims" in calculation.features:
        yield "So are the reserving, what each treaty and reinsurer takes, and the run-off of claims by quarter."


PRESENTATION = Presentation(
    subject=lambda _: "The technical provisions",
    listings={name: _where_valued(listing) for name, listing in _LISTINGS.items()},
    frames={**frames.FRAMES, "choices": frames.choices},
    derivations=derivations,
    step_formulas=step_formulas,
    workbook_remarks=_workbook_remarks,
    letters=("R", "TP"),
    drawn=(("TP.total",),),
    duties={
        "reinsurance": r"reinsur|treaty|ceded|default_probability",
        "underwriting": r"^(non_life_premiums|no_net_premiums|no_contract_boundary) ",
        "experience": r"^(change_|no_actual|payments_deviate|calendar_effect|outlying_ratios)",
        "reliability": r"mack_error|^(material_error|no_time_value|no_tail|low_tail|negative_|typed_bonuses)",
        "data": r"^(looks_|short_triangle|empty_diagonal|future_cells|old_diagonals|incurred_below|year_skipped)"
        r"|transactions",
        "risk_management": r" what_if",
    },
)
