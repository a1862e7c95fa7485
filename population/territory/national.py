"""National curves by single year of age, both sexes together: PRIMA's people have no sex."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from population.model import Floats
from sources import Sources
from sources.categories import AGE_BANDS, BAND_YEARS, FIRST_WORKING_AGE, LAST_WORKING_AGE
from sources.territory.figures import france
from sources.territory.labels import AGES, MAX_AGE

OLDEST_AGE_BUILT = 99


@dataclass(frozen=True)
class NationalLaws:
    pyramid: Floats  # shares, summing to 1
    death: Floats  # within the year, for someone of this age on 1 January
    death_level: float  # of the starting year, against `death`, which is of 2014
    student: Floats  # this and the next three are shares of each age, and sum to 1
    retired: Floats
    inactive: Floats
    active: Floats
    unemployed: Floats  # share of the active
    in_couple: Floats
    alone: Floats
    with_parents: Floats
    age_gap_mean: float
    age_gap_sd: float


def national_laws(sources: Sources, year: int) -> NationalLaws:
    persons = _by_age(sources["population_by_age"], pl.col("persons").sum())
    persons[OLDEST_AGE_BUILT + 1 :] = 0
    wanted = france("people", "by_decade_of_age", year)
    decade = np.minimum(np.arange(AGES) // 10, len(wanted) - 1)
    persons *= (wanted / np.bincount(decade, persons))[decade]
    family = dict(sources["family_figures"].select("figure", "value").iter_rows())
    student, retired, inactive, active = _status_shares(sources["students_and_retirees"])
    # The published shares of 18-24 and 25-29 are put at the middle of their bands. Ours: nearly
    # every minor lives with a parent, and 3% of adults live in someone else's household.
    with_parents = np.interp(
        np.arange(AGES),
        [17, 21, 27, 35],
        [
            0.99,
            family["with_parents_18_24_percent"] / 100,
            family["with_parents_25_29_percent"] / 100,
            0.03,
        ],
    )
    return NationalLaws(
        pyramid=persons / persons.sum(),
        death=_death(sources),
        death_level=float(france("deaths", "level", year)),
        student=student,
        retired=retired,
        inactive=inactive,
        active=active,
        unemployed=_unemployment(sources["unemployment_rates"]),
        in_couple=_from_bands(sources["couples_by_age"]),
        alone=_from_bands(sources["living_alone_by_age"]),
        with_parents=with_parents,
        age_gap_mean=family["mean_age_gap"],
        age_gap_sd=_age_gap_sd(family["mean_age_gap"], family["mean_absolute_age_gap"]),
    )


def _by_age(table: pl.DataFrame, value: pl.Expr) -> Floats:
    rows = table.filter(pl.col("age") <= MAX_AGE).group_by("age").agg(value.alias("value"))
    curve = np.zeros(AGES)
    curve[rows["age"].to_numpy()] = rows["value"].to_numpy()
    return curve


def _death(sources: Sources) -> Floats:
    table = sources["death_rates"].join(sources["population_by_age"], on=["sex", "age"])
    deaths = (pl.col("deaths_per_100000").cast(pl.Float64) * pl.col("persons")).sum()
    reached = _by_age(table, deaths / pl.col("persons").sum() / 100_000)
    last = np.flatnonzero(reached)[-1]
    reached[last:] = np.geomspace(reached[last], 1, AGES - last)
    return np.append(reached[1:], 1.0)  # the table is by the age reached during the year


def _status_shares(table: pl.DataFrame) -> Floats:
    statuses = ("student", "retired", "other_inactive", "active")
    counts = np.array([_by_age(table.filter(status=s), pl.col("persons").sum()) for s in statuses])
    counts[0, :FIRST_WORKING_AGE] = 1
    counts[1, LAST_WORKING_AGE + 1 :] = 1
    return counts / counts.sum(axis=0)


def _unemployment(table: pl.DataFrame) -> Floats:
    rates = dict(table.group_by("age_band").agg(pl.col("percent").mean()).iter_rows())
    middles = FIRST_WORKING_AGE + BAND_YEARS * np.arange(len(AGE_BANDS)) + BAND_YEARS // 2
    return np.interp(np.arange(AGES), middles, [rates[band] / 100 for band in AGE_BANDS])


def _from_bands(table: pl.DataFrame) -> Floats:
    """A share published by age band, joined by straight lines between the bands' middles."""
    middle = (pl.col("age_min") + pl.col("age_max").fill_null(OLDEST_AGE_BUILT)) / 2
    bands = table.group_by(middle.alias("age")).agg(pl.col("percent").mean()).sort("age")
    return np.interp(np.arange(AGES), bands["age"], bands["percent"] / 100)


def _age_gap_sd(mean: float, mean_absolute: float) -> float:
    """The deviation of the normal law that has this mean and this mean absolute value."""
    from scipy.special import erf  # imported late: workers only receive the result

    sd = np.linspace(0.1, 20, 2000)
    z = mean / sd / np.sqrt(2)
    absolute = sd * np.sqrt(2 / np.pi) * np.exp(-(z**2)) + mean * erf(z)
    return float(np.interp(mean_absolute, absolute, sd))
