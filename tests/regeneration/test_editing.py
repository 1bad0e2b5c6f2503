import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.collate.matches import Reading
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedPage, PrintedTable
from tablegen.regeneration.editing import Expected, edit_entries
from tablegen.regeneration.spelling import as_it_stands, regularise_marks, respelt


def table_of(readings):
    entries = {
        row: PrintedEntry(r._replace(box=(0, row, 9, row + 1))) for row, r in enumerate(readings)
    }
    table = PrintedTable([PrintedColumn(entries)])
    regularise_marks(table)
    return table, list(entries.values())


@pytest.mark.parametrize(
    ("shown", "whole", "new", "expected"),
    [
        ("55 0819", "7955 0819", "7955 0820", "55 0820"),
        ("99 9998", "7999 9998", "8000 0002", "8000 0002"),
        ("*0061", "3020061", "3020062", "*0062"),
        ("5,316,693.6", "5 316 693.6", "5316693.7", "5,316,693.7"),
        ("9.999", "9.999", "10.00", "10.00"),
        ("6 44.1", "6 44.1", "−6 44.1", "−6 44.1"),
    ],
)
def test_a_new_figure_is_written_as_the_page_writes_the_old(shown, whole, new, expected):
    assert respelt(shown, whole, new) == expected


@settings(max_examples=60, derandomize=True)
@given(st.integers(0, 10**6), st.integers(0, 10**6), st.integers(1, 7))
def test_the_digits_that_are_left_out_still_complete_it(old, new, kept):
    whole, wanted = f"{old:07}", f"{new:07}"
    shown = respelt(whole[-kept:], whole, wanted)
    assert whole[: 7 - len(shown)] + shown == wanted


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        (
            [("490675.3", "4 90.6 75.3"), ("481350.5", "481,350 5"), ("472025.8", "472.025.8")],
            ["490,675.3", "481,350.5", "472,025.8"],
        ),
        (
            [(t, t) for t in ("150", "161.24", "168.31", "175.86")],
            ["150", "161.24", "168.31", "175.86"],
        ),
        (
            [(t, t) for t in ("9.765", "9.876", "9.987", "10.10")],
            ["9.765", "9.876", "9.987", "10.10"],
        ),
        (
            [(t, t) for t in ("24 5 58", "24 56 8", "25 7 41", "25 58 22")],
            ["24 5 58", "24 56 8", "25 7 41", "25 58 22"],
        ),
    ],
)
def test_a_column_votes_on_its_marks_but_changes_no_value(pairs, expected):
    _, entries = table_of(Reading(text, as_printed=seen) for text, seen in pairs)
    assert list(map(as_it_stands, entries)) == expected


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("printed", ["1.10", "1.27", "1.39", "1.40", ""]),
        ("corrected", ["1.10", "1.20", "1.39", "1.40", ""]),
        ("computed", ["1.10", "1.20", "1.30", "1.40", "1.50"]),
    ],
)
def test_what_each_text_shows(text, shown):
    """A right entry, a misprint, an explained one, and two doubts: one borne out and one not."""
    sure = [Reading(figure) for figure in ("1.10", "1.27", "1.39")]
    table, entries = table_of([*sure, Reading("1.40", "faint"), Reading("1.58", "faint")])
    right = [entries[0].cell._replace(units=units) for units in range(110, 160, 10)]
    expected = dict(zip(entries, map(Expected, right), strict=True))
    expected[entries[1]] = Expected(right[1], correction=right[1])
    edited = edit_entries(PrintedPage("", [table]), expected, text).values()
    assert [entry.shown for entry in edited] == shown
    assert [entry.status == "in doubt" for entry in edited] == [False] * 3 + [True] * 2
