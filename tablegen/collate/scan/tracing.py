"""Following a panel's columns down the paper, where its lines are shared with other panels."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from tablegen.collate.scan.entries import spelling
from tablegen.collate.scan.placing import Spot
from tablegen.collate.scan.words import Word
from tablegen.collate.targets import expected
from tablegen.tabulation.tables import Panel

__all__ = ["trace_columns"]

FEWEST_VALUES = 5


def trace_columns(panel: Panel, words: Sequence[Word]) -> dict[Spot, Word]:
    """For each column, the words that spell most of its entries, one above another and in order."""
    by_digits = defaultdict(list)
    for word in words:
        by_digits[spelling(word).lstrip("0")].append(word)
    traced: dict[Spot, Word] = {}
    for column, cells in enumerate(zip(*panel.cells, strict=True)):
        taken = set(traced.values())
        offers = [
            (row, word)
            for row, cell in enumerate(cells)
            for digits in ({s.lstrip("0") for s in expected(cell).spellings} if cell else ())
            if len(digits) > 1
            for word in by_digits[digits]
            if word not in taken
        ]
        stacks = [
            _in_order([(r, w) for r, w in offers if w.left < word.right and word.left < w.right])
            for _, word in offers[:: 1 + len(offers) // 30]
        ]
        best = max(stacks, key=len, default=[])
        if len({word.digits for _, word in best}) >= max(FEWEST_VALUES, 0.6 * len(cells)):
            traced |= {(row, column): word for row, word in best}
    return traced


def _in_order(offers: list[tuple[int, Word]]) -> list[tuple[int, Word]]:
    """The longest series in which later rows stand lower."""
    series: list[list[tuple[int, Word]]] = []
    for row, word in sorted(offers, key=lambda offer: (offer[1].middle, -offer[0])):
        length = bisect_left(series, row, key=lambda some: some[-1][0])
        series[length : length + 1] = [[*(series[length - 1] if length else []), (row, word)]]
    return series[-1] if series else []
