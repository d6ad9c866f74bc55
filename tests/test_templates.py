"""The findings' codes and templates, and the catalogues, held against the source."""

import ast
import json
import re
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from aktuar.actuarial.members import aggregates
from aktuar.actuarial.members.keys import SEXES
from aktuar.calculate import work_out
from aktuar.case.narrative import Duties
from aktuar.case.sections import keys_of
from aktuar.engine.messages import Message, Worded
from aktuar.regimes.eiopa_provisions.best_estimate.business import LINES_OF_BUSINESS
from aktuar.show.translation import catalogue
from main_part_texts import TRANSLATED, prose_of
from support import (
    ASSETS_CASE,
    BARE,
    EXAMPLES,
    GUIDE_CASE,
    PROJECTED,
    REGULATION_CASE,
    ROLLED,
    ROOT,
    flat,
    member,
    paying,
    policy,
    with_lines,
    with_members,
    with_policies,
    worked_once,
    write_case,
)

# Each takes a code, a place and a template, in that order.
MAKERS = {"warning", "note", "level", "warn", "remark", "_remark"}


@cache
def modules():
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "lib").rglob("*.py")}


def placeholders(template):
    """A translation has its own singular and plural."""
    return {(name, re.sub(r".+/.+", "/", form)) for _, name, form, _ in Formatter().parse(template) if name is not None}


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
            if ast.unparse(call.func) == "remark":
                # The asset list's `remark` adds up the amount itself, and names the rows.
                template, names = template + " See {rows}.", names | {"amount", "rows"}
            made.append((ast.unparse(call.func), code, template, names))
    return made


def test_a_code_has_one_template():
    templates = defaultdict(set)
    for _, code, template, _ in findings():
        templates[code].add(template)
    assert len(templates) > 100 and all(re.fullmatch(r"[a-z][a-z0-9_]+", code) for code in templates)
    assert {code: several for code, several in templates.items() if len(several) > 1} == {}


def test_a_finding_is_given_the_values_that_its_template_names():
    for _, code, template, names in findings():
        assert {name for name, _ in placeholders(template)} == names, code


# The labels of the members' rows and columns, the headings of the actuary's tables, and a caption that users' copies
# of the board's version have.
PUT_TOGETHER = {
    *("Subject", "Judgement", "Action", "Note", "Warning", "People", "95 % from", "What drives the result"),
    *("Under {}", "{} to {}", "{} and over", "{} with a booked reserve", "Tariff, death", "Best estimate, death"),
    *(f"{sex} of {age}" for sex in ("Man", "Woman") for age in (40, 67, 80)),
}


@cache
def texts_in_the_source():
    """Plain texts, and a pattern for each label that is put together, such as "Expenses up 10 %"."""
    nodes = [node for module in modules().values() for node in ast.walk(module)]
    for cell in (cell for path in TRANSLATED for cell in json.loads(path.read_bytes())["cells"]):
        if cell["cell_type"] == "code":
            nodes += ast.walk(ast.parse("".join(cell["source"])))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    texts |= {text for path in TRANSLATED for text in prose_of(path)} | {
        text.strip() for text in texts if isinstance(text, str)
    }
    rules = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "parameters" / "rules").rglob("*.yaml"))
    texts |= {label.strip("\"'") for label in re.findall(r"(?m)label: (.*?)(?:, \w+: .*)?$", rules)} | PUT_TOGETHER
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


def calls_of(node, *names):
    calls = (call for call in ast.walk(node) if isinstance(call, ast.Call) and call.args)
    return [call for call in calls if getattr(call.func, "attr", getattr(call.func, "id", "")) in names]


def assigned(scope, name):
    for node in ast.walk(scope):
        match node:
            case ast.Assign([ast.Name(target)], value) if target == name:
                yield value
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                yield from (
                    value for target, value in zip(targets, values, strict=False) if ast.unparse(target) == name
                )


def texts_of(node, scope):
    """The literal texts that an expression can be, or that a tuple holds."""
    match node:
        case ast.Constant(str(text)):
            return {text}
        case ast.JoinedStr():
            # In no catalogue, and so reported.
            return {ast.unparse(node)}
        case ast.IfExp(_, either, other):
            return texts_of(either, scope) | texts_of(other, scope)
        case ast.Tuple(parts):
            return {text for part in parts for text in texts_of(part, scope)}
        case ast.Name(name):
            return {text for value in assigned(scope, name) for text in texts_of(value, scope)}
    return set()


def keys_in(name):
    return lambda module: [key for table in assigned(module, name) for key in table.keys]


def values_in(name, at=None):
    return lambda module: [
        value if at is None else value.elts[at] for table in assigned(module, name) for value in table.values
    ]


def arguments_of(name, *places):
    return lambda module: [call.args[at] for call in calls_of(module, name) for at in places]


@cache
def functions():
    return [node for module in modules().values() for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]


def reasons_for_unused_keys():
    for function in functions():
        if function.returns and ast.unparse(function.returns) == "Unused":
            for node in ast.walk(function):
                if isinstance(node, ast.Yield):
                    yield from texts_of(node.value.elts[1], function)


def anywhere(*finders):
    """Each finder is tried on each function, which is also the scope of its variables."""
    return {text for scope in functions() for find in finders for node in find(scope) for text in texts_of(node, scope)}


def within(path, *finders):
    module = modules()[ROOT / "lib" / "aktuar" / path]
    return {text for find in finders for node in find(module) for text in texts_of(node, module)}


def handed_on():
    """By file and argument: the texts that reach a `phrase` from a table or from another function."""
    eiopa, norway = "regimes/eiopa_provisions", "regimes/norway"
    business = set(map(str.capitalize, LINES_OF_BUSINESS))
    sides = anywhere(arguments_of("mismatch", 1, 3))
    sources = {
        ("engine/findings.py", "_PLACES[word][len(numbers) > 1]"): values_in("_PLACES"),
        # The callers of `lowered` stand for it.
        ("engine/messages.py", "label"): set(),
        ("case/statements.py", "duty"): {key.meaning.title.label for key in keys_of(Duties).values()},
        ("actuarial/unused_keys.py", "reason"): {
            *reasons_for_unused_keys(),
            *within(f"{eiopa}/regime.py", lambda module: assigned(module, "reason")),
        },
        # Each is worded where the test is made.
        ("actuarial/guarantee/checks.py", "test.label"): within(
            "actuarial/guarantee/simulation.py", arguments_of("Test", 1)
        ),
        ("actuarial/members/checks.py", "text"): keys_in("odd"),
        ("actuarial/members/checks.py", "basis"): {"Tariff", "Best estimate"},
        ("actuarial/members/checks.py", "sex"): set(SEXES),
        ("actuarial/members/profile.py", "name"): {"Tariff", "Best estimate"},
        (f"{eiopa}/best_estimate/line_checks.py", "business.capitalize()"): business,
        (f"{eiopa}/best_estimate/triangle_checks.py", "timeline.word"): {"year", "quarter", "month"},
        (f"{eiopa}/policies/checks.py", "business.capitalize()"): business,
        (f"{eiopa}/policies/checks.py", "usual.capitalize()"): business,
        (f"{eiopa}/policies/checks.py", "reason"): keys_in("lacking"),
        (f"{eiopa}/reinsurance/checks.py", "cost"): keys_in("costs"),
        (f"{eiopa}/risk_margin/checks.py", "condition.text"): anywhere(arguments_of("Condition", 1)),
        (f"{eiopa}/risk_margin/checks.py", "what"): within(
            f"{eiopa}/validation.py", arguments_of("Simplification", 0), arguments_of("simplified", 0)
        ),
        (f"{eiopa}/unused_keys.py", "reason"): arguments_of("_unused", 2),
        (f"{eiopa}/what_if/moves.py", "_WORDS[name]"): values_in("_WORDS"),
        (f"{norway}/data_quality/data.py", "first"): sides,
        (f"{norway}/data_quality/data.py", "second"): sides,
        (f"{norway}/data_quality/whole_case.py", "risk"): values_in("_MODULES"),
        (f"{norway}/market/checks.py", "name"): {"domestic", "foreign"},
        (f"{norway}/market_moves/findings.py", "_WORDS[str(move.keys[0][-1])]"): values_in("_WORDS"),
        (f"{norway}/market_moves/findings.py", "lacking"): values_in("_MOVED_BY", 1),
        (f"{norway}/year_result/checks.py", "each.label"): values_in("_BOOKED_AS", 0),
    }
    return {place: within(place[0], texts) if callable(texts) else texts for place, texts in sources.items()}


@cache
def phrases():
    """Every text that is put into words by the catalogue, and the calls whose texts could not be found."""
    indirect, texts, unknown = handed_on(), {"{subject}: {finding}", "{number} year", "{number} years"}, []
    for path, module in modules().items():
        name = path.relative_to(ROOT / "lib" / "aktuar").as_posix()
        for call in calls_of(module, "phrase", "worded", "lowered"):
            place = name, ast.unparse(call.args[0])
            if place in indirect:
                texts |= indirect[place]
            elif found := texts_of(call.args[0], module):
                texts |= found
            # The report also passes its figures' labels, which are no finding's values.
            elif not re.search(r"\b(show|report|presentation)\b", name):
                unknown.append(place)
    return texts, unknown


def test_the_texts_of_every_phrase_are_known():
    texts, unknown = phrases()
    assert len(texts) > 200
    assert unknown == [], "say in `handed_on` where these get their texts"


@pytest.mark.parametrize("language", ["nb", "sv"])
def test_every_finding_and_every_phrase_is_translated(language):
    needed = {template for _, _, template, _ in findings()} | phrases()[0]
    assert sorted(needed - set(catalogue(language))) == []


@pytest.mark.parametrize("language", ["nb", "sv"])
def test_a_translation_keeps_the_keys_in_backticks(language):
    for entry in entries(language):
        keys, kept = (set(re.findall(r"`[^`]+`", text)) for text in (entry.id, entry.string))
        assert keys <= kept, entry.id


@pytest.mark.parametrize("language", ["nb", "sv"])
def test_no_msgid_is_given_twice(language):
    """Babel would keep one of the translations without a word."""
    text = (ROOT / "translations" / f"{language}.po").read_text(encoding="utf-8")
    msgids = Counter(re.findall(r'(?m)^msgid (".+")$', text))
    assert [msgid for msgid, count in msgids.items() if count > 1] == []


def triangle(*rows):
    origins = enumerate(rows, start=2026 - len(rows))
    return [
        {"origin": origin, "development": age, "values": paid}
        for origin, row in origins
        for age, paid in enumerate(row)
    ]


ODD_MEMBERS = [member(id=str(at), guaranteed_rate=0.07, old_age_pension=1, booked_reserve=1234.5678) for at in range(9)]
LIGHT_MORTALITY = {"mortality": {"basis": "K2013-longevity", "scale": 0.1}}
FAULTY = {
    "nothing": (BARE, {}),
    "projected": (BARE, PROJECTED),
    "rolled": (BARE, ROLLED),
    "guide": (GUIDE_CASE, {"portfolios.mod.duration": 70, "market.equity.type1.value": 1e9}),
    "regulation": (REGULATION_CASE, {"what_if.equity": -0.9, "what_if.rates": 0.01}),
    "assets": (ASSETS_CASE, {}),
    "nothing to move": (BARE, {"what_if": {"equity": 0.1, "property": 0.1, "currency": 0.1, "spreads": 0.01}}),
    "members": (BARE, with_members(*ODD_MEMBERS, basis=LIGHT_MORTALITY)),
    "curves": (BARE, {"curve": flat(0.03) | {"compare_with": [flat(0.03) | {"shift": 0.01}]}}),
    "policies": (BARE, with_policies(policy(sum_assured=100), premium_expense=1)),
    "lines": (
        BARE,
        with_lines(
            a={"as_a_whole": 5, "new_business": 1, "materiality": 0.1},
            b={"cash_flows": [{"year": 1, "benefits": 90}, {"year": 9, "premiums": 8}]},
            c={"business": 7, "claims": {"cumulative": True, "paid": triangle([0, 5, 6], [4, 3], [-1])}},
            d={"cash_flows": paying(1, 2), "new_business": 1},
            e={"business": 7, "claims": {"cumulative": True, "paid": triangle([2, 5, 6, 6], [0, 3, 4], [3, 7], [0])}},
        ),
    ),
}


def words_in(text):
    """But for placeholders, keys, and the names of files and posts."""
    prose = re.sub(r"\{[^}/]*\}|\{\w+:|`[^`]*`|--set|[\w/-]+(?:[._]\w[\w-]*)+", " ", text)
    return set(re.findall(r"[^\W\d]{2,}", prose.lower()))


@cache
def only_english(language):
    words = catalogue(language)
    return words_in(" ".join(words)) - words_in(" ".join(words.values()))


def templates_in(value):
    match value:
        case Worded():
            yield from templates_in(value.message)
        case Message(template, values):
            yield template
            yield from templates_in(list(values.values()))
        case list() | tuple():
            for item in value:
                yield from templates_in(item)


def assert_no_english(calculation, found=None):
    keys = calculation.case.keys
    provisions, projection = (getattr(keys, name, None) for name in ("technical_provisions", "projection"))
    # A user's own names, which the examples give in English.
    names = [
        *(provisions.lines if provisions else ()),
        *calculation.model.layout.get("tp_rolled", ()),
        *(row.name for row in getattr(projection, "scenarios", ())),
    ]
    for language in ("nb", "sv"):
        style = replace(calculation.valuations.style, language=language, catalogue=catalogue(language))
        for finding in found or calculation.findings:
            said = finding.said(style)
            assert set(templates_in(finding)) <= set(style.catalogue), said
            assert (words_in(said) - words_in(" ".join(names))) & only_english(language) == set(), said


@pytest.mark.slow
@pytest.mark.parametrize("example", sorted(path.name for path in EXAMPLES.iterdir()))
def test_no_english_is_left_in_an_examples_findings(example):
    assert_no_english(worked_once(EXAMPLES / example))


@pytest.mark.parametrize("name", FAULTY)
def test_no_english_is_left_in_a_faulty_cases_findings(name):
    calculation = work_out(*FAULTY[name])
    assert calculation.findings
    assert_no_english(calculation)


def test_no_english_is_left_in_the_findings_on_a_file(tmp_path):
    rows = "".join(f"{at},nyfleks,M,1961-12,0.07,1,x\n" for at in range(20))
    heading = "id,portfolio,sex,birth_date,guaranteed_rate,old_age_pension,Avdeling\n"
    (tmp_path / "medlemmer.csv").write_text(heading + rows, encoding="utf-8")
    calculation = work_out(write_case(tmp_path, ""), with_members() | {"members.table": tmp_path / "medlemmer.csv"})
    assert_no_english(calculation)
    style = replace(calculation.valuations.style, language="nb", catalogue=catalogue("nb"))
    said = {finding.code: finding.said(style) for finding in calculation.findings}
    assert said["odd_rows"].endswith("medlemmer.csv, radene 2, 3, 4, 5, 6 og 15 til.")
    assert "«Avdeling»" in said["columns_unread"]


def test_a_run_keeps_its_members_findings_translatable_but_no_more_exact_than_they_are_printed():
    calculation = work_out(*FAULTY["members"])
    study = calculation.valuations.study
    stored = aggregates.as_json(study, ())
    again = aggregates.from_json(stored)[0].findings
    assert [finding.as_result() for finding in again] == [finding.as_result() for finding in study.findings]
    assert_no_english(calculation, again)
    years = [finding.values["years"] for finding in again if finding.code == "odd_life_expectancy"]
    amounts = [finding.values["booked"].value for finding in again if finding.code == "booked_sum_differs"]
    assert years and amounts and all(number == round(number, 1) for number in years + amounts)
