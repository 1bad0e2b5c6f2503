"""A page that diff has compared with a book or a grid, in the terms of the page as printed."""

from collections.abc import Container, Iterator, Mapping, Sequence

from tablegen.collate.matches import HEAD, RIGHT, Match, Place
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedPage, PrintedTable
from tablegen.collate.printed.page import printed_page
from tablegen.collate.printed.values import read_values
from tablegen.collate.results import PageResult, Remark
from tablegen.collate.scan.pages import lines_to_sheet, sure_folio
from tablegen.collate.scan.spreads import without_facing_strip
from tablegen.collate.tokens import Box
from tablegen.ocr.picture import FirstReading
from tablegen.ocr.words import digits_of
from tablegen.regeneration.editing import Expected, entries_of
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.markup import plain

__all__ = ["compared_page", "expected_by_comparison"]

_Remarks = Mapping[tuple[Match, Place], Remark]


def compared_page(reading: FirstReading, results: Sequence[PageResult]) -> PrintedPage:
    """Find the page's tables. Every cell that was compared is in one of them."""
    matches = [result.match for result in results]
    scan = matches[0].scan
    assert scan
    sheet = lines_to_sheet(scan.source, without_facing_strip(reading, (scan.width, scan.height)))
    page = printed_page(sheet, matches)
    # diff keeps a folio only if it is sure of it, and to ask again takes long.
    if page.folio and page.folio.text != matches[0].printed_folio:
        page.folio = sure_folio(sheet)
    taken = {entry.reading.box for _spot, entry in entries_of(page)}
    page.tables += [table for match in matches for table in _left_over(match, taken)]
    return page


def _left_over(match: Match, taken: Container[Box | None]) -> Iterator[PrintedTable]:
    """Make a table of the cells of each panel that the page's own structure has no place for."""
    panels: dict[int, dict[int, PrintedColumn]] = {}
    for place, reading in sorted(match.readings.items()):
        if reading.box and reading.box not in taken:
            columns = panels.setdefault(place.panel, {})
            column = columns.setdefault(place.column, PrintedColumn({}))
            column.entries[place.row] = PrintedEntry(reading, aligned_with=(match, place))
    for columns in panels.values():
        table = PrintedTable([columns[index] for index in sorted(columns)])
        read_values(table)
        yield table


def expected_by_comparison(
    page: PrintedPage, results: Sequence[PageResult]
) -> dict[PrintedEntry, Expected]:
    """Give each compared entry diff's verdict, which replaces that of its column's notation."""
    wrong = {(r.match, each.place): each for r in results for each in (*r.findings, *r.labels)}
    unsure = {(r.match, each.place): each for r in results for each in (*r.review, *r.missing)}
    expected = {}
    for column in (column for table in page.tables for column in table.columns):
        compared = [entry for entry in column.entries.values() if entry.aligned_with]
        for entry in compared:
            entry.flaw = unsure[entry.aligned_with].note if entry.aligned_with in unsure else ""
            _take_judged_value(entry, wrong)
        for entry in compared:
            expected[entry] = _expected(entry, compared, wrong)._replace(names=_names(entry))
    return expected


def _judged(entry: PrintedEntry, wrong: _Remarks) -> Cell | None:
    """Return what diff took the entry to be, as a cell of the book."""
    assert entry.aligned_with
    match, place = entry.aligned_with
    if entry.doubt or place.row == HEAD or place.column < 0 or not (own := match.cell(place)):
        return None
    units = wrong[entry.aligned_with].units if entry.aligned_with in wrong else 0
    return None if units is None else own._replace(units=own.units + units)


def _take_judged_value(entry: PrintedEntry, wrong: _Remarks) -> None:
    """The book knows better than the page alone which digits an entry leaves out."""
    judged = _judged(entry, wrong)
    if judged and not (entry.cell and abs(entry.cell.units) == abs(judged.units)):
        entry.cell = judged


def _names(entry: PrintedEntry) -> tuple[str, str] | None:
    """Name the entry's row and column as diff does."""
    assert entry.aligned_with
    match, place = entry.aligned_with
    if place.row == HEAD or place.column < 0:
        return None
    panel = match.page.panels[place.panel]
    column = panel.columns[place.column].label
    is_one_of_several = len(match.page.panels) > 1 and panel.title
    name = f"{plain(panel.title)}: {column}" if is_one_of_several else column
    return panel.rows[place.row].label, name


def _expected(entry: PrintedEntry, column: Sequence[PrintedEntry], wrong: _Remarks) -> Expected:
    assert entry.aligned_with
    match, place = entry.aligned_with
    remark = wrong.get(entry.aligned_with)
    if not (remark or entry.doubt):
        return Expected(entry.cell)
    if place.column < 0 or place.row == HEAD:
        right = _label(entry, match, place)
        return Expected(right, right if remark else None)
    computed = match.cell(place)
    if not computed:
        return Expected()
    correction = None
    if remark and not remark.cause:
        correction = _in_page_notation(_by_own_method(remark, computed), entry, column, wrong)
    return Expected(_in_page_notation(computed, entry, column, wrong), correction)


def _by_own_method(remark: Remark, computed: Cell) -> Cell:
    """In a column that was computed otherwise, a misprint is corrected to that column's method."""
    own = computed.notation.read(remark.by_own_method.lstrip("≈ "), computed.decimals)
    return computed if own.doubt else computed._replace(units=own.units, decimals=own.decimals)


def _label(entry: PrintedEntry, match: Match, place: Place) -> Cell | None:
    """Return the book's label in the notation of the printed one, if they have the same form."""
    if not entry.cell or place.row == HEAD:
        return None
    panel = match.page.panels[place.panel]
    label = ((place.column == RIGHT and panel.complements) or panel.rows)[place.row].label
    for text in (label, digits_of(label)[-len(digits_of(entry.printed)) :]):
        value = entry.cell.notation.read(text, entry.cell.decimals)
        if not value.doubt:
            return entry.cell._replace(units=value.units)
    return None


def _in_page_notation(
    computed: Cell, entry: PrintedEntry, column: Sequence[PrintedEntry], wrong: _Remarks
) -> Cell:
    """Write a book's cell as the page writes the nearest entry of the column that was judged.

    The page may have other groups, no point, or its sign in the head.
    """
    position = column.index(entry)
    for _index, other in sorted(enumerate(column), key=lambda pair: abs(pair[0] - position)):
        judged = _judged(other, wrong)
        if judged and judged.units and other.cell:
            decimals = other.cell.decimals + computed.decimals - judged.decimals
            sign = 1 if judged.units == other.cell.units else -1
            return Cell.given(sign * computed.units, decimals, other.cell.notation)
    return computed
