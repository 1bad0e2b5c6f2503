"""One point: to the grid, back from it, and from one zone to another."""

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from tablegen.angles import DEGREE, meridian_text
from tablegen.arithmetic import Exact, exact
from tablegen.books.forms import number
from tablegen.computing.eastings import GridInput, named_zone
from tablegen.computing.inputs import Given, latitude, longitude, several
from tablegen.computing.methods import FORWARD, INVERSE, REZONE, Worked, ZoneChange, check_method
from tablegen.computing.settings import Settings, read_meridian
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from tablegen.geodesy.gauss_kruger import GeodeticPoint, GridPoint, float_mapping
from tablegen.geodesy.zones import Zone, wrapped, zone_containing, zone_of_meridian
from tablegen.language import _
from tablegen.tabulation.worksheet import Worksheet

__all__ = [
    "Geodetic",
    "Projected",
    "Target",
    "change_zone",
    "forward",
    "inverse",
    "project",
    "rezone",
    "unproject",
]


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


class Target(NamedTuple):
    """Where a change of zone leads."""

    meridian_arcsec: Exact
    zone_width: int | None = None
    about: tuple[Exact, ...] = ()
    """B of the auxiliary point, and perhaps L, in arcseconds; empty to let the method choose."""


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
    settings = Settings.parse(ellipsoid, latitudes, meridian, zone_width, packed=packed)
    return project(latitude(B, packed), longitude(L, packed), settings, by, worksheet)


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
    settings = Settings.parse(ellipsoid, latitudes, meridian, zone_width, false_easting, packed)
    return unproject(x, y, settings, by, worksheet)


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
    settings = Settings.parse(ellipsoid, latitudes, meridian, zone_width, false_easting, packed)
    target = Target(read_meridian(to_meridian, packed), to_zone_width, _about(about, packed))
    return change_zone(x, y, settings, target, by, worksheet)


def project(
    B_arcsec: Fraction | float,
    L_arcsec: Fraction | float,
    settings: Settings,
    by: str = "exact",
    worksheet: bool = False,
) -> Projected:
    """`forward`, with its options already read. A book's method needs exact fractions."""
    central, width = settings.meridian_arcsec, settings.zone_width
    if central is None:
        central = zone_containing(L_arcsec, width or 6).meridian_arcsec
    l = wrapped(float(L_arcsec) - central)
    point = float_mapping(settings.ellipsoid).forward(float(B_arcsec), l)
    result = _projected(point, central, named_zone(central, width))
    if by == "exact" and not worksheet:
        return result
    return _with_form(result, by, _work(FORWARD, by, settings.edition, B_arcsec, L_arcsec, central))


def unproject(
    x: Given, y: Given, settings: Settings, by: str = "exact", worksheet: bool = False
) -> Geodetic:
    """`inverse`, with its options already read."""
    given, point = settings.locate(x, y)
    central, form = given.meridian_arcsec, None
    if by != "exact" or worksheet:
        worked = _work(INVERSE, by, settings.edition, given.x, given.y, central)
        form = worked.worksheet
        if by != "exact":
            point = GeodeticPoint(*map(float, worked.values))
    B, L = point.B_arcsec / DEGREE, wrapped(float(central) + point.l_arcsec) / DEGREE
    return Geodetic(B, L, float(central / DEGREE), float(given.y), by, given.notes, form)


def change_zone(
    x: Given, y: Given, settings: Settings, to: Target, by: str = "exact", worksheet: bool = False
) -> Projected:
    """`rezone`, with its options already read."""
    given, point = settings.locate(x, y)
    source, target = given.meridian_arcsec, to.meridian_arcsec
    moved = float_mapping(settings.ellipsoid).forward(
        point.B_arcsec, wrapped(point.l_arcsec + float(source - target))
    )
    zone, notes = _target_zone(given, target, to.zone_width)
    result = _projected(moved, target, zone, given.notes + notes)
    if by == "exact" and not worksheet:
        return result
    change = ZoneChange(settings.ellipsoid, source, target, to.about, settings.latitudes)
    return _with_form(result, by, _work(REZONE, by, change, given.x, given.y))


def _about(given: Given | Sequence[Given] | None, packed: bool) -> tuple[Exact, ...]:
    if given is None:
        return ()
    count = 2 if isinstance(given, Sized) and not isinstance(given, str) and len(given) > 1 else 1
    B, *rest = several(given, count, "the auxiliary point's B and L")
    return latitude(B, packed), *(longitude(L, packed) for L in rest)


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


def _work(methods: Mapping[str, Callable[..., Worked]], by: str, *arguments: Any) -> Worked:
    """By the book's method, or for an exact answer by the first that covers the point."""
    check_method(by, methods)
    if by != "exact":
        return methods[by](*arguments)
    refusals = []
    for method in methods.values():
        try:
            return method(*arguments)
        except TablegenError as error:
            refusals.append(str(error))
    raise TablegenError(f"no book has a form for this point: {'; '.join(refusals)}")


def _with_form(result: Projected, by: str, worked: Worked) -> Projected:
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
    note = _("This form minus the exact answer: $x$ {x} m, $y$ {y} m.").format(x=x, y=y)
    return replace(form, notes=[*form.notes, note])
