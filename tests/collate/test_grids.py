"""diff --against: what a grid of expected values waives, names and shares among pages."""

import math

import pytest

import tablegen
from tablegen import TablegenError

LOGS = [[str(n), *(f"{math.log10(n + k * 30):.5f}" for k in range(3))] for n in range(300, 360)]
HEADER = ["n", "a", "b", "c"]


@pytest.fixture
def diff(tmp_path):
    def written(name, rows, separator):
        (tmp_path / name).write_text("".join(separator.join(row) + "\n" for row in rows), "utf-8")
        return tmp_path / name

    def compare(grid, *copies):
        files = [written(f"page{n}.tsv", rows, "\t") for n, rows in enumerate(copies)]
        return tablegen.diff(*files, against=written("grid.tsv", grid, "\t"))

    return compare


def changed(rows, row, column, text):
    rows = [list(line) for line in rows]
    rows[row][column] = text
    return rows


@pytest.mark.parametrize("text", ["#VALUE!", "#N/A", "#DIV/0!", "Err:502", "=LOG(A2)", "nan"])
@pytest.mark.parametrize("row", [0, 7])
def test_a_value_that_was_not_computed_is_refused(text, row, diff):
    with pytest.raises(TablegenError, match=f"line {row + 2}, under b: .* not computed"):
        diff([HEADER, *changed(LOGS, row, 2, text)], LOGS)


@pytest.mark.parametrize(("text", "status"), [("", 0), ("∞", 1), ("—", 1), ("see note", 1)])
def test_only_an_empty_cell_waives_its_figure(text, status, diff):
    grid = changed(LOGS, 7, 2, text)
    assert diff([HEADER, *grid], LOGS).status == status
    assert diff([HEADER, *grid], grid).status == 0


@pytest.mark.parametrize("text", ["2̅.48714", "2.48̅714", "2.48714̅"])
def test_a_stray_bar_does_not_agree(text, diff):
    (page,) = diff([HEADER, *LOGS], changed(LOGS, 7, 1, text)).pages
    assert (page.agree, [remark.row for remark in page.review]) == (179, ["307"])


def test_a_barred_characteristic_is_a_negative_logarithm(diff):
    grid = [[str(n), f"{math.log10(n / 100):.5f}"] for n in range(11, 40)]
    copy = [[str(n), f"1̅.{math.log10(n / 10) * 1e5:05.0f}"] for n in range(11, 40)]
    (page,) = diff([["n", "log"], *grid], changed(copy, 9, 1, "1̅.30108")).pages
    assert [(f.printed, f.computed, f.units) for f in page.findings] == [("1̅.30108", "-0.69897", 5)]
    assert page.agree == 28


@pytest.mark.parametrize("half", ["½", " 1/2"])
def test_a_half_is_point_five_in_a_label(half, diff):
    values = [f"{math.sin(n / 50):.5f}" for n in range(1, 21)]
    grid = [[f"{n // 2 or ''}{half * (n % 2)}", value] for n, value in enumerate(values, 1)]
    copy = [[f"{n / 2:g}", value] for n, value in enumerate(values, 1)]
    assert diff([["x", "sin"], *grid], copy).status == 0
    (page,) = diff([["x", "sin"], *grid], changed(copy, 4, 0, "2.6")).pages
    assert [label.printed for label in page.labels] == ["2.6"]


@pytest.mark.parametrize(
    ("grid", "row", "cells"),
    [
        ([HEADER, *(["", *row[1:]] for row in LOGS)], "[8]", 180),
        ([HEADER[1:], *(row[1:] for row in LOGS)], "[8]", 180),
        ([row[1:] for row in LOGS], "[8]", 180),
        (LOGS, "307", 180),
        ([row[1:2] for row in LOGS], "[8]", 60),
    ],
    ids=["empty labels", "no labels", "nor heads", "no heads", "one column"],
)
def test_a_grid_needs_no_labels_or_heads(grid, row, cells, diff):
    copy = [line[: 1 + cells // 60] for line in changed(LOGS, 7, 1, "2.48741")]
    (page,) = diff(grid, copy).pages
    assert (page.cells, page.agree, page.match.unplaced) == (cells, cells - 1, [])
    assert [(finding.row, finding.printed) for finding in page.findings] == [(row, "2.48741")]


def test_pages_of_one_grid_do_not_miss_each_others_cells(diff):
    copy = changed(LOGS, 47, 1, "2.54038")
    result = diff([HEADER, *LOGS], copy[:20], copy[22:40], copy[40:])
    assert [(page.cells, len(page.missing)) for page in result.pages] == [(66, 6), (54, 0), (60, 0)]
    (finding,) = result.pages[2].findings
    assert (finding.row, result.pages[2].match.cell(finding.place).text) == ("347", "2.54033")


def test_a_grid_may_be_shared_across_as_well_as_down(diff):
    result = diff([HEADER, *LOGS], [row[:3] for row in LOGS], [row[::3] for row in LOGS])
    assert [(page.cells, page.agree) for page in result.pages] == [(120, 120), (60, 60)]


def test_columns_with_one_head_are_told_apart(diff):
    header = ["n", "log", "log", "log"]
    (page,) = diff([header, *LOGS], [header, *changed(LOGS, 7, 2, "2.52736")]).pages
    assert ([finding.column for finding in page.findings], page.labels) == (["log (2)"], [])


@pytest.mark.parametrize("separator", ["\t", " "])
@pytest.mark.parametrize("whole", [True, False])
def test_sexagesimal_places_in_fields_of_their_own(separator, whole, diff):
    """Chords in a circle of radius 60, or their sixtieths with the 0 left out."""
    seconds = [round(432_000 * math.sin(math.radians(n / 2))) for n in range(1, 31)]
    places = [[str(s // 3600), str(s // 60 % 60), str(s % 60)] for s in seconds]
    form = "{};{},{}" if whole else "0;{},{},{}"
    grid = [[str(n), form.format(*row)] for n, row in enumerate(places, 1)]
    places[0][2] = "7"
    copy = [[str(n), separator.join(row)] for n, row in enumerate(places, 1)]
    (page,) = diff([["arc", "chord"], *grid], copy).pages
    assert [(f.printed, f.units) for f in page.findings] == [(form.format(1, 2, 7), -43)]
    assert (page.agree, page.match.unplaced) == (29, [])


@pytest.mark.parametrize("folio", ["— 4 —", "- 4 -", "[4]"])
def test_a_folio_is_never_an_erratum(folio, diff):
    grid = [["", str(round(1000 / n))] for n in range(101, 141)]
    (page,) = diff([["", "f"], *grid], [*(row[1:] for row in grid[:-1]), [folio]]).pages
    assert (page.is_clean, len(page.missing), page.match.printed_folio) == (True, 1, "4")
