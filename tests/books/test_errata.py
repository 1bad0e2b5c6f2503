"""Whose fault each discrepancy is, and that the closing pages keep the causes apart."""

import importlib
import math

import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Proj

from tablegen import open_book, reduce
from tablegen.books.evidence import record_of
from tablegen.typeset.text import page_text

ORIGINALS = ["gk1959", "gk1975", "zone-change"]


@pytest.fixture(scope="module")
def figures():
    def of(book):
        evidence = importlib.import_module(f"tablegen.books.{book.replace('-', '_')}.evidence")
        return list(evidence.printed_figures())

    return {book: of(book) for book in ORIGINALS}


@pytest.mark.parametrize(
    ("book", "printed", "cause"),
    [
        ("gk1975", "−848", "original"),
        ("gk1975", "−259 249.1", "consequence"),
        ("gk1975", "−53 161.4", "consequence"),
        ("gk1975", "1 825 740.3", "uncertain"),
        ("gk1975", "−1″", "inference"),
        ("gk1975", "1 912 708.5", "consequence"),
        ("gk1959", "13°25′31.4880″", "uncertain"),
        ("gk1959", "−15", "inference"),
        ("gk1959", "0.536363", "rounding"),
        ("zone-change", "4.2899", "original"),
        ("zone-change", "+7.8", "consequence"),
        ("zone-change", "0.0145", "inference"),
        ("zone-change", "4.9592", None),
        ("zone-change", "−24", None),
    ],
)
def test_the_cause_of(figures, book, printed, cause):
    (figure,) = (figure for figure in figures[book] if figure.printed == printed)
    assert figure.status == ("discrepancy" if cause else "agrees")
    assert figure.cause == cause


def test_yes_table_1_agrees_but_for_one_doubtful_digit(figures):
    table_1 = [f for f in figures["zone-change"] if f.place.startswith("1956, table 1")]
    assert [(f.printed, f.cause) for f in table_1 if f.status != "agrees"] == [
        ("1.5896", "uncertain")
    ]
    assert {"1", "26770", "52469", "−318278.926", "−318278.863"} <= {f.computed for f in table_1}


@pytest.mark.parametrize("book", ORIGINALS)
def test_the_record_lists_each_discrepancy_once_and_nothing_else(figures, book):
    recorded = [(place, name) for f in record_of(book).findings for place, name, _ in f.figures]
    differing = [(f.place, f.name) for f in figures[book] if f.status != "agrees"]
    assert sorted(recorded) == sorted(differing)


@pytest.mark.parametrize("book", ORIGINALS)
def test_each_discrepancy_stands_under_the_heading_of_its_cause(figures, book):
    sections = open_book(book).contents[-3:]
    assert [section.errata for section in sections] == [True, False, False]
    errata, doubts, others = (
        " ".join(" ".join(map(page_text, section.pages)).split()) for section in sections
    )
    homes = {"original": errata, "consequence": errata, "uncertain": doubts}
    for figure in figures[book]:
        if figure.cause:
            row = f" {figure.printed} {figure.computed} "
            holders = [text for text in (errata, doubts, others) if row in text]
            assert holders == [homes.get(figure.cause, others)], row


@pytest.mark.parametrize(
    ("book", "publisher", "year"),
    [
        ("gk1959", "中国工业出版社", "1965"),
        ("gk1975", "测绘出版社", "1975"),
        ("zone-change", "科学出版社", "1956"),
    ],
)
def test_the_imprint_and_the_errata_name_the_printing(book, publisher, year):
    opened = open_book(book)
    errata = next(section for section in opened.contents if section.errata)
    for text in (opened.facts["Printing"], page_text(errata.pages[0])):
        assert publisher in text
        assert year in text


def test_formula_4_fails_in_the_very_case_that_the_book_names():
    grid = Proj(proj="tmerc", algo="poder_engsager", ellps="krass")
    first, second = (grid(y, x, inverse=True) for x, y in ((0, 390e3), (50e3, 340e3)))
    line = Geodesic(6378245, 1 / 298.3).Inverse(*first[::-1], *second[::-1])
    true = 3600 * (-45 - line["azi1"])  # The convergence vanishes on the equator.
    found = reduce((0, 390e3), (50e3, 340e3), by="formula")
    assert abs(float(found.delta_12_arcsec) - true) == pytest.approx(0.0011, abs=0.00005)


def test_delta_x_of_1975_needs_none_of_our_tables(figures):
    (figure,) = (figure for figure in figures["gk1975"] if figure.printed == "−1.4")
    by_its_formula = 0.135 * math.sin(math.radians(2 * 24.72)) * 1.2887 * (7.5 - 1.2887)
    assert (figure.cause, figure.computed) == ("original", f"−{by_its_formula:.1f}")
