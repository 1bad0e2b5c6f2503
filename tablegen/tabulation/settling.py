"""From a function to its correctly rounded entry: more digits, until the entry is beyond doubt."""

import functools
import inspect
import math
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from tablegen.arithmetic import (
    WORKING_DIGITS,
    Exact,
    Real,
    Rounding,
    exact,
    mp,
    ratio,
    real,
    round_ratio,
    round_units,
    trial_digits,
)
from tablegen.errors import TablegenError, TooManyDigits
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import Notation

__all__ = ["Style", "origin", "rounded_cell", "settled_cell", "trusted_cell"]

_DIGITS = tuple(WORKING_DIGITS * 3**step for step in range(5))
# Two values that agree are taken to be wrong by this many times their difference, at most.
_MARGIN = 10**6
# Three seldom agree by chance, and a quadrature may gain few digits from one to the next.
_MARGIN_OF_THREE = 10
# A value this near, in units, to a whole or half unit may be exactly that.
_NARROW = Fraction(1, 10**12)
# Tripling the digits costs up to thirty times as much. No more are tried after a call that took so
# many seconds: to confirm a value that looks exact, and to find one that has not settled.
_CONFIRMING_SECONDS, _SEEKING_SECONDS = 0.25, 10
_MOST_BITS = 1_000_000
# Far below any last place, so that it rounds as every smaller value does.
_VANISHING_BITS = 1000

_slowest: defaultdict[tuple[str, int], float] = defaultdict(float)
"""By source file and digits. The functions of a file share their caches, and so their cost."""


class Style(NamedTuple):
    """How a column turns a value into an entry."""

    decimals: int
    notation: Notation
    rounding: Rounding


def rounded_cell(value: Real | Exact, style: Style) -> Cell:
    """The entry for a value that is taken as exact."""
    decimals, notation, rounding = style
    if notation.figures:
        decimals = _decimals_for(exact(value), notation.figures)
    shifted = notation.ten_added is True or (notation.ten_added and value < 0)
    tabulated = exact(value) + 10 if shifted else value
    if isinstance(notation.sexagesimal, str):
        units = round_units(exact(tabulated) / notation.last_place(decimals), 0, rounding)
    else:
        units = round_units(tabulated, decimals, rounding)
    if notation.figures and abs(units) == 10**notation.figures:
        units, decimals = units // 10, decimals - 1
    if shifted and notation.ten_added == "negative" and units == 10 ** (decimals + 1):
        return Cell(0, decimals, value, notation)
    return Cell(units, decimals, tabulated, notation)


def _decimals_for(value: Fraction, figures: int) -> int:
    if not value:
        return figures - 1
    size = abs(value)
    exponent = math.floor(math.log10(size.numerator) - math.log10(size.denominator)) + 1
    while size < Fraction(10) ** exponent:
        exponent -= 1
    return figures - 1 - exponent


def trusted_cell(value: Real, style: Style) -> Cell | None:
    """The entry, for a value whose digits are trusted; None if they are too few to decide it."""
    decimals, notation, rounding = style
    if notation.figures or notation.ten_added or isinstance(notation.sexagesimal, str):
        return None
    numerator, denominator = ratio(value)
    numerator *= 10**decimals
    # Every mode changes its result only at whole and half units.
    past = 2 * numerator % denominator
    if numerator and min(past, denominator - past) * _MARGIN < denominator:
        return None
    units = round_ratio(numerator, denominator, rounding)
    return Cell(units, decimals, value, notation) if abs(units) < 10**18 else None


def settled_cell(
    function: Callable[[Any], Any], argument: Exact, first: Real, style: Style, *, trusted: bool
) -> Cell:
    """The entry on which the function settles, given its `first` value at the working precision.

    A value that looks exact, such as 0 or a tie, is taken further while that is cheap: digits that
    cancel entirely leave the same round number at several precisions.
    """
    source = str(getattr(getattr(origin(function), "__code__", None), "co_filename", ""))
    if mp.dps != WORKING_DIGITS:
        first, _ = _timed(function, argument, WORKING_DIGITS)
    found = [exact(_printable(first, style))]
    unconfirmed = None
    for fewer, digits in pairwise(_DIGITS):
        try:
            value, seconds = _timed(function, argument, digits)
        except TooManyDigits:
            if unconfirmed is None:
                raise
            return unconfirmed
        _slowest[source, digits] = max(_slowest[source, digits], seconds)
        value = _printable(value, style)
        found.append(exact(value))
        cell = rounded_cell(value, style)
        doubt, half_unit = _doubt(found, fewer), cell.last_place / 2
        nearest = round(found[-1] / half_unit) * half_unit
        distance = abs(found[-1] - nearest)
        if distance > doubt:
            return cell
        # The doubt is that of the value before. At least half of the added digits are good.
        gain = 10 ** ((digits - fewer) // 2)
        if doubt < _NARROW * half_unit:
            unconfirmed = rounded_cell(nearest, style) if distance * gain <= doubt else cell
        else:
            ends = (rounded_cell(found[-1] + side * doubt, style) for side in (-1, 1))
            unconfirmed = cell if all(end.value == cell.value for end in ends) else None
        is_costly = trusted or _slowest[source, digits] > _CONFIRMING_SECONDS
        if unconfirmed is not None and (is_costly or digits == _DIGITS[-1]):
            return unconfirmed
        if digits == _DIGITS[-1] and abs(found[-1]) * gain < abs(found[-2]):
            return rounded_cell(0, style)  # Significant figures of sin π: it is all error.
        if seconds > _SEEKING_SECONDS:
            break
    one, other = (mp.nstr(real(value), 15) for value in found[-2:])
    raise TablegenError(
        f"the value does not settle: it is {one} with {fewer} digits and {other} with {digits}, "
        "which cannot decide the entry; use a steadier formula, or return a word where it is "
        "infinite"
    )


def _timed(function: Callable[[Any], Any], argument: Exact, digits: int) -> tuple[Real, float]:
    started = time.thread_time()
    with trial_digits(digits):
        value = function(argument)
        if hasattr(value, "_mpf_"):
            value = mp.make_mpf(value._mpf_)  # A constant such as mp.pi has no digits until asked.
        elif not isinstance(value, int | Fraction):
            raise TablegenError(f"with {digits} digits the function gave {value!r}, not a number")
    return value, time.thread_time() - started


def _doubt(found: Sequence[Fraction], fewer_digits: int) -> Fraction:
    """How far the last value may be out, to judge by those before it."""
    *before, last = found
    moves = [max(abs(last - value), abs(last) / 10**fewer_digits) for value in before[-2:]]
    if len(moves) == 1:
        return moves[-1] * _MARGIN
    return min(moves[-1] * _MARGIN, max(moves) * _MARGIN_OF_THREE)


def origin(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as it was written, without wrappers or bound arguments.

    For the limits of a critical table, it is the table's function.
    """
    function = inspect.unwrap(function)
    if isinstance(function, functools.partial):
        return origin(function.func)
    tabulated = getattr(getattr(function, "__self__", None), "function", None)
    return origin(tabulated) if callable(tabulated) else function


def _printable(value: Real | Exact, style: Style) -> Real | Exact:
    if not hasattr(value, "_mpf_"):
        return value
    if mp.isinf(value):
        raise TablegenError(f"the value is {value}; to print that, return a word such as '∞'")
    exponent = value._mpf_[2]
    if exponent < -_MOST_BITS and not style.notation.figures:
        return mp.ldexp(mp.sign(value), -_VANISHING_BITS)
    if abs(exponent) > _MOST_BITS:
        raise TablegenError(f"the value {mp.nstr(value, 3)} is too large or too small to print")
    return value
