"""The private mpmath context, and the one function that rounds."""

import functools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar

from tablegen.errors import TablegenError
from tablegen.precision import thread_safe_context

__all__ = [
    "WORKING_DIGITS",
    "Exact",
    "Real",
    "Rounding",
    "decimal_text",
    "exact",
    "fixed",
    "is_trial",
    "mp",
    "per_precision",
    "ratio",
    "real",
    "round_ratio",
    "round_units",
    "rounded",
    "trial_digits",
]

# The longest tabulated figure has 10 digits, and its Δ1″ cancels 4 more: 16 are left as guards.
WORKING_DIGITS = 30
mp: Any = thread_safe_context(WORKING_DIGITS)

Real: TypeAlias = Any
"""An mpf of `mp`. mpmath has no type annotations."""
Exact: TypeAlias = int | Fraction
Rounding: TypeAlias = Literal["half-even", "half-up", "down", "floor", "ceiling"]

P = ParamSpec("P")
T = TypeVar("T")

_TRIAL = ContextVar("trial", default=False)


@contextmanager
def trial_digits(digits: int) -> Iterator[None]:
    """A precision that no caller asked for, and that a costly function may therefore decline."""
    token = _TRIAL.set(True)
    try:
        with mp.workdps(digits):
            yield
    finally:
        _TRIAL.reset(token)


def is_trial() -> bool:
    """Whether the working precision was set by `trial_digits`."""
    return _TRIAL.get()


def real(value: Real | Exact | str) -> Real:
    """The value as an mpf at the working precision."""
    if type(value) is Fraction:
        return mp.mpf(value.numerator) / value.denominator
    return mp.mpf(value)


def ratio(value: Real | Exact) -> tuple[int, int]:
    """Its numerator and denominator, which are quicker to work with than a Fraction."""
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
    return Fraction(*ratio(value))


def round_ratio(numerator: int, denominator: int, rounding: Rounding = "half-even") -> int:
    """A quotient as a whole number. The modes are those of the decimal module."""
    below, remainder = divmod(numerator, denominator)
    if not remainder or rounding == "floor":
        return below
    if rounding == "ceiling":
        return below + 1
    if rounding == "down":
        return below + (below < 0)
    if past_half := 2 * remainder - denominator:
        return below + (past_half > 0)
    return below + (below >= 0 if rounding == "half-up" else below % 2)


def round_units(value: Real | Exact, decimals: int, rounding: Rounding = "half-even") -> int:
    """The value as a count of its last place."""
    numerator, denominator = ratio(value)
    if decimals >= 0:
        return round_ratio(numerator * 10**decimals, denominator, rounding)
    return round_ratio(numerator, denominator * 10**-decimals, rounding)


def rounded(value: Real | Exact, decimals: int) -> Fraction:
    """The value rounded to `decimals` places, ties to even."""
    return round_units(value, decimals) * Fraction(10) ** -decimals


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
