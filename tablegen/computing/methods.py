"""The books' ways of working a point. Each opens its book only when it is used."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import DEGREE, MINUTE, full_angle, meridian_text
from tablegen.arithmetic import Exact, Real
from tablegen.books import Edition, open_book
from tablegen.errors import TablegenError, unknown
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.zones import wrapped
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["FORWARD", "INVERSE", "REZONE", "Worked", "ZoneChange", "check_method"]


_ABOUT_A_POINT = ("sigma", "point", "series")
_SHEET_ARCSEC = 5 * MINUTE, 450


class Worked(NamedTuple):
    values: tuple[Real | Exact, ...]
    """Metres and arcseconds."""
    worksheet: Worksheet
    warnings: Sequence[str] = ()
    is_compared: bool = False
    """The worksheet already ends with its difference from the exact answer."""


class ZoneChange(NamedTuple):
    ellipsoid: Ellipsoid
    from_arcsec: Exact
    to_arcsec: Exact
    about: tuple[Exact, ...]
    """B of the auxiliary point, and perhaps L; empty to let the method choose."""
    latitudes: tuple[int, int] | None = None

    @property
    def edition(self) -> Edition:
        return Edition(ellipsoid=self.ellipsoid, latitudes=self.latitudes)


def check_method(by: str, methods: Iterable[str], about: object = None) -> None:
    """Refuse an unknown method, and an auxiliary point for a method that has none."""
    if by not in (names := ["exact", *methods]):
        raise unknown("method", by, names)
    if about is not None and by not in _ABOUT_A_POINT:
        fitting = " or ".join(f"--by {name}" for name in names if name in _ABOUT_A_POINT)
        raise TablegenError(f"only {fitting} works about a chosen point; add it, or drop --about")


def _forward_by_tables(edition: Edition, B: Exact, L: Exact, meridian: Exact) -> Worked:
    from tablegen.books.gk1959.conversion_forms import forward_by_tables

    found = forward_by_tables(B, meridian + wrapped(L - meridian), meridian, edition=edition)
    return Worked((found.x, found.y, found.convergence_arcsec), found.worksheet, is_compared=True)


def _inverse_by_tables(edition: Edition, x: Fraction, y: Fraction, meridian: Exact) -> Worked:
    from tablegen.books.gk1959.conversion_forms import inverse_by_tables

    found = inverse_by_tables(x, y, meridian, edition=edition)
    return Worked(
        (found.B_arcsec, wrapped(found.L_arcsec - meridian)), found.worksheet, is_compared=True
    )


def _forward_by_corners(edition: Edition, B: Exact, L: Exact, meridian: Exact) -> Worked:
    from tablegen.books.gk1975.point_forms import interpolate_point

    book = open_book("gk1975", edition)
    x, y, worksheet = interpolate_point(book, B, L, meridian)
    return Worked((x, y), worksheet)


def _rezone_by_corners(change: ZoneChange, x: Fraction, y: Fraction) -> Worked:
    from tablegen.books.gk1975.point_forms import change_zone

    book = open_book("gk1975", change.edition)
    x, y, worksheet = change_zone(
        book, change.ellipsoid, x, y, change.from_arcsec, change.to_arcsec
    )
    return Worked((x, y), worksheet)


def _rezone_by_sigma(change: ZoneChange, x: Fraction, y: Fraction) -> Worked:
    from tablegen.books.zone_change.sigma_form import rezone_by_sigma

    apart = wrapped(change.to_arcsec - change.from_arcsec)
    if abs(apart) != 6 * DEGREE:
        raise TablegenError(
            "the σ tables serve central meridians 6° apart, and no others; "
            "use --by point or --by exact"
        )
    boundary = wrapped(change.from_arcsec + apart // 2)
    if change.about[1:] and not -1 <= wrapped(change.about[1] - boundary) <= 1:
        raise TablegenError(
            f"the σ tables' auxiliary point lies on the boundary, at {meridian_text(boundary)}, "
            f"not {full_angle(change.about[1])}; give --about its latitude alone"
        )
    # To the second, so that 35.3333 names the row of 35°20′.
    row = round(change.about[0]) if change.about else None
    x, y, worksheet = rezone_by_sigma(x, y, change.edition, eastward=apart > 0, latitude_arcsec=row)
    return Worked((x, y), worksheet)


def _rezone_by_point(change: ZoneChange, x: Fraction, y: Fraction) -> Worked:
    from tablegen.books.zone_change.point_form import auxiliary_point, chain_form, spread_warnings
    from tablegen.geodesy.conformal import plane_point

    if len(change.about) == 1:
        raise TablegenError("--by point needs both B and L after --about, or x and y")
    if change.about:
        about = change.about[0], change.about[1]
    else:
        place = float_mapping(change.ellipsoid).inverse(x, y)
        B, l = (round(v / step) * step for v, step in zip(place, _SHEET_ARCSEC, strict=True))
        about = B, change.from_arcsec + l
    point = auxiliary_point(change.ellipsoid, about, change.from_arcsec, change.to_arcsec)
    z1 = plane_point(x, y)
    z2 = point.series(z1, 2)
    return Worked((z2.real, z2.imag), chain_form(point, [("P", z1)]), spread_warnings(point, [z1]))


FORWARD: dict[str, Callable[[Edition, Exact, Exact, Exact], Worked]] = {
    "tables": _forward_by_tables,
    "corners": _forward_by_corners,
}
"""From B, L and the central meridian to x, y and, if the book gives it, the convergence."""

INVERSE: dict[str, Callable[[Edition, Fraction, Fraction, Exact], Worked]] = {
    "tables": _inverse_by_tables,
}
"""From x, the natural y and the central meridian to B and l."""

REZONE: dict[str, Callable[[ZoneChange, Fraction, Fraction], Worked]] = {
    "corners": _rezone_by_corners,
    "sigma": _rezone_by_sigma,
    "point": _rezone_by_point,
}
"""From x and the natural y in one zone to the same in another."""
