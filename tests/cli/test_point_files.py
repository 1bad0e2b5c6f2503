import csv
import io
import json

import pytest
from openpyxl import Workbook
from pyproj import Proj

POINT = ("39.74693046", "116.6429889")
X, Y_ZONED = 4401568.969, 20469400.651


def millimetre(value):
    return pytest.approx(value, abs=0.0005, rel=0)


@pytest.fixture
def listed(run, tmp_path):
    def call(content, *arguments, encoding="utf-8"):
        path = tmp_path / "points.txt"
        path.write_bytes(content.encode(encoding))
        outcome = run(*arguments, "--file", path)
        return outcome, list(csv.DictReader(io.StringIO(outcome.out)))

    return call


DMS = "39 44 48.949656", "116 38 34.76004"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_a_list_keeps_its_other_columns(listed, encoding):
    content = f"控制点成果表\r\n\r\n点名,纬度,经度,高程\r\n东山,{','.join(POINT)},045.20\r\n"
    outcome, (row,) = listed(content, "forward", encoding=encoding)
    assert (outcome.status, row["点名"], row["高程"]) == (0, "东山", "045.20")
    assert float(row["x"]) == millimetre(X)


@pytest.mark.parametrize(
    "content",
    [
        "name;lon;lat\nP;116,6429889;39,74693046\n",
        "| name | B (°) | L (°) |\n|---|---|---|\n| P | {0} | {1} |\n",
        "<table><tr><th>Latitude<th>Longitude<tr><td>{0}<td>{1}</table>",
        "{0} {1}\n",
        "7,{0},{1},45.2\n",
        "7 {2} {3} 45.2\n",
        "name B L\nP {2} {3}\n",
        "id,Long.,Lat.\n1,{1},{0}\n",
        "id,GPS_Longitude,GPS_Latitude\n1,{1},{0}\n",
        "id,B,L,code\n1,{0},{1},W\n",
        "name,B,L,h\n,,,-\nP,{0},{1},3\nTotal,{0},{1},3\n",
        "name,B_d,B_m,B_s,L_d,L_m,L_s\n7,39,44,48.949656,116,38,34.76004\n",
        "name,L,,,B,,\nP,116,38,34.76004,39,44,48.949656\n",
        "name      B            L\nHill top  {0}  {1}\n",
        "# made in 1975\nname\tB\tL\n#hill\nP\t{2}\t{3}\nChecked on 3 May 1975 at the office\n",
        "```\nname,B,L,\n,(°),(°),\n#A,{0},{1},\n```\n",
        "name,B,L\nP,{0},{1}\nThe end of the first page\nname,B,L\n",
        "Points of 1975, sheet 2\nid,first,second\nP,{0},{1}\n",
    ],
)
def test_lists_as_surveyors_save_them(listed, content):
    outcome, (row,) = listed(content.format(*POINT, *DMS), "forward")
    assert outcome.status == 0
    assert (float(row["x"]), float(row["y_zoned"])) == millimetre((X, Y_ZONED))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("1,4401568.969,20469400.651,45.2\n", []),
        ("P  4 401 568.969  20 469 400.651\n", []),
        ('x,y\n"4,401,568.969","20,469,400.651"\n', []),
        ("Easting,Northing\n20469400.651,4401568.969\n", []),
        ("X,Y\n20469400.651,4401568.969\n", ["--columns", "y,x"]),
        ("P,,20469400.651,4401568.969,45.2\n", ["--columns", "4,3"]),
        ("x,y,y_zoned\n4401568.969,-30599.349,20469400.651\n", []),
    ],
)
def test_lists_of_grid_coordinates(listed, content, options):
    _, (row,) = listed(content, "inverse", *options)
    assert (float(row["B"]), float(row["L"])) == pytest.approx([*map(float, POINT)], abs=1e-8)


def test_a_workbook_with_a_sheet_in_another_order(run, tmp_path):
    book = Workbook()
    second = book.create_sheet("more")
    B, L = map(float, POINT)
    for row in (["name", "B", "L"], ["P", B, L]):
        book.active.append(row)
        second.append(row[::-1])
    book.save(tmp_path / "points.xlsx")
    found = json.loads(run("forward", "--file", tmp_path / "points.xlsx", "--json").out)
    assert [point["x"] for point in found["points"]] == millimetre([X, X])


@pytest.mark.parametrize(
    ("separator", "bad"),
    [(",", "Q,abc,def,1"), (",", "Q,95,116,1"), (",", "Q,,,"), (",", "Q,39"),
     (",", "not a point at all"),
     (",", "Q,39,7,116,6,1"), (" ", "Q 46.5 45.2"), (" ", "Q 2 39.7 116.6 45.2")],
)  # fmt: skip
def test_a_bad_row_is_reported_and_the_rest_converted(listed, separator, bad):
    rows = ["name,B,L,h", "P,39.7,116.6,45.2", bad, "R,39.8,116.7,45.3"]
    outcome, converted = listed("\n".join(rows).replace(",", separator), "forward")
    assert outcome.status == 2
    assert [row["name"] for row in converted] == ["P", "R"]
    assert "points.txt, line 3:" in outcome.err


@pytest.mark.parametrize("content", ["", "no figures here\n", "X,Y\n76.5,39.7\n", "name,B,L\n"])
def test_a_list_without_its_columns_is_refused(listed, content):
    outcome, rows = listed(content, "forward")
    assert (outcome.status, rows) == (2, [])
    assert "points.txt" in outcome.err


def test_results_keep_their_names_and_text_stays_text(listed):
    content = f"name,x,y\n=1+1,{X},{Y_ZONED}\n\x1b[2J,{X},{Y_ZONED}\n"
    outcome, rows = listed(content, "rezone", "--to-meridian", 120)
    assert (rows[0]["name"], rows[0]["x_in"]) == ("'=1+1", str(X))
    assert float(rows[0]["x"]) == pytest.approx(4406901.543, abs=0.001, rel=0)
    assert "\x1b" not in outcome.out
    assert outcome.err.count("zone 20") == 1


def test_a_list_is_never_written_over(listed, tmp_path):
    outcome, _ = listed("B,L\n39,116\n", "forward", "--out", tmp_path / "points.txt")
    assert outcome.status == 2
    assert (tmp_path / "points.txt").read_text() == "B,L\n39,116\n"


def test_the_auxiliary_point_of_a_list_is_its_middle(listed):
    def content(reach):
        return f"x,y\n{3650000 - reach},19780000\n{3650000 + reach},19780000\n"

    command = "rezone", "--to-meridian", 117, "--zone-width", 6
    outcome, near = listed(content(5000), *command, "--by", "point")
    _, true = listed(content(5000), *command)
    assert not outcome.err
    assert [float(row["x"]) for row in near] == pytest.approx(
        [float(row["x"]) for row in true], abs=0.001, rel=0
    )
    assert listed(content(80000), *command, "--by", "point")[0].err
    assert listed(content(5000), *command, "--by", "point", "--about", 3750000, 19780000)[0].err


@pytest.mark.parametrize(
    "content",
    [
        "id,Latitude (S),Longitude (°W)\n1,33.9,70.6\n",
        "id,南纬,西经\n1,33.9,70.6\n",
        "id,lat,NS,lon,EW\n1,33.9,S,70.6,W\n",
        "P S 33.9 W 70.6\n",
        "P 33 54 00 S 70 36 00 W\n",
        "name B L\nP S 33 54 00 W 70 36 00\n",
        "name,B,,,,L,,,\nP,33,54,0,S,70,36,0,W\n",
        "7,S,33,54,0,W,70,36,0\n",
    ],
)
def test_hemispheres_in_headings_or_in_cells_of_their_own(listed, content):
    _, (row,) = listed(content, "forward")
    true = Proj(proj="tmerc", ellps="krass", lon_0=-69)(-70.6, -33.9)
    assert (float(row["y"]), float(row["x"])) == millimetre(true)


def test_blanks_in_an_aligned_table_shift_nothing(listed):
    content = (
        "点号  等级  X            Y             H\n"
        f"A1    四等  {X}  {Y_ZONED}  45.2\n"
        f"A2          {X}  {Y_ZONED}  45.3\n"
        f"A3    四等  {X}                45.4\n"
        f"A4          {X}  {Y_ZONED}\n"
    )
    outcome, rows = listed(content, "inverse", "--meridian", 117)
    assert [(row["点号"], row["H"]) for row in rows] == [("A1", "45.2"), ("A2", "45.3"), ("A4", "")]
    assert [float(row["B"]) for row in rows] == pytest.approx([float(POINT[0])] * 3, abs=1e-8)
    assert "line 4: a coordinate is missing" in outcome.err


def test_short_rows_are_refused_even_where_they_are_the_most(listed):
    content = f"name x y h\nP {X} -30599.349 45.2\nQ {X} 45.3\nR {X} 45.4\n"
    outcome, rows = listed(content, "inverse", "--meridian", 117)
    assert (outcome.status, [row["name"] for row in rows]) == (2, ["P"])


@pytest.mark.parametrize(
    ("content", "command", "said"),
    [
        (f"x,y\n469400.651,{X}\n", "inverse --meridian 117 --false-easting 500000", "columns 2,1"),
        ("116.5,39.5\n", "forward", "give --columns 2,1"),
        ("x,y\n" + f"{X},469400\n" * 30, "inverse", "line 2 and all the others"),
        ("B,L\n", "forward", "under its headings"),
    ],
)
def test_a_fault_of_the_whole_list_is_named(listed, content, command, said):
    outcome, rows = listed(content, *command.split())
    assert (outcome.status, rows) == (2, [])
    assert said in outcome.err and outcome.err.count("\n") <= 3


def test_a_chain_form_spares_the_list_and_the_terminal(listed, tmp_path):
    content = f"name,x,y\n\x1b[2J,{X},{Y_ZONED}\n"
    command = "rezone", "--to-meridian", 120, "--by", "point", "--worksheet", "--out"
    assert listed(content, *command, tmp_path / "points.txt")[0].status == 2
    assert (tmp_path / "points.txt").read_text() == content
    assert listed(content, *command, tmp_path / "form.txt")[0].status == 0
    assert "\x1b" not in (tmp_path / "form.txt").read_text("utf-8")
