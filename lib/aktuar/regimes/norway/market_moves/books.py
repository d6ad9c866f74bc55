"""Sorts a case's assets into the books of a what-if: whose they are, and how they are booked."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from aktuar.engine import Figure, Layout, Title, labels_figure
from aktuar.engine.expression import Mask, Table, Unit
from aktuar.regimes.norway.case import Case
from aktuar.regimes.norway.holdings.treatment import Treatment
from aktuar.regimes.norway.inputs import derived_source
from aktuar.regimes.norway.market.keys import SPREAD_CLASSES


@dataclass(frozen=True)
class _Book:
    label: str
    is_company: bool
    is_amortised: bool


_CUSTOMERS = _Book("customers", False, False)
_CUSTOMERS_AMORTISED = _Book("customers_at_amortised_cost", False, True)
_COMPANY = _Book("company", True, False)
_BOOKS = (_CUSTOMERS, _CUSTOMERS_AMORTISED, _COMPANY, _Book("company_at_amortised_cost", True, True))


def books_of(
    case: Case, treated: Treatment | None, layout: Layout, given: Mapping[str, Figure]
) -> tuple[list[Figure], list[str]]:
    """The figures that the books' posts take, and the entries of the layout that call for those posts."""
    figures, features = [], []
    listed = _Listed(treated, derived_source(case, ("market",))) if treated else None
    columns, has_test_2 = layout.get("bonds", ()), "stress_test_2" in layout
    if listed and columns and len(books := listed.bond_books()) > 1:
        table = _table(*books)
        figures += [*_marks(listed.source, *books), *listed.shares(books, table, columns)]
        features += ["bond_books", "listed_books"]
        if any(book.is_company for book in books):
            features.append("company_bonds")
        # Typed classes are used before the list's, and say nothing of the books.
        if listed.treated.entered["F.1"].any() and not case.tree.find(("market", "spread", "classes")):
            figures += listed.classes(books, table)
            features += ["book_spreads", "listed_spreads"]
    elif columns and has_test_2:
        figures += _marks("The bonds in b.1, and the rest of B.25", _CUSTOMERS, _CUSTOMERS_AMORTISED)
        features += ["bond_books", "test_2_books", "book_spreads"]
    if has_test_2 and features:
        features.append("books_beside_test_2")
    if listed and listed.is_company.any():
        figures += listed.company_amounts()
        features.append("company")
        for feature, figure in listed.company_contracts(given):
            figures.append(figure)
            features.append(feature)
    return figures, features


def _table(*books: _Book) -> Table:
    return Table("Book", tuple(book.label for book in books))


def _marks(source: str, *books: _Book) -> Iterator[Figure]:
    for name, symbol, label in (
        ("is_amortised", "am", "1 at amortised cost"),
        ("is_company", "own", "1 for the company"),
    ):
        marks = [getattr(book, name) for book in books]
        yield Figure.of(name, Title("", symbol, label), Unit.NUMBER, marks, source, _table(*books))


class _Listed:
    def __init__(self, treated: Treatment, source: str) -> None:
        self.treated, self.source = treated, source
        self.is_company: Mask = treated.among("portfolio", "company")

    def bond_books(self) -> dict[_Book, Mask]:
        """Each book that has bonds, with its rows. The customers' book is always there."""
        bonds, is_amortised = self.treated.entered["B.25"], ~self.treated.is_at_market_value
        is_company = self.is_company
        rows = {book: bonds & (is_company == book.is_company) & (is_amortised == book.is_amortised) for book in _BOOKS}
        return {book: held for book, held in rows.items() if held.any() or book is _CUSTOMERS}

    def shares(self, books: Mapping[_Book, Mask], table: Table, columns: tuple[str, ...]) -> Iterator[Figure]:
        """Relative to the whole, so that the books follow a B.25 or a B.26 that the case types."""
        treated = self.treated
        for column in columns:
            bonds = treated.entered["B.25"] & (treated.is_foreign == (column == "foreign"))
            total, mean = treated.total(bonds), treated.mean(treated.duration, bonds)
            held = {book: bonds & rows for book, rows in books.items()}
            shares = [treated.total(rows) / total if total else book is _CUSTOMERS for book, rows in held.items()]
            relative = [treated.mean(treated.duration, rows) / mean if mean else 1 for rows in held.values()]
            title = Title("WI.book_share", "s_b", "Share of the bonds")
            yield Figure.of("part_share", title, Unit.RATE, shares, self.source, table, column)
            title = Title("WI.book_relative_duration", "d_b", "Duration relative to all bonds")
            yield Figure.of("relative_duration", title, Unit.NUMBER, relative, self.source, table, column)

    def classes(self, books: Mapping[_Book, Mask], table: Table) -> Iterator[Figure]:
        treated, credit = self.treated, self.treated.entered["F.1"]
        parts = [
            (book.label, SPREAD_CLASSES[at], rows & credit & (treated.spread_class == at))
            for book, rows in books.items()
            for at in np.unique(treated.spread_class[rows & credit])
        ]
        labels = (f"{book}, {rating}".replace("_", " ") for book, rating, _ in parts)
        classes = Table("Book and class", tuple(labels), keyed=False)
        values = [treated.total(rows) for _, _, rows in parts]
        durations = [treated.mean(treated.spread_duration, rows) for _, _, rows in parts]
        title = Title("WI.book_class_value", "MV", "Market value")
        yield Figure.of("part_class_value", title, Unit.AMOUNT, values, self.source, classes)
        title = Title("WI.book_class_duration", "dur", "Duration")
        yield Figure.of("part_class_duration", title, Unit.YEARS, durations, self.source, classes)
        owners = (book for book, _, _ in parts)
        yield labels_figure("part_class_book", Title("", "book", "Book"), classes, owners, self.source, groups=table)

    def company_amounts(self) -> Iterator[Figure]:
        entered, value = self.treated.entered, self.treated.value
        exposure, foreign_equities = self.treated.column("exposure"), entered["C.1"] & entered["E.1"]
        for name, symbol, label, amounts, rows in (
            ("listed_company_equities", "A_C", "equities", value, entered["C.1"]),
            ("company_foreign_equities", "A_V,C", "equities in foreign currency", value, foreign_equities),
            ("listed_company_property", "E_C", "property", value, entered["D.1"]),
            ("listed_company_position", "V_C", "assets in foreign currency", value, entered["E.1"]),
            ("company_futures", "V_fut,C", "equity futures", exposure, entered["C.4"]),
            ("company_forwards", "V_fwd,C", "currency forwards", exposure, entered["E.3"]),
        ):
            title = Title(f"WI.{name}", symbol, f"The company's {label}")
            yield Figure.of(name, title, Unit.AMOUNT, amounts[rows & self.is_company].sum(), self.source)

    def company_contracts(self, given: Mapping[str, Figure]) -> Iterator[tuple[str, Figure]]:
        """Which rows of the tables of swaps and of protection sold are the company's."""
        entered, has_exposure = self.treated.entered, self.treated.column("exposure") != 0
        for feature, name, exposures, rows in (
            ("company_swaps", "swap_is_company", "swap_exposure", entered["B.32"] & has_exposure),
            ("company_protection", "protection_is_company", "protection_sold", entered["F.2"]),
        ):
            if (marks := self.is_company[rows]).any():
                title = Title("", "own", "1 for the company")
                yield feature, Figure.of(name, title, Unit.NUMBER, marks, self.source, given[exposures].rows)
