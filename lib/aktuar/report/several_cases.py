"""The reports of several cases, each in a folder of its own."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from aktuar.engine import steps
from aktuar.engine.findings import InputError, RunError
from aktuar.report import output
from aktuar.report.default_folder import OUTPUT
from aktuar.report.run import Progress, checked_formats, private_kernel, write_report
from aktuar.runs.loading import Overrides


def write_reports(
    paths: Sequence[Path],
    under: Path | None,
    overrides: Overrides,
    formats: Collection[str] | None,
    own_chapters: Sequence[Path],
    progress: Progress,
    is_short: bool,
    own_folder: Path | None,
) -> Iterator[tuple[Path, Path | Exception]]:
    """Each case as soon as it is done, with its run's folder, or with the reason why it has none."""
    formats, under = checked_formats(formats, is_short), under or OUTPUT
    output.check_folder(under)
    # A user's own chapter could leave one client's figures behind in the kernel, for the next client's report.
    shares_kernel = not (own_chapters or own_folder)
    indented = replace(progress, step=lambda text: progress.step(f"  {text}"))
    with ExitStack() as kernels:
        kernel = None
        for number, path in enumerate(paths, start=1):
            progress.step(f"Case {number} of {len(paths)}: {path}")
            if shares_kernel and kernel is None:
                kernel = kernels.enter_context(private_kernel(may_run_own_chapters=False))
                kernel.is_shared = True
            outcome: Path | Exception
            try:
                outcome = write_report(
                    path, None, overrides, formats, own_chapters, indented, is_short, own_folder, under, kernel
                )
            except InputError as error:
                outcome = error
            except (RunError, OSError) as error:
                # The kernel may be what failed.
                kernels.close()
                outcome, kernel = error, None
            steps.forget()
            yield path, outcome
