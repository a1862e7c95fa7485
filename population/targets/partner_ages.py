"""Make the ages of the women in couples agree with those of the men.

Shares in a couple from one year, applied to the pyramid of another, can leave more old wives than
there are old husbands: the pyramid of 1975 lacks the men who died in the wars.
"""

import numpy as np

from population.model import Floats
from population.targets.ages import AGES
from population.targets.places import FEMALE, MALE, PARENT, PARTNER
from population.targets.published import ratio

MAX_MISMATCH_YEARS = 1.5
BLUR_YEARS = 3.0  # single cohorts of unequal size are no mismatch


def partner_corrections(persons: Floats, mean_gap: float) -> Floats | None:
    """Factors for a table by [sex, age, place] that thin each sex where it is in excess.

    None if the partners' ages already agree, once shifted by `mean_gap`.
    """
    factors, worst = np.ones_like(persons), 0.0
    for place in (PARTNER, PARENT):
        women, men = persons[FEMALE, :, place], persons[MALE, :, place]
        wives = _blurred(men, -mean_gap)
        years_apart = np.abs(np.cumsum(_blurred(women, 0) - wives)).sum()
        worst = max(worst, float(ratio(years_apart, women.sum())))
        factors[FEMALE, :, place] = ratio(wives, _blurred(women, 0))
        factors[MALE, :, place] = ratio(_blurred(women, mean_gap), _blurred(men, 0))
    return np.minimum(factors, 1) if worst > MAX_MISMATCH_YEARS else None


def _blurred(people: Floats, shift: float) -> Floats:
    kernel = np.exp(-(((AGES[:, None] - AGES - shift) / BLUR_YEARS) ** 2) / 2)
    return kernel / kernel.sum(axis=0) @ people
