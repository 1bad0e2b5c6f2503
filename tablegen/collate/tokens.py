"""What every reader yields: tokens, which are text with its place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["Box", "Sheet", "Token"]

Box = tuple[float, float, float, float]
"""Left, top, right and bottom. Any unit serves, if it is the same throughout a sheet."""


class Token(NamedTuple):
    """A cell of a table, a word on paper, or a whole line of text that only spaces divide."""

    text: str
    line: int = 0
    """Where a person finds it in the file, from 1."""
    field: int | None = None
    """A cell's column, from 0, counting empty cells."""
    box: Box | None = None
    """A word's place on paper. It may be a part of a figure, such as one group of digits."""
    doubt: str = ""
    """Why its reader is unsure of it. Any reason sends the cell to review."""
    after_rule: bool = False
    """A ruled line stands between it and the word to its left."""
    origin: object = None
    """The reader's own, handed back with the cell that the token turns out to stand in."""


@dataclass(frozen=True)
class Sheet:
    """A text file, a sheet of a workbook, or one page of OCR output or of a scan."""

    source: str
    lines: Sequence[Sequence[Token]]
    """In order, less the blank ones. Words on paper may be grouped anyhow: their boxes decide."""
    notes: Sequence[str] = ()
    """What the reader had to guess."""
    ends_in_line: bool = False
    """The text has no final line end, so its last cell may have been cut short."""
