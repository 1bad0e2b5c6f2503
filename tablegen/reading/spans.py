"""What the tables of every markup share: cells that span."""

import re
from collections.abc import Iterable
from typing import NamedTuple

__all__ = ["Cell", "Spans", "count", "tidy"]

_WIDEST_SPAN = 1000
"""As in HTML."""


class Cell(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1
    doubt: str = ""


class Spans:
    """Lays one table's rows in turn. A cell's text stands in the first place that it covers."""

    def __init__(self) -> None:
        self._rows_left: dict[int, int] = {}

    def lay(self, cells: Iterable[Cell]) -> tuple[str, ...]:
        texts: list[str] = []
        for cell in cells:
            while len(texts) in self._rows_left:
                texts.append("")
            # Past any limit on columns, spans would only fill the memory.
            columns = cell.columns if len(texts) < _WIDEST_SPAN else 1
            self._rows_left |= dict.fromkeys(range(len(texts), len(texts) + columns), cell.rows)
            texts += [tidy(cell.text), *[""] * (columns - 1)]
        self._rows_left = {place: n - 1 for place, n in self._rows_left.items() if n > 1}
        return tuple(texts)


def count(text: str | None, least: int = 1) -> int:
    """A span, from its attribute."""
    found = re.match(r"\s*([0-9]{1,9})", text or "")
    return max(least, min(int(found[1]), _WIDEST_SPAN)) if found else least


def tidy(text: str) -> str:
    """Single spaces within each line, and nothing blank at either end."""
    return "\n".join(" ".join(line.split()) for line in text.strip().split("\n"))
