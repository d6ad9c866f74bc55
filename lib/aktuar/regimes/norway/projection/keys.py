"""The keys of the projection, and of the assessment that goes with it."""

from aktuar.case.sections import REQUIRED, Section, setting
from aktuar.case.values import (
    Amount,
    Coverage,
    Duration,
    Flag,
    Horizon,
    Maturity,
    Move,
    Name,
    Paths,
    Plus,
    Prose,
    Rate,
    RateVolatility,
    Seed,
    Share,
    Spread,
    Volatility,
)
from aktuar.regimes.norway.liabilities.keys import PortfolioOfARow

KEY = ("projection",)
BASE, MEAN = "base", "mean"
PERCENTILES = {f"p{level}": level for level in (1, 5, 25, 50, 75, 95)}
SHOCKS = ("equity", "property", "currency", "rates", "spreads")


class ExcessReturns(Section):
    bonds: Rate = setting("Of bonds", 0.0)
    equity: Rate = setting("Of equities", 0.0)
    property: Rate = setting("Of property", 0.0)


class Company(Section):
    domestic: Plus = setting("Norwegian bonds", 0.0)
    foreign: Plus = setting("Foreign bonds", 0.0)
    type1: Plus = setting("Type 1 equities", 0.0)
    type2: Plus = setting("Type 2 equities", 0.0)
    infrastructure: Plus = setting("Infrastructure", 0.0)
    property: Plus = setting("Property", 0.0)


class AmortisedCost(Section):
    value: Plus = setting("Their market value", 0.0)
    duration: Duration = setting("Their duration", 0.0)


class Flow(Section):
    portfolio: PortfolioOfARow = setting("The portfolio", REQUIRED)
    year: Maturity = setting("The first year that the row holds for, counted from 1", REQUIRED)
    premiums: Plus = setting("Premiums to the reserve", 0.0)
    regulation: Share = setting("The rise in the reserve that the sponsor pays for", 0.0)
    benefits: Plus = setting("Benefits paid", 0.0)
    refund: Share = setting("The share of the premium fund that is paid out", 0.0)
    income: Amount = setting("Guarantee premiums and margins, less costs and tax", 0.0)


class Shock(Section):
    name: Name = setting("The scenario, in letters, digits and _", REQUIRED)
    year: Maturity = setting("The year at whose end the shocks fall, counted from 1", REQUIRED)
    equity: Move = setting("Change in equity prices", 0.0)
    property: Move = setting("Change in property prices", 0.0)
    currency: Move = setting("Change in the price of foreign currency", 0.0)
    rates: Spread = setting("Change in all spot rates", 0.0)
    spreads: Spread = setting("Change in credit spreads", 0.0)


class Sale(Section):
    below: Coverage = setting("The coverage under which equities are sold", 0.0)
    share: Share = setting("The share of them that is sold for Norwegian bonds", 0.0)


class Call(Section):
    below: Coverage = setting("The coverage under which the sponsor pays", 0.0)
    target: Coverage = setting("The coverage that the payment restores", 0.0)
    limit: Plus | None = setting("The most that the sponsor pays over all the years")


class Volatilities(Section):
    equity: Volatility = setting("Of equity prices", 0.0)
    property: Volatility = setting("Of property prices", 0.0)
    currency: Volatility = setting("Of the price of foreign currency", 0.0)
    rates: RateVolatility = setting("Of all spot rates", 0.0)
    spreads: RateVolatility = setting("Of credit spreads", 0.0)


class Simulation(Section):
    count: Paths = setting("The number of paths", 10_000)
    seed: Seed = setting("The seed of the random numbers", 1)
    volatility: Volatilities = setting("The yearly standard deviations", Volatilities)
    correlation: Share = setting("Between the shocks, apart from currency", 0.0)
    mean_reversion: Share = setting("The share of a move in rates or spreads that is undone each year", 0.0)


class Projection(Section):
    years: Horizon = setting("How far ahead", REQUIRED)
    excess_returns: ExcessReturns = setting("Expected yearly returns above the one-year rate", ExcessReturns)
    company: Company | None = setting("The company's own assets. By default from the asset list, or its share of all")
    amortised_cost: AmortisedCost | None = setting("The customers' Norwegian bonds that are booked so")
    flows: list[Flow] = setting("Yearly flows. A row holds until the portfolio's next", list)
    buffer_share: Share = setting("The share of an interest surplus that goes to the buffer fund", 0.0)
    buffer_target: Share | None = setting("The buffer fund is released above this share of the provisions")
    profit_share: Share = setting("The fund's share of the surplus on paid-up policies", 0.0)
    scenarios: list[Shock] = setting("Named scenarios, with a row for each year that has shocks", list)
    rebalance: Flag = setting("Whether each year's trades restore today's mix of assets", True)
    sale: Sale | None = setting("Sells equities when the coverage is low")
    call: Call | None = setting("Calls capital from the sponsor when the coverage is low")
    simulation: Simulation | None = setting("Random paths, for percentiles and the chance of a breach")


class Assessment(Section):
    board: Prose | None = setting("The board's assessment")
    actuary: Prose | None = setting("The actuary's assessment")


class OwnRisk(Section):
    capital: Assessment = setting("The risks and the overall need for capital (first paragraph)", Assessment)
    methods: Assessment = setting("Methods and processes for finding and assessing risks (second)", Assessment)
    integration: Assessment = setting("Its place in risk management and strategic decisions (second)", Assessment)
    members: Assessment = setting("Risks to the members' pensions, and corrective measures (third)", Assessment)
    safeguards: Assessment = setting("Guarantees, insurance and other safeguards (third)", Assessment)
    conflicts: Assessment = setting("Conflicts of interest, if the sponsor has a control function (fourth)", Assessment)
    climate: Assessment = setting("Climate, resources and the environment, if taken into account (fifth)", Assessment)
    changes: Assessment = setting("Material changes in the risks since the last assessment (sixth)", Assessment)
