"""One chapter's access to a calculation. It records what the chapter shows, so that the run can check it."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.case.placeholders import is_placeholder
from aktuar.engine import Figure, Kind, canonical, is_provision, number_of
from aktuar.engine.constants import Reading
from aktuar.engine.expression import Operand, Unit
from aktuar.engine.findings import nearest
from aktuar.engine.messages import Message
from aktuar.engine.trail import users
from aktuar.regimes.registry import known_names, known_posts
from aktuar.show.derivation import Derivation, is_derived
from aktuar.show.markup import join, number_cell, reference, separated, span, tag
from aktuar.show.names import declared, is_known_figure
from aktuar.show.presentation import presentation_of
from aktuar.show.prose import markdown, with_code
from aktuar.show.translation import style_of

_COLUMN_NAMES = {"type1": "Type 1", "type2": "Type 2", "domestic": "Domestic", "foreign": "Foreign"}
_TENTH = 9
_ROW_NAMES = {
    "medical": "Medical expenses",
    "income": "Income protection",
    "workers_compensation": "Workers' compensation",
    "non_proportional": "Non-proportional reinsurance",
}


def column_name(column: str) -> str:
    return _COLUMN_NAMES.get(column, "Infrastructure" if column == "infrastructure" else column)


def home_of(figure: Figure) -> str:
    """What the place that shows a figure is known by."""
    return figure.post or figure.copy_of or f"constant-{figure.name}"


def origin_of(operand: Operand) -> str | None:
    """Where a figure in a formula leads. For an input or a derived figure, that is its file in the appendix."""
    assert isinstance(operand, Figure)
    if not operand.value.size or (operand.is_total and not operand.operands):
        return None
    if operand.name == "curve_maturity":
        return "R.1"
    if operand.kind is Kind.INPUT or is_derived(operand):
        return f"input-{operand.id or operand.name}".replace(" ", "_")
    return home_of(operand) if operand.post or operand.copy_of or operand.kind is Kind.PARAMETER else None


def row_name(label: str) -> str:
    """A class or a segment in words. Never for a user's own names."""
    return _ROW_NAMES.get(label, label.replace("_", " "))


class Page:
    def __init__(self, calculation: Calculation, is_for_the_board: bool = False) -> None:
        self.calculation, self.is_for_the_board = calculation, is_for_the_board
        self.model, self.keys = calculation.model, calculation.case.keys
        self.presentation = presentation_of(calculation)
        self.style = style_of(calculation, is_for_the_board)
        self.readings = calculation.valuations.parameters.readings if calculation.valuations.parameters else []
        self._by_post: dict[str, list[Figure]] = defaultdict(list)
        for figure in self.model.figures:
            self._by_post[figure.post].append(figure)
        comments = self.keys.narrative.comments.items()
        self._comments = {canonical(post): text for post, text in comments if not is_placeholder(text)}
        # The post beside which each reading or comment stands in full.
        self._printed_at: dict[object, str] = {}
        self._values: dict[str, float | None] = {}
        self._worked: list[str] = []
        self._shown: dict[str, None] = {}
        self._users = users(self.model.figures)

    @cached_property
    def derivations(self) -> list[Derivation]:
        return [derivation for derivation in self.presentation.derivations(self.calculation) if derivation.formulas]

    def figures(self, *references: str) -> list[Figure]:
        """By post or by name. A post that this case lacks gives nothing, and a misspelt one raises."""
        selected: list[Figure] = []
        for name in map(canonical, references):
            figures = self._by_post.get(name) or self.model.present(name)
            figures = figures or [
                part for part in self._by_post.get(name.rpartition(".")[0] or "?", ()) if part.id == name
            ]
            if not figures and not is_known_figure(name):
                known = {*known_posts(), *known_names(), *declared()["figures"], *self._by_post}
                raise LookupError(f"there is no post {name}; the nearest is {nearest(name, known - {''})}")
            selected += sorted(figures, key=lambda figure: figure.column is None)
        return selected

    def matching(self, id: str) -> list[str]:
        return [post for post in self._by_post if post.startswith(id[:-1])] if id.endswith("*") else [id]

    def one(self, reference: str) -> Figure:
        """By id or by name, each with its column after a point if it has one."""
        post = canonical(reference).rpartition(".")[0]
        candidates = [*self._by_post.get(canonical(reference), ()), *self._by_post.get(post or "?", ())]
        single = next(
            (figure for figure in candidates if figure.id == canonical(reference) and figure.rows is None), None
        )
        return self.model[reference] if single is None else single

    def number(self, figure: Figure, at: int = 0, decimals: int | None = None, is_linked: bool = True) -> Markup:
        """One value as it is printed. A derived one leads on to its rows."""
        value = float(figure.value[at])
        self._shown[figure.post] = None
        if figure.post and (figure.rows is None or figure.rows.keyed):
            id = figure.id if figure.rows is None else f"{figure.id}.{figure.rows.labels[at]}"
            self._values[id] = None if value != value else value
        printed = self.style.number(value, figure.unit, decimals)
        if is_linked and self.is_for_the_board and figure.post:
            return tag("span", printed, css="figure", data_post=figure.post)
        if is_linked and figure.rows is None and is_derived(figure):
            return tag("span", printed, css="derived", data_post=origin_of(figure))
        return span("default", printed) if figure.kind is Kind.DEFAULT else join(printed)

    def value_cell(self, value: float | None, unit: Unit = Unit.AMOUNT, decimals: int | None = None) -> Markup:
        """A number that is no post, or a dash."""
        return number_cell("–" if value is None else self.style.number(value, unit, decimals))

    def said(self, figure: Figure) -> str:
        """One value as it stands in a sentence."""
        self.number(figure)
        return self.style.with_unit(figure.number, figure.unit)

    def as_before(self, figure: Figure) -> float | None:
        """The figure in the previous period, if that had it. It is NaN for a ratio that was not defined."""
        before = self.calculation.previous and self.calculation.previous.recorded
        if not before or figure.id not in before.posts:
            return None
        value = before.posts[figure.id]
        factor = before.unit / self.keys.unit if figure.unit is Unit.AMOUNT else 1
        return math.nan if value is None else value * factor

    def sentence(self, text: str | Message) -> Markup:
        """Text from the calculation, such as a finding."""
        style = self.style
        return with_code(text.said(style) if isinstance(text, Message) else style.sentence(style.words(text)))

    def unit_words(self, figures: Iterable[Figure]) -> str:
        return self.style.amount_unit if any(figure.unit is Unit.AMOUNT for figure in figures) else ""

    def worked(self, post: str) -> None:
        self._worked.append(post)

    def take_record(self) -> dict[str, Any]:
        record = {"values": self._values, "worked": self._worked, "shown": list(self._shown)}
        self._values, self._worked, self._shown = {}, [], {}
        return record

    def used_in(self, *posts: str) -> Markup:
        taking = dict.fromkeys(user for post in posts for user in self._users.get(post, ()))
        names = {user: self.presentation.as_a_user(user, self.name_of(user)) for user in taking}
        # A label may have a comma of its own.
        separator = "; " if any("," in name for name in names.values() if name) else ", "
        return separated((reference(user, name) for user, name in names.items() if name), separator)

    def is_worded(self, post: str) -> bool:
        return is_provision(post) or post.startswith(self.presentation.worded)

    def name_of(self, post: str) -> str:
        """Its id, or its label where the id is no number of the rules."""
        return self._by_post[post][0].label if self.is_worded(post) and post in self._by_post else post

    def notes(self, posts: Iterable[str]) -> Markup:
        if self.is_for_the_board:
            return Markup()
        return join((self.readings_of(post), self.comments_on(post)) for post in posts)

    def column_words(self, column: str) -> str:
        names = self.presentation.column_names if self.is_for_the_board else {}
        return self.style.words(names[column]) if column in names else column_name(column)

    def readings_of(self, post: str) -> Markup:
        return join(self._reading(reading, post) for reading in self.readings if post in reading.posts)

    def comments_on(self, post: str) -> Markup:
        comments = []
        for written, text in self._comments.items():
            is_here = written in (post, *(figure.id for figure in self._by_post.get(post, ())))
            stands_in = written == number_of(post) and written not in self._by_post
            if (is_here or stands_in) and self._printed_at.setdefault(written, post) == post:
                lead = tag("h4", f"The actuary's comment on {written}")
                comments.append(tag("div", lead, markdown(text), css="own"))
        return join(comments)

    def example_row(self, figure: Figure) -> int:
        """The row that a table's posts are all worked out for: the one that ends in the largest amount."""
        if figure.rows is None:
            return 0
        alike = (
            other
            for other in reversed(self.model.figures)
            if (other.rows, other.column) == (figure.rows, figure.column)
        )
        last = next((other for other in alike if other.unit is Unit.AMOUNT and other.value.any()), None)
        # In year 0 every factor is one, which shows nothing.
        if last is None or figure.rows.labels[0] == "0":
            return min(_TENTH, len(figure.value) - 1)
        return int(np.argmax(np.abs(last.value)))

    def _reading(self, reading: Reading, post: str) -> Markup:
        name = f"{'Departure' if reading.departure else 'Reading'} {reading.number}"
        link = tag("span", name, css="ref", data_post=f"reading-{reading.number}")
        if self._printed_at.setdefault(reading, post) != post:
            return tag("p", link, " applies here too.", css="legend")
        return tag("p", tag("strong", link, ". "), self.sentence(f"{reading.gap} {reading.reading}"), css="reading")
