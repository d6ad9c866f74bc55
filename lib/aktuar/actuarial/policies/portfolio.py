"""One line's policies, to be projected on any economy. A run keeps the sums that were asked for, and no rows."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from aktuar.actuarial.policies.assumptions import Economy
from aktuar.actuarial.policies.keys import PolicyKeys
from aktuar.actuarial.policies.policy_file import Policies
from aktuar.actuarial.policies.products import PRODUCTS
from aktuar.actuarial.policies.valuation import floored_sums, yearly_sums
from aktuar.actuarial.policies.variants import Shocks
from aktuar.engine.expression import Array
from aktuar.engine.findings import Problem, RowsNotKept

Sums = dict[str, Array]


@dataclass(frozen=True)
class Profile:
    """The years until the last payment, without the contract boundary and with it, and the policies of each kind."""

    years: int
    years_within_boundary: int
    policies: float
    paying: float
    in_payment: float
    with_annuity: float
    # They have a premium, and death pays nothing on top of the account.
    pure_savings: float
    new: float

    @staticmethod
    def of(rows: Policies, keys: PolicyKeys) -> "Profile":
        pays, last_year = rows.premium > 0, rows.last_year
        if keys.boundary is not None and PRODUCTS[keys.product].ends_at_the_boundary:
            last_year = np.where(pays, np.minimum(last_year, keys.boundary), last_year)
        kinds = pays, rows.term == 0, rows.annuity_years > 0, pays & (rows.sum_assured == 0), rows.is_new
        counts = (float(rows.count @ kind) for kind in kinds)
        return Profile(int(rows.last_year.max()), int(last_year.max()), float(rows.count.sum()), *counts)


@dataclass(frozen=True)
class _Answer:
    question: str
    # Every number that the question was asked with.
    numbers: Array
    sums: Sums


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Its amounts are in the line's own currency."""

    keys: PolicyKeys
    on: date
    source: str
    profile: Profile
    # None in a run's copy of a case.
    rows: Policies | None
    _answers: list[_Answer] = field(default_factory=list)

    def flows(self, economy: Economy, variant: str = "expected", only_new: bool = False) -> Sums:
        """`variant` is one of VARIANTS."""

        def project(_: Policies) -> Sums:
            rows = self._merged[self._merged.is_new] if only_new else self._merged
            return yearly_sums(rows, self.keys, self.on, economy, variant, self.profile.years)

        return self._answer(f"{variant}, of the new" if only_new else variant, economy, {}, project)

    def floored(self, economy: Economy, shocks: Shocks) -> Sums:
        return self._answer(
            "floored", economy, shocks, lambda rows: floored_sums(rows, self.keys, self.on, economy, shocks)
        )

    @cached_property
    def _merged(self) -> Policies:
        assert self.rows
        return self.rows.merged()

    def _answer(self, question: str, economy: Economy, shocks: Shocks, project: Callable[[Policies], Sums]) -> Sums:
        years = self.profile.years
        numbers = np.hstack([economy.forward[:years], economy.inflation[:years], economy.unit_prices, *shocks.values()])
        # Another machine may fit the same curve to other last digits.
        tolerance = 0 if self.rows else 1e-11
        for answer in self._answers:
            if answer.question == question and np.abs(answer.numbers - numbers).max() <= tolerance:
                return answer.sums
        if self.rows is None:
            raise RowsNotKept(
                [Problem(self.source, "the run keeps no policies to project again; name the case instead")]
            )
        self._answers.append(_Answer(question, numbers, project(self.rows)))
        return self._answers[-1].sums

    def summary(self) -> dict[str, Any]:
        answers = [
            {
                "question": answer.question,
                "numbers": answer.numbers.tolist(),
                "sums": {name: values.tolist() for name, values in answer.sums.items()},
            }
            for answer in self._answers
        ]
        return {"source": self.source, "profile": asdict(self.profile), "answers": answers}

    @staticmethod
    def from_summary(summary: Mapping[str, Any], keys: PolicyKeys, on: date) -> "Portfolio":
        answers = [
            _Answer(
                kept["question"],
                np.array(kept["numbers"]),
                {name: np.array(sums) for name, sums in kept["sums"].items()},
            )
            for kept in summary["answers"]
        ]
        return Portfolio(keys, on, summary["source"], Profile(**summary["profile"]), None, answers)
