"""One run: calculate, execute the chapters, check them, and write the report."""

import tempfile
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from aktuar.calculate import Calculation, Overrides, work_out
from aktuar.case.tree import from_python
from aktuar.findings import refusal
from aktuar.holdings.profile import reconciliation_csv
from aktuar.members.study import as_csv
from aktuar.model import steps
from aktuar.report import output
from aktuar.report.chapters import ChapterFile, select_chapters
from aktuar.report.imports import import_quickly

FORMATS = ("html", "pdf")


class Progress:
    """Hears how a run goes. This one says nothing."""

    def calculated(self, calculation: Calculation) -> None:
        pass

    def step(self, text: str) -> None:
        pass


def write_report(
    path: str | Path,
    folder: str | Path | None = None,
    overrides: Overrides = None,
    formats: Collection[str] = FORMATS,
    own_chapters: Iterable[Path] = (),
    progress: Progress | None = None,
) -> Path:
    progress = progress or Progress()
    if unknown := [name for name in formats if name not in FORMATS]:
        raise refusal("--format", f"found “{unknown[0]}”; this version writes {' and '.join(FORMATS)}")
    calculation = work_out(path, overrides)
    if calculation.case.members and calculation.case.members.source.startswith("--set"):
        raise refusal("--set, members.table", "rows given here would be stored in the notebooks; name a file instead")
    checksums = calculation.case.checksums()
    chapters = select_chapters(calculation.features, own_chapters)
    target = Path(folder) if folder else Path("output", calculation.case.name)
    output.check_folder(target)
    if not folder:
        output.protect_signed_report(target, calculation)
    progress.calculated(calculation)

    # As text, which is how the case reads them, and which papermill can write into a cell.
    typed = from_python(dict(overrides or {}), "", Path()).plain()
    files = _make_files(
        calculation, chapters, {"case": str(calculation.case.file), "overrides": typed}, formats, progress.step
    )
    files[output.MANIFEST] = output.manifest(calculation, checksums, typed, files)
    if taken := [name for name in files if (target / name).resolve() in checksums]:
        raise refusal(
            target / taken[0], "this is one of the case's own files, and would be replaced; use another --output"
        )
    output.publish(target, files)
    return target


def _make_files(
    calculation: Calculation,
    chapters: list[ChapterFile],
    parameters: dict[str, object],
    formats: Collection[str],
    tell: Callable[[str], None],
) -> dict[str, bytes]:
    from aktuar.report.kernel import started_kernel

    executed = {}
    with (
        tempfile.TemporaryDirectory(prefix="aktuar-", ignore_cleanup_errors=True) as private,
        started_kernel(Path(private)) as kernel,
    ):
        import_quickly("aktuar.report.execution", "aktuar.report.html", "aktuar.report.pdf")
        from aktuar.report import execution, html, pdf
        from aktuar.show.data import ASSET_ROWS_FILE

        steps.hand_over(handed := Path(private, "steps"))
        kernel.run(f"from aktuar.model.steps import take_over; take_over({str(handed)!r})")
        kernel.run(f"from aktuar.show.chapter import set_default; set_default(**{parameters!r})")
        # Each chapter is converted while the kernel works on the next.
        with ThreadPoolExecutor(1) as converter:
            bodies = []
            for number, chapter in enumerate(chapters, start=1):
                tell(f"Chapter {number} of {len(chapters)}: {chapter.title}")
                executed[chapter.name] = execution.execute(chapter, kernel, parameters)
                bodies.append(converter.submit(html.chapter_body, executed[chapter.name], chapter))
    is_whole = "curve_only" not in calculation.features
    execution.check_scraps(executed, calculation.model, every_post=is_whole)

    tell("Writing the report")
    document = html.Document(calculation, [body.result() for body in bodies])
    files = {"results.json": calculation.as_json().encode()}
    case, study = calculation.case, calculation.study
    if case.members and study and study.rows and case.keys.writes_member_values:
        files["members.csv"] = as_csv(case.members, study.rows)
    if calculation.assets:
        files[ASSET_ROWS_FILE] = reconciliation_csv(calculation.assets)
    with ThreadPoolExecutor(1) as typesetter:
        typeset = typesetter.submit(pdf.compile_pdf, *pdf.typst_source(document)) if "pdf" in formats else None
        files |= {f"notebooks/{name}": execution.as_file(notebook) for name, notebook in executed.items()}
        if "html" in formats:
            files["report.html"] = html.page(document).encode()
        if typeset:
            files["report.pdf"] = typeset.result()
    return files
