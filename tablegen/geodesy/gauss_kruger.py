"""The exact Gauss–Krüger mapping, which shares no series with the books.

The ellipsoid is mapped conformally to a sphere, and the sphere by its transverse Mercator
projection to ζ′. On the central meridian ζ′ is the conformal latitude χ, and the wanted ζ is the
rectifying latitude μ, an elliptic integral. So ζ(ζ′) is the analytic continuation of μ(χ)
(Krüger 1912). Its Fourier coefficients are found here from samples of the integral, as many as the
working precision needs; nothing is expanded in l or in the flattening.
"""

import cmath
import functools
import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NamedTuple

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import Exact, Real, is_trial, mp, per_precision, real
from tablegen.errors import TablegenError, TooManyDigits
from tablegen.geodesy.ellipsoid import Ellipsoid

__all__ = ["GaussKruger", "GeodeticPoint", "GridPoint", "exact_mapping", "float_mapping"]

# The continuation has a branch point at l = 83° on the equator; these keep well away from it.
_L_LIMIT_DEG = 35
_ETA_LIMIT = 0.66
_MOST_TRIAL_DIGITS = 600  # Beyond this, its series takes minutes to set up.


class GridPoint(NamedTuple):
    x: Real
    y: Real
    convergence_arcsec: Real
    scale: Real


class GeodeticPoint(NamedTuple):
    B_arcsec: Real
    l_arcsec: Real


_FLOATS = SimpleNamespace(
    **{name: getattr(math, name) for name in ("asinh", "atan", "atan2", "atanh", "hypot", "pi")},
    **{name: getattr(math, name) for name in ("cos", "sin", "sinh", "sqrt", "tan")},
    mpc=complex,
    arg=cmath.phase,
    cos_sin=lambda z: (cmath.cos(z), cmath.sin(z)),
    eps=2.0**-52,
)


class GaussKruger:
    """One ellipsoid's mapping, in the arithmetic `m`. l counts from the central meridian."""

    def __init__(self, ellipsoid: Ellipsoid, m: Any, number: Callable[[Any], Real]) -> None:
        self._m, self._number = m, number
        self._a, self._e2 = number(ellipsoid.a), number(ellipsoid.e2)
        self._e = m.sqrt(self._e2)
        self._rho = 648_000 / m.pi
        radius, alphas = _rectifying_series(ellipsoid, 2 - int(mp.log10(m.eps)))
        self._radius = number(radius)
        self._terms = [(number(a), number(2 * j * a)) for j, a in enumerate(alphas, 1)][::-1]

    def forward(self, B_arcsec: Real | Exact, l_arcsec: Real | Exact) -> GridPoint:
        m = self._m
        B, l = self._number(B_arcsec) / self._rho, self._number(l_arcsec) / self._rho
        if not abs(l_arcsec) <= _L_LIMIT_DEG * DEGREE:
            raise TablegenError(
                f"the point is {format_angle(abs(l_arcsec))} from the central meridian, past the "
                f"limit of {_L_LIMIT_DEG}°; choose a nearer meridian, by its longitude"
            )
        tau = m.tan(B)
        conformal = _conformal_tangent(m, self._e, tau)
        cos_l, sin_l = m.cos(l), m.sin(l)
        reach = m.hypot(conformal, cos_l)
        zeta, slope = self._rectify(m.mpc(m.atan2(conformal, cos_l), m.asinh(sin_l / reach)))
        gamma = m.atan2(conformal * sin_l, m.hypot(1, conformal) * cos_l) - m.arg(slope)
        scale = abs(slope) * self._radius / self._a * m.sqrt(1 + (1 - self._e2) * tau**2) / reach
        return GridPoint(
            self._radius * zeta.real, self._radius * zeta.imag, gamma * self._rho, scale
        )

    def inverse(self, x: Real | Exact, y: Real | Exact) -> GeodeticPoint:
        m = self._m
        zeta = m.mpc(self._number(x), self._number(y)) / self._radius
        if not (abs(zeta.real) < m.pi / 2 and abs(zeta.imag) <= _ETA_LIMIT):
            raise TablegenError(
                f"x = {float(x):.0f}, y = {float(y):.0f} lies beyond the pole or over 4200 km from "
                "the central meridian; x is the northing, and y the easting without its prefix"
            )

        def correction(guess: Real) -> Real:
            value, slope = self._rectify(guess)
            return (zeta - value) / slope

        sphere = _newton(m, correction, zeta)
        sinh_eta, cos_xi = m.sinh(sphere.imag), m.cos(sphere.real)
        tau = _geodetic_tangent(m, self._e, m.sin(sphere.real) / m.hypot(sinh_eta, cos_xi))
        return GeodeticPoint(m.atan(tau) * self._rho, m.atan2(sinh_eta, cos_xi) * self._rho)

    def _rectify(self, sphere: Real) -> tuple[Real, Real]:
        """ζ and dζ/dζ′ at ζ′, by Clenshaw's sums."""
        cos, sin = self._m.cos_sin(2 * sphere)
        twice = 2 * cos
        value = value_before = slope = slope_before = 0
        for alpha, derived in self._terms:
            value, value_before = twice * value - value_before + alpha, value
            slope, slope_before = twice * slope - slope_before + derived, slope
        return sphere + sin * value, 1 + cos * slope - slope_before


def _newton(m: Any, correction: Callable[[Real], Real], guess: Real) -> Real:
    # Convergence is quadratic, so a step below √ε leaves an error below ε.
    small = m.sqrt(m.eps) / 10
    while abs(step := correction(guess)) > small * max(1, abs(guess)):
        guess += step
    return guess + step


def _conformal_tangent(m: Any, e: Real, tau: Real) -> Real:
    """tan χ from tan B, in the form that cancels nothing (Karney 2011, eq. 7)."""
    secant = m.hypot(1, tau)
    sigma = m.sinh(e * m.atanh(e * tau / secant))
    return tau * m.hypot(1, sigma) - sigma * secant


def _geodetic_tangent(m: Any, e: Real, conformal: Real) -> Real:
    polar = 1 - e * e

    def correction(tau: Real) -> Real:
        found = _conformal_tangent(m, e, tau)
        slope = polar * m.hypot(1, found) * m.hypot(1, tau) / (1 + polar * tau**2)
        return (conformal - found) / slope

    return _newton(m, correction, conformal / polar)


@functools.lru_cache
def _rectifying_series(ellipsoid: Ellipsoid, digits: int) -> tuple[Real, tuple[Real, ...]]:
    """The rectifying radius, and α₁, α₂ … in μ = χ + Σ αⱼ sin 2jχ."""
    if digits > _MOST_TRIAL_DIGITS and is_trial():
        raise TooManyDigits(f"the exact mapping is tried with {_MOST_TRIAL_DIGITS} digits at most")
    # Off the meridian the j-th term grows by exp 2jη, and so does its rounding error.
    count = int(digits / -math.log10(2 * ellipsoid.n * math.exp(2 * _ETA_LIMIT))) + 1
    with mp.workdps(digits + count + 5):
        e2 = real(ellipsoid.e2)
        quadrant = mp.ellipe(e2)
        samples = []
        for k in range(1, count + 4):
            chi = mp.pi / 2 * k / (count + 4)
            B = mp.atan(_geodetic_tangent(mp, mp.sqrt(e2), mp.tan(chi)))
            arc = mp.ellipe(B, e2) - e2 * mp.sin(B) * mp.cos(B) / mp.sqrt(1 - e2 * mp.sin(B) ** 2)
            samples.append((chi, mp.pi / 2 * arc / quadrant - chi))
        alphas = tuple(
            2 * mp.fsum(excess * mp.sin(2 * j * chi) for chi, excess in samples) / (count + 4)
            for j in range(1, count + 1)
        )
        return 2 * real(ellipsoid.a) * quadrant / mp.pi, alphas


@per_precision()
def exact_mapping(ellipsoid: Ellipsoid) -> GaussKruger:
    """The mapping at the working precision. Every table uses this one."""
    return GaussKruger(ellipsoid, mp, real)


@functools.lru_cache
def float_mapping(ellipsoid: Ellipsoid) -> GaussKruger:
    """The same in doubles, for lists of points: good to 10 nm, and many times faster."""
    return GaussKruger(ellipsoid, _FLOATS, float)
