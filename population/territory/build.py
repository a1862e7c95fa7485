"""From commune tables to a territory: ages, households, activity, workplaces, jobs, dwellings."""

import numpy as np
import polars as pl

from population.model import Floats, Integers
from population.territory import space
from population.territory.activity import assign_activity, of_working_age
from population.territory.commuting import distance_decay
from population.territory.dwellings import assign_dwellings
from population.territory.evidence import Evidence
from population.territory.households import build_households
from population.territory.job_offers import assign_sectors
from population.territory.model import HEAD, INDIVIDUAL, Territory
from population.territory.national import NationalLaws, national_laws
from population.territory.sampling import spread
from population.territory.stand_ins import household_types, households_per_person, jobs_by_commune
from population.territory.trends import find_trends
from population.territory.workplaces import assign_workplaces
from sources import load_sources
from sources.errors import InputError
from sources.territory.figures import stand_in
from sources.territory.labels import (
    EMPLOYED,
    NONE,
    PROFESSIONS,
    UNEMPLOYED,
)
from sources.territory.model import TerritorySources


def build_territory(sources: TerritorySources, seed: int = 0, year: int | None = None) -> Territory:
    """The territory in `year`, by default that of its census."""
    evidence = Evidence(sources, sources.year if year is None else year)
    rng = np.random.default_rng(seed)
    laws = national_laws(load_sources(), evidence.year)
    km, border_km = space.distances(sources.communes), space.border_distances(sources.communes)

    population = evidence.population(evidence.year)
    if not population.any():
        raise InputError(f"Nobody lives in {sources.name} in {evidence.year}. Check the tables.")
    households = population * households_per_person(evidence)
    active, unemployed = evidence.ratio("active"), evidence.ratio("unemployed")

    people = _residents(evidence, population, _round_households(households, population), laws, rng)
    _give_activities(people, evidence, active, unemployed, laws, rng)
    jobs = jobs_by_commune(evidence, population, (people["status"] == EMPLOYED).sum())
    decay = distance_decay(sources.communes["area_km2"].to_numpy().mean())
    outside_share = assign_workplaces(
        people,
        np.rint(jobs).astype(int),
        evidence.ratio("local_workers"),
        km,
        border_km,
        decay,
        rng,
    )
    offers = assign_sectors(people, evidence, rng)
    homes = people["commune"][people["role"] == HEAD]
    rooms, vacant = assign_dwellings(homes, np.bincount(people["household"]), evidence, rng)

    def count(who: Integers | np.ndarray) -> Integers:
        return np.bincount(people["commune"][who], minlength=len(population))

    actives = count(np.isin(people["status"], (EMPLOYED, UNEMPLOYED)))
    margins = {
        "population": (population, count(people["age"] >= 0)),
        "households": (households, count(people["role"] == HEAD)),
        "jobs": (jobs, offers.sum(axis=(1, 2))),
    }
    if active is not None:
        margins["active"] = (active * count(of_working_age(people["age"])), actives)
    if unemployed is not None:
        margins["unemployed"] = (unemployed * actives, count(people["status"] == UNEMPLOYED))
    return Territory(
        name=sources.name,
        fictional=sources.fictional,
        year=evidence.year,
        communes=sources.communes,
        km=km,
        border_km=border_km,
        individuals=people,
        rooms=rooms,
        vacant_dwellings=vacant,
        job_offers=offers,
        outside_share=outside_share,
        national=laws,
        trends=find_trends(evidence, km),
        fit=_fit_table(sources.communes["code"], margins),
        inputs=evidence.inputs(),
    )


def age_cells(band: str) -> slice:
    first, last = band.split("-")
    return slice(int(first), int(last) + 1)


def _round_households(expected: Floats, population: Integers) -> Integers:
    """Each commune within 1 of its weighted count, and the total rounded once, not in each."""
    counts = np.floor(expected).astype(np.int64)
    counts[
        np.argsort(counts - expected, kind="stable")[: round(expected.sum()) - counts.sum()]
    ] += 1
    return np.clip(counts, np.minimum(population, 1), population)


def _residents(
    evidence: Evidence,
    population: Integers,
    households: Integers,
    laws: NationalLaws,
    rng: np.random.Generator,
) -> np.ndarray:
    ages = evidence.shares("ages", laws.pyramid, age_cells)
    types = household_types(evidence, population.sum() / households.sum())
    members = []
    for commune in np.flatnonzero(population):
        by_age = spread(ages[commune], population[commune], rng)
        members += build_households(by_age, households[commune], types[commune], laws, rng)
    people = np.full(len(members), NONE, dtype=INDIVIDUAL)
    people["household"], people["age"], people["role"] = np.array(members).T
    people["commune"] = np.repeat(np.arange(len(population)), population)
    people["household"] += (np.cumsum(households) - households)[people["commune"]]
    return people


def _give_activities(
    people: np.ndarray,
    evidence: Evidence,
    active: Floats | None,
    unemployed: Floats | None,
    laws: NationalLaws,
    rng: np.random.Generator,
) -> None:
    national = stand_in("actives", "by_age_and_profession").sum(axis=0)
    professions = evidence.shares("professions", national, PROFESSIONS.index)
    communes, firsts = np.unique(people["commune"], return_index=True)
    for commune, residents in zip(communes, np.split(people, firsts[1:]), strict=True):
        rates = [None if rate is None else rate[commune] for rate in (active, unemployed)]
        assign_activity(residents, rates[0], rates[1], professions[commune], laws, rng)


def _fit_table(codes: pl.Series, margins: dict[str, tuple]) -> pl.DataFrame:
    return pl.concat(
        pl.DataFrame({"commune": codes, "target": target.astype(float), "fitted": fitted}).select(
            "commune", pl.lit(margin).alias("margin"), "target", "fitted"
        )
        for margin, (target, fitted) in margins.items()
    )
