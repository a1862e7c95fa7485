"""Prices follow the cost of labour, and demand follows prices and households' income.

Every index is 1 under the law of 2014, at the unemployment and the incomes of the start.
"""

from simulation.compiling import phase, rule, step
from simulation.labour.economics.household import shares_of_rsa, situation_of
from simulation.labour.economics.productivity import human_capital_factor, wage
from simulation.labour.economics.utility import exp, log
from simulation.labour.law.payroll import labour_cost, tax_credit
from simulation.labour.world.constants import (
    APPRENTICESHIP,
    LAW_OF_2014,
    TEAMS_PER_FIRM,
    WEEKS_PER_QUARTER,
)
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import is_counted, is_employed


@phase
def revise_prices(world: World) -> None:
    parameters, clock = world.parameters, world.clock
    if clock.week % WEEKS_PER_QUARTER != 1 or parameters.price_adjustment == 0:
        return
    income = add_up_costs_and_incomes(world) / clock.demographic_index
    if clock.usual_income == 0:
        clock.usual_income = income
    spending = (income / clock.usual_income) ** parameters.income_elasticity
    for occupation in range(TEAMS_PER_FIRM):
        segment, demand, value = world.segments[occupation], 0.0, 0.0
        for index in range(len(world.firms) - 1):
            team = world.teams[index * TEAMS_PER_FIRM + occupation]
            revise_price(parameters, team, segment.wage_factor)
            demand += team.demand
            value += team.demand * team.price
        price = value / demand if demand > 0 else 1.0
        segment.demand_index = spending * price**-parameters.price_elasticity


@rule
def revise_price(parameters: Record, team: Record, wage_factor: float) -> None:
    """Towards the price that passes on, euro for euro, the change in what labour costs a unit."""
    price = 1.0
    if team.cost_in_2014 > 0:
        rise = wage_factor * team.cost_now - team.cost_in_2014
        price = max(0.1, 1 + rise / max(team.output, team.cost_in_2014))
    team.price += parameters.price_adjustment * (price - team.price)
    team.appeal = exp(-parameters.substitution_elasticity * log(team.price))


@step
def add_up_costs_and_incomes(world: World) -> float:
    """Each team's payroll under both laws. Return the income of those aged 15 to 64, after tax."""
    parameters, law, income = world.parameters, world.laws[world.clock.regime], 0.0
    for index in range(len(world.teams)):
        world.teams[index].cost_now = world.teams[index].cost_in_2014 = 0
    for slot in range(world.clock.people):
        person = world.people[slot]
        if not is_counted(person.state):
            continue
        income += person.income + shares_of_rsa(law, situation_of(world, slot), person)[0]
        if is_employed(person.state) and person.kind != APPRENTICESHIP:
            team = world.teams[person.team]
            team.cost_now += cost_passed_on(parameters, world.laws[person.regime], person)
            team.cost_in_2014 += cost_passed_on(parameters, world.laws[LAW_OF_2014], person)
    return income * (1 - law.income_tax_rate)


@rule
def cost_passed_on(parameters: Record, law: Record, person: Record) -> float:
    """A tax credit comes late and to the accounts, so firms may count only part of it."""
    capital = human_capital_factor(
        parameters, person.occupation, person.general, person.occupational, person.specific
    )
    pay = wage(law, person.hours, person.base_wage, capital)
    overlooked = (1 - parameters.cice_weight) * tax_credit(law, pay, person.hours)
    return labour_cost(law, pay, person.hours, person.small_firm) + overlooked
