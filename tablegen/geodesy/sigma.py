"""Ye Xue'an's change between 6° zones about a point of their boundary (1956).

Lengths are in metres. Δx₁ = x₁ − x₀ and Δy₁ = |y₁| − y₀; the result is x₂ = x₀ + Δx₂ and
|y₂| = y₀ + Δy₂. Written so, the formulas serve both directions. Letters are the paper's.
"""

from typing import NamedTuple

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact, Real, mp, per_precision
from tablegen.geodesy.ellipsoid import Ellipsoid, rho
from tablegen.geodesy.gauss_kruger import exact_mapping

__all__ = ["BoundaryPoint", "Pair", "boundary_point", "second_order"]

_BOUNDARY_ARCSEC = 3 * DEGREE

# The powers of Δx₁ and Δy₁ in the terms of (h), and in those of (i) after the first.
_POWERS_X = ((1, 1), (1, 2), (2, 1), (3, 0), (0, 3), (1, 2), (3, 0))
_POWERS_Y = ((0, 3), (1, 2), (0, 3), (2, 1), (3, 0), (2, 1))


class Pair(NamedTuple):
    x: Real
    y: Real


def second_order(k1: Real, k2: Real, dx: Real, dy: Real) -> Pair:
    """The terms in k₁ and k₂ of Δx₂ and of −Δy₂, which the paper calls dΔx and dΔy."""
    product, squares = dx * dy, dx * dx - dy * dy
    return Pair(-k1 * product - k2 * squares / 2, k1 * squares / 2 - k2 * product)


class BoundaryPoint:
    """The auxiliary point at l = 3°."""

    def __init__(self, ellipsoid: Ellipsoid, latitude_arcsec: Exact) -> None:
        point = exact_mapping(ellipsoid).forward(latitude_arcsec, _BOUNDARY_ARCSEC)
        self.x0, self.y0 = point.x, point.y
        self.theta_arcsec = 2 * point.convergence_arcsec
        theta = self.theta_arcsec / rho()
        cos, self.sin = mp.cos_sin(theta)
        self.versine = 1 - cos
        R2 = ellipsoid.parallel(latitude_arcsec).R ** 2
        self._k = k = self.y0 / R2
        self.k1 = k * (cos + mp.cos(2 * theta))
        self.k2 = k * (self.sin + mp.sin(2 * theta))
        # y₀³/R⁴, y₀²/R⁴, sin θ/R² and sin² θ/R².
        y3, y2, s1, s2 = k * k * self.y0, k * k, self.sin / R2, self.sin**2 / R2
        self._h = [2 * y3 / 3, 3 * y2 / 2, s1 / 2, s2 / 3, -s1 / 6, -2 * s2 / 3, -y2 / 2]
        self._i = [y3 / 3, y2 / 2, s1 / 2, -s2 / 6, 5 * s2 / 6, -s1 / 6, -3 * y2 / 2]

    def sigma_x_terms(self, dx: Real, dy: Real) -> list[Real]:
        """The seven terms of (h)."""
        return [c * m for c, m in zip(self._h, _monomials_x(dx, dy), strict=True)]

    def sigma_y_terms(self, dx: Real, dy: Real) -> list[Real]:
        """The seven terms of (i)."""
        return [c * m for c, m in zip(self._i, _monomials_y(dx, dy), strict=True)]

    def sigma_x(self, dx: Real, dy: Real) -> Real:
        return mp.fdot(self._h, _monomials_x(dx, dy))

    def sigma_y(self, dx: Real, dy: Real) -> Real:
        return mp.fdot(self._i, _monomials_y(dx, dy))

    def d_sigma_x(self, dx: Real, dy: Real) -> Real:
        """Formula (j)."""
        d = second_order(self.k1, self.k2, dx, dy)
        return -self._k * (dx * d.y + dy * d.x) / 2

    def d_sigma_y(self, dx: Real, dy: Real) -> Real:
        """Formula (k)."""
        d = second_order(self.k1, self.k2, dx, dy)
        return self._k * (dx * d.x - dy * d.y) / 2

    def rezone(self, x1: Real, y1: Real) -> Pair:
        """x₂ and y₂ by the formulas, with nothing rounded."""
        dx, dy = x1 - self.x0, abs(y1) - self.y0
        d = second_order(self.k1, self.k2, dx, dy)
        north = dx * (1 - self.versine) - dy * self.sin + d.x
        inward = dy * (1 - self.versine) + dx * self.sin + d.y
        north += self.sigma_x(dx, dy) + self.d_sigma_x(dx, dy)
        inward += self.sigma_y(dx, dy) + self.d_sigma_y(dx, dy)
        return Pair(self.x0 + north, (inward - self.y0) * (1 if y1 > 0 else -1))


def _monomials_x(dx: Real, dy: Real) -> list[Real]:
    return [dx**i * dy**j for i, j in _POWERS_X]


def _monomials_y(dx: Real, dy: Real) -> list[Real]:
    return [dy * dy - dx * dx, *(dx**i * dy**j for i, j in _POWERS_Y)]


@per_precision(1024)
def boundary_point(ellipsoid: Ellipsoid, latitude_arcsec: Exact) -> BoundaryPoint:
    return BoundaryPoint(ellipsoid, latitude_arcsec)
