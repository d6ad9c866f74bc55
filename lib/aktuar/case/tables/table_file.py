"""What a case says about a table's file: where it is, and how its supplier's layout is translated."""

from collections.abc import Iterable, Iterator
from typing import Any

from aktuar.case.sections import REQUIRED, Section, keys_of, setting
from aktuar.case.values import DateOrder, DecimalMark, Flag, Name, PeriodEnd, Positive
from aktuar.engine.findings import InputError, Problem, nearest
from aktuar.files.headings import simplified
from aktuar.files.layout import IGNORE, Layout, Settings
from aktuar.files.mapping import UNFILLED
from aktuar.files.tree import Key, Node, dotted, quoted

MAPPINGS = ("columns", "values")


class TableFile(Section):
    file: Name = setting("The file, or `FILE.xlsx#SHEET`", REQUIRED)
    unit: Positive | None = setting("The unit of its amounts, if it is not the case's")
    decimal: DecimalMark | None = setting("Settles a number like 1,234")
    dates: DateOrder | None = setting("Settles a date like 03/04/2025")
    date: PeriodEnd | None = setting("The date of its figures, for the report")
    ignore: list[Name] = setting("Columns to pass over", list)
    short_rows: Flag = setting("Whether a row may leave off its last cells, which are then blank", False)
    subheadings: Name | None = setting("The column that headings between the rows give, or `ignore`")
    columns: dict[str, Name] = setting("The supplier's headings, each with our column", dict)
    values: dict[str, dict[str, Name]] = setting("By column: the supplier's codes, each with what it sets", dict)
    only: dict[str, list[Name]] = setting("By heading: the codes of the rows to read, if the file has others too", dict)

    def settings(self, case_unit: float, is_lenient: bool) -> Settings:
        return Settings(
            factor=(self.unit or case_unit) / case_unit,
            decimal_mark={"comma": ",", "point": ".", None: None}[self.decimal],
            date_order=self.dates,
            ignored=tuple(self.ignore),
            columns=self.columns,
            values=self.values,
            only=self.only,
            allows_short_rows=self.short_rows,
            subheadings=self.subheadings,
            is_lenient=is_lenient,
        )


def has_mapping(node: Node) -> bool:
    return any(map(node.child, MAPPINGS))


def with_layout_of(shared: Node, own: Node) -> Node:
    """Another file from the same supplier is read as the first. Only the date is that file's alone."""
    settings = {name: child for name, child in shared.value.items() if name != "date" or "file" not in shared.value}
    return Node(settings | (own.value if isinstance(own.value, dict) else {"file": own}), own.place, own.folder)


def table_file(node: Node, key: Key, layout: Layout, has_free_headings: bool = False) -> TableFile:
    """A triangle or a life table has `free headings`: it may be mapped to a lag or to a sex's column."""
    given = node.value if isinstance(node.value, dict) else {"file": node}
    known, problems = keys_of(TableFile), []
    values: dict[str, Any] = {}
    for name, child in given.items():
        try:
            if name not in known:
                raise ValueError(f"a table's file has no such setting; the nearest is {nearest(name, known)}")
            if name == "only":
                values[name] = _chosen_codes(child)
                continue
            faults: Iterable[tuple[Node, str]] = _faults_of_values(child, layout) if name == "values" else ()
            if name == "columns":
                faults = _faults_of_columns(child, layout, has_free_headings)
            problems += [Problem(f"{faulty.place}, {dotted((*key, name))}", text) for faulty, text in faults]
            values[name] = child.plain() if name in MAPPINGS else _setting(name, child)
        except ValueError as error:
            problems.append(Problem(f"{child.place}, {dotted((*key, name))}", str(error)))
    if problems:
        raise InputError(problems)
    return TableFile.model_construct(**values)


def _setting(name: str, node: Node) -> Any:
    shape = keys_of(TableFile)[name].shape
    parts = node.value if shape.item and isinstance(node.value, list) else [node]
    expects = (shape.item or shape).expects
    assert expects
    if not all(isinstance(part.value, str) for part in parts):
        raise ValueError(f"found {node.describe()}; expected {expects.words}")
    read = [expects.read(part.value) for part in parts]
    return read if shape.item else read[0]


def _chosen_codes(node: Node) -> dict[str, list[str]]:
    written = node.plain() if isinstance(node.value, dict) else {}
    chosen = {heading: codes if isinstance(codes, list) else [codes] for heading, codes in written.items()}
    if not chosen or not all(codes and all(isinstance(code, str) for code in codes) for codes in chosen.values()):
        raise ValueError("expected headings, each with a code or a list of codes, as in {Line: [Fire, Theft]}")
    return chosen


def _is_unfilled(node: Node) -> bool:
    return not isinstance(node.value, str) or node.value == UNFILLED


def _faults_of_columns(node: Node, layout: Layout, has_free_headings: bool) -> Iterator[tuple[Node, str]]:
    if not isinstance(node.value, dict):
        yield node, f"found {node.describe()}; expected the file's headings, as in {{Navn: name}}"
        return
    for heading, target in node.value.items():
        if _is_unfilled(target) or not (simplified(target.value) in (*layout.headings, IGNORE) or has_free_headings):
            expected = f"expected `{IGNORE}` or one of {', '.join(layout.columns)}"
            yield target, f"{quoted(heading)} is mapped to {target.describe()}; {expected}"


def _faults_of_values(node: Node, layout: Layout) -> Iterator[tuple[Node, str]]:
    if not isinstance(node.value, dict) or not all(isinstance(codes.value, dict) for codes in node.value.values()):
        yield node, "expected columns, each with its codes, as in {kind: {Aksjefond: equity}}"
        return
    for column, codes in node.value.items():
        for code, meaning in codes.value.items():
            for name, cell in (meaning.value if isinstance(meaning.value, dict) else {column: meaning}).items():
                if isinstance(meaning.value, dict) and name not in layout.columns:
                    yield cell, f"{quoted(code)} sets {quoted(name)}; expected one of {', '.join(layout.columns)}"
                elif _is_unfilled(cell):
                    yield cell, f'{quoted(code)} is mapped to {cell.describe()}; expected a value, or "" for a blank'
                elif cell.value and name in layout.columns:
                    try:
                        layout.columns[name].read(cell.value)
                    except ValueError as error:
                        yield cell, f"for {quoted(code)}, {error}"
