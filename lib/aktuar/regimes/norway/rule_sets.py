"""Which posts each set of rules has, and what it calls them."""

from dataclasses import replace
from functools import cache
from importlib import import_module

from aktuar.engine import RuleSet, Title
from aktuar.regimes.norway.capital import own_funds, requirement_2019, total
from aktuar.regimes.norway.case import Keys
from aktuar.regimes.norway.counterparty import posts as counterparty
from aktuar.regimes.norway.insurance import posts as insurance
from aktuar.regimes.norway.liabilities import best_estimate, provisions, run_off
from aktuar.regimes.norway.market import derivatives, interest, risks
from aktuar.regimes.norway.solvency_margin import posts as solvency_margin
from aktuar.regimes.norway.stress_test_2 import book_capital, book_derivatives, book_risks
from aktuar.regimes.norway.year_result import posts as year_result

GUIDE = RuleSet().with_posts_of(
    provisions, run_off, best_estimate, interest, risks, derivatives, insurance, counterparty, total, own_funds
)
REGULATION = GUIDE.without(requirement_2019.DROPPED).with_posts_of(requirement_2019)
_OPTIONAL = {
    "stress_test_2": (book_risks, book_derivatives, book_capital),
    "solvency_margin": (solvency_margin,),
    "year_result": (year_result,),
}
EVERY_POST = (
    REGULATION.with_posts_of(*(module for modules in _OPTIONAL.values() for module in modules)).posts + GUIDE.posts
)

_TITLES_OF_THE_REGULATION = {
    title.post: title
    for title in (
        Title("A.6", "BSK", "Basic requirement", "Basissolvenskapitalkrav"),
        Title("A.8", "SK", "Capital requirement", "Forenklet solvenskapitalkrav"),
        Title("A.9", "AK", "Own funds", "Ansvarlig kapital"),
        Title("A.10", "OS", "Own funds above the requirement", "Overskudd av ansvarlig kapital"),
        Title("A.11", "KU", "Requirement as a share of own funds"),
        Title(
            "B.3", "PO", "Pension regulation or surplus fund", "Pensjonsreguleringsfond, pensjonistenes overskuddsfond"
        ),
        Title("J.2", "T_HL", "Disability risk in health cover", "Kapitalkrav for helseforsikringsrisiko"),
        Title("P.10.buffers", "BF", "Customers' buffers", "Samlet bufferfond"),
        Title("Q.7", "IM", "Intangible assets", "Immaterielle eiendeler"),
        Title("Q.10", "AL_perp", "Perpetual loans and hybrid bonds in tier 2", "Evigvarende ansvarlig lån"),
        Title("Q.11", "AL_dated", "Dated loans in tier 2", "Tidsbegrenset ansvarlig lån"),
        Title("Q.18", "K", "Capital in the three tiers", "Kapital i kapitalgruppe 1 til 3"),
        Title("Q.25", "AK", "Own funds", "Ansvarlig kapital"),
    )
}
_TERMS_OF_THE_REGULATION = {
    "Samlet tapspotensial": "Kapitalkrav",
    "Tapspotensial": "Kapitalkrav",
    "Stresstestfaktor": "Endring",
    "av kategori": "i kapitalgruppe",
    "i kategori": "i kapitalgruppe",
    "spreadrisiko": "kredittmarginrisiko",
    "Kredittspread": "Kredittmargin",
    "grunnlagsrente": "beregningsrente",
    "Grunnlagsrente": "Beregningsrente",
    "Alternativ beregning": "Kontantstrømberegning",
    "Antatt kostnad": "Tap",
}


@cache
def title_under(rules: str, title: Title) -> Title:
    """A figure keeps the guide's number under the regulation, and takes the regulation's words."""
    if rules != "no-2019":
        return title
    norwegian = title.norwegian
    for old, new in _TERMS_OF_THE_REGULATION.items():
        norwegian = norwegian.replace(old, new)
    return _TITLES_OF_THE_REGULATION.get(title.post, replace(title, norwegian=norwegian))


def optional_sections(keys: Keys) -> list[str]:
    unused = "stress_test_2" if keys.rules == "no-2019" else "solvency_margin"
    return [name for name in _OPTIONAL if name != unused and getattr(keys, name)]


def rule_set(keys: Keys, amended_by: str | None = None) -> RuleSet:
    posts = REGULATION if keys.rules == "no-2019" else GUIDE
    for name in optional_sections(keys):
        posts = posts.with_posts_of(*_OPTIONAL[name])
    if amended_by:
        posts = posts.with_posts_of(import_module(amended_by))
    return posts.retitled(lambda title: title_under(keys.rules, title))
