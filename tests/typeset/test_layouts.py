"""Differences, complements, feet, words and plain lists, in every output."""

import math
from fractions import Fraction

import lxml.html
import pypdfium2
import pytest

import tablegen
from tablegen import (
    Book,
    Column,
    Notation,
    Panel,
    Table,
    TablegenError,
    across,
    angle_steps,
    differenced,
    mp,
    tabulate,
)
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.text import page_text


def radians(arcsec):
    return mp.pi * arcsec / 648_000


def book(_edition=None):
    """This module is a book file too."""
    rows = angle_steps("0°", "1°", "20′")
    cos = Column("cos", lambda a: mp.cos(radians(a)), 6, Notation(point=",", groups=3), foot="sin")
    cot = Column(
        "cot",
        lambda a: mp.cot(radians(a)) if a else "∞",
        printed_as=Notation(figures=3, power="times"),
        foot="tan",
    )
    steps = differenced(cos, rows, foot="Δ", printed_as=Notation(whole_units=True, sign="head"))
    complements = angle_steps("90°", "89°", "-20′")
    section = tabulate(Table("t", "a"), "T", rows, [cos, steps, cot], complements=complements)
    return Book("b", "B", [section])


LINES = [
    ["a", "cos", "Δ −", "cot", "a"],
    ["0° 0′", "1,000 000", "17", "∞", "90° 0′"],
    ["20", "0,999 983", "51", "1.72×10²", "40"],
    ["40", "0,999 932", "84", "8.59×10¹", "20"],
    ["1° 0′", "0,999 848", "", "5.73×10¹", "89° 0′"],
    ["a", "sin", "Δ +", "tan", "a"],
]


def test_a_row_is_a_line_of_the_transcription():
    expected = "\n".join(map("\t".join, LINES)).replace("′", "'").replace("−", "-")
    assert expected in page_text(book().page(1), tabs=True)


def test_a_terminal_shows_differences_between_the_lines():
    lines = [line.split() for line in page_text(book().page(1)).splitlines()]
    assert lines[lines.index(["51"]) - 1] == ["20", "0,999", "983", "1.72×10²", "40"]


def test_csv_has_each_entry_as_a_number_and_as_printed():
    assert csv_files(book().pages)["t.csv"].splitlines()[:3] == [
        "page,a,cos,cos_printed,cos_difference,cos_difference_printed,cot,cot_printed",
        '1,0,1.000000,"1,000 000",-0.000017,−17,∞,∞',
        '1,1200,0.999983,"0,999 983",-0.000051,−51,1.72e2,1.72×10²',
    ]


def test_html_and_pdf(tmp_path):
    tablegen.build(__file__, out=tmp_path)
    table = lxml.html.parse(tmp_path / "b/page-1.html").find(".//table")
    assert [[cell.text_content() for cell in row] for row in table.iter("tr")] == LINES

    document = pypdfium2.PdfDocument(tmp_path / "b/b.pdf")
    text = document[len(document) - 1].get_textpage()

    def height(words):
        return text.get_charbox(text.search(words).get_next()[0])[1]

    assert height("51") == pytest.approx((height("983") + height("932")) / 2, abs=0.3)
    assert height("cot") > height("∞") > height("848") > height("tan")


def test_arguments_from_a_plain_list():
    given = [1, Fraction(-1, 4), Fraction(1, 3), ".05", "30°", "1/8", (7, "vii"), "∞", mp.inf]
    rows = Panel(Table("t", "n"), given, [Column("f", abs)]).rows
    assert " ".join(row.label for row in rows) == "1 −0.25 1/3 .05 30° 1/8 vii ∞ ∞"
    assert [row.value for row in rows[3:8]] == [Fraction(1, 20), 108_000, 0.125, 7, math.inf]


@pytest.mark.parametrize(
    ("rows", "message"), [([0.1], "not exact"), (["many"], "no exact argument"), (5, "as a list")]
)
def test_what_is_no_argument_is_refused(rows, message):
    with pytest.raises(TablegenError, match=message):
        across("n", rows, max)


def printed(values, notation, decimals=0):
    column = Column("f", values.__getitem__, decimals, notation)
    panel = Panel(Table("t", "n"), range(len(values)), [column])
    return [panel.printed_heads[0], *(text for (text,) in panel.printed_cells)]


def test_signs():
    assert printed([2, 1, 0, -1, -2], Notation(sign="change")) == ["f", "+2", "1", "0", "−1", "2"]
    assert printed([0, -1, -2], Notation(sign="head")) == ["f −", "0", "1", "2"]
    with pytest.raises(TablegenError, match="changes sign"):
        printed([1, -1], Notation(sign="head"))


@pytest.mark.parametrize(
    ("along_row", "changed"), [("star", "*0061"), ("bar", "0\u0305061"), (True, ".3020061")]
)
def test_leading_digits_that_change_in_mid_row(along_row, changed):
    notation = Notation(min_digits=0, kept_decimals=4, along_row=along_row)
    columns = across("d", [0, 4, 5], lambda n, d: mp.log10(10 * n + d) - 4, 7, notation)
    assert Panel(Table("t", "n"), [2003, 2004, 2005], columns).printed_cells == (
        (".3016809", "7677", "7893"),
        ("8977", "9844", changed),
        (".3021144", "2010", "2227"),
    )


def test_second_differences_stand_on_the_line():
    second = differenced(Column("cube", lambda n: n**3), range(4), 2)
    assert not second.between
    assert [cell and cell.units for cell in map(second.cell, range(4))] == [None, 6, 12, None]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Column("f", abs, 2, Notation(figures=3)), "no decimals"),
        (lambda: Column("f", abs, 2, Notation(kept_decimals=3)), "more decimals"),
        (lambda: Column("f", abs, rounding="up"), "half-even"),
        (
            lambda: tabulate(
                Table("t", "n"), "T", [2, 3], [Column("f", mp.log10, 7, Notation(kept_digits=4))]
            ),
            "use kept_decimals",
        ),
        (lambda: Column("f", str).cell(1), "return a number"),
        (lambda: Column("f", mp.log).cell(0), "return a word"),
        (lambda: Panel(Table("t", "n"), [1, 2], [], complements=[1]), "one complement"),
    ],
)
def test_what_cannot_apply_is_refused(make, message):
    with pytest.raises(TablegenError, match=message):
        make()
