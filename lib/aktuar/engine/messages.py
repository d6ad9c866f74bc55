"""Text that is kept as a template and its values, and is put into words only when it is shown.

A template is a gettext msgid with named placeholders. What follows a colon says how the value is printed:

    {years:g}  {count:,}          a number, as Python prints it
    {share:.2f %}  {shift:+g bp}  a fraction, in percent or in basis points
    {count:year/years}            "1 year" or "3 years"; for a list, "year 1" or "years 1 and 3". A translation has
                                  its own two words: {count:år/år}
    {names}  {names:;}  {ages:g}  a list, with commas or semicolons
    {names:and}  {keys:code}      a list that is cut short and ends in "and"; one with each item in backticks
    {day}  {day:long}             a date, in figures or with the month's name
    {move:+}  {move:pp}           a Quantity as a change, or as a change in percentage points
    {label:lower}                 another message, in lower case
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from numbers import Integral
from string import Formatter
from typing import Any

from aktuar.engine.expression.nodes import Unit
from aktuar.engine.expression.style import NumberStyle, Quantity

_ENGLISH = NumberStyle("", 1)
_FACTORS = {"": 1, "%": 100, "bp": 1e4}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Message:
    template: str
    values: Mapping[str, Any] = field(hash=False)

    @property
    def text(self) -> str:
        """In English."""
        return self.said(_ENGLISH)

    def said(self, style: NumberStyle) -> str:
        """In the style's language if its catalogue has the template, and always with its numbers and dates."""
        if self.template not in style.catalogue:
            # A sentence is in one language throughout.
            style = replace(style, catalogue={})
        parts = Formatter().parse(style.sentence(style.words(self.template)))
        return "".join(
            words + (_printed(self.values[name], form or "", style) if name else "") for words, name, form, _ in parts
        )


class Worded(str):
    """A message's English text, for a label or a place that is used as a string but may also be a finding's value."""

    message: Message


def phrase(template: str, /, **values: object) -> Message:
    """As another message's value, it is translated too. A plain string never is, since it may be a user's."""
    return template.message if isinstance(template, Worded) else Message(template, values)


def worded(template: str, /, **values: object) -> str:
    message = Message(template, values)
    text = Worded(message.text)
    text.message = message
    return text


def lowered(label: str) -> Message:
    """One of our labels, inside a sentence."""
    return phrase("{label:lower}", label=phrase(label))


def listed(items: Iterable[object], style: NumberStyle = _ENGLISH) -> str:
    """All of a few items, or the first few and a count of the rest: "2021, 2022 and 2023"."""
    words = [str(item) for item in items]
    if len(words) > _MOST_NAMED + 1:
        words[_MOST_NAMED:] = [phrase("{count} more", count=len(words) - _MOST_NAMED).said(style)]
    if len(words) < 2:
        return "".join(words)
    return phrase("{others} and {last}", others=words[:-1], last=words[-1]).said(style)


def named(noun: str, items: Collection[object], plural: str = "", style: NumberStyle = _ENGLISH) -> str:
    """As "origin 2021" or "origins 2021 and 2022"."""
    return f"{noun if len(items) == 1 else plural or noun + 's'} {listed(items, style)}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def _printed(value: Any, form: str, style: NumberStyle) -> str:
    singular, _, plural = form.partition("/")
    match value:
        case Worded():
            return value.message.said(style)
        case str():
            return value
        case Message():
            return value.said(style).lower() if form == "lower" else value.said(style)
        case date():
            return style.long_date(value) if form == "long" else style.short_date(value)
        case Quantity(number, unit, currency, scale):
            style = replace(style, currency=currency, scale=scale)
            printed = style.change(number, unit) if form else style.with_unit(number, unit)
            return style.points(printed) if form == "pp" else printed
        case list() | tuple() if plural:
            return named(singular, value, plural, style)
        case list() | tuple():
            return _joined([_printed(item, "g" if form == "g" else "", style) for item in value], form, style)
        case _ if plural:
            return counted(value, singular, plural)
    digits, _, suffix = form.partition(" ")
    return f"{style.marked(format(value * _FACTORS[suffix], digits))} {suffix}".rstrip()


def as_stored(value: Any, form: str = "") -> Any:
    """A message as JSON. It tells no more than its text does, so a number is kept only as exactly as it is printed."""
    match value:
        case Worded():
            return as_stored(value.message)
        case str():
            return value
        case Message(template, values):
            named = {
                name: as_stored(values[name], form or "") for _, name, form, _ in Formatter().parse(template) if name
            }
            return {"template": template, "values": named}
        case date():
            return {"date": value.isoformat()}
        case Quantity(number, unit, currency, scale):
            decimals = NumberStyle(currency, scale).decimals([number], unit) + (2 if unit is Unit.RATE else 0)
            return {"number": f"{number:.{decimals}f}", "unit": unit.value, "currency": currency, "scale": scale}
        case list() | tuple():
            return [as_stored(item, "g" if form == "g" else "") for item in value]
        case Integral():
            return int(value)
    digits, _, suffix = form.partition(" ")
    return float(format(value * _FACTORS[suffix], digits).replace(",", "")) / _FACTORS[suffix]


def from_stored(stored: Any) -> Any:
    match stored:
        case {"template": template, "values": values}:
            return Message(template, {name: from_stored(value) for name, value in values.items()})
        case {"date": day}:
            return date.fromisoformat(day)
        case {"number": number, "unit": unit, "currency": currency, "scale": scale}:
            return Quantity(float(number), Unit(unit), currency, scale)
        case list():
            return [from_stored(item) for item in stored]
    return stored


def _joined(words: list[str], form: str, style: NumberStyle) -> str:
    if form == "and":
        return listed(words, style)
    if form == "code":
        return ", ".join(f"`{word}`" for word in words)
    return ("; " if form == ";" else ", ").join(words)
