"""A curve as a case asks for it: its quotes, and each setting from the case or from its default."""

from dataclasses import dataclass, field

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.curves.curve import Curve, maturity_rows, working
from aktuar.actuarial.curves.keys import CurveKeys, Quote
from aktuar.engine import Figure
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import Finding, InputError, note, refusal, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import Key, dotted

_SETTINGS = {
    "ufr": ("UFR", "Ultimate forward rate", Unit.RATE),
    "last_liquid_point": ("T_1", "Last liquid point", Unit.YEARS),
    "convergence_point": ("T_2", "Convergence point", Unit.YEARS),
    "first_smoothing_point": ("F", "First smoothing point", Unit.YEARS),
    "credit_adjustment": ("c", "Deduction for credit risk", Unit.RATE),
    "alpha": ("α", "Speed of convergence", Unit.NUMBER),
    "gap": ("ε", "Gap to the UFR at the convergence point", Unit.RATE),
    "volatility_adjustment": ("VA", "Volatility adjustment", Unit.RATE),
    "last_liquid_forward": ("LLFR", "Last liquid forward rate, continuous", Unit.RATE),
    "lower_by": ("l", "Chosen lowering of the spot rates", Unit.RATE),
    "shift": ("s", "Parallel shift of the spot rates", Unit.RATE),
}


@dataclass
class Request:
    """Collects the workings and findings of one curve while its method runs."""

    case: Case
    key: Key
    keys: CurveKeys
    workings: list[Figure] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def quotes_key(self) -> str:
        return "swaps" if self.keys.swaps else "spots"

    @property
    def quotes(self) -> list[Quote]:
        return self.keys.swaps or self.keys.spots

    def sorted_quotes(self, up_to: float = np.inf) -> tuple[Array, Array]:
        """Maturities and rates, which are recorded for the chapter."""
        pairs = sorted((quote.maturity, quote.rate) for quote in self.quotes if quote.maturity <= up_to)
        if not pairs:
            raise self.refusal(self.quotes_key, f"no rate is given for a maturity of up to {up_to:g} years")
        maturities, rates = np.array(pairs, dtype=float).T
        label = "Swap rate" if self.keys.swaps else "Given spot rate"
        source = self.case.place(*self.key, self.quotes_key)
        self.workings.append(working("quote", "q", label, rates, Unit.RATE, source, maturity_rows(maturities)))
        return maturities, rates

    def parameters(self, name: str) -> Parameters:
        return Parameters(name, self.case.keys.valuation_date)

    def setting(self, name: str, defaults: Parameters | None = None) -> float:
        """The case's value, or else the default for its currency and date."""
        if (typed := getattr(self.keys, name)) is not None:
            return self.record(name, typed, self.case.place(*self.key, name))
        currency = self.case.keys.currency
        default = defaults[name] if defaults else {}
        if isinstance(default, dict):
            default = default.get(currency, default.get("other"))
        if defaults is None or default is None:
            raise self.refusal(name, f"the key is missing; there is no default for {currency}")
        return self.record(name, default, defaults.source(name))

    def record(self, name: str, value: float, source: str) -> float:
        symbol, label, unit = _SETTINGS[name]
        self.workings.append(working(name, symbol, label, value, unit, source))
        return value

    def column(self, name: str, symbol: str, label: str, values: Array, unit: Unit, at: Array, source: str) -> None:
        self.workings.append(working(name, symbol, label, values, unit, source, maturity_rows(at)))

    def warn(self, code: str, name: str, template: str, /, **values: object) -> None:
        self._add(warning(code, dotted((*self.key, name)), template, **values))

    def note(self, code: str, name: str, template: str, /, **values: object) -> None:
        self._add(note(code, dotted((*self.key, name)), template, **values))

    def _add(self, finding: Finding) -> None:
        at = self.key[-1]
        if isinstance(at, int):
            finding = finding.about(phrase("Curve {number}, for comparison", number=at + 2))
        elif len(self.key) > 1:
            finding = finding.about(phrase("The curve of {name}", name=self.key[-2]))
        self.findings.append(finding)

    def refusal(self, name: str, text: str, maturity: int | None = None) -> InputError:
        rows = [at for at, quote in enumerate(self.quotes) if quote.maturity == maturity]
        return refusal(self.case.place(*self.key, name, *rows), text)

    def curve(self, spot: Array, description: str, ufr: float | None = None) -> Curve:
        if self.keys.shift:
            keys = (key for key in ((*self.key, "shift"), ("what_if", "rates")) if self.case.tree.find(key))
            spot = spot + self.record("shift", self.keys.shift, " and ".join(self.case.place(*key) for key in keys))
            text = "Every spot rate is shifted by {shift:+g bp}, as a what-if."
            self.warn("curve_shifted", "shift", text, shift=self.keys.shift)
        name = self.keys.name
        return Curve(spot, f"{description}, {name}" if name else description, ufr, self.workings, self.findings)
