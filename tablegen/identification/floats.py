"""The functions that the catalogue names, on arrays of floats, to try many formulas at once."""

from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath
import numpy as np
from numpy.typing import NDArray
from scipy import special

__all__ = ["Array", "Spheroid", "in_floats"]

Array = NDArray[np.float64]

_ARCSECONDS = 648_000 / np.pi
_NEARLY_INFINITE = 1e12
"""Degrees of freedom that SciPy's functions take in place of infinitely many."""
_NEWTON_STEPS = 8
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
"""Enough for the only integrals that the catalogue has, over one degree of the meridian."""


class Spheroid(NamedTuple):
    """The constants of one ellipsoid or of an array of them, under an Ellipsoid's own names."""

    a: Any
    e2: Any


class _GridPoint(NamedTuple):
    x: Array
    y: Array
    convergence_arcsec: Array
    scale: Array


class _GaussKruger:
    """Krüger's series to the fourth power of n, which is good to a micrometre within a zone."""

    def __init__(self, spheroid: Spheroid) -> None:
        self._a, self._e2 = spheroid

    def forward(self, B_arcsec: Array, l_arcsec: Array) -> _GridPoint:
        B, l, e = B_arcsec / _ARCSECONDS, l_arcsec / _ARCSECONDS, np.sqrt(self._e2)
        l = np.where(np.abs(l) <= np.radians(35), l, np.nan)  # The exact mapping's limit.
        n = (1 - np.sqrt(1 - self._e2)) / (1 + np.sqrt(1 - self._e2))
        alphas = (
            n / 2 - 2 * n**2 / 3 + 5 * n**3 / 16 + 41 * n**4 / 180,
            13 * n**2 / 48 - 3 * n**3 / 5 + 557 * n**4 / 1440,
            61 * n**3 / 240 - 103 * n**4 / 140,
            49561 * n**4 / 161280,
        )
        conformal = np.sinh(np.arcsinh(np.tan(B)) - e * np.arctanh(e * np.sin(B)))
        reach = np.hypot(conformal, np.cos(l))
        zeta = np.arctan2(conformal, np.cos(l)) + 1j * np.arcsinh(np.sin(l) / reach)
        turn, slope = np.exp(2j * zeta), 1
        for j, alpha in enumerate(alphas, 1):
            zeta = zeta + alpha * (turn**j - turn**-j) / 2j
            slope = slope + j * alpha * (turn**j + turn**-j)
        radius = (1 + n**2 / 4 + n**4 / 64) / (1 + n)
        gamma = np.arctan2(conformal * np.sin(l), np.hypot(1, conformal) * np.cos(l))
        scale = np.abs(slope) * radius * np.sqrt(1 + (1 - self._e2) * np.tan(B) ** 2) / reach
        zeta = zeta * radius * self._a
        return _GridPoint(zeta.real, zeta.imag, (gamma - np.angle(slope)) * _ARCSECONDS, scale)


def _findroot(function: Callable[[Any], Array], start: Any) -> Any:
    root, step = start, 1e-7
    for _ in range(_NEWTON_STEPS):
        value = function(root)
        root = root - value * step / (function(root + step) - value)
    return root


def _quad(function: Callable[[Any], Array], ends: list[Array]) -> Any:
    middle, half = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2
    pairs = zip(_NODES, _WEIGHTS, strict=True)
    return half * sum(weight * function(middle + half * node) for node, weight in pairs)


def _finite(freedom: Array) -> Any:
    return np.minimum(freedom, _NEARLY_INFINITE)


def _whole(order: Array) -> Any:
    """Return the orders that are whole numbers, and for the others one that SciPy refuses."""
    return np.where(order % 1 == 0, order, -1).astype(int)


def _f_point(probability: Array, m: Array, n: Array) -> Any:
    ordinary = special.fdtri(
        np.where(np.isinf(m), 1, m), np.where(np.isinf(n), 1, n), 1 - probability
    )
    m_infinite = np.where(np.isinf(n), 1, n / special.chdtri(n, 1 - probability))
    n_infinite = special.chdtri(m, probability) / m
    return np.where(np.isinf(m), m_infinite, np.where(np.isinf(n), n_infinite, ordinary))


_FUNCTIONS: dict[str, Any] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{name: getattr(np, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    **{name: getattr(np, name) for name in ("atan2", "log", "log10", "sqrt", "cbrt", "pi")},
    **{name: getattr(np, name) for name in ("radians", "degrees")},
    **{name: getattr(special, name) for name in ("erf", "erfc", "gamma", "loggamma", "digamma")},
    "euler": np.euler_gamma,
    "re": np.real,
    "im": np.imag,
    "nint": np.rint,
    "frac": lambda x: x - np.floor(x + 1e-14),
    "root": lambda x, n: x ** (1 / n),
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "coth": lambda x: 1 / np.tanh(x),
    "sech": lambda x: 1 / np.cosh(x),
    "csch": lambda x: 1 / np.sinh(x),
    "sinc": lambda x: np.sinc(x / np.pi),
    "ncdf": special.ndtr,
    "npdf": lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi),
    "hermite": lambda n, x: np.where(n % 1 == 0, special.eval_hermite(_whole(n), x), np.nan),
    "psi": lambda n, x: special.polygamma(_whole(np.asarray(n)), np.where(x > 0, x, np.nan)),
    "gammainc": lambda a, start, end: (
        special.gamma(a) * (special.gammainc(a, end) - special.gammainc(a, start))
    ),
    "si": lambda x: special.sici(x)[0],
    "ci": lambda x: np.where(x > 0, special.sici(x)[1], np.nan),
    "shi": lambda x: special.shichi(x)[0],
    "chi": lambda x: np.where(x > 0, special.shichi(x)[1], np.nan),
    "ei": special.expi,
    "e1": special.exp1,
    "expint": lambda n, x: special.expn(_whole(np.asarray(n)), x),
    "besselj": special.jv,
    "bessely": special.yv,
    "besseli": special.iv,
    "besselk": special.kv,
    "ellipk": special.ellipk,
    "ellipe": lambda *given: special.ellipeinc(*given) if given[1:] else special.ellipe(*given),
    "ellipf": special.ellipkinc,
    "findroot": _findroot,
    "quad": _quad,
    "exact_mapping": _GaussKruger,
    "normal_point": lambda probability: -special.ndtri(probability),
    "t_tail": lambda t, n: special.stdtr(_finite(n), -t),
    "t_point": lambda probability, n: -special.stdtrit(_finite(n), probability),
    "chi2_tail": lambda chi2, n: special.chdtrc(n, chi2),
    "chi2_point": lambda probability, n: special.chdtri(n, probability),
    "f_tail": lambda ratio, m, n: special.fdtrc(_finite(m), _finite(n), ratio),
    "f_point": _f_point,
}


def in_floats(name: str) -> Any:
    """Return the function or constant of this name. Any of mpmath's serves, if more slowly."""
    if name in _FUNCTIONS:
        return _FUNCTIONS[name]
    function = getattr(mpmath.fp, name)

    def one_value(*arguments: float) -> float:
        try:
            return float(function(*arguments))
        except (ArithmeticError, ValueError, TypeError, mpmath.libmp.NoConvergence):
            return np.nan

    return np.vectorize(one_value, otypes=[float]) if callable(function) else function
