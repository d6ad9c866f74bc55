"""A case with technical provisions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar

from aktuar.actuarial import case as shared
from aktuar.actuarial import keys as shared_keys
from aktuar.actuarial.claims.transactions import triangles_of
from aktuar.actuarial.curves.keys import CurveKeys
from aktuar.actuarial.members import keys as members
from aktuar.actuarial.policies.policy_file import read_policies
from aktuar.actuarial.policies.portfolio import Portfolio, Profile
from aktuar.case.keys import RULES, SOLVENCY_2
from aktuar.case.resolver import Resolver
from aktuar.case.sections import setting
from aktuar.case.values import Rate, choice
from aktuar.engine.findings import Finding, collected, refusal, warning
from aktuar.files.tree import Key, Node, dotted
from aktuar.regimes.eiopa_provisions.keys import TechnicalProvisions

# Version 0.1.0 renamed these under all rules, and its runs have the new names in their ids and aggregates.
_RENAMED = {"off": "nyfast", "priv": "nyfleks", "fri": "mod"}
_TABLES_OF_A_PERIOD = ("cash_flows", "policies.table", "claims.paid", "claims.incurred", "claims.transactions")


class Annuitant(members.Member):
    guaranteed_rate: Rate | None = setting("The rate of this layer of benefits. Only a tariff needs it")  # type: ignore[assignment]


class Members(members.Members):
    table: list[Annuitant] = setting("The member file", list)  # type: ignore[assignment]


class Keys(shared_keys.Keys):
    withheld = (
        *shared_keys.Keys.withheld,
        "technical_provisions.lines.*.claims.transactions",
        "technical_provisions.lines.*.policies.table",
    )
    of_the_period = (
        *shared_keys.Keys.of_the_period,
        *(f"technical_provisions.lines.*.{table}" for table in _TABLES_OF_A_PERIOD),
    )
    first_keys: ClassVar[tuple[str, ...]] = ("curve", "technical_provisions.lines", "technical_provisions.risk_margin")
    smallest_usual: ClassVar[Mapping[str, float]] = {
        **shared_keys.Keys.smallest_usual,
        "technical_provisions*.inflation": 0.001,
        "technical_provisions*.inflation_by_year.rate": 0.001,
        "technical_provisions.*.indexation.cap": 0.001,
        "technical_provisions.*.indexation.floor": 0.0005,
        "technical_provisions.*.indexation.share": 0.02,
        "technical_provisions.*.claims.loss_ratio": 0.02,
        "technical_provisions.*.origins.loss_ratio": 0.02,
        "technical_provisions.*.inflation.past": 0.001,
        "technical_provisions.*.inflation.future": 0.001,
        "technical_provisions.*.treaties.share": 0.01,
        "technical_provisions.*.treaties.commission": 0.005,
        "technical_provisions.*.expense_ratio": 0.005,
        "technical_provisions.*.combined_ratio": 0.02,
        "technical_provisions.*.acquisition_ratio": 0.003,
        "technical_provisions.*.ulae.ratio": 0.002,
        "technical_provisions.*.ulae.reported_share": 0.0105,
        "technical_provisions.*.reinsurance.share": 0.01,
        "technical_provisions.*.net_to_gross": 0.0105,
        "technical_provisions.*.net_to_gross_by_origin.ratio": 0.0105,
        "technical_provisions.*.default_probability": 0.00001,
        "technical_provisions.*.risk_margin_share": 0.002,
        "technical_provisions.*.policies.lapse": 0.002,
        "technical_provisions.*.policies.paid_up": 0.002,
        "technical_provisions.*.policies.*_by_year.rate": 0.002,
        "technical_provisions.*.policies.surrender_charge": 0.0005,
        "technical_provisions.*.policies.premium_fee": 0.0005,
        "technical_provisions.*.policies.account_fee": 0.0002,
        "technical_provisions.*.policies.premium_expense": 0.001,
        "technical_provisions.*.policies.profit_share": 0.0105,
        "technical_provisions.*.policies.mass_lapse": 0.0105,
        "technical_provisions.*.volume": 0.02,
        "technical_provisions.risk_margin.correlation": 0.0105,
    }

    rules: Annotated[str, choice("eiopa")] = setting(RULES, "eiopa")
    members: Members | None = setting("The members, whose payments a line can take")
    technical_provisions: TechnicalProvisions | None = setting("A valuation under EIOPA's guidelines")

    @classmethod
    def usual_portfolio(cls, written: str) -> str:
        return _RENAMED.get(written.strip().lower(), written)

    @property
    def member_portfolios(self) -> tuple[str, ...]:
        lines = self.technical_provisions.lines.values() if self.technical_provisions else ()
        return tuple(dict.fromkeys(line.members for line in lines if line.members))

    @property
    def further_curves(self) -> list[tuple[Key, CurveKeys, str]]:
        lines = self.technical_provisions.lines if self.technical_provisions else {}
        return [
            (("technical_provisions", "lines", name, "curve"), line.curve, line.currency or self.currency)
            for name, line in lines.items()
            if line.curve
        ]

    @property
    def needs_tariff(self) -> bool:
        """An annuity that stems from a claim has none."""
        return bool(self.derives_scr or self.guarantee or (self.members and self.members.premium))

    @property
    def has_provisions(self) -> bool:
        return self.technical_provisions is not None

    @property
    def derives_scr(self) -> bool:
        """Whether the rules calculate a requirement that the risk margin can start from."""
        return False

    @property
    def derives_run_off(self) -> bool:
        """Whether they project that requirement too, as the post `TP.scr_1`. Method 1 then needs no `risks`."""
        return False

    @property
    def unit_price_move(self) -> float:
        return 0

    def naming_the_previous(self, is_previous: bool) -> tuple[Key, ...]:
        is_needed = not is_previous or (self.technical_provisions and self.technical_provisions.roll_forward)
        return (("previous",), ("technical_provisions", "previous")) if is_needed else ()

    def on_a_swedish_curve(self) -> Iterator[Finding]:
        if self.technical_provisions and self.valuation_date >= SOLVENCY_2:
            text = "This is a Swedish curve, but technical provisions under Solvency II are discounted on EIOPA's. "
            text += "Unless the undertaking is outside Solvency II, use `method: eiopa`."
            yield warning("swedish_curve_in_solvency_2", "curve.method", text)


@dataclass(frozen=True, kw_only=True)
class Case(shared.Case):
    keys: Keys
    # By line.
    policies: Mapping[str, Portfolio] = field(default_factory=dict)

    @property
    def has_personal_rows(self) -> bool:
        return super().has_personal_rows or any(portfolio.rows for portfolio in self.policies.values())

    def summaries_to_keep(self) -> Mapping[str, Any]:
        return {
            **self.summaries,
            **{dotted(_policy_table(line)): kept.summary() for line, kept in self.policies.items()},
        }

    @classmethod
    def read_files(cls, keys: Any, tree: Node, resolver: Resolver) -> dict[str, Any]:
        summaries = dict(resolver.summaries)
        for name, line in keys.technical_provisions.lines.items() if keys.technical_provisions else ():
            key = ("technical_provisions", "lines", name, "claims", "transactions")
            if (
                line.claims
                and (table := resolver.long_tables.get(key))
                and not resolver.is_refused(("valuation_date",))
            ):
                with collected(resolver.problems):
                    findings = resolver.sources.findings
                    summaries[dotted(key)] = triangles_of(
                        table[0], line.claims, keys.valuation_date, dotted(key), findings
                    )
        policies = dict(_portfolios(keys, tree, resolver))
        return super().read_files(keys, tree, resolver) | {"summaries": summaries, "policies": policies}


def _policy_table(line: str) -> Key:
    return "technical_provisions", "lines", line, "policies", "table"


def _portfolios(keys: Keys, tree: Node, resolver: Resolver) -> Iterator[tuple[str, Portfolio]]:
    for name, line in keys.technical_provisions.lines.items() if keys.technical_provisions else ():
        key, day = _policy_table(name), keys.valuation_date
        if not line.policies or resolver.is_refused(("valuation_date",), key):
            continue
        with collected(resolver.problems):
            if summary := resolver.summaries.get(dotted(key)):
                yield name, Portfolio.from_summary(summary, line.policies, day)
            elif table := resolver.long_tables.get(key):
                rows = read_policies(table[0], line.policies, day, dotted(key), resolver.sources.findings)
                yield (
                    name,
                    Portfolio(
                        line.policies, day, f"Derived from {table[0].name}", Profile.of(rows, line.policies), rows
                    ),
                )
            else:
                raise refusal(tree.locate(key), "the table has no policies")
