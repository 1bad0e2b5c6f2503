import csv
import json

import pytest
from geographiclib.geodesic import Geodesic
from pyproj import CRS, Transformer


@pytest.fixture
def sheet(run):
    def call(*arguments):
        outcome = run("sheet", *arguments, "--json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)

    return call


def to_degrees(system):
    system = CRS(system)
    return Transformer.from_crs(system, system.geodetic_crs, always_xy=True).transform


@pytest.mark.parametrize(
    "which",
    [
        ["39°22′30″", "114°33′45″", "--scale", 10000],
        ["39", "22", "30", "114", "33", "45", "--scale", "1:10000"],
        ["39-22-30", "114-33-45", "--scale", 10000],
        ["N39.375", "E114.5625", "--scale", 10000],
        ["39.223", "114.3345", "--scale", 10000, "--packed"],
        ["J", "50", "14", "50"],
        ["10-50-14-(50)"],
    ],
)
def test_a_point_on_a_corner(sheet, which):
    found = sheet(*which)
    assert (found["code"], found["south"], found["west"]) == ("J50G015010", 39.375, 114.5625)
    assert (found["meridian"], found["epsg"]) == (114, 2414)


def test_the_books_example(sheet):
    found = sheet("J-50-107")
    printed = {"nw": (4135454.4, 177255.8), "ne": (4136510.4, 221576.5)}
    printed |= {"sw": (4098454.0, 178036.4), "se": (4099506.6, 222552.6)}
    assert {k: (round(c["x"], 1), round(c["y"], 1)) for k, c in found["corners"].items()} == printed
    assert (found["neighbours"]["n"], found["neighbours"]["se"]) == ("J-50-95", "J-50-120")
    assert sheet("J50D009011")["neighbours"]["n"] == "J50D008011"


def test_frame_and_area(sheet):
    found = sheet("20:10", "120", "--scale", 10000, "--zone-width", 6)
    sizes = [round(size, 2) for size in found["frame"].values()]
    assert sizes == [65.32, 65.34, 46.13, 79.97, 30.13]
    assert found["drawn_frame"]["north"] == pytest.approx(65.40, abs=0.005)
    polygon = Geodesic(6378245, 1 / 298.3).Polygon()
    for key in ("sw", "se", "ne", "nw"):
        polygon.AddPoint(found["corners"][key]["B"], found["corners"][key]["L"])
    assert found["frame"]["area"] == pytest.approx(polygon.Compute()[2] / 1e6, rel=1e-6)


def test_the_second_zone_in_the_overlap(sheet):
    (other,) = sheet("25:30", "114:22:30", "--scale", 25000)["overlaps"]
    corner = other["corners"]["sw"]
    assert (other["zone"], round(corner["x"], 1), round(corner["y"], 1)) == (
        19,
        2825800.1,
        339444.9,
    )


def test_square_brackets_are_explained(run, sheet):
    assert "1:200 000" in run("sheet", "J-50-[3]").err
    assert sheet("J-50-[3]")["west"] == 116
    assert sheet("J-50-[3]", "--scale", 250000)["code"] == "J50C001003"


@pytest.mark.parametrize("scale", [5000, 10000, 25000, 40000, 75000, 200000, 250000, 1000000])
def test_every_scale_has_a_worksheet(sheet, scale):
    found = sheet("19.99", "114.01", "--scale", scale, "--worksheet")
    lines = {line["key"]: line for line in found["worksheet"]["forms"][0]["lines"]}
    for name, slack in (("x", 1.3), ("y", 0.2)):
        read = [float(text.replace(" ", "").replace("−", "-")) for text in lines[name]["figures"]]
        true = [corner[name] for corner in found["corners"].values()]
        assert read == pytest.approx(true, abs=slack if scale <= 10000 else 0.051, rel=0)


@pytest.mark.parametrize(
    ("which", "message"),
    [
        ("J50G000010", "1 to 96"),
        ("J50G097001", "1 to 96"),
        ("J-61", "1 to 60"),
        ("J-50-145", "1 to 144"),
        ("39 116", "--scale"),
        ("39 116 --scale 30000", "25000"),
        ("-10 116 --scale 25000", "equator"),
        ("J-50-5 --scale 25000", "1:100 000"),
        ("J-50-5 --meridian 116", "not the central meridian"),
        ("A-50-5 --worksheet", "16° to 56°"),
        ("", "give a sheet's number"),
    ],
)
def test_errors(run, which, message):
    outcome = run("sheet", *which.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("number", ["J-50-107", "J50G015010", "M-31-1", "A-1-1"])
def test_gis_files_fall_on_the_sheet(sheet, tmp_path, number):
    frame, points = tmp_path / "frame.geojson", tmp_path / "scan.points"
    pixels = "400,380 6800,370 6810,5000 390,5010"
    found = sheet(number, "--geojson", frame, "--points", points, "--pixels", pixels)
    south, north, west, east = (found[side] for side in ("south", "north", "west", "east"))

    collection = json.loads(frame.read_text())
    (ring,) = collection["features"][0]["geometry"]["coordinates"]
    L, B = to_degrees(collection["crs"]["properties"]["name"])(*zip(*ring, strict=True))
    assert ring[0] == ring[-1]
    L = [(value - west + 1) % 360 + west - 1 for value in L]
    assert (min(B), max(B), min(L), max(L)) == pytest.approx((south, north, west, east), abs=1e-8)

    system, *table = points.read_text().splitlines()
    north_east = list(csv.DictReader(table))[1]
    placed = to_degrees(system.removeprefix("#CRS: "))(north_east["mapX"], north_east["mapY"])
    assert placed == pytest.approx((east, north), abs=1e-8, rel=0)
    assert (north_east["sourceX"], north_east["sourceY"]) == ("6800.0", "-370.0")


def test_pixels_out_of_order_write_nothing(run, tmp_path):
    path = tmp_path / "scan.points"
    outcome = run("sheet", "J-50-5", "--points", path, "--pixels", "0,0 90,0 0,70 90,70")
    assert outcome.status == 2 and "clockwise" in outcome.err and not path.exists()


def test_a_list_of_points_is_given_its_sheets(run, tmp_path):
    (tmp_path / "points.csv").write_text("name,B,L\nP,39.375,114.5625\n")
    outcome = run("sheet", "--file", tmp_path / "points.csv", "--scale", 10000)
    assert next(csv.DictReader(outcome.out.splitlines()))["code"] == "J50G015010"


@pytest.mark.parametrize(("number", "is_joined"), [("O-37-1", False), ("P-37-144", True)])
def test_northern_sheets_are_printed_joined(sheet, number, is_joined):
    assert ("in twos" in "".join(sheet(number)["notes"])) == is_joined


def test_a_large_scale_names_its_edition_and_has_no_form(run):
    point = "sheet", "39°54′30″", "116°28′25″", "--scale"
    assert run(*point, 2000).out.startswith("J50I014238   1:2 000   GB/T 13989-2012")
    assert "39°54′28.75″ to 39°54′35″" in run(*point, 500).out
    assert run(*point, 500, "--worksheet").status == 2


def test_a_form_in_chinese(run):
    assert "严密值" in run("sheet", "E-50-107", "--worksheet", "--language", "zh").out
    assert run("sheet", "E-50-107", "--language", "fr").status == 2


def test_joined_sheets_have_the_frame_that_they_cover_together(run):
    both, west, east = (
        json.loads(run("sheet", number, "--json").out)
        for number in ("q-39-013_014", "Q-39-013", "Q-39-014")
    )
    assert "two sheets of 1:100 000 printed as one" in both["notes"][0]
    corners = {key: (west if key[1] == "w" else east)["corners"][key] for key in both["corners"]}
    assert both["corners"] == corners
    assert both["frame"]["area"] == pytest.approx(2 * west["frame"]["area"])
    assert (both["number"], both["neighbours"]["e"]) == ("Q-39-13,14", "Q-39-15,16")
