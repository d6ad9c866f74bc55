"""What is checked about the standard formula's inputs, and what is said of its results."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from aktuar.actuarial.data_quality import check as shared
from aktuar.actuarial.data_quality.check import check
from aktuar.actuarial.unused_keys import Unused
from aktuar.engine import Kind, Model
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import phrase
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.review import where
from aktuar.regimes.solvency_2 import business
from aktuar.regimes.solvency_2.business import among
from aktuar.regimes.solvency_2.capital.risks import NET, PARTS, RISKS, SUB_MODULES, with_parts
from aktuar.regimes.solvency_2.market.assets import Assets
from aktuar.regimes.solvency_2.position import Valuations
from aktuar.regimes.solvency_2.reference.posts import BY_THE_RULES, PREFIX, RECALCULATED
from aktuar.regimes.solvency_2.underwriting.exposures import has_stressed_members, untimed_risks
from aktuar.regimes.solvency_2.underwriting.line_posts import OF_POLICIES

_LARGEST_GAP = 0.01


@dataclass(frozen=True, eq=False, kw_only=True)
class Data(Valuations, shared.Data):
    def is_typed(self, *names: str) -> bool:
        """An own formula does not count, since it may rest on the very inputs that are lacking."""
        return any(figure.kind is Kind.INPUT for figure in self.model.present(*names))

    def is_settled(self, risk: str) -> bool:
        """Whether it is typed, or lies under a figure that is."""
        return self.is_typed("scr", *(name for name in RISKS if risk in with_parts(name)))

    def has_input(self, risk: str) -> bool:
        has_no_reinsurers = risk == "default_type1" and (
            self.case.holdings or ("scr", "reinsurers") in self.case.declared_none
        )
        return f"derived:{risk}" in self.model.layout or bool(has_no_reinsurers)

    def lines(self, numbers: Collection[int]) -> list[ValuedLine]:
        valued = (line for line in self.provisions.lines if isinstance(line, ValuedLine)) if self.provisions else ()
        return [line for line in valued if self.formula.lines[line.name] in numbers]

    @property
    def margin_rests_on_reference(self) -> bool:
        ways = (("tp_uses_1", "tp_by_reference"), ("tp_uses_2", "tp_derived_scr"), ("tp_uses_3", "tp_derived_scr"))
        return any(all(entry in self.model.layout for entry in way) for way in ways)

    @property
    def assets(self) -> Assets:
        assert self.formula.assets
        return self.formula.assets

    def amount(self, name: str) -> float:
        return sum(float(figure.value.sum()) for figure in self.model.present(name))


def _absent(data: Data, risk: str) -> Iterator[str]:
    """A module whose parts are all absent is named in their place."""
    leaves = [name for name in with_parts(risk) if name in SUB_MODULES and name != "intangible"]
    lacking = [name for name in leaves if not (data.has_input(name) or data.is_settled(name))]
    if lacking and lacking == leaves and risk != "basic":
        yield risk
    elif lacking:
        yield from (name for part in PARTS[risk] for name in _absent(data, part))


@check("Completeness", "Each sub-module is typed, derived, or said to be `none`")
def _modules(data: Data) -> Findings:
    if absent := [f"scr.{name}" for name in _absent(data, "basic")]:
        text = (
            "The case gives nothing for {keys:code}, so the requirement leaves that out. Write `none` if that is right."
        )
        yield warning("absent_modules", "scr", text, keys=absent)


@check("Completeness", "Operational risk, the MCR and the own funds have their inputs")
def _other_inputs(data: Data) -> Findings:
    keys, lacking = data.case.keys, []
    if not (keys.scr.earned.model_fields_set or data.is_typed("operational", "by_premiums", "scr")):
        lacking.append("scr.earned")
    if data.lines(business.UNIT_LINKED) and not data.is_typed("unit_linked_expenses", "operational", "scr"):
        lacking.append("scr.unit_linked_expenses")
    if not data.is_typed("absolute_floor", "mcr"):
        lacking.append("mcr.absolute_floor")
    without_policies = [
        line
        for line in data.lines(set(business.LIFE_BUSINESS) - set(business.ANNUITIES_FROM_CLAIMS))
        if not line.portfolio
    ]
    is_mcr_typed = data.is_typed("mcr_life", "mcr_linear", "mcr_combined", "mcr")
    if without_policies and not (data.is_typed("mcr_capital_at_risk") or is_mcr_typed):
        lacking.append("mcr.capital_at_risk")
    if lacking:
        text = "The case lacks {keys:code}, so a requirement may be too low. Write 0 if that is right."
        yield warning("absent_inputs", lacking[0], text, keys=lacking)
    if not data.is_typed("operational", "by_premiums", "scr"):
        earned, before = keys.scr.earned, keys.scr.earned_before.model_fields_set
        if blank := [f"scr.earned_before.{name}" for name, amount in earned if amount and name not in before]:
            text = "The case lacks {keys:code}, so all of this year's premiums count as growth in the operational "
            text += "risk. Write 0 if that is right."
            yield warning("no_earlier_premiums", blank[0], text, keys=blank)
    if not data.is_typed("excess", "unrestricted", "eligible"):
        sides = {
            "own_funds.assets": data.case.holdings or data.is_typed("assets", "other_assets"),
            "own_funds.liabilities": data.provisions or data.is_typed("liabilities", "other_liabilities"),
        }
        for key in (key for key, is_given in sides.items() if not is_given):
            text = "The balance sheet has nothing for `{key}`, so the own funds and the coverage mean little."
            yield warning("half_a_balance_sheet", key, text, key=key)


@check("Completeness", "Each line brings what its risks are derived from", lambda data: data.provisions, "provisions")
def _lines(data: Data) -> Findings:
    life = data.lines(business.LIFE)
    if not all(map(data.is_settled, OF_POLICIES)):
        for line in (line for line in life if not (line.portfolio or has_stressed_members(line))):
            text = "{line} has no policies or member rows to stress, so the derived life risks leave it out."
            yield warning("life_line_unstressed", where(line.name), text, line=line.name)
    for line in filter(has_stressed_members, life) if not data.is_settled("catastrophe") else ():
        text = "{line} is valued from members, whose catastrophe risk is not derived. Type `scr.catastrophe`."
        yield warning("members_without_catastrophe", where(line.name), text, line=line.name)
    with_premiums = data.model.layout["line:with_premiums"]
    for risk, numbers in (("premium_reserve", business.NON_LIFE), ("health_premium_reserve", business.HEALTH_NSLT)):
        for name in among(data.formula.lines, numbers) if not data.is_settled(risk) else ():
            if name not in with_premiums:
                text = "{line} has no `net_premiums`, so it bears no premium risk. Give them as 0 if it is in run-off."
                yield warning("no_net_premiums", where(name), text, line=name)
    if rolled := list(data.model.layout.get("tp_rolled", ())):
        text = "A line that is rolled forward does not say what it is made of: {lines:and}. It gives no life risks and "
        text += "no bonuses, and its premium provision counts as claims. Type those figures under `scr`."
        yield warning("rolled_in_the_formula", "technical_provisions.roll_forward", text, lines=rolled)


@check(
    "Accuracy",
    "Enough contracts count in each stress of the members for its timing to be used",
    lambda data: any(map(has_stressed_members, data.lines(business.LIFE))),
    "life line that is valued from a member file",
)
def _stressed_members(data: Data) -> Findings:
    for line in data.lines(business.LIFE):
        if posts := [f"SCR.{risk}" for risk in untimed_risks(line) if not data.is_settled(risk)]:
            text = "Fewer than five contracts of {line} count in {posts:and}, so the timing of their loss is hidden to "
            text += "protect them. The risk may then be much too low or too high. `members.write_values: true` gives "
            text += "the exact figure, in a run that must be treated as personal data."
            yield warning("few_stressed_contracts", where(line.name), text, line=line.name, posts=posts)


@check("Consistency", "A typed figure is within 1 % of the one that the case also derives")
def _typed_and_derived(data: Data) -> Findings:
    for figure in data.model.figures:
        derived = figure.derived
        is_own = figure.post.startswith(("SCR.", "MCR.", "OF.")) and not figure.name.endswith(NET)
        if derived is None or not (is_own and derived.number and _rests_on_inputs(data, figure.name)):
            continue
        if abs(figure.number - derived.number) > _LARGEST_GAP * abs(derived.number):
            typed, other = (data.style.quantity(each.number, figure.unit) for each in (figure, derived))
            text = "{post} is typed as {typed}, and the case's other inputs give {derived}. The typed figure is used."
            yield warning("typed_off_derived", figure.id, text, post=figure.id, typed=typed, derived=other)


@check(
    "Consistency",
    "The risk margin rests on the same figures as the requirement",
    lambda data: data.margin_rests_on_reference,
    "risk margin from the reference undertaking",
)
def _margin(data: Data) -> Findings:
    apart = [
        figure.id
        for figure in data.model.present("scr", *RECALCULATED)
        if figure.derived is not None and abs(figure.number - figure.derived.number) > _LARGEST_GAP * abs(figure.number)
    ]
    formulas = data.case.keys.formulas
    for post in BY_THE_RULES:
        own = [id for id in formulas if post in (id, id.rpartition(".")[0])]
        apart += (id for id in own if id.replace("SCR.", f"SCR.{PREFIX}") not in formulas)
    if apart:
        text = "The reference undertaking's requirement is calculated from its parts by the rules' formulas, so the "
        text += "risk margin does not follow what the case gives for {posts:and}."
        yield warning(
            "margin_not_following", "technical_provisions.risk_margin", text, posts=list(dict.fromkeys(apart))
        )


def _rests_on_inputs(data: Data, name: str) -> bool:
    """A derived figure whose own inputs the case lacks says nothing about a typed one."""
    return name != "operational" or bool(data.case.keys.scr.earned.model_fields_set)


@check(
    "Consistency",
    "The reinsurers' recoverables are within 1 % of those of the provisions",
    lambda data: data.provisions and (data.amount("tp_recoverables") or data.amount("reinsurer_recoverables")),
    "reinsured provisions",
)
def _recoverables(data: Data) -> Findings:
    listed, valued = data.amount("reinsurer_recoverables"), data.amount("tp_recoverables")
    if abs(listed - valued) > _LARGEST_GAP * abs(valued) and not data.is_settled("default_type1"):
        text = "The reinsurers owe {listed}, and the provisions have recoverables of {valued}."
        yield warning(
            "recoverables_differ",
            "scr.reinsurers",
            text,
            listed=data.style.quantity(listed),
            valued=data.style.quantity(valued),
        )


@check("Completeness", "Each asset enters the risks that it bears", lambda data: data.case.holdings, "asset list")
def _assets(data: Data) -> Findings:
    assets = data.assets
    if (funds := assets.of("fund")).any():
        text = "Funds of {amount} are not looked through, and count as type 2 equities: {rows}."
        yield warning(
            "funds_as_type_2",
            "holdings",
            text,
            amount=data.style.quantity(assets.total(funds)),
            rows=assets.place(funds),
        )
    credit = assets.of("credit_default_swap") & (not data.amount("securitisation"))
    if (
        unshocked := credit | assets.of("other_derivative") | (assets.of("currency_forward") & ~assets.is_foreign)
    ).any():
        text = "These derivatives bear no market risk here, since they are of a kind that is not revalued or have no "
        text += "foreign currency: {rows}. The risk of credit derivatives belongs in `scr.securitisation`."
        yield warning("derivatives_unshocked", "holdings", text, rows=assets.place(unshocked))
    by_country = assets.of("equity", "government_bond", "municipal_bond", "equity_future")
    if (homeless := by_country & assets.is_foreign & assets.among("country", "")).any():
        text = "Rows worth {amount} are in a foreign currency and have no country, so they count as in the EEA. "
        amount = data.style.quantity(assets.total(homeless))
        yield warning(
            "no_country_in_the_eea", "holdings", text + "See {rows}.", amount=amount, rows=assets.place(homeless)
        )
    if (secured := (assets.column("collateral") > 0) & assets.is_own & ~assets.classes["derivative"]).any():
        text = "Collateral of {amount} is not counted, since it is not held for a derivative. See {rows}."
        amount = data.style.quantity(float(assets.column("collateral")[secured].sum()))
        yield warning("collateral_unused", "holdings", text, amount=amount, rows=assets.place(secured))
    grouped, limit = assets.column("diversified") & assets.is_own, data.formula.constants["largest_diversified_share"]
    if assets.total(grouped) > limit * assets.total(assets.is_own):
        text = "Diversified rows are worth {amount}, over {limit:g %} of the assets. See {rows}."
        amount = data.style.quantity(assets.total(grouped))
        yield warning("much_diversified", "holdings", text, amount=amount, limit=limit, rows=assets.place(grouped))
    if (subsidiaries := assets.of("financial_subsidiary")).any():
        text = "Financial subsidiaries count as type 2 equities: {rows}. Any deduction by article 68 of Regulation "
        text += "2015/35 belongs in `own_funds.deductions`."
        yield note("subsidiaries_as_type_2", "holdings", text, rows=assets.place(subsidiaries))


@check(
    "Consistency",
    "The assets that are held for unit-linked policies are within 1 % of their units",
    lambda data: (
        data.case.holdings and data.provisions and (data.lines(business.UNIT_LINKED) or not data.assets.is_own.all())
    ),
    "unit-linked lines and assets",
)
def _units(data: Data) -> Findings:
    lines, held = data.lines(business.UNIT_LINKED), data.assets.total(~data.assets.is_own)
    units = data.amount("tp_units") + sum(line.keys.as_a_whole or 0 for line in lines)
    has_typed_payments = any(line.keys.cash_flows and line.keys.as_a_whole is None for line in lines)
    if abs(held - units) > _LARGEST_GAP * units and not (has_typed_payments and held > units):
        text = "The asset list has {held} in the portfolio `unit_linked`, and the policies have units of {units}. "
        text += "The gap bears no market risk."
        yield warning(
            "units_differ", "holdings", text, held=data.style.quantity(held), units=data.style.quantity(units)
        )


def on_the_results(data: Data, model: Model) -> Findings:
    for name, funds in (("scr", "eligible"), ("mcr", "eligible_mcr")):
        if (lacking := model[name].number - model[funds].number) > 0:
            text = "The own funds fall {amount} short of the {requirement}."
            yield warning(
                "requirement_not_covered",
                f"{name.upper()}.coverage",
                text,
                amount=data.style.quantity(lacking),
                requirement=name.upper(),
            )
    lines = data.formula.lines
    if among(lines, business.NON_LIFE_BUSINESS) and among(
        lines, set(business.LIFE_BUSINESS) - set(business.ANNUITIES_FROM_CLAIMS)
    ):
        text = "The insurer has both life and non-life business. The risk margin has one reference undertaking, where "
        text += "article 38 has two. Article 252's notional MCRs and the template S.28.02 are missing."
        yield warning("composite", "technical_provisions", text)
    if model["basic_net"].number < model["basic"].number and not (
        model["discretionary"].number or data.is_typed("adjustment_provisions")
    ):
        text = (
            "The net requirement is below the gross one, but there are no discretionary benefits to absorb the loss. "
        )
        text += "Type `scr.discretionary` if there are some."
        yield note("no_bonuses_to_absorb", "SCR.adjustment_provisions", text)
    if (excess := model["basic_net"].number - model["basic"].number) > _LARGEST_GAP * model["basic"].number:
        text = "The basic requirement is {amount} higher once the bonuses are calculated again, as when a rise in "
        text += "rates raises them. The standard formula takes the lower figure, so the SCR leaves that loss out."
        yield warning("net_above_gross", "SCR.basic_net", text, amount=data.style.quantity(excess))
    if data.case.keys.is_moved:
        typed = [
            figure.id
            for figure in model.figures
            if figure.kind is Kind.INPUT and figure.name.removesuffix(NET) in RISKS and figure.number
        ]
        fixed = typed + [figure.id for figure in model.figures if figure.derived is not None and figure.id not in typed]
        text = "These figures are typed in the case, so they stay the same in this what-if: {posts}."
        if fixed:
            yield warning("typed_posts_not_moved", "what_if", text, posts=fixed)
        for name in _idle_moves(data):
            text = "The case has no {lacking}, so this move gives no gain or loss."
            yield note("nothing_to_move", f"what_if.{name}", text, lacking=phrase("assets that follow these prices"))


def _idle_moves(data: Data) -> list[str]:
    assets, moves = data.assets, data.case.keys.what_if
    units_follow = "unit_prices" not in moves.model_fields_set and data.lines(business.UNIT_LINKED)
    reaches = {
        "equity": assets.follows_equities.any() or units_follow,
        "property": assets.of("property", "mortgage").any(),
        "spreads": assets.classes["credit"].any(),
        "currency": data.model.layout["currency:foreign"],
    }
    return [name for name, is_reached in reaches.items() if getattr(moves, name) and not is_reached]


def unused(data: Data) -> Unused:
    keys = data.written.keys
    for name in (
        sorted(keys.scr.model_fields_set & {"symmetric_adjustment", "foreign_liabilities"})
        if not data.case.holdings
        else ()
    ):
        yield f"scr.{name}", "market risk is derived only from `holdings`"
    if bool(keys.scr.tax_rate) != bool(keys.scr.tax_capacity):
        yield (
            f"scr.tax_{'rate' if keys.scr.tax_rate else 'capacity'}",
            "the adjustment needs both a tax rate and a capacity",
        )
    for line in data.formula.lines:
        segment_has_none = any(data.formula.lines[line] in business.SEGMENTS[name] for name in business.WITHOUT_REGIONS)
        given = keys.technical_provisions.lines.get(line) if keys.technical_provisions else None
        if segment_has_none and given and given.has("region"):
            yield where(line, "region"), "annex III gives this segment no discount for its regions"
    for name in ("amortised_cost", "book_value", "state_rating", "reference_rating") if data.case.holdings else ():
        column = data.assets.rows[name]
        if (column.notna() & ~column.isin([False, ""])).any():
            yield f"holdings.{name}", "the standard formula does not take that column"
