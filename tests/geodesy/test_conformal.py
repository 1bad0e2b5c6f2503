import pytest

from tablegen.angles import DEGREE
from tablegen.arithmetic import mp
from tablegen.geodesy.conformal import (
    exact_derivatives,
    isometric_latitude,
    latitude_sine,
    meridian_derivatives,
    series_derivatives,
    transition,
)
from tablegen.geodesy.ellipsoid import KRASOVSKY


def test_transition_finds_the_derivatives_of_a_known_function():
    # z₁ = exp U − 1 and z₂ = U make z₂ = log(1 + z₁).
    assert transition([mp.one] * 5, [mp.one, 0, 0, 0, 0]) == pytest.approx([1, -1, 2, -6, 24])


@pytest.mark.parametrize("degrees", [-84, 0, 33, 84])
def test_latitude_comes_back_from_the_isometric_latitude(degrees):
    sine = KRASOVSKY.parallel(degrees * DEGREE).sin
    assert abs(latitude_sine(KRASOVSKY, isometric_latitude(KRASOVSKY, sine)) - sine) < 1e-28


@pytest.mark.parametrize("degrees", [5, 33, 56])
def test_the_papers_series_agree_with_the_closed_form(degrees):
    p = KRASOVSKY.parallel(degrees * DEGREE)
    for l, tolerances in ((0, [1e-25] * 4), (12600, [1e-9, 1e-7, 1e-5, 1e-3])):
        both = zip(series_derivatives(p, l), exact_derivatives(p, l), tolerances, strict=True)
        for by_series, exactly, tolerance in both:
            assert abs(by_series - exactly) < tolerance * p.N


def test_reverting_the_series_gives_the_papers_inverse_coefficients():
    p = KRASOVSKY.parallel(33 * DEGREE)
    t, t2, h = p.t, p.t2, p.eta2
    printed = [
        1,
        t,
        1 + 2 * t2 + h,
        t * (5 + 6 * t2 + h - 4 * h**2),
        5 + 28 * t2 + 24 * t2**2 + 6 * h + 8 * h * t2 - 3 * h**2 + 4 * h**2 * t2,
        t * (61 + 180 * t2 + 120 * t2**2 + 46 * h + 48 * h * t2),
        61 + 662 * t2 + 1320 * t2**2 + 720 * t2**3,
    ]
    found = transition(meridian_derivatives(p), [mp.one, *[0] * 6])
    # The paper drops η⁶ from the fifth, η⁴ from the sixth and η² from the seventh.
    for n, tolerance in enumerate([1e-25, 1e-25, 1e-25, 1e-25, 1e-6, 1e-4, 1e-2]):
        assert abs(found[n] * p.N ** (n + 1) * p.cos / printed[n] - 1) < tolerance
