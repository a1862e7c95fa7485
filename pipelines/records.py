"""Populations and runs, as the warehouse takes them."""

from dataclasses import dataclass
from importlib.metadata import version
from typing import TYPE_CHECKING

from pipelines import identity
from population import Population
from sources import Sources
from warehouse import Record

if TYPE_CHECKING:
    from simulation.run import RunResult, RunSettings

VERSION = version("worksim")


@dataclass(frozen=True)
class BuiltPopulation:
    """A population with the very tables from which it was built."""

    id: str
    population: Population
    sources: Sources

    @classmethod
    def of(cls, population: Population, sources: Sources) -> "BuiltPopulation":
        key = identity.population_id(sources.fingerprint, population.scale, population.seed)
        return cls(key, population, sources)

    def record(self) -> Record:
        population = self.population
        attributes = {
            "scale": population.scale,
            "seed": population.seed,
            "fingerprint": self.sources.fingerprint,
            "version": VERSION,
        }
        tables = {
            "source_tables": self.sources.provenance(),
            "individuals": population.individuals,
            "households": population.households,
            "firms": population.firms,
            "jobs": population.jobs,
            "population_fit": population.fit,
            "population_reconciliation": population.reconciliation,
        }
        return Record("populations", self.id, attributes, tables)


def run_record(built: BuiltPopulation, settings: "RunSettings", result: "RunResult") -> Record:
    resolved = settings.resolved()
    attributes = {
        "population_id": built.id,
        "scenario": resolved["scenario"],
        "parameters": str(settings.parameters),
        "scale": built.population.scale,
        "seed": settings.seed,
        "replications": settings.replications,
        "warmup_weeks": settings.warmup,
        "weeks": settings.weeks,
        "settings": resolved,
        "engine_seconds": result.engine_seconds,
        "version": VERSION,
    }
    return Record("runs", identity.run_id(built.id, resolved), attributes, result.tables)
