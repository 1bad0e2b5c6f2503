"""What every form of file is read into."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

__all__ = ["Document", "Purpose", "Read", "Row"]


class Purpose(Enum):
    """What a workbook is read for."""

    PAGE = auto()
    """It copies a printed page: every row counts, and a number is what its format shows."""
    LIST = auto()
    """It lists points: only the rows on show count, and a number keeps all its digits."""


class Row(NamedTuple):
    number: int
    """Its line in the file, or its row in the sheet, from 1."""
    cells: tuple[str, ...]
    """Stripped. An empty cell keeps its place."""
    separator: str
    """A tab, comma, semicolon or bar; a space for any run of spaces; "" in HTML and workbooks."""
    line: str = ""
    """The line as written, where spaces separate it: they may also group a figure's digits."""
    sheet: str = ""
    doubts: tuple[str, ...] = ()
    """Empty, or for each cell: why its text may not be what the page has."""


Read = tuple[list[Row], tuple[str, ...]]
"""Rows, and notes on how they were read."""


@dataclass(frozen=True)
class Document:
    name: str
    rows: list[Row]
    """All but the blank ones, titles and prose included."""
    ends_in_line: bool = False
    """The text has no final line end, so its last cell may have been cut short."""
    notes: tuple[str, ...] = ()
    """What the user should know of how it was read, such as that its encoding was a guess."""
