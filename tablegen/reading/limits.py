"""How much a file may hold. Each limit is tested before the work that it bounds."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from tablegen.errors import TablegenError

__all__ = ["FILE_MB", "LONGEST_LINE", "UNPACKED_MB", "Limits", "check_limits", "over_limit"]

FILE_MB = 50
UNPACKED_MB = 250
LONGEST_LINE = 1_000_000
"""In characters, for text that is read a line at a time."""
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


def _count(things: Iterable[object], most: int) -> int:
    return sum(1 for _ in islice(things, most))
