"""Puts a value at a dotted key, as `--set` and a workbook's sheet of keys do."""

from aktuar.case.schema import Keys
from aktuar.case.sections import Shape, keys_of
from aktuar.files.tree import Node, from_python, parse_yaml, quoted
from aktuar.findings import Problem, nearest, refusal


def shape_of(steps: list[str]) -> Shape | None:
    shape: Shape | None = Shape("section", section=Keys)
    for step in steps:
        if shape and shape.section:
            shape = info.shape if (info := keys_of(shape.section).get(step)) else None
        elif shape:
            shape = shape.item if shape.kind == "map" else None
    return shape


def _takes_a_value(steps: list[str]) -> bool:
    return (shape := shape_of(steps)) is not None and shape.kind == "value"


def unknown_key(key: str) -> str | None:
    """Why a dotted key is none."""
    steps = key.split(".", 2) if key.startswith("narrative.comments.") else key.split(".")
    for depth, step in enumerate(steps):
        within = shape_of(steps[:depth])
        known = keys_of(within.section) if within and within.section else within.names if within else ()
        if known and step not in known:
            return (
                f"the key {quoted(key)} is unknown; the nearest is {'.'.join([*steps[:depth], nearest(step, known)])}"
            )
    return None


def put(tree: Node, key: str, value: object, place: str, problems: list[Problem]) -> None:
    # A post's id has dots of its own.
    steps = key.split(".", 2) if key.startswith("narrative.comments.") else key.split(".")
    if isinstance(value, str) and value.lstrip().startswith(("{", "[")) and not _takes_a_value(steps):
        new = parse_yaml(value, place, tree.folder, problems)
    else:
        new = from_python(None if value == "" else value, place, tree.folder)
    node = tree
    for depth, step in enumerate(steps[:-1], start=1):
        child = node.child(step)
        if child is None or child.value in (None, "none"):
            child = node.value[step] = Node({}, place, tree.folder)
        elif isinstance(child.value, str) and not _takes_a_value(steps[:depth]):
            # A table's file, which now gets a setting beside it.
            child = node.value[step] = Node({"file": child}, child.place, child.folder)
        if not isinstance(child.value, dict):
            whole = ".".join(steps[:depth])
            raise refusal(f"{place}, {key}", f"{whole} is a table or a value, and can only be set as a whole")
        node = child
    node.value[steps[-1]] = new
