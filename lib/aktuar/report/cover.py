"""What a report says about itself."""

from collections.abc import Sequence
from dataclasses import dataclass

from aktuar.calculate import Calculation
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.messages import phrase
from aktuar.installation import __version__
from aktuar.show.presentation import presentation_of
from aktuar.show.translation import style_of

WITH_WORKINGS = (
    "The main part comes first. Its figures lead to the numbered chapters, which have the workings, in English."
)
WITHOUT_WORKINGS = "This is the main part. The full report has every calculation, and the same fingerprint."
_ROUNDING = "Figures are rounded only when printed, so a sum may differ from its parts in the last digit."


@dataclass(frozen=True)
class Cover:
    title: str
    subject: str
    undertaking: str
    date: str
    dated: str
    # The word on every page, or nothing once the report is signed.
    draft: str
    colophon: str
    fingerprint: str
    is_short: bool
    language: str
    contents: str
    page: str
    of: str
    style: NumberStyle


def cover_of(
    calculation: Calculation,
    fingerprint: str = "",
    is_short: bool = False,
    own_chapters: Sequence[str] = (),
    parts: str = "",
) -> Cover:
    """`parts` is one of the sentences above, for a report that has a main part. That makes the cover translated."""
    is_translated = is_short or bool(parts)
    keys, features, style = calculation.case.keys, calculation.features, style_of(calculation, is_translated)
    subject = "The discount curve" if "curve_only" in features else presentation_of(calculation).subject(calculation)
    colophon = [phrase(_ROUNDING), phrase("Calculated with aktuar {version}.", version=__version__)]
    if "curve_only" not in features:
        colophon.insert(0, phrase("Amounts are in {unit}.", unit=style.amount_unit))
    if parts:
        colophon.insert(0, phrase(parts))
    if own_chapters:
        colophon.append(
            phrase("These chapters are the user's own, and not aktuar's: {titles:;}.", titles=list(own_chapters))
        )
    if fingerprint:
        colophon.append(phrase("The run's fingerprint is {fingerprint}.", fingerprint=fingerprint))
    subject = style.words(subject)
    return Cover(
        title=style.words("Actuarial report for the board" if is_short else "Actuarial report"),
        subject=phrase("A what-if: {subject}", subject=subject).said(style) if keys.is_moved else subject,
        undertaking=keys.undertaking,
        date=style.long_date(keys.valuation_date),
        dated=phrase("at {day:long}", day=keys.valuation_date).said(style),
        draft="" if keys.signed else style.words("DRAFT"),
        colophon=" ".join(sentence.said(style) for sentence in colophon),
        fingerprint=fingerprint,
        is_short=is_short,
        language=keys.language if is_translated else "en",
        contents=style.words("Contents"),
        page=style.words("Page"),
        of=style.words("of"),
        style=style,
    )
