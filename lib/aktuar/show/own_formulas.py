"""The chapter on the case's own formulas."""

from markupsafe import Markup

from aktuar.case.formulas import figures_by
from aktuar.engine.messages import phrase
from aktuar.engine.own_formulas import OWN
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, reference, row, span, table, tag
from aktuar.show.page import Page
from aktuar.show.working import working


def departures(page: Page) -> Markup:
    """A line for each figure, with what the rules' formula would give on the same inputs."""
    lines = []
    for own in page.calculation.case.formulas:
        for figure in figures_by(own, page.model):
            lawful = page.model.by_the_rules(figure)
            by_law = "–" if lawful is None or lawful.rows else page.style.number(lawful.number, lawful.unit)
            used = (
                phrase("{count} rows", count=len(figure.value)).said(page.style) if figure.rows else page.number(figure)
            )
            words = cell(tag("code", own.text), tag("p", span("plain", own.reason)))
            name = cell(reference(figure.post, figure.id), css="id")
            lines.append(row(name, words, number_cell(by_law), number_cell(used)))
    head = headings("Post", "Formula and reason") + number_headings("By the rules", "Used")
    return table(head, lines, caption=page.style.amount_unit, wide=1) if lines else Markup()


def own_posts(page: Page) -> Markup:
    added = (own.id for own in page.calculation.case.formulas if own.id.startswith(OWN))
    return join(working(page, page.figures(id)) for id in added)
