"""Telling a statement from a text that only holds its place, such as "TODO"."""

import re

# What people type, in the Nordic languages and English, for a text that they mean to write.
_NOT_WRITTEN_YET = (
    r"to ?do|tbd|tbc|tba|fixme|wip|x{2,}|lorem ipsum.*|placeholder|dummy|draft|pending|missing"
    r"|later|text|text here|your text here|fill in|fill me in|(not|nothing) (yet )?written( yet)?"
    r"|to (come|follow)|to be (added|completed|confirmed|decided|determined|done|filled in|written)"
    r"|kommer|mangler|saknas|utkast|udkast|tekst|senere|senare|(fylles|fylls|udfyldes)( ut| inn| i)?"
    r"|kompletteras|tulossa|puuttuu|täydennetään"
)
# These answer without saying anything: that something does not apply needs a reason.
_BARE_ANSWER = r"n a|na|none|null|nil|not applicable|ikke aktuelt|ej tillämpligt"
_ONLY_FILLER = re.compile(rf"(?:(?:{_NOT_WRITTEN_YET}|{_BARE_ANSWER})(?: |$))*")
# A mark for the writer, whatever follows it: "TODO: ask the claims department".
_OPENS_WITH_MARK = re.compile(r"(todo|tbd|tbc|fixme|xxx+)\b")
_MARK_INSIDE = re.compile(r"\b(TODO|TBD|FIXME)\b")
# A slot of a template: "[describe the method]", "<name>", "{reason}".
_SLOT = re.compile(r"\[[^\]]*\]|<[^>]*>|\{+[^}]*\}+")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_HEADING = re.compile(r"^ {0,3}#{1,6}[ \t].*$", re.MULTILINE)


def is_placeholder(text: str) -> bool:
    """Whether `text` is blank or unfinished, so that it must not count as a statement.

    That is a text with no words below its headings, one of filler words only, an unfilled slot
    of a template, or one that still has a mark such as TODO in it.
    """
    visible = _COMMENT.sub("", text)
    body = _HEADING.sub("", visible).strip()
    words = " ".join(re.findall(r"[^\W\d_]+", body.casefold()))
    return bool(
        _ONLY_FILLER.fullmatch(words)
        or _OPENS_WITH_MARK.match(words)
        or _MARK_INSIDE.search(visible)
        or _SLOT.fullmatch(body)
    )
