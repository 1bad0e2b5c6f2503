"""A panel's entries, labels and heads, in the forms by which figures are matched to them."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from tablegen.collate.labels import Names, head_names, row_names
from tablegen.collate.match.score import ExpectedFigure, expected_figure
from tablegen.collate.matches import LEFT
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure, parse_figure

__all__ = ["Spot", "Target", "leading_code"]

Spot = tuple[int, int]
"""A row and a column."""


def leading_code(key: str) -> float:
    """Turn digits into a number below 1, so that figures that begin alike are close."""
    return float("0." + key)


class Target:
    """The panel at one `place` of a page, indexed so that a figure finds its entry quickly."""

    def __init__(self, book: Book, page: Page, place: int) -> None:
        self.book, self.page, self.place = book, page, place
        self.panel = panel = page.panels[place]
        columns = [_entries(column) for column in zip(*panel.cells, strict=True)]
        self.entries = list(zip(*columns, strict=True))
        self.width = len(columns)
        self._by_key: dict[str, list[Spot]] = defaultdict(list)
        for spot, entry in self._all():
            self._by_key[entry.key].append(spot)
            if len(entry.unpadded) > 2:
                self._by_key[entry.unpadded.strip("0")].append(spot)

    def _all(self) -> Iterator[tuple[Spot, ExpectedFigure]]:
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
        """Find the entries that have the figure's digits, or that end in them."""
        spots = self._by_key.get(figure.key, ())
        if figure.barred and not spots:
            return self._by_key.get(str(-figure.units).strip("0"), ())
        if len(figure.digits) < 3 or (spots and len(figure.key) > 3):
            return spots
        return [*spots, *self._by_tail.get(figure.digits[-5:], ())]

    def nearest(self, figure: Figure) -> Sequence[Spot]:
        """Find the entries just above and just below the figure in size, whatever its unit."""
        at = bisect(self._by_leading, (leading_code(figure.key),))
        return [spot for _, spot in self._by_leading[max(at - 1, 0) : at + 1]]

    @cached_property
    def labels(self) -> Names:
        return row_names(self.panel.rows)

    @cached_property
    def _complements(self) -> Names:
        return row_names(self.panel.complements) if self.panel.complements else self.labels

    def side(self, column: int) -> Names:
        """Return the row labels at the LEFT or the RIGHT."""
        return self.labels if column == LEFT else self._complements

    @cached_property
    def heads(self) -> Names:
        return head_names(self.panel.columns)

    def has_heads_like(self, text: str) -> bool:
        """Whether the panel's heads are figures of the same form as this text."""
        # OCR may put spaces into a head.
        own, figure = map(parse_figure, (self.panel.columns[0].label, text.replace(" ", "")))
        if not (own and figure) or own.flaw or figure.flaw:
            return False
        return own.marks[:1] == figure.marks[:1]


def _entries(cells: Sequence[Cell | None]) -> list[ExpectedFigure | None]:
    """Describe a column. An entry is set against the one above, the first against the next."""
    neighbours = [cells[1] if len(cells) > 1 else None, *cells]
    return [
        cell and expected_figure(cell, neighbour)
        for cell, neighbour in zip(cells, neighbours, strict=False)
    ]
