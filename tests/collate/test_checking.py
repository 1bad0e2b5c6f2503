import math
import random

import pytest

from tablegen.books import open_book
from tablegen.collate.differences.check import check_lines
from tablegen.collate.differences.lines import document_lines
from tablegen.errors import TablegenError
from tablegen.reading import parse_document
from tablegen.typeset.text import page_text
from tests.collate.copies import SAMPLE
from tests.collate.test_forms import FORMS

# With no formula, nothing says which millions these leave out.
UNCHECKED = ("upside down", "no millions")


def check(content):
    data = content.encode() if isinstance(content, str) else content
    return check_lines(document_lines(parse_document(data, "copy")), "copy")


def logarithms():
    return [[str(n), f"{math.log10(n):.7f}", f"{math.sqrt(n):.5f}"] for n in range(200, 260)]


def found(rows):
    (page,) = check("".join("\t".join(row) + "\n" for row in rows)).pages
    return [(f.row, f.place.column, f.computed) for f in page.findings]


def test_page_2():
    (page,) = check(SAMPLE).pages
    findings = {(f.row, f.column): (f.computed, f.kind) for f in page.findings}
    assert findings.pop(("16°45′", "0°30′00″")) == ("1852740.3", "transposition")
    assert [findings.pop(key)[1] for key in list(findings) if key[0] == "17°20′"] == [
        "row-shift"
    ] * 5
    # Both of the others are misprints too.
    assert set(findings) == {("16°10′", "0°15′00″"), ("18°30′", "0°07′30″")}


@pytest.mark.parametrize("form", [name for name in FORMS if name not in UNCHECKED])
def test_every_form_of_page_2(form):
    (page,) = check(FORMS[form]).pages
    assert (page.kinds["transposition"], page.kinds["row-shift"], len(page.findings)) == (1, 5, 8)


@pytest.mark.parametrize("row", [0, 1, 2, 30, 58, 59])
@pytest.mark.parametrize("error", [9, -700, 300_000])
def test_it_points_at_the_cell_and_not_its_neighbours(row, error):
    rows = logarithms()
    right = float(rows[row][1])
    rows[row][1] = f"{right + error / 10**7:.7f}"
    ((label, column, smooth),) = found(rows)
    assert (label, column) == (rows[row][0], 0)
    assert float(smooth) == pytest.approx(right, abs=3.1e-7 if row in (0, 59) else 1.1e-7)


def test_errors_close_together():
    for seed in range(20):
        chance, rows = random.Random(seed), logarithms()
        first = chance.randrange(3, 50)
        wrong = [first, first + chance.randint(1, 4)]
        for row in wrong:
            rows[row][2] = f"{float(rows[row][2]) + chance.choice([-9, 20, 500]) / 10**5:.5f}"
        assert [label for label, _, _ in found(rows)] == [rows[row][0] for row in wrong], seed


def test_missing_and_doubled_rows_are_no_errors():
    rows = logarithms()
    rows[40][0] = "24O"
    rows[25][2] = ""
    assert found(rows[:10] + rows[11:20] + rows[19:30] + rows[33:]) == []


@pytest.mark.parametrize(
    ("name", "pages"), [("gk1975", range(2, 264, 7)), ("gk1959", range(16, 108, 7))]
)
def test_correct_pages_raise_no_alarm(name, pages):
    for page in map(open_book(name).page, pages):
        if page.panels:
            result = check(page_text(page, tabs=True))
            assert result.status == 0, page.folio


def test_leading_digits_in_the_first_column_alone():
    rows, above = [["N", *"0123456789"]], ""
    for n in range(100, 150):
        first, *rest = (f"{math.log10(10 * n + k):.5f}"[2:] for k in range(10))
        rows.append([str(n), first[2 * (first[:2] == above) :], *(text[2:] for text in rest)])
        above = first[:2]
    rows[20][4] = "694"
    assert found(rows) == [("119", 3, "7664")]


def test_leading_digits_left_out_with_the_point():
    sines = [f"{math.sin(math.radians(30 + n / 60)):.7f}" for n in range(61)]
    rows = [[f"{n}′", text[4 * bool(n % 5) :]] for n, text in enumerate(sines)]
    rows[32][1] = "80316"
    assert found(rows) == [("32′", 0, "0.5080396")]


def test_a_column_that_begins_too_steeply_is_checked_further_down():
    rows = [[str(n), f"{math.log10(n):.5f}"] for n in range(1, 101)]
    rows[59][1] = "1.77855"
    assert found(rows) == [("60", 0, "1.77815")]


def test_a_bare_column():
    rows = [row[1:2] for row in logarithms()]
    right, rows[30] = rows[30][0], ["2.3617728"]
    assert found(rows) == [("line 31", 0, right)]


def test_the_steep_end_of_a_critical_table_is_no_error():
    assert check(page_text(open_book("interpolation").page(23), tabs=True)).status == 0


def test_what_cannot_be_checked_is_an_error():
    chance = random.Random(1)
    with pytest.raises(TablegenError, match="no table to check"):
        found([[str(n), str(chance.randrange(10**6))] for n in range(40)])
    with pytest.raises(TablegenError, match="at least 7 rows"):
        found(logarithms()[:4])
