"""What each line brings to the underwriting risks."""

from collections.abc import Iterator

from aktuar.engine import Post, RuleSet, Title, or_nothing, post, together
from aktuar.engine.expression import ZERO, Amount, Columns, Expression, Rate, add
from aktuar.regimes.solvency_2.capital.risks import NET, SUB_MODULES, twin_of
from aktuar.regimes.solvency_2.figures import deriving

OF_POLICIES = ("mortality", "longevity", "expense", "lapse_up", "lapse_down", "lapse_mass", "catastrophe")
OF_MEMBERS = ("mortality", "longevity", "disability", "expense")
LIFE_RISKS = tuple(dict.fromkeys((*OF_POLICIES, *OF_MEMBERS)))


def _less(whole: Expression, part: Expression) -> Expression:
    return together(whole) if together(part) is ZERO else whole - part


@post(
    "SCR.kept_premium_provision", "PP_net", "Net premium provision", name="kept_premium_provision",
    columns="line:non_life_business", bind=or_nothing("tp_premium_provision", "tp_recoverables_premium"),
)  # fmt: skip
def kept_premium_provision(tp_premium_provision: Amount, tp_recoverables_premium: Amount) -> Amount:
    return _less(tp_premium_provision, tp_recoverables_premium)


@post(
    "SCR.reserve_volume", "PCO", "Net claims provision", name="reserve_volume",
    columns="line:non_life_business", bind=or_nothing("tp_net"),
)  # fmt: skip
def reserve_volume(tp_net: Amount, kept_premium_provision: Amount) -> Amount:
    return tp_net - kept_premium_provision


def kept_loss(kept: Rate, stress: Amount) -> Amount:
    return kept * stress


def sum_of_lines(losses: Columns) -> Amount:
    return add(losses)


def line_title(name: str) -> Title:
    risk = name.removesuffix(NET)
    return Title(f"SCR.line.{name}", "ΔBE", SUB_MODULES[risk].label + (", net" if name != risk else ""))


def _life_posts() -> Iterator[Post]:
    """A members' line has its losses from a step."""
    for risk in OF_POLICIES:
        for name in (risk, risk + NET):
            bind = {"kept": "kept_costs" if risk == "expense" else "kept_benefits", "stress": f"tp_stress_{name}"}
            yield Post(line_title(name), kept_loss, f"line_{name}", columns="line:life_policies", bind=bind)
    for risk in LIFE_RISKS:
        yield (gross := deriving(risk, bind={"losses": f"line_{risk}"})(sum_of_lines))
        if risk in OF_POLICIES:
            yield twin_of(gross, risk, losses=f"line_{risk}{NET}")


POSTS = RuleSet((kept_premium_provision, reserve_volume, *_life_posts()))
