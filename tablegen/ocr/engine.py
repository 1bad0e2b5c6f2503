"""The interface to the network that recognises a line of print.

To try another, write a class with the members of `Engine` and return it from `current_engine`.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, Protocol

from tablegen.ocr.image.clean import Array, Pixels

__all__ = ["UNNAMED_LETTER", "Engine", "LineScores", "current_engine"]

UNNAMED_LETTER = "ʔ"
"""Stands for a letter that was seen and not named."""


class LineScores(NamedTuple):
    """What an engine sees along a line, in the form of connectionist temporal classification."""

    alphabet: tuple[str, ...]
    """The first symbol is the blank that separates characters."""
    probabilities: Array
    """A row for each step from left to right, and a column for each symbol."""


class Engine(Protocol):
    """A recogniser of single lines. Several threads may call it at once."""

    name: str
    """Changes whenever its readings may: cached readings are filed under it."""
    step_px: int
    """The width of the picture that one step covers."""

    def score_lines(self, lines: Sequence[Pixels], *, any_script: bool = False) -> list[LineScores]:
        """Read grey pictures of lines, all of one size: 24 to 48 px high, and whole steps wide.

        Without `any_script` it may save time by not naming what cannot be part of a figure.
        """


@cache
def current_engine() -> Engine:
    from tablegen.ocr.network import PaddleNetwork

    return PaddleNetwork()
