import json

import pytest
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
        ("276000", ["--meridian", 117], 117, 276000, "--false-easting 500000"),
        ("276000", ["--meridian", 117, "--false-easting", 0], 117, 276000, None),
        ("76000", ["--meridian", 117], 117, 76000, None),
        ("76000", ["--meridian", 117, "--false-easting", 500000], 117, -424000, "outside any"),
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
        (f"inverse 469400 {X} --meridian 117 --false-easting 500000", "exchange x and y"),
        ("inverse 1e99 1e99", "under 10¹²"),
        ("inverse 9900000 0 --meridian 117", "check x"),
        ("forward nan inf", "write it as"),
        ("forward 84.0000001 116", "84°00′00.0004″"),
        ("sheet J-50-5 --geojson .", "cannot write"),
        ("sheet J-50-5 --geojson same --points same", "a file of their own"),
        ("triangle 22 111 --azimuth 45W --side 1000 --angles 60 60 60", "clockwise from north"),
        ("triangle 22 111 --azimuth 1805856 --side 1000 --angles 60 60 60", "past 360°"),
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
def test_errors_name_the_cause(run, arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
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
        (["39.75,", "116.5"], ["39.75", "116.5"]),
        (["39,75", ";", "116,5"], ["39.75", "116.5"]),
        (["39°45′N 116°30′E"], ["39.75", "116.5"]),
        (["39", "45,", "116.5"], ["39.75", "116.5"]),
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


PAPERS_POINT = "rezone 3914512.670 227318.949 --meridian 117 --to-meridian 123 --by sigma"


@pytest.mark.parametrize("about", ["35", "35:00 120", "35.0 --packed", "{1:.3f} {0:.3f}"])
def test_the_row_of_the_sigma_tables_can_be_chosen(answer, about):
    about = about.format(*Proj(proj="tmerc", ellps="krass")(3, 35))
    found = answer(*f"{PAPERS_POINT} --worksheet --about {about}".split())
    assert found["worksheet"]["forms"][0]["lines"][0]["figures"] == ["35°00′"]
    assert (found["x"], found["y"]) == pytest.approx((3917269.701, -318278.863), abs=0.005, rel=0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--about 35:10", "multiple of 20′"),
        ("--about 57", "0° to 56°"),
        ("--about 34", "nearer row"),
        ("--about 35 119", "boundary, at 120°"),
        ("--about 35 120 7", "B L"),
    ],
)
def test_a_row_that_cannot_serve_is_refused(run, options, message):
    outcome = run(*f"{PAPERS_POINT} {options}".split())
    assert outcome.status == 2 and message in outcome.err


def test_a_missing_prefix_is_explained(run):
    outcome = run("rezone", X, Y_ZONED, "--to-meridian", 123)
    assert "y_zoned" not in outcome.out and "no prefix" in outcome.err


def test_a_long_line_brings_a_warning_by_the_formulas_alone(run):
    line = "reduce", "2435277,19750521", "2014921,19781382"
    assert "50 km" in run(*line, "--by", "formula").err
    assert run(*line).err == ""


def test_a_bad_name_for_the_form_leaves_nothing_written(run, tmp_path):
    files = "--geojson", tmp_path / "frame.json", "--out", tmp_path / "form.doc"
    assert run("sheet", "J-50-5", *files).status == 2
    assert not list(tmp_path.iterdir())


def test_about_may_come_before_the_point(answer):
    command, *rest = PAPERS_POINT.split()
    assert answer(command, "--about", 35, *rest) == answer(command, *rest, "--about", 35)
