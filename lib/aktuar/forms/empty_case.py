"""An empty case for a rule set. Its keys and comments come from the schema, and it has no figure."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from aktuar.actuarial.case import Case
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK
from aktuar.case.keys import FORMAT, STATEMENTS, Keys
from aktuar.case.schema import keys_type
from aktuar.case.sections import KeyInfo, Section, Shape, is_table_row, keys_of
from aktuar.engine.findings import refusal
from aktuar.files.tree import Key, Node, dotted
from aktuar.forms.new_case import write_new_files
from aktuar.regimes.registry import schema

_OPENING = """\
# An empty case under {rules}. Fill in each key that has no # before it; `aktuar check` lists those that are left.
# To use one of the other keys, take away its #. An amount that you leave out is zero.
# Where the undertaking has no such risk or table, write `none` after the section's colon.
# Delete a section whose figures come from `members` or `holdings`.
# A table is a file beside the case, or a list of rows. The manual's page "Case keys" describes every key.
"""
_HEADER = ("undertaking", "valuation_date", "currency", "unit")
_COMMENT_AT, _WIDTH = 38, 120


def start_empty_case(folder: Path, rules: str, as_workbook: bool = False) -> Path:
    if not (regime := schema().regimes.get(rules)):
        raise refusal("--rules", f"found “{rules}”; expected one of {', '.join(schema().regimes)}")
    keys = keys_type(regime).model_construct(format=FORMAT, rules=rules)
    if not as_workbook:
        lines = _Outline(keys).lines(type(keys), ())
        write_new_files(folder, {Path(CASE_FILE): (_OPENING.format(rules=rules) + "\n".join(lines) + "\n").encode()})
        return folder / CASE_FILE
    from aktuar.forms.writer import Form

    case: Case = regime.case(
        file=folder / CASE_WORKBOOK,
        keys=keys,
        regime=regime,
        rules=rules,
        tree=Node({}, "", folder),
        overrides={},
        declared_none=frozenset(),
        files=(),
        previous=None,
        sources=(),
        table_files={},
        findings=(),
        key_files=(),
        references={},
        aggregates=None,
        published_curves={},
    )
    write_new_files(folder, {Path(CASE_WORKBOOK): Form(case, str, None, is_empty=True).as_bytes()})
    return folder / CASE_WORKBOOK


class _Outline:
    """The first keys stand ready, with the keys in them as comments. Any other section gets one line."""

    def __init__(self, keys: Keys) -> None:
        self._keys = keys

    def lines(self, section: type[Section], above: Key) -> Iterator[str]:
        for name, info in keys_of(section).items():
            if info.meaning.rules in (None, self._keys.rules) and self._keys.has_place((*above, name)):
                if not above and (info.shape.kind != "value" and self._is_opened((name,), info.shape)):
                    yield ""
                title = info.meaning.title
                yield from self._entry((*above, name), info.shape, f"{title.post} {title.label}".strip(), info)

    def _is_ready(self, key: Key) -> bool:
        return any(f"{first}.".startswith(f"{dotted(key)}.") for first in (*_HEADER, *self._keys.first_keys))

    def _is_opened(self, key: Key, shape: Shape) -> bool:
        if self._is_ready(key) or key in (("narrative",), ("narrative", "duties"), ("signed",)):
            return True
        # Deeper down, only a section of plain values is short enough to show.
        is_plain = shape.section is not None and is_table_row(shape.section)
        return key[0] not in STATEMENTS and len(key) > 1 and (is_plain or bool(shape.names))

    def _entry(self, key: Key, shape: Shape, label: str, info: KeyInfo | None = None) -> Iterator[str]:
        if key in (("format",), ("rules",)):
            yield f"{key[0]}: {getattr(self._keys, str(key[0]))}"
            return
        is_opened = info is None or self._is_opened(key, shape)
        takes = _takes(shape, is_opened)
        comment = (f"{label}: {takes}" if takes else label) + (". Required" if info and info.required else "")
        start = f"{'  ' * (len(key) - 1)}{'' if self._is_ready(key) else '# '}{key[-1]}:"
        for words in textwrap.wrap(comment, _WIDTH - _COMMENT_AT - 2):
            yield f"{start:<{_COMMENT_AT - 1}} # {words}"
            start = ""
        if is_opened and shape.section:
            yield from self.lines(shape.section, key)
        elif is_opened and shape.kind == "map" and shape.item:
            first, *others = [name for name in shape.names if self._keys.has_place((*key, name))] or ["my_name"]
            about = f"Or {', '.join(others)}; one entry for each" if others else "One entry for each, by its own name"
            yield from self._entry((*key, first), shape.item, about)


def _takes(shape: Shape, is_opened: bool) -> str:
    if shape.expects:
        return shape.expects.words
    if shape.kind == "list" and shape.item and shape.item.section and is_table_row(shape.item.section):
        columns = keys_of(shape.item.section)
        shown = list(columns) if len(columns) < 7 else [*(name for name in columns if columns[name].required), "…"]
        return f"a table with {', '.join(shown)}"
    if shape.kind == "list":
        return "a list"
    return "" if is_opened else "keys under it"
