"""The constants of §1, the coefficients of (15) to (17) and the factors of (24), written out."""

import math
from collections.abc import Callable
from fractions import Fraction

from tablegen.angles import DEGREE
from tablegen.arithmetic import Exact, Real, fixed, mp, real
from tablegen.geodesy.ellipsoid import Ellipsoid, Parallel, rho
from tablegen.language import _

__all__ = [
    "DIGITS",
    "arc_series",
    "arc_series_in_n",
    "binomial",
    "constants",
    "critical_factors",
    "in_fives",
    "log_V_series",
    "parallel_series",
]

# The original gives 25 decimals at the most, and 22 figures.
DIGITS = 40
_SAMPLES = 24


def in_fives(value: Real | Exact, decimals: int) -> str:
    """With its decimals in groups of five."""
    whole, _, digits = fixed(value, decimals).replace("-", "−").partition(".")
    return f"{whole}.{' '.join(digits[i : i + 5] for i in range(0, decimals, 5))}"


def _multiple(function: str, k: int) -> str:
    return f"{function} {k if k > 1 else ''}$B$" if k else "1"


def constants(ellipsoid: Ellipsoid) -> dict[str, str]:
    """By their definitions, each to the original's decimals."""
    with mp.workdps(DIGITS):
        return {
            "$α$": in_fives(ellipsoid.f, 22),
            "$c = a/(1 − α)$": in_fives(ellipsoid.c, 13),
            "$n = α/(2 − α)$": in_fives(ellipsoid.n, 20),
            "$e^2 = 2α − α^2$": in_fives(ellipsoid.e2, 20),
            "$e′^2 = e^2/(1 − e^2)$": in_fives(ellipsoid.second_e2, 20),
            "$μ$ = log e": in_fives(mp.log10(mp.e), 20),
            "$π$": in_fives(+mp.pi, 20),
            "$ρ$ = 648000″/$π$": in_fives(rho(), 15),
            "1/$ρ$": in_fives(1 / rho(), 25),
            "arc 1° = $π$/180": in_fives(mp.pi / 180, 21),
        }


def arc_series(ellipsoid: Ellipsoid) -> dict[str, str]:
    """(15): the coefficients of X, by what they multiply."""
    with mp.workdps(DIGITS):
        linear, *periodic = ellipsoid.arc_coefficients()
        terms = {_("$B$ in radians"): linear, _("or $B$ in degrees"): linear * mp.pi / 180}
        terms |= {_multiple("sin", 2 * k): value for k, value in enumerate(periodic[:5], 1)}
        return {name: in_fives(value, 10) for name, value in terms.items()}


def binomial(power: Fraction, j: int) -> Fraction:
    """The coefficient of xʲ in (1 + x)^power."""
    return math.prod(((power - i) / (i + 1) for i in range(j)), start=Fraction(1))


def arc_series_in_n(k: int) -> list[Fraction]:
    """The k-th coefficient of (15) over a (1 − n) nᵏ, to n⁸: its first term, then the ratios to
    that of the terms in n², n⁴ …"""

    def pair(j: int) -> Fraction:
        power = Fraction(-3, 2)
        return binomial(power, j) * binomial(power, j + k) if j >= 0 else Fraction(0)

    first, *rest = ((pair(j) - pair(j - 1)) / (k or 1) for j in range((9 - k) // 2))
    return [first, *(term / first for term in rest)]


def _cosine_series(
    ellipsoid: Ellipsoid, function: Callable[[Parallel], Real], multiples: range, decimals: int
) -> dict[str, str]:
    """Fourier's integrals by the midpoint rule, whose error here is of the order of n²⁰."""
    with mp.workdps(DIGITS):
        latitudes = (Fraction(2 * i + 1, 2 * _SAMPLES) * 90 * DEGREE for i in range(_SAMPLES))
        samples = [(p.B, function(p)) for p in map(ellipsoid.parallel, latitudes)]
        means = {k: mp.fsum(f * mp.cos(k * B) for B, f in samples) / _SAMPLES for k in multiples}
        return {
            _multiple("cos", k): in_fives(mean * (2 if k else 1), decimals)
            for k, mean in means.items()
        }


def parallel_series(ellipsoid: Ellipsoid) -> dict[str, str]:
    """(16): the coefficients of b1."""
    return _cosine_series(ellipsoid, lambda p: p.N * p.cos / rho(), range(1, 12, 2), 15)


def log_V_series(ellipsoid: Ellipsoid) -> dict[str, str]:
    """(17): the coefficients of log V."""
    return _cosine_series(ellipsoid, lambda p: mp.log10(p.V), range(0, 11, 2), 18)


def critical_factors(ellipsoid: Ellipsoid) -> dict[str, str]:
    """(24): the factors that give the limits of Table VI."""
    R2 = (ellipsoid.parallel(35 * DEGREE).R / 1000) ** 2
    return {
        "II$_s$": fixed(mp.sqrt(real(12)), 4),
        "III$_s$": fixed(mp.root(6 * R2, 4), 2),
        "III$_δ$": fixed(mp.cbrt(3 * R2 / 100), 2),
    }
