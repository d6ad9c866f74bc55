"""Checks of what is ceded, and of the adjustment for the reinsurer's default."""

from collections.abc import Iterator

import numpy as np

from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, where


def checks(review: Review) -> Iterator[Checked]:
    lines = [line for line in review.lines if line.keys.reinsurance]
    if not lines:
        return
    text = "No ceded share covers expenses in the cash flows, acquisition costs or discretionary benefits"
    if shared := [line for line in lines if _ceded_share(review, line.name)]:
        yield checked(text, _own_costs(review, shared))
    if covering := [line for line in lines if review.amount("premium_provision", line.name)]:
        yield checked("Each reinsured premium provision has a ceded share", _premium_provisions(review, covering), "79")
    yield checked("Each reinsured line gives a probability of default", _probabilities(lines), "81")
    if programmes := [line for line in lines if "by_treaty" in line.features]:
        yield checked("Each treaty cedes something", _treaties(review, programmes))


def _ceded_share(review: Review, line: str) -> float:
    """A share by origin year is that of the premium provision, since such a line has no `cash_flows`."""
    if review.has("net_to_gross", line):
        return 1 - review.amount("net_to_gross", line)
    return review.amount("ceded_share", line) or review.amount("coming_share", line)


def _own_costs(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        name, expenses = line.name, review.model.find("tp_expenses", line.name)
        costs = {
            "expenses": 0 if expenses is None else float(expenses.value @ review.model[f"tp_discount.{name}"].value),
            "acquisition expenses": review.amount("acquisition_ratio", name) * review.amount("future_premiums", name),
            "discretionary benefits": review.amount("discretionary", name),
        }
        if ceded := _ceded_share(review, name) * sum(costs.values()):
            level = warning if ceded > review.tolerances[name].limit else note
            text = "The ceded share of {line} also covers its {costs:and}, which adds {amount} to the recoverables. "
            text += "If the treaty does not pay those, give it under `reinsurance.treaties`."
            place, covered = where(name, "reinsurance"), [phrase(cost) for cost in costs if costs[cost]]
            yield level("own_costs_ceded", place, text, line=name, costs=covered, amount=review.money(ceded))


def _premium_provisions(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if "by_payments" not in line.features or review.has("coming_share", line.name):
            continue
        place, cover = where(line.name, "reinsurance"), line.keys.premium_provision
        if review.amount("treaty_coming_claims", line.name):
            if cover and "expense_ratio" not in cover.model_fields_set:
                text = "The premium provision of {line} has no `expense_ratio`, so its treaties take a share of the "
                yield note(
                    "expenses_in_ceded_claims", place, text + "expenses in the combined ratio too.", line=line.name
                )
        elif line.reserving and line.keys.reinsurance and line.keys.reinsurance.net_to_gross_by_origin:
            text = "None of the premium provision of {line} is ceded, since `net_to_gross` has no row for origin "
            text += "{origin}. Add that row, with 100 % if the coming claims are not reinsured."
            coming = line.reserving.triangle.timeline.origin_label(line.reserving.triangle.last_period + 1)
            yield warning("no_coming_origin", place, text, line=line.name, origin=coming)
        else:
            text = "None of the premium provision of {line} is ceded, unless `reinsurance.cash_flows` includes the "
            yield note("premium_provision_not_ceded", place, text + "reinsurer's part of it.", line=line.name)


def _probabilities(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        keys = line.keys.reinsurance
        is_all_placed = keys and keys.treaties and not keys.cash_flows and all(each.placement for each in keys.treaties)
        if keys and is_all_placed and keys.default_probability is not None:
            text = "Every treaty of {line} is `placed`, so the line's own `default_probability` has no effect."
            yield note("default_probability_unused", where(line.name, "reinsurance"), text, line=line.name)
        elif keys and not is_all_placed and keys.default_probability is None:
            text = "The reinsurer of {line} has no `default_probability`, so the recoverables are not adjusted."
            yield warning("no_default_probability", where(line.name, "reinsurance"), text, line=line.name)


def _treaties(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        parts = ("claims", "coming_claims", "coming_premiums")
        cedes = np.any([review.model[f"tp_treaty_{part}.{line.name}"].value for part in parts], axis=0)
        if idle := (np.flatnonzero(~cedes) + 1).tolist():
            text = "In {line}, nothing is left to cede under {treaties:treaty/treaties}. A `retention` applies only to "
            text += "`large_claims`, and a treaty only to its years."
            yield note("idle_treaty", where(line.name, "reinsurance", "treaties"), text, line=line.name, treaties=idle)
