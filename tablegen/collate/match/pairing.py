"""The best order-keeping match of two sequences, in which any item may be passed over."""

from collections.abc import Iterator, Sequence

__all__ = ["best_pairs"]


def best_pairs(worths: Sequence[Sequence[float]]) -> Iterator[tuple[int, int]]:
    """From last to first. `worths[i][j]` is the gain in pairing i with j; 0 forbids it."""
    i, j = len(worths), len(worths[0]) if worths else 0
    best = [[0.0] * (j + 1)]
    for row in worths:
        above, own = best[-1], [0.0]
        for column, worth in enumerate(row):
            own.append(max(above[column + 1], own[column], above[column] + worth))
        best.append(own)
    while i and j:
        if best[i][j] == best[i][j - 1]:
            j -= 1
        elif best[i][j] == best[i - 1][j]:
            i -= 1
        else:
            i, j = i - 1, j - 1
            yield i, j
