import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Proj

from tablegen.computing.lambert import from_lambert, lambert_cone, lambert_table, to_lambert
from tablegen.errors import TablegenError

CONES = [(25, 47, 105, 0), (31, 33, 105, 32), (40, 40, 120, 40), (-18, -36, 134, -25)]


def places(count, south, north, seed):
    """Up to 3°30′ from the central meridian of a 6° zone."""
    chance = random.Random(seed)
    for _ in range(count):
        meridian = chance.randrange(75, 136, 6)
        yield chance.uniform(south, north), meridian + chance.uniform(-3.5, 3.5), meridian


def worst_errors(constants, points, by, ellipsoid="Krasovsky", ellps="krass"):
    first, second, L0, B0 = constants
    cone = lambert_cone((first, second), L0, origin=B0, offset=(1e6, 5e5), ellipsoid=ellipsoid)
    lcc = Proj(
        proj="lcc", lat_1=first, lat_2=second, lon_0=L0, lat_0=B0, y_0=1e6, x_0=5e5, ellps=ellps
    )
    zones = {L: Proj(proj="tmerc", lon_0=L, ellps=ellps) for L in range(75, 136, 6)}
    worst = 0
    for B, L, meridian in points:
        on_cone, in_zone = lcc(L, B)[::-1], zones[meridian](L, B)[::-1]
        there = from_lambert(cone, *on_cone, meridian=meridian, by=by)
        back = to_lambert(cone, *in_zone, meridian=meridian, by=by)
        for found, true in ((there, in_zone), (back, on_cone)):
            worst = max(worst, abs(complex(found.x, found.y) - complex(*true)))
    return worst


@pytest.mark.parametrize("constants", CONES)
@pytest.mark.parametrize(("by", "bound"), [("exact", 1e-6), ("series", 2e-5)])
def test_both_directions_agree_with_proj(constants, by, bound):
    span = (0, 56) if constants[0] > 0 else (-56, 0)
    assert worst_errors(constants, places(100, *span, seed=6), by) < bound


def test_another_ellipsoid_agrees_with_proj():
    assert worst_errors(CONES[0], places(10, 16, 56, 1), "exact", "Bessel", "bessel") < 1e-6


def test_the_default_origin_is_the_parallel_of_least_scale():
    B0 = from_lambert(lambert_cone((25, 47), 105), 0, 0).B
    lcc = Proj(proj="lcc", lat_1=25, lat_2=47, lon_0=105, ellps="krass")
    below, at, above = (lcc.get_factors(105, B0 + d).parallel_scale for d in (-0.05, 0, 0.05))
    assert below > at < above


@given(st.integers(-1_500_000, 1_500_000), st.integers(-2_000_000, 2_000_000))
def test_a_point_comes_back_even_across_180_degrees(x, y):
    cone = lambert_cone((25, 47), 178)
    there = from_lambert(cone, x, y)
    back = to_lambert(cone, there.x, there.y, meridian=there.meridian)
    assert (back.x, back.y) == pytest.approx((x, y), abs=1e-7)


def test_the_printed_coefficients_alone_convert_a_point():
    page = lambert_table(lambert_cone((25, 47), 105, origin=0), 36.1, 116.4)
    points, to_zone, to_cone = ([float(c.value) for c in p.cells[4]] for p in page.panels)
    lcc = Proj(proj="lcc", lat_1=25, lat_2=47, lon_0=105, ellps="krass")
    zone = Proj(proj="tmerc", lon_0=117, ellps="krass")
    true = [complex(*system(116.7, 36.2)[::-1]) for system in (lcc, zone)]
    centres = complex(*points[:2]), complex(*points[2:])
    for old, row in enumerate((to_zone, to_cone)):
        step = true[old] - centres[old]
        terms = (
            complex(*row[2 * n : 2 * n + 2]) * step ** (n + 1) / factorial
            for n, factorial in enumerate((1, 2, 6, 24))
        )
        assert abs(centres[1 - old] + sum(terms) - true[1 - old]) < 3e-4


def test_a_far_auxiliary_point_brings_a_warning():
    cone = lambert_cone((31, 33), 105)
    assert not from_lambert(cone, 0, 0, by="series").notes
    assert "over 1 mm" in from_lambert(cone, 0, 0, by="series", about=(36, 105)).notes[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lambert_cone((30, -30), 105), "cylinder"),
        (lambda: lambert_cone((30, 90), 105), "limit of 84°"),
        (lambda: from_lambert(lambert_cone((31, 33), 105), 2e7, 0), "off the cone"),
        (lambda: from_lambert(lambert_cone((31, 33), 105), 0, 0, by="tables"), "exact, series"),
        (lambda: from_lambert(lambert_cone((31, 33), 105), 0, 0, about=(32, 105)), "--by series"),
        (lambda: to_lambert(lambert_cone((31, 33), 105), 3e6, 1000), "--meridian"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(TablegenError, match=message):
        call()
