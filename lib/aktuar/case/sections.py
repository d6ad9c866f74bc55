"""What the schema is built from, and how other code looks into it."""

from dataclasses import dataclass
from functools import cache
from types import EllipsisType, NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field

from aktuar.engine import Title
from aktuar.files.layout import Expects

REQUIRED: Any = ...


class Section(BaseModel):
    # Only the whole case is validated, so a section needs no validator of its own.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    # Columns that a file of these rows may have besides, and that are not read.
    ignored_columns: ClassVar[tuple[str, ...]] = ()
    # A table of these rows may be long, and is read into a DataFrame beside the case's keys.
    is_long: ClassVar[bool] = False
    # A file can hold these rows although some of their keys are no plain values. It then gives the others.
    has_plain_columns: ClassVar[bool] = False
    # Simplified headings that mean one of the columns in these rows alone.
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = ()
    # Keys that may stand without a value, and then count as left out.
    may_be_blank: ClassVar[tuple[str, ...]] = ()
    needs_one_of: ClassVar[tuple[str, ...]] = ()
    # In rows about people, the column that tells them apart. No message may quote what is a person's.
    person_column: ClassVar[str | None] = None
    # Keys that take a value or a table, and the keys under which a table is kept: the first that has its shape.
    table_keys: ClassVar[dict[str, tuple[str, ...]]] = {}
    # How a file of these rows is laid out, if not as a plain table.
    laid_out_as: ClassVar[Literal["triangle", "life table"] | None] = None
    # Where the manual and the form list the keys otherwise than they are declared. `...` stands for the rest.
    key_order: ClassVar[tuple[str | EllipsisType, ...]] = (...,)


@dataclass(frozen=True)
class Meaning:
    """What a key is. With a post, its value becomes a figure that formulas know as `name`."""

    title: Title
    name: str | None = None
    # The one rule set that uses the key, if only one does.
    rules: str | None = None
    # The key is a column of the posts inside it.
    is_column: bool = False


def entry(
    post: str,
    symbol: str,
    label: str,
    norwegian: str = "",
    *,
    default: Any = 0.0,
    name: str | None = None,
    rules: str | None = None,
) -> Any:
    """A key that is a post."""
    field = Field(default)
    field.metadata.append(Meaning(Title(post, symbol, label, norwegian), name, rules))
    return field


def _empty(kind: type) -> Any:
    # An empty section has nothing to validate, and calling its class would build a validator for it.
    return kind.model_construct() if issubclass(kind, Section) else kind()


def setting(label: str, default: Any = None, *, rules: str | None = None, is_column: bool = False) -> Any:
    """A key that is not a post. A class as the default stands for an empty one."""
    field = Field(default_factory=lambda: _empty(default)) if isinstance(default, type) else Field(default)
    field.metadata.append(Meaning(Title("", "", label), None, rules, is_column))
    return field


@dataclass(frozen=True)
class Shape:
    """What a key holds: a value, a section, a list of one shape, or a map from names to one shape."""

    kind: Literal["value", "section", "list", "map"]
    expects: Expects | None = None
    section: type[Section] | None = None
    item: "Shape | None" = None
    # The names that a map allows; any, if empty.
    names: tuple[str, ...] = ()
    # How a refusal lists them, if they need explaining.
    names_in_words: str = ""


@dataclass(frozen=True)
class KeyInfo:
    name: str
    shape: Shape
    meaning: Meaning
    required: bool
    default: Any


def _shape(annotation: Any, metadata: tuple[Any, ...] = ()) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _shape(arguments[0], (*metadata, *arguments[1:]))
    if origin in (Union, UnionType):
        return _shape(next(argument for argument in arguments if argument is not NoneType), metadata)
    if origin is list:
        return Shape("list", item=_shape(arguments[0]))
    if origin is dict:
        name, words = get_args(arguments[0]) if get_origin(arguments[0]) is Annotated else (arguments[0], "")
        if get_origin(name) is Literal:
            return Shape("map", item=_shape(arguments[1]), names=get_args(name), names_in_words=words)
        return Shape("map", item=_shape(arguments[1]))
    if issubclass(annotation, Section):
        return Shape("section", section=annotation)
    return Shape("value", expects=next(part for part in metadata if isinstance(part, Expects)))


@cache
def keys_of(section: type[Section]) -> dict[str, KeyInfo]:
    order, infos = section.key_order, {}
    for name in sorted(section.model_fields, key=lambda name: order.index(name if name in order else ...)):
        field = section.model_fields[name]
        meaning = next(part for part in field.metadata if isinstance(part, Meaning))
        shape = _shape(field.annotation, tuple(field.metadata))
        infos[name] = KeyInfo(name, shape, meaning, field.is_required(), field.default)
    return infos


def is_table_row(section: type[Section]) -> bool:
    """Whether all its keys are plain values, so that a file or a sheet can hold a list of it."""
    return all(info.shape.expects for info in keys_of(section).values())
