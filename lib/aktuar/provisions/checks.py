"""What is checked about the technical provisions, with the guidelines that ask for it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from aktuar.case.schema.provisions import CashFlow
from aktuar.expression import Unit
from aktuar.expression.style import NumberStyle
from aktuar.files.tree import dotted
from aktuar.findings import Finding, note, warning
from aktuar.model import Model
from aktuar.provisions.business import is_life, line_of_business
from aktuar.provisions.claims import Reserving
from aktuar.provisions.lines import ValuedLine
from aktuar.provisions.validation import Simplification
from aktuar.provisions.valuation import Valuation

Found = Iterator[Finding]
# Our own limits, since the guidelines give none.
_FEWEST_YEARS, _LARGEST_LAST_FACTOR, _LARGEST_RESIDUAL = 6, 1.02, 3
_LARGEST_DEVIATION, _MATERIAL, _LONGER, _USUAL_SCALE = 0.1, 0.02, 1.25, 3


@dataclass(frozen=True)
class Checked:
    guidelines: tuple[str, ...]
    text: str
    findings: list[Finding]


@dataclass(frozen=True)
class Review:
    valuation: Valuation
    model: Model
    style: NumberStyle
    simplifications: list[Simplification]

    def outcomes(self) -> list[Checked]:
        """Of the checks that the case has something for."""
        layout, margin = self.model.layout, self.valuation.margin
        has_claims, has_lines = "tp_claims" in layout, any(self._lines)
        checks: list[tuple[str, str, object, Callable[[], Found]]] = [
            (
                "1",
                f"Each triangle has {_FEWEST_YEARS} years or more, and has run off or has a tail",
                has_claims,
                self._length,
            ),
            ("2", "Each triangle ends in the year of the valuation", has_claims, self._dates),
            (
                "3",
                "Each table of cash flows has every year and every cell",
                any(line.keys.cash_flows for line in self._lines),
                self._cells,
            ),
            (
                "17",
                "Each line is in a known line of business, and members are in life lines",
                has_lines,
                self._business,
            ),
            ("29", "Each line bears expenses", "tp_with_payments" in layout, self._expenses),
            (
                "33" if any(line.keys.expense_per_member for line in self._lines) else "",
                "Any expenses per member grow, and all lines expect the same inflation",
                "tp_indexed" in layout or any(line.keys.expense_per_member for line in self._lines),
                self._inflation,
            ),
            (
                "",
                "A line with discretionary benefits has a value for its guarantee",
                self._amount("discretionary"),
                self._guarantees,
            ),
            (
                "69",
                "The claims provision covers the reported claims, and no origin's is negative",
                has_claims,
                self._reported,
            ),
            (
                "70",
                f"No calendar year stands out, and no residual is beyond {_LARGEST_RESIDUAL}",
                has_claims,
                self._assumptions,
            ),
            ("", "The standard errors are those of the method that is used", has_claims, self._errors),
            (
                "81",
                "Each reinsurer has a probability of default, and pays about when the line does",
                "tp_reinsurance" in layout,
                self._default,
            ),
            (
                "51",
                "Each line that is rolled forward takes new business into account",
                "tp_rolled" in layout,
                self._volume,
            ),
            (
                "62",
                "There is a risk margin, and its method's conditions hold",
                "tp_lines" in layout and (margin or "tp_allocated" not in layout),
                self._margin,
            ),
            (
                "49",
                f"No simplification is off by {_MATERIAL * 100:g} % of the provisions",
                any(one.fuller is not None for one in self.simplifications),
                self._materiality,
            ),
            (
                "87",
                f"Payments were within {_LARGEST_DEVIATION * 100:g} % of those expected",
                "tp_changed" in layout or self.model.present("tp_diagonal_paid"),
                self._experience,
            ),
            (
                "",
                f"The change since last time is explained, within {_MATERIAL * 100:g} %",
                self.valuation.recorded,
                self._explained,
            ),
        ]
        return [
            Checked(tuple(numbers.split()), text, list(find())) for numbers, text, applies, find in checks if applies
        ]

    @property
    def _lines(self) -> list[ValuedLine]:
        return [line for line in self.valuation.lines if isinstance(line, ValuedLine)]

    @property
    def _triangles(self) -> list[tuple[str, str, Reserving]]:
        return [(line.name, dotted(line.reserving.key), line.reserving) for line in self._lines if line.reserving]

    def _amount(self, name: str, line: str | None = None) -> float:
        figure = self.model.find(f"tp_{name}", line)
        return 0 if figure is None else float(figure.value.sum())

    def _said(self, amount: float) -> str:
        return self.style.with_unit(amount, Unit.AMOUNT)

    def _length(self) -> Found:
        for name, where, reserving in self._triangles:
            if (years := reserving.triangle.paid.shape[1]) < _FEWEST_YEARS:
                yield warning(where, f"The triangle of {name} has only {years} year{'s' * (years > 1)} of development.")
            if years > 1 and (last := reserving.ladder.factors[-1]) > _LARGEST_LAST_FACTOR and reserving.keys.tail == 1:
                yield warning(where, f"The last factor of {name} is {last:.3f}, and there is no tail.")
            if reserving.keys.tail < 1:
                yield warning(where, f"The tail factor of {name} is below 1, and lowers the reserve.")

    def _dates(self) -> Found:
        on = self.valuation.case.keys.valuation_date
        for name, where, reserving in self._triangles:
            if (last := reserving.triangle.last_year) != on.year:
                yield warning(where, f"The triangle of {name} ends in {last}. Its last diagonal is taken as {on}.")
            elif on.month != 12:
                yield warning(where, f"The last diagonal of {name} is taken as a whole year, to {on}.")
            if reserving.triangle.origins[-1] < last:
                yield warning(where, f"The triangle of {name} has no claims from {last}.")

    def _cells(self) -> Found:
        for line in (line for line in self._lines if line.keys.cash_flows):
            rows, where = line.keys.cash_flows, dotted((*line.key, "cash_flows"))
            if missing := sorted(set(range(1, max(row.year for row in rows))) - {row.year for row in rows}):
                yield warning(where, f"{line.name} has no row for year {missing[0]}, and pays nothing then.")
            for column in CashFlow.model_fields if (*line.key, "cash_flows") in line.case.table_files else ():
                if 0 < len(blank := [row.year for row in rows if column not in row.model_fields_set]) < len(rows):
                    yield warning(
                        where, f"The `{column}` of {line.name} are blank in year {blank[0]}, and count as nothing."
                    )

    def _business(self) -> Found:
        for line in self._lines:
            where = dotted((*line.key, "business"))
            if (known := line_of_business(line.keys.business)) is None:
                yield warning(where, f"“{line.keys.business}” is not in annex I to Regulation 2015/35.")
            elif line.keys.members and not is_life(known):
                yield warning(where, f"{line.name} is valued on mortality, and so belongs to a life line of business.")

    def _expenses(self) -> Found:
        for line in (line for line in self._lines if "with_payments" in line.features):
            if not any(self._amount(part, line.name) for part in ("expenses", "ulae", "overheads")):
                yield warning(dotted(line.key), f"{line.name} has no expenses.")

    def _inflation(self) -> Found:
        expected: list[list[float]] = []
        for line in self._lines:
            used = [line.inflation(line.keys.indexation)] * bool(line.keys.indexation) + [
                line.expense_inflation()
            ] * bool(line.keys.expense_per_member)
            if None in used:
                yield warning(
                    dotted(line.key), f"The expenses of {line.name} do not grow, since the case gives no `inflation`."
                )
            expected += [one[0].tolist() for one in used if one]
        if any(len(set(rates)) > 1 for rates in zip(*expected, strict=False)):
            yield note("technical_provisions", "The lines do not all expect the same inflation.")

    def _guarantees(self) -> Found:
        for line in self._lines:
            if self._amount("discretionary", line.name) and line.keys.guarantee is None:
                yield warning(
                    dotted(line.key), f"{line.name} shares its profits, and has no time value for its `guarantee`."
                )

    def _reported(self) -> Found:
        for name, where, reserving in self._triangles:
            if (ibnr := self._amount("ibnr", name)) < 0:
                yield warning(
                    where, f"The reported claims of {name} are {self._said(-ibnr)} above the whole claims provision."
                )
            if (reserves := reserving.future.sum(axis=1)).min() < -1e-9 * np.abs(reserves).sum():
                yield note(
                    where,
                    f"Origin {reserving.triangle.origins[int(reserves.argmin())]} of {name} has a negative reserve.",
                )
            if reserving.keys.method == "average_cost":
                yield note(where, f"Average cost covers only the claims of {name} that are counted.")

    def _assumptions(self) -> Found:
        for name, where, reserving in self._triangles:
            count, low, high = (self._amount(f"calendar_{part}", name) for part in ("count", "low", "high"))
            if not low <= count <= high:
                yield warning(
                    where, f"The ratios of {name} depend on the calendar year, against the chain ladder's assumption."
                )
            if (residuals := np.nan_to_num(np.abs(reserving.ladder.residuals))).max(initial=0) > _LARGEST_RESIDUAL:
                origin, step = np.unravel_index(residuals.argmax(), residuals.shape)
                yield warning(
                    where,
                    f"Step {step + 1} of origin {reserving.triangle.origins[origin]} in {name} is far from its factor.",
                )

    def _errors(self) -> Found:
        for name, where, reserving in self._triangles:
            if self.model.find("tp_mack_error", name) is None:
                yield note(where, f"The triangle of {name} is too small or too uneven for Mack's error.")
            elif reserving.keys.method != "chain_ladder" or reserving.keys.tail != 1:
                yield note(
                    where, f"The standard errors of the line {name} are the plain chain ladder's, without a tail."
                )

    def _default(self) -> Found:
        for line in self._lines:
            if line.keys.reinsurance and "may_default" not in line.features:
                text = (
                    f"The reinsurer of {line.name} has no `default_probability`, so the recoverables are not adjusted."
                )
                yield warning(dotted((*line.key, "reinsurance")), text)
            elif line.keys.reinsurance and line.keys.reinsurance.cash_flows:
                times, discount, ceded = (
                    self.model[f"tp_{name}.{line.name}"].value for name in ("time", "discount", "ceded_payments")
                )
                owed_for, used = (
                    times @ (ceded * discount) / (ceded @ discount or 1),
                    self._amount("duration", line.name),
                )
                if owed_for > _LONGER * used + 1:
                    text = (
                        f"The reinsurer of {line.name} pays after {owed_for:.1f} years on average, and the adjustment"
                    )
                    yield warning("TP.default_adjustment", f"{text} for default takes the line's own {used:.1f}.")

    def _volume(self) -> Found:
        for line in self.valuation.lines:
            if "rolled" in line.features and "volume" not in line.keys.model_fields_set:
                text = f"{line.name} is rolled forward without new business. Give its `volume`, as 1 if that is right."
                yield warning(f"technical_provisions.lines.{line.name}", text)

    def _margin(self) -> Found:
        case, margin, where = self.valuation.case, self.valuation.margin, "technical_provisions.risk_margin"
        if margin is None:
            level = note if tuple(where.split(".")) in case.declared_none else warning
            yield level(where, "The provisions have no risk margin.")
            return
        for condition in margin.conditions:
            if condition.method == margin.keys.method and not condition.holds:
                yield note(where, f"This condition of method {condition.method} does not hold: {condition.text}")
        for line in self.model.layout.get("tp_with_payments", ()):
            paid, value = self.model[f"tp_payments.{line}"].value, self._amount("payments_value", line)
            if paid.min() < 0 < paid.max() and value and not 0 <= self._amount("net", line) / value <= _USUAL_SCALE:
                text = f"The premiums and benefits of {line} nearly cancel, so its run-off in the risk margin is"
                yield warning(where, f"{text} unreliable. Give its other parts a line of their own.")
        risks, scr = self.model.find("tp_scr_1"), margin.keys.scr
        if risks is not None and scr and abs(risks.value[0] - scr) > _LARGEST_DEVIATION * scr:
            yield warning(where, f"The risks come to {self._said(risks.value[0])}, and `scr` is {self._said(scr)}.")
        curve = case.keys.curve
        if case.keys.rules == "no-2019" and curve and curve.method != "eiopa" and not curve.volatility_adjustment:
            yield note(where, "Any volatility adjustment in the given rates cannot be taken out for the risk margin.")
        if margin.keys.method == "3" and "tp_before_2027" not in self.model.layout:
            yield note(
                where, "Method 3 has no yearly requirements to weight, so it takes only the lower cost of capital."
            )
        yield from self.valuation.parameters.findings()

    def _materiality(self) -> Found:
        for one in self.simplifications:
            if one.fuller is not None and abs(gap := one.used - one.fuller) > _MATERIAL * abs(self._amount("total")):
                what, side = one.what + f", {one.line}," * bool(one.line), "above" if gap > 0 else "below"
                yield warning("technical_provisions", f"{what} is {self._said(abs(gap))} {side} the fuller method.")

    def _experience(self) -> Found:
        changed = self.model.layout.get("tp_changed", ())
        for line in self.valuation.lines:
            names = ("actual", "expected") if line.name in changed else ("diagonal_paid", "diagonal_expected")
            actual, expected = (self._amount(name, line.name) for name in names)
            where = f"technical_provisions.lines.{line.name}"
            if abs(actual - expected) > _LARGEST_DEVIATION * abs(expected):
                yield warning(where, f"{line.name} paid {self._said(actual)}, and {self._said(expected)} was expected.")
            elif expected and line.name in changed and self.model[f"tp_actual.{line.name}"].source.startswith("Taken"):
                yield note(where, f"{line.name} has no `actual`, and is taken to have paid what was expected.")

    def _explained(self) -> Found:
        if self.valuation.previous is None:
            yield warning(
                "previous",
                "The previous period has no earlier technical provisions, so there is no analysis of change.",
            )
        before = self.valuation.previous.lines if self.valuation.previous else ()
        for name in self.model.layout.get("tp_changed", ()):
            size = max(abs(self._amount(part, name)) for part in ("opening", "best_estimate", "expected"))
            if abs(left := self._amount("unexplained", name)) > _MATERIAL * size:
                yield warning("TP.unexplained", f"{self._said(left)} of the change in {name} is not explained.")
            if abs(other := self._amount("other_change", name)) > _LARGEST_DEVIATION * size and name in before:
                text = f"The parts of {name} that have no payments moved by {self._said(other)}, which is not analysed."
                yield warning("TP.other_change", text)
        for line in self.valuation.lines:
            if "rolled" in line.features and line.keys.has_parts:
                yield note(
                    f"technical_provisions.lines.{line.name}",
                    f"{line.name} is rolled forward, so its own parts are not used.",
                )
