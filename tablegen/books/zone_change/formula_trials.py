"""Tries the formulas of the explanation, as typeset, against the exact mapping or each other.

The papers state no bounds for their derivations. Each bound here is this edition's, and is a
little above the terms that the formula leaves out.
"""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from tablegen.angles import DEGREE, MINUTE
from tablegen.arithmetic import mp
from tablegen.books.evidence import TRIALS, Claim
from tablegen.books.formula_values import Symbols
from tablegen.books.zone_change.symbols import (
    about,
    by_formulas,
    on_parallel,
    parts,
    radians,
    rezoned,
    with_base_line,
)
from tablegen.geodesy.auxiliary_point import HALF_SIDE, AuxiliaryPoint, dv_factor
from tablegen.geodesy.conformal import grid_point, isometric_latitude
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import float_mapping
from tablegen.geodesy.lambert import Cone
from tablegen.geodesy.reductions import reduce_exactly

__all__ = ["formula_trials"]

_LATITUDES = (20, 35, 50)
_STEPS = (1 + 1j, 1 - 1j, -1 + 0.5j, -0.5 - 1j)
"""From the auxiliary point, in units of the distance that the method is meant for."""
_SIGMA_REACH = 40_000

Trial = Iterator[tuple[str, float, complex]]
"""The formulas tried, the bound in millimetres, and the error in metres."""


def formula_trials() -> Iterator[Claim]:
    families: Sequence[Callable[[int, complex], Trial]] = (
        _sigma, _starting_series, _series, _reductions, _base_line, _slanting_line, _charts, _cone
    )  # fmt: skip
    for family in families:
        errors: dict[tuple[str, float], list[tuple[float, int]]] = {}
        for degrees, step in product(_LATITUDES, _STEPS):
            for name, bound, error in family(degrees * DEGREE, step):
                errors.setdefault((name, bound), []).append((1000 * abs(error), degrees))
        for (name, bound), found in errors.items():
            worst, degrees = max(found)
            where = f"B₀ = {degrees}°; the worst of {len(found)}"
            yield Claim(TRIALS, name, bound, worst, "mm", where)


def _pair(values: Symbols, pattern: str = "z_2") -> complex:
    return complex(values[pattern.replace("z", "x")], values[pattern.replace("z", "y")])


def _point(B: int, step: complex) -> tuple[AuxiliaryPoint, complex, complex]:
    """An auxiliary point between 3° zones, and a point of its square in both zones."""
    M = AuxiliaryPoint(KRASOVSKY, B, 3 * DEGREE, 105 * MINUTE)
    z1 = complex(M.z1) + HALF_SIDE * step
    return M, z1, rezoned(M, z1)


def _sigma(B: int, step: complex) -> Trial:
    M, step = AuxiliaryPoint.hristow(KRASOVSKY, B, 6 * DEGREE), _SIGMA_REACH * step
    z0, R = complex(M.z1), float(M.parallel.R)
    theta = 2 * radians(float_mapping(KRASOVSKY).forward(B, 3 * DEGREE).convergence_arcsec)
    given = {"R": R, r"\theta": theta, "y_0": z0.imag} | parts(r"\Delta z_1", step)
    true = rezoned(M, z0 + step) - complex(M.z2)

    def error(values: Symbols) -> complex:
        return complex(values[r"\Delta x_2"], values[r"-\Delta y_2"]) - true

    final = by_formulas(given, "factors", "h", "i", "second_order", "j", "k", "increments")
    yield "1956, the working formula with (h) to (k)", 10, error(final)

    first = by_formulas(given, "turned", "a", "fourth_powers", "d", "e", "reduced")
    first = by_formulas(first, "f", "g", "products")
    line = reduce_exactly(KRASOVSKY, (z0.real, z0.imag), ((z0 + step).real, (z0 + step).imag))
    ratio = 10 ** (line.log_ratio / 1e8)
    general = by_formulas(
        given | {"y_m": z0.imag + step.imag / 2, r"\Delta y": step.imag}, "b", "c"
    )
    for excess in (first["m_1"], general["m"], general[r"\frac{d}{s}"] - 1):
        yield "1956, (a) to (c), against the geodesic", 4, abs(step) * (1 + excess - ratio)
    yield "1956, (d), against (a)", 0.001, abs(step) * (first["m"] - first["m_2"] + first["m_1"])
    extra = _pair(first, r"\varepsilon_z")
    yield "1956, (d) and (e), with (j) and (k)", 10, (
        error(first) + extra + _pair(final, r"d\sigma_z")
    )  # fmt: skip
    yield "1956, (f) and (g), against (h) and (i)", 5, (
        _pair(first, r"\sigma_z") + extra - _pair(final, r"\sigma_z")
    )  # fmt: skip


def _starting_series(B: int, step: complex) -> Trial:
    values = by_formulas(on_parallel(KRASOVSKY, B), "direct_terms", "inverse_terms")
    latitude, l = B + step.real * DEGREE, 3 * step.imag * DEGREE
    q, q0 = (isometric_latitude(KRASOVSKY, mp.sin(radians(at))) for at in (latitude, B))
    U = complex(q - q0, radians(l))
    z = complex(*float_mapping(KRASOVSKY).forward(latitude, l)[:2]) - values["X"]
    yield "the series in $d_1$ to $d_7$", 0.2, by_formulas(values | {"U": U}, "direct")["z"] - z
    back = by_formulas(values | {"z": z}, "inverse")["U"]
    yield "the series in $A_1$ to $A_7$", 0.5, values["d_1"] * (back - U)
    found = _pair(by_formulas(values | {"l": radians(l)}, "coordinates"), "z_0")
    yield (
        "the coordinates of the auxiliary point",
        0.2,
        found - complex(grid_point(KRASOVSKY, B, l)),
    )


def _series(B: int, step: complex) -> Trial:
    M, z1, true = _point(B, step)
    values = about(M, z1)
    yield "(2), (4)a and (4)b", 0.2, _pair(by_formulas(values, "4a")) - true
    as_complex = by_formulas(values, "complex_series")[r"\Delta z_2"]
    yield "(4)a in complex numbers", 0.2, complex(M.z2) + as_complex - true

    moved = _pair(by_formulas(values, "3"), r"\Delta z^a")
    his = about(AuxiliaryPoint.grossmann(KRASOVSKY, B, M.la_arcsec), z1)
    yield "(3), which stops at the fourth power", 50, moved - his[r"\Delta z_1"]
    given = {f"c_{n}^G": his[f"c_{n}"] for n in (1, 2, 3)} | {r"\Delta z^a": his[r"\Delta z_1"]}
    yield "(1), about 130 km from its origin", 5, by_formulas(his | given, "1")["z_2"] - true

    for zone, l in ((1, M.lb_arcsec), (2, M.lb_arcsec - M.la_arcsec)):
        at_M = float_mapping(KRASOVSKY).forward(B, l)
        values |= {rf"(\gamma_0)_{zone}": radians(at_M.convergence_arcsec)}
        values |= {f"(m_0)_{zone}": at_M.scale}
    yield "(5), with (4)a", 0.2, _pair(by_formulas(values, "5", "4a")) - true

    values = by_formulas(values, "22", "23", "33")
    yield "(22) and (23)", 4, _pair(values) - true
    link = parts("z_1^P", z1) | parts("z_2^P", _pair(values)) | parts("z_1^Q", complex(M.z1))
    link |= {f"v'_{axis}(P)": values[f"v'_{axis}"] for axis in "xy"}
    link |= {f"v'_{axis}(Q)": values[f"v'_{axis}(M)"] for axis in "xy"}
    closed = _pair(by_formulas(values | link, "28–32"), "z_2^Q")
    yield "(28) to (33), closing on M", 0.001, closed - complex(M.z2)


def _reductions(B: int, step: complex) -> Trial:
    M, z1, true = _point(B, step)
    values = about(M, z1)
    virovets, hungarian = (by_formulas(values, name) for name in ("6", "8"))
    yield "(6), which loses terms of the second order", 1000, _pair(virovets) - true
    yield "(7), against (6)", 10, by_formulas(values, "7")["x_2"] - virovets["x_2"]
    yield "(8)", 2, _pair(hungarian) - true
    yield "(9), against (8)", 2, by_formulas(values, "9")["y_2"] - hungarian["y_2"]


def _base_line(B: int, step: complex) -> Trial:
    M, z1, true = _point(B, step)
    values = by_formulas(with_base_line(M, z1), "12", "11", "13")
    similar = values["z'_2"]
    ends = by_formulas(values, "10")["z_2^N - z_2^S"] - values["z_2^N"] + values["z_2^S"]
    for error in (ends, by_formulas(values, "14")["z'_2"] - similar):
        yield "(10) to (14), against each other", 0.001, error
    yield "(17)", 0.2, similar + by_formulas(values, "17")["v"] - true

    misfit = complex(M.z2) - (values["z_2^N"] + values["z_2^S"]) / 2
    hunger = by_formulas(values | parts("v_z^M", misfit), "19", "18")
    for names in (["15"], ["19a", "16"], ["22", "24", "15"], ["22", "25"], ["22", "26", "25"]):
        yield "(15), (16), (18), (19), (24) to (26)", 2, _pair(by_formulas(hunger, *names)) - true
    yield "(20), which leaves out $k_ξ$", 100, _pair(by_formulas(values, "20", "15")) - true

    values["D"] = float(grid_point(KRASOVSKY, B, M.la_arcsec).imag)
    values[r"\rho"], values[r"\varphi"] = cmath.polar(step)
    for name in ("21a", "21b"):
        residual = by_formulas(values, "21c", name)["|d|"]
        yield "(21)a to (21)c, against the residual", 2, residual - abs(true - similar)
    plane = complex(M.z2) + values["c_1"] * values[r"\zeta"]
    yield "(40), against the residual", 2, by_formulas(values, "40")["|d|"] - abs(true - plane)


def _slanting_line(B: int, step: complex) -> Trial:
    M, z1, true = _point(B, step)
    values = by_formulas(with_base_line(M, z1, bearing=0.6), "34a", "13", "34b")
    yield "(34)a and (34)b", 2, values["z'_2"] + values["v"] - true
    values |= parts(r"[\Delta z_2]", values["z_2^N"] - values["z_2^S"])
    values |= parts("z_1^P", values["z_1^S"]) | parts("z_2^P", values["z_2^S"]) | parts("z_1^Q", z1)
    chained = _pair(by_formulas(values, "36", "37", "35", "38", "39"), "z_2^Q")
    yield "(35) to (39), against (13)", 0.001, chained - values["z'_2"]


def _charts(B: int, step: complex) -> Trial:
    """The chart for B, corrected for an auxiliary point a degree further north."""
    M, z1, _true = _point(B, step)
    values = about(M, z1) | {"B_m": radians(B), "dB": 1}
    values = by_formulas(values, "41", "43", "42")
    north = _point(B + DEGREE, step)[0]
    area = HALF_SIDE**2 * abs(step) ** 2
    k_eta, true = values[r"k_\eta"], float(north.k_eta_first_order)
    yield "(41) to (43)", 0.5, area * (k_eta + values[r"dk_\eta"] - true)
    corrected = by_formulas(values | {"v": area * k_eta}, "44")
    yield "(44)", 0.5, corrected["v"] + corrected["dv"] - area * true
    factor = f"{float(dv_factor(M.parallel)):.3g}"
    dv = by_formulas(corrected, "45", factor=factor)["dv"]
    sizes = {"|v|": abs(corrected["v"]), "|dv|": abs(dv)}
    dB = 10 ** by_formulas(sizes, "46", factor=factor)[r"\lg\,|dB|"]
    yield "(45) and (46), against (44)", 0.1, dv * dB - corrected["dv"]


def _cone(B: int, step: complex) -> Trial:
    cone = Cone(KRASOVSKY, B - DEGREE, B + DEGREE, 0)
    n, R0 = float(cone.L), float(cone.R0)
    K = R0 - float(cone.forward(0, 0).real)
    values: Symbols = {"n": n, "K": K, "e": math.sqrt(KRASOVSKY.e2), "p_0": math.acos(n)}
    values = by_formulas(values, "apex")
    yield "Lambert’s $R_0$", 0.001, values["R_0"] - R0

    latitude, l = B + round(step.real * DEGREE), round(2 * step.imag * DEGREE)
    q, q0 = (isometric_latitude(KRASOVSKY, sine) for sine in (mp.sin(radians(latitude)), n))
    values |= {"U": complex(q - q0, radians(l))}
    true, U = complex(cone.forward(latitude, l)), values["U"]
    for order in range(1, 8):
        terms = by_formulas(values | {r"\nu": order}, "cone_terms", "cone")
        values |= {f"{letter}_{order}": terms[rf"{letter}_\nu"] for letter in "dAf"}
    back = by_formulas(values | {"z": true}, "inverse")["U"]
    for error in (
        terms["z"] - true,
        by_formulas(values, "direct")["z"] - true,
        R0 * n * (back - U),
    ):
        yield "Lambert’s series and their sum", 0.1, error

    zone = by_formulas(on_parallel(KRASOVSKY, latitude), "direct_terms")
    for order in range(1, 5):
        powers = range(8 - order)
        terms_of_g = (
            zone[f"d_{order + k}"] * (1j * U.imag) ** k / math.factorial(k) for k in powers
        )
        values[f"g_{order}"] = sum(terms_of_g)
    c = by_formulas(values, "transition")
    away = 50_000 * step
    found = sum(c[f"c_{k}"] * away**k / math.factorial(k) for k in range(1, 5))
    exactly = grid_point(KRASOVSKY, *cone.inverse(true + away)) - grid_point(KRASOVSKY, latitude, l)
    yield "from the cone to a zone by $c_1$ to $c_4$", 0.1, found - complex(exactly)
