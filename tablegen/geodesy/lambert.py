"""Lambert's conformal cone, and its series to and from Gauss–Krüger.

In Ye Xue'an's symbols the cone is z = R₀ (1 − exp −LU), with L = sin B₀ and U = Δq + il counted
from the origin. x is north and y east.
"""

from dataclasses import dataclass

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, mp, per_precision, real
from tablegen.errors import TablegenError
from tablegen.geodesy.conformal import (
    Complex,
    Expansion,
    exact_derivatives,
    grid_point,
    isometric_latitude,
    latitude_sine,
    plane_point,
    series_derivatives,
    transition,
)
from tablegen.geodesy.ellipsoid import LATITUDE_LIMIT_DEG, Ellipsoid, check_latitude, rho
from tablegen.geodesy.gauss_kruger import GeodeticPoint

__all__ = ["Cone"]

_HALF_TURN = 180 * DEGREE
_POLE = 90 * DEGREE


def _east_of(longitude_arcsec: Real | Exact, meridian_arcsec: Real | Exact) -> Real:
    """The difference of two longitudes, the short way round."""
    difference = real(longitude_arcsec) - real(meridian_arcsec)
    return difference - 2 * _HALF_TURN * mp.nint(difference / (2 * _HALF_TURN))


@dataclass(frozen=True)
class Cone:
    """True to scale on two standard parallels; a tangent cone if they are the same."""

    ellipsoid: Ellipsoid
    first_arcsec: Exact
    second_arcsec: Exact
    meridian_arcsec: Exact
    origin_arcsec: Exact | None = None
    """The latitude of the origin; B₀ = arcsin L, as in the paper, if none is given."""
    false_northing: Exact = 0
    false_easting: Exact = 0

    def __post_init__(self) -> None:
        for latitude in (self.first_arcsec, self.second_arcsec):
            check_latitude(latitude)
        if -1 < self.first_arcsec + self.second_arcsec < 1:
            raise TablegenError(
                "standard parallels that balance about the equator make a cylinder, not a cone; "
                "give two whose mean is north or south of it"
            )
        origin, is_northern = self.origin_arcsec or 0, self.first_arcsec + self.second_arcsec > 0
        if not -_POLE < origin < _POLE and origin != (_POLE if is_northern else -_POLE):
            raise TablegenError(
                f"the origin cannot be at {format_angle(origin)}: give a latitude, which may be "
                "that of the pole at the cone's apex"
            )

    @property
    def L(self) -> Real:
        return _constants(self)[0]

    @property
    def R0(self) -> Real:
        """From the apex to the origin; negative in the south."""
        return _constants(self)[1]

    @property
    def origin_latitude_arcsec(self) -> Real:
        given = self.origin_arcsec
        return mp.asin(self.L) * rho() if given is None else real(given)

    def _from_apex(self, B_arcsec: Real | Exact, L_arcsec: Real | Exact) -> Complex:
        L, _, equator = _constants(self)
        q = isometric_latitude(self.ellipsoid, mp.sin(real(B_arcsec) / rho()))
        return equator * mp.exp(-L * mp.mpc(q, _east_of(L_arcsec, self.meridian_arcsec) / rho()))

    def _apex(self) -> Complex:
        return self.R0 + plane_point(self.false_northing, self.false_easting)

    def forward(self, B_arcsec: Real | Exact, L_arcsec: Real | Exact) -> Complex:
        return self._apex() - self._from_apex(B_arcsec, L_arcsec)

    def inverse(self, z: Complex) -> GeodeticPoint:
        """The latitude, and the longitude from Greenwich."""
        L, _, equator = _constants(self)
        ratio = (self._apex() - z) / equator
        if ratio:
            U = -mp.log(ratio) / L
            B = mp.asin(latitude_sine(self.ellipsoid, U.real)) * rho()
            if abs(U.imag) <= mp.pi and round(abs(float(B)), 3) <= LATITUDE_LIMIT_DEG * DEGREE:
                return GeodeticPoint(B, _east_of(U.imag * rho(), -self.meridian_arcsec))
        raise TablegenError(
            f"x = {float(z.real):.0f}, y = {float(z.imag):.0f} lies off the cone's map or past "
            f"latitude {LATITUDE_LIMIT_DEG}°; x is the northing from the origin at "
            f"{format_angle(self.origin_latitude_arcsec)}, and y the easting"
        )

    def derivatives(self, B_arcsec: Real | Exact, L_arcsec: Real | Exact) -> list[Complex]:
        """Four derivatives of z(U): the paper's d_ν = λ₀ (−L)^(ν−1), times exp −LU."""
        first = self.L * self._from_apex(B_arcsec, L_arcsec)
        return [first * (-self.L) ** n for n in range(4)]

    def expansion(
        self,
        B_arcsec: Exact,
        L_arcsec: Exact,
        zone_meridian_arcsec: Exact,
        *,
        to_cone: bool = False,
        exactly: bool = False,
    ) -> Expansion:
        """The series to Gauss–Krüger, or from it, about the auxiliary point at B and L.

        The zone's derivatives come from the paper's d₁ … d₇, or exactly.
        """
        p, l = self.ellipsoid.parallel(B_arcsec), _east_of(L_arcsec, zone_meridian_arcsec)
        in_zone = (exact_derivatives if exactly else series_derivatives)(p, l)
        cone = self.forward(B_arcsec, L_arcsec), self.derivatives(B_arcsec, L_arcsec)
        zone = grid_point(self.ellipsoid, B_arcsec, l), in_zone
        (start, first), (end, second) = (zone, cone) if to_cone else (cone, zone)
        return Expansion(start, end, transition(first, second))


@per_precision()
def _constants(cone: Cone) -> tuple[Real, Real, Real]:
    """L, R₀, and the equator's distance from the apex, which serves even where R₀ is 0."""
    ellipsoid = cone.ellipsoid
    first, second = (ellipsoid.parallel(B) for B in (cone.first_arcsec, cone.second_arcsec))
    q1, q2 = (isometric_latitude(ellipsoid, p.sin) for p in (first, second))
    if abs(q1 - q2) < 1e-12:
        L = first.sin
    else:
        L = mp.log(first.N * first.cos / (second.N * second.cos)) / (q2 - q1)
    equator, origin = first.N * first.cos / L * mp.exp(L * q1), cone.origin_arcsec
    if origin in (_POLE, -_POLE):
        return L, mp.zero, equator
    q0 = isometric_latitude(ellipsoid, L if origin is None else ellipsoid.parallel(origin).sin)
    return L, equator * mp.exp(-L * q0), equator
