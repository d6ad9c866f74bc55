"""The requirement of the reference undertaking: the same formulas, without market risk, on what is left each year."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from aktuar.engine import Figure, Layout, Post, RuleSet, Title, carried, post, variant
from aktuar.engine.expression import Amount, Columns, Number, add, sum_rows
from aktuar.regimes.solvency_2.capital import risks, totals
from aktuar.regimes.solvency_2.capital.risks import NET, RISKS, SUB_MODULES, twin_title, with_parts
from aktuar.regimes.solvency_2.underwriting import posts as premium_and_reserve
from aktuar.regimes.solvency_2.underwriting.line_posts import LIFE_RISKS, OF_POLICIES

PREFIX = "reference_"
# What each risk runs off with, where it is typed. Of two entries the later holds.
_DRIVERS = {
    **dict.fromkeys(with_parts("default"), "reinsured"),
    **dict.fromkeys(with_parts("life"), "life"),
    "health": "health",
    "health_slt": "health_slt",
    **dict.fromkeys(with_parts("health_nslt"), "health_nslt"),
    **dict.fromkeys(with_parts("non_life"), "non_life"),
    **dict.fromkeys(("health_lapse", "health_catastrophe", "non_life_lapse", "non_life_catastrophe"), "today"),
}
# The other inputs of the copied formulas, each with its driver and the lines that have it.
_INPUTS = {
    **dict.fromkeys(("next_year", "last_year", "later"), ("driver_today", "line:with_premiums")),
    "reserve_volume": ("driver", "line:non_life_business"),
    "gross_provisions": ("driver", "line:every"),
    **dict.fromkeys(("earned_life", "earned_unit_linked", "earned_non_life"), ("driver_today", None)),
    "unit_linked_expenses": ("driver_units", None),
    "discretionary": ("driver_bonuses", None),
}
_TOTALS = (
    "life_provisions",
    "non_life_provisions",
    "by_provisions",
    "by_premiums",
    "operational",
    "adjustment_provisions",
)


def run_off(today: Amount, driver: Number) -> Amount:
    return today * driver


def run_off_by_line(losses: Columns, driver: Columns) -> Amount:
    drivers = {figure.column: figure for figure in driver if isinstance(figure, Figure)}
    return add(loss * drivers[loss.column] for loss in losses if isinstance(loss, Figure))


@post("SCR.reference", "SCR_ref", "Requirement of the reference undertaking", name="reference")
def reference(
    reference_basic: Amount, reference_operational: Amount, reference_adjustment_provisions: Amount
) -> Amount:
    return reference_basic + reference_operational + reference_adjustment_provisions


@post("TP.scr", "SCR", "Requirement today", name="tp_scr", when="tp_derived_scr")
def requirement_today(reference: Amount, driver_today: Number) -> Amount:
    return sum_rows(reference * driver_today)


_FOR_THE_MARGIN = (
    carried("TP.scr_1", "SCR_1", "Requirement by method 1", of="reference", name="tp_scr_1", when="tp_by_reference"),
    requirement_today,
    variant(
        "SCR.reference_reinsurers", "SCR_re", "Type 1 exposures to the reinsurers alone", name="of_the_reinsurers",
        of="default_type1", replacing={"bank_loss": None, "bank_expected": None},
        when="derived:default_type1", unless="typed:default_type1",
    ),
)  # fmt: skip


def receivables_alone(
    overdue_fall: Number,
    overdue_receivables: Amount,
    receivable_fall: Number,
    receivables: Amount,
    driver_reinsured: Number,
) -> Amount:
    return (overdue_fall * overdue_receivables + receivable_fall * receivables) * driver_reinsured


def _in_run_off(title: Title) -> Title:
    return replace(title, post=f"SCR.{PREFIX}{title.post.partition('.')[2]}")


def _copies() -> RuleSet:
    market = {name + twin for name in (*with_parts("market"), "intangible") for twin in ("", NET)}
    posts = [
        *(post for post in risks.POSTS.posts if post.name not in (*market, "rise_binds")),
        *RuleSet().with_posts_of(premium_and_reserve).posts,
        *(post for post in RuleSet().with_posts_of(totals).posts if post.name in _TOTALS),
    ]
    for at, each in enumerate(posts):
        if "market" in each.formula.__annotations__:
            posts[at] = replace(each, unless=None, bind={**each.bind, "market": "nothing", "intangible": "nothing"})
    names = {*(each.name for each in posts), *_DRIVERS, *_INPUTS}
    return RuleSet(tuple(posts)).prefixed(PREFIX, names).retitled(_in_run_off)


_COPIES = _copies()
# The names of the figures that the run-off calculates again even if they are typed.
RECALCULATED = ("basic", "basic" + NET, *_TOTALS)
# The posts whose copies keep the rules' formulas, whatever formulas the case has.
BY_THE_RULES = tuple(
    dict.fromkeys(
        copy.title.post.replace(PREFIX, "")
        for copy in _COPIES.posts
        if copy.name.removeprefix(PREFIX).removesuffix(NET) not in _DRIVERS
    )
)


def reference_posts(layout: Layout, titles: Mapping[str, Title]) -> RuleSet:
    """`titles` are those of the case's figures, by name."""
    inputs = (
        Post(_in_run_off(titles[name]), run_off, PREFIX + name, columns, bind={"today": name, "driver": driver})
        for name, (driver, columns) in _INPUTS.items()
        if name in titles
    )
    return RuleSet((*inputs, *_COPIES.posts, *_risks(layout), reference, *_FOR_THE_MARGIN))


def _risks(layout: Layout) -> Iterator[Post]:
    """These take the place of the copies, for a risk that is typed or that has no parts."""
    for risk, driver in _DRIVERS.items():
        is_derived = f"derived:{risk}" in layout and f"typed:{risk}" not in layout
        for name, title in ((risk, RISKS[risk]), (risk + NET, twin_title(RISKS[risk]))):
            scaled = Post(
                _in_run_off(title), run_off, PREFIX + name, bind={"today": name, "driver": f"driver_{driver}"}
            )
            if f"typed:{name}" in layout or (name in SUB_MODULES and not is_derived):
                yield scaled
            elif is_derived and risk in (LIFE_RISKS if name == risk else OF_POLICIES):
                yield replace(scaled, formula=run_off_by_line, bind={"losses": f"line_{name}"})
            elif name == "default_type1":
                yield replace(scaled, bind={**scaled.bind, "today": "of_the_reinsurers"})
            elif name == "default_type2":
                yield replace(scaled, formula=receivables_alone)
