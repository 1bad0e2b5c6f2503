"""What every form of file is read into."""

from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["Document", "Row"]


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


@dataclass(frozen=True)
class Document:
    name: str
    rows: list[Row]
    """All but the blank ones, titles and prose included."""
    ends_in_line: bool = False
    """The text has no final line end, so its last cell may have been cut short."""
    notes: tuple[str, ...] = ()
    """What the user should know of how it was read, such as that its encoding was a guess."""
