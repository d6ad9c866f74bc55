"""Sliders on a case. Only the formulas are evaluated again, so the figures follow at once."""

import re
import subprocess
import sys
from collections.abc import Callable
from functools import wraps
from itertools import count
from pathlib import Path
from urllib.parse import quote

import ipywidgets

from aktuar.actuarial.case import Case
from aktuar.calculate import Calculation, calculation_of
from aktuar.engine.findings import InputError, RunError, refusal
from aktuar.forms.new_case import save_variant
from aktuar.installation import EXAMPLES, example_or_path
from aktuar.regimes.norway.market_moves.findings import out_of_reach
from aktuar.regimes.norway.market_moves.formulas import Formulas
from aktuar.regimes.norway.presentation.explorer_controls import LABEL_STYLE, Control, ranges
from aktuar.regimes.norway.presentation.explorer_picture import picture, why_impossible
from aktuar.regimes.norway.presentation.tables import valuations_of
from aktuar.runs.loading import load_case, load_file
from aktuar.show.markup import Content, separated, tag

_WIDE = {"layout": {"width": "38em"}, "style": LABEL_STYLE}
_NAME = re.compile(r"\w([\w ,.%+−-]{0,58}[\w%])?")
# `case` would become the folder's own case, and Windows keeps the others for its devices.
_RESERVED = re.compile(r"(?i)case|(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_CHANGED = "The case has changed on disk, and has been read again. The sliders that you moved are where you left them."


def _output(*content: Content) -> str:
    return tag("div", content, css="aktuar explorer tex2jax_ignore mathjax_ignore")


def _telling(action: Callable[["Explorer"], str]) -> Callable[..., None]:
    """A widget's callback has nowhere else to show a refusal."""

    @wraps(action)
    def told(explorer: "Explorer", *_: object) -> None:
        try:
            said, css = action(explorer), "said"
        except (InputError, RunError, OSError) as error:
            said, css = str(error), "said warning"
        explorer.message.value = _output(tag("p", said, css=css))

    return told


class Explorer:
    def __init__(self, calculation: Calculation) -> None:
        examples = [path.name for path in sorted(EXAMPLES.glob("pension-fund-*"))]
        self.case = ipywidgets.Combobox(
            str(calculation.case.file), options=examples, description="Case", continuous_update=False, **_WIDE
        )
        self.name = ipywidgets.Text(description="Name of the scenario", **_WIDE)
        self.result = ipywidgets.HTML(layout={"flex": "1 1 30em", "max_width": "50em"})
        self.message, self._panel = ipywidgets.HTML(), ipywidgets.VBox()
        # JupyterLab leads a relative link to its file only in an output, and not in an HTML widget.
        self.report = ipywidgets.Output()
        self.reset, self.save, self.run = (
            ipywidgets.Button(description=text) for text in ("Reset", "Save as a new case", "Run its report")
        )
        self.controls: dict[str, Control] = {}
        # The changes that were last saved, the file, and what was written in it.
        self._saved: tuple[dict[str, float], Path, bytes] | None = None
        self.case.observe(self._choose, "value")
        self.reset.on_click(self._reset)
        self.save.on_click(self._save)
        self.run.on_click(self._run)
        buttons = ipywidgets.HBox([self.reset, self.save, self.run])
        left = ipywidgets.VBox(
            [self.case, self._panel, self.name, buttons, self.message, self.report], layout={"width": "40em"}
        )
        self.widget = ipywidgets.HBox([left, self.result], layout={"flex_flow": "row wrap"})
        self._case = calculation.case
        self._start()

    @_telling
    def _start(self) -> str:
        # The notebook may have read the case long before this cell is run.
        return self._open(self._on_disk())

    @_telling
    def _choose(self) -> str:
        # No figure of the last case may stand under the name of one that is refused.
        self.controls, self._panel.children, self.result.value, self.report.outputs = {}, [], "", ()
        return self._open(load_case(example_or_path(self.case.value.strip())))

    def _on_disk(self) -> Case:
        return load_file(self._case.file, self._case.overrides, False, self._case.run_folder)

    def _open(self, case: Case) -> str:
        calculation = calculation_of(case, movable=True, wanted=())
        if "full_report" not in calculation.features:
            raise refusal(case.file, "the sliders need a case under `no-2018` or `no-2019`")
        self._case, self._checksums, self._saved = calculation.case, calculation.case.checksums(), None
        self.formulas = formulas = Formulas(valuations_of(calculation), calculation.model)
        tried = self._changes
        self.controls = {key: Control(limits, formulas.today(key), self._follow) for key, limits in ranges(formulas)}
        for key, value in tried.items():
            self.controls[key].set(value)
        self._panel.children = [control.widget for control in self.controls.values()]
        free = (name for number in count(1) if not self._file_of(name := f"what-if-{number}").exists())
        self.name.value = self.name.value or next(free)
        self._draw()
        remarks = [f"Amounts are in {formulas.valuations.style.amount_unit}."]
        remarks += [finding.text for finding in out_of_reach(formulas.model)]
        if "solvency_margin" in formulas.model.layout:
            remarks.append("The solvency margin's capital is typed. It takes a loss, but not the slider's new equity.")
        self._remarks = " ".join(remarks)
        return self._remarks

    @property
    def _changes(self) -> dict[str, float]:
        return {key: control.value for key, control in self.controls.items() if control.value != control.today}

    @property
    def _faults(self) -> list[str]:
        return [control.fault for control in self.controls.values() if control.fault]

    def _draw(self) -> None:
        """While a box cannot be read, there are no figures that could be taken for its result."""
        self.report.outputs = ()
        faults = tag("p", separated(self._faults, "\n"), css="said warning")
        self.result.value = _output(faults if self._faults else picture(self.formulas, self._changes))

    def _read_again_if_changed(self) -> bool:
        if not self.controls:
            raise RunError("Choose a case first.")
        try:
            if self._case.checksums() == self._checksums:
                return False
        except InputError:
            pass  # A file is gone, and the case may no longer name it.
        self.result.value, self.report.outputs = "", ()
        boxes = {key: control.box.value for key, control in self.controls.items() if control.fault}
        self._open(self._on_disk())
        for key, text in boxes.items():
            self.controls[key].box.value = text
        return True

    @_telling
    def _follow(self) -> str:
        has_changed = self._read_again_if_changed()
        self._draw()
        if has_changed:
            # A slider that is dragged calls again at once, so the notice must outlast this call.
            self._remarks = f"{_CHANGED} {self._remarks}"
        return self._remarks

    def _reset(self, _: object) -> None:
        for control in self.controls.values():
            control.set(control.today)
        self._follow()

    def _file_of(self, name: str) -> Path:
        """Beside the case, unless that is one of the installation's examples."""
        if not _NAME.fullmatch(name):
            raise RunError("A scenario's name has up to 60 letters, digits and spaces, as in “Equities −20 %”.")
        if _RESERVED.fullmatch(name):
            raise RunError(f"The name “{name}” is reserved. Choose another.")
        file = self._case.file
        return (Path.cwd() if file.is_relative_to(EXAMPLES.resolve()) else file.parent) / f"{name}.yaml"

    def _written(self) -> Path:
        if self._read_again_if_changed():
            raise RunError(f"{_CHANGED} Nothing is saved yet: look at the new figures, and press the button again.")
        self._draw()
        if reason := next(iter(self._faults), None) or why_impossible(self.formulas, self._changes):
            raise RunError(f"Nothing is saved. {reason}")
        path = self._file_of(self.name.value.strip().removesuffix(".yaml"))
        if not path.exists():
            save_variant(path, self.formulas.valuations.written, self._changes)
            self._saved = self._changes, path, path.read_bytes()
        elif self._saved != (self._changes, path, path.read_bytes()):
            raise RunError(f"There is already a {path}, and nothing is overwritten. Choose another name.")
        return path

    @_telling
    def _save(self) -> str:
        return f"Saved as {self._written()}"

    @_telling
    def _run(self) -> str:
        path = self._written()
        self.message.value = _output(tag("p", "Running the report…", css="said"))
        done = subprocess.run(
            [sys.executable, "-m", "aktuar", "run", path], capture_output=True, encoding="utf-8", errors="replace"
        )
        if done.returncode:
            raise RunError(done.stderr)
        # It lies below the notebook's own folder, which JupyterLab serves.
        folder = Path(done.stdout.strip())
        links = (tag("a", name, href=quote((folder / name).as_posix())) for name in ("report.html", "report.pdf"))
        shown = _output(tag("p", f"The report of {path.stem}: ", separated(links, ", ")))
        self.report.outputs = ({"output_type": "display_data", "data": {"text/html": str(shown)}, "metadata": {}},)
        return f"Saved as {path}. Its report is in {folder.absolute()}"
