"""Refuses keys of the technical provisions that are each readable, but do not fit together."""

from collections.abc import Collection, Iterator

import numpy as np

from aktuar.actuarial.claims.conflicts import claims_conflicts
from aktuar.actuarial.curves.conflicts import curve_conflicts
from aktuar.actuarial.guarantee.conflicts import guarantee_conflicts
from aktuar.actuarial.members.conflicts import member_conflicts
from aktuar.actuarial.policies.conflicts import policy_conflicts
from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.case.key_paths import sections_of
from aktuar.engine.expression import Array
from aktuar.files.tree import Key
from aktuar.regimes.eiopa_provisions.case import Keys
from aktuar.regimes.eiopa_provisions.keys import PARTS, Line, RiskMargin, TechnicalProvisions, WithInflation
from aktuar.regimes.eiopa_provisions.reinsurance.conflicts import reinsurance_conflicts

_ROOT = ("technical_provisions",)
_NOT_WITH_POLICIES = ("cash_flows", "paid_up_cash_flows", "members", "indexation")
_RESTS_ON = {
    "expense_per_member": ("members",),
    "indexation": ("cash_flows", "members"),
    "paid_up_cash_flows": ("cash_flows",),
    "alternatives": ("cash_flows", "members", "policies"),
    "ulae": ("claims",),
}


def conflicts(keys: Keys) -> Iterator[Conflict]:
    """Of a case that has the technical provisions or a curve, and nothing else."""
    yield from section_conflicts(keys)
    if keys.technical_provisions is None and keys.is_moved:
        yield Conflict(("what_if",), "there are no `technical_provisions` to move; use `curve.shift`", (_ROOT,))
    if keys.technical_provisions is None and keys.curve is None:
        yield Conflict(("curve",), "the key is missing; `rules: eiopa` calculates a curve")


def section_conflicts(keys: Keys) -> Iterator[Conflict]:
    """Under rules whose members and guarantees serve the technical provisions alone."""
    yield from valuation_conflicts(keys)
    yield from repeated(("run_off",), [(row.portfolio, row.year) for row in keys.run_off], "year")
    for name in dict.fromkeys(row.portfolio for row in keys.run_off if row.portfolio not in _simulated(keys)):
        text = f"under `rules: {keys.rules}` this serves `guarantee` alone, which has no portfolio {name}"
        yield Conflict(("run_off",), text, (("guarantee",),))
    yield from member_conflicts(keys)
    if keys.members and keys.members.outside_model:
        yield Conflict(
            ("members", "outside_model"), f"under `rules: {keys.rules}`, give such reserves a line of their own"
        )
    if keys.technical_provisions is None:
        for name in (name for name in ("members", "guarantee") if getattr(keys, name)):
            yield Conflict((name,), "this key needs `technical_provisions` or Norwegian rules", (_ROOT,))


def valuation_conflicts(keys: Keys) -> Iterator[Conflict]:
    yield from curve_conflicts(keys)
    yield from _lines(keys)
    yield from guarantee_conflicts(keys)


def _simulated(keys: Keys) -> Collection[str]:
    return keys.guarantee.portfolios if keys.guarantee else ()


def _lines(keys: Keys) -> Iterator[Conflict]:
    section = keys.technical_provisions
    if section is None:
        return
    if keys.curve is None:
        yield Conflict(("curve",), "the key is missing; the provisions are valued on it")
    if section.roll_forward and not (keys.previous or section.previous):
        yield Conflict(("previous",), "the key is missing; a roll-forward starts from it")
    if not (section.lines or section.roll_forward):
        yield Conflict((*_ROOT, "lines"), "expected at least one line")
    for name, line in section.lines.items():
        yield from _line(line, (*_ROOT, "lines", name), keys, section.roll_forward)
        yield from reinsurance_conflicts(line, (*_ROOT, "lines", name), [row.name for row in section.reinsurers])
    yield from repeated((*_ROOT, "reinsurers"), [row.name for row in section.reinsurers], "name")
    yield from repeated((*_ROOT, "lines"), [line.members for line in section.lines.values() if line.members], "members")
    for key, inner in sections_of(section, _ROOT):
        if isinstance(inner, WithInflation):
            years = sorted(row.year for row in inner.inflation_by_year)
            if years != list(range(1, len(years) + 1)):
                yield Conflict((*key, "inflation_by_year"), "expected one row for each year from 1")
    if section.risk_margin and not section.roll_forward:
        yield from _risk_margin(section.risk_margin, section, keys)
    named = {name: line.guarantee for name, line in section.lines.items() if isinstance(line.guarantee, str)}
    for name, portfolio in named.items():
        if portfolio not in _simulated(keys):
            text = f"found “{portfolio}”; expected an amount, or a portfolio under `guarantee.portfolios`"
            yield Conflict((*_ROOT, "lines", name, "guarantee"), text, (("guarantee",),))
    yield from repeated((*_ROOT, "lines"), list(named.values()), "guarantee")


def _line(line: Line, key: Key, keys: Keys, is_rolled: bool) -> Iterator[Conflict]:
    if line.as_a_whole is not None and line.has(*PARTS, "reinsurance"):
        yield Conflict((*key, "as_a_whole"), "a line that is valued as a whole has no other part; unbundle it into two")
    elif not (is_rolled or line.has_parts):
        yield Conflict(key, f"the line has nothing to value; expected as_a_whole, {', '.join(PARTS)}")
    if line.has("volume") and not is_rolled:
        yield Conflict((*key, "volume"), "this is for `roll_forward: true`; give `new_business` instead")
    for name in ("new_business", "assumption_changes") if is_rolled and not line.has_parts else ():
        if line.has(name):
            yield Conflict((*key, name), "a roll-forward would not add this; give `volume`, or a line of its own")
    if line.cash_flows and line.members:
        yield Conflict((*key, "members"), "expected either `cash_flows` or `members`")
    if line.policies:
        yield from policy_conflicts(line.policies, (*key, "policies"))
        for name in filter(line.has, _NOT_WITH_POLICIES):
            yield Conflict((*key, name), "the line's `policies` give its payments, so it cannot have this too")
    if line.members and keys.members is None:
        yield Conflict(("members",), f"the key is missing; the line {key[-1]} is valued from it")
    for name, bases in _RESTS_ON.items():
        if line.has(name) and not line.has(*bases) and not (line.policies and name in _NOT_WITH_POLICIES):
            yield Conflict((*key, name), f"this needs {' or '.join(bases)}", tuple((*key, base) for base in bases))
    tables = {(*key, name): getattr(line, name) for name in ("cash_flows", "paid_up_cash_flows")}
    tables |= {(*key, "alternatives", name): rows for name, rows in line.alternatives.items()}
    for table, rows in tables.items():
        yield from repeated(table, [row.year for row in rows], "year")
    if indexed := line.indexation:
        if indexed.floor is not None and indexed.cap is not None and indexed.floor > indexed.cap:
            yield Conflict((*key, "indexation", "floor"), "the floor is above the cap")
        sections = filter(None, (indexed, line, keys.technical_provisions))
        if not any(section.inflation is not None or section.inflation_by_year for section in sections):
            yield Conflict((*key, "indexation", "inflation"), "the key is missing; the benefits follow it")
    if line.overheads and not line.overheads.last_year:
        yield Conflict((*key, "overheads", "last_year"), "found 0; annex I divides by it")
    if line.claims:
        yield from claims_conflicts(line.claims, (*key, "claims"))
    yield from _currency(line, key, keys.currency)
    yield from _expenses(line, key)


def _currency(line: Line, key: Key, currency: str) -> Iterator[Conflict]:
    if line.currency in (None, currency):
        if line.exchange_rate not in (None, 1):
            yield Conflict((*key, "exchange_rate"), f"this needs a `currency` other than the case's, {currency}")
        return
    yield from needs(line, key, ("exchange_rate", "curve"), f"a line in {line.currency} needs it")
    if line.members:
        yield Conflict((*key, "members"), f"the members are valued in {currency}; give the line's `cash_flows` instead")


def _expenses(line: Line, key: Key) -> Iterator[Conflict]:
    if (cover := line.premium_provision) and cover.expense_ratio > cover.combined_ratio:
        yield Conflict(
            (*key, "premium_provision", "expense_ratio"), "it is a part of `combined_ratio`, and is above it"
        )
    if not (ulae := line.ulae):
        return
    if not ulae.history:
        yield from needs(ulae, (*key, "ulae"), ["ratio"], "expected that, or the `history` to derive it from")
    elif not sum(row.claims for row in ulae.history):
        yield Conflict((*key, "ulae", "history"), "the claims add up to 0, and so give no ratio")
    yield from repeated((*key, "ulae", "history"), [row.year for row in ulae.history], "year")


def _risk_margin(margin: RiskMargin, section: TechnicalProvisions, keys: Keys) -> Iterator[Conflict]:
    key, valued = (*_ROOT, "risk_margin"), [name for name, line in section.lines.items() if line.as_a_whole is None]
    wanted = {"given": ["table"], **dict.fromkeys("23", [] if keys.derives_scr else ["scr"])}
    if not keys.derives_run_off:
        yield from needs(margin, key, ["method"], "expected given, 1, 2, 3 or 4")
        wanted["1"] = ["risks"]
    yield from needs(margin, key, wanted.get(margin.method or "", ()), f"method {margin.method} needs it")
    for name in valued if margin.method == "4" else ():
        yield from needs(section.lines[name], (*_ROOT, "lines", name), ["risk_margin_share"], "method 4 needs it")
    if sorted(row.year for row in margin.table) != list(range(len(margin.table))):
        yield Conflict((*key, "table"), "expected one row for each year from 0")
    named: dict[Key, str | None] = {(*key, "risks", at, "line"): risk.line for at, risk in enumerate(margin.risks)}
    for place, line in (named | {(*key, "allocation", name): name for name in margin.allocation}).items():
        if line and line not in valued:
            yield Conflict(place, f"found {line}; expected one of {', '.join(valued)}", ((*_ROOT, "lines"),))
    if margin.allocation and not sum(margin.allocation.values()):
        yield Conflict((*key, "allocation"), "the weights add up to 0")
    count = len(margin.risks)
    if (count > 1 or (count and margin.correlations)) and (fault := _fault_of(margin, count)):
        yield Conflict((*key, "correlation"), fault, ((*key, "correlations"), (*key, "risks")))


def _fault_of(margin: RiskMargin, count: int) -> str | None:
    if margin.correlation is None and not margin.correlations:
        return "the key is missing; the risks are aggregated with it"
    if margin.correlations and {len(margin.correlations), *map(len, margin.correlations)} != {count}:
        return f"expected {count} rows of {count}, one for each risk"
    matrix = correlation_matrix(margin)
    if not np.allclose(matrix, matrix.T) or not np.allclose(matrix.diagonal(), 1):
        return "expected a symmetric matrix with 1 on its diagonal"
    return "no risks can be correlated like this" if np.linalg.eigvalsh(matrix).min() < -1e-9 else None


def correlation_matrix(margin: RiskMargin) -> Array:
    if margin.correlations:
        return np.array(margin.correlations, float)
    return np.where(np.eye(len(margin.risks)), 1.0, margin.correlation or 0)
