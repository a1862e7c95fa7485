"""Births, deaths and growth at the levels that the territory's own tables give."""

from collections.abc import Mapping

import numpy as np

from population.territory import Territory
from simulation.territory.parameters import first_guesses
from simulation.territory.rules.births import FERTILE_YEARS, FIRST_AGE, LAST_AGE
from simulation.territory.rules.records import RESIDENT, World
from sources.territory.labels import NONE

# Our assumption: a territory's gap with the growth of France falls by a factor e in this time.
GAP_FADES_YEARS = 40.0
_USUAL = first_guesses()


class Demography:
    """Levels are matched under the default parameters, so that a changed parameter still acts."""

    def __init__(self, territory: Territory, world: World, values: Mapping[str, float]) -> None:
        self._trends, self._life_table = territory.trends, territory.national.death
        self._values, self._fertility, self._mortality = values, 1.0, 1.0
        if values["own_trends"]:
            births, deaths = np.array(self._expected(world, 0)) / len(territory.individuals)
            if self._trends.birth_rate is not None and births:
                self._fertility = self._trends.birth_rate / births
            self._mortality = territory.national.death_level
            if self._trends.death_rate is not None:
                self._mortality = self._trends.death_rate / deaths

    def set_rates(self, world: World, year: int) -> None:
        world.laws["birth"], world.laws["death"] = self._rates(self._values, year)

    def net_migration(self, world: World, year: int, population: int) -> float:
        """The people that the year's growth calls for, beyond its births and deaths."""
        gap = self._trends.growth - self._trends.national_growth
        growth = self._trends.national_growth + gap * np.exp((0.5 - year) / GAP_FADES_YEARS)
        births, deaths = self._expected(world, year)
        return float(growth * population - births + deaths)

    def _rates(self, values: Mapping[str, float], year: int) -> tuple[float, np.ndarray]:
        """The chance of a birth, for a couple of an age to have children; of death, by age."""
        level = values["mortality_factor"] * np.exp(-values["mortality_decline"] * year)
        death = self._life_table * level * self._mortality
        death[-1] = 1
        return values["children_per_couple"] * self._fertility / FERTILE_YEARS, death

    def _expected(self, world: World, year: int) -> tuple[float, float]:
        birth, death = self._rates(_USUAL, year)
        is_resident = world.people["presence"] == RESIDENT
        ages, in_couple = world.people["age"][is_resident], world.people["partner"] != NONE
        fertile = in_couple[is_resident] & (ages + 1 >= FIRST_AGE) & (ages + 1 <= LAST_AGE)
        return birth * fertile.sum() / 2, death[ages].sum()
