"""A made-up territory, so that the model can be tried without downloading anything."""

import numpy as np
import polars as pl

from sources.territory.labels import PROFESSIONS, SECTORS
from sources.territory.model import TerritorySources
from sources.territory.readers.outlines import KM_PER_DEGREE, PLACES
from sources.territory.readers.sheet import facts, shares

NAME = "Fictional territory"
FILE = "generated"
YEARS = (2000, 2010, 2015, 2020)

# None of these figures describes a real place. The map lies at sea, around 0°N 0°E.
SIDE, SPACING_KM = 6, 6.0
TOWN, MARKET_TOWNS, HAMLET, DESERTED = 14, (10, 28), 30, 35  # positions on the grid
TOWN_PEOPLE, MARKET_TOWN_PEOPLE, VILLAGE_PEOPLE, HAMLET_PEOPLE = 6000, 1600, 260, 3
SUBURB_KM = 10.0


def fictional_territory() -> TerritorySources:
    """A town with growing suburbs, two market towns, villages, a hamlet and an empty commune."""
    rng = np.random.default_rng(0)
    cells = np.indices((SIDE, SIDE)).reshape(2, -1).T
    km = (cells + rng.uniform(0.2, 0.8, cells.shape)) * SPACING_KM
    codes = [f"X{number:04}" for number in range(1, len(km) + 1)]
    to_town = np.linalg.norm(km - km[TOWN], axis=1)

    people = VILLAGE_PEOPLE * rng.lognormal(0, 0.5, len(km)) * np.where(to_town < SUBURB_KM, 2, 1)
    people[list(MARKET_TOWNS)] = MARKET_TOWN_PEOPLE
    people[[TOWN, HAMLET, DESERTED]] = TOWN_PEOPLE, HAMLET_PEOPLE, 0
    is_town = np.isin(np.arange(len(km)), (TOWN, *MARKET_TOWNS))
    growth = np.where(is_town, -0.002, np.where(to_town < SUBURB_KM, 0.008, -0.006))

    def count(town: float, village: float) -> np.ndarray:
        return np.where(is_town, town, village)

    tables = []
    for year in YEARS:
        persons = np.rint(people * np.exp(growth * (year - YEARS[-1])))
        households, working_age = persons / count(2.0, 2.3), persons * 0.6
        active = working_age * 0.75
        counts = {
            "population": (persons, np.ones(len(km))),
            "households": (households, persons),
            "vacant_dwellings": (households * 0.12, households),
            "jobs": (persons * count(0.65, 0.22), persons),
            "active": (active, working_age),
            "unemployed": (active * count(0.11, 0.07), active),
        }
        tables += [
            facts(FILE, codes, topic, year, {"": n}, of) for topic, (n, of) in counts.items()
        ]
        breakdowns = {
            "professions": (PROFESSIONS, (1, 7, 10, 24, 32, 26), (12, 8, 6, 20, 29, 25)),
            "job_sectors": (SECTORS, (1, 18, 6, 75), (30, 8, 12, 50)),
        }
        for topic, (labels, *columns) in breakdowns.items():
            values = {
                key: persons * count(*pair) for key, *pair in zip(labels, *columns, strict=True)
            }
            tables.append(shares(FILE, codes, topic, year, values))
    return TerritorySources(NAME, YEARS[-1], _map(codes, km), pl.concat(tables), fictional=True)


def _map(codes: list[str], km: np.ndarray) -> pl.DataFrame:
    import shapely

    points = shapely.multipoints(km / KM_PER_DEGREE)
    land = shapely.box(0, 0, *[SIDE * SPACING_KM / KM_PER_DEGREE] * 2)
    cells = shapely.get_parts(shapely.voronoi_polygons(points, extend_to=land, ordered=True))
    outlines = shapely.intersection(cells, land)
    columns = [
        codes,
        [f"Fictional {number}" for number in range(1, len(codes) + 1)],
        *(km / KM_PER_DEGREE).T,
        shapely.area(outlines) * KM_PER_DEGREE**2,
        shapely.to_geojson(outlines).tolist(),
    ]
    return pl.DataFrame(columns, PLACES, orient="col")
