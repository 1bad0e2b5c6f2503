import math
import random

import pytest
from pyproj import Geod, Proj

from tablegen.angles import format_angle
from tablegen.computing.reductions import reduce, triangle
from tablegen.errors import TablegenError

GEOD, PROJ = Geod(ellps="krass"), Proj(proj="tmerc", ellps="krass")
A, C = (2435277.460, 250520.590), (2414921.162, 281382.017)
EXAMPLE = {
    "B": "21:59:42.0172",
    "L": "113:25:31.4880",
    "azimuth": "180:58:56.242",
    "log_side": "4.3795 3441",
    "angles": ["56:40:05.568", "83:13:35.937", "40:06:20.382"],
}


def grid(longitude, latitude):
    return PROJ(longitude, latitude)[::-1]


def bearing(start, end):
    return math.atan2(end[1] - start[1], end[0] - start[0])


def bend(longitude, latitude, azimuth, far):
    """From the image of the geodesic, drawn for 50 m each way, to the chord, in seconds."""
    behind, ahead = (grid(*GEOD.fwd(longitude, latitude, azimuth, s)[:2]) for s in (-50, 50))
    angle = bearing(grid(longitude, latitude), far) - bearing(behind, ahead)
    return math.degrees(math.remainder(angle, math.tau)) * 3600


@pytest.mark.parametrize(
    ("by", "latitudes", "seconds", "eighth_decimal"),
    [
        ("exact", (-80, 80), 1e-4, 0.01),
        ("formula", (-56, 56), 0.0015, 1.2),
        ("tables", (1, 29), 0.0045, 2.2),
    ],
)
def test_random_lines_against_proj(by, latitudes, seconds, eighth_decimal):
    chance = random.Random(3)
    for _ in range(100):
        start = chance.uniform(-3, 3), chance.uniform(*latitudes)
        azimuth, length = chance.uniform(0, 360), chance.uniform(1000, 49_000)
        *end, back = GEOD.fwd(*start, azimuth, length)
        first, second = grid(*start), grid(*end)
        found = reduce(first, second, by=by)
        assert found.delta_12_arcsec == pytest.approx(bend(*start, azimuth, second), abs=seconds)
        assert found.delta_21_arcsec == pytest.approx(bend(*end, back, first), abs=seconds)
        ratio = 1e8 * math.log10(math.dist(first, second) / length)
        assert found.log_ratio == pytest.approx(ratio, abs=eighth_decimal)
        assert found.geodesic == pytest.approx(length, rel=eighth_decimal * 2.4e-8)


@pytest.mark.parametrize("by", ["formula", "tables"])
@pytest.mark.parametrize(
    ("order", "sigma_1", "sigma_2", "sigma_3"),
    [(2, 260.808, 271.095, 70730 + 79), (3, 265.952, 265.952, 70730)],
)
def test_lower_orders_drop_the_terms_that_the_book_drops(by, order, sigma_1, sigma_2, sigma_3):
    found = reduce(A, C, by=by, order=order)
    assert found.delta_12_arcsec == pytest.approx(0.051855 * sigma_1, abs=0.001)
    assert found.delta_21_arcsec == pytest.approx(-0.051855 * sigma_2, abs=0.001)
    assert found.log_ratio == pytest.approx(0.536362 * sigma_3, abs=1)


def test_a_prefix_or_a_false_easting_changes_nothing():
    assert "--false-easting" in reduce(A, C).notes[0]
    natural = reduce(A, C, false_easting=0)
    assert reduce((A[0], "19750520.590"), (C[0], "19 781 382.017")) == natural
    assert reduce((A[0], 750520.590), (C[0], 781382.017), false_easting=500000) == natural
    assert "--false-easting" in reduce((A[0], 750520.590), (C[0], 781382.017)).notes[0]


@pytest.mark.parametrize(
    ("first", "second", "options", "said"),
    [
        (A, A, {}, "0.000 m long"),
        ((A[0], 19750520), (C[0], 20281382), {}, "different zone prefixes"),
        ((A[0], 19750520), C, {}, "19 and none"),
        ((19750520, A[0]), (19781382, C[0]), {}, "exchange"),
        ((9_900_000, 0), (9_900_000, 50), {}, "84°"),
        (A, C, {"by": "exact", "order": 2}, "no order"),
        (A, C, {"order": 4}, "unknown order"),
        (A, C, {"by": "corners"}, "unknown method"),
        (A, (C[0], 301_000), {"by": "tables"}, "limit of 50 km"),
        ((A[0], 391_000), (C[0], 391_000), {"by": "tables"}, "limit of 390 km"),
        ((4_400_000, 0), (4_410_000, 0), {"by": "tables"}, "--latitudes"),
    ],
)
def test_bad_lines(first, second, options, said):
    with pytest.raises(TablegenError, match=said):
        reduce(first, second, **options)


def test_example_3():
    found = triangle(**EXAMPLE, by="tables")
    assert found.corners == {"A": A, "B": (2411296.282, 250488.076), "C": C}
    assert found.corrections_arcsec == {"A": 1.782, "B": 12.883, "C": -16.552}
    assert (found.meridian, found.misclosure_arcsec, found.notes) == (111, 0, ())


@pytest.mark.parametrize(("by", "metres"), [("exact", 1e-6), ("formula", 0.001), ("tables", 0.009)])
def test_random_triangles_against_proj(by, metres):
    chance = random.Random(7)
    for index in range(20):
        start, azimuth = (chance.uniform(-3, 3), chance.uniform(1, 29)), chance.uniform(0, 360)
        at_A, side, turn = chance.uniform(40, 80), chance.uniform(15e3, 30e3), (-1) ** index
        *B, BA = GEOD.fwd(*start, azimuth, side)
        *C, CA = GEOD.fwd(*start, azimuth + turn * at_A, chance.uniform(15e3, 30e3))
        BC, CB, _ = GEOD.inv(*B, *C)
        angles = [at_A, abs(math.remainder(BA - BC, 360)), abs(math.remainder(CA - CB, 360))]
        given = {"azimuth": azimuth, "side": side, "angles": angles, "right": turn > 0}
        found = triangle(*start[::-1], **given, meridian=0, by=by)
        for name, corner in zip("ABC", (start, B, C), strict=True):
            assert found.corners[name] == pytest.approx(grid(*corner), abs=metres, rel=0)
        assert found.spherical_excess_arcsec == pytest.approx((sum(angles) - 180) * 3600, abs=1e-4)
        assert abs(found.misclosure_arcsec) < 0.005


@pytest.mark.parametrize("by", ["exact", "tables"])
def test_a_misclosure_is_shared_and_reported(by):
    observed = ["56:40:06.568", "83:13:36.937", "40:06:21.382"]
    found = triangle(**EXAMPLE | {"angles": observed}, by=by)
    assert found.misclosure_arcsec == pytest.approx(3, abs=0.004)
    assert found.corners["C"] == pytest.approx(C, abs=0.002, rel=0)
    assert sum(found.angles.values()) == pytest.approx(180, abs=1e-10)
    assert "misclosure of 3.00" in found.notes[0]


def test_the_angles_are_those_on_the_form():
    found = triangle(20, 113, azimuth=10, side=2000, angles=[60, 60, "60:00:02.001"], by="tables")
    form = found.worksheet.forms[3]
    on_form = {name: form[name].figures[form.columns.index("Plane angle")] for name in "ABC"}
    assert {name: format_angle(u * 3600, 3) for name, u in found.angles.items()} == on_form


def test_a_side_along_the_central_meridian_has_no_log_of_delta_y():
    found = triangle(20, 111, azimuth=0, side=1000, angles=[60, 60, 60], by="tables")
    assert found.corners["B"][1] == 0
    assert found.worksheet.forms[-1]["log_delta_y"].figures[0] == "−∞"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"angles": [56.4005568, 83.1335937, 40.0620382]}, "--packed"),
        ({"angles": [0, 90, 90]}, "between 0°10′"),
        ({"angles": [90, 90]}, "three angles"),
        ({"side": 23962}, "once"),
        ({"log_side": None}, "--side or --log-side"),
        ({"log_side": 23962}, "not the logarithm"),
        ({"log_side": None, "side": -5}, "outside the limits"),
    ],
)
def test_bad_triangles(change, said):
    with pytest.raises(TablegenError, match=said):
        triangle(**EXAMPLE | change)
