"""The same calculation year by year, for the portfolios that have a run-off: β.1 to β.10."""

from dataclasses import replace

from aktuar.engine import Post, carried, post, summed_rows
from aktuar.engine.expression import Years
from aktuar.regimes.norway.liabilities import provisions

_RATES = ("guaranteed_rate", "market_rate", "rate_gap")
_AMOUNTS = ("booked", "guaranteed_benefits", "future_bonuses", "repricing")
_YEAR_BY_YEAR = {name: f"yearly_{name}" for name in (*_RATES, *_AMOUNTS)}
_YEAR_BY_YEAR |= {"term": "run_off_year", "duration": "payment_time"}


def yearly(by_duration: Post, id: str, **bind: str) -> Post:
    again = by_duration.renumbered(id, columns="run_off", when="run_off", bind=_YEAR_BY_YEAR | bind)
    label = again.title.label.replace("at the duration", "for the year")
    return replace(again, title=replace(again.title, label=label))


def _summed(name: str) -> Post:
    return summed_rows(name, columns="run_off", when="run_off")


@post("β.3.time", "t", "Time of payment", columns="run_off", when="run_off")
def payment_time(run_off_year: Years) -> Years:
    return run_off_year - 0.5


yearly_market_rate = yearly(provisions.market_rate, "β.3.rate")
yearly_guaranteed_benefits = yearly(provisions.guaranteed_benefits, "β.3")
yearly_future_bonuses = yearly(provisions.future_bonuses, "β.4")
yearly_repricing = yearly(provisions.repricing, "β.5")
yearly_liability_value = yearly(provisions.liability_value, "β.6")
yearly_rate_gap = yearly(provisions.rate_gap, "β.7")
yearly_rise = yearly(provisions.rate_rise, "β.8.up")
yearly_fall = yearly(provisions.rate_fall, "β.8.down")
yearly_rise_below = yearly(provisions.rise_below, "β.9.below", move="yearly_rise")
yearly_rise_borne = yearly(provisions.rise_borne, "β.9.borne", move="yearly_rise", below="yearly_rise_below")
yearly_change_up = yearly(provisions.liability_change_up, "β.9", borne="yearly_rise_borne")
yearly_fall_below = yearly(provisions.fall_below, "β.10.below", move="yearly_fall")
yearly_fall_borne = yearly(provisions.fall_borne, "β.10.borne", move="yearly_fall", below="yearly_fall_below")
yearly_change_down = yearly(provisions.liability_change_down, "β.10", borne="yearly_fall_borne")

run_off_booked = _summed("yearly_booked")
run_off_guaranteed_benefits = _summed("yearly_guaranteed_benefits")
run_off_future_bonuses = _summed("yearly_future_bonuses")
run_off_repricing = _summed("yearly_repricing")
run_off_liability_value = _summed("yearly_liability_value")
run_off_change_up = _summed("yearly_change_up")
run_off_change_down = _summed("yearly_change_down")

cash_flow_value = carried(
    "B.15", "FF_β", "Liabilities at market rates, year by year", "Alternativ beregning av forpliktelsene",
    of="run_off_liability_value", columns="run_off", when="run_off",
)  # fmt: skip
cash_flow_change_up = cash_flow_value.again(
    "B.23", "ΔFF_β,up", "Change when rates rise, year by year", "Alternativ beregning ved renteoppgang",
    bind={"figure": "run_off_change_up"},
)  # fmt: skip
cash_flow_change_down = cash_flow_value.again(
    "B.24", "ΔFF_β,down", "Change when rates fall, year by year", "Alternativ beregning ved rentefall",
    bind={"figure": "run_off_change_down"},
)  # fmt: skip
