import csv
import json

import pytest
from pyproj import Proj

CONE = ("--parallels", "25", "47", "--cone-meridian", "105", "--origin", "0")
LCC = Proj(proj="lcc", lat_1=25, lat_2=47, lon_0=105, ellps="krass")
ON_CONE = LCC(116.6429889, 39.74693046)[::-1]


@pytest.mark.parametrize("by", ["exact", "series"])
def test_a_point_lands_in_its_own_zone_and_comes_back(run, by):
    found = json.loads(run("lambert", *ON_CONE, *CONE, "--by", by, "--json").out)
    assert (found["x"], found["y_zoned"]) == pytest.approx((4401568.969, 20469400.651), abs=5e-4)
    back = run("lambert", found["x"], found["y_zoned"], *CONE, "--by", by, "--reverse", "--json")
    assert [json.loads(back.out)[key] for key in "xy"] == pytest.approx(ON_CONE, abs=1e-5)


def test_negative_and_packed_angles_describe_a_southern_cone(run):
    lcc = Proj(proj="lcc", lat_1=-18.5, lat_2=-36.25, lon_0=134.5, lat_0=-25, ellps="krass")
    cone = ("--parallels", "-18.30", "-36.15", "--cone-meridian", "134.30", "--origin", "-25")
    found = json.loads(run("lambert", *lcc(130, -30)[::-1], *cone, "--packed", "--json").out)
    assert (found["B"], found["L"]) == pytest.approx((-30, 130), abs=1e-10)


def test_a_list_keeps_its_columns_and_reports_a_bad_row(run, tmp_path):
    path = tmp_path / "points.csv"
    path.write_text(f"name,x,y\n甲,{ON_CONE[0]},{ON_CONE[1]}\n乙,12a,5\n", encoding="utf-8")
    status, out, err = run("lambert", "--file", path, *CONE)
    (row,) = csv.DictReader(out.splitlines())
    assert (status, row["name"], row["x"][:11]) == (2, "甲", "4401568.969")
    assert "line 3" in err


def test_the_table_is_text_json_or_a_leaflet(run, tmp_path):
    table = ("lambert", *CONE, "--table", "36", "117")
    assert "Gauss–Krüger to Lambert" in run(*table).out
    middle = json.loads(run(*table, "--json").out)["lambert_points"][4]
    assert (middle["y_L"], middle["x_L"]) == pytest.approx(LCC(117, 36), abs=1e-6)
    assert run(*table, "--out", tmp_path / "table.txt").status == 0
    assert "36°30′" in (tmp_path / "table.txt").read_text(encoding="utf-8")


def test_the_table_states_its_cone_in_full(run):
    cone = ("--parallels", "25:00:30", "47", "--cone-meridian", "105", "--offset", "0", "500000")
    out = run("lambert", *cone, "--table", "36", "117").out
    assert "parallels 25°00′30″ and 47°00′" in out
    assert "y = 500000" in out


def test_the_worksheet_shows_the_terms_and_the_error(run):
    out = run("lambert", *ON_CONE, *CONE, "--worksheet").out
    assert "About B = 39°30′00″, L = 116°30′00″" in out
    assert "Series minus exact" in out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "give x and y"),
        (("1", "2", "--table", "36", "117"), "only one"),
        (("1", "2", "--false-easting", "500000"), "--offset"),
        (("1", "2", "--meridian", "100", "--zone-width", "6"), "not the central meridian"),
    ],
)
def test_bad_input_is_one_error(run, words, message):
    status, out, err = run("lambert", *words, *CONE)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(("sign", "origin"), [(1, 90), (1, 87), (-1, -90)])
@pytest.mark.parametrize("by", ["exact", "series"])
def test_the_origin_may_be_the_apex(run, sign, origin, by):
    lcc = Proj(proj="lcc", lat_1=25 * sign, lat_2=47 * sign, lat_0=origin, lon_0=105, ellps="krass")
    true = Proj(proj="tmerc", lon_0=117, ellps="krass")(116.1, 39.1 * sign)
    cone = "--parallels", 25 * sign, 47 * sign, "--cone-meridian", 105, "--by", by, "--origin"
    found = json.loads(run("lambert", *lcc(116.1, 39.1 * sign)[::-1], *cone, origin, "--json").out)
    assert (found["y"], found["x"]) == pytest.approx(true, abs=1e-4, rel=0)
    assert "apex" in run("lambert", 0, 0, *cone, -90 * sign).err
