"""The tails and percentage points of the normal, t, χ² and F distributions, for book files.

A tail is the chance of a greater value, and a point is the value that has such a tail. Degrees of
freedom may be `mp.inf`. Every result has the working precision of `tablegen.mp`.
"""

from collections.abc import Callable

from scipy import special

from tablegen.arithmetic import Exact, Real, mp, real

__all__ = ["chi2_point", "chi2_tail", "f_point", "f_tail", "normal_point", "t_point", "t_tail"]

Number = Real | Exact


def normal_point(probability: Number) -> Real:
    """Return the value that a standard normal variable exceeds with this probability."""
    return mp.sqrt(2) * mp.erfinv(1 - 2 * real(probability))


def t_tail(t: Number, freedom: Number) -> Real:
    """Return the chance that Student's t exceeds this value."""
    t = real(t)
    if mp.isinf(freedom):
        return mp.ncdf(-t)
    beyond = f_tail(t * t, 1, freedom) / 2
    return beyond if t >= 0 else 1 - beyond


def t_point(probability: Number, freedom: Number) -> Real:
    """Return the value that Student's t exceeds with this probability."""
    probability = real(probability)
    if 2 * probability > 1:
        return -t_point(1 - probability, freedom)
    return mp.sqrt(f_point(2 * probability, 1, freedom))


def chi2_tail(chi2: Number, freedom: Number) -> Real:
    """Return the chance that χ² exceeds this value."""
    return mp.gammainc(real(freedom) / 2, real(chi2) / 2, regularized=True)


def chi2_point(probability: Number, freedom: Number) -> Real:
    """Return the value that χ² exceeds with this probability."""
    start = special.chdtri(float(freedom), float(probability))
    return _point(lambda chi2: chi2_tail(chi2, freedom), probability, start)


def f_tail(ratio: Number, numerator: Number, denominator: Number) -> Real:
    """Return the chance that F, with these degrees of freedom, exceeds the ratio."""
    ratio, m, n = real(ratio), real(numerator), real(denominator)
    if mp.isinf(n):
        return chi2_tail(m * ratio, m)
    if mp.isinf(m):
        return 1 - chi2_tail(n / ratio, n)
    return mp.betainc(n / 2, m / 2, 0, n / (n + m * ratio), regularized=True)


def f_point(probability: Number, numerator: Number, denominator: Number) -> Real:
    """Return the value that F, with these degrees of freedom, exceeds with this probability."""
    probability, m, n = real(probability), real(numerator), real(denominator)
    if mp.isinf(n):
        return mp.one if mp.isinf(m) else chi2_point(probability, m) / m
    if mp.isinf(m):
        return n / chi2_point(1 - probability, n)
    start = special.fdtri(float(m), float(n), float(1 - probability))
    return _point(lambda ratio: f_tail(ratio, m, n), probability, start)


def _point(tail: Callable[[Real], Real], probability: Number, start: float) -> Real:
    """Refine SciPy's value by the secant method, which then needs only a few steps."""
    if not 0 < start < mp.inf:
        return real(start)
    near = (real(start), real(start) * (1 + mp.mpf(10) ** -12))
    return mp.findroot(lambda value: tail(value) / real(probability) - 1, near)
