"""Finding where the digits stand: the row of templates that best rebuilds the ink.

A template is the mean picture of one digit, in one of the page's own fonts.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.image.blobs import spans
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX, Box

__all__ = ["Glyph", "Ribbon", "best_row", "describe", "even_sample", "lay_out", "make_templates"]

DIGIT_PX = 16  # Digits are shrunk to this height, which keeps their shapes and halves the work.
SCALE = DIGIT_PX / TYPE_PX
WINDOW_PX = 26  # Old-style figures rise above the line and fall below it.
LEEWAY_PX = 4  # how far a digit may stand above or below its figure's middle
SPACING_PX = 16  # between two figures on the ribbon
WIDEST_PX = 18


class Settings:
    sample = 80  # specimens of a digit from which its templates are made
    fonts = 3  # upright, italic, and a smaller or a bolder one
    narrower = 0.6  # A template narrower than this share of the first is half of a broken digit.
    same_font = 0.85  # the least correlation between a template and its specimens
    toll = 0.06  # on each template used, as a share of a digit's ink, so that a speck is worth none
    pool_px = (
        3  # Strokes are compared in patches of this size, so that a slight shift does no harm.
    )


class Glyph(NamedTuple):
    """A place on the ribbon. `top` is that of its window."""

    left: int
    right: int
    top: int = LEEWAY_PX

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def holds(self, other: "Glyph") -> bool:
        return self.left < other.middle < self.right

    def shared(self, other: "Glyph") -> int:
        return max(0, min(self.right, other.right) - max(self.left, other.left))


@dataclass(frozen=True)
class Ribbon:
    """A page's figures laid end to end, so that one pass of a filter covers them all."""

    ink: Array  # 0 for paper, about 1 for ink
    starts: Array  # where each figure's strip starts, and where the last ends
    shifts: Array  # x on the ribbon is SCALE × x on the page, plus the figure's shift

    def windows(self, left: Array, top: Array, width: int) -> Array:
        views = np.lib.stride_tricks.sliding_window_view(self.ink, (WINDOW_PX, width))
        rows, columns = views.shape[:2]
        windows: Array = views[np.clip(top, 0, rows - 1), np.clip(left, 0, columns - 1)]
        return windows

    def glyphs_at(self, figure: int, page_xs: Sequence[float]) -> list[Glyph]:
        """The ink nearest to each x: a broken digit is put together, and touching ones parted."""
        if not page_xs:
            return []
        xs = SCALE * np.array(page_xs) + self.shifts[figure]
        start, end = self.starts[figure : figure + 2]
        ink = self.ink[:, start:end] > 0.3
        columns, above_commas = ink.max(axis=0), ink[: len(ink) // 2 + DIGIT_PX // 4].max(axis=0)
        for left, right in spans(columns):
            if right - left > 0.8 * DIGIT_PX:  # A comma or a point may be stuck to the digits.
                columns[left:right] = above_commas[left:right]
        pieces = [
            (start + left, start + right)
            for left, right in spans(columns)
            if ink[:, left:right].any(axis=1).sum() > 0.45 * DIGIT_PX
        ]
        if len(pieces) == len(xs) and abs(np.mean(pieces, axis=1) - xs).max() < 0.4 * DIGIT_PX:
            return [Glyph(*piece) for piece in pieces]
        owned: list[list[int]] = [[] for _ in xs]
        for left, right in pieces:
            count = max(1, int(((xs > left - 1) & (xs < right + 1)).sum()))
            for share in range(count):
                a, b = (left + (right - left) * (share + side) // count for side in (0, 1))
                distances = abs(xs - (a + b) / 2)
                if distances.min() < 0.5 * DIGIT_PX:
                    owned[distances.argmin()] += a, b
        guesses = np.round(xs[:, None] + [-0.3 * DIGIT_PX, 0.3 * DIGIT_PX]).astype(int).tolist()
        return [Glyph(min(o or g), max(o or g)) for o, g in zip(owned, guesses, strict=True)]


def lay_out(page: Pixels, boxes: Sequence[Box], prime_xs: Sequence[Sequence[float]]) -> Ribbon:
    """Cut out each figure, even out its ink, and lay them all end to end."""
    rows, strips, starts, shifts = WINDOW_PX + 2 * LEEWAY_PX, [], [0], []
    for (left, top, right, bottom), primes in zip(boxes, prime_xs, strict=True):
        size = right - left + 4, round(rows / SCALE)
        patch = cv2.getRectSubPix(page, size, ((left + right - 1) / 2, (top + bottom - 1) / 2))
        ink = _own_ink(255 - patch.astype(np.float32), [x - left + 2 for x in primes])
        darkest = np.partition(ink.ravel(), rank := ink.size * 97 // 100)[rank]
        ink = cv2.GaussianBlur(ink / max(float(darkest), 60), (0, 0), 0.8)
        matrix = np.array([[SCALE, 0, SPACING_PX / 2], [0, SCALE, 0]])
        strips.append(cv2.warpAffine(ink, matrix, (int(size[0] * SCALE) + SPACING_PX, rows)))
        shifts.append(starts[-1] + SPACING_PX / 2 - SCALE * (left - 2))
        starts.append(starts[-1] + strips[-1].shape[1])
    return Ribbon(np.hstack(strips), np.array(starts), np.array(shifts))


def _own_ink(ink: Array, prime_xs: Sequence[float]) -> Array:
    """Less the lines above and below, and the primes, which stand beside only some digits."""
    _, labels, stats, centres = cv2.connectedComponentsWithStats((ink > 100).astype(np.uint8))
    top, bottom = stats[:, 1] - len(ink) / 2, stats[:, 1] + stats[:, 3] - len(ink) / 2
    foreign = (top > 0.45 * TYPE_PX) | (bottom < -0.45 * TYPE_PX)
    for x in prime_xs:
        foreign |= (bottom < 0.1 * TYPE_PX) & (abs(centres[:, 0] - x) < 0.35 * TYPE_PX)
    if not foreign[1:].any():
        return ink
    gone = np.take(foreign.astype(np.uint8), labels.astype(np.intp))
    return np.where(cv2.dilate(gone, np.ones((5, 5))) > ((labels > 0) & (gone == 0)), 0, ink)


def even_sample(items: Array, most: int) -> Array:
    """An even sample."""
    return np.take(items, np.linspace(0, len(items) - 1, min(most, len(items))).astype(int), axis=0)


def make_templates(ribbon: Ribbon, specimens: Array, is_digit: bool) -> Iterator[Array]:
    """The mean picture of some glyphs of one name, for each font that they are of."""
    widths = specimens[:, 1] - specimens[:, 0]
    # A parenthesis or a comma may be stuck to some.
    places = even_sample(specimens[widths <= 1.2 * np.median(widths) + 1], Settings.sample)
    dx, dy = np.mgrid[-2:3, -3:4].reshape(2, -1)
    narrowest = 2.0
    for font in range(Settings.fonts):
        least = 1 if is_digit and not font else 3  # Any two blots may be alike.
        if len(places) < least:
            return
        width = int(np.clip(np.median(places[:, 1] - places[:, 0]), 3, 1.3 * DIGIT_PX)) + 4
        left = (places[:, 0] + places[:, 1] - width) // 2
        tried = ribbon.windows(left[:, None] + dx, places[:, 2:] + dy, width)
        columns = (left[:, None] + dx)[..., None] + np.arange(width)
        is_own = (columns >= places[:, :1, None]) & (columns < places[:, 1:2, None])
        tried = np.where(is_own[:, :, None], tried, 0)
        vectors = _standardised(tried.reshape(len(places), len(dx), -1))
        plain = vectors[:, len(dx) // 2]
        model = plain[((plain @ plain.T) ** 8).sum(axis=1).argmax()]
        for _ in range(3):
            likeness = vectors @ model
            alike = likeness.max(axis=1) >= min(Settings.same_font, likeness.max())
            impressions = tried[alike, likeness[alike].argmax(axis=1)]
            model = _standardised(impressions.mean(axis=0).ravel())
        # Each was shifted on to the first; together they belong where they stood on average.
        drop = round(float((places[alike, 2] + dy[likeness[alike].argmax(axis=1)]).mean()))
        picture = np.roll(impressions.mean(axis=0), drop - LEEWAY_PX, axis=0)
        # Ink that only some impressions have is a neighbour's, or a prime's.
        own = np.flatnonzero(np.percentile(impressions, 20, axis=0).max(axis=0) > 0.2)
        if len(own) > narrowest and alike.sum() >= least:
            if is_digit:
                narrowest = max(narrowest, Settings.narrower * len(own))
            yield picture[:, own[0] : own[-1] + 1]
        places = places[~alike]


def _standardised(vectors: Array) -> Array:
    centred = vectors - vectors.mean(axis=-1, keepdims=True)
    unit: Array = centred / (np.linalg.norm(centred, axis=-1, keepdims=True) + 1e-6)
    return unit


def best_row(ribbon: Ribbon, templates: Sequence[Array]) -> list[tuple[Glyph, int]]:
    """The places and indices of the templates that, side by side, leave the least squared error."""
    fits = sorted(_fits(ribbon, templates)) if templates else []
    rights = [fit[0] for fit in fits]
    totals, previous = [0.0], []
    for index, (_, left, _, _, worth) in enumerate(fits):
        previous.append(min(index, bisect(rights, left + 1)))
        totals.append(max(totals[-1], totals[previous[-1]] + worth))
    row, count = [], len(fits)
    while count:
        if totals[count] == totals[count - 1]:
            count -= 1
        else:
            right, left, top, kind, _ = fits[count - 1]
            row.append((Glyph(left, right, top), kind))
            count = previous[count - 1]
    return row[::-1]


def _fits(ribbon: Ribbon, templates: Sequence[Array]) -> Iterator[tuple[int, int, int, int, float]]:
    """Right, left and top of each place where a template fits; which; and what it gains there."""
    rows, tops = len(ribbon.ink), 2 * LEEWAY_PX + 1
    widths = np.array([picture.shape[1] for picture in templates])
    bank = np.zeros((tops, len(templates), widths.max(), rows), np.float32)
    costs = np.full(
        len(templates), Settings.toll * np.median([(picture**2).sum() for picture in templates])
    )
    for index, whole in enumerate(templates):
        picture = whole.copy()
        picture[:, [0, -1]] *= 0.5  # Neighbours may share their edges.
        costs[index] += (picture * whole).sum() / 2
        for top in range(tops):
            bank[top, index, : widths[index], top : top + WINDOW_PX] = picture.T
    flat = np.pad(ribbon.ink.T, ((0, widths.max()), (0, 0))).ravel()
    windows = np.lib.stride_tricks.sliding_window_view(flat, bank[0, 0].size)[::rows]
    for start, end in pairwise([*ribbon.starts[:-1:20], ribbon.starts[-1]]):
        fit = bank.reshape(tops * len(templates), -1) @ windows[start:end].copy().T
        fit = fit.reshape(tops, len(templates), -1)
        gain = fit.max(axis=0) - costs[:, None]
        peaks = (gain > 0) & (gain >= np.roll(gain, 1, 1)) & (gain > np.roll(gain, -1, 1))
        kind, x = np.nonzero(peaks)
        left, levels = start + x, fit[:, kind, x].argmax(axis=0)
        columns = left + widths[kind], left, levels, kind, gain[peaks]
        yield from zip(*(column.tolist() for column in columns), strict=True)


def describe(ribbon: Ribbon, glyphs: Sequence[Glyph]) -> Array:
    """Each glyph's ink and the directions of its edges, as vectors whose products correlate."""
    left, right, top = np.array(glyphs).T
    first = (left + right - WIDEST_PX) // 2
    columns = first[:, None] + np.arange(WIDEST_PX)
    # Ink just beyond the template counts, unless it is a neighbour's: a 1 may be the stem of a 4.
    start = np.clip(np.r_[0, right[:-1] + 1], left - 4, left)
    end = np.clip(np.r_[left[1:] - 1, ribbon.starts[-1]], right, right + 4)
    own = (columns >= start[:, None]) & (columns < end[:, None])
    ink = np.where(own[:, None, :], ribbon.windows(first, top, WIDEST_PX), 0)

    pooling = np.kron(_pool(WINDOW_PX), _pool(WIDEST_PX)).T

    def pooled(plane: Array) -> Array:
        patches: Array = plane.reshape(len(plane), -1) @ pooling
        return patches

    down, across = np.gradient(ink, axis=(1, 2))
    askew = 0.707 * np.sqrt(down**2 + across**2)
    slopes = down, across, 0.707 * (down + across), 0.707 * (down - across)
    edges = [pooled(np.maximum(side * slope - askew, 0)) for slope in slopes for side in (1, -1)]
    parts = _standardised(np.hstack(edges) ** 0.7), _standardised(pooled(ink))
    return _standardised(np.hstack(parts))


def _pool(length: int) -> Array:
    distances = np.arange(length) - np.arange(1, length, Settings.pool_px)[:, None]
    weights: Array = np.exp(-2 * (distances / Settings.pool_px) ** 2).astype(np.float32)
    return weights
