"""What alignment hands to judging: for each cell of a page, what was read there."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.tokens import Box, Token
from tablegen.language import _
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.markup import plain

__all__ = [
    "GRID",
    "HEAD",
    "LEFT",
    "RIGHT",
    "Box",
    "Match",
    "Part",
    "Place",
    "Reading",
    "Scan",
    "SheetMatches",
    "distinct_names",
]

Point = tuple[float, float]
GRID = "grid"
"""The name of a book that is a user's grid of expected values, and of its table."""
LEFT, RIGHT = -1, -2
"""The columns of a row's labels."""
HEAD = -1
"""The row of a column's head."""


def distinct_names(heads: Sequence[str]) -> list[str]:
    """Name columns by their heads. Those that share a head get their number too."""
    return [f"{head} ({n})" if heads.count(head) > 1 else head for n, head in enumerate(heads, 1)]


class Place(NamedTuple):
    """Indices into Page.panels, and into that panel's rows and columns."""

    panel: int
    row: int
    column: int


class Reading(NamedTuple):
    """The text that was read for one cell, label or head, and where it came from."""

    text: str
    doubt: str = ""
    """Any reason given here sends the cell to review, whatever the text."""
    line: int = 0
    origin: object = None
    box: Box | None = None
    tokens: tuple[Token, ...] = ()
    """The tokens that it was put together from."""
    corners: tuple[Point, ...] = ()
    """Its print in the scan as loaded, in pixels, clockwise from the top left of its figure."""
    as_printed: str = ""
    """On a scan, with its groups and marks, and without the digits that the page leaves out."""
    decision: str = ""
    """A person's word on it: typed, confirmed, illegible or misplaced."""
    before_decision: "Reading | None" = None
    """The machine's own reading, where a person has decided."""
    is_shared: bool = False
    """A label or a head that an earlier panel has too."""


class Part(NamedTuple):
    """Where the copy prints some of a panel."""

    copy_page: int
    """Which of the copy's own pages it is on, counted through the sheet from 0."""
    table: int
    """The same for parts that the copy prints as one table."""
    panel: int
    rows: dict[int, int]
    """The line of the grid on which each of the panel's rows stands."""
    columns: dict[int, tuple[int, int]]
    """The subcolumns of the grid that each of its columns takes."""


class Scan(NamedTuple):
    """One picture of a file, which may show two pages or none."""

    path: Path
    index_in_file: int
    source: str
    digest: str
    """A hash of its pixels."""
    width: int
    height: int
    quarter_turns: int = 0
    """Anticlockwise, to set it upright."""


@dataclass(eq=False)
class Match:
    """One page of a book or grid, with what a copy has in each of its cells."""

    book: Book
    page: Page
    readings: dict[Place, Reading] = field(default_factory=dict)
    score: float = 0
    """The evidence against chance that the readings are of this page, in bits."""
    warnings: list[str] = field(default_factory=list)
    unplaced: list[Reading] = field(default_factory=list)
    """Figures within the table that belong to none of its cells."""
    labels: dict[Place, Reading] = field(default_factory=dict)
    """Row labels, in the columns LEFT and RIGHT, and column heads, in the row HEAD."""
    continued: dict[Place, list[tuple[str, Cell]]] = field(default_factory=dict)
    """Where a column of the copy runs on over other pages of ours: by the place of its head, the
    texts on those pages with their expected values."""
    parts: list[Part] = field(default_factory=list)
    scan: Scan | None = None
    name: str = ""
    """What to call it, where it is no page of a book."""
    printed_folio: str = ""
    """The page number that the copy prints, if it was read."""

    @cached_property
    def size(self) -> int:
        """How many entries the page has."""
        return sum(bool(cell) for panel in self.page.panels for row in panel.cells for cell in row)

    def cell(self, place: Place) -> Cell | None:
        return self.page.panels[place.panel].cells[place.row][place.column]

    def row_name(self, place: Place) -> str:
        """Return the row's label. A line with none is named after the labelled row above it."""
        rows = self.page.panels[place.panel].rows
        for above in range(place.row, -1, -1):
            if label := rows[above].label:
                return label if above == place.row else f"{label} [{place.row - above + 1}]"
        return f"[{place.row + 1}]"

    def column_name(self, place: Place) -> str:
        """Return the column's label, with its group or number if another column has the same."""
        columns = self.page.panels[place.panel].columns
        labels = [column.label for column in columns]
        if labels.count(labels[place.column]) == 1:
            return labels[place.column]
        return distinct_names([f"{plain(c.group)} {c.label}".strip() for c in columns])[
            place.column
        ]

    def add(self, place: Place, reading: Reading) -> None:
        """Record a cell's reading. One that is given twice, in two ways, is in doubt."""
        first = self.readings.setdefault(place, reading)
        if first.text.split() != reading.text.split():
            doubt = _("it is given twice: line {line} has {text}")
            doubt = doubt.format(line=reading.line, text=reading.text)
            self.readings[place] = first._replace(doubt=doubt)
        elif reading.doubt:
            self.readings[place] = reading


class SheetMatches(NamedTuple):
    """All that was found in one sheet."""

    matches: list[Match]
    unmatched_tables: list[list[Reading]]
    """Each table of figures that is no known page, with a reading for each of its lines."""
