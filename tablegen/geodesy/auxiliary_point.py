"""Ye Xue'an's change of zone about an auxiliary point anywhere. Formula numbers are his.

lᵃ is the longitude of zone II's central meridian and lᵇ that of the auxiliary point, both counted
from zone I's central meridian. From east to west both are negative.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact, Real, mp, real
from tablegen.geodesy.conformal import (
    Complex,
    Expansion,
    exact_derivatives,
    grid_point,
    transition,
)
from tablegen.geodesy.ellipsoid import Ellipsoid, Parallel, rho
from tablegen.geodesy.gauss_kruger import exact_mapping

__all__ = ["CM_PER_KM2", "HALF_SIDE", "AuxiliaryPoint", "Link", "dv_factor"]

CM_PER_KM2 = 10**8
"""Turns k_η and k_ξ from 1/m into the paper's unit."""
HALF_SIDE = 12_000
"""In metres: the paper gives formula (23) a square of 24 × 24 km."""


class Link(NamedTuple):
    """One step of the chain (28)–(32)."""

    step: Complex
    """From the point before, in zone I."""
    turned: Complex
    """(a₁ + i b₁) times the step."""
    v: Complex
    """v′x + i v′y at this point."""
    z2: Complex


@dataclass(frozen=True)
class AuxiliaryPoint:
    """Its values are kept at the precision in force when they were first asked for."""

    ellipsoid: Ellipsoid
    B_arcsec: Exact
    la_arcsec: Exact
    lb_arcsec: Exact

    @classmethod
    def grossmann(cls, ellipsoid: Ellipsoid, B_arcsec: Exact, la_arcsec: Exact) -> "AuxiliaryPoint":
        """Grossmann's case: on zone II's central meridian. His inverse has lᵇ = 0."""
        return cls(ellipsoid, B_arcsec, la_arcsec, la_arcsec)

    @classmethod
    def hristow(cls, ellipsoid: Ellipsoid, B_arcsec: Exact, la_arcsec: Exact) -> "AuxiliaryPoint":
        """Hristow's case: midway between the central meridians."""
        return cls(ellipsoid, B_arcsec, la_arcsec, Fraction(la_arcsec, 2))

    @property
    def parallel(self) -> Parallel:
        return self.ellipsoid.parallel(self.B_arcsec)

    @cached_property
    def z1(self) -> Complex:
        return grid_point(self.ellipsoid, self.B_arcsec, self.lb_arcsec)

    @cached_property
    def z2(self) -> Complex:
        return grid_point(self.ellipsoid, self.B_arcsec, self.lb_arcsec - self.la_arcsec)

    def rezone_exactly(self, z1: Complex) -> Complex:
        """z₂ by way of latitude and longitude: the measure of every method."""
        B, l = exact_mapping(self.ellipsoid).inverse(z1.real, z1.imag)
        return grid_point(self.ellipsoid, B, l - real(self.la_arcsec))

    @cached_property
    def exact_coefficients(self) -> list[Complex]:
        """c₁ to c₄, the derivatives of the exact mapping."""
        places = (self.lb_arcsec, self.lb_arcsec - self.la_arcsec)
        return transition(*(exact_derivatives(self.parallel, l) for l in places))

    @cached_property
    def coefficients(self) -> list[Complex]:
        """c₁ to c₃ by (4)b. Each term's degree in lᵃ and lᵇ equals its power of cos B₀."""
        p = self.parallel
        a, b = (real(l) * p.cos / rho() for l in (self.la_arcsec, self.lb_arcsec))
        t, t2, h = p.t, p.t2, p.eta2
        a1 = (
            1
            + (1 - t2 + h) * a**2 / 2
            - (1 + h) * a * b
            + (5 - 18 * t2 + t2**2 + 14 * h - 58 * h * t2) * a**4 / 24
            + (1 - 2 * t2 + 3 * h - 10 * h * t2) * a**2 * b**2
            + (-5 + 13 * t2 - 14 * h + 49 * h * t2) * a**3 * b / 6
            + (-1 + 2 * t2 - 4 * h + 14 * h * t2) * a * b**3 / 3
        )
        b1 = t * (
            a + (5 - t2 + 9 * h) * a**3 / 6 - 2 * (1 + 2 * h) * a**2 * b + (1 + 3 * h) * a * b**2
        )
        a2 = t * (-2 * (1 + 2 * h) * a**2 + (1 + 5 * h) * a * b)
        b2 = (
            (1 + h) * a
            + (5 - 13 * t2 + 14 * h - 49 * h * t2) * a**3 / 6
            - 2 * (1 - t2 + 3 * h - 8 * h * t2) * a**2 * b
            + (1 - t2 + 6 * h - 17 * h * t2) * a * b**2 / 2
        )
        a3 = -2 * (1 - t2 + 3 * h - 8 * h * t2) * a**2 + (1 + 6 * h - 12 * h * t2) * a * b
        b3 = -t * (1 + 5 * h + 4 * h**2) * a
        return [mp.mpc(a1, b1), mp.mpc(a2, b2) / p.N, mp.mpc(a3, b3) / p.N**2]

    @cached_property
    def series(self) -> Expansion:
        """(4) with the coefficients of (4)b. To order 2 it is (23), and its second term v′."""
        return Expansion(self.z1, self.z2, self.coefficients)

    @cached_property
    def exact_series(self) -> Expansion:
        return Expansion(self.z1, self.z2, self.exact_coefficients)

    @property
    def k_xi(self) -> Real:
        """−a₂/2, in 1/m."""
        return -self.coefficients[1].real / 2

    @property
    def k_eta(self) -> Real:
        """−b₂/2, in 1/m."""
        return -self.coefficients[1].imag / 2

    @property
    def k_eta_first_order(self) -> Real:
        """Formula (41), which does not depend on lᵇ."""
        p = self.parallel
        return -(1 + p.eta2) * p.cos * real(self.la_arcsec) / (2 * p.N * rho())

    def chain(self, points: Iterable[Complex]) -> Iterator[Link]:
        """(23) from point to point, and at last back to this one, which checks the sums."""
        before, z2, v_before = self.z1, self.z2, 0
        for z1 in (*points, self.z1):
            turned, v = self.coefficients[0] * (z1 - before), self.series.term(2, z1)
            z2 += turned + v - v_before
            yield Link(z1 - before, turned, v, z2)
            before, v_before = z1, v


def dv_factor(p: Parallel) -> Real:
    """tan B_m / ρ° of (44): the part of v′ that is lost with each degree northward."""
    return p.t * DEGREE / rho()
