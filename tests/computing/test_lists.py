"""What a list says of itself is obeyed, or refused: never passed over. The figures are PROJ's."""

import csv
import io
import json
import math
import random
import sys
import tracemalloc
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from pyproj import CRS, Proj

from tablegen.angles import parse_angle
from tablegen.computing import lists
from tablegen.computing.inputs import angle
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.geodesy.reference_systems import system_of_code

SAMPLES = Path(__file__).parent / "point_lists"
B, L = 34 + 30 / 60 + 12.45 / 3600, 113 + 55 / 60 + 40.12 / 3600
FIGURES = {
    "krass": {"ellps": "krass"},
    "xian": {"a": 6378140, "rf": 298.257},
    "cgcs": {"ellps": "GRS80"},
}


def grid(figure="krass", meridian=114):
    y, x = Proj(proj="tmerc", lon_0=meridian, **FIGURES[figure])(L, B)
    return x, y


X, Y = grid()
ZONED, BARE = Y + 38_500_000, Y + 500_000


@pytest.fixture
def convert(run, tmp_path):
    def call(content, command, name="points.txt"):
        path = tmp_path / name
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        outcome = run(*command.split(), "--file", path)
        return outcome, list(csv.DictReader(io.StringIO(outcome.out)))

    return call


def assert_located(converted, count=1):
    outcome, rows = converted
    assert (outcome.status, len(rows)) == (0, count), outcome.err
    for row in rows:
        assert (float(row["B"]), float(row["L"])) == pytest.approx((B, L), abs=1e-8, rel=0)


def assert_projected(converted, expected):
    outcome, rows = converted
    assert (outcome.status, len(rows)) == (0, 1), outcome.err
    assert (float(rows[0]["x"]), float(rows[0]["y"])) == pytest.approx(expected, abs=1e-3, rel=0)


@pytest.mark.parametrize(
    ("name", "command", "count", "first", "said"),
    [
        ("packed-heading.csv", "forward", 2, {"x": 3821526.303, "y": -190320.111}, "dd.mmss"),
        ("fullwidth-header.txt", "forward", 2, {"x": 4371272.705, "y": 85165.825}, ""),
        ("land-txt-datum.txt", "inverse", 4, {"B": 34.61299907, "L": 113.69496613}, "CGCS2000"),
        ("land-txt-columns.txt", "inverse", 35, {"B": 37.05176, "L": 116.86645224}, "39"),
        ("cass-numeric-code.dat", "inverse --meridian 114 --false-easting 500000", 3,
         {"B": 32.90867488, "L": 113.79822243}, "CASS"),
        ("cass-numeric-code.dat", "inverse --meridian 114", 3, {"L": 113.79822243}, "500 km"),
        ("hidden-sheet.xlsx", "forward", 1, {"B": 39.5}, "hidden sheet 'old'"),
    ],
)  # fmt: skip
def test_samples(convert, name, command, count, first, said):
    outcome, rows = convert((SAMPLES / name).read_bytes(), command, name)
    assert (outcome.status, len(rows)) == (0, count)
    assert said in outcome.err
    for key, value in first.items():
        assert float(rows[0][key]) == pytest.approx(value, abs=6e-4 if key in "xy" else 6e-9, rel=0)


def test_angles_that_a_spreadsheet_took_for_times(convert):
    outcome, (row,) = convert((SAMPLES / "angles-as-times.xlsx").read_bytes(), "forward")
    assert (row["B"], row["L"]) == ("21:59:42.017", "116:38:34.76")
    assert "milliseconds" in outcome.err


@pytest.mark.parametrize(
    ("name", "row", "text"),
    [
        ("short-gbk.csv", 0, "崂山"),
        ("cp1251.csv", 0, "Гора Белая"),
        ("stray-byte.csv", 1, "Château d’eau"),
    ],
)
def test_a_guessed_encoding_is_noted(convert, name, row, text):
    outcome, rows = convert(
        (SAMPLES / name).read_bytes(), "forward" if "gbk" in name else "inverse"
    )
    assert rows[row]["name"] == text
    assert "--encoding" in outcome.err


def test_a_stated_encoding_is_obeyed(convert):
    outcome, (row,) = convert(
        "name,B,L\nŁódź,51.7,19.4\n".encode("cp1250"), "forward --encoding cp1250"
    )
    assert (row["name"], outcome.err) == ("Łódź", "")


@pytest.mark.parametrize("command", ["forward", "inverse --meridian 114"])
@pytest.mark.parametrize(
    ("content", "name"),
    [
        *(
            ((SAMPLES / f"{name.lower()}.{name.lower()}").read_bytes(), name)
            for name in ("KML", "GPX", "GeoJSON")
        ),
        ((SAMPLES / "sdr33.sdr").read_bytes(), "SDR"),
        ("  0\nSECTION\n  2\nENTITIES\n", "DXF"),
        ("*110001+0000000000000001 81..10+0000000481123502 82..10+0000003642702467\n", "GSI"),
        ("$GPGGA,123519,3430.2075,N,11355.6687,E,1,08,0.9,545.4,M,46.9,M,,*47\n", "NMEA"),
        ("[\n[34.5,113.9],\n[34.6,113.8]\n]", "JSON"),
        (b"\0\0\x27\x0a" + bytes(100), "Shapefile"),
    ],
    ids=lambda value: value if len(value) < 10 else "",
)
def test_other_formats_are_refused_by_name(convert, content, name, command):
    outcome, _ = convert(content, command)
    assert (outcome.status, outcome.out) == (2, "")
    assert name in outcome.err and "CSV" in outcome.err


PACKED = "34.301245,113.554012"
RADIANS = f"{math.radians(B)},{math.radians(L)}"


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"B({unit}),L({unit})\n{PACKED}\n"
            for unit in ("dd.mmss", "D.MS", "度.分秒", "°′″", "dms")
        ),
        f"纬度（DD.MMSSsss）,经度（DDD.MMSSsss）\n{PACKED}\n",
        f"Широта (гг.ммсс),Долгота (гг.ммсс)\n{PACKED}\n",
        f"lat_dms,lon_dms\n{PACKED}\n",
        f"B,L (dd.mmss)\n{PACKED}\n",
        f"name,B,L\n,(dd.mmss),(dd.mmss)\nP,{PACKED}\n",
        f"点名,大地坐标(度.分秒),\n,B,L\nP,{PACKED}\n",
        f"角度格式：度.分秒\nB,L\n{PACKED}\n",
        f"# angles in dd.mmss\n{PACKED}\n",
        f"B,L\n{PACKED}\n注：经纬度格式为dd.mmss\n",
        f"name B (dd.mmss) L (dd.mmss)\nP {PACKED.replace(',', ' ')}\n",
        "B(ddmmss.ss),L(dddmmss.ss)\n343012.45,1135540.12\n",
        "B (ddmm.mmmm),L (dddmm.mmmm)\n3430.2075,11355.66866667\n",
        "B (dd.mm),L (dd.mm)\n34.302075,113.5566866667\n",
        "lat_deg,lat_min,lon_deg,lon_min\n34,30.2075,113,55.66866667\n",
        "name,B,,L,\n,°,′,°,′\nP,34,30.2075,113,55.66866667\n",
        f"B (rad),L (rad)\n{RADIANS}\n",
        f"单位：弧度\nB,L\n{RADIANS}\n",
        f"Координаты в радианах\nB,L\n{RADIANS}\n",
        f"lat [gon],lon [gon]\n{B / 0.9},{L / 0.9}\n",
        f"B(″),L(″)\n{B * 3600},{L * 3600}\n",
        f"B (град),L (град)\n{B},{L}\n",
        f"Date (dd.mm.yyyy): 01.02.2020\nB,L\n{B},{L}\n",
        f"# lon lat h\n{L} {B} 12.5\n",
        f"% columns: name, longitude, latitude\nP,{L},{B}\n",
        f"Each line has the longitude and then the latitude\n{L},{B}\n",
        f"点名，经度，纬度\nP {L} {B}\n",
        f"点名,经度，纬度\nP，{L},{B}\n",
        f"# gon\nB,L\n{B / 0.9},{L / 0.9}\n",
        f"P,E{L},N{B}\n",
        f"lat,error (m),lon,error (m)\n{B},3,{L},4\n",
        "B (°′),L (°′)\n34°30.2075′,113°55.66866667′\n",
        f"no,B,L\n1,2,3\n1,{B},{L}\n",
        f"1,23,{B},{L},45.2\n",
    ],
)
def test_units_and_order_of_angles(convert, content):
    assert_projected(convert(content, "forward --meridian 114"), (X, Y))


@pytest.mark.parametrize(
    "content",
    [
        f"x (km),y (km)\n{X / 1000},{ZONED / 1000}\n",
        f"X/mm,Y/mm\n{X * 1000:.1f},{ZONED * 1000:.1f}\n",
        f"Х, км;У, км\n{X / 1000};{ZONED / 1000}\n",
        f"单位：千米\n纵坐标,横坐标\n{X / 1000},{ZONED / 1000}\n",
        f"Coordinates in kilometres\nx,y\n{X / 1000},{ZONED / 1000}\n",
        f"高程单位：mm\nx,y\n{X},{ZONED}\n",
        f"Units: US survey feet\nN,E\n{X * 3937 / 1200},{ZONED * 3937 / 1200}\n",
        f"x (intl ft),y (intl ft)\n{X / 0.3048},{ZONED / 0.3048}\n",
        f"N,X,Y\n1,{X},{ZONED}\n",
        f"X(东),Y(北)\n{ZONED},{X}\n",
        f"东坐标X,北坐标Y\n{ZONED},{X}\n",
        f"X (Easting),Y (Northing)\n{ZONED},{X}\n",
        f"# X = east, Y = north\nX,Y\n{ZONED},{X}\n",
        f"# format: PENZD\n1,{ZONED},{X},45.2,tree\n",
        f"1,131100,{X},{ZONED},45.2\n",
        f"3\n1,,{ZONED},{X},45.2\n",
        f"中央子午线：114°\nx,y\n{X},{BARE}\n",
        f"中央子午线,东经114度00分00秒,3度带\nx,y\n{X},{Y}\n",
        f"114°中央子午线\nx,y\n{X},{BARE}\n",
        f"L0=114\n{X},{BARE}\n",
        f"3°带第38带\nx,y\n{X},{BARE}\n",
        f"Central meridian 114E, false easting 500 km\nx,y\n{X},{BARE}\n",
        f"Осевой меридиан: 114°00′\nx;y\n{X};{BARE}\n",
        f"Beijing_1954_3_Degree_GK_CM_114E\nx,y\n{X},{BARE}\n",
        f"# +proj=tmerc +lat_0=0 +lon_0=114 +k=1 +x_0=500000 +ellps=krass\nx,y\n{X},{BARE}\n",
        f"# EPSG:2435\nx,y\n{X},{BARE}\n",
        f"x,y,带号\n{X},{BARE},38\n",
        "中央子午线 114°30′\nx,y\n{},{}\n".format(*grid(meridian=114.5)),
        "x,y,meridian\n{},{},114.5\n".format(*grid(meridian=114.5)),
        f"СК-42\nx,y\n{grid(meridian=111)[0]},{grid(meridian=111)[1] + 19_500_000}\n",
        f"1:2000坐标成果表 1985国家高程基准\nx,y\n{X},{ZONED}\n",
    ],
)
def test_units_order_and_zone_of_a_grid(convert, content):
    assert_located(convert(content, "inverse"))


@pytest.mark.parametrize(
    ("figure", "layout"),
    [
        ("cgcs", "坐标系：2000国家大地坐标系\nx,y\n{}\n"),
        ("cgcs", "x,y\n{}\n注：本表成果为CGCS2000坐标，1985国家高程基准。\n"),
        ("cgcs", "x,y,备注\n{},2000国家大地坐标系\n"),
        ("cgcs", "x,y,CGCS2000\n{}\n"),
        ("cgcs", "X2000,Y2000\n{}\n"),
        ("cgcs", "CGCS2000_X,CGCS2000_Y\n{}\n"),
        ("cgcs", "// EPSG:4526\n{}\n"),
        ("cgcs", "x,y,datum\n{},CGCS2000\n"),
        ("cgcs", "Эллипсоид GRS-80\nx,y\n{}\n"),
        ("xian", "1980西安坐标系控制点成果表\nx,y\n{}\n"),
        ("xian", "坐标系,80\nx,y\n{}\n"),
        ("xian", "Datum: Xi'an 1980\nx,y\n{}\n"),
        ("xian", "a = 6378140, 1/f = 298.257\nx,y\n{}\n"),
        ("xian", "北京54转西安80\nx(西安80),y(西安80)\n{}\n"),
        ("xian", "西安80坐标,,WGS84坐标,\nx,y,B,L\n{},34,113\n"),
        ("krass", "Vertical datum: Baltic\nx,y,H (WGS84)\n{},3\n"),
    ],
)
def test_datums(convert, figure, layout):
    x, y = grid(figure)
    assert_located(convert(layout.format(f"{x},{y + 38_500_000}"), "inverse"))


def test_a_geodetic_list_names_its_datum_and_meridian(convert):
    content = f"CGCS2000 中央子午线114\nB,L\n{B},{L}\n"
    assert_projected(convert(content, "forward"), grid("cgcs"))
    assert_projected(convert(content, "forward --ellipsoid GRS80 --meridian 114"), grid("cgcs"))


def test_an_option_chooses_between_two_readings(convert):
    x, y = grid("xian", 114.5)
    content = f"北京54转西安80 中央子午线114.30\nx,y\n{x},{y}\n"
    assert_located(convert(content, "inverse --ellipsoid Xian80 --meridian 114.5"))


def test_each_row_may_name_its_zone_and_results_can_be_fed_back(convert):
    east = grid(meridian=117)
    assert_located(
        convert(f"x,y,zone\n{X},{ZONED},38\n{east[0]},{east[1] + 39_500_000},39\n", "inverse"), 2
    )
    there = convert(f"B,L\n{B},{L}\n", "forward --meridian 114.5")[0].out
    assert_located(back := convert(there, "inverse"))
    assert_projected(convert(back[0].out, "forward --meridian 114"), (X, Y))


ALL_PACKED = "".join(f"34.{n}{n}17,113.{n}2541\n" for n in range(10, 20))
GRID = f"x,y\n{X},{ZONED}\n"


@pytest.mark.parametrize(
    ("content", "command", "said"),
    [
        ("CGCS2000\n" + GRID, "inverse --ellipsoid Beijing54", "leave out --ellipsoid"),
        ("L0=114\n" + GRID, "inverse --meridian 117", "leave out --meridian"),
        ("带号=38\n" + GRID, "inverse --meridian 117", "not the central meridian of that zone"),
        ("带号=39\n" + GRID, "inverse", "prefix names 3° zone 38"),
        ("3度分带\n" + GRID, "inverse --zone-width 6", "leave out --zone-width"),
        (f"y加500km\nx,y\n{X},{BARE}\n", "inverse --meridian 114 --false-easting 0", "--false-e"),
        (f"B (deg),L (deg)\n{PACKED}\n", "forward --packed", "leave out --packed"),
        (f"B (dms),L (dms)\n{PACKED}\n", "forward --no-packed", "leave out --no-packed"),
        ("lon,lat\n75.9,39.4\n", "forward --columns 1,2", "takes 'lon' for B"),
        ("北京54转西安80\n" + GRID, "inverse", "give --ellipsoid"),
        ("Datum: Arc 1960\n" + GRID, "inverse", "give --ellipsoid"),
        (GRID + "西安80\n" + GRID, "inverse", "only some of the points"),
        ("北京54\n" + GRID + "西安80\n" + GRID, "inverse", "a file of its own"),
        ("北京54\n" + GRID + "西安80\n" + GRID, "inverse --ellipsoid Xian80", "line 1"),
        (f"中央子午线114.30\nx,y\n{X},{BARE}\n", "inverse", "give --meridian"),
        (f"L0=114\nx,y\n{X},250000\n", "inverse", "--false-easting 0"),
        *(
            (f"{title}\nx,y\n{X},{BARE}\n", "inverse --meridian 114", "no plain Gauss–Krüger")
            for title in (
                "WGS 84 / UTM zone 50N", "EPSG:32650", "Scale factor: 0.9996", "某市独立坐标系",
                "投影面高程：1100m", "МСК-50", "False northing = 10000000", "Lambert conformal",
            )
        ),
        ("GCJ-02\nB,L\n34.5,113.9\n", "forward", "true angles"),
        ("x (ft),y (ft)\n12000000,1500000\n", "inverse --meridian 114", "US ft"),
        ("B (grad),L (grad)\n34.5,113.9\n", "forward", "two meanings"),
        ("X,Y,Z\n-2148744.3,4426641.2,4044655.9\n", "inverse", "Earth's centre"),
        (f"X,Y,X,Y\n{X},{ZONED},{X - 50},{ZONED - 60}\n", "inverse", "--columns 1,2"),
        (f"P,{X},{ZONED},{X - 50},{ZONED - 60}\n", "inverse", "--columns"),
        ("P,39.47,75.98\n", "forward", "--columns 2,3 if B comes first"),
        ("P,6181234.5,7412345.6\n", "inverse", "--columns 3,2 if y does"),
        ("P,45.2,116.642989,39.746931\n", "forward", "--columns"),
        ("B L\n1 39.7 116.6\n", "forward", "2 headings do not fit its 3 columns"),
        ("name,B,L\nP,39,75,116,64\n", "forward", "3 headings do not fit its 5 columns"),
        ("name,B,L\nTotal,39.5,116.5\n", "forward", "no points"),
        ("Point name B L\nA 39.4704 75.9897 45.1\n", "forward", "do not fit"),
        ("x,y\n3819.578,-6.629\n", "inverse --meridian 114", "x (km)"),
        ("x (100 m),y (100 m)\n38195.78,-66.29\n", "inverse --meridian 114", "multiples"),
        (f"x,y\n{X},{BARE}\n", "inverse --meridian 114", "--false-easting 500000"),
        (f"x,y,note\n{X},{ZONED},北京54\n{X},{ZONED},西安80\n", "inverse", "a file of its own"),
        (GRID, "forward", "its headings name x and y"),
        ("P,39,44.8,116,38.5\n", "forward", "--columns"),
        ("131100,481123,3642702\n", "inverse --meridian 114", "--columns"),
        ("B,L\n" + ALL_PACKED, "forward", "--no-packed"),
        ("", "forward --encoding runic", "unknown encoding"),
    ],
)  # fmt: skip
def test_what_cannot_be_obeyed_is_refused(convert, content, command, said):
    outcome, _ = convert(content, command)
    assert (outcome.status, outcome.out) == (2, "")
    assert said in outcome.err


@pytest.mark.parametrize(
    ("content", "command"),
    [
        ("P,39.47,75.98\n", "forward --columns 2,3"),
        ("P,39.47,75.98\n", "forward --meridian 75"),
        ("P,6181234.5,7412345.6\n", "inverse --meridian 39"),
        ("B,L\n" + ALL_PACKED, "forward --no-packed"),
    ],
)
def test_an_option_settles_a_doubt(convert, content, command):
    assert convert(content, command)[0].status == 0


@pytest.mark.parametrize(
    ("rest", "said"),
    [
        ("name,lon,lat\nQ,75.1234,39.1234\n", "line 5: it is under other headings"),
        ("name,B(dd.mmss),L(dd.mmss)\nQ,39.1234,75.1234\n", "line 5: it is under other headings"),
        ("Q,39.1234,75.1", "cut short"),
    ],
)
def test_rows_that_the_first_headings_do_not_vouch_for(convert, rest, said):
    outcome, rows = convert("name,B,L\nO,39.9876,75.9876\nP,39.8765,75.8765\n" + rest, "forward")
    assert (outcome.status, [row["name"] for row in rows]) == (2, ["O", "P"])
    assert said in outcome.err


def test_a_workbook_hides_a_row_and_names_its_datum_on_the_tab(convert):
    book, (x, y) = Workbook(), grid("xian")
    book.active.title = "西安80"
    for row in (["x", "y"], [1, 2], [x, y + 38_500_000]):
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    assert_located(converted := convert(book, "inverse", "points.xlsx"))
    assert "hidden rows" in converted[0].err


def test_every_known_code_means_what_proj_says():
    known = {code: found for code in range(2000, 30000) if (found := system_of_code(code))[0]}
    assert len(known) > 200
    for code, (ellipsoid, zone, is_prefixed) in known.items():
        system = CRS.from_epsg(code)
        figure = system.ellipsoid.semi_major_metre, system.ellipsoid.inverse_flattening
        assert figure == pytest.approx((ellipsoid.a, ellipsoid.inverse_f), abs=1e-9, rel=0)
        if zone:
            values = {each.name: each.value for each in system.coordinate_operation.params}
            assert values["Longitude of natural origin"] % 360 == zone.meridian_deg % 360
            assert values["False easting"] == (zone.false_easting if is_prefixed else 500_000)


@given(
    st.builds(
        str.format,
        st.sampled_from(["{}", "-{}.{}{}", "{}.{}{}{}", "{}°{}′{}.{}″", "{}:{}:{}", "{} {} {}.{}"]),
        st.integers(0, 359),
        *[st.text("0156", max_size=2)] * 3,
    ),
    st.booleans(),
)
def test_the_quick_reading_of_angles_is_the_full_one(text, packed):
    def outcome(read):
        try:
            return read(text, packed=packed)
        except ValueError:
            return None

    assert outcome(angle) == outcome(parse_angle)


def test_standard_input_json_and_control_characters(run, monkeypatch):
    content = f"\x1b]0;t\x07 CGCS2000\nna\x9bme,B,L\nP\x1b[2J\u202e,{B},{L}\nQ\x9b,x\x9b,1\n"
    for options in ([], ["--json"]):
        monkeypatch.setattr(
            sys, "stdin", io.TextIOWrapper(io.BytesIO((content + "\n" * 200).encode()))
        )
        outcome = run("forward", "--file", "-", *options)
        assert (outcome.out + outcome.err).replace("\n", "").isprintable()
    found = json.loads(outcome.out)
    assert found["points"][0]["na\x9bme"] == "P\x1b[2J\u202e"
    assert [error["line"] for error in found["errors"]] == [4]


def test_memory_does_not_grow_with_the_list(run, tmp_path, monkeypatch):
    monkeypatch.setattr("tablegen.reading.decoding._BLOCK_BYTES", 4096)
    monkeypatch.setattr("tablegen.computing.lists.reader._SPOOL_IN_MEMORY_BYTES", 1)
    monkeypatch.setattr("tablegen.computing.lists.spool._BATCH", 50)
    chance, peaks = random.Random(1), []
    for count in (250, 250, 1250):
        rows = (f"P{n},{chance.uniform(20, 50):.8f},116.5\n" for n in range(count))
        (tmp_path / "in.csv").write_text("name,B,L\n" + "".join(rows))
        tracemalloc.start()
        assert (
            run("forward", "--file", tmp_path / "in.csv", "--out", tmp_path / "out.csv").status == 0
        )
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] - peaks[1] < 1000 * 100


WORDS = st.sampled_from(
    [
        "x", "y", "B", "L", "name", "zone", "y_zoned", "datum", "(km)", "B(dms)", "#", "", "1",
        "0", "N", "E", "34.5", "113.9", "3819578.6", "38493370.3", "493370.3", "34 30 12", "西安80",
        "L0=114.30", "带号=0", "zone 999", "EPSG:4547", "[地块坐标]", "@", '"', "Total", "单位：ft",
    ]
)  # fmt: skip


@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.lists(WORDS, min_size=1, max_size=6), max_size=5),
    st.sampled_from([",", " ", "  ", "\t", "，"]),
    st.sampled_from([lists.GEODETIC, lists.GRID]),
    st.sampled_from([None, None, "2,1", "3,9", "x,y"]),
)
def test_any_list_is_read_or_refused(tmp_path, rows, separator, kind, columns):
    (tmp_path / "list").write_text("\n".join(map(separator.join, rows)), "utf-8")
    with (
        suppress(TablegenError),
        lists.open_points(tmp_path / "list", kind, Settings(), columns) as found,
    ):
        assert len(list(found)) == found.count <= len(rows)
        for point in found:
            with suppress(TablegenError):
                found.read(point)
