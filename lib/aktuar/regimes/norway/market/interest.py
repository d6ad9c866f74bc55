"""The interest risk of the assets, and of assets and liabilities together: B.27 to B.39, β.12 and β.13."""

from aktuar.engine import Post, Reference, carried, post
from aktuar.engine.expression import Amount, Rate, Years, maximum, sum_rows
from aktuar.regimes.norway.liabilities import provisions, run_off

_BONDS: dict[str, Reference] = {"term": ("rounded_bond_duration", "bond_duration"), "market_rate": "bond_rate"}
_WHOLE_CURVE = {"term": "curve_maturity", "market_rate": "spot"}

curve_rise = provisions.rate_rise.again(
    "B.16.rise", "Δr_up", "Rise in the spot rate", columns=None, when="curve", bind=_WHOLE_CURVE
)
curve_fall = provisions.rate_fall.again(
    "B.16.fall", "Δr_down", "Fall in the spot rate", columns=None, when="curve", bind=_WHOLE_CURVE
)
rounded_bond_duration = provisions.rounded_duration.renumbered(
    "B.26.nearest", columns="bonds", bind={"duration": "bond_duration"}
)
bond_rate = provisions.market_rate.again(
    "B.27", "r", "Market rate at the bonds' duration", "Risikofri rente", columns="bonds", bind=_BONDS
)
bond_rise = provisions.rate_rise.again(
    "B.28", "Δr_up", "Rise in that rate", "Stresstestfaktor – renteoppgang", columns="bonds", bind=_BONDS
)
bond_fall = provisions.rate_fall.again(
    "B.29", "Δr_down", "Fall in that rate", "Stresstestfaktor – rentefall", columns="bonds", bind=_BONDS
)


@post(
    "B.30", "ΔV_up", "Change in the bonds when rates rise", "Endring i obligasjoner ved renteøkning",
    columns="bonds", bind={"move": "bond_rise"},
)  # fmt: skip
def bond_change_up(bond_value: Amount, bond_duration: Years, bond_rate: Rate, move: Rate) -> Amount:
    return -bond_value * (bond_duration / (1 + bond_rate)) * move


bond_change_down = bond_change_up.again(
    "B.31", "ΔV_down", "Change in the bonds when rates fall", "Endring i obligasjoner ved rentefall",
    bind={"move": "bond_fall"},
)  # fmt: skip


@post(
    "B.34", "ΔFI_up", "Change in the assets when rates rise", "Finansielle instrumenter ved renteøkning",
    bind={"bonds": "bond_change_up", "derivatives": "rate_hedge_up"},
)  # fmt: skip
def asset_change_up(bonds: Amount, derivatives: Amount) -> Amount:
    return bonds + derivatives


asset_change_down = asset_change_up.again(
    "B.35", "ΔFI_down", "Change in the assets when rates fall", "Finansielle instrumenter ved rentenedgang",
    bind={"bonds": "bond_change_down", "derivatives": "rate_hedge_down"},
)  # fmt: skip


def for_cash_flows(yearly: Post, id: str) -> Post:
    title = yearly.title
    bind = {"term": "bond_year", "run_off_year": "bond_year", "market_rate": "bond_year_rate"}
    return yearly.again(id, title.symbol, title.label, columns=None, when="bond_cash_flows", bind=bind)


bond_payment_time = for_cash_flows(run_off.payment_time, "β.11.time")
bond_year_rate = for_cash_flows(run_off.yearly_market_rate, "β.11.rate")
bond_year_rise = for_cash_flows(run_off.yearly_rise, "β.12.move")
bond_year_fall = for_cash_flows(run_off.yearly_fall, "β.13.move")


@post("β.11.value", "PV", "Present value", when="bond_cash_flows")
def bond_year_value(bond_cash_flow: Amount, bond_year_rate: Rate, bond_payment_time: Years) -> Amount:
    return bond_cash_flow / (1 + bond_year_rate) ** bond_payment_time


@post("β.12.value", "PV_up", "Value when rates rise", when="bond_cash_flows", bind={"move": "bond_year_rise"})
def bond_year_value_up(bond_cash_flow: Amount, bond_year_rate: Rate, move: Rate, bond_payment_time: Years) -> Amount:
    return bond_cash_flow / (1 + bond_year_rate + move) ** bond_payment_time


bond_year_value_down = bond_year_value_up.again(
    "β.13.value", "PV_down", "Value when rates fall", bind={"move": "bond_year_fall"}
)


@post(
    "β.12", "ΔFI_β,up", "Change in the assets when rates rise, year by year",
    "Finansielle instrumenter ved renteøkning",
    when="bond_cash_flows", bind={"stressed": "bond_year_value_up", "derivatives": "rate_hedge_up"},
)  # fmt: skip
def yearly_asset_change_up(stressed: Amount, bond_year_value: Amount, derivatives: Amount) -> Amount:
    return sum_rows(stressed - bond_year_value) + derivatives


yearly_asset_change_down = yearly_asset_change_up.again(
    "β.13", "ΔFI_β,down", "Change in the assets when rates fall, year by year",
    "Finansielle instrumenter ved rentenedgang",
    bind={"stressed": "bond_year_value_down", "derivatives": "rate_hedge_down"},
)  # fmt: skip
cash_flow_assets_up = carried(
    "B.36", "ΔFI_β,up", "Assets when rates rise, by cash flows", "Alternativ beregning ved renteøkning",
    of="yearly_asset_change_up", when="bond_cash_flows",
)  # fmt: skip
cash_flow_assets_down = carried(
    "B.37", "ΔFI_β,down", "Assets when rates fall, by cash flows", "Alternativ beregning ved rentenedgang",
    of="yearly_asset_change_down", when="bond_cash_flows",
)  # fmt: skip

used_change_up = carried(
    "B.38.liabilities", "ΔFF_used,up", "Liabilities when rates rise, by each portfolio's method",
    of=("cash_flow_change_up", "liability_change_up"), columns="guaranteed", when="run_off",
)  # fmt: skip
used_change_down = used_change_up.again(
    "B.39.liabilities", "ΔFF_used,down", "Liabilities when rates fall, by each portfolio's method",
    bind={"figure": ("cash_flow_change_down", "liability_change_down")},
)  # fmt: skip


@post(
    "B.38", "M_R,up", "Interest risk when rates rise", "Samlet tapspotensial for renterisiko ved renteøkning",
    bind={"liabilities": ("used_change_up", "liability_change_up"), "assets": "asset_change_up"},
)  # fmt: skip
def interest_loss_up(liabilities: Amount, assets: Amount) -> Amount:
    return maximum(liabilities - assets, 0)


interest_loss_down = interest_loss_up.again(
    "B.39", "M_R,down", "Interest risk when rates fall", "Samlet tapspotensial for renterisiko ved rentefall",
    bind={"liabilities": ("used_change_down", "liability_change_down"), "assets": "asset_change_down"},
)  # fmt: skip
