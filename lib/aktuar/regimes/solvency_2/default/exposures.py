"""The reinsurers, the deposits and the derivatives, each with the name that it belongs to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.engine import Figure, Kind, Title, labels_figure
from aktuar.engine.constants import Parameters
from aktuar.engine.expression import Array, Column, Table, Unit
from aktuar.engine.findings import Finding, refusal, warning
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2.case import Case
from aktuar.regimes.solvency_2.default.keys import Reinsurer
from aktuar.regimes.solvency_2.figures import Maker, RowSum, Steps, derived
from aktuar.regimes.solvency_2.market.assets import Assets

_KEY = ("scr", "reinsurers")
MITIGATION = "netting_mitigation"


def default_steps(case: Case, assets: Assets | None, provisions: Valuation | None, constants: Parameters) -> Steps:
    findings: list[Finding] = []
    reinsurers = _reinsurers(case, provisions, findings)

    def probabilities(ratings: Sequence[int] | Column, if_unrated: str) -> Array:
        return np.take([*constants["step_defaults"].values(), constants[if_unrated]], np.asarray(ratings, int))

    ceded = pd.DataFrame(
        {
            "name": [row.name for row in reinsurers],
            "pd": probabilities([RATINGS.index(row.rating or "unrated") for row in reinsurers], "unrated_default"),
            "recoverables": [row.recoverables for row in reinsurers],
            "mitigation": [row.risk_mitigation or 0 for row in reinsurers],
            "collateral": [row.collateral for row in reinsurers],
        }
    )
    rows = pd.DataFrame(columns=["party", "name", "pd", "value", "collateral", "is_deposit", "is_derivative"])
    if assets:
        party, names = assets.parties
        held = {"party": party, "name": np.array(names, object)[party], "value": assets.value}
        held |= {"pd": probabilities(assets.rating, "unrated_bank_default"), "collateral": assets.column("collateral")}
        rows = pd.DataFrame(held).assign(
            is_deposit=assets.of("deposit") & (assets.value > 0), is_derivative=assets.has_counterparty
        )
    deposits = (
        rows[rows["is_deposit"].astype(bool)].groupby(["name", "pd"], as_index=False, sort=False)[["value"]].sum()
    )
    by_party = rows[rows["is_derivative"].astype(bool)].groupby("party")
    netting = by_party.agg({"name": "first", "pd": "max", "value": "sum", "collateral": "sum"})

    listed = f"Derived from {case.holdings.name}" if case.holdings else "Not given"
    tables = {
        "reinsurer": ("Reinsurer", ceded, Maker(case.place(*_KEY), kind=Kind.INPUT)),
        "deposit": ("Bank", deposits, Maker(listed)),
        "netting": ("Counterparty", netting.assign(mitigation=0.0), Maker(listed)),
    }
    # Names that differ only in letter case are one.
    spelling = {name.casefold(): name for _, table, _ in reversed(tables.values()) for name in table["name"]}
    every_name = Table("Name", tuple(sorted(spelling.values(), key=str.casefold)), keyed=False)
    figures: list[Figure] = []
    for kind, (heading, table, make) in tables.items() if spelling else ():
        own = Table(heading, tuple(table["name"]), keyed=False)
        figures += _columns(kind, table, replace(make, rows=own))
        groups = (spelling[name.casefold()] for name in own.labels)
        figures.append(labels_figure(f"{kind}_name", Title("", "name", "Name"), own, groups, make.source, every_name))
    steps = Steps(figures, {"counterparties": (), **derived(["default_type1"])} if spelling else {}, findings)
    return steps + _type_2(case, assets, constants, Maker(listed))


_TITLES = {
    "pd": ("PD", "Probability of default"),
    "recoverables": ("REC", "Recoverables"),
    "value": ("V", "Value"),
    "mitigation": ("RM", "Risk mitigation"),
    "collateral": ("C", "Collateral"),
}


def _columns(kind: str, table: pd.DataFrame, make: Maker) -> Iterator[Figure]:
    for name in (name for name in _TITLES if name in table):
        symbol, label = _TITLES[name]
        unit = Unit.RATE if name == "pd" else Unit.AMOUNT
        yield make(f"{kind}_{name}", f"{symbol}_{kind[:3]}", label, table[name].to_numpy(float), unit)


def _reinsurers(case: Case, provisions: Valuation | None, findings: list[Finding]) -> list[Reinsurer]:
    """With their recoverables filled in, and with those that only the treaties name."""
    figure = (
        next((figure for figure in provisions.figures if figure.name == "tp_reinsurer"), None) if provisions else None
    )
    placed = (
        dict(zip(figure.rows.labels, figure.value.tolist(), strict=True)) if figure is not None and figure.rows else {}
    )
    by_name, rows = {name.casefold(): amount for name, amount in placed.items()}, []
    for at, row in enumerate(case.keys.scr.reinsurers):
        if row.recoverables is None and row.name.casefold() not in by_name:
            text = "there are no `recoverables`, and no treaty is placed with this name"
            raise refusal(case.place(*_KEY, at), text)
        rows.append(
            row
            if row.recoverables is not None
            else row.model_copy(update={"recoverables": by_name[row.name.casefold()]})
        )
    if blank := [row.name for row in rows if row.risk_mitigation is None]:
        text = "No `risk_mitigation` is given for {names:and}, so the loss on their default is too low."
        findings.append(warning("no_risk_mitigation", "scr.reinsurers", text, names=blank))
    known = {row.name.casefold() for row in rows}
    if missing := [name for name, amount in placed.items() if name.casefold() not in known and amount]:
        text = "Treaties are placed with {names:and}, which `scr.reinsurers` lacks. They count as unrated, and "
        text += "without any risk mitigation."
        findings.append(warning("reinsurer_not_listed", "scr.reinsurers", text, names=missing))
    return rows + [Reinsurer.model_construct(name=name, recoverables=placed[name]) for name in missing]


def _type_2(case: Case, assets: Assets | None, constants: Parameters, make: Maker) -> Steps:
    if assets is None:
        is_given = case.keys.scr.model_fields_set & {"receivables", "overdue_receivables"}
        return Steps(layout=derived(["default_type2"] if is_given else []))
    rows = assets.of("mortgage")
    unsecured = np.maximum(assets.value - constants["secured_share"] * assets.column("collateral_value"), 0)
    figure = make("unsecured_mortgages", "M", "Mortgages above their secured share", unsecured[rows].sum())
    return Steps([figure], derived(["default_type2"]), sums=[RowSum(figure, rows, unsecured, "Not secured")])
