import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import (
    CriticalTable,
    TablegenError,
    bessel,
    differences,
    inverse_interpolate,
    mp,
    stirling,
    subtabulate,
)

COEFFICIENTS = st.lists(st.integers(-99, 99), min_size=5, max_size=5)


def polynomial(coefficients):
    return lambda t: sum(c * t**k for k, c in enumerate(coefficients))


@pytest.mark.parametrize("formula", [bessel, stirling])
@given(COEFFICIENTS, st.fractions(2, 6, max_denominator=1000), st.integers(1, 4))
def test_a_polynomial_of_the_formulas_order_is_reproduced(formula, coefficients, position, order):
    f = polynomial(coefficients[: order + 1])
    assert formula([f(t) for t in range(10)], position, order) == f(position)


@given(COEFFICIENTS)
def test_fourth_differences_of_a_quartic_are_constant(coefficients):
    assert differences([*map(polynomial(coefficients), range(8))], 4) == [24 * coefficients[4]] * 4


@given(COEFFICIENTS, st.integers(1, 6))
def test_subtabulation_fills_in_a_quartic(coefficients, parts):
    f = polynomial(coefficients)
    wanted = [f(Fraction(k, parts)) for k in range(2 * parts, 5 * parts + 1)]
    assert subtabulate([f(t) for t in range(8)], parts) == wanted


def test_inverse_interpolation_finds_an_arcsine():
    sines = [mp.sin(mp.radians(degrees)) for degrees in range(40)]
    assert abs(inverse_interpolate(sines, Fraction(3, 10)) - math.degrees(math.asin(0.3))) < 1e-8
    with pytest.raises(TablegenError, match="never reaches"):
        inverse_interpolate(sines, 2)


def test_interpolating_too_near_the_end_is_refused():
    with pytest.raises(TablegenError, match="lower the order"):
        bessel([1, 2, 4, 8, 16, 32], Fraction(1, 2))


def test_a_critical_table_changes_where_the_function_is_half_way():
    rising = CriticalTable(mp.sqrt, 1, 16)
    assert [float(rising.limit(row.value)) for row in rising.rows()] == [2.25, 6.25, 12.25, 16]
    falling = CriticalTable(lambda t: -t * t, 0, 2)
    assert [row.label for row in falling.rows()] == ["0", "−1", "−2", "−3", "−4"]
    assert float(falling.limit(-1)) == pytest.approx(math.sqrt(1.5))
    assert falling.limit(1) is None
