"""Checks of how the lines are segmented, and of what each of them holds."""

from collections.abc import Iterator

from aktuar.case.placeholders import is_placeholder
from aktuar.engine.findings import note, warning
from aktuar.regimes.eiopa_provisions.best_estimate.business import UNIT_LINKED, is_life, line_of_business
from aktuar.regimes.eiopa_provisions.best_estimate.lines import ValuedLine
from aktuar.regimes.eiopa_provisions.keys import CashFlow
from aktuar.regimes.eiopa_provisions.review import Checked, Findings, Review, checked, checked_where_possible, where
from aktuar.regimes.eiopa_provisions.wording import named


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
    if len(inflations := _inflations(lines)) > 1:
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
            yield warning(place, f"{line.name} has no row for {named('year', missing)}, and pays nothing then.")
        for column in CashFlow.model_fields if (*line.key, "cash_flows") in line.case.table_files else ():
            if 0 < len(blank := [row.year for row in rows if column not in row.model_fields_set]) < len(rows):
                text = f"The `{column}` of {line.name} are blank in {named('year', blank)}, and count as nothing."
                yield warning(place, text)


def _business(review: Review) -> Findings:
    for line in review.valuation.lines:
        if line.keys.business and line_of_business(line.keys.business) is None:
            text = f"“{line.keys.business}” is not in annex I to Regulation 2015/35."
            yield warning(where(line.name, "business"), text)


def _life(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if not is_life(line_of_business(line.keys.business) or ""):
            text = f"{line.name} is valued on mortality, and so belongs to a life line of business."
            yield warning(where(line.name, "business"), text)


def _statements(review: Review) -> Findings:
    for line in review.valuation.lines:
        if line.keys.assumptions and is_placeholder(line.keys.assumptions):
            text = f"The `assumptions` of {line.name} are only a placeholder, so they count as not stated."
            yield warning(where(line.name, "assumptions"), text)


def _as_a_whole(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if (business := line_of_business(line.keys.business)) != UNIT_LINKED:
            yield warning(
                where(line.name, "as_a_whole"),
                f"{line.name} is valued as a whole, and so bears no risk margin, but its business is "
                f"{business or line.keys.business}. Traded instruments cannot replicate payments that depend on "
                "claims, lives, lapses or expenses (guideline 65). Such payments need a best estimate.",
            )


def _expenses(review: Review, lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if not any(review.amount(part, line.name) for part in ("expenses", "ulae", "overheads")):
            yield warning(where(line.name), f"{line.name} has no expenses.")


def _growth(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        inflation = line.expense_inflation()
        if inflation is None or not inflation[0].any():
            text = f"The expenses of {line.name} do not grow, since the case gives no `inflation`."
            yield warning(where(line.name), text)


def _inflations(lines: list[ValuedLine]) -> list[list[float]]:
    return [rates.tolist() for line in lines for rates, _ in line.inflations_used]


def _consistency(inflations: list[list[float]]) -> Findings:
    for year in range(max(map(len, inflations))):
        if len({rates[year] for rates in inflations if year < len(rates)}) > 1:
            yield note("technical_provisions", "The lines do not all expect the same inflation.")
            return


def _guarantees(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if line.keys.guarantee is None:
            text = f"{line.name} shares its profits, and has no time value for its `guarantee`."
            yield warning(where(line.name), text)


def _premiums(lines: list[ValuedLine]) -> Findings:
    for line in lines:
        if (business := line_of_business(line.keys.business)) and not is_life(business):
            yield note(
                where(line.name, "cash_flows"),
                f"{line.name} is a non-life line with premiums in its `cash_flows`. Article 36(2) of Regulation "
                "2015/35 puts the premiums for future cover, with their claims, in the premium provision.",
            )
        if not line.keys.paid_up_cash_flows:
            yield note(
                where(line.name, "paid_up_cash_flows"),
                f"{line.name} has premiums in its `cash_flows` but no `paid_up_cash_flows`, so the expected "
                "profit in future premiums leaves those premiums out.",
            )
