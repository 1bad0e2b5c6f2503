"""Faults of the type or of the scanner, which deceive both readers alike.

A 4 that has lost its hairlines is a 1 to any reader. What gives it away is that it happens again
and again, as no compositor's slip does.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from tablegen.collate.matches import Place
from tablegen.collate.scan.entries import Entry

__all__ = ["Confusion", "confusions", "muddled", "recurring"]

Confusion = tuple[str, str]  # the entry's digit, and the one read in its place

TOO_OFTEN = 6
DISPUTES = 4


def confusions(entry: Entry, digits: str) -> set[Confusion]:
    if len(digits) not in entry.lengths:
        return set()
    pairs = zip(entry.beneath(digits), digits, strict=True)
    return {(right, read) for right, read in pairs if right != read}


def muddled(readings: Iterable[tuple[str, str]]) -> set[Confusion]:
    """The pairs of digits, either way round, over which the two readers keep differing."""
    disputes = Counter(
        pair
        for first, second in readings
        if len(first) == len(second)
        for a, b in zip(first, second, strict=True)
        if a != b
        for pair in ((a, b), (b, a))
    )
    return {pair for pair, count in disputes.items() if count >= DISPUTES}


def recurring(
    entries: Mapping[Place, Entry], read: Mapping[Place, str], doubted: set[Place]
) -> set[Confusion]:
    """The confusions that account for too many cells. One that a reader doubted counts thrice."""
    by_residual: dict[int, list[tuple[Place, Confusion]]] = defaultdict(list)
    for place, digits in read.items():
        if len(found := confusions(entries[place], digits)) == 1:
            residual = int(digits) - int(entries[place].beneath(digits))
            by_residual[residual].append((place, found.pop()))
    counts: Counter[Confusion] = Counter()
    for cells in by_residual.values():
        pairs = Counter(confusion for _, confusion in cells)
        # The same residual in many guises is the computer's doing: rounding, or a wrong constant.
        if len(pairs) < 3 or max(pairs.values()) > len(cells) / 2:
            for place, confusion in cells:
                counts[confusion] += 3 if place in doubted else 1
    cells_with = Counter(confusion for cells in by_residual.values() for _, confusion in cells)
    return {pair for pair, count in counts.items() if count >= TOO_OFTEN and cells_with[pair] > 2}
