"""Lists of points as surveyors save them: with or without headings, among titles and remarks."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tablegen.computing.point_columns import (
    GEODETIC,
    GRID,
    Columns,
    Coordinates,
    guess_columns,
    is_dms_run,
)
from tablegen.errors import TablegenError
from tablegen.reading import Row, read_document

__all__ = ["GEODETIC", "GRID", "ListedPoint", "PointList", "read_points"]

_SAMPLE = 200
_UNIT = re.compile(r"[(（\[]?(m|米|metres|meters|deg|degrees|dms|度|度分秒|[-°′″'\" ]+)[)）\]]?")
Cells = tuple[str, ...]
Splitter = Callable[[Row], Cells]


class ListedPoint(NamedTuple):
    line: int
    cells: Cells
    pair: tuple[str, str]
    fault: str = ""
    """Why the pair cannot be trusted, even if it can be read."""
    sheet: str = ""

    @property
    def place(self) -> str:
        return f"{self.sheet} row {self.line}" if self.sheet else f"line {self.line}"


@dataclass(frozen=True)
class PointList:
    name: str
    headings: Cells
    rows: list[ListedPoint]
    notes: tuple[str, ...]


class _Layout(NamedTuple):
    split: Splitter
    heading_row: int | None
    columns: Columns
    is_guess: bool
    width: int
    figures: tuple[int, ...]
    """The columns that hold figures in the usual row."""
    fit: int


def _by_words(row: Row) -> Cells:
    """Two angles written as six words stay two cells."""
    cells = row.cells
    for start in reversed(range(len(cells) - 5 if row.separator == " " else 0)):
        if is_dms_run(cells[start : start + 6]):
            angles = Columns(start, start + 3, 3).pair(cells)
            return (*cells[:start], *angles, *cells[start + 6 :])
    return cells


def _by_gaps(row: Row) -> Cells:
    return tuple(re.split(r"\s{2,}", row.line.strip())) if row.separator == " " else row.cells


def read_points(path: Path | str, kind: Coordinates, columns: str | None = None) -> PointList:
    """Every row that is, or was meant to be, a point. `columns` is two headings or numbers."""
    document = read_document(path)
    rows = [row for row in document.rows if not _is_comment(row, kind)]
    layouts = [_layout(rows[:_SAMPLE], split, kind, columns) for split in (_by_words, _by_gaps)]
    layout = max(filter(None, layouts), key=lambda layout: layout.fit, default=None)
    wanted = " and ".join(kind.symbols)
    if not layout:
        seen = f"it begins {' '.join(rows[0].cells)[:60]!r}" if rows else "it is empty"
        raise TablegenError(
            f"{document.name} has no columns {columns or 'of ' + wanted} that can be told; {seen}. "
            f"Head them {wanted}, or give their headings or numbers, as in --columns 2,3"
        )
    headings: Cells = ()
    if layout.heading_row is not None:
        headings = layout.split(rows[layout.heading_row])
    points, passed_over = _points(rows, layout, headings, kind)
    notes = []
    if layout.is_guess:
        notes.append(
            f"{wanted} were taken from columns {layout.columns.first + 1} and "
            f"{layout.columns.second + 1}; give --columns to choose others"
        )
    if passed_over:
        notes.append(f"passed over as text: line {', '.join(map(str, passed_over[:8]))}")
    if not points:
        raise TablegenError(f"{document.name} has no points under its headings")
    width = max(map(_filled, [headings, *(point.cells for point in points)]))
    names = [*headings, *[""] * width][:width]
    named = tuple(name or f"column_{number}" for number, name in enumerate(names, 1))
    return PointList(document.name, named, points, tuple(notes))


def _filled(cells: Cells) -> int:
    """How many cells there are, less any empty ones at the end."""
    return len(cells) - next((i for i, cell in enumerate(reversed(cells)) if cell), len(cells))


def _is_comment(row: Row, kind: Coordinates) -> bool:
    """A point may be named #7 or #A, and a heading may begin with a hash too."""
    if not row.cells[0].startswith(("#", "//", "```")) or kind.headed(row.cells):
        return False
    return not (re.match(r"#\S", row.cells[0]) and _figures(row.cells, kind))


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
) -> _Layout | None:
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
    data = [cells for cells in table[heading_row or 0 :] if len(_figures(cells, kind)) > 1]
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
    width = Counter(len(table[index]) for index in good).most_common(1)[0][0]
    if heading_row is None:
        above = reversed(range(good[0]))
        heading_row = next((i for i in above if _is_heading(table[i], width, kind)), None)
    if is_guess and heading_row is not None:
        other = GRID if kind is GEODETIC else GEODETIC
        if other.headed(table[heading_row]):
            return None
    shaped = [table[index] for index in good if len(table[index]) == width]
    figures = Counter(_figures(cells, kind) for cells in shaped).most_common(1)[0][0]
    under_headings = heading_row is not None and len(table[heading_row]) == width
    fit = len(shaped) + _SAMPLE * (under_headings + (not is_guess))
    return _Layout(split, heading_row, columns, is_guess, width, figures, fit)


def _widened(named: Columns, guessed: Columns) -> Columns:
    """To name one column of degrees, minutes and seconds is to name all three."""
    thirds = [(index - guessed.first) // 3 for index in (named.first, named.second)]
    if guessed.span == 3 and sorted(thirds) == [0, 1]:
        return Columns(guessed.first + 3 * thirds[0], guessed.first + 3 * thirds[1], 3)
    return named


def _figures(cells: Cells, kind: Coordinates) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(cells) if kind.value(cell) is not None)


def _is_heading(cells: Cells, width: int, kind: Coordinates) -> bool:
    return len(cells) == width and sum(map(bool, cells)) > 1 and not _figures(cells, kind)


def _points(
    rows: Sequence[Row], layout: _Layout, headings: Cells, kind: Coordinates
) -> tuple[list[ListedPoint], list[int]]:
    """The points, and the lines of prose before and after each run of them."""
    start = 0 if layout.heading_row is None else layout.heading_row + 1
    above = {row.cells for row in rows[:start]}
    several_sheets = len({row.sheet for row in rows}) > 1
    passed_over = [row.number for row in rows[:start] if kind.readable(row.cells, layout.columns)]
    points: list[ListedPoint] = []
    prose: list[ListedPoint] = []
    order: Sequence[int] = ()
    in_run = False
    for row in rows[start:]:
        cells = layout.split(row)
        if len(cells) != layout.width:
            fitting = (split(row) for split in (_by_words, _by_gaps))
            cells = next((other for other in fitting if len(other) == layout.width), cells)
        if row.cells in above or {*cells} == {*headings}:
            # A later page or sheet may have its columns in another order.
            reordered = cells != headings and {*cells} == {*headings}
            order = [cells.index(name) for name in headings] if reordered else ()
            in_run = False
            continue
        if order:
            cells = tuple("".join(cells[index : index + 1]) for index in order)
        point = ListedPoint(
            row.number, cells, layout.columns.pair(cells), "", row.sheet * several_sheets
        )
        if not in_run and all(map(_UNIT.fullmatch, point.pair)):
            continue
        if _is_prose(row, cells, layout, kind):
            prose.append(point)
            continue
        # Words in the midst of the points have most likely taken the place of one.
        if in_run:
            points += prose
        else:
            passed_over += [each.line for each in prose]
        prose, in_run = [], True
        if not all(point.pair):
            point = point._replace(fault="a coordinate is missing")
        elif _may_be_shifted(row, cells, layout, kind):
            fault = f"the other rows have {layout.width} cells, and this has {len(cells)}"
            point = point._replace(fault=fault)
        points.append(point)
    return points, passed_over + [each.line for each in prose]


def _is_prose(row: Row, cells: Cells, layout: _Layout, kind: Coordinates) -> bool:
    """A title or a remark, as against a point with its coordinates missing or mangled."""
    pair = layout.columns.pair(cells)
    if len(cells) == layout.width and any(pair):
        return False
    if row.separator == " ":
        if sum(bool(re.search(r"\d[.,°]\d|\d{5}", word)) for word in row.cells):
            return False
    elif any(kind.value(text) is not None for text in pair):
        return False
    text = " ".join(cells).strip()
    return not kind.readable(cells, layout.columns) and len(text.encode()) > 11


def _may_be_shifted(row: Row, cells: Cells, layout: _Layout, kind: Coordinates) -> bool:
    """A cell too many, or one left out between spaces, moves its neighbours."""
    if len(cells) == layout.width or (row.separator != " " and not any(cells[layout.width :])):
        return False
    first = min(layout.columns.first, layout.columns.second)
    own, usual = ({i for i in row if i >= first} for row in (_figures(cells, kind), layout.figures))
    return own != usual
