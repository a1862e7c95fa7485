"""Private firms: one unit for each director, which together employ every private employee."""

from dataclasses import dataclass

import numpy as np

from population.methods.integerisation import DrawError, apportion
from population.methods.sampling import midpoints, quantiles, shuffled
from population.model import MAX_UNIT_EMPLOYEES, Integers
from population.targets.firms import SizeClass


@dataclass(frozen=True)
class Units:
    employees: Integers
    legal_size: Integers


def size_units(
    classes: tuple[SizeClass, ...],
    scale: float,
    employees: int,
    directors: int,
    rng: np.random.Generator,
) -> Units:
    """Sizes are evenly spaced quantiles of each class: the seed only changes their order."""
    staffs = apportion(np.array([each.employees for each in classes]), employees)
    employers = [
        _units_of(each, scale, int(staff)) for each, staff in zip(classes, staffs, strict=True)
    ]
    without_staff = directors - sum(len(each.employees) for each in employers)
    if without_staff < 0:
        raise DrawError("there are fewer directors than employers")
    empty = np.zeros(without_staff, dtype=np.int32)
    order = shuffled(directors, rng)
    return Units(
        np.concatenate([*(each.employees for each in employers), empty], dtype=np.int32)[order],
        np.concatenate([*(each.legal_size for each in employers), empty], dtype=np.int32)[order],
    )


def _units_of(size_class: SizeClass, scale: float, staff: int) -> Units:
    """The units of one class, with exactly `staff` employees."""
    is_split = size_class.sizes[-1] > MAX_UNIT_EMPLOYEES
    least, most = (1, MAX_UNIT_EMPLOYEES) if is_split else size_class.sizes[[0, -1]]
    count = min(max(round(size_class.units.sum() / scale), -(-staff // most)), staff // least)
    if count * most < staff:
        raise DrawError(f"{staff} employees cannot make firms of {size_class.label} employees")
    drawn = quantiles(size_class.units, midpoints(count))
    legal_size = size_class.sizes[drawn]
    # Rounding the running total shares an establishment's staff evenly between its units.
    running = np.rint(np.cumsum(legal_size / size_class.pieces[drawn]))
    sizes = np.clip(np.diff(running, prepend=0).astype(np.int64), least, most)
    while missing := staff - int(sizes.sum()):
        free = np.flatnonzero(sizes < most if missing > 0 else sizes > least)
        chosen = free[(midpoints(min(abs(missing), len(free))) * len(free)).astype(np.int64)]
        sizes[chosen] += np.sign(missing)
    return Units(sizes, np.maximum(legal_size, sizes) if is_split else sizes)
