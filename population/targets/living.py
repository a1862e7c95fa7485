"""Expected persons by sex, age and place, fitted to the pyramid and the households together."""

import numpy as np

from population.methods.fitting import Margin, fit_table
from population.model import ADULT_AGE, MAX_AGE, MAX_MOTHER_GAP, MIN_PARENT_GAP, Floats
from population.targets.ages import AGES, AgeGroups, smooth_rates
from population.targets.households import MAN_ALONE, TYPE_TABLE, WOMAN_ALONE
from population.targets.living_profiles import (
    LAST_CHILD_AGE,
    children_of_couples,
    couples_and_alone,
    record_profiles,
)
from population.targets.partner_ages import partner_corrections
from population.targets.places import (
    COUPLE_CHILD,
    FEMALE,
    LONE_CHILD,
    MALE,
    OTHER,
    PARENT,
    PARTNER,
    PLACES,
    SINGLE,
    SOLE_PARENT,
    places_in,
)
from population.targets.published import figure, figure_share, ratio
from population.targets.reconciliation import Ledger
from sources import Sources
from sources.categories import SEXES

# Our assumptions. They shape the first guess; the fit sets the levels.
LAST_PARENT_AGE = 84
HOME_LEAVING_YEARS = 4.0  # from 30, the share living with parents fades at this pace...
STAYING_HOME_SHARE = 0.03  # ...towards this share, which itself falls to 0 at 60
LEAST_SHARE = 0.005  # leaves every possible place open to the fit
MOST_WITH_PARENTS = 0.85  # of the adults who live neither alone nor in a couple
LEAST_LONE_CHILD_SHARE = 0.05

ADULT = AGES >= ADULT_AGE
SWEEP_TOLERANCE = 1e-5
MAX_PARTNER_ROUNDS = 8
PARENTHOOD_RATES = np.geomspace(0.01, 5, 200)


def living_with_parents(sources: Sources, pyramid: Floats) -> Floats:
    """A first guess at the share of each age that lives with a parent."""
    groups = AgeGroups(((ADULT_AGE, 24), (25, 29)))
    names = ("with_parents_18_24_percent", "with_parents_25_29_percent")
    rates = np.array([figure_share(sources, "family_figures", name) for name in names])
    falling = 1 / (1 + np.exp((AGES - groups.bounds[0][1]) / HOME_LEAVING_YEARS))
    shares = smooth_rates(groups, rates, pyramid.sum(axis=0), falling, "family_figures")
    last = groups.bounds[-1][1]
    later = (last < AGES) & (AGES <= LAST_CHILD_AGE)
    fading = np.exp((last - AGES[later]) / HOME_LEAVING_YEARS)
    staying = np.interp(AGES[later], (last, LAST_CHILD_AGE + 1), (STAYING_HOME_SHARE, 0))
    shares[later] = staying * (1 - fading) + shares[last] * fading
    return np.where(ADULT, shares, 1.0)


def children_by_mother(births: Floats, women: Floats, children: Floats) -> Floats:
    """`children` by [mother's age, own age], spread over mothers by the birth rates."""
    gap = AGES[:, None] - AGES
    possible = (gap >= MIN_PARENT_GAP) & (gap <= MAX_MOTHER_GAP)
    mothers = women * (ADULT & (AGES <= LAST_PARENT_AGE))
    weights = np.where(possible, births[np.clip(gap, 0, MAX_AGE)], 0) * mothers[:, None]
    return ratio(weights, weights.sum(axis=0)) * children


def expect_places(
    sources: Sources,
    pyramid: Floats,
    households: Floats,
    with_parents: Floats,
    children_per_woman: Floats,
    ledger: Ledger,
) -> Floats:
    """Persons by [sex, age, place]."""
    seed = pyramid[..., None] * _first_guess(
        sources, pyramid, places_in(households), with_parents, children_per_woman
    )
    persons = _fit(sources, seed, pyramid, households)
    gap = figure(sources, "family_figures", "mean_age_gap")
    for _ in range(MAX_PARTNER_ROUNDS):
        corrections = partner_corrections(persons, gap)
        if corrections is None:
            break
        persons = _fit(sources, persons * corrections, pyramid, households)
    record_profiles(sources, persons, ledger)
    return persons


def _first_guess(
    sources: Sources,
    pyramid: Floats,
    places: Floats,
    with_parents: Floats,
    children_per_woman: Floats,
) -> Floats:
    """Shares by [sex, age, place] that follow the published age profiles."""
    couples, alone = couples_and_alone(sources, pyramid)
    everyone = pyramid.sum(axis=0)

    # Those in no couple are children, alone, lone parents or others, in that order of claim.
    unattached = 1 - couples
    alone = unattached * np.minimum(ratio(alone * everyone, (unattached * pyramid).sum(axis=0)), 1)
    spare = unattached - alone
    at_home = ratio(with_parents * everyone, (spare * pyramid).sum(axis=0))
    child = spare * np.where(ADULT, np.minimum(at_home, MOST_WITH_PARENTS), 1)
    spare = np.maximum(spare - child, LEAST_SHARE) * ADULT

    gap = figure(sources, "family_figures", "mean_age_gap")
    per_adult = np.tile(children_per_woman, (len(SEXES), 1))
    per_adult[MALE] = np.interp(AGES - gap, AGES, children_per_woman) * (AGES <= LAST_PARENT_AGE)
    parents = _parenthood(couples * pyramid, per_adult, np.full(len(SEXES), places[PARENT] / 2))
    lone = _parenthood(spare * pyramid, per_adult, _lone_parents(sources, places))
    of_couples = _share_with_couples(sources, (child * pyramid).sum(axis=0), places[COUPLE_CHILD])

    shares = np.zeros((*pyramid.shape, len(PLACES)))
    shares[..., SINGLE] = alone
    shares[..., PARTNER] = couples * (1 - parents)
    shares[..., PARENT] = couples * parents
    shares[..., SOLE_PARENT] = spare * lone
    shares[..., OTHER] = spare * (1 - lone)
    shares[..., COUPLE_CHILD] = child * of_couples
    shares[..., LONE_CHILD] = child * (1 - of_couples)
    return shares


def _parenthood(people: Floats, children: Floats, parents: Floats) -> Floats:
    """Shares 1 - exp(-rate * children per adult), at the rate that gives each sex's `parents`."""
    shares = 1 - np.exp(-PARENTHOOD_RATES[:, None, None] * children)
    nearest = np.abs((shares * people).sum(axis=-1) - parents).argmin(axis=0)
    return shares[nearest, range(len(SEXES))]


def _lone_parents(sources: Sources, places: Floats) -> Floats:
    """Lone parents by sex."""
    mothers = figure_share(sources, "family_figures", "lone_mothers_percent")
    return places[SOLE_PARENT] * np.where(np.arange(len(SEXES)) == FEMALE, mothers, 1 - mothers)


def _share_with_couples(sources: Sources, children: Floats, places: float) -> Floats:
    groups, counts = children_of_couples(sources, places)
    shares = ratio(counts, groups.sums(children))
    return np.clip(shares, LEAST_SHARE, 1 - LEAST_LONE_CHILD_SHARE)[groups.index]


def _fit(sources: Sources, seed: Floats, pyramid: Floats, households: Floats) -> Floats:
    """Fit rows of sex and age to columns of places, each kept for one sex or open to both."""
    places = places_in(households)
    lone_parents = _lone_parents(sources, places)
    columns = [
        ([FEMALE], SINGLE, households[WOMAN_ALONE].sum()),
        ([MALE], SINGLE, households[MAN_ALONE].sum()),
        *(
            ([sex], place, places[place] / 2)
            for sex in (FEMALE, MALE)
            for place in (PARTNER, PARENT)
        ),
        *(([sex], SOLE_PARENT, lone_parents[sex]) for sex in (FEMALE, MALE)),
        *(([FEMALE, MALE], place, places[place]) for place in (COUPLE_CHILD, LONE_CHILD, OTHER)),
    ]
    wide = np.zeros((*pyramid.shape, len(columns)))
    for column, (sexes, place, _) in enumerate(columns):
        wide[sexes, :, column] = seed[sexes, :, place]
    totals = np.array([total for *_, total in columns])
    names = [
        f"{list(PLACES)[place]} ({' or '.join(SEXES[sex] for sex in sexes)})"
        for sexes, place, _ in columns
    ]
    fitted = fit_table(
        wide,
        [Margin(TYPE_TABLE, (2,), totals), Margin("population_by_age", (0, 1), pyramid)],
        [SEXES, [f"age {age}" for age in AGES], names],
        tolerance=SWEEP_TOLERANCE,
    )
    return fitted @ np.eye(len(PLACES))[[place for _, place, _ in columns]]
