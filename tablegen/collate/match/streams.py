"""Figures that come one after another, laid on a panel's cells in the order of reading."""

import functools
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise

from tablegen.collate.match.alignment import LOST_BESIDE, Alignment, Seat
from tablegen.collate.match.path import Costs, best_path, fill_gaps, gains_of, unsure
from tablegen.collate.match.score import RESPELT, UNLIKE, evidence
from tablegen.collate.match.targets import Spot, Target
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import HEAD, LEFT, RIGHT
from tablegen.language import _

__all__ = ["align_stream"]

COSTS = Costs(back=7.0, again=20.0, unfit=0.5, excursion=16)
"""Text that was read block by block jumps back as readily as it skips. A misprint must cost little,
or a column of equal entries would rather leave it out and skip a cell."""
MOST_SEEDS = 6
MOST_JUMPS = 0.3
_SPAN = (0, 0)


def align_stream(
    unclaimed: Unclaimed, lines: range, target: Target, lenient: bool
) -> Alignment | None:
    found = (_aligned(unclaimed, lines, target, lenient, order) for order in _orders(target))
    return max(filter(None, found), key=lambda alignment: alignment.score, default=None)


def _orders(target: Target) -> Iterator[list[Spot]]:
    """Down the columns; and along the rows, with a label at neither end, at one, or at both."""
    rows, columns = range(len(target.entries)), range(target.width)

    def printed(spots: list[Spot]) -> list[Spot]:
        return [(r, c) for r, c in spots if r < 0 or c < 0 or target.entries[r][c]]

    down = [(row, column) for column in columns for row in (HEAD, *rows)]
    yield printed([*((row, LEFT) for row in rows), *down, *((row, RIGHT) for row in rows)])
    for left, right in (([], []), ([LEFT], []), ([LEFT], [RIGHT])):
        along = [(row, column) for row in rows for column in (*left, *columns, *right)]
        yield printed([*((HEAD, column) for column in columns), *along])


def _aligned(
    unclaimed: Unclaimed, lines: range, target: Target, lenient: bool, order: list[Spot]
) -> Alignment | None:
    fragments = {line: found[_SPAN] for line in lines if (found := unclaimed.figures[line])}
    slots = {spot: slot for slot, spot in enumerate(order)}
    known: dict[int, dict[int, float]] = defaultdict(dict)

    def bits(line: int, slot: int) -> float:
        if line not in fragments or not 0 <= slot < len(order):
            return UNLIKE
        if slot not in known[line]:
            (row, column), fragment = order[slot], fragments[line]
            if row == HEAD:
                weight = -UNLIKE if column in target.heads.named(fragment.text) else UNLIKE
            elif column < 0:
                weight = -UNLIKE if row in target.side(column).named(fragment.text) else UNLIKE
            else:
                entry = target.entries[row][column]
                weight = evidence(fragment.figure, entry, lenient) if entry else UNLIKE
            known[line][slot] = weight
        return known[line][slot]

    @functools.cache
    def seeds(line: int) -> list[int]:
        if not (fragment := fragments.get(line)):
            return []
        spots = [
            *(
                target.holding(fragment.figure)
                or (target.nearest(fragment.figure) if lenient else ())
            )
        ]
        spots += [
            (row, side) for side in (LEFT, RIGHT) for row in target.side(side).named(fragment.text)
        ]
        spots += [(HEAD, column) for column in target.heads.named(fragment.text)]
        found = [slots[spot] for spot in spots if spot in slots]
        if len(found) > MOST_SEEDS:
            found.sort(key=lambda slot: -bits(line + 1, slot + 1) - bits(line + 2, slot + 2))
        return found[:MOST_SEEDS]

    def gains(line: int, following: list[int]) -> dict[int, float]:
        # A misprint that begins a block is placed by the figure after it.
        own = seeds(line) or [s - 1 for s in seeds(line + 1) if s and bits(line, s - 1) > UNLIKE]
        offered = {slot: bits(line, slot) for slot in (*own, *following)}
        as_labels = {slot: offered[slot] for slot in labels.intersection(offered)}
        return gains_of(offered, (), COSTS) | as_labels

    def fits(line: int, slot: int, is_held: bool) -> bool:
        (row, column), figure = order[slot], fragments[line].figure
        if is_held or min(row, column) < 0 or not (entry := target.entries[row][column]):
            return is_held and row != HEAD
        # At either end, a misprint has only its form to tell it from a folio.
        return (len(figure.digits), figure.decimals or 0) == (len(entry.digits), entry.decimals)

    labels = {slot for slot, spot in enumerate(order) if min(spot) < 0}
    ranks = list(accumulate(0.01 if row == HEAD else 1 for row, _column in order))
    path = best_path(fragments, gains, COSTS, ranks, labels)
    # A label beyond the cells, and apart from the others, is the next table's figure.
    path = {
        line: slot
        for line, slot in path.items()
        if slot not in labels or line - 1 in path or line + 1 in path
    }
    path = path and fill_gaps(path, list(fragments), len(order), lambda _: (), fits)
    jumps = sum(not 0 < ranks[b] - ranks[a] < 1.5 for a, b in pairwise(path.values()))
    doubted = unsure(path, len(order), bits)
    seats = []
    for line, slot in path.items():
        (row, column), fragment = order[slot], fragments[line]
        entry = target.entries[row][column] if row >= 0 and column >= 0 else None
        if line in doubted and bits(line, slot) < (entry.bits - 2 * RESPELT if entry else 0):
            fragment = fragment._replace(doubt=_(LOST_BESIDE))
        seats.append(Seat(line, _SPAN, row, column, fragment))
    if jumps > MOST_JUMPS * len(path) or not any(min(seat.row, seat.column) >= 0 for seat in seats):
        return None
    return Alignment(target, seats, lenient, jumps * COSTS.skip)
