import json
import random
from fractions import Fraction

import pytest
from pyproj import Proj

from tablegen.angles import DEGREE
from tablegen.books.zone_change.sigma_form import rezone_by_sigma
from tablegen.computing.points import rezone

WEST, EAST = (Proj(proj="tmerc", ellps="krass", lon_0=L) for L in (117, 123))
EXAMPLE = ("3914512.670", "227318.949")
ZONES = ("--meridian", "117", "--to-meridian", "123")


def test_the_1956_example_comes_out_of_the_tables(run):
    found = json.loads(run("rezone", *EXAMPLE, *ZONES, "--by", "sigma", "--json").out)
    assert (found["x"], found["y"]) == (3917269.701, -318278.863)
    x, y, _ = rezone_by_sigma(*map(Fraction, EXAMPLE), latitude_arcsec=35 * DEGREE)
    assert abs(complex(x, y) - complex(found["x"], found["y"])) < 0.005


def test_the_form_adds_up():
    for form in rezone_by_sigma(*map(Fraction, EXAMPLE)).worksheet.forms[1:]:
        figures = [Fraction(line.figures[0].replace("−", "-")) for line in form.lines]
        assert figures[0] - figures[1] == figures[2]
        assert sum(figures[2:-2]) == figures[-2]


@pytest.mark.parametrize(("old", "new"), [(117, 123), (123, 117)])
def test_look_ups_stay_within_a_centimetre_of_proj_across_the_overlap(old, new):
    chance, zones = random.Random(old), {117: WEST, 123: EAST}
    places = [(chance.uniform(119.5, 120.5), chance.uniform(16, 56)) for _ in range(400)]
    for place in places + [(L, B) for L in (119.5, 120.5) for B in (0, 16, 16.166, 55.834, 56)]:
        found = rezone(*zones[old](*place)[::-1], meridian=old, to_meridian=new, by="sigma")
        assert abs(complex(found.y, found.x) - complex(*zones[new](*place))) < 0.01


def test_sigma_follows_the_ellipsoid_and_the_latitudes():
    old, new = (Proj(proj="tmerc", ellps="GRS80", lon_0=L)(180.2, 61.3) for L in (177, -177))
    volume = {"ellipsoid": "CGCS2000", "latitudes": "57-63"}
    found = rezone(*old[::-1], meridian=177, to_meridian=-177, by="sigma", **volume)
    assert (found.y, found.x) == pytest.approx(new, abs=0.005)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("3914512", "100000", *ZONES, "--by", "sigma"), "limit of 60 km"),
        (("3914512", "-227318", *ZONES, "--by", "sigma"), "east boundary"),
        (("6900000", "160000", *ZONES, "--by", "sigma"), "--latitudes"),
        (("-3914512", "227318", *ZONES, "--by", "sigma"), "0° to 56° north"),
        ((*EXAMPLE, "--meridian", "117", "--to-meridian", "120", "--by", "sigma"), "6° apart"),
        ((*EXAMPLE, "--meridian", "117", "--to-meridian", "129", "--by", "point"), "within 6°"),
    ],
)
def test_a_point_out_of_range_is_refused(run, words, message):
    status, out, err = run("rezone", *words)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(("old", "new"), [(117, 123), (123, 117)])
def test_formula_23_keeps_4_mm_in_its_square_and_warns_outside(old, new):
    zones = {117: WEST, 123: EAST}
    y0, x0 = zones[old](120.25, 40)
    for reach, warned in ((11_999, False), (30_000, True)):
        x, y = x0 + reach, y0 - reach
        found = rezone(x, y, meridian=old, to_meridian=new, by="point", about=(40, 120.25))
        error = abs(
            complex(found.y, found.x) - complex(*zones[new](*zones[old](y, x, inverse=True)))
        )
        assert (error > 0.004, any("24 × 24" in note for note in found.notes)) == (warned, warned)


@pytest.fixture
def listed(tmp_path):
    places = {"A$1$": (119.9, 35.0), "B": (120.1, 35.15), "C": (120.0, 35.05)}
    path = tmp_path / "points.csv"
    rows = (f"{name},{WEST(*p)[1]:.4f},{WEST(*p)[0]:.4f}\n" for name, p in places.items())
    path.write_text("name,x,y\n" + "".join(rows))
    return path, places


def test_a_list_is_worked_as_one_chain_about_its_middle(run, listed):
    path, places = listed
    outcome = run("rezone", "--file", path, *ZONES, "--by", "point", "--worksheet", "--json")
    found = json.loads(outcome.out)
    assert found["about"] == {"B": 35.075, "L": 120}
    assert "warning" not in outcome.err
    lines = found["worksheet"]["forms"][1]["lines"]
    assert [line["label"] for line in lines] == ["M", *places, "M (check)"]
    for line, point, place in zip(lines[1:], found["points"], places.values(), strict=False):
        assert (point["y"], point["x"]) == pytest.approx(EAST(*place), abs=0.002)
        assert float(line["figures"][-1]) == pytest.approx(point["x"], abs=1e-4)


def test_a_bad_row_stops_the_chain_and_is_named(run, listed):
    path, _ = listed
    path.write_text(path.read_text() + "D,38x,27000\n")
    status, out, err = run("rezone", "--file", path, *ZONES, "--by", "point", "--worksheet")
    assert (status, out) == (2, "")
    assert "line 5" in err
