"""Puts the entries of a table on level, evenly spaced baselines."""

from collections.abc import Mapping

import numpy as np

from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.regular import evenly_spaced, made_alike

__all__ = ["level_baselines"]

MOST_MOVED = 0.35 * TYPE_PX
"""How far a line may be moved to make the lines even."""
OWN_LEVEL = 0.45 * TYPE_PX
"""A column that stands further from the others' lines, as differences do, was meant to."""
ASTRAY = 0.8 * TYPE_PX
"""An entry so far from its line is not on it, and stays where it is."""

Spot = tuple[int, tuple[int, int]]
"""A column's number, and a line: the row, and the line within the row."""


def level_baselines(measured: Mapping[Spot, float]) -> dict[Spot, float]:
    """Explain each baseline as its line's level and its column's drop, by median polish."""
    columns = {column: n for n, column in enumerate({column for column, _ in measured})}
    lines = {line: n for n, line in enumerate({line for _, line in measured})}
    grid = np.full((len(lines), len(columns)), np.nan)
    for (column, line), baseline in measured.items():
        grid[lines[line], columns[column]] = baseline
    drops = np.zeros(len(columns))
    for _ in range(3):
        drops = np.nanmedian(grid - np.nanmedian(grid - drops, axis=1)[:, None], axis=0)
    drops = np.array(made_alike(drops.tolist(), OWN_LEVEL))
    levels = np.nanmedian(grid - drops, axis=1)
    order = np.argsort(levels)
    levels[order] = evenly_spaced(levels[order], MOST_MOVED)
    level = {(c, line): float(levels[lines[line]] + drops[columns[c]]) for c, line in measured}
    return {s: level[s] if abs(level[s] - own) < ASTRAY else own for s, own in measured.items()}
