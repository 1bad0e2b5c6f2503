import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.collate.differences.outcomes import Standing
from tablegen.collate.differences.polynomials import fit_polynomials
from tablegen.collate.differences.series import Series
from tablegen.collate.differences.smoothness import examine


def tabulated(function, arguments, decimals, errors=None):
    values = np.array([round(function(x), decimals) for x in arguments])
    for at, units in (errors or {}).items():
        values[at] += units / 10**decimals
    return Series(np.array(arguments, float), values, np.full(len(values), 10.0**-decimals))


def standing(series, kind):
    return [at for at, outcome in enumerate(examine(series)) if outcome.standing is kind]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 10**6), st.integers(0, 5))
def test_the_fits_are_numpys_weighted_least_squares(seed, degree):
    chance = np.random.default_rng(seed)
    x, y, units = chance.uniform(-3, 5, 12), chance.normal(50, 9, 12), chance.uniform(0.1, 2, 12)
    fits = fit_polynomials(x[None], y[None], units[None], 7)
    polynomial = np.polynomial.Polynomial.fit(x, y, degree, w=1 / units)
    squares = np.sum(((y - polynomial(x)) / units) ** 2)
    assert fits.value[0, degree] == pytest.approx(polynomial(0))
    assert fits.misfit[0, degree] == pytest.approx(math.sqrt(squares / (11 - degree)))


@pytest.mark.parametrize(
    ("function", "arguments", "at"),
    [
        (math.log10, range(1, 31), 3),
        (math.sqrt, range(30), 2),
        (math.exp, [n / 4 for n in range(30)], 25),
        (lambda x: math.tan(math.radians(x)), range(60, 90), 26),
        (math.asin, [n / 50 for n in range(21, 51)], 27),
        (math.atan, [*(n / 10 for n in range(20)), *range(2, 12)], 18),
    ],
)
def test_steep_and_uneven_series_show_their_misprint_and_no_other(function, arguments, at):
    assert standing(tabulated(function, arguments, 4), Standing.OUT_OF_LINE) == []
    assert standing(tabulated(function, arguments, 4, {at: 40}), Standing.OUT_OF_LINE) == [at]


@pytest.mark.parametrize(
    "function",
    [
        lambda x: abs(x - 1.5),
        lambda x: math.cbrt(x - 1.5),
        lambda x: math.log(abs(x - 1.503)),
        lambda x: 1 / (x - 1.52),
        lambda x: x**0.7 + 0.377,
        lambda x: x + (x > 1.5),
    ],
)
def test_kinks_poles_and_jumps_are_no_misprints(function):
    series = tabulated(function, [n / 10 for n in range(31)], 5)
    assert standing(series, Standing.OUT_OF_LINE) == []


def test_three_errors_within_five_entries():
    series = tabulated(math.log, range(100, 140), 7, {17: 100, 20: 100, 21: 100})
    assert standing(series, Standing.OUT_OF_LINE) == [17, 20, 21]


def test_an_entry_in_doubt_is_predicted_and_is_no_witness():
    series = tabulated(math.log, range(100, 120), 6)
    series.values[9] = math.nan
    outcomes = examine(series)
    assert {outcome.standing for outcome in outcomes} == {Standing.IN_LINE}
    assert outcomes[9].smooth_value == pytest.approx(math.log(109), abs=1e-6)


def test_the_noise_of_an_old_table_is_not_reported():
    chance = random.Random(0)
    noise = {at: round(chance.gauss(0, 3)) for at in range(50)}
    series = tabulated(math.log, range(100, 150), 7, noise | {20: 300})
    assert standing(series, Standing.OUT_OF_LINE) == [20]
