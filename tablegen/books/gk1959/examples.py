"""The three worked examples of §4, from their given values, in any edition."""

import functools
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import DEGREE, arcsec
from tablegen.arithmetic import rounded
from tablegen.books.edition import Edition
from tablegen.books.gk1959.coefficients import LATITUDES
from tablegen.books.gk1959.conversion_forms import forward_by_tables, inverse_by_tables
from tablegen.books.gk1959.triangle_forms import triangle_by_tables
from tablegen.books.gk1959.volume import open_volume
from tablegen.geodesy.reductions import PlaneTriangle, Triangle, exact_triangle
from tablegen.language import in_language
from tablegen.tabulation.worksheet import Worksheet

__all__ = ["Examples", "work_examples"]

_DEGREE = 21
_GIVEN = Triangle(
    arcsec(_DEGREE, 59, "42.0172"),
    arcsec(113, 25, "31.4880"),
    111 * DEGREE,
    arcsec(180, 58, "56.242"),
    Fraction("4.37953441"),
    (arcsec(56, 40, "5.568"), arcsec(83, 13, "35.937"), arcsec(40, 6, "20.382")),
)


class Examples(NamedTuple):
    given: Triangle
    """Its corner A is the point of examples 1 and 2."""
    footpoint_arcsec: Fraction
    forward: Worksheet
    inverse: Worksheet
    triangle: Worksheet
    plane: PlaneTriangle


def _given(edition: Edition) -> Triangle:
    """The original's triangle, or a like one where a companion volume does not reach it."""
    south, north = edition.latitudes or LATITUDES
    if south <= _DEGREE < north - 1:
        return _GIVEN
    moved = _GIVEN._replace(B_arcsec=arcsec((south + north) // 2, 39, "42.0172"))
    misclosure = exact_triangle(edition.ellipsoid, moved).misclosure_arcsec
    at_A, at_B, at_C = moved.angles_arcsec
    return moved._replace(angles_arcsec=(at_A, at_B, at_C - rounded(misclosure, 3)))


@functools.lru_cache(maxsize=2)
def work_examples(edition: Edition) -> Examples:
    given = _given(edition)
    meridian = given.meridian_arcsec
    with in_language(edition.language):
        forward = forward_by_tables(given.B_arcsec, given.L_arcsec, meridian, edition)
        inverse = inverse_by_tables(forward.x, forward.y, meridian, edition)
        plane, triangle = triangle_by_tables(given, 1, edition)
    return Examples(
        given,
        open_volume(edition).footpoint(forward.x).value,
        forward.worksheet,
        inverse.worksheet,
        triangle,
        plane,
    )
