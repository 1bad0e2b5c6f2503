"""The second reader: it learns this page's own digits, and reads each figure by their shapes.

It finds a figure's digits for itself, and names each after its nearest likenesses in *other*
figures. It is not told what the first reader made of the figure, nor what is expected there.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.collate.scan.glyphs import Glyphs, find_glyphs, spread
from tablegen.collate.scan.ribbon import WINDOW_PX, Ribbon, lay_out
from tablegen.collate.scan.words import Word

__all__ = ["Shapes", "read_shapes"]

SPECIMENS = 100  # of each digit, at most
NEIGHBOURS = 3
NO_DIGIT = 0.17  # A glyph that fits so much worse than most is a sign, a star or a blot.


@dataclass(frozen=True)
class Shapes:
    """The second reader's reading of one figure."""

    misfits: Array
    """For each glyph and each of the ten digits, 1 − its correlation with the nearest specimens."""
    usual_misfit: float

    def bears_out(self, taught: str | None) -> bool:
        return taught is None or re.fullmatch(taught.replace("?", "."), self.digits) is not None

    @property
    def oddness(self) -> Array:
        """For each glyph, how many times worse it fits than most do."""
        oddness: Array = self.misfits.min(axis=1) / (self.usual_misfit + 0.005)
        return oddness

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
    """Read every figure. `taught` has the known digits of some, by index, with ? for the others.

    Differences are often set in smaller or sloping type, which is then learnt apart.
    """
    if not figures:
        return []
    left, right, height = np.array([(w.left, w.right, w.height) for w in figures]).T
    columns = (left[:, None] < right) & (right[:, None] > left)
    sizes = np.array([np.median(height[column]) for column in columns]) / np.median(height)
    founts = np.digitize(sizes, [0.87, 1.15])
    readings = _read(page, figures, {i: d for i, d in taught.items() if founts[i] == 1})
    teaches = np.array([index in taught for index in range(len(figures))])
    fails = np.array([not readings[i].bears_out(taught.get(i)) for i in range(len(figures))])
    failing = (columns & fails).sum(axis=1) > np.maximum(2, (columns & teaches).sum(axis=1) / 5)
    for fount in set(founts[failing]):
        members = np.flatnonzero(failing & (founts == fount)).tolist()
        known = {n: taught[index] for n, index in enumerate(members) if index in taught}
        again = _read(page, [figures[index] for index in members], known)
        if 2 * sum(not again[n].bears_out(known[n]) for n in known) < fails[members].sum():
            for index, reading in zip(members, again, strict=True):
                readings[index] = reading
    return readings


def _read(page: Pixels, figures: Sequence[Word], taught: Mapping[int, str]) -> list[Shapes]:
    ribbon = lay_out(page, figures)
    glyphs = find_glyphs(ribbon, taught)
    bounds = np.searchsorted(glyphs.owner, np.arange(len(figures) + 1))
    known = np.full(len(glyphs.left), -1)
    for index, digits in taught.items():
        if bounds[index + 1] - bounds[index] == len(digits):
            known[bounds[index] : bounds[index + 1]] = ["0123456789".find(d) for d in digits]
    misfits = _misfits(ribbon, glyphs, known)
    best = misfits.min(axis=1)
    usual = float(np.median(best[known >= 0])) if (known >= 0).any() else 0
    is_digit = best < NO_DIGIT + 2 * usual
    return [Shapes(misfits[a:b][is_digit[a:b]], usual) for a, b in pairwise(bounds)]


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
