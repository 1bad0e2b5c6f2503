"""An entry that is out of line is a misprint only if no slip of the readers explains it."""

from tablegen.collate.matches import Reading
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedTable
from tablegen.collate.printed.values import read_values
from tablegen.collate.scan import doubt_suspects
from tablegen.collate.scan.blind.suspects import doubt_borrowed_digits
from tablegen.collate.scan.second_readings import SecondReading


def entry(text, rivals=None, doubt=""):
    """`rivals` has the other digits that some places could be."""
    digits = [c for c in text if c.isdigit()]
    possible = tuple(digit + (rivals or {}).get(n, "") for n, digit in enumerate(digits))
    second = SecondReading(text, doubt, (0, 0, 9, 9), text, possible)
    return PrintedEntry(second.replacing(Reading("")))


def test_only_a_rival_that_brings_the_entry_into_line_is_a_doubt():
    explained, unexplained = entry("5.3352", {2: "8"}), entry("5.3352", {4: "7"})
    doubt_suspects([(explained, "5.3851"), (unexplained, "5.3851")])
    assert (explained.doubt, unexplained.doubt) == ("the digit that differs is indistinct", "")
    assert explained.reading.text == "5.3352"


def test_a_confusion_that_recurs_is_laid_to_the_type():
    pairs = [("2.1503", "2.4503"), ("3.0172", "3.0472"), ("1.5550", "4.5550"), ("7.1000", "7.4000")]
    suspects = [(entry(read), proposed) for read, proposed in [*pairs, ("6.2200", "6.2900")]]
    doubt_suspects(suspects)
    confused = "4 and 1 are often confused on this page"
    assert [each.doubt for each, _ in suspects] == [*[confused] * 4, ""]


def test_digits_that_are_left_out_are_no_surer_than_where_they_are_printed():
    texts = ["12 9400", "9600", "9800", "13 0000", "0200", "0400", "0600"]
    entries = [entry(text) for text in texts]
    entries[0] = entry(texts[0], {5: "8"}, "a digit is indistinct")
    entries[3] = entry(texts[3], {1: "8"}, "a digit is indistinct")
    labels = PrintedColumn({row: entry(str(row + 1)) for row in range(7)})
    table = PrintedTable([labels, PrintedColumn(dict(enumerate(entries)))])
    read_values(table)
    doubt_borrowed_digits(table)
    assert [row for row, each in enumerate(entries) if each.doubt] == [0, 3, 4, 5, 6]
