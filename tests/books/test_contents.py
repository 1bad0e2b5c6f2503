"""Where the tables stand, against the originals' contents pages."""

import pytest

from tablegen import Edition, open_book
from tablegen.books import BOOK_NAMES
from tablegen.typeset.print_pages import prelims

STARTS = {
    "gk1959": {
        "delta_x": 76,
        "delta_y": 77,
        "delta_l": 101,
        "reduction_factors": 108,
        "II_s": 109,
        "direction_delta": 111,
    },
    "gk1975": {
        "x": 2,
        "convergence": 144,
        "frames_10000": 216,
        "frames_25000": 236,
        "frames_50000": 246,
        "frames_100000": 251,
        "frames_200000": 254,
        "frames_40000": 256,
        "frames_75000": 261,
        "delta_x": 266,
        "scale_excess": 267,
        "delta_delta": 268,
    },
}


@pytest.mark.parametrize("method", ["formula", "exact", "historical"])
@pytest.mark.parametrize("name", STARTS)
def test_every_table_starts_on_the_originals_page(name, method):
    book = open_book(name, Edition(method))
    assert {table: next(book.panels(table))[0] for table in STARTS[name]} == STARTS[name]


def test_half_titles_blank_versos_and_bands():
    assert open_book("gk1959").page(15).half_title
    book = open_book("gk1975")
    assert [page.number for page in book.pages if page.half_title] == [1, 143, 215, 265]
    assert [page.number for page in book.pages if page.is_blank and page.number > 0] == [
        142,
        214,
        264,
    ]
    bands = [section.start for section in book.contents if section.title.startswith("区")]
    assert bands == [*range(2, 129, 14), *range(144, 208, 7)]


@pytest.mark.parametrize(
    ("name", "edition", "words"),
    [
        ("gk1975", Edition.parse(latitudes="0-16"), "第一册"),
        ("gk1959", Edition.parse(latitudes="30-56"), "30° — 56°"),
        ("gk1959", Edition.parse(ellipsoid="CGCS2000"), "CGCS2000"),
        ("zone-change", Edition.parse(ellipsoid="CGCS2000"), "CGCS2000"),
    ],
)
def test_a_companion_volume_says_what_it_is(name, edition, words):
    book = open_book(name, edition)
    assert words in " ".join(book.subtitles)
    assert "not a reproduction" in book.colophon[0]
    assert not any(section.errata for section in book.contents)


def test_every_page_of_table_I_has_a_critical_table_and_every_column_a_unit():
    book = open_book("gk1959")
    for number in range(16, 76):
        coefficients, critical = book.page(number).panels
        assert critical.table.name.startswith("critical")
        assert all(column.head.endswith(("(m)", "(″)")) for column in coefficients.columns)


@pytest.mark.parametrize("latitudes", [None, "3-17"])
@pytest.mark.parametrize("name", BOOK_NAMES)
def test_a_book_fills_whole_sheets_of_four_pages(name, latitudes):
    book = open_book(name, Edition.parse(latitudes=latitudes))
    assert (len(list(prelims(book))) + len(book.pages)) % 4 == 0


def test_the_pages_of_table_III_show_their_range():
    page = open_book("gk1959").page(86)
    heads = page.panels[0].printed_heads
    assert page.corner == f"{heads[0]}–{heads[-1]}"
