"""One conformal projection as a power series in another, about an auxiliary point.

A point of a plane is z = x + iy. Every conformal projection is an analytic function z(U) of
U = q + il, where q is the isometric latitude. So z₂ is an analytic function of z₁, and its
derivatives c_ν = a_ν + i b_ν follow from those of z₁(U) and z₂(U). Formula numbers are those of
Ye Xue'an's auxiliary-point paper.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial
from typing import Any, TypeAlias

from tablegen.arithmetic import Exact, Real, mp, real
from tablegen.geodesy.ellipsoid import Ellipsoid, Parallel, rho
from tablegen.geodesy.gauss_kruger import exact_mapping

__all__ = [
    "Complex",
    "Expansion",
    "exact_derivatives",
    "grid_point",
    "isometric_latitude",
    "latitude_sine",
    "meridian_derivatives",
    "plane_point",
    "series_derivatives",
    "transition",
]

Complex: TypeAlias = Any
"""An mpc of `mp`."""

_ORDER = 4


def plane_point(x: Real | Exact, y: Real | Exact) -> Complex:
    return mp.mpc(real(x), real(y))


def grid_point(ellipsoid: Ellipsoid, B_arcsec: Real | Exact, l_arcsec: Real | Exact) -> Complex:
    """z by the exact Gauss–Krüger mapping."""
    return plane_point(*exact_mapping(ellipsoid).forward(B_arcsec, l_arcsec)[:2])


@dataclass(frozen=True)
class Expansion:
    """z₂ = end + c₁ Δz + c₂ Δz²/2 + c₃ Δz³/6 + …, where Δz = z₁ − start; formula (4)a."""

    start: Complex
    end: Complex
    c: Sequence[Complex]

    def term(self, order: int, z1: Complex) -> Complex:
        return self.c[order - 1] * (z1 - self.start) ** order / factorial(order)

    def __call__(self, z1: Complex, order: int | None = None) -> Complex:
        """z₂, from the terms to that order, or from all."""
        return self.end + sum(self.term(n + 1, z1) for n in range(order or len(self.c)))


def transition(first: Sequence[Complex], second: Sequence[Complex]) -> list[Complex]:
    """The derivatives of z₂ by z₁, from the derivatives of each by U. Lists begin at order 1."""
    inner, rest = (
        [0, *(d / factorial(n) for n, d in enumerate(derivatives, 1))]
        for derivatives in (first, second)
    )
    power, found = inner, []
    for n in range(1, len(inner)):
        # Δz₁ⁿ begins at Uⁿ, so each coefficient follows from what the earlier ones leave.
        coefficient = rest[n] / power[n]
        found.append(coefficient * factorial(n))
        rest = [r - coefficient * p for r, p in zip(rest, power, strict=True)]
        power = [sum(power[j] * inner[k - j] for j in range(k)) for k in range(len(inner))]
    return found


def isometric_latitude(ellipsoid: Ellipsoid, sine: Complex) -> Complex:
    """q from sin B."""
    e = mp.sqrt(real(ellipsoid.e2))
    return mp.atanh(sine) - e * mp.atanh(e * sine)


def latitude_sine(ellipsoid: Ellipsoid, q: Complex) -> Complex:
    """sin B from q, which may be complex."""
    e2 = real(ellipsoid.e2)
    e, sphere = mp.sqrt(e2), q
    # Newton's method on atanh sin B doubles the digits, and starts with two.
    for _ in range(mp.dps.bit_length() - 1):
        sine = mp.tanh(sphere)
        sphere += (q - sphere + e * mp.atanh(e * sine)) * (1 - e2 * sine**2) / (1 - e2)
    return mp.tanh(sphere)


def exact_derivatives(p: Parallel, l_arcsec: Real | Exact) -> list[Complex]:
    """Four derivatives of the Gauss–Krüger z(U), in closed form at the complex latitude of U."""
    ellipsoid, e2 = p.ellipsoid, real(p.ellipsoid.e2)
    U = mp.mpc(isometric_latitude(ellipsoid, p.sin), real(l_arcsec) / rho())
    s = latitude_sine(ellipsoid, U)
    r = real(ellipsoid.a) * mp.sqrt((1 - s**2) / (1 - e2 * s**2))  # N cos B
    w = (1 - s**2) * (1 - e2 * s**2) / (1 - e2)  # ds/dU
    dw_ds = 2 * s * (2 * e2 * s**2 - 1 - e2) / (1 - e2)
    return [r, -r * s, r * (s**2 - w), r * (3 * s * w - s**3 - w * dw_ds)]


def meridian_derivatives(p: Parallel) -> list[Real]:
    """The paper's d₁ … d₇: the derivatives of the Gauss–Krüger z(U) on the central meridian."""
    t, t2, h = p.t, p.t2, p.eta2
    factors = (
        1,
        -t,
        -(1 - t2 + h),
        t * (5 - t2 + 9 * h + 4 * h**2),
        5 - 18 * t2 + t2**2 + 14 * h - 58 * h * t2 + 13 * h**2 - 64 * h**2 * t2,
        -t * (61 - 58 * t2 + t2**2 + 270 * h - 330 * h * t2),
        -(61 - 479 * t2 + 179 * t2**2 - t2**3),
    )
    return [p.N * p.cos**n * factor for n, factor in enumerate(factors, 1)]


def series_derivatives(p: Parallel, l_arcsec: Real | Exact) -> list[Complex]:
    """Four derivatives of z(U), from d₁ … d₇ carried along the parallel to U = il."""
    d, U = meridian_derivatives(p), mp.mpc(0, real(l_arcsec) / rho())
    return [sum(dn * U**j / factorial(j) for j, dn in enumerate(d[n:])) for n in range(_ORDER)]
