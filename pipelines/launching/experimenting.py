"""What `compare`, `sweep` and `screen` share: compute an experiment unless it is already stored."""

from pathlib import Path

from pipelines import console
from pipelines.assets.experiments import ComparisonConfig, ScreeningConfig, SweepConfig
from pipelines.launching.materialise import materialise
from pipelines.launching.preparation import PopulationPlan
from pipelines.stages.records import experiment_id
from simulation.runner import check_cluster
from warehouse import recall

ASSET_AND_REGISTER = {
    ComparisonConfig: ("comparison", "comparisons"),
    SweepConfig: ("sweep", "comparisons"),
    ScreeningConfig: ("screening", "screenings"),
}


def stored_experiment(
    config: ComparisonConfig | SweepConfig | ScreeningConfig,
    population: PopulationPlan,
    seed: int,
    warehouse: Path,
    workers: int | None,
    cluster: str | None,
) -> str:
    """The experiment's id, once it is in the warehouse."""
    asset, register = ASSET_AND_REGISTER[type(config)]
    key = experiment_id(population.id, config.plan(seed))
    if recall(warehouse, register, key):
        console.say("This was already computed, from the same figures, settings and code.")
        return key
    check_cluster(cluster)
    result = materialise(asset, {**population.config, asset: config}, warehouse, workers, cluster)
    return result.output_for_node(asset)
