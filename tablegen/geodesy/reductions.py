"""From the ellipsoid to the Gauss–Krüger plane: directions, distances and triangles.

x and y are natural coordinates in metres, and angles are in seconds. A direction reduction δ is
added to the direction of a geodesic's image to give that of its chord. Formula numbers are 1959's.
"""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from geographiclib.geodesic import Geodesic

from tablegen.angles import DEGREE
from tablegen.arithmetic import Real
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping

__all__ = [
    "Line",
    "PlaneTriangle",
    "Point",
    "Reducer",
    "Triangle",
    "angle_corrections",
    "exact_triangle",
    "plane_triangle",
    "reduce_by_formula",
    "reduce_exactly",
    "spherical_excess",
]

_RHO = 648_000 / math.pi
_HALF_TURN = 180 * DEGREE

Point = tuple[Real, Real]


class Line(NamedTuple):
    """The reductions of the line from point 1 to point 2."""

    delta_12_arcsec: Real
    delta_21_arcsec: Real
    log_ratio: Real
    """10⁸ (log d − log S), for the chord d and the geodesic S."""


Reducer = Callable[[Point, Point], Line]


class Triangle(NamedTuple):
    """A triangle on the ellipsoid, given by its corner A, its side AB and its angles."""

    B_arcsec: Real
    L_arcsec: Real
    meridian_arcsec: Real
    azimuth_arcsec: Real
    """Of AB at A."""
    log_side: Real
    """Of AB, in metres."""
    angles_arcsec: Sequence[Real]
    """At A, B and C."""
    turn: int = -1
    """−1 where C lies to the left of AB, and 1 where it lies to the right."""

    @property
    def l_arcsec(self) -> Real:
        return (self.L_arcsec - self.meridian_arcsec + _HALF_TURN) % (2 * _HALF_TURN) - _HALF_TURN


class PlaneTriangle(NamedTuple):
    corners: Sequence[Point]
    """A, B and C."""
    angles_arcsec: Sequence[Real]
    corrections_arcsec: Sequence[Real]
    """δu at each corner. Their sum is minus the spherical excess."""
    misclosure_arcsec: Real
    """What the given angles exceed 180° and the excess by. Each gives up a third of it."""


@functools.lru_cache
def _geodesics(ellipsoid: Ellipsoid) -> Any:
    return Geodesic(float(ellipsoid.a), float(ellipsoid.f))


def reduce_exactly(ellipsoid: Ellipsoid, first: Point, second: Point) -> Line:
    """From the exact mapping and the geodesic itself, with no series in y/R."""
    mapping = float_mapping(ellipsoid)
    ends = [mapping.inverse(*point) for point in (first, second)]
    geodesic = _geodesics(ellipsoid).Inverse(*(angle / DEGREE for end in ends for angle in end))
    delta_x, delta_y = float(second[0] - first[0]), float(second[1] - first[1])
    chord = math.atan2(delta_y, delta_x) * _RHO
    delta_12, delta_21 = (
        math.remainder(
            chord - azimuth * DEGREE + mapping.forward(*end).convergence_arcsec, 2 * _HALF_TURN
        )
        for azimuth, end in zip((geodesic["azi1"], geodesic["azi2"]), ends, strict=True)
    )
    ratio = math.hypot(delta_x, delta_y) / geodesic["s12"]
    return Line(delta_12, delta_21, 1e8 * math.log10(ratio))


def _mean_parallel(ellipsoid: Ellipsoid, x: Real) -> tuple[float, float]:
    """R and η² t at the footpoint of x."""
    parallel = ellipsoid.parallel(float_mapping(ellipsoid).inverse(x, 0).B_arcsec)
    return float(parallel.R), float(parallel.eta2 * parallel.t)


def reduce_by_formula(ellipsoid: Ellipsoid, first: Point, second: Point, order: int = 1) -> Line:
    """By (4) and (5), less the terms that (9) and (10) drop for that order of triangulation."""
    (x1, y1), (x2, y2) = (map(float, point) for point in (first, second))
    delta_x, delta_y, y_m = x2 - x1, y2 - y1, (y1 + y2) / 2
    R, eta2_t = _mean_parallel(ellipsoid, (x1 + x2) / 2)
    sigma, sixth, last, sigma_3 = y_m, 0.0, 0.0, y_m**2
    if order <= 2:
        sixth = delta_y / 6
        sigma_3 += delta_y**2 / 12
    if order == 1:
        sigma -= y_m**3 / (3 * R**2)
        last = _RHO * eta2_t * delta_y * y_m**2 / R**3
        sigma_3 -= y_m**4 / (6 * R**2)
    f = _RHO / (2 * R**2)
    return Line(
        -f * delta_x * (sigma - sixth) - last,
        f * delta_x * (sigma + sixth) + last,
        1e8 * math.log10(math.e) / (2 * R**2) * sigma_3,
    )


def spherical_excess(ellipsoid: Ellipsoid, corners: Sequence[Point]) -> float:
    """ρ × area ÷ R², from the geodesic triangle's area: a check that uses no reduction."""
    polygon = _geodesics(ellipsoid).Polygon()
    points = [float_mapping(ellipsoid).inverse(*corner) for corner in corners]
    for B, l in points:
        polygon.AddPoint(B / DEGREE, l / DEGREE)
    R = float(ellipsoid.parallel(sum(B for B, _ in points) / 3).R)
    return _RHO * abs(float(polygon.Compute()[2])) / R**2


def plane_triangle(ellipsoid: Ellipsoid, given: Triangle, reduce: Reducer) -> PlaneTriangle:
    """The triangle on the plane by (28) and (29), reduced again until its corners stand still."""
    start = float_mapping(ellipsoid).forward(given.B_arcsec, given.l_arcsec)
    A = start.x, start.y
    AB, corrections = Line(0, 0, 0), [0.0, 0.0, 0.0]
    # Each round shrinks the error by about y Δx / R², which is under 0.01 anywhere in a zone.
    for _ in range(8):
        angles = [float(u) + du for u, du in zip(given.angles_arcsec, corrections, strict=True)]
        misclosure = sum(angles) - _HALF_TURN
        plane = [angle - misclosure / 3 for angle in angles]
        at_A, at_B, at_C = (angle / _RHO for angle in plane)
        bearing = (given.azimuth_arcsec - start.convergence_arcsec + AB.delta_12_arcsec) / _RHO
        chord = 10 ** (float(given.log_side) + AB.log_ratio / 1e8)
        B = _laid_off(A, bearing, chord)
        C = _laid_off(A, bearing + given.turn * at_A, chord * math.sin(at_B) / math.sin(at_C))
        AB = reduce(A, B)
        corrections = angle_corrections(AB, reduce(A, C), reduce(B, C), given.turn)
    return PlaneTriangle((A, B, C), plane, corrections, misclosure)


def exact_triangle(ellipsoid: Ellipsoid, given: Triangle) -> PlaneTriangle:
    return plane_triangle(ellipsoid, given, functools.partial(reduce_exactly, ellipsoid))


def angle_corrections(AB: Line, AC: Line, BC: Line, turn: int) -> list[Real]:
    """δu at A, B and C: the reduction of the angle's right arm less that of its left."""
    return [
        turn * (AC.delta_12_arcsec - AB.delta_12_arcsec),
        turn * (AB.delta_21_arcsec - BC.delta_12_arcsec),
        turn * (BC.delta_21_arcsec - AC.delta_21_arcsec),
    ]


def _laid_off(start: Point, bearing: float, distance: float) -> Point:
    return start[0] + distance * math.cos(bearing), start[1] + distance * math.sin(bearing)
