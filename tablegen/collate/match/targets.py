"""A panel's entries and labels in the forms by which figures are matched to them."""

import re
from collections import defaultdict
from typing import NamedTuple

from tablegen.collate.figures import Figure, parse_figure
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.markup import plain

__all__ = ["LONG", "Expected", "Target", "cell_digits", "expected", "likeness"]

LONG = 5
"""A figure of so many digits seldom equals an entry by chance."""


class Expected(NamedTuple):
    keys: tuple[str, ...]
    """Of every way of writing it; the whole figure's first."""
    spellings: tuple[str, ...]
    """Its digits in full, and without the leading ones if the book leaves them out."""
    decimals: int
    negative: bool


def cell_digits(cell: Cell) -> str:
    """The digits as printed, with none left out."""
    if cell.notation.sexagesimal:
        minutes, rest = divmod(abs(cell.units), 60 * 10**cell.decimals)
        return f"{minutes // 60}{minutes % 60:02}{rest:0{2 + cell.decimals}}"
    return str(abs(cell.units)).zfill(1 if cell.notation.whole_units else cell.decimals + 1)


def expected(cell: Cell) -> Expected:
    decimals = 0 if cell.notation.whole_units else cell.decimals
    spellings = [cell_digits(cell)]
    kept = 4 if cell.notation.sexagesimal else cell.notation.kept_digits
    if kept and len(spellings[0]) > kept + decimals:
        spellings.append(spellings[0][-kept - decimals :])
    keys = []
    for digits in spellings:
        keys.append(digits.lstrip("0") or "0")
        if decimals and digits[-1] == "0":
            keys.append((digits[:-decimals] + digits[-decimals:].rstrip("0")).lstrip("0") or "0")
    return Expected(tuple(dict.fromkeys(keys)), tuple(spellings), decimals, cell.units < 0)


def likeness(figure: Figure, entry: Expected) -> float:
    """1 for the entry's digits, over ½ for a likely misprint of it, 0 for another shape."""
    if figure.key in entry.keys:
        return 1
    if not figure.digits:
        return 0
    writings = {figure.digits, figure.digits + "0" * (entry.decimals - (figure.decimals or 0))}
    return max(_likeness(a, b) for a in writings for b in entry.spellings)


def _likeness(written: str, right: str) -> float:
    size = max(len(written), len(right))
    apart = abs(int(written) - int(right))
    if size <= 3 and apart <= 3:
        return 0.7 - apart / 20
    close = 1 - len(str(apart)) / size
    if len(written) == len(right):
        same = sum(map(str.__eq__, written, right)) / size
        return 0.25 + 0.7 * max(same, close) + 0.02 * min(same, close)
    if len(written) >= 3 and right.endswith(written):
        return 0.8
    ends = _common(written, right) + _common(written[::-1], right[::-1])
    shared = min(ends, len(written), len(right)) / size
    return 0.85 * max(shared, close) if shared >= 0.5 or close >= 0.5 else 0.2 * (size <= 3)


def _common(a: str, b: str) -> int:
    pairs = enumerate(zip(a, b, strict=False))
    return next((index for index, (x, y) in pairs if x != y), min(len(a), len(b)))


def _label_keys(*texts: str, short: bool = True) -> frozenset[str]:
    keys = set()
    for text in texts:
        if (figure := parse_figure(text)) and not figure.flaw:
            parts = [part.lstrip("0") or "0" for part in re.findall(r"\d+", text)]
            keys |= {figure.key, figure.digits.lstrip("0") or "0"}
            if figure.marks and not figure.decimals:
                keys.add("".join(parts))
            if figure.marks and short and not figure.decimals:
                # Degrees are printed only where they change, and zero minutes may be left out.
                keys |= {parts[-1], figure.digits[-4:].lstrip("0") or "0"}
                keys |= {parts[0]} if set(parts[1:]) == {"0"} else set()
    return frozenset(keys)


class Target:
    """One panel of one page, ready for matching."""

    def __init__(self, book: Book, page: Page, place: int) -> None:
        self.book, self.page, self.place = book, page, place
        self.panel = panel = page.panels[place]
        self.entries = [[cell and expected(cell) for cell in row] for row in panel.cells]
        self.labels = [_label_keys(row.label, row.printed) for row in panel.rows]
        self.heads = frozenset(
            key
            for column in panel.columns
            for key in _label_keys(plain(column.head).split("\n")[0], short=False)
        )
        self.filled = [sum(entry is not None for entry in row) for row in self.entries]
        self.rows_with: dict[str, dict[int, int]] = defaultdict(dict)
        """By key: the rows that have it, and how many times."""
        self.rows_labelled: dict[str, list[int]] = defaultdict(list)
        for row, entries in enumerate(self.entries):
            for key in (key for entry in entries if entry for key in entry.keys):
                rows = self.rows_with[key]
                rows[row] = rows.get(row, 0) + 1
            for key in self.labels[row]:
                self.rows_labelled[key].append(row)
