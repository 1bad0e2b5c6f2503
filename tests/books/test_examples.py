"""The book files in examples/, against printed tables, PROJ and the math module."""

import csv
import functools
import math
from pathlib import Path

import pytest
from pyproj import Proj

from tablegen import open_book
from tablegen.tabulation.column_values import read_columns
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.fonts import family_of
from tablegen.typeset.page_layout import lay_out
from tablegen.typeset.text import page_text

EXAMPLES = Path(__file__).parents[2] / "examples"


@functools.cache
def page(name, number=1):
    return open_book(str(EXAMPLES / f"{name}.py")).page(number)


def records(name):
    return list(csv.DictReader(csv_files([page(name)])[f"{name}.csv"].splitlines()))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_each_is_short_and_fits_its_page_and_the_fonts(path):
    assert len(path.read_text("utf-8").splitlines()) <= 30
    assert lay_out(page(path.stem)).ink.rules
    assert all(map(family_of, "".join(page_text(page(path.stem), tabs=True).split())))


def test_logarithms():
    found = {int(r["N"] + r["last_digit"]): r["value"] for r in records("logarithms")}
    assert found == {n: f"{math.log10(n / 1000):.7f}" for n in range(1000, 1500)}


def test_utm():
    proj, rows = Proj(proj="utm", zone=31, ellps="clrk66"), records("utm")
    assert len(rows) == 132
    for row in rows:
        east, north = proj(3 + int(row["l_arcsec"]) / 3600, int(row["B_arcsec"]) / 3600)
        expected = [f"{value:.1f}" for value in (1_000_000 - east, east, north)]
        assert [row["west"], row["east"], row["north"]] == expected


def test_the_handbook_s_first_and_last_lines():
    lines = [
        "  ".join(f"{p.printed_labels[n]} {p.printed_cells[n][0]}" for p in page("handbook").panels)
        for n in (0, 50)
    ]
    assert lines == [
        "2.00 (−2)2.0666 985  2.50 (−3)2.1782 842  3.00 (−4)1.3925 305  3.50 (−6)5.3994 268",
        "2.50 (−3)2.1782 842  3.00 (−4)1.3925 305  3.50 (−6)5.3994 268  4.00 (−7)1.2698 235",
    ]


def test_seven_figures_are_read_back_from_the_page_alone():
    table, parts, *_ = page("seven_figures").panels
    assert table.printed_cells[4][4:6] == ("9844", "*0061")
    columns = read_columns(list(zip(*table.printed_cells, strict=True)))
    found = [column.cells[row].units for row in range(len(table.rows)) for column in columns]
    assert found == [round(10**7 * math.log10(n / 10_000)) for n in range(20_000, 20_500)]
    assert (parts.printed_heads[0], parts.printed_cells[8][0]) == ("218", "196.2")


def test_log_sines_read_up_the_right_side():
    (panel,) = page("log_sines", 31).panels
    feet = [foot.removeprefix("log ") for foot in panel.printed_feet]
    assert (panel.title, panel.foot, panel.right_labels[0]) == ("30°", "59°", "60")
    for complement, cells in zip(panel.complements, panel.printed_cells, strict=True):
        angle = math.radians(complement.value / 3600)
        for name in ("sin", "cos", "tan"):
            assert cells[feet.index(name)] == f"{10 + math.log10(getattr(math, name)(angle)):.5f}"


def test_ptolemy_s_chords():
    """Almagest I.10 and I.11."""
    (first, _), (_, third) = page("chords").panels, page("chords", 2).panels
    assert first.printed_cells[:2] == (("0;31,25", "0;1,2,50"), ("1;2,50", "0;1,2,50"))
    assert (third.printed_labels[-1], third.printed_cells[-1][0]) == ("90", "84;51,10")


def test_student_s_t():
    """The familiar points at 5 per cent; with one degree of freedom, t is a cotangent."""
    (panel,) = page("student").panels
    rows = dict(zip(panel.printed_labels, panel.printed_cells, strict=True))
    assert [rows[n][5] for n in ("1", "10", "30", "∞")] == ["12.706", "2.228", "2.042", "1.960"]
    levels = [column.arguments["P"] for column in panel.columns]
    assert list(rows["1"]) == [f"{1 / math.tan(math.pi * P / 2):.3f}" for P in levels]
