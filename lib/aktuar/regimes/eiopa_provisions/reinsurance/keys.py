"""The keys of a line's reinsurance, and of the reinsurers."""

from typing import ClassVar

from aktuar.actuarial.claims.keys import OfAnOrigin, Payment
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Amount, Maturity, Name, Plus, Probability, Share, Year


class NetToGross(OfAnOrigin):
    ratio: Share = setting("Net over gross. The coming origin's is for the premium provision", REQUIRED)


class Recovery(Section):
    year: Maturity = setting("The year of payment, from 1", REQUIRED)
    amount: Amount = setting("Recoveries less reinsurance premiums", REQUIRED)


class Treaty(Section):
    has_plain_columns: ClassVar[bool] = True
    needs_one_of: ClassVar[tuple[str, ...]] = ("share", "retention")

    share: Share | None = setting("A quota share")
    commission: Share = setting("On the premiums that a `share` or `net_paid` cedes", 0.0)
    retention: Plus | None = setting("Or an excess of loss: what is kept of each large claim")
    limit: Plus | None = setting("The most that it pays for one claim")
    net_paid: list[Payment] = setting("Or the triangle of payments net of it, by annex V", list)
    from_year: Year | None = setting("The first origin year that it covers")
    to_year: Year | None = setting("The last")
    placed: dict[Name, Share] = setting("Each reinsurer's share of it", dict)
    reinsurer: Name | None = setting("Or the one reinsurer that takes all of it")

    @property
    def placement(self) -> dict[str, float]:
        return {self.reinsurer: 1.0} if self.reinsurer else self.placed

    @property
    def years(self) -> range:
        return range(self.from_year or 0, (self.to_year or 9999) + 1)


class Reinsurance(Section):
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {"net_to_gross": ("net_to_gross_by_origin",)}

    treaties: list[Treaty] = setting("A programme, in which each treaty acts on what the earlier ones leave", list)
    share: Share | None = setting("Or one ceded share of everything")
    net_to_gross: Share | None = setting("Or net over gross, by annex V: a ratio, or a table as below")
    net_to_gross_by_origin: list[NetToGross] = setting("Net over gross, by origin", list)
    cash_flows: list[Recovery] = setting("The reinsurers' payments, alone or besides the treaties", list)
    default_probability: Probability | None = setting("Over twelve months, for all that is not `placed`")


class Reinsurer(Section):
    name: Name = setting("As `placed` names it", REQUIRED)
    default_probability: Probability = setting("Over twelve months", REQUIRED)
