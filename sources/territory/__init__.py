"""Commune tables in, one checked set of facts on one list of communes out."""

from sources.territory.fictional import fictional_territory
from sources.territory.folder import load_territory
from sources.territory.model import TerritorySources

__all__ = ["TerritorySources", "fictional_territory", "load_territory"]
