"""Cutting a cell out afresh, where its word was lost, split, or run into its neighbour."""

from typing import NamedTuple

import numpy as np

from tablegen.collate.scan.clean import Pixels, inked
from tablegen.collate.scan.entries import Entry, spelling
from tablegen.collate.scan.lattice import Slot
from tablegen.collate.scan.ocr import read_word
from tablegen.collate.scan.segment import THINNEST_PX, Run, spans, widened
from tablegen.collate.scan.words import TYPE_PX, Word

__all__ = ["Cut", "cut_cell"]

CLEARANCE_PX = round(0.45 * TYPE_PX)  # Nearer than this, ink may be another digit of the figure.
LONGEST_MINUS_PX = round(1.7 * TYPE_PX)


class Cut(NamedTuple):
    word: Word | None
    doubt: str = ""
    dash: bool = False
    """A level stroke stands before the figure: the second opinion on its sign."""


def cut_cell(page: Pixels, slot: Slot, entry: Entry) -> Cut:
    """The entry's length decides whether to cut again. It has no say in the rest."""
    word = slot.word
    if word and abs(word.middle - slot.middle) > 4:
        word = word if word.confidence > 0.7 and word.height > 0.7 * slot.height else None
    middle = word.middle if word else _inkiest_level(page, slot)
    marks = _tall_marks(page, slot._replace(middle=middle))
    inside = [
        (left, right) for left, right in marks if right > slot.left + 1 < slot.right - 1 > left
    ]
    if word:
        unread = any(right <= word.left or left >= word.right for left, right in inside)
        if entry.could_be(spelling(word)) and not unread:
            first = min((left for left, right in marks if right > word.left), default=word.left)
            return Cut(word, dash=_has_dash(page, slot._replace(middle=word.middle), first, marks))
    if not inside:
        return Cut(word, "nothing legible is printed here")
    left, right = inside[0][0], inside[-1][1]
    fresh = read_word(page, widened(page, Run(middle, slot.height, ((left, right),))))
    near = [m for m in marks if left - CLEARANCE_PX < m[1] and m[0] < right + CLEARANCE_PX]
    if len(near) > len(inside):
        return Cut(word or fresh, "other ink stands close beside it")
    if word and len(word.digits) == len(fresh.digits) and word.digits != fresh.digits:
        return Cut(fresh, f"it was also read as {word.text}")
    return Cut(fresh, dash=_has_dash(page, slot._replace(middle=middle), left, marks))


def _inkiest_level(page: Pixels, slot: Slot) -> float:
    """The middle of the print nearest to where the slot was reckoned to be."""
    reach, height = TYPE_PX // 4, round(slot.height)
    top = max(0, round(slot.middle - height / 2) - reach)
    rows = inked(page[top : top + height + 2 * reach, slot.left : slot.right]).sum(axis=1)
    if len(rows) < height or not rows.any():
        return slot.middle
    held = np.convolve(rows, np.ones(height), "valid")
    return top + float(np.flatnonzero(held > 0.98 * held.max()).mean()) + height / 2


def _tall_marks(page: Pixels, slot: Slot) -> list[tuple[int, int]]:
    """The stretches of ink that could be digits, on the slot's line, within it and just beyond."""
    start, reach = max(0, slot.left - 4 * TYPE_PX), 0.45 * slot.height
    rows = slice(max(0, round(slot.middle - reach)), max(0, round(slot.middle + reach)))
    ink = inked(page[rows, start : slot.right + 2 * TYPE_PX])
    marks = []
    for left, right in spans(ink.any(axis=0)):
        tall = ink[:, left:right].any(axis=1).sum() > 0.42 * slot.height
        if tall and right - left >= THINNEST_PX:
            # A minus may touch the digit after it.
            stout = np.flatnonzero(ink[:, left:right].sum(axis=0) > 0.22 * slot.height)
            lead = int(stout[0]) if stout.size and stout[0] > 0.6 * TYPE_PX else 0
            marks.append((int(start + left + lead), int(start + right)))
    return marks


def _has_dash(page: Pixels, slot: Slot, digit_x: int, marks: list[tuple[int, int]]) -> bool:
    """Look for a grey ridge, however faint, at half height. It may stand at the column's edge."""
    before = [right for _, right in marks if right <= digit_x]
    start = max(0, min(digit_x, slot.left + TYPE_PX) - LONGEST_MINUS_PX - TYPE_PX // 2, *before)
    top, reach, step = round(slot.middle), round(0.25 * slot.height), 4
    rows = slice(max(0, top - reach - step), top + reach + step + 1)
    dark = 255 - page[rows, start:digit_x].astype(int)
    if len(dark) <= 2 * step:
        return False
    ridge = dark[step:-step] - np.maximum(dark[: -2 * step], dark[2 * step :]) > 25
    ridge = ridge[1:] | ridge[:-1]
    strokes = [stroke for row in ridge for stroke in spans(row, 1)]
    return any(
        0.4 * TYPE_PX <= right - left <= LONGEST_MINUS_PX
        and start + left < digit_x - 0.6 * TYPE_PX  # or it is the bar of a 4
        and start + right > min(digit_x - 0.8 * TYPE_PX, slot.left)
        for left, right in strokes
    )
