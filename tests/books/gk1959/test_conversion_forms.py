import random
from fractions import Fraction

import pytest
from pyproj import Proj

from tablegen.angles import DEGREE, arcsec
from tablegen.books import Edition, open_book
from tablegen.books.gk1959.conversion_forms import forward_by_tables, inverse_by_tables
from tablegen.errors import TablegenError

B, L, MERIDIAN = arcsec(21, 59, "42.0172"), arcsec(113, 25, "31.4880"), 111 * DEGREE


def column(form):
    return " ".join(line.figures[0] for line in form.lines)


def test_example_1_line_for_line():
    found = forward_by_tables(B, L, MERIDIAN)
    form = found.worksheet.forms[0]
    assert column(form) == (
        "21°59′42.0172″ 113°25′31.4880″ 111° 2°25′31.4880″ 8731.4880 0.7623888 2144 81407 2567 "
        "2604.281 1.635 2605.916 2433290.738 1986.721 1 2435277.460 "
        "28.6854186 62064 28.6916250 250520.579 11 250520.590 "
        "0.3745258 1957 0.3747215 0°54′31.876″ 1 0°54′31.877″"
    )
    assert " ".join(str(line.step) for line in form.lines) == (
        "1 2 3 4 5 6 9 11 13 8 14 17 7 20 23 26 10 15 18 21 25 27 12 16 19 22 24 28"
    )
    assert (found.x, found.y) == (Fraction("2435277.460"), Fraction("250520.590"))


def test_example_2_line_for_line():
    found = inverse_by_tables(Fraction("2435277.460"), Fraction("250520.590"), MERIDIAN)
    assert column(found.worksheet.forms[0]) == (
        "2435277.460 250520.590 6.276057 −1157 156449 10.29874 −726 10.29148 "
        "22°00′46.6072″ −0°01′04.5899″ −1 21°59′42.0172″ 28.6818098 98188 28.6916286 "
        "8731.4873 7 8731.4880 2°25′31.4880″ 111° 113°25′31.4880″"
    )
    assert (found.B_arcsec, found.L_arcsec) == (B, L)


def test_an_entry_is_on_the_page_that_the_form_names():
    form = forward_by_tables(22 * DEGREE, L, MERIDIAN).worksheet.forms[0]
    for key in ("X", "a1", "a2", "b1", "b2", "c1", "c2"):
        (page,) = form[key].pages
        assert form[key].figures[0] in open_book("gk1959").page(page).panels[0].printed_cells[0]


@pytest.mark.parametrize(
    ("edition", "name"),
    [
        (Edition(), "krass"),
        (Edition("historical"), "krass"),
        (Edition.parse("exact", "CGCS2000", "38-42"), "GRS80"),
    ],
)
def test_random_points_keep_to_the_error_budget(edition, name):
    proj, chance = Proj(proj="tmerc", ellps=name), random.Random(5)
    south, north = edition.latitudes or (0, 30)
    for _ in range(150):
        latitude, l = chance.uniform(south, north - 0.1), chance.uniform(-3.5, 3.5)
        y, x = proj(l, latitude)
        gamma = proj.get_factors(l, latitude).meridian_convergence
        there = forward_by_tables(latitude * DEGREE, l * DEGREE, 0, edition)
        back = inverse_by_tables(x, y, 0, edition)
        assert abs(there.x - x) <= 0.0073
        assert abs(there.y - y) <= 0.0056
        assert abs(there.convergence_arcsec - gamma * DEGREE) <= 0.0046
        assert abs(back.B_arcsec - latitude * DEGREE) <= 0.00065
        assert abs(back.L_arcsec - l * DEGREE) <= 0.00024


@pytest.mark.parametrize(
    "latitude", [0, arcsec(0, 0, "0.0001"), arcsec(29, 59, "59.9999"), 108_000]
)
@pytest.mark.parametrize("l", [-12_600, 0, 12_600])
def test_the_corners_of_the_tables(latitude, l):
    y, x = Proj(proj="tmerc", ellps="krass")(l / DEGREE, float(latitude / DEGREE))
    assert forward_by_tables(latitude, l, 0)[:2] == pytest.approx((x, y), abs=0.0056)


def test_the_last_millimetre_of_a_minute_has_a_footpoint():
    entry = open_book("gk1959").look_up("coefficients", "X", B_arcsec=30 * DEGREE).cell.value
    assert inverse_by_tables(entry, 0, 0).B_arcsec == 30 * DEGREE
    near = inverse_by_tables(entry - Fraction(1, 1000), 0, 0).B_arcsec
    assert abs(near - 30 * DEGREE) <= Fraction(1, 10_000)


@pytest.mark.parametrize(
    ("work", "first", "second", "said"),
    [
        (forward_by_tables, 30 * DEGREE + 1, 0, "0° to 30° north.*--latitudes"),
        (forward_by_tables, -1, 0, "0° to 30° north"),
        (forward_by_tables, DEGREE, -12_601, "limit of 3°30′"),
        (inverse_by_tables, 3_400_000, 0, "footpoint"),
        (inverse_by_tables, 1_000_000, 400_000, "limit of 3°30′"),
    ],
)
def test_a_point_off_the_tables_is_refused(work, first, second, said):
    with pytest.raises(TablegenError, match=said):
        work(first, second, 0)
