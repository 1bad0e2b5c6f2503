"""The accuracies that the two papers claim, measured against the exact mapping."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import mp
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.geodesy.auxiliary_point import HALF_SIDE, AuxiliaryPoint
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.zone_methods import cassini
from tablegen.tabulation.evidence import Claim

__all__ = ["STRIP_REMARK", "claims"]

STRIP_REMARK = (
    "(21)d bounds the residual by $K$√2 within $s$/3 of the base line. That is near its value at "
    "the strip’s corners, 1.405$K$; abreast of M it is 13$K$/9 = 1.444$K$."
)
_SIGMA_POINTS = 300


def claims() -> Iterator[Claim]:
    yield _sigma_claim()
    yield from (_square_claim(width) for width in (3, 6))
    yield _strip_claim(2, 5)
    yield _strip_claim(3, 2)


def _sigma_claim() -> Claim:
    mapping, chance, cases = float_mapping(KRASOVSKY), random.Random(1956), []
    for _ in range(_SIGMA_POINTS):
        B = chance.uniform(35, 56) * DEGREE
        l = 3 * DEGREE + chance.uniform(-30, 30) * MINUTE
        first, second = mapping.forward(B, l), mapping.forward(B, l - 6 * DEGREE)
        x, y, _form = rezone_by_sigma(Fraction(first.x), Fraction(first.y))
        cases.append((abs(complex(x - second.x, y - second.y)), B, l))
    worst, B, l = max(cases)
    where = f"B = {format_angle(B)}, l = {format_angle(l)}; {len(cases)} points of the overlap"
    return Claim("1956", "(h) to (k) from the tables, north of 35°", 0.01, worst, "m", where)


def _square_claim(width_deg: int) -> Claim:
    mapping, la, cases = float_mapping(KRASOVSKY), width_deg * DEGREE, []
    for B, offset in product(range(0, 57, 4), (-30, 0, 30)):
        point = AuxiliaryPoint(KRASOVSKY, B * DEGREE, la, la // 2 + offset * MINUTE)
        # The error is analytic in z, so it is greatest on the square's edge.
        for north, east in set(product((-1, 0, 1), repeat=2)) - {(0, 0)}:
            z1 = point.z1 + HALF_SIDE * complex(north, east)
            latitude, l = mapping.inverse(z1.real, z1.imag)
            true = mapping.forward(latitude, l - la)
            error = abs(complex(point.series(z1, 2)) - complex(true.x, true.y))
            cases.append((1000 * error, B, point.lb_arcsec))
    worst, B, lb = max(cases)
    where = f"B₀ = {B}°, lᵇ = {format_angle(lb)}; {len(cases)} points, 0° to 56°"
    name = f"(23) over 24 × 24 km, {width_deg}° zones"
    return Claim("auxiliary point, summary", name, 4, worst, "mm", where)


def _strip_claim(parts: int, square: int) -> Claim:
    edge = [mp.mpc(mp.mpf(k) / 20, mp.mpf(2) / parts) for k in range(21)]
    worst, along = max((float(cassini(*mp.polar(zeta))), float(zeta.real)) for zeta in edge)
    return Claim(
        "auxiliary point, (21)d",
        f"the root within $s$/{parts} of the base line",
        round(square**0.5, 2),
        worst,
        "K",
        f"{along / 2:g} s along the line from M; {len(edge)} points of the strip’s edge",
        (1.445, STRIP_REMARK) if parts == 3 else None,
    )
