"""The columns of the asset list."""

import re
from functools import cache
from typing import Annotated, ClassVar

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import Amount, Duration, Flag, Group, Name, Plus, choice, text_kind
from aktuar.regimes.norway.counterparty.keys import MORTGAGE_POST
from aktuar.regimes.norway.liabilities.keys import OTHER_PORTFOLIO_NAMES, PORTFOLIOS
from aktuar.regimes.norway.market.keys import RATINGS

BONDS = ("bond", "loan", "term_deposit", "covered_bond", "infrastructure_bond", "municipal_bond", "government_bond")
OTHER_EQUITY = ("unlisted_equity", "private_equity", "hedge_fund", "leveraged_property", "commodity")
DERIVATIVES = ("currency_forward", "equity_future", "interest_swap", "credit_default_swap", "other_derivative")
KINDS = (
    *BONDS, "mortgage", "deposit", "equity", *OTHER_EQUITY, "financial_subsidiary", "infrastructure_equity", "property",
    "fund", *DERIVATIVES,
)  # fmt: skip
CUSTOMERS_RISK = ("invvalg", "defined_contribution")

_NORDIC_KINDS = {
    "obligasjon": "bond", "obligation": "bond", "statsobligasjon": "government_bond",
    "statsobligation": "government_bond", "unotert_aksje": "unlisted_equity", "onoterad_aktie": "unlisted_equity",
    "omf": "covered_bond", "aksje": "equity", "aktie": "equity", "eiendom": "property", "fastighet": "property",
    "fond": "fund", "bankinnskudd": "deposit", "boliglån": "mortgage", "bolån": "mortgage", "lån": "loan",
    "aksjer": "equity", "aktier": "equity", "obligasjoner": "bond", "obligationer": "bond", "sertifikat": "bond",
    "kommuneobligasjon": "municipal_bond", "kommunobligation": "municipal_bond",
    "säkerställd_obligation": "covered_bond", "obligasjon_med_fortrinnsrett": "covered_bond",
    "valutatermin": "currency_forward", "renteswap": "interest_swap", "ränteswap": "interest_swap",
}  # fmt: skip
# S&P, Fitch and DBRS share their letters, and Moody's has its own.
_CLASSES = {
    **{letters.lower(): letters for letters in RATINGS[:-1]},
    **{"baa": "BBB", "ba": "BB"},
    **dict.fromkeys(("caa", "ca", "cc", "c", "d", "sd", "rd"), "CCC"),
}
_NOTCH = re.compile(r"\s*(?:[-+−–]|[123]|\(?(?:high|low|mid|h|l)\)?)$")
# An unsolicited rating, and one of structured finance.
_QUALIFIER = re.compile(r"\s*(?:u|\(?sf\)?)$")
_NOT_RATED = ("", "-", "nr", "n.r.", "wr", "unrated", "not rated", "ikke ratet", "uratet", "ej ratad")
# The market has these codes too, and the Tripartite Template allows them.
_OUTSIDE_ISO = ("CNH", "CNT", "GGP", "IMP", "JEP", "KID", "PRB", "TVD")


def second_best(written: str) -> str | None:
    """The class that counts, of one or more agencies' ratings."""
    given = [part.strip() for part in re.split(r"[;,/|]", " ".join(written.lower().split()).replace("n/a", "nr"))]
    rated = [_CLASSES.get(_NOTCH.sub("", _QUALIFIER.sub("", part))) for part in given if part not in _NOT_RATED]
    if None in rated:
        return None
    return sorted(map(str, rated), key=RATINGS.index)[:2][-1] if rated else "unrated"


def country_code(*written: str | None) -> str | None:
    """The first of these that is one."""
    from babel.core import get_global

    codes = (text.strip().upper() for text in written if text)
    # XA and EU are the supranational issuers of Solvency II reporting.
    return next((code for code in codes if code in get_global("territory_currencies") or code in ("XA", "EU")), None)


@cache
def _countries_by_name() -> dict[str, str]:
    from babel import Locale
    from babel.core import get_global

    aliases = get_global("territory_aliases").items()
    three_letters = {alias.casefold(): codes[0] for alias, codes in aliases if alias.isalpha() and len(codes) == 1}
    languages = (Locale(language).territories.items() for language in ("en", "nb", "sv"))
    names = {name.casefold(): code for territories in languages for code, name in territories}
    return three_letters | names | {"great britain": "GB", "united states of america": "US", "czech republic": "CZ"}


def _country(written: str) -> str | None:
    return country_code(written) or country_code(_countries_by_name().get(" ".join(written.casefold().split())))


def _currency(written: str) -> str | None:
    from babel.core import get_global

    code = written.strip().upper().replace("NIS", "ILS")
    return code if code in get_global("all_currencies") or code in _OUTSIDE_ISO else None


Currency = Annotated[str, text_kind("an ISO currency code, as NOK", _currency, "code")]
Ratings = Annotated[str, text_kind("one or more ratings, as AA- or `Baa1; A`, or NR", second_best, "code")]
Country = Annotated[str, text_kind("a country's code or name, as NO or Norge", _country, "code")]


class Holding(Section):
    is_long: ClassVar[bool] = True
    # The post that takes what a mortgage's home does not secure.
    mortgage_post: ClassVar[str] = MORTGAGE_POST

    name: Name = setting("The asset's name", REQUIRED)
    kind: Annotated[str, choice(*KINDS, also=_NORDIC_KINDS)] = setting("What it is", REQUIRED)
    value: Amount = setting("Its market value in the case's currency", REQUIRED)
    accrued_interest: Amount | None = setting("Added to `value`, where that is a clean price's")
    issuer: Group | None = setting("The counterparty, if it is not the name")
    group: Group | None = setting("The issuer's group")
    currency: Currency | None = setting("By default the case's")
    country: Country | None = setting("The issuer's, or where a share is listed; by default Norway")
    duration: Duration | None = setting("Macaulay duration")
    modified_duration: Duration | None = setting("In place of `duration`")
    spread_duration: Duration | None = setting("By default the duration as given")
    rating: Ratings | None = setting("The second best counts. For a derivative, the counterparty's")
    reference_rating: Ratings | None = setting("For a credit default swap, the rating of the debt that it covers")
    state_rating: Ratings | None = setting("For an unrated municipality abroad, its state's rating")
    amortised_cost: Flag | None = setting("Such rows stay out of stress test II's bonds")
    book_value: Amount | None = setting("If any row has one, Q.23 is derived")
    portfolio: (
        Annotated[
            str,
            choice(
                *PORTFOLIOS,
                "defined_contribution",
                "company",
                "collective",
                also={
                    **OTHER_PORTFOLIO_NAMES,
                    "selskapsportefølje": "company",
                    "selskapsporteføljen": "company",
                    "kollektivportefølje": "collective",
                    "kollektivporteføljen": "collective",
                    "innskuddspensjon": "defined_contribution",
                    "selskap": "company",
                    "kollektiv": "collective",
                },
            ),
        ]
        | None
    ) = setting("Rows of `invvalg` and `defined_contribution` enter no post")
    diversified: Flag | None = setting("The row stands for many issuers")
    exposure: Amount | None = setting("A derivative's exposure; negative when sold or paying")
    collateral: Plus | None = setting("Collateral received for a derivative")
    collateral_value: Plus | None = setting("The value of a mortgage's home")
    look_through: Name | None = setting("A fund's TPT report or asset list")
    fund_id: Name | None = setting("Which fund of a TPT report that has several, by its field 1 or 3")
