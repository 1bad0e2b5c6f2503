"""The panels of printed tables, and which of them carry on an earlier one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from tablegen.collate.differences.arguments import row_arguments
from tablegen.collate.printed.model import PrintedColumn, PrintedTable

__all__ = ["PrintedPanel", "chains_of", "panels_of"]

_FEWEST_LABELS = 3
"""With fewer that are figures, the rows are taken to be at equal steps."""
_LONGEST_GAP = 2.5
"""In steps, from a panel's last row to the first row of one that carries it on."""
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
    def arguments(self) -> dict[int, float]:
        rows = {row for column in self.columns for row in column.entries}
        return self.by_labels or {row: row + 1.0 for row in sorted(rows)}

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
        """A scan's heads may be misread, and a later page may have none."""
        if len(self.columns) != len(other.columns):
            return False
        heads = zip(map(_head, self.columns), map(_head, other.columns), strict=True)
        differing = sum(bool(own and theirs) and own != theirs for own, theirs in heads)
        return 3 * differing <= len(self.columns)


def _head(column: PrintedColumn) -> str:
    return "".join(column.head.reading.text.split()) if column.head else ""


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
