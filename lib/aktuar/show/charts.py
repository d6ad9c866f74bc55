"""Charts, as SVG pictures whose text is drawn and needs no font."""

import base64
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from aktuar.engine.expression import Array, Mask, Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.show.markup import tag

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INK, RISE, FALL, _GREY = "#1f3a5f", "#b5533c", "#3d8068", "#8a94a0"
_SERIES = (INK, RISE, FALL, "#c9972b", "#7a5c99", _GREY)
# The width of the PDF's text, in inches.
_WIDTH = 6.7
_STYLE: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 9.5,
    "text.parse_math": False,
    "svg.fonttype": "path",
    "svg.hashsalt": "aktuar",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": _GREY,
    "axes.axisbelow": True,
    "grid.color": "#e3e7ec",
    "legend.frameon": False,
}
_TIGHT_LEGEND: dict[str, Any] = {"columnspacing": 0.9, "handlelength": 0.9, "handletextpad": 0.4, "borderaxespad": 0.1}


def _room(characters: int, inches: float) -> float:
    """What a label beyond the longest bar needs, as a share of the bars' own room."""
    label = min(0.07 * characters + 0.1, 0.7 * inches)
    return label / (inches - label)


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    # A level stands on the axis; any other bar moves the running sum.
    is_level: bool = False


@dataclass
class Chart:
    style: NumberStyle
    caption: str
    unit: Unit = Unit.AMOUNT
    svg: bytes = field(default=b"", init=False)

    @contextmanager
    def _axes(
        self, height: float, left: float, below: float, above: float = 0.05, count: int = 1, apart: bool = False
    ) -> Iterator[list["Axes"]]:
        """Margins are in inches, and fixed: measuring them would draw every chart twice."""
        import matplotlib
        from matplotlib.figure import Figure as Canvas

        with matplotlib.rc_context(_STYLE):
            canvas = Canvas(figsize=(_WIDTH, height))
            canvas.subplots_adjust(
                left / _WIDTH, below / height, 0.985, 1 - above / height, wspace=0.4 if apart else 0.08
            )
            yield list(canvas.subplots(1, count, sharey=not apart, squeeze=False)[0])
            drawn = io.BytesIO()
            canvas.savefig(drawn, format="svg", metadata={"Date": None, "Creator": None, "Type": None, "Format": None})
        self.svg = drawn.getvalue()

    def html(self) -> Markup:
        source = "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()
        picture = Markup('<img src="{}" alt="{}">').format(source, self.caption)
        return tag("figure", picture, tag("figcaption", self.caption))

    def _amount(self, value: float) -> str:
        return self.style.number(value, self.unit)

    def _ticks(self, unit: Unit) -> Callable[[float, float], str]:
        return lambda value, _: self.style.number(value, unit)

    def waterfall(self, bars: Sequence[Bar], cut: bool, more_is_better: bool = False) -> None:
        """With `cut`, the axis starts near the smallest level, so that small moves can be seen."""
        ends: list[float] = []
        for bar in bars:
            ends.append(bar.value if bar.is_level or not ends else ends[-1] + bar.value)
        low, high = min(ends if cut else [0, *ends]), max(ends if cut else [0, *ends])
        reach = (high - low) or abs(high) or 1
        floor = max(0, low - 0.3 * reach) if cut and low > 0 else min(low, 0)
        has_moves = not all(bar.is_level for bar in bars)
        with self._axes(0.185 * len(bars) + 0.1, 2.55, 0.05) as (axes,):
            for at, (bar, end) in enumerate(zip(bars, ends, strict=True)):
                start = max(floor, 0) if bar.is_level else end - bar.value
                colour = INK if bar.is_level else FALL if (bar.value > 0) == more_is_better else RISE
                axes.barh(at, end - start, 0.66, left=start, color=colour)
                weight = "bold" if bar.is_level and has_moves else "normal"
                said = self._amount(bar.value) if bar.is_level else self.style.points(self._amount(bar.value))
                axes.text(max(start, end) + 0.01 * reach, at, said, va="center", weight=weight)
                label, margin = self.style.words(bar.label), axes.get_yaxis_transform()
                axes.text(-0.015, at, label, va="center", ha="right", weight=weight, transform=margin)
            if has_moves:
                above = np.arange(len(bars) - 1)
                axes.vlines(ends[:-1], above - 0.33, above + 1 + 0.33, _GREY, linewidth=0.5)
            room = _room(len(self._amount(-high)), _WIDTH - 2.55)
            right = max(high, 0) + room * (max(high, 0) - floor or 1)
            axes.set(xlim=(floor, right), ylim=(len(bars) - 0.5, -0.5), xticks=[], yticks=[])
            axes.spines["bottom"].set_visible(False)

    def against_limits(
        self, labels: Sequence[str], held: Array, counted: Array, limits: Sequence[float | None]
    ) -> None:
        words = self.style.words
        reach = max(1e-9, *np.abs(held), *(limit or 0 for limit in limits))
        room = _room(2 * len(self._amount(-reach)) + 4, _WIDTH - 1.7)
        with self._axes(0.36 * len(labels) + 0.4, 1.7, 0.05, 0.3) as (axes,):
            rows = np.arange(len(labels))
            axes.barh(rows, held, 0.55, color="#c9d3df", label=words("Held, but not counted"))
            axes.barh(rows, counted, 0.55, color=INK, label=words("Counted"))
            limited = [at for at, limit in enumerate(limits) if limit is not None]
            where = [limits[at] or 0 for at in limited]
            axes.vlines(
                where, np.array(limited) - 0.4, np.array(limited) + 0.4, RISE, linewidth=1.6, label=words("Limit")
            )
            for at, limit in enumerate(limits):
                text = f"{self._amount(counted[at])} {words('of')} {self._amount(held[at])}"
                axes.text(max(held[at], limit or 0, 0) + 0.015 * reach, at, text, va="center")
            left = min(0, *held)
            axes.set(xlim=(left, reach + room * (reach - left)), ylim=(len(labels) - 0.5, -0.5), xticks=[])
            axes.set_yticks(rows, list(map(words, labels)))
            axes.tick_params(left=False)
            axes.spines["bottom"].set_visible(False)
            axes.legend(loc="lower left", bbox_to_anchor=(0, 0.97), ncols=3)

    def rates(self, series: Mapping[str, Array], level: tuple[str, float] | None) -> None:
        """Rates by maturity, from one year."""
        names = [name if len(name) < 60 else name[:57] + "…" for name in map(self.style.words, series)]
        per_line = 2 if max(map(len, names)) > 24 else 4
        lines = -(-(len(series) + bool(level)) // per_line)
        with self._axes(2.4 + 0.2 * lines, 0.55, 0.45, 0.12 + 0.2 * lines) as (axes,):
            for name, values, colour in zip(names, series.values(), cycle(_SERIES)):
                axes.plot(np.arange(1, len(values) + 1), values * 100, color=colour, linewidth=1.4, label=name)
            if level:
                axes.axhline(
                    level[1] * 100, color=_GREY, linestyle="--", linewidth=0.9, label=self.style.words(level[0])
                )
            axes.set(xlim=(0, max(map(len, series.values()))), xlabel=self.style.words("Maturity in years"))
            axes.locator_params("y", nbins=6, steps=[1, 2, 5, 10])
            axes.yaxis.set_major_formatter(lambda value, _: self.style.number(value / 100, Unit.RATE))
            axes.grid(axis="y")
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=per_line, borderaxespad=0.1)

    def amounts(self, across: str, places: Array, series: Mapping[str, Array]) -> None:
        widest = max(len(self._amount(-np.nan_to_num(abs(values)).max())) for values in series.values())
        legend = 0.12 + 0.2 * -(-len(series) // 3)
        with self._axes(2.1 + legend, 0.07 * widest + 0.25, 0.45, legend) as (axes,):
            drawn = [
                axes.plot(places, values, "o-" if len(places) < 12 else "-", color=colour, linewidth=1.4, markersize=3)
                for values, colour in zip(series.values(), cycle(_SERIES))
            ]
            axes.set_xlabel(across)
            axes.xaxis.set_major_formatter(self._ticks(Unit.NUMBER))
            axes.yaxis.set_major_formatter(self._ticks(self.unit))
            axes.grid(axis="y")
            lines = [line for (line,) in drawn]
            axes.legend(lines, list(series), loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.1)

    def scatter(self, values: Array, against: Mapping[str, Array]) -> None:
        with self._axes(1.7, 0.35, 0.42, 0.08, len(against)) as every_axes:
            for axes, (name, places) in zip(every_axes, against.items(), strict=True):
                axes.plot(places, values, "o", color=INK, markersize=2.5)
                axes.axhline(0, color=_GREY, linewidth=0.7)
                axes.set_xlabel(name)
                axes.yaxis.set_major_formatter(self._ticks(Unit.NUMBER))
                axes.locator_params("x", nbins=4, integer=True)

    def fit(self, points: Array, is_fitted: Mask, curve: Array) -> None:
        """By step from 1, on a logarithmic scale. The curve may go on after the points."""
        steps = np.arange(1, len(points) + 1)
        with self._axes(1.9, 0.65, 0.42) as (axes,):
            axes.semilogy(np.arange(1, len(curve) + 1), curve, color=RISE, linewidth=1.2)
            for chosen, face in ((is_fitted, INK), (~is_fitted & (points > 0), "white")):
                axes.plot(steps[chosen], points[chosen], "o", color=INK, markerfacecolor=face, markersize=3.5)
            axes.set_xlabel("Step")
            axes.minorticks_off()
            axes.yaxis.set_major_formatter(
                lambda value, _: self.style.marked(np.format_float_positional(value, 12, trim="-"))
            )
            axes.locator_params("x", integer=True)
            axes.grid(axis="y")

    def stacked(self, years: Sequence[str], panels: Sequence[Mapping[str, Array]]) -> None:
        """Amounts by year, with gains stacked upwards and losses downwards."""
        widest = max(len(self._amount(-3 * abs(values).max())) for series in panels for values in series.values())
        legend = 0.15 + 0.2 * -(-max(map(len, panels)) // 3)
        with self._axes(2.15 + legend, 0.07 * widest + 0.15, 0.3, legend, len(panels)) as every_axes:
            colours, width = cycle(_SERIES), 0.6 if len(years) < 20 else 0.85
            for axes, series in zip(every_axes, panels, strict=True):
                up, down = np.zeros(len(years)), np.zeros(len(years))
                for name, values in series.items():
                    bottom = np.where(values < 0, down, up)
                    axes.bar(np.arange(len(years)), values, width, bottom, color=next(colours), label=name)
                    up, down = up + np.maximum(values, 0), down + np.minimum(values, 0)
                stride = 10 if len(years) > 40 else -(-len(years) // 7)
                axes.set_xticks(range(0, len(years), stride), years[::stride])
                axes.axhline(0, color=_GREY, linewidth=0.7)
                axes.use_sticky_edges = False
                axes.yaxis.set_major_formatter(self._ticks(self.unit))
                axes.grid(axis="y")
                axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, **_TIGHT_LEGEND)

    def tornado(self, today: float, bars: Mapping[str, Sequence[tuple[str, float]]], more_is_better: bool) -> None:
        """For each name, its moves with their outcomes. One that is not defined is drawn to the edge."""
        defined = [today, *(value for moves in bars.values() for _, value in moves if value == value)]
        low, high = min(defined), max(defined)
        reach = (high - low) or 1
        with self._axes(0.34 * len(bars) + 0.35, 1.3, 0.05, 0.25) as (axes,):
            for at, moves in enumerate(bars.values()):
                for side, (label, value) in zip((-0.19, 0.19), moves, strict=True):
                    end = value if value == value else high + 0.02 * reach
                    colour = FALL if (end > today) == more_is_better else RISE
                    axes.barh(at + side, end - today, 0.34, left=today, color=colour)
                    gap, aligned = (0.01 * reach, "left") if end >= today else (-0.01 * reach, "right")
                    text = f"{label}: {self._amount(value)}"
                    axes.text(end + gap, at + side, text, va="center", ha=aligned, size=8.5)
            axes.axvline(today, color=INK, linewidth=0.9)
            margin = axes.get_xaxis_transform()
            axes.text(today, 1.01, self._amount(today), ha="center", va="bottom", weight="bold", transform=margin)
            axes.set(xlim=(low - 0.4 * reach, high + 0.4 * reach), ylim=(len(bars) - 0.5, -0.5), xticks=[])
            axes.set_yticks(range(len(bars)), list(map(self.style.words, bars)))
            axes.tick_params(left=False)
            axes.spines[["bottom", "left"]].set_visible(False)

    def heat_map(
        self, values: Array, across: tuple[str, Sequence[str]], down: tuple[str, Sequence[str]], more_is_better: bool
    ) -> None:
        """Ratios, coloured by their side of 100 %. One that is not defined has nothing left to cover with."""
        from matplotlib.colors import LinearSegmentedColormap

        red_to_green = [(0, "#dd9580"), (0.499, "#f8e3dc"), (0.5, "#eaf4ee"), (1, "#8fc2ab")]
        colours = LinearSegmentedColormap.from_list("", red_to_green)
        cover = np.nan_to_num(values if more_is_better else 1e4 / np.maximum(values, 1e-9))
        with self._axes(0.3 * len(values) + 0.55, 0.95, 0.5) as (axes,):
            axes.pcolormesh(cover, cmap=colours, vmin=30, vmax=170, edgecolors="white", linewidth=1)
            for (row, column), value in np.ndenumerate(values):
                text = self._amount(value) if value == value else "–"
                weight = "bold" if cover[row, column] < 100 else "normal"
                axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", weight=weight, size=8.5)
            axes.set_xticks(np.arange(values.shape[1]) + 0.5, across[1])
            axes.set_yticks(np.arange(len(values)) + 0.5, down[1])
            axes.set(xlabel=self.style.words(across[0]), ylabel=self.style.words(down[0]), ylim=(len(values), 0))
            axes.tick_params(length=0)
            axes.spines[["bottom", "left"]].set_visible(False)

    def outlook(
        self, lines: Mapping[str, tuple[Array, Array]], limit: float | None, bands: Array | None = None
    ) -> None:
        """Each line has its calendar years and its values, and its name at the end. Two values in a year are a jump.

        `bands` are pairs of a lower and an upper edge, the widest first, in the years of the first line.
        """
        every = np.concatenate([*(values for _, values in lines.values()), [] if bands is None else bands.ravel()])
        low, high = (extreme(np.append(every, [] if limit is None else limit)) for extreme in (np.nanmin, np.nanmax))
        reach, (years, _) = (high - low) or 1, next(iter(lines.values()))
        height = max(2.6, 0.17 * len(lines) + 0.6)
        with self._axes(height, 0.07 * len(self._amount(-abs(high))) + 0.2, 0.3, 0.1) as (axes,):
            for lower, upper in () if bands is None else bands:
                axes.fill_between(years, lower, upper, color=INK, alpha=0.14, linewidth=0)
            colours = dict(zip(lines, cycle(_SERIES), strict=False))
            for name, (places, values) in lines.items():
                axes.plot(places, values, "o-", color=colours[name], linewidth=1.5, markersize=3)
            level = -np.inf
            for name in sorted(lines, key=lambda name: np.nan_to_num(lines[name][1][-1], nan=low)):
                end = float(lines[name][1][-1])
                level = max(np.nan_to_num(end, nan=low), level + 0.17 * reach / (height - 0.6))
                said = f"{name if len(name) < 22 else name[:20] + '…'}: {self._amount(end)}"
                axes.text(years[-1] + 0.02 * np.ptp(years), level, said, color=colours[name], va="center")
            if limit is not None:
                axes.axhspan(low - 0.08 * reach, limit, xmax=0.73, color=RISE, alpha=0.08, linewidth=0)
                axes.axhline(limit, xmax=0.73, color=RISE, linestyle="--", linewidth=0.9)
            axes.set_xlim(years[0] - 0.02 * np.ptp(years), years[0] + 1.38 * np.ptp(years))
            axes.set_ylim(low - 0.08 * reach, max(high, level) + 0.06 * reach)
            axes.set_xticks(np.unique(years), [f"{year:.0f}" for year in np.unique(years)])
            axes.spines["bottom"].set_bounds(years[0], years[-1])
            axes.yaxis.set_major_formatter(self._ticks(self.unit))
            axes.locator_params("y", nbins=6, steps=[1, 2, 2.5, 5, 10])

    def fans(self, panels: Mapping[tuple[str, Unit], Array]) -> None:
        """Each panel has a name, a unit, and five percentiles by year."""
        with self._axes(2.2, 0.55, 0.42, 0.25, len(panels), apart=True) as every_axes:
            for axes, ((name, unit), bands) in zip(every_axes, panels.items(), strict=True):
                years = np.arange(1, bands.shape[1] + 1)
                for low, high, strength in ((0, 4, 0.15), (1, 3, 0.3)):
                    axes.fill_between(years, bands[low], bands[high], color=INK, alpha=strength, linewidth=0)
                axes.plot(years, bands[2], color=INK, linewidth=1.3)
                axes.set_title(name, size=9.5)
                axes.set(xlabel="Year", xlim=(0, years[-1]))
                axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
                axes.yaxis.set_major_formatter(self._ticks(unit))
                axes.grid(axis="y")
