from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS

from tablegen.angles import arcsec
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import parse_ellipsoid
from tablegen.geodesy.reference_systems import DATUMS, epsg_code
from tablegen.geodesy.sheet_files import parse_sheet, read_sheet
from tablegen.geodesy.sheet_numbers import parse_scale
from tablegen.geodesy.sheets import SCALES, sheet_at
from tablegen.geodesy.zones import Zone

HAIR = Fraction(1, 10**9)
PARTS = {1_000_000: 1, 500_000: 2, 250_000: 4, 200_000: 6, 100_000: 12, 75_000: 12}
PARTS |= {50_000: 24, 40_000: 24, 25_000: 48, 10_000: 96, 5000: 192}
PARTS |= {2000: 576, 1000: 1152, 500: 2304}


@pytest.mark.parametrize(("scale", "parts"), PARTS.items())
def test_the_sheets_of_j50_are_found_again(scale, parts):
    height, width, names = arcsec(4) / parts, arcsec(6) / parts, set()
    edges = [[start + i * step for i in range(parts + 1)] for start, step in
             ((arcsec(36), height), (arcsec(114), width))]  # fmt: skip
    chosen = sorted({*range(0, parts, 1 + parts // 40), parts - 1})
    for row in chosen:
        for column in chosen:
            (south, north), (west, east) = edges[0][row : row + 2], edges[1][column : column + 2]
            sheet = sheet_at(south, west, scale)
            assert sheet_at(north - HAIR, east - HAIR, scale) == sheet
            assert (sheet.south_arcsec, sheet.north_arcsec) == (south, north)
            assert (sheet.west_arcsec, sheet.east_arcsec) == (west, east)
            for name in {sheet.name, sheet.code} - {None}:
                assert parse_sheet(name, scale) == sheet
            names.add(sheet.name)
    assert len(names) == len(chosen) ** 2


@given(st.fractions(0, 84 * 3600 - 1), st.fractions(-648000, 647999), st.sampled_from([*SCALES]))
def test_a_point_lies_in_its_sheet_and_neighbours_agree(B, L, scale):
    sheet = sheet_at(B, L, scale)
    assert sheet.south_arcsec <= B < sheet.north_arcsec
    assert sheet.west_arcsec <= L < sheet.east_arcsec
    assert parse_sheet(sheet.name, scale) == sheet
    assert sheet.neighbours()["e"] == sheet_at(B, sheet.east_arcsec, scale)
    assert sheet.neighbours()["w"].neighbours()["e"] == sheet


@pytest.mark.parametrize(
    ("scale", "number", "code"),
    [
        (1_000_000, "J-50", "J50"),
        (500_000, "J-50-A", "J50B001001"),
        (250_000, None, "J50C001001"),
        (200_000, "J-50-[1]", None),
        (100_000, "J-50-14", "J50D002002"),
        (50_000, "J-50-14-C", "J50E004003"),
        (25_000, "J-50-14-C-3", "J50F008005"),
        (10_000, "J-50-14-(50)", "J50G015010"),
        (5000, None, "J50H030019"),
    ],
)
def test_a_point_on_a_corner_at_every_scale(scale, number, code):
    sheet = sheet_at(arcsec(39, 22, 30), arcsec(114, 33, 45), scale)
    assert (sheet.number, sheet.code) == (number, code)


@pytest.mark.parametrize(
    ("written", "clean"),
    [
        ("J—50—25—(17)", "J-50-25-(17)"),
        ("j-50-25-17", "J-50-25-(17)"),
        ("Ｊ－５０－２５－（１７）", "J-50-25-(17)"),
        ("J 50 25 ( 17 )", "J-50-25-(17)"),
        ("J-50-25(17)", "J-50-25-(17)"),
        ("10-50-5-乙", "J-50-5-B"),
        ("10-50-005-乙-4", "J-50-5-B-4"),
        ("j50 g 003040", "J-50-5-(24)"),
        ("J-50-〔3〕", "J-50-[3]"),
        ("J-50-5-(24)-b", "J50H005080"),
        ("j50", "J-50"),
    ],
)
def test_numbers_as_people_write_them(written, clean):
    assert parse_sheet(written).name == clean


@pytest.mark.parametrize(
    "text",
    ["J50G000010", "J50G097001", "J-61", "J-50-145", "J-0", "V-50", "J-50-E", "J-50-[37]",
     "J-50-5-(65)", "J-50-5-B-5", "J-50-A-1", "J50Z001001", "J5014", "J-50-5-", "",
     "J50I577001", "J50J014238", "J50G003040-1", "N-37-XXXVII", "N-37-4-Д", "N-37-4-А-а-5",
     "P-37-1,3", "P-37-12,13", "P-37-2,1", "P-37-1,1", "q-39-013_020", "P-37-1,"],
)  # fmt: skip
def test_sheets_that_do_not_exist(text):
    with pytest.raises(TablegenError, match="there is no sheet"):
        parse_sheet(text)


@pytest.mark.parametrize(
    ("scale", "code"), [(2000, "J50I014238"), (1000, "J50J00270475"), (500, "J50K00530950")]
)
def test_the_large_scales_of_2012(scale, code):
    """The point is 330″ from the north edge of J50, and 8905″ from its west edge."""
    assert sheet_at(arcsec(39, 54, 30), arcsec(116, 28, 25), scale).code == code


@pytest.mark.parametrize(
    ("text", "asked", "scale", "north", "west", "note"),
    [
        ("N-37-В", None, 500_000, (54,), (36,), ""),
        ("N-37-XVI", None, 200_000, (54, 40), (39,), ""),
        ("М-37-ХХ", None, 200_000, (50,), (37,), ""),
        ("N-37-V", None, 200_000, (56,), (40,), ""),
        ("N-37-16", 200_000, 200_000, (54, 40), (39,), ""),
        ("N-37-4-В", None, 50_000, (55, 50), (37, 30), ""),
        ("N-37-4-B", None, 50_000, (56,), (37, 45), "Cyrillic В is the third"),
        ("N-37-4-А-а", None, 25_000, (56,), (37, 30), ""),
        ("N-37-4-G-v", None, 25_000, (55, 45), (37, 45), ""),
        ("N-37-4-Г-б-3", None, 10_000, (55, 47, 30), (37, 52, 30), ""),
        ("N-37-020-4", None, 10_000, (55, 40), (39, 41, 15), "1:10 000; give --scale 50000"),
        ("N-37-020-4", 10_000, 10_000, (55, 40), (39, 41, 15), ""),
        ("N-37-020-4", 50_000, 50_000, (55, 30), (39, 45), ""),
        ("N-37-020-4-2", None, 25_000, (55, 30), (39, 52, 30), ""),
        ("N-37-4-(17)", None, 10_000, (55, 55), (37, 30), "give --scale 5000"),
        ("N-37-4-(256)", 5000, 5000, (55, 41, 15), (37, 58, "7.5"), ""),
        ("N-37-4-(1-и)", None, 2000, (55, 59, 10), (37, 31, 15), ""),
        ("J50H001001-9", None, 2000, (39, 59, 10), (114, 1, 15), ""),
    ],
)
def test_soviet_numbers_and_those_of_two_scales(text, asked, scale, north, west, note):
    sheet, notes = read_sheet(text, asked)
    assert (sheet.scale, sheet.north_arcsec) == (scale, arcsec(*north))
    assert sheet.west_arcsec == arcsec(*west)
    assert note in "".join(notes) and bool(notes) == bool(note)


@pytest.mark.parametrize("text", [25000, "1:25 000", "1/25,000", "25k", "1：2.5万"])
def test_scales_as_people_write_them(text):
    assert parse_scale(text) == 25000


@pytest.mark.parametrize(
    ("west", "zones"),
    [
        ((113, 45), []),
        ((113, 52, 30), [20]),
        ((114, 0), [19]),
        ((114, 22, 30), [19]),
        ((114, 30), []),
    ],
)
def test_the_overlap_is_five_sheets_wide(west, zones):
    sheet = sheet_at(arcsec(30), arcsec(*west), 25_000)
    assert [zone.number for zone in sheet.overlapping(sheet.zone())] == zones


@pytest.mark.parametrize("name", DATUMS)
def test_epsg_codes_against_the_database(name):
    ellipsoid = parse_ellipsoid(name)
    zones = [Zone(number, width) for width in (3, 6) for number in range(1, 360 // width + 1)]
    coded = {zone: code for zone in zones if (code := epsg_code(ellipsoid, zone))}
    assert len(coded) == 11 + 21
    for zone, code in coded.items():
        system, kind = CRS.from_epsg(code), "3-degree " * (zone.width == 3)
        assert system.name == f"{DATUMS[name]} / {kind}Gauss-Kruger zone {zone.number}"
        parameters = {p.name: p.value for p in system.coordinate_operation.params}
        assert parameters["Longitude of natural origin"] == zone.meridian_deg
        assert parameters["False easting"] == zone.false_easting
        assert system.ellipsoid.semi_major_metre == ellipsoid.a


@pytest.mark.parametrize(
    ("written", "scale", "bounds"),
    [  # South, west and east, in degrees.
        ("q-39-013_014", 100_000, (67 + 1 / 3, 48, 49)),
        ("scans/100k--q39-013_014.gif", 100_000, (67 + 1 / 3, 48, 49)),
        ("Q_39_013_014", 100_000, (67 + 1 / 3, 48, 49)),
        ("Q-39-013-014", 100_000, (67 + 1 / 3, 48, 49)),
        ("Q-39-13, 14", 100_000, (67 + 1 / 3, 48, 49)),
        ("q-39-13_14", 200_000, (66, 48, 50)),
        ("Q-39-XIII,XIV", 200_000, (66, 48, 50)),
        ("Р-37-А,Б", 500_000, (62, 36, 42)),
        ("500k--p37-1_2--(1987).jpg", 500_000, (62, 36, 42)),
        ("001m--p37_38", 1_000_000, (60, 36, 48)),
        ("t48-001_004", 100_000, (79 + 2 / 3, 102, 104)),
        ("T-48-I,II,III", 200_000, (79 + 1 / 3, 102, 105)),
        ("T-48-1-А,Б,2-А,Б", 50_000, (79 + 5 / 6, 102, 103)),
        ("q39-013-3_4", 50_000, (67 + 1 / 3, 48, 48.5)),
        ("M36-07", 200_000, (50 + 2 / 3, 30, 31)),
        ("m36-007.tif", 100_000, (51 + 2 / 3, 33, 33.5)),
        ("m36-3", 500_000, (48, 30, 33)),
        ("050k--m36-007-2", 50_000, (51 + 5 / 6, 33.25, 33.5)),
        ("J-50-5_6", 10_000, (39 + 23 / 24, 116.3125, 116.375)),
    ],
)
def test_joined_sheets_and_the_names_of_files(written, scale, bounds):
    sheet = parse_sheet(written)
    edges = sheet.south_arcsec, sheet.west_arcsec, sheet.east_arcsec
    assert (sheet.scale, [edge / 3600 for edge in edges]) == (scale, pytest.approx(bounds))
    assert parse_sheet(sheet.name, scale) == sheet


@pytest.mark.parametrize(
    ("written", "taken", "other"),
    [("M36-07", "1:200 000", 100_000), ("M-36-15", "1:100 000", 200_000)],
)
def test_two_digits_may_be_of_either_scale(written, taken, other):
    (note,) = read_sheet(written)[1]
    assert f"a sheet of {taken}; give --scale {other}" in note
    assert read_sheet(written, other)[0].scale == other
