"""Finds the keys of the technical provisions that are accepted, but do nothing in this case."""

from collections import Counter
from collections.abc import Iterable, Iterator

from aktuar.case.key_paths import sections_of
from aktuar.case.sections import Section
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.files.tree import dotted
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.figures import ROOT
from aktuar.regimes.eiopa_provisions.keys import WithInflation
from aktuar.regimes.eiopa_provisions.periods.rolled import RolledLine
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, where
from aktuar.regimes.eiopa_provisions.risk_margin.margin import KEY

_OF_THE_CHANGE = ("actual", "new_business", "assumption_changes")
_ONLY_PRINTED = ("business", "assumptions", "unbundled_from")
_OF_A_ROLLED_LINE = (*_ONLY_PRINTED, *_OF_THE_CHANGE, "volume", "materiality", "currency", "exchange_rate", "curve")


def checks(review: Review) -> Iterator[Checked]:
    findings = [*_previous(review), *_inflation(review), *_risk_margin(review), *_markets(review)]
    for line in review.valuation.lines:
        if isinstance(line, RolledLine):
            findings += _rolled_line(line)
        elif line.keys.as_a_whole is not None:
            unused = _given(line.keys, [*_OF_THE_CHANGE, "volume", "materiality", "risk_margin_share", "curve"])
            findings += _unused(where(line.name), unused, "{line} is valued as a whole", line.name)
        else:
            findings += [*_valued_line(review, line), *_rows_by_origin(line)]
    yield checked("The calculation uses each key that the provisions are given", findings)


def _given(section: Section, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in section.model_fields_set and getattr(section, name) not in (None, [], {})]


def _unused(place: str, names: list[str], reason: str, line: str = "") -> Findings:
    if names:
        keys, verb = [f"`{name}`" for name in names], phrase("has" if len(names) == 1 else "have")
        text = "{reason}, so {keys:and} {verb} no effect."
        yield warning("keys_without_effect", place, text, reason=phrase(reason, line=line), keys=keys, verb=verb)


def _previous(review: Review) -> Findings:
    in_header, in_section = review.valuation.case.keys.previous, review.valuation.keys.previous
    if in_header and in_section and in_header != in_section:
        text = "`technical_provisions.previous` is used for the whole case, so the header's `previous` has no effect."
        yield warning("previous_given_twice", "previous", text)


def _inflation(review: Review) -> Findings:
    used = {key for line in review.lines for _, key in line.inflations_used}
    rolled = review.model.layout.get("tp_rolled", ())
    for key, section in sections_of(review.valuation.keys, ROOT):
        if not isinstance(section, WithInflation) or (len(key) > 2 and key[2] in rolled):
            continue
        for name in _given(section, ("inflation", "inflation_by_year")):
            if (*key, name) not in used:
                text = "The `{key}` of {owner} has no effect. Inflation raises only `indexation` and the "
                text += "expenses per member or policy, each by the rate that stands nearest. It leaves claims and "
                text += "typed cash flows as they are."
                owner = key[2] if len(key) > 2 else phrase("the provisions")
                yield warning("inflation_unused", dotted((*key, name)), text, key=name, owner=owner)
    for line in review.lines:
        if (
            line.reserving
            and not line.reserving.keys.inflation
            and (inflation := line.inflation())
            and inflation[1] in used
        ):
            text = "`inflation` does not raise the claims of {line}. The chain ladder's factors carry on the "
            text += "inflation that is in the triangle."
            yield note("claims_not_inflated", where(line.name, "claims"), text, line=line.name)


def _markets(review: Review) -> Findings:
    section, curve = review.valuation.keys, review.valuation.case.keys.curve
    own = [line for line in review.valuation.lines if line.keys.curve]
    for line in own:
        yield from line.curve.findings
    if (
        curve
        and curve.shift
        and (unshifted := [line.name for line in own if line.keys.curve and not line.keys.curve.shift])
    ):
        text = "`curve.shift` does not move the own curves of {lines}. Give each its own `shift`."
        yield warning("own_curves_not_shifted", "curve.shift", text, lines=unshifted)
    treaties = (each for line in section.lines.values() if line.reinsurance for each in line.reinsurance.treaties)
    placed = {name for treaty in treaties for name in treaty.placement}
    if idle := [row.name for row in section.reinsurers if row.name not in placed]:
        yield note("idle_reinsurers", dotted((*ROOT, "reinsurers")), "No treaty is placed with {names}.", names=idle)


def _rolled_line(line: RolledLine) -> Findings:
    unused = _given(line.keys, [name for name in type(line.keys).model_fields if name not in _OF_A_ROLLED_LINE])
    if unused:
        text = "{line} is rolled forward, so its own parts are not used: {keys:code}."
        yield note("rolled_parts_unused", where(line.name), text, line=line.name, keys=unused)


def _valued_line(review: Review, line: ValuedLine) -> Findings:
    name, keys, valuation = line.name, line.keys, review.valuation
    if valuation.previous is None:
        yield from _unused(where(name), _given(keys, _OF_THE_CHANGE), "No previous provisions exist for {line}", name)
    yield from _unused(where(name), _given(keys, ["volume"]), "{line} is new, and not rolled forward", name)
    if not (valuation.margin and all(review.has("margin_share", line) for line in review.model.layout["tp_lines"])):
        reason = "Method 4 is not calculated for {line}. It needs a `risk_margin`, and a share in every line"
        yield from _unused(where(name), _given(keys, ["risk_margin_share"]), reason, name)
    if keys.indexation and not review.amount("benefits", name):
        yield from _unused(where(name), ["indexation"], "{line} has no guaranteed benefits", name)
    if (premiums := keys.premium_provision) and premiums.acquisition_ratio and not premiums.future_premiums:
        place = where(name, "premium_provision")
        yield from _unused(place, ["acquisition_ratio"], "{line} has no `future_premiums`", name)
    is_ceded = keys.reinsurance and keys.reinsurance.treaties
    if premiums and premiums.expense_ratio and not (is_ceded or review.has("origin_expense_ratio", name)):
        place, reason = where(name, "premium_provision"), "{line} has no treaties, and no premiums by origin"
        yield from _unused(place, ["expense_ratio"], reason, name)


def _rows_by_origin(line: ValuedLine) -> Findings:
    if (reserving := line.reserving) is None:
        return
    name, triangle = line.name, reserving.triangle
    if passed := [step for step in reserving.keys.factors if step <= triangle.ages.min()]:
        text = "Every origin of {line} is past {steps:step/steps}, so `factors` changes no reserve there."
        yield note("factors_unused", where(name, "claims", "factors"), text, line=name, steps=passed)
    ceded = [row.origin for row in line.keys.reinsurance.net_to_gross_by_origin] if line.keys.reinsurance else []
    coming = triangle.timeline.origin_label(triangle.last_period + 1) if line.keys.premium_provision else None
    tables = {
        **{
            ("claims", table): [row.origin for row in getattr(reserving.keys, table)]
            for table in ("premiums", "earned_premiums", "counts", "origins")
        },
        ("reinsurance", "net_to_gross"): [origin for origin in ceded if origin != coming],
    }
    for key, origins in tables.items():
        if outside := [origin for origin in origins if triangle.row_of(origin) is None]:
            text = "The triangle of {line} lacks {origins:origin/origins}, so `{key}` has no effect there."
            yield warning("origin_outside_triangle", where(name, *key), text, line=name, origins=outside, key=key[1])
    if repeated := [origin for origin, count in Counter(ceded).items() if count > 1]:
        text = "The `net_to_gross` of {line} repeats {origins:origin/origins}. Only the last row is used."
        yield warning("origin_repeated", where(name, "reinsurance", "net_to_gross"), text, line=name, origins=repeated)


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
            text = "The risk margin has fewer than two `risks`, so `correlation` has no effect."
            yield note("correlation_unused", place, text)
    elif keys.correlations:
        yield from _unused(place, _given(keys, ["correlation"]), "The risks have a matrix of `correlations`")
