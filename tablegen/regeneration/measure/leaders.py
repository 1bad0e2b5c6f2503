"""Finds the rows of dots or dashes that lead from one column to the next."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.blobs import spans
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import slices
from tablegen.regeneration.measure.regular import made_alike

__all__ = ["Leader", "lift_leaders"]

Key = TypeVar("Key", bound=Hashable)

INK = 100
SHORTEST = 1.5 * TYPE_PX
THICKEST = 0.36 * TYPE_PX
WIDEST_GAP = 1.6 * TYPE_PX
FEWEST_MARKS = 3
SHARE_OF_ROWS = 0.15
"""Fewer leaders than this in a column are specks. Some books lead only from every fifth row."""


class Leader(NamedTuple):
    left: float
    right: float
    level: float
    weight: float
    dash: float
    """The length of each mark; 0 for dots."""
    period: float


def lift_leaders(
    darkness: Pixels, column: Mapping[Key, Box], every_box: Sequence[Box]
) -> dict[Key, Leader]:
    """Find the leader after each of a column's boxes, and erase it. All get one pattern."""
    others = np.array(every_box)
    strips = {key: _strip_after(box, others) for key, box in column.items()}
    found = {key: own for key, strip in strips.items() if (own := _leader_in(darkness, strip))}
    if len(found) < max(2, SHARE_OF_ROWS * len(column)):
        return {}
    _, _, _, weight, dash, period = np.median(list(found.values()), axis=0).tolist()
    # In a coarse scan some rows' dashes run together, and would be taken for rules.
    found = {
        key: own
        for key, strip in strips.items()
        if (own := found.get(key) or _leader_in(darkness, strip, fewest_marks=1))
    }
    for own in found.values():
        area = (
            own.left - 3,
            own.level - THICKEST / 2 - 2,
            own.right + 3,
            own.level + THICKEST / 2 + 2,
        )
        darkness[slices(area)] = 0
    lefts = made_alike([own.left for own in found.values()], TYPE_PX / 2)
    rights = made_alike([own.right for own in found.values()], TYPE_PX)
    dash = 0 if dash < 1.7 * weight else min(dash, 0.75 * period)
    return {
        key: Leader(left, right, own.level, weight, dash, period)
        for (key, own), left, right in zip(found.items(), lefts, rights, strict=True)
    }


def _strip_after(box: Box, others: Array) -> Box:
    """Return the room between a box and the next on its line, down to just below their feet."""
    _, top, right, bottom = box
    middle = (top + bottom) / 2
    following = others[(others[:, 0] >= right) & (others[:, 1] < middle) & (others[:, 3] > middle)]
    end = following[:, 0].min() if len(following) else right
    return right + 2, top, end - 2, bottom + 0.2 * TYPE_PX


def _leader_in(darkness: Pixels, strip: Box, fewest_marks: int = FEWEST_MARKS) -> Leader | None:
    rows, columns = slices(strip)
    ink = darkness[rows, columns]
    if ink.shape[1] < SHORTEST or not (ink > INK).any():
        return None
    heights = (ink > INK).sum(axis=0)
    low = (heights > 0) & (heights <= THICKEST)
    start, end = max(spans(low, WIDEST_GAP), key=lambda span: span[1] - span[0], default=(0, 0))
    if end - start < SHORTEST:
        return None
    crest = int(ink[:, start:end].sum(axis=1).argmax())
    along = ink[max(0, crest - 4) : crest + 5, start:end].sum(axis=0) / 255
    weight = float(np.percentile(along, 92))
    marks = np.array(spans(along > 0.6 * weight))
    if len(marks) < fewest_marks or crest < len(ink) / 4:
        return None
    period = float(np.percentile(np.diff(marks[:, 0]), 40)) if len(marks) > 1 else 0
    dash = float(np.percentile(marks[:, 1] - marks[:, 0], 40))
    left, level = columns.start + start, rows.start + crest + 0.5
    return Leader(left, columns.start + end, level, 0.8 * weight, dash, period)
