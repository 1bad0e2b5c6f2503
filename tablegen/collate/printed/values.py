"""The values of a printed table's entries, labels and heads, each column by its one notation."""

from collections.abc import Sequence
from itertools import groupby

from tablegen.collate.printed.heads import name_columns
from tablegen.collate.printed.label_columns import assign_labels
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedTable
from tablegen.tabulation.column_values import ColumnValues, read_column, read_columns

__all__ = ["read_values"]


def read_values(table: PrintedTable) -> None:
    """Find which columns are labels, name the columns, and read every cell from its text.

    Call it again whenever readings have been replaced.
    """
    assign_labels(table.columns)
    name_columns(table)
    entries = (entry for column in table.columns for entry in column.entries.values())
    scanned = any(entry.reading.box for entry in entries)
    rows = range(table.row_count)
    for is_labels, neighbours in groupby(table.columns, lambda column: column.is_labels):
        panel = list(neighbours)
        for line in {column.line_in_row for column in panel}:
            level = [column for column in panel if column.line_in_row == line]
            for group in ([column] for column in level) if is_labels else [level]:
                _read_side_by_side(group, rows, scanned=scanned)
            heads = [column.head for column in level]
            _store(heads, read_column([_text(head) for head in heads], scanned=scanned))


def _read_side_by_side(columns: Sequence[PrintedColumn], rows: range, *, scanned: bool) -> None:
    """Neighbours are read together, since one may print the leading digits for the others."""
    entries = [[column.entries.get(row) for row in rows] for column in columns]
    texts = [[_text(entry) for entry in column] for column in entries]
    heads = [_text(column.head) or "" for column in columns]
    for column, own, values in zip(
        columns, entries, read_columns(texts, heads, scanned), strict=True
    ):
        column.notation = values.notation
        _store(own, values)


def _text(entry: PrintedEntry | None) -> str | None:
    if not entry:
        return None
    reading = entry.reading  # What a person typed counts as the figure that they were shown for it.
    return reading.text if reading.decision == "typed" else reading.as_printed or reading.text


def _store(entries: Sequence[PrintedEntry | None], values: ColumnValues) -> None:
    for entry, cell, flaw in zip(entries, values.cells, values.flaws, strict=True):
        if entry:
            entry.cell, entry.flaw = cell, flaw
