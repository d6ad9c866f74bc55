"""The keys of a user's own formulas, their refusals, and the findings that put them on page one."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Annotated

from aktuar.case.conflict import Conflict
from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Name, choice
from aktuar.engine import Figure, Model, canonical
from aktuar.engine.expression import Unit
from aktuar.engine.expression.parsing import parse
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, InputError, Problem, nearest, note, warning
from aktuar.engine.own_formulas import OWN
from aktuar.engine.posts import OwnFormula

_UNITS = ("amount", "rate", "percent", "years", "number")


class Formula(Section):
    formula: Name = setting("Arithmetic on figures' names and posts' ids", REQUIRED)
    reason: Name = setting("Why it departs from the rules, for page one", REQUIRED)
    label: Name | None = setting("What a new post is called")
    unit: Annotated[str, choice(*_UNITS)] | None = setting("A new post's unit, if it does not follow from the formula")

    def as_own(self, written: str, place: str) -> OwnFormula:
        unit = Unit(self.unit) if self.unit else None
        return OwnFormula(canonical(written), self.formula, self.reason, place, self.label, unit)


def formula_conflicts(formulas: Mapping[str, Formula]) -> Iterator[Conflict]:
    for written, given in formulas.items():
        key = ("formulas", written)
        try:
            parse(given.formula)
        except ValueError as error:
            yield Conflict((*key, "formula"), str(error))
        if is_placeholder(given.reason):
            yield Conflict((*key, "reason"), f"“{given.reason}” only holds the place of a reason; say why")
        if written != canonical(written) and canonical(written) in formulas:
            yield Conflict(key, f"this is {canonical(written)} again; expected one formula for each post")
        if not written.startswith(OWN):
            text = f"only a new post, whose id starts with {OWN}, takes this; {written} keeps its own"
            yield from (Conflict((*key, name), text) for name in ("label", "unit") if getattr(given, name))
        elif not re.fullmatch(r"[A-Za-z\d]\w{0,29}", written.removeprefix(OWN), re.ASCII):
            yield Conflict(key, "expected an id as X.1 or X.equity_share, with up to 30 letters, digits and _")


def figures_by(own: OwnFormula, model: Model) -> list[Figure]:
    """Those that the formula gives. Where the case types one, that is the figure beside it."""
    with_posts = ((figure, model.post_of(figure)) for figure in model.figures if figure.expression is not None)
    return [figure for figure, post in with_posts if post and post.own == own]


def departures(
    formulas: Sequence[OwnFormula],
    unmoved: Model,
    model: Model,
    known: Callable[[], Collection[str]],
    style: NumberStyle,
) -> list[Finding]:
    findings, problems = [], []
    for own in formulas:
        where, figures = f"formulas.{own.id}", figures_by(own, model)
        is_given = any(own.id in (figure.id, figure.post) and figure.expression is None for figure in unmoved.figures)
        if is_given and not figures_by(own, unmoved):
            text = f"{own.id} is an input or a constant, and has no formula; set its key, or give it under `constants`"
            problems.append(Problem(own.place, text))
        elif figures:
            findings.append(_departure(own, figures, model, style))
        elif own.id in known() or own.id.rpartition(".")[0] in known():
            text = "No formula of this case gives {post}, so the one under `formulas` is not used."
            findings.append(note("formula_unused", where, text, post=own.id))
        else:
            text = f"there is no post {own.id}; the nearest is {nearest(own.id, known())}. A new one starts with {OWN}"
            problems.append(Problem(own.place, text))
    if problems:
        raise InputError(problems)
    return findings


def _departure(own: OwnFormula, figures: Sequence[Figure], model: Model, style: NumberStyle) -> Finding:
    where = f"formulas.{own.id}"
    values = {"post": own.id, "formula": own.text, "reason": own.reason}
    if own.id.startswith(OWN):
        text = "{post} is no post of the rules, but the case's own: `{formula}`. The reason: “{reason}”"
        return warning("own_post", where, text, **values)
    if all(figure.post.endswith(".derived") for figure in figures):
        text = "{post} is typed in the case, so its own formula changes only the figure that is shown beside it."
        return warning("formula_of_typed", where, text, post=own.id)
    first, lawful = figures[0], model.by_the_rules(figures[0])
    if len(figures) > 1 or first.rows or lawful is None:
        text = "{post} departs from the rules, and is calculated as `{formula}`. The reason: “{reason}”"
        return warning("own_formula", where, text, **values)
    text = "{post} departs from the rules: `{formula}` gives {used}, where they give {lawful}. The reason: “{reason}”"
    used, by_law = (style.quantity(figure.number, figure.unit) for figure in (first, lawful))
    return warning("own_formula_with_values", where, text, **values, used=used, lawful=by_law)
