"""How each figure that the members give follows from their payments, their groups and the bases."""

from collections.abc import Iterator, Mapping

from aktuar.actuarial.members.derivation import STRESSES
from aktuar.engine import Figure, Model
from aktuar.engine.expression import Unit
from aktuar.engine.expression.latex import BREAK
from aktuar.regimes.norway.valuations import Valuations
from aktuar.show.derivation import Derivation, is_derived, member_groups

_AT_THE_RATE = r"\cdot (1 + g)^{-t}"
_OUTSIDE = rf" {BREAK}+ \text{{the reserves outside the model}}"
_OF_A_PORTFOLIO = (
    "A and B are the payments that the tariff and the best estimate expect at time t, and g is their guaranteed rate. "
    "PV is A discounted at g, and its sum R is the reserve on the tariff. S is what B.1 and P.1b fall short of R."
)
_OF_THE_FUND = (
    "B are the payments that the best estimate expects at time t, and v is the discount factor of the curve R.1. Under "
    "a stress, each contract c adds what it becomes dearer by, and nothing if it becomes cheaper."
)
_PART = r"\sum_t B_t \cdot v_t \quad \text{{for {}}}"
_COVERS = {"longevity": "old-age pensions", "death": "survivors", "disability": "disability"}


def member_derivations(valuations: Valuations, model: Model) -> Iterator[Derivation]:
    if (study := valuations.study) is None or (members := valuations.case.keys.members) is None:
        return
    derived = {
        (figure.name.removeprefix("unmoved_"), figure.column): figure for figure in model.figures if is_derived(figure)
    }

    def given(formulas: Mapping[str, str], column: str | None = None) -> dict[Figure, str]:
        return {derived[name, column]: latex for name, latex in formulas.items() if (name, column) in derived}

    totals, heads = study.totals(valuations.curves[0].discount_at), ("male", "female", "people")
    for reserve in valuations.reserves:
        at = valuations.case.keys.member_portfolios.index(reserve.portfolio)
        calculated, timed, rated, expected, shortfall = (
            rf"\text{{{valuations.style.number(amount, Unit.AMOUNT, 2)}}}"
            for amount in (
                totals.reserve[at],
                totals.timed[at],
                totals.timed_rate[at],
                totals.reserve[at] + totals.corrections[at].sum(),
                reserve.shortfall,
            )
        )
        formulas = {
            "premium_reserve": r"\sum PV" if reserve.booked is None else r"\text{the booked reserves}",
            "duration": rf"\frac{{\sum t \cdot PV}}{{R}} = \frac{{{timed}}}{{{calculated}}}",
            "guaranteed_rate": rf"\frac{{\sum g \cdot t \cdot PV}}{{\sum t \cdot PV}} = \frac{{{rated}}}{{{timed}}}",
            "biometric_correction": rf"\sum B {_AT_THE_RATE} - R + S {BREAK}= {expected} - {calculated} + {shortfall}",
            **{
                f"{part}_correction": rf"\sum (B - A) {_AT_THE_RATE} \quad \text{{for {cover}}}"
                for part, cover in _COVERS.items()
            },
            "run_off_year": r"\text{each year with payments}",
            "yearly_booked": r"\frac{\sum_{\text{year}} PV}{R} \cdot \text{the provisions}",
            "yearly_guaranteed_rate": r"\frac{\sum_{\text{year}} g \cdot PV}{\sum_{\text{year}} PV}",
        }
        if any(row.portfolio == reserve.portfolio for row in members.outside_model):
            formulas["premium_reserve"] += _OUTSIDE
        groups = member_groups(model, *heads, "reserve")
        yield Derivation(given(formulas, reserve.portfolio), _OF_A_PORTFOLIO, groups, ("tariff", "best_estimate"))

    outside = _OUTSIDE if members.outside_model else ""
    formulas = {
        "guaranteed_estimate": rf"\sum_t B_t \cdot v_t{outside}",
        **{f"{part}_part": _PART.format(cover) for part, cover in _COVERS.items()},
        **dict.fromkeys(STRESSES, r"\text{I.1} + \sum_c \max(\text{stressed}_c - \text{unstressed}_c, 0)"),
    }
    groups = [*member_groups(model, *heads, "best_estimate"), *member_groups(model, *STRESSES)]
    yield Derivation(given(formulas), _OF_THE_FUND, groups, ("best_estimate",))
