"""Undoing skew, perspective and curl, judged by the lines and columns of type alone.

One smooth map serves for all of them, and for a spread whose halves lie differently.
Lengths are in heights of type unless their names say otherwise.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX, Box

__all__ = ["Mesh", "fit_mesh"]

CELL_PX = 16


class Settings:
    type_heights = (0.55, 1.7)  # Blobs of other heights say nothing of the lines,
    widest_word = 12  # nor do wider ones.
    margin = 3.5  # of paper round the outermost characters
    tallest_folio = 3  # A page number may be larger than the rest, and must not be cut off,
    folio_within = 10  # if it stands so near.
    most_megapixels = 24
    most_characters = 15_000  # more than a spread of the densest tables holds
    most_skew_degrees = 35  # Beyond this, a table's diagonals would pass for its lines.
    most_lean_degrees = 25
    most_fan = 0.7  # the change in the columns' slope from one side of the page to the other
    fan_parts = 12  # bands in which that slope is measured
    # Lines curl quickly along their length, and change slowly down the page. So do columns.
    line_knots, column_knots = (5, 25), (25, 7)
    # Near neighbours are surely on one line. Once they are level, further ones can be trusted.
    line_reaches, column_reaches = (1.6, 1.6, 3, 5, 9, 16), (2.6, 2.6, 4, 7, 12, 24)
    column_stiffness = 0.15  # Columns have fewer points to go by, so must give way to them sooner.
    outlier_tolerances = (0.25, 0.12, 0.08)  # A pair further out of level counts for less and less.
    level_within = 0.4
    word_gap = 0.6
    fewest_pairs = 300  # of neighbours, for the page to show its usual pitch
    narrowed = 0.9  # Type that is set closer than this share of the usual is curling away.


class Mesh(NamedTuple):
    """Where the straight page lies in the picture: an x and a y for every CELL_PX of it."""

    nodes: Array

    def corners(self, box: Box) -> tuple[tuple[float, float], ...]:
        """A box's top left, top right, bottom right and bottom left, in the picture."""
        left, top, right, bottom = box
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)]) - 0.5
        cells = corners / CELL_PX
        column, row = np.clip(cells.astype(int), 0, np.array(self.nodes.shape[1::-1]) - 2).T
        across, down = cells[:, :1] - column[:, None], cells[:, 1:] - row[:, None]
        upper, lower = (
            (1 - across) * self.nodes[r, column] + across * self.nodes[r, column + 1]
            for r in (row, row + 1)
        )
        points = (1 - down) * upper + down * lower
        return tuple((round(x, 1), round(y, 1)) for x, y in points.tolist())

    def upside_down(self) -> "Mesh":
        return Mesh(self.nodes[::-1, ::-1])

    def draw(self, picture: Pixels, zoom: float = 1) -> Pixels:
        """The straight page, from a picture that has been resized by `zoom`."""
        columns = self.nodes.shape[1]
        across = _hats(np.arange((columns - 1) * CELL_PX + 1) / CELL_PX, columns)
        rows = across @ (self.nodes * zoom - 0.5).astype(np.float32)
        shares = np.arange(CELL_PX, dtype=np.float32)[:, None, None] / CELL_PX
        maps = (rows[i] + shares * (rows[i + 1] - rows[i]) for i in range(len(rows) - 1))
        bands = [
            cv2.remap(picture, band[..., 0], band[..., 1], cv2.INTER_CUBIC, borderValue=(255,))
            for band in maps
        ]
        return np.vstack([*bands, np.full_like(bands[0][:1], 255)])


def fit_mesh(blobs: Array, type_px: float) -> Mesh | None:
    """Fit a mesh to the blobs of a picture that is roughly upright.

    x and y are the picture's, less its skew; u and v are across and down the straight page.
    """
    boxes = blobs[:, :4] / type_px
    shortest, tallest = Settings.type_heights
    is_type = (
        (boxes[:, 3] > shortest) & (boxes[:, 3] < tallest) & (boxes[:, 2] < Settings.widest_word)
    )
    if not is_type.any():
        return None
    left, top, width, height = boxes[is_type][: Settings.most_characters].T
    x, y = left + width / 2, top + height / 2
    skew = np.arctan(_slope(x, y, Settings.most_skew_degrees))
    turn = np.array([[np.cos(skew), -np.sin(skew)], [np.sin(skew), np.cos(skew)]])
    x, y = (np.column_stack([x, y]) @ turn).T

    sag = _Sag(x, y, Settings.line_knots)
    sag.fit(x, y, height, Settings.line_reaches, stiff=1)
    v = sag.level(x, y)

    ends, sides = _word_ends(x, v, width)
    lean, fan = _fan(v[ends], x[ends])
    bow = _Sag(v, x - lean * v, Settings.column_knots, fan)
    bow.fit(
        v[ends], (x - lean * v)[ends], sides, Settings.column_reaches, Settings.column_stiffness
    )
    u = bow.level(v, x - lean * v)

    def place(us: Array, vs: Array) -> Array:
        u, v = (axis.ravel() for axis in np.meshgrid(us, vs))
        x = u + lean * v + bow.at(v, u)
        return np.column_stack([x, v + sag.at(x, v)]).reshape(len(vs), len(us), 2)

    large_x, large_y = (_large_characters(boxes) @ turn).T
    large_v = sag.level(large_x, large_y)
    large_u = bow.level(large_v, large_x - lean * large_v)
    us, vs = _extent((u - width / 2, u + width / 2), (v, v), large_u, large_v)
    rough = place(us, vs)
    widths = np.median(np.gradient(rough[..., 0], us, axis=1), axis=1)
    heights = np.median(np.gradient(rough[..., 1], vs, axis=0), axis=0)
    step = CELL_PX / min(TYPE_PX, (Settings.most_megapixels * 1e6 / np.ptp(us) / np.ptp(vs)) ** 0.5)
    # Receding, paper shrinks by s sideways and by s² lengthways. Curling, it shrinks further.
    across = np.minimum(heights**2, heights * _narrowing(us, u, v, height))
    nodes = place(_evenly_spaced(us, across, step), _evenly_spaced(vs, widths**2, step))
    return Mesh((nodes @ turn.T * type_px).astype(np.float32))


def _large_characters(boxes: Array) -> Array:
    """The centres of the blobs that could be the digits of a large page number."""
    left, top, width, height = boxes.T
    is_tall = (height >= Settings.type_heights[1]) & (height < Settings.tallest_folio)
    is_digit = is_tall & (width > 0.4 * height) & (width < height)
    centres: Array = np.column_stack([left + width / 2, top + height / 2])[is_digit]
    return centres


def _extent(
    across: tuple[Array, Array], down: tuple[Array, Array], large_u: Array, large_v: Array
) -> tuple[Array, Array]:
    """Evenly spaced places across and down the type, its margin, and any large type near it."""
    low, high = (
        np.array([each(across[side]), each(down[side])]) for side, each in enumerate((min, max))
    )
    large = np.column_stack([large_u, large_v])
    is_near = (large > low - Settings.folio_within) & (large < high + Settings.folio_within)
    points = np.vstack([low, high, large[is_near.all(axis=1)]])
    us, vs = np.linspace(
        points.min(axis=0) - Settings.margin, points.max(axis=0) + Settings.margin, 30
    ).T
    return us, vs


def _narrowing(places: Array, x: Array, y: Array, height: Array) -> Array:
    """How narrow the type is at these places, where it is plainly narrower than elsewhere."""
    one, other = _neighbours(x, y, height, reach=1)
    pitch = abs(x[one] - x[other]) / height[one]
    one, pitch = one[pitch > 0.3], pitch[pitch > 0.3]
    shares = np.full(len(places), np.nan)
    # The upper quartile, since the halves of a broken digit are near neighbours too.
    for index, place in enumerate(places):
        if (
            len(near := pitch[abs(x[one] - place) < 3]) >= 25
            and len(pitch) >= Settings.fewest_pairs
        ):
            shares[index] = np.percentile(near, 75) / np.percentile(pitch, 75)
    known = ~np.isnan(shares)
    shares = (
        np.interp(places, places[known], shares[known]) if known.any() else np.ones(len(places))
    )
    return np.where(shares < Settings.narrowed, shares, np.inf)


def _evenly_spaced(places: Array, scales: Array, step: float) -> Array:
    """Places a step apart on the paper, from the picture's scale at some others."""
    lengths = np.cumsum(np.gradient(places) / np.clip(scales, 0.4, 2.5))
    spaced: Array = np.interp(np.arange(lengths[0], lengths[-1], step), lengths, places)
    return spaced


def _slope(x: Array, y: Array, most_degrees: float) -> float:
    """The slope at which points pile up best into lines, within bands some words wide."""
    if len(x) < 8:
        return 0
    slopes = np.tan(np.radians(np.arange(-most_degrees, most_degrees, 0.5)))
    return float(max(slopes, key=lambda slope: _piling(x, y, slope).sum()))


def _piling(x: Array, y: Array, slope: float) -> Array:
    """For each point, how many lie with it on a line of this slope."""
    band = ((x - x.min()) // 20).astype(int)
    level = (y - x * slope) * 10
    level = (level - level.min()).astype(int)
    bins = band * (level.max() + 9) + level
    near = np.convolve(np.bincount(bins), [1, 4, 10, 16, 19, 16, 10, 4, 1])[bins + 4]
    # A table has diagonals too, so the gentler slope is favoured.
    piling: Array = near * (1 - 0.3 * abs(slope))
    return piling


def _fan(x: Array, y: Array) -> tuple[float, float]:
    """The slope of the middle line, and its change with y: in perspective, columns converge."""
    if len(x) < 8:
        return 0, 0
    slopes = np.tan(
        np.radians(np.arange(-2 * Settings.most_lean_degrees, 2 * Settings.most_lean_degrees, 0.5))
    )
    parts = ((y - y.min()) / (np.ptp(y) + 1) * Settings.fan_parts).astype(int)
    piled = np.array([np.bincount(parts, _piling(x, y, s), Settings.fan_parts) for s in slopes])
    middles = slopes[abs(slopes) < np.tan(np.radians(Settings.most_lean_degrees))]
    changes = np.arange(-Settings.most_fan, Settings.most_fan, 0.01)
    totals = (1 - 0.1 * abs(changes)) * sum(
        np.interp(middles[:, None] + changes * place, slopes, part)
        for place, part in zip(
            (np.arange(Settings.fan_parts) + 0.5) / Settings.fan_parts - 0.5, piled.T, strict=True
        )
    )
    middle, change = np.unravel_index(totals.argmax(), totals.shape)
    return float(middles[middle]), float(changes[change] / (np.ptp(y) + 1))


class _Sag:
    """How far lines stray from the level, as a smooth function of x and of the line's level."""

    def __init__(self, x: Array, y: Array, spacing: tuple[float, float], fan: float = 0) -> None:
        self._start = np.array([x.min(), y.min()])
        extent = np.array([np.ptp(x), np.ptp(y)]) + 1
        across, down = np.clip(np.ceil(extent / spacing), 1, (28, 14)).astype(int)
        self._spacing = extent / (across, down)
        xs, levels = (np.linspace(-0.5, 0.5, count + 1) for count in (across, down))
        self._knots = fan * extent.prod() * np.outer(levels, xs)

    def at(self, x: Array, level: Array) -> Array:
        sags: Array = ((self._weights(level, 1) @ self._knots) * self._weights(x, 0)).sum(axis=1)
        return sags

    def level(self, x: Array, y: Array) -> Array:
        level = y
        for _ in range(4):
            level = y - self.at(x, level)
        return level

    def fit(self, x: Array, y: Array, kinds: Array, reaches: Sequence[float], stiff: float) -> None:
        """Fit pairs of like neighbours on a line: first near ones, then across gutters."""
        stiffness, across = stiff * _stiffness(*self._knots.shape), self._weights(x, 0)
        for reach in reaches:
            level = self.level(x, y)
            one, other = _neighbours(x, level, kinds, reach)
            down, step = self._weights(level[one], 1), across[other] - across[one]
            slope = (down[:, :, None] * step[:, None, :]).reshape(len(one), self._knots.size)
            rise, knots = y[other] - y[one], self._knots.ravel()
            for tolerance in Settings.outlier_tolerances:
                weighted = slope.T / np.float32(1 + ((rise - slope @ knots) / tolerance) ** 2)
                knots = np.linalg.solve(weighted @ slope + stiffness, weighted @ rise)
            self._knots = knots.reshape(self._knots.shape)

    def _weights(self, places: Array, axis: int) -> Array:
        return _hats(
            (places - self._start[axis]) / self._spacing[axis], self._knots.shape[1 - axis]
        )


def _hats(places: Array, knots: int) -> Array:
    """The weights of knots 0, 1, 2, … in linear interpolation, or beyond them in extrapolation."""
    before = np.clip(places.astype(int), 0, knots - 2)
    weights = np.zeros((len(places), knots), np.float32)
    weights[np.arange(len(places)), before] = 1 - (places - before)
    weights[np.arange(len(places)), before + 1] = places - before
    return weights


def _stiffness(rows: int, columns: int) -> Array:
    """A penalty on bending, which carries the sag across blank paper. Perspective costs little."""
    down, across = np.eye(rows), np.eye(columns)
    penalty: Array = 3e-4 * np.eye(rows * columns)
    for weight, times_down, times_across in ((0.4, 0, 2), (0.4, 1, 2), (0.15, 2, 1), (0.02, 1, 1)):
        bend = np.kron(np.diff(down, times_down, axis=0), np.diff(across, times_across, axis=0))
        penalty += weight * bend.T @ bend
    return penalty


def _level_pairs(y: Array) -> tuple[Array, Array]:
    """The indices of every two points that are nearly level."""
    order = np.argsort(y)
    places = np.arange(len(y))
    counts = np.minimum(
        np.searchsorted(y[order], y[order] + Settings.level_within) - places - 1, 300
    )
    first = np.repeat(places, counts)
    second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(counts) - counts, counts)
    return order[first], order[second]


def _neighbours(x: Array, y: Array, kinds: Array, reach: float) -> tuple[Array, Array]:
    """Some level pairs within reach of each other, whose `kinds` differ by under a fifth."""
    one, other = _level_pairs(y)
    near = (abs(x[one] - x[other]) < reach) & (abs(kinds[one] - kinds[other]) < 0.2 * kinds[one])
    every = 1 + near.sum() // 8000
    return one[near][::every], other[near][::every]


def _word_ends(x: Array, y: Array, width: Array) -> tuple[Array, Array]:
    """The characters that begin (1) or end (2) a word: unlike digits, they mark one column only."""
    one, other = _level_pairs(y)
    close = abs(x[one] - x[other]) - (width[one] + width[other]) / 2 < Settings.word_gap
    left, right = np.where(x[one] < x[other], (one, other), (other, one))[:, close]
    firsts, lasts = (np.setdiff1d(np.arange(len(x)), inner) for inner in (right, left))
    return np.append(firsts, lasts), np.repeat([1, 2], [len(firsts), len(lasts)])
