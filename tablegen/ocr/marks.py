"""Looking at the ink for what is not a digit: dashes, points, bars, ditto marks and ∞.

These are the second witness for marks, as the shapes of the digits are for digits.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tablegen.ocr.image import segment
from tablegen.ocr.image.blobs import Blobs, spans
from tablegen.ocr.image.clean import Array, Pixels, inked
from tablegen.ocr.words import TYPE_PX, Box, Word

__all__ = [
    "Blob",
    "Settings",
    "Sign",
    "blobs_in",
    "find_sign",
    "has_bar",
    "has_leading_point",
    "has_minus_above",
    "has_shape_of_infinity",
    "ink_bounds",
    "read_placeholder",
]


class Settings:
    shortest_minus_px = 0.4 * TYPE_PX
    longest_minus_px = 1.7 * TYPE_PX
    minus_reach_px = 1.5 * TYPE_PX  # It may stand at the column's edge, a blank digit away.
    # How many grey levels darker than the paper above and below a dash must be.
    faint = 25
    plain = 90  # Print that shows through from the back makes faint ridges too.
    thickest_stroke_px = TYPE_PX / 4
    head_px = 5 * TYPE_PX  # how far above its first entry a column's head may stand
    largest_dot_px = 0.45 * TYPE_PX  # with a comma's tail
    smallest_mark_px2 = 7  # Anything smaller is dust.
    bar_within_px = 0.35 * TYPE_PX  # of the top of its digit
    bar_contrast = 50  # in grey levels


class Blob(NamedTuple):
    """A connected piece of ink, in the pixels of the page."""

    left: int
    top: int
    width: int
    height: int
    area: int

    @property
    def x(self) -> float:
        return self.left + self.width / 2

    @property
    def y(self) -> float:
        return self.top + self.height / 2

    @property
    def bottom(self) -> int:
        return self.top + self.height

    @property
    def is_dot(self) -> bool:
        is_small = max(self.width, self.height) <= Settings.largest_dot_px
        return is_small and self.width < 1.8 * self.height

    @property
    def is_stroke(self) -> bool:
        """Whether it is a level line, as a dash or a bar is."""
        return self.height <= Settings.thickest_stroke_px and self.width >= 2 * self.height


def blobs_in(page: Pixels, box: tuple[float, float, float, float]) -> list[Blob]:
    """The ink in a box, from left to right, but for dust."""
    left, top, right, bottom = (max(0, round(side)) for side in box)
    ink = inked(page[top:bottom, left:right])
    found = Blobs(ink).stats.tolist() if ink.size else []
    return sorted(
        Blob(left + x, top + y, width, height, area)
        for x, y, width, height, area in found
        if area >= Settings.smallest_mark_px2
    )


class Sign(NamedTuple):
    """What two witnesses saw where a sign may stand."""

    read: str
    """By the engine: a plus, a minus or nothing."""
    dash_x: int | None = None
    """Where a dash begins in the ink."""

    @property
    def has_minus(self) -> bool:
        return self.read == "-" or self.dash_x is not None

    @property
    def is_sure(self) -> bool:
        return (self.read == "-") == (self.dash_x is not None)


def find_sign(
    page: Pixels, looks: Sequence[Word], begin: float, end: float, *, signed: bool
) -> Sign:
    """Look for a sign between two places. A faint dash counts only in a `signed` column."""
    seen = {mark for look in looks for mark, x in look.mark_xs if begin < x < end + 4}
    if "+" in seen:
        return Sign("+")
    dash_x = _find_dash(page, looks[0].middle, begin, end, faint=signed or "-" in seen)
    return Sign("-" if "-" in seen else "", dash_x)


def _find_dash(page: Pixels, middle: float, begin: float, end: float, *, faint: bool) -> int | None:
    """Find where a lone dark ridge begins, at half the height of type and between two places."""
    first, level, reach, step = max(0, int(begin) - TYPE_PX // 2), round(middle), TYPE_PX // 4, 4
    rows = slice(max(0, level - reach - step), level + reach + step + 1)
    dark = 255 - page[rows, first : max(0, int(end))].astype(int)
    if len(dark) <= 2 * step:
        return None
    contrast = dark[step:-step] - np.maximum(dark[: -2 * step], dark[2 * step :])
    ridge = contrast > (Settings.faint if faint else Settings.plain)
    # The bar of a 4 or a 7 is a ridge too, but has more ink above or below it.
    ridge &= (dark > 128).sum(axis=0) <= 0.3 * TYPE_PX
    ridge = ridge[1:] | ridge[:-1]
    for row in ridge[ridge.sum(axis=1) > Settings.shortest_minus_px / 2]:
        for left, right in spans(row, 1):
            is_inside = begin - 2 < first + left < end - 0.5 * TYPE_PX
            if is_inside and _has_length_of_minus(right - left):
                return first + left
    return None


def _has_length_of_minus(width: int) -> bool:
    return Settings.shortest_minus_px <= width <= Settings.longest_minus_px


def has_leading_point(page: Pixels, first_digit_x: float, middle: float) -> bool:
    """Whether one dot stands just before a figure, low or raised. It may touch the digit."""
    box = first_digit_x - 1.2 * TYPE_PX, middle - TYPE_PX / 2, first_digit_x, middle + 0.7 * TYPE_PX
    if not (found := blobs_in(page, box)):
        return False
    dot = found[-1]
    is_close = first_digit_x - dot.x < 0.7 * TYPE_PX and dot.y > middle - TYPE_PX / 4
    is_close &= dot.width > 3  # Less is the edge of the digit.
    is_in_leader = any(blob.is_dot and abs(blob.y - dot.y) < 3 for blob in found[:-1])
    return dot.is_dot and dot.height < 2 * dot.width and is_close and not is_in_leader


def has_minus_above(page: Pixels, box: Box) -> bool:
    """Whether the head over this cell has a dash that is no part of a formula."""
    left, top, right, _ = box
    rows = slice(max(0, top - Settings.head_px), max(0, top - TYPE_PX // 3))
    head = inked(page[rows, max(0, left - TYPE_PX) : right + TYPE_PX])
    for x, y, width, height, _ in Blobs(head).stats if head.size else ():
        if _has_length_of_minus(width) and height <= Settings.thickest_stroke_px:
            band = head[max(0, y - 3) : y + height + 3]
            sides = band[:, max(0, x - TYPE_PX) : x], band[:, x + width : x + width + TYPE_PX]
            # A parenthesis on each side is thinner than a letter.
            if min(side.any(axis=0).sum() for side in sides) < TYPE_PX / 4:
                return True
    return False


def has_bar(page: Pixels, extents: Array, middle: float) -> bool:
    """Whether the first digit has a dark ridge above the level at which the others end.

    The bar may be faint, or touch its digit.
    """
    top = max(0, round(middle - 1.2 * TYPE_PX))
    first, *others = (  # Each from the middle of the line upward.
        page[top : round(middle), max(0, round(left)) : max(1, round(right))][::-1]
        for left, right in extents.tolist()
    )
    if len(others) < 2 or not all(each.size for each in (first, *others)):
        return False
    height = max(int(np.append(inked(each).any(axis=1), False).argmin()) for each in others)
    if height < 0.4 * TYPE_PX:  # Beside low old-style figures, a 6 or an 8 would seem barred.
        return False
    dark = 255 - Settings.bar_contrast
    rows = slice(height + 1, height + round(Settings.bar_within_px))
    widths = (first < dark).sum(axis=1)
    is_broad = widths[rows] >= max(0.3 * TYPE_PX, 0.55 * first.shape[1])
    is_over_others = np.any([(each[rows] < dark).mean(axis=1) > 0.5 for each in others], axis=0)
    ridge = rows.start + np.flatnonzero(is_broad & ~is_over_others)
    if len(ridge) < 2:
        return False
    # The foot of a digit in the line above has its stem over it, and its fellows beside it.
    above = slice(ridge[-1] + 2, ridge[-1] + 7)
    return not any((each[above] < dark).any() for each in (first, others[0]))


def ink_bounds(page: Pixels, box: Box) -> Box:
    """Widen a word's box to the whole of its letters, with their ascenders and descenders."""
    left, top, right, bottom = box
    near = blobs_in(
        page, (left - TYPE_PX / 2, top - TYPE_PX, right + TYPE_PX / 2, bottom + TYPE_PX)
    )
    own = [b for b in near if top <= b.y <= bottom and left - 4 <= b.x <= right + 4]
    if not own:
        return box
    right = max(blob.left + blob.width for blob in own)
    return own[0].left, min(blob.top for blob in own), right, max(blob.bottom for blob in own)


def has_shape_of_infinity(page: Pixels, box: Box) -> bool:
    """Whether the print is low, about twice as wide as it is high, and unbroken across."""
    left, top, right, bottom = ink_bounds(page, box)
    width, height = right - left, bottom - top
    if not (0.25 * TYPE_PX < height < 0.8 * TYPE_PX and 1.4 < width / height < 3):
        return False
    return bool((page[top:bottom, left:right] < segment.Settings.hairline_below).any(axis=0).all())


def read_placeholder(page: Pixels, box: Box) -> str:
    """Read the dash, dots or ditto mark that stand in an empty cell. Empty if there are none."""
    left, top, right, bottom = box
    found = blobs_in(page, (left - TYPE_PX, top, right + TYPE_PX, bottom))
    inside = [
        blob for blob in found if left - 2 <= blob.left and blob.left + blob.width <= right + 2
    ]
    if not inside or (len(found) > len(inside) and _is_leader(found)):
        return ""
    first, last = inside[0], inside[-1]
    is_level = max(blob.y for blob in inside) - min(blob.y for blob in inside) < TYPE_PX / 6
    if not is_level or first.top <= top or first.bottom >= bottom:
        return ""
    if all(blob.is_stroke for blob in inside):
        is_long = sum(blob.width for blob in inside) >= Settings.shortest_minus_px
        return "—" if is_long and abs(first.y - (top + bottom) / 2) < TYPE_PX / 3 else ""
    is_pair = len(inside) == 2 and last.x - first.x < 0.6 * TYPE_PX
    if is_pair and all(1.3 * blob.width < blob.height < 0.7 * TYPE_PX for blob in inside):
        return "〃"
    return "…" if len(inside) > 2 and all(blob.is_dot for blob in inside) else ""


def _is_leader(found: list[Blob]) -> bool:
    return all(blob.is_stroke or blob.is_dot for blob in found)
