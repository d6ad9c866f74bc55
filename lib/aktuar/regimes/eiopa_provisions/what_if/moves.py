"""Values a case after its what-if, and sets that against the case as it stands."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from aktuar.actuarial.curves.keys import CurveKeys
from aktuar.actuarial.members.study import Study
from aktuar.case.sections import keys_of
from aktuar.engine import Figure, Kind, Model, Position, RuleSet, Title
from aktuar.engine.expression import Unit
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import Recorded
from aktuar.regimes.eiopa_provisions.best_estimate.business import UNIT_LINKED, line_of_business
from aktuar.regimes.eiopa_provisions.keys import Line
from aktuar.regimes.eiopa_provisions.position import Valuations, position, value
from aktuar.regimes.eiopa_provisions.what_if import posts
from aktuar.regimes.eiopa_provisions.what_if.keys import MovableCase, MovableKeys

POSTS = RuleSet().with_posts_of(posts)
COST_OF_A_MOVE = ("WI.provisions_change", "WI.units_change")
BEFORE = "The case without its what-if"
_WORDS = {
    "rates": "interest rates {move:pp}",
    "equity": "equity prices {move:+}",
    "unit_prices": "unit prices {move:+}",
    "property": "property prices {move:+}",
    "currency": "foreign currency {move:+}",
    "spreads": "credit spreads {move:pp}",
}
_Case = TypeVar("_Case", bound=MovableCase)
_Curve = TypeVar("_Curve", bound=CurveKeys)


def _is_in_units(line: Line) -> bool:
    return line_of_business(line.business) == UNIT_LINKED


def moved_case(case: _Case) -> _Case:
    """With its curves shifted, and its unit-linked market values at the new prices. Policies see to their own."""
    keys = case.keys

    def shifted(curve: _Curve | None) -> _Curve | None:
        return curve and curve.model_copy(update={"shift": curve.shift + keys.what_if.rates})

    def moved(line: Line) -> Line:
        changes = {"curve": shifted(line.curve)} if line.curve else {}
        if line.as_a_whole is not None and _is_in_units(line):
            return line.model_copy(update={**changes, "as_a_whole": line.as_a_whole * (1 + keys.unit_price_move)})
        return line.model_copy(update=changes)

    if not keys.is_moved:
        return case
    changes: dict[str, object] = {"curve": shifted(keys.curve)}
    if section := keys.technical_provisions:
        lines = {name: moved(line) for name, line in section.lines.items()}
        changes["technical_provisions"] = section.model_copy(update={"lines": lines})
    return replace(case, keys=keys.model_copy(update=changes))


def without_its_move(case: _Case) -> _Case:
    return replace(case, keys=case.keys.model_copy(update={"what_if": type(case.keys.what_if).model_construct()}))


def value_moved(case: MovableCase, previous: Recorded | None, study: Study | None, may_move: bool) -> Valuations:
    # Members that are valued already were valued on the curve before the move.
    moved = value(moved_case(case), previous, None if case.keys.what_if.rates else study)
    return replace(moved, written=replace(case, findings=moved.written.findings))


def with_cost(valuations: Valuations, moved: Position) -> Position:
    case = valuations.written
    assert isinstance(case, MovableCase)
    before = value(without_its_move(case), valuations.previous, valuations.study)
    return with_moves(case, moved, with_formulas(position(before), case.formulas).model(is_lazy=True))


def with_moves(case: MovableCase, moved: Position, before: Model) -> Position:
    section = case.keys.technical_provisions
    in_units = [name for name, line in section.lines.items() if _is_in_units(line)] if section else []
    units = before.present("tp_units") + [part for part in before.present("tp_as_a_whole") if part.column in in_units]
    amounts = {
        "provisions_before": ("TP_0", "Technical provisions before the move", before.present("tp_total")),
        "units_before": ("U_0", "Units before the move", units),
    }
    figures = [
        Figure.of(name, Title(f"WI.{name}", symbol, label), Unit.AMOUNT, sum(part.number for part in parts), BEFORE)
        for name, (symbol, label, parts) in amounts.items()
    ]
    return moved.joined(Position(POSTS, [*_moves(case), *figures], {"what_if": ()}, lambda _: "Our own method"))


def _moves(case: MovableCase) -> Iterator[Figure]:
    keys = case.keys.what_if
    for name, info in keys_of(type(keys)).items():
        key = "equity" if name == "unit_prices" and name not in keys.model_fields_set else name
        is_typed = key in keys.model_fields_set
        source, kind = (case.place("what_if", key), Kind.INPUT) if is_typed else ("Not given", Kind.DEFAULT)
        title = replace(info.meaning.title, label=info.meaning.title.label.partition(";")[0])
        yield Figure.of(str(info.meaning.name), title, Unit.RATE, getattr(keys, key), source, kind=kind)


def findings(valuations: Valuations, model: Model) -> Findings:
    keys, style = valuations.written.keys, valuations.style
    assert isinstance(keys, MovableKeys)
    moves = {name: style.quantity(move, Unit.RATE) for name, move in vars(keys.what_if).items() if move}
    text = "These figures are a what-if, and not the undertaking's position: {moves:;}."
    yield warning("insurer_what_if", "what_if", text, moves=[phrase(_WORDS[name], move=moves[name]) for name in moves])
    lines = keys.technical_provisions.lines if keys.technical_provisions else {}
    # Without an asset list, equity prices reach nothing but the units.
    has_units, follows_equities = model["units_before"].number, "unit_prices" not in keys.what_if.model_fields_set
    reaches = {"unit_prices": has_units, "equity": valuations.case.holdings or (has_units and follows_equities)}
    for name in (name for name in moves if not reaches.get(name, True)):
        text = "The case has no {lacking}, so this move gives no gain or loss."
        yield note("nothing_to_move", f"what_if.{name}", text, lacking=phrase("assets that follow these prices"))
    fixed = [
        name
        for name, line in lines.items()
        if (keys.unit_price_move and _is_in_units(line) and not (line.policies or line.as_a_whole is not None))
        or (keys.what_if.rates and (isinstance(line.guarantee, float) or line.as_a_whole is not None))
    ]
    if fixed:
        text = "In {lines:and}, a typed guarantee, market value or unit-linked cash flow stays as it is, since the "
        text += "case does not say how it depends on this move."
        yield note("typed_parts_not_moved", "what_if", text, lines=fixed)
