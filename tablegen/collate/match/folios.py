"""Gives matches the folio that their sheet prints, and keeps it out of their cells and labels."""

from collections.abc import Sequence
from dataclasses import replace

from tablegen.collate.matches import Match, Reading
from tablegen.collate.printed.furniture import find_folio
from tablegen.collate.tokens import Sheet

__all__ = ["set_folio"]


def set_folio(matches: Sequence[Match], sheet: Sheet) -> None:
    """Do so for a sheet that is one page of the copy. A text of several has no one folio."""
    copy_pages = {part.copy_page for match in matches for part in match.parts}
    on_paper = any(line[0].box for line in sheet.lines if line)
    # In text, a table that begins again is on a new page. On paper it may be under the first.
    if not matches or (len(copy_pages) > 1 and not (on_paper and len(matches) == 1)):
        return
    if not on_paper and len(sheet.lines) > 4:
        # In text it is on the first line or the last, and the rest need not be laid out again.
        sheet = replace(sheet, lines=[*sheet.lines[:2], *sheet.lines[-2:]])
    if folio := find_folio(sheet):
        for match in matches:
            _take_out(match, folio)


def _take_out(match: Match, folio: Reading) -> None:
    def is_folio(reading: Reading) -> bool:
        return reading.tokens == folio.tokens

    for place, reading in [*match.readings.items()]:
        if is_folio(reading):
            cell = match.cell(place)
            if cell and cell.digits.endswith(folio.text):
                return  # It is the table's last entry, alone on its line.
            del match.readings[place]
    match.printed_folio = folio.text
    match.labels = {place: label for place, label in match.labels.items() if not is_folio(label)}
    match.unplaced = [reading for reading in match.unplaced if not is_folio(reading)]
