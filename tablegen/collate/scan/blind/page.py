"""One picture, from its first reading to its printed page."""

from collections.abc import Iterator
from functools import partial

from tablegen.collate.matches import HEAD, Place, Reading, Scan
from tablegen.collate.printed.model import PrintedEntry, PrintedPage, PrintedTable
from tablegen.collate.printed.page import printed_page
from tablegen.collate.printed.values import read_values
from tablegen.collate.results import Skipped
from tablegen.collate.scan import PrintedScans
from tablegen.collate.scan.blind.suspects import doubt_borrowed_digits
from tablegen.collate.scan.blind.tables import reread_tables
from tablegen.collate.scan.pages import ScannedPage, lines_to_sheet, sure_folio
from tablegen.collate.scan.second_readings import Reread, SecondReading, SecondReadings
from tablegen.collate.scan.spreads import without_facing_strip
from tablegen.collate.scan.stage_pictures import trace_cells, trace_words
from tablegen.collate.trace import note
from tablegen.language import _
from tablegen.ocr.picture import FirstReading, Picture
from tablegen.ocr.words import SURE

__all__ = ["BlindReader", "read_again"]

WELL_READ = 0.8  # With this share of its digits read surely, no other way up need be tried.


class BlindReader:
    """Adds each picture that it is given to a result."""

    def __init__(self, result: PrintedScans) -> None:
        self._result = result
        self._second_readings = SecondReadings()

    def add(self, scan: Scan, picture: Picture) -> None:
        if not (reading := _best_reading(picture)):
            self._result.scans.append(scan)
            self._result.skipped.append(Skipped(scan.source, _("no lines of print were found")))
            return
        scan = scan._replace(quarter_turns=reading.orientation.quarter_turns)
        self._result.scans.append(scan)
        trace_words(reading)
        lines = without_facing_strip(reading, (scan.width, scan.height))
        sheet = lines_to_sheet(scan.source, lines)
        page = printed_page(sheet)
        page.scan, page.folio = scan, page.folio and sure_folio(sheet)
        if page.tables:
            read_again(page, ScannedPage(scan, reading), self._second_readings)
            trace_cells(reading, [dict(_readings(table)) for table in page.tables])
            self._result.pages.append(page)
        else:
            self._result.skipped.append(Skipped(scan.source, _("it is prose, or holds no table")))


def read_again(
    page: PrintedPage, scanned: ScannedPage, second_readings: SecondReadings | None = None
) -> None:
    """Read a page's tables by both readers, but for any cells that a diff has read already."""
    scan, reading = scanned
    structure = [
        [(place, [token.box for token in cell.tokens]) for place, cell in _readings(table)]
        for table in page.tables
    ]
    results = (second_readings or SecondReadings()).fetch(
        ["blind", scan.digest, reading.orientation, structure],
        partial(reread_tables, reading, page.tables),
    )
    for table, result in zip(page.tables, results, strict=True):
        _replace_readings(table, result)
        read_values(table)
        doubt_borrowed_digits(table)


def _best_reading(picture: Picture) -> FirstReading | None:
    """Choose the way up in which the engine is sure of most digits."""
    best, most = None, -1
    for reading in picture.readings():
        words = [word for line in reading.lines for word in line]
        sure = sum(score[0] > SURE for word in words for score in word.digit_scores)
        count = sum(len(word.digits) for word in words)
        note(f"turned by {90 * reading.orientation.quarter_turns}°: {sure} of {count} digits sure")
        if sure > most:
            best, most = reading, sure
        if sure >= WELL_READ * count:
            break
    return best


def _readings(table: PrintedTable) -> Iterator[tuple[Place, Reading]]:
    for index, column in enumerate(table.columns):
        for row, entry in column.entries.items():
            reading = entry.reading
            yield Place(0, row, index), reading._replace(doubt=entry.doubt)
    for index, head in enumerate(table.heads):
        yield Place(0, HEAD, index), head.reading


def _replace_readings(table: PrintedTable, result: Reread) -> None:
    for (_panel, row, index), cell in result.cells.items():
        if row == HEAD:
            _replace_head(table, index, cell)
            continue
        entry = table.columns[index].entries.setdefault(row, PrintedEntry(Reading("")))
        if not entry.aligned_with:
            entry.reading = cell.replacing(entry.reading)
    for column in table.columns:
        column.entries = dict(sorted(column.entries.items()))
    table.unplaced = [table.unplaced[index] for index in result.unplaced]


def _replace_head(table: PrintedTable, index: int, cell: SecondReading) -> None:
    reading = cell.replacing(table.heads[index].reading)
    table.heads[index] = table.heads[index]._replace(reading=reading)
    for head in (column.head for column in table.columns):
        if head and head.reading.tokens == reading.tokens and not head.aligned_with:
            head.reading = reading
