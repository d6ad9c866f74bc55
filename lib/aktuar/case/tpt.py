"""Reads a fund's report in FinDatEx's Tripartite Template, as rows of an asset list."""

import json
import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from aktuar.case.frames import Frame, frame_of
from aktuar.case.grid import Cells, Grid, columns_below, find_header, unreadable
from aktuar.case.schema.holdings import BONDS, Currency, Holding, country_code, second_best
from aktuar.case.schema.market import RATINGS
from aktuar.case.sections import REQUIRED, Section, keys_of, setting
from aktuar.case.values import Amount, Count, Date, Group, Name, Signed
from aktuar.expression import Unit
from aktuar.files.content import read_text
from aktuar.files.notation import EITHER_MARK
from aktuar.findings import InputError, Problem, refusal


class Position(Section):
    """The fields that are read. Each label is the field's number."""

    share_class: Name | None = setting("1")
    net_assets: Amount | None = setting("5")
    valued_on: Date | None = setting("6")
    cic: Name | None = setting("12")
    legs: Name | None = setting("16")
    name: Name | None = setting("17")
    side: Name | None = setting("17b")
    nominal: Amount | None = setting("19")
    currency: Currency = setting("21", REQUIRED)
    value: Amount = setting("24", REQUIRED)
    exposure: Amount | None = setting("28")
    rate_type: Name | None = setting("32")
    matures_on: Date | None = setting("39")
    issuer: Group | None = setting("46")
    group: Group | None = setting("49")
    country: Name | None = setting("52")
    quality: Count | None = setting("59")
    duration: Signed | None = setting("90")
    underlying_country: Name | None = setting("73")
    underlying_cic: Name | None = setting("67")
    underlying_quality: Count | None = setting("89")
    rating: Name | None = setting("112")
    category: Name | None = setting("131")


_FIELDS = {info.meaning.title.label: name for name, info in keys_of(Position).items()}
_BY_CIC = {
    "1": "government_bond", "13": "municipal_bond", "14": "municipal_bond", "2": "bond", "26": "covered_bond",
    "27": "covered_bond", "3": "equity", "3X": "unlisted_equity", "4": "fund", "5": "bond", "6": "bond", "7": "deposit",
    "73": "term_deposit", "74": "term_deposit", "8": "loan", "84": "mortgage", "9": "property",
    "A1": "equity_future", "A2": "interest_swap", "A3": "currency_forward", "D1": "interest_swap",
    "D2": "currency_forward", "E2": "currency_forward", "F1": "credit_default_swap",
    **dict.fromkeys("ABCDEF", "other_derivative"),
}  # fmt: skip
_NOT_LISTED = ("XL", "XT")
_RATE_TYPES = {
    "fix": "fixed",
    "fas": "fixed",
    "flo": "floating",
    "fly": "floating",
    "var": "floating",
    "inf": "indexed",
}
_TRADED_OFF_EXCHANGE = ("D", "E", "F")
_LONGEST_DURATION = 200
_NET_ASSETS_GAP = 0.005


def field_number(heading: str) -> str | None:
    found = re.match(r"\s*(\d+[a-z]?)(?:[-_ ]\s*\D|\s*$)", heading, re.IGNORECASE)
    return found[1].lower() if found else None


def is_field(heading: str) -> bool:
    return field_number(heading) in _FIELDS


def is_report(cells: Cells) -> bool:
    top = find_header(cells, is_field)
    found = {heading for heading in cells.rows[top] if is_field(heading)} if top is not None else set()
    # A row of an asset list may hold a few such numbers by chance.
    return len(found) > 7 or sum(not heading.strip().isdigit() for heading in found) > 2


def _by_field_number(problem: Problem) -> Problem:
    place, _, name = problem.place.rpartition(", ")
    return Problem(f"{place}, field {keys_of(Position)[name].meaning.title.label}", problem.text)


def json_cells(path: Path) -> Cells:
    try:
        positions = json.loads(read_text(path), parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise refusal(path.name, f"this is not valid JSON: {error}") from None
    if not (isinstance(positions, list) and positions and all(isinstance(one, dict) for one in positions)):
        raise refusal(path.name, "expected a TPT report: a list of positions, each with its fields")
    headings = list(dict.fromkeys(heading for position in positions for heading in position))
    rows = [["" if one.get(heading) is None else str(one[heading]) for heading in headings] for one in positions]
    return Cells(path.name, [headings, *rows], "json", are_trimmed=False)


@dataclass
class FundReport:
    cells: Cells
    currency: str
    valued_on: date | None = None
    # What had to be assumed, and the rows that it concerns.
    remarks: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def holdings(self) -> Frame:
        positions = self._positions()
        rows = [
            dict(zip(positions.columns, values, strict=True))
            for values in zip(*map(positions.__getitem__, positions.columns), strict=True)
        ]
        for row in rows:
            is_liability = "L" in (str(row["side"]).upper(), str(row["category"]).upper())
            row["value"] = -abs(row["value"]) if is_liability else row["value"]
            row["kind"] = self._kind(row)
            row["rate_type"] = _RATE_TYPES.get(str(row["rate_type"]).lower()[:3])
        self._check_whole(rows)
        self._settle_legs(rows)
        problems: list[Problem] = []
        converted = [self._holding(row, problems) for row in rows]
        if problems:
            raise InputError(problems)
        columns = {}
        for name, info in keys_of(Holding).items():
            is_text = info.shape.expects and info.shape.expects.unit is Unit.TEXT
            columns[name] = np.array([one.get(name) for one in converted], object if is_text else float)
        return Frame(columns | {"source": positions["source"], "row": positions["row"]})

    def _positions(self) -> Frame:
        top = find_header(self.cells, is_field) or 0
        numbers, columns = columns_below(self.cells, top)
        is_json = self.cells.delimiter == "json"
        grid = Grid(
            self.cells.name,
            [int(number) - is_json for number in numbers],
            {},
            row_word="position" if is_json else "row",
        )
        grid.undecided = EITHER_MARK if self.cells.delimiter == ";" else None
        found = [
            (_FIELDS[number], column) for heading, column in columns if (number := field_number(heading)) in _FIELDS
        ]
        grid.columns = {name: ["" if cell.upper() == "N/A" else cell for cell in column] for name, column in found}
        counts = Counter(name for name, _ in found)
        problems = [
            Problem(grid.name, f"field {number} is {'repeated' if counts[name] else 'missing'}")
            for number, name in _FIELDS.items()
            if counts[name] > 1 or (number in ("12", "21", "24") and not counts[name])
        ]
        if (
            problems := problems
            or list(unreadable(grid))
            or [Problem(grid.name, "there are no positions")] * (not len(numbers))
        ):
            raise InputError(problems)
        positions = frame_of(grid, Position, problems)
        if problems:
            raise InputError(map(_by_field_number, problems))
        return positions

    def _check_whole(self, rows: list[dict[str, Any]]) -> None:
        if len({(row["share_class"], row["valued_on"]) for row in rows if row["share_class"]}) > 1:
            raise refusal(self.cells.name, "fields 1 and 6 show several funds or dates; expected one in each file")
        self.valued_on = rows[0]["valued_on"]
        total, stated = math.fsum(row["value"] for row in rows), rows[0]["net_assets"]
        if abs(total - stated) > _NET_ASSETS_GAP * abs(stated):
            self.remarks[f"The positions add up to {total:,.0f}, and field 5 says {stated:,.0f}. Is one missing?"] = []

    def _remark(self, row: dict[str, Any], text: str) -> None:
        self.remarks[text].append(row["row"])

    def _kind(self, row: dict[str, Any]) -> str:
        cic = (row["cic"] or "").upper()
        code = cic[2:] if len(cic) == 4 else (row["category"] or "").upper()
        kind = _BY_CIC.get(code) or _BY_CIC.get(code[:1])
        if kind is None and row["value"] < 0:
            self._remark(row, "A liability of the fund counts as an overdraft, which bears currency risk alone.")
            return "deposit"
        if code[:1] in _TRADED_OFF_EXCHANGE and not (row["issuer"] or row["group"]):
            self._remark(row, "Fields 46 and 49 name no counterparty, so the derivative bears no counterparty risk.")
        if kind is None:
            self._remark(row, "Fields 12 and 131 give no known kind, so it counts as type 2 equity.")
        elif len(cic) != 4:
            self._remark(row, "Field 12 is blank or no CIC, so the kind is taken from field 131.")
        if code[:1] in ("5", "6"):
            self._remark(row, "Structured notes and securitisations count as plain bonds, which may flatter them.")
        return "unlisted_equity" if kind == "equity" and cic[:2] in _NOT_LISTED else kind or "fund"

    def _settle_legs(self, rows: list[dict[str, Any]]) -> None:
        """Leaves an exposure on those legs alone that the shocks move."""
        contracts = defaultdict(list)
        for row in rows:
            contracts[row["kind"], row["legs"] or row["row"]].append(row)
        for (kind, _), legs in contracts.items():
            if kind == "interest_swap":
                self._settle_swap(legs)
            elif kind == "currency_forward":
                self._settle_forward(legs)
            elif kind == "equity_future":
                for leg in legs:
                    self._settle_short(leg)
            elif kind == "credit_default_swap" and legs[0]["nominal"] < 0 < legs[0]["exposure"]:
                self._remark(legs[0], "Field 28 is positive and field 19 negative. The protection counts as sold.")

    def _settle_short(self, leg: dict[str, Any]) -> None:
        if leg["nominal"] < 0 < leg["exposure"]:
            leg["exposure"] *= -1
            self._remark(leg, "Field 28 is positive and field 19 negative. The position counts as sold.")

    def _settle_swap(self, legs: list[dict[str, Any]]) -> None:
        fixed = [leg for leg in legs if leg["rate_type"] == "fixed"]
        if not fixed:
            unmarked = [leg for leg in legs if leg["rate_type"] is None]
            fixed = sorted(unmarked, key=lambda leg: -abs(np.nan_to_num(leg["duration"])))[:1]
        is_plain = fixed and not any(leg["rate_type"] == "indexed" for leg in legs)
        for leg in legs:
            if not is_plain:
                leg["kind"] = "other_derivative"
            elif not any(leg is one for one in fixed):
                leg["exposure"] = leg["duration"] = 0.0
            elif math.isnan(leg["exposure"] + leg["duration"]) or not leg["duration"]:
                leg["kind"] = "other_derivative"
            else:
                leg["exposure"] = math.copysign(leg["exposure"], -1 if self._pays_fixed(leg) else 1)

    def _pays_fixed(self, leg: dict[str, Any]) -> bool:
        words = set(re.split(r"[^a-z]+", (leg["name"] or "").lower()))
        says_pay, says_receive = words & {"p", "pay", "payer"}, words & {"r", "rec", "receive", "receiver"}
        # Two minus signs say the same thing twice, and must not cancel.
        pays = bool(leg["exposure"] < 0 or leg["duration"] < 0)
        if (says_receive and not says_pay) if pays else (leg["nominal"] < 0 or (says_pay and not says_receive)):
            pays = pays or bool(leg["nominal"] < 0 and not says_receive)
            side = "paying" if pays else "receiving"
            self._remark(
                leg, f"A swap's name and its fields 19, 28 and 90 disagree on its side. It counts as {side} fixed."
            )
        return pays

    def _settle_forward(self, legs: list[dict[str, Any]]) -> None:
        if len(legs) == 1:
            self._settle_short(legs[0])
            self._remark(
                legs[0], "A currency contract has one leg only. The other is taken to be in the case's currency."
            )
        elif all(leg["exposure"] > 0 for leg in legs):
            # The side is then in the nominal amounts, if anywhere.
            for leg in legs:
                leg["exposure"] *= -1 if leg["nominal"] < 0 else 1
        is_known = len(legs) == 1 or min(leg["exposure"] for leg in legs) < 0 < max(leg["exposure"] for leg in legs)
        for leg in legs:
            if not is_known or any(math.isnan(other["exposure"]) for other in legs):
                leg["kind"] = "other_derivative"
            elif leg["currency"] == self.currency:
                leg["exposure"] = 0.0

    def _holding(self, row: dict[str, Any], problems: list[Problem]) -> dict[str, Any]:
        kind, duration, left = row["kind"], abs(row["duration"]), math.nan
        if row["matures_on"] and self.valued_on:
            left = min(max((row["matures_on"] - self.valued_on).days / 365.25, 0), _LONGEST_DURATION)
        holding = {name: row[name] for name in ("kind", "value", "currency", "issuer", "group", "exposure")}
        holding |= {"name": row["name"] or f"Position {row['row']}", "country": self._country(row)}
        holding |= {
            "rating": _rating(row["quality"]) or second_best(row["rating"] or "") or "unrated",
            "reference_rating": _rating(row["underlying_quality"]),
            "modified_duration": duration,
        }
        is_floating = row["rate_type"] == "floating"
        if kind in (*BONDS, "mortgage") and (math.isnan(duration) or (not duration and left > 0.1 and not is_floating)):
            holding |= {"duration": left, "modified_duration": math.nan}
            self._remark(row, "Field 90 is blank or 0, so the time to maturity stands in for the duration.")
        elif kind in BONDS and not row["rate_type"] and duration <= 1 < left - 1:
            is_floating = True
            self._remark(row, "Field 32 gives no rate type. With so short a duration, the bond counts as floating.")
        if kind == "credit_default_swap" or (kind in BONDS and is_floating):
            holding["spread_duration"] = left
        if kind in (*BONDS, "mortgage") and math.isnan(left) and (math.isnan(duration) or is_floating):
            cause = "a floating rate" if is_floating else "no duration in field 90"
            problems.append(Problem(f"{row['source']} {row['row']}", f"a bond with {cause} needs fields 6 and 39"))
        if kind == "mortgage":
            holding["collateral_value"] = 0.0
            self._remark(row, "The report gives no value for a mortgage's home, so the whole loan counts in M.13.")
        needed = {"credit_default_swap": row["exposure"] + left, "equity_future": row["exposure"]}
        return holding | ({"kind": "other_derivative"} if math.isnan(needed.get(kind, 0)) else {})

    def _country(self, row: dict[str, Any]) -> str:
        listed, kind = (row["cic"] or "")[:2], row["kind"]
        underlying = (row["underlying_country"], (row["underlying_cic"] or "")[:2], listed)
        # An issuer's own country matters for the state's bonds; for a share, the exchange's does.
        candidates = {"equity": (listed,), "equity_future": underlying}.get(kind, ())
        if found := country_code(*candidates, row["country"]):
            return found
        if kind in ("government_bond", "municipal_bond", "equity", "equity_future"):
            self._remark(row, "Field 52 gives no country, so it is taken from field 12, or else as outside the OECD.")
        return country_code(listed) or "XA"


def _rating(step: float) -> str | None:
    """A credit quality step's class. Step 9 says that there is no rating."""
    return None if math.isnan(step) else RATINGS[int(step)] if step < 7 else "unrated"
