import random

import pytest

from tablegen import parse_ellipsoid
from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import batches
from tablegen.typeset.text import page_text
from tests.collate.copies import KINDS, SAMPLE, Copy


def table_pages(name):
    return [page for page in open_book(name).pages if page.panels]


def tsv(name, number):
    return page_text(open_book(name).page(number), tabs=True)


def figure_rows(name, number):
    panel = open_book(name).page(number).panels[0]
    return [
        [row.label, *(c.printed for c in cells)]
        for row, cells in zip(panel.rows, panel.cells, strict=True)
    ]


def joined(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def tally(result):
    return [(p.match.page.number, p.agree, len(p.findings), len(p.review)) for p in result.pages]


def test_the_ocr_dump_gives_page_2_alone(diff, shared_file):
    result = diff(shared_file("sources/1975-sheet-corner-tables.txt").read_bytes())
    (page,) = result.pages
    assert (page.title, page.cells, page.agree) == ("gk1975, page 2", 245, 233)
    assert page.kinds == {"transposition": 1, "row-shift": 5, "digit": 1, "last-digit": 5}
    assert result.skipped == []


@pytest.mark.parametrize("name", ["1959-projection-tables", "1956-sigma-corrections"])
def test_worked_examples_are_no_page(name, diff, shared_file):
    with pytest.raises(TablegenError, match="no page was recognised"):
        diff(shared_file(f"sources/{name}.txt").read_bytes())


@pytest.mark.parametrize("name", BOOK_NAMES)
def test_every_page_is_read_back(name, diff):
    for page in table_pages(name):
        result = diff(page_text(page, tabs=True))
        size = sum(cell is not None for p in page.panels for row in p.cells for cell in row)
        assert [(p.match.page, p.agree, p.cells) for p in result.pages] == [(page, size, size)]
        assert result.status == 0, page.folio


@pytest.mark.parametrize("name", BOOK_NAMES)
def test_many_pages_in_one_file(name, diff):
    pages = table_pages(name)[-45:]
    result = diff("".join(page_text(page) for page in pages))
    assert [page.match.page for page in result.pages] == pages
    assert all(page.agree == page.cells for page in result.pages)
    assert result.status == 0


def misprinted(name, seed):
    chance = random.Random(seed)
    copy = Copy(chance.choice(table_pages(name)), chance)
    for kind in KINDS:
        copy.plant(kind)
    return copy


@pytest.mark.parametrize("name", ["gk1959", "gk1975"])
def test_planted_misprints_are_found_and_nothing_else(name, diff):
    seen = set()
    for seed in range(60):
        copy = misprinted(name, seed)
        (page,) = diff(copy.text()).pages
        assert page.match.page is copy.page
        assert {finding.place: finding.kind for finding in page.findings} == copy.planted, seed
        assert (page.review, page.missing, page.warnings) == ([], [], [])
        seen.update(copy.planted.values())
    assert seen == set(KINDS)


@pytest.mark.parametrize("name", ["gk1959", "gk1975"])
@pytest.mark.parametrize(
    "form", [{"headings": False}, {"gaps": False, "separator": " "}, {"shuffled": True}], ids=str
)
def test_misprints_are_found_in_a_careless_copy(name, form, diff):
    for seed in range(100, 120):
        copy = misprinted(name, seed)
        if max(len(text) for row in copy.texts[0] for text in row) < 5:
            continue
        if form.get("shuffled") and len(copy.texts) > 1:
            continue  # Two columns of a critical table can differ in one cell alone.
        for mishap in [copy.drop_cell, copy.drop_row, copy.double_row, copy.slip_label] * 2:
            mishap()
        (page,) = diff(copy.text(**form)).pages
        assert page.match.page is copy.page
        assert {finding.place for finding in page.findings} == set(copy.planted), seed
        assert len(page.missing) == len(copy.dropped), seed


def test_misprints_in_rows_and_columns_that_the_next_page_repeats(diff):
    copies = [Copy(open_book("gk1975").page(n), random.Random(0)) for n in (216, 217, 2, 4)]
    copies[0].texts[0][-1][0] = "99.99"
    copies[3].texts[0][9][0] = "825 740.3"
    result = diff("".join(copy.text() for copy in copies))
    assert [len(page.findings) for page in result.pages] == [1, 0, 0, 1]
    assert not any(page.missing or page.review for page in result.pages)


def test_a_page_that_breaks_at_other_columns(diff):
    left, right = figure_rows("gk1975", 4), figure_rows("gk1975", 6)
    rows = [[a[0], *a[2:], *b[2:4]] for a, b in zip(left, right, strict=True)]
    rows[3][6] = rows[3][6].replace("797", "779").replace("798", "789").replace("799", "979")
    assert sorted(tally(diff(joined(rows)))) == [(4, 196, 0, 0), (6, 97, 1, 0)]


def test_a_page_that_breaks_at_other_rows(diff):
    rows = figure_rows("gk1959", 60)[-3:] + figure_rows("gk1959", 62)[1:45]
    result = diff(joined(rows))
    assert [page.match.page.number for page in result.pages] == [60, 62]
    assert (sum(page.agree for page in result.pages), result.status) == (470, 0)


def test_short_figures_that_break_at_other_columns(diff):
    left, right = figure_rows("gk1959", 85), figure_rows("gk1959", 86)
    rows = [[a[0], *a[4:], *b[1:6]] for a, b in zip(left, right, strict=True)]
    assert sorted(tally(diff(joined(rows)))) == [(85, 217, 0, 0), (86, 155, 0, 0)]


@pytest.mark.parametrize(
    ("name", "table", "height", "width"),
    [
        ("gk1975", "x", 61, 9),
        ("gk1975", "y", 37, 7),
        ("gk1975", "convergence", 31, 6),
        ("gk1959", "coefficients", 37, 7),
        ("gk1959", "delta_y", 31, 12),
        ("gk1959", "delta_l", 31, 4),
    ],
)
def test_a_table_that_falls_into_other_pages(name, table, height, width, diff):
    cells = {
        (row.label, column.label): cell
        for _, panel in list(open_book(name).panels(table))[:28]
        for row, some in zip(panel.rows, panel.cells, strict=True)
        for column, cell in zip(panel.columns, some, strict=True)
    }
    rows, columns = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    rows, columns = rows[5 : 5 + 2 * height], columns[3 : 3 + 2 * width]
    wrong = random.Random(0).sample([(row, column) for row in rows for column in columns], 12)
    cells |= {spot: cells[spot]._replace(units=cells[spot].units + 3) for spot in wrong}
    result = diff(
        joined(
            [row, *(cells[row, column].printed for column in some_columns)]
            for some_rows in batches(rows, height)
            for some_columns in batches(columns, width)
            for row in some_rows
        )
    )
    assert {(f.row, f.column) for page in result.pages for f in page.findings} == set(wrong)
    assert sum(page.agree for page in result.pages) == len(rows) * len(columns) - 12


def test_a_column_of_another_page_is_no_misprint_of_a_shared_one(diff):
    def table(*numbers):
        pages = [figure_rows("gk1975", number) for number in numbers]
        return [
            [*a[:1], *a[4:], *b[2:], *c[2:], *d[2:4]] for a, b, c, d in zip(*pages, strict=True)
        ]

    rows = table(172, 173, 174, 175)[-3:] + table(179, 180, 181, 182)[1:]
    assert [f.printed for page in diff(joined(rows)).pages for f in page.findings] == []


def test_columns_taken_from_both_pages_of_a_spread(diff):
    left, right = figure_rows("gk1959", 60), figure_rows("gk1959", 61)
    rows = [[*a[:3], *b[5:7], *a[7:9], *b[1:3]] for a, b in zip(left, right, strict=True)]
    result = diff(joined(rows))
    assert (sorted(tally(result)), result.status) == ([(60, 244, 0, 0), (61, 244, 0, 0)], 0)


def test_x_and_y_side_by_side(diff):
    rows = [
        a + b for a, b in zip(figure_rows("gk1975", 30), figure_rows("gk1975", 31), strict=True)
    ]
    assert sorted(tally(diff(joined(rows)))) == [(30, 245, 0, 0), (31, 245, 0, 0)]


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_few_rows_are_enough(count, diff):
    result = diff(joined(figure_rows("gk1975", 45)[20 : 20 + count]))
    assert (tally(result), result.status) == ([(45, 5 * count, 0, 0)], 0)


def test_two_copies_of_a_page_are_judged_apart(diff):
    assert tally(diff(SAMPLE + tsv("gk1975", 2))) == [(2, 233, 12, 0), (2, 245, 0, 0)]


def test_a_doubled_row_that_differs_goes_to_review(diff):
    rows = figure_rows("gk1975", 2)
    rows.insert(8, [*rows[7][:5], "1 834 295.7"])
    (page,) = diff(joined(rows)).pages
    assert [(r.row, r.column) for r in page.review] == [("16°35′", "0°30′00″")]
    assert page.agree == 244


def test_a_row_with_its_neighbours_figures(diff):
    rows = figure_rows("gk1975", 2)
    rows[7][1:] = rows[8][1:]
    (page,) = diff(joined(rows)).pages
    assert [(f.row, f.kind) for f in page.findings] == [("16°35′", "row-shift")] * 5


def test_figures_that_slipped_against_their_labels_do_not_agree(diff):
    rows = figure_rows("gk1975", 2)
    for index in range(10, 16):
        rows[index][1:] = rows[index + 1][1:]
    (page,) = diff(joined(rows)).pages
    assert not page.is_clean
    assert page.agree <= 245 - 25


def test_a_column_wrong_throughout(diff):
    rows = figure_rows("gk1975", 2)
    for row in rows:
        row[3] = f"{float(row[3].replace(' ', '')) + 0.4:.1f}"
    (page,) = diff(joined(rows)).pages
    assert page.kinds == {"column-shift": 49}


def test_figures_that_fit_no_cell_are_never_passed_over(diff):
    rows = [[*row, f"{n * 1234.567:.3f}"] for n, row in enumerate(figure_rows("gk1975", 2), 1)]
    result = diff(joined(rows))
    assert (len(result.pages[0].match.unplaced), result.status) == (49, 1)


def test_an_unknown_table_beside_a_known_page_is_named(diff):
    squares = joined([str(n), str(n**2), str(n**3)] for n in range(100, 130))
    result = diff(f"{tsv('gk1975', 2)}Squares and cubes\n{squares}")
    assert [skipped.is_table for skipped in result.skipped] == [True]
    assert result.status == 1


@pytest.mark.parametrize("seed", range(4))
def test_tables_of_other_things_are_no_page(seed, diff):
    chance = random.Random(seed)
    tables = [
        [[str(r * c) for c in range(1, 13)] for r in range(1, 31)],
        [[str(r), *(str(chance.randrange(10)) for _ in range(8))] for r in range(31)],
        [[str(r), *(f"{chance.random() * 1e6:.1f}" for _ in range(5))] for r in range(50)],
        [[str(r), *"00000"] for r in range(40)],
    ]
    with pytest.raises(TablegenError, match="no page was recognised in its"):
        diff(joined(tables[seed]))


def test_leading_digits_that_only_the_original_leaves_out(diff):
    rows = figure_rows("gk1959", 60)
    for index, row in enumerate(rows):
        row[7] = row[7][-5:] if index % 5 else row[7]
    assert tally(diff(joined(rows))) == [(60, 610, 0, 0)]


def test_angles_in_other_spellings(diff):
    text = tsv("gk1975", 150)
    for spelling in [("°", " ", "'", " "), ("°", ":", "'", ":"), ("°", "° ", "'", "′ ")]:
        changed = text.replace("''", "").replace(*spelling[:2]).replace(*spelling[2:])
        assert tally(diff(changed)) == [(150, 245, 0, 0)], spelling


@pytest.mark.parametrize("number", [2, 132])
def test_columns_on_another_ellipsoid_keep_their_order_with_no_heads(number, diff):
    """On this ellipsoid each column of x is nearer to our one before it than to its own."""
    edition = Edition(ellipsoid=parse_ellipsoid("WGS84"))
    panel = open_book("gk1975", edition).page(number).panels[0]
    rows = [
        [r.label, *(c.text for c in cells)]
        for r, cells in zip(panel.rows, panel.cells, strict=True)
    ]
    (page,) = diff(joined(rows)).pages
    assert page.match.page.number == number
    assert [reading.text for reading in page.match.readings.values()] == [
        text for row in rows for text in row[1:]
    ]
