"""The figures that a case types, each with its place."""

from collections.abc import Iterator

from aktuar.case.sections import Section, keys_of
from aktuar.engine import Figure, Kind, Title
from aktuar.engine.expression import Unit
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2.capital.risks import NET, RISKS
from aktuar.regimes.solvency_2.case import Case
from aktuar.regimes.solvency_2.figures import Steps
from aktuar.regimes.solvency_2.underwriting.line_posts import reserve_volume


def input_steps(case: Case, provisions: Valuation | None) -> Steps:
    figures = [
        Figure.of("nothing", Title("", "", ""), Unit.AMOUNT, 0, "Not given", kind=Kind.DEFAULT),
        *(figure for name in ("scr", "mcr", "own_funds") for figure in _of(case, getattr(case.keys, name), (name,))),
    ]
    layout: dict[str, tuple[str, ...]] = {f"typed:{figure.name}": () for figure in figures if figure.kind is Kind.INPUT}
    # A risk with the user's own formula is as one that is typed: its twin and its run-off start from it.
    with_twins = (name + twin for name in RISKS for twin in ("", NET))
    layout |= {f"typed:{name}": () for name in with_twins if f"SCR.{name}" in case.keys.formulas}
    for line, amount in case.keys.scr.reserve_volume.items():
        figures.append(
            _typed(
                case, ("scr", "reserve_volume", line), "reserve_volume", reserve_volume.title, Unit.AMOUNT, amount, line
            )
        )
    # The valuation has the lines' amounts in the case's currency.
    premiums = (
        {line.name: given for line in provisions.lines if (given := getattr(line.keys, "net_premiums", None))}
        if provisions
        else {}
    )
    for line, given in premiums.items():
        figures += _of(case, given, (*ROOT, "lines", line, "net_premiums"), line)
    return Steps(figures, layout | {"line:with_premiums": tuple(premiums)})


def _of(case: Case, section: Section, key: Key, line: str | None = None) -> Iterator[Figure]:
    for name, info in keys_of(type(section)).items():
        value = getattr(section, name)
        if isinstance(value, Section):
            yield from _of(case, value, (*key, name))
        elif info.shape.expects and name in section.model_fields_set and value is not None:
            yield _typed(
                case, (*key, name), info.meaning.name or name, info.meaning.title, info.shape.expects.unit, value, line
            )
        elif info.shape.expects:
            title, unit = info.meaning.title, info.shape.expects.unit
            yield Figure.of(
                info.meaning.name or name,
                title,
                unit,
                0,
                "Not given",
                None,
                line,
                Kind.DEFAULT,
                column_kind="line" if line else "",
            )


def _typed(case: Case, key: Key, name: str, title: Title, unit: Unit, value: float, line: str | None) -> Figure:
    section = case.keys.technical_provisions
    is_converted = key[:1] == ROOT and section and section.lines[str(line)].exchange_rate
    source, keys = (f"{case.place(*key)}, times the exchange rate", ()) if is_converted else (case.place(*key), (key,))
    return Figure.of(
        name, title, unit, value, source, None, line, Kind.INPUT, keys=keys, column_kind="line" if line else ""
    )
