"""The cells of the public templates that the calculation gives, each as a post with its row and column codes.

The codes are from EIOPA's taxonomy, of which EIOPA owns the copyright. The labels are ours.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from aktuar.engine import Figure, Position, Post, RuleSet, Title, carried
from aktuar.engine.expression import UNDEFINED, Amount, Columns, Number, Unit, add, where
from aktuar.regimes.eiopa_provisions.best_estimate.business import LINES_OF_BUSINESS
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.valuation import Valuation
from aktuar.regimes.solvency_2 import business
from aktuar.regimes.solvency_2.business import SEGMENTS, Lines, among

TITLES = {
    "S.02.01": "Balance sheet",
    "S.12.01": "Life and health SLT technical provisions",
    "S.17.01": "Non-life technical provisions",
    "S.19.01": "Non-life claims",
    "S.23.01": "Own funds",
    "S.25.01": "Solvency capital requirement",
    "S.28.01": "Minimum capital requirement",
}
_OTHER_LIFE = (30, 32, 34, 36)
_PARTS = {"tp_as_a_whole": "as a whole", "tp_best_estimate": "best estimate", "tp_risk_margin": "risk margin"}
_RECOVERABLES = {
    270: ("Reinsurance recoverables", range(1, 37)),
    280: ("Non-life, and health like it", business.NON_LIFE_BUSINESS),
    290: ("Non-life", business.NON_LIFE),
    300: ("Health like non-life", business.HEALTH_NSLT),
    310: ("Life, and health like it", (*business.HEALTH_SLT, *_OTHER_LIFE)),
    320: ("Health like life", business.HEALTH_SLT),
    330: ("Life", _OTHER_LIFE),
    340: ("Unit-linked", business.UNIT_LINKED),
}
# Each with whether its three parts follow in the next rows.
_PROVISIONS = {
    510: ("Non-life, and health like it", business.NON_LIFE_BUSINESS, False),
    520: ("Non-life", business.NON_LIFE, True),
    560: ("Health like non-life", business.HEALTH_NSLT, True),
    600: ("Life, and health like it", (*business.HEALTH_SLT, *_OTHER_LIFE), False),
    610: ("Health like life", business.HEALTH_SLT, True),
    650: ("Life", _OTHER_LIFE, True),
    690: ("Unit-linked", business.UNIT_LINKED, True),
}
_LIFE_COLUMNS = {
    20: ("With profit", (30,)),
    30: ("Unit-linked", (31,)),
    60: ("Other life", (32,)),
    90: ("Annuities from claims", (34,)),
    100: ("Accepted reinsurance", (36,)),
    150: ("Total life", business.LIFE),
    160: ("Health", (29,)),
    190: ("Annuities from health claims", (33,)),
    200: ("Health reinsurance", (35,)),
    210: ("Total health", business.HEALTH_SLT),
}
_LIFE_ROWS = {
    10: ("Valued as a whole", "tp_as_a_whole"),
    30: ("Gross best estimate", "tp_best_estimate"),
    80: ("Recoverables", "recoverable"),
    90: ("Net best estimate", "tp_net"),
    100: ("Risk margin", "tp_risk_margin"),
    200: ("Technical provisions", "tp_total"),
}
_NON_LIFE_ROWS = {
    10: ("Valued as a whole", "tp_as_a_whole"),
    60: ("Gross premium provision", "tp_premium_provision"),
    150: ("Net premium provision", "kept_premium_provision"),
    160: ("Gross claims provision", "tp_best_estimate", "tp_premium_provision"),
    250: ("Net claims provision", "reserve_volume"),
    260: ("Gross best estimate", "tp_best_estimate"),
    270: ("Net best estimate", "tp_net"),
    280: ("Risk margin", "tp_risk_margin"),
    320: ("Technical provisions", "tp_total"),
    330: ("Recoverables", "recoverable"),
}
# By template and column: each row's label and figure.
_CARRIED = {
    ("S.02.01", 10, "Value"): {
        500: ("Total assets", "assets"),
        900: ("Total liabilities", "liabilities"),
        1000: ("Excess of assets over liabilities", "excess"),
    },
    ("S.23.01", 10, "Total"): {
        540: ("Own funds that count for the SCR", "eligible"),
        550: ("Own funds that count for the MCR", "eligible_mcr"),
        580: ("SCR", "scr"),
        600: ("MCR", "mcr"),
    },
    ("S.23.01", 60, "Value"): {700: ("Excess of assets over liabilities", "excess")},
    ("S.25.01", 100, "Value"): {
        130: ("Operational risk", "operational"),
        140: ("Loss absorbed by the provisions", "adjustment_provisions"),
        150: ("Loss absorbed by deferred tax", "adjustment_tax"),
        210: ("Capital add-on", "add_on"),
        220: ("Solvency capital requirement", "scr"),
    },
    ("S.28.01", 10, "Result"): {10: ("Linear requirement, non-life", "mcr_non_life")},
    ("S.28.01", 40, "Result"): {200: ("Linear requirement, life", "mcr_life")},
    ("S.28.01", 50, "Net provisions"): {
        210: ("With profit, guaranteed", "mcr_guaranteed"),
        220: ("With profit, discretionary", "mcr_discretionary"),
        230: ("Unit-linked", "mcr_unit_linked"),
        240: ("Other life and health", "mcr_other_life"),
    },
    ("S.28.01", 60, "Capital at risk"): {250: ("All life obligations", "mcr_capital_at_risk")},
    ("S.28.01", 70, "Value"): {
        300: ("Linear requirement", "mcr_linear"),
        340: ("Within the corridor", "mcr_combined"),
        350: ("Absolute floor", "absolute_floor"),
        400: ("Minimum capital requirement", "mcr"),
    },
}
_MODULES = {
    10: ("Market risk", "market"),
    20: ("Counterparty default risk", "default"),
    30: ("Life risk", "life"),
    40: ("Health risk", "health"),
    50: ("Non-life risk", "non_life"),
    70: ("Intangible asset risk", "intangible"),
    100: ("Basic requirement", "basic"),
}
_ORIGINS_SHOWN = 10
# Between the label of a cell's row and that of its column.
SEPARATOR = " — "


def _sum_of_lines(parts: Columns) -> Amount:
    return add(parts)


def _difference(parts: Columns, less: Columns) -> Amount:
    return add(parts) - add(less)


def _diversification(
    whole: Amount, market: Amount, default: Amount, life: Amount, health: Amount, non_life: Amount, intangible: Amount
) -> Amount:
    return whole - (market + default + life + health + non_life + intangible)


def _ratio(requirement: Amount, funds: Amount) -> Number:
    return where(requirement > 0, funds / requirement, UNDEFINED)


def _title(template: str, row: tuple[int, str], column: tuple[int, str]) -> Title:
    return Title(f"{template}.R{row[0]:04}.C{column[0]:04}", "", f"{row[1]}{SEPARATOR}{column[1]}")


@dataclass
class _Cells:
    lines: Lines
    posts: list[Post] = field(default_factory=list)
    layout: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def add(self, title: Title, post: Post) -> None:
        # As totals they need no working of their own in a chapter.
        self.posts.append(replace(post, title=title, name=title.post.replace(".", "_"), is_total=True))

    def summed(self, title: Title, numbers: Collection[int], figure: str, less: str = "") -> None:
        self.layout[entry := f"line:{title.post}"] = among(self.lines, numbers)
        self.add(
            title,
            Post(title, _difference if less else _sum_of_lines, within=entry, bind={"parts": figure, "less": less}),
        )

    def carried(self, title: Title, figure: str) -> None:
        self.add(title, carried("", "", "", of=figure))


def template_position(lines: Lines, provisions: Valuation | None) -> Position:
    cells = _Cells(lines)
    for (template, column, heading), rows in _CARRIED.items():
        for row, (label, figure) in rows.items():
            cells.carried(_title(template, (row, label), (column, heading)), figure)
    _requirements(cells)
    if lines:
        _balance_sheet(cells)
        _provisions(cells)
    figures = list(_claims(provisions, lines)) if provisions else []
    return Position(RuleSet(tuple(cells.posts)), figures, cells.layout, lambda _: "EIOPA's template")


def _requirements(cells: _Cells) -> None:
    for column, twin in (((30, "Net"), "_net"), ((40, "Gross"), "")):
        for row, (label, figure) in _MODULES.items():
            cells.carried(_title("S.25.01", (row, label), column), figure + twin)
        title = _title("S.25.01", (60, "Diversification"), column)
        bind = {"whole" if name == "basic" else name: name + twin for _, name in _MODULES.values()}
        cells.add(title, Post(title, _diversification, bind=bind))
    for row, name, funds in ((620, "scr", "eligible"), (640, "mcr", "eligible_mcr")):
        title = _title("S.23.01", (row, f"Own funds over the {name.upper()}"), (10, "Total"))
        cells.add(title, Post(title, _ratio, bind={"requirement": name, "funds": funds}))


def _balance_sheet(cells: _Cells) -> None:
    def title(row: int, label: str) -> Title:
        return _title("S.02.01", (row, label), (10, "Value"))

    for row, (label, numbers) in _RECOVERABLES.items():
        cells.summed(
            title(row, label if row == min(_RECOVERABLES) else f"Recoverables: {label.lower()}"), numbers, "recoverable"
        )
    for row, (label, numbers, has_parts) in _PROVISIONS.items():
        cells.summed(title(row, f"Provisions: {label.lower()}"), numbers, "tp_total")
        for step, (figure, part) in enumerate(_PARTS.items() if has_parts else (), start=1):
            cells.summed(title(row + 10 * step, f"{label}: {part}"), numbers, figure)


def _provisions(cells: _Cells) -> None:
    segments = {20 + 10 * at: (name, numbers) for at, (name, numbers) in enumerate(SEGMENTS.items())}
    non_life: dict[int, tuple[str, Collection[int]]] = {
        code: (_segment_label(numbers), numbers) for code, (_, numbers) in segments.items()
    }
    tables: dict[str, tuple[Mapping[int, tuple[str, ...]], Mapping[int, tuple[str, Collection[int]]]]] = {
        "S.12.01": (_LIFE_ROWS, _LIFE_COLUMNS),
        "S.17.01": (_NON_LIFE_ROWS, non_life | {180: ("Total", business.NON_LIFE_BUSINESS)}),
    }
    for template, (rows, columns) in tables.items():
        for column, (heading, numbers) in columns.items():
            for row, (label, *figures) in rows.items() if among(cells.lines, numbers) else ():
                cells.summed(_title(template, (row, label), (column, heading)), numbers, *figures)
    for row, (name, numbers) in segments.items():
        if among(cells.lines, numbers):
            for part, figure in (
                ((20, "Net provisions"), "segment_provisions"),
                ((30, "Net premiums"), "segment_premiums"),
            ):
                cells.carried(_title("S.28.01", (row, _segment_label(numbers)), part), f"{figure}.{name}")


def _segment_label(numbers: tuple[int, ...]) -> str:
    return LINES_OF_BUSINESS[numbers[0] - 1].removesuffix(" insurance").capitalize()


def _claims(provisions: Valuation, lines: Lines) -> Iterator[Figure]:
    """By accident year, for the non-life lines that have triangles."""
    this_year = provisions.case.keys.valuation_date.year
    reserved = np.zeros(_ORIGINS_SHOWN + 1)
    # By the years since the origin, and the year of development. A part that no triangle knows leaves its cell blank.
    paid: dict[tuple[int, int], float] = defaultdict(float)
    triangles = [
        (line.reserving, line.curve)
        for line in provisions.lines
        if isinstance(line, ValuedLine) and line.reserving and lines[line.name] in business.NON_LIFE_BUSINESS
    ]
    for reserving, curve in triangles:
        triangle, values = reserving.given["paid"], reserving.future @ curve.discount_at(reserving.times)
        per_year = triangle.timeline.per_year
        for start, cumulative, age, value in zip(triangle.starts, triangle.amounts, triangle.ages, values, strict=True):
            years_back = this_year - start // per_year
            reserved[min(years_back, _ORIGINS_SHOWN)] += value
            lags = (start % per_year + np.arange(age + 1)) // per_year
            at_year_ends = cumulative[np.flatnonzero(np.diff(lags, append=-1))]
            for lag, amount in enumerate(np.diff(at_year_ends, prepend=0)) if years_back < _ORIGINS_SHOWN else ():
                paid[years_back, lag] += amount
    if not triangles:
        return

    def figure(row: tuple[int, str], column: tuple[int, str], value: float) -> Figure:
        title = _title("S.19.01", row, column)
        return Figure.of(title.post.replace(".", "_"), title, Unit.AMOUNT, value, "The lines' triangles")

    provision = 360, "Discounted provision"
    for back in sorted({back for back, _ in paid}):
        row = 250 - 10 * back, str(this_year - back)
        for lag in (lag for lag in range(_ORIGINS_SHOWN) if not np.isnan(paid.get((back, lag), np.nan))):
            yield figure(row, (10 + 10 * lag, f"Paid in year {lag}"), paid[back, lag])
        yield figure(row, provision, reserved[back])
    yield from (figure((100, "Earlier"), provision, reserved[-1]), figure((260, "Total"), provision, reserved.sum()))
