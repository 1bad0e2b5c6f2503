"""The separate marks of ink on a canvas, which are lifted off it as they are set in type."""

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.blobs import Blobs, block, dilated
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import grown, slices

__all__ = ["INK", "cut_out", "find_marks", "with_outer_marks"]

INK = 80
"""The least darkness of print. What shows through from the back of the leaf is paler."""
REACH = 0.4 * TYPE_PX
"""How far ascenders, brackets and commas may reach beyond the box of their line."""
OUTER_MARKS = 1.5 * TYPE_PX
"""How far from a figure's box its brackets or its sign are looked for."""


def find_marks(darkness: Pixels, palest: int = INK) -> tuple[Blobs, Array]:
    """Return the marks, and their boxes as the rows of an array."""
    marks = Blobs((darkness > palest).view(np.uint8))
    right, bottom = marks.left + marks.width, marks.top + marks.height
    return marks, np.column_stack([marks.left, marks.top, right, bottom])


def cut_out(darkness: Pixels, box: Box) -> tuple[Pixels, tuple[int, int]]:
    """Copy the print that belongs to a box, without its neighbours'. Return it and its corner."""
    rows, columns = slices(grown(box, REACH / 2, REACH))
    around = darkness[rows, columns]
    if not around.size:
        return np.zeros((1, 1), np.uint8), (columns.start, rows.start)
    count, labels = cv2.connectedComponents((around > INK).view(np.uint8))
    left, top = box[0] - columns.start, box[1] - rows.start
    core = grown((left, top, left + box[2] - box[0], top + box[3] - box[1]), 1, 0.15 * TYPE_PX)
    inside = np.bincount(labels[slices(core)].ravel(), minlength=count)
    is_own = inside > 0.4 * np.bincount(labels.ravel(), minlength=count)
    is_own[0] = False
    own = cv2.dilate(is_own.view(np.uint8).take(labels.astype(int)), block(5, 5))
    return around * own, (columns.start, rows.start)


def with_outer_marks(darkness: Pixels, taken: Array, box: Box, text: str) -> Box:
    """Widen a figure's box to its brackets and sign, which the reader may have left outside it.

    `taken` marks the boxes of all the figures.
    """
    left, top, right, bottom = box
    if text[0] in "(−+":
        left -= _reach(darkness, taken, (left - OUTER_MARKS, top, left, bottom), -1)
    if text[-1] == ")":
        right += _reach(darkness, taken, (right, top, right + OUTER_MARKS, bottom), 1)
    return left, top, right, bottom


def _reach(darkness: Pixels, taken: Array, beside: Box, way: int) -> int:
    """Return how far the ink reaches outward, short of another figure, a rule or a leader."""
    is_rule = (darkness[slices(grown(beside, 0, 0.6 * TYPE_PX))] > INK / 2).mean(axis=0) > 0.97
    if not is_rule.size:
        return 0
    is_wall = (dilated(is_rule[None], 9, 1)[0] > 0) | taken[slices(grown(beside, 0, -2))].any(
        axis=0
    )
    above_leaders = beside[0], beside[1], beside[2], beside[3] - 0.3 * TYPE_PX
    is_inked = darkness[slices(above_leaders)].max(axis=0, initial=0) > INK
    within = np.flatnonzero(is_inked[::way] & (np.cumsum(is_wall[::way]) == 0))
    return int(within[-1]) + 1 if len(within) else 0
