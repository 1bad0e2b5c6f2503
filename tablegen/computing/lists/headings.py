"""What the headings of the two chosen columns say: their order, units, hemispheres and datum."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.computing.lists.axes import GEODETIC, Cells, Columns, Coordinates
from tablegen.computing.lists.layout import Layout
from tablegen.computing.lists.statements import Statement, statements_in
from tablegen.computing.lists.units import folded, unit_in
from tablegen.errors import TablegenError

__all__ = ["Heading", "check_choice", "read_heading"]

_SOUTH_WEST = (
    ("S", r"\([°\s]*s\)|°s$|south|南[纬緯]|ю\. ?ш|южн"),
    ("W", r"\([°\s]*w\)|°w$|west|西[经經]|з\. ?д|западн"),
)
_SAME_POINT = {True: 1, False: 0.01}
"""Arcseconds and metres: how closely two pairs of columns agree if they hold the same points."""


class Heading(NamedTuple):
    unit: Statement | None
    hemisphere: str
    """S or W, if the column's figures count that way."""
    statements: list[Statement]


def read_heading(
    layout: Layout, axis: int, kind: Coordinates, above: Cells, below: Cells
) -> Heading:
    """From the heading itself, the row of units `below` it, and a wider heading `above`."""
    index = layout.columns[axis]
    own = "".join(layout.headings[index : index + 1])
    is_group = sum(map(bool, above)) > 1 and not re.search("[:：=]", "".join(above))
    group = next(filter(None, reversed(above[: index + 1])), "") * is_group
    under = "".join(below[index : index + 1])
    place = f"the heading of column {index + 1}"
    unit = None
    if layout.columns.span == 1:
        for words in (own, under, " ".join(re.findall(r"[(（\[].*", group))):
            if not unit and (named := unit_in(_unit_text(words), kind.units)):
                unit = Statement("angle unit", named, words, place)
    letter, pattern = _SOUTH_WEST[axis]
    is_signed = kind is GEODETIC and re.search(pattern, folded(f"{own} {under}").strip())
    said = [each._replace(place=place) for words in (own, group) for each in statements_in(words)]
    return Heading(unit, letter * bool(is_signed), said)


def _unit_text(heading: str) -> str:
    """3度带 names no unit, and no more does the 度 of 纬度, or the min of lat_min."""
    return re.sub(r"\d ?[°度]|[纬緯经經]度|(?<![(\[/])\b(?:min|second)\b", " ", folded(heading))


def check_choice(layout: Layout, kind: Coordinates, is_chosen: bool) -> None:
    """Refuse --columns against the headings' plain words, and headings that leave a choice."""
    headings, columns = layout.headings, layout.columns
    if is_chosen:
        for axis, heading in enumerate(Columns(*columns[:2]).pair(headings)):
            naming = kind.naming(heading)
            if naming and naming.axis != axis and not naming.is_letter:
                raise TablegenError(
                    f"--columns takes {heading!r} for {kind.symbols[axis]}; give "
                    f"{kind.symbols[0]} first, or leave out --columns"
                )
    elif not layout.is_guess and columns.span == 1:
        best = kind.doubt(headings, columns)
        for rival in kind.headed(headings):
            if kind.doubt(headings, rival) == best and _differ(layout.points, columns, rival, kind):
                raise TablegenError(
                    f"it has more than one pair of columns for {' and '.join(kind.symbols)}; "
                    f"choose one, as in --columns {columns.first + 1},{columns.second + 1}"
                )


def _differ(points: Sequence[Cells], one: Columns, other: Columns, kind: Coordinates) -> bool:
    pairs = (zip(one.pair(cells), other.pair(cells), strict=True) for cells in points)
    values = ((kind.value(a), kind.value(b)) for pair in pairs for a, b in pair)
    close = _SAME_POINT[kind is GEODETIC]
    return any(a is not None and b is not None and abs(a - b) > close for a, b in values)
