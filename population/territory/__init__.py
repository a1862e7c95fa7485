"""The people, dwellings and jobs of a set of communes, built from tables without a sample."""

from population.territory.build import build_territory
from population.territory.commuting import common_part, distance_decay, generate_network
from population.territory.model import Territory

__all__ = ["Territory", "build_territory", "common_part", "distance_decay", "generate_network"]
