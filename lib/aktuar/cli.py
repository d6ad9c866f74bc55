"""The `aktuar` command. Each command imports what it needs, so that `calc` starts fast."""

import io
import json
import logging
import os
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Annotated

import typer

from aktuar.actuarial.curves import MATURITIES
from aktuar.actuarial.curves.methods import build_curves
from aktuar.calculate import Calculation, period_at, work_out
from aktuar.case.overrides import usual_key
from aktuar.engine import canonical
from aktuar.engine.findings import Finding, InputError, Problem, RunError, refusal
from aktuar.engine.messages import counted
from aktuar.engine.trail import trail_of
from aktuar.installation import DEFAULT_EXAMPLE, EXAMPLES, __version__, example_or_path
from aktuar.regimes.registry import schema
from aktuar.runs.loading import load_case

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseArgument = Annotated[
    Path, typer.Argument(metavar="CASE", help="A folder with case.yaml, that file, or a workbook.")
]
CasesArgument = Annotated[
    list[Path],
    typer.Argument(metavar="CASE...", help="One or more: a folder with case.yaml, that file, or a workbook."),
]
Posts = Annotated[list[str] | None, typer.Option(metavar="POST,POST", help="By default the headline posts.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Replace a key of the case; may be repeated.")
]


def _tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _tell_findings(findings: list[Finding]) -> None:
    for finding in findings:
        _tell(f"{finding.level}: {finding.where}: {finding.text}")


def _findings_when_varied(calculation: Calculation, varied: Collection[str]) -> list[Finding]:
    return [*calculation.findings, *calculation.case.regime.remarks(calculation.valuations, calculation.model, varied)]


def _overrides(settings: list[str] | None) -> dict[str, str]:
    overrides: dict[str, str] = {}
    problems = []
    for setting in settings or ():
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            problems.append(Problem("--set", f"found “{setting}”; expected KEY=VALUE"))
        elif key in overrides:
            problems.append(Problem(f"--set, {key}", "the key is repeated"))
        overrides[key] = value
    if problems:
        raise InputError(problems)
    return overrides


def _ids(posts: list[str] | None) -> list[str]:
    return [id.strip() for listed in posts or () for id in listed.split(",") if id.strip()]


def _end_with_summary(count: int, failures: Sequence[tuple[Path, Exception]]) -> None:
    _tell(f"{count - len(failures)} of {counted(count, 'case')} done.")
    for path, error in failures:
        _tell(f"{'Refused' if isinstance(error, InputError) else 'Failed'}: {path}")
    if failures:
        raise typer.Exit(2 if any(isinstance(error, InputError) for _, error in failures) else 1)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"aktuar {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """A literate calculation workbook for Nordic pension funds and insurers."""


@app.command()
def run(
    cases: CasesArgument,
    output: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="By default output/<case name>. Several cases get a folder each in it."),
    ] = None,
    format: Annotated[str | None, typer.Option(metavar="html,pdf,xlsx", help="Which files to write.")] = None,
    short: Annotated[bool, typer.Option("--short", help="The board's version, in the case's language.")] = False,
    chapter: Annotated[
        list[Path] | None, typer.Option(metavar="FILE.ipynb", help="A chapter of your own; may be repeated.")
    ] = None,
    chapters: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your edited chapters, in place of the built-in ones.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Run the chapters, and write each case's report."""
    from aktuar.report import Progress, write_report
    from aktuar.report.several_cases import write_reports

    formats = [name.strip().lower() for name in format.split(",")] if format else None
    progress = Progress(_tell_findings, _tell)
    options = output, _overrides(settings), formats, chapter or (), progress, short, chapters
    if len(cases) == 1:
        print(write_report(cases[0], *options))
        return
    failures = []
    for case, outcome in write_reports(cases, *options):
        if isinstance(outcome, Path):
            print(outcome, flush=True)
        else:
            _tell(f"{case}: {outcome}")
            failures.append((case, outcome))
    _end_with_summary(len(cases), failures)


@app.command()
def overview(
    cases: Annotated[list[Path], typer.Argument(metavar="CASE...", help="Cases, or the folders of their runs.")],
    posts: Posts = None,
    output: Annotated[Path | None, typer.Option(metavar="DIR", help="Write it there as HTML and PDF too.")] = None,
    settings: Settings = None,
) -> None:
    """Print cases or runs side by side, as CSV."""
    from aktuar.analysis.overview import overview_of

    gathered = overview_of(cases, list(map(canonical, _ids(posts))), _overrides(settings), _tell)
    for remark in gathered.remarks():
        _tell(remark)
    if output and gathered.standings:
        from aktuar.report import Progress
        from aktuar.report.overview import write_overview

        write_overview(gathered, output, Progress(_tell_findings, _tell))
    sys.stdout.write(gathered.as_csv() if gathered.standings else "")
    _end_with_summary(len(cases), gathered.refused)


@app.command()
def calc(case: CaseArgument, settings: Settings = None) -> None:
    """Print every post as JSON."""
    calculation = work_out(case, _overrides(settings))
    _tell_findings(calculation.findings)
    sys.stdout.write(calculation.as_json())


@app.command()
def check(case: CaseArgument, settings: Settings = None) -> None:
    """Validate a case, and list its findings, each with its place and its code."""
    calculation = work_out(case, _overrides(settings))
    findings, accepted = calculation.findings, calculation.accepted
    for finding in findings:
        _tell(f"{finding.level}: {finding.where}: {finding.text} [{finding.code}]")
    for finding, reason in accepted:
        _tell(f"accepted: {finding.where}: {finding.text} [{finding.code}] The reason: {reason}")
    counts = counted(len(findings), "open finding" if accepted else "finding") if findings else "no findings"
    if accepted:
        counts = f"{counts if findings else 'no open findings'} and {len(accepted)} accepted"
    print(f"The case is valid, with {counts}.")


@app.command()
def explain(
    case: CaseArgument,
    post: Annotated[str, typer.Argument(metavar="POST", help="An id, as the report or `calc` prints it.")],
    depth: Annotated[int | None, typer.Option(min=0, metavar="N", help="How many steps back; by default all.")] = None,
    settings: Settings = None,
) -> None:
    """Print a post's formula, numbers and source, down to the inputs."""
    from aktuar.show.page import Page
    from aktuar.show.trail import as_lines

    page = Page(work_out(case, _overrides(settings)))
    for trail in trail_of(page.model, post, depth):
        print(*as_lines(page, trail), sep="\n")
    print(f"Amounts are in {page.style.amount_unit}.")


@app.command()
def curve(case: CaseArgument, settings: Settings = None) -> None:
    """Print the case's curve as CSV."""
    loaded = load_case(case, _overrides(settings))
    if loaded.keys.curve is None:
        raise refusal(loaded.place("curve"), "the key is missing")
    built = build_curves(loaded)[0]
    _tell_findings(built.findings)
    print("maturity,rate,forward,discount")
    for maturity, *values in zip(MATURITIES, built.spot, built.forward, built.discount, strict=True):
        print(int(maturity), *(float(value) + 0.0 for value in values), sep=",")


@app.command()
def compare(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier case, or its run's folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one. --set applies to this.")],
    output: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a short report there too.")] = None,
    settings: Settings = None,
) -> None:
    """Print what moved between two cases or runs, and why, as JSON."""
    from aktuar.analysis.attribution import as_json, moves
    from aktuar.report import Progress, write_comparison

    before, after = period_at(old), period_at(new, _overrides(settings))
    if after.calculation is None:
        raise refusal(new, "these are results without their inputs; expected a case, or a run's whole folder")
    if before.calculation is None:
        _tell(f"note: {old}: These are results without their inputs, so the move is not split among its causes.")
    printed = as_json(moves(before, after))
    if output:
        paths = (old, after.calculation.case.run_folder or new)
        write_comparison(before, after.calculation, paths, printed, output, Progress(_tell_findings, _tell))
    sys.stdout.write(printed)


@app.command()
def scenarios(
    case: CaseArgument,
    table: Annotated[str, typer.Argument(metavar="TABLE", help="CSV or Excel, whose columns are keys and `name`.")],
    posts: Posts = None,
    settings: Settings = None,
) -> None:
    """Print one row of results for each row of overrides, as CSV."""
    from aktuar.analysis.scenario_table import read_scenarios
    from aktuar.analysis.scenarios import as_csv, results

    calculation, grid = work_out(case, _overrides(settings)), read_scenarios(table)
    ids = _ids(posts) or calculation.shown_for(grid.layout.columns)
    outcomes = results(calculation, grid, ids)
    _tell_findings(_findings_when_varied(calculation, grid.layout.columns))
    sys.stdout.write(as_csv(grid, ids, outcomes))


@app.command()
def solve(
    case: CaseArgument,
    vary: Annotated[str, typer.Option(metavar="KEY", help="The key to move, as what_if.equity.")],
    until: Annotated[str, typer.Option(metavar="POST=VALUE", help="The target.")],
    between: Annotated[tuple[str, str] | None, typer.Option(metavar="LOW HIGH", help="Where to look.")] = None,
    settings: Settings = None,
) -> None:
    """Print the value of a key at which a post meets a target."""
    from aktuar.analysis.reverse_stress import solve

    calculation = work_out(case, _overrides(settings))
    solution = solve(calculation, usual_key(schema(), vary), until, between)
    _tell_findings(_findings_when_varied(calculation, [vary]))
    for remark in solution.remarks:
        _tell(remark)
    print(json.dumps({"value": solution.value, "today": solution.today, **solution.cost}))


@app.command()
def verify(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A run's folder.")]) -> None:
    """Check a run's files, and calculate it again from them."""
    from aktuar.analysis.verification import verify
    from aktuar.report.output import recover

    recover(folder)
    verdict = verify(folder)
    corrections = (f"A correction since this run: {text}." for text in verdict.corrections)
    print(*verdict.remarks, *corrections, *verdict.differences, verdict.conclusion, sep="\n")
    raise typer.Exit(int(bool(verdict.differences)))


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the new case goes.")],
    source: Annotated[
        Path | None, typer.Option("--from", metavar="CASE", help="Last period's run or case, or an example's name.")
    ] = None,
    rules: Annotated[str | None, typer.Option(metavar="NAME", help="Start an empty case under these rules.")] = None,
    excel: Annotated[bool, typer.Option("--excel", help="Write the case as one workbook to fill in.")] = False,
    year: Annotated[int | None, typer.Option(metavar="N", help="Write that year of the case's projection.")] = None,
    scenario: Annotated[str | None, typer.Option(metavar="NAME", help="With --year; by default base.")] = None,
) -> None:
    """Start a commented case: an empty one, or one from an example or from last period."""
    from aktuar.forms.empty_case import start_empty_case
    from aktuar.forms.new_case import start_case, what_is_left
    from aktuar.forms.projected_case import write_projected_case

    if rules is not None:
        if source or scenario or year is not None:
            raise refusal("--rules", "an empty case starts from nothing; leave out --from, --year and --scenario")
        print(start_empty_case(folder, rules, excel))
        _tell(f"The case is empty. `aktuar check {folder}` says what is left to fill in.")
        return
    if source and not (source := example_or_path(source)).exists():
        examples = ", ".join(sorted(example.name for example in EXAMPLES.iterdir()))
        raise refusal(f"--from {source}", f"there is no such case; expected a path, or one of {examples}")
    loaded = load_case(source or DEFAULT_EXAMPLE)
    if year is not None:
        print(write_projected_case(folder, loaded, scenario or "base", year, excel))
        return
    if scenario:
        raise refusal("--scenario", "give the --year too")
    follows = not loaded.file.is_relative_to(EXAMPLES.resolve())
    print(start_case(folder, loaded, excel, follows))
    for advice in what_is_left(loaded, follows):
        _tell(advice)


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def lab(
    context: typer.Context,
    case: Annotated[Path | None, typer.Argument(metavar="[CASE]", help="By default the example.")] = None,
    settings: Settings = None,
) -> None:
    """Open the chapters in JupyterLab. Other options, such as --no-browser, go to JupyterLab."""
    from aktuar.report.default_folder import LAB, default_folder
    from aktuar.report.lab import open_lab, write_working_copies

    options = list(context.args)
    if case and str(case).startswith("--"):
        case, options = None, [str(case), *options]
    calculation = work_out(case or DEFAULT_EXAMPLE, _overrides(settings))
    _tell_findings(calculation.findings)
    copies = write_working_copies(calculation, default_folder(calculation.case) / LAB)
    _tell(f"Your working copies of the chapters are in {copies[0].parent}")
    _tell(f"To get your edits into the report, save them and give `aktuar run` --chapters {copies[0].parent}")
    raise typer.Exit(min(1, abs(open_lab(copies[0], options))))


def main() -> None:
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # Under the C locale, no file with æ, ø or å in its name could be opened.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", "-m", "aktuar", *sys.argv[1:]])
    # Windows pipes default to a code page without β.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    progress = logging.getLogger("aktuar")
    progress.addHandler(logging.StreamHandler())
    progress.setLevel(logging.INFO)
    try:
        app(prog_name="aktuar")
    except (InputError, RunError, OSError) as error:
        _tell(str(error))
        sys.exit(2 if isinstance(error, InputError) else 1)
