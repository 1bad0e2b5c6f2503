"""Lines and triangles, carried from the ellipsoid to the plane."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Real, exact, mp, real
from tablegen.books import Edition
from tablegen.books.gk1959.reduction_form import reduce_by_tables
from tablegen.books.gk1959.triangle_forms import triangle_by_tables
from tablegen.computing.eastings import GridInput, locate, named_zone, read_grid
from tablegen.computing.inputs import Given, angle, latitude, longitude, metres, several
from tablegen.errors import TablegenError, unknown
from tablegen.geodesy import reductions
from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid, rho
from tablegen.geodesy.reductions import Point, Reducer, Triangle
from tablegen.geodesy.zones import PREFIX_UNIT, check_width, zone_containing
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["ReducedLine", "ReducedTriangle", "choose_method", "read_end", "reduce", "triangle"]

_METHODS = ("exact", "formula", "tables")
# Doubles place a point to some nanometres, which is already 0.001″ across one metre.
_SHORTEST_M, _LONGEST_M = 1, 500_000
# What §3 of the book vouches for, in each coordinate.
_FORMULA_SPAN_M = 50_000
_LEAST_ANGLE_ARCSEC = 10 * MINUTE
_MOST_MISCLOSURE_ARCSEC = 60


@dataclass(frozen=True)
class ReducedLine:
    """The line from point 1 to point 2. Lengths are in metres."""

    delta_12_arcsec: float
    """Added to the direction observed at 1, it gives that of the chord."""
    delta_21_arcsec: float
    log_ratio: float
    """10⁸ (log d − log S)."""
    chord: float
    """d, on the plane."""
    geodesic: float
    """S, on the ellipsoid."""
    bearing: float
    """Of the chord at 1, in degrees clockwise from grid north."""
    method: str
    order: int | None
    notes: tuple[str, ...] = ()
    worksheet: Worksheet | None = field(default=None, repr=False)


@dataclass(frozen=True)
class ReducedTriangle:
    """The plane triangle. Lengths are in metres, and angles in degrees unless named otherwise."""

    corners: Mapping[str, tuple[float, float]]
    """x and the natural y of A, B and C."""
    angles: Mapping[str, float]
    sides: Mapping[str, float]
    """The chords AB, AC and BC."""
    corrections_arcsec: Mapping[str, float]
    """δu at each corner. Their sum should be minus the spherical excess."""
    spherical_excess_arcsec: float
    """From the triangle's area."""
    misclosure_arcsec: float
    """Of the given angles, each of which gave up a third of it."""
    meridian: float
    method: str
    order: int | None
    notes: tuple[str, ...] = ()
    worksheet: Worksheet | None = field(default=None, repr=False)


def choose_method(by: str | None, order: int | None) -> tuple[str, int | None]:
    """Exact, unless an order of triangulation asks for the formulas cut short to it."""
    by = by or ("exact" if order is None else "formula")
    if by not in _METHODS:
        raise unknown("method", by, _METHODS)
    if order not in (None, 1, 2, 3):
        raise unknown("order", order, (1, 2, 3))
    if by == "exact" and order:
        raise TablegenError("an exact answer has no order; leave out --order, or use --by formula")
    return by, None if by == "exact" else order or 1


def _reducer(ellipsoid: Ellipsoid, order: int | None) -> Reducer:
    if order:
        return partial(reductions.reduce_by_formula, ellipsoid, order=order)
    return partial(reductions.reduce_exactly, ellipsoid)


def read_end(
    point: tuple[Given, Given],
    ellipsoid: Ellipsoid,
    zone_width: int | None,
    false_easting: Given | None,
) -> GridInput:
    """One end of a line. Reductions are the same in every zone, so its meridian is no matter."""
    x, y = several(point, 2, "each end's x and y")
    if false_easting is None and metres(y, "y") >= PREFIX_UNIT:
        found = read_grid(x, y, zone_width=zone_width)
    else:
        found = read_grid(x, y, 0, false_easting=false_easting)
    return found._replace(notes=locate(ellipsoid, found)[1])


def _span_warning(order: int | None, points: Sequence[Point]) -> tuple[str, ...]:
    spans = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    if order is None or max(spans) <= _FORMULA_SPAN_M:
        return ()
    return (
        f"warning: the 1959 formulas are meant for lines that span up to "
        f"{_FORMULA_SPAN_M // 1000} km in x and y; use --by exact",
    )


def _check_length(name: str, length: Real) -> None:
    if not _SHORTEST_M <= length <= _LONGEST_M:
        raise TablegenError(
            f"{name} is {float(length):.3f} m long, outside the limits of {_SHORTEST_M} m and "
            f"{_LONGEST_M // 1000} km; check the figures, and that lengths are in metres"
        )


def reduce(
    first: tuple[Given, Given],
    second: tuple[Given, Given],
    *,
    by: str | None = None,
    order: int | None = None,
    zone_width: int | None = None,
    false_easting: Given | None = None,
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    worksheet: bool = False,
) -> ReducedLine:
    """The direction and distance reductions between two points (x, y) of one zone.

    `by` is "exact", "formula" or "tables" (1959). `order` is that of the triangulation, 1 to 3,
    and alone it means by="formula".
    """
    by, order = choose_method(by, order)
    check_width(zone_width)
    edition = Edition.parse("formula", ellipsoid, latitudes)
    ends = [read_end(at, edition.ellipsoid, zone_width, false_easting) for at in (first, second)]
    start, end = ((at.x, at.y) for at in ends)
    zone, end_zone = (at.zone and at.zone.number for at in ends)
    if zone != end_zone:
        raise TablegenError(
            f"the two y have different zone prefixes ({zone or 'none'} and {end_zone or 'none'}); "
            "write both alike, or move one point with rezone"
        )
    delta_x, delta_y = end[0] - start[0], end[1] - start[1]
    chord = math.hypot(delta_x, delta_y)
    _check_length("the line", chord)
    form = None
    if by == "tables" or worksheet:
        line, form = reduce_by_tables(start, end, order or 1, edition)
    if by != "tables":
        line = _reducer(edition.ellipsoid, order)(start, end)
    notes = (ends[0].notes or ends[1].notes) + _span_warning(order, [start, end])
    delta_12, delta_21, log_ratio = map(float, line)
    geodesic = chord / 10 ** (log_ratio / 1e8)
    bearing = math.degrees(math.atan2(delta_y, delta_x)) % 360
    return ReducedLine(
        delta_12, delta_21, log_ratio, chord, geodesic, bearing, by, order, notes, form
    )


def triangle(
    B: Given,
    L: Given,
    *,
    azimuth: Given,
    angles: Sequence[Given],
    side: Given | None = None,
    log_side: Given | None = None,
    right: bool = False,
    meridian: Given | None = None,
    zone_width: int | None = None,
    by: str | None = None,
    order: int | None = None,
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    packed: bool = False,
    worksheet: bool = False,
) -> ReducedTriangle:
    """Plane coordinates for a triangle ABC on the ellipsoid, whose corner A is at (B, L).

    AB has that geodetic azimuth, and the length `side` or its common logarithm `log_side`.
    `angles` are those at A, B and C. Seen from A, C lies to the left of AB unless `right`.
    `by` and `order` are as in `reduce`.
    """
    by, order = choose_method(by, order)
    check_width(zone_width)
    edition = Edition.parse("formula", ellipsoid, latitudes)
    north, east = latitude(B, packed), longitude(L, packed)
    if meridian is None:
        central = Fraction(zone_containing(east, zone_width or 6).meridian_arcsec)
    else:
        central = longitude(meridian, packed)
        named_zone(central, zone_width)
    given = Triangle(
        north,
        east,
        central,
        angle(azimuth, packed) % (360 * DEGREE),
        _log_side(side, log_side),
        [angle(at_corner, packed) for at_corner in several(angles, 3, "the three angles")],
        1 if right else -1,
    )
    _check_shape(given, edition.ellipsoid)
    form = None
    if by == "tables" or worksheet:
        plane, form = triangle_by_tables(given, order or 1, edition)
    if by != "tables":
        reducer = _reducer(edition.ellipsoid, order)
        plane = reductions.plane_triangle(edition.ellipsoid, given, reducer)

    corners = {
        name: (float(x), float(y)) for name, (x, y) in zip("ABC", plane.corners, strict=True)
    }
    corrections = dict(zip("ABC", map(float, plane.corrections_arcsec), strict=True))
    misclosure = float(plane.misclosure_arcsec)
    note = f"the angles' misclosure of {misclosure:.3f}″ was shared equally among them"
    return ReducedTriangle(
        corners,
        {name: float(u / DEGREE) for name, u in zip("ABC", plane.angles_arcsec, strict=True)},
        {name: math.dist(corners[name[0]], corners[name[1]]) for name in ("AB", "AC", "BC")},
        corrections,
        reductions.spherical_excess(edition.ellipsoid, plane.corners),
        misclosure,
        float(central / DEGREE),
        by,
        order,
        (note,) * (abs(misclosure) >= 0.01) + _span_warning(order, plane.corners),
        form,
    )


def _log_side(side: Given | None, log_side: Given | None) -> Fraction:
    if side is not None and log_side is None:
        length = metres(side, "side")
        _check_length("AB", length)
        return exact(mp.log10(real(length)))
    if side is not None or log_side is None:
        raise TablegenError("give the length of AB once, with either --side or --log-side")
    # The book sets a logarithm's decimals in fours.
    log = metres("".join(log_side.split()) if isinstance(log_side, str) else log_side, "log S")
    if not 0 <= log < 6:
        raise TablegenError(
            f"log S = {float(log):g} is not the logarithm of a side in metres; "
            "give the length itself with --side"
        )
    return log


def _check_shape(given: Triangle, ellipsoid: Ellipsoid) -> None:
    angles = given.angles_arcsec
    if not all(_LEAST_ANGLE_ARCSEC <= u <= 180 * DEGREE - _LEAST_ANGLE_ARCSEC for u in angles):
        raise TablegenError("each angle of the triangle must be between 0°10′ and 179°50′")
    sin_A, sin_B, sin_C = (math.sin(math.radians(u / DEGREE)) for u in angles)
    AB = 10 ** float(given.log_side)
    sides = {"AB": AB, "AC": AB * sin_B / sin_C, "BC": AB * sin_A / sin_C}
    excess = rho() * AB * sides["AC"] * sin_A / (2 * ellipsoid.parallel(given.B_arcsec).R ** 2)
    if abs(sum(angles) - 180 * DEGREE - exact(excess)) > _MOST_MISCLOSURE_ARCSEC:
        raise TablegenError(
            f"the angles add up to {format_angle(sum(angles), 3)}, over {_MOST_MISCLOSURE_ARCSEC}″ "
            f"from 180° and the spherical excess of {float(excess):.1f}″; check them, "
            "and give --packed if 56.4005 means 56°40′05″"
        )
    for name, length in sides.items():
        _check_length(name, round(length, 6))
