"""A panel's entries, labels and heads, in the forms by which figures are matched to them."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from tablegen.collate.labels import Names, head_names, row_names
from tablegen.collate.match.score import Entry, entry_bits
from tablegen.collate.matches import LEFT
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure, parse_figure

__all__ = ["Spot", "Target", "leading_code"]

Spot = tuple[int, int]
"""A row and a column."""


def leading_code(key: str) -> float:
    """Below 1, and close for figures that begin alike."""
    return float("0." + key)


class Target:
    """One panel of one page."""

    def __init__(self, book: Book, page: Page, place: int) -> None:
        self.book, self.page, self.place = book, page, place
        self.panel = panel = page.panels[place]
        columns = [_entries(column) for column in zip(*panel.cells, strict=True)]
        self.entries = list(zip(*columns, strict=True))
        self.width = len(columns)
        self._by_key: dict[str, list[Spot]] = defaultdict(list)
        for spot, entry in self._all():
            self._by_key[entry.key].append(spot)

    def _all(self) -> Iterator[tuple[Spot, Entry]]:
        for row, entries in enumerate(self.entries):
            for column, entry in enumerate(entries):
                if entry:
                    yield (row, column), entry

    @cached_property
    def _by_tail(self) -> dict[str, list[Spot]]:
        found = defaultdict(list)
        for spot, entry in self._all():
            for size in range(3, min(len(str(entry.number)), 6)):
                found[entry.digits[-size:]].append(spot)
        return found

    @cached_property
    def _by_leading(self) -> list[tuple[float, Spot]]:
        return sorted((leading_code(entry.key), spot) for spot, entry in self._all())

    def holding(self, figure: Figure) -> Sequence[Spot]:
        """The entries that have the figure's digits, or that end in them."""
        spots = self._by_key.get(figure.key, ())
        if len(figure.digits) < 3 or (spots and len(figure.key) > 3):
            return spots
        return [*spots, *self._by_tail.get(figure.digits[-5:], ())]

    def nearest(self, figure: Figure) -> Sequence[Spot]:
        """The entries on either side of the figure, whatever its unit."""
        at = bisect(self._by_leading, (leading_code(figure.key),))
        return [spot for _, spot in self._by_leading[max(at - 1, 0) : at + 1]]

    @cached_property
    def labels(self) -> Names:
        return row_names(self.panel.rows)

    @cached_property
    def _complements(self) -> Names:
        return row_names(self.panel.complements) if self.panel.complements else self.labels

    def side(self, column: int) -> Names:
        """The labels at the LEFT or the RIGHT."""
        return self.labels if column == LEFT else self._complements

    @cached_property
    def heads(self) -> Names:
        return head_names(self.panel.columns)

    def has_heads_like(self, text: str) -> bool:
        """Whether its heads are figures of the same form. OCR may put spaces into one."""
        own, figure = map(parse_figure, (self.panel.columns[0].label, text.replace(" ", "")))
        if not (own and figure) or own.flaw or figure.flaw:
            return False
        return own.marks[:1] == figure.marks[:1]


def _entries(cells: Sequence[Cell | None]) -> list[Entry | None]:
    entries: list[Entry | None] = []
    for row, cell in enumerate(cells):
        if cell is None:
            entries.append(None)
            continue
        beside = cells[row - 1 if row else min(1, len(cells) - 1)]
        digits, point = cell.digits, cell.printed_decimals
        number = int(digits)
        step = abs(cell.units - beside.units) if beside and beside is not cell else number
        power = point - cell.decimals if cell.notation.power and cell.units else None
        key, bits = digits.strip("0") or "0", entry_bits(number, step)
        entries.append(Entry(digits, number, key, point, cell.units < 0, power, bits))
    return entries
