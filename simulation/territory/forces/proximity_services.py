"""Jobs in services to residents, which follow the population (section 8.1.2.2, table 8.3)."""

import numpy as np

from population.model import Floats, Integers
from population.territory import Territory
from sources.territory.figures import chapter

# The chapter takes each commune's most frequented commune from a survey that we lack. We take the
# nearest commune that is this large and has more jobs than employed residents, or the largest.
CENTRE_POPULATION = 1000
KM_PER_MINUTE = 0.7  # as the crow flies


def service_classes(territory: Territory) -> Integers:
    """The row of table 8.3 for each commune."""
    population, people = territory.population, territory.individuals
    employed = np.bincount(people["commune"][people["workplace"] >= 0], minlength=len(population))
    is_centre = (population >= CENTRE_POPULATION) & (territory.job_offers.sum((1, 2)) >= employed)
    is_centre[population.argmax()] = True
    minutes = territory.km[:, is_centre].min(axis=1) / KM_PER_MINUTE
    return np.searchsorted(chapter("proximity_services", "up_to_minutes"), minutes)


def service_jobs(population: Integers, classes: Integers) -> Floats:
    """P (β0 + β1 ln P), and none in a commune too small for that to be positive."""
    intercept, slope = (chapter("proximity_services", name) for name in ("intercept", "slope"))
    per_resident = intercept[classes] + slope[classes] * np.log(np.maximum(population, 1))
    return np.asarray(population * np.maximum(per_resident, 0))
