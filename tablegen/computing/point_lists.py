"""Lists of points as surveyors save them: with or without headings, among titles and remarks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tablegen.computing.point_columns import Columns, Coordinates
from tablegen.computing.point_layout import Cells, Layout, find_layout, with_blanks
from tablegen.errors import TablegenError
from tablegen.reading import Row, read_document

__all__ = ["ListedPoint", "PointList", "read_points"]

_UNIT = re.compile(r"[(（\[]?(m|米|metres|meters|deg|degrees|dms|度|度分秒|[-°′″'\" ]*)[)）\]]?")
_SUMMARY = re.compile(r"(totals?|sum|mean|average|[合总總共小][计計]|平均值?)[:：]?", re.IGNORECASE)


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
    columns: Columns
    rows: list[ListedPoint]
    notes: tuple[str, ...]


def read_points(path: Path | str, kind: Coordinates, columns: str | None = None) -> PointList:
    """Every row that is, or was meant to be, a point. `columns` is two headings or numbers."""
    document = read_document(path)
    rows = with_blanks([row for row in document.rows if not _is_comment(row, kind)], kind)
    layout = find_layout(rows, kind, columns)
    wanted = " and ".join(kind.symbols)
    if not (layout or columns) and any(kind.headed(row.cells) for row in rows[:1]):
        raise TablegenError(
            f"{document.name} has no {wanted} that can be read under its headings; "
            f"write them in {kind.unit}, a point to a row"
        )
    if not layout:
        seen = f"it begins {' '.join(rows[0].cells)[:60]!r}" if rows else "it is empty"
        raise TablegenError(
            f"{document.name} has no columns {columns or 'of ' + wanted} that can be told; {seen}. "
            f"Head them {wanted}, or give their headings or numbers, as in --columns 2,3"
        )
    headings: Cells = ()
    if layout.heading_row is not None:
        headings = layout.split(rows[layout.heading_row])
        kind.check_units(headings, layout.columns)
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
    return PointList(document.name, named, layout.columns, points, tuple(notes))


def _filled(cells: Cells) -> int:
    """How many cells there are, less any empty ones at the end."""
    return len(cells) - next((i for i, cell in enumerate(reversed(cells)) if cell), len(cells))


def _is_comment(row: Row, kind: Coordinates) -> bool:
    """A point may be named #7 or #A, and a heading may begin with a hash too."""
    if not row.cells[0].startswith(("#", "//", "```")) or kind.headed(row.cells):
        return False
    return not (re.match(r"#\S", row.cells[0]) and kind.figures(row.cells))


def _points(
    rows: Sequence[Row], layout: Layout, headings: Cells, kind: Coordinates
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
        cells = layout.cells(row)
        if row.cells in above or {*cells} == {*headings}:
            # A later page or sheet may have its columns in another order.
            reordered = cells != headings and {*cells} == {*headings}
            order = [cells.index(name) for name in headings] if reordered else ()
            in_run = False
            continue
        if order:
            cells = tuple("".join(cells[index : index + 1]) for index in order)
        pair = kind.signed_pair(cells, layout.columns, headings)
        point = ListedPoint(row.number, cells, pair, "", row.sheet * several_sheets)
        if not in_run and all(map(_UNIT.fullmatch, pair if any(pair) else cells)):
            continue
        if _SUMMARY.fullmatch(cells[0]):
            passed_over.append(row.number)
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
    return points, sorted(passed_over + [each.line for each in prose])


def _is_prose(row: Row, cells: Cells, layout: Layout, kind: Coordinates) -> bool:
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


def _may_be_shifted(row: Row, cells: Cells, layout: Layout, kind: Coordinates) -> bool:
    """A cell too many, or one left out between spaces, moves its neighbours."""
    if len(cells) == layout.width or (row.separator != " " and not any(cells[layout.width :])):
        return False
    first = min(layout.columns.first, layout.columns.second)
    own, usual = ({i for i in row if i >= first} for row in (kind.figures(cells), layout.figures))
    return own != usual
