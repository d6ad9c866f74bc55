"""Runs one chapter with papermill on the shared kernel, and checks what the chapters showed."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines

from aktuar.engine import Kind, Model
from aktuar.engine.findings import RunError
from aktuar.report.chapters import INJECTED, KERNEL_NAME, ChapterFile
from aktuar.report.kernel import Kernel
from aktuar.report.sheet_layout import Shown
from aktuar.show import RECORD
from aktuar.show.scraps import unbundled

_STORED_PARAMETERS = 'case = ".."  # the run\'s folder, which holds the case and its overrides\noverrides = {}\n'


class _SharedKernelEngine(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, *, kernel: Kernel, **_: Any) -> Any:
        client = PapermillNotebookClient(nb_man, km=kernel.manager, kernel_name=kernel_name, record_timing=False)
        client.kc = kernel.client
        try:
            return client.execute()
        except DeadKernelError:
            at = max(index for index, cell in enumerate(nb_man.nb.cells) if cell.metadata.papermill.start_time)
            source = nb_man.nb.cells[at].source
            raise papermill.PapermillExecutionError(at, 0, source, "The kernel died", "out of memory?", []) from None


papermill_engines.register(KERNEL_NAME, _SharedKernelEngine)


def execute(chapter: ChapterFile, kernel: Kernel, parameters: Mapping[str, object]) -> NotebookNode:
    notebook = nbformat.reads(json.dumps(chapter.notebook), as_version=4)  # type: ignore[no-untyped-call]
    # papermill puts the parameters in a cell of their own, after the one that declares them.
    numbers, declaring = list(chapter.cell_numbers), chapter.parameters_cell
    numbers.insert(declaring, numbers[declaring])
    kernel.run("get_ipython().reset(new_session=True)")
    try:
        executed: NotebookNode = papermill.execute_notebook(
            notebook, None, parameters, KERNEL_NAME, False, kernel_name=KERNEL_NAME, progress_bar=False, kernel=kernel
        )
    except papermill.PapermillExecutionError as error:
        place = f"Chapter “{chapter.title}” ({chapter.path.name}) failed in cell {numbers[error.cell_index]}"
        source = "\n".join(f"    {line}" for line in error.source.splitlines()[:12])
        raise RunError(f"{place}:\n{source}\n{error.ename}: {error.evalue}") from None
    return executed


def check_figures(notebooks: Mapping[str, NotebookNode], model: Model) -> None:
    """Every figure shown must be the one in the results."""
    for name, notebook in notebooks.items():
        for id, shown in (item for record in _records(notebook) for item in record["values"].items()):
            if shown != model.results.get(id, "absent"):
                result = model.results.get(id, "nothing")
                raise RunError(f"{name} shows {shown} for {id}, and the results have {result}. Did a file change?")


def left_out(notebooks: Mapping[str, NotebookNode], model: Model) -> list[str]:
    worked = {post for notebook in notebooks.values() for record in _records(notebook) for post in record["worked"]}
    calculated = (figure for figure in model.figures if figure.kind is Kind.CALCULATED and not figure.is_total)
    return sorted({figure.post for figure in calculated if figure.value.size} - worked)


def shown_in(chapter: ChapterFile, notebook: NotebookNode) -> Shown:
    records = list(_records(notebook))
    worked = [post for record in records for post in record["worked"]]
    shown = [post for record in records for post in record["shown"] if post in record["worked"] or post not in worked]
    return Shown(chapter.title, worked, shown)


def _as_stored(cell: NotebookNode) -> dict[str, Any]:
    if INJECTED in cell.metadata.get("tags", ()):
        return {**cell, "source": _STORED_PARAMETERS}
    return {**cell, "outputs": list(unbundled(cell.outputs))} if "outputs" in cell else cell


def as_file(notebook: NotebookNode) -> bytes:
    """The copy names the run's own folder in place of the user's case, so it runs wherever that folder is."""
    cells = list(map(_as_stored, notebook.cells))
    # So that the copy opens on any Jupyter, which knows no kernel of this run's name.
    kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    record = {**notebook.metadata.papermill, "parameters": {"case": "..", "overrides": {}}}
    metadata = {**notebook.metadata, "kernelspec": kernelspec, "papermill": record}
    text = json.dumps({**notebook, "cells": cells, "metadata": metadata}, ensure_ascii=False, indent=1)
    return f"{text}\n".encode()


def _records(notebook: NotebookNode) -> Iterable[dict[str, Any]]:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return (output.metadata[RECORD] for output in outputs if RECORD in output.get("metadata", ()))
