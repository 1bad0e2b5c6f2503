"""Settling a list's two columns and their order, from its first rows."""

import re
from collections.abc import Sequence
from typing import Any

from tablegen.arithmetic import Exact
from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Columns, Coordinates
from tablegen.computing.lists.guessing import Hints, check_not_geocentric, figure_columns, ordered
from tablegen.computing.lists.layout import Layout, find_layout
from tablegen.computing.lists.statements import Topic
from tablegen.computing.lists.survey import survey
from tablegen.computing.lists.table import sorted_rows
from tablegen.errors import TablegenError
from tablegen.reading import Row

__all__ = ["choose_layout"]

_NAME_ENDS = "name", "no", "no.", "id", "number", "пункта", "точки"
# Columns that agree so closely hold the same points, written in two ways.
_SAME_ARCSEC, _SAME_M = 1, 0.01


def choose_layout(
    sample: Sequence[Row],
    kind: Coordinates,
    chosen: str | None,
    meridian_arcsec: Exact | None,
    is_dat: bool,
) -> Layout:
    """`chosen` is the text of --columns."""
    if not (layout := find_layout(sample, kind, chosen)):
        raise _no_columns(sample, kind, chosen)
    check_not_geocentric(layout.points, layout.columns, kind)
    if chosen:
        _check_chosen(layout, kind)
        return layout
    opening = survey(sorted_rows(sample, layout, kind, False), layout, kind).statements

    def stated(topic: Topic) -> Any:
        values = {said.value for said in opening if said.topic == topic}
        return values.pop() if len(values) == 1 else None

    columns = layout.columns
    if layout.is_guess:
        meridian = stated("meridian") if meridian_arcsec is None else meridian_arcsec
        east_first = None if stated("x is east") else stated("east first")
        columns = ordered(layout.points, columns, kind, Hints(meridian, east_first, is_dat))
    else:
        _check_headed(layout, kind)
        namings = (kind.naming(layout.headings[index]) for index in columns[:2])
        if kind is not GEODETIC and stated("x is east") and all(n and n.is_letter for n in namings):
            columns = columns.exchanged()
    return layout._replace(columns=columns)


def _no_columns(sample: Sequence[Row], kind: Coordinates, chosen: str | None) -> TablegenError:
    wanted = " and ".join(kind.symbols)
    if not chosen and any(kind.headed(row.cells) for row in sample[:1]):
        return TablegenError(
            f"it has no {wanted} that can be read under its headings; "
            f"write them in {kind.plain_unit.name}, a point to a row"
        )
    other = GRID if kind is GEODETIC else GEODETIC
    if not chosen and any(other.headed(row.cells) for row in sample):
        return TablegenError(
            f"its headings name {' and '.join(other.symbols)}, where {wanted} are needed; "
            f"if two columns hold those, give them with --columns, {kind.symbols[0]} first"
        )
    begins = "".join(" ".join(row.cells)[:60] for row in sample[:1])
    return TablegenError(
        f"it has no columns {chosen or 'of ' + wanted} that can be told; it begins {begins!r}. "
        f"Head them {wanted}, or give their headings or numbers, as in --columns 2,3"
    )


def _check_chosen(layout: Layout, kind: Coordinates) -> None:
    """--columns may go against a heading's letter, but not against its plain words."""
    for axis, heading in enumerate(layout.columns.moved(0).pair(layout.headings)):
        naming = kind.naming(heading)
        if naming and naming.axis != axis and not naming.is_letter:
            raise TablegenError(
                f"--columns takes {heading!r} for {kind.symbols[axis]}; give "
                f"{kind.symbols[0]} first, or leave out --columns"
            )


def _check_headed(layout: Layout, kind: Coordinates) -> None:
    """The headings must stand over their own columns, and leave no choice."""
    headings, columns = layout.headings, layout.columns
    if columns.span > 1:
        return
    remedy = f"as in --columns {columns.first + 1},{columns.second + 1}"
    is_wider = any(any(cells[len(headings) :]) for cells in layout.points)
    # "Point name" is one heading, but two words.
    left = min(columns[:2]) - 1
    is_split = (
        left > 0
        and headings[left].lower() in _NAME_ENDS
        and re.search(r"\.\d{3}", layout.points[0][left])
    )
    if is_wider or (layout.is_spaced and (is_split or len(headings) != layout.width)):
        found = figure_columns(layout.points, kind)
        if not found or {*found[:2]} != {*columns[:2]}:
            raise TablegenError(
                f"its {len(headings)} headings do not fit its {layout.width} columns; "
                f"give each column one word, or number the two, {remedy}"
            )
    best = kind.doubt(headings, columns)
    for rival in kind.headed(headings):
        if kind.doubt(headings, rival) == best and _differ(layout.points, columns, rival, kind):
            raise TablegenError(
                f"it has more than one pair of columns for {' and '.join(kind.symbols)}; "
                f"choose one, {remedy}"
            )


def _differ(points: Sequence[Cells], one: Columns, other: Columns, kind: Coordinates) -> bool:
    pairs = (zip(one.pair(cells), other.pair(cells), strict=True) for cells in points)
    values = ((kind.value(a), kind.value(b)) for pair in pairs for a, b in pair)
    close = _SAME_ARCSEC if kind is GEODETIC else _SAME_M
    return any(a is not None and b is not None and abs(a - b) > close for a, b in values)
