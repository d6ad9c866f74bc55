"""What a reader is told: the columns that a table has, and the settings that a case gives for its file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from aktuar.engine.expression import Unit
from aktuar.files.cells import Form
from aktuar.files.notation import AS_TYPED, Cell

# In `columns`, for a heading that is not to be read.
IGNORE = "ignore"
_NUMBER, _PERCENT, _MAPPED = int(Form.NUMBER), int(Form.PERCENT), int(Form.MAPPED)
# A `code` is one of a closed list. A `range` is any number between two limits; a `number` has further conditions.
ValueForm = Literal["text", "code", "flag", "date", "id", "range", "number"]


@dataclass(frozen=True)
class Expects:
    """What a kind of value takes, in the words of a refusal and of the manual."""

    words: str
    unit: Unit = Unit.TEXT
    read: Callable[[str], Any] = str
    options: tuple[str, ...] = ()
    form: ValueForm = "text"


@dataclass(frozen=True)
class Layout:
    columns: Mapping[str, Expects]
    # Each heading that the table knows, simplified, and its column.
    headings: Mapping[str, str]
    required: tuple[str, ...] = ()
    # The table needs one of these columns at least.
    one_of: tuple[str, ...] = ()
    # Simplified headings that such files often have, and that are not read.
    ignored: tuple[str, ...] = ()
    # In a table of people, the column that tells them apart. No message may quote what is a person's.
    person: str | None = None


@dataclass(frozen=True)
class Settings:
    # Turns the table's amounts into the case's unit.
    factor: float = 1
    decimal_mark: str | None = None
    date_order: str | None = None
    ignored: tuple[str, ...] = ()
    # A supplier's heading and our column, and by column, a supplier's code and the cells that it sets.
    columns: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, Mapping[str, str | Mapping[str, str]]] = field(default_factory=dict)
    # By heading, the codes of the rows that are read. All are, if it is empty.
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    allows_short_rows: bool = False
    # The heading of the column that the subheadings between the rows become.
    subheadings: str | None = None
    # A mapping that is lent to another file need not fit all of it.
    is_lent: bool = False
    # For a run that version 0.1.0 stored: what is now refused as ambiguous is read as it was then.
    is_lenient: bool = False

    def cell(self, text: str, form: int) -> Cell:
        cell = Cell(text)
        cell.factor, cell.date_order = self.factor, self.date_order
        cell.is_number, cell.is_percent = bool(form & _NUMBER), bool(form & _PERCENT)
        cell.decimal_mark = "." if cell.is_number else AS_TYPED if form & _MAPPED else self.decimal_mark
        return cell
