"""Reads one country's curve from EIOPA's monthly workbook. Everything is found by its label."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from aktuar.engine import step
from aktuar.engine.findings import nearest, refusal, sheet_in
from aktuar.files.content import read_bytes
from aktuar.files.sheets import open_archive, read_sheet
from aktuar.files.tree import quoted

_PUBLISHED_YEARS = 150
COUNTRIES = {
    "NOK": "Norway", "SEK": "Sweden", "DKK": "Denmark", "EUR": "Euro", "ISK": "Iceland",
    "GBP": "United Kingdom", "USD": "United States", "CHF": "Switzerland",
}  # fmt: skip


@dataclass(frozen=True)
class PublishedCurve:
    source: str
    country: str
    adjusted: bool
    date: date | None
    spot: tuple[float, ...]
    # By EIOPA's labels, in its units: LLP, Convergence, UFR, alpha, CRA and VA.
    settings: dict[str, float]


def read_published_curve(path: Path, country: str, adjusted: bool) -> PublishedCurve:
    content, name = read_bytes(path), path.name
    if path.suffix.lower() == ".zip":
        archive = open_archive(content, name)
        books = [part for part in archive.namelist() if re.search(r"(?i)(^|/)[^./~][^/]*term_structures\.xlsx$", part)]
        if len(books) != 1:
            raise refusal(name, f"found {len(books)} files named …_Term_Structures.xlsx in it; expected one")
        content = archive.read(books[0])
    return _read(content, name, country, adjusted)


@step
def _read(content: bytes, name: str, country: str, adjusted: bool) -> PublishedCurve:
    sheet = "RFR_spot_with_VA" if adjusted else "RFR_spot_no_VA"
    place = sheet_in(name, sheet)
    texts = read_sheet(content, name, sheet).texts
    rows: list[list[str]] = texts.to_numpy().tolist()
    top = next((at for at, row in enumerate(rows) if "Euro" in row), None)
    labels = next((row.index("LLP") for row in rows if "LLP" in row), None)
    if top is None or labels is None:
        raise refusal(place, "found no row of countries or no row LLP; expected EIOPA's layout")
    countries = {text.casefold(): at for at, text in enumerate(rows[top]) if text and at > labels}
    if country.casefold() not in countries:
        closest = nearest(country, (rows[top][at] for at in countries.values()))
        text = f"there is no column for {quoted(country)}; the nearest is {closest}. The names are English"
        raise refusal(place, text)
    column = countries[country.casefold()]
    numbered = zip(texts.index, rows, strict=True)
    cells = {row[labels].removesuffix("_fit"): (number, row[column]) for number, row in numbered}

    def rate(maturity: int) -> float:
        number, text = cells.get(str(maturity), ("?", ""))
        if not _is_number(text) or not -0.5 < float(text) < 1:
            expected = f"the {maturity}-year rate as a fraction"
            raise refusal(f"{place}, row {number}, {country}", f"found {quoted(text)}; expected {expected}")
        return float(text)

    # The menu sheet's date is not kept up; the one in each curve's own name is.
    dated = re.search(r"_(\d\d?)_(\d\d?)_(\d{4})_", rows[top + 1][column])
    return PublishedCurve(
        source=place,
        country=rows[top][column],
        adjusted=adjusted,
        date=date(int(dated[3]), int(dated[2]), int(dated[1])) if dated else None,
        spot=tuple(rate(maturity) for maturity in range(1, _PUBLISHED_YEARS + 1)),
        settings={label: float(text) for label, (_, text) in cells.items() if label.isalpha() and _is_number(text)},
    )


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+\.?\d*(e-?\d+)?", text))
