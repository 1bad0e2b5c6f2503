"""What the headings of the two chosen columns say: their units, hemispheres and datum."""

import re
from typing import NamedTuple

from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Coordinates
from tablegen.computing.lists.layout import Layout
from tablegen.computing.lists.statements import Statement, is_subject, statements_in
from tablegen.computing.lists.units import folded, unit_in

__all__ = ["Heading", "read_heading", "subject_columns"]

_SOUTH_WEST = (
    ("S", r"\([°\s]*s\)|°s$|south|南[纬緯]|ю\. ?ш|южн"),
    ("W", r"\([°\s]*w\)|°w$|west|西[经經]|з\. ?д|западн"),
)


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


def subject_columns(headings: Cells, kind: Coordinates) -> list[int]:
    """Those that make a statement for each row, as 带号 does."""
    # Beside both kinds of coordinates, a zone is that of x and y.
    with_zones = not (kind is GEODETIC and GRID.headed(headings))
    return [index for index, heading in enumerate(headings) if is_subject(heading, with_zones)]
