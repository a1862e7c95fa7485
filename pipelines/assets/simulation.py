"""A run of the labour market."""

from typing import Any

import dagster as dg
from pydantic import Field

import warehouse
from pipelines import console, identity, options
from pipelines.assets import previews
from pipelines.assets.resources import Compute
from pipelines.stages.records import BuiltPopulation, run_record
from pipelines.summaries import run_summary
from simulation import labour
from simulation.run import RunSettings, parse_overrides, simulate
from simulation.runner import Runner


class SimulationConfig(dg.Config):
    seed: int | None = Field(
        default=None, description="Seed of the draws; the population's if not set."
    )
    replications: int = Field(
        default=1, description="Independent repeats, from the same population."
    )
    warmup: int = Field(
        default=options.DEFAULT_WARMUP, description="Weeks simulated before measuring."
    )
    weeks: int = Field(
        default=options.DEFAULT_WEEKS, description="Weeks measured after the warm-up."
    )
    scenario: str = Field(default=options.DEFAULT_SCENARIO, description="A name or a TOML file.")
    parameters: str = Field(
        default=options.DEFAULT_PARAMETERS, description="A name or a TOML file."
    )
    overrides: list[str] = Field(default=[], description="Changed values, each as NAME=VALUE.")
    followed: int = Field(
        default=RunSettings.followed, description="People whose spells are kept, in each repeat."
    )

    def settings(self, population_seed: int) -> RunSettings:
        return RunSettings(
            seed=population_seed if self.seed is None else self.seed,
            replications=self.replications,
            warmup=self.warmup,
            weeks=self.weeks,
            scenario=self.scenario,
            parameters=self.parameters,
            overrides=parse_overrides(self.overrides),
            followed=self.followed,
        )


def compile_engine_if_needed(runner: Runner) -> None:
    """Compile now, and say so: a silent minute would look like a hang.

    The workers of a cluster compile their own.
    """
    if runner.cluster is None and not labour.is_compiled():
        with console.progress("Compiling the engine (a minute or two, this once)"):
            labour.compile_engine()


@dg.asset(group_name="simulation", code_version=identity.code_id(identity.LABOUR_CODE))
def simulation(
    context: dg.AssetExecutionContext,
    config: SimulationConfig,
    compute: Compute,
    population: BuiltPopulation,
) -> dg.Output[warehouse.Record]:
    """The labour market, week by week: stocks, gross flows and indicators."""
    settings = config.settings(population.population.seed)
    settings.resolved()  # Refuses bad settings before the engine compiles.
    with compute.runner() as runner:
        compile_engine_if_needed(runner)
        weeks = f"{settings.replications} x ({settings.warmup} + {settings.weeks}) weeks"
        with console.progress(f"Simulating {weeks}") as report:
            result = simulate(population.population, population.sources, settings, runner, report)
    run = run_record(population, settings, result)
    metadata: dict[str, Any] = {
        "run_id": run.id,
        "population_id": population.id,
        "engine_seconds": result.engine_seconds,
    }
    if previews.wanted(context):
        with warehouse.in_memory(run) as connection:
            metadata["headline rates"] = previews.table(run_summary.headlines(connection, run.id))
            metadata["flow matrix"] = previews.table(
                run_summary.flow_matrix(connection, run.id), run_summary.FLOW_MATRIX_TITLE
            )
        metadata["fit to all targets"] = previews.table(run.tables["target_fit"])
    return dg.Output(run, metadata=metadata, data_version=dg.DataVersion(run.id))


ASSETS = (simulation,)
