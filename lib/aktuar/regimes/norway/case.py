"""A Norwegian case. Each topic's folder has its own keys."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated, Any, ClassVar

from aktuar.actuarial.holdings.asset_list import read_asset_list
from aktuar.case import narrative as common
from aktuar.case.keys import HEADER, RULES, STATEMENTS
from aktuar.case.resolver import Resolver
from aktuar.case.sections import REQUIRED, setting
from aktuar.case.values import Name, as_word, choice
from aktuar.engine.findings import Finding, Problem, collected, warning
from aktuar.files.tree import Key, Node, dotted, read_yaml
from aktuar.regimes.eiopa_provisions import case as provisions
from aktuar.regimes.norway.capital.keys import Capital, Operational, SolvencyMargin, StressTest2
from aktuar.regimes.norway.counterparty.keys import Counterparty
from aktuar.regimes.norway.holdings.keys import Holding
from aktuar.regimes.norway.liabilities import keys as liabilities
from aktuar.regimes.norway.liabilities.keys import Health, Life, Portfolio, PortfolioKey, RunOffYear, YearResult
from aktuar.regimes.norway.market.keys import Market, Sponsor
from aktuar.regimes.norway.market_moves.keys import WhatIf
from aktuar.regimes.norway.projection.keys import OwnRisk, Projection
from aktuar.regimes.norway.year_result.keys import KEY as RESULT
from aktuar.regimes.norway.year_result.keys import Members
from aktuar.regimes.norway.year_result.member_years import DEATHS, OPENING, MemberYears, read_years


class Narrative(common.Narrative):
    assumptions: dict[PortfolioKey, common.Assumptions] = setting("What lies behind the P posts", dict)  # type: ignore[assignment]
    own_risk: OwnRisk = setting("The own-risk assessment, by the paragraphs of § 28", OwnRisk, rules="no-2019")


class Keys(provisions.Keys):
    key_order = (
        *HEADER,
        "parameters",
        "constants",
        "duration_lookup",
        "curve",
        "portfolios",
        ...,
        "technical_provisions",
        "formulas",
        *STATEMENTS,
    )
    by_portfolio = (("portfolios",), ("narrative", "assumptions"))
    withheld = (*provisions.Keys.withheld, OPENING, dotted(DEATHS))
    first_keys = (
        "curve",
        "portfolios",
        *(f"market.{risk}" for risk in ("bonds", "equity", "property", "currency", "spread", "concentration")),
        "life",
        "health",
        "counterparty",
        "capital",
    )
    optional_duty = "deficiencies"
    smallest_usual: ClassVar[Mapping[str, float]] = {
        **provisions.Keys.smallest_usual,
        "market.equity.symmetric_adjustment": 0.00105,
        "operational.unit_linked_cost_share": 0.0002,
        "what_if.equity": 0.008,
        "what_if.property": 0.008,
        "what_if.currency": 0.004,
        "what_if.rates": 0.0004,
        "what_if.spreads": 0.0004,
    }

    rules: Annotated[str, choice("no-2018", "no-2019")] = setting(RULES, REQUIRED)
    parameters: Name | None = setting("A YAML file of constants that replace those of the rules")
    constants: dict[Name, Name] = setting("Single constants that replace those of the rules and of that file", dict)
    duration_lookup: Annotated[str, choice("interpolate", "nearest")] = setting(
        "How rates and shocks are read at a duration", "interpolate"
    )
    portfolios: dict[PortfolioKey, Portfolio] = setting("Provisions, by portfolio", dict, is_column=True)
    run_off: list[RunOffYear] = setting("Provisions by the year of payment, for any guaranteed portfolio", list)  # type: ignore[assignment]
    members: Members | None = setting("The members, from whom the provisions and the life stresses are derived")  # type: ignore[assignment]
    holdings: list[Holding] = setting(
        "The asset list, from which the market and counterparty figures are derived", list
    )
    sponsors: list[Sponsor] = setting("For the limits on investments in the sponsors", list, rules="no-2019")
    market: Market = setting("Market risk", Market)
    life: Life = setting("Life risk", Life)
    health: Health = setting("Health risk", Health)
    counterparty: Counterparty = setting("Counterparty risk", Counterparty)
    operational: Operational = setting("Operational risk", Operational)
    capital: Capital = setting("Capital and buffers", Capital)
    stress_test_2: StressTest2 | None = setting("Stress test II, at book values", rules="no-2018")
    solvency_margin: SolvencyMargin | None = setting("The solvency margin", rules="no-2019")
    year_result: list[YearResult] = setting("Each year's result and its allocation", list)
    what_if: WhatIf = setting("Trades and market moves, carried through the whole balance sheet", WhatIf)
    projection: Projection | None = setting("The years ahead, for the own-risk assessment", rules="no-2019")
    narrative: Narrative = setting("The actuary's own words", Narrative)

    @classmethod
    def usual_portfolio(cls, written: str) -> str:
        """The guide's name for one of the regulation's."""
        return liabilities.OTHER_PORTFOLIO_NAMES.get(as_word(written), written)

    @property
    def member_portfolios(self) -> tuple[str, ...]:
        return tuple(name for name in liabilities.GUARANTEED if (name, self.rules) != ("gammel", "no-2019"))

    @property
    def is_moved(self) -> bool:
        return any(vars(self.what_if).values())

    @property
    def has_actuarial_function(self) -> bool:
        return True

    @property
    def derives_scr(self) -> bool:
        return True

    @property
    def asks_for_adjusted_curve(self) -> bool:
        return self.rules == "no-2019"

    def booked_provisions(self, portfolio: str) -> float | None:
        return next((given.booked for name, given in self.portfolios.items() if name == portfolio), None)

    def day_of(self, table: str) -> date:
        if table != OPENING:
            return self.valuation_date
        # By way of the next day, so that the end of February stays that.
        after = self.valuation_date + timedelta(1)
        return date(after.year - 1, after.month, 1) + timedelta(after.day - 2)

    def has_place(self, key: Key) -> bool:
        match key:
            case ("portfolios", str(portfolio), name):
                return name in liabilities.portfolio_keys(self.rules, portfolio)
            case (*_, "classes" | "spread_classes", str(name)) if name.startswith("infrastructure"):
                return self.rules == "no-2019"
        return (self.rules, key[-1]) not in (("no-2019", "gammel"), ("no-2018", "duties"))

    def on_a_swedish_curve(self) -> Iterator[Finding]:
        text = "This is a Swedish curve, and not the one that the Norwegian rules prescribe."
        yield warning("swedish_curve_in_norway", "curve.method", text)


@dataclass(frozen=True, kw_only=True)
class Case(provisions.Case):
    keys: Keys
    own_parameters: Node | None = None
    member_years: MemberYears | None = None

    @classmethod
    def read_files(cls, keys: Any, tree: Node, resolver: Resolver) -> dict[str, Any]:
        read, sources = super().read_files(keys, tree, resolver), resolver.sources
        if named := tree.child("parameters"):
            with collected(resolver.problems):
                read["own_parameters"] = read_yaml(sources.file(named, ("parameters",)), resolver.problems)
        if table := resolver.long_tables.get(("holdings",)):
            with collected(resolver.problems):
                read["holdings"] = read_asset_list(*table, Holding, sources, keys.currency, keys.valuation_date)
        tables = {key: grid for key, (grid, _) in resolver.long_tables.items()}
        opening, closing = tables.get((*RESULT, "opening")), tables.get(("members", "table"))
        if opening and closing and not resolver.is_refused(("valuation_date",)):
            deaths = tables.get(DEATHS)
            read["member_years"] = read_years(opening, closing, deaths, keys, sources.findings, resolver.problems)
        is_settled = tree.find(DEATHS) or DEATHS in resolver.declared_none or resolver.is_refused(DEATHS)
        if tree.find(RESULT) and not is_settled:
            text = "the key is missing; name the table of those who died, or write `none`"
            resolver.problems.append(Problem(tree.locate(DEATHS), text))
        return read
