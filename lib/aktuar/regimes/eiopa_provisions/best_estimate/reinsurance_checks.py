"""Checks of what is ceded, and of the adjustment for the reinsurer's default."""

from collections.abc import Iterator

from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, where

# Our own limit for how much longer than the line's own duration the reinsurer may take, besides a year.
_LONGER = 1.25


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
    may_default = [line for line in lines if review.amount("default_probability", line.name)]
    if timed := [line for line in may_default if "by_payments" in line.features]:
        yield checked("The reinsurer pays about as early as the line does", _durations(review, timed), "81")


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
            text += "If the treaty does not pay those, give what it does pay as `reinsurance.cash_flows`."
            place, covered = where(name, "reinsurance"), [phrase(cost) for cost in costs if costs[cost]]
            yield level("own_costs_ceded", place, text, line=name, costs=covered, amount=review.money(ceded))


def _premium_provisions(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if "by_payments" not in line.features or review.has("coming_share", line.name):
            continue
        place = where(line.name, "reinsurance")
        if line.reserving and line.keys.reinsurance and line.keys.reinsurance.net_to_gross_by_origin:
            text = "None of the premium provision of {line} is ceded, since `net_to_gross` has no row for origin "
            text += "{origin}. Add that row, with 100 % if the coming claims are not reinsured."
            yield warning("no_coming_origin", place, text, line=line.name, origin=line.reserving.triangle.last_year + 1)
        else:
            text = "None of the premium provision of {line} is ceded, unless `reinsurance.cash_flows` includes the "
            yield note("premium_provision_not_ceded", place, text + "reinsurer's part of it.", line=line.name)


def _probabilities(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if "may_default" not in line.features:
            text = "The reinsurer of {line} has no `default_probability`, so the recoverables are not adjusted."
            yield warning("no_default_probability", where(line.name, "reinsurance"), text, line=line.name)


def _durations(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        times, discount, ceded = (
            review.model[f"tp_{name}.{line.name}"].value for name in ("time", "discount", "ceded_payments")
        )
        owed_for, used = times @ (ceded * discount) / (ceded @ discount or 1), review.amount("duration", line.name)
        if owed_for > _LONGER * used + 1:
            text = "The reinsurer of {line} pays after {theirs:.1f} years on average, and the adjustment for default "
            text += "takes the line's own {own:.1f}."
            yield warning("late_reinsurer", "TP.default_adjustment", text, line=line.name, theirs=owed_for, own=used)
