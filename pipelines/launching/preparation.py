"""What a command settles before anything is built: its inputs, and whether it can finish."""

from dataclasses import dataclass
from pathlib import Path

import dagster as dg

from pipelines import console, identity
from pipelines.assets.population import PopulationConfig
from pipelines.assets.sources import SourcesConfig
from population import parse_scale
from simulation.memory import check_memory
from sources import load_sources
from warehouse import check_usable


@dataclass(frozen=True)
class PopulationPlan:
    """The id that the population will have, and the settings of the assets that build it."""

    id: str
    config: dict[str, dg.Config]


def plan_population(
    scale: str, seed: int, folder: Path | None, year: int | None, warehouse: Path, markets: int = 1
) -> PopulationPlan:
    """Refuse at once a bad scale, source or warehouse, and say which tables are the user's.

    `markets` is the number that a worker of this machine will hold at once.
    """
    people_per_agent = parse_scale(scale)
    check_memory(people_per_agent, 1, markets)
    check_usable(warehouse)
    sources = load_sources(folder, year)
    if folder is not None:
        console.say("\n".join(sources.summary()))
    return PopulationPlan(
        identity.population_id(sources.identity, people_per_agent, seed),
        {
            "sources": SourcesConfig(directory=str(folder or ""), year=year),
            "population": PopulationConfig(scale=people_per_agent, seed=seed),
        },
    )
