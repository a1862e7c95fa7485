"""Where each employed resident works: at home, in another commune, or Outside."""

import numpy as np

from population.model import Floats, Integers
from population.territory.commuting import generate_network
from population.territory.sampling import choose, shuffled_labels
from sources.territory.labels import EMPLOYED, OUTSIDE

# Our assumptions. Without a table, those who work in their own commune are this share of its
# jobs or of its employed residents, whichever are fewer.
LOCAL_SHARE = 0.7
# The chance of working in one's own commune, by profession, before scaling to the commune's total.
WORKS_AT_HOME = np.array([0.97, 0.7, 0.35, 0.35, 0.4, 0.35])
# Figure 8.8 gives no numbers: the share of commuters who cross the border, and how fast it fades.
OUTSIDE_SHARE_AT_BORDER = 0.3
BORDER_REACH_KM = 10.0


def assign_workplaces(
    people: np.ndarray,
    jobs: Integers,
    local_share: Floats | None,
    km: Floats,
    border_km: Floats,
    decay: float,
    rng: np.random.Generator,
) -> Floats:
    """Set `workplace`, and return each commune's chance that a commuter works Outside."""
    workers = np.flatnonzero(people["status"] == EMPLOYED)
    employed = np.bincount(people["commune"][workers], minlength=len(jobs))
    expected = LOCAL_SHARE * np.minimum(employed, jobs)
    if local_share is not None:
        expected = np.minimum(local_share * employed, np.minimum(employed, jobs))
    staying = np.rint(expected).astype(np.int64)

    # Where residents outnumber the jobs, the surplus must cross the border; where jobs are left
    # over, people from outside hold them, and the model does not offer them.
    near_border = np.exp(-border_km / BORDER_REACH_KM)
    commuters, places = employed - staying, jobs - staying
    crossing = max(OUTSIDE_SHARE_AT_BORDER * commuters @ near_border, (commuters - places).sum())
    outside = _withdraw(commuters, near_border, round(crossing), rng)
    leaving = commuters - outside
    arriving = places - _withdraw(places, near_border, places.sum() - leaving.sum(), rng)

    # A commune that dwarfs the others cannot find all its commuters a place in them.
    surplus = np.maximum(leaving + arriving - leaving.sum(), 0)
    flows = generate_network(leaving - surplus, arriving - surplus, km, decay, rng)
    staying += surplus

    for commune, residents in enumerate(np.split(workers, np.cumsum(employed)[:-1])):
        local = choose(WORKS_AT_HOME[people["profession"][residents]], staying[commune], rng)
        people["workplace"][residents[local]] = commune
        elsewhere = shuffled_labels(np.append(flows[commune], outside[commune]), rng)
        elsewhere[elsewhere == len(jobs)] = OUTSIDE
        people["workplace"][np.delete(residents, local)] = elsewhere
    exposed = commuters @ near_border
    return np.minimum(near_border * (outside.sum() / exposed if exposed else 0), 1)


def _withdraw(counts: Integers, weights: Floats, total: int, rng: np.random.Generator) -> Integers:
    """`total` units out of these counts, drawn without replacement by their commune's weight."""
    communes = np.repeat(np.arange(len(counts)), counts)
    taken = choose(weights[communes] / (1 + weights[communes]), total, rng)
    return np.bincount(communes[taken], minlength=len(counts))
