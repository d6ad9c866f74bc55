"""What the assets look like, and where every row went. None of it enters the result."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from aktuar.actuarial.holdings.keys import RATINGS
from aktuar.engine import Figure, Model, Title, labels_figure, workings
from aktuar.engine.expression import Array, Column, Table, Unit
from aktuar.files.csv_output import as_csv, as_text
from aktuar.regimes.norway.holdings.treatment import ASSET_CLASSES, Treatment
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES

ASSET_ROWS_FILE = "holdings-by-post.csv"
_DURATION_BANDS = (1, 3, 5, 7, 10, 15)
_LARGEST = 12


def _shares(values: Column) -> Array:
    return np.asarray(100 * values / (values.sum() or np.nan))


def _breakdown(
    name: str, heading: str, labels: Sequence[str], places: Column, values: Array, source: str
) -> Iterator[Figure]:
    counts, sums = np.bincount(places, minlength=len(labels)), np.bincount(places, values, len(labels))
    table = Table(heading, tuple(label for label, count in zip(labels, counts, strict=True) if count), keyed=False)
    columns = {
        "rows": ("Rows", Unit.NUMBER, counts[counts > 0]),
        "value": ("Market value", Unit.AMOUNT, sums[counts > 0]),
        "share": ("Share", Unit.PERCENT, _shares(sums[counts > 0])),
    }
    return workings("HL", name, table, source, columns, with_totals=True)


def profile(treated: Treatment, model: Model, source: str) -> Iterator[Figure]:
    value, bonds, entered = treated.value, treated.bears_interest, treated.entered
    classes = list(_breakdown("class", "Asset class", list(ASSET_CLASSES.values()), treated.asset_class, value, source))
    yield from classes
    assert classes[0].rows
    classes_in = {post: np.bincount(treated.asset_class, rows, len(ASSET_CLASSES)) for post, rows in entered.items()}
    listed = np.unique(treated.asset_class)
    posts = (", ".join(post for post, counts in classes_in.items() if counts[at]) or "None" for at in listed)
    yield labels_figure("class_posts", Title("", "", "Posts entered"), classes[0].rows, posts, source)

    yield from _breakdown("rating", "Rating", RATINGS, treated.rating[bonds], value[bonds], source)
    bands = [f"{low} to {high} years" for low, high in pairwise((0, *_DURATION_BANDS))]
    bands.append(f"{_DURATION_BANDS[-1]} years or more")
    in_band = np.digitize(treated.duration[bonds], _DURATION_BANDS)
    yield from _breakdown("duration", "Duration", bands, in_band, value[bonds], source)

    used = {post: rows for post, rows in entered.items() if rows.any()}
    columns = {
        "rows": ("Rows", Unit.NUMBER, [rows.sum() for rows in used.values()]),
        "value": ("Their market value", Unit.AMOUNT, [treated.total(rows) for rows in used.values()]),
    }
    yield from workings("HL", "post", Table("Post", tuple(used), keyed=False), source, columns)
    yield from _largest(treated, model, source)


def _own_losses(treated: Treatment, model: Model) -> Array:
    """What each row would lose in the equity, property or spread stress that it is subject to."""
    falls = {str(fall.column): fall.number for fall in model.columns("equity_fall")}
    falls["property"] = model["property_fall"].number
    share = sum(fall * treated.in_class(name) for name, fall in falls.items())
    widening, longest = model["spread_widenings"], model["longest_spread_durations"]
    assert widening.rows and widening.rows.labels == SPREAD_CLASSES[: len(widening.value)]
    shortest = model["shortest_spread_duration"].number
    years = np.clip(treated.spread_duration, shortest, longest.value[treated.spread_class])
    spread = np.minimum(years * widening.value[treated.spread_class], 1)
    return treated.value * np.where(treated.in_class("credit"), spread, share)


def _largest(treated: Treatment, model: Model, source: str) -> Iterator[Figure]:
    (party, names), rows = treated.parties, ~treated.in_class("derivative", "customers")
    values, losses = (
        np.bincount(party[rows], weights[rows], len(names)) for weights in (treated.value, _own_losses(treated, model))
    )
    held = np.unique(party[rows])
    order = held[np.argsort(-values[held], kind="stable")]
    top, rest = order[:_LARGEST], order[_LARGEST:]
    labels = [names[at] for at in top]
    if len(rest):
        labels.append(f"The other {len(rest):,}")
    values, losses = (np.append(sums[top], sums[rest].sum())[: len(labels)] for sums in (values, losses))
    columns = {
        "value": ("Market value", Unit.AMOUNT, values),
        "share": ("Share of the assets", Unit.PERCENT, _shares(values)),
        "loss": ("Loss in the stress", Unit.AMOUNT, losses),
        "loss_share": ("Share of the loss", Unit.PERCENT, _shares(losses)),
    }
    return workings("HL", "largest", Table("Counterparty", tuple(labels), keyed=False), source, columns)


def row_by_row(treated: Treatment) -> Iterator[tuple[str, str, str, str, float, str]]:
    """Each row's place, fund, name, class, value and posts."""
    rows, entered, classes = treated.rows, treated.entered, list(ASSET_CLASSES.values())
    pattern = sum(mask.astype(int) << at for at, mask in enumerate(entered.values())) + np.zeros(len(rows), int)
    patterns = np.unique(pattern).tolist()
    posts = {bits: " ".join(post for at, post in enumerate(entered) if bits >> at & 1) for bits in patterns}
    columns = (rows["source"], rows["row"], rows["fund"], rows["name"], treated.asset_class, treated.value, pattern)
    for source, number, fund, name, at, value, bits in zip(*(column.tolist() for column in columns), strict=True):
        yield f"{source} {number}", fund, name, classes[at], value, posts[bits]


def reconciliation_csv(treated: Treatment) -> bytes:
    rows = ([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in row_by_row(treated))
    return as_csv([["place", "fund", "name", "class", "value", "posts"], *rows], "\r\n").encode("utf-8-sig")
