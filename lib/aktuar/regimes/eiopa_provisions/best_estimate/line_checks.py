"""Checks of how the lines are segmented, and of what each of them holds."""

from collections.abc import Iterator

from aktuar.case.placeholders import is_placeholder
from aktuar.engine.findings import Findings, note, warning
from aktuar.engine.messages import lowered
from aktuar.regimes.eiopa_provisions.best_estimate.business import UNIT_LINKED, is_life, line_of_business
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.keys import CashFlow
from aktuar.regimes.eiopa_provisions.review import Checked, Review, checked, checked_where_possible, where


def checks(review: Review) -> Iterator[Checked]:
    lines, every_line = review.lines, review.valuation.lines
    if projected := [line for line in lines if line.keys.cash_flows]:
        yield checked("No table of cash flows skips a year, or has blank cells in its file", _cells(projected), "3")
    yield checked_where_possible(
        "Each line names a line of business of annex I to Regulation 2015/35",
        _business(review),
        tested=[line.name for line in every_line if line.keys.business],
        among=[line.name for line in every_line],
        lacking="the case gives no `business`",
    )
    if of_members := [line for line in lines if line.keys.members]:
        yield checked("Each line that is valued from members is in a life line of business", _life(of_members), "17")
    if any(line.keys.assumptions for line in every_line):
        yield checked("No line's statement of assumptions is a placeholder", _statements(review))
    if whole := [line for line in lines if line.keys.as_a_whole is not None]:
        yield checked("Only index-linked and unit-linked lines are valued as a whole", _as_a_whole(whole), "65")
    if paying := [line for line in lines if "with_payments" in line.features]:
        yield checked("Each line with cash flows, members or claims has some expenses", _expenses(review, paying), "29")
    if per_member := [line for line in lines if line.keys.expense_per_member]:
        yield checked("The expenses per member grow with inflation", _growth(per_member), "33")
    if per_policy := [line for line in lines if line.keys.policies and line.keys.policies.expense_per_policy]:
        yield checked("The expenses per policy grow with inflation", _growth(per_policy), "33")
    if len(inflations := [rates.tolist() for line in lines for rates, _ in line.inflations_used]) > 1:
        yield checked("Indexation and expenses use the same inflation throughout", _consistency(inflations))
    if sharing := [line for line in lines if review.amount("discretionary", line.name)]:
        yield checked("A line with discretionary benefits gives a value for its guarantee", _guarantees(sharing))
    if with_premiums := [line for line in lines if review.amount("premiums", line.name)]:
        text = "A line with premiums in its cash flows is a life line, and gives its payments without them"
        yield checked(text, _premiums(with_premiums), "76")


def _cells(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        rows, place = line.keys.cash_flows, where(line.name, "cash_flows")
        if missing := sorted(set(range(1, max(row.year for row in rows))) - {row.year for row in rows}):
            text = "{line} has no row for {years:year/years}, and pays nothing then."
            yield warning("year_skipped", place, text, line=line.name, years=missing)
        for column in CashFlow.model_fields if (*line.key, "cash_flows") in line.case.table_files else ():
            if 0 < len(blank := [row.year for row in rows if column not in row.model_fields_set]) < len(rows):
                text = "The `{column}` of {line} are blank in {years:year/years}, and count as nothing."
                yield warning("blank_cash_flows", place, text, column=column, line=line.name, years=blank)


def _business(review: Review) -> Findings:
    for line in review.valuation.lines:
        if line.keys.business and line_of_business(line.keys.business) is None:
            text = "“{business}” is not in annex I to Regulation 2015/35."
            yield warning("unknown_business", where(line.name, "business"), text, business=line.keys.business)


def _life(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if not is_life(line_of_business(line.keys.business) or ""):
            text = "{line} is valued on mortality, and so belongs to a life line of business."
            yield warning("not_life_business", where(line.name, "business"), text, line=line.name)


def _statements(review: Review) -> Findings:
    for line in review.valuation.lines:
        if line.keys.assumptions and is_placeholder(line.keys.assumptions):
            text = "The `assumptions` of {line} are only a placeholder, so they count as not stated."
            yield warning("assumptions_placeholder", where(line.name, "assumptions"), text, line=line.name)


def _as_a_whole(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if (business := line_of_business(line.keys.business)) != UNIT_LINKED:
            text = "{line} is valued as a whole, and so bears no risk margin, but its business is {business}. "
            text += "Traded instruments cannot replicate payments that depend on claims, lives, lapses or expenses "
            text += "(guideline 65). Such payments need a best estimate."
            place = where(line.name, "as_a_whole")
            named = lowered(business.capitalize()) if business else line.keys.business
            yield warning("not_replicable", place, text, line=line.name, business=named)


def _expenses(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if not any(review.amount(part, line.name) for part in ("expenses", "ulae", "overheads")):
            yield warning("no_expenses", where(line.name), "{line} has no expenses.", line=line.name)


def _growth(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        inflation = line.expense_inflation()
        if inflation is None or not inflation[0].any():
            text = "The expenses of {line} do not grow, since the case gives no `inflation`."
            yield warning("flat_expenses", where(line.name), text, line=line.name)


def _consistency(inflations: list[list[float]]) -> Findings:
    for year in range(max(map(len, inflations))):
        if len({rates[year] for rates in inflations if year < len(rates)}) > 1:
            yield note("inflations_differ", "technical_provisions", "The lines do not all expect the same inflation.")
            return


def _guarantees(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if line.keys.guarantee is None:
            text = "{line} shares its profits, and has no time value for its `guarantee`."
            yield warning("no_time_value", where(line.name), text, line=line.name)


def _premiums(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if (business := line_of_business(line.keys.business)) and not is_life(business):
            text = "{line} is a non-life line with premiums in its `cash_flows`. Article 36(2) of Regulation 2015/35 "
            text += "puts the premiums for future cover, with their claims, in the premium provision."
            yield note("non_life_premiums", where(line.name, "cash_flows"), text, line=line.name)
        if not (line.keys.paid_up_cash_flows or line.keys.policies):
            text = "{line} has premiums in its `cash_flows` but no `paid_up_cash_flows`, so the expected profit in "
            text += "future premiums leaves those premiums out."
            yield note("no_paid_up_cash_flows", where(line.name, "paid_up_cash_flows"), text, line=line.name)
