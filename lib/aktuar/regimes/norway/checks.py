"""What is possible but odd in a Norwegian case, or in its results."""

from collections.abc import Iterator
from dataclasses import dataclass

from aktuar.engine import Figure, Kind, Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding, note, warning
from aktuar.regimes.norway.capital.checks_2019 import regulation_findings
from aktuar.regimes.norway.case import Case


@dataclass(frozen=True)
class Checks:
    case: Case
    model: Model
    style: NumberStyle

    def findings(self) -> list[Finding]:
        checks = (
            self._shortfalls,
            self._odd_inputs,
            self._departures,
            self._prescribed_curve,
            self._insurance,
            self._counterparties,
        )
        found = [finding for check in checks for finding in check()]
        if self.case.keys.rules == "no-2019":
            return [*found, *regulation_findings(self.case.keys, self.model, self.style)]
        return [*found, *self._guide()]

    def _said(self, figure: Figure) -> str:
        return self.style.with_unit(figure.number, figure.unit)

    def _shortfalls(self) -> Iterator[Finding]:
        binding = self.case.keys.rules == "no-2019"
        for prefix, test in (("", "I"), ("book_", "II")):
            capital, surplus = (self.model.find(prefix + name) for name in ("capital_at_hand", "surplus"))
            if capital is None or surplus is None:
                continue
            lacking = self.style.quantity(-surplus.number)
            if binding and surplus.number < 0:
                text = "Own funds fall short of the capital requirement by {amount}."
                yield warning("own_funds_short", surplus.id, text, amount=lacking)
            elif not binding and capital.number <= 0:
                text = "The buffer is exhausted in stress test {test}: it is {amount} before any stress."
                where, buffer = self.model[f"{prefix}utilisation"].id, self.style.quantity(capital.number)
                yield warning("buffer_exhausted", where, text, test=test, amount=buffer)
            elif surplus.number < 0:
                text = "The loss potential exceeds the buffer capital in stress test {test} by {amount}."
                yield warning("buffer_short", surplus.id, text, test=test, amount=lacking)
        for coverage in self.model.present("margin_coverage"):
            if coverage.number < 100:
                text = "The solvency margin is not covered: its coverage is {coverage}."
                percent = self.style.quantity(coverage.number, coverage.unit)
                yield warning("margin_not_covered", coverage.id, text, coverage=percent)

    def _odd_inputs(self) -> Iterator[Finding]:
        if (currency := self.case.keys.currency) != "NOK":
            yield warning("currency", f"The rules are Norwegian, and the amounts are in {currency}.")
        raw = self.model["raw_adjustment"]
        if abs(raw.number) > self.model["adjustment_limit"].number:
            text = f"The symmetric adjustment of {self._said(raw)} is outside its band, and is cut to"
            yield warning("market.equity.symmetric_adjustment", f"{text} {self._said(self.model['adjustment'])}.")

    def _prescribed_curve(self) -> Iterator[Finding]:
        curve, is_asked_for = self.case.keys.curve, self.case.keys.rules == "no-2019"
        if curve is None:
            return
        asked = f"The rules ask for EIOPA's curve {'with' if is_asked_for else 'without'} volatility adjustment"
        adjusted = curve.volatility_adjustment
        if curve.method.startswith("fffs"):
            yield warning("curve.method", f"{asked}, and the case has a Swedish one.")
        elif adjusted is not None and bool(adjusted) != is_asked_for:
            yield warning("curve.volatility_adjustment", f"{asked}, and the case says otherwise.")
        elif adjusted is None and is_asked_for and curve.swaps:
            yield warning("curve.volatility_adjustment", f"{asked}, and none is added to the swap rates.")

    def _departures(self) -> Iterator[Finding]:
        rates = self.model.present("spot", "market_rate", "bond_rate", "yearly_market_rate", "bond_year_rate")
        if negative := [figure.id for figure in rates if (figure.value < 0).any()]:
            text = f"The rate is negative in {', '.join(negative)}. Departing from the text, it is raised by a share"
            yield warning("B.19", f"{text} of its absolute value, and does not fall further.")

    def _insurance(self) -> Iterator[Finding]:
        keys, estimate = self.case.keys, self.model["guaranteed_estimate"]
        stresses = ("higher_mortality", "lower_mortality", "higher_disability", "higher_health_disability")
        for stressed in self.model.present(*stresses):
            if stressed.kind is Kind.INPUT and stressed.number < estimate.number:
                text = f"{stressed.id} is below I.1 and gives no loss. It should be all of I.1 under the stress."
                yield warning(stressed.id, text)
        if keys.life.best_estimate and keys.life.lower_mortality is None:
            yield warning(
                "life.lower_mortality", "No provision with lower mortality is given, so longevity risk is zero."
            )

    def _counterparties(self) -> Iterator[Finding]:
        section = self.case.keys.counterparty
        simplified = [row for row in section.reinsurance if row.risk_mitigation is None]
        if simplified and not (section.loss_without_reinsurance and any(row.receivable for row in simplified)):
            text = "A treaty has no risk mitigation of its own, and M.1, M.2 and the receivables give it none."
            yield warning("counterparty.reinsurance", text)
        if blank := sum("risk_mitigation" not in row.model_fields_set for row in section.derivatives):
            yield note("counterparty.derivatives", f"Risk mitigation is left out of {blank} of the rows, and is zero.")

    def _guide(self) -> Iterator[Finding]:
        keys = self.case.keys
        one_year = keys.portfolios.get("ettar")
        if one_year and one_year.biometric_correction < 0 and self.model["counted_biometric_buffer"].number > 0:
            text = "The negative P.9 of ettar lowers its best estimate and is part of Q.24, so it may count twice."
            yield warning("portfolios.ettar.biometric_correction", text)
        if keys.stress_test_2 and keys.stress_test_2.core_equity is None and keys.capital.retained_earnings:
            text = "Departing from the text, q.8 includes the retained earnings of Q.4. `core_equity` replaces it."
            yield note("q.8", text)
