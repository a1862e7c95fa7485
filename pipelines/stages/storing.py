"""From checked results to the warehouse."""

from pathlib import Path

import warehouse
from pipelines.stages.records import BuiltPopulation
from sources.errors import InputError


def store(path: Path, built: BuiltPopulation, *results: warehouse.Record) -> bool:
    """Store results with their population, together. False if they wait for the file to be free."""
    for result in results:
        if result.attributes["population_id"] != built.id:
            raise InputError(f"The population has changed since {result.id}. Simulate it again.")
    return warehouse.save(path, built.record(), *results)
