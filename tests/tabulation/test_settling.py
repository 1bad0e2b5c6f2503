import decimal
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen import Column, Notation, TablegenError, exact_mapping, mp, parse_ellipsoid
from tablegen.arithmetic import real
from tablegen.geodesy.ellipsoid import Ellipsoid

MODES = {
    "half-even": decimal.ROUND_HALF_EVEN,
    "half-up": decimal.ROUND_HALF_UP,
    "down": decimal.ROUND_DOWN,
    "floor": decimal.ROUND_FLOOR,
    "ceiling": decimal.ROUND_CEILING,
}
RATIONALS = st.builds(
    Fraction, st.integers(-(10**7), 10**7), st.sampled_from([1, 2, 3, 7, 8, 20, 200, 2000, 10**6])
)
seeded = settings(derandomize=True, max_examples=60, deadline=None)


@pytest.mark.parametrize("mode", MODES)
@seeded
@given(RATIONALS, st.integers(0, 4), st.sampled_from([Fraction, real]))
def test_every_mode_agrees_with_decimal(mode, value, decimals, kind):
    with decimal.localcontext(prec=60):
        quotient = Decimal(value.numerator) / value.denominator
        expected = quotient.quantize(Decimal(1).scaleb(-decimals), MODES[mode])
    assert Column("f", kind, decimals, rounding=mode).cell(value).value == expected


@pytest.mark.parametrize("mode", MODES)
@seeded
@given(RATIONALS, st.integers(1, 6), st.sampled_from([Fraction, real]))
def test_significant_figures_agree_with_decimal(mode, value, figures, kind):
    with decimal.localcontext(prec=figures, rounding=MODES[mode]):
        expected = Decimal(value.numerator) / value.denominator
    notation = Notation(figures=figures, power="e")
    cell = Column("f", kind, 0, notation, rounding=mode).cell(value)
    assert cell.value == expected == Decimal(cell.text)
    assert not value or len(str(abs(cell.units))) == figures


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("function", "text"),
    [
        (lambda _: mp.sin(mp.pi / 6), "0.50000"),
        (lambda _: mp.cos(2 * mp.pi / 3), "-0.50000"),
        (lambda _: mp.sin(mp.pi), "0.00000"),
        (lambda _: mp.log10(mp.mpf(1) / 1000), "-3.00000"),
        (lambda _: mp.sqrt(mp.mpf("0.0121")), "0.11000"),
    ],
)
def test_an_exact_value_stays_exact(mode, function, text):
    assert Column("f", function, 5, rounding=mode).cell(0).text == text


def test_a_value_just_short_of_a_whole_unit_is_truncated():
    assert Column("tanh", mp.tanh, 5, rounding="down").cell(100).text == "0.99999"


def test_a_zero_has_no_significant_figures():
    sine = Column("sin", lambda n: mp.sin(n * mp.pi), 0, Notation(figures=3, power="before"))
    assert sine.cell(1).printed == "0.00"


def test_a_constant_is_given_its_digits():
    assert Column("pi", lambda _: mp.pi, 40).cell(0).text.endswith("3832795028841972")


def test_a_vanishing_value_still_has_its_sign():
    assert Column("f", mp.exp, 3, rounding="ceiling").cell(-(10**9)).text == "0.001"


def test_a_function_that_gains_digits_slowly_settles_too():
    assert Column("f", lambda _: mp.pi + mp.mpf(mp.dps) ** -5, 3).cell(0).text == "3.142"
    assert Column("f", lambda _: 3 + mp.mpf(mp.dps) ** -2, 3).cell(0).text == "3.000"


def muller(steps):
    """It tends to 6, but with any rounding error to 100."""
    before, last = mp.mpf(2), mp.mpf(-4)
    for _ in range(steps):
        before, last = last, 111 - 1130 / last + 3000 / (last * before)
    return last


@pytest.mark.parametrize(
    ("function", "argument", "text"),
    [
        (lambda x: mp.fsum((-x) ** k / mp.factorial(k) for k in range(600)), 100, "0.000000"),
        (lambda n: (1 + mp.mpf(1) / n) ** n, 10**120, "2.718282"),
        (lambda x: mp.exp(x * x) * (1 - mp.erf(x)), 30, "0.018796"),
        (muller, 200, "6.000000"),
    ],
)
def test_digits_that_cancel_are_made_up(function, argument, text):
    assert Column("f", function, 6).cell(argument).text == text


@pytest.mark.parametrize("function", [lambda _: mp.rand(), lambda _: mp.tan(mp.pi / 2)])
def test_a_value_that_never_settles_is_refused_by_name(function):
    with pytest.raises(TablegenError, match=r"does not settle.*\(column wild at 0\.5\)"):
        Column("wild", function, 2).cell(Fraction(1, 2))


def test_the_caller_s_precision_does_not_stand_in_for_a_second_opinion():
    with mp.workdps(90):
        cancelled = Column("f", lambda _: (mp.mpf(10) ** 88 + mp.pi) - mp.mpf(10) ** 88, 6).cell(0)
    assert cancelled.text == "3.141593"


@pytest.mark.parametrize(
    ("ten_added", "rounding", "value", "text"),
    [
        (True, "half-even", "-0.30103", "9.6990"),
        (True, "down", "-0.30103", "9.6989"),
        (True, "half-even", "0.30103", "10.3010"),
        ("negative", "half-even", "0.30103", "0.3010"),
        ("negative", "half-even", "-0.30103", "9.6990"),
        ("negative", "half-even", "-0.00001", "0.0000"),
    ],
)
def test_ten_is_added_before_rounding(ten_added, rounding, value, text):
    column = Column("log", real, 4, Notation(ten_added=ten_added), rounding=rounding)
    assert column.cell(Fraction(value)).printed == text


def test_sexagesimal_places():
    """The tablet YBC 7289 gives √2 as 1;24,51,10."""
    cell = Column("root", mp.sqrt, 3, Notation(sexagesimal=";")).cell(2)
    assert (cell.printed, cell.text) == ("1;24,51,10", "1.41421296")
    assert Column("f", abs, 1, Notation(sexagesimal="°′")).cell(60318).printed == "16°45.3′"


def test_a_function_with_a_limit_to_its_digits_is_confirmed_up_to_that():
    def easting(l):
        return (
            exact_mapping(parse_ellipsoid("Bessel")).forward(0, l).y if mp.dps > 600 else 0 * mp.pi
        )

    assert Column("y", easting, 1).cell(0).text == "0.0"
    with pytest.raises(TablegenError, match="600 digits at most"):
        Column("y", lambda l: easting(l) + mp.rand(), 1).cell(0)


def test_that_limit_does_not_bind_a_caller_who_sets_the_precision():
    """A sphere, to 200 places, needs few terms; on its equator y = a artanh sin l."""
    sphere = Ellipsoid("sphere", Fraction(6378245), Fraction(10**200))
    with mp.workdps(700):
        y = exact_mapping(sphere).forward(0, 30 * 3600).y
        assert abs(y - 6378245 * mp.atanh(0.5)) < 1e-190
