"""The compilers' checks of (15) and (16): the same coefficients, from series in e², e′² and n.

All is done in fractions, and each series is cut off where §1 says that theirs was.
"""

import math
from collections import defaultdict
from fractions import Fraction

from tablegen.arithmetic import Exact, Real, exact, mp, real
from tablegen.books.gk1959.constants import DIGITS, arc_series_in_n, binomial
from tablegen.geodesy.ellipsoid import Ellipsoid, rho

__all__ = ["arc_three_ways", "parallel_two_ways"]

_LAST_POWER = 7
"""Of e² and of e′²."""
_TERMS = 6


def _cosines(factor: Exact, power: Fraction, *, of_sine: bool) -> dict[int, Fraction]:
    """Expand (1 + factor · sin² B)^power, or the same in cos² B, by the k of each cos 2kB."""
    terms: dict[int, Fraction] = defaultdict(Fraction)
    for j in range(_LAST_POWER + 1):
        size = binomial(power, j) * Fraction(factor, 4) ** j
        for k in range(-j, j + 1):
            terms[abs(k)] += size * math.comb(2 * j, j + k) * (-1 if of_sine and k % 2 else 1)
    return terms


def _both_ways(ellipsoid: Ellipsoid, power: Fraction) -> tuple[dict[int, Fraction], ...]:
    return (
        _cosines(-exact(ellipsoid.e2), power, of_sine=True),
        _cosines(exact(ellipsoid.second_e2), power, of_sine=False),
    )


def arc_three_ways(ellipsoid: Ellipsoid) -> dict[str, list[Fraction]]:
    """The coefficients of (15), by the letter in whose powers M is expanded."""
    a, c, n, e2 = (exact(value) for value in (ellipsoid.a, ellipsoid.c, ellipsoid.n, ellipsoid.e2))
    by_e, by_second_e = _both_ways(ellipsoid, Fraction(-3, 2))

    def integrated(scale: Fraction, cosines: dict[int, Fraction]) -> list[Fraction]:
        return [scale * cosines[k] / (2 * k or 1) for k in range(_TERMS)]

    def by_n(k: int) -> Fraction:
        first, *ratios = arc_series_in_n(k)
        rest = sum(ratio * n ** (2 * j) for j, ratio in enumerate(ratios, 1))
        return a * (1 - n) * first * n**k * (1 + rest)

    return {
        "e": integrated(a * (1 - e2), by_e),
        "e′": integrated(c, by_second_e),
        "n": [by_n(k) for k in range(_TERMS)],
    }


def parallel_two_ways(ellipsoid: Ellipsoid) -> dict[str, list[Real]]:
    """The coefficients of (16), by the letter in whose powers N is expanded."""

    def times_cos_B(radius: Exact, cosines: dict[int, Fraction]) -> list[Real]:
        # cos B cos 2kB is half the sum of cos (2k + 1)B and cos (2k − 1)B.
        doubled = [cosines[k] * (1 if k else 2) + cosines[k + 1] for k in range(_TERMS)]
        return [real(radius * term / 2) / rho() for term in doubled]

    by_e, by_second_e = _both_ways(ellipsoid, Fraction(-1, 2))
    with mp.workdps(DIGITS):
        return {"e": times_cos_B(ellipsoid.a, by_e), "e′": times_cos_B(ellipsoid.c, by_second_e)}
