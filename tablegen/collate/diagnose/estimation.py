"""The values of some constants that fit a copy best, from a start that may be far off."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from tablegen.collate.diagnose.likelihood import Array, Sample
from tablegen.collate.diagnose.regression import least_squares
from tablegen.collate.diagnose.variation import Point, Variation
from tablegen.errors import TablegenError

__all__ = ["best_values"]

_MOST_STEPS, _MOST_HALVINGS = 25, 6
_LONGEST_STEP = 3
"""In widths. A longer one may leap to another valley."""
_SETTLED = 0.05
"""In units: a step that moves no cell further ends the search."""
_CLOSE = 3
"""In units: a usual miss that is any greater makes other starts worth trying."""
_OTHER_STARTS = tuple(Fraction(n, 2) for n in range(-5, 7) if n)
"""In widths, so that they reach from a quarter below the book's value to more above."""


def best_values(variation: Variation, sample: Sample, free: Sequence[int]) -> Point:
    """Descend from the book's values. If that ends far from the entries, try a nearer start."""
    point = _descend(variation, sample, free, variation.own)
    if _miss(variation, sample, point) > _CLOSE:
        start = variation.own
        for n in free:
            trials = [start, *(variation.step(start, [n], [change]) for change in _OTHER_STARTS)]
            start = min(trials, key=lambda trial: _miss(variation, sample, trial))
        if start != variation.own:
            ends = (point, _descend(variation, sample, free, start))
            point = min(ends, key=lambda end: _miss(variation, sample, end))
    return point


def _miss(variation: Variation, sample: Sample, point: Point) -> float:
    """Return the mean miss in units, less the worst tenth. Infinite where the formulas fail."""
    try:
        misses = np.sort(np.abs(sample.residual - variation.shift(sample, point)))
    except TablegenError:
        return np.inf
    return float(misses[: len(misses) - len(misses) // 10].mean())


def _descend(variation: Variation, sample: Sample, free: Sequence[int], point: Point) -> Point:
    """Take Gauss and Newton's steps, each shortened until it brings the entries nearer."""
    for _ in range(_MOST_STEPS):
        slopes = variation.slopes(sample, point)[:, free]
        if not slopes.any():
            break
        left = sample.residual - variation.shift(sample, point)
        # The prior keeps a step short in a direction that the figures do not fix.
        changes = least_squares(slopes, left, np.zeros(len(free))).values
        if np.abs(slopes @ changes).max() < _SETTLED:
            break
        miss = _miss(variation, sample, point)
        trials = (variation.step(point, free, shorter) for shorter in _shortened(changes))
        nearer = next((trial for trial in trials if _miss(variation, sample, trial) < miss), None)
        if nearer is None:
            break
        point = nearer
    return point


def _shortened(changes: Array) -> Iterator[Array]:
    changes = changes * min(1, _LONGEST_STEP / np.abs(changes).max())
    return (changes / 2**halvings for halvings in range(_MOST_HALVINGS))
