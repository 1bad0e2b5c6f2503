"""The second reader: it learns this page's own digits, and reads each figure by their shapes.

It shares nothing with the first reader but the figure's box. It finds a figure's digits for
itself, and names each after its nearest likenesses in *other* figures.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tablegen.collate.scan.ink import Array, Pixels
from tablegen.collate.scan.words import TYPE_PX, Word

__all__ = ["Shape", "read_shapes"]

# Figures are laid end to end on one ribbon, at this size.
DIGIT_PX = 16
WINDOW_PX = 20  # the height of the window round a digit
LEEWAY_PX = 3  # how far a digit may stand above or below its figure's middle
SPACING_PX = 32
SPECIMENS = 100  # of each digit, at most
NEIGHBOURS = 3


@dataclass(frozen=True)
class Shape:
    digit: str
    misfit: float  # 1 − correlation with the nearest specimens
    margin: float  # how many times worse the next best digit fits


@dataclass(frozen=True)
class _Glyphs:
    """Digits on the ribbon: whose figure, the window's centre column and its top row."""

    owner: Array
    x: Array
    top: Array


def read_shapes(
    page: Pixels, figures: Sequence[Word], teachers: Collection[int]
) -> list[list[Shape]]:
    """Read every figure. `teachers` index those whose digits are known to be what they read as."""
    teachers = sorted(index for index in teachers if figures[index].digits)
    readings: list[list[Shape]] = [[] for _ in figures]
    if not teachers:
        return readings
    ribbon, starts, hints = _ribbon(page, figures)
    width = _pitch([hints[index] for index in teachers])
    labels = np.array([int(digit) for index in teachers for digit in figures[index].digits])
    models = _models(ribbon, np.concatenate([hints[i] for i in teachers]), labels, width)
    glyphs = _find_glyphs(ribbon, models, starts)
    known = np.full(len(glyphs.x), -1)
    for index in teachers:
        own = np.flatnonzero(glyphs.owner == index)
        if len(own) == len(figures[index].digits):
            known[own] = [int(digit) for digit in figures[index].digits]
    for owner, misfits in zip(glyphs.owner, _misfits(ribbon, glyphs, known, width), strict=True):
        best, second = np.argsort(misfits)[:2]
        margin = (misfits[second] + 0.005) / (misfits[best] + 0.005)
        readings[owner].append(Shape(str(best), float(misfits[best]), float(margin)))
    return readings


def _ribbon(page: Pixels, figures: Sequence[Word]) -> tuple[Array, Array, list[Array]]:
    """The ribbon; where each figure starts on it; where the first reader saw its digits."""
    rows = WINDOW_PX + 2 * LEEWAY_PX + 2
    strips, starts, hints = [], [0], []
    for word, height in zip(figures, _type_heights(figures), strict=True):
        scale = DIGIT_PX / height
        left, top, right, bottom = word.box
        left, top = max(0, left - 2), max(0, top - 3)
        ink = 255 - page[top : bottom + 3, left : right + 2].astype(np.float32)
        ink = cv2.GaussianBlur(ink / max(float(np.percentile(ink, 95)), 60), (0, 0), 0.9)
        matrix = np.array(
            [[scale, 0, SPACING_PX / 2], [0, scale, rows / 2 - scale * (word.middle - top)]]
        )
        strips.append(cv2.warpAffine(ink, matrix, (int(ink.shape[1] * scale) + SPACING_PX, rows)))
        hints.append(starts[-1] + SPACING_PX / 2 + scale * (np.array(word.digit_xs) - left))
        starts.append(starts[-1] + strips[-1].shape[1])
    return np.pad(np.hstack(strips), ((0, 0), (0, SPACING_PX))), np.array(starts), hints


def _type_heights(figures: Sequence[Word]) -> list[float]:
    """The size of each figure's type, taken from its column: differences are often set smaller."""
    left, right, height = np.array([(w.left, w.right, w.height) for w in figures]).T
    usual = float(np.median(height))
    columns = [float(np.median(height[(left < w.right) & (right > w.left)])) for w in figures]
    return [usual if abs(column - usual) < 0.08 * TYPE_PX else column for column in columns]


def _pitch(hints: list[Array]) -> int:
    """The distance from digit to digit, as an odd number of pixels."""
    steps = np.concatenate([np.diff(xs) for xs in hints])
    if len(steps) < 5:
        return 13
    usual = np.median(steps)
    return int(np.clip(steps[steps < 1.45 * usual].mean() if usual > 0 else 0, 9, 17)) | 1


def _windows(ribbon: Array, x: Array, top: Array, width: int) -> Array:
    views = np.lib.stride_tricks.sliding_window_view(ribbon, (WINDOW_PX, width))
    windows: Array = views[top, np.clip(x - width // 2, 0, views.shape[1] - 1)]
    return windows


def _standardised(windows: Array) -> Array:
    """Vectors whose products are correlations. The edges count less: a neighbour may intrude."""
    taper = np.ones(windows.shape[-1], np.float32)
    taper[[0, -1]] = 0.4
    flat = (windows * taper).reshape(len(windows), WINDOW_PX * windows.shape[-1])
    flat = flat - flat.mean(axis=1, keepdims=True)
    vectors: Array = flat / (np.linalg.norm(flat, axis=1, keepdims=True) + 1e-6)
    return vectors


def _models(ribbon: Array, hints: Array, labels: Array, width: int) -> list[Array]:
    """The mean picture of each digit, sharpened by shifting every specimen on to it."""
    reach = width // 2
    dx, dy = np.mgrid[-reach : reach + 1, 1 : 2 * LEEWAY_PX + 2].reshape(2, -1)
    # A digit's place has ink in it, and paper at both sides.
    well = 1 - 0.3 * np.linspace(-1, 1, width) ** 2
    well[[0, -1]] = -2
    snugness = np.convolve(ribbon.sum(axis=0), well, "same")
    models = []
    for digit in np.unique(labels):
        near = _spread(hints[labels == digit], 40).round().astype(int)[:, None]
        near = np.clip(near + np.arange(-reach, reach + 1), 0, len(snugness) - 1)
        x = near[np.arange(len(near)), snugness[near].argmax(axis=1)]
        model = _windows(ribbon, x, np.full(len(x), LEEWAY_PX + 1), width).mean(axis=0)
        tried = _windows(ribbon, (x[:, None] + dx).ravel(), np.tile(dy, len(x)), width)
        vectors = _standardised(tried)
        for _ in range(3):
            fit = (vectors @ _standardised(model[None])[0]).reshape(len(x), -1)
            model = tried[np.arange(len(x)) * len(dx) + fit.argmax(axis=1)].mean(axis=0)
        models.append(model)
    return models


def _spread(items: Array, most: int) -> Array:
    return items[np.linspace(0, len(items) - 1, min(most, len(items))).astype(int)]


def _find_glyphs(ribbon: Array, models: list[Array], starts: Array) -> _Glyphs:
    """Take the places that look most like some digit, best first, unless one is already there."""
    width = models[0].shape[1]
    inner = ribbon[1:-1]
    best = np.zeros(ribbon.shape[1] - width + 1, np.float32)
    top, half = np.zeros(len(best), int), np.zeros(len(best), int)
    for model in models:
        fit = cv2.matchTemplate(inner, model, cv2.TM_CCOEFF_NORMED)
        fit[cv2.matchTemplate(inner, model, cv2.TM_CCORR) < 0.45 * (model**2).sum()] = 0
        better = fit.max(axis=0) > best
        best[better], top[better] = fit.max(axis=0)[better], fit.argmax(axis=0)[better] + 1
        half[better] = np.clip((model.max(axis=0) > 0.5).sum() * 0.4, 3, width * 0.36)
    taken = np.zeros(ribbon.shape[1] + width, bool)
    found = []
    peaks = np.flatnonzero((best > 0.6) & (best >= np.roll(best, 1)) & (best >= np.roll(best, -1)))
    for left in peaks[np.argsort(-best[peaks])]:
        place = slice(left + width // 2 - half[left], left + width // 2 + half[left] + 1)
        if not taken[place].any():
            taken[place] = True
            found.append(left)
    lefts = np.array(sorted(found), int)
    x = lefts + width // 2
    return _Glyphs(np.searchsorted(starts[1:-1], x, side="right"), x, top[lefts])


def _misfits(ribbon: Array, glyphs: _Glyphs, known: Array, width: int) -> Array:
    """For each glyph and each of the ten digits, its distance from that digit's specimens."""
    chosen = [_spread(np.flatnonzero(known == digit), SPECIMENS) for digit in range(10)]
    every = np.concatenate(chosen)
    specimens = _standardised(_windows(ribbon, glyphs.x[every], glyphs.top[every], width))
    likeness = np.zeros((len(glyphs.x), len(every)), np.float32)
    for dx, dy in np.ndindex(3, 3):
        shifted = _windows(ribbon, glyphs.x + dx - 1, glyphs.top + dy - 1, width)
        np.maximum(likeness, _standardised(shifted) @ specimens.T, out=likeness)
    likeness[glyphs.owner[:, None] == glyphs.owner[every]] = 0  # No figure vouches for itself.
    misfits = np.ones((len(glyphs.x), 10))
    for digit, members in enumerate(chosen):
        # A rare digit has too few specimens for an average.
        count = int(np.clip(len(members) // 4, 1, NEIGHBOURS))
        if len(members):
            nearest = np.sort(likeness[:, known[every] == digit], axis=1)[:, -count:]
            misfits[:, digit] = 1 - nearest.mean(axis=1)
    return misfits
