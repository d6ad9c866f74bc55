"""A model's figures with some of them given other values, for many scenarios at once."""

from collections.abc import Collection, Mapping

from aktuar.engine.expression import Array, Operand
from aktuar.engine.expression.numeric import evaluate
from aktuar.engine.figure import Figure


class Scenario:
    """The values may have a leading axis of scenarios. Only what depends on them is calculated again.

    The figures named in `as_derived` follow their formulas even where the case types them.
    """

    def __init__(
        self, values: Mapping[Figure, Array], base: "Scenario | None" = None, as_derived: Collection[str] = ()
    ) -> None:
        self._base, self._as_derived = base, as_derived
        # None stands for a figure that is as in the base.
        self._changed: dict[Figure, Array | None] = dict(values.items())
        # A figure that has been given a value keeps it, whatever happens to its formula's figures later.
        self._given: set[Figure] = {*values, *(base._given if base else ())}

    def __getitem__(self, figure: Operand) -> Array:
        assert isinstance(figure, Figure)
        if (changed := self._change(figure)) is not None:
            return changed
        return figure.value if self._base is None else self._base[figure]

    def _change(self, figure: Figure) -> Array | None:
        if figure not in self._changed:
            value = None
            if figure.derived is not None and figure.name in self._as_derived:
                value = self[figure.derived]
            elif figure.expression is not None and figure not in self._given:
                is_reached = any(self._change(part) is not None for part in figure.operands)
                value = evaluate(figure.expression, self.__getitem__) if is_reached else None
            self._changed[figure] = value
        return self._changed[figure]
