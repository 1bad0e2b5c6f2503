"""The rows of a list, sorted into its points and the text around them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Columns, Coordinates
from tablegen.computing.lists.layout import Layout, is_comment
from tablegen.computing.lists.statements import statements_in
from tablegen.computing.lists.units import ANGLE_UNITS, LENGTH_UNITS, folded
from tablegen.reading import Row

__all__ = ["ListedPoint", "Text", "sorted_rows"]

Role = Literal["title", "comment", "headings", "other headings", "units", "remark", "prose"]

_UNITS = "|".join(unit.spellings for unit in (*ANGLE_UNITS, *LENGTH_UNITS))
_UNIT = re.compile(rf"[(\[]?(?:{_UNITS}|[-ds ]){{0,5}}[)\]]?")
_SUMMARY = r"(?:totals?|sum|mean|average|[合总總共小][计計]|平均值?|итого|всего|среднее)[:：]?"
_NO_NAME = re.compile(rf"[#/`%!]|{_SUMMARY}$", re.IGNORECASE)
_FIGURE = re.compile(r"[-+NSEW]? ?\d[-\d.,°′″'\"度分秒: ]*[NSEW]?")


class ListedPoint(NamedTuple):
    line: int
    cells: Cells
    sheet: str = ""
    fault: str = ""
    """Why its coordinates cannot be trusted, even if they can be read."""

    @property
    def place(self) -> str:
        return f"{self.sheet} row {self.line}" if self.sheet else f"line {self.line}"


class Text(NamedTuple):
    """A row that is no point."""

    row: Row
    cells: Cells
    role: Role


def sorted_rows(
    rows: Iterable[Row], layout: Layout, kind: Coordinates, name_sheets: bool
) -> Iterator[ListedPoint | Text]:
    """Every row. Whatever was meant to be a point is one, with its fault if it has any."""
    source = iter(rows)
    top = list(islice(source, 0 if layout.heading_row is None else layout.heading_row + 1))
    for row in top[:-1]:
        yield Text(row, row.cells, "comment" if is_comment(row, kind) else "title")
    yield from (Text(row, layout.headings, "headings") for row in top[-1:])
    titles = {row.cells for row in top}
    sheet = top[-1].sheet if top else ""
    prose: list[Text] = []
    order: Sequence[int] = ()
    in_run, trouble = False, ""
    for row in source:
        if row.sheet != sheet:
            sheet, in_run = row.sheet, False
            trouble = "this sheet has no headings; repeat them" * bool(layout.headings)
        cells = layout.cells(row)
        if order:
            cells = tuple("".join(cells[index : index + 1]) for index in order)
        is_plain = in_run and _is_plain(cells, layout.columns)
        role = None if is_plain else _role(row, cells, layout, kind, in_run, titles)
        if role == "headings":
            # A later page or sheet may have its columns in another order.
            heads = layout.heading_cells(row, kind)
            names = layout.headings if heads != layout.headings else ()
            order, trouble = [heads.index(name) if name else len(heads) for name in names], ""
        elif role == "other headings":
            trouble = f"it is under other headings (line {row.number}); give that table a file"
        if role == "prose":
            prose.append(Text(row, cells, role))
        elif role:
            in_run &= role in ("comment", "remark")
            yield Text(row, cells, role)
        else:
            # Words in the midst of the points have most likely taken the place of one.
            for text in prose:
                fault = f"this is no point: {' '.join(text.cells)[:40]!r}"
                lost = ListedPoint(text.row.number, text.cells, sheet * name_sheets, fault)
                yield lost if in_run else text
            prose, in_run = [], True
            is_sound = is_plain and len(cells) == layout.width
            fault = trouble or ("" if is_sound else _fault(row, cells, layout, kind))
            yield ListedPoint(row.number, cells, sheet * name_sheets, fault)
    yield from prose


def _is_plain(cells: Cells, columns: Columns) -> bool:
    """A quick test that most points pass, and nothing else."""
    first, second, _ = columns
    has_both = first < len(cells) > second
    return bool(
        has_both
        and _FIGURE.fullmatch(cells[first])
        and _FIGURE.fullmatch(cells[second])
        and not _NO_NAME.match(cells[0])
    )


def _role(
    row: Row, cells: Cells, layout: Layout, kind: Coordinates, in_run: bool, titles: set[Cells]
) -> Role | None:
    """None for a point."""
    heads, pair = layout.heading_cells(row, kind), layout.columns.pair(cells)
    is_readable = kind.readable(cells, layout.columns)
    if layout.headings and {*heads} - {""} == {*layout.headings} - {""}:
        return "headings"
    if row.cells in titles:
        return "title"
    if (in_run or layout.headings) and not is_readable and _heads_a_table(heads, layout):
        return "other headings"
    if is_comment(row, kind):
        return "comment"
    if re.fullmatch(_SUMMARY, cells[0], re.IGNORECASE):
        return "remark"
    if not in_run:
        if all(_UNIT.fullmatch(folded(cell)) for cell in (pair if any(pair) else cells)):
            return "units"
        # Printed forms number their columns, and an old CASS file begins with its count.
        is_numbering = cells == tuple(str(n + 1) for n in range(max(len(cells), 3)))
        if is_numbering if layout.headings else len(cells) == 1 and cells[0].isdigit():
            return "remark"
    is_whole = is_readable and len(cells) == layout.width
    if not is_whole and statements_in(row.separator.join(row.cells)):
        return "title"
    return "prose" if _is_prose(row, cells, layout, kind) else None


def _heads_a_table(cells: Cells, layout: Layout) -> bool:
    """A sentence may mention x and y, but has many more words than a table has columns."""
    pairs = ((kind, pair) for kind in (GEODETIC, GRID) for pair in kind.headed(cells))
    is_short = len(cells) <= 2 * layout.width
    return is_short and any(kind.doubt(cells, pair)[0] == 0 for kind, pair in pairs)


def _is_prose(row: Row, cells: Cells, layout: Layout, kind: Coordinates) -> bool:
    """A title or a remark, as against a point with its coordinates missing or mangled."""
    pair = layout.columns.pair(cells)
    if len(cells) == layout.width and any(pair):
        return False
    if row.separator == " ":
        if any(re.search(r"\d[.,°]\d|\d{5}", word) for word in row.cells):
            return False
    elif any(kind.value(text) is not None for text in pair):
        return False
    text = " ".join(cells).strip()
    return not kind.readable(cells, layout.columns) and len(text.encode()) > 11


def _fault(row: Row, cells: Cells, layout: Layout, kind: Coordinates) -> str:
    if not all(layout.columns.pair(cells)):
        return "a coordinate is missing"
    if len(cells) == layout.width or (row.separator != " " and not any(cells[layout.width :])):
        return ""
    # A cell too many, or one left out between spaces, moves its neighbours.
    first = min(layout.columns[:2])
    own, usual = ({i for i in row if i >= first} for row in (kind.figures(cells), layout.figures))
    return f"the other rows have {layout.width} cells, and this has {len(cells)}" * (own != usual)
