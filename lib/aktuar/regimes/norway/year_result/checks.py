"""Sets the calculated result beside the booked one, and says what is odd in it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from aktuar.actuarial.unused_keys import Unused
from aktuar.engine import Model
from aktuar.engine.expression.style import NumberStyle
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.year_result.keys import PREFIX

# Of the portfolio's closing reserve.
LARGEST_GAP = 0.0005
_FIRST_YEAR_OF_THE_AMENDMENT = 2026
# Each column of `year_result`, with its words and the calculated figures that it is the sum of.
_BOOKED_AS = {
    "interest": ("Interest", ("interest",)),
    "risk_longevity": ("Longevity", ("longevity",)),
    "risk_death": ("Death", ("death",)),
    "risk_disability": ("Disability", ("disability",)),
    "administration": ("Administration", ("administration",)),
    "to_customers": ("To the customers", ("customers",)),
    "to_buffers": ("To the buffer fund", ("buffer_fund",)),
    "to_equity": ("To equity and the equalisation fund", ("equity", "equalisation_fund")),
}


@dataclass(frozen=True)
class Comparison:
    portfolio: str
    label: str
    calculated: float
    booked: float
    is_far: bool


def _limit(model: Model, portfolio: str) -> float:
    # A portfolio without a reserve would otherwise be far off by its rounding alone.
    return LARGEST_GAP * (model[f"{PREFIX}closing.{portfolio}"].number or model[f"{PREFIX}closing"].number)


def beside_the_books(keys: Keys, model: Model) -> Iterator[Comparison]:
    analysed = model.layout.get(f"{PREFIX}portfolios", ())
    for row in keys.year_result:
        if row.year == keys.valuation_date.year and row.portfolio in analysed:
            for column, (label, names) in _BOOKED_AS.items():
                calculated = sum(model[f"{PREFIX}{name}.{row.portfolio}"].number for name in names)
                is_far = abs(calculated - getattr(row, column)) > _limit(model, row.portfolio)
                yield Comparison(row.portfolio, label, calculated, getattr(row, column), is_far)


def on_the_result(keys: Keys, with_members: Collection[str], model: Model, style: NumberStyle) -> Findings:
    if not (keys.members and (result := keys.members.result)):
        return
    for each in beside_the_books(keys, model):
        if each.is_far:
            text = "{what} in {portfolio} is booked as {booked}, and calculated as {calculated}."
            amounts = {"booked": style.quantity(each.booked), "calculated": style.quantity(each.calculated)}
            yield warning(
                "result_off_the_books",
                "year_result",
                text,
                what=phrase(each.label),
                portfolio=each.portfolio,
                **amounts,
            )
    if left_out := [name for name in with_members if name not in model.layout[f"{PREFIX}portfolios"]]:
        text = "The ledger has no row for {portfolios}, so the year's result and its allocation leave that out."
        yield warning("portfolio_without_ledger", "members.result.ledger", text, portfolios=left_out)
    for row in result.ledger:
        name = row.portfolio
        if name in keys.member_portfolios and not (name in with_members or model[f"{PREFIX}opening.{name}"].number):
            text = "{portfolio} has no members in either year, so its result takes no account of a reserve."
            yield warning("ledger_without_members", "members.result.ledger", text, portfolio=name)
        if abs(remainder := model[f"{PREFIX}remainder.{name}"].number) > _limit(model, name):
            text = "The reserve of {portfolio} does not roll forward: {remainder} remains, which is more than "
            text += "{limit:g %} of it. Compare the ledger's premiums and benefits with the member files."
            amount = style.quantity(remainder)
            yield warning(
                "large_remainder", f"RS.remainder.{name}", text, portfolio=name, remainder=amount, limit=LARGEST_GAP
            )
        if (released := model[f"{PREFIX}buffer_released.{name}"].number) < row.buffer_release:
            text = "The buffer fund of {portfolio} has only {released} to release, of the {asked} that is asked for."
            amounts = {"released": style.quantity(released), "asked": style.quantity(row.buffer_release)}
            yield warning("buffer_release_cut", f"AL.buffer_released.{name}", text, portfolio=name, **amounts)
    if result.risk_premiums is None and model[f"{PREFIX}to_set_aside"].number > 0:
        text = "Money is set aside in the equalisation fund without a test against its cap. Give `risk_premiums`."
        yield warning("equalisation_uncapped", "members.result.risk_premiums", text)
    if keys.valuation_date.year >= _FIRST_YEAR_OF_THE_AMENDMENT:
        text = (
            "The allocation leaves out the act of 7 May 2026 no. 16, which adds § 3-19 a and changes §§ 3-13 and 3-19."
        )
        yield note("allocation_before_amendment", "members.result", text)


def unused(keys: Keys) -> Unused:
    for row in keys.members.result.ledger if keys.members and keys.members.result else ():
        if row.profit_share and row.portfolio != "mod":
            yield f"members.result.ledger.{row.portfolio}.profit_share", "§ 3-16 allows it only for paid-up policies"
