"""Writes the pages that come from the code: python docs/generate.py"""

from collections.abc import Iterator
from pathlib import Path

from aktuar.calculate import Calculation, work_out
from aktuar.case.sections import KeyInfo, Section, Shape, keys_of
from aktuar.engine import Figure, Kind
from aktuar.engine.expression import Unit
from aktuar.engine.expression.latex import BREAK, in_symbols, symbol_latex
from aktuar.regimes.registry import schema

DOCS = Path(__file__).resolve().parent
# It has every post of both rule sets, so their formulas can be laid side by side.
BOTH = DOCS.parent / "tests" / "cases" / "either-rules"
NOTICE = "<!-- Written by docs/generate.py. Change the code, and run that again. -->"


def _takes(info: KeyInfo) -> str:
    shape = info.shape
    if shape.expects:
        words = shape.expects.words
    elif shape.item and shape.item.expects:
        words = f"a {shape.kind}, each {shape.item.expects.words}"
    else:
        words = {"section": "keys", "list": "a table", "map": "keys for any of " + ", ".join(shape.names)}[shape.kind]
    has_default = shape.expects and not info.required and info.default not in (None, 0)
    return words + "; **required**" * info.required + (f"; by default `{info.default}`" if has_default else "")


def _rows(section: type[Section], prefix: str, seen: dict[type[Section], str]) -> Iterator[str]:
    for name, info in keys_of(section).items():
        key, title, inner = prefix + name, info.meaning.title, info.shape.item or info.shape
        takes = (
            f"one of {', '.join(schema().regimes)}; by default `{schema().default}`" if key == "rules" else _takes(info)
        )
        alike = next((known for kind, known in seen.items() if inner.section and issubclass(kind, inner.section)), None)
        takes += f", as in `{alike}`" if alike else ""
        meaning = title.label + (f" (*{title.norwegian}*)" if title.norwegian else "")
        meaning += f". Only `{info.meaning.rules}`" if info.meaning.rules else ""
        yield f"| `{key}` | {title.post} | {meaning} | {takes} |"
        if inner.section and not alike:
            seen[inner.section] = key
            yield from _rows(inner.section, key + _step(info.shape), seen)


def _step(shape: Shape) -> str:
    return {"list": "[].", "map": ".<name>."}.get(shape.kind, ".")


def case_keys() -> str:
    lines = [NOTICE, "", "# Case keys", ""]
    lines += ["Every key of `case.yaml`. [The case](case.md) says how values and tables are written. `[]` marks a"]
    lines += ["table's column. An amount that is left out is zero."]
    heading = None
    for row in _rows(schema().every_key, "", {}):
        top = row.split("`")[1].split(".")[0].removesuffix("[]")
        section = "The header" if keys_of(schema().every_key)[top].shape.kind == "value" else f"`{top}`"
        if section != heading:
            lines += ["", f"## {(heading := section)}", "", "| Key | Post | Meaning | Takes |", "|---|---|---|---|"]
        lines.append(row)
    return "\n".join(lines) + "\n"


def _formulas(calculation: Calculation) -> dict[str, dict[str | None, tuple[Figure, str]]]:
    found: dict[str, dict[str | None, tuple[Figure, str]]] = {}
    for figure in calculation.model.figures:
        if figure.expression is not None and not figure.is_total:
            latex = in_symbols(figure.expression, calculation.valuations.style, figure.column).replace(BREAK, "")
            latex = f"{symbol_latex(figure.symbol)} = {latex}".replace("|", r"\vert ")
            found.setdefault(figure.post, {})[figure.column] = figure, f"$`{latex}`$"
    return found


def _definition(figure: Figure) -> object:
    """A formula's structure and its operands' names, whatever their symbols and values are."""

    def shape(node: object) -> object:
        if isinstance(node, Figure):
            return node.name
        return (node.name, *map(shape, node.arguments)) if hasattr(node, "arguments") else node.value

    return shape(figure.expression)


def _constants(calculation: Calculation) -> dict[tuple[str, str], tuple[Figure, str]]:
    found = {}
    for figure in calculation.model.figures:
        if figure.kind is Kind.PARAMETER:
            rows = figure.rows.labels if figure.rows else [figure.column or ""]
            for label, value in zip(rows, figure.value.tolist(), strict=True):
                numbers = value if isinstance(value, list) else [value]
                unit = Unit.NUMBER if figure.unit is Unit.YEARS else figure.unit
                found[figure.name, label] = (
                    figure,
                    ", ".join(calculation.valuations.style.number(one, unit) for one in numbers),
                )
    return found


def rule_differences() -> str:
    guide = work_out(BOTH, {"stress_test_2": "none"})
    regulation = work_out(BOTH / "regulation.yaml", {"solvency_margin": "none"})
    lines = [NOTICE, "", "# What differs between `no-2018` and `no-2019`", ""]
    lines += ["Posts and constants that are not listed are the same in both. Besides these, only `no-2018` has stress"]
    lines += [
        "test II and the portfolio `gammel`, and only `no-2019` has the solvency margin. B.38 and B.39 differ only"
    ]
    lines += ["with `market.bonds.method: cash_flows`. Each report says what its symbols mean."]
    lines += ["", "## Posts", "", "| Post | `no-2018` | `no-2019` | Source in `no-2019` |", "|---|---|---|---|"]
    old, new = _formulas(guide), _formulas(regulation)
    for post in sorted(old.keys() | new.keys(), key=_in_order):
        before, after = old.get(post, {}), new.get(post, {})
        alike: dict[tuple[str, str, str], list[str]] = {}
        for column in dict.fromkeys([*before, *after]):
            (was, was_text), (now, now_text) = (side.get(column, (None, "–")) for side in (before, after))
            other_text = next((text for _, text in (*before.values(),) if was is None), None)
            if (was is None or now is None or _definition(was) != _definition(now)) and other_text != now_text:
                alike.setdefault((was_text, now_text, "" if now is None else now.source), []).append(column or "")
        label = next(iter((after or before).values()))[0].label
        for cells, columns in alike.items():
            named = f" ({', '.join(columns)})" if any(columns) and before and after else ""
            lines.append(f"| {post} {label}{named} | {' | '.join(cells)} |")
    lines += ["", "## Constants", "", "| Constant | `no-2018` | `no-2019` | Source in `no-2019` |", "|---|--:|--:|---|"]
    used = {operand.name for side in (guide, regulation) for one in side.model.figures for operand in one.operands}
    first, second = _constants(guide), _constants(regulation)
    for name, row in dict.fromkeys([*first, *second]):
        (was, was_text), (now, now_text) = (side.get((name, row), (None, "–")) for side in (first, second))
        if was_text != now_text and name in used and row != "gammel":
            source = "" if now is None else now.source
            lines.append(f"| `{name}`{f', {row}' * bool(row)} | {was_text} | {now_text} | {source} |")
    return "\n".join(lines) + "\n"


def _in_order(post: str) -> tuple[str, int, str]:
    letter, number = post.split(".")[:2]
    digits = "".join(filter(str.isdigit, number))
    return letter, int(digits or 0), post


PAGES = {"case-keys.md": case_keys, "rule-differences.md": rule_differences}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page(), encoding="utf-8", newline="\n")
