"""One run: calculate, execute the chapters, check them, and write the report."""

import copy
import json
import re
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aktuar.actuarial.members.study import as_csv
from aktuar.calculate import Calculation, Period, work_out
from aktuar.engine import steps
from aktuar.engine.findings import Finding, RunError, refusal, warning
from aktuar.files.tree import as_typed
from aktuar.report import archive, output
from aktuar.report.chapters import BOARD, ChapterFile, select_chapters
from aktuar.report.cover import WITH_WORKINGS, WITHOUT_WORKINGS, Cover, cover_of
from aktuar.report.default_folder import OUTPUT, SHORT_SUFFIX, default_folder, holds_run_of
from aktuar.report.disclosure import disclosures
from aktuar.report.private_paths import hide_in_outputs, private_folders
from aktuar.runs.loading import Overrides
from aktuar.runs.redaction import typed_tables
from aktuar.show.presentation import presentation_of

if TYPE_CHECKING:
    from lxml.html import HtmlElement
    from nbformat import NotebookNode

    from aktuar.report.html import Document
    from aktuar.report.kernel import Kernel

FORMATS = ("html", "pdf", "xlsx")
_MOST_SHORT_PAGES = 6
_COMPARISON_FILES = "comparison-files.json"


def _say_nothing(_: object) -> None:
    pass


@dataclass(frozen=True)
class Progress:
    """Hears how a run goes."""

    findings: Callable[[list[Finding]], None] = _say_nothing
    step: Callable[[str], None] = _say_nothing


@dataclass(frozen=True)
class _Executed:
    notebooks: dict[str, "NotebookNode"]
    bodies: list["HtmlElement"]
    # The files that the run keeps of them.
    copies: dict[str, bytes]
    # The calculated posts that none of them works out.
    left_out: list[str]


def write_report(
    path: str | Path,
    folder: str | Path | None = None,
    overrides: Overrides = None,
    formats: Collection[str] | None = None,
    own_chapters: Iterable[Path] = (),
    progress: Progress | None = None,
    is_short: bool = False,
    own_folder: Path | None = None,
    under: Path = OUTPUT,
    shared: "Kernel | None" = None,
) -> Path:
    """Without a `folder`, the case gets one of its own `under` that one. A `shared` kernel is left running."""
    progress, formats, own_chapters = progress or Progress(), checked_formats(formats, is_short), list(own_chapters)
    # The kernel starts on another core while the case is calculated.
    with (
        nullcontext(shared)
        if shared
        else private_kernel(may_run_own_chapters=bool(own_chapters or own_folder)) as kernel
    ):
        return _write_report(
            kernel, path, folder, overrides, formats, own_chapters, progress, is_short, own_folder, under
        )


def checked_formats(formats: Collection[str] | None, is_short: bool) -> Collection[str]:
    if unknown := [name for name in formats or () if name not in FORMATS]:
        raise refusal("--format", f"found “{unknown[0]}”; expected some of {', '.join(FORMATS)}")
    return formats or FORMATS[: 2 if is_short else 3]


def _write_report(
    kernel: "Kernel",
    path: str | Path,
    folder: str | Path | None,
    overrides: Overrides,
    formats: Collection[str],
    own_chapters: Iterable[Path],
    progress: Progress,
    is_short: bool,
    own_folder: Path | None,
    under: Path,
) -> Path:
    calculation = work_out(path, overrides)
    case, typed = calculation.case, as_typed(overrides or {})
    if case.run_folder:
        raise refusal(path, "this is a run, which `verify` calculates again; expected a case")
    for table, place in typed_tables(case).items():
        if place.startswith("--set"):
            raise refusal(f"--set, {table}", "rows given here would be stored in the notebooks; name a file instead")
    if is_short and case.is_curve_only:
        raise refusal("--short", "a case with only a curve has no version for the board")
    chapters = select_chapters(calculation, own_chapters, BOARD if is_short else None, own_folder)
    target = Path(folder) if folder else default_folder(case, is_short, under)
    output.check_folder(target)
    if not folder:
        is_as_signed = case.keys.signed and not case.changed_keys
        output.protect_signed_report(target, archive.subject_of(calculation) if is_as_signed else None)
    checksums = case.checksums()
    manifest, files = archive.archive(calculation, chapters, typed)
    files |= _listings(calculation)
    if taken := [name for name in files if (target / name).resolve() in checksums]:
        raise refusal(
            target / taken[0], "this is one of the case's own files, and would be replaced; use another --output"
        )
    progress.findings([*calculation.findings, *disclosures(calculation)])
    if not folder and target.name not in (case.name, case.name + SHORT_SUFFIX):
        progress.step(f"This case is written to {target}, to keep it apart from another case named {case.name}.")

    with output.claimed(target):
        if not folder and holds_run_of(case, target) is False:
            raise RunError(f"Another case has just been written to {target}. Run again.")
        parameters, is_whole = {"case": str(case.file), "overrides": typed}, not (is_short or case.is_curve_only)
        executed = _execute(kernel, calculation, chapters, parameters, progress.step)
        if is_whole and executed.left_out:
            if not any(chapter.replaces for chapter in chapters):
                raise RunError(f"No chapter works out {', '.join(executed.left_out)}.")
            text = "With your own chapters in place, no chapter works out {posts}."
            progress.findings([warning("posts_left_out", "--chapters", text, posts=executed.left_out)])
        if changed := [file for file, digest in case.checksums().items() if digest != checksums[file]]:
            raise RunError(f"{changed[0]} was changed during the run. Run again.")
        progress.step("Writing the report")
        own_titles = [own.title for own in chapters if own.is_own]
        cover = partial(cover_of, calculation, manifest.fingerprint, is_short, own_titles)
        files |= _reports(calculation, chapters, executed, formats, cover, progress)
        length = len(re.findall(rb"/Type\s*/Page\b", files.get("report.pdf", b"")))
        if is_short and length > _MOST_SHORT_PAGES:
            progress.step(f"Your own text makes the board's version {length} pages long; it is never cut.")
        publish(target, archive.with_manifest(files, manifest), progress)
    return target


def write_comparison(
    old: Period, new: Calculation, paths: Sequence[Path], as_json: str, folder: Path, progress: Progress
) -> None:
    """The one chapter on what has moved. `paths` are those of the old and the new period."""
    output.check_folder(folder)
    calculation, (against, case) = replace(new, previous=old), (str(path.resolve()) for path in paths)
    parameters = {"case": case, "overrides": as_typed(new.case.overrides)}
    with output.claimed(folder), private_kernel(may_run_own_chapters=False) as kernel:
        chapters = select_chapters(calculation, only="since-last-time")
        executed = _execute(kernel, calculation, chapters, parameters, progress.step, against=against)
        from aktuar.report.html import Document

        document = Document(replace(cover_of(calculation), title="Comparison"), executed.bodies)
        files = pages(document, "comparison", FORMATS, progress) | {"comparison.json": as_json.encode()}
        files[_COMPARISON_FILES] = json.dumps({"outputs": archive.checksums(files)}, indent=1).encode()
        publish(folder, files, progress, _COMPARISON_FILES)


def publish(folder: Path, files: Mapping[str, bytes], progress: Progress, *manifest: str) -> None:
    for old, kept in output.publish(folder, files, *manifest):
        progress.step(f"{old} is not as a run left it, and is kept as {kept.name}")


def _listings(calculation: Calculation) -> dict[str, bytes]:
    case, study, files = calculation.case, calculation.valuations.study, {}
    if case.members and study and study.rows and case.keys.writes_member_values:
        files["members.csv"] = as_csv(case.members, study.rows)
    return {**files, **presentation_of(calculation).files(calculation)}


@contextmanager
def private_kernel(may_run_own_chapters: bool) -> Iterator["Kernel"]:
    from aktuar.report.kernel import started_kernel

    with (
        tempfile.TemporaryDirectory(prefix="aktuar-", ignore_cleanup_errors=True) as private,
        started_kernel(Path(private), remembers_outputs=may_run_own_chapters) as kernel,
    ):
        yield kernel


def _execute(
    kernel: "Kernel",
    calculation: Calculation,
    chapters: Sequence[ChapterFile],
    parameters: Mapping[str, Any],
    tell: Callable[[str], None],
    against: str | None = None,
) -> _Executed:
    """It stops the kernel, which holds a calculation of its own, unless other cases are to use it."""
    from aktuar.report import execution

    steps.hand_over(handed := kernel.private / "steps")
    kernel.run(f"from aktuar.engine.steps import take_over; take_over({str(handed)!r})")
    kernel.run("from aktuar.show.scraps import send_in_bundles; send_in_bundles()")
    kernel.run(f"from aktuar.show.opening import set_default; set_default(**{parameters!r}, against={against!r})")
    kernel.begin("from aktuar.show.opening import calculate_default; calculate_default()")
    # These take long to import, and the kernel calculates meanwhile.
    from aktuar.report import html

    notebooks: dict[str, NotebookNode] = {}
    folders = private_folders(calculation.case, (chapter.path for chapter in chapters))

    def converted(chapter: ChapterFile) -> tuple["HtmlElement", bytes]:
        hide_in_outputs(notebook := notebooks[chapter.name], folders)
        return html.chapter_body(notebook, chapter), execution.as_file(notebook)

    # Each chapter is converted while the kernel works on the next.
    with ThreadPoolExecutor(1) as converter:
        converter.submit(html.compressed_font)
        conversions = []
        for number, chapter in enumerate(chapters, start=1):
            tell(f"Chapter {number} of {len(chapters)}: {chapter.title}")
            notebooks[chapter.name] = execution.execute(chapter, kernel, parameters)
            conversions.append(converter.submit(converted, chapter))
        if not kernel.is_shared:
            kernel.stop()
    execution.check_figures(notebooks, calculation.model)
    bodies = [conversion.result()[0] for conversion in conversions]
    copies = {name: conversion.result()[1] for name, conversion in zip(notebooks, conversions, strict=True)}
    return _Executed(notebooks, bodies, copies, execution.left_out(notebooks, calculation.model))


def _reports(
    calculation: Calculation,
    chapters: Sequence[ChapterFile],
    executed: _Executed,
    formats: Collection[str],
    cover: Callable[..., Cover],
    progress: Progress,
) -> dict[str, bytes]:
    from aktuar.report import execution, html, workbook

    main = [copy.deepcopy(body) for chapter, body in zip(chapters, executed.bodies, strict=True) if chapter.is_main]

    def others() -> dict[str, bytes]:
        files = {f"notebooks/{name}": content for name, content in executed.copies.items()}
        if "xlsx" in formats:
            shown = [
                execution.shown_in(chapter, executed.notebooks[chapter.name])
                for chapter in chapters
                if chapter.has_sheet
            ]
            files["workbook.xlsx"] = workbook.workbook(calculation, shown, cover())
        if main and "pdf" in formats:
            # The full report has told of any missing characters.
            files |= pages(html.Document(cover(WITHOUT_WORKINGS), main), "main-part", ["pdf"], Progress())
        return files

    whole = html.Document(cover(WITH_WORKINGS if main else ""), executed.bodies)
    return pages(whole, "report", formats, progress, others)


def pages(
    document: "Document",
    stem: str,
    formats: Collection[str],
    progress: Progress,
    meanwhile: Callable[[], dict[str, bytes]] = dict,
) -> dict[str, bytes]:
    from aktuar.report import glyphs, html, pdf

    printed, marks = glyphs.with_marks(document) if "pdf" in formats else (document, {})
    if marks:
        shown = [f"{mark} for {character}" for character, mark in marks.items()]
        text = "The PDF's fonts lack some characters, so it shows {marks}. The HTML has them as they are."
        progress.findings([warning("glyphs_missing", f"{stem}.pdf", text, marks=shown)])
    with ThreadPoolExecutor(1) as typesetter:
        typeset = typesetter.submit(pdf.compile_pdf, *pdf.typst_source(printed)) if "pdf" in formats else None
        files = meanwhile()
        if "html" in formats:
            files[f"{stem}.html"] = html.page(document).encode()
        if typeset:
            files[f"{stem}.pdf"] = typeset.result()
    return files
