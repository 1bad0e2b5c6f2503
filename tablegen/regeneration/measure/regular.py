"""Makes measurements regular: lengths that are nearly the same become the same."""

from collections.abc import Sequence

import numpy as np

from tablegen.ocr.image.clean import Array

__all__ = ["alike_in_ratio", "evenly_spaced", "made_alike"]

SAME_PITCH = 0.16
"""Gaps between lines that differ by less than this share were meant to be equal."""


def made_alike(values: Sequence[float], tolerance: float) -> list[float]:
    """Replace each value by the median of its cluster. The fullest cluster is formed first."""
    given = np.array(values, float)
    result, free = given.copy(), np.ones(len(given), bool)
    near = abs(given[:, None] - given) <= tolerance
    while free.any():
        members = free & near[np.argmax(free * near[:, free].sum(axis=1))]
        result[members] = np.median(given[members])
        free &= ~members
    return list(result.tolist())


def alike_in_ratio(values: Sequence[float], share: float) -> list[float]:
    """Do the same for positive values, of which those within a share of each other are alike."""
    return list(np.exp(made_alike(np.log(values).tolist(), np.log1p(share))).tolist())


def evenly_spaced(levels: Array, most_moved: float) -> Array:
    """Give ascending levels a few exact pitches, such as one for rows and one for blocks.

    Where that would move a level too far, the upper and the lower half are spaced apart.
    """
    if len(levels) < 3:
        return levels
    kinds = np.array(alike_in_ratio(np.maximum(np.diff(levels), 1).tolist(), SAME_PITCH))
    gaps_above = np.cumsum(kinds[:, None] == np.unique(kinds), axis=0)
    counts = np.vstack([np.zeros(gaps_above.shape[1]), gaps_above])
    design = np.column_stack([np.ones(len(levels)), counts])
    even: Array = design @ np.linalg.lstsq(design, levels)[0]
    if abs(even - levels).max() <= most_moved:
        return even
    return np.concatenate([evenly_spaced(half, most_moved) for half in np.array_split(levels, 2)])
