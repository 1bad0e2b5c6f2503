"""Which columns hold the coordinates when no heading says: only where nothing else is plausible."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact
from tablegen.computing.inputs import latitude, longitude, metres
from tablegen.computing.lists.axes import CONE, GEODETIC, Cells, Columns, Coordinates
from tablegen.errors import TablegenError
from tablegen.geodesy.zones import PREFIX_UNIT, wrapped, zone_of_meridian

__all__ = ["Hints", "check_not_geocentric", "dms_columns", "figure_columns", "ordered"]

_DMS = r"[NSEW]? ?[-+−]?\d{1,3}°? [0-5]?\d['′]? [0-5]?\d(?:[.,]\d*)?[\"″]? ?[NSEW]?"
_DMS_PAIR = re.compile(f"{_DMS} {_DMS}")
_NEAR_MERIDIAN_ARCSEC = 7 * DEGREE
_EASTINGS_IN_ZONE_M = 100_000, 900_000
_EARTH_RADII_M = 6_350_000, 6_390_000


class Hints(NamedTuple):
    """What is known beside the figures."""

    meridian_arcsec: Exact | None = None
    east_first: bool | None = None
    is_dat: bool = False
    """The file's name ends with .dat."""


def _usual(rows: Sequence[Cells], test: Callable[[Cells], object]) -> bool:
    return 2 * sum(bool(test(row)) for row in rows) >= len(rows)


def _cell(cells: Cells, index: int) -> str:
    return "".join(cells[index : index + 1])


def dms_columns(cells: Cells) -> Columns | None:
    """Where two angles stand as three figures each, perhaps with a compass letter between."""
    # A point number can pass for degrees, so the run is sought from the right.
    for start in reversed(range(len(cells) - 5)):
        lettered = cells[start + 3] in ("N", "S", "E", "W")
        run = cells[start : start + 6 + lettered]
        if len(run) == 6 + lettered and all(run) and _DMS_PAIR.fullmatch(" ".join(run)):
            figures = (*run[:3], *run[-3:])
            if all(re.search(r"\d", figure) for figure in figures):
                return Columns(start, start + 3 + lettered, 3)
    return None


def figure_columns(rows: Sequence[Cells], kind: Coordinates) -> Columns | None:
    """The first two columns of figures after any numbers and codes, unless others could be."""
    if kind is GEODETIC:
        for run, count in Counter(filter(None, map(dms_columns, rows))).most_common(1):
            if 2 * count >= len(rows):
                return run

    def figures(index: int) -> bool:
        values = [kind.value(_cell(row, index)) for row in rows]
        found = [abs(value) for value in values if value is not None]
        return 2 * len(found) >= len(rows) and max(found) >= kind.least

    def decimals(index: int) -> int:
        """The most that it has. An angle with its marks counts as finely written."""
        cells = [_cell(row, index) for row in rows if kind.value(_cell(row, index)) is not None]
        plain = [re.fullmatch(r"[-+−]?\d*[.,]?(\d*)", cell) for cell in cells]
        return max(len(found[1]) if found else 9 for found in plain)

    found = [index for index in range(max(map(len, rows), default=0)) if figures(index)]
    labels = 0
    while len(found) > 2 and not decimals(found[0]):
        labels += 1
        del found[0]
    if len(found) < 2:
        return None
    first, second, *others = map(decimals, found)
    # Whole numbers could as well be codes, or degrees before their minutes.
    is_coarse = (labels and not second) or (others and not (first and second))
    if labels == 1 and len(found) == 2 and (first or _usual(rows, _is_numbered(rows))):
        is_coarse = False
    if kind is GEODETIC:
        has_rival = bool(others) and first + 2 <= second == others[0]
    else:
        has_rival = bool(others)
    return None if is_coarse or has_rival else Columns(*found[:2])


def _is_numbered(rows: Sequence[Cells]) -> Callable[[Cells], bool]:
    counted = {row: str(number) for number, row in enumerate(rows, 1)}
    return lambda row: row[0] == counted[row]


def ordered(rows: Sequence[Cells], columns: Columns, kind: Coordinates, hints: Hints) -> Columns:
    """The two columns with the north first, or an error if that cannot be told."""
    exchanged = columns.exchanged()
    if hints.east_first is not None:
        return exchanged if hints.east_first else columns
    fits = _fits_angles if kind is GEODETIC else _fits_grid

    def is_plausible(order: Columns) -> bool:
        # By the majority, so that one mangled row decides nothing.
        misfits = [row for row in rows if not fits(row, order, hints.meridian_arcsec)]
        return kind is CONE or 2 * len(misfits) <= len(rows)

    as_written, other_way = is_plausible(columns), is_plausible(exchanged)
    is_cass = columns[:2] == (2, 3) and _usual(rows, lambda row: not any(row[5:]))
    if is_cass and other_way and (hints.is_dat or not (as_written or kind is GEODETIC)):
        return exchanged
    if other_way and re.search("[EW东東西]", columns.pair(rows[0])[0]):
        return exchanged
    if not other_way:
        return columns
    first, second = (f"--columns {c.first + 1},{c.second + 1}" for c in (columns, exchanged))
    north, east = kind.symbols
    if not as_written:
        raise TablegenError(f"no heading says so, but {east} seems to come first; give {second}")
    raise TablegenError(
        f"no heading tells {north} from {east}, and the figures fit either order; "
        f"give {first} if {north} comes first, and {second} if {east} does"
    )


def _fits_angles(cells: Cells, columns: Columns, meridian_arcsec: Exact | None) -> bool:
    B, L = columns.pair(cells)
    try:
        latitude(B)
        east = longitude(L)
    except TablegenError:
        return False
    # A compass letter in a cell of its own stands on the same side of both angles.
    for step in (columns.span, -1):
        letters = columns.moved(step).pair(cells)
        if letters[0] in ("E", "W") and letters[1] in ("N", "S"):
            return False
    if meridian_arcsec is None:
        return True
    return abs(wrapped(float(east - meridian_arcsec))) < _NEAR_MERIDIAN_ARCSEC


def _fits_grid(cells: Cells, columns: Columns, meridian_arcsec: Exact | None) -> bool:
    try:
        x, y = map(metres, columns.pair(cells))
    except TablegenError:
        return False
    if abs(y) < PREFIX_UNIT:
        return abs(x) < 10 * PREFIX_UNIT
    prefix, easting = divmod(y, PREFIX_UNIT)
    if meridian_arcsec is not None:
        zones = (zone_of_meridian(meridian_arcsec, width) for width in (3, 6))
        if prefix not in (zone.number for zone in zones if zone):
            return False
    west, east = _EASTINGS_IN_ZONE_M
    return PREFIX_UNIT <= abs(x) < 10 * PREFIX_UNIT and prefix > 0 and west < easting < east


def check_not_geocentric(rows: Sequence[Cells], columns: Columns, kind: Coordinates) -> None:
    """X, Y and Z from the Earth's centre can pass for x, a prefixed y and a height."""

    def is_geocentric(cells: Cells) -> bool:
        texts = *columns.pair(cells), _cell(cells, max(columns[:2]) + 1)
        X, Y, Z = (float(kind.value(text) or 0) for text in texts)
        low, high = _EARTH_RADII_M
        return abs(Z) > kind.least and low**2 < X * X + Y * Y + Z * Z < high**2

    if kind is not GEODETIC and rows and all(map(is_geocentric, rows)):
        raise TablegenError(
            "its figures are X, Y and Z from the Earth's centre, and no grid's x and y; "
            "export latitudes and longitudes, and use 'tablegen forward'"
        )
