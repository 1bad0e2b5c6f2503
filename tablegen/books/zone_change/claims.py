"""The accuracies that the two papers claim, measured against the exact mapping."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import mp
from tablegen.books.edition import Edition
from tablegen.books.evidence import Claim, record_of
from tablegen.books.zone_change.charts import overlap_corners, overlap_means
from tablegen.books.zone_change.formula_trials import formula_trials
from tablegen.books.zone_change.plan import CHART_LATITUDE
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.geodesy.auxiliary_point import CM_PER_KM2, HALF_SIDE, AuxiliaryPoint, dv_factor
from tablegen.geodesy.conformal import Complex, Expansion
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.zone_methods import cassini

__all__ = ["claims"]

_SIGMA_POINTS = 300


def claims() -> Iterator[Claim]:
    yield _sigma_claim()
    yield from (_square_claim(width) for width in (3, 6))
    yield _chart_claim()
    yield _strip_claim(2, 5)
    yield _strip_claim(3, 2)
    yield from formula_trials()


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


def _square_errors(point: AuxiliaryPoint, c2: Complex) -> Iterator[float]:
    """Of (23), in millimetres. They are analytic in z, so greatest on the square's edge."""
    mapping = float_mapping(KRASOVSKY)
    formula = Expansion(point.z1, point.z2, [point.coefficients[0], c2])
    for north, east in product((-1, 0, 1), repeat=2):
        if north or east:
            z1 = point.z1 + HALF_SIDE * complex(north, east)
            B, l = mapping.inverse(z1.real, z1.imag)
            true = mapping.forward(B, l - point.la_arcsec)
            yield 1000 * abs(complex(formula(z1)) - complex(true.x, true.y))


def _chart_claim() -> Claim:
    k_eta, k_xi = overlap_means(Edition())
    factor, cases = dv_factor(KRASOVSKY.parallel(CHART_LATITUDE)), []
    for number, point in enumerate(overlap_corners(Edition()), 1):
        kept = 1 - factor * (point.B_arcsec - CHART_LATITUDE) / DEGREE
        c2 = -2 * mp.mpc(k_xi, k_eta) * kept / CM_PER_KM2
        cases += [(error, number) for error in _square_errors(point, c2)]
    worst, number = max(cases)
    name = "(23) over 24 × 24 km with the charts’ mean $k$ and (45), read without error"
    where = f"about point {number} of A10; {len(cases)} points"
    return Claim("auxiliary point, summary", name, 4, worst, "mm", where)


def _square_claim(width_deg: int) -> Claim:
    la, cases = width_deg * DEGREE, []
    for B, offset in product(range(0, 57, 4), (-30, 0, 30)):
        point = AuxiliaryPoint(KRASOVSKY, B * DEGREE, la, la // 2 + offset * MINUTE)
        errors = _square_errors(point, point.coefficients[1])
        cases += [(error, B, point.lb_arcsec) for error in errors]
    worst, B, lb = max(cases)
    where = f"B₀ = {B}°, lᵇ = {format_angle(lb)}; {len(cases)} points, 0° to 56°"
    name = f"(23) over 24 × 24 km, {width_deg}° zones"
    return Claim("auxiliary point, summary", name, 4, worst, "mm", where)


def _strip_claim(parts: int, square: int) -> Claim:
    edge = [mp.mpc(mp.mpf(k) / 20, mp.mpf(2) / parts) for k in range(21)]
    worst, along = max((float(cassini(*mp.polar(zeta))), float(zeta.real)) for zeta in edge)
    return record_of("zone-change").claim(
        "auxiliary point, (21)d",
        f"the root within $s$/{parts} of the base line",
        round(square**0.5, 2),
        worst,
        "K",
        f"{along / 2:g} s along the line from M; {len(edge)} points of the strip’s edge",
    )
