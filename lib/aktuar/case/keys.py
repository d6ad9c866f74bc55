"""The keys that every case has. A regime adds its own, and answers the questions below."""

from collections.abc import Mapping
from datetime import date
from fnmatch import fnmatchcase
from types import EllipsisType
from typing import Annotated, ClassVar

from aktuar.case.acceptance import Acceptance
from aktuar.case.formulas import Formula
from aktuar.case.narrative import DataLimitation, ExpertJudgement, ManagementAction, Narrative, Signature
from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Currency, Name, PeriodEnd, Positive, Whole, choice
from aktuar.files.tree import Key

FORMAT = 1
STATEMENTS = ("data_limitations", "expert_judgements", "management_actions", "accepted_findings", "narrative", "signed")
HEADER = ("format", "undertaking", "valuation_date", "currency", "unit", "rules", "language", "extends", "previous")
RULES = "The rule set. It may be left out of a case that has only a curve"
SOLVENCY_2 = date(2016, 1, 1)


class Keys(Section):
    key_order: ClassVar[tuple[str | EllipsisType, ...]] = (..., "formulas", *STATEMENTS)
    # The maps whose entries are renamed by `usual_portfolio` before files are merged and keys are set.
    by_portfolio: ClassVar[tuple[Key, ...]] = ()
    # For each key, the size below which a rate is more likely a hundredth of a usual one than meant. A table's
    # column stands after the table's key.
    smallest_usual: ClassVar[Mapping[str, float]] = {}
    # The tables that hold personal data. A run keeps none of their rows, and no message quotes them.
    withheld: ClassVar[tuple[str, ...]] = ()
    # The tables that describe one period, and so must be new in the next. A star stands for any name.
    of_the_period: ClassVar[tuple[str, ...]] = ()
    # What an empty case asks for after the header. Each must be filled in, or be declared `none`.
    first_keys: ClassVar[tuple[str, ...]] = ()
    # The duty of the actuarial function that these rules do not name.
    optional_duty: ClassVar[str] = "allocation"

    format: Whole = setting("The version of this format", FORMAT)
    undertaking: Name = setting("The undertaking's name", REQUIRED)
    valuation_date: PeriodEnd = setting("The date of the figures", REQUIRED)
    currency: Currency = setting("The currency of all amounts", REQUIRED)
    unit: Positive = setting("The unit of all amounts: 1000000 means millions", 1.0)
    rules: Name = setting(RULES, REQUIRED)
    language: Annotated[str, choice("en", "nb", "sv", also={"no": "nb"})] = setting(
        "Sets how numbers and dates are printed, and the language of the board's version", "en"
    )
    extends: Name | None = setting("A YAML file of shared keys, or a list of them; the case's own win")
    previous: Name | None = setting("The previous period's case, or the folder of its run")
    formulas: dict[Name, Formula] = setting(
        "Your own formula for a post, or a new post whose id starts with `X.`", dict
    )
    data_limitations: list[DataLimitation] = setting("Known limitations of the data", list)
    expert_judgements: list[ExpertJudgement] = setting("Judgements behind the technical provisions", list)
    management_actions: list[ManagementAction] = setting("Future actions that the provisions assume", list)
    accepted_findings: list[Acceptance] = setting("Findings that have been dealt with, and so leave page one", list)
    narrative: Narrative = setting("The actuary's own words", Narrative)
    signed: Signature | None = setting("Until it is given, every page says DRAFT")

    @classmethod
    def withholds(cls, key: str) -> bool:
        """Whether a dotted key is one of those tables, or lies within one. A star in them stands for any name."""
        return any(fnmatchcase(f"{key}.", f"{table}.*") for table in cls.withheld)

    @classmethod
    def usual_portfolio(cls, written: str) -> str:
        """The name that the results have, for a portfolio that has several."""
        return written

    @property
    def is_moved(self) -> bool:
        return False

    @property
    def is_before_solvency_2(self) -> bool:
        """There was no actuarial function then, unless the case speaks for one."""
        return self.valuation_date < SOLVENCY_2 and not self.narrative.duties.model_fields_set

    @property
    def has_actuarial_function(self) -> bool:
        return not self.is_before_solvency_2

    def day_of(self, table: str) -> date:
        """The day that a table's figures should be for."""
        return self.valuation_date

    def has_place(self, key: Key) -> bool:
        """Whether a form for these rules offers the key."""
        return True

    def naming_the_previous(self, is_previous: bool) -> tuple[Key, ...]:
        """The keys to look for the previous period in. A case that is itself one needs none."""
        return () if is_previous else (("previous",),)
