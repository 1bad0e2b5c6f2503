"""The values of the symbols in the printed formulas, for a given auxiliary point and step."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

from tablegen.arithmetic import fixed
from tablegen.books.formula_values import Symbols, work
from tablegen.geodesy.auxiliary_point import HALF_SIDE, AuxiliaryPoint
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import float_mapping

__all__ = [
    "about",
    "by_formulas",
    "ellipsoid_figures",
    "on_parallel",
    "parts",
    "radians",
    "rezoned",
    "with_base_line",
]


def by_formulas(values: Mapping[str, Any], *names: str, **figures: str) -> Symbols:
    """The values, with all that the book's formulas of these names make of them."""
    return work("zone-change", values, *names, **figures)


def radians(arcsec: Any) -> float:
    return math.radians(arcsec / 3600)


def parts(pattern: str, z: complex) -> Symbols:
    """A point under its three names: the pattern "z_1^N" gives x_1^N and y_1^N too."""
    return {pattern: z, pattern.replace("z", "x"): z.real, pattern.replace("z", "y"): z.imag}


def ellipsoid_figures(ellipsoid: Ellipsoid) -> dict[str, str]:
    """The constants in the formulas for the radii and the meridian's length, as printed."""
    arc = zip(("linear", "sin2", "sin4", "sin6"), ellipsoid.arc_coefficients(), strict=False)
    return {
        "c": fixed(ellipsoid.c, 4),
        "second_e2": fixed(ellipsoid.second_e2, 12),
        **{name: fixed(abs(coefficient), 4) for name, coefficient in arc},
    }


def on_parallel(ellipsoid: Ellipsoid, B_arcsec: Any) -> Symbols:
    """B₀, t, η₀, N, R and X, by the printed formulas."""
    values = {"B_0": radians(B_arcsec)}
    found = by_formulas(values, "radii", "arc", **ellipsoid_figures(ellipsoid))
    return found | {r"\eta_0": math.sqrt(found[r"\eta_0^2"])}


def rezoned(M: AuxiliaryPoint, z1: complex) -> complex:
    """The point in zone 2, by way of its latitude and longitude."""
    mapping = float_mapping(M.ellipsoid)
    B, l = mapping.inverse(z1.real, z1.imag)
    return complex(*mapping.forward(B, l - M.la_arcsec)[:2])


def about(M: AuxiliaryPoint, z1: complex) -> Symbols:
    """What the formulas take as given for a point near M, with the coefficients by (4)b."""
    values = on_parallel(M.ellipsoid, M.B_arcsec)
    values |= {"l^a": radians(M.la_arcsec), "l^b": radians(M.lb_arcsec)}
    values |= parts("z_1", z1) | parts("(z_0)_1", complex(M.z1)) | parts("(z_0)_2", complex(M.z2))
    values = by_formulas(values, "abbreviations", "2", "4b")
    step = z1 - complex(M.z1)
    c = {f"c_{n}": complex(values[f"a_{n}"], values[f"b_{n}"]) for n in (1, 2, 3)}
    return {
        **values,
        **c,
        r"\theta": cmath.phase(c["c_1"]),
        r"\Delta z_1": step,
        r"\zeta": step,
        r"\xi": step.real,
        r"\eta": step.imag,
        r"k_\xi": -values["a_2"] / 2,
        r"k_\eta": -values["b_2"] / 2,
    }


def with_base_line(M: AuxiliaryPoint, z1: complex, bearing: float = 0) -> Symbols:
    """The same, with a base line of 24 km through M whose ends are known in both zones."""
    values = about(M, z1) | {"s": 2 * HALF_SIDE, r"\alpha": bearing}
    for name, sign in (("N", 1), ("S", -1)):
        end = complex(M.z1) + sign * cmath.rect(HALF_SIDE, bearing)
        values |= parts(f"z_1^{name}", end) | parts(f"z_2^{name}", rezoned(M, end))
    return values
