"""What a list's headings say, of the two chosen columns and in the other columns."""

import re
from typing import NamedTuple

from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Coordinates
from tablegen.computing.lists.layout import Layout
from tablegen.computing.lists.statements import DATUM_NAMES, Statement, is_subject, statements_in
from tablegen.computing.lists.units import folded, unit_in
from tablegen.errors import TablegenError

__all__ = ["Heading", "marginal_statements", "read_heading", "subject_columns"]

_SOUTH_WEST = (
    ("S", r"\([°\s]*s\)|°s$|south|南[纬緯]|ю\. ?ш|южн"),
    ("W", r"\([°\s]*w\)|°w$|west|西[经經]|з\. ?д|западн"),
)
_DATUM_ALONE = re.compile(f"(?:{DATUM_NAMES})(?:国家|大地|[坐座][标標]|系|[统統]|成果)*")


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
    if unit and re.search(r"[(\[/] ?10+ ?[^\W\d]", folded(unit.words)):
        raise TablegenError(f"the column {unit.words!r} is in multiples of its unit; convert it")
    letter, pattern = _SOUTH_WEST[axis]
    is_signed = kind is GEODETIC and re.search(pattern, folded(f"{own} {under}").strip())
    said = _said(own, place) + _said(group, place)
    return Heading(unit, letter * bool(is_signed), said)


def _said(heading: str, place: str) -> list[Statement]:
    """A unit in a heading is that column's alone."""
    said = statements_in(heading)
    return [each._replace(place=place) for each in said if not each.topic.endswith("unit")]


def _unit_text(heading: str) -> str:
    """3度带 names no unit, and no more does the 度 of 纬度, or the min of lat_min."""
    return re.sub(r"\d ?[°度]|[纬緯经經]度|(?<![(\[/])\b(?:min|second)\b", " ", folded(heading))


def subject_columns(headings: Cells, kind: Coordinates) -> list[int]:
    """Those that make a statement for each row, as 带号 does."""
    # Beside both kinds of coordinates, a zone is that of x and y.
    with_zones = not (kind is GEODETIC and GRID.headed(headings))
    return [index for index, heading in enumerate(headings) if is_subject(heading, with_zones)]


def marginal_statements(layout: Layout) -> list[Statement]:
    """From a "heading" with nothing under it, and from a datum's name in a column of remarks."""
    said = []
    for index, heading in enumerate(layout.headings):
        place = f"column {index + 1}"
        cells = ["".join(point[index : index + 1]) for point in layout.points]
        if heading == "y_zoned":  # The list is tablegen's own, and its y is natural.
            said.append(Statement("false easting", 0, heading, place))
        elif not (any(cells) or GEODETIC.naming(heading) or GRID.naming(heading)):
            said += _said(heading, place)
        elif index and not is_subject(heading, False):
            names = [cell for cell in dict.fromkeys(cells) if _DATUM_ALONE.fullmatch(folded(cell))]
            for block, name in enumerate(names):
                said += [each._replace(place=place, block=block) for each in statements_in(name)]
    return said
