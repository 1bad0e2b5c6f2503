import random
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Proj

from tablegen.computing.inputs import metres
from tablegen.computing.points import forward, inverse, rezone
from tablegen.errors import TablegenError


def proj(meridian):
    return Proj(proj="tmerc", algo="poder_engsager", ellps="krass", lon_0=meridian)


def test_exact_answers_are_within_a_micrometre_of_proj():
    chance = random.Random(5)
    for _ in range(300):
        B, L = chance.uniform(-83.9, 83.9), chance.uniform(-180, 180)
        found = forward(B, L, zone_width=chance.choice([3, 6]))
        grid = proj(found.meridian)
        assert abs((L - found.meridian + 180) % 360 - 180) <= found.zone_width / 2
        assert (found.y, found.x) == pytest.approx(grid(L, B), abs=1e-6, rel=0)
        factors = grid.get_factors(L, B)
        assert found.convergence == pytest.approx(factors.meridian_convergence, abs=1e-7)
        assert found.scale == pytest.approx(factors.meridional_scale, abs=1e-8)

        back = inverse(found.x, found.y_zoned, zone_width=found.zone_width)
        assert grid(back.L, back.B) == pytest.approx(grid(L, B), abs=1e-6, rel=0)

        target = found.meridian + chance.choice([-6, -3, 3, 6])
        moved = rezone(found.x, found.y, meridian=found.meridian, to_meridian=target)
        assert (moved.y, moved.x) == pytest.approx(proj(target)(L, B), abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("L", "width", "zone", "meridian"),
    [
        (114, 6, 20, 117),
        ("113:59:59.9999", 6, 19, 111),
        (115.5, 3, 39, 117),
        (0, 6, 1, 3),
        (1, 3, 120, 0),
        (-0.1, 6, 60, -3),
        (180, 6, 31, -177),
        (290, 6, 49, -69),
    ],
)
def test_a_zone_owns_its_west_edge(L, width, zone, meridian):
    found = forward(30, L, zone_width=width)
    assert (found.zone, found.meridian) == (zone, meridian)


def test_no_prefix_is_given_where_it_would_be_wrong():
    assert forward(30, 116, meridian=116.5).y_zoned is None
    assert forward(30, 124, meridian=117).y_zoned is None


@pytest.mark.parametrize("west", [False, True])
def test_corners_change_zone_in_either_direction(west):
    chance = random.Random(8)
    for _ in range(25):
        apart = chance.choice([3, 6]) * (-1 if west else 1)
        B, L = chance.uniform(16.01, 55.99), 117 + apart / 2 + chance.uniform(-0.49, 0.49)
        y, x = proj(117)(L, B)
        moved = rezone(x, y, meridian=117, to_meridian=117 + apart, by="corners")
        # Five roundings to 0.1 m, and those of the sine, the cosine and Δm.
        assert (moved.y, moved.x) == pytest.approx(proj(117 + apart)(L, B), abs=0.35, rel=0)


def test_the_sign_of_delta_delta_matters_far_from_the_corner():
    y, x = proj(111)(114.31, 25.54)
    moved = rezone(x, y, meridian=111, to_meridian=117, by="corners")
    assert moved.worksheet.forms[0]["delta"].figures[0] == "+7″"
    assert (moved.y, moved.x) == pytest.approx(proj(117)(114.31, 25.54), abs=0.15, rel=0)


@pytest.mark.parametrize(("B", "l"), [(16, 0), (56, 3.5), (20, -3.5), (36.25, -1.125)])
def test_a_corner_itself_comes_out_as_tabulated(B, l):
    found = forward(B, 117 + l, meridian=117, by="corners")
    # The far corner is reached across a whole sheet, by the book's 0.13333.
    slack = 1.2 if abs(l) == 3.5 else 0.051
    assert (found.y, found.x) == pytest.approx(proj(117)(117 + l, B), abs=slack, rel=0)


def test_west_of_the_meridian_mirrors_the_east():
    east, west = (forward(30.123, 117 + l, by="corners") for l in (1.25 + 2**-6, -1.25 - 2**-6))
    assert (west.x, west.y) == (east.x, -east.y)


def test_a_companion_volume_serves_other_latitudes():
    with pytest.raises(TablegenError, match="16° to 56°"):
        forward(10, 117.01, by="corners")
    found = forward(10, 117.01, by="corners", latitudes="0-16")
    assert (found.y, found.x) == pytest.approx(proj(117)(117.01, 10), abs=0.2, rel=0)


@pytest.mark.parametrize("B", [Fraction(159, 4), Decimal("39.75"), 39.75, "39:45"])
def test_any_kind_of_number_serves(B):
    assert forward(B, 117).x == pytest.approx(proj(117)(117, 39.75)[1], abs=1e-6, rel=0)


@pytest.mark.parametrize("B", [float("nan"), float("inf"), None, [39]])
def test_what_is_no_number_is_refused(B):
    with pytest.raises(TablegenError, match="finite number"):
        forward(B, 117)


def test_a_packed_float_is_refused():
    with pytest.raises(TablegenError, match="as text"):
        forward(20.2, 117, packed=True)


@given(
    st.integers(-(10**11), 10**11),
    st.sampled_from([("", "."), (" ", "."), ("\u2009", "·"), (",", "."), (" ", ","), (".", ",")]),
    st.sampled_from(["", " m", "米"]),
)
def test_lengths_in_any_grouping(units, marks, unit):
    text = f"{Decimal(units).scaleb(-4):,f}".translate(str.maketrans(",.", "gp"))
    text = text.replace("g", marks[0]).replace("p", marks[1]).replace("-", "−")
    assert metres(text + unit) == Fraction(units, 10**4)


@pytest.mark.parametrize("text", ["469,400", "1 23 456", "1.2.3", "", "1e999", "4401568 20469400"])
def test_doubtful_lengths_are_refused(text):
    with pytest.raises(TablegenError):
        metres(text)
