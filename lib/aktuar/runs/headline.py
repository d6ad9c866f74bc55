"""What a run keeps beside its results, so that an overview need not calculate it and its previous period again."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict, ValidationError

from aktuar.engine.expression import Unit
from aktuar.engine.findings import refusal
from aktuar.engine.regime import Recorded
from aktuar.files.content import read_bytes
from aktuar.runs.manifest import StoredRun

HEADLINE = "headline.json"


@dataclass(frozen=True)
class PostTitle:
    label: str
    unit: Unit


class Headline(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    # For an amendment, the rule set that it amends.
    rules: str
    posts: Mapping[str, PostTitle]
    # With those posts alone.
    previous: Recorded | None


def read_headline(run: StoredRun) -> Headline | None:
    """None for a run of a version that kept none."""
    if HEADLINE not in run.manifest.outputs:
        return None
    run.refuse_changes([file := run.path(HEADLINE)])
    try:
        return Headline.model_validate_json(read_bytes(file))
    except ValidationError:
        raise refusal(file, "this is not the headline of a run") from None
