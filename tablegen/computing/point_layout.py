"""How a list of points is laid out: its headings, its columns, and how its rows divide."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from tablegen.computing.point_columns import (
    GEODETIC,
    GRID,
    Columns,
    Coordinates,
    dms_columns,
    guess_columns,
)
from tablegen.errors import TablegenError
from tablegen.reading import Row

__all__ = ["Cells", "Layout", "find_layout", "with_blanks"]

_SAMPLE = 200
Cells = tuple[str, ...]
Splitter = Callable[[Row], Cells]


class Layout(NamedTuple):
    split: Splitter
    heading_row: int | None
    columns: Columns
    is_guess: bool
    width: int
    figures: tuple[int, ...]
    """The columns that hold figures in the usual row."""
    fit: int

    def cells(self, row: Row) -> Cells:
        """Divided as the other rows are, or else in any way that gives as many cells."""
        cells = self.split(row)
        if len(cells) == self.width:
            return cells
        others = (split(row) for split in (_by_words, _by_gaps))
        return next((other for other in others if len(other) == self.width), cells)


def find_layout(rows: Sequence[Row], kind: Coordinates, chosen: str | None) -> Layout | None:
    """`chosen` is two headings or numbers."""
    layouts = [_layout(rows[:_SAMPLE], split, kind, chosen) for split in (_by_words, _by_gaps)]
    return max(filter(None, layouts), key=lambda layout: layout.fit, default=None)


def with_blanks(rows: Sequence[Row], kind: Coordinates) -> Sequence[Row]:
    """In a table that is aligned with spaces, a blank under a heading becomes an empty cell."""
    top = next((i for i, row in enumerate(rows[:_SAMPLE]) if _heads_spaced(row, kind)), None)
    if top is None:
        return rows
    heads = _extents(rows[top].line)

    def places(row: Row) -> list[int]:
        """The heading over each word; none unless every word has one to itself."""
        over = [
            [index for index, (left, right) in enumerate(heads) if left < end and start < right]
            for start, end in _extents(row.line)
        ]
        found = [each[0] for each in over if len(each) == 1]
        return found if len(set(found)) == len(over) else []

    full = [row for row in rows[top + 1 : top + _SAMPLE] if len(row.cells) == len(heads)]
    if not all(places(row) for row in full if kind.figures(row.cells)):
        return rows

    def filled(row: Row) -> Row:
        if len(row.cells) >= len(heads) or "  " not in row.line or not kind.figures(row.cells):
            return row
        under = dict(zip(places(row), row.cells, strict=False))
        cells = tuple(under.get(index, "") for index in range(len(heads)))
        return row._replace(cells=cells) if under else row

    return [*rows[: top + 1], *map(filled, rows[top + 1 :])]


def _heads_spaced(row: Row, kind: Coordinates) -> bool:
    return row.separator == " " and "  " in row.line and bool(kind.headed(row.cells))


def _extents(line: str) -> list[tuple[int, int]]:
    """Where each word starts and ends on the screen, where a Chinese character takes two."""
    words = re.finditer(r"\S+", line)
    return [(cell_len(line[: word.start()]), cell_len(line[: word.end()])) for word in words]


def _by_words(row: Row) -> Cells:
    """Two angles written as six words, or eight with their letters, stay two cells."""
    cells = row.cells
    if row.separator != " " or not (run := dms_columns(cells)):
        return cells
    start, middle, end = run.first, run.second, run.second + 3
    if middle - start > 3 and cells[start + 3] in ("N", "S"):
        end += 1
    elif middle - start > 3 and start:
        start, middle = start - 1, middle - 1
    return *cells[:start], " ".join(cells[start:middle]), " ".join(cells[middle:end]), *cells[end:]


def _by_gaps(row: Row) -> Cells:
    return tuple(re.split(r"\s{2,}", row.line.strip())) if row.separator == " " else row.cells


def _chosen(cells: Cells, columns: str) -> list[Columns]:
    wanted = [name.strip() for name in re.split("[,，]", columns)]
    if len(wanted) != 2 or wanted[0] == wanted[1] or "0" in wanted:
        raise TablegenError(
            f"cannot read --columns {columns}: give two headings, or two numbers counted from 1"
        )
    for names in (cells, [cell.lower() for cell in cells]):
        if all(name in names for name in wanted):
            return [Columns(*map(names.index, wanted))]
        wanted = [name.lower() for name in wanted]
    return []


def _layout(
    rows: Sequence[Row], split: Splitter, kind: Coordinates, chosen: str | None
) -> Layout | None:
    table = [split(row) for row in rows]
    numbers = re.fullmatch(r" *([0-9]{1,4}) *[,，] *([0-9]{1,4}) *", chosen or "")
    columns, heading_row, best = None, None, (0, False)
    for index, cells in enumerate(table):
        for named in _chosen(cells, chosen) if chosen else kind.headed(cells):
            count = sum(kind.readable(below, named) for below in table[index + 1 :])
            # A title may mention x and y, but has not the table's shape.
            merit = count, len(cells) in map(len, table[index + 1 : index + 2])
            if merit > best and not numbers:
                columns, heading_row, best = named, index, merit
    data = [cells for cells in table[heading_row or 0 :] if len(kind.figures(cells)) > 1]
    guessed = guess_columns(data, kind)
    if numbers:
        columns = Columns(int(numbers[1]) - 1, int(numbers[2]) - 1)
    if columns and guessed:
        columns = _widened(columns, guessed)
    elif not chosen:
        columns = columns or guessed
    good = [i for i, cells in enumerate(table) if columns and kind.readable(cells, columns)]
    if not (columns and good):
        return None
    is_guess = heading_row is None and not numbers
    widths = Counter(len(table[index]) for index in good)
    width = widths.most_common(1)[0][0]
    if heading_row is not None and len(table[heading_row]) in widths:
        width = len(table[heading_row])
    if heading_row is None:
        above = reversed(range(good[0]))
        heading_row = next((i for i in above if _is_heading(table[i], width, kind)), None)
    if is_guess and heading_row is not None:
        other = GRID if kind is GEODETIC else GEODETIC
        if other.headed(table[heading_row]):
            return None
    shaped = [table[index] for index in good if len(table[index]) == width]
    figures = Counter(kind.figures(cells) for cells in shaped).most_common(1)[0][0]
    under_headings = heading_row is not None and len(table[heading_row]) == width
    fit = len(shaped) + _SAMPLE * (under_headings + (not is_guess))
    return Layout(split, heading_row, columns, is_guess, width, figures, fit)


def _widened(named: Columns, guessed: Columns) -> Columns:
    """To name one column of degrees, minutes and seconds is to name all three."""
    starts = [
        start
        for index in (named.first, named.second)
        for start in (guessed.first, guessed.second)
        if start <= index < start + 3
    ]
    return Columns(starts[0], starts[1], 3) if guessed.span == 3 and len({*starts}) == 2 else named


def _is_heading(cells: Cells, width: int, kind: Coordinates) -> bool:
    return len(cells) == width and sum(map(bool, cells)) > 1 and not kind.figures(cells)
