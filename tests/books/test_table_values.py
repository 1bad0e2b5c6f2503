"""The entries of the 1959 and 1975 books and their companions, against PROJ and the print."""

import math
from importlib.resources import files

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj

from tablegen import Edition, open_book

GRS80, KRASS = "GRS80", "krass"


def entries(book, table, key="value", every=1):
    """Arrays of the arguments by name, and of the entries."""
    records = [
        {**panel.arguments_at(row, column), "entry": cell.value}
        for _, panel in list(book.panels(table))[::every]
        for row, cells in zip(panel.rows, panel.cells, strict=True)
        for column, cell in zip(panel.columns, cells, strict=True)
        if cell and column.key == key
    ]
    return {name: np.array([float(record[name]) for record in records]) for name in records[0]}


def by_proj(ellipsoid, table, B_arcsec, l_arcsec):
    proj, place = Proj(proj="tmerc", ellps=ellipsoid), (l_arcsec / 3600, B_arcsec / 3600)
    if table == "convergence":
        return proj.get_factors(*place).meridian_convergence * 3600
    return proj(*place)[table == "x"]


# Beside the rounding, `slack` allows for the series' truncation, or for PROJ's own error.
@pytest.mark.parametrize(
    ("edition", "ellipsoid", "every", "slack"),
    [
        (Edition(), KRASS, 1, 1e-3),
        (Edition.parse("exact"), KRASS, 23, 1e-5),
        (Edition.parse(latitudes="0-16"), KRASS, 3, 1e-3),
        (Edition.parse(ellipsoid="CGCS2000"), GRS80, 9, 1e-3),
    ],
)
@pytest.mark.parametrize(("table", "unit"), [("x", 0.1), ("y", 0.1), ("convergence", 1)])
def test_1975_corners_against_proj(edition, ellipsoid, every, slack, table, unit):
    found = entries(open_book("gk1975", edition), table, every=every)
    expected = by_proj(ellipsoid, table, found["B_arcsec"], found["l_arcsec"])
    assert len(expected) == 70 * 49 * 5 if every == 1 else len(expected) > 900
    assert abs(found["entry"] - expected).max() <= unit / 2 + slack


def test_1975_page_2_is_the_transcription_but_for_twelve_cells(run):
    printed = (files("tablegen.books.gk1975") / "page2.tsv").read_text("utf-8").splitlines()
    shown = run("show", "gk1975", 2, "--tsv").out.splitlines()[: len(printed)]
    differing = [
        (number - 6, place)
        for number, lines in enumerate(zip(printed, shown, strict=True))
        for place, (a, b) in enumerate(zip(*(line.split("\t") for line in lines), strict=True))
        if a != b
    ]
    known = {(9, 5), (30, 2), *((16, place) for place in range(1, 6))}
    assert len(differing) == 12
    assert known < set(differing)


@pytest.mark.parametrize(
    ("scale", "height", "width"), [(10_000, 150, 225), (75_000, 1200, 1800), (200_000, 2400, 3600)]
)
def test_1975_frames_against_geographiclib(scale, height, width):
    earth = Geodesic(6378245, 1 / 298.3)
    for _, panel in open_book("gk1975").panels(f"frames_{scale}"):
        south, north = panel.rows[7].value / 3600, (panel.rows[7].value + height) / 3600
        step = width / 3600 / 50
        a, top = (50 * earth.Inverse(B, 0, B, step)["s12"] * 100 / scale for B in (south, north))
        c = earth.Inverse(south, 0, north, 0)["s12"] * 100 / scale
        strip = earth.Polygon()
        for corner in [(south, 0), (south, step), (north, step), (north, 0)]:
            strip.AddPoint(*corner)
        expected = [a, c, math.sqrt(a * top + c * c), 50 * strip.Compute()[2] / 1e6]
        assert [float(c.value) for c in panel.cells[7]] == pytest.approx(expected, abs=0.00505)


def test_1975_scale_excess_against_proj():
    proj = Proj(proj="tmerc", ellps=KRASS)
    found = entries(open_book("gk1975"), "scale_excess")
    north = by_proj(KRASS, "x", found["B_arcsec"], 0 * found["y_km"])
    scale = proj.get_factors(*proj(1000 * found["y_km"], north, inverse=True)).meridional_scale
    assert abs(found["entry"] - 1e6 * (scale - 1)).max() < 0.56


def test_1959_table_I_has_the_entries_that_the_examples_took():
    def printed(B_arcsec, *keys):
        book = open_book("gk1959")
        return [book.look_up("coefficients", key, B_arcsec=B_arcsec).cell.printed for key in keys]

    at_21_59 = ["2431998.335", "30.75889", "28.6877647", "−55822"]
    assert printed(79140, "X", "X_delta", "b1", "b1_delta") == at_21_59
    assert printed(79200, "X", "X_delta", "a2", "c2") == ["2433843.870", "30.75895", "2144", "2567"]


@pytest.mark.parametrize(
    ("edition", "ellipsoid"),
    [
        (Edition(), KRASS),
        (Edition.parse(latitudes="30-56"), KRASS),
        (Edition.parse(ellipsoid="CGCS2000"), GRS80),
    ],
)
def test_1959_entries_put_together_give_projs_coordinates(edition, ellipsoid):
    book = open_book("gk1959", edition)
    small = entries(book, "delta_y", every=3)
    for B, l, delta_y in list(zip(*small.values(), strict=True))[::23]:
        X, a1, a2, b1, b2 = (
            float(book.look_up("coefficients", key, B_arcsec=int(B)).cell.value)
            for key in ("X", "a1", "a2", "b1", "b2")
        )
        assert pytest.approx(by_proj(ellipsoid, "x", B, 0), abs=0.00050001) == X
        y = l * (b1 + b2 * l * l / 1e8) + delta_y / 1000
        # Half a unit of b1, b2 and δy at l = 3°30′, and the series' own error.
        assert y == pytest.approx(by_proj(ellipsoid, "y", B, l), abs=0.0028)
        x = X + l * l / 1e8 * (a1 + a2 * l * l / 1e8)
        assert x == pytest.approx(by_proj(ellipsoid, "x", B, l), abs=0.01)  # δx is left out


@pytest.mark.parametrize("table", ["delta_x", "delta_y", "delta_gamma", "delta_B", "delta_l"])
def test_1959_exact_small_terms_differ_from_the_series_by_a_unit_at_most(table):
    series, exact = (
        entries(open_book("gk1959", Edition(method)), table, every=12)["entry"]
        for method in ("formula", "exact")
    )
    assert abs(series - exact).max() <= 1


def test_interpolation_coefficients_are_the_classical_ones():
    def row(table, n, *keys):
        book = open_book("interpolation")
        return [book.look_up(table, key, n=n).cell.text for key in keys]

    assert row("bessel", 0.5, "B2", "B3", "B4") == ["-0.062500", "0.000000", "0.011719"]
    # B3 is 1/128 = 0.0078125, a true tie.
    assert row("bessel", 0.25, "B2", "B3", "B4") == ["-0.046875", "0.007812", "0.008545"]
    assert row("stirling", 0.5, "S2", "S3", "S4") == ["0.125000", "-0.062500", "-0.007812"]
