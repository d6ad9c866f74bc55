"""The object that a notebook shows a case with."""

import inspect
import math
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from markupsafe import Markup

from aktuar.analysis.variants import varied
from aktuar.calculate import Calculation
from aktuar.case.statements import stated
from aktuar.engine import number_of
from aktuar.engine.messages import phrase
from aktuar.engine.trail import trail_of
from aktuar.regimes.registry import known_posts, schema
from aktuar.show import own_figures, scraps, statements, tables, trail
from aktuar.show.changes import as_keys
from aktuar.show.charts import Bar, Chart
from aktuar.show.frames import TABLES, frame_of, periods
from aktuar.show.listings import listing
from aktuar.show.markup import Content, cell, fold, headings, join, number_headings, row, separated, table, tag
from aktuar.show.names import applies, check_fit
from aktuar.show.page import Page
from aktuar.show.prose import markdown
from aktuar.show.source import source_of
from aktuar.show.translation import for_the_board, translated
from aktuar.show.working import working

# In an output's metadata: the posts that it shows and works out.
RECORD = "aktuar"
_PLACEHOLDER = re.compile(r"\{([^{}\s]+)\}")
_DEFINING = re.compile(r'(<[^<>]*?) data-defines="[^"]*"')
_MOST_YEARS = 60


class Chapter:
    """Each method shows something, and records the figures in it. Posts that a case lacks are passed over."""

    def __init__(self, calculation: Calculation, changes: Sequence[str] = ()) -> None:
        self._page, self._changes = Page(calculation), changes
        self._glued: set[str] = set()

    def __getitem__(self, id: str) -> float:
        """A post's value; NaN for a ratio that is not defined."""
        results = self._page.model.results
        value = results[id] if id in results else self._page.one(id).number
        return math.nan if value is None else value

    def has(self, feature: str) -> bool:
        """Whether the case has a rule set, a method or a section, as in the `if:` tags."""
        return applies([f"if:{feature}"], self._page.calculation.features)

    def require(self, *tags: str) -> None:
        """Raises unless the case fits these `if:` and `unless:` tags, so that a chapter never speaks of another."""
        check_fit(tags, self._page.calculation)

    @property
    def headline(self) -> list[str]:
        """The ids of the posts that the rules end in."""
        return self._page.calculation.headline

    def frame(self, *ids: str) -> pd.DataFrame:
        """A column for each id, and a row for each portfolio, year, class or line.

        `curve`, `cash_flows`, `member_payments`, `holdings`, `triangles` and `periods` name whole tables.
        """
        page = self._page
        if ids == ("periods",):
            return periods(page)
        if len(ids) == 1 and ids[0] in page.presentation.frames:
            return page.presentation.frames[ids[0]](page.calculation)
        for columns in TABLES.get(ids[0], ()) if len(ids) == 1 else ():
            if given := {name: figures for name, id in columns.items() if (figures := page.model.present(id))}:
                return frame_of(given)
        return frame_of({id: page.figures(id) for id in ids if id not in TABLES})

    def source(self, id: str) -> str:
        """The source text of the post's function."""
        if figures := self._page.figures(id):
            return source_of(self._page.model, figures)
        raise LookupError(f"this case has no post {id}")

    def changed(self, overrides: Mapping[str, object]) -> "Chapter":
        """Another book, with keys, constants or formulas replaced. This one stays as it is."""
        keys = dict(as_keys(self._page.model, overrides))
        return Chapter(varied(self._page.calculation, keys), (*self._changes, *map(str, overrides)))

    def show(self, figures: "pd.DataFrame | pd.Series[float]", caption: str = "", decimals: int | None = None) -> None:
        """A table of the notebook's own. Without `decimals`, its numbers are amounts in the case's unit."""
        self._show(own_figures.as_table(self._page, pd.DataFrame(figures), caption, decimals))

    def plot(self, amounts: "pd.DataFrame | pd.Series[float]", caption: str = "") -> None:
        """A chart of the notebook's own, with a line for each column."""
        self._show(own_figures.as_chart(self._page, pd.DataFrame(amounts), caption))

    def prose(self, text: str) -> None:
        """What a Markdown cell would show, for text that holds for some cases only."""
        from IPython.display import display

        words = translated(inspect.cleandoc(text), self._page.style.catalogue)
        display({"text/markdown": words}, raw=True)  # type: ignore[no-untyped-call]

    def say(self, text: str) -> None:
        """Markdown in which `{TP.total}` becomes that post's value with its unit."""
        page, curves = self._page, self._page.calculation.valuations.curves
        previous = page.calculation.previous
        words = {
            "undertaking": page.keys.undertaking,
            "valuation_date": page.style.long_date(page.keys.valuation_date),
            "previous_date": page.style.long_date(previous.recorded.valuation_date) if previous else "",
            "curve": curves[0].description if curves else "",
            "rules": page.calculation.valuations.parameters.title if page.calculation.valuations.parameters else "",
        }

        def filled(name: re.Match[str]) -> str:
            # Marked so that a user's name is never read as a post's number.
            if name[1] in words:
                return tag("span", words[name[1]], css="plain")
            figure = page.one(name[1])
            return tag("span", page.said(figure), css="plain", data_post=figure.post if page.is_for_the_board else None)

        text = translated(text, page.style.catalogue)
        if self._applies(name for name in _PLACEHOLDER.findall(text) if name not in words):
            self._show(tag("div", Markup(_PLACEHOLDER.sub(filled, markdown(page.style.sentence(text)))), css="linked"))

    def posts(self, *ids: str, folded: str = "") -> None:
        """Each post's formula, the formula in numbers, its result and its source.

        With `folded`, they open from a line with those words on the screen, and are left out of the PDF.
        A star at the end of an id stands for any ending.
        """
        posts = (post for id in ids for post in self._page.matching(id))
        workings = join(working(self._page, figures) for post in posts if (figures := self._page.figures(post)))
        self._show(fold(folded, workings) if folded and workings else workings)

    def explain(self, id: str, depth: int | None = None) -> None:
        """The post's formula, numbers and source, and those of its figures, down to the inputs."""
        trails = trail_of(self._page.model, id, depth)
        self._show(tag("ul", (trail.as_item(self._page, branch) for branch in trails), css="trail"))

    def for_the_board(self) -> None:
        """From here on, everything is in the case's language, and without post numbers and symbols."""
        self._page = Page(self._page.calculation, is_for_the_board=True)

    def explore(self) -> object:
        """Sliders for the markets, the allocation and the capital. A cell shows them by ending in this call."""
        # Under rules without sliders, another regime's let the user choose a case that has them.
        presentations = (self._page.presentation, *(regime.presentation() for regime in schema().regimes.values()))
        return next(filter(None, (each.explorer for each in presentations)))(self._page.calculation)

    def table(self, *ids: str, strong: Sequence[str] = ()) -> None:
        """Posts or constants, one to a row, with a column for each portfolio."""
        figures = [figure for figure in self._page.figures(*ids) if figure.rows is None]
        layout = tables.in_brief if self._page.is_for_the_board else tables.by_post
        self._show(layout(self._page, figures, strong) if figures else None)

    def rows(self, *ids: str, every_row: bool = False, digits: int = 9) -> None:
        """Posts that have a value for each year, class or counterparty, one to a column. `digits` caps the decimals."""
        self._show(tables.by_row(self._page, self._page.figures(*ids), every_row, digits))

    def across(self, *ids: str) -> None:
        """Posts that have a value for each scenario and year, with the years as columns."""
        self._show(tables.across(self._page, figures) for id in ids if (figures := self._page.figures(id)))

    def lines(self, *ids: str, total: bool = True) -> None:
        """Posts of the technical provisions, one to a column, with a row for each line."""
        self._show(tables.by_line(self._page, self._page.figures(*ids), total))

    def folded(self, *ids: str, blocks: int) -> None:
        figures = self._page.figures(*ids)
        self._show(tables.folded(self._page, figures, blocks) if figures else None)

    def matrix(self, *names: str) -> None:
        self._show(tables.matrix(self._page, figure) for figure in self._page.figures(*names))

    def side_by_side(self, labels: Sequence[str], columns: Mapping[str, Sequence[str]]) -> None:
        if self._applies(id for ids in columns.values() for id in ids):
            self._show(tables.side_by_side(self._page, labels, columns))

    def narrative(self, key: str, optional: bool = False) -> None:
        """The actuary's `opinion` or `recommendations`, or a visible gap."""
        if stated(getattr(self._page.keys.narrative, key)) or not optional:
            self._show(statements.narrative(self._page, key))

    def listing(self, name: str, *about: str) -> None:
        """One of the report's lists, such as `findings` or `index`. Those of the claims take the lines to show."""
        self._show(listing(self._page, name, *about))

    def waterfall(
        self, caption: str, *steps: str, gap: str | None = None, cut: bool = False, gains: bool = False
    ) -> None:
        """A post with `=` before it is a level, with `~` one that is not drawn, and with `-` a deduction.

        `gap` names what a level leaves unexplained. With `gains`, a rise is good news.
        """
        if not self._applies(step[1:] for step in steps if step.startswith("=")):
            return
        bars: list[Bar] = []
        running = 0.0
        for step in steps:
            for figure in self._page.figures(step.lstrip("=~-")):
                if figure.column is not None or figure.rows is not None:
                    continue
                self._page.number(figure)
                number, label = number_of(figure.post), figure.label
                if len(number) < 6 and not self._page.is_for_the_board:
                    label += f" ({number})"
                if step.startswith(("=", "~")):
                    if bars and not math.isclose(running, figure.number, rel_tol=1e-9, abs_tol=1e-9):
                        if gap is None and not self._page.keys.formulas:
                            raise ValueError(f"the steps before {figure.post} do not add up to it")
                        bars.append(Bar(gap or "Own formulas", figure.number - running))
                    running = figure.number
                    if step.startswith("="):
                        bars.append(Bar(label, running, is_level=True))
                elif figure.number:
                    bars.append(Bar(label, -figure.number if step.startswith("-") else figure.number))
                    running += bars[-1].value
        if any(bar.value for bar in bars):
            if cut:
                axis = phrase("{what}, on an axis that does not start at zero", what=self._page.style.words(caption))
                caption = axis.said(self._page.style)
            chart = self._chart(caption, amounts=True)
            chart.waterfall(bars, cut, gains)
            self._show(chart.html())

    def bars(self, caption: str, id: str) -> None:
        """One bar for each row of a figure."""
        for figure in self._page.figures(id):
            if figure.rows and figure.value.any():
                chart = self._chart(caption, amounts=True)
                rows = zip(figure.rows.labels, figure.value.tolist(), strict=True)
                chart.waterfall([Bar(label, value, is_level=True) for label, value in rows], cut=False)
                self._show(chart.html())

    def limits(self, caption: str, bars: Mapping[str, tuple[str, str, str | None]]) -> None:
        """For each bar: the posts for what is held, what counts, and its limit."""
        held, counted = np.array([[self._noted(held), self._noted(counted)] for held, counted, _ in bars.values()]).T
        chart = self._chart(caption, amounts=True)
        limits = [self._noted(limit) if limit else None for _, _, limit in bars.values()]
        chart.against_limits(list(bars), held, counted, limits)
        self._show(chart.html())

    def rates(self, caption: str, lines: Mapping[str, Sequence[str]], *, years: int = 100, ufr: bool = False) -> None:
        """Each line is the sum of its posts, by maturity."""
        terms = {name: [figure.value for figure in self._page.figures(*ids)] for name, ids in lines.items()}
        series = {name: np.sum(values, axis=0)[:years] for name, values in terms.items() if values}
        ultimate = self._page.calculation.valuations.curves[0].ufr if ufr else None
        chart = self._chart(caption)
        chart.rates(series, None if ultimate is None else ("Ultimate forward rate", ultimate))
        self._show(chart.html())

    def compared_curves(self, caption: str, maturities: Sequence[int]) -> None:
        page, curves = self._page, self._page.calculation.valuations.curves
        spots = {f"{number}. {curve.description}": curve.spot for number, curve in enumerate(curves, 1)}
        chart, unit = self._chart(caption), page.one("spot").unit
        chart.rates({name: spot[:100] for name, spot in spots.items()}, None)
        lines = [
            row(cell(name), (page.value_cell(spot[at - 1], unit, 3) for at in maturities))
            for name, spot in spots.items()
        ]
        self._show(chart.html(), table(headings("Spot rate at year") + number_headings(*map(str, maturities)), lines))

    def over_the_years(self, caption: str, *panels: Sequence[str]) -> None:
        figures = [self._page.figures(*ids) for ids in panels]
        if figures[0] and (years := figures[0][0].rows):
            chart = self._chart(caption, amounts=True)
            words = self._page.style.words
            chart.stacked(years.labels, [{words(figure.label): figure.value for figure in panel} for panel in figures])
            self._show(chart.html())

    def by_line_and_year(self, caption: str, id: str) -> None:
        if figures := [figure for figure in self._page.figures(id) if figure.rows]:
            count = min(max(len(figure.value) for figure in figures), _MOST_YEARS)
            series = {str(figure.column): np.pad(figure.value, (0, count))[:count] for figure in figures}
            chart = self._chart(caption, amounts=True)
            chart.stacked([str(year + 1) for year in range(count)], [series])
            self._show(chart.html())

    def _applies(self, ids: Iterable[str]) -> bool:
        """A chapter that is opened with all its cells may ask for a post of another rule set."""
        absent = [id for id in ids if id in known_posts() and not self._page.figures(id)]
        if absent:
            self._show(tag("p", f"{absent[0]} does not apply to this case.", css="missing"))
        return not absent

    def _noted(self, id: str) -> float:
        self._page.number(self._page.one(id))
        return self[id]

    def _chart(self, caption: str, amounts: bool = False) -> Chart:
        style = self._page.style
        return Chart(style, f"{style.words(caption)}." + (f" {style.amount_unit}." if amounts else ""))

    def _show(self, *content: Content) -> None:
        from IPython.display import display

        html, record = join(*content), self._page.take_record()
        if html and self._changes:
            # Its figures are not the report's, so they are neither recorded nor the target of any link.
            changed = separated((tag("code", key) for key in self._changes), ", ")
            html = join(
                tag("p", "A what-if, with another ", changed, ":", css="reading"), Markup(_DEFINING.sub(r"\1", html))
            )
        if html:
            html = for_the_board(html, self._page.style) if self._page.is_for_the_board else html
            # The last two classes keep JupyterLab from reading a user's `$x$` as a formula.
            whole = tag("div", html, css="aktuar tex2jax_ignore mathjax_ignore")
            metadata = {} if self._changes else {RECORD: record}
            display({"text/html": str(whole)}, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]
        if not self._changes:
            # A scrap cannot be null, so a ratio that is not defined has none.
            new = {id: value for id, value in record["values"].items() if value is not None and id not in self._glued}
            self._glued.update(new)
            scraps.glue(new)
