"""A grid during the search, as one panel after another takes its figures."""

import functools
from collections.abc import Callable

from tablegen.collate.layout import Grid, Line
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.score import ExpectedFigure, evidence
from tablegen.collate.match.targets import Target
from tablegen.tabulation.figures import Figure

__all__ = ["Attempt", "WorkingGrid"]


class WorkingGrid:
    """A grid, the alignments made on it so far, and what they leave of each of its lines."""

    def __init__(self, grid: Grid, trusts_labels: bool) -> None:
        self.grid = grid
        self.trusts_labels = trusts_labels
        """The targets' labels and heads are a book's. Those of a user's grid may be mere names."""
        self.alignments: list[Alignment] = []
        self.lines = list(grid.lines)
        """All but the fragments taken as cells. Labels and heads stay, since panels share them."""
        self.free = list(grid.lines)
        """The fragments that were not taken at all."""
        self.free_figures = list(map(_figures, grid.lines))
        """Those of them that are not words."""

    def take(self, alignment: Alignment) -> None:
        self.alignments.append(alignment)
        self._update({placement.line for placement in alignment.placements})

    def give_back(self, alignment: Alignment) -> None:
        self.alignments.remove(alignment)
        self._update({placement.line for placement in alignment.placements})

    def alignments_beside(self, alignment: Alignment) -> list[Alignment]:
        """Return the alignments that have cells in any of this one's lines."""
        return [a for a in self.alignments if not a.rows.keys().isdisjoint(alignment.rows)]

    def withdraw(self, lines: list[int]) -> None:
        """Empty lines that were laid out again, and matched, as another grid."""
        for line in lines:
            self.lines[line] = self.free[line] = self.free_figures[line] = {}

    def around(self, lines: range, reach: int) -> range:
        """Widen a range of lines by so many each way, as far as the grid goes."""
        return range(max(lines.start - reach, 0), min(lines.stop + reach, len(self.lines)))

    def _update(self, lines: set[int]) -> None:
        in_cells: dict[int, set[int]] = {line: set() for line in lines}
        in_any: dict[int, set[int]] = {line: set() for line in lines}
        for alignment in self.alignments:
            if alignment.placements[0].line <= max(lines) and alignment.lines.stop > min(lines):
                for line, (first, last), row, column, _fragment in alignment.placements:
                    if line in lines:
                        in_any[line].update(range(first, last + 1))
                        if row >= 0 and column >= 0:
                            in_cells[line].update(range(first, last + 1))
        for line in lines:
            self.lines[line] = _without(self.grid.lines[line], in_cells[line])
            self.free[line] = _without(self.lines[line], in_any[line])
            self.free_figures[line] = _figures(self.free[line])


class Attempt:
    """One try at laying a grid on a panel, with exact or approximate scoring."""

    def __init__(self, work: WorkingGrid, target: Target, approximate: bool) -> None:
        self.work, self.target = work, target
        self.approximate = approximate
        """Near misses count, and rows and columns that are wrong throughout are taken too."""
        self.evidence: Callable[[Figure, ExpectedFigure], float] = (
            functools.partial(evidence, approximate=True) if approximate else evidence
        )


def _figures(line: Line) -> Line:
    """Keep the fragments that are sound figures, or mostly digits."""
    return {
        span: fragment
        for span, fragment in line.items()
        if not fragment.figure.flaw
        or 2 * len(fragment.figure.digits) > len(fragment.text.replace(" ", ""))
    }


def _without(line: Line, subcolumns: set[int]) -> Line:
    return {
        (first, last): fragment
        for (first, last), fragment in line.items()
        if first not in subcolumns
        and (first == last or subcolumns.isdisjoint(range(first, last + 1)))
    }
