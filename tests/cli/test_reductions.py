import csv
import json

import pytest

STATION = ["2435277.460", "19750520.590"]
TRIANGLE = [
    *("triangle", "21.59420172", "113.2531488", "--azimuth", "180.5856242", "--packed"),
    *("--log-side", "4.37953441", "--angles", "56.4005568", "83.1335937", "40.0620382"),
]


def test_reduce_gives_the_books_line_and_its_mirror_image(run):
    east = json.loads(run("reduce", *STATION, 2411296, 19750489, "--by", "tables", "--json").out)
    west = run("reduce", 2435277, -250521, 2411296, -250489, "--by", "tables", "--json")
    keys = ("delta_12_arcsec", "delta_21_arcsec", "log_ratio")
    assert [east[key] for key in keys] == [15.295, -15.294, 33650]
    assert [json.loads(west.out)[key] for key in keys] == [-15.295, 15.294, 33650]


def test_reduce_takes_a_stations_targets_from_a_file(run, tmp_path):
    targets = tmp_path / "targets.csv"
    targets.write_text("name,x,y\nB,2411296,19750489\nD,24?1,19750489\nC,2414921,19781382\n")
    found = run("reduce", *STATION, "--file", targets, "--by", "tables")
    rows = {row["name"]: row["delta_12_arcsec"] for row in csv.DictReader(found.out.splitlines())}
    assert rows == {"B": "15.2950", "C": "13.5130"}
    assert (found.status, found.err.count("line 3")) == (2, 1)


def test_triangle_as_json(run):
    found = json.loads(run(*TRIANGLE, "--by", "tables", "--json").out)
    assert found["corners"]["C"] == {"x": 2414921.162, "y": 281382.017}


def test_triangle_shows_its_four_forms_and_the_check(run, tmp_path):
    shown = run(*TRIANGLE, "--worksheet").out
    assert all(f"(表 {number})" in shown for number in "1234")
    assert "−Σδu = 1.887″" in shown
    assert run(*TRIANGLE, "--out", tmp_path / "form.html").status == 0
    assert "4.5678 5352" in (tmp_path / "form.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["reduce", 1, 2, 3], "x1 y1 x2 y2"),
        (["reduce", *STATION, "north", 3], "cannot read x"),
        (["triangle", *TRIANGLE[3:]], "a latitude and a longitude"),
        ([*TRIANGLE, "--ellipsoid", "moon"], "unknown ellipsoid"),
    ],
)
def test_errors(run, words, said):
    found = run(*words)
    assert (found.status, found.out) == (2, "")
    assert said in found.err
