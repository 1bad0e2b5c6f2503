"""The older ways of changing zone that Ye Xue'an's auxiliary-point paper examines.

Formula numbers are his. Each takes z₁ = x₁ + iy₁ and gives z₂, in metres.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from tablegen.arithmetic import Exact, Real, mp, real
from tablegen.errors import TablegenError
from tablegen.geodesy.auxiliary_point import AuxiliaryPoint
from tablegen.geodesy.conformal import Complex, grid_point

__all__ = ["BaseLine", "cassini", "hungarian", "plane_residual", "virovets"]


def _turn(point: AuxiliaryPoint) -> Complex:
    """p + iq: the turn through (γ₀)₁ − (γ₀)₂, which by (5) is the direction of c₁."""
    return mp.sign(point.exact_coefficients[0])


def virovets(point: AuxiliaryPoint, z1: Complex, *, mid_line: bool = False) -> Complex:
    """Formula (6), with m at the auxiliary point; or, as in 1975, at the middle of the line."""
    twice_R2 = 2 * point.parallel.R**2
    step = z1 - point.z1
    turned = step * _turn(point)
    y1, y2 = point.z1.imag, point.z2.imag
    delta = step.real * (y1 - y2) / twice_R2
    if mid_line:
        y1, y2 = y1 + step.imag / 2, y2 + turned.imag / 2
    return point.z2 + turned * mp.expj(delta) * (1 + (y2**2 - y1**2) / twice_R2)


def hungarian(point: AuxiliaryPoint, z1: Complex) -> Complex:
    """Formula (8): the line's reductions of length and direction, to 1/R² in each zone."""
    R2 = point.parallel.R**2

    def reductions(y0: Real, step: Complex) -> tuple[Real, Real]:
        length = 1 + (y0 + step.imag / 2) ** 2 / (2 * R2) + step.imag**2 / (24 * R2)
        return length, step.real * (y0 + step.imag / 3) / (2 * R2)

    step = z1 - point.z1
    turned = step * _turn(point)
    m1, delta1 = reductions(point.z1.imag, step)
    m2, delta2 = reductions(point.z2.imag, turned)
    return point.z2 + turned * m2 / m1 * mp.mpc(1, delta1 - delta2)


def plane_residual(y0: Real, radius: Real, distance: Real) -> Real:
    """|d| of (40), which a₁ and b₁ alone leave. The central meridians are y₀ apart."""
    return abs(y0) * distance**2 / (2 * radius**2)


def cassini(rho: Real, phi: Real) -> Real:
    """The root in (21), at ρ half base lines from the middle and φ radians from the line."""
    return abs((rho * mp.expj(phi)) ** 2 - 1)


@dataclass(frozen=True)
class BaseLine:
    """A line of zone I with its middle M at the auxiliary point, and ends known in both zones."""

    middle: AuxiliaryPoint
    length: Real | Exact
    bearing: Real | Exact = 0
    """α, in radians from grid north."""

    def __post_init__(self) -> None:
        if not self.length > 0:
            raise TablegenError(f"a base line needs a length above 0 m, not {self.length}")

    @cached_property
    def _half(self) -> Complex:
        return real(self.length) / 2 * mp.expj(real(self.bearing))

    @cached_property
    def _ends(self) -> list[Complex]:
        """S and N in zone II."""
        return [self.middle.rezone_exactly(self.middle.z1 + s * self._half) for s in (-1, 1)]

    @cached_property
    def c(self) -> Complex:
        """c₁ + ic₂ of (12), (34)a and (38)."""
        return (self._ends[1] - self._ends[0]) / (2 * self._half)

    def similarity(self, z1: Complex) -> Complex:
        """The plane similarity (13) that fits both ends."""
        return self._ends[0] + self.c * (z1 - self.middle.z1 + self._half)

    def chain(self, points: Iterable[Complex]) -> Iterator[Complex]:
        """(39): the similarity step by step from S, and at last to N, which checks the sums."""
        before, z2 = self.middle.z1 - self._half, self._ends[0]
        for z1 in (*points, self.middle.z1 + self._half):
            z2, before = z2 + self.c * (z1 - before), z1
            yield z2

    def _span(self, z1: Complex) -> Complex:
        return (z1 - self.middle.z1) ** 2 - self._half**2

    def extended_hunger(self, z1: Complex) -> Complex:
        """(17), with the coefficients of (4)b; for a slanting line its first part is (34)b."""
        _, c2, c3 = self.middle.coefficients
        return self.similarity(z1) + (c2 / 2 + c3 * (z1 - self.middle.z1) / 6) * self._span(z1)

    def hunger(self, z1: Complex) -> Complex:
        """(18), with k_ξ + i k_η found by (19) from the misfit at M."""
        k = (self.middle.z2 - self.similarity(self.middle.z1)) / self._half**2
        return self.similarity(z1) - k * self._span(z1)

    def schroeder_kaestner(self, z1: Complex) -> Complex:
        """(20), which leaves k_ξ out."""
        k_eta = -(self.middle.z1 - self.middle.z2).imag / (2 * self.middle.parallel.R**2)
        return self.similarity(z1) - mp.mpc(0, k_eta) * self._span(z1)

    def residual(self, z1: Complex, *, refined: bool = False) -> Real:
        """|d| that the similarity leaves, by (21)b; or by (21)a if refined."""
        M = self.middle
        y0, yM = grid_point(M.ellipsoid, M.B_arcsec, M.la_arcsec).imag, M.z1.imag
        r0 = M.parallel.R
        K = plane_residual(y0, r0, real(self.length) / 2)
        factor = 1 + (2 * y0**2 / 3 - 2 * y0 * yM + yM**2 / 2) / r0**2 if refined else 1
        return K * cassini(*mp.polar((z1 - M.z1) / self._half)) * factor
