"""Everything that the rest of the calculation takes from the members. Only `rows` says anything about a person."""

import io
import logging
import zlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import compress

import numpy as np

from aktuar.actuarial.case import Case
from aktuar.actuarial.curves import Curve
from aktuar.actuarial.members import checks, membership, premium, profile, valuation
from aktuar.actuarial.members.bases import Assumptions, assumptions_of, calendar_time
from aktuar.actuarial.members.benefits import BENEFITS, COVERS, OLD_AGE_PENSION, Benefit
from aktuar.actuarial.members.cohorts import Stress
from aktuar.actuarial.members.coverage import refuse_gaps
from aktuar.actuarial.members.derivation import STRESSES, Totals, booked_reserves, by_year, projected, totals_of
from aktuar.actuarial.members.member_file import Membership
from aktuar.actuarial.members.pooling import NoPooling, Pooling, pooling_findings
from aktuar.actuarial.members.valuation import Discount, Payments, RowValues, Scenario, Valuer, value_members
from aktuar.engine import Figure
from aktuar.engine.expression import Array, Mask
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Finding

_WORTH_TELLING = 50_000
_CHECK_NUMBERS = 10_000
# The technical provisions' sensitivity to mortality.
LIGHTER_MORTALITY = 0.1


@dataclass(frozen=True)
class Study:
    present: list[str]
    # Those of a member file are pooled unless it has `write_values`, so that each rests on at least five people.
    payments: Payments
    losses: dict[str, float]
    figures: list[Figure]
    findings: list[Finding]
    # The value of each year's payments, for the best estimate and for each stress's loss. Only a move of the curve
    # needs them, so they are worked out when asked for.
    yearly_values: Callable[[], dict[str, Array]]
    # For the technical provisions, by portfolio and time: `lighter` payments at a lower mortality, and years `lived`.
    # By portfolio alone, `untimed_<stress>` is 1 where so few contracts count in it that their timing is hidden.
    others: dict[str, Array] = field(default_factory=dict)
    rows: RowValues | None = None
    # The count of rows and a check number, which tell last year's file from this year's.
    sums: list[float] = field(default_factory=list)
    # The sum of the booked reserves of each portfolio that has any, or None where some of its rows lack one.
    booked: dict[str, float | None] = field(default_factory=dict)
    # Without them, the payments are not pooled.
    exact_totals: Totals | None = None
    # The covers that some member has.
    benefits: tuple[str, ...] = ()
    # The keys of a basis that some row needs. None for a run that did not store them.
    assumptions_used: tuple[str, ...] | None = None
    # Whether the experience gives any `new_disabled`. A run does not keep its rows.
    observes_disability: bool = False

    def totals(self, discount: Discount) -> Totals:
        return self.exact_totals or totals_of(self.payments, discount)


def benefits_in(exact: Payments) -> tuple[str, ...]:
    return tuple(name for at, name in enumerate(COVERS) if exact.tariff[:, :, at : at + 1].any())


def assumptions_used(members: Membership) -> tuple[str, ...]:
    held = (benefit for benefit in BENEFITS if benefit.yearly_amount(members).any())
    return tuple(dict.fromkeys(key for benefit in held for key in benefit.needs))


def with_check_number(rows: int, benefit_sums: Sequence[float]) -> list[float]:
    """A benefit's sum may be one person's pension. The check number is too short to give it back."""
    return [rows, zlib.crc32(repr(list(benefit_sums)).encode()) % _CHECK_NUMBERS]


def _benefit_sums(members: Membership) -> list[float]:
    """A file with only the three plain benefits has the same number in every version."""
    sums = [float(amount.sum()) for amount in members.amounts.values()]
    return sums if any(sums[len(COVERS) :]) else sums[: len(COVERS)]


def source_of(case: Case) -> str:
    if case.aggregates:
        return f"Derived from the members' aggregates in {case.aggregates.name}"
    named = (source.name for source in case.sources if source.use == "members.table")
    otherwise = "the members in the case" if case.keys.has_member_file else "the projected payments"
    return f"Derived from {next(named, otherwise)}"


def study_members(case: Case, curve: Curve, style: NumberStyle, stresses: Sequence[Stress], by_cover: bool) -> Study:
    """`stresses` are in the order of STRESSES. Exact totals are kept `by_cover` only where the rules ask for it."""
    keys, portfolios = case.keys.members, case.keys.member_portfolios
    assert keys
    if case.members:
        return _of_a_file(case, curve, style, stresses, by_cover)
    payments, added = projected(keys.cash_flows, portfolios)
    losses = {name: float(paid @ curve.discount_at(payments.times)) for name, paid in added.items()}
    present = [name for name in portfolios if any(row.portfolio == name for row in keys.cash_flows)]
    figures = list(profile.yearly_payments(payments, source_of(case)))
    findings = list(checks.cheaper_under_stress(keys.cash_flows, curve.discount_at))
    paid = {"best_estimate": payments.best_estimate.sum(axis=(0, 1, 2)), **added}
    values = {name: by_year(payments, flows * curve.discount_at(payments.times)) for name, flows in paid.items()}
    return Study(present, payments, losses, figures, findings, lambda: values)


def _added_payments(
    members: Membership,
    counts: Mask,
    best: Assumptions,
    stress: Stress,
    now: float,
    gap: float,
    benefits: Sequence[Benefit] = BENEFITS,
) -> Array | float:
    """What a stress adds over time, for the rows that count in it."""
    if not counts.any():
        return 0
    amounts = {name: amount * counts for name, amount in members.amounts.items()}
    together = replace(members, amounts=amounts, rate=np.zeros(len(counts)), portfolio=np.zeros_like(members.portfolio))
    before, after = Valuer(together, now, gap, benefits).payments(Scenario(best), Scenario(best, stress=stress))
    return np.asarray((after - before).sum(axis=(0, 1, 2)))


def _of_a_file(case: Case, curve: Curve, style: NumberStyle, stresses: Sequence[Stress], by_cover: bool) -> Study:
    members, keys = case.members, case.keys.members
    assert members and keys and keys.best_estimate
    # Without a tariff the best estimate stands in for it, and nothing that rests on the tariff is shown.
    booked = keys.tariff or keys.best_estimate
    refuse_gaps(case, case.member_layers or members, keys.tariff, keys.best_estimate)
    if len(members) > _WORTH_TELLING:
        logging.getLogger("aktuar").info(f"Valuing {len(members):,} rows on two bases and three stresses")
    on, portfolios, source = case.keys.valuation_date, case.keys.member_portfolios, source_of(case)
    tariff, best = (assumptions_of(basis, booked, on) for basis in (booked, keys.best_estimate))
    now, gap = calendar_time(on), max(abs(tariff.age_difference), abs(best.age_difference))
    valuer = Valuer(members, now, gap)
    exact, rows = value_members(valuer, tariff, best, stresses, curve.discount_at, len(portfolios))

    covered = list(compress(COVERS, (True, booked.partner, booked.disability)))
    by_stress = dict(zip(STRESSES, stresses, strict=True))

    def pooled() -> tuple[Pooling, Payments]:
        pools = (NoPooling if keys.write_values else partial(Pooling, members))(exact, curve.discount_at)
        return pools, pools.payments()

    with ThreadPoolExecutor(1) as beside:
        pooling = beside.submit(pooled)
        odd_rows = list(checks.odd_rows(members))
        losses = {name: valuation.counted_losses(members.contract, rows, name) for name in STRESSES}
        tables = list(membership.membership(members, rows, losses, by_stress, source))
    pools, payments = pooling.result()
    figures = [
        *(table for table in tables if keys.tariff or "_reserve" not in table.name),
        *membership.reconciliation(members, rows.reserve, case.keys.unit, source, keys.write_values),
        *profile.life_expectancies(({"Tariff": tariff} if keys.tariff else {}) | {"Best estimate": best}, now, source),
        *(profile.worked_example(tariff, covered, now) if keys.tariff else ()),
        *profile.experience(keys.experience, best, now, case.place("members", "experience")),
        *profile.yearly_payments(payments, source),
    ]
    by_name = {figure.name: figure for figure in figures}
    findings = [*odd_rows, *checks.odd_bases(keys, by_name), *checks.against_experience(by_name)]
    findings += checks.against_the_books(members, rows.reserve, style)
    findings += pooling_findings(exact, payments, curve.discount_at, portfolios)
    if keys.premium and case.member_layers:
        figures += premium.by_employer(case.member_layers, rows.reserve, tariff, now, portfolios, source)
        findings += premium.on_the_rows(case.member_layers, portfolios)
    others = _for_the_provisions(members, pools, best, now, gap, len(portfolios)) if case.keys.has_provisions else {}

    def counted(name: str, portfolio: int) -> Mask:
        return np.asarray((losses[name] != 0) & (members.portfolio == portfolio))

    def added_by_portfolio(name: str, benefits: Sequence[Benefit]) -> Iterator[Array]:
        """As payments at mid-year, since a line may value them on another curve than this one."""
        for at, paid in enumerate(payments.best_estimate.sum(axis=(1, 2))):
            counts = counted(name, at)
            added = _added_payments(members, counts, best, by_stress[name], now, gap, benefits)
            pattern = by_year(payments, paid * curve.discount_at(payments.times))
            values = pools.yearly_loss(added, pattern, members.contract[counts])
            yield values / curve.discount_at(np.arange(0.5, len(values), dtype=float))

    for name in STRESSES if case.keys.stresses_provisions else ():
        others[f"payments_{name}"] = np.array(list(added_by_portfolio(name, BENEFITS)))
        others[f"lived_{name}"] = np.array(list(added_by_portfolio(name, [_HEADS])))
        stressed = (members.contract[counted(name, at)] for at in range(len(portfolios)))
        others[f"untimed_{name}"] = np.array([pools.hides_timing(contracts) for contracts in stressed], float)

    @cache
    def yearly_values() -> dict[str, Array]:
        estimate = pools.yearly_values(payments)

        def loss(name: str) -> tuple[str, Array]:
            added = _added_payments(members, counts := losses[name] != 0, best, by_stress[name], now, gap)
            return name, pools.yearly_loss(added, estimate, members.contract[counts])

        with valuation.own_threads() as threads:
            return {"best_estimate": estimate, **dict(threads.map(loss, STRESSES))}

    return Study(
        present=[name for name, count in zip(portfolios, np.bincount(members.portfolio), strict=False) if count],
        payments=payments,
        losses={name: float(loss.sum()) for name, loss in losses.items()},
        figures=figures,
        findings=findings,
        yearly_values=yearly_values,
        others=others,
        rows=rows,
        sums=with_check_number(len(members), _benefit_sums(members)),
        booked=booked_reserves(members, portfolios),
        exact_totals=totals_of(exact, curve.discount_at, by_cover),
        benefits=benefits_in(exact),
        assumptions_used=assumptions_used(case.member_layers or members),
        observes_disability=any(row.new_disabled is not None for row in keys.experience),
    )


def _end_of_contract(members: Membership) -> Array:
    """The age at which the last of its benefits ends."""
    last = np.zeros(members.contract.max() + 1)
    for benefit in BENEFITS:
        _, end = benefit.paying_ages(members)
        np.maximum.at(last, members.contract, np.where(benefit.yearly_amount(members) > 0, end, 0))
    return last[members.contract]


# One a year for each contract, however many rows it has, so that its payments are the years lived.
_HEADS = replace(
    OLD_AGE_PENSION,
    yearly_amount=lambda members: 1 / np.bincount(members.contract)[members.contract],
    start_age=None,
    end_age=_end_of_contract,
)


def _for_the_provisions(
    members: Membership, pools: Pooling, best: Assumptions, now: float, gap: float, count: int
) -> dict[str, Array]:
    lighter = Scenario(best, stress=Stress(mortality=1 - LIGHTER_MORTALITY))
    (paid,) = Valuer(members, now, gap).payments(lighter, count=count)
    at_one_rate = replace(members, rate=np.zeros(len(members)))
    lived, longer = Valuer(at_one_rate, now, gap, [_HEADS]).payments(Scenario(best), lighter, count=count)
    return {
        "lighter": pools.by_portfolio(paid),
        "lived": pools.years_lived(members, _HEADS, lived.sum(axis=(1, 2))),
        "lived_lighter": pools.years_lived(members, _HEADS, longer.sum(axis=(1, 2))),
    }


def as_csv(members: Membership, rows: RowValues) -> bytes:
    """Each row's values, by its number in the member file."""
    written, columns = io.BytesIO(), vars(rows)
    table = np.column_stack([members.row, *columns.values()])
    np.savetxt(written, table, ["%d", *["%.10g"] * len(columns)], ",", header=",".join(["row", *columns]), comments="")
    return written.getvalue()
