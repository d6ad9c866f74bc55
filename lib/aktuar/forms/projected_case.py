"""Writes one year of a projection as an ordinary case."""

from pathlib import Path
from tempfile import TemporaryDirectory

from aktuar.actuarial.case import Case
from aktuar.calculate import calculation_of
from aktuar.case.assembly import CASE_FILE, CASE_WORKBOOK
from aktuar.engine.findings import refusal
from aktuar.files.content import read_bytes
from aktuar.forms.new_case import start_case
from aktuar.forms.yaml_edits import as_yaml
from aktuar.runs.loading import load_case

_OWN_CONSTANTS = "constants.yaml"


def _as_typed(value: object) -> object:
    """Numbers in full, and never in a form such as 1.234, which could be read in two ways."""
    if isinstance(value, dict):
        return {key: _as_typed(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_as_typed, value))
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else repr(value) + "0" * (len(repr(value).partition(".")[2]) == 3)
    return str(value)


def write_projected_case(folder: Path, source: Case, scenario: str, year: int, as_workbook: bool = False) -> Path:
    if not (forecast := source.regime.forecast):
        raise refusal("--year", f"a case under {source.rules} has no projection")
    if taken := [path for path in (folder, folder / CASE_FILE, folder / CASE_WORKBOOK) if path.is_file()]:
        raise refusal(taken[-1], "this exists already, and is left as it is; choose a new folder")
    calculation = calculation_of(source, wanted=())
    keys, files = forecast.as_case(calculation.valuations, calculation.position, scenario, year), {}
    if named := source.tree.child("parameters"):
        constants = source.references[named.folder, str(named.value).replace("\\", "/")]
        keys["parameters"], files[_OWN_CONSTANTS] = _OWN_CONSTANTS, read_bytes(constants)
    remark = f"# Year {year} of the scenario {scenario}, projected from {source.name}. No figure is an actual one.\n"
    files[CASE_FILE] = (remark + as_yaml(_as_typed(keys), rows_on_one_line=True)).encode()
    if not as_workbook:
        return _written(folder, files)
    with TemporaryDirectory() as temporary:
        return start_case(folder, load_case(_written(Path(temporary), files)), as_workbook=True)


def _written(folder: Path, files: dict[str, bytes]) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder / CASE_FILE
