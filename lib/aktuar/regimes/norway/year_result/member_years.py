"""Reads last year's member file and the deaths, and finds each person in both years. No id is kept."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aktuar.actuarial.keys import Keys
from aktuar.actuarial.members.member_file import Membership, read_members
from aktuar.engine.expression import Column, Mask
from aktuar.engine.findings import Finding, Problem, collected, warning
from aktuar.files.checked import checked_table
from aktuar.files.grid import Grid

OPENING, DEATHS = "members.result.opening", ("members", "result", "deaths")
# Fewer of last year's members than this in both files suggest that the ids are written in two ways.
_USUAL_SHARE_STAYING = 0.5


@dataclass(frozen=True)
class MemberYears:
    # All the layers of last year's file.
    opening: Membership
    # The person of each row, in last year's file and in this year's.
    then: Column
    now: Column
    # By person.
    is_dead: Mask


def read_years(
    opening: Grid, closing: Grid, deaths: Grid | None, keys: Keys, findings: list[Finding], problems: list[Problem]
) -> MemberYears | None:
    """Every fault goes to `problems`, so that all are listed at once."""
    if deaths:
        with collected(problems):
            checked_table(deaths)
    members = None
    ids = [grid.texts["id"] if grid else pd.Series([], dtype="str") for grid in (opening, closing, deaths)]
    with ThreadPoolExecutor(1) as beside:
        matching = beside.submit(_people, ids)
        with collected(problems):
            members = read_members(opening, keys, keys.day_of(OPENING), OPENING, findings)
    then, now, dead = matching.result()
    count = max(people.max(initial=0) for people in (then, now, dead)) + 1
    was_there, is_there, is_dead = (np.bincount(people, minlength=count) > 0 for people in (then, now, dead))
    if deaths:
        faults = {
            f"this id is not in {opening.name}, last year's file": ~was_there[dead],
            f"this id is still in {closing.name}; give a survivor an id of his or her own": is_there[dead],
        }
        problems += [Problem(deaths.places(rows), text) for text, rows in faults.items() if rows.any()]
    if members is None:
        return None
    if (staying := (was_there & is_there).sum() / was_there.sum()) < _USUAL_SHARE_STAYING:
        text = "Only {share:.0f %} of last year's members are in this year's file. Are the ids written in the same way?"
        findings.append(warning("few_members_stay", OPENING, text, share=staying))
    return MemberYears(members, then, now, is_dead)


def _people(ids: list["pd.Series[str]"]) -> list[Column]:
    """A number for each row of each file. Excel drops an id's leading zeros, so they count only if they must."""
    written, distinct = pd.factorize(pd.concat(ids, ignore_index=True))
    by_file = np.split(written, np.cumsum([len(column) for column in ids])[:-1])
    without_zeros, fewer = pd.factorize(distinct.str.lstrip("0"))
    if len(fewer) == len(distinct):
        return by_file
    joined = [without_zeros[people] for people in by_file]
    keeps_them_apart = all(len(pd.unique(a)) == len(pd.unique(b)) for a, b in zip(by_file, joined, strict=True))
    return joined if keeps_them_apart else by_file
