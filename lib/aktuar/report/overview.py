"""Writes an overview as CSV, HTML and PDF."""

import json
from pathlib import Path

import lxml.html

from aktuar.analysis.overview import Overview
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.messages import counted
from aktuar.installation import __version__
from aktuar.report import archive, output
from aktuar.report.cover import Cover
from aktuar.report.html import Document
from aktuar.report.run import Progress, pages, publish
from aktuar.show.overview import sections

_FILES = "overview-files.json"


def write_overview(overview: Overview, folder: Path, progress: Progress) -> None:
    output.check_folder(folder)
    bodies = [lxml.html.fragment_fromstring(section) for section in sections(overview)]
    with output.claimed(folder):
        files = pages(Document(_cover(overview), bodies), "overview", ("html", "pdf"), progress)
        files["overview.csv"] = overview.as_csv().encode()
        files[_FILES] = json.dumps({"outputs": archive.checksums(files)}, indent=1).encode()
        publish(folder, files, progress, _FILES)


def _cover(overview: Overview) -> Cover:
    style, periods = NumberStyle("", 1), [standing.recorded for standing in overview.standings]
    names, days = {period.undertaking for period in periods}, sorted({period.valuation_date for period in periods})
    first, last = style.long_date(days[0]), style.long_date(days[-1])
    return Cover(
        title="Overview",
        subject="Key figures and warnings",
        undertaking=names.pop() if len(names) == 1 else counted(len(names), "undertaking"),
        date=last,
        dated=f"at {last}" if len(days) == 1 else f"from {first} to {last}",
        draft="" if all(standing.is_signed for standing in overview.standings) else "DRAFT",
        colophon=f"A run's figures are those that it reported. A case's are calculated with aktuar {__version__}.",
        fingerprint="",
        is_short=True,
        language="en",
        page="Page",
        of="of",
        style=style,
    )
