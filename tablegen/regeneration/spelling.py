"""Writes an entry as its page would: with the column's points and groups, less what is left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from tablegen.collate.printed.model import PrintedColumn, PrintedEntry
from tablegen.ocr.words import digits_of
from tablegen.tabulation.cells import Cell

__all__ = ["Spelling", "as_read", "respelt"]

USUAL = 0.4
"""A mark that was read in this share of the entries is in all: a scan loses more than it adds."""
FEWEST_ENTRIES = 4
_BETWEEN_DIGITS = re.compile("(?<=[0-9])[., ·]*(?=[0-9])")


def as_read(entry: PrintedEntry) -> str:
    """Return the entry's own text, with a true minus."""
    if entry.cell and entry.cell.notation.power and entry.cell.units:
        return entry.cell.printed  # The recogniser writes every power in one way.
    return " ".join((entry.reading.as_printed or entry.reading.text).replace("-", "−").split())


class Spelling:
    """The marks between the digits of a column, as most of its entries were read.

    On a coarse scan a point is often lost, or taken for a comma.
    """

    def __init__(self, column: PrintedColumn) -> None:
        cells = [entry.cell for entry in column.entries.values() if entry.cell]
        self._decimals = (
            Counter(cell.decimals for cell in cells).most_common(1)[0][0] if cells else 0
        )
        notation = column.notation
        has_fixed_places = notation and not (notation.figures or _is_ragged(column))
        regular = (as_read(entry) for entry in column.entries.values() if self._is_regular(entry))
        self._marks = _usual_marks(list(regular)) if has_fixed_places else {}

    def standing(self, entry: PrintedEntry) -> str:
        """Return the entry as it stands on the page."""
        return self._marked(as_read(entry)) if self._is_regular(entry) else as_read(entry)

    def whole(self, cell: Cell) -> str:
        """Return a value with no digit left out."""
        return self._marked(cell.printed) if cell.decimals == self._decimals else cell.printed

    def _is_regular(self, entry: PrintedEntry) -> bool:
        """Tell whether it ends at the column's last place, as 150 among 175.86 does not."""
        cell = entry.cell
        if not cell or cell.decimals != self._decimals:
            return False
        return digits_of(cell.printed).endswith(digits_of(as_read(entry)))

    def _marked(self, text: str) -> str:
        return _BETWEEN_DIGITS.sub(lambda gap: self._marks.get(_place(gap), gap[0]), text)


def _is_ragged(column: PrintedColumn) -> bool:
    """Tell whether its groups differ in length from row to row, as in 24 5 58 over 24 56 8."""
    if column.notation and not column.notation.padded:
        return True
    groups = [as_read(entry).split() for entry in column.entries.values()]
    lengths = Counter(len(digits_of(own[-1])) for own in groups if len(own) > 1)
    return lengths[1] > 1 and lengths[2] > 1


def _place(gap: re.Match[str]) -> int:
    """Count the digits that follow."""
    return len(digits_of(gap.string[gap.end() :]))


def _usual_marks(texts: Sequence[str]) -> dict[int, str]:
    seen: dict[int, list[str]] = defaultdict(list)
    for gap in (gap for text in texts for gap in _BETWEEN_DIGITS.finditer(text)):
        seen[_place(gap)].append(gap[0].strip()[:1] or gap[0][:1])
    marks = {place: _usual(own) for place, own in seen.items() if len(own) >= FEWEST_ENTRIES}
    points = sorted(place for place, mark in marks.items() if mark == ".")
    # A figure has one point. Those before it are commas, whose tails the scan has lost.
    return marks | dict.fromkeys(points[1:], ",")


def _usual(gaps: Sequence[str]) -> str:
    stops = [gap for gap in gaps if gap.strip()]
    if len(stops) >= USUAL * len(gaps):
        return Counter(stops).most_common(1)[0][0]
    return " " if sum(map(bool, gaps)) >= USUAL * len(gaps) else ""


def respelt(shown: str, whole: str, new: str) -> str:
    """Put a new figure in the place of one that is `shown`, and that stands for `whole`.

    It leaves out what the old one did, if that has not changed.
    """
    shown_digits, old_digits, new_digits = map(digits_of, (shown, whole, new))
    left_out = len(old_digits) - len(shown_digits)
    is_alike = re.sub("[0-9]", "0", whole) == re.sub("[0-9]", "0", new)
    if not (is_alike and shown_digits and old_digits.endswith(shown_digits)):
        return new
    if old_digits[:left_out] != new_digits[:left_out]:
        return new
    digits = iter(new_digits[left_out:])
    return re.sub("[0-9]", lambda _: next(digits), shown)
