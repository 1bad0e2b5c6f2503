"""The part of a chain that is beyond doubt.

An original's page may hold parts of several of ours, and their entries differ little. So a panel
first takes only the block of rows and columns that is mostly right, and what is left over is
shared out when every panel has had its turn.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.collate.match.lines import Line, Token
from tablegen.collate.match.rows import Pair
from tablegen.collate.match.targets import Target

__all__ = ["Core", "core_of"]

_SAMPLE = 8
"""Rows that propose a set of columns."""

Hit = tuple[int, int | None]
"""A column whose entry a line has, and its position in the line if that can be relied on."""


class Core(NamedTuple):
    pairs: list[Pair]
    columns: list[int]


class _Row(NamedTuple):
    hits: set[Hit]
    is_regular: bool
    empty: set[int]
    """The columns that have no entry in this row."""

    def has(self, hit: Hit) -> bool:
        return (hit if self.is_regular else (hit[0], None)) in self.hits


def core_of(
    target: Target, lines: Sequence[Line], free: Sequence[Sequence[Token]], pairs: list[Pair]
) -> Core | None:
    width, count = Counter(lines[index].width for index, _ in pairs).most_common(1)[0]
    regular = count >= 0.8 * len(pairs)
    rows = [
        _row(target, row, free[index], regular and lines[index].width == width)
        for index, row in pairs
    ]
    samples = (rows[start : start + _SAMPLE] for start in range(0, len(rows), _SAMPLE))
    runs = [_best_run(rows, hits) for hits in dict.fromkeys(map(_usual, samples)) if hits]
    _, start, stop = max(runs, default=(0, 0, 0))
    columns = sorted({column for column, _ in _usual(rows[start:stop])})
    return Core(pairs[start:stop], columns) if columns else None


def _row(target: Target, row: int, tokens: Sequence[Token], is_regular: bool) -> _Row:
    positions: dict[str, list[int | None]] = {}
    for token in tokens:
        if not token.is_label:
            positions.setdefault(token.figure.key, []).append(
                token.position if is_regular else None
            )
    entries = target.entries[row]
    hits = {
        (column, position)
        for column, entry in enumerate(entries)
        if entry
        for key in entry.keys
        for position in positions.get(key, ())
    }
    return _Row(hits, is_regular, {column for column, entry in enumerate(entries) if not entry})


def _usual(rows: Sequence[_Row]) -> tuple[Hit, ...]:
    """The hits of most of these rows, with each column and each position once."""
    counts = Counter(hit for row in rows for hit in row.hits)
    found: dict[int, int | None] = {}
    for hit in sorted(counts, key=lambda hit: (-counts[hit], hit[0], hit[1] or 0)):
        column, position = hit
        if column not in found and (position is None or position not in found.values()):
            possible = [row for row in rows if column not in row.empty]
            if 2 * sum(row.has(hit) for row in possible) > len(possible):
                found[column] = position
    return tuple(sorted(found.items()))


def _best_run(rows: Sequence[_Row], hits: Sequence[Hit]) -> tuple[float, int, int]:
    """The worth, start and stop of the run of rows that has most of these hits."""
    best, total, start = (0.0, 0, 0), 0.0, 0
    for index, row in enumerate(rows):
        possible = [hit for hit in hits if hit[0] not in row.empty]
        found = sum(map(row.has, possible))
        total += found if 2 * found > len(possible) else -len(possible) / 2
        if total <= 0:
            total, start = 0, index + 1
        elif total > best[0]:
            best = (total, start, index + 1)
    return best
