"""A local linear model of noisy residuals: fitting its slopes, and finding its best step."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import lsq_linear

from simulation.calibration.loss import Loss

__all__ = ["Jacobian", "best_step", "fit_jacobian"]

RIDGE_ROUNDS = 8
SHARED_PRIOR = 0.02  # keeps a slope that looked null from being ruled out for good
OUTLIER_DEVIATIONS = 2.5
TINY = 1e-12
REWEIGHTINGS = 20
SMOOTHING = 0.01  # residuals smaller than this cost as their square


class Jacobian(NamedTuple):
    slopes: np.ndarray  # [residual, parameter]
    covariances: np.ndarray  # [residual, parameter, parameter]


def fit_jacobian(moves: np.ndarray, responses: np.ndarray, weights: np.ndarray) -> Jacobian:
    """Regress responses [pair, residual] on moves [pair, parameter], skipping those not finite."""
    fits = []
    for response in responses.T:
        seen = np.isfinite(response)
        fits.append(_ridge(moves[seen], response[seen], weights[seen]))
    slopes, covariances = zip(*fits, strict=True)
    return Jacobian(np.array(slopes), np.array(covariances))


def _ridge(
    moves: np.ndarray, response: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Ridge regression that learns one penalty for each slope (MacKay's evidence updates).

    An indicator depends strongly on few parameters, so this needs far fewer runs than one
    common penalty. Huber weights keep a collapsed market from bending the fit.
    """
    parameters = moves.shape[1]
    if not response.any():
        return np.zeros(parameters), np.zeros((parameters, parameters))
    spread = np.average(response**2, weights=weights)
    noise = spread / 2
    prior = np.full(parameters, noise / np.average((moves**2).sum(axis=1), weights=weights))
    trust = weights
    for _ in range(RIDGE_ROUNDS):
        weighted = moves.T * trust / noise
        covariance = np.linalg.inv(weighted @ moves + np.diag(1 / prior))
        slopes = covariance @ (weighted @ response)
        determined = np.maximum(1 - np.diag(covariance) / prior, TINY)
        errors = response - moves @ slopes
        freedom = max(weights.sum() - determined.sum(), 1)
        usual = OUTLIER_DEVIATIONS * noise**0.5
        noise = max(weights @ errors.clip(-usual, usual) ** 2 / freedom, spread * TINY**0.5)
        prior = slopes**2 / determined
        prior = prior + SHARED_PRIOR * np.mean(slopes**2 + np.diag(covariance))
        trust = weights / np.maximum(np.abs(errors) / (OUTLIER_DEVIATIONS * noise**0.5), 1)
    return slopes, covariance


def best_step(
    residuals: np.ndarray,
    jacobian: Jacobian,
    loss: Loss,
    damping: np.ndarray,
    bounds: tuple[np.ndarray, np.ndarray],
) -> np.ndarray:
    """Minimise the expected loss plus sum(damping x step^2) / 2, by reweighted least squares.

    Doubt about the slopes adds to each expected error, which shortens steps in directions
    that have been little explored.
    """
    known = np.isfinite(residuals)
    slopes, covariances = jacobian.slopes[known], jacobian.covariances[known]
    places, costs = (kink[:, known] for kink in loss.kinks())
    gaps = residuals[known] - places
    step = np.zeros(len(damping))
    for _ in range(REWEIGHTINGS):
        doubt = covariances @ step @ step
        weights = costs / np.sqrt((gaps + slopes @ step) ** 2 + doubt + SMOOTHING**2)
        total = weights.sum(axis=0)
        curvature = (slopes.T * total) @ slopes + np.tensordot(total, covariances, axes=1)
        gradient = slopes.T @ (weights * gaps).sum(axis=0)
        root = np.linalg.cholesky(curvature + np.diag(damping + TINY))
        goal = -solve_triangular(root, gradient, lower=True)
        step = lsq_linear(root.T, goal, bounds, method="bvls").x
    return step
