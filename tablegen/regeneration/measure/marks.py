"""The separate marks of ink on a canvas, which are lifted off it as they are set in type."""

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.clean import Array, Pixels, block
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import grown, slices

__all__ = ["INK", "cut_out", "find_marks"]

INK = 80
"""The least darkness of print. What shows through from the back of the leaf is paler."""
REACH = 0.4 * TYPE_PX
"""How far ascenders, brackets and commas may reach beyond the box of their line."""


def find_marks(darkness: Pixels, palest: int = INK) -> tuple[Array, Array]:
    """Return each pixel's label, and the boxes of the marks 1, 2, … as rows of an array."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((darkness > palest).view(np.uint8))
    corners = stats[1:, :2]
    return labels, np.hstack([corners, corners + stats[1:, 2:4]])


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
    own = cv2.dilate(is_own.view(np.uint8)[labels], block(5, 5))
    return around * own, (columns.start, rows.start)
