"""What a regime adds to the pages and files of a report."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
from markupsafe import Markup

from aktuar.calculate import Calculation
from aktuar.engine import Figure
from aktuar.engine.expression.excel import StepFormula
from aktuar.show.derivation import Derivation


@dataclass(frozen=True, kw_only=True)
class Presentation:
    # What the cover says that the report is about.
    subject: Callable[[Calculation], str]
    # Each takes the page, and any names that the chapter gives.
    listings: Mapping[str, Callable[..., Markup]] = field(default_factory=dict)
    # Tables that are no figures, for `book.frame`.
    frames: Mapping[str, Callable[[Calculation], pd.DataFrame]] = field(default_factory=dict)
    # The first parts of the posts' ids, in the order of the index. Others follow by the alphabet.
    letters: Sequence[str] = ()
    # The starts of the ids that are words. Those are long, so a list or a heading has the post's label instead.
    worded: tuple[str, ...] = ()
    # What a post is called where its operands say where they are used, or None if it only repeats them.
    as_a_user: Callable[[str, str], str | None] = lambda post, name: name
    # For each chart of what has moved, the posts to choose from. A rise in one of the `gains` is good news.
    drawn: Sequence[Sequence[str]] = ()
    gains: Sequence[str] = ()
    # What tells a headline post from another with the same label, by the start of its id.
    qualifiers: Mapping[str, str] = field(default_factory=dict)
    # What the board calls a portfolio.
    column_names: Mapping[str, str] = field(default_factory=dict)
    # For a duty of the actuarial function, a pattern that finds its findings by their "code where".
    duties: Mapping[str, str] = field(default_factory=dict)
    # Further files for the run's folder, by name.
    files: Callable[[Calculation], Mapping[str, bytes]] = lambda _: {}
    # The way from the derived figures to the rows of the files.
    derivations: Callable[[Calculation], Iterable[Derivation]] = lambda _: ()
    # For the figures of steps that the workbook can calculate too.
    step_formulas: Callable[[Calculation], Mapping[Figure, StepFormula]] = lambda _: {}
    workbook_remarks: Callable[[Calculation], Iterable[str]] = lambda _: ()
    # The heading of a sheet that lists every post for the supervisor's return, if there is one.
    return_sheet: str = ""
    explorer: Callable[[Calculation], object] | None = None


def presentation_of(calculation: Calculation) -> Presentation:
    presentation: Presentation = calculation.case.regime.presentation()
    return presentation
