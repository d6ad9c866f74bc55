"""Turns a fund's report in FinDatEx's Tripartite Template into rows of an asset list."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd

from aktuar.actuarial.holdings.fund_derivatives import Derivatives
from aktuar.actuarial.holdings.fund_fields import LAYOUT, Position
from aktuar.actuarial.holdings.keys import BONDS, DERIVATIVES, RATINGS, Holding, country_code, second_best
from aktuar.case.tables.layouts import layout_of
from aktuar.engine.findings import Finding, InputError, Problem, warning
from aktuar.engine.messages import phrase
from aktuar.files.cells import Cells
from aktuar.files.layout import Settings
from aktuar.files.tpt import positions_of

_BY_CIC = {
    "1": "government_bond", "13": "municipal_bond", "14": "municipal_bond", "2": "bond", "26": "covered_bond",
    "27": "covered_bond", "3": "equity", "3X": "unlisted_equity", "4": "fund", "5": "bond", "6": "bond", "7": "deposit",
    "73": "term_deposit", "74": "term_deposit", "8": "loan", "84": "mortgage", "9": "property",
    "A1": "equity_future", "A2": "interest_swap", "A3": "currency_forward", "D1": "interest_swap",
    "D2": "currency_forward", "D3": "currency_forward", "E2": "currency_forward", "F1": "credit_default_swap",
    **dict.fromkeys("ABCDEF", "other_derivative"),
}  # fmt: skip
_CONVERTIBLE = "22"
_NOT_LISTED = ("XL", "XT")
_ZONES: dict[float, str] = {1: "developed", 2: "developed", 3: "other"}
# Field 132. Infrastructure corporates, 3 and 4, are outside article 164a of Regulation 2015/35.
_PROJECT_DEBT, _PROJECT_EQUITY = 1, 2
_INELIGIBLE_COLLATERAL = (0, 4)
# By the first three letters, in English, Norwegian and Swedish.
_RATE_TYPES = {"fix": "fixed", "fas": "fixed", "inf": "indexed"} | dict.fromkeys(("flo", "fly", "var"), "floating")
_TRADED_OFF_EXCHANGE = ("D", "E", "F")
# The template writes 9999-12-31 for a perpetual, and other systems some other distant day.
_PERPETUAL_FROM_YEARS = 101
_LONGEST_DURATION = 200
_NET_ASSETS_GAP = 0.005


@dataclass
class FundReport:
    cells: Cells
    settings: Settings
    fund_id: str
    currency: str
    valuation_date: date
    mortgage_post: str
    valued_on: date | None = None
    count: int = 0
    # What had to be assumed, and the rows that it concerns.
    remarks: dict[Finding, list[int]] = field(default_factory=lambda: defaultdict(list))
    _faults: list[tuple[int, str]] = field(default_factory=list)

    def holdings(self) -> pd.DataFrame:
        table, remarks = positions_of(self.cells, LAYOUT, self.settings, self.fund_id, self.valuation_date)
        self.remarks.update({remark: [] for remark in remarks})
        positions, source = _as_positions(table), table["source"].iloc[0]
        self.count = len(positions)
        self.valued_on = next((position.valued_on for position in positions if position.valued_on), None)
        for position in positions:
            position.valued_on = self.valued_on
            position.kind = self._kind(position)
            position.rate_type = _RATE_TYPES.get(position.rate_type.lower()[:3], "")
        Derivatives(self.currency, self._remark).settle(positions)
        self._sign_values(positions, table["net_assets"].max())
        holdings = [holding for position in positions for holding in self._holdings(position)]
        if self._faults:
            raise InputError(Problem(f"{source} {row}", text) for row, text in self._faults)
        forms = {name: expects.form for name, expects in layout_of(Holding).columns.items()}
        forms |= {"zone": "text", "portfolio": "code"}
        blank = {name: {"range": math.nan, "flag": False}.get(form, "") for name, form in forms.items()}
        return pd.DataFrame([blank | holding for holding in holdings]).assign(source=source)

    def _remark(self, code: str, position: Position, template: str, /, **values: object) -> None:
        self.remarks[warning(code, "holdings", template, **values)].append(position.row)

    def _refuse(self, position: Position, text: str) -> None:
        self._faults.append((position.row, text))

    def _sign_values(self, positions: list[Position], net_assets: float) -> None:
        """A sold derivative can be worth something, so its value stays as it is where the fund then adds up."""
        flagged = [position for position in positions if position.is_flagged_as_liability and position.value > 0]
        for is_derivative in (False, True):
            adds_up = abs(math.fsum(position.value for position in positions) - net_assets) <= 1e-6 * abs(net_assets)
            for position in flagged:
                if (position.kind in DERIVATIVES) == is_derivative and not (is_derivative and adds_up):
                    position.value *= -1
        total = math.fsum(position.value for position in positions)
        if abs(total - net_assets) > _NET_ASSETS_GAP * abs(net_assets):
            text = "The positions add up to {total:,.0f}, and field 5 says {stated:,.0f}. Is one missing?"
            self.remarks[warning("tpt_total", "holdings", text, total=total, stated=net_assets)] = []

    def _kind(self, position: Position) -> str:
        code = position.code
        kind = _BY_CIC.get(code) or _BY_CIC.get(code[:1])
        if kind is None and (position.value < 0 or position.is_flagged_as_liability):
            text = "A liability of the fund counts as an overdraft, which bears currency risk alone."
            self._remark("tpt_liability", position, text)
            return "deposit"
        if kind is None:
            text = "Fields 12 and 131 give no known kind, so it counts as type 2 equity."
            self._remark("tpt_no_kind", position, text)
            return "fund"
        if code[:1] in _TRADED_OFF_EXCHANGE and not (position.issuer or position.group):
            text = "Fields 46 and 49 name no counterparty, so the derivative bears no counterparty risk."
            self._remark("tpt_no_counterparty", position, text)
        if len(position.cic) != 4:
            self._remark("tpt_no_cic", position, "Field 12 is blank or no CIC, so the kind is taken from field 131.")
        if code[:1] in ("5", "6"):
            text = "Structured notes and securitisations count as plain bonds, which may flatter them."
            self._remark("tpt_structured", position, text)
            return kind
        return self._kind_of_debt(position, kind) if kind in BONDS else _kind_of_share(position, kind)

    def _kind_of_debt(self, position: Position, kind: str) -> str:
        if position.is_guaranteed and kind != "government_bond":
            text = "Field 57 says that a state guarantees the debt. The rules exempt only what a state has issued, "
            self._remark("tpt_guaranteed", position, text + "so it bears spread risk by its own rating.")
        if position.covered.upper() == "NC" and kind == "covered_bond":
            text = "Field 12 says covered and field 55 not covered, so it counts as a plain bond."
            self._remark("tpt_not_covered", position, text)
            return "bond"
        if position.covered.upper() == "C" and kind == "bond":
            return "covered_bond"
        is_project = position.infrastructure == _PROJECT_DEBT and kind in ("bond", "loan")
        return "infrastructure_bond" if is_project else kind

    def _holdings(self, position: Position) -> Iterator[dict[str, Any]]:
        kind = position.kind
        holding = {name: getattr(position, name) for name in ("row", "kind", "value", "currency", "issuer", "group")}
        holding |= {
            "name": position.name or f"Position {position.row}",
            "exposure": position.exposure,
            "rating": _rating(position.quality) or second_best(position.rating) or "unrated",
            "reference_rating": _rating(position.underlying_quality) or "",
            "modified_duration": abs(position.duration),
            **self._location(position, kind),
            **self._collateral(position),
        }
        if position.redemption.lower() == "defaulted":
            holding["rating"] = "CCC"
        if kind in (*BONDS, "mortgage"):
            holding |= self._durations(position)
        elif kind == "credit_default_swap":
            holding["spread_duration"] = position.years_to(position.matures_on)
            if not holding["spread_duration"] < _PERPETUAL_FROM_YEARS:
                holding["kind"] = "other_derivative"
        if kind in ("credit_default_swap", "equity_future") and math.isnan(position.exposure):
            holding["kind"] = "other_derivative"
        yield holding
        if position.code == _CONVERTIBLE and (conversion := self._conversion(position)):
            yield conversion

    def _conversion(self, bond: Position) -> dict[str, Any] | None:
        """The right to convert, as a future on the shares beside the bond."""
        if not 0 <= bond.delta <= 1:
            text = "A convertible has no delta in field 93, so it counts as a bond without equity risk."
            self._remark("tpt_no_delta", bond, text)
            return None
        text = "A convertible counts as a bond, and bears equity risk on its exposure times the delta in field 93."
        self._remark("tpt_convertible", bond, text)
        return {
            "row": bond.row,
            "name": f"{bond.name or f'Position {bond.row}'}, conversion right",
            "kind": "equity_future",
            "value": 0.0,
            "currency": bond.currency,
            "exposure": bond.delta * (bond.value if math.isnan(bond.exposure) else bond.exposure),
            **self._location(bond, "equity_future"),
        }

    def _durations(self, bond: Position) -> dict[str, float]:
        reported = abs(bond.duration_to_call if math.isnan(bond.duration) else bond.duration)
        left, is_floating = bond.years_to(bond.matures_on), bond.rate_type == "floating"
        is_perpetual = bond.matures_on and bond.matures_on.year - self.valuation_date.year > _PERPETUAL_FROM_YEARS
        if is_perpetual:
            left = bond.years_to(bond.callable_on)
            if not 0 < left < _PERPETUAL_FROM_YEARS:
                return self._without_an_end(bond, reported)
        if reported > _LONGEST_DURATION:
            self._refuse(bond, f"field 90 or 91 is above {_LONGEST_DURATION}; expected a duration in years")
        if math.isnan(left) and (math.isnan(reported) or is_floating):
            cause = "a floating rate" if is_floating else "no duration in field 90"
            self._refuse(bond, f"a bond with {cause} needs fields 6 and 39")
        durations = {"modified_duration": reported}
        if math.isnan(reported) or (not reported and left > 0.1 and not is_floating):
            durations = {"duration": left, "modified_duration": math.nan}
            end = phrase("the call date" if is_perpetual else "maturity")
            text = "Field 90 is blank or 0, so the time to {end} stands in for the duration."
            self._remark("tpt_no_duration", bond, text, end=end)
        elif bond.kind in BONDS and not bond.rate_type and reported <= 1 < left - 1:
            is_floating = True
            text = "Field 32 gives no rate type. With so short a duration, the bond counts as floating."
            self._remark("tpt_no_rate_type", bond, text)
        return durations | {"spread_duration": left} if is_floating and bond.kind in BONDS else durations

    def _without_an_end(self, bond: Position, reported: float) -> dict[str, float]:
        if not reported <= _LONGEST_DURATION:
            self._refuse(bond, "a perpetual bond needs a duration in field 90, or a call date in field 43")
        text = "A perpetual bond has no coming call date in field 43, so its reported duration is its spread duration"
        self._remark("tpt_perpetual", bond, text + ". That understates the risk if its rate floats.")
        return {"modified_duration": reported}

    def _collateral(self, position: Position) -> dict[str, float]:
        if position.kind == "mortgage":
            if not position.collateral >= 0:
                text = "Field 139 gives no value for a mortgage's home, so the whole loan counts in {post}."
                self._remark("tpt_no_home_value", position, text, post=self.mortgage_post)
            return {"collateral_value": position.collateral if position.collateral > 0 else 0.0}
        counts = position.collateral > 0 and position.collateral_eligibility not in _INELIGIBLE_COLLATERAL
        return {"collateral": position.collateral} if counts else {}

    def _location(self, position: Position, kind: str) -> dict[str, str]:
        """An issuer's own country matters for the state's bonds; for a share, the exchange's does."""
        listed, zone, exchanges = position.cic[:2], "", []
        if kind == "equity":
            zone, exchanges = _ZONES.get(position.zone, ""), [listed]
        elif kind == "equity_future":
            exchanges = [position.underlying_country, position.underlying_cic[:2]]
            zone = "other" if position.underlying_zone == 0 else _ZONES.get(position.underlying_zone, "")
            if not (zone or country_code(*exchanges)):
                zone, exchanges = _ZONES.get(position.zone, ""), [listed]
        country = country_code(*exchanges, position.country)
        if exchanges and country and not (zone or country_code(*exchanges)):
            text = "Fields 12 and 13 do not say where the share is listed, so field 52 is used."
            self._remark("tpt_no_exchange", position, text)
        if not (country or zone) and kind in ("government_bond", "municipal_bond", "equity", "equity_future"):
            text = "Field 52 gives no country, so it is taken from field 12, or else as outside the OECD."
            self._remark("tpt_no_country", position, text)
        return {"country": country or country_code(listed) or "XA", "zone": zone}


def _as_positions(table: pd.DataFrame) -> list[Position]:
    # numpy gives a day as a date, and a blank as None.
    columns = [column.to_numpy("datetime64[D]") if column.dtype.kind == "M" else column for _, column in table.items()]
    rows, names = zip(*(column.tolist() for column in columns), strict=True), list(map(str, table))
    return [Position.model_construct(**dict(zip(names, row, strict=True))) for row in rows]


def _kind_of_share(position: Position, kind: str) -> str:
    if kind in ("equity", "unlisted_equity") and position.infrastructure == _PROJECT_EQUITY:
        return "infrastructure_equity"
    is_unlisted = position.cic[:2].upper() in _NOT_LISTED or position.zone == 0
    return "unlisted_equity" if kind == "equity" and is_unlisted else kind


def _rating(step: float) -> str | None:
    """A credit quality step's class. Step 9 says that there is no rating."""
    return None if math.isnan(step) else RATINGS[int(step)] if step < 7 else "unrated"
