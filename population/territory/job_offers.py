"""Jobs by commune, profession and sector, by iterative proportional fitting."""

import numpy as np

from population.methods.fitting import Margin, fit_table
from population.model import Floats, Integers
from population.territory.evidence import Evidence
from population.territory.sampling import shuffled_labels, spread
from sources.territory.figures import stand_in
from sources.territory.labels import PROFESSIONS, SECTORS

TOLERANCE = 0.02  # on sectors, well within their sampling error; professions are met exactly
# Sectors come from a sample of other people than the professions do. This share of each commune's
# sector margin follows from its professions, so that a village's farmers always have farms.
FROM_PROFESSIONS = 0.1
SWEEPS_TO_TERRITORY = 20


def assign_sectors(people: np.ndarray, evidence: Evidence, rng: np.random.Generator) -> Integers:
    """Set `sector` for those who work inside, and return the jobs that they hold.

    As in the chapter, the offer at the start is the jobs occupied.
    """
    codes = evidence.sources.communes["code"].to_list()
    workers = np.flatnonzero(people["workplace"] >= 0)
    cell = (
        people["workplace"][workers].astype(int) * len(PROFESSIONS) + people["profession"][workers]
    )
    held = np.bincount(cell, minlength=len(codes) * len(PROFESSIONS)).reshape(len(codes), -1)

    cross = stand_in("jobs", "by_profession_and_sector")
    implied = held @ (cross / cross.sum(axis=1, keepdims=True))
    shares = _sector_shares(people[workers], implied, evidence)
    by_sector = (
        FROM_PROFESSIONS * implied + (1 - FROM_PROFESSIONS) * shares * held.sum(axis=1)[:, None]
    )
    margins = [
        Margin("jobs by sector", (0, 2), by_sector),
        Margin("jobs by profession", (0, 1), held.astype(float)),
    ]
    seed = np.tile(cross, (len(codes), 1, 1))
    fitted = fit_table(seed, margins, [codes, PROFESSIONS, SECTORS], TOLERANCE)

    rows = zip(fitted.reshape(-1, len(SECTORS)), held.ravel().tolist(), strict=True)
    offers = np.array([spread(weights, total, rng) for weights, total in rows])
    sectors = np.concatenate([shuffled_labels(counts, rng) for counts in offers])
    people["sector"][workers[np.argsort(cell, kind="stable")]] = sectors
    return offers.reshape(fitted.shape)


def _sector_shares(workers: np.ndarray, implied: Floats, evidence: Evidence) -> Floats:
    """Published at the workplace if possible; else residents carry theirs to where they work."""
    overall = implied.sum(axis=0) + 1
    shares = _rows_to_one(implied, overall)
    if evidence.sources.years("resident_sectors"):
        at_home = evidence.shares("resident_sectors", overall, SECTORS.index)
        carried = np.zeros_like(implied)
        np.add.at(carried, workers["workplace"], at_home[workers["commune"]])
        # Farmers work at home, so commuters carry fewer farm jobs than their commune's share.
        farming = SECTORS.index("agriculture")
        carried[:, farming] = 0
        others = implied.sum(axis=1) - implied[:, farming]
        carried = _rows_to_one(carried, overall) * others[:, None]
        carried[:, farming] += implied[:, farming]
        shares = _rows_to_one(carried, overall)
    if evidence.sources.years("territory_job_sectors"):
        jobs = implied.sum(axis=1)
        wanted = evidence.shares("territory_job_sectors", overall, SECTORS.index)[0] * jobs.sum()
        for _ in range(SWEEPS_TO_TERRITORY):
            shares = _rows_to_one(shares * (wanted + 1) / (jobs @ shares + 1), overall)
    if evidence.sources.years("job_sectors"):
        shares = evidence.shares("job_sectors", _rows_to_one(shares + 1e-3, overall), SECTORS.index)
    return shares


def _rows_to_one(counts: Floats, if_empty: Floats) -> Floats:
    counts = np.where(counts.sum(axis=1, keepdims=True) > 0, counts, if_empty)
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))
