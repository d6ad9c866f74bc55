"""Refuses keys of the claims that are each readable, but do not fit together."""

from collections.abc import Iterator

from aktuar.actuarial.claims.keys import Claims
from aktuar.case.conflict import Conflict, needs, repeated
from aktuar.files.tree import Key

_LOWEST_TAIL = 0.5
_TRIANGLES = ("paid", "incurred", "numbers")
_FOR_THE_METHODS = {
    "premiums": ("bornhuetter_ferguson", "cape_cod"),
    "loss_ratio": ("bornhuetter_ferguson",),
    "counts": ("average_cost",),
}


def claims_conflicts(claims: Claims, key: Key) -> Iterator[Conflict]:
    yield from _sources(claims, key)
    yield from _methods(claims, key)
    tails = [name for name in ("tail", "tail_factors", "tail_curve") if name in claims.model_fields_set]
    if len(tails) > 1:
        yield Conflict((*key, tails[-1]), f"`{tails[0]}` is given too; expected one tail")
    for name, factors in (("tail", [claims.tail, *claims.tail_factors]), ("incurred_tail", [claims.incurred_tail])):
        if min(factors) < _LOWEST_TAIL:
            yield Conflict((*key, name), f"found {min(factors):g}; expected a factor, as 1.05 for 5 % more")
    for name in ("premiums", "earned_premiums", "counts", "origins", "large_ibnr"):
        yield from repeated((*key, name), [row.origin for row in getattr(claims, name)], "origin")
    rows = [(row.claim, row.development) for row in claims.large_claims]
    yield from repeated((*key, "large_claims"), rows, "development")
    if inflation := claims.inflation:
        for name in ("past_by_year", "future_by_year"):
            yield from repeated((*key, "inflation", name), [row.year for row in getattr(inflation, name)], "year")
        if (years := sorted(row.year for row in inflation.future_by_year)) != list(range(1, len(years) + 1)):
            yield Conflict((*key, "inflation", "future_by_year"), "expected one row for each year from 1")


def _sources(claims: Claims, key: Key) -> Iterator[Conflict]:
    given = claims.model_fields_set
    if not claims.has_transactions:
        rests_on = ((*key, "transactions"),)
        yield from needs(claims, key, ["paid"], "expected a triangle, or `transactions`", rests_on)
        yield from needs(claims, key, ["cumulative"], "say whether the amounts are cumulative, as yes or no", rests_on)
        if "origin_grain" in given:
            yield Conflict((*key, "origin_grain"), "this is for `transactions`; a triangle names its own origins")
        return
    for name in sorted(given & {*_TRIANGLES, "cumulative"}):
        yield Conflict((*key, name), "the triangles are built from `transactions`, so leave this out")
    if claims.origin_grain not in ("year", claims.grain):
        yield Conflict((*key, "origin_grain"), f"expected year, or the `grain`, which is {claims.grain}")


def _methods(claims: Claims, key: Key) -> Iterator[Conflict]:
    """Whether any origin is left with the line's own method is known only from the triangle."""
    methods = {claims.method, *(row.method for row in claims.origins)}
    for name, takers in _FOR_THE_METHODS.items():
        if getattr(claims, name) not in (None, []) and methods.isdisjoint(takers):
            advice = ". For loss ratios alone, call it `earned_premiums`" if name == "premiums" else ""
            yield Conflict((*key, name), f"this is for `method: {takers[0]}`, and would be lost{advice}")
    for at, row in enumerate(claims.origins):
        if row.loss_ratio is not None and (row.method or claims.method) != "bornhuetter_ferguson":
            text = "this is for `method: bornhuetter_ferguson`, and would be lost"
            yield Conflict((*key, "origins", at, "loss_ratio"), text)
    if claims.premiums and claims.earned_premiums:
        yield Conflict((*key, "earned_premiums"), "`premiums` serves the loss ratios too, so leave this out")
