"""A grid laid on a panel, and how far that is from chance."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from tablegen.collate.layout import Fragment, Span
from tablegen.collate.match.score import DIGIT, RESPELT, UNLIKE, Entry, evidence
from tablegen.collate.match.targets import Target
from tablegen.collate.matches import HEAD
from tablegen.language import N_

__all__ = ["LOST_BESIDE", "SHORT_BITS", "Alignment", "Seat"]

LOST_BESIDE = N_("a cell beside it is lost, so it may belong to that one")
LABEL, WRONG_LABEL = 1.5, -4.0
HEADING, WRONG_HEADING = 5.0, -8.0
MOST_FOR_LABELS = 20.0
"""Against chance: many tables count their rows alike."""
DISPLACED = 1.0
SHORT_BITS = 6.0
"""Figures that are worth less each fit many places by chance."""
FORESEEN = 0.15
"""What is left of the evidence of a short entry that merely goes on as those above it do."""
SHORT_STEP = 100


class Seat(NamedTuple):
    """A fragment in its cell. A label's column is LEFT or RIGHT, and a head's row is HEAD."""

    line: int
    span: Span
    row: int
    column: int
    fragment: Fragment


class Alignment:
    def __init__(
        self, target: Target, seats: Sequence[Seat], lenient: bool, detours: float
    ) -> None:
        """`detours` is the cost, in bits, of the rows and columns that do not follow in order."""
        self.target, self.seats, self.detours = target, seats, detours
        self.cells = [seat for seat in seats if seat.row != HEAD and seat.column >= 0]
        self.names = [seat for seat in seats if seat.row == HEAD or seat.column < 0]
        self.digits = sum(len(seat.fragment.figure.digits) for seat in self.cells)
        self.rows = {seat.line: seat.row for seat in self.cells}
        self.height = len(set(self.rows.values()))
        self._weighed = [
            (seat, entry, evidence(seat.fragment.figure, entry, lenient))
            for seat in self.cells
            if (entry := target.entries[seat.row][seat.column])
        ]
        self.exact = sum(bits >= entry.bits - 2 * RESPELT for _, entry, bits in self._weighed)
        self.compared = len(self._weighed)
        labels = [
            seat.row in target.side(seat.column).named(seat.fragment.text)
            for seat in self.names
            if seat.column < 0
        ]
        heads = [
            seat.column in named
            for seat in self.names
            if seat.row == HEAD
            and ((named := target.heads.named(seat.fragment.text)) or not seat.fragment.figure.flaw)
        ]
        self.is_headed = len(heads) > 1 and 4 * heads.count(False) < len(heads)
        self._weighed = [
            (seat, entry, DISPLACED if bits < 0 and self._is_displaced(seat) else bits)
            for seat, entry, bits in self._weighed
        ]
        self.evidence = sum(bits for _, _, bits in self._weighed)
        self.is_short = self.evidence < SHORT_BITS * self.compared
        self.alike = sum(
            bits > UNLIKE and not seat.fragment.doubt for seat, _, bits in self._weighed
        )
        self.labelled, self.misnamed = sum(labels), labels.count(False) + heads.count(False)
        self._by_labels = sum(LABEL if right else WRONG_LABEL for right in labels)
        self.by_heads = sum(HEADING if right else WRONG_HEADING for right in heads)
        self.score = self.evidence + self._by_labels + self.by_heads - detours
        """For choosing among panels, and among grids."""

    def _is_displaced(self, seat: Seat) -> bool:
        """A figure in the wrong row or column still tells which page this is."""
        figure = seat.fragment.figure
        return (len(figure.key) > 3 or self.is_headed) and any(
            row == seat.row or (column == seat.column and len(figure.key) > 3)
            for row, column in self.target.holding(figure)
        )

    @cached_property
    def lines(self) -> range:
        return range(min(self.rows), max(self.rows) + 1)

    @cached_property
    def arguments(self) -> dict[tuple[int, Span], str]:
        """The row that each of the copy's labels was taken for."""
        rows = self.target.panel.rows
        return {seat[:2]: rows[seat.row].label for seat in self.names if seat.column < 0}

    @cached_property
    def columns(self) -> dict[Span, str]:
        """And the column that each of its columns was taken for."""
        return {seat.span: self.target.panel.columns[seat.column].label for seat in self.cells}

    @cached_property
    def surprise(self) -> float:
        """The score, less what any other table might share with this one."""
        total = min(self._by_labels, MOST_FOR_LABELS) + self.by_heads - self.detours
        columns: dict[int, dict[int, tuple[Entry, float, bool]]] = defaultdict(dict)
        last = None
        for seat, entry, bits in self._weighed:
            columns[seat.column][seat.row] = entry, bits, entry.number == last
            last = entry.number
        for column in (list(rows.values()) for rows in columns.values()):
            numbers = [entry.number for entry, _, _ in column]
            for n, (_, bits, is_repeated) in enumerate(column):
                step = numbers[n] - numbers[n - 1]
                is_even = n > 1 and step in (0, numbers[n - 1] - numbers[n - 2])
                is_foreseen = is_repeated or (is_even and abs(step) <= SHORT_STEP)
                total += bits * (FORESEEN if bits > 0 and is_foreseen else 1)
            # The digits that a column's entries share count once.
            shared = [DIGIT * len(str(e.number)) - e.bits for e, b, _ in column if b >= e.bits]
            total += min(shared) if 2 * len(shared) > len(column) else 0
        return total
