"""What the schema is built from, and how other code looks into it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from aktuar.engine import Title
from aktuar.files.layout import Expects

REQUIRED: Any = ...


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    # Columns that a file of these rows may have besides, and that are not read.
    ignored_columns: ClassVar[tuple[str, ...]] = ()
    # A table of these rows may be long, and is read into a DataFrame beside the case's keys.
    is_long: ClassVar[bool] = False
    # Simplified headings that mean one of the columns in these rows alone.
    other_headings: ClassVar[tuple[tuple[str, str], ...]] = ()
    needs_one_of: ClassVar[tuple[str, ...]] = ()
    # In rows about people, the column that tells them apart. No message may quote what is a person's.
    person_column: ClassVar[str | None] = None
    # Keys that take a value or a table, and the key under which the table is kept.
    table_keys: ClassVar[dict[str, str]] = {}

    @classmethod
    def __get_pydantic_core_schema__(cls, source: type[BaseModel], handler: GetCoreSchemaHandler) -> CoreSchema:
        """Building a validator is slow, so a section inside another gets its own when a case first has it."""
        if handler.field_name is None:
            return handler(source)
        return core_schema.no_info_plain_validator_function(cls.model_validate)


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


def setting(label: str, default: Any = None, *, rules: str | None = None, is_column: bool = False) -> Any:
    """A key that is not a post. A class as the default stands for an empty one."""
    # An empty section has nothing to validate, and its validator would take time to build.
    empty = getattr(default, "model_construct", default)
    field = Field(default_factory=empty) if isinstance(default, type) else Field(default)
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
        names = get_args(arguments[0]) if get_origin(arguments[0]) is Literal else ()
        return Shape("map", item=_shape(arguments[1]), names=names)
    if issubclass(annotation, Section):
        return Shape("section", section=annotation)
    parts = (part for group in metadata for part in (group if isinstance(group, tuple) else (group,)))
    return Shape("value", expects=next(part for part in parts if isinstance(part, Expects)))


@cache
def keys_of(section: type[Section]) -> dict[str, KeyInfo]:
    def infos() -> Iterator[KeyInfo]:
        for name, field in section.model_fields.items():
            meaning = next(part for part in field.metadata if isinstance(part, Meaning))
            shape = _shape(field.annotation, tuple(field.metadata))
            yield KeyInfo(name, shape, meaning, field.is_required(), field.default)

    return {info.name: info for info in infos()}
