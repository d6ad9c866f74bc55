"""The findings' codes and templates, and the catalogues, held against the source."""

import ast
import json
import re
from collections import defaultdict
from functools import cache
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from aktuar.regimes.eiopa_provisions.best_estimate.business import LINES_OF_BUSINESS
from support import ROOT

# Each takes a code, a place and a template, in that order.
MAKERS = {"warning", "note", "level", "warn", "remark", "_remark"}


@cache
def modules():
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "lib").rglob("*.py")}


def placeholders(template):
    return {(name, form) for _, name, form, _ in Formatter().parse(template) if name is not None}


def value_of(node, variables):
    match node:
        case ast.Constant(str(text)):
            return text
        case ast.Name(name):
            return variables.get(name)
        case ast.BinOp(left, ast.Add(), right):
            parts = value_of(left, variables), value_of(right, variables)
            return None if None in parts else "".join(parts)
        case ast.Dict(keys):
            return [key.value for key in keys if isinstance(key, ast.Constant)]


def calls_in(node, variables):
    """Each call that makes a finding, with the texts and the dicts' keys that were last assigned before it."""
    for child in ast.iter_child_nodes(node):
        yield from calls_in(child, dict(variables) if isinstance(child, ast.FunctionDef) else variables)
    match node:
        case ast.Assign([ast.Name(name)], value):
            variables[name] = value_of(value, variables)
        case ast.AugAssign(ast.Name(name) as target, operator, value):
            variables[name] = value_of(ast.BinOp(target, operator, value), variables)
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name), [ast.Constant(), _, _, *_]) if name in MAKERS:
            yield node, dict(variables)


@cache
def findings():
    """The maker, the code, the template and the values' names of each finding in the source."""
    made = []
    for path, module in modules().items():
        for call, variables in calls_in(module, {}):
            code, template = call.args[0].value, value_of(call.args[2], variables)
            assert template, f"{path}, line {call.lineno}: a template is a plain string, and not an f-string"
            names = set()
            for keyword in call.keywords:
                names.update([keyword.arg] if keyword.arg else value_of(keyword.value, variables))
            made.append((ast.unparse(call.func), code, template, names))
    return made


def test_a_code_has_one_template():
    templates = defaultdict(set)
    for _, code, template, _ in findings():
        templates[code].add(template)
    assert len(templates) > 100 and all(re.fullmatch(r"[a-z][a-z0-9_]+", code) for code in templates)
    assert {code: several for code, several in templates.items() if len(several) > 1} == {}


def test_a_finding_is_given_the_values_that_its_template_names():
    for maker, code, template, names in findings():
        # The asset list's `remark` adds up the amount itself.
        given = names | {"amount"} if maker == "remark" else names
        assert {name for name, _ in placeholders(template)} == given, code


@cache
def texts_in_the_source():
    """Plain texts, and a pattern for each label that is put together, such as "Expenses up 10 %"."""
    nodes = [node for module in modules().values() for node in ast.walk(module)]
    boards = (ROOT / "notebooks").rglob("board.ipynb")
    for cell in (cell for path in boards for cell in json.loads(path.read_bytes())["cells"]):
        if cell["cell_type"] == "code":
            nodes += ast.walk(ast.parse("".join(cell["source"])))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    texts |= {template for _, _, template, _ in findings()} | set(map(str.capitalize, LINES_OF_BUSINESS))
    patterns = [
        "".join(re.escape(part.value) if isinstance(part, ast.Constant) else "[^{]+" for part in node.values)
        for node in nodes
        if isinstance(node, ast.JoinedStr) and re.match(r"[A-Z]\w+ \w+", value_of(node.values[0], {}) or "")
    ]
    return texts, re.compile("|".join(patterns))


def entries(language):
    with (ROOT / "translations" / f"{language}.po").open("rb") as file:
        return [entry for entry in read_po(file, abort_invalid=True) if entry.id]


def test_every_msgid_is_in_the_source_and_in_both_catalogues():
    texts, labels = texts_in_the_source()
    msgids = [entry.id for entry in entries("nb")]
    assert [msgid for msgid in msgids if msgid not in texts and not labels.fullmatch(msgid)] == []
    assert [entry.id for entry in entries("sv")] == msgids


@pytest.mark.parametrize("language", ["nb", "sv"])
def test_a_translation_has_its_msgids_placeholders_but_for_those_that_its_comment_names(language):
    for entry in entries(language):
        assert entry.string, entry.id
        assert placeholders(" ".join([entry.string, *entry.user_comments])) == placeholders(entry.id), entry.id
