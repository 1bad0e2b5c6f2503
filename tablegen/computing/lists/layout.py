"""How a list is laid out: how its rows divide, its headings, and its coordinates' columns."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Columns, Coordinates
from tablegen.computing.lists.guessing import dms_columns, figure_columns
from tablegen.computing.lists.units import folded
from tablegen.errors import TablegenError
from tablegen.reading import Row

__all__ = ["COMMENT_MARKS", "Layout", "find_layout", "is_comment"]

COMMENT_MARKS = ("#", "//", "```", "%", "!")
Splitter = Callable[[Row], Cells]

_MARKED_HEADING = re.compile(r"(#|//|%|!)+ *((columns|fields|format|格式)[:：] *)?", re.IGNORECASE)
_MINUTES = r"(?<![a-z])(m|mm|min|minutes?|мин\w*)\W*$|(?<!度)分\W*$|(?<![°′'])['′]\)?$"
_SECONDS = r"(?<![a-z])(s|ss|sec|seconds?|сек\w*)\W*$|秒|′′|\"|''"


class Layout(NamedTuple):
    split: Splitter
    heading_row: int | None
    headings: Cells
    columns: Columns
    is_guess: bool
    width: int
    figures: tuple[int, ...]
    """The columns that hold figures in the usual row."""
    points: list[Cells]
    """The rows of the sample that have the usual shape."""
    is_spaced: bool

    @property
    def is_cass(self) -> bool:
        """Name, code, easting, northing and height, with no headings."""
        return self.is_guess and self.columns == (3, 2, 1) and not any(self.points[0][5:])

    def cells(self, row: Row) -> Cells:
        """Divided as the other rows are, or else in any way that gives as many cells."""
        cells = self.split(row)
        if len(cells) == self.width:
            return cells
        others = (split(row) for split in (_by_words, _by_gaps, _by_wide_marks))
        return next((other for other in others if len(other) == self.width), cells)

    def heading_cells(self, row: Row, kind: Coordinates) -> Cells:
        return _heading_cells(row, self.split, kind)


def is_comment(row: Row, kind: Coordinates) -> bool:
    """A point may be named #7 or #A."""
    if not row.cells[0].startswith(COMMENT_MARKS):
        return False
    return not (re.match(r"#\S", row.cells[0]) and kind.figures(row.cells))


def find_layout(rows: Sequence[Row], kind: Coordinates, chosen: str | None) -> Layout | None:
    """From the first rows of a list. `chosen` is two headings or numbers."""

    def fit(layout: Layout) -> tuple[int, int]:
        return (len(layout.headings) == layout.width) + (not layout.is_guess), len(layout.points)

    splitters: list[Splitter] = [_by_words, _by_gaps, _by_wide_marks]
    if aligned := _aligned(rows, kind):
        splitters[:2] = [aligned]
    layouts = (_layout(rows, split, kind, chosen) for split in splitters)
    return max(filter(None, layouts), key=fit, default=None)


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


def _by_wide_marks(row: Row) -> Cells:
    """A Chinese keyboard gives full-width commas, in some lines or in parts of one."""
    whole = [row.line] if row.separator == " " else row.cells
    return tuple(part.strip() for cell in whole for part in re.split("[，；、]", cell))


def _aligned(rows: Sequence[Row], kind: Coordinates) -> Splitter | None:
    """For a table that is aligned with spaces, where a blank under a heading is an empty cell."""
    top = next(
        (i for i, row in enumerate(rows) if "  " in row.line and kind.headed(row.cells)), None
    )
    if top is None:
        return None
    heads = _extents(rows[top].line)

    def places(row: Row) -> list[int]:
        """The heading over each word; none unless every word has one to itself."""
        over = [
            [index for index, (left, right) in enumerate(heads) if left < end and start < right]
            for start, end in _extents(row.line)
        ]
        found = [each[0] for each in over if len(each) == 1]
        return found if len(set(found)) == len(over) else []

    def split(row: Row) -> Cells:
        if len(row.cells) >= len(heads) or "  " not in row.line:
            return row.cells
        under = dict(zip(places(row), row.cells, strict=False))
        return tuple(under.get(index, "") for index in range(len(heads))) if under else row.cells

    below = [row for row in rows[top + 1 :] if kind.figures(row.cells)]
    full = [row for row in below if len(row.cells) == len(heads)]
    is_aligned = all(map(places, full)) and any(map(places, below))
    return split if is_aligned else None


def _extents(line: str) -> list[tuple[int, int]]:
    """Where each word starts and ends on the screen, where a Chinese character takes two."""
    words = re.finditer(r"\S+", line)
    return [(cell_len(line[: word.start()]), cell_len(line[: word.end()])) for word in words]


def _heading_cells(row: Row, split: Splitter, kind: Coordinates) -> Cells:
    """Headings may stand in a comment, have spaces before their units, or wide commas between."""
    cells = split(row)
    if mark := _MARKED_HEADING.match(row.line.strip() or cells[0]):
        if row.separator == " ":
            line = row.line.strip()[mark.end() :]
            cells = split(row._replace(cells=tuple(line.split()), line=line))
        elif cells[0][mark.end() :]:
            cells = (cells[0][mark.end() :], *cells[1:])
    if row.separator == " ":
        joined = re.sub(r"\t(?=[(（\[][^\t]*(\t|$))", " ", "\t".join(cells))
        cells = tuple(joined.split("\t"))
    wide = _by_wide_marks(row)
    return wide if len(wide) > len(cells) and not kind.headed(cells) else cells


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


def _find_headings(
    rows: Sequence[Row],
    heads: Sequence[Cells],
    table: Sequence[Cells],
    kind: Coordinates,
    chosen: str | None,
) -> tuple[int | None, Columns | None]:
    """The row of headings under which most points can be read, and the columns that it names."""
    found: tuple[int | None, Columns | None] = None, None
    best, spaced = (False, False), [row.separator == " " for row in rows]
    for index, cells in enumerate(heads):
        for named in _chosen(cells, chosen) if chosen else kind.headed(cells):
            below = [row for row in table[index + 1 :] if kind.readable(row, named)]
            # A title may mention x and y, but has not the table's shape.
            merit = bool(below), bool(below) and len(cells) == len(below[0])
            is_sentence = spaced[index] and not (merit[1] or spaced[-1])
            if merit > best and not is_sentence:
                found, best = (index, named), merit
    return found


def _layout(
    rows: Sequence[Row], split: Splitter, kind: Coordinates, chosen: str | None
) -> Layout | None:
    table = [() if is_comment(row, kind) else split(row) for row in rows]
    heads = [
        _heading_cells(row, split, kind) if len(kind.figures(cells)) < 2 or chosen else ()
        for row, cells in zip(rows, table, strict=True)
    ]
    numbers = re.fullmatch(
        r" *([1-9][0-9]{0,3}) *[,，] *(?!\1 *$)([1-9][0-9]{0,3}) *", chosen or ""
    )
    heading_row, columns = _find_headings(rows, heads, table, kind, None if numbers else chosen)
    data = [cells for cells in table[heading_row or 0 :] if len(kind.figures(cells)) > 1]
    is_guess = not (columns or chosen)
    if numbers:
        columns = Columns(int(numbers[1]) - 1, int(numbers[2]) - 1)
    elif is_guess:
        columns = figure_columns(data, kind)
    start = 0 if heading_row is None else heading_row + 1
    good = [i for i in range(start, len(table)) if columns and kind.readable(table[i], columns)]
    if not (columns and good):
        return None
    widths = Counter(len(table[index]) for index in good)
    width = widths.most_common(1)[0][0]
    if heading_row is None:
        above = (i for i in reversed(range(good[0])) if table[i])
        heading_row = next((i for i in above if _is_heading(heads[i], width, kind)), None)
    headings = () if heading_row is None else heads[heading_row]
    if is_guess and (GRID if kind is GEODETIC else GEODETIC).headed(headings):
        return None
    width = len(headings) if len(headings) in widths else width
    points = [table[index] for index in good if len(table[index]) == width]
    if kind is GEODETIC and columns.span == 1:
        under = heads[heading_row + 1] if heading_row is not None else ()
        columns = _widened(columns, points, [headings, under])
    figures = Counter(map(kind.figures, points)).most_common(1)[0][0]
    is_spaced = rows[good[0]].separator == " "
    return Layout(
        split, heading_row, headings, columns, is_guess, width, figures, points, is_spaced
    )


def _widened(named: Columns, points: Sequence[Cells], heading_rows: Sequence[Cells]) -> Columns:
    """To name one column of degrees, minutes and seconds is to name them all."""
    run = figure_columns(points, GEODETIC)
    if run and run.span == 3:
        starts = [start for index in named[:2] for start in run[:2] if start <= index < start + 3]
        if len({*starts}) == 2:
            return Columns(starts[0], starts[1], 3)

    def follows(step: int, pattern: str) -> bool:
        """Both columns so far on are headed as such a part, or not at all, and hold figures."""
        places = named.moved(step)
        names = [folded(name) for row in heading_rows for name in places.pair(row) if name]
        is_headed = any(re.search(pattern, name) for name in names) if names else heading_rows[0]
        has_room = abs(named.first - named.second) > step
        return bool(is_headed) and has_room and GEODETIC.readable(points[0], places)

    is_whole = not re.search("[.,]", "".join(named.pair(points[0])))
    if not (is_whole and follows(1, _MINUTES)):
        return named
    return named._replace(span=3 if follows(2, _SECONDS) else 2)


def _is_heading(cells: Cells, width: int, kind: Coordinates) -> bool:
    return len(cells) == width and sum(map(bool, cells)) > 1 and not kind.figures(cells)
