"""Reads a case, or refuses it with every problem at once."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK, RESULTS, Assembly
from aktuar.case.formulas import formula_conflicts
from aktuar.case.keys import FORMAT, Keys
from aktuar.case.overrides import put
from aktuar.case.resolver import Resolver, says_none, unit_of
from aktuar.case.schema import Schema, keys_type
from aktuar.case.sections import Shape, keys_of
from aktuar.case.tables.sources import Sources
from aktuar.case.values import as_word
from aktuar.case.workbook import unread_sheets
from aktuar.engine.constants import read_rules
from aktuar.engine.findings import InputError, Problem, collected, refusal, warning
from aktuar.files.content import read_text
from aktuar.files.file_lookup import Finder, References
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Key, Node
from aktuar.installation import rule_files

# They let the rest of a case be checked when its header is refused.
_STAND_INS = {"undertaking": "?", "valuation_date": "2000-01-01", "currency": "NOK"}


def read_case(
    schema: Schema,
    file: Path,
    overrides: Mapping[str, object],
    is_previous: bool = False,
    references: References | None = None,
    aggregates: Path | None = None,
    is_lenient: bool = False,
) -> Any:
    """A case of its regime's kind. The last three arguments are for a run's copy of a case."""
    problems: list[Problem] = []
    files: list[Path] = []
    finder = Finder(references)
    tree = Assembly(schema, problems, files, finder, is_lenient).tree(file, overrides)
    key_files = tuple(files)
    _refuse_newer_format(tree)
    amendment = _take_amendment(schema, tree)
    rules, are_rules_known = _rules_of(schema, tree, problems)
    regime, unit = schema.regimes[rules], tree.child("unit")
    section = keys_type(regime)
    if aggregates:
        files.append(aggregates)
        _empty_what_is_withheld(schema, section, tree, problems)
    summaries = json.loads(read_text(aggregates)).get("summaries", {}) if aggregates else {}
    sources = Sources((unit_of(unit) if unit else None) or 1, files, finder, is_lenient)
    resolver = Resolver(sources, problems, section.usual_portfolio, section.withholds, summaries)
    _take_keys_of_other_rules(schema, section, tree, resolver)
    tree = resolver.resolve(tree, Shape("section", section=section)) or tree
    keys = _validate(section, tree, resolver)
    for conflict in (*regime.conflicts(keys), *formula_conflicts(keys.formulas)) if are_rules_known else ():
        if not resolver.is_refused(conflict.key, *conflict.rests_on):
            problems.append(Problem(tree.locate(conflict.key), conflict.text))

    own_files, previous = regime.case.read_files(keys, tree, resolver), None
    for key in keys.naming_the_previous(is_previous):
        if (named := tree.find(key)) and not resolver.is_refused(key):
            with collected(problems):
                previous = sources.file(named, key, inside=(RESULTS, CASE_FILE, CASE_WORKBOOK)).resolve()
    if problems:
        raise InputError(problems)
    if file.suffix.lower() in WORKBOOKS and (unread := unread_sheets(schema, file, sources.read)):
        text = "The workbook has sheets that are not read: {sheets}."
        sources.findings.append(warning("sheets_unread", file.name, text, sheets=list(unread)))
    return regime.case(
        file=file,
        keys=keys,
        regime=regime,
        rules=amendment or keys.rules,
        tree=tree,
        overrides=dict(overrides),
        declared_none=frozenset(resolver.declared_none),
        files=tuple(dict.fromkeys(files)),
        previous=previous,
        sources=tuple(sources.read),
        table_files=sources.tables,
        findings=(*sources.findings, *sources.untaken_rows(), *sources.of_other_dates(keys.day_of)),
        key_files=key_files,
        references=finder.paths,
        aggregates=aggregates,
        **own_files,
    )


def _empty_what_is_withheld(schema: Schema, section: type[Keys], tree: Node, problems: list[Problem]) -> None:
    for name in section.withheld:
        if "*" in name:
            for rows in tree.matching(name.split(".")).values():
                rows.value = rows.value if says_none(rows) else []
            continue
        key = tuple(name.split("."))
        above, table = tree.find(key[:-1]), tree.find(key)
        # Also if its key is missing, since a table that was a sheet of the case leaves none behind.
        if above and not says_none(above) and not (table and says_none(table)):
            put(schema, tree, name, [], tree.place, problems)


def _take_amendment(schema: Schema, tree: Node) -> str | None:
    """The case is checked against the keys of the rules that are amended."""
    written = tree.child("rules")
    if written is None or str(written.value) not in rule_files().keys() - schema.regimes:
        return None
    name, constants = str(written.value), read_rules(written.value)
    if "amends" not in constants:
        return None
    written.value = constants["amends"]
    return name


def _rules_of(schema: Schema, tree: Node, problems: list[Problem]) -> tuple[str, bool]:
    """In place of unknown rules come those that know most of the case's keys, so that the rest can be checked."""
    written = tree.child("rules")
    if written is None:
        return schema.default, True
    if rules := {as_word(name): name for name in schema.regimes}.get(as_word(str(written.value))):
        return rules, True
    text = f"found {written.describe()}; expected one of {', '.join(schema.regimes)}"
    problems.append(Problem(tree.locate(("rules",)), text))
    written.value = max(schema.regimes, key=lambda name: sum(name in schema.rules_with(key) for key in tree.value))
    return written.value, False


def _take_keys_of_other_rules(schema: Schema, section: type[Keys], tree: Node, resolver: Resolver) -> None:
    for name in sorted(tree.value.keys() & keys_of(schema.every_key).keys() - keys_of(section).keys()):
        if says_none(tree.value[name]):
            resolver.declared_none.add((name,))
        else:
            needed = " or ".join(f"`rules: {rules}`" for rules in schema.rules_with(name))
            resolver.problems.append(Problem(tree.locate((name,)), f"this key needs {needed}"))
        del tree.value[name]


def _refuse_newer_format(tree: Node) -> None:
    # Alone, since a newer case's other problems would only be its newer keys.
    written = tree.child("format")
    if written and (unit_of(written) or 0) > FORMAT:
        text = f"found format {written.value}; this version of aktuar reads format {FORMAT}. Upgrade aktuar"
        raise refusal(f"{written.place}, format", text)


def _validate(section: type[Keys], tree: Node, resolver: Resolver) -> Keys:
    """Records each value that cannot be read, and returns the case without those."""
    first_pass = True
    while True:
        try:
            return section.model_validate(tree.plain())
        except ValidationError as failure:
            errors = failure.errors()
        unusable: list[Key] = []
        for error in errors:
            key: Key = tuple(step for step in error["loc"] if step != "[key]")
            missing = error["type"] == "missing"
            if first_pass and key not in resolver.refused:
                absent = "the cell is empty" if ", row " in tree.locate(key) else "the key is missing"
                text = absent if missing else error["msg"].removeprefix("Value error, ")
                resolver.problems.append(Problem(tree.locate(key), text))
            if missing and len(key) == 1:
                tree.value[key[0]] = Node(_STAND_INS[str(key[0])], tree.place, tree.folder)
                resolver.refused.add(key)
            else:
                unusable.append(key[:-1] if missing else key)
        resolver.refused.update(unusable)
        # From the last row backwards, so that the earlier ones keep their positions.
        for key in reversed(dict.fromkeys(unusable)):
            if (parent := tree.find(key[:-1])) and parent.child(key[-1]):
                del parent.value[key[-1]]
        first_pass = False
