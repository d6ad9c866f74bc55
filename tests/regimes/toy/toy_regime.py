"""A fictional regime: a levy of one tenth on the premiums."""

from dataclasses import dataclass
from pathlib import Path

from aktuar.actuarial import case, keys
from aktuar.actuarial.valuations import shared_position, value_case
from aktuar.case.sections import REQUIRED, setting
from aktuar.case.values import Plus
from aktuar.engine import Figure, Kind, Position, RuleSet, Title, post
from aktuar.engine.expression import Amount, Unit
from aktuar.engine.findings import warning
from aktuar.engine.regime import Regime, Review


class Keys(keys.Keys):
    premiums: Plus = setting("The year's premiums", REQUIRED)


@dataclass(frozen=True, kw_only=True)
class Case(case.Case):
    keys: Keys


@post("T.2", "L", "Levy", name="levy")
def levy(premiums: Amount) -> Amount:
    return premiums / 10


def position(valuations):
    typed, source = valuations.case.keys.premiums, valuations.case.place("premiums")
    premiums = Figure.of("premiums", Title("T.1", "P", "Premiums"), Unit.AMOUNT, typed, source, kind=Kind.INPUT)
    return shared_position(valuations).joined(Position(RuleSet((levy,)), [premiums], {}, lambda _: "The toy act, § 1"))


def review(valuations, unmoved, model):
    is_large = model["levy"].number > 100
    return Review(findings=[warning("large_levy", "T.2", "The levy is above 100.")] if is_large else [])


def presentation():
    from aktuar.show.presentation import Presentation

    return Presentation(subject=lambda _: "The toy levy")


TOY = Regime(
    headlines={"toy": ("T.2",)},
    posts=lambda: [("T.1", "premiums"), ("T.2", "levy")],
    notebooks={"toy": (Path(__file__).parent,)},
    case=Case,
    value=value_case,
    position=position,
    review=review,
    presentation=presentation,
)
