"""The table as printed: what stands on a page, with no knowledge of its formula.

It is the twin of `tabulation`, the table as defined. On a scan every box is in the pixels of the
straightened page; in text there are no boxes, and a reading has its line instead.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from tablegen.collate.matches import Match, Place, Reading, Scan
from tablegen.tabulation.cells import Cell, Notation

__all__ = ["PrintedColumn", "PrintedEntry", "PrintedHead", "PrintedPage", "PrintedTable"]


@dataclass(eq=False)
class PrintedEntry:
    """One figure or word of a column. A row's label is one too."""

    reading: Reading
    """Its text as it stands, its place, and any doubt that its reader has of it."""
    cell: Cell | None = None
    """Its value by its column's notation, with the digits and sign that the page leaves out put
    back. None for a word, or for a figure that the notation cannot read."""
    flaw: str = ""
    """Why its column's notation cannot read it, or cannot be sure of it."""
    aligned_with: tuple[Match, Place] | None = None
    """The cell of a book or grid that it was compared with, if any."""

    @property
    def doubt(self) -> str:
        """Why it must go to review; empty if it need not."""
        return self.reading.doubt or self.flaw

    @property
    def value(self) -> Fraction | None:
        return self.cell.value if self.cell else None

    @property
    def printed(self) -> str:
        """In its own notation, with left-out digits put back."""
        return self.cell.printed if self.cell else self.reading.text


@dataclass(eq=False)
class PrintedColumn:
    """The figures that stand one below another and share a notation.

    Where an entry has several lines, such as x over y, each line is a column of its own.
    """

    entries: dict[int, PrintedEntry]
    """By row. An empty place has none."""
    name: str = ""
    """Its heads joined from the top down, or else its number. No two in a table have the same."""
    head: PrintedEntry | None = None
    """Its lowest head. In a table of double entry it has a value, the second argument."""
    notation: Notation | None = None
    """None for a column of words."""
    is_labels: bool = False
    """It holds the rows' labels, the arguments of the table, and no entries."""
    labels: "PrintedColumn | None" = None
    """The column that labels its rows. Panels side by side each have their own."""
    line_in_row: int = 0
    """Which line of the row it is set on, from 0."""

    def row_name(self, row: int) -> str:
        """The row's label as printed, or else its number."""
        label = self.labels.entries.get(row) if self.labels else None
        return label.printed if label else str(row + 1)


class PrintedHead(NamedTuple):
    """Words or a figure above one column, or spanning several."""

    reading: Reading
    columns: range
    """Indices into the table's columns."""


@dataclass(eq=False)
class PrintedTable:
    """Rows under one set of heads. Panels side by side are one table; stacked ones are several."""

    columns: list[PrintedColumn]
    """From left to right, those of labels included."""
    heads: list[PrintedHead] = field(default_factory=list)
    """From the top down."""
    unplaced: list[Reading] = field(default_factory=list)
    """Figures within the table that stand in none of its columns."""

    @property
    def row_count(self) -> int:
        return 1 + max((max(column.entries, default=-1) for column in self.columns), default=-1)

    @property
    def entry_columns(self) -> list[PrintedColumn]:
        return [column for column in self.columns if not column.is_labels]

    def entries(self) -> Iterator[tuple[int, PrintedColumn, PrintedEntry]]:
        """Each entry with its row and column, row by row. Labels and heads are not entries."""
        columns = self.entry_columns
        for row in range(self.row_count):
            for column in columns:
                if entry := column.entries.get(row):
                    yield row, column, entry


@dataclass(eq=False)
class PrintedPage:
    """One picture of a scan, or one sheet of a text file."""

    source: str
    tables: list[PrintedTable]
    folio: Reading | None = None
    """The page number."""
    other_text: list[Reading] = field(default_factory=list)
    """Each phrase outside the tables, from the top down: running head, titles, notes, prose."""
    scan: Scan | None = None
