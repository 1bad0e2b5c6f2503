"""For `diff --fit`: the book with its constants moved to suit a copy, so that its pages are known.

A copy whose constants are far from the book's shares hardly a digit with it. Its labels still name
the rows, and that is enough for a first fit. The copy is aligned with the book that this gives,
and then judged against the book as the user wrote it.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from tablegen.collate.diagnose.estimation import best_values
from tablegen.collate.diagnose.evidence import Constants, Series
from tablegen.collate.diagnose.likelihood import Sample
from tablegen.collate.diagnose.variation import Variation
from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.matches import Match
from tablegen.collate.printed.model import PrintedColumn
from tablegen.collate.printed.page import printed_page
from tablegen.collate.results import PageResult
from tablegen.collate.tokens import Sheet
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell

__all__ = ["NearestBook"]

_FEWEST_ROWS = 4
_MOST_PAGES = 4
"""Of the book, that the first fit uses."""
_MOST_APART = 1.0
"""The usual difference of a column from the book's, over their usual size, if they are one."""
_LABEL_SCALES = (Fraction(1), Fraction(1, 3600), Fraction(3600))
"""One may count degrees where the other counts arcseconds."""


class _Pairing(NamedTuple):
    """A printed column, laid by its labels on a column of the book."""

    apart: float
    series: Series


class NearestBook:
    def __init__(self, library: Library, constants: Constants) -> None:
        self._library, self._constants = library, constants

    def library(self, sheets: Sequence[Sheet]) -> Library:
        """Return the pages that have the sheets' labels, with the constants that suit those."""
        tables = (table for sheet in sheets if sheet.lines for table in printed_page(sheet).tables)
        columns = [s for table in tables for c in table.entry_columns for s in self._paired(c)]
        pages = list(dict.fromkeys(series.page for series in columns))
        with suppress(TablegenError):  # The search among the book's own pages will say more.
            if columns:
                variation = Variation(self._constants)
                sample = Sample([s for s in columns if s.page in pages[:_MOST_PAGES]])
                # Every constant is free here, lest one that was not named keep the page unknown.
                point = best_values(variation, sample, range(len(variation.names)))
                values = dict(zip(variation.names, point, strict=True))
                return Library([self._book_with(values, pages)], [page.folio for page in pages])
        return self._library

    def _book_with(self, values: Mapping[str, Fraction], pages: Sequence[Page]) -> Book:
        book = self._library.books[0]
        moved = {page.number: self._constants.page_with(page, values) for page in pages}
        front, sections = book.contents[: len(book.front)], book.contents[len(book.front) :]
        sections = [replace(s, pages=[moved.get(p.number, p) for p in s.pages]) for s in sections]
        return replace(book, front=front, sections=sections)

    def as_given(self, result: PageResult) -> PageResult:
        """Judge the same readings against the page of the book that the user gave."""
        book = self._library.books[0]
        if result.match.book is book:
            return result
        match = replace(result.match, book=book, page=book.page(result.match.page.folio))
        return judge(match, result.source)

    def _paired(self, column: PrintedColumn) -> list[Series]:
        """Find the book's column that is most like this one, on each page that has its rows."""
        labels = column.labels.entries if column.labels else {}
        printed = {
            label.cell.value: entry.cell
            for row, entry in column.entries.items()
            if entry.cell and (label := labels.get(row)) and label.cell
        }
        pairings = [each for scale in _LABEL_SCALES for each in self._pairings(printed, scale)]
        taken: list[Series] = []
        rows: set[Fraction | int] = set()
        for apart, series in sorted(pairings, key=lambda each: each.apart):
            own = {series.panel.rows[row].value for row in series.off}
            if apart <= _MOST_APART and 2 * len(own & rows) < len(own):
                taken.append(series)
                rows |= own
        return taken

    def _pairings(self, printed: Mapping[Fraction, Cell], scale: Fraction) -> Iterator[_Pairing]:
        for book, page in self._library.pages:
            for number, panel in enumerate(page.panels):
                rows = ((panel.row_index.get(label * scale), c) for label, c in printed.items())
                cells = {row: cell for row, cell in rows if row is not None}
                if len(cells) < _FEWEST_ROWS:
                    continue
                result = PageResult("", Match(book, page))
                for place in range(len(panel.columns)):
                    own = {row: cell for row in cells if (cell := panel.cells[row][place])}
                    if len(own) >= _FEWEST_ROWS:
                        apart, off = _differences(cells, own)
                        yield _Pairing(apart, Series([result], number, place, off))


def _differences(
    printed: Mapping[int, Cell], own: Mapping[int, Cell]
) -> tuple[float, dict[int, int]]:
    """Return how far apart two columns are, and printed less computed by row, in units.

    The copy may give the values, or count their last place, or leave their signs to its head.
    """
    by_value = {row: round(printed[row].value / cell.last_place) for row, cell in own.items()}
    by_units = {row: printed[row].units for row in own}
    unsigned = {
        row: -abs(units) if own[row].units < 0 else units for row, units in by_value.items()
    }
    size = median_low(abs(cell.units) for cell in own.values()) or 1
    found = []
    for reading in (by_value, by_units, unsigned):
        off = {row: units - own[row].units for row, units in reading.items()}
        usual = median_low(map(abs, off.values()))
        found.append((min(usual, 10 * size) / size, off))
    return min(found, key=lambda each: each[0])
