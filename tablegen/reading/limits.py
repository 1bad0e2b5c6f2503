"""How much a file may hold. Each limit is tested before the work that it bounds."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from tablegen.errors import TablegenError

__all__ = [
    "FILE_MB",
    "LONGEST_LINE",
    "MOST_CHARACTERS",
    "UNPACKED_MB",
    "Limits",
    "check_limits",
    "check_line",
    "over_limit",
]

FILE_MB = 50
UNPACKED_MB = 250
LONGEST_LINE = 1_000_000
"""In characters: a line of plain text, or one cell."""
MOST_CHARACTERS = FILE_MB * 10**6
"""Of text in a packed file, which may hold no more than a plain one."""
_WORD = re.compile(r"[^\s,;|<>]+|[,;|](?=[,;|])")


class Limits(NamedTuple):
    """For a caller whose work on each line is heavy."""

    lines: int
    words: int

    def check(self, *, lines: int = 0, words: int = 0) -> None:
        if lines > self.lines:
            raise over_limit(self.lines, "lines")
        if words > self.words:
            raise over_limit(self.words, "words and figures")


def over_limit(most: int, things: str, remedy: str = "split it") -> TablegenError:
    return TablegenError(f"it is over the limit of {most:,} {things}; {remedy}")


def check_limits(text: str, limits: Limits | None) -> None:
    if limits:
        limits.check(lines=text.count("\n"))
        limits.check(words=_count(_WORD.finditer(text), limits.words + 1))


def check_line(number: int, line: str) -> None:
    if len(line) > LONGEST_LINE:
        raise TablegenError(f"line {number} is over the limit of {LONGEST_LINE:,} characters")


def _count(things: Iterable[object], most: int) -> int:
    return sum(1 for _ in islice(things, most))
