"""The books' ways of working a point. Each opens its book only when it is used."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.arithmetic import Exact, Real
from tablegen.books import Edition, open_book
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.zones import wrapped
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["FORWARD", "INVERSE", "REZONE", "Worked", "ZoneChange"]


class Worked(NamedTuple):
    values: tuple[Real | Exact, ...]
    """Metres and arcseconds."""
    worksheet: Worksheet
    warnings: Sequence[str] = ()


class ZoneChange(NamedTuple):
    ellipsoid: Ellipsoid
    from_arcsec: Exact
    to_arcsec: Exact
    about: tuple[Exact, Exact]
    """B and L of an auxiliary point, for a method that does not choose its own."""
    latitudes: tuple[int, int] | None = None

    @property
    def edition(self) -> Edition:
        return Edition(ellipsoid=self.ellipsoid, latitudes=self.latitudes)


def _forward_by_tables(edition: Edition, B: Exact, L: Exact, meridian: Exact) -> Worked:
    from tablegen.books.gk1959.conversion_forms import forward_by_tables

    found = forward_by_tables(B, meridian + wrapped(L - meridian), meridian, edition=edition)
    return Worked((found.x, found.y, found.convergence_arcsec), found.worksheet)


def _inverse_by_tables(edition: Edition, x: Fraction, y: Fraction, meridian: Exact) -> Worked:
    from tablegen.books.gk1959.conversion_forms import inverse_by_tables

    found = inverse_by_tables(x, y, meridian, edition=edition)
    return Worked((found.B_arcsec, wrapped(found.L_arcsec - meridian)), found.worksheet)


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
}
"""From x and the natural y in one zone to the same in another."""
