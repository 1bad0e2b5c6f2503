"""The boundary files of China's land administration (国土), as an ordinary list under titles.

[属性描述] is followed by lines of key=value. Under [地块坐标], each parcel has a line that ends
with @, and then a line for each point: its name, its ring, x and y.
"""

import re
from collections.abc import Iterable, Iterator

from tablegen.reading import Row

__all__ = ["boundary_rows", "is_boundary_file"]

_SECTION = re.compile(r"[\[【](属性描述|地块坐标)[\]】]")
_HEADINGS = ("name", "ring", "x", "y", "parcel")


def is_boundary_file(opening: Iterable[Row]) -> bool:
    return any(_SECTION.fullmatch(row.cells[0]) or _is_parcel(row) for row in opening)


def _is_parcel(row: Row) -> bool:
    return row.cells[-1] == "@" and len(row.cells) > 4 and row.cells[0].isdigit()


def boundary_rows(rows: Iterable[Row]) -> Iterator[Row]:
    parcel, is_headed = "", False
    for row in rows:
        if _is_parcel(row):
            parcel = row.cells[2] or row.cells[3]
        elif "=" in row.cells[0] or _SECTION.fullmatch(row.cells[0]):
            yield row._replace(cells=("# " + row.separator.join(row.cells),), separator="")
        else:
            if not is_headed:
                is_headed = True
                yield Row(row.number, _HEADINGS, ",")
            yield row._replace(cells=(*row.cells[:4], parcel, *row.cells[4:]))
