"""Given a grid's columns: places the fragments of one line in one row, and weighs them there."""

import math
from collections import Counter
from collections.abc import Collection, Sequence

from tablegen.collate.layout import Fragment, Span
from tablegen.collate.layout.grids import joined
from tablegen.collate.match.alignment import LOST_BESIDE, Placement
from tablegen.collate.match.columns import ColumnMatch
from tablegen.collate.match.path import Costs, Path, best_path, unsure
from tablegen.collate.match.score import ALIKE, RESPELT, UNLIKE, evidence
from tablegen.collate.match.working_grid import Attempt
from tablegen.language import N_, _

__all__ = ["LinePlacer"]

WITHIN_A_LINE = Costs(skip=0.3, back=math.inf, again=math.inf)
OUT_OF_FIELD = 3.0
"""By so many bits a ragged line must fit better, before its figures leave their fields."""
MOST_EFFORT = 40_000
"""Figures tried in cells, on ragged lines. A grid that needs more is the wrong one."""
SPLIT = N_("its line has a figure too many; a cell may have been split")


class LinePlacer:
    """A line is ragged if it has more or fewer fields than most rows. Its figures then keep their
    order, but perhaps not their fields."""

    def __init__(
        self, attempt: Attempt, match: ColumnMatch, rows: Path, between: Collection[int]
    ) -> None:
        """The lines in `between` hold differences, and stand between the rows."""
        self.attempt, self.work, self.target = attempt, attempt.work, attempt.target
        self.match, self.between = match, between
        lines = [line for line in rows if line not in between] or rows
        self.width = Counter(self.work.grid.widths[line] for line in lines).most_common(1)[0][0]
        self.effort = 0

    def is_ragged(self, line: int) -> bool:
        is_odd = self.work.grid.widths[line] != self.width and line not in self.between
        return is_odd and bool(self.work.free_figures[line])

    def has_cells(self, line: int) -> bool:
        figures = self.work.free_figures[line]
        return any(span in figures for span in self.match.columns) or self.is_ragged(line)

    def named_rows(self, line: int) -> tuple[int, ...]:
        """Return the rows that the line's labels name."""
        fragments = self.work.lines[line]
        rows = (
            row
            for span, side in self.match.labels.items()
            if span in fragments
            for row in self.target.side(side).named(fragments[span].text)
        )
        return tuple(dict.fromkeys(rows))

    def bits(self, line: int, row: int) -> float:
        """Sum the evidence of the line's figures that it is this row."""
        if self.is_ragged(line):
            cells = self.cells(line, row)
            return sum(self._weigh(cell.fragment, row, cell.column) for cell in cells)
        fragments, entries = self.work.free[line], self.target.entries[row]
        weigh = self.attempt.evidence
        return sum(
            weigh(fragments[span].figure, entry)
            for span, column in self.match.by_figures.items()
            if span in fragments and (entry := entries[column])
        )

    def bits_if_exact(self, line: int, row: int) -> float:
        """A quick form of `bits` for a line that is the row in every digit; else 0."""
        fragments, entries = self.work.free[line], self.target.entries[row]
        bits = 0.0
        for span, column in self.match.columns.items():
            fragment, entry = fragments.get(span), entries[column]
            if not (fragment and entry and entry.digits.endswith(fragment.figure.digits or "?")):
                return 0
            bits += entry.bits
        return bits

    def differs(self, cell: Placement, allowance: float = 2 * RESPELT) -> bool:
        """Whether a figure falls short of an exact copy of its entry by more than so many bits."""
        entry = self.target.entries[cell.row][cell.column]
        return bool(entry and evidence(cell.fragment.figure, entry) < entry.bits - allowance)

    def cells(self, line: int, row: int) -> list[Placement]:
        return [placement for placement in self.place(line, row) if placement.column >= 0]

    def place(self, line: int, row: int) -> list[Placement]:
        """Place the line's figures and labels in the row."""
        free, fragments, match = self.work.free[line], self.work.lines[line], self.match
        by_field = [
            Placement(line, s, row, c, free[s]) for s, c in match.columns.items() if s in free
        ]
        by_field += [
            Placement(line, span, row, side, fragments[span])
            for span, side in match.labels.items()
            if span in fragments
        ]
        return self._in_order(line, row, by_field) if self.is_ragged(line) else by_field

    def _weigh(self, fragment: Fragment, row: int, column: int) -> float:
        if column < 0:
            return -UNLIKE if row in self.target.side(column).named(fragment.text) else 0
        entry = self.target.entries[row][column]
        return self.attempt.evidence(fragment.figure, entry) if entry else 0

    def _worth(self, placements: Sequence[Placement]) -> float:
        return sum(self._weigh(p.fragment, p.row, p.column) for p in placements)

    def _in_order(self, line: int, row: int, by_field: list[Placement]) -> list[Placement]:
        """Align a ragged line with the row. Its fields stand, unless that fits much better."""
        entries = self.target.entries[row]
        fragments = list(self.work.grid.likeliest(self.work.lines[line]).items())
        columns = [c for _span, c in sorted((self.match.columns | self.match.labels).items())]
        columns = [column for column in columns if column < 0 or entries[column]]

        def bits(item: int, place: int) -> float:
            (span, fragment), column = fragments[item], columns[place]
            if column < 0:
                return self._weigh(fragment, row, column) or UNLIKE
            return self._weigh(fragment, row, column) if span in self.work.free[line] else -math.inf

        def gains(item: int, following: list[int]) -> dict[int, float]:
            return {place: bits(item, place) - UNLIKE + RESPELT for place in range(len(columns))}

        self.effort += len(fragments) * len(columns)
        if self.effort > MOST_EFFORT:
            return by_field
        path = best_path(range(len(fragments)), gains, WITHIN_A_LINE, range(len(columns)))
        placed = {
            item: Placement(line, fragments[item][0], row, columns[place], fragments[item][1])
            for item, place in path.items()
        }
        is_better = self._worth([*placed.values()]) >= self._worth(by_field) + OUT_OF_FIELD
        if not (is_better or len(placed) > len(by_field)) and {*placed.values()} != {*by_field}:
            return by_field
        return self._with_doubts(placed, fragments, unsure(path, len(columns), bits))

    def _with_doubts(
        self,
        placed: dict[int, Placement],
        fragments: Sequence[tuple[Span, Fragment]],
        beside_a_gap: Collection[int],
    ) -> list[Placement]:
        """Doubt each wrong figure of a ragged line that a split or a lost cell may account for."""
        after_split = -1
        for item, cell in placed.items():
            if cell.column < 0 or not self.differs(cell):
                continue
            run = _with_unplaced_neighbours(item, placed, len(fragments))
            is_unlike = self._weigh(cell.fragment, cell.row, cell.column) <= ALIKE
            if len(run) > 1 and (item + 1 in placed or item - 1 in run or is_unlike):
                whole = joined([fragments[other][1] for other in run])
                span = fragments[run[0]][0][0], fragments[run[-1]][0][1]
                placed[item] = cell._replace(span=span, fragment=whole).doubted(_(SPLIT))
                after_split = run.stop
            elif item == after_split:
                placed[item] = cell.doubted(_(SPLIT))
            elif item in beside_a_gap:
                placed[item] = cell.doubted(_(LOST_BESIDE))
        return list(placed.values())


def _with_unplaced_neighbours(item: int, placed: Collection[int], count: int) -> range:
    """Widen an item to the placed ones on either side; at the end of the line, by two at most."""
    start = max((other + 1 for other in placed if other < item), default=item)
    stop = min((other for other in placed if other > item), default=min(item + 3, count))
    return range(start, stop)
