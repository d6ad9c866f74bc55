"""Finds the keys of the technical provisions that are accepted, but do nothing in this case."""

from collections import Counter
from collections.abc import Iterable, Iterator

from aktuar.case.key_paths import sections_of
from aktuar.case.sections import Section
from aktuar.engine.findings import note, warning
from aktuar.files.tree import dotted
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.keys import WithInflation
from aktuar.regimes.eiopa_provisions.periods.changes import RolledLine
from aktuar.regimes.eiopa_provisions.review import Checked, Findings, Review, checked, where
from aktuar.regimes.eiopa_provisions.risk_margin.margin import KEY
from aktuar.regimes.eiopa_provisions.wording import listed, named

_OF_THE_CHANGE = ("actual", "new_business", "assumption_changes")
_ONLY_PRINTED = ("business", "assumptions", "unbundled_from")
_OF_A_ROLLED_LINE = (*_ONLY_PRINTED, *_OF_THE_CHANGE, "volume", "materiality")


def checks(review: Review) -> Iterator[Checked]:
    findings = [*_previous(review), *_inflation(review), *_risk_margin(review)]
    for line in review.valuation.lines:
        if isinstance(line, RolledLine):
            findings += _rolled_line(line)
        elif line.keys.as_a_whole is not None:
            unused = _given(line.keys, [*_OF_THE_CHANGE, "volume", "materiality", "risk_margin_share"])
            findings += _unused(where(line.name), unused, f"{line.name} is valued as a whole")
        else:
            findings += [*_valued_line(review, line), *_rows_by_origin(line)]
    yield checked("The calculation uses each key that the provisions are given", findings)


def _given(section: Section, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in section.model_fields_set and getattr(section, name) not in (None, [], {})]


def _unused(place: str, names: list[str], reason: str) -> Findings:
    if names:
        keys = listed(f"`{name}`" for name in names)
        yield warning(place, f"{reason}, so {keys} {'has' if len(names) == 1 else 'have'} no effect.")


def _previous(review: Review) -> Findings:
    in_header, in_section = review.valuation.case.keys.previous, review.valuation.keys.previous
    if in_header and in_section and in_header != in_section:
        text = "`technical_provisions.previous` is used for the whole case, so the header's `previous` has no effect."
        yield warning("previous", text)


def _inflation(review: Review) -> Findings:
    used = {key for line in review.lines for _, key in line.inflations_used}
    rolled = review.model.layout.get("tp_rolled", ())
    for key, section in sections_of(review.valuation.keys, ROOT):
        if not isinstance(section, WithInflation) or (len(key) > 2 and key[2] in rolled):
            continue
        for name in _given(section, ("inflation", "inflation_by_year")):
            if (*key, name) not in used:
                owner = f"of {key[2]}" if len(key) > 2 else "of the provisions"
                yield warning(
                    dotted((*key, name)),
                    f"The `{name}` {owner} has no effect. Inflation raises only `indexation` and "
                    "`expense_per_member`, each by the rate that stands nearest. It leaves claims and typed "
                    "cash flows as they are.",
                )
    for line in review.lines:
        if line.reserving and (inflation := line.inflation()) and inflation[1] in used:
            yield note(
                where(line.name, "claims"),
                f"`inflation` does not raise the claims of {line.name}. The chain ladder's factors carry on the "
                "inflation that is in the triangle.",
            )


def _rolled_line(line: RolledLine) -> Findings:
    unused = _given(line.keys, [name for name in type(line.keys).model_fields if name not in _OF_A_ROLLED_LINE])
    if unused:
        keys = ", ".join(f"`{name}`" for name in unused)
        yield note(where(line.name), f"{line.name} is rolled forward, so its own parts are not used: {keys}.")


def _valued_line(review: Review, line: ValuedLine) -> Findings:
    name, keys, valuation = line.name, line.keys, review.valuation
    if valuation.previous is None:
        yield from _unused(where(name), _given(keys, _OF_THE_CHANGE), f"No previous provisions exist for {name}")
    yield from _unused(where(name), _given(keys, ["volume"]), f"{name} is new, and not rolled forward")
    if not (valuation.margin and all(review.has("margin_share", line) for line in review.model.layout["tp_lines"])):
        reason = f"Method 4 is not calculated for {name}. It needs a `risk_margin`, and a share in every line"
        yield from _unused(where(name), _given(keys, ["risk_margin_share"]), reason)
    if keys.indexation and not review.amount("benefits", name):
        yield from _unused(where(name), ["indexation"], f"{name} has no guaranteed benefits")
    if (premiums := keys.premium_provision) and premiums.acquisition_ratio and not premiums.future_premiums:
        place = where(name, "premium_provision")
        yield from _unused(place, ["acquisition_ratio"], f"{name} has no `future_premiums`")


def _rows_by_origin(line: ValuedLine) -> Findings:
    if (reserving := line.reserving) is None:
        return
    name, triangle = line.name, reserving.triangle
    if passed := [step for step in reserving.keys.factors if step <= triangle.lags.min()]:
        text = f"Every origin of {name} is past {named('step', passed)}, so `factors` changes no reserve there."
        yield note(where(name, "claims", "factors"), text)
    ceded = [row.origin for row in line.keys.reinsurance.net_to_gross_by_origin] if line.keys.reinsurance else []
    coming = triangle.last_year + 1 if line.keys.premium_provision else None
    tables = {
        ("claims", "premiums"): [row.origin for row in reserving.keys.premiums],
        ("claims", "counts"): [row.origin for row in reserving.keys.counts],
        ("reinsurance", "net_to_gross"): [origin for origin in ceded if origin != coming],
    }
    for key, origins in tables.items():
        if outside := [origin for origin in origins if origin not in triangle.origins]:
            text = f"The triangle of {name} lacks {named('origin', outside)}, so `{key[1]}` has no effect there."
            yield warning(where(name, *key), text)
    if repeated := [origin for origin, count in Counter(ceded).items() if count > 1]:
        text = f"The `net_to_gross` of {name} repeats {named('origin', repeated)}. Only the last row is used."
        yield warning(where(name, "reinsurance", "net_to_gross"), text)


def _risk_margin(review: Review) -> Findings:
    keys, layout, place = review.valuation.keys.risk_margin, review.model.layout, dotted(KEY)
    if keys is None:
        return
    every_key = _given(keys, type(keys).model_fields)
    if "tp_lines" not in layout:
        yield from _unused(place, every_key, "Every line is valued as a whole")
    elif "tp_allocated" not in layout:
        yield from _unused(place, every_key, "The previous period has no risk margin to roll forward")
    elif "tp_uses_annex_6" in layout:
        unused = [name for name in every_key if name != "allocation"]
        yield from _unused(place, unused, "The risk margin is rolled forward by annex VI")
    elif len(keys.risks) < 2:
        if keys.correlation is not None or keys.correlations:
            yield note(place, "The risk margin has fewer than two `risks`, so `correlation` has no effect.")
    elif keys.correlations:
        yield from _unused(place, _given(keys, ["correlation"]), "The risks have a matrix of `correlations`")
