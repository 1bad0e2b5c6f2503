"""What is left of a grid, as one panel after another takes its figures."""

from tablegen.collate.layout import Grid, Line
from tablegen.collate.match.alignment import Alignment

__all__ = ["Unclaimed"]


class Unclaimed:
    """Each list has a line of the grid for each of its own."""

    def __init__(self, grid: Grid, names_bind: bool) -> None:
        self.grid = grid
        self.names_bind = names_bind
        """The labels and heads are a book's. Those of a user's grid may be mere names."""
        self.taken: list[Alignment] = []
        self.lines = list(grid.lines)
        """All but the cells that were taken. Labels and heads stay, since panels share them."""
        self.cells = list(grid.lines)
        """Less the labels and heads too."""
        self.figures = list(map(_figures, grid.lines))
        """Less the words too."""

    def take(self, alignment: Alignment) -> None:
        self.taken.append(alignment)
        self._recount({seat.line for seat in alignment.seats})

    def give_back(self, alignment: Alignment) -> None:
        self.taken.remove(alignment)
        self._recount({seat.line for seat in alignment.seats})

    def taken_beside(self, alignment: Alignment) -> list[Alignment]:
        """Those that have cells in any of its lines."""
        return [other for other in self.taken if not other.rows.keys().isdisjoint(alignment.rows)]

    def withdraw(self, lines: list[int]) -> None:
        """These lines were laid out again, and their figures placed, in another grid."""
        for line in lines:
            self.lines[line] = self.cells[line] = self.figures[line] = {}

    def _recount(self, lines: set[int]) -> None:
        by_cells: dict[int, set[int]] = {line: set() for line in lines}
        by_any: dict[int, set[int]] = {line: set() for line in lines}
        for alignment in self.taken:
            if alignment.seats[0].line <= max(lines) and alignment.lines.stop > min(lines):
                for line, (first, last), row, column, _ in alignment.seats:
                    if line in lines:
                        by_any[line].update(range(first, last + 1))
                        if row >= 0 and column >= 0:
                            by_cells[line].update(range(first, last + 1))
        for line in lines:
            self.lines[line] = _without(self.grid.lines[line], by_cells[line])
            self.cells[line] = _without(self.lines[line], by_any[line])
            self.figures[line] = _figures(self.cells[line])


def _figures(line: Line) -> Line:
    return {
        span: fragment
        for span, fragment in line.items()
        if not fragment.figure.flaw
        or 2 * len(fragment.figure.digits) > len(fragment.text.replace(" ", ""))
    }


def _without(line: Line, strips: set[int]) -> Line:
    return {
        span: fragment
        for span, fragment in line.items()
        if span[0] not in strips
        and (span[0] == span[1] or strips.isdisjoint(range(span[0], span[1] + 1)))
    }
