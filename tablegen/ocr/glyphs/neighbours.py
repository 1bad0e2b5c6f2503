"""Measuring how well a glyph fits each name, by its nearest neighbours in other figures."""

from typing import NamedTuple

import numpy as np

from tablegen.ocr.glyphs.templates import even_sample
from tablegen.ocr.image.clean import Array

__all__ = ["NAMES", "NO_DIGIT", "UNNAMED", "NearestGlyphs", "Specimens"]

NO_DIGIT = 10  # the name of a parenthesis, a comma, a scrap of a rule or a blot
NAMES = 11
UNNAMED = -1

Specimens = dict[int, Array]
"""Descriptions of some glyphs of each digit, from earlier pages."""


class Settings:
    """A distance is 1 less the correlation of two glyphs' descriptions."""

    most_specimens = 200  # of each name: more add time, and no accuracy
    weights = (0.5, 0.3, 0.2)  # of the nearest specimens: one alone may be misnamed
    specimens_for_a_neighbour = 8  # A rare digit has too few specimens for an average.
    least_distance = 0.01  # so that perfect print does not make slight differences look great
    unlike_any = 0.17  # A glyph so much further from every digit than is usual is none.
    carried = 6  # specimens of each digit that go on to the next page


def _least_in_each_row(distances: Array, count: int) -> Array:
    """In order. For so few, this is quicker than sorting. It overwrites them."""
    rows, least = np.arange(len(distances)), []
    for _ in range(count):
        columns = distances.argmin(axis=1)
        least.append(distances[rows, columns])
        distances[rows, columns] = np.inf
    return np.column_stack(least)


class NearestGlyphs(NamedTuple):
    vectors: Array
    """The description of each glyph of the page."""
    owners: Array
    """The figure that each belongs to."""
    carried: Specimens

    def misfits(self, names: Array, asked: Array | slice = slice(None)) -> Array:
        """Each asked glyph's distance from the specimens of each name, over the usual distance."""
        vectors, owners = self.vectors[asked], self.owners[asked]
        misfits = np.full((len(vectors), NAMES), np.inf)
        borrowed = self._borrowed(names)
        for name in range(NAMES):
            members = even_sample(np.flatnonzero(names == name), Settings.most_specimens)
            distances = 1 - vectors @ self.vectors[members].T
            distances[owners[:, None] == self.owners[members]] = np.inf  # not its own witness
            if name in borrowed:
                distances = np.hstack([distances, 1 - vectors @ borrowed[name].T])
            count = 1 + distances.shape[1] // Settings.specimens_for_a_neighbour
            if distances.size:
                weights = Settings.weights[:count]
                nearest = _least_in_each_row(distances, len(weights))
                misfits[:, name] = np.average(nearest, axis=1, weights=weights)
        misfits += Settings.least_distance
        best = misfits[names[asked] != UNNAMED].min(axis=1)
        usual = float(np.median(best)) if best.size else Settings.least_distance
        usual = min(usual, Settings.unlike_any)
        misfits[:, NO_DIGIT] = np.minimum(misfits[:, NO_DIGIT], Settings.unlike_any + 2 * usual)
        misfits /= usual
        return misfits

    def specimens_to_carry(self, names: Array) -> Specimens:
        own = {digit: self.vectors[names == digit] for digit in range(NO_DIGIT)}
        return self.carried | {
            digit: even_sample(vectors, Settings.carried).astype(np.float16)
            for digit, vectors in own.items()
            if len(vectors) >= Settings.carried
        }

    def _borrowed(self, names: Array) -> Specimens:
        """The carried specimens of the digits that are rare here, if the typeface is the same."""
        fits = [
            (self.vectors[names == digit] @ specimens.T).max(axis=1)
            for digit, specimens in self.carried.items()
        ]
        known = np.concatenate([[], *fits])
        if not known.size or np.median(known) < 1 - Settings.unlike_any / 2:
            return {}
        return {d: own for d, own in self.carried.items() if (names == d).sum() < Settings.carried}
