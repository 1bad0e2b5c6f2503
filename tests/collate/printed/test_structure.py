"""The structure of a page is found from the page alone."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from tablegen.books import open_book
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.printed.furniture import find_folio
from tablegen.collate.printed.page import printed_page
from tablegen.collate.read import read_sheets
from tablegen.collate.tokens import Sheet, Token
from tests.collate.printed import pages
from tests.collate.printed.pages import PITCH, TABLES, set_table, sheet_of, words_at
from tests.collate.test_forms import FORMS


def texts(table):
    return [
        [column.entries[row].reading.text for column in table.columns if row in column.entries]
        for row in range(table.row_count)
    ]


def filled(lines):
    return [[text for text in line if text] for line in lines]


def typed(lines):
    tokens = [
        [Token(text, n, field) for field, text in enumerate(line)]
        for n, line in enumerate(lines, 1)
    ]
    return Sheet("typed", tokens)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize(
    "setting",
    [{"gap": 4.5}, {"gap": 0.9, "space": 0.9}, {"gap": 0.8, "space": 0.5, "rules": True}, None],
    ids=["wide", "columns as close as groups", "ruled", "typed"],
)
def test_each_kind_of_table(name, setting):
    lines, labels = TABLES[name]
    sheet = sheet_of(set_table(lines, **setting)) if setting else typed(lines)
    (table,) = printed_page(sheet).tables
    assert texts(table) == filled(lines[1:])
    assert [n for n, column in enumerate(table.columns) if column.is_labels] == labels
    assert [column.head.reading.text if column.head else "" for column in table.columns] == lines[0]


@seed(20)
@settings(max_examples=15, deadline=None, database=None)
@given(st.floats(0.45, 1), st.floats(1, 4), st.floats(0.6, 3), st.sampled_from([10, 15]))
def test_no_ratio_of_gaps_splits_a_column(space, ratio, label_gap, decimals):
    lines = pages.handbook(decimals)
    tokens = set_table(lines, space=space, gap=space * ratio, first_gap=label_gap)
    (table,) = printed_page(sheet_of(tokens)).tables
    assert texts(table) == lines[1:]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_transcription(form, tmp_path):
    content, path = FORMS[form], tmp_path / "copy"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    (table,) = [table for sheet in read_sheets(path) for table in printed_page(sheet).tables]
    assert (table.row_count, len(table.entry_columns), len(list(table.entries()))) == (49, 5, 245)


def test_wide_gaps_in_text_part_what_could_be_groups_of_three():
    lines = [[f"{n / 10:.1f}", *(str(200 * n + 20 * k) for k in range(10))] for n in range(25)]
    sheet = Sheet("typed", [[Token("".join(text.rjust(8) for text in line))] for line in lines])
    (table,) = printed_page(sheet).tables
    assert texts(table) == lines


def test_seconds_end_a_figure():
    lines = [[f"0.{n:03}", f"0°{n // 3:02}′{n * 18 % 60:02}″", f"0.{n + 15:03}"] for n in range(15)]
    (table,) = printed_page(typed(lines)).tables
    assert texts(table) == lines


def test_degrees_that_stand_off_from_their_mark():
    lines = [[str(n), *(f"1 °{n + k:02}′{7 * n % 60:02}″" for k in (3, 9))] for n in range(20)]
    (table,) = printed_page(sheet_of(set_table(lines, gap=0.9, space=0.7, rules=True))).tables
    assert texts(table)[0] == ["0", "1°03′00″", "1°09′00″"]


def test_a_slow_column_is_no_part_of_the_labels_on_its_right():
    lines = [[str(n % 60), f"{n**0.5:.4f}", str(51 + n // 30), str(n % 60)] for n in range(17, 77)]
    (table,) = printed_page(sheet_of(set_table(lines))).tables
    assert texts(table) == lines


def test_a_slow_sequence_that_runs_on_has_no_labels():
    lines = [[f"{1.5179 + (8 * n + k) / 16_000:.4f}" for k in range(8)] for n in range(7)]
    (table,) = printed_page(typed(lines)).tables
    assert len(list(table.entries())) == 56


def test_a_list_of_primes_has_no_labels():
    (table,) = printed_page(sheet_of(set_table(pages.primes()))).tables
    assert [entry.value for _, _, entry in table.entries()][:2] == [2, 127]
    assert len(list(table.entries())) == 240


def test_places_in_cells_of_their_own_are_one_figure():
    rows = [
        [str(n), *pages.sixties(120 * math.sin(math.radians(n / 2)), 2).split()]
        for n in range(1, 61)
    ]
    (table,) = printed_page(typed([["arc", "parts", "minutes", "seconds"], *rows])).tables
    (chords,) = table.entry_columns
    assert (chords.name, chords.entries[0].reading.text) == ("parts minutes seconds", "1 2 50")


def test_rows_that_are_broken_over_two_lines():
    (table,) = printed_page(sheet_of(set_table(pages.broken_rows()))).tables
    column = next(column for column in table.columns if column.name == "7")
    assert table.row_count == 45
    assert (column.row_name(2), column.entries[2].reading.text) == ("12", "1038")


def test_entries_of_two_lines_are_two_columns():
    lines = [["", "10°", "20°"]]
    for latitude in range(0, 90, 10):
        cosine = math.cos(math.radians(latitude))
        lines.append([str(latitude), *(f"{cosine * k:.5f}" for k in (0.17, 0.35))])
        lines.append(["", *(f"({math.radians(latitude) + k:.5f})" for k in (0.01, 0.04))])
    (table,) = printed_page(sheet_of(set_table(lines))).tables
    names = [column.name for column in table.entry_columns]
    assert names == ["10°, line 1", "10°, line 2", "20°, line 1", "20°, line 2"]
    assert texts(table)[8] == ["80", "0.02952", "(1.40626)", "0.06078", "(1.43626)"]


def test_differences_between_the_lines_belong_to_the_row_above():
    values = [round(math.log10(n) * 10**5) for n in range(100, 131)]
    rows = set_table([[str(100 + n), str(value)] for n, value in enumerate(values)])
    steps = [[str(after - before)] for before, after in pairwise(values)]
    between = set_table(steps, left=340, top=200 + PITCH // 2)
    (table,) = printed_page(sheet_of(rows, between)).tables
    assert texts(table)[::30] == [["100", "200000", "432"], ["130", "211394"]]


def test_a_page_with_its_furniture():
    lines = pages.handbook(10)[:21]
    foot = 200 + 21 * PITCH
    page = printed_page(
        sheet_of(
            words_at("ELEMENTARY FUNCTIONS", 300, 20),
            words_at("Circular", 400, 200 - 40),
            set_table(lines),
            set_table([["(-5)1", "(-5)3"], ["4", "5"]], left=280, top=foot, gap=7),
            set_table(pages.interest()[:11], top=foot + 200),
            words_at("— 4 —", 450, foot + 700),
        )
    )
    assert [texts(table) for table in page.tables] == [lines[1:], pages.interest()[1:11]]
    assert [column.name for column in page.tables[0].entry_columns] == [
        "Circular sin",
        "Circular exp",
        "arctan",
    ]
    assert (page.folio.text, page.other_text[0].text) == ("4", "ELEMENTARY FUNCTIONS")


@pytest.mark.parametrize(("last", "folio"), [("— 4 —", "4"), ("[12]", "12"), ("175", None)])
def test_in_text_only_a_marked_number_is_a_folio(last, folio):
    sheet = Sheet("typed", [[Token("1 100")], [Token("2 150")], [Token(last)]])
    found = find_folio(sheet)
    assert (found and found.text) == folio


def test_the_first_label_of_an_open_table_is_no_folio():
    lines = [line[:2] for line in pages.interest()[1:9]]
    tokens = set_table([row for line in lines for row in (line, [])])
    assert find_folio(sheet_of(tokens)) is None


def test_a_side_table_stays_and_a_strip_of_the_facing_page_goes():
    main, side = pages.handbook(10), pages.interest()[:9]
    strip = set_table([[line[-1][-3:]] for line in main[1:]], left=0, top=211)
    page = printed_page(sheet_of(strip, set_table(main, left=300), set_table(side, left=1180)))
    assert [texts(table) for table in page.tables] == [main[1:], side[1:]]


def test_signs_dashes_and_ditto_marks():
    lines = [[str(n), f"{'- ' if n > 5 else ''}{abs(5.5 - n):.3f}", "0.125"] for n in range(12)]
    lines[3][2], lines[4][2] = '"', "—"
    (table,) = printed_page(sheet_of(set_table(lines))).tables
    signed, constant = table.entry_columns
    assert [signed.entries[row].value for row in (5, 6)] == [0.5, -0.5]
    assert [constant.entries[row].value for row in (3, 4)] == [0.125, None]


def test_the_cells_of_a_diff_are_kept_with_its_readings():
    lines = pages.handbook(10)
    tokens = set_table(lines)
    first, second = (t for t in tokens if t.text in ("0.47942", "55386"))
    box = (*first.box[:2], *second.box[2:])
    reading = Reading("0.4794255387", "smudged", box=box, tokens=(first, second))
    book = open_book("gk1975")
    match = Match(book, book.page(2), {Place(0, 0, 0): reading})
    (table,) = printed_page(sheet_of(tokens), [match]).tables
    entry = table.entry_columns[0].entries[0]
    assert (entry.reading, entry.aligned_with) == (reading, (match, Place(0, 0, 0)))
    assert table.entry_columns[0].entries[1].aligned_with is None


CELLS = st.sampled_from(
    ["", "", "1", "07", "2.5", "-", "(-3)", "∞", "x", "1 2", "30°", '"', "Table", "."]
)
LINES = st.lists(st.lists(CELLS, min_size=1, max_size=7), min_size=1, max_size=14)


@seed(21)
@settings(max_examples=60, deadline=None, database=None)
@given(LINES, st.sampled_from([0.3, 1, 5, None]))
def test_no_word_stands_in_two_cells_whatever_the_page(lines, gap):
    page = printed_page(sheet_of(set_table(lines, gap=gap)) if gap else typed(lines))
    entries = [e for table in page.tables for c in table.columns for e in c.entries.values()]
    tokens = [id(token) for entry in entries for token in entry.reading.tokens]
    assert len(tokens) == len(set(tokens))
