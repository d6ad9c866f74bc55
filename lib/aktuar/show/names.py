"""What a chapter may ask for. A name that only other cases have is passed over, and one that none has is a slip."""

import re
from collections.abc import Iterable, Set
from functools import cache

import yaml

from aktuar.calculate import Calculation
from aktuar.engine import is_provision
from aktuar.engine.findings import RunError, nearest
from aktuar.engine.own_formulas import OWN
from aktuar.installation import NOTEBOOKS, rule_files
from aktuar.regimes.registry import known_names, known_posts, schema


@cache
def declared() -> dict[str, frozenset[str]]:
    groups = yaml.safe_load((NOTEBOOKS / "names.yaml").read_text(encoding="utf-8"))
    return {kind: frozenset(" ".join(names.values()).split()) for kind, names in groups.items()}


def is_known_figure(reference: str) -> bool:
    """By its id or its name. Lines and own posts are named by the user, so any such name may be another case's."""
    plain = re.sub(r"\.(before|derived)$|^unmoved_", "", reference)
    names = {plain, plain.rpartition(".")[0]} if is_provision(plain) else {plain}
    if plain.startswith(OWN) or any(re.fullmatch(pattern, plain) for pattern in declared()["patterns"]):
        return True
    return any(names & known for known in (known_posts(), known_names(), declared()["figures"]))


def check_tag(name: str, features: Set[str]) -> None:
    known = {*declared()["tags"], *features, *schema().regimes, *rule_files()}
    if name not in known:
        raise LookupError(f"there is no tag “{name}”; the nearest is {nearest(name, known)}")


def applies(tags: Iterable[str], features: Set[str]) -> bool:
    """Every `if:a|b` must name a feature of the case, and no `unless:a|b` may."""
    holds = True
    for tag in tags:
        word, _, names = tag.partition(":")
        if word in ("if", "unless"):
            for name in names.split("|"):
                check_tag(name, features)
            holds = holds and features.isdisjoint(names.split("|")) != (word == "if")
    return holds


def check_fit(tags: Iterable[str], calculation: Calculation) -> None:
    case = calculation.case
    for tag in tags:
        word, _, names = tag.partition(":")
        if word not in ("if", "unless"):
            raise ValueError(f"found “{tag}”; expected a tag that starts with `if:` or `unless:`")
        if not applies([tag], calculation.features):
            needs = f"{'with' if word == 'if' else 'without'} `{names.replace('|', '` or `')}`"
            raise RunError(
                f"This notebook is for a case {needs}, and so does not fit {case.keys.undertaking}, whose rules are "
                f"`{case.rules}`. `aktuar lab CASE` writes the notebooks that fit a case."
            )
