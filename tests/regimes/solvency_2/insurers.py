"""Small cases under the standard formula, on a flat curve of 3 %."""

import random

import numpy as np
import yaml

from support import HEADER, flat, member, policy, worked

HEAD = {"rules": "solvency-2", "valuation_date": "2025-12-31", "currency": "SEK", "curve": flat(0.03)}
# Articles 166(1) and 167(1), in percent, for 1 to 20 years and for 90.
_RISE = (70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26, 20)
_FALL = (75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29, 20)
DEPOSIT = {"kind": "deposit", "value": 1}


def insurer(*assets, lines=None, section=None, **keys):
    given = HEAD | keys
    if assets:
        given["holdings"] = [{"name": f"Row {at}"} | row for at, row in enumerate(assets)]
    if lines:
        given["technical_provisions"] = {"lines": lines, **(section or {})}
    return given


def written(folder, keys):
    folder.mkdir(exist_ok=True)
    (folder / "case.yaml").write_text(yaml.safe_dump(yaml.safe_load(HEADER) | keys), encoding="utf-8")
    return folder


def figures(*assets, **keys):
    return worked(**insurer(*assets, **keys)).model.results


def said(*assets, **keys):
    """The texts of the findings, by code."""
    texts = {}
    for finding in worked(**insurer(*assets, **keys)).findings:
        texts[finding.code] = f"{texts.get(finding.code, '')} {finding.where}: {finding.text}"
    return texts


def bond(value=100, duration=5, rating="A", kind="bond", **columns):
    return {"kind": kind, "value": value, "duration": duration, "rating": rating} | columns


def premiums(amount, **others):
    return {"next_year": amount, "last_year": amount, "written": amount} | others


def shocked(direction, basic=0.03, used=None):
    """The 150 spot rates after the shock. `used` are those with a volatility adjustment."""
    shares = np.interp(range(1, 151), [*range(1, 21), 90], _RISE if direction == "up" else _FALL) / 100
    move = np.maximum(shares * basic, 0.01) if direction == "up" else -shares * np.maximum(basic, 0)
    return (basic if used is None else used) + move


def curve_of(spots):
    return {"method": "spot", "spots": [{"maturity": at, "rate": float(rate)} for at, rate in enumerate(spots, 1)]}


def policies(product, *rows, **keys):
    table = [policy(id=at, **row) for at, row in enumerate(rows)]
    return {"table": table, "product": product, "mortality": {"basis": "K2013-death"}, "lapse": 0.04} | keys


def with_profit(size=1, **keys):
    row = {"account": 500 * size, "premium": 20 * size, "sum_assured": 300 * size, "guaranteed_rate": 0.015}
    rows = row, row | {"annuity_years": 120, "term": 15}
    given = policies("with_profit", *rows, profit_share=0.9, expense_per_policy=size)
    return {"business": 30, "policies": given} | keys


def unit_linked(size=1, **keys):
    return {"business": 31, "policies": policies("unit_linked", {"account": 400 * size}, account_fee=0.01)} | keys


def pensioners(scale=1):
    rows = [
        member(id=str(at), birth_date=f"{1945 + at * 7 % 45}-06-30", old_age_pension=10 + at % 3, sex="MF"[at % 2])
        for at in range(30)
    ]
    return {"table": rows, "best_estimate": {"mortality": {"basis": "K2013-longevity", "scale": scale}}}


def triangle(rows):
    cells = ((origin, age, amount) for origin, row in rows.items() for age, amount in enumerate(row))
    return [{"origin": origin, "development": age, "values": paid} for origin, age, paid in cells if paid is not None]


def drawn(seed, size=1):
    """A composite insurer by chance, with every amount times `size`."""
    dice = random.Random(seed)

    def amount(most=100):
        return size * dice.uniform(1, most)

    def rating():
        return dice.choice(["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "NR"])

    def flows(**most):
        return [{"year": year} | {name: amount(top) for name, top in most.items()} for year in range(1, 6)]

    kinds = ("bond", "covered_bond", "government_bond", "infrastructure_bond", "municipal_bond", "loan")
    places = [{}, {"currency": "USD", "country": "US"}, {"currency": "EUR", "country": "DE"}]
    assets = [bond(amount(900), dice.uniform(0, 25), rating(), kind, **dice.choice(places)) for kind in kinds]
    others = ("equity", "private_equity", "infrastructure_equity", "property", "deposit")
    assets += [{"kind": kind, "value": amount(400)} | dice.choice(places) for kind in others]
    derivative = {"value": amount(5), "rating": rating(), "collateral": amount(3)}
    assets += [
        derivative | {"kind": "currency_forward", "currency": "USD", "exposure": -amount(200), "issuer": "Bank"},
        derivative | {"kind": "interest_swap", "duration": 12, "exposure": amount(200), "issuer": "Other bank"},
        {"kind": "mortgage", "value": amount(), "duration": 2, "collateral_value": amount()},
        {"kind": "fund", "value": 400 * size, "portfolio": "unit_linked"},
    ]
    lines = {
        f"line{at}": {
            "business": dice.randint(1, 28),
            "region": dice.randint(1, 3),
            "cash_flows": flows(benefits=40),
            "premium_provision": {"combined_ratio": 0.9, "unearned_premium": amount()},
            "net_premiums": premiums(amount(), last_year=amount()),
            "reinsurance": {"share": dice.uniform(0, 0.5), "default_probability": 0.001},
        }
        for at in range(4)
    }
    paid = {2023: [10 * size, 18 * size, 20 * size], 2024: [12 * size, 21 * size], 2025: [amount(20)]}
    lines["line0"]["claims"] = {"cumulative": True, "paid": triangle(paid)}
    lines["line1"] |= {"currency": "EUR", "exchange_rate": 11, "curve": flat(0.02)}
    lines |= {"pensions": with_profit(size), "funds": unit_linked(size)}
    lines["sickness"] = {"business": 29, "cash_flows": flows(benefits=30, discretionary=5)}
    typed = ("revision", "health_slt", "health_catastrophe", "non_life_catastrophe", "non_life_lapse", "intangible")
    scr = {name: amount(30) for name in (*typed, "receivables", "tax_capacity", "unit_linked_expenses", "add_on")}
    scr |= {
        "symmetric_adjustment": dice.uniform(-0.09, 0.09),
        "tax_rate": 0.2,
        "foreign_liabilities": {"USD": amount()},
        "reinsurers": [{"name": "Re", "rating": rating(), "recoverables": amount(), "risk_mitigation": amount()}],
        "earned": {"life": amount(), "non_life": amount(900)},
        "earned_before": {"life": amount(), "non_life": amount(900)},
    }
    funds = {name: amount(200) for name in ("other_assets", "other_liabilities", "tier2", "tier3", "restricted")}
    return insurer(*assets, lines=lines, scr=scr, own_funds=funds, mcr={"absolute_floor": amount()})
