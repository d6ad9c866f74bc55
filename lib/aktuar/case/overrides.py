"""Puts a value at a dotted key, as `--set` and a workbook's sheet of keys do."""

from difflib import get_close_matches

from aktuar.case.formulas import Formula
from aktuar.case.schema import Schema
from aktuar.case.sections import Shape, keys_of
from aktuar.case.tables.table_file import has_mapping, with_layout_of
from aktuar.case.values import as_word
from aktuar.engine.findings import Problem, refusal
from aktuar.files.tree import Node, dotted, from_python, parse_yaml, quoted


def steps_of(key: str) -> list[str]:
    """A post's id has dots of its own, and so has a constant with one of its rows."""
    within, *rest = key.split(".")
    if within == "formulas" and len(rest) > 1 and rest[-1] in keys_of(Formula):
        return [within, ".".join(rest[:-1]), rest[-1]]
    if within in ("formulas", "constants", "parameters") and rest:
        return ["constants" if within == "parameters" else within, ".".join(rest)]
    return key.split(".", 2) if key.startswith("narrative.comments.") else [within, *rest]


def usual_key(schema: Schema, key: str) -> str:
    """With the usual name for a portfolio that is written by another."""
    for start in schema.every_key.by_portfolio:
        if key.startswith(prefix := f"{dotted(start)}."):
            portfolio, dot, rest = key.removeprefix(prefix).partition(".")
            return f"{prefix}{schema.every_key.usual_portfolio(portfolio)}{dot}{rest}"
    return key


def with_usual_portfolios(schema: Schema, tree: Node, problems: list[Problem]) -> None:
    """Renames them before files are merged and keys are set, so that both names lead to one portfolio."""
    for key in schema.every_key.by_portfolio:
        if (node := tree.find(key)) and isinstance(node.value, dict):
            renamed: dict[str, Node] = {}
            for written, child in node.value.items():
                if (name := schema.every_key.usual_portfolio(written)) in renamed:
                    problems.append(Problem(child.place, f"the portfolio {name} is repeated, as {quoted(written)}"))
                renamed[name] = child
            node.value = renamed


def why_unknown(name: str, shape: Shape) -> str:
    """A wrong portfolio or class would give a wrong result, so only a section's keys are guessed at."""
    if shape.section is None:
        return f"expected one of {shape.names_in_words or ', '.join(shape.names)}"
    keys = keys_of(shape.section)
    spellings = {as_word(info.meaning.title.norwegian): key for key, info in keys.items()} | {key: key for key in keys}
    alike = get_close_matches(as_word(name[:100]), filter(None, spellings), n=1)
    return f"the nearest is {spellings[alike[0]]}" if alike else f"expected one of {', '.join(keys)}"


def unknown_key(schema: Schema, key: str) -> str | None:
    """Why a dotted key is none."""
    steps = steps_of(key)
    for depth, step in enumerate(steps):
        within = schema.shape_of(steps[:depth])
        known = keys_of(within.section) if within and within.section else within.names if within else ()
        if within and known and step not in known:
            within_key = f"{'.'.join(steps[:depth])}." if depth else ""
            reason = why_unknown(step, within).replace("the nearest is ", f"the nearest is {within_key}")
            return f"the key {quoted(key)} is unknown; {reason}"
    return None


def put(schema: Schema, tree: Node, key: str, value: object, place: str, problems: list[Problem]) -> None:
    def takes_a_value(steps: list[str]) -> bool:
        return (shape := schema.shape_of(steps)) is not None and shape.kind == "value"

    key = usual_key(schema, key)
    steps = steps_of(key)
    if isinstance(value, str) and value.lstrip().startswith(("{", "[")) and not takes_a_value(steps):
        new = parse_yaml(value, place, tree.folder, problems)
    else:
        new = from_python(None if value == "" else value, place, tree.folder)
    node = tree
    for depth, step in enumerate(steps[:-1], start=1):
        child = node.child(step)
        if child is None or child.value in (None, "none"):
            child = node.value[step] = Node({}, place, tree.folder)
        elif isinstance(child.value, str) and not takes_a_value(steps[:depth]):
            # A table's file, which now gets a setting beside it.
            child = node.value[step] = Node({"file": child}, child.place, child.folder)
        if not isinstance(child.value, dict):
            whole = ".".join(steps[:depth])
            raise refusal(f"{place}, {key}", f"{whole} is a table or a value, and can only be set as a whole")
        node = child
    old = node.child(steps[-1])
    if old and has_mapping(old) and isinstance(new.value, str) and new.value.lower() != "none":
        new = with_layout_of(old, new)
    node.value[steps[-1]] = new
    with_usual_portfolios(schema, tree, problems)
