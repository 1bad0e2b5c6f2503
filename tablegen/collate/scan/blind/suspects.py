"""Doubts that arise once the entries have values: borrowed digits, and entries out of line."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tablegen.collate.printed.model import PrintedEntry, PrintedTable
from tablegen.language import _
from tablegen.ocr.words import digits_of

__all__ = ["doubt_borrowed_digits", "doubt_suspects"]

EXPLAINS = 4  # Another digit explains an entry if it brings it so many times nearer to its line.
TOO_OFTEN = 4  # One confusion in so many entries is the fault of the type, not the compositor.


def doubt_borrowed_digits(table: PrintedTable) -> None:
    """Doubt each entry whose left-out digits come from one in which they were not surely read."""
    borrowed = _("the digits that it leaves out were not read surely")
    unsure: set[str] = set()
    sure: set[str] = set()
    short = []
    for _row, _column, entry in table.entries():
        own, full = digits_of(entry.reading.text), digits_of(entry.printed)
        if len(full) > len(own) > 0 and full.endswith(own):
            short.append((entry, full[: -len(own)]))
            continue
        rivals = getattr(entry.reading.origin, "rivals", ())
        for count in range(1, len(full)):
            is_unsure = entry.reading.doubt and any(len(each) > 1 for each in rivals[:count])
            (unsure if is_unsure else sure).add(full[:count])
    for entry, leading in short:
        if leading in unsure - sure and not entry.reading.doubt:
            entry.reading = entry.reading._replace(doubt=borrowed)


def doubt_suspects(suspects: Sequence[tuple[PrintedEntry, str]]) -> None:
    """Send to review those of a page's suspects that a slip of the readers could explain.

    Each comes with the text that smoothness proposes for it. No digit is changed.
    """
    slips = [list(_single_slips(entry, proposed)) for entry, proposed in suspects]
    counts = Counter((right, wrong) for own in slips for _place, right, wrong in own)
    for (entry, _proposed), own in zip(suspects, slips, strict=True):
        rivals = getattr(entry.reading.origin, "rivals", ())
        for place, right, wrong in own if rivals else ():
            if right in rivals[place]:
                doubt = _("the digit that differs is indistinct")
            elif counts[right, wrong] >= max(TOO_OFTEN, len(suspects) / 3):
                doubt = _("{right} and {wrong} are often confused on this page")
            else:
                continue
            entry.reading = entry.reading._replace(doubt=doubt.format(right=right, wrong=wrong))


def _single_slips(entry: PrintedEntry, proposed: str) -> Iterator[tuple[int, str, str]]:
    """Yield each change of one digit that brings the entry into line: its place, to and from."""
    read = digits_of(entry.reading.text)[: len(getattr(entry.reading.origin, "rivals", ()))]
    if not read or not digits_of(proposed):
        return
    smooth = int(digits_of(proposed)[-len(read) :])
    for place, wrong in enumerate(read):
        for right in "0123456789".replace(wrong, ""):
            changed = int(read[:place] + right + read[place + 1 :])
            if EXPLAINS * abs(changed - smooth) <= abs(int(read) - smooth):
                yield place, right, wrong
