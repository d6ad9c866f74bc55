"""The way from a figure back to its inputs, and on to the posts that use it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from aktuar.engine.figure import Figure, Kind, canonical
from aktuar.engine.findings import InputError, nearest, refusal
from aktuar.engine.graph import Model


@dataclass(frozen=True)
class Trail:
    figure: Figure
    # The one row that matters; None for a single figure, or for all the rows.
    row: int | None
    operands: tuple["Trail", ...] = ()
    # The figure has a formula, which stands earlier in the trail.
    is_repeated: bool = False
    # The first place where the trail reaches a step's figure, with depth left to say how the step made it.
    goes_on: bool = False

    def __iter__(self) -> Iterator["Trail"]:
        yield self
        for operand in self.operands:
            yield from operand


def trails(model: Model, id: str, depth: int | None = None) -> list[Trail]:
    """One for an id, or one for each column of a post that has no total."""
    id, seen = canonical(id), set[tuple[Figure, int | None]]()

    def follow(figure: Figure, row: int | None, level: int) -> Trail:
        if level == depth:
            return Trail(figure, row)
        if figure.expression is None:
            is_new = figure.kind is Kind.STEP and (figure, None) not in seen
            seen.add((figure, None))
            return Trail(figure, row, goes_on=is_new)
        if {(figure, row), (figure, None)} & seen:
            return Trail(figure, row, is_repeated=True)
        seen.add((figure, row))
        operands = (part for part in figure.operands if part.label and (not part.rows or part.rows.labels))
        below = (follow(operand, row if operand.rows == figure.rows else None, level + 1) for operand in operands)
        return Trail(figure, row, tuple(below))

    if id in model.places:
        figure, row = model.places[id]
        return [follow(figure, row if figure.rows else None, 0)]
    return [follow(figure, None, 0) for figure in model.figures if id and id in (figure.id, figure.post)]


def taken_by(figure: Figure) -> Iterator[Figure]:
    """A formula's operands, also those behind the copies that a variant makes."""
    for operand in figure.operands:
        yield from taken_by(operand) if operand.copy_of else (operand,)


def users(figures: Iterable[Figure]) -> dict[str, list[str]]:
    """For each post, the posts whose formulas take it."""
    takers: dict[str, dict[str, None]] = defaultdict(dict)
    for figure in (figure for figure in figures if figure.value.size):
        for operand in taken_by(figure):
            if operand.post != figure.post:
                takers[operand.post][figure.post.removesuffix(".derived")] = None
    return {post: list(taking) for post, taking in takers.items()}


def no_such_post(model: Model, id: str) -> InputError:
    return refusal(id, f"this case has no such post; the nearest is {nearest(canonical(id), model.results)}")


def trail_of(model: Model, id: str, depth: int | None) -> list[Trail]:
    if steps := trails(model, id, depth):
        return steps
    raise no_such_post(model, id)
