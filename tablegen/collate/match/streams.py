"""Lays figures that come one after another on a panel's cells, in the order of reading."""

import functools
from collections.abc import Iterator
from itertools import pairwise

from tablegen.collate.match.alignment import LOST_BESIDE, Alignment, Placement
from tablegen.collate.match.path import (
    SKIPPED,
    Costs,
    Path,
    best_path,
    fill_gaps,
    gains_of,
    ranks_of,
    unsure,
)
from tablegen.collate.match.score import UNLIKE, ExpectedFigure
from tablegen.collate.match.targets import Spot, Target
from tablegen.collate.match.working_grid import Attempt
from tablegen.collate.matches import HEAD, LEFT, RIGHT
from tablegen.language import _

__all__ = ["align_stream"]

COSTS = Costs(back=7.0, again=20.0, unfit=0.5, excursion=16)
"""Text that was read block by block jumps back as readily as it skips. A misprint must cost little,
or a column of equal entries would rather leave it out and skip a cell."""
MOST_CANDIDATES = 6
MOST_JUMPS = 0.3
"""A stream that jumps at a greater share of its figures is not in this order."""
_SPAN = (0, 0)


def align_stream(attempt: Attempt, lines: range) -> Alignment | None:
    """Find the best alignment of these lines, each of one figure, in any order of reading."""
    found = (_StreamAligner(attempt, lines, order).align() for order in _orders(attempt.target))
    return max(filter(None, found), key=lambda alignment: alignment.score, default=None)


def _orders(target: Target) -> Iterator[list[Spot]]:
    """Yield the orders of reading: by columns, and by rows with no label, one, or two."""
    rows, columns = range(len(target.entries)), range(target.width)

    def printed(spots: list[Spot]) -> list[Spot]:
        return [(r, c) for r, c in spots if r < 0 or c < 0 or target.entries[r][c]]

    down = [(row, column) for column in columns for row in (HEAD, *rows)]
    yield printed([*((row, LEFT) for row in rows), *down, *((row, RIGHT) for row in rows)])
    for left, right in (([], []), ([LEFT], []), ([LEFT], [RIGHT])):
        along = [(row, column) for row in rows for column in (*left, *columns, *right)]
        yield printed([*((HEAD, column) for column in columns), *along])


class _StreamAligner:
    """A place is an index into one `order` of the panel's cells, labels and heads."""

    def __init__(self, attempt: Attempt, lines: range, order: list[Spot]) -> None:
        self.attempt, self.target, self.order = attempt, attempt.target, order
        figures = attempt.work.free_figures
        self.fragments = {line: figures[line][_SPAN] for line in lines if figures[line]}
        self.places = {spot: place for place, spot in enumerate(order)}
        self.name_places = {place for place, spot in enumerate(order) if min(spot) < 0}
        """Those of the labels and heads."""
        self.bits = functools.cache(self._bits)
        self.candidates = functools.cache(self._candidates)

    def align(self) -> Alignment | None:
        ranks = ranks_of(row != HEAD for row, _column in self.order)
        path = best_path(self.fragments, self._gains, COSTS, ranks, self.name_places)
        # A label beyond the cells, and apart from the others, is the next table's figure.
        path = {
            line: place
            for line, place in path.items()
            if place not in self.name_places or line - 1 in path or line + 1 in path
        }
        if path:
            path = fill_gaps(path, [*self.fragments], len(self.order), lambda line: (), self._fits)
        jumps = sum(not 0 < ranks[b] - ranks[a] < SKIPPED for a, b in pairwise(path.values()))
        if jumps > MOST_JUMPS * len(path) or self.name_places.issuperset(path.values()):
            return None
        placements = self._placements(path)
        return Alignment(self.target, placements, self.attempt.evidence, jumps * COSTS.skip)

    def _entry(self, place: int) -> ExpectedFigure | None:
        row, column = self.order[place]
        return None if place in self.name_places else self.target.entries[row][column]

    def _bits(self, line: int, place: int) -> float:
        if line not in self.fragments or not 0 <= place < len(self.order):
            return UNLIKE
        (row, column), fragment = self.order[place], self.fragments[line]
        if row == HEAD:
            return -UNLIKE if column in self.target.heads.named(fragment.text) else UNLIKE
        if column < 0:
            return -UNLIKE if row in self.target.side(column).named(fragment.text) else UNLIKE
        entry = self.target.entries[row][column]
        return self.attempt.evidence(fragment.figure, entry) if entry else UNLIKE

    def _candidates(self, line: int) -> list[int]:
        """List the places that have this figure. Of many, keep those that the next two bear out."""
        if not (fragment := self.fragments.get(line)):
            return []
        target = self.target
        spots = [*target.holding(fragment.figure)]
        if not spots and self.attempt.approximate:
            spots += target.nearest(fragment.figure)
        for side in (LEFT, RIGHT):
            spots += [(row, side) for row in target.side(side).named(fragment.text)]
        spots += [(HEAD, column) for column in target.heads.named(fragment.text)]
        places = [self.places[spot] for spot in spots if spot in self.places]
        if len(places) > MOST_CANDIDATES:
            places.sort(key=lambda at: -self.bits(line + 1, at + 1) - self.bits(line + 2, at + 2))
        return places[:MOST_CANDIDATES]

    def _gains(self, line: int, following: list[int]) -> dict[int, float]:
        # A misprint that begins a block is placed by the figure after it.
        own = self.candidates(line) or [
            at - 1 for at in self.candidates(line + 1) if at and self.bits(line, at - 1) > UNLIKE
        ]
        offered = {place: self.bits(line, place) for place in (*own, *following)}
        as_names = {place: offered[place] for place in self.name_places.intersection(offered)}
        return gains_of(offered, (), COSTS) | as_names

    def _fits(self, line: int, place: int, is_held: bool) -> bool:
        if is_held:
            return self.order[place][0] != HEAD
        # At either end, a misprint has only its form to tell it from a folio.
        figure, entry = self.fragments[line].figure, self._entry(place)
        form = len(figure.digits), figure.decimals or 0
        return bool(entry and form == (len(entry.digits), entry.decimals))

    def _placements(self, path: Path) -> list[Placement]:
        beside_a_gap = unsure(path, len(self.order), self.bits)
        placements = []
        for line, place in path.items():
            placement = Placement(line, _SPAN, *self.order[place], self.fragments[line])
            entry = self._entry(place)
            is_wrong = self.bits(line, place) < (entry.least_for_a_copy if entry else 0)
            is_unsure = is_wrong and line in beside_a_gap
            placements.append(placement.doubted(_(LOST_BESIDE)) if is_unsure else placement)
        return placements
