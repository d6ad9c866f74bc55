"""The lists and charts of the chapter on policies."""

from collections.abc import Iterator

import numpy as np
from markupsafe import Markup

from aktuar.actuarial.members.keys import Mortality
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.actuarial.policies.products import PRODUCTS
from aktuar.calculate import Calculation
from aktuar.engine.expression import Unit
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.policies.figures import OPTIONS, STRESSES
from aktuar.regimes.eiopa_provisions.presentation.lines import assessed
from aktuar.show.charts import Chart
from aktuar.show.derivation import Derivation
from aktuar.show.markup import cell, headings, join, row, span, table
from aktuar.show.page import Page

_YEARS_DRAWN = 60
_OF_THE_PROJECTION = {
    "benefits": r"\sum \text{guaranteed payments on death, lapse, maturity and annuity}",
    "bonuses": r"\sum \text{all those payments} - B",
    "expenses": r"\sum L \cdot (e \cdot I + e_P \cdot p \cdot P + e_A \cdot A)",
    "premiums": r"\sum L \cdot p \cdot P",
    "paid_up": r"\sum \text{net payments with } b = 0",
    "in_force": r"\sum L",
    "accounts": r"\sum L \cdot A",
    "surrender_value": r"\sum (1 - s) \cdot A_0",
    "capital_at_risk": r"\sum \max(0, S + A_0 - V)",
    "units": r"\sum A_0",
    "unit_exposure": r"\sum (V - V \text{ with } A_0 = 0)",
    **dict.fromkeys(OPTIONS, r"\sum (V - V \text{ without it})"),
    **{f"stress_{risk}": r"\sum \max(0, G \text{ stressed} - G)" for risk in STRESSES},
    **{f"stress_{risk}_net": r"\sum \max(0, V \text{ stressed} - V)" for risk in STRESSES},
    "stress_lapse_mass": r"m \cdot \sum \max(0, SV - G, G_0 - G)",
    "stress_lapse_mass_net": r"m \cdot \sum \max(0, SV - V, V_0 - V)",
    **{f"count_{kind}": r"\sum 1" for kind in ("policies", "paying", "in_payment")},
}
_METHOD = (
    "The sums are over the policies, each times its `count`. The chapter on the policies gives the steps of a year, "
    "and the symbols."
)


def derivations(calculation: Calculation) -> Iterator[Derivation]:
    model = calculation.model
    for line in model.layout.get("tp_policies", ()):
        figures = {model.find(f"tp_{name}", line): latex for name, latex in _OF_THE_PROJECTION.items()}
        yield Derivation({figure: latex for figure, latex in figures.items() if figure is not None}, _METHOD)


def assumptions(page: Page) -> Markup:
    lines = (line for line in assessed(page).valuation.lines if isinstance(line, ValuedLine))
    described = {line.name: _in_words(page, line, line.portfolio.keys) for line in lines if line.portfolio}
    rows = [row(cell(span("plain", name)), map(cell, words.values())) for name, words in described.items()]
    return join(table(headings("Line", *words), rows, css="even") for words in list(described.values())[:1])


def _in_words(page: Page, line: ValuedLine, keys: PolicyKeys) -> dict[str, str]:
    style, product = page.style, PRODUCTS[keys.product]

    def mortality(given: Mortality, name: str) -> str:
        words = given.basis or line.case.place(*line.key, "policies", name, "table")
        return words if given.scale == 1 else f"{words}, times {style.marked(f'{given.scale:g}')}"

    lives = mortality(keys.mortality, "mortality")
    if keys.annuity_mortality:
        lives += f". Annuities are set on {mortality(keys.annuity_mortality, 'annuity_mortality')}"
    lapses = "By policy year" if keys.may_lapse else "No right to lapse"
    if dynamic := keys.dynamic_lapse:
        lapses += (
            f", with the slope {style.marked(f'{dynamic.slope:g}')} and the gap {style.number(dynamic.gap, Unit.RATE)}"
        )
    inflation = line.inflation()
    rates = [style.number(rate, Unit.RATE) for rate in (inflation[0][[0, -1]] if inflation else [0])]
    return {
        "Product": product.label,
        "Mortality": lives,
        "Lapses": lapses,
        "Inflation": ", and in the end ".join(dict.fromkeys(rates)),
        "Premiums counted": "All" if keys.boundary is None else style.with_unit(keys.boundary, Unit.YEARS),
    }


def cash_flows(page: Page) -> Markup:
    charts = []
    for line in page.model.layout.get("tp_policies", ()):
        # Bonuses come last, so that the others have the same colours in a line without them.
        signs = {"benefits": 1, "expenses": 1, "premiums": -1, "bonuses": 1}
        figures = {page.model[f"tp_{name}.{line}"]: sign for name, sign in signs.items()}
        series = {
            page.style.words(figure.label): sign * figure.value[:_YEARS_DRAWN]
            for figure, sign in figures.items()
            if figure.value.any()
        }
        caption = phrase("The cash flows of {line}, by years from the valuation date.", line=line).said(page.style)
        chart = Chart(page.style, f"{caption} {page.style.amount_unit}.")
        if series:
            chart.stacked([str(year + 1) for year in range(len(next(iter(series.values()))))], [series])
            charts.append(chart.html())
    return join(charts)


def run_off(page: Page) -> Markup:
    figures = page.model.columns("tp_in_force")
    count = min(max((len(figure.value) for figure in figures), default=0) + 1, _YEARS_DRAWN)
    series = {str(figure.column): np.pad(figure.value, (0, count))[:count] for figure in figures}
    if not series:
        return Markup()
    chart = Chart(page.style, page.style.words("The number of today's policies that are still in force."), Unit.NUMBER)
    chart.amounts(page.style.words("Years from the valuation date"), np.arange(float(count)), series)
    return chart.html()
