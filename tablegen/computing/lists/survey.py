"""The pass through a list, which gathers what must be known before any point is converted."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from tablegen.computing.lists.axes import Cells, Coordinates
from tablegen.computing.lists.layout import Layout
from tablegen.computing.lists.statements import Statement, statements_in
from tablegen.computing.lists.table import ListedPoint, Text

__all__ = ["Survey", "survey"]

_REPORTED = "remark", "prose", "other headings"
_MOST_PASSED_OVER = 8
_MOST_STATEMENTS = 10_000
_LAST_POINTS = 6


@dataclass
class Survey:
    width: int = 0
    """Of the widest row, less its empty cells at the end."""
    count: int = 0
    """Of the points."""
    statements: list[Statement] = field(default_factory=list)
    """From anywhere in the file: a datum is often named in a note at the foot."""
    above: Cells = ()
    """The row over the headings."""
    below: Cells = ()
    """The row of units under them."""
    is_ascii: bool = True
    passed_over: list[int] = field(default_factory=list)
    short_line: int = 0
    """The last point's, if its last figure has fewer decimals than those before it."""


def survey(
    items: Iterable[ListedPoint | Text],
    layout: Layout,
    kind: Coordinates,
    keep: Callable[[ListedPoint], None] = lambda point: None,
) -> Survey:
    """Each point is handed to `keep`."""
    found = Survey(_filled(layout.headings))
    last: deque[ListedPoint] = deque(maxlen=_LAST_POINTS)
    count, sheets, is_headed = 0, set(), False
    for item in items:
        if isinstance(item, ListedPoint):
            count += 1
            keep(item)
            last.append(item)
            found.is_ascii = found.is_ascii and "".join(item.cells).isascii()
            if len(item.cells) > found.width:
                found.width = max(found.width, _filled(item.cells))
            continue
        row, cells, role = item
        is_headed |= role == "headings"
        if not is_headed:
            found.above = cells * (role == "title")
        elif role == "units" and not count:
            found.below = found.below or cells
        is_like_point = role == "title" and kind.readable(cells, layout.columns)
        if (role in _REPORTED or is_like_point) and len(found.passed_over) < _MOST_PASSED_OVER:
            found.passed_over.append(row.number)
        if len(found.statements) < _MOST_STATEMENTS:
            said = _said(item, row.sheet not in sheets)
            found.statements += (statement._replace(block=count) for statement in said)
        sheets.add(row.sheet)
    found.statements = [
        said._replace(block=0) if said.block == count else said for said in found.statements
    ]
    found.count = count
    found.passed_over.sort()
    found.short_line = _short_line(last, layout)
    return found


def _said(text: Text, is_new_sheet: bool) -> Iterator[Statement]:
    row = text.row
    place = f"{row.sheet} row {row.number}" if row.sheet else f"line {row.number}"
    cells: Sequence[str] = row.cells
    if text.role in ("headings", "other headings", "units"):
        # Another column's heading speaks of that column alone.
        cells = [cell for cell in cells if re.search("[:：=]", cell)]
    words = (row.separator or ",").join(filter(None, cells))
    yield from (said._replace(place=place) for said in statements_in(words))
    if is_new_sheet:
        yield from (said._replace(place="a sheet's name") for said in statements_in(row.sheet))


def _filled(cells: Cells) -> int:
    """How many cells there are, less any empty ones at the end."""
    return len(cells) - next((i for i, cell in enumerate(reversed(cells)) if cell), len(cells))


def _short_line(last: Sequence[ListedPoint], layout: Layout) -> int:
    inner, outer = sorted(layout.columns[:2])
    if len(last) < 2 or len(last[-1].cells) != outer + layout.columns.span:
        return 0
    *before, (other, final) = (
        [
            len(text.partition(".")[2])
            for text in layout.columns._replace(first=inner, second=outer).pair(point.cells)
        ]
        for point in last
    )
    usual = before[0]
    is_regular = all(each == usual for each in before) and usual[1] >= 3
    return last[-1].line * (is_regular and other == usual[0] and final < usual[1])
