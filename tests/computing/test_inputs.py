"""What scripts hand to the Python API."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from tablegen import TablegenError, forward, inverse, lambert_cone, reduce, rezone


@pytest.mark.parametrize("kind", [np.float32, np.float64, Decimal, Fraction])
def test_any_kind_of_number_counts_as_the_decimal_that_it_prints_as(kind):
    assert forward(kind("39.1"), np.int64(116)) == forward("39:06", "116")


@pytest.mark.parametrize(
    "x",
    [10**400, -1e308, Decimal("sNaN"), np.inf, np.array([1, 2])],
    ids=lambda x: type(x).__name__,
)
def test_a_number_that_is_no_length_is_refused(x):
    with pytest.raises(TablegenError, match="finite number"):
        inverse(x, 0, meridian=117)


def test_options_may_be_numbers_of_any_kind():
    found = forward(39, 116, zone_width=3.0, ellipsoid=(6378245, 298.3))
    assert repr(found) == repr(forward(39, 116, zone_width=3))
    assert forward("39.3", "116.3", meridian=117, packed=True) == forward(39.5, 116.5)


def test_an_auxiliary_point_may_be_an_array_or_a_latitude():
    def moved(by, about):
        return rezone(3914512.670, 227318.949, meridian=117, to_meridian=123, by=by, about=about).x

    found = [moved("point", np.array([35.3, 119.5])), moved("sigma", 35), moved("sigma", "35°20′")]
    assert found == pytest.approx([3917269.701] * 3, abs=0.005, rel=0)
    with pytest.raises(TablegenError, match="both B and L"):
        moved("point", 35)


@pytest.mark.parametrize("pair", ["31 33", 31, (31, 33, 35)])
def test_a_pair_must_be_two(pair):
    for call in (lambda: lambert_cone(pair, 105), lambda: reduce(pair, (4000, 5000))):
        with pytest.raises(TablegenError, match="sequence of 2"):
            call()
