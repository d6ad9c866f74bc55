"""Gathers rows into counterparties, and settles each one's rating, before any formula is recorded."""

import math
import re
from collections.abc import Iterator, Sequence

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.engine import Figure, Kind, Title
from aktuar.engine.expression import Table, Unit
from aktuar.regimes.norway.counterparty.keys import COUNTERPARTY_RATINGS, Deposit, Derivative, Rated, Treaty
from aktuar.regimes.norway.inputs import Inputs
from aktuar.regimes.norway.market.keys import Exposure, Named

_UNRATED_CLASS = 5


def parties(rows: Sequence[Named]) -> list[str]:
    """Each row's counterparty, or its group. Names that differ only in letter case are one name."""
    groups = {row.counterparty.casefold(): row.group for row in rows if row.group}

    def head(name: str) -> str:
        # A group may itself be named as a member of another.
        chain = [name]
        while (group := groups.get(chain[-1].casefold())) and group.casefold() not in map(str.casefold, chain):
            chain.append(group)
        return chain[-1]

    names = [head(row.counterparty) for row in rows]
    spelling = {name.casefold(): name for name in sorted(names, reverse=True)}
    return [spelling[name.casefold()] for name in names]


def plain_name(name: str) -> str:
    """A name without its letter case, punctuation and form of company, for telling that two spellings are one."""
    return re.sub(r"\W|\b(asa?|ab)$", "", name.casefold())


def _rows(rows: Sequence[Named]) -> Table:
    return Table("Counterparty", tuple(row.counterparty for row in rows), keyed=False)


def _groups(names: Sequence[str]) -> Table:
    return Table("Counterparty", tuple(sorted(set(names), key=str.casefold)), keyed=False)


def _rating(row: Exposure) -> str:
    return "unrated" if row.kind == "equity" or row.rating is None else row.rating


def _issuer_class(rows: Sequence[Exposure], method: str) -> str:
    ratings, exposure = [_rating(row) for row in rows], math.fsum(row.exposure for row in rows)
    rating = max(ratings, key=RATINGS.index)
    if method == "weighted" and exposure and len(set(ratings)) > 1:
        classes = [_UNRATED_CLASS if each == "unrated" else RATINGS.index(each) for each in ratings]
        mean = math.fsum(row.exposure * number for row, number in zip(rows, classes, strict=True)) / exposure
        rating = RATINGS[math.ceil(round(mean, 9))]
    return f"covered_{rating}" if rows[0].kind == "covered_bond" and rating in ("AAA", "AA") else rating


def concentration_figures(inputs: Inputs) -> Iterator[Figure]:
    market, key = inputs.case.keys.market, ("market", "concentration")
    rows = market.concentration
    issuers = [
        f"{name}, covered bonds" if row.kind == "covered_bond" else name
        for name, row in zip(parties(rows), rows, strict=True)
    ]
    members: dict[str, list[Exposure]] = {}
    for issuer, row in zip(issuers, rows, strict=True):
        members.setdefault(issuer, []).append(row)
    table, grouped = _rows(rows), _groups(issuers)
    yield from inputs.columns(Exposure, rows, table, key)
    yield inputs.labels("row_kind", "Kind", table, (row.kind.replace("_", " ") for row in rows), key)
    yield inputs.labels("row_rating", "Rating", table, map(_rating, rows), key)
    yield inputs.labels("row_issuer", "Counted with", table, issuers, key, grouped)
    classes = (_issuer_class(members[issuer], market.concentration_rating) for issuer in grouped.labels)
    yield inputs.labels("issuer_class", "Class", grouped, classes, key)


def counterparty_figures(inputs: Inputs) -> Iterator[Figure]:
    section = inputs.case.keys.counterparty
    every: list[Rated] = [*section.reinsurance, *section.derivatives, *section.deposits]
    names = parties(every)
    grouped, unassigned = _groups(names), iter(names)
    for prefix, name, row_type in (
        ("treaty", "reinsurance", Treaty),
        ("derivative", "derivatives", Derivative),
        ("deposit", "deposits", Deposit),
    ):
        rows, key = getattr(section, name), ("counterparty", name)
        table = _rows(rows)
        yield from inputs.columns(row_type, rows, table, key)
        yield inputs.labels(f"{prefix}_rating", "Rating", table, (row.rating for row in rows), key)
        yield inputs.labels(f"{prefix}_party", "Counted with", table, [next(unassigned) for _ in rows], key, grouped)

    ranked = sorted(zip(names, every, strict=True), key=lambda pair: COUNTERPARTY_RATINGS.index(pair[1].rating))
    worst = {name: row.rating for name, row in ranked}
    lowest = [worst[name] for name in grouped.labels]
    yield inputs.labels("worst_rating", "Lowest rating", grouped, lowest, ("counterparty",))
    title, treaties = Title("", "own", "1 if the treaty has its own figure"), _rows(section.reinsurance)
    source = inputs.case.place("counterparty", "reinsurance")
    marks = [row.risk_mitigation is not None for row in section.reinsurance]
    yield Figure.of("has_own_mitigation", title, Unit.NUMBER, marks, source, treaties, kind=Kind.INPUT)
