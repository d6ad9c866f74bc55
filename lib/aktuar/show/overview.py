"""The pages of an overview."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from markupsafe import Markup

from aktuar.analysis.overview import Overview, Standing
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NOT_DEFINED, NumberStyle
from aktuar.engine.regime import Recorded
from aktuar.regimes.registry import schema
from aktuar.show.charts import Bar, Chart
from aktuar.show.markup import cell, headings, join, number_cell, number_headings, row, span, table, tag
from aktuar.show.presentation import Presentation
from aktuar.show.prose import with_code

_MOST_COLUMNS = 6
_Column = TypeVar("_Column")


def sections(overview: Overview) -> list[Markup]:
    histories = [
        sorted(history, key=lambda standing: standing.recorded.valuation_date)
        for history in _grouped(overview.standings, lambda recorded: (recorded.undertaking, recorded.currency))
    ]
    latest = [
        standing
        for history in histories
        for standing in history
        if standing.recorded.valuation_date == history[-1].recorded.valuation_date
    ]
    alike = _grouped(latest, lambda recorded: (recorded.rules, recorded.currency, recorded.unit))
    over_time = [history for history in histories if history[0] not in latest]
    parts = {
        "Where each undertaking stands": join(_refused(overview), _standings(latest)),
        "Warnings": _warnings([standing for history in histories for standing in history]),
        "Key figures": join(_key_figures(standings, overview.posts) for standings in alike),
        "Over time": join(_over_time(history, overview.posts) for history in over_time),
    }
    return [tag("section", tag("h1", title), content) for title, content in parts.items() if content]


def _grouped(standings: Iterable[Standing], by: Callable[[Recorded], Hashable]) -> list[list[Standing]]:
    groups: dict[Hashable, list[Standing]] = defaultdict(list)
    for standing in standings:
        groups[by(standing.recorded)].append(standing)
    return list(groups.values())


def _style(standing: Standing) -> NumberStyle:
    return NumberStyle(standing.recorded.currency, standing.recorded.unit)


def _presentation(standing: Standing) -> Presentation | None:
    """A run may be under rules that this installation lacks."""
    regime = schema().regimes.get(standing.headline.rules)
    return regime.presentation() if regime else None


def _is_what_if(standing: Standing) -> bool:
    regime = schema().regimes.get(standing.headline.rules)
    return bool(regime and regime.moves and regime.moves.cost[0] in standing.recorded.posts)


def _main_post(standing: Standing) -> str | None:
    """The one that the report's first chart follows: the coverage, or the provisions where the rules have none."""
    presentation = _presentation(standing)
    first_chart = presentation.drawn[0] if presentation and presentation.drawn else ()
    return next((id for id in (*first_chart, *standing.headline.posts) if id in standing.headline.posts), None)


def _label(standing: Standing, id: str) -> str:
    qualifiers = presentation.qualifiers if (presentation := _presentation(standing)) else {}
    return standing.headline.posts[id].label + qualifiers.get(id.partition(".")[0], "")


def _label_with_unit(standing: Standing, id: str) -> str:
    is_amount = standing.headline.posts[id].unit is Unit.AMOUNT
    return _label(standing, id) + (f", {_style(standing).amount_unit}" if is_amount else "")


def _figure(standing: Standing, period: Recorded | None, id: str) -> Markup:
    if period is None or id not in period.posts or id not in standing.headline.posts:
        return number_cell("–")
    value = standing.value_in(period, id)
    return number_cell(
        NOT_DEFINED if value is None else _style(standing).number(value, standing.headline.posts[id].unit)
    )


def _move(standing: Standing, id: str) -> Markup:
    before = standing.headline.previous
    now, then = standing.value_in(standing.recorded, id), standing.value_in(before, id)
    if before is None or now is None or then is None:
        return number_cell("–")
    style = _style(standing)
    change = style.points(style.change(now - then, standing.headline.posts[id].unit))
    return number_cell(change, span("below", f"since\N{NO-BREAK SPACE}{before.valuation_date}"))


def _name(standing: Standing) -> Markup:
    return span("plain", standing.recorded.undertaking)


def _refused(overview: Overview) -> Markup:
    # Without their folders, which are the user's own business.
    names = ["/".join(path.parts[-2:] if path.stem == "case" else path.parts[-1:]) for path, _ in overview.refused]
    return tag("p", f"Refused, and so missing here: {', '.join(names)}.", css="missing") if names else Markup()


def _standings(standings: Sequence[Standing]) -> Markup:
    def figures(standing: Standing) -> Iterable[Markup]:
        if not (id := _main_post(standing)):
            return cell("No key figure"), number_cell("–"), number_cell("–")
        return cell(_label_with_unit(standing, id)), _figure(standing, standing.recorded, id), _move(standing, id)

    def about(standing: Standing) -> Markup:
        status = "signed" if standing.is_signed else "draft"
        what_if = span("warning", ", a what-if") if _is_what_if(standing) else None
        return span("below", f"{standing.recorded.valuation_date}, {standing.recorded.rules}, {status}", what_if)

    lines = [
        row(
            cell(_name(standing), about(standing)),
            figures(standing),
            number_cell(
                span("warning", str(len(standing.warnings))) if standing.warnings else "0",
                span("below", f"{standing.accepted}\N{NO-BREAK SPACE}accepted") if standing.accepted else None,
            ),
        )
        for standing in standings
    ]
    legend = "Each is at its latest date. A dash means that there is nothing to compare with; pp is percentage points."
    head = headings("Undertaking", "Measure") + number_headings("Now", "Move", "Warnings")
    return join(table(head, lines, css="findings"), tag("p", legend, css="legend"))


def _warnings(standings: Sequence[Standing]) -> Markup:
    lists = [
        join(
            tag("h3", _name(standing), f", {standing.recorded.valuation_date}"),
            tag("ul", (tag("li", span("plain", with_code(text))) for text in standing.warnings)),
        )
        for standing in standings
        if standing.warnings
    ]
    return join(lists) or tag("p", "No warning is open.")


def _in_parts(columns: Sequence[_Column]) -> Iterator[Sequence[_Column]]:
    """So that a table fits the page."""
    return (columns[start : start + _MOST_COLUMNS] for start in range(0, len(columns), _MOST_COLUMNS))


def _key_figures(standings: Sequence[Standing], posts: Sequence[str]) -> Iterator[Markup]:
    labels = {id: _label(standing, id) for standing in standings for id in standing.headline.posts if id in posts}
    caption = f"Under {standings[0].recorded.rules}. Amounts are in {_style(standings[0]).amount_unit}."
    for ids in _in_parts(list(labels)):
        lines = [
            row(cell(_name(standing)), (_figure(standing, standing.recorded, id) for id in ids))
            for standing in standings
        ]
        yield table(
            headings("Undertaking") + number_headings(*map(labels.get, ids)), lines, caption=caption, css="names"
        )


def _over_time(history: Sequence[Standing], posts: Sequence[str]) -> Iterator[Markup]:
    """In the unit of the latest date, and with every post that one of the dates has."""
    titles = {id: title for standing in history for id, title in standing.headline.posts.items()}
    last = history[-1]
    whole = replace(last, headline=last.headline.model_copy(update={"posts": titles}))
    yield tag("h2", _name(last))
    for periods in _in_parts([standing.recorded for standing in history]):
        head = headings(_style(last).amount_unit) + number_headings(*(str(period.valuation_date) for period in periods))
        lines = [
            row(cell(_label(whole, id)), (_figure(whole, period, id) for period in periods))
            for id in posts
            if id in titles
        ]
        if len({standing.recorded.rules for standing in history}) > 1:
            lines.append(row(cell("Rules"), (number_cell(period.rules) for period in periods)))
        yield table(head, lines) if lines else Markup()
    if id := _main_post(last):
        values = ((standing.recorded, last.value_in(standing.recorded, id)) for standing in history)
        bars = [Bar(str(period.valuation_date), value, is_level=True) for period, value in values if value is not None]
        if len(bars) > 1:
            chart = Chart(_style(last), f"{_label_with_unit(last, id)}.", titles[id].unit)
            chart.waterfall(bars, cut=False)
            yield chart.html()
