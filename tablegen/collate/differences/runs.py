"""The runs of a table's entries that should be smooth: down, across, and in reading order."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import isclose, nan
from typing import NamedTuple

from tablegen.collate.differences.arguments import as_float, rising
from tablegen.collate.differences.blocks import block_starts
from tablegen.collate.differences.panels import PrintedPanel
from tablegen.collate.differences.smoothness import FEWEST_ENTRIES
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry
from tablegen.tabulation.cells import Cell

__all__ = ["Run", "Slot", "runs_of"]

_SMOOTH_JOINS = 0.7
"""Lines hold one sequence if this share of them begin a usual step after the last one's end."""
_STEP_LATITUDE = 0.35
"""The part of a usual step by which the next may differ."""


class Slot(NamedTuple):
    """A place in a table, which may be empty."""

    column: PrintedColumn
    row: int

    @property
    def entry(self) -> PrintedEntry | None:
        return self.column.entries.get(self.row)

    @property
    def sure_cell(self) -> Cell | None:
        """None for an entry in doubt, which is no witness."""
        entry = self.entry
        return entry.cell if entry and not entry.doubt else None


class Run(NamedTuple):
    """Entries in order of their argument, which are tested together for smoothness."""

    slots: tuple[Slot, ...]
    arguments: tuple[float, ...]
    """Strictly rising."""
    is_down: bool = False


class _Line(NamedTuple):
    argument: float
    slots: list[Slot]


def runs_of(chain: Sequence[PrintedPanel], *, by_labels: bool = True) -> Iterator[Run]:
    """Yield the runs of a chain of panels, taken as one long panel.

    Without `by_labels`, the rows are taken to be at equal steps whatever their labels say.
    """
    lines: list[_Line] = []
    for panel in chain:
        own = [
            _Line(argument, [Slot(column, row) for column in panel.columns])
            for row, argument in (panel.arguments if by_labels else panel.by_rows).items()
        ]
        # A panel that begins by repeating the last row of the one before stands alone.
        if lines and own and lines[-1].argument == own[0].argument:
            yield from _runs_of_lines(lines)
            lines = []
        lines += own
    if lines:
        yield from _runs_of_lines(lines)


def _runs_of_lines(lines: Sequence[_Line]) -> Iterator[Run]:
    columns = [slot.column for slot in lines[0].slots]
    for block in _blocks(lines):
        for index in range(len(columns)):
            slots = [line.slots[index] for line in block]
            yield _run(slots, [line.argument for line in block])._replace(is_down=True)
    for group, heads in _groups_across(columns):
        part = [_Line(line.argument, [line.slots[index] for index in group]) for line in lines]
        yield from _runs_across(part, heads)


def _blocks(lines: Sequence[_Line]) -> list[Sequence[_Line]]:
    columns = [
        [slot.sure_cell for slot in column]
        for column in zip(*(line.slots for line in lines), strict=True)
    ]
    values = [[as_float(cell.value) if cell else nan for cell in column] for column in columns]
    units = [
        next((as_float(cell.last_place) for cell in column if cell), nan) for column in columns
    ]
    # A label of two parts, such as n and x, counts with its last.
    counts = [_last_number(line.slots[0]) for line in lines]
    starts = block_starts([line.argument for line in lines], counts, values, units)
    return [lines[start:stop] for start, stop in pairwise([0, *starts, len(lines)])]


def _last_number(slot: Slot) -> float:
    """Return the whole number that its row's label ends in, or NaN."""
    label = slot.column.labels.entries.get(slot.row) if slot.column.labels else None
    last = label.reading.text.split()[-1:] if label else []
    return float(last[0]) if last and last[0].isdecimal() else nan


def _run(slots: Sequence[Slot], arguments: Sequence[float]) -> Run:
    """Leave out the empty places at either end, and turn a falling run about."""
    filled = [index for index, slot in enumerate(slots) if slot.entry]
    if not filled:
        return Run((), ())
    kept = slice(filled[0], filled[-1] + 1)
    slots, arguments = slots[kept], arguments[kept]
    if all(before > after for before, after in pairwise(arguments)):
        slots, arguments = slots[::-1], arguments[::-1]
    return Run(tuple(slots), tuple(rising(arguments)))


def _groups_across(columns: Sequence[PrintedColumn]) -> Iterator[tuple[list[int], list[float]]]:
    """Yield the columns that may be one function, with their heads' values if they have any.

    Heads that begin again, as those of mean differences do, begin another group.
    """
    for line in sorted({column.line_in_row for column in columns}):
        level = [index for index, column in enumerate(columns) if column.line_in_row == line]
        heads = [columns[index].head for index in level]
        values = [as_float(head.value) if head else nan for head in heads]
        steps = [after - before for before, after in pairwise(values)]
        ways = [(step > 0) - (step < 0) for step in steps]
        if not any(ways):
            yield level, []
        start = 0
        for way, same in groupby(ways):
            stop = start + len(list(same))
            if way and stop - start > 1:
                yield level[start : stop + 1], values[start : stop + 1]
            start = stop


def _runs_across(lines: Sequence[_Line], heads: Sequence[float]) -> Iterator[Run]:
    width = len(lines[0].slots)
    steps = [after - before for before, after in pairwise(heads)]
    is_even = all(isclose(step, steps[0]) for step in steps)
    # The last column may repeat the first of the next line.
    for kept in (width, width - 1) if is_even else ():
        if kept > 1 and _runs_on([line.slots[:kept] for line in lines]):
            yield from _in_reading_order(lines, kept)
            if kept == width:
                return
            break
    # Columns without numeric heads are of different functions, unless the table lies on its side.
    if width >= FEWEST_ENTRIES and (heads or 2 * len(lines) < width):
        for line in lines:
            yield _run(line.slots, heads or range(1, width + 1))


def _runs_on(lines: Sequence[Sequence[Slot]]) -> bool:
    """Whether each line goes on from the end of the one before."""
    joins = []
    for line, following in pairwise(lines):
        cells = [cell for slot in (*line[-2:], *following[:2]) if (cell := slot.sure_cell)]
        if len(cells) == 4:
            before, join, after = (as_float(b.value - a.value) for a, b in pairwise(cells))
            larger = max(abs(before), abs(after))
            allowed = _STEP_LATITUDE * larger + 2 * as_float(cells[1].last_place)
            joins.append(abs(join - (before + after) / 2) <= allowed)
    return sum(joins) > _SMOOTH_JOINS * len(joins)


def _in_reading_order(lines: Sequence[_Line], width: int) -> Iterator[Run]:
    """Yield one run for each stretch of lines at equal steps."""
    steps = [after.argument - before.argument for before, after in pairwise(lines)]
    changes = [n for n, pair in enumerate(pairwise(steps), 1) if not isclose(*pair)]
    for first, stop in pairwise([0, *changes, len(lines)]):
        slots = [slot for line in lines[first:stop] for slot in line.slots[:width]]
        yield _run(slots, range(1, len(slots) + 1))
