"""Least squares that misprints do not pull, with uncertainties."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tablegen.collate.diagnose.likelihood import Array, Mask, thinned

__all__ = ["Estimate", "correlation", "estimates", "least_squares", "with_uncertainty"]

_COVERAGE = 2
"""An uncertainty is so many standard errors: it holds the true value 19 times in 20."""
_DRAWS, _ROUNDS = 300, 7
_MISPRINT = 0.005
"""The chance of a figure that rounding cannot give."""


class Estimate(NamedTuple):
    values: Array
    root: Array
    """Times its transpose, it is their covariance."""
    noisy: bool = True
    scatter: float = 0

    @property
    def uncertainties(self) -> Array:
        return np.asarray(_COVERAGE * np.linalg.norm(self.root, axis=1))

    def blur(self, design: Array) -> Array:
        return np.asarray(np.linalg.norm(design @ self.root, axis=1))

    def cost(self, design: Array, shift: Array) -> float:
        """The bits that it takes to give the values as closely as they are known."""
        closeness = np.linalg.norm(shift) / np.linalg.norm(self.blur(design))
        return len(self.values) * (4 + math.log2(1 + closeness))


def correlation(left: Array) -> float:
    """Of each residual with the next."""
    return float(left[1:] @ left[:-1] / (left @ left or 1))


def least_squares(design: Array, left: Array, centre: Array | None = None) -> Estimate:
    """Least absolute deviations find the misprints, and least squares fit the rest.

    With a `centre`, each unknown is taken to lie within about 1 of it, should the figures not tell.
    """
    size = design.shape[1]
    prior = np.eye(size) * (1e-12 if centre is None else 1)
    prior_side = np.zeros(size) if centre is None else centre

    def solve(weights: Array) -> tuple[Array, Array]:
        q, r = np.linalg.qr(np.vstack([design * weights[:, None], prior]))
        root = np.linalg.inv(r).astype(float)
        return root @ (q.T @ np.concatenate([left * weights, prior_side])), root

    rest = left
    for _ in range(25):
        values, root = solve(np.maximum(np.abs(rest), 0.3) ** -0.5)
        before, rest = rest, left - design @ values
        if np.abs(rest - before).max() < 0.02:
            break
    moved = design.any(axis=1)
    for _ in range(2):
        kept = moved & (np.abs(rest) <= max(1.1, 6 * np.median(np.abs(rest[moved]))))
        variance = float(rest[kept] @ rest[kept]) / max(int(kept.sum()) - size, 1)
        scatter = math.sqrt(max(variance, 1 / 12))
        values, root = solve(kept / scatter)
        rest = left - design @ values
    # Residuals that follow one another are fewer witnesses than they seem.
    alike = min(max(correlation(rest[kept]), 0), 0.9)
    return Estimate(values, root * math.sqrt((1 + alike) / (1 - alike)), scatter=scatter)


def estimates(
    design: Array, left: Array, use: Mask, is_coarse: bool, centre: Array | None = None
) -> Iterator[Estimate]:
    """For figures with noise; then, if they may have none, for figures that are only rounded."""
    if not design[use].any():
        return
    rough = least_squares(design[use], left[use], centre)
    yield rough
    if rough.scatter < (0.6 if is_coarse else 0.4):
        some = thinned(use & design.any(axis=1))
        yield _sharpened(rough, design[some], left[some], is_coarse, centre)


def _sharpened(
    rough: Estimate, design: Array, left: Array, is_coarse: bool, centre: Array | None
) -> Estimate:
    """Rounding bounds each error, which tells much more than its variance does.

    This is the posterior's mean and covariance, by adaptive importance sampling.
    """
    chance = np.random.default_rng(0)
    values, root = rough.values, 1.5 * rough.root
    for _ in range(_ROUNDS):
        draws = 1.6 * chance.standard_normal((_DRAWS, len(values)))
        trials = values + draws @ root.T
        apart = np.abs(left - trials @ design.T)
        if is_coarse:
            logs = np.log(np.maximum(1 - apart, _MISPRINT)).sum(axis=1)
        else:
            logs = math.log(_MISPRINT) * (apart > 0.5).sum(axis=1)
        logs += 0.5 * ((draws / 1.6) ** 2).sum(axis=1)
        if centre is not None:
            logs -= 0.5 * ((trials - centre) ** 2).sum(axis=1)
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        mean = weights @ draws
        # Where few draws carry the weight, their spread is not to be trusted.
        floor = np.eye(len(values)) * 0.3 * (weights @ weights)
        spread = (draws - mean).T * weights @ (draws - mean) + floor
        values, root = values + root @ mean, root @ np.linalg.cholesky(spread)
    return Estimate(values, root, noisy=False, scatter=rough.scatter)


def with_uncertainty(value: float, uncertainty: float) -> str:
    """Both to the second figure of the uncertainty."""
    places = min(max(1 - math.floor(math.log10(uncertainty)), 0), 15)
    return f"{value:.{places}f} ± {uncertainty:.{places}f}".replace("-", "−")
