"""Turns one line's keys into figures: its payments year by year, and the inputs of the annexes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members.derivation import by_year
from aktuar.actuarial.members.study import Study, source_of
from aktuar.case.sections import Section
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import refusal
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.best_estimate.claims import METHODS, Reserving, by_origin
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, years
from aktuar.regimes.eiopa_provisions.keys import Line, WithInflation

_COLUMNS = {
    "benefits": ("benefits", "B", "Benefits"),
    "discretionary": ("bonuses", "D", "Discretionary benefits"),
    "expenses": ("expenses", "E", "Expenses"),
    "premiums": ("premiums", "P", "Premiums"),
}
# For each part of a line: its keys, with each one's figure.
_INPUTS = {
    "ulae": {
        "ratio": ("ulae_ratio", "R", "Settlement expense ratio", Unit.RATE),
        "reported": ("reported", "PCO", "Reported claims", Unit.AMOUNT),
        "reported_share": ("reported_share", "a", "Work left on those", Unit.RATE),
    },
    "premium_provision": {
        "combined_ratio": ("combined_ratio", "CR", "Combined ratio", Unit.RATE),
        "unearned_premium": ("unearned_premium", "VM", "Unearned premium", Unit.AMOUNT),
        "future_premiums": ("future_premiums", "PVFP", "Future premiums", Unit.AMOUNT),
        "acquisition_ratio": ("acquisition_ratio", "AER", "Acquisition ratio", Unit.RATE),
    },
    "overheads": {
        "last_year": ("last_overheads", "RO_last", "Last year's overheads", Unit.AMOUNT),
        "next_year": ("next_overheads", "RO_next", "Next year's overheads", Unit.AMOUNT),
        "settlement_months": ("settlement_months", "s", "Months to settle", Unit.NUMBER),
    },
    "reinsurance": {
        "share": ("ceded_share", "q", "Ceded share", Unit.RATE),
        "net_to_gross": ("net_to_gross", "GN", "Net over gross", Unit.RATE),
        "default_probability": ("default_probability", "PD", "Probability of default", Unit.RATE),
    },
    "indexation": {
        "share": ("inflation_share", "", "Share of inflation", Unit.RATE),
        "floor": ("lowest_rise", "", "Floor", Unit.RATE),
        "cap": ("highest_rise", "", "Cap", Unit.RATE),
    },
    "claims": {"tail": ("tail", "", "Tail factor", Unit.NUMBER)},
    "": {
        "guarantee": ("guarantee", "TV", "Options and guarantees", Unit.AMOUNT),
        "as_a_whole": ("as_a_whole", "W", "Valued as a whole", Unit.AMOUNT),
        "risk_margin_share": ("margin_share", "α", "Margin as a share", Unit.RATE),
    },
}
_EXPENSES = ("ulae_ratio", "last_overheads", "next_overheads")


@dataclass(frozen=True)
class Conditions:
    """What a line is valued under. A sensitivity changes one of them."""

    curve: Curve
    more_inflation: float = 0
    expense_factor: float = 1
    has_lighter_mortality: bool = False


def timing(make: Maker, times: Array, curve: Curve) -> Iterator[Figure]:
    discount, make = curve.discount_at(times), make.of(curve.description)
    yield make.of("The middle of each year")("time", "t", "Time", Unit.YEARS, times)
    yield make("discount", "v", "Discount factor", Unit.NUMBER, discount)
    yield make("rate", "r", "Spot rate", Unit.RATE, discount ** (-1 / times) - 1)


def _at_mid_year(rates: Array) -> Array:
    return np.asarray(np.cumprod(1 + rates) / np.sqrt(1 + rates))


@dataclass
class ValuedLine:
    case: Case
    name: str
    keys: Line
    study: Study | None

    def __post_init__(self) -> None:
        self.key: Key = (*ROOT, "lines", self.name)
        self.reserving = Reserving(self.case, self.keys.claims, (*self.key, "claims")) if self.keys.claims else None
        if not (self.keys.members and self.study):
            return
        if self.keys.members not in self.study.present:
            text = f"no member is in {self.keys.members}; expected one of {', '.join(self.study.present)}"
            raise refusal(self.case.place(*self.key, "members"), text)
        if self.keys.expense_per_member and not self.study.others:
            text = "projected payments do not say how many members there are"
            raise refusal(self.case.place(*self.key, "expense_per_member"), text)

    @property
    def features(self) -> list[str]:
        """The lists of columns that the line is in."""
        keys, ceded = self.keys, self.keys.reinsurance
        is_in = {
            "lines": keys.as_a_whole is None,
            "with_cash_flows": keys.cash_flows or keys.members,
            "with_payments": keys.cash_flows or keys.members or keys.claims,
            "indexed": keys.indexation,
            "paid_up": keys.paid_up_cash_flows,
            "indexed_paid_up": keys.paid_up_cash_flows and keys.indexation,
            **{part: getattr(keys, part) for part in ("claims", "ulae", "premium_provision", "overheads")},
            "reinsurance": ceded,
            "by_share": ceded and ceded.share is not None,
            "by_ratio": ceded and ceded.net_to_gross is not None,
            "by_payments": ceded and (ceded.cash_flows or ceded.net_to_gross_by_origin),
            "may_default": ceded and ceded.default_probability is not None,
            "with_guarantee": keys.guarantee is not None,
            "as_a_whole": keys.as_a_whole is not None,
        }
        return [name for name, has in is_in.items() if has]

    @cached_property
    def horizon(self) -> int:
        keys = self.keys
        rows = (*keys.cash_flows, *keys.paid_up_cash_flows, *(keys.reinsurance.cash_flows if keys.reinsurance else ()))
        lengths = [vars(row)["year"] for row in rows] + [self.reserving.future.shape[1] if self.reserving else 1]
        paid = self.of_members("payments") if keys.members else np.zeros(1)
        return max(*lengths, int(np.flatnonzero(paid > 1e-12 * paid.sum()).max(initial=0)) + 1)

    def padded(self, values: Array) -> Array:
        return np.pad(values[: self.horizon], (0, max(0, self.horizon - len(values))))

    def _column(self, rows: Sequence[Section], name: str) -> Array:
        places = [vars(row)["year"] - 1 for row in rows]
        return np.bincount(places, [getattr(row, name) for row in rows], self.horizon).astype(float)

    def of_members(self, name: str) -> Array:
        assert self.study and self.keys.members
        payments, at = self.study.payments, self.case.keys.member_portfolios.index(self.keys.members)
        amounts = payments.best_estimate[at].sum(axis=(0, 1)) if name == "payments" else self.study.others[name][at]
        return np.maximum(by_year(payments, amounts), 0)

    def inflation(self, indexation: WithInflation | None = None) -> tuple[Array, Key] | None:
        """From the nearest section that gives it."""
        whole = self.case.keys.technical_provisions
        for section, key in ((indexation, (*self.key, "indexation")), (self.keys, self.key), (whole, ROOT)):
            if section and section.inflation is not None:
                return np.full(self.horizon, section.inflation), (*key, "inflation")
            if section and (rows := sorted(section.inflation_by_year, key=lambda row: row.year)):
                rates = [rows[min(at, len(rows) - 1)].rate for at in range(self.horizon)]
                return np.array(rates), (*key, "inflation_by_year")
        return None

    def expense_inflation(self) -> tuple[Array, Key] | None:
        own = self.keys.inflation is not None or self.keys.inflation_by_year
        return self.inflation() if own else self.inflation(self.keys.indexation)

    @property
    def inflations_used(self) -> list[tuple[Array, Key]]:
        """The rates that the benefits and the expenses per member follow, each with the key that gives it."""
        of_benefits = self.inflation(self.keys.indexation) if self.keys.indexation else None
        of_expenses = self.expense_inflation() if self.keys.expense_per_member else None
        return [inflation for inflation in (of_benefits, of_expenses) if inflation]

    def figures(self, conditions: Conditions) -> Iterator[Figure]:
        make, keys = Maker(self.case, self.name), self.keys
        for part, inputs in _INPUTS.items():
            section = getattr(keys, part) if part else keys
            for key, (name, symbol, label, unit) in inputs.items():
                if isinstance(value := getattr(section, key, None), str):
                    simulated = self.case.derived[*self.key, key]
                    yield make.of(f"Simulated for the portfolio {value}")(name, symbol, label, unit, simulated)
                elif value is not None:
                    value *= conditions.expense_factor if name in _EXPENSES else 1
                    yield make.typed((*self.key, *filter(None, [part]), key))(name, symbol, label, unit, value)
        if keys.expense_per_member:
            label, whole = f"Expense per member, in {self.case.keys.currency}", self.case.keys.unit
            typed = make.typed((*self.key, "expense_per_member"))
            yield typed("expense_per_member", "", label, Unit.NUMBER, keys.expense_per_member * whole)
        if keys.as_a_whole is not None:
            return
        make, times = make.over(years(self.horizon)), np.arange(0.5, self.horizon, dtype=float)
        yield from timing(make, times, conditions.curve)
        # What the case has projected already holds the expected inflation, so only more of it is added.
        dearer = (1 + conditions.more_inflation) ** times
        yield from self._flows(make, conditions, dearer)
        yield from self._index(make, conditions)
        if keys.paid_up_cash_flows:
            *out, premiums = (self._column(keys.paid_up_cash_flows, name) for name in _COLUMNS)
            typed = make.typed((*self.key, "paid_up_cash_flows"))
            yield typed("paid_up", "CF_pu", "Net payments if paid up", Unit.AMOUNT, sum(out) - premiums)
            if keys.indexation:
                yield typed("paid_up_benefits", "B_pu", "Of which benefits", Unit.AMOUNT, out[0])
        if self.reserving:
            paid = self.padded(self.reserving.future.sum(axis=0)) * dearer
            yield make.of(METHODS[self.reserving.keys.method])("claim_payments", "C", "Claims", Unit.AMOUNT, paid)
        yield from self._ceded(make)

    def _flows(self, make: Maker, conditions: Conditions, dearer: Array) -> Iterator[Figure]:
        keys = self.keys
        if not (keys.cash_flows or keys.members):
            return
        flows = {name: self._column(keys.cash_flows, name) for name in _COLUMNS}
        if keys.members:
            is_lighter = conditions.has_lighter_mortality and bool(self.study and self.study.others)
            flows["benefits"] = self.padded(self.of_members("lighter" if is_lighter else "payments"))
            if keys.expense_per_member:
                lived, inflation = self.of_members("lived_lighter" if is_lighter else "lived"), self.expense_inflation()
                prices = _at_mid_year(inflation[0]) if inflation else 1
                flows["expenses"] = keys.expense_per_member * self.padded(lived) * prices
        flows["expenses"] = flows["expenses"] * conditions.expense_factor * dearer
        make = make.of(source_of(self.case)) if keys.members else make.typed((*self.key, "cash_flows"))
        for column, (name, symbol, label) in _COLUMNS.items():
            yield make(name, symbol, label, Unit.AMOUNT, flows[column])

    def _index(self, make: Maker, conditions: Conditions) -> Iterator[Figure]:
        if (keys := self.keys.indexation) and (inflation := self.inflation(keys)):
            cap = np.inf if keys.cap is None else keys.cap
            rises = np.clip(keys.share * (inflation[0] + conditions.more_inflation), keys.floor, cap)
            yield make.typed(inflation[1])("inflation", "π", "Inflation", Unit.RATE, inflation[0])
            make = make.of(f"Worked out from {self.case.place(*self.key, 'indexation')}")
            yield make("rise", "k", "Rise in the benefits", Unit.RATE, rises)
            yield make("index", "I", "Index", Unit.NUMBER, _at_mid_year(rises))

    def _ceded(self, make: Maker) -> Iterator[Figure]:
        if (keys := self.keys.reinsurance) is None:
            return
        key, title = (*self.key, "reinsurance"), ("ceded_payments", "X", "Ceded payments", Unit.AMOUNT)
        if keys.cash_flows:
            yield make.typed((*key, "cash_flows"))(*title, self._column(keys.cash_flows, "amount"))
        if keys.net_to_gross_by_origin and (reserving := self.reserving):
            ratios = {row.origin: row.ratio for row in keys.net_to_gross_by_origin}
            place = self.case.place(*key, "net_to_gross_by_origin")
            ceded = 1 - by_origin(reserving.triangle, ratios, reserving.future, 1, place)
            make = make.of(f"Annex V on {place}")
            yield make(*title, self.padded(ceded @ reserving.future))
            if self.keys.premium_provision and (coming := reserving.triangle.last_year + 1) in ratios:
                yield make.over(None)("coming_share", "q", "Ceded share of next year", Unit.RATE, 1 - ratios[coming])
