"""Distances between communes and to the territory's border, as the crow flies."""

import numpy as np
import polars as pl

from population.model import Floats
from sources.territory.readers.outlines import to_km

GAP_KM = 0.05  # simplified outlines leave slivers between neighbours, which are no border


def centres(communes: pl.DataFrame) -> Floats:
    degrees = communes.select("longitude", "latitude").to_numpy()
    return to_km(degrees, _middle_latitude(communes))


def distances(communes: pl.DataFrame) -> Floats:
    points = centres(communes)
    return np.asarray(np.linalg.norm(points[:, None] - points[None, :], axis=2))


def border_distances(communes: pl.DataFrame) -> Floats:
    """To the outer edge of the outlines or, without them, of the centres' convex hull."""
    import shapely

    points = shapely.points(centres(communes))
    if communes["outline"].null_count():
        radius = np.sqrt(communes["area_km2"].to_numpy().mean() / np.pi)
        land = shapely.multipoints(points).convex_hull.buffer(radius)
    else:
        latitude = _middle_latitude(communes)
        outlines = shapely.from_geojson(communes["outline"].to_list())
        flat = shapely.transform(outlines, lambda degrees: to_km(degrees, latitude))
        land = shapely.union_all(shapely.buffer(flat, GAP_KM, quad_segs=1))
    edge = shapely.multilinestrings(shapely.get_exterior_ring(shapely.get_parts(land)))
    return np.asarray(shapely.distance(points, edge))


def _middle_latitude(communes: pl.DataFrame) -> float:
    return float(communes["latitude"].to_numpy().mean())
