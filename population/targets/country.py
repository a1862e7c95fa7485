"""The reconciled country, in persons: everything that depends on neither scale nor seed."""

from dataclasses import dataclass

import polars as pl

from population.model import ADULT_AGE, Floats, LifeRates
from population.targets.firms import SizeClass, expect_firms, expect_vacancies
from population.targets.households import expect_households, field_ratio
from population.targets.labour import DIRECTOR, FTC, OEC, expect_states
from population.targets.life_rates import birth_rates, life_rates
from population.targets.living import children_by_mother, expect_places, living_with_parents
from population.targets.occupations import expect_occupations
from population.targets.places import FEMALE
from population.targets.published import ratio, read_pyramid
from population.targets.reconciliation import Ledger
from sources import Sources


@dataclass(frozen=True)
class Targets:
    pyramid: Floats  # [sex, age]
    households: Floats  # [type, size]
    places: Floats  # [sex, age, place]
    children_per_woman: Floats  # living at home, by [her age, their age]
    states: Floats  # [sex, age, state]
    occupations: Floats  # [sex, age band, state, occupation, hours]
    firms: tuple[SizeClass, ...]
    vacancies: float
    rates: LifeRates
    reconciliation: pl.DataFrame


def reconcile(sources: Sources, ledger: Ledger | None = None) -> Targets:
    """Fit every table to the pyramid, which is never changed. Raises InputError if none can be."""
    ledger = ledger or Ledger()
    pyramid = read_pyramid(sources)
    field = field_ratio(sources, pyramid, ledger)

    with_parents = living_with_parents(sources, pyramid)
    children = with_parents * pyramid.sum(axis=0)
    minors, adults = children[:ADULT_AGE].sum(), children[ADULT_AGE:].sum()
    households = expect_households(sources, field, minors, adults, ledger)
    women = pyramid[FEMALE]
    per_woman = ratio(children_by_mother(birth_rates(sources), women, children), women[:, None])
    places = expect_places(
        sources, pyramid, households, with_parents, per_woman.sum(axis=1), ledger
    )

    states = expect_states(sources, pyramid, field, ledger)
    occupations = expect_occupations(sources, states, ledger)
    employees = states[..., [OEC, FTC]].sum()
    firms = expect_firms(sources, employees, states[..., DIRECTOR].sum(), ledger)
    return Targets(
        pyramid=pyramid,
        households=households,
        places=places,
        children_per_woman=per_woman,
        states=states,
        occupations=occupations,
        firms=firms,
        vacancies=expect_vacancies(sources, employees),
        rates=life_rates(sources, field, places, states, occupations),
        reconciliation=ledger.frame(),
    )
