"""Values the year's movements, and joins them to the ledger and the posts."""

from dataclasses import replace
from datetime import date

from aktuar.actuarial.members.bases import assumptions_of, calendar_time
from aktuar.actuarial.members.coverage import gaps_in
from aktuar.actuarial.members.keys import EARNED
from aktuar.actuarial.members.member_file import DAYS_A_YEAR
from aktuar.actuarial.members.study import Study, source_of
from aktuar.engine import Figure, Kind, Position, RuleSet, Title
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Unit
from aktuar.engine.findings import InputError
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.inputs import Inputs
from aktuar.regimes.norway.year_result import allocation, by_source, movements
from aktuar.regimes.norway.year_result.keys import KEY, PREFIX
from aktuar.regimes.norway.year_result.member_years import OPENING

_LOADING = Title("RS.loading", "λ", "Administration reserve", "Administrasjonsreserve")
_BY_SOURCE = tuple(post.changed(columns="portfolios") for post in RuleSet().with_posts_of(by_source).posts)
POSTS = RuleSet(_BY_SOURCE).with_posts_of(allocation).prefixed(PREFIX)
KNOWN = [
    *((title.post, PREFIX + name) for name, title in (movements.TITLES | {"loading": _LOADING}).items()),
    *((post.title.post, post.name) for post in POSTS.posts),
]


def constants(on: date) -> Parameters:
    return Parameters("no-allocation", on)


def with_movements(case: Case, study: Study) -> Study:
    """The sums join the members' figures, so that a run keeps them in place of last year's rows."""
    keys, years, layers = case.keys.members, case.member_years, case.member_layers
    if not (keys and keys.result and keys.tariff and years and layers and study.rows):
        return study
    today, opened, portfolios = case.keys.valuation_date, case.keys.day_of(OPENING), case.keys.member_portfolios
    if problems := gaps_in(
        case, years.opening.where(years.opening.layer == EARNED), keys.tariff, {"tariff": keys.tariff}
    ):
        raise InputError(problems)
    places = {
        row.portfolio: portfolios.index(row.portfolio) for row in keys.result.ledger if row.portfolio in portfolios
    }
    length, tariff = (today - opened).days / DAYS_A_YEAR, assumptions_of(keys.tariff, keys.tariff, today)
    year = movements.Year(tariff, calendar_time(opened), calendar_time(today), length)
    totals = movements.sums(years, layers, study.rows.reserve, year, portfolios)
    source = f"{source_of(case)} and {years.opening.source.rpartition(',')[0]}"
    figures = [*study.figures, *movements.as_figures(totals, places, source)]
    return replace(study, figures=figures, findings=[*study.findings, *movements.other_people(years, layers, length)])


def with_result(position: Position, case: Case) -> Position:
    """The position has the members' sums and the fund's own keys already."""
    if not (case.keys.members and (keys := case.keys.members.result)):
        return position
    parameters, inputs = constants(case.keys.valuation_date), Inputs(case)
    given = {case.keys.usual_portfolio(name): name for name in case.keys.members.loading}
    figures = parameters.figures()
    for at, row in enumerate(keys.ledger):
        name = row.portfolio
        figures += inputs.section(row, (*KEY, "ledger", at), name)
        rate, kind, source = 0.0, Kind.DEFAULT, "Not given"
        if name in given:
            rate, kind = case.keys.members.loading[given[name]], Kind.INPUT
            source = case.place("members", "loading", given[name])
        figures.append(Figure.of(f"{PREFIX}loading", _LOADING, Unit.RATE, rate, source, column=name, kind=kind))
        # One-year cover has no earned rights, and so no reserve in the member file.
        if name not in case.keys.member_portfolios:
            figures += (
                Figure.of(PREFIX + part, title, Unit.AMOUNT, 0, "Not given", column=name, kind=Kind.DEFAULT)
                for part, title in movements.TITLES.items()
            )
    layout = {"result": (), f"{PREFIX}portfolios": tuple(row.portfolio for row in keys.ledger)}
    if keys.risk_premiums is not None:
        layout[f"{PREFIX}capped"] = ()
    return position.joined(Position(POSTS, figures, layout, parameters.cite))
