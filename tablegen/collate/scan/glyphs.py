"""Finding where the digits stand: the row of the page's own types that best rebuilds the ink."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.scan.clean import Array
from tablegen.collate.scan.ribbon import DIGIT_PX, LEEWAY_PX, Ribbon
from tablegen.collate.scan.segment import spans

__all__ = ["Glyphs", "find_glyphs", "spread"]

SAMPLE = 60  # specimens behind the mean picture of a digit
TOLL = 0.06  # on each type set, as a share of a digit's ink, so that a speck is not worth one


class Glyphs(NamedTuple):
    """Digits on the ribbon, from left to right: whose figure, and where."""

    owner: Array
    left: Array
    right: Array
    top: Array


def find_glyphs(ribbon: Ribbon, taught: Mapping[int, str]) -> Glyphs:
    """`taught` gives the digits of the figures from which the types are learnt, or ? for some."""
    places = _rough_places(ribbon, taught)
    if not places:
        return Glyphs(*np.zeros((4, 0), int))
    usual = float(np.median([b - a for d in places if d != "1" for a, b in places[d]] or [10]))
    types = [_mean_picture(ribbon, np.array(places[d]), usual, narrow=d == "1") for d in places]
    left, right, top = _best_row(ribbon, types)
    return Glyphs(np.searchsorted(ribbon.starts[1:-1], left, side="right"), left, right, top)


def spread(items: Array, most: int) -> Array:
    """An even sample."""
    return np.take(items, np.linspace(0, len(items) - 1, min(most, len(items))).astype(int), axis=0)


def _rough_places(ribbon: Ribbon, taught: Mapping[int, str]) -> dict[str, list[tuple[int, int]]]:
    """Each digit's specimens: the ink nearest to where the first reader saw it.

    So a digit that has lost its hairlines is put together, and digits that touch are parted.
    """
    places = defaultdict(list)
    for index, digits in taught.items():
        ink, start, hints = ribbon.strip(index) > 0.3, ribbon.starts[index], ribbon.hints[index]
        pieces = [
            (start + left, start + right)
            for left, right in spans(ink.any(axis=0))
            if ink[:, left:right].any(axis=1).sum() > 0.5 * DIGIT_PX
        ]
        if len(pieces) != len(digits):
            pieces = _shared_out(pieces, hints) if pieces else []
        for digit, piece in zip(digits, pieces, strict=False):
            places[digit].append(piece)
    places.pop("?", None)
    return places


def _shared_out(pieces: list[tuple[int, int]], hints: Array) -> list[tuple[int, int]]:
    """One extent for each hint, or none at all if some hint has no ink."""
    shares: list[tuple[int, int]] = []
    for left, right in pieces:
        count = max(1, int(((hints > left - 1) & (hints < right + 1)).sum()))
        shares += pairwise(np.linspace(left, right, count + 1).round().astype(int))
    extents = np.array(shares)
    distances = abs(extents.mean(axis=1)[:, None] - hints)
    owners = np.where(distances.min(axis=1) < 0.5 * DIGIT_PX, distances.argmin(axis=1), -1)
    owned = [extents[owners == digit] for digit in range(len(hints))]
    return [(own.min(), own.max()) for own in owned] if all(own.size for own in owned) else []


def _mean_picture(ribbon: Ribbon, places: Array, usual_width: float, *, narrow: bool) -> Array:
    """The mean of a digit's specimens, sharpened by shifting each on to it."""
    widths = places[:, 1] - places[:, 0]
    whole = (widths < 1.25 * usual_width) & (narrow | (widths > 0.75 * usual_width))
    width = round(float(np.median(widths[whole])) if whole.any() else usual_width)
    width = int(np.clip(width, 3, 1.3 * DIGIT_PX))
    left = (spread(places[whole] if whole.any() else places, SAMPLE).sum(axis=1) - width) // 2
    picture: Array = ribbon.windows(left, np.full(len(left), LEEWAY_PX), width).mean(axis=0)
    dx, dy = np.mgrid[-3:4, : 2 * LEEWAY_PX + 1].reshape(2, -1)
    tried = ribbon.windows(left[:, None] + dx, dy[None, :], width)
    for _ in range(3):
        fit = np.tensordot(tried, picture - picture.mean())
        specimens = tried[np.arange(len(left)), fit.argmax(axis=1)]
        picture = specimens.mean(axis=0)
    # Ink that only some specimens have is a neighbour's, or a prime's.
    own = np.flatnonzero(np.percentile(specimens, 20, axis=0).max(axis=0) > 0.2)
    return picture[:, own[0] : own[-1] + 1] if len(own) > 2 else picture


def _best_row(ribbon: Ribbon, types: list[Array]) -> Array:
    """Lefts, rights and tops of the types that, side by side, leave the least squared error."""
    offers: list[tuple[int, int, int, float]] = []
    toll = TOLL * np.median([(picture**2).sum() for picture in types])
    for whole in types:
        picture = whole.copy()
        picture[:, [0, -1]] *= 0.5  # Neighbours may share their edges.
        fit = cv2.matchTemplate(ribbon.ink, picture, cv2.TM_CCORR)
        gain = fit.max(axis=0) - (picture * whole).sum() / 2 - toll
        peaks = np.flatnonzero((gain > 0) & (gain >= np.roll(gain, 1)) & (gain > np.roll(gain, -1)))
        tops = fit[:, peaks].argmax(axis=0)
        offers += zip(peaks + picture.shape[1], peaks, tops, gain[peaks], strict=True)
    offers.sort()
    rights = [offer[0] for offer in offers]
    totals, previous = [0.0], []
    for index, (_, left, _, gain) in enumerate(offers):
        previous.append(min(index, bisect(rights, left + 1)))
        totals.append(max(totals[-1], totals[previous[-1]] + float(gain)))
    row, count = [], len(offers)
    while count:
        if totals[count] == totals[count - 1]:
            count -= 1
        else:
            right, left, top, _ = offers[count - 1]
            row.append((left, right, top))
            count = previous[count - 1]
    return np.array(row[::-1], int).reshape(-1, 3).T
