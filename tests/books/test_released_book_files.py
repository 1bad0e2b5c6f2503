"""Book files of the first release, beside the text, TSV and CSV that it made of them."""

from pathlib import Path

import pytest

from tablegen import open_book
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.text import page_text

RELEASED = Path(__file__).parent / "released_books"


@pytest.mark.parametrize(
    ("name", "numbers"), [("logarithms", [3]), ("utm", [1]), ("options", [1, 2, 3, 4])]
)
def test_they_print_as_they_did(name, numbers):
    book = open_book(str(RELEASED / f"{name}.py"))
    pages = [book.page(number) for number in numbers]
    texts = [page_text(page, tabs=tabs) for tabs in (False, True) for page in pages]
    printed = "".join([*texts, *csv_files(pages).values()])
    assert printed == (RELEASED / f"{name}.txt").read_text("utf-8")
