"""How a page's cells move when its book is computed with other values of its constants."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tablegen.arithmetic import exact
from tablegen.collate.diagnose.evidence import Constants, Series
from tablegen.collate.diagnose.likelihood import Array, Sample

__all__ = ["Point", "Variation"]

Point = tuple[Fraction, ...]
"""A value for each constant."""

_NUDGE = Fraction(1, 10**14)
"""So small a step that no rounding within a formula falls otherwise."""


class Variation:
    """Changes in the constants are counted in their widths: tenths of the book's own values."""

    def __init__(self, constants: Constants) -> None:
        self.constants = constants
        self.names = list(constants.values)
        self.own: Point = tuple(constants.values.values())
        self.widths = [abs(value) / 10 or Fraction(1) for value in self.own]
        self._moves: dict[tuple[Series, Point], list[Fraction]] = {}

    def _moved(self, sample: Sample, point: Point) -> list[Fraction]:
        for series in sample.columns:
            if (series, point) not in self._moves:
                self._moves[series, point] = self._moved_column(series, point)
        return [move for series in sample.columns for move in self._moves[series, point]]

    def _moved_column(self, series: Series, point: Point) -> list[Fraction]:
        moves = dict.fromkeys(series.off, Fraction(0))
        if point == self.own:
            return list(moves.values())
        page = self.constants.page_with(series.page, dict(zip(self.names, point, strict=True)))
        # A critical table has other rows and columns with other constants.
        for panel in page.panels[series.panel_index :][:1]:
            labels = [column.label for column in panel.columns]
            for row in moves if series.column.label in labels else ():
                index = panel.row_index.get(series.panel.rows[row].value)
                if index is not None and (
                    other := panel.cells[index][labels.index(series.column.label)]
                ):
                    cell = series.cells[row]
                    moves[row] = (exact(other.unrounded) - exact(cell.unrounded)) / cell.last_place
        return list(moves.values())

    def shift(self, sample: Sample, point: Point) -> Array:
        """Return by how many units these values move each cell from the book's own."""
        return np.array(self._moved(sample, point), float)

    def slopes(self, sample: Sample, point: Point) -> Array:
        """Return the units by which each cell moves, for a change of 1 in each constant."""
        here = self._moved(sample, point)
        slopes = np.zeros((len(here), len(point)))
        for n in range(len(point)):
            there = self._moved(sample, self.step(point, [n], [_NUDGE]))
            slopes[:, n] = [float(b - a) for a, b in zip(here, there, strict=True)]
        # What moves further has jumped, as a rounded value does.
        is_smooth = np.abs(slopes) < 1e-9 * (np.abs(sample.value)[:, None] + 1e4)
        return np.where(is_smooth & (np.abs(slopes) > 1e-19), slopes / float(_NUDGE), 0)

    def step(self, point: Point, free: Sequence[int], changes: Array | Sequence[Fraction]) -> Point:
        """Return the point at which the `free` constants are changed by so much."""
        moved = list(point)
        for n, change in zip(free, changes, strict=True):
            moved[n] += Fraction(change) * self.widths[n]
        return tuple(moved)

    def changes(self, point: Point) -> Array:
        """Return how far each value is from the book's own."""
        pairs = zip(point, self.own, self.widths, strict=True)
        return np.array([(value - own) / width for value, own, width in pairs], float)
