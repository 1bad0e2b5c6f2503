"""The private mpmath context, and the one function that rounds."""

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar

from mpmath import MPContext

from tablegen.errors import TablegenError

__all__ = [
    "Exact",
    "Real",
    "Rounding",
    "decimal_text",
    "exact",
    "fixed",
    "mp",
    "per_precision",
    "real",
    "round_computed",
    "round_units",
    "rounded",
]

# The longest tabulated figure has 10 digits, and its Δ1″ cancels 4 more: 16 are left as guards.
mp: Any = MPContext()
mp.dps = 30
_DECIDING_DIGITS = 90

Real: TypeAlias = Any
"""An mpf of `mp`. mpmath has no type annotations."""
Exact: TypeAlias = int | Fraction
Rounding: TypeAlias = Literal["half-even", "half-up", "down", "floor", "ceiling"]

P = ParamSpec("P")
T = TypeVar("T")


def real(value: Real | Exact | str) -> Real:
    """The value as an mpf at the working precision."""
    if type(value) is Fraction:
        return mp.mpf(value.numerator) / value.denominator
    return mp.mpf(value)


def _ratio(value: Real | Exact) -> tuple[int, int]:
    parts = getattr(value, "_mpf_", None)
    if parts is None:
        return value.as_integer_ratio()
    sign, mantissa, exponent, _ = parts
    if not mantissa and exponent:
        raise TablegenError(f"the value is {value}, which has no digits to print")
    numerator = -int(mantissa) if sign else int(mantissa)
    return (numerator << exponent, 1) if exponent >= 0 else (numerator, 1 << -exponent)


def exact(value: Real | Exact) -> Fraction:
    """The value as a fraction, with nothing lost."""
    return Fraction(*_ratio(value))


def _round(value: Real | Exact, decimals: int, tie_digits: int | None) -> tuple[int, bool]:
    """The nearest count of the last place, and whether it lies within 10^-tie_digits of a tie."""
    numerator, denominator = _ratio(value)
    if decimals >= 0:
        numerator *= 10**decimals
    else:
        denominator *= 10**-decimals
    below, remainder = divmod(numerator, denominator)
    past_half = 2 * remainder - denominator
    tie = not past_half if tie_digits is None else abs(past_half) * 10**tie_digits < denominator
    return below + (below % 2 if tie else past_half > 0), tie


def round_units(value: Real | Exact, decimals: int) -> int:
    """The count of the last place nearest to the value, ties to even."""
    return _round(value, decimals, None)[0]


def rounded(value: Real | Exact, decimals: int) -> Fraction:
    """The value rounded to `decimals` places, ties to even."""
    return round_units(value, decimals) * Fraction(10) ** -decimals


def round_computed(
    value: Real | Exact, decimals: int, recompute: Callable[[], Real | Exact]
) -> int:
    """Round a computed value, computing it again with more digits if its own cannot decide."""
    if not hasattr(value, "_mpf_"):
        return round_units(value, decimals)
    units, near_tie = _round(value, decimals, 6)
    if not near_tie and abs(units) < 10**18:
        return units
    with mp.workdps(_DECIDING_DIGITS + len(str(units))):
        # What still looks like a tie with all these digits is one, as sin 30° is.
        return _round(recompute(), decimals, _DECIDING_DIGITS - 30)[0]


def decimal_text(units: int, decimals: int) -> str:
    """A count of the last place written out: (-1156, 6) is '-0.001156'."""
    if decimals <= 0:
        return str(units * 10**-decimals)
    digits = str(abs(units)).rjust(decimals + 1, "0")
    return f"{'-' if units < 0 else ''}{digits[:-decimals]}.{digits[-decimals:]}"


def fixed(value: Real | Exact, decimals: int) -> str:
    """The value written with `decimals` places, ties to even."""
    return decimal_text(round_units(value, decimals), decimals)


def per_precision(maxsize: int = 256) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Like lru_cache, but a value is never reused at another working precision."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.lru_cache(maxsize)
        def at_precision(_: int, /, *args: Any, **kwargs: Any) -> T:
            return function(*args, **kwargs)

        @functools.wraps(function)
        def cached(*args: P.args, **kwargs: P.kwargs) -> T:
            return at_precision(mp.prec, *args, **kwargs)  # type: ignore[arg-type]

        return cached

    return decorate
