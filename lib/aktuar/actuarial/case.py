"""A case with the files that the methods read: published curves, scenarios, assets and members."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from aktuar.actuarial.curves.conflicts import every_curve
from aktuar.actuarial.guarantee.scenario_file import ScenarioFile, read_scenario_file
from aktuar.actuarial.holdings.asset_list import AssetList
from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.keys import EARNED
from aktuar.actuarial.members.member_file import Membership, read_members
from aktuar.case import case as common
from aktuar.case.resolver import Resolver
from aktuar.case.tables.sources import Source
from aktuar.engine.findings import collected, refusal
from aktuar.files.eiopa_workbook import COUNTRIES, PublishedCurve, read_published_curve
from aktuar.files.tree import Key, Node, dotted

# The keys that the members' values depend on.
BEHIND_THE_MEMBERS = (
    "members", "curve", "valuation_date", "currency", "unit", "rules", "parameters", "constants",
    "technical_provisions",
)  # fmt: skip
# After a published curve's key, it names that curve without its volatility adjustment.
WITHOUT_ADJUSTMENT = "without adjustment"


@dataclass(frozen=True, kw_only=True)
class Case(common.Case):
    keys: Keys
    published_curves: Mapping[Key, PublishedCurve]
    scenarios: ScenarioFile | None = None
    # The earned rows of the member file, and all its layers.
    members: Membership | None = None
    member_layers: Membership | None = None
    holdings: AssetList | None = None
    # What a run keeps in place of the other tables about people, as JSON and by their keys.
    summaries: Mapping[str, Any] = field(default_factory=dict)

    @property
    def has_personal_rows(self) -> bool:
        return bool(self.members or self.summaries) and not self.aggregates

    def summaries_to_keep(self) -> Mapping[str, Any]:
        """Once the case has been calculated."""
        return self.summaries

    @classmethod
    def read_files(cls, keys: Keys, tree: Node, resolver: Resolver) -> dict[str, Any]:
        read: dict[str, Any] = {"published_curves": _published_curves(keys, tree, resolver)}
        if table := resolver.long_tables.get(("guarantee", "scenarios", "file")):
            with collected(resolver.problems):
                read["scenarios"] = read_scenario_file(table[0])
        table = resolver.long_tables.get(("members", "table"))
        if table and not resolver.is_refused(("valuation_date",), ("technical_provisions",)):
            with collected(resolver.problems):
                layers = read_members(table[0], keys, keys.valuation_date, "members.table", resolver.sources.findings)
                read |= {"member_layers": layers, "members": layers.where(layers.layer == EARNED)}
        return read


def _published_curves(keys: Keys, tree: Node, resolver: Resolver) -> dict[Key, PublishedCurve]:
    published, sources = {}, resolver.sources
    currencies = {key: currency for key, _, currency in keys.further_curves}
    for key, curve in every_curve(keys):
        if curve.method == "eiopa" and (named := tree.find((*key, "file"))):
            with collected(resolver.problems):
                country = curve.country or COUNTRIES.get(currency := currencies.get(key, keys.currency))
                if country is None:
                    raise refusal(tree.locate((*key, "country")), f"the key is missing; {currency} has no default")
                asked = curve.volatility_adjustment
                is_adjusted = keys.asks_for_adjusted_curve if asked is None else bool(asked)
                workbook = sources.file(named, (*key, "file"))
                published[key] = read = read_published_curve(workbook, country, is_adjusted)
                if keys.needs_basic_curves:
                    basic = read_published_curve(workbook, country, False) if is_adjusted else read
                    published[*key, WITHOUT_ADJUSTMENT] = basic
                sources.read.append(Source(workbook.resolve(), read.source, dotted(key), len(read.spot), read.date))
    return published
