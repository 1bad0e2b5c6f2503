"""Keeps whatever is not set in type as cleaned pictures of itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.blobs import block
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import Canvas, box_mask, grown, slices
from tablegen.regeneration.measure.marks import INK, find_marks
from tablegen.regeneration.measure.strokes import WANDER, Stroke

__all__ = ["Cutting", "cleaned_cutting", "erase_dirt", "printed_rules", "remaining_pictures"]

SOLID = 170
"""Print is at least so dark somewhere. Stains and show-through are not."""
SPECK = 0.4 * TYPE_PX
"""A mark that is no longer than this is dirt, unless it stands by a larger one."""
SHORTEST_PRIME = 0.25 * TYPE_PX
"""A prime may stand alone as a head. Unlike a speck it is slender."""
COMPANY = 0.8 * TYPE_PX
BESIDE_A_RULE = 0.4 * TYPE_PX
"""A mark that lies wholly so near a rule is a scrap of it."""
EDGE = 0.04
"""Within this share of the paper from its edge lie the shadows of the leaves and the binding."""
ROUND_THE_TYPE = 4 * TYPE_PX
STREAK = 5
"""A mark that is so many times as long as it is broad, and longer than a letter."""
GRID_PX = 16
"""Remains that touch on so coarse a grid make one picture."""
GREYS = 8
PALEST = (0.14, 0.3)
"""The share of the ink's darkness that becomes white: in a fine scan, and in a coarse one."""


class Cutting(NamedTuple):
    box: Box
    png: bytes


def printed_rules(rules: Sequence[Stroke], canvas: Canvas, type_area: Box) -> list[Stroke]:
    """Leave out the edges of the leaf. A rule that begins among the type may run out to them."""

    def is_printed(rule: Stroke) -> bool:
        places = np.linspace(rule.start, rule.end, 5).tolist()
        points = [replace(rule, start=place, end=place).ends for place in places]
        return _is_clear(rule.ends, canvas, type_area) or any(
            _is_clear(point, canvas, type_area, reach=0) for point in points
        )

    return list(filter(is_printed, rules))


def _is_clear(box: Box, canvas: Canvas, type_area: Box, reach: float = ROUND_THE_TYPE) -> bool:
    """Tell whether a box lies clear of the edges of the leaf, or else within reach of the type."""
    left, top, right, bottom = canvas.paper
    clear = grown(canvas.paper, -EDGE * (right - left), -EDGE * (bottom - top))
    is_on_the_leaf = _holds(clear, box) and not canvas.reaches_the_edge(box)
    return is_on_the_leaf or _holds(grown(type_area, reach, reach), box)


def _is_print(box: Box, canvas: Canvas, type_area: Box) -> bool:
    """Tell print from the edge of the leaf, which is a streak or runs out of the picture."""
    if _holds(grown(type_area, ROUND_THE_TYPE, ROUND_THE_TYPE), box):
        return True
    breadth, length = sorted((box[2] - box[0], box[3] - box[1]))
    is_streak = length > max(STREAK * breadth, 1.3 * TYPE_PX)
    is_near_the_edge = not _is_clear(box, canvas, type_area)
    return not (canvas.reaches_the_edge(box) or (is_streak and is_near_the_edge))


def _holds(outer: Box, inner: Box) -> bool:
    is_across = outer[0] <= inner[0] and inner[2] <= outer[2]
    return is_across and outer[1] <= inner[1] and inner[3] <= outer[3]


def erase_dirt(
    canvas: Canvas, type_area: Box, rules: Sequence[Stroke], cells: Sequence[Box]
) -> None:
    """Erase specks, stains, scraps of rules and the edges of the leaf.

    In the `cells` a dot or a dash was read, and stays.
    """
    darkness = canvas.darkness
    marks, boxes = find_marks(darkness)
    is_solid = marks.share_in(darkness > SOLID) > 0
    is_wanted = np.array([_is_print(box, canvas, type_area) for box in boxes.tolist()], bool)
    for rule in rules:
        is_wanted &= ~_are_scraps(boxes, rule)
    breadths, lengths = np.sort(boxes[:, 2:] - boxes[:, :2], axis=1).T
    is_prime = (lengths > SHORTEST_PRIME) & (lengths > 1.7 * breadths)
    is_inside = np.array([_holds(type_area, box) for box in boxes.tolist()], dtype=bool)
    is_large = (lengths > SPECK) | (is_prime & is_inside)
    company = box_mask(darkness.shape, cells)
    for box in boxes[is_wanted & is_large & is_solid].tolist():
        company[slices(grown(box, COMPANY, COMPANY / 2))] = 1
    middles = (boxes[:, :2] + boxes[:, 2:]) // 2
    is_kept = is_wanted & (company[middles[:, 1], middles[:, 0]] > 0)
    # The hairlines of worn type are paler than ink, but hang on it.
    darkness *= cv2.dilate(marks.mask_of(is_kept), block(9, 9))


def _are_scraps(boxes: Array, rule: Stroke) -> Array:
    """Mark what lies wholly beside the rule, or is a thin stroke along it that has wandered off."""

    near, far = (np.array(grown(rule.ends, reach, reach)) for reach in (BESIDE_A_RULE, WANDER))
    are_near, are_far = (((boxes - area) * (1, 1, -1, -1)).min(axis=1) >= 0 for area in (near, far))
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    are_along = heights > 3 * widths if rule.is_upright else widths > 3 * heights
    scraps: Array = are_near | (are_far & are_along)
    return scraps


def remaining_pictures(canvas: Canvas) -> list[Cutting]:
    height, width = canvas.darkness.shape
    coarse = cv2.dilate(canvas.darkness, block(GRID_PX * 2, GRID_PX))[::GRID_PX, ::GRID_PX]
    _, boxes = find_marks(coarse)
    cuttings = []
    for left, top, right, bottom in (boxes * GRID_PX).tolist():
        box = max(0, left - GRID_PX), max(0, top - GRID_PX), min(right, width), min(bottom, height)
        cuttings.append(cleaned_cutting(canvas.darkness[slices(box)], box[:2], canvas.scan_px))
    return cuttings


def cleaned_cutting(darkness: Pixels, corner: Sequence[int], scan_px: float) -> Cutting:
    """Make paper white and ink black. The more a scan was enlarged, the more it is sharpened."""
    ink = darkness[darkness > INK]
    darkest = max(float(np.percentile(ink, 75)) if ink.size else 0, SOLID)
    palest = darkest * np.interp(scan_px, (1, 3), PALEST)
    steps = np.round(np.interp(np.arange(256), (palest, darkest), (GREYS - 1, 0)))
    greys: Array = cv2.LUT(darkness, (steps * 255 / (GREYS - 1)).astype(np.uint8))
    left, top = corner
    box = left, top, left + greys.shape[1], top + len(greys)
    return Cutting(box, cv2.imencode(".png", greys)[1].tobytes())
