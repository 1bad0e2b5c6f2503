"""Undoing skew and curl, judged by the lines of type alone."""

import cv2
import numpy as np

from tablegen.collate.scan.clean import Array, Pixels, blobs, inked
from tablegen.collate.scan.words import TYPE_PX

__all__ = ["straighten"]

MAX_SKEW_DEGREES = 12
MAX_SHEAR_DEGREES = 4
KNOTS_ACROSS, KNOTS_DOWN = 21, 4


def straighten(page: Pixels) -> Pixels:
    """The whitened page with its lines level."""
    centres = _character_centres(page)
    if len(centres) < 20:
        return page
    page = _rotate(page, _skew_degrees(centres), _skew_degrees(centres[:, ::-1]))
    return _uncurl(page, _character_centres(page))


def _character_centres(page: Pixels) -> Array:
    _, stats = blobs(inked(page))
    stats = stats[(abs(stats[:, 3] - TYPE_PX) < 0.22 * TYPE_PX) & (stats[:, 2] < 4 * TYPE_PX)]
    centres: Array = stats[:, :2] + stats[:, 2:4] / 2
    return centres


def _skew_degrees(centres: Array) -> float:
    """The angle at which characters pile up best into lines, within bands some words wide."""
    x, y = centres.T
    band = (x // (25 * TYPE_PX)).astype(int)

    def sharpness(degrees: float) -> float:
        level = ((y - x * np.tan(np.radians(degrees))) / 2).astype(int)
        level -= level.min()
        counts = np.bincount(band * (level.max() + 9) + level)
        return float((np.convolve(counts, [1, 2, 3, 2, 1]) ** 2).sum())

    return float(max(np.arange(-MAX_SKEW_DEGREES, MAX_SKEW_DEGREES, 0.1), key=sharpness))


def _rotate(page: Pixels, line_degrees: float, column_degrees: float) -> Pixels:
    """Level the lines and plumb the columns, which in a photograph are not square to them."""
    height, width = page.shape
    if abs(line_degrees + column_degrees) > MAX_SHEAR_DEGREES:
        column_degrees = -line_degrees
    line, column = np.tan(np.radians([line_degrees, column_degrees]))
    matrix = np.array([[1, -column, 0], [-line, 1, 0]])
    size = abs(matrix[:, :2]) @ (width, height) + 2 * TYPE_PX
    matrix[:, 2] = (size - matrix[:, :2] @ (width, height)) / 2
    return cv2.warpAffine(
        page, matrix, (int(size[0]), int(size[1])), flags=cv2.INTER_CUBIC, borderValue=(255,)
    )


def _uncurl(page: Pixels, centres: Array) -> Pixels:
    """Fit a smooth sag to pairs of neighbours on a line: first near ones, then across gutters."""
    height, width = page.shape
    x, y = centres.T
    across, down = _hats(x, width, KNOTS_ACROSS), _hats(y, height, KNOTS_DOWN)
    stiffness = _stiffness()
    sag = np.zeros(KNOTS_ACROSS * KNOTS_DOWN)
    for reach in (2, 4, 8, 16):
        level = y - ((down @ sag.reshape(KNOTS_DOWN, -1)) * across).sum(axis=1)
        one, other = _neighbours(x, level, reach * TYPE_PX)
        step = across[other] - across[one]
        slope = (down[one][:, :, None] * step[:, None, :]).reshape(len(one), len(sag))
        rise = y[other] - y[one]
        for _ in range(3):
            weighted = slope.T / (1 + ((rise - slope @ sag) / (0.12 * TYPE_PX)) ** 2)
            sag = np.linalg.solve(weighted @ slope + stiffness, weighted @ rise)
    columns, rows = np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32)
    knots = sag.reshape(KNOTS_DOWN, KNOTS_ACROSS).astype(np.float32)
    sags = knots @ _hats(columns, width, KNOTS_ACROSS).T
    bands = []
    for band in np.array_split(rows, 1 + height // 256):  # Whole maps would take 8 bytes a pixel.
        source_y = _hats(band, height, KNOTS_DOWN) @ sags + band[:, None]
        source_x = np.tile(columns, (len(band), 1))
        bands.append(cv2.remap(page, source_x, source_y, cv2.INTER_LINEAR, borderValue=(255,)))
    return np.vstack(bands)


def _hats(positions: Array, length: int, knots: int) -> Array:
    """The weights of evenly spaced knots in linear interpolation at each position."""
    distance = positions[:, None] * (knots - 1) / length - np.arange(knots)
    weights: Array = np.maximum(0, 1 - abs(distance)).astype(np.float32)
    return weights


def _stiffness() -> Array:
    """A penalty on bending, which carries the sag across blank paper."""
    across, down = np.eye(KNOTS_ACROSS), np.eye(KNOTS_DOWN)
    bend = np.kron(down, np.diff(across, 2, axis=0))
    twist = np.kron(np.diff(down, axis=0), np.diff(across, axis=0))
    penalty: Array = 0.5 * bend.T @ bend + 0.3 * twist.T @ twist + 1e-4 * np.kron(down, across)
    return penalty


def _neighbours(x: Array, y: Array, reach_px: float) -> tuple[Array, Array]:
    """Indices of the pairs of characters that are level and within reach of each other."""
    order = np.argsort(y)
    ends = np.searchsorted(y[order], y[order] + 0.4 * TYPE_PX)
    first, second = [order[:0]], [order[:0]]
    for place, (one, end) in enumerate(zip(order, ends, strict=True)):
        others = order[place + 1 : end]
        near = others[abs(x[others] - x[one]) < reach_px]
        near = near[:: 1 + len(near) // 4]
        first.append(np.full(len(near), one))
        second.append(near)
    return np.concatenate(first), np.concatenate(second)
