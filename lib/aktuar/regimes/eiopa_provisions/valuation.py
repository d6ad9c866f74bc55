"""Joins the lines, the previous period and the risk margin into the figures and posts of the technical provisions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from aktuar.actuarial.claims.transactions import with_triangles
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.curves.methods import basic_curve, further_curve
from aktuar.actuarial.members.study import Study
from aktuar.engine import Figure, Layout, Model, Position, RuleSet
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Table, Unit
from aktuar.engine.findings import InputError, Problem, collected, refusal
from aktuar.engine.own_formulas import with_formulas
from aktuar.engine.regime import Recorded
from aktuar.files.tree import dotted
from aktuar.regimes.eiopa_provisions.best_estimate import posts as best_estimate
from aktuar.regimes.eiopa_provisions.best_estimate.claim_figures import claim_figures
from aktuar.regimes.eiopa_provisions.best_estimate.currency import converted
from aktuar.regimes.eiopa_provisions.best_estimate.lines import Conditions, ValuedLine
from aktuar.regimes.eiopa_provisions.case import Case
from aktuar.regimes.eiopa_provisions.figures import PREFIX, ROOT, Maker, helper
from aktuar.regimes.eiopa_provisions.keys import Line, RiskMargin, TechnicalProvisions
from aktuar.regimes.eiopa_provisions.periods import posts as between_periods
from aktuar.regimes.eiopa_provisions.periods.changes import change_figures, margin_figures, with_stand_ins
from aktuar.regimes.eiopa_provisions.periods.previous import Previous
from aktuar.regimes.eiopa_provisions.periods.rolled import RolledLine
from aktuar.regimes.eiopa_provisions.policies.figures import policy_figures, shock_figures
from aktuar.regimes.eiopa_provisions.reinsurance import posts as reinsurance
from aktuar.regimes.eiopa_provisions.reinsurance.figures import by_reinsurer
from aktuar.regimes.eiopa_provisions.risk_margin import posts as risk_margin
from aktuar.regimes.eiopa_provisions.risk_margin.allocation import allocation
from aktuar.regimes.eiopa_provisions.risk_margin.margin import Margin

AnyLine = ValuedLine | RolledLine
# The first day of the latest cost of capital.
NEW_RULE = Parameters("eiopa-provisions", date.max).period("tp_cost_of_capital")[0]
POSTS = RuleSet().with_posts_of(best_estimate, reinsurance, between_periods, risk_margin).prefixed(PREFIX)
_BEST_ESTIMATE = RuleSet().with_posts_of(best_estimate, reinsurance, between_periods).prefixed(PREFIX)
_PAYMENTS = {"tp_benefits", "tp_bonuses", "tp_expenses", "tp_premiums", "tp_claim_payments", "tp_period_claims"}
_MONTHS = Table("Month", tuple(map(str, range(1, 13))))


@dataclass
class Valuation:
    case: Case
    keys: TechnicalProvisions
    curve: Curve
    study: Study | None
    recorded: Recorded | None
    figures: list[Figure] = field(default_factory=list)
    margin: Margin | None = None
    # The day whose rules are used, if it is not the valuation date.
    rules_on: date | None = None

    def __post_init__(self) -> None:
        self.parameters = Parameters("eiopa-provisions", self.rules_on or self.case.keys.valuation_date)
        previous = Previous(self.case, self.recorded) if self.recorded else None
        self.previous = previous if previous and previous.lines and previous.elapsed >= 0 else None
        self.lines = self._lines()
        self.figures, layout = self._given(self.lines, Conditions())
        self.estimates = self._estimating(self.figures, layout)
        self.layout = {**layout, "tp_every_line": tuple(line.name for line in self.lines), "provisions": ()}
        for line in self.lines:
            if isinstance(line, ValuedLine) and line.reserving:
                self.figures += claim_figures(line.reserving, line.keys, Maker(self.case, line.name))
            if isinstance(line, ValuedLine) and line.portfolio:
                self.figures += policy_figures(line, line.portfolio)
        if "tp_policies" in layout:
            self.figures += shock_figures(self.case.keys.valuation_date)
        self.figures += list(by_reinsurer(Maker(self.case), self.figures))
        if self.previous:
            self._add_change(self.previous)
        if "tp_lines" in layout:
            self._add_margin()

    def _lines(self) -> list[AnyLine]:
        previous, given = self.previous, dict(self.keys.lines)
        rolled: list[str] = []
        if self.keys.roll_forward:
            if previous is None or previous.elapsed > 1 + 1e-9:
                text = "a roll-forward starts from technical provisions that are up to a year older than the case"
                raise refusal(self.case.place(*ROOT, "roll_forward"), text)
            rolled = previous.lines
            given = {name: Line.model_construct(business="") for name in rolled} | given
            for name in previous.under("TP.as_a_whole"):
                if name not in given or given[name].as_a_whole is None:
                    text = "the key is missing; a market value is not rolled forward"
                    raise refusal(self.case.place(*ROOT, "lines", name, "as_a_whole"), text)
        lines: list[AnyLine] = []
        problems: list[Problem] = []
        for name, keys in given.items():
            with collected(problems):
                keys, curve = converted(self._with_triangles(name, keys)), self._curve_of(name, keys)
                if previous and name in rolled:
                    lines.append(RolledLine(previous.line(name), name, keys, curve))
                    continue
                lines.append(ValuedLine(self.case, name, keys, self.study, curve))
                if not keys.has_parts:
                    text = "the previous period has no such line, and the case gives nothing to value"
                    raise refusal(self.case.place(*ROOT, "lines", name), text)
        if problems:
            raise InputError(problems)
        return lines

    def _with_triangles(self, name: str, keys: Line) -> Line:
        triangles = self.case.summaries.get(dotted((*ROOT, "lines", name, "claims", "transactions")))
        return (
            keys.model_copy(update={"claims": with_triangles(keys.claims, triangles)})
            if keys.claims and triangles
            else keys
        )

    def _curve_of(self, name: str, keys: Line) -> Curve:
        if keys.curve is None:
            return self.curve
        return further_curve(
            self.case, (*ROOT, "lines", name, "curve"), keys.curve, keys.currency or self.case.keys.currency
        )

    def _given(self, lines: Sequence[AnyLine], conditions: Conditions) -> tuple[list[Figure], Layout]:
        figures = [helper("nothing", 0), helper("month", _MONTHS.numbers, "m", "Month", _MONTHS)]
        figures += self.parameters.figures()
        layout: dict[str, tuple[str, ...]] = {}
        for line in lines:
            own, features = {figure.name: figure for figure in line.figures(conditions)}, list(line.features)
            figures += own.values()
            make = Maker(self.case, line.name).of(line.curve.description)
            if isinstance(line, RolledLine):
                figures += line.previous.opening(make)
            if "may_default" in features and not any(own[name].value.any() for name in own.keys() & _PAYMENTS):
                features.append("defaults_at_once")
                figures.append(make("half_year_rate", "r", "Spot rate", Unit.RATE, own["tp_rate"].value[0]))
            layout |= {PREFIX + feature: (*layout.get(PREFIX + feature, ()), line.name) for feature in features}
        return figures, layout

    def _estimating(self, figures: list[Figure], layout: Layout) -> Model:
        position = Position(_BEST_ESTIMATE, tuple(figures), layout, self.parameters.cite)
        return with_formulas(position, self.case.formulas).model(is_lazy=True)

    def best_estimate(self, line: AnyLine, conditions: Conditions) -> float:
        return self.under(line, conditions)["tp_best_estimate"].number

    def under(self, line: AnyLine, conditions: Conditions) -> Model:
        """The line alone, valued again as far as its net best estimate."""
        return self._estimating(*self._given([line], conditions))

    def _add_change(self, previous: Previous) -> None:
        lines = {line.name: line for line in self.lines if "lines" in line.features}
        self.layout["tp_changed"] = tuple(dict.fromkeys([*lines, *previous.lines]))
        changes: list[Figure] = []
        for name in self.layout["tp_changed"]:
            if not isinstance(lines.get(name), RolledLine):
                self.figures += previous.line(name).opening(Maker(self.case, name))
            changes += change_figures(previous.line(name), lines.get(name), self.estimates, self.curve, self.under)
        labelled, without_actual = with_stand_ins(changes)
        self.figures += labelled
        if exchanged := tuple(name for name in self.layout["tp_changed"] if previous.line(name).exchange != 1):
            self.layout["tp_exchanged"] = exchanged
        if without_actual:
            self.layout["tp_without_actual"] = without_actual

    def _add_margin(self) -> None:
        keys = self.keys.risk_margin
        if self.case.keys.derives_run_off and (*ROOT, "risk_margin") not in self.case.declared_none:
            keys = keys or RiskMargin.model_construct()
            keys = keys.model_copy(update={"method": keys.method or "1"})
        if self.keys.roll_forward and self.previous:
            had_margin = "TP.margin_used" in self.previous.recorded.posts
            if not had_margin or (*ROOT, "risk_margin") in self.case.declared_none:
                return
            self.figures += self._by_annex_6(self.previous)
            self.layout["tp_uses_annex_6"] = ()
        elif keys is None:
            return
        else:
            curves = {line.name: line.curve for line in self.lines}
            self.margin = Margin(self.case, keys, self.estimates, curves, basic_curve(self.case, self.curve))
            self.figures += self.margin.figures()
            self.layout |= dict.fromkeys(self._margin_features(self.margin), ())
            self.layout |= {"tp_method_4": self.layout["tp_lines"]} if "4" in self.margin.methods else {}
            for coming in Parameters("eiopa-provisions", NEW_RULE).figures():
                self.figures.append(replace(coming, name=coming.name.replace(PREFIX, "tp_coming_"), post=""))
        if self.previous and "TP.margin_used" in self.previous.recorded.posts:
            self.figures += margin_figures(self.previous, basic_curve(self.case, self.curve))
            self.layout["tp_margin_changed"] = ()
        self.layout["tp_allocated"] = self.layout["tp_lines"]
        self.figures += allocation(self.case, self.estimates, keys, self.margin)

    def _margin_features(self, margin: Margin) -> Iterator[str]:
        yield from (f"tp_method_{method}" for method in margin.methods)
        yield f"tp_uses_{margin.keys.method}"
        if "1" in margin.methods:
            yield "tp_by_risks" if margin.keys.risks else "tp_by_reference"
        if margin.keys.method == "1" and margin.keys.risks:
            yield "tp_uses_risks"
        if {"given", "1", "2"} & set(margin.methods):
            yield "tp_projected"
        if margin.keys.scr is None and {"2", "3"} & set(margin.methods):
            yield "tp_derived_scr"
        if self.case.keys.valuation_date >= NEW_RULE:
            yield "tp_from_2027"
        elif margin.keys.method != "4":
            yield "tp_before_2027"

    def _by_annex_6(self, previous: Previous) -> Iterator[Figure]:
        if previous.amount("net") <= 0 or self.estimates["tp_net"].number < 0:
            text = "annex VI scales the risk margin, which guideline 62 rules out for a negative best estimate"
            raise refusal(self.case.place(*ROOT, "roll_forward"), text)
        make = Maker(self.case).of(previous.source)
        yield make("opening_margin", "RM_0", "Previous risk margin", Unit.AMOUNT, previous.amount("margin_used"))
        yield make("opening_net", "BE_net,0", "Previous net best estimate", Unit.AMOUNT, previous.amount("net"))
