"""One point: to the grid, back from it, and from one zone to another."""

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from typing import Any

from tablegen.angles import DEGREE, meridian_text
from tablegen.arithmetic import Exact, exact
from tablegen.books import Edition
from tablegen.books.forms import number
from tablegen.computing.eastings import GridInput, locate, named_zone, read_grid
from tablegen.computing.inputs import Given, latitude, longitude, several
from tablegen.computing.methods import FORWARD, INVERSE, REZONE, Worked, ZoneChange, check_method
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from tablegen.geodesy.gauss_kruger import GeodeticPoint, GridPoint, float_mapping
from tablegen.geodesy.zones import Zone, wrapped, zone_containing, zone_of_meridian
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["Geodetic", "Projected", "forward", "inverse", "rezone"]


@dataclass(frozen=True)
class Projected:
    """A point on the grid. Lengths are in metres and angles in degrees."""

    x: float
    y: float
    """Natural: signed, from the central meridian."""
    y_zoned: float | None
    """With 500 km and the prefix, where the meridian is a zone's and y is under 500 km."""
    meridian: float
    zone: int | None
    zone_width: int | None
    convergence: float
    scale: float
    method: str = "exact"
    notes: tuple[str, ...] = ()
    """What was assumed, and warnings."""
    worksheet: Worksheet | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Geodetic:
    """A point on the ellipsoid, in degrees, with the meridian and natural y it came from."""

    B: float
    L: float
    meridian: float
    y: float
    method: str = "exact"
    notes: tuple[str, ...] = ()
    worksheet: Worksheet | None = field(default=None, repr=False)


def forward(
    B: Given,
    L: Given,
    *,
    meridian: Given | None = None,
    zone_width: int | None = None,
    by: str = "exact",
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    packed: bool = False,
    worksheet: bool = False,
) -> Projected:
    """x and y from latitude and longitude, in the point's own zone unless a meridian is given.

    `by` is "exact", "tables" (1959) or "corners" (1975). A book's method always brings its
    worksheet; with `worksheet`, an exact answer brings that of the first book that covers it.
    `latitudes` chooses a companion volume of the book, as in (0, 16).
    """
    edition = Edition.parse("formula", ellipsoid, latitudes)
    north, east = latitude(B, packed), longitude(L, packed)
    central: Exact
    if meridian is None:
        central = zone_containing(east, 6 if zone_width is None else zone_width).meridian_arcsec
    else:
        central = _meridian(meridian, packed)
    point = float_mapping(edition.ellipsoid).forward(north, wrapped(east - central))
    result = _projected(point, central, named_zone(central, zone_width))
    return _with_form(result, by, _work(FORWARD, by, worksheet, edition, north, east, central))


def inverse(
    x: Given,
    y: Given,
    *,
    meridian: Given | None = None,
    zone_width: int | None = None,
    false_easting: Given | None = None,
    by: str = "exact",
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    packed: bool = False,
    worksheet: bool = False,
) -> Geodetic:
    """Latitude and longitude from x and y. Without a meridian, y's prefix names the zone.

    `by` is "exact" or "tables" (1959).
    """
    edition = Edition.parse("formula", ellipsoid, latitudes)
    given, point = _locate(edition.ellipsoid, x, y, meridian, zone_width, false_easting, packed)
    central, notes = given.meridian_arcsec, given.notes
    form = None
    if worked := _work(INVERSE, by, worksheet, edition, given.x, given.y, central):
        form = worked.worksheet
        if by != "exact":
            point = GeodeticPoint(*map(float, worked.values))
    L = wrapped(float(central) + point.l_arcsec) / DEGREE
    return Geodetic(
        point.B_arcsec / DEGREE, L, float(central / DEGREE), float(given.y), by, notes, form
    )


def rezone(
    x: Given,
    y: Given,
    *,
    to_meridian: Given,
    meridian: Given | None = None,
    zone_width: int | None = None,
    to_zone_width: int | None = None,
    false_easting: Given | None = None,
    by: str = "exact",
    about: Given | Sequence[Given] | None = None,
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    latitudes: str | tuple[int, int] | None = None,
    packed: bool = False,
    worksheet: bool = False,
) -> Projected:
    """x and y about another central meridian.

    `by` is "exact", "corners" (1975), "sigma" (1956) or "point". `about` is the auxiliary point:
    for "sigma" its latitude, by default that of the nearest row; for "point" its latitude and
    longitude, by default those of the nearest corner of a 1:25 000 sheet.
    """
    check_method(by, REZONE, about)
    edition = Edition.parse("formula", ellipsoid, latitudes)
    given, point = _locate(edition.ellipsoid, x, y, meridian, zone_width, false_easting, packed)
    source, target = given.meridian_arcsec, _meridian(to_meridian, packed)
    moved = float_mapping(edition.ellipsoid).forward(
        point.B_arcsec, wrapped(point.l_arcsec + float(source - target))
    )
    zone, notes = _target_zone(given, target, to_zone_width)
    result = _projected(moved, target, zone, given.notes + notes)
    change = ZoneChange(edition.ellipsoid, source, target, _about(about, packed), edition.latitudes)
    return _with_form(result, by, _work(REZONE, by, worksheet, change, given.x, given.y))


def _meridian(given: Given, packed: bool) -> Exact:
    """As an int where it can be, since a list's rows are then much quicker."""
    found = longitude(given, packed)
    return int(found) if found.denominator == 1 else found


def _about(given: Given | Sequence[Given] | None, packed: bool) -> tuple[Exact, ...]:
    if given is None:
        return ()
    count = 2 if isinstance(given, Sized) and not isinstance(given, str) and len(given) > 1 else 1
    B, *rest = several(given, count, "the auxiliary point's B and L")
    return latitude(B, packed), *(longitude(L, packed) for L in rest)


def _locate(
    ellipsoid: Ellipsoid,
    x: Given,
    y: Given,
    meridian: Given | None,
    zone_width: int | None,
    false_easting: Given | None,
    packed: bool,
) -> tuple[GridInput, GeodeticPoint]:
    central = None if meridian is None else _meridian(meridian, packed)
    given = read_grid(x, y, central, zone_width, false_easting)
    point, doubts = locate(ellipsoid, given)
    return given._replace(notes=given.notes + doubts), point


def _target_zone(
    given: GridInput, target: Exact, width: int | None
) -> tuple[Zone | None, tuple[str, ...]]:
    """Where a meridian serves both widths, a 3° easting stays one unless the meridian stays."""
    zone = named_zone(target, width)
    if width or not (zone and zone.width == 6 and given.zone):
        return zone, ()
    kept = given.zone.width if target != given.meridian_arcsec else 9 - given.zone.width
    if given.zone.width == kept == 6:
        return zone, ()
    zone = zone_of_meridian(target, kept)
    note = (
        f"{meridian_text(target)} was taken as the meridian of {zone}; "
        f"give --to-zone-width {9 - kept} for the {9 - kept}° zone's prefix"
    )
    return zone, (note,)


def _projected(
    point: GridPoint, central: Exact, zone: Zone | None, notes: tuple[str, ...] = ()
) -> Projected:
    zoned = zone.zoned(point.y) if zone else None
    if zone and zoned is None:
        notes += (f"y is over 500 km, far outside {zone}, so it can take no prefix",)
    return Projected(
        point.x,
        point.y,
        zoned,
        float(central / DEGREE),
        zone.number if zone else None,
        zone.width if zone else None,
        point.convergence_arcsec / DEGREE,
        point.scale,
        notes=notes,
    )


def _work(
    methods: Mapping[str, Callable[..., Worked]], by: str, worksheet: bool, *arguments: Any
) -> Worked | None:
    check_method(by, methods)
    if by != "exact":
        return methods[by](*arguments)
    if not worksheet:
        return None
    refusals = []
    for method in methods.values():
        try:
            return method(*arguments)
        except TablegenError as error:
            refusals.append(str(error))
    raise TablegenError(f"no book has a form for this point: {'; '.join(refusals)}")


def _with_form(result: Projected, by: str, worked: Worked | None) -> Projected:
    if not worked:
        return result
    result = replace(
        result, worksheet=_compared(worked, result), notes=result.notes + tuple(worked.warnings)
    )
    if by == "exact":
        return result
    x, y, *convergence = worked.values
    zoned = None
    if result.zone and result.zone_width and result.y_zoned:
        zoned = float(exact(y) + Zone(result.zone, result.zone_width).false_easting)
    if convergence:
        result = replace(result, convergence=float(convergence[0] / DEGREE))
    return replace(result, x=float(x), y=float(y), y_zoned=zoned, method=by)


def _compared(worked: Worked, true: Projected) -> Worksheet:
    """The worksheet, closed with its difference from the exact answer."""
    form = worked.worksheet
    if worked.is_compared:
        return form
    x, y = (
        number(exact(found) - exact(wanted), 4, sign=True)
        for found, wanted in zip(worked.values, (true.x, true.y), strict=True)
    )
    note = f"This form minus the exact answer: $x$ {x} m, $y$ {y} m."
    return replace(form, notes=[*form.notes, note])
