"""From a sheet of tokens to the page as printed. The stages stand here in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.printed.furniture import folio_in, text_outside
from tablegen.collate.printed.model import PrintedPage, PrintedTable
from tablegen.collate.printed.regions import sheet_regions
from tablegen.collate.printed.subcolumns import AlignedCell
from tablegen.collate.printed.tables import find_tables
from tablegen.collate.printed.values import read_values
from tablegen.collate.tokens import Box, Sheet, Token

__all__ = ["printed_page"]


def printed_page(sheet: Sheet, matches: Sequence[Match] = ()) -> PrintedPage:
    """Find a page's tables, folio and other text, and read each column's values.

    Given what a diff matched on the same scan, its cells are kept whole and its readings are used.
    """
    regions = sheet_regions(_with_aligned_cells(sheet, matches))
    tables = [table for region in regions for table in find_tables(region)]
    folio = folio_in(regions)
    readings = [reading for table in tables for reading in _readings(table)]
    used = {id(token) for reading in readings for token in reading.tokens}
    if folio and id(folio.tokens[0]) in used:
        folio = None
    used |= {id(token) for token in folio.tokens} if folio else set()
    for table in tables:
        _restore_aligned_readings(table)
        read_values(table)
    scan = next((match.scan for match in matches), None)
    return PrintedPage(sheet.source, tables, folio, text_outside(regions, used), scan)


def _readings(table: PrintedTable) -> Iterator[Reading]:
    yield from (entry.reading for column in table.columns for entry in column.entries.values())
    yield from (head.reading for head in table.heads)


def _with_aligned_cells(sheet: Sheet, matches: Sequence[Match]) -> Sheet:
    """Put one token in the place of the words of each cell that a diff has read on paper."""
    cells: list[tuple[Match, Place, Reading]] = [
        (match, place, reading)
        for match in matches
        for place, reading in (match.labels | match.readings).items()
        if reading.box and not reading.is_shared
    ]
    if not cells:
        return sheet
    boxes = {token.box for _, _, reading in cells for token in reading.tokens}
    frames = [reading.box for _, _, reading in cells if reading.box]
    others = (token for line in sheet.lines for token in line if token.box not in boxes)
    tokens = [token for token in others if not any(_is_inside(token, box) for box in frames)]
    for match, place, reading in cells:
        text = reading.as_printed or reading.text
        tokens.append(Token(text, box=reading.box, origin=AlignedCell(match, place, reading)))
    return replace(sheet, lines=[tokens])


def _is_inside(token: Token, box: Box) -> bool:
    left, top, right, bottom = token.box or box
    return box[0] <= (left + right) / 2 <= box[2] and box[1] <= (top + bottom) / 2 <= box[3]


def _restore_aligned_readings(table: PrintedTable) -> None:
    for column in table.columns:
        for entry in (*column.entries.values(), *filter(None, [column.head])):
            origins = (token.origin for token in entry.reading.tokens)
            if cell := next((each for each in origins if isinstance(each, AlignedCell)), None):
                entry.reading, entry.aligned_with = cell.reading, (cell.match, cell.place)
