"""Each firm's demand (equation 2), and what the firm expects of it (paragraphs 2.12 and 4.12)."""

import math
from typing import NamedTuple

from simulation.compiling import inlined, phase, rule, step
from simulation.labour.constants import TEAMS_PER_FIRM, WEEKS_PER_YEAR, Draw
from simulation.labour.contract_law import economic_dismissal_delay
from simulation.labour.luck import luck
from simulation.labour.payroll import legal_size
from simulation.labour.records import Record, World
from simulation.randomness import normal

HIGHEST_VOLATILITY = 0.1
LOWEST_LEVEL = 0.01  # of the usual market share: at zero a firm could never recover


class Outlook(NamedTuple):
    """The demand left for one job, and its weekly change over the coming year in each scenario."""

    margin: float
    bad: float
    neutral: float
    good: float
    oec_weeks: int  # the learned length of an OEC
    dismissal_delay: int


@phase
def shift_demand(world: World) -> None:
    """Shock every market share, then share out each occupation's total demand."""
    parameters, private_firms = world.parameters, len(world.firms) - 1
    blue_collar = middle = manager = 0.0
    for index in range(private_firms):
        firm, first = world.firms[index], index * TEAMS_PER_FIRM
        shock_market_share(world, firm, index)
        blue_collar += firm.level * world.teams[first].usual_demand
        middle += firm.level * world.teams[first + 1].usual_demand
        manager += firm.level * world.teams[first + 2].usual_demand
    size = parameters.demand_factor * world.clock.demographic_index
    prices = (
        world.segments[0].total_demand / max(blue_collar, LOWEST_LEVEL),
        world.segments[1].total_demand / max(middle, LOWEST_LEVEL),
        world.segments[2].total_demand / max(manager, LOWEST_LEVEL),
    )
    for index in range(private_firms):
        firm, share = world.firms[index], 0.0
        for occupation in range(TEAMS_PER_FIRM):
            team = world.teams[index * TEAMS_PER_FIRM + occupation]
            demand = firm.level * team.usual_demand * prices[occupation]
            team.demand = demand * size
            share += demand
        if firm.share > 0:
            learn_from_growth(parameters, firm, share / firm.share - 1)
        firm.share = share


@inlined
def shock_market_share(world: World, firm: Record, index: int) -> None:
    """Equation 2, with a pull towards the usual share, without which a few firms take all."""
    parameters, key = world.parameters, luck(world.clock, Draw.DEMAND, index)
    if (world.clock.week + index) % WEEKS_PER_YEAR == 0:
        firm.trend = parameters.demand_trend_spread * normal(key, 1)
        spread = math.exp(parameters.demand_volatility_spread * normal(key, 2))
        firm.volatility = min(parameters.demand_volatility * spread, HIGHEST_VOLATILITY)
    pull = 2 * parameters.demand_reversion * (1 - firm.level) / (1 + firm.level)
    growth = firm.trend + pull + firm.volatility * normal(key, 0)
    firm.level = max(LOWEST_LEVEL, firm.level * (1 + growth))


@rule
def learn_from_growth(parameters: Record, firm: Record, growth: float) -> None:
    """Estimate trend and volatility from the recent past."""
    weight = 1 / parameters.demand_memory_weeks
    surprise = growth - firm.estimated_trend
    firm.estimated_trend += weight * surprise
    firm.estimated_variance += weight * (surprise * surprise - firm.estimated_variance)


@rule
def demand_margin(team: Record) -> float:
    """DM: demand that neither the staff nor the open jobs will serve."""
    return team.demand - team.output - team.planned_output


@rule
def margin_threshold(parameters: Record, segment: Record, team: Record) -> float:
    """DT, in proportion to what a usual full-time worker produces in this team."""
    return parameters.demand_threshold * team.base_output * segment.usual_skill


@step
def outlook_for(world: World, team_slot: int, margin: float, own_ftc_output: float) -> Outlook:
    """The three scenarios. Staff who will leave anyway absorb a fall in demand first."""
    team, firm = world.teams[team_slot], world.firms[team_slot // TEAMS_PER_FIRM]
    oec_weeks = world.segments[team_slot % TEAMS_PER_FIRM].oec_weeks
    attrition = team.oec_output / oec_weeks + (team.ftc_output - own_ftc_output) / WEEKS_PER_YEAR
    trend = team.demand * firm.estimated_trend
    risk = team.demand * world.parameters.scenario_deviations * math.sqrt(firm.estimated_variance)
    return Outlook(
        margin,
        cushioned(trend - risk, attrition),
        cushioned(trend, attrition),
        cushioned(trend + risk, attrition),
        oec_weeks,
        economic_dismissal_delay(world.laws[world.clock.regime], legal_size(firm)),
    )


@rule
def cushioned(change: float, attrition: float) -> float:
    return change if change >= 0 else min(0.0, change + attrition)
