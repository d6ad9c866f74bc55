"""Writes CSV in which text stays text, whichever separator the spreadsheet that opens it splits on."""

import csv
import io
import re
from collections.abc import Iterable

# A cell may start where ours does, or after a separator that another locale uses. Quotes are no help there.
_FORMULA = re.compile(r"""(^|[;\t\r\n])([ "]*)(?=[=+@-])""")


def as_text(text: str) -> str:
    return _FORMULA.sub(r"\1'\2", text)


def as_csv(rows: Iterable[Iterable[object]], line_end: str = "\n") -> str:
    """The caller passes users' words through `as_text`, and leaves numbers as they are."""
    written = io.StringIO()
    csv.writer(written, lineterminator=line_end).writerows(rows)
    return written.getvalue()
