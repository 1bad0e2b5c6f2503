import pytest

from tablegen.books import open_book
from tablegen.typeset.csv_tables import csv_files


def built(book, *numbers):
    return csv_files([open_book(book).page(number) for number in numbers])


@pytest.mark.parametrize(
    ("book", "numbers"),
    [("gk1975", (2, 3, 4, 145, 216, 266)), ("gk1959", (16, 17, 86)), ("zone-change", (1, 5, 40))],
)
def test_the_csv_files_of_a_build_agree(book, numbers, diff):
    for name, text in built(book, *numbers).items():
        result = diff(text)
        assert (result.status, result.pages[0].match.book.name) == (0, book), name
        assert sum(page.agree for page in result.pages) >= text.count("\n") - 1


def test_a_value_is_found_by_its_arguments(diff):
    header, *lines = built("gk1975", 2)["x.csv"].replace("1852740.3", "1825740.3").splitlines()
    (page,) = diff("\n".join([header, *sorted(lines, reverse=True), "2,1,1,12345.6\n"])).pages
    assert [(f.row, f.column, f.kind) for f in page.findings] == [
        ("16°45′", "0°30′00″", "transposition")
    ]
    assert [reading.text for reading in page.match.unplaced] == ["12345.6"]


def test_whole_units_written_in_the_formulas_unit(diff):
    panel = open_book("gk1959").page(60).panels[0]
    text = "".join("\t".join(cell.text for cell in row) + "\n" for row in panel.cells)
    (page,) = diff(text.replace("\t2.144\t", "\t2.414\t")).pages
    assert [(f.printed, f.computed) for f in page.findings] == [("2414", "2144")]
    assert page.agree == 609
