"""The second reader: it learns this page's own digits, and reads each figure by their shapes.

It finds a figure's digits for itself, and names each after its nearest likenesses in *other*
figures. It is not told what the first reader made of the figure, nor what is expected there.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablegen.collate.scan.glyphs import Glyphs, find_glyphs, spread
from tablegen.collate.scan.ink import Array, Pixels
from tablegen.collate.scan.ribbon import WINDOW_PX, Ribbon, lay_out
from tablegen.collate.scan.words import Word

__all__ = ["Shapes", "read_shapes"]

SPECIMENS = 100  # of each digit, at most
NEIGHBOURS = 3


@dataclass(frozen=True)
class Shapes:
    """The second reader's reading of one figure."""

    misfits: Array
    """For each glyph and each of the ten digits, 1 − its correlation with the nearest specimens."""

    @property
    def digits(self) -> str:
        return "".join(map(str, self.misfits.argmin(axis=1)))

    @property
    def margins(self) -> Array:
        """For each glyph, how many times worse the next best digit fits."""
        ranked = np.sort(self.misfits, axis=1) + 0.005
        margins: Array = ranked[:, 1] / ranked[:, 0]
        return margins


def read_shapes(page: Pixels, figures: Sequence[Word], taught: Mapping[int, str]) -> list[Shapes]:
    """Read every figure. `taught` has the known digits of some, by index, with ? for the others."""
    if not figures:
        return []
    ribbon = lay_out(page, figures)
    glyphs = find_glyphs(ribbon, taught)
    bounds = np.searchsorted(glyphs.owner, np.arange(len(figures) + 1))
    known = np.full(len(glyphs.left), -1)
    for index, digits in taught.items():
        if bounds[index + 1] - bounds[index] == len(digits):
            known[bounds[index] : bounds[index + 1]] = ["0123456789".find(d) for d in digits]
    misfits = _misfits(ribbon, glyphs, known)
    return [Shapes(misfits[first:last]) for first, last in pairwise(bounds)]


def _misfits(ribbon: Ribbon, glyphs: Glyphs, known: Array) -> Array:
    misfits = np.ones((len(known), 10))
    chosen = [spread(np.flatnonzero(known == digit), SPECIMENS) for digit in range(10)]
    every = np.concatenate(chosen)
    if not every.size:
        return misfits
    specimens = _vectors(ribbon, glyphs, 0, 0)[every]
    likeness = np.zeros((len(known), len(every)), np.float32)
    for dx, dy in np.ndindex(3, 3):
        np.maximum(likeness, _vectors(ribbon, glyphs, dx - 1, dy - 1) @ specimens.T, out=likeness)
    likeness[glyphs.owner[:, None] == glyphs.owner[every]] = 0  # No figure vouches for itself.
    for digit, members in enumerate(chosen):
        # A rare digit has too few specimens for an average.
        count = int(np.clip(len(members) // 4, 1, NEIGHBOURS))
        if len(members):
            nearest = np.sort(likeness[:, known[every] == digit], axis=1)[:, -count:]
            misfits[:, digit] = 1 - nearest.mean(axis=1)
    return misfits


def _vectors(ribbon: Ribbon, glyphs: Glyphs, dx: int, dy: int) -> Array:
    """The glyphs, less their neighbours' ink, as vectors whose products are correlations."""
    width = int((glyphs.right - glyphs.left).max()) + 2
    left = (glyphs.left + glyphs.right - width) // 2 + dx
    columns = left[:, None] + np.arange(width)
    start = np.minimum(glyphs.left, np.r_[0, glyphs.right[:-1] + 1])
    end = np.maximum(glyphs.right, np.r_[glyphs.left[1:] - 1, ribbon.starts[-1]])
    own = (columns >= start[:, None]) & (columns < end[:, None])
    windows = ribbon.windows(left, glyphs.top + dy, width) * own[:, None, :]
    flat = windows.reshape(len(windows), WINDOW_PX * width)
    flat -= flat.mean(axis=1, keepdims=True)
    vectors: Array = flat / (np.linalg.norm(flat, axis=1, keepdims=True) + 1e-6)
    return vectors
