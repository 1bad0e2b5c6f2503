"""The books' power series for the Gauss–Krüger mapping, in the form that 1959 gives them.

With l in seconds, l′ = 10⁻⁸ l² and y′ = 10⁻¹⁰ y²:

    x = X + l′(a1 + a2 l′) + δx      y = l (b1 + b2 l′) + δy      γ = l (c1 + c2 l′) + δγ
    B = B_f − y′(A1 + A2 y′) − δB    l = y ÷ (b1 + B2 y′) + δl

1975 prints the same series with the terms multiplied out. Formula numbers are those of 1959.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from tablegen.arithmetic import Exact, Real, mp, per_precision, real
from tablegen.geodesy.ellipsoid import Ellipsoid, Parallel, rho

__all__ = ["Series", "forward", "inverse", "series_at"]


def _last_term(factor: Callable[["Series", Real, Real], Real]) -> "cached_property[Real]":
    """Times (cos B ÷ ρ)⁴, on first use, at the precision of the other coefficients."""

    def term(series: "Series") -> Real:
        p = series.parallel
        with mp.workprec(series._bits):
            return (p.cos / rho()) ** 4 * factor(series, p.t2, p.eta2)

    return cached_property(term)


class Series:
    """The coefficients (11), and the small terms (12) and (13), on one parallel."""

    def __init__(self, p: Parallel) -> None:
        self.parallel = p
        t2, eta2 = p.t2, p.eta2
        beta = 10**12 * p.cos**2 / (6 * rho() ** 2)
        self.X = p.X
        self.b1 = p.N * p.cos / rho()
        self.c1 = p.sin
        self.a1 = 10**8 * self.b1 * self.c1 / (2 * rho())
        self.a2 = self.a1 * beta * (5 - t2 + 9 * eta2 + 4 * eta2**2) / 20_000
        self.b2 = self.b1 * beta * (1 - t2 + eta2) / 10_000
        self.c2 = self.c1 * beta * (1 + 3 * eta2 + 2 * eta2**2) / 5_000
        self.A1 = 10**10 * rho() * p.t / (2 * p.M * p.N)
        self.A2 = -(10**10) * self.A1 * (5 + 3 * t2 + eta2 - 9 * eta2 * t2) / (12 * p.N**2)
        self.B2 = 10**10 * p.cos * (1 + 2 * t2 + eta2) / (6 * rho() * p.N)
        self._bits = mp.prec

    # The last terms of (1) to (3), as factors of l⁶ or l⁵; for δB and δl, y is b1 l. They are half
    # the work, and Table I needs none.
    @_last_term
    def _x6(self, t2: Real, eta2: Real) -> Real:
        return self.a1 * (61 - 58 * t2 + t2 * t2) / (360 * 10**8)

    @_last_term
    def _y5(self, t2: Real, eta2: Real) -> Real:
        return self.b1 * (5 - 18 * t2 + t2 * t2 + 14 * eta2 - 58 * eta2 * t2) / 120

    @_last_term
    def _gamma5(self, t2: Real, eta2: Real) -> Real:
        return self.c1 * (2 - t2) / 15

    @_last_term
    def _B6(self, t2: Real, eta2: Real) -> Real:
        return self.A1 * self.b1**2 * (61 + 90 * t2 + 45 * t2 * t2) / (360 * 10**10)

    @_last_term
    def _l5(self, t2: Real, eta2: Real) -> Real:
        return (5 + 44 * t2 + 32 * t2 * t2 - 2 * eta2 - 16 * eta2 * t2) / 360

    def delta_x(self, l: Real | Exact) -> Real:
        """In metres."""
        return self._x6 * _powers(l).sixth

    def delta_y(self, l: Real | Exact) -> Real:
        """In metres."""
        return self._y5 * _powers(l).fifth

    def delta_gamma(self, l: Real | Exact) -> Real:
        """In seconds."""
        return self._gamma5 * _powers(l).fifth

    def delta_B(self, l: Real | Exact) -> Real:
        """In seconds, this being the footpoint's parallel."""
        return self._B6 * _powers(l).sixth

    def delta_l(self, l: Real | Exact) -> Real:
        """In seconds, this being the footpoint's parallel."""
        return self._l5 * _powers(l).fifth

    def x(self, l: Real | Exact) -> Real:
        _, primed, _, sixth = _powers(l)
        return self.X + primed * (self.a1 + self.a2 * primed) + self._x6 * sixth

    def y(self, l: Real | Exact) -> Real:
        first, primed, fifth, _ = _powers(l)
        return first * (self.b1 + self.b2 * primed) + self._y5 * fifth

    def convergence(self, l: Real | Exact) -> Real:
        first, primed, fifth, _ = _powers(l)
        return first * (self.c1 + self.c2 * primed) + self._gamma5 * fifth

    def scale(self, l: Real | Exact) -> Real:
        """m, as 1975 gives it."""
        p = self.parallel
        w2 = (real(l) * p.cos / rho()) ** 2
        return 1 + w2 * (1 + p.eta2) / 2 + w2**2 * (5 - 4 * p.t2) / 24


class _Powers(NamedTuple):
    first: Real
    primed: Real
    fifth: Real
    sixth: Real


@per_precision()
def _powers(l: Real | Exact) -> _Powers:
    """l, l′, l⁵ and l⁶, which a whole column of a table shares."""
    return _Powers(real(l), real(l) ** 2 / 10**8, real(l**5), real(l**6))


@per_precision(4096)
def series_at(ellipsoid: Ellipsoid, latitude_arcsec: Real | Exact) -> Series:
    return Series(ellipsoid.parallel(latitude_arcsec))


def forward(
    ellipsoid: Ellipsoid, B_arcsec: Real | Exact, l_arcsec: Real | Exact
) -> tuple[Real, Real]:
    """x and y by (1)."""
    series = series_at(ellipsoid, B_arcsec)
    return series.x(l_arcsec), series.y(l_arcsec)


def inverse(ellipsoid: Ellipsoid, x: Real | Exact, y: Real | Exact) -> tuple[Real, Real]:
    """B and l by (3), in the form (8)."""
    foot, y = Series(ellipsoid.footpoint(x)), real(y)
    y_prime, first_l = y**2 / mp.mpf(10**10), y / foot.b1
    B = foot.parallel.latitude_arcsec - y_prime * (foot.A1 + foot.A2 * y_prime)
    return B - foot.delta_B(first_l), y / (foot.b1 + foot.B2 * y_prime) + foot.delta_l(first_l)
