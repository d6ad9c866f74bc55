"""Which of the actuary's statements a case makes, and which it lacks."""

from collections.abc import Callable, Iterable, Iterator

from aktuar.case.case import Case
from aktuar.case.keys import Keys
from aktuar.case.narrative import Duties
from aktuar.case.placeholders import is_placeholder
from aktuar.case.sections import keys_of
from aktuar.engine import Model, canonical, number_of
from aktuar.engine.findings import Finding, InputError, Problem, nearest, note, warning
from aktuar.engine.messages import lowered

NO_STATEMENT = "The case has no statement on these duties of the actuarial function:"


def stated(text: str | None) -> str | None:
    """The text, unless it only holds the place of one."""
    return None if text is None or is_placeholder(text) else text


def stated_assumption(text: str | None) -> str | None:
    """Unlike a duty, a topic such as "Other assumptions" is answered in full by "None"."""
    return text if text and text.strip(" .\n").casefold() == "none" else stated(text)


def duties_of(keys: Keys) -> dict[str, str | None]:
    """Each duty's label and statement. One that the rules do not name is there only if the case speaks of it."""
    statements = {name: stated(getattr(keys.narrative.duties, name)) for name in keys_of(Duties)}
    return {
        keys_of(Duties)[name].meaning.title.label: text
        for name, text in statements.items()
        if text or name != keys.optional_duty
    }


def unstated_duties(case: Case) -> list[str]:
    if case.is_curve_only or not case.keys.has_actuarial_function:
        return []
    return [label for label, text in duties_of(case.keys).items() if text is None]


def missing_statements(case: Case) -> Iterator[Finding]:
    if duties := unstated_duties(case):
        labels = [lowered(duty) for duty in duties]
        yield note("duties_unstated", "narrative.duties", NO_STATEMENT + " {duties:;}.", duties=labels)
    narrative = case.keys.narrative
    texts = {"opinion": narrative.opinion, "recommendations": narrative.recommendations}
    texts |= {f"duties.{name}": text for name, text in vars(narrative.duties).items()}
    texts |= {f"comments.{post}": text for post, text in narrative.comments.items()}
    for portfolio, assumptions in narrative.assumptions.items():
        topics = vars(assumptions).items()
        texts |= {f"assumptions.{portfolio}.{topic}": text for topic, text in topics if not stated_assumption(text)}
    if unfinished := [f"narrative.{key}" for key, text in texts.items() if text and not stated(text)]:
        text = "These texts only hold a place, or answer without a reason, and so count as not stated: {keys:code}."
        yield warning("texts_unfinished", "narrative", text, keys=unfinished)
    if unanswered := [row for row in narrative.follow_up if not stated(row.outcome)]:
        text = "Earlier recommendations with no statement of what became of them: {count}."
        yield warning("follow_up_unstated", "narrative.follow_up", text, count=len(unanswered))
    if (signed := case.keys.signed) and not stated(signed.by):
        text = "The report is signed by “{name}”, which is no name."
        yield warning("unnamed_signer", "signed.by", text, name=signed.by)


def status(case: Case, model: Model, known_posts: Callable[[], Iterable[str]]) -> list[Finding]:
    """Findings on overrides, on the signature and on comments. A comment on no known post is refused."""
    keys, findings, problems = case.keys, [], []
    if changed := list(case.changed_keys):
        text = "This run replaces the case's own {keys:code}."
        findings.append(
            warning("signed_case_overridden", "signed", text + " The signature was not given for that.", keys=changed)
            if keys.signed
            else note("case_overridden", "--set", text, keys=changed)
        )
    if keys.signed and keys.signed.date < keys.valuation_date:
        findings.append(warning("signed_early", "signed.date", "The signature is dated before the valuation date."))
    here = {name for figure in model.figures for name in (figure.id, figure.post, number_of(figure.post))} - {""}
    for written in keys.narrative.comments:
        if canonical(written) in here:
            continue
        if number_of(canonical(written)) in map(number_of, known_posts()):
            text = "This case has no post {post}, so the comment on it stands in the appendix only."
            findings.append(note("comment_without_post", f"narrative.comments.{written}", text, post=written))
        else:
            place = case.place("narrative", "comments", written)
            problems.append(Problem(place, f"there is no such post; the nearest is {nearest(written, here)}"))
    if problems:
        raise InputError(problems)
    return findings
