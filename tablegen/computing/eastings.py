"""What a pair of grid coordinates means: which zone, and how far from its central meridian."""

import functools
import math
from fractions import Fraction
from typing import Literal, NamedTuple

from tablegen.angles import DEGREE, format_angle, meridian_text
from tablegen.arithmetic import Exact
from tablegen.computing.inputs import Given, metres
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG, Ellipsoid
from tablegen.geodesy.gauss_kruger import GeodeticPoint, float_mapping
from tablegen.geodesy.zones import (
    FALSE_EASTING,
    PREFIX_UNIT,
    Zone,
    check_width,
    numbered_zone,
    usual_width,
    zone_of_meridian,
)

__all__ = ["GridInput", "locate", "named_zone", "read_grid"]

_POLE_M = 10_010_000
_REACH_ARCSEC = 7 * DEGREE // 2 + 1
_REACH_AT_EQUATOR_M = 390_000
_EXCHANGE = "x is the northing and y the easting, but GIS tools put the easting first"


class GridInput(NamedTuple):
    x: Fraction
    y: Fraction
    """Natural: signed, from the central meridian."""
    meridian_arcsec: Exact
    zone: Zone | None
    """Only where y's prefix or a stated width names it."""
    origin: Literal["prefix", "false easting", "stated natural", "assumed natural"]
    """How it is known where y counts from."""
    notes: tuple[str, ...] = ()


def named_zone(meridian_arcsec: Exact, width: int | None) -> Zone | None:
    """The meridian's zone, if it has one. With a width, it must."""
    zone = zone_of_meridian(meridian_arcsec, width)
    if width and not zone:
        raise TablegenError(
            f"{meridian_text(meridian_arcsec)} is not the central meridian of a {width}° zone; "
            "leave out the zone width, or give another meridian"
        )
    return zone


def read_grid(
    x: Given,
    y: Given,
    meridian_arcsec: Exact | None = None,
    zone_width: int | None = None,
    false_easting: Given | None = None,
) -> GridInput:
    """A y of a million or more has a prefix, and any other is natural, unless told otherwise."""
    check_width(zone_width)
    north, east = metres(x, "x"), metres(y, "y")
    if abs(north) > _POLE_M:
        raise TablegenError(
            f"x = {float(north):.0f} is beyond the pole: exchange x and y? {_EXCHANGE}"
        )
    if east >= PREFIX_UNIT and false_easting is None:
        return _read_prefixed(north, east, meridian_arcsec, zone_width)
    if meridian_arcsec is None:
        raise TablegenError(
            "the zone is not known, since y is read with no prefix; "
            "give the central meridian with --meridian"
        )
    zone = named_zone(meridian_arcsec, zone_width) if zone_width else None
    if false_easting is None:
        return GridInput(north, east, meridian_arcsec, zone, "assumed natural")
    if not (offset := metres(false_easting, "false easting")):
        return GridInput(north, east, meridian_arcsec, zone, "stated natural")
    if abs(north) < PREFIX_UNIT <= east - offset < _POLE_M:
        raise TablegenError(
            f"x = {float(north):.0f} looks like an easting: exchange x and y? {_EXCHANGE}"
        )
    return GridInput(north, east - offset, meridian_arcsec, zone, "false easting")


def locate(ellipsoid: Ellipsoid, given: GridInput) -> tuple[GeodeticPoint, tuple[str, ...]]:
    """B and l, and a note if they cast doubt on the way that y was read."""
    point = float_mapping(ellipsoid).inverse(given.x, given.y)
    # A nanometre's rounding must not put the limit itself out of bounds.
    if abs(round(point.B_arcsec, 3)) > LATITUDE_LIMIT_DEG * DEGREE:
        raise TablegenError(
            f"x = {float(given.x):.0f} lies at latitude {format_angle(point.B_arcsec)}, past the "
            f"limit of {LATITUDE_LIMIT_DEG}°; check x, the northing in metres"
        )
    remedy = "if y includes 500 km, give --false-easting 500000"
    assumed = given.origin == "assumed natural"
    if abs(point.l_arcsec) > _REACH_ARCSEC and given.origin != "stated natural":
        if not (assumed and 0 < given.y < 2 * FALSE_EASTING):
            remedy = "check y, and that x comes first"
        return point, (
            f"the point is over 3°30′ from the central meridian, outside any zone; {remedy}",
        )
    reach = _REACH_AT_EQUATOR_M * math.cos(math.radians(point.B_arcsec / DEGREE))
    if assumed and given.y > FALSE_EASTING - reach:
        return point, (f"y was counted from the central meridian; {remedy}",)
    return point, ()


def _read_prefixed(
    x: Fraction, y: Fraction, meridian_arcsec: Exact | None, width: int | None
) -> GridInput:
    prefix = y // PREFIX_UNIT
    may_be_exchanged = abs(x) < PREFIX_UNIT and y < _POLE_M
    zone = numbered_zone(prefix, width or usual_width(prefix))
    notes: tuple[str, ...] = ()
    if meridian_arcsec is not None:
        fitting = [zone_of_meridian(meridian_arcsec, w) for w in ([width] if width else [6, 3])]
        found = next((z for z in fitting if z and z.number == prefix), None)
        if not found:
            remedy = f"exchange x and y? {_EXCHANGE}" if may_be_exchanged else "check the meridian"
            raise TablegenError(
                f"y's prefix names {zone}, whose central meridian is "
                f"{meridian_text(zone.meridian_arcsec)}, not {meridian_text(meridian_arcsec)}: "
                f"{remedy}. If y has no prefix, give --false-easting 0"
            )
        zone = found
    elif not width:
        if may_be_exchanged:
            raise TablegenError(
                f"x = {float(x):.0f} looks like an easting: exchange x and y? {_EXCHANGE}. "
                f"If the point is near the equator in zone {prefix}, give --zone-width"
            )
        if prefix <= 60:
            notes = (_prefix_note(zone),)
    return GridInput(x, y - zone.false_easting, zone.meridian_arcsec, zone, "prefix", notes)


@functools.lru_cache(128)
def _prefix_note(zone: Zone) -> str:
    return (
        f"y's prefix was read as {zone}, central meridian {meridian_text(zone.meridian_arcsec)}; "
        f"give --zone-width {9 - zone.width} if it is a {9 - zone.width}° zone"
    )
