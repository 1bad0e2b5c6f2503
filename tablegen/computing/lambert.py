"""One point between Lambert's conformal cone and a Gauss–Krüger zone, on one ellipsoid."""

import functools
from dataclasses import dataclass, field, replace

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact, Real, exact
from tablegen.books.forms import number
from tablegen.books.zone_change.point_form import series_form
from tablegen.books.zone_change.point_tables import LAMBERT_STEP_ARCSEC, lambert_pages
from tablegen.computing.eastings import locate, named_zone, read_grid
from tablegen.computing.inputs import Given, any_latitude, latitude, longitude, metres, several
from tablegen.computing.methods import check_method
from tablegen.geodesy.conformal import Complex, Expansion, plane_point
from tablegen.geodesy.ellipsoid import KRASOVSKY, LATITUDE_LIMIT_DEG, Ellipsoid, parse_ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.lambert import Cone
from tablegen.geodesy.zones import wrapped, zone_containing
from tablegen.language import _
from tablegen.tabulation.arguments import angle_steps
from tablegen.tabulation.book import Page
from tablegen.tabulation.worksheet import Worksheet

__all__ = [
    "METHODS",
    "LambertResult",
    "from_lambert",
    "lambert_cone",
    "lambert_table",
    "to_lambert",
]

METHODS = ("series",)
"""Besides the exact one."""
_WARNING_M = 0.001


@dataclass(frozen=True)
class LambertResult:
    """x and y in the new system, in metres; the point's place, and the zone's, in degrees."""

    x: float
    y: float
    y_zoned: float | None
    """With 500 km and the prefix, for a result in a numbered zone."""
    B: float
    L: float
    meridian: float
    method: str = "exact"
    notes: tuple[str, ...] = ()
    worksheet: Worksheet | None = field(default=None, repr=False)


def lambert_cone(
    parallels: tuple[Given, Given],
    meridian: Given,
    *,
    origin: Given | None = None,
    offset: tuple[Given, Given] = (0, 0),
    ellipsoid: str | Ellipsoid = KRASOVSKY,
    packed: bool = False,
) -> Cone:
    """A cone from its standard parallels and central meridian.

    `origin` is the latitude of the origin, by default that of least scale, and `offset` the
    origin's own x and y.
    """
    first, second = several(parallels, 2, "the standard parallels")
    north, east = several(offset, 2, "the origin's x and y")
    return Cone(
        parse_ellipsoid(ellipsoid),
        latitude(first, packed),
        latitude(second, packed),
        longitude(meridian, packed),
        None if origin is None else any_latitude(origin, packed),
        metres(north, "false northing"),
        metres(east, "false easting"),
    )


def from_lambert(
    cone: Cone,
    x: Given,
    y: Given,
    *,
    meridian: Given | None = None,
    zone_width: int | None = None,
    by: str = "exact",
    about: tuple[Given, Given] | None = None,
    worksheet: bool = False,
) -> LambertResult:
    """Gauss–Krüger x and y, in the point's own zone unless a meridian is given.

    `by` is "exact" or "series", which expands about the latitude and longitude `about`, or else
    about the nearest crossing of half degrees.
    """
    check_method(by, METHODS, about)
    z = plane_point(metres(x, "x"), metres(y, "y"))
    B, L = map(float, cone.inverse(z))
    central = _meridian(meridian, zone_width, L)
    point = float_mapping(cone.ellipsoid).forward(B, wrapped(L - float(central)))
    result = LambertResult(point.x, point.y, None, B / DEGREE, L / DEGREE, float(central / DEGREE))
    if by == "series" or worksheet:
        result = _by_series(result, cone, central, z, about, by, worksheet, to_cone=False)
    zone = named_zone(central, zone_width)
    return replace(result, y_zoned=zone.zoned(result.y) if zone else None)


def to_lambert(
    cone: Cone,
    x: Given,
    y: Given,
    *,
    meridian: Given | None = None,
    zone_width: int | None = None,
    false_easting: Given | None = None,
    by: str = "exact",
    about: tuple[Given, Given] | None = None,
    worksheet: bool = False,
) -> LambertResult:
    """The cone's x and y from Gauss–Krüger's. Without a meridian, y's prefix names the zone."""
    check_method(by, METHODS, about)
    stated = None if meridian is None else longitude(meridian)
    given = read_grid(x, y, stated, zone_width, false_easting)
    central = given.meridian_arcsec
    (B, l), doubts = locate(cone.ellipsoid, given)
    L = wrapped(float(central) + l)
    found = complex(cone.forward(B, L))
    place = B / DEGREE, L / DEGREE, float(central / DEGREE)
    result = LambertResult(found.real, found.imag, None, *place, notes=given.notes + doubts)
    if by == "series" or worksheet:
        z = plane_point(given.x, given.y)
        result = _by_series(result, cone, central, z, about, by, worksheet, to_cone=True)
    return result


def lambert_table(
    cone: Cone,
    B: Given,
    L: Given,
    *,
    meridian: Given | None = None,
    zone_width: int | None = None,
) -> Page:
    """The page of coefficients for the half degree of longitude nearest to B and L."""
    middle, node = _node(latitude(B)), _node(longitude(L))
    limit = LATITUDE_LIMIT_DEG * DEGREE
    rows = angle_steps(
        max(middle - 2 * DEGREE, -limit), min(middle + 2 * DEGREE, limit), LAMBERT_STEP_ARCSEC
    )
    return lambert_pages(cone, _meridian(meridian, zone_width, longitude(L)), rows, [node])[0]


def _meridian(given: Given | None, width: int | None, L_arcsec: Real) -> Exact:
    if given is None:
        return zone_containing(exact(L_arcsec), 6 if width is None else width).meridian_arcsec
    return longitude(given)


def _node(angle_arcsec: Real) -> int:
    return int(round(angle_arcsec / LAMBERT_STEP_ARCSEC) * LAMBERT_STEP_ARCSEC)


@functools.lru_cache(maxsize=1024)
def _expansion(cone: Cone, about: tuple[Exact, Exact], central: Exact, to_cone: bool) -> Expansion:
    return cone.expansion(*about, central, to_cone=to_cone)


def _by_series(
    true: LambertResult,
    cone: Cone,
    central: Exact,
    z: Complex,
    about: tuple[Given, Given] | None,
    by: str,
    worksheet: bool,
    *,
    to_cone: bool,
) -> LambertResult:
    centre: tuple[Exact, Exact] = _node(true.B * DEGREE), _node(true.L * DEGREE)
    if about is not None:
        B, L = several(about, 2, "the auxiliary point's B and L")
        centre = latitude(B), longitude(L)
    series = _expansion(cone, centre, central, to_cone)
    found = complex(series(z))
    gap = found - complex(true.x, true.y)
    result = true
    if worksheet:
        title = _("Gauss–Krüger to Lambert") if to_cone else _("Lambert to Gauss–Krüger")
        x, y = (number(1000 * part, 3, sign=True) for part in (gap.real, gap.imag))
        note = _("Series minus exact: $x$ {x} mm, $y$ {y} mm.").format(x=x, y=y)
        form = replace(series_form(title, centre, series, z), notes=[note])
        result = replace(result, worksheet=form)
    if by == "exact":
        return result
    warning = (
        "warning: the series is over 1 mm from the exact answer, so far from the auxiliary point "
        "or the central meridian; choose a nearer one, or use --by exact"
    )
    notes = true.notes + (warning,) * (abs(gap) > _WARNING_M)
    return replace(result, x=found.real, y=found.imag, method=by, notes=notes)
