"""What recognition hands to judging: for each cell of a page, what was read there."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.tokens import Box, Token
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell

__all__ = [
    "HEAD",
    "LEFT",
    "RIGHT",
    "Box",
    "Match",
    "Picture",
    "Place",
    "Reading",
    "Recognition",
    "Scan",
]

Point = tuple[float, float]
LEFT, RIGHT = -1, -2
"""The columns of a row's labels."""
HEAD = -1
"""The row of a column's head."""


class Place(NamedTuple):
    """Indices into Page.panels, and into that panel's rows and columns."""

    panel: int
    row: int
    column: int


class Reading(NamedTuple):
    text: str
    doubt: str = ""
    """Any reason given here sends the cell to review, whatever the text."""
    line: int = 0
    origin: object = None
    box: Box | None = None
    crop: bytes = b""
    """A PNG picture of the cell."""
    tokens: tuple[Token, ...] = ()
    """What it was put together from."""
    corners: tuple[Point, ...] = ()
    """Its print in the scan as loaded, in pixels, clockwise from the top left of its figure."""
    as_printed: str = ""
    """On a scan, with its groups and marks, and without the digits that the page leaves out."""
    decision: str = ""
    """A person's word on it: typed, confirmed or illegible."""


class Scan(NamedTuple):
    """One picture of a file, which may show two pages or none."""

    path: Path
    index_in_file: int
    source: str
    digest: str
    """Of its pixels."""
    width: int
    height: int
    quarter_turns: int = 0
    """Anticlockwise, to set it upright."""


class Picture(NamedTuple):
    path: Path
    """A JPEG or PNG file, which must last until the report is written."""
    width: int
    height: int


@dataclass(eq=False)
class Match:
    book: Book
    page: Page
    readings: dict[Place, Reading] = field(default_factory=dict)
    score: int = 0
    """How many of the readings have their entry's digits."""
    warnings: list[str] = field(default_factory=list)
    unplaced: list[Reading] = field(default_factory=list)
    """Figures within the table that belong to none of its cells."""
    labels: dict[Place, Reading] = field(default_factory=dict)
    """Row labels, in the columns LEFT and RIGHT, and column heads, in the row HEAD."""
    scan: Scan | None = None
    picture: Picture | None = None
    name: str = ""
    """What to call it, where it is no page of a book."""

    @cached_property
    def size(self) -> int:
        """How many entries the page has."""
        return sum(bool(cell) for panel in self.page.panels for row in panel.cells for cell in row)

    def cell(self, place: Place) -> Cell | None:
        return self.page.panels[place.panel].cells[place.row][place.column]

    def add(self, place: Place, reading: Reading) -> None:
        """A cell that is given twice, in two ways, is in doubt."""
        first = self.readings.setdefault(place, reading)
        if first.text.split() != reading.text.split():
            doubt = f"it is given twice: line {reading.line} has {reading.text}"
            self.readings[place] = first._replace(doubt=doubt)
        elif reading.doubt:
            self.readings[place] = reading


class Recognition(NamedTuple):
    matches: list[Match]
    strangers: list[tuple[int, int]]
    """The first and last line of each table of figures that is no known page."""
