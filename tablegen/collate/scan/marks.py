"""Signs and points. They are hairlines and dots, so that their absence proves little."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from tablegen.collate.matches import Place
from tablegen.collate.scan.entries import Entry
from tablegen.language import _
from tablegen.ocr.image.clean import Array, Pixels, blobs, inked
from tablegen.ocr.image.segment import spans
from tablegen.ocr.words import TYPE_PX, Box, Word, digits_of

__all__ = ["has_minus_above", "misplaced_points", "read_signs"]

SHORTEST_MINUS_PX, LONGEST_MINUS_PX = 0.4 * TYPE_PX, 1.7 * TYPE_PX
MINUS_REACH_PX = 1.5 * TYPE_PX  # It may stand at the column's edge, a blank digit away.
HEAD_PX = 5 * TYPE_PX
# Grey levels darker than the paper above and below. Print showing through makes faint ridges too.
FAINT, PLAIN = 25, 90

# Where a sign may stand: at the start or after a power that leads, and within the power.
_SIGNS = re.compile(r"(?:^(?!\()|(?<=\))|(?<=\())[-+]?(?=[0-9.])")
_STRAY = re.compile(r"[.,](?! *[0-9])| ")  # a speck, a leader or a space


def read_signs(
    page: Pixels, text: str, looks: Sequence[Word], extents: Array, left: float, *, signed: bool
) -> tuple[str, str, int]:
    """The text with the signs that are seen, any doubt, and the x at which the print begins.

    `extents` are those of the figure's digits, and `left` is the edge of its column. A faint
    stroke counts only if the column is `signed`: if some of its entries have a minus.
    """
    doubt, start = "", int(extents[0, 0])
    omitted = len(digits_of(text)) - len(extents)
    for sign in reversed(list(_SIGNS.finditer(text))):
        before = len(digits_of(text[: sign.start()]))
        index = max(0, before - omitted) if before else 0
        end = extents[index, 0]
        begin = extents[index - 1, 1] if index else min(left, end) - MINUS_REACH_PX
        marks = {mark for word in looks for mark, x in word.mark_xs if begin < x < end + 4}
        least = FAINT if signed or "-" in marks else PLAIN
        dash = None if "+" in marks else _dash(page, looks[0].middle, begin, end, least)
        witnesses = ("-" in marks) + (dash is not None)
        if sign[0] != "-" and witnesses == 1:
            doubt = _("a dash before it may be a minus")
        elif sign[0] == "-" and not witnesses and text[: sign.start()].endswith("("):
            doubt = _("no minus sign can be seen in its power")
        if (sign[0] == "-") != bool(witnesses):
            text = text[: sign.start()] + "-" * bool(witnesses) + text[sign.end() :]
        start = min(start, dash or start)
    return text, doubt, start


def has_minus_above(page: Pixels, box: Box) -> bool:
    """Whether the head over this cell has a dash that is no part of a formula."""
    left, top, right, _ = box
    rows = slice(max(0, top - HEAD_PX), max(0, top - TYPE_PX // 3))
    head = inked(page[rows, max(0, left - TYPE_PX) : right + TYPE_PX])
    for x, y, width, height, _ in blobs(head)[1] if head.size else ():
        if SHORTEST_MINUS_PX <= width <= LONGEST_MINUS_PX and height <= TYPE_PX / 4:
            band = head[max(0, y - 3) : y + height + 3]
            sides = band[:, max(0, x - TYPE_PX) : x], band[:, x + width : x + width + TYPE_PX]
            # A parenthesis on each side is thinner than a letter.
            if min(side.any(axis=0).sum() for side in sides) < TYPE_PX / 4:
                return True
    return False


def _dash(page: Pixels, middle: float, begin: float, end: float, least: int) -> int | None:
    """Where a lone grey ridge begins, at half height between these two places."""
    first, level, reach, step = max(0, int(begin) - TYPE_PX // 2), round(middle), TYPE_PX // 4, 4
    rows = slice(max(0, level - reach - step), level + reach + step + 1)
    dark = 255 - page[rows, first : max(0, int(end))].astype(int)
    if len(dark) <= 2 * step:
        return None
    ridge = dark[step:-step] - np.maximum(dark[: -2 * step], dark[2 * step :]) > least
    # The bar of a 4 or a 7 is a ridge too, but has more ink above or below it.
    ridge &= (dark > 128).sum(axis=0) <= 0.3 * TYPE_PX
    ridge = ridge[1:] | ridge[:-1]
    for row in ridge[ridge.sum(axis=1) > SHORTEST_MINUS_PX / 2]:
        for left, right in spans(row, 1):
            inside = begin - 2 < first + left < end - 0.5 * TYPE_PX
            if inside and SHORTEST_MINUS_PX <= right - left <= LONGEST_MINUS_PX:
                return first + left
    return None


def misplaced_points(words: Mapping[Place, Word], entries: Mapping[Place, Entry]) -> set[Place]:
    """The cells of one column whose point is not where the column has it."""
    texts = {place: _STRAY.sub("", word.text) for place, word in words.items()}
    shifts = {
        place: len(digits_of(text.partition(".")[2])) - (entries[place].decimals or 0)
        for place, text in texts.items()
        if re.fullmatch(r"[^.,]*\.[0-9][^.,]*", text)
    }
    # The column may be in another unit than ours.
    usual, count = (Counter(shifts.values()).most_common(1) or [(0, 0)])[0]
    is_habit = 2 * count > len(words) > 2
    # A comma between groups of digits is easily taken for a point.
    grouped = 5 * sum("," in text or text.count(".") > 1 for text in texts.values()) > len(texts)
    return {
        place
        for place, shift in shifts.items()
        if (is_habit or entries[place].decimals)
        and (moved := shift - usual * is_habit)
        and not (grouped and (moved % 3 == 0 or moved % 5 == 0))
    }
