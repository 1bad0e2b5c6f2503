from decimal import ROUND_HALF_EVEN, Decimal, localcontext
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import Column, TablegenError, mp
from tablegen.arithmetic import fixed, real


@given(st.integers(-(10**14), 10**14), st.integers(0, 8), st.integers(0, 8))
def test_rounding_is_that_of_the_decimal_module(digits, scale, decimals):
    number = Decimal(digits * 5).scaleb(-scale)
    with localcontext(prec=60):
        expected = number.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_EVEN) + 0
    assert fixed(Fraction(number), decimals) == f"{expected:f}"


@pytest.mark.parametrize(
    ("value", "text"), [("0.65625", "0.6562"), ("0.65635", "0.6564"), ("-0.00004", "0.0000")]
)
def test_ties_go_to_even_and_zero_has_no_sign(value, text):
    assert Column("f", lambda _: real(value), 4).cell(0).text == text
    assert fixed(Fraction(value), 4) == text


@pytest.mark.parametrize(("sign", "text"), [(1, "3"), (-1, "2")])
def test_a_near_tie_is_decided_with_more_digits(sign, text):
    assert Column("f", lambda _: 2.5 + sign * mp.mpf(10) ** -45).cell(0).text == text


def test_a_true_tie_of_a_transcendental_function_goes_to_even():
    assert Column("f", lambda k: k * mp.sin(mp.pi / 6)).cell(3).text == "2"
    assert Column("f", lambda k: k * mp.sin(mp.pi / 6)).cell(5).text == "2"


def test_entries_longer_than_the_working_precision_are_right():
    pi = "3.14159265358979323846264338327950288419716939937511"
    assert Column("pi", lambda _: +mp.pi, 50).cell(0).text == pi


def test_the_global_precision_is_neither_used_nor_changed():
    with mpmath.workdps(5):
        assert Column("root", mp.sqrt, 15).cell(2).text == "1.414213562373095"
        assert mpmath.mp.dps == 5


def test_no_float_reaches_a_table():
    with pytest.raises(TablegenError, match="float"):
        Column("f", lambda n: n / 3, 2).cell(1)
