"""The signs and points of figures whose form is known. Being faint, their absence proves little."""

import re
from collections import Counter
from collections.abc import Mapping

from tablegen.collate.matches import Place
from tablegen.collate.scan.guided.expected import Expected
from tablegen.language import _
from tablegen.ocr import marks
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import Word, digits_of

__all__ = ["misplaced_points", "read_signs"]

# Where a sign may stand: at the start or after a power that leads, and within the power.
_SIGNS = re.compile(r"(?:^(?!\()|(?<=\))|(?<=\())[-+]?(?=[0-9.])")
_STRAY = re.compile(r"[.,](?! *[0-9])| ")  # a speck, a leader or a space


def read_signs(
    page: Pixels, text: str, verdict: Verdict, column_left: float, *, signed: bool
) -> tuple[str, str, int]:
    """Return the text with the signs that are seen, any doubt, and the x where the print begins.

    A faint stroke counts only if the column is `signed`: if some of its entries have a minus.
    """
    extents = verdict.extents
    doubt, start = "", int(extents[0, 0])
    left_out = len(digits_of(text)) - len(extents)
    for sign in reversed(list(_SIGNS.finditer(text))):
        before, after = text[: sign.start()], text[sign.end() :]
        index = max(0, len(digits_of(before)) - left_out) if digits_of(before) else 0
        end = extents[index, 0]
        begin = min(column_left, end) - marks.Settings.minus_reach_px
        seen = marks.find_sign(
            page, verdict.looks, extents[index - 1, 1] if index else begin, end, signed=signed
        )
        is_expected = sign[0] == "-"
        if seen.has_minus and not seen.is_sure and not is_expected:
            doubt = _("a dash before it may be a minus")
        elif is_expected and not seen.has_minus and before.endswith("("):
            doubt = _("no minus sign can be seen in its power")
        if is_expected != seen.has_minus:
            text = before + after if is_expected else f"{before}-{after}"
        start = min(start, seen.dash_x or start)
    return text, doubt, start


def misplaced_points(words: Mapping[Place, Word], expected: Mapping[Place, Expected]) -> set[Place]:
    """Find the cells of one column whose point is not where the column has it."""
    texts = {place: _STRAY.sub("", word.text) for place, word in words.items()}
    shifts = {
        place: len(digits_of(text.partition(".")[2])) - (expected[place].decimals or 0)
        for place, text in texts.items()
        if re.fullmatch(r"[^.,]*\.[0-9][^.,]*", text)
    }
    usual, count = (Counter(shifts.values()).most_common(1) or [(0, 0)])[0]
    if 2 * count > len(words) > 2:  # The column may be in another unit than ours.
        moves = {place: shift - usual for place, shift in shifts.items()}
    else:
        moves = {place: shift for place, shift in shifts.items() if expected[place].decimals}
    # A comma between groups of digits is easily taken for a point.
    if 5 * sum("," in text or text.count(".") > 1 for text in texts.values()) > len(texts):
        return {place for place, move in moves.items() if move % 3 and move % 5}
    return {place for place, move in moves.items() if move}
