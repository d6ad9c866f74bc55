"""Cases and runs side by side: how each stands, and how it has moved."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from aktuar.calculate import Calculation, calculation_of
from aktuar.case.assembly import RESULTS
from aktuar.case.case import changed_keys
from aktuar.engine.expression import Unit
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import InputError, Problem, nearest
from aktuar.engine.regime import Recorded
from aktuar.files import csv_output
from aktuar.files.content import read_text
from aktuar.runs.headline import Headline, PostTitle, read_headline
from aktuar.runs.loading import Overrides, is_run, load_case, load_run
from aktuar.runs.manifest import StoredRun, read_results


@dataclass(frozen=True)
class Standing:
    """Of one undertaking at one date."""

    recorded: Recorded
    headline: Headline
    warnings: Sequence[str]
    accepted: int
    is_signed: bool

    def value_in(self, period: Recorded | None, id: str) -> float | None:
        """A post of this or another period, in this one's unit."""
        if period is None or (value := period.posts.get(id)) is None:
            return None
        return value * period.unit / self.recorded.unit if self.headline.posts[id].unit is Unit.AMOUNT else value


@dataclass(frozen=True)
class Overview:
    standings: Sequence[Standing]
    posts: Sequence[str]
    refused: Sequence[tuple[Path, InputError]]

    def remarks(self) -> Iterator[str]:
        """What the CSV has no room for."""
        for standing in self.standings:
            subject = f"{standing.recorded.undertaking} at {standing.recorded.valuation_date}"
            yield from (f"warning: {subject}: {text}" for text in standing.warnings)
        styles = (NumberStyle(standing.recorded.currency, standing.recorded.unit) for standing in self.standings)
        if len(units := list(dict.fromkeys(style.amount_unit for style in styles))) > 1:
            yield f"note: Each row's amounts are in its own case's unit, and those differ: {', '.join(units)}."
        yield from (f"{path}: {error}" for path, error in self.refused)

    def as_csv(self) -> str:
        """A post that a row lacks is blank, like a ratio that is not defined."""
        rows = [
            [
                csv_output.as_text(standing.recorded.undertaking),
                standing.recorded.valuation_date,
                *map(standing.recorded.posts.get, self.posts),
                len(standing.warnings),
            ]
            for standing in self.standings
        ]
        return csv_output.as_csv([["undertaking", "valuation_date", *self.posts, "warnings"], *rows])


def overview_of(
    paths: Sequence[Path], posts: Sequence[str], overrides: Overrides, tell: Callable[[str], None]
) -> Overview:
    """Without `posts`, it has the headline posts of all the rule sets among them."""
    standings, refused = [], []
    for number, path in enumerate(paths, start=1):
        tell(f"Case {number} of {len(paths)}: {path}")
        try:
            standings.append(_standing_at(path, posts, overrides))
        except InputError as error:
            refused.append((path, error))
    known = {id for standing in standings for id in standing.recorded.posts}
    # A refused case may be the one that has the post.
    if known and not refused and (unknown := [id for id in posts if id not in known]):
        raise InputError(
            Problem("--posts", f"none of the cases has {id}; the nearest is {nearest(id, known)}") for id in unknown
        )
    headlines = (id for standing in standings for id in standing.headline.posts)
    return Overview(_with_earlier_dates(standings), list(dict.fromkeys(posts or headlines)), refused)


def headline_of(calculation: Calculation, further_posts: Iterable[str] = ()) -> Headline:
    model, titles = calculation.model, {}
    for id in (id for id in (*calculation.headline, *further_posts) if id in model.results):
        figure = model.places[id][0]
        part = id.removeprefix(figure.post).removeprefix(".")
        titles[id] = PostTitle(f"{figure.label}, {part}" if part else figure.label, figure.unit)
    before = calculation.previous.recorded if calculation.previous else None
    if before:
        before = replace(before, posts={id: before.posts[id] for id in titles if id in before.posts})
    return Headline(rules=calculation.case.keys.rules, posts=titles, previous=before)


def _standing_at(path: Path, posts: Sequence[str], overrides: Overrides) -> Standing:
    path = path.parent if path.name == RESULTS else path
    if is_run(path) and not overrides:
        return _of_a_run(StoredRun.read(path), posts)
    case = load_case(path, overrides)
    reviewed = case.regime.forecast.reviewed if case.regime.forecast else ()
    calculation = calculation_of(case, wanted=(*posts, *reviewed))
    warnings = [finding.text for finding in calculation.findings if finding.level == "warning"]
    is_signed = case.keys.signed is not None and not case.changed_keys
    return Standing(
        calculation.recorded, headline_of(calculation, posts), warnings, len(calculation.accepted), is_signed
    )


def _of_a_run(run: StoredRun, posts: Sequence[str]) -> Standing:
    """Its figures and findings are those that it reported, also if this version would give others."""
    run.refuse_changes([results := run.path(RESULTS)])
    recorded, headline = read_results(results), read_headline(run)
    if headline is None or any(id in recorded.posts and id not in headline.posts for id in posts):
        headline = headline_of(calculation_of(load_run(run), wanted=posts), posts)
    findings = json.loads(read_text(results))["findings"]
    still_open = [finding for finding in findings if "accepted" not in finding]
    warnings = [finding["text"] for finding in still_open if finding["level"] == "warning"]
    is_signed = run.manifest.signed and not changed_keys(run.manifest.overrides)
    return Standing(recorded, headline, warnings, len(findings) - len(still_open), is_signed)


def _with_earlier_dates(standings: Sequence[Standing]) -> list[Standing]:
    """One that names no previous period is set against the undertaking's latest earlier date among the others."""

    def completed(standing: Standing) -> Standing:
        own = standing.recorded
        earlier = [
            other.recorded
            for other in standings
            if (other.recorded.undertaking, other.recorded.currency) == (own.undertaking, own.currency)
            and other.recorded.valuation_date < own.valuation_date
        ]
        if standing.headline.previous or not earlier:
            return standing
        latest = max(earlier, key=lambda period: period.valuation_date)
        return replace(standing, headline=standing.headline.model_copy(update={"previous": latest}))

    return list(map(completed, standings))
