"""Following a column down the paper, where the lines do not run as its panel's rows do."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence

from tablegen.collate.match.targets import expected
from tablegen.collate.scan.entries import spelling
from tablegen.collate.scan.lattice import overlap
from tablegen.collate.scan.words import Word
from tablegen.tabulation.cells import Cell

__all__ = ["trace_column"]

FEWEST_VALUES = 5


def trace_column(cells: Sequence[Cell | None], words: Sequence[Word]) -> dict[int, Word]:
    """By row, the words that spell most of a column's entries, one above another and in order."""
    by_digits = defaultdict(list)
    for word in words:
        by_digits[spelling(word).lstrip("0")].append(word)
    offers = [
        (row, word)
        for row, cell in enumerate(cells)
        for digits in dict.fromkeys(
            s.lstrip("0") for s in (expected(cell).spellings if cell else ())
        )
        if len(digits) > 1
        for word in by_digits[digits]
    ]
    stacks = [
        _in_order([(r, w) for r, w in offers if overlap(w, word) > 0])
        for _, word in offers[:: 1 + len(offers) // 30]
    ]
    best = max(stacks, key=len, default=[])
    values = len({word.digits for _, word in best})
    return dict(best) if values >= max(FEWEST_VALUES, 0.6 * sum(map(bool, cells))) else {}


def _in_order(offers: list[tuple[int, Word]]) -> list[tuple[int, Word]]:
    """The longest series in which later rows stand lower."""
    series: list[list[tuple[int, Word]]] = []
    for row, word in sorted(offers, key=lambda offer: (offer[1].middle, -offer[0])):
        length = bisect_left(series, row, key=lambda some: some[-1][0])
        series[length : length + 1] = [[*(series[length - 1] if length else []), (row, word)]]
    return series[-1] if series else []
