"""Writes an entry as its page would: with the column's points and groups, less what is left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from tablegen.collate.printed.model import PrintedEntry, PrintedTable
from tablegen.collate.printed.values import read_values
from tablegen.ocr.words import digits_of

__all__ = ["as_it_stands", "regularise_marks", "respelt"]

USUAL_STOP, USUAL_SPACE = 0.4, 0.65
"""A mark that was read in this share of a column's entries is in all. A scan loses more stops than
it adds, but loose type seems full of spaces."""
FEWEST_ENTRIES = 3
FEW_UNSIGNED = 0.2
_MINUSES = ("-", "−")
_BETWEEN_DIGITS = re.compile("(?<=[0-9])[.,; ·]*(?=[0-9])")


def as_it_stands(entry: PrintedEntry) -> str:
    """Return the entry as the page shows it, with a true minus."""
    if entry.cell and entry.cell.notation.power and entry.cell.units:
        return entry.cell.printed  # The recogniser writes every power in one way.
    text = _without_specks(_as_printed(entry)) if entry.cell else _as_printed(entry)
    return " ".join(text.replace("-", "−").split())


def _without_specks(figure: str) -> str:
    """Drop a stop after the last digit, or before a figure that has its point elsewhere."""
    return re.sub(r"(?<=[0-9])[.,;]$|^[,;](?=.*[.,])|^\.(?=.*\.)", "", figure)


def _as_printed(entry: PrintedEntry) -> str:
    return entry.reading.as_printed or entry.reading.text


def regularise_marks(table: PrintedTable) -> None:
    """Give each entry the points, commas and spaces that were read in most of its column."""
    for column in table.columns:
        entries = [entry for entry in column.entries.values() if digits_of(entry.reading.text)]
        _restore_signs(entries)
        if _is_ragged([entry.reading.text for entry in entries]):
            continue
        # 150 does not get the point of 175.86, nor 9.876 that of 10.23.
        by_decimals: dict[int, list[PrintedEntry]] = defaultdict(list)
        for entry in entries:
            by_decimals[_decimals(entry.reading.text)].append(entry)
        for alike in by_decimals.values():
            marks = _usual_marks(list(map(_as_printed, alike)))
            for entry in alike:
                entry.reading = entry.reading._replace(
                    as_printed=_marked(_as_printed(entry), marks)
                )
    read_values(table)


def _restore_signs(entries: Sequence[PrintedEntry]) -> None:
    """Put back a minus that only the second reading saw, in a column that prints every one."""
    negative = [entry for entry in entries if entry.reading.text.startswith(_MINUSES)]
    unsigned = [entry for entry in negative if not _as_printed(entry).startswith(_MINUSES)]
    for entry in unsigned if len(unsigned) < FEW_UNSIGNED * len(negative) else ():
        entry.reading = entry.reading._replace(as_printed=f"−{_as_printed(entry)}")


def _decimals(text: str) -> int:
    _, point, decimals = text.rpartition(".")
    return len(digits_of(decimals)) if point else 0


def _is_ragged(texts: Sequence[str]) -> bool:
    """Tell whether the places differ in length from row to row, as in 24;5,58 over 24;56,8."""
    places = (re.findall("[0-9]+", text.partition(".")[0])[1:] for text in texts)
    lengths = Counter(len(place) for own in places for place in own)
    return lengths[1] > 1 and lengths[2] > 1


def _marked(text: str, marks: dict[int, str]) -> str:
    return _BETWEEN_DIGITS.sub(lambda gap: marks.get(_place(gap), gap[0]), text)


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
    marks |= dict.fromkeys(points[1:], ",")
    if points and any(mark == "," for place, mark in marks.items() if place > points[0]):
        return {place: mark.strip() for place, mark in marks.items()}  # Commas do the grouping.
    return marks


def _usual(gaps: Sequence[str]) -> str:
    stops = [gap for gap in gaps if gap.strip()]
    if len(stops) >= USUAL_STOP * len(gaps):
        return Counter(stops).most_common(1)[0][0]
    return " " if sum(map(bool, gaps)) >= USUAL_SPACE * len(gaps) else ""


def respelt(shown: str, whole: str, new: str) -> str:
    """Put a new figure in the place of one that is `shown`, and that stands for `whole`.

    It leaves out what the old one did, if that has not changed.
    """
    shown_digits, old_digits, new_digits = map(digits_of, (shown, whole, new))
    left_out = len(old_digits) - len(shown_digits)
    is_alike = _form(whole) == _form(new)
    if not (is_alike and shown_digits and old_digits.endswith(shown_digits)):
        return new
    if old_digits[:left_out] != new_digits[:left_out]:
        return new
    digits = iter(new_digits[left_out:])
    return re.sub("[0-9]", lambda _: next(digits), shown)


def _form(figure: str) -> str:
    """Return its signs and point among zeros, without the marks that only group its digits."""
    ungrouped = re.sub("[ ,]" if "." in figure else " (?=[0-9]{3})", "", figure)
    return re.sub("[0-9]", "0", ungrouped)
