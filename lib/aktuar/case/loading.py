"""Reads a case, or refuses it with every problem at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from aktuar.actuarial.guarantee.scenario_file import ScenarioFile, read_scenario_file
from aktuar.actuarial.holdings.asset_list import AssetList, read_asset_list
from aktuar.actuarial.members.member_file import Membership, read_members
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK, assemble, case_file, is_run
from aktuar.case.consistency import conflicts, curves_of
from aktuar.case.forms.reader import unread_sheets
from aktuar.case.overrides import put
from aktuar.case.resolver import Resolver, unit_of
from aktuar.case.schema import FORMAT, HEADER, STATEMENTS, Keys
from aktuar.case.sections import Shape
from aktuar.case.tables.sources import Source, Sources
from aktuar.case.tables.table_file import TableFile
from aktuar.engine.findings import Finding, InputError, Problem, collected, refusal, warning
from aktuar.files.content import checksum, read_bytes
from aktuar.files.eiopa_workbook import COUNTRIES, PublishedCurve, read_published_curve
from aktuar.files.file_lookup import Finder, References
from aktuar.files.sheets import WORKBOOKS
from aktuar.files.tree import Key, Node, dotted, read_yaml
from aktuar.installation import FIRST_RELEASE, rule_files
from aktuar.runs.manifest import RESULTS, StoredRun

# The keys that the members' values depend on.
BEHIND_THE_MEMBERS = (
    "members",
    "curve",
    "valuation_date",
    "currency",
    "unit",
    "rules",
    "parameters",
    "technical_provisions",
)
BASIC_CURVE = ("curve", "without adjustment")
# They let the rest of a case be checked when its header is refused.
_STAND_INS = {"undertaking": "?", "valuation_date": "2000-01-01", "currency": "NOK"}


@dataclass(frozen=True)
class Case:
    file: Path
    keys: Keys
    # The rule set's name. For an amendment, `keys.rules` is the one that it amends.
    rules: str
    tree: Node
    overrides: Mapping[str, object]
    # The sections and tables that the case says `none` for.
    declared_none: frozenset[Key]
    files: tuple[Path, ...]
    published_curves: Mapping[Key, PublishedCurve]
    own_parameters: Node | None
    holdings: AssetList | None
    members: Membership | None
    scenarios: ScenarioFile | None
    # A run's results, or a case's file.
    previous: Path | None
    sources: tuple[Source, ...]
    table_files: Mapping[Key, tuple[Path, TableFile]]
    # What was noticed while the files were read.
    findings: tuple[Finding, ...]
    # The files of keys: the case's own, and those that it extends.
    key_files: tuple[Path, ...]
    references: References
    # The run whose copy of the case this is, and what stands in there for the member rows.
    stored: StoredRun | None
    aggregates: Path | None
    # What the asset list and the members give for each key once they are worked through, also for a typed one.
    derived: Mapping[Key, Any] = field(default_factory=dict)
    # Those of `files` that the previous period reads, once it has been loaded.
    earlier_files: tuple[Path, ...] = ()

    @property
    def name(self) -> str:
        return self.file.parent.name if self.file.stem == "case" else self.file.stem

    @property
    def is_curve_only(self) -> bool:
        sections = self.keys.model_fields_set - {*HEADER, *STATEMENTS}
        return sections == {"curve"} and not self.declared_none

    @property
    def changed_keys(self) -> list[str]:
        """The overrides that can change what the report says."""
        return [key for key in self.overrides if key.partition(".")[0] not in ("signed", "language")]

    def checksums(self) -> dict[Path, str]:
        """Of the case's files as they are now."""
        return {file: checksum(read_bytes(file)) for file in self.files}

    def place(self, *key: str | int) -> str:
        return self.tree.locate(key)


def load_case(path: str | Path, overrides: Mapping[str, object] | None = None, is_previous: bool = False) -> Case:
    """A case that is itself a previous period needs the one before only if it is rolled forward from it."""
    if is_run(Path(path)):
        return load_run(StoredRun.read(Path(path)), overrides, is_previous)
    return load_file(case_file(Path(path)), overrides, is_previous)


def load_run(run: StoredRun, overrides: Mapping[str, object] | None = None, is_previous: bool = False) -> Case:
    file = run.path(run.manifest.case)
    fixed = [
        key
        for key, value in (overrides or {}).items()
        if key.partition(".")[0] in BEHIND_THE_MEMBERS and run.manifest.overrides.get(key) != value
    ]
    if fixed and run.aggregates_of(file):
        raise refusal(f"--set, {fixed[0]}", "the run keeps no member rows to value again; name the case instead")
    return load_file(file, {**run.manifest.overrides, **(overrides or {})}, is_previous, run)


def load_file(
    file: Path, overrides: Mapping[str, object] | None, is_previous: bool, stored: StoredRun | None = None
) -> Case:
    problems: list[Problem] = []
    files: list[Path] = []
    finder = Finder(stored.references if stored else None)
    is_lenient = stored is not None and stored.manifest.aktuar == FIRST_RELEASE
    tree = assemble(file, overrides or {}, problems, files, finder, is_lenient)
    key_files = tuple(files)
    if aggregates := stored.aggregates_of(file) if stored else None:
        files.append(aggregates)
        put(tree, "members.table", [], tree.place, problems)
        if (experience := tree.find(("members", "experience"))) and str(experience.value).lower() != "none":
            put(tree, "members.experience", [], tree.place, problems)
    _refuse_newer_format(tree)
    amendment = _take_amendment(tree)
    unit = tree.child("unit")
    sources = Sources((unit_of(unit) if unit else None) or 1, files, finder, is_lenient)
    rules = tree.child("rules")
    resolver = Resolver(sources, problems, rules is not None and str(rules.value).lower().startswith("no"))
    tree = resolver.resolve(tree, Shape("section", section=Keys)) or tree
    keys = _validate(tree, resolver)

    def is_refused(key: Key) -> bool:
        return any(key[: len(refused)] == refused[: len(key)] for refused in resolver.refused)

    for conflict in conflicts(keys):
        if not any(map(is_refused, (conflict.key, *conflict.rests_on))):
            problems.append(Problem(tree.locate(conflict.key), conflict.text))

    published, own_parameters = {}, None
    for key, curve in curves_of(keys):
        if curve.method == "eiopa" and (named := tree.find((*key, "file"))):
            try:
                country = curve.country or COUNTRIES.get(keys.currency)
                if country is None:
                    raise refusal(tree.locate((*key, "country")), f"the key is missing; {keys.currency} has no default")
                adjusted = (
                    keys.rules == "no-2019" if curve.volatility_adjustment is None else curve.volatility_adjustment
                )
                workbook = sources.file(named, (*key, "file"))
                published[key] = read = read_published_curve(workbook, country, bool(adjusted))
                if keys.technical_provisions and key == ("curve",):
                    published[BASIC_CURVE] = read_published_curve(workbook, country, False) if adjusted else read
                sources.read.append(Source(workbook.resolve(), read.source, dotted(key), len(read.spot), read.date))
            except InputError as error:
                problems += error.problems
    if named := tree.child("parameters"):
        with collected(problems):
            own_parameters = read_yaml(sources.file(named, ("parameters",)), problems)
    previous = None
    for key in (("previous",), ("technical_provisions", "previous")):
        is_needed = not is_previous or (keys.technical_provisions and keys.technical_provisions.roll_forward)
        if is_needed and (named := tree.find(key)) and not is_refused(key):
            with collected(problems):
                previous = sources.file(named, key, inside=(RESULTS, CASE_FILE, CASE_WORKBOOK)).resolve()
    holdings = members = scenarios = None
    if table := resolver.long_tables.get(("guarantee", "scenarios", "file")):
        with collected(problems):
            scenarios = read_scenario_file(table[0])
    if table := resolver.long_tables.get(("holdings",)):
        with collected(problems):
            holdings = read_asset_list(*table, sources, keys.currency, keys.valuation_date)
    if (table := resolver.long_tables.get(("members", "table"))) and not any(
        map(is_refused, [("valuation_date",), ("technical_provisions",)])
    ):
        with collected(problems):
            members = read_members(table[0], keys, sources.findings)
    if problems:
        raise InputError(problems)
    if file.suffix.lower() in WORKBOOKS and (unread := unread_sheets(file, sources.read)):
        sources.findings.append(warning(file.name, f"The workbook has sheets that are not read: {', '.join(unread)}."))
    findings = (*sources.findings, *sources.of_other_dates(keys.valuation_date))
    declared_none, used = frozenset(resolver.declared_none), tuple(dict.fromkeys(files))
    if stored:
        stored.refuse_changes(used)
    return Case(
        file,
        keys,
        amendment or keys.rules,
        tree,
        dict(overrides or {}),
        declared_none,
        used,
        published,
        own_parameters,
        holdings,
        members,
        scenarios,
        previous,
        tuple(sources.read),
        sources.tables,
        findings,
        key_files,
        finder.found,
        stored,
        aggregates,
    )


def _take_amendment(tree: Node) -> str | None:
    """The case is checked against the keys of the rules that are amended."""
    written = tree.child("rules")
    is_other = written and written.value not in ("no-2018", "no-2019")
    file = next((path for path in rule_files() if written and is_other and path.stem == written.value), None)
    if written and file and (amended := read_yaml(file, []).child("amends")):
        written.value = amended.value
        return file.stem
    return None


def _refuse_newer_format(tree: Node) -> None:
    # Alone, since a newer case's other problems would only be its newer keys.
    written = tree.child("format")
    if written and (unit_of(written) or 0) > FORMAT:
        text = f"found format {written.value}; this version of aktuar reads format {FORMAT}. Upgrade aktuar"
        raise refusal(f"{written.place}, format", text)


def _validate(tree: Node, resolver: Resolver) -> Keys:
    """Records each value that cannot be read, and returns the case without those."""
    first_pass = True
    while True:
        try:
            return Keys.model_validate(tree.plain())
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
