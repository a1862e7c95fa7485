"""The synthetic population."""

from typing import Any

import dagster as dg
from pydantic import Field

from pipelines import console, identity
from pipelines.assets import previews
from pipelines.assets.sources import SOURCE_INPUTS
from pipelines.options import DEFAULT_SCALE, MAX_SEED
from pipelines.stages import building
from pipelines.stages.records import BuiltPopulation
from pipelines.summaries import run_summary
from population import parse_scale, with_reconciliation_warnings
from simulation.memory import check_memory
from sources import Sources, SourceTable
from warehouse import in_memory


class PopulationConfig(dg.Config):
    scale: float = Field(
        default=float(DEFAULT_SCALE), description="People that one agent stands for."
    )
    seed: int = Field(default=0, ge=0, le=MAX_SEED, description="Seed of the random draws.")


@dg.asset(
    ins=SOURCE_INPUTS,
    group_name="population",
    code_version=identity.code_id(identity.POPULATION_CODE),
)
def population(
    context: dg.AssetExecutionContext, config: PopulationConfig, **tables: SourceTable
) -> dg.Output[BuiltPopulation]:
    """People, households, firms and jobs, fitted to the published margins at the chosen scale."""
    scale = parse_scale(repr(config.scale))
    check_memory(scale, 1, markets=0)
    sources = with_reconciliation_warnings(Sources(tables))
    for warning in sources.warnings:
        context.log.warning(warning)
    built = building.build(building.PopulationPlan(sources, scale, config.seed), console.progress)
    made = built.population
    metadata: dict[str, Any] = {
        "population_id": built.id,
        "scale": scale,
        "seed": config.seed,
        "individuals": made.individuals.height,
        "households": made.households.height,
        "firms": made.firms.height,
        "jobs": made.jobs.height,
    }
    if previews.wanted(context):
        metadata["pyramid"] = previews.pyramid(made, sources["population_by_age"])
        with in_memory(built.record()) as connection:
            metadata["fit"] = previews.table(run_summary.fit_by_margin(connection, built.id))
    return dg.Output(built, metadata=metadata, data_version=dg.DataVersion(built.id))


ASSETS = (population,)
