"""Asset checks. A blocking one keeps a wrong result out of the warehouse."""

import dagster as dg
import polars as pl

import warehouse
from pipelines.assets import previews
from pipelines.stages.records import BuiltPopulation
from population import impossible_households, missed_cells
from simulation.accounts import job_imbalances, worker_imbalances

TOTAL_TOLERANCE_SHARE = 0.001


def verdict(faults: pl.DataFrame, what: str, blocking: bool = True) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(
        passed=faults.is_empty(),
        description=f"{faults.height} {what}",
        metadata={} if faults.is_empty() else {"faults": previews.table(faults)},
        severity=dg.AssetCheckSeverity.ERROR if blocking else dg.AssetCheckSeverity.WARN,
    )


@dg.asset_check(asset="population")
def margins_are_met(population: BuiltPopulation) -> dg.AssetCheckResult:
    """Each cell of each margin is within 1 agent or 1% of its reconciled target."""
    missed = missed_cells(population.population.fit)
    return verdict(missed, "cells of `population_fit` miss their target", blocking=False)


@dg.asset_check(asset="population", blocking=True)
def size_matches_the_pyramid(population: BuiltPopulation) -> dg.AssetCheckResult:
    """The number of agents is within 1 agent or 0.1% of the published total over the scale."""
    agents = population.population.individuals.height
    persons = float(population.sources["population_by_age"]["persons"].sum())
    expected = persons / population.population.scale
    allowed = max(1, TOTAL_TOLERANCE_SHARE * expected)
    return dg.AssetCheckResult(
        passed=abs(agents - expected) <= allowed,
        description=f"{agents:,} agents for {expected:,.1f} expected",
    )


@dg.asset_check(asset="population", blocking=True)
def households_are_possible(population: BuiltPopulation) -> dg.AssetCheckResult:
    """Couples have plausible age gaps, and children have parents old enough."""
    faults = impossible_households(population.population.individuals)
    return verdict(faults, "households could not exist")


@dg.asset_check(asset="simulation", blocking=True)
def workers_balance(simulation: warehouse.Record) -> dg.AssetCheckResult:
    """In every cell and week, the change in people equals inflows minus outflows, exactly."""
    faults = worker_imbalances(simulation.tables, simulation.attributes["weeks"])
    return verdict(faults, "cells of people do not balance")


@dg.asset_check(asset="simulation", blocking=True)
def jobs_balance(simulation: warehouse.Record) -> dg.AssetCheckResult:
    """In every cell and week, the change in jobs equals inflows minus outflows, exactly."""
    faults = job_imbalances(simulation.tables, simulation.attributes["weeks"])
    return verdict(faults, "cells of jobs do not balance")


CHECKS = (
    margins_are_met,
    size_matches_the_pyramid,
    households_are_possible,
    workers_balance,
    jobs_balance,
)
