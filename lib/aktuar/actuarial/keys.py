"""The keys of the methods that belong to no country."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from aktuar.actuarial.curves.keys import CurveKeys, MainCurve
from aktuar.actuarial.guarantee.keys import Guarantee
from aktuar.actuarial.members.keys import Members
from aktuar.actuarial.run_off import RunOffYear
from aktuar.case import keys as common
from aktuar.case.sections import setting
from aktuar.engine.expression import Array
from aktuar.engine.findings import Finding
from aktuar.files.tree import Key


class Keys(common.Keys):
    # A row of the experience, for one age and sex, is often one person's.
    withheld: ClassVar[tuple[str, ...]] = ("members.table", "members.experience")
    of_the_period: ClassVar[tuple[str, ...]] = ("run_off", "holdings", "members.cash_flows")
    first_keys: ClassVar[tuple[str, ...]] = ("curve",)
    smallest_usual: ClassVar[Mapping[str, float]] = {
        "*.guaranteed_rate": 0.001,
        "curve*.spots.rate": 0.001,
        "curve*.swaps.rate": 0.001,
        "curve*.ufr": 0.001,
        "curve*.volatility_adjustment": 0.0001,
        "curve*.credit_adjustment": 0.0001,
        "curve*.lower_by": 0.00005,
        "curve*.shift": 0.00005,
        "members.*.partner.probability": 0.0105,
        "members.*.partner.table.probability": 0.0105,
        "members.*.table.improvement": 0.0005,
        "members.*.afp_take_up": 0.0105,
        "members.premium.*_growth": 0.001,
        "guarantee.*.asset_volatility": 0.003,
        "guarantee.*.buffer_cap": 0.003,
        "guarantee.*.rate_volatility": 0.0005,
        "guarantee.*.normal_volatility": 0.0005,
        "guarantee.*.correlation": 0.01,
    }

    curve: MainCurve | None = setting("The risk-free curve, post R.1")
    run_off: list[RunOffYear] = setting("Provisions by the year of payment, for any guaranteed portfolio", list)
    members: Members | None = setting("The members, from whom the provisions and the life stresses are derived")
    guarantee: Guarantee | None = setting("The time value of the interest guarantee, by simulation")

    @property
    def member_portfolios(self) -> tuple[str, ...]:
        """The portfolios that a member may be in."""
        return ()

    @property
    def further_curves(self) -> list[tuple[Key, CurveKeys, str]]:
        """Those that a part of the case has for itself, each with its key and its currency."""
        return []

    @property
    def needs_tariff(self) -> bool:
        return True

    @property
    def member_loadings(self) -> Array:
        """The administration reserve's share of each of those portfolios' payments."""
        given = {
            self.usual_portfolio(name): rate for name, rate in (self.members.loading if self.members else {}).items()
        }
        return np.array([given.get(name, 0.0) for name in self.member_portfolios] or [0.0])

    @property
    def has_member_file(self) -> bool:
        return self.members is not None and not self.members.cash_flows

    @property
    def writes_member_values(self) -> bool:
        return self.members is not None and self.members.write_values

    @property
    def has_provisions(self) -> bool:
        """Technical provisions need more from the members."""
        return False

    @property
    def stresses_provisions(self) -> bool:
        """Whether the rules ask what each stress of the members adds to each portfolio."""
        return False

    @property
    def needs_basic_curves(self) -> bool:
        """Those without the volatility adjustment."""
        return self.has_provisions

    @property
    def asks_for_adjusted_curve(self) -> bool:
        """Whether the rules take EIOPA's curve with the volatility adjustment."""
        return False

    def booked_provisions(self, portfolio: str) -> float | None:
        return None

    def on_a_swedish_curve(self) -> Iterator[Finding]:
        """What to say if the rules prescribe another."""
        yield from ()
