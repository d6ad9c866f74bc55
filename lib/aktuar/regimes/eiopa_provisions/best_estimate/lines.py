"""Turns one line's keys into figures: its payments year by year, and the inputs of the annexes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aktuar.actuarial.claims.reserving import Reserving
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.curves.curve import maturity_rows
from aktuar.actuarial.members.derivation import by_year
from aktuar.actuarial.members.study import Study, source_of
from aktuar.actuarial.policies.assumptions import Economy
from aktuar.case.sections import Section
from aktuar.case.values import OLDEST
from aktuar.engine import Figure, Kind, Title, labels_figure
from aktuar.engine.expression import Array, Unit
from aktuar.engine.findings import refusal
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.best_estimate import claim_figures
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import ROOT, Maker, periods, years
from aktuar.regimes.eiopa_provisions.keys import Line, WithInflation
from aktuar.regimes.eiopa_provisions.reinsurance.figures import Ceded
from aktuar.regimes.eiopa_provisions.reinsurance.programme import Programme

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
        "expense_ratio": ("expense_ratio", "ER", "Expense ratio", Unit.RATE),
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

    # Of every spot rate, or of each.
    shift: float | Array = 0
    more_inflation: float = 0
    expense_factor: float = 1
    has_lighter_mortality: bool = False
    # For members: one of their stresses, and a rise in the inflation of their expenses alone.
    member_stress: str | None = None
    more_expense_inflation: float = 0

    def on(self, curve: Curve) -> Curve:
        return replace(curve, spot=curve.spot + self.shift) if np.any(self.shift) else curve


def timing(make: Maker, times: Array, curve: Curve, period: str = "year") -> Iterator[Figure]:
    discount, make, prefix = curve.discount_at(times), make.of(curve.description), "" if period == "year" else "period_"
    yield make.of(f"The middle of each {period}")(f"{prefix}time", "t", "Time", Unit.YEARS, times)
    yield make(f"{prefix}discount", "v", "Discount factor", Unit.NUMBER, discount)
    yield make(f"{prefix}rate", "r", "Spot rate", Unit.RATE, discount ** (-1 / times) - 1)


def own_market(make: Maker, keys: Line, curve: Curve) -> Iterator[Figure]:
    if keys.exchange_rate:
        typed = make.typed((*ROOT, "lines", str(make.line), "exchange_rate"))
        yield typed("exchange_rate", "", "Exchange rate", Unit.NUMBER, keys.exchange_rate)
    if keys.curve:
        yield make.of(curve.description).over(maturity_rows())("spot", "R", "Spot rate", Unit.RATE, curve.spot)


def _at_mid_year(rates: Array) -> Array:
    return np.asarray(np.cumprod(1 + rates) / np.sqrt(1 + rates))


@dataclass
class ValuedLine:
    case: Case
    name: str
    # In the case's currency.
    keys: Line
    study: Study | None
    curve: Curve

    def __post_init__(self) -> None:
        self.key: Key = (*ROOT, "lines", self.name)
        self.portfolio = self.case.policies[self.name] if self.keys.policies else None
        self.exchange_rate = self.keys.exchange_rate or 1
        self.reserving = Reserving(self.case, self.keys.claims, (*self.key, "claims")) if self.keys.claims else None
        if self.keys.ulae and self.keys.ulae.reported is None and "reported" not in self.derived_expenses:
            text = "the key is missing; expected that, or a triangle of `incurred` to derive it from"
            raise refusal(self.case.place(*self.key, "ulae", "reported"), text)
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
        is_by_period = keys.claims and keys.claims.grain != "year"
        is_timed = ceded and (ceded.treaties or ceded.cash_flows or ceded.net_to_gross_by_origin)
        may_default = ceded and (
            ceded.default_probability is not None or any(each.placement for each in ceded.treaties)
        )
        is_in = {
            "lines": keys.as_a_whole is None,
            "with_cash_flows": keys.cash_flows or keys.members or keys.policies,
            "with_payments": keys.cash_flows or keys.members or keys.policies or keys.claims,
            "policies": keys.policies,
            "typed_bonuses": any(row.discretionary for row in keys.cash_flows),
            "indexed": keys.indexation,
            "paid_up": keys.paid_up_cash_flows or keys.policies,
            "indexed_paid_up": keys.paid_up_cash_flows and keys.indexation,
            **{part: getattr(keys, part) for part in ("claims", "ulae", "premium_provision", "overheads")},
            "reinsurance": ceded,
            "by_share": ceded and ceded.share is not None,
            "by_ratio": ceded and ceded.net_to_gross is not None,
            "by_payments": is_timed,
            "by_treaty": ceded and ceded.treaties,
            "by_period": is_by_period,
            "ceded_by_period": is_by_period and is_timed,
            "may_default": may_default,
            "defaults_by_period": may_default and is_by_period,
            "by_reinsurer": may_default and is_timed,
            "own_market": keys.curve or keys.exchange_rate,
            "with_guarantee": keys.guarantee is not None,
            "as_a_whole": keys.as_a_whole is not None,
        }
        return [name for name, has in is_in.items() if has]

    @cached_property
    def horizon(self) -> int:
        keys = self.keys
        rows = (*keys.cash_flows, *keys.paid_up_cash_flows, *(keys.reinsurance.cash_flows if keys.reinsurance else ()))
        lengths = [vars(row)["year"] for row in rows] + [int(self.reserving.times[-1]) + 1 if self.reserving else 1]
        lengths += [self.portfolio.profile.years_within_boundary] if self.portfolio else []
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

    def inflation(self, indexation: WithInflation | None = None, count: int = 0) -> tuple[Array, Key] | None:
        """From the nearest section that gives it, for `count` years or else for the line's."""
        whole, count = self.case.keys.technical_provisions, count or self.horizon
        for section, key in ((indexation, (*self.key, "indexation")), (self.keys, self.key), (whole, ROOT)):
            if section and section.inflation is not None:
                return np.full(count, section.inflation), (*key, "inflation")
            if section and (rows := sorted(section.inflation_by_year, key=lambda row: row.year)):
                rates = [rows[min(at, len(rows) - 1)].rate for at in range(count)]
                return np.array(rates), (*key, "inflation_by_year")
        return None

    def expense_inflation(self) -> tuple[Array, Key] | None:
        own = self.keys.inflation is not None or self.keys.inflation_by_year
        return self.inflation() if own else self.inflation(self.keys.indexation)

    @property
    def inflations_used(self) -> list[tuple[Array, Key]]:
        """The rates that the benefits and the expenses per member or policy follow, each with the key that gives it."""
        of_benefits = self.inflation(self.keys.indexation) if self.keys.indexation else None
        per_policy = self.keys.policies and self.keys.policies.expense_per_policy
        of_expenses = self.expense_inflation() if self.keys.expense_per_member or per_policy else None
        return [inflation for inflation in (of_benefits, of_expenses) if inflation]

    def economy(self, conditions: Conditions) -> Economy:
        # Without their contract boundary, the policies outlast the line's own years.
        inflation = self.inflation(count=OLDEST)
        rates = inflation[0] if inflation else np.zeros(OLDEST)
        forward = conditions.on(self.curve).forward[:OLDEST]
        return Economy(forward, rates + conditions.more_inflation, 1 + self.case.keys.unit_price_move)

    @property
    def derived_expenses(self) -> dict[str, tuple[float, str]]:
        """What the history and the triangles give for the keys of `ulae`, each with its source."""
        derived, history = {}, self.keys.ulae.history if self.keys.ulae else None
        if history:
            ratio = sum(row.expenses for row in history) / sum(row.claims for row in history)
            derived["ratio"] = ratio, f"Expenses over claims in {self.case.place(*self.key, 'ulae', 'history')}"
        if self.keys.ulae and self.reserving and (incurred := self.reserving.given.get("incurred")):
            derived["reported"] = float((incurred.latest - self.reserving.triangle.latest).sum()), "Incurred less paid"
        return derived

    def _inputs(self, make: Maker, conditions: Conditions) -> Iterator[Figure]:
        for part, inputs in _INPUTS.items():
            section = getattr(self.keys, part) if part else self.keys
            for key, (name, symbol, label, unit) in inputs.items():
                factor, value = conditions.expense_factor if name in _EXPENSES else 1, getattr(section, key, None)
                derived = self.derived_expenses.get(key) if part == "ulae" else None
                if isinstance(value, str):
                    value, derived = None, (self.case.derived[*self.key, key], f"Simulated for the portfolio {value}")
                sources = [(value, make.typed((*self.key, *filter(None, [part]), key)))] if value is not None else []
                sources += [(derived[0], make.of(derived[1]))] if derived else []
                if figures := [maker(name, symbol, label, unit, amount * factor) for amount, maker in sources]:
                    yield figures[0].in_place_of(figures[1]) if figures[1:] else figures[0]

    def figures(self, conditions: Conditions) -> Iterator[Figure]:
        make, keys = Maker(self.case, self.name), self.keys
        yield from self._inputs(make, conditions)
        yield from own_market(make, keys, self.curve)
        if keys.expense_per_member:
            label, whole = f"Expense per member, in {self.case.keys.currency}", self.case.keys.unit
            typed = make.typed((*self.key, "expense_per_member"))
            yield typed("expense_per_member", "", label, Unit.NUMBER, keys.expense_per_member * whole)
        if keys.as_a_whole is not None:
            return
        make, times = make.over(years(self.horizon)), np.arange(0.5, self.horizon, dtype=float)
        yield from timing(make, times, conditions.on(self.curve))
        # What the case has projected already holds the expected inflation, so only more of it is added.
        dearer = (1 + conditions.more_inflation) ** times
        flows = {
            figure.name: figure for figure in (*self._flows(make, conditions, dearer), *self._index(make, conditions))
        }
        yield from flows.values()
        if keys.paid_up_cash_flows:
            *out, premiums = (self._column(keys.paid_up_cash_flows, name) for name in _COLUMNS)
            typed = make.typed((*self.key, "paid_up_cash_flows"))
            yield typed("paid_up", "CF_pu", "Net payments if paid up", Unit.AMOUNT, sum(out) - premiums)
            if keys.indexation:
                yield typed("paid_up_benefits", "B_pu", "Of which benefits", Unit.AMOUNT, out[0])
        if self.reserving:
            yield from self._claims(self.reserving, make, conditions)
        if keys.reinsurance and "by_payments" in self.features:
            benefits, premiums, index = (
                flows[name].value if name in flows else np.full(self.horizon, otherwise)
                for name, otherwise in (("tp_benefits", 0.0), ("tp_premiums", 0.0), ("tp_index", 1.0))
            )
            key = (*self.key, "reinsurance")
            programme = Programme(self.case, keys, key, self.reserving, benefits * index, premiums)
            cessions = list(programme.cessions(keys.reinsurance))
            yield from Ceded(keys, key, self.reserving, conditions.on(self.curve), cessions).figures(make)

    def _claims(self, reserving: Reserving, make: Maker, conditions: Conditions) -> Iterator[Figure]:
        paid = reserving.future.sum(axis=0) * (1 + conditions.more_inflation) ** reserving.times
        make, grain = make.of(claim_figures.source_of(reserving)), reserving.keys.grain
        if grain == "year":
            yield make("claim_payments", "C", "Claims", Unit.AMOUNT, self.padded(paid))
            return
        rows, in_years = periods(reserving), (str(int(time) + 1) for time in reserving.times)
        yield from timing(make.over(rows), reserving.times, conditions.on(self.curve), grain)
        yield make.over(rows)("period_claims", "c", "Claims", Unit.AMOUNT, paid)
        labels = labels_figure("tp_period_year", Title("", "year", "Year"), rows, in_years, make.source, make.rows)
        yield replace(labels, column=self.name, kind=Kind.STEP)

    def _flows(self, make: Maker, conditions: Conditions, dearer: Array) -> Iterator[Figure]:
        keys = self.keys
        if self.portfolio:
            variant = "lighter_mortality" if conditions.has_lighter_mortality else "expected"
            projected = self.portfolio.flows(self.economy(conditions), variant)
            flows = {name: self.padded(projected[name]) * self.exchange_rate for name in _COLUMNS}
            make = make.of(self.portfolio.source)
        elif keys.cash_flows or keys.members:
            flows = {name: self._column(keys.cash_flows, name) for name in _COLUMNS} | self._member_flows(conditions)
            flows["expenses"] = flows["expenses"] * dearer
            make = make.of(source_of(self.case)) if keys.members else make.typed((*self.key, "cash_flows"))
        else:
            return
        flows["expenses"] = flows["expenses"] * conditions.expense_factor
        for column, (name, symbol, label) in _COLUMNS.items():
            yield make(name, symbol, label, Unit.AMOUNT, flows[column])

    def _member_flows(self, conditions: Conditions) -> dict[str, Array]:
        if not self.keys.members:
            return {}
        is_lighter = conditions.has_lighter_mortality and bool(self.study and self.study.others)
        benefits = self.padded(self.of_members("lighter" if is_lighter else "payments"))
        flows = {"benefits": benefits + self._added("payments", conditions.member_stress)}
        if self.keys.expense_per_member:
            lived = self.padded(self.of_members("lived_lighter" if is_lighter else "lived"))
            lived, inflation = lived + self._added("lived", conditions.member_stress), self.expense_inflation()
            rates = (inflation[0] if inflation else np.zeros(self.horizon)) + conditions.more_expense_inflation
            flows["expenses"] = self.keys.expense_per_member * lived * _at_mid_year(rates)
        return flows

    def _added(self, kind: str, stress: str | None) -> Array | float:
        """What a stress adds to the members' payments, or to their years lived."""
        if not (stress and self.study and self.keys.members):
            return 0
        at = self.case.keys.member_portfolios.index(self.keys.members)
        return self.padded(self.study.others[f"{kind}_{stress}"][at])

    def _index(self, make: Maker, conditions: Conditions) -> Iterator[Figure]:
        if (keys := self.keys.indexation) and (inflation := self.inflation(keys)):
            cap = np.inf if keys.cap is None else keys.cap
            rises = np.clip(keys.share * (inflation[0] + conditions.more_inflation), keys.floor, cap)
            yield make.typed(inflation[1])("inflation", "π", "Inflation", Unit.RATE, inflation[0])
            make = make.of(f"Worked out from {self.case.place(*self.key, 'indexation')}")
            yield make("rise", "k", "Rise in the benefits", Unit.RATE, rises)
            yield make("index", "I", "Index", Unit.NUMBER, _at_mid_year(rises))
