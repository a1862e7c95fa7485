"""Compute a result, unless the warehouse has it, and store it."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

import population as synthesis
import warehouse as store
from pipelines import identity, options
from pipelines.stages import records
from simulation import experiments, labour
from simulation import run as runs
from simulation.accounts import job_imbalances, worker_imbalances
from simulation.memory import check_memory
from simulation.runner import Runner
from sources import load_sources
from warehouse.schema.experiments import COMPARISONS
from warehouse.schema.populations import POPULATIONS
from warehouse.schema.runs import RUNS
from worksim.results import Population, Result

log = logging.getLogger("worksim")


def build_population(
    scale: float | str = options.DEFAULT_SCALE,
    *,
    seed: int = 0,
    sources: str | Path | None = None,
    year: int | None = None,
    warehouse: str | Path = options.DEFAULT_WAREHOUSE,
) -> Population:
    """What `worksim population` does. Its runs and comparisons go to the same warehouse."""
    path, people_per_agent = Path(warehouse).resolve(), synthesis.parse_scale(str(scale))
    runs.RunSettings(seed=seed)  # Refuses a bad seed.
    check_memory(people_per_agent, 1, markets=0)
    store.check_usable(path)
    tables = load_sources(None if sources is None else Path(sources), year)
    for line in tables.summary():
        log.warning("%s", line)
    made = synthesis.build_population(tables, people_per_agent, seed)
    if not synthesis.impossible_households(made.individuals).is_empty():
        raise RuntimeError("Some households could not exist. Nothing was stored.")
    if missed := synthesis.missed_cells(made.fit).height:
        log.warning("%d cells of `population_fit` miss their target.", missed)
    built = records.BuiltPopulation.of(made, tables)
    store.save(path, built.record())
    return Population(built.id, path, POPULATIONS, built)


def simulate(
    population: Population,
    *,
    scenario: str | Path = options.DEFAULT_SCENARIO,
    parameters: str | Path = options.DEFAULT_PARAMETERS,
    overrides: Mapping[str, float] | None = None,
    replications: int = 1,
    warmup: int = options.DEFAULT_WARMUP,
    weeks: int = options.DEFAULT_WEEKS,
    followed: int = runs.RunSettings.followed,
    seed: int | None = None,
    workers: int | None = None,
    cluster: str | None = None,
) -> Result:
    """What `worksim run` does. The seed is the population's unless one is given."""
    built, path = population.built, population.warehouse
    settings = runs.RunSettings(
        seed=built.population.seed if seed is None else seed,
        replications=replications,
        warmup=warmup,
        weeks=weeks,
        scenario=str(scenario),
        parameters=str(parameters),
        overrides=overrides or {},
        followed=followed,
    )
    key = identity.run_id(built.id, settings.resolved())
    if not store.recall(path, RUNS.name, key):
        with _runner(workers, cluster) as runner:
            result = runs.simulate(built.population, built.sources, settings, runner)
        for imbalances in (worker_imbalances, job_imbalances):
            if (faults := imbalances(result.tables, weeks)).height:
                raise RuntimeError(f"Stocks and flows disagree. Nothing was stored.\n{faults}")
        store.save(path, built.record(), records.run_record(built, settings, result))
    return Result(key, path, RUNS)


def compare(
    population: Population,
    scenarios: str | Path | Sequence[str | Path],
    *,
    against: str | Path = options.DEFAULT_SCENARIO,
    parameters: str | Path = options.DEFAULT_PARAMETERS,
    overrides: Mapping[str, float] | None = None,
    replications: int = options.DEFAULT_PAIRS,
    warmup: int = options.DEFAULT_WARMUP,
    weeks: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    cluster: str | None = None,
) -> Result:
    """What `worksim compare` does. Without `weeks`, the horizon is the scenarios' own."""
    built, path = population.built, population.warehouse
    settings = runs.RunSettings(
        seed=built.population.seed if seed is None else seed,
        replications=replications,
        warmup=warmup,
        scenario=str(against),
        parameters=str(parameters),
        overrides=overrides or {},
    )
    named = [scenarios] if isinstance(scenarios, str | Path) else scenarios
    plan = experiments.plan_comparison([*map(str, named)], settings, weeks)
    key = records.experiment_id(built.id, plan)
    if not store.recall(path, COMPARISONS.name, key):
        with _runner(workers, cluster) as runner:
            tables = experiments.compare(built.population, plan, runner)
        store.save(path, built.record(), records.comparison_record(built, plan, tables))
    return Result(key, path, COMPARISONS)


def _runner(workers: int | None, cluster: str | None) -> Runner:
    if cluster is None and not labour.is_compiled():
        log.warning("Compiling the engine (a minute or two, this once).")
    return Runner(workers, cluster)
