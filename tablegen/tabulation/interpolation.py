"""Finite differences and interpolation. Fractions in give exact fractions out.

A position counts intervals from the first value: 2.25 is a quarter of the way from the third value
to the fourth. Formula numbers are those of 1959.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from tablegen.arithmetic import Exact, Real, exact, mp, real
from tablegen.errors import TablegenError

__all__ = [
    "bessel",
    "bessel_coefficients",
    "differences",
    "inverse_interpolate",
    "stirling",
    "stirling_coefficients",
    "subtabulate",
]

Value = Real | Exact


def differences(values: Sequence[Value], order: int = 1) -> list[Value]:
    """The differences of that order; order 0 is the values themselves."""
    found = list(values)
    for _ in range(order):
        found = [after - before for before, after in pairwise(found)]
    return found


def bessel_coefficients(n: Exact) -> tuple[Fraction, Fraction, Fraction]:
    """B2, B3 and B4 of (19). B2 and B4 multiply the sum of two differences."""
    n = Fraction(n)
    return (
        n * (n - 1) / 4,
        n * (n - 1) * (2 * n - 1) / 12,
        (n + 1) * n * (n - 1) * (n - 2) / 48,
    )


def stirling_coefficients(n: Exact) -> tuple[Fraction, Fraction, Fraction]:
    """S2, S3 and S4, continuing (20). S3 multiplies the mean of two differences."""
    n = Fraction(n)
    return n * n / 2, n * (n * n - 1) / 6, n * n * (n * n - 1) / 24


def _window(values: Sequence[Value], first: int, last: int, order: int) -> list[Fraction]:
    if order not in (1, 2, 3, 4):
        raise TablegenError(f"interpolation goes to differences of order 1 to 4, not {order}")
    if first < 0 or last >= len(values):
        raise TablegenError(
            f"interpolation to order {order} there needs values {first} to {last}, but the table "
            f"has 0 to {len(values) - 1}; extend the table or lower the order"
        )
    return [exact(value) for value in values[first : last + 1]]


def _like(values: Sequence[Value], result: Fraction) -> Value:
    return result if isinstance(values[0], int | Fraction) else real(result)


def bessel(values: Sequence[Value], position: Value, order: int = 4) -> Value:
    """Bessel's formula (19), to differences of that order."""
    row, n = divmod(exact(position), 1)
    if not n and 0 <= row < len(values):
        return values[row]
    reach = order // 2
    window = _window(values, row - reach, row + 1 + reach, order)
    total = window[reach]
    for k, coefficient in enumerate((n, *bessel_coefficients(n))[:order], 1):
        column = differences(window, k)
        middle = (len(column) - 1) // 2
        total += coefficient * sum(column[middle : len(column) - middle])
    return _like(values, total)


def stirling(values: Sequence[Value], position: Value, order: int = 4) -> Value:
    """Stirling's formula (20) about the nearest value, to differences of that order."""
    row = round(exact(position))
    n = exact(position) - row
    reach = (order + 1) // 2
    window = _window(values, row - reach, row + reach, order)
    total = window[reach]
    for k, coefficient in enumerate((n, *stirling_coefficients(n))[:order], 1):
        column = differences(window, k)
        middle = len(column) // 2
        total += coefficient * (column[middle] + column[-middle - 1]) / 2
    return _like(values, total)


def inverse_interpolate(values: Sequence[Value], target: Value, order: int = 4) -> Real:
    """The first position at which Bessel's formula gives the target."""
    table, goal = [exact(value) for value in values], exact(target)
    for row, (before, after) in enumerate(pairwise(table)):
        if goal in (before, after):
            return real(row + (goal != before))
        if (before < goal) != (after < goal):
            return mp.findroot(
                lambda position: real(bessel(table, position, order) - goal),
                (row, row + 1),
                solver="anderson",
                verify=False,
            )
    raise TablegenError(f"the table never reaches {target}")


def subtabulate(pivots: Sequence[Value], parts: int, order: int = 4) -> list[Value]:
    """Each interval cut into `parts`, leaving out the order // 2 intervals at each end."""
    if parts < 1 or len(pivots) < 2 * math.ceil((order + 1) / 2):
        raise TablegenError(
            f"cannot cut {len(pivots)} pivots into {parts} parts to order {order}; "
            "give more pivots, and at least one part"
        )
    first, last = order // 2, len(pivots) - 1 - order // 2
    positions = range(first * parts, last * parts + 1)
    return [bessel(pivots, Fraction(position, parts), order) for position in positions]
