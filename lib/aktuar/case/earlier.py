"""Finds the previous period's case or run, and reads a run's results."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from aktuar.case.files import read_text
from aktuar.findings import refusal

RESULTS, RESULTS_FORMAT = "results.json", 1


@dataclass(frozen=True)
class Recorded:
    """The results of a period."""

    undertaking: str
    valuation_date: date
    currency: str
    unit: float
    rules: str
    posts: Mapping[str, float | None]


def read_results(path: Path) -> Recorded:
    try:
        found = json.loads(read_text(path))
        if found["format"] > RESULTS_FORMAT:
            raise refusal(path, f"found format {found['format']}; this version reads {RESULTS_FORMAT}. Upgrade aktuar")
        posts = {id: None if value is None else float(value) for id, value in found["posts"].items()}
        day = date.fromisoformat(found["valuation_date"])
        return Recorded(found["undertaking"], day, found["currency"], float(found["unit"]), found["rules"], posts)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise refusal(path, "these are not the results of a run") from None
