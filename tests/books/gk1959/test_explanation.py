import re

import pytest

from tablegen.books import Edition, open_book
from tablegen.prose import Formula
from tablegen.typeset.text import page_text


def text(book, first, last):
    return " ".join(" ".join(page_text(book.page(n)).split()) for n in range(first, last + 1))


def test_sections_and_tables_start_where_the_original_has_them():
    starts = [section.start for section in open_book("gk1959").contents]
    assert starts == [-1, 1, 1, 5, 7, 9, 14, 15, 15, 76, 77, 101, 108, 109, 111, 113, 114, 115]


def test_every_formula_stands_once_and_in_order():
    book = open_book("gk1959")
    blocks = [block for page in map(book.page, range(1, 15)) for block in page.blocks]
    numbers = [int(b.number) for b in blocks if isinstance(b, Formula) and b.number]
    assert numbers == [*range(1, 15), *range(18, 31)]
    assert re.findall(r"\((1[567])\) ", text(book, 5, 5))[:3] == ["15", "16", "17"]


def test_the_pages_carry_the_examples_and_the_corrected_constants():
    book = open_book("gk1959")
    assert "0.43429 44819 03251 82765" in text(book, 4, 4)
    assert "2435277.460" in text(book, 10, 10)
    assert "2414921.162" in text(book, 13, 13)
    assert "0.43429 44819 03251 82675 0.43429 44819 03251 82765" in text(book, 114, 114)


def test_another_ellipsoid_changes_the_constants():
    book = open_book("gk1959", Edition.parse(ellipsoid="CGCS2000"))
    # The polar radius of curvature that is published for CGCS2000.
    assert "6399593.62586" in text(book, 4, 4)
    assert "2435277.460" not in text(book, 9, 13)


@pytest.mark.parametrize(("latitudes", "example"), [("30-56", "43°39′42"), ("0-1", "0°39′42")])
def test_a_companion_has_its_own_examples_and_no_discrepancies(latitudes, example):
    book = open_book("gk1959", Edition.parse(latitudes=latitudes))
    assert text(book, 10, 10).count(example) == 2
    assert "21°59′" not in text(book, 1, 14)
    assert not any(section.errata for section in book.contents)


def test_a_companion_fits_its_pages(run, tmp_path):
    options = ["--latitudes", "30-56", "--ellipsoid", "CGCS2000", "--method", "historical"]
    built = run(
        "build", "gk1959", "--pages", "1-14", "--format", "pdf", "--out", tmp_path, *options
    )
    assert (built.status, built.err) == (0, "")
