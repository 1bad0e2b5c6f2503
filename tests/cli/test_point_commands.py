import csv
import io
import json

import pytest
from openpyxl import Workbook
from pypdf import PdfReader
from pyproj import Proj

POINT = ("39.74693046", "116.6429889")
X, Y_ZONED = 4401568.969, 20469400.651


def millimetre(value):
    return pytest.approx(value, abs=0.0005, rel=0)


@pytest.fixture
def answer(run):
    def call(*arguments):
        outcome = run(*arguments, "--json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)

    return call


def test_forward_picks_the_zone_on_krasovsky(answer):
    found = answer("forward", *POINT)
    assert (found["x"], found["y_zoned"], found["meridian"]) == millimetre((X, Y_ZONED, 117))
    assert X - answer("forward", *POINT, "--ellipsoid", "WGS84")["x"] == pytest.approx(78, abs=0.5)


def test_forward_into_the_neighbouring_zone(answer):
    found = answer("forward", *POINT, "--meridian", 120)
    assert (found["x"], found["y"]) == millimetre((4406901.543, -287758.733))


@pytest.mark.parametrize(
    ("y", "options", "meridian", "natural", "assumed"),
    [
        ("8373431.76", [], 45, -126568.24, "6° zone 8"),
        ("18576000", [], 105, 76000, "6° zone 18"),
        ("39576000", [], 117, 76000, "3° zone 39"),
        ("18576000", ["--zone-width", 3], 54, 76000, None),
        ("39576000", ["--zone-width", 6], -129, 76000, None),
        ("39576000", ["--meridian", 117], 117, 76000, None),
        ("-76000", ["--meridian", 117], 117, -76000, None),
        ("576000", ["--meridian", 117, "--false-easting", 500000], 117, 76000, None),
        ("576000", ["--meridian", 117], 117, 576000, "--false-easting 500000"),
        ("1100000", ["--meridian", 117, "--false-easting", 0], 117, 1100000, None),
    ],
)
def test_how_y_is_read(run, y, options, meridian, natural, assumed):
    outcome = run("inverse", 4000000, y, *options, "--json")
    found = json.loads(outcome.out)
    L, B = Proj(proj="tmerc", ellps="krass", lon_0=meridian)(natural, 4000000, inverse=True)
    assert (found["B"], found["L"], found["y"]) == pytest.approx((B, L, natural), abs=1e-9, rel=0)
    assert assumed in outcome.err if assumed else not outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"inverse {Y_ZONED} {X}", "exchange x and y"),
        (f"inverse 469400.651 {X}", "exchange x and y"),
        (f"inverse -30599.349 {X} --meridian 117", "exchange x and y"),
        (f"rezone {Y_ZONED} {X} --to-meridian 120", "exchange x and y"),
        (f"inverse {X} 469400", "--meridian"),
        (f"inverse {X} {Y_ZONED} --meridian 111", "zone 20"),
        (f"inverse {X} 70500000 --zone-width 6", "1 to 60"),
        ("inverse 9900000 20500000", "84°"),
        ("forward 116.6 39.7", "latitude comes first"),
        ("forward 84.1 116", "84°"),
        ("forward 39 116 --zone-width 4", "3, 6"),
        ("forward 39 116 --meridian 120 --zone-width 6", "not the central meridian"),
        ("forward 39 116 --meridian 20", "limit of 35°"),
        ("forward 39 116 --by guess", "exact, tables, corners"),
        ("forward 39 116 --by tables", "30°"),
        ("forward 39 113 --meridian 117 --by corners", "3°30′"),
        ("forward 70 116 --worksheet", "no book has a form"),
        ("forward 39", "a latitude and a longitude"),
        ("forward 39 116 --worksheet form.pdf", "--out"),
        ("forward 39 116 --out form.docx", ".html"),
        (f"rezone {X} {Y_ZONED} --to-meridian 111 --by corners", "3°30′"),
        (f"rezone {X} {Y_ZONED} --to-meridian 117.1 --by corners", "share no sheet corners"),
        (f"rezone {X} {Y_ZONED} --to-meridian 120 --about 39 117", "--by point"),
    ],
)
def test_errors_name_the_cause(run, arguments, message):
    outcome = run(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("written", "clean"),
    [
        (["20.2", "117.1", "--packed"], ["20:20", "117:10"]),
        (["1.05", "117", "--packed"], ["1:05", "117"]),
        (["-0 30 00", "117"], ["0.5S", "117"]),
        (["-0", "30", "00", "117", "0", "0"], ["-0.5", "117"]),
        (["39", "45", "N", "116.5", "E"], ["39.75", "116.5"]),
        (["39.75,116.5"], ["39.75", "116.5"]),
    ],
)
def test_points_as_people_type_them(answer, written, clean):
    assert answer("forward", *written) == answer("forward", *clean)


def test_zero_degrees_keep_their_sign(answer):
    assert answer("forward", "-0 30 00", 117)["x"] == pytest.approx(-55288, abs=1)


@pytest.mark.parametrize(
    ("y", "options", "prefix"),
    [
        (Y_ZONED, ["--to-meridian", 120], 40),
        (Y_ZONED, ["--to-meridian", 117], 39),
        (39469400.651, ["--to-meridian", 117], 20),
        (40212241.267, ["--to-meridian", 117], 39),
        (40212241.267, ["--to-meridian", 117, "--to-zone-width", 6], 20),
    ],
)
def test_rezone_between_widths(answer, y, options, prefix):
    assert answer("rezone", X, y, *options)["y_zoned"] // 10**6 == prefix


def test_the_terminal_shows_millimetres(run):
    assert run("forward", *POINT).out.split()[:6] == [
        *("x", "4401568.969", "y", "-30599.349", "y_zoned", "20469400.651")
    ]


def test_tables_give_the_1959_example(answer):
    found = answer("forward", "21:59:42.0172", "113:25:31.4880", "--by", "tables")
    assert f"{found['x']:.3f}".endswith("277.460")
    back = answer("inverse", found["x"], found["y_zoned"], "--by", "tables")
    assert back["B"] * 3600 == pytest.approx(79182.0172, abs=0.00015, rel=0)
    assert back["L"] * 3600 == pytest.approx(408331.488, abs=0.00015, rel=0)


def test_a_worksheet_names_its_pages_and_its_error(run, answer):
    point = "24:43:11.785", "118:23:47.322"
    text = run("forward", *point, "--by", "corners", "--worksheet").out
    assert "2 729 876.4" in text and "34, 35" in text and "exact answer: x −0.0553 m" in text
    found = answer("forward", *POINT, "--worksheet")
    assert found["x"] == millimetre(X) and found["worksheet"]["forms"]


def test_worksheets_as_files(run, tmp_path):
    command = "rezone", 2826011.3, 19844176.5, "--to-meridian", 117, "--by", "corners", "--out"
    for name in ("form.html", "form.pdf"):
        assert run(*command, tmp_path / name).status == 0
    assert "−259 241.0" in (tmp_path / "form.html").read_text("utf-8")
    (page,) = PdfReader(tmp_path / "form.pdf").pages
    assert "−259241.0" in "".join(page.extract_text().split())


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
