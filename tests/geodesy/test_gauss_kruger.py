from fractions import Fraction

import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod, Proj

from tablegen import TablegenError, exact_mapping, parse_ellipsoid
from tablegen.arithmetic import real
from tablegen.geodesy import series
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.gauss_kruger import float_mapping

LATITUDES = st.integers(-84 * 3600, 84 * 3600)
PROJ = Proj(proj="tmerc", ellps="krass")


def test_karneys_points_agree_to_a_nanometre(shared_file):
    lines = shared_file("vectors/karney-tm.txt").read_text().splitlines()[1:]
    mapping, k0 = exact_mapping(parse_ellipsoid("WGS 84")), real("0.9996")
    assert len(lines) == 16
    for line in lines:
        B, l, east, north, gamma, scale = map(real, line.split())
        point = mapping.forward(B * 3600, l * 3600)
        assert max(abs(k0 * point.x - north), abs(k0 * point.y - east)) < 1e-9
        assert abs(point.convergence_arcsec / 3600 - gamma) < 1e-16
        assert abs(k0 * point.scale - scale) < 1e-18
        back = mapping.inverse(north / k0, east / k0)
        assert max(abs(back.B_arcsec - B * 3600), abs(back.l_arcsec - l * 3600)) * 31 < 1e-9


@given(LATITUDES, st.integers(-30 * 3600, 30 * 3600))
def test_the_mapping_agrees_with_proj_and_inverts(B, l):
    mapping = exact_mapping(KRASOVSKY)
    point = mapping.forward(B, l)
    assert (point.y, point.x) == pytest.approx(PROJ(l / 3600, B / 3600), abs=1e-7, rel=0)
    back = mapping.inverse(point.x, point.y)
    assert abs(back.B_arcsec - B) + abs(back.l_arcsec - l) < 1e-20
    quick = float_mapping(KRASOVSKY).forward(B, l)
    assert max(abs(quick.x - point.x), abs(quick.y - point.y)) < 1e-8


@given(LATITUDES)
def test_the_meridian_arc_is_geographiclibs_and_the_footpoint_inverts_it(B):
    X = KRASOVSKY.parallel(B).X
    assert abs(abs(X) - Geodesic(6378245, 1 / 298.3).Inverse(0, 0, B / 3600, 0)["s12"]) < 1e-8
    assert abs(X - exact_mapping(KRASOVSKY).forward(B, 0).x) < 1e-20
    assert abs(KRASOVSKY.footpoint(X).latitude_arcsec - B) < 1e-20


@given(st.integers(0, 56 * 3600), st.integers(-12600, 12600))
def test_the_books_series_are_good_to_a_millimetre_in_their_range(B, l):
    east, north = PROJ(l / 3600, B / 3600)
    assert series.forward(KRASOVSKY, B, l) == pytest.approx((north, east), abs=1e-3, rel=0)
    assert series.inverse(KRASOVSKY, north, east) == pytest.approx((B, l), abs=1e-4, rel=0)


@pytest.mark.parametrize(
    ("name", "projs"),
    [
        ("krassovsky", "krass"),
        ("IAG75", "IAU76"),
        ("cgcs 2000", "GRS80"),
        ("wgs84", "WGS84"),
        ("Bessel", "bessel"),
        ("HAYFORD", "intl"),
        ("clarke-1866", "clrk66"),
        ("6378160, 298.25", "aust_SA"),
    ],
)
def test_ellipsoids_have_projs_axes(name, projs):
    ellipsoid, expected = parse_ellipsoid(name), Geod(ellps=projs)
    axes = float(ellipsoid.a), float(ellipsoid.a * (1 - ellipsoid.f))
    assert axes == pytest.approx((expected.a, expected.b), abs=1e-6, rel=0)


@pytest.mark.parametrize("name", ["Mars", "6378245", "298.3,6378245", "6378245,0", ""])
def test_other_ellipsoids_are_refused(name):
    with pytest.raises(TablegenError, match="ellipsoid"):
        parse_ellipsoid(name)


def test_points_too_far_out_are_refused():
    with pytest.raises(TablegenError, match="35°"):
        exact_mapping(KRASOVSKY).forward(0, Fraction(36 * 3600))
    with pytest.raises(TablegenError, match="beyond the pole"):
        exact_mapping(KRASOVSKY).inverse(11_000_000, 0)
