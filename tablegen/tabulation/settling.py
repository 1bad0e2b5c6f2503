"""From a function to its correctly rounded entry: more digits, until the entry is beyond doubt."""

import functools
import inspect
import math
import time
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from tablegen.arithmetic import (
    WORKING_DIGITS,
    Exact,
    Real,
    Rounding,
    exact,
    mp,
    ratio,
    round_ratio,
    round_units,
)
from tablegen.errors import TablegenError
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import Notation

__all__ = ["origin", "rounded_cell", "settled_cell", "trusted_cell"]

_DIGITS = tuple(WORKING_DIGITS * 3**step for step in range(5))
# Two values that agree are taken to be wrong by this many times their difference, at most.
_MARGIN = 10**6
# A value this near, in units, to a whole or half unit may be exactly that.
_NARROW = Fraction(1, 10**12)
# Tripling the digits costs up to thirty times as much. No more are tried after a call that took so
# many seconds: to confirm a value that looks exact, and to find one that has not settled.
_CONFIRMING_SECONDS, _SEEKING_SECONDS = 0.25, 10
_MOST_BITS = 1_000_000

_slowest: defaultdict[tuple[str, int], float] = defaultdict(float)
"""By source file and digits. The functions of a file share their caches, and so their cost."""


def rounded_cell(
    value: Real | Exact, decimals: int, notation: Notation, rounding: Rounding
) -> Cell:
    """The entry for a value that is taken as exact."""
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


def trusted_cell(value: Real, decimals: int, notation: Notation, rounding: Rounding) -> Cell | None:
    """The entry, for a value whose digits are trusted; None if they are too few to decide it."""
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
    function: Callable[[Any], Any],
    argument: Exact,
    first: Real,
    to_cell: Callable[[Real | Exact], Cell],
    *,
    trusted: bool = False,
) -> Cell:
    """The entry on which the function settles, given its `first` value at the working precision.

    A value that looks exact, such as 0 or a tie, is taken further while that is cheap: digits that
    cancel entirely leave the same round number at several precisions.
    """
    source = str(getattr(getattr(origin(function), "__code__", None), "co_filename", ""))
    if mp.dps != WORKING_DIGITS:
        with mp.workdps(WORKING_DIGITS):
            first = function(argument)
    before, digits_before = _bounded(first), _DIGITS[0]
    for digits in _DIGITS[1:]:
        started = time.thread_time()
        with mp.workdps(digits):
            value = function(argument)
        seconds = max(_slowest[source, digits], time.thread_time() - started)
        _slowest[source, digits] = seconds
        if not (hasattr(value, "_mpf_") or isinstance(value, int | Fraction)):
            raise TablegenError(f"with {digits} digits the function gave {value!r}, not a number")
        found = _bounded(value)
        cell = to_cell(found)
        place = cell.last_place
        doubt = max(abs(found - before), abs(found) / 10**digits_before) * _MARGIN / place
        nearest = Fraction(round(2 * found / place), 2)
        distance = abs(found / place - nearest)
        if distance > doubt:
            return cell
        is_last = trusted or digits == _DIGITS[-1] or seconds > _CONFIRMING_SECONDS
        if doubt < _NARROW and is_last:
            # The doubt is that of the value before. At least half of the added digits are good.
            is_exact = distance * 10 ** ((digits - digits_before) // 2) <= doubt
            return to_cell(nearest * place) if is_exact else cell
        if seconds > _SEEKING_SECONDS or digits == _DIGITS[-1]:
            break
        before, digits_before = found, digits
    one, other = (mp.nstr(mp.mpf(v.numerator) / v.denominator, 15) for v in (before, found))
    raise TablegenError(
        f"the value does not settle: it is {one} with {digits_before} digits and {other} with "
        f"{digits}, which cannot decide the entry; use a steadier formula, or return an exact "
        "number or a word where it is zero or infinite"
    )


def origin(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as it was written, without wrappers or bound arguments.

    For the limits of a critical table, it is the table's function.
    """
    function = inspect.unwrap(function)
    if isinstance(function, functools.partial):
        return origin(function.func)
    tabulated = getattr(getattr(function, "__self__", None), "function", None)
    return origin(tabulated) if callable(tabulated) else function


def _bounded(value: Real | Exact) -> Fraction:
    if hasattr(value, "_mpf_") and mp.isinf(value):
        raise TablegenError(f"the value is {value}; to print that, return a word such as '∞'")
    if hasattr(value, "_mpf_") and abs(value._mpf_[2]) > _MOST_BITS:
        raise TablegenError(f"the value {mp.nstr(value, 3)} is too large or too small to print")
    return exact(value)
