"""A grid laid on a panel, and how far that is from chance."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from tablegen.collate.layout import Fragment, Span
from tablegen.collate.match.score import DIGIT, UNLIKE, ExpectedFigure
from tablegen.collate.match.targets import Target
from tablegen.collate.matches import HEAD
from tablegen.language import N_
from tablegen.tabulation.figures import Figure

__all__ = ["LOST_BESIDE", "SHORT_BITS", "Alignment", "Placement"]

LOST_BESIDE = N_("a cell beside it is lost, so it may belong to that one")

# Weights, in bits.
RIGHT_LABEL, WRONG_LABEL = 1.5, -4.0
RIGHT_HEAD, WRONG_HEAD = 5.0, -8.0
MOST_FOR_LABELS = 20.0
"""The most that labels count against chance, since many tables count their rows alike."""
DISPLACED = 1.0
"""A figure in the wrong row or column, which still tells which page this is."""
SHORT_BITS = 6.0
"""Figures that are worth less than this each fit many places by chance."""

PREDICTABLE = 0.15
"""What is left of the evidence of an entry that merely goes on as those above it do."""
PREDICTABLE_STEP = 100
"""An even step of more units than this is seldom another table's too."""


class Placement(NamedTuple):
    """A fragment of the grid, and the cell of the panel that it stands for."""

    line: int
    span: Span
    row: int
    """HEAD for a column's head."""
    column: int
    """LEFT or RIGHT for a row's label."""
    fragment: Fragment

    def doubted(self, doubt: str) -> "Placement":
        return self._replace(fragment=self.fragment._replace(doubt=doubt))


class _Weighed(NamedTuple):
    placement: Placement
    entry: ExpectedFigure
    bits: float


class Alignment:
    """The placements of one grid on one panel, with the counts and scores that judge them."""

    def __init__(
        self,
        target: Target,
        placements: Sequence[Placement],
        evidence: Callable[[Figure, ExpectedFigure], float],
        detours: float,
    ) -> None:
        """`detours` is the cost, in bits, of the rows and columns that do not follow in order."""
        self.target, self.placements, self.detours = target, placements, detours
        self.cells = [p for p in placements if p.row != HEAD and p.column >= 0]
        self.labels_and_heads = [p for p in placements if p.row == HEAD or p.column < 0]
        self.rows = {cell.line: cell.row for cell in self.cells}
        """The panel's row for each line of the grid."""
        self.height = len(set(self.rows.values()))
        self.digits = sum(len(cell.fragment.figure.digits) for cell in self.cells)
        self._weigh_labels_and_heads()
        self._weigh_cells(evidence)
        self.score = self.evidence + self._label_bits + self.head_bits - detours
        """For choosing among panels, and among grids."""

    def _weigh_labels_and_heads(self) -> None:
        labels, heads = [], []
        for _line, _span, row, column, fragment in self.labels_and_heads:
            if column < 0:
                labels.append(row in self.target.side(column).named(fragment.text))
            elif (named := self.target.heads.named(fragment.text)) or not fragment.figure.flaw:
                heads.append(column in named)  # Other words are the copy's own, and say nothing.
        self.right_labels = labels.count(True)
        self.wrong_names = labels.count(False) + heads.count(False)
        """How many labels and heads name another row or column, or none."""
        self.has_heads = len(heads) > 1 and 4 * heads.count(False) < len(heads)
        self._label_bits = sum(RIGHT_LABEL if is_right else WRONG_LABEL for is_right in labels)
        self.head_bits = sum(RIGHT_HEAD if is_right else WRONG_HEAD for is_right in heads)

    def _weigh_cells(self, evidence: Callable[[Figure, ExpectedFigure], float]) -> None:
        self._weighed: list[_Weighed] = []
        self.exact = 0
        """How many of the figures compared have their entries' digits."""
        self.alike = 0
        """How many are something like their entries."""
        for cell in self.cells:
            if entry := self.target.entries[cell.row][cell.column]:
                bits = evidence(cell.fragment.figure, entry)
                if bits >= entry.least_for_a_copy:
                    self.exact += 1
                if bits < 0 and self._is_displaced(cell):
                    bits = DISPLACED
                if bits > UNLIKE and not cell.fragment.doubt:
                    self.alike += 1
                self._weighed.append(_Weighed(cell, entry, bits))
        self.compared = len(self._weighed)
        self.evidence = sum(weighed.bits for weighed in self._weighed)
        self.is_short = self.evidence < SHORT_BITS * self.compared
        """Its figures are short, or wrong, and could fit other panels as well."""

    def _is_displaced(self, cell: Placement) -> bool:
        """Whether the figure is another entry of its row or its column."""
        figure = cell.fragment.figure
        is_long = len(figure.key) > 3
        return (is_long or self.has_heads) and any(
            row == cell.row or (column == cell.column and is_long)
            for row, column in self.target.holding(figure)
        )

    @cached_property
    def lines(self) -> range:
        """The grid's lines from its first row to its last."""
        return range(min(self.rows), max(self.rows) + 1)

    @cached_property
    def row_labels(self) -> dict[tuple[int, Span], str]:
        """Our label for each of the copy's, by its line and span."""
        rows = self.target.panel.rows
        return {p[:2]: rows[p.row].label for p in self.labels_and_heads if p.column < 0}

    @cached_property
    def column_labels(self) -> dict[Span, str]:
        """Our name for each of the copy's columns."""
        return {cell.span: self.target.panel.columns[cell.column].label for cell in self.cells}

    @cached_property
    def significance(self) -> float:
        """The score, less what any other table might share with this one."""
        total = min(self._label_bits, MOST_FOR_LABELS) + self.head_bits - self.detours
        columns: dict[int, dict[int, tuple[_Weighed, bool]]] = defaultdict(dict)
        last = None
        for weighed in self._weighed:
            cell = weighed.placement
            columns[cell.column][cell.row] = weighed, weighed.entry.number == last
            last = weighed.entry.number
        return total + sum(_column_significance([*rows.values()]) for rows in columns.values())


def _column_significance(column: Sequence[tuple[_Weighed, bool]]) -> float:
    """Sum a column's evidence. Each cell comes with whether it repeats the one read before it."""
    total = 0.0
    numbers = [weighed.entry.number for weighed, _is_repeat in column]
    for n, (weighed, is_repeat) in enumerate(column):
        step = numbers[n] - numbers[n - 1]
        is_even = n > 1 and step in (0, numbers[n - 1] - numbers[n - 2])
        is_predictable = is_repeat or (is_even and abs(step) <= PREDICTABLE_STEP)
        total += weighed.bits * (PREDICTABLE if weighed.bits > 0 and is_predictable else 1)
    # The leading digits that the entries share count once.
    shared = [
        DIGIT * len(str(entry.number)) - entry.bits
        for (_placement, entry, bits), _is_repeat in column
        if bits >= entry.bits
    ]
    return total + (min(shared) if 2 * len(shared) > len(column) else 0)
