"""Finds the lines of words that are left on a canvas, and reads each of them twice."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.collate.tokens import Box
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.text import Text, read_text
from tablegen.ocr.words import TYPE_PX
from tablegen.regeneration.measure.canvas import hull
from tablegen.regeneration.measure.marks import cut_out, find_marks
from tablegen.regeneration.measure.strokes import Stroke

__all__ = ["ReadLine", "read_lines"]

LOWEST, HIGHEST = 0.35 * TYPE_PX, 4 * TYPE_PX
"""Of a letter."""
LINE_GAP = 1.5
"""In heights of a letter: words that are further apart are read apart."""
SURE = 0.7
"""The recogniser's least confidence in a letter."""
WIDER = 1.4
"""The first look is at the line drawn so much wider, lest a doubled letter be read as one."""
MOST_LINES = 150
"""More are a drawing or a plate, which would be slow to read, and in vain."""
_USUAL_FORMS = str.maketrans("º˚", "°°")


class ReadLine(NamedTuple):
    ink: Array
    """From 0 to 1."""
    corner: tuple[int, int]
    height: float
    text: str
    are_sure: list[bool]
    """For each character that is not a space."""


def read_lines(darkness: Pixels, rules: Sequence[Stroke]) -> list[ReadLine]:
    boxes = _line_boxes(darkness, [rule for rule in rules if rule.is_upright])[:MOST_LINES]
    return [line for box in boxes if (line := _read(darkness, box))]


def _line_boxes(darkness: Pixels, upright: Sequence[Stroke]) -> list[Box]:
    """Chain marks that stand level and near into lines, from the top down."""
    _, marks = find_marks(darkness)
    marks = marks[marks[:, 3] - marks[:, 1] < HIGHEST]
    lines: list[list[Box]] = []
    for mark in map(tuple, marks[np.argsort(marks[:, 0])].tolist()):
        own = next((line for line in reversed(lines) if _continues(line, mark)), None)
        if own and not any(_parts(rule, own[-1], mark) for rule in upright):
            own.append(mark)
        elif mark[3] - mark[1] > LOWEST:
            lines.append([mark])
    return sorted(map(hull, lines), key=lambda box: box[1])


def _parts(rule: Stroke, one: Box, other: Box) -> bool:
    middle = (other[1] + other[3]) / 2
    return one[0] < rule.position < other[0] and rule.start < middle < rule.end


def _continues(line: Sequence[Box], mark: Box) -> bool:
    if mark[0] - line[-1][2] > LINE_GAP * HIGHEST:
        return False
    _, top, right, bottom = hull(line[-8:])
    height, own_height = bottom - top, mark[3] - mark[1]
    overlap = min(bottom, mark[3]) - max(top, mark[1])
    is_stop = own_height < 0.6 * height and overlap > 0 and mark[0] - right < height / 2
    is_level = overlap > 0.6 * min(height, own_height)
    return is_stop or (is_level and mark[0] - right < LINE_GAP * max(height, own_height))


def _read(darkness: Pixels, box: Box) -> ReadLine | None:
    cutting, (x, y) = cut_out(darkness, box)
    left, top, right, bottom = box[0] - x, box[1] - y, box[2] - x, box[3] - y
    wide = cv2.resize(255 - cutting, None, fx=WIDER, fy=1)
    first = read_text(wide, (left * WIDER, top, right * WIDER, bottom))
    letters, confidences = _letters(first)
    if not any(c.isalnum() or c == "∞" for c in letters) or np.median(confidences) < SURE:
        return None
    again, _ = _letters(read_text(255 - cutting, (left, top, right, bottom)))
    are_sure = np.array(confidences) >= SURE
    for kind, start, end, *_ in SequenceMatcher(None, letters, again, False).get_opcodes():
        if kind != "equal" and not (kind == "delete" and _is_doubled(letters, start, end)):
            first_doubted = min(start, len(letters) - 1)
            are_sure[first_doubted : max(end, first_doubted + 1)] = False
    text = " ".join(first.text.translate(_USUAL_FORMS).split())
    return ReadLine(cutting / np.float32(255), (x, y), bottom - top, text, are_sure.tolist())


def _letters(read: Text) -> tuple[str, list[float]]:
    """Return the characters without the spaces, and the confidence in each."""
    confidences = [c.confidence for c in read.characters for _ in c.text.strip()]
    return "".join(read.text.translate(_USUAL_FORMS).split()), confidences


def _is_doubled(letters: str, start: int, end: int) -> bool:
    return end == start + 1 and letters[start] * 2 in letters[max(0, start - 1) : end + 1]
