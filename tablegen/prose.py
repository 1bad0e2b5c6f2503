"""What explanatory pages and computing forms are made of. Every text is markup."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

__all__ = ["Block", "Figure", "Formula", "Heading", "Listing", "Paragraph", "SideBySide"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    """1 is centred over a part, 2 heads a section, 3 a subsection."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False

    @property
    def is_numbered(self) -> bool:
        """Whether it opens with a number and an en space, which hang in the margin."""
        return bool(re.match(r"\d+\.\N{EN SPACE}", self.text))


@dataclass(frozen=True)
class Formula:
    """A displayed formula: LaTeX for each line, with no Chinese in it."""

    lines: Sequence[str] | str
    number: str = ""

    @property
    def latex(self) -> Sequence[str]:
        return [self.lines] if isinstance(self.lines, str) else self.lines

    @property
    def label(self) -> str:
        """Its number as cited. The letter of a part follows the bracket: (4)b."""
        return re.sub(r"(?<=\d)([a-z])\)$", r")\1", f"({self.number})") if self.number else ""


@dataclass(frozen=True)
class Listing:
    """A small ruled table of text."""

    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""
    """A letter for each column: l, c or r, or d to align decimal points; l where none is given.

    s is d for a column of sums: a whole number counts units of the last place of the figure above
    it, and stands under that place.
    """
    caption: str = ""
    ruled_rows: Sequence[int] = ()
    """The rows that have a rule above them."""


@dataclass(frozen=True)
class Figure:
    """A drawing, as the SVG that `Drawing.svg` makes."""

    svg: str
    caption: str = ""


@dataclass(frozen=True)
class SideBySide:
    """Blocks next to each other on paper, and under each other on a narrow screen."""

    blocks: Sequence["Block"]


Block: TypeAlias = Heading | Paragraph | Formula | Listing | Figure | SideBySide
