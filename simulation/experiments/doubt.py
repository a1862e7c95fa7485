"""Doubt about the model: the same effects under other parameter sets that fit about as well."""

import csv
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
from scipy.special import fdtrc, fdtri, ndtri, stdtr

from simulation.labour import PARAMETERS, check_values
from simulation.labour.values.catalogue import DEFAULT_PARAMETERS

__all__ = ["NOT_ASKED", "Doubt", "model_range", "plan_doubt"]

ALTERNATIVES = files("simulation.labour.values") / "sets" / f"{DEFAULT_PARAMETERS}-alternatives.csv"
RANGE = (0.05, 0.95)
SIGNIFICANCE = 0.05

Values = Mapping[str, float]


@dataclass(frozen=True)
class Doubt:
    """Each set is given `pairs` pairs of runs. `note` tells the user so, or why there is none."""

    note: str
    sets: tuple[Values, ...] = ()
    pairs: int = 0


NOT_ASKED = Doubt("No model range: it was turned off.")


def plan_doubt(parameters: str, replications: int, held: Collection[str]) -> Doubt:
    """The sets share at most as many pairs again. Values in `held` do not vary between them."""
    if parameters != DEFAULT_PARAMETERS or not ALTERNATIVES.is_file():
        return Doubt(f"No model range: no sets that fit about as well come with {parameters}.")
    if replications == 1:
        return Doubt("No model range: one pair cannot tell it from chance.")
    every = _alternatives()
    sets = tuple(
        {name: value for name, value in each.items() if name not in held}
        for each in every[:replications]
    )
    pairs = replications // len(sets)
    share = "" if len(sets) == len(every) else f" of the {len(every)}"
    note = (
        f"The model range is the middle 90% of the effects under {len(sets)}{share} parameter sets "
        f"that fit about as well, at {pairs} pair{'s' * (pairs > 1)} each, less the spread that "
        "chance gives them."
    )
    if kept := sorted(every[0].keys() & held):
        note += f" It holds no doubt about what you set or change: {', '.join(kept)}."
    return Doubt(note, sets, pairs)


def _alternatives() -> list[Values]:
    rows = csv.DictReader(ALTERNATIVES.read_text(encoding="utf-8-sig").splitlines())
    return [
        check_values({name: float(text) for name, text in row.items()}, str(ALTERNATIVES))
        for row in rows
    ]


def model_range(
    default: np.ndarray, others: np.ndarray, sets: Sequence[Values]
) -> dict[str, np.ndarray | list[str | None]]:
    """From differences by [replication, quantity] and by [set, replication, quantity].

    A set's mean effect strays from the default's by doubt and by chance, whose variances add up.
    Chance is measured between replications of one set, and the strays are shrunk until only the
    rest of their variance is left. A quantity that some run leaves undefined has no range.
    """
    count, (kinds, pairs, _) = len(default), others.shape
    centre, means = default.mean(axis=0), others.mean(axis=1)
    freedom = count - 1 + kinds * (pairs - 1)
    within = ((default - centre) ** 2).sum(axis=0) + ((others - means[:, None]) ** 2).sum((0, 1))
    noise, strays = within / freedom, means - centre
    seen, chance = (strays**2).mean(axis=0), noise * (1 / pairs + 1 / count)
    most = np.maximum(seen, chance) * fdtri(freedom, kinds, 1 - SIGNIFICANCE) - chance
    overall = (count * centre + pairs * means.sum(axis=0)) / (count + kinds * pairs)
    between = count * (centre - overall) ** 2 + pairs * ((means - overall) ** 2).sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        real = np.where(seen == 0, 0, np.maximum(0, 1 - chance / seen))
        p_value = np.where(seen == 0, 1, fdtrc(kinds, freedom, between / kinds / noise))
    low, high = np.quantile(strays * np.sqrt(real), RANGE, axis=0)
    return {
        "model_low": centre + np.minimum(low, 0),  # the default is a set that fits, too
        "model_high": centre + np.maximum(high, 0),
        "model_p_value": p_value,
        "model_margin": ndtri(RANGE[1]) * np.sqrt(most),
        "hangs_on": _drivers(means, np.sqrt(noise / pairs), freedom, sets),
    }


def _drivers(
    means: np.ndarray, error: np.ndarray, freedom: int, sets: Sequence[Values]
) -> list[str | None]:
    """The value along which each effect slopes most surely, if more than chance would have it.

    Many values are tried, so Bonferroni's rule applies. Half of the risk goes to the few that are
    assumed, since the calibrated ones follow them from set to set.
    """
    names = [name for name in sets[0] if len({each[name] for each in sets}) > 1]
    if not names:
        return [None] * means.shape[1]
    values = np.array([[each[name] for each in sets] for name in names])
    values = values - values.mean(axis=1, keepdims=True)
    slopes = np.abs(values @ (means - means[0])) / np.linalg.norm(values, axis=1, keepdims=True)
    fitted = np.isin(
        names, [name for name in PARAMETERS if PARAMETERS[name].status == "calibrated"]
    )
    rivals = 2 * np.where(fitted, fitted.sum(), (~fitted).sum())
    with np.errstate(divide="ignore", invalid="ignore"):
        risks = np.nan_to_num(2 * stdtr(freedom, -slopes / error) * rivals[:, None], nan=1)
    return [names[risk.argmin()] if risk.min() < SIGNIFICANCE else None for risk in risks.T]
