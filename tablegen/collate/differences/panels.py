"""The panels of printed tables, and which of them carry on an earlier one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property

from tablegen.collate.differences.arguments import row_arguments
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedTable

__all__ = ["PrintedPanel", "chains_of", "panels_of"]

_FEWEST_LABELS = 3
"""With fewer that are figures, the rows are taken to be at equal steps."""
_LONGEST_GAP = 2.5
"""In steps, from a panel's last row to the first row of one that carries it on."""
_MISREAD_LIKENESS = 0.7
"""The share of their characters that two readings of one head have in common."""
_OPEN_CHAINS = 6
"""A panel may carry on any of so many before it, since a page may hold several tables."""


@dataclass(eq=False)
class PrintedPanel:
    """The columns of a table that share their labels."""

    table: PrintedTable
    labels: PrintedColumn | None
    columns: list[PrintedColumn]

    @cached_property
    def by_labels(self) -> dict[int, float]:
        """Each row's argument. Empty where the labels are words, or there are none."""
        arguments = row_arguments(self.labels, self.columns) if self.labels else {}
        return arguments if len(arguments) >= _FEWEST_LABELS else {}

    @property
    def by_rows(self) -> dict[int, float]:
        """Each row's number, from 1."""
        rows = {row for column in self.columns for row in column.entries}
        return {row: row + 1.0 for row in sorted(rows)}

    @property
    def arguments(self) -> dict[int, float]:
        return self.by_labels or self.by_rows

    def is_carried_on_by(self, later: "PrintedPanel") -> bool:
        """Whether the later one has the same heads, and labels that go on from these."""
        if not (self.by_labels and later.by_labels and self._has_heads_of(later)):
            return False
        *_earlier, before_last, last = self.by_labels.values()
        first, second, *_later = later.by_labels.values()
        steps = last - before_last, second - first
        if not steps[0] * steps[1] > 0:
            return False
        return 0 <= (first - last) / max(steps, key=abs) <= _LONGEST_GAP

    def _has_heads_of(self, other: "PrintedPanel") -> bool:
        if len(self.columns) != len(other.columns):
            return False
        pairs = zip(self.columns, other.columns, strict=True)
        differing = sum(not _may_be_alike(own.head, theirs.head) for own, theirs in pairs)
        return self.table is other.table or 3 * differing <= len(self.columns)


def _may_be_alike(head: PrintedEntry | None, other: PrintedEntry | None) -> bool:
    """A later page may have no heads, and the words of a scan's may be misread."""
    if not (head and other):
        return True
    if head.cell and other.cell:
        return head.value == other.value
    likeness = SequenceMatcher(None, head.reading.text, other.reading.text).ratio()
    return likeness >= (_MISREAD_LIKENESS if head.reading.corners else 1)


def panels_of(table: PrintedTable) -> list[PrintedPanel]:
    """Return its panels, from left to right."""
    by_labels: dict[PrintedColumn | None, list[PrintedColumn]] = {}
    for column in table.entry_columns:
        by_labels.setdefault(column.labels, []).append(column)
    return [PrintedPanel(table, labels, columns) for labels, columns in by_labels.items()]


def chains_of(panels: Iterable[PrintedPanel]) -> list[Sequence[PrintedPanel]]:
    """Group panels that carry one another on: side by side, stacked, or over pages."""
    chains: list[list[PrintedPanel]] = []
    for panel in panels:
        recent = reversed(chains[-_OPEN_CHAINS:])
        if chain := next((each for each in recent if each[-1].is_carried_on_by(panel)), None):
            chain.append(panel)
        else:
            chains.append([panel])
    return list(chains)
