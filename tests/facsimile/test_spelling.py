import pytest

from tablegen.collate.matches import Match, Place, Reading
from tablegen.facsimile.spelling import as_printed

# Each figure as it was verified, as it was seen, and as it is printed.
COLUMNS = {
    "commas, in wide type": [
        ("5316081.3", "5,3 1 6,0 8 1 .3", "5,316,081.3"),
        ("5316088.9", "5.3 1 6.088.9", "5,316,088.9"),
        ("5365020.7", "5.3 65.020 7", "5,365,020.7"),
    ],
    "groups, and digits left out": [
        ("1769674.8", "1 769 674.8", "1 769 674.8"),
        ("1778896.6", "778896.6", "778 896.6"),
        ("1788118.4", "788 1 18 4", "788 118.4"),
    ],
    "a point that goes with the leading digits": [
        ("0.84436", "0.84436", "0.84436"),
        ("0.84536", "4536", "4536"),
        ("0.84636", "-.4636", "4636"),
    ],
    "no zero, signs, and leaders": [
        ("0.0875", "--.0875", ".0875"),
        ("-0.1763", "−.1763.", "-.1763"),
        ("1.2679", "1.2679", "1.2679"),
    ],
    "powers": [
        ("(-2)2.0666985", "(2)2.0666 985", "(-2)2.0666 985"),
        ("(1)1.0313579", "(1) 1.0313 579", "(1)1.0313 579"),
    ],
    "another unit, and parentheses": [
        ("103698", "0.0103698", "0.0103698"),
        ("103712", "(0.0103712)", "(0.0103712)"),
    ],
    "angles": [
        ("1°27′16″", "1°27'16\"", "1°27′16″"),
        ("1°28′04″", "1°2804", "1°28′04″"),
    ],
}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_a_column_settles_the_marks_of_its_figures(column):
    readings = {
        Place(0, row, 0): Reading(text, as_printed=seen)
        for row, (text, seen, _) in enumerate(column)
    }
    assert list(as_printed(Match(None, None, readings)).values()) == [c[2] for c in column]


def test_a_typed_figure_gets_its_groups_and_a_doubted_one_is_left_out():
    readings = [
        Reading("1778896.6", as_printed="778 896.6"),
        Reading("1788118.4", as_printed="788118.4", decision="typed"),
        Reading("1797340.3", "faint", as_printed="797 340.3"),
    ]
    match = Match(None, None, {Place(0, row, 0): r for row, r in enumerate(readings)})
    assert list(as_printed(match).values()) == ["778 896.6", "788 118.4"]


@pytest.mark.parametrize("typed", ["-1+1", "1\u0305.234", "1 1/2", "12:3.4", "1..4", "(7)"])
def test_what_a_person_typed_is_not_made_into_another_figure(typed):
    readings = [Reading(f"77{n}.4") for n in range(5)] + [Reading(typed, decision="typed")]
    match = Match(None, None, {Place(0, row, 0): r for row, r in enumerate(readings)})
    assert as_printed(match)[Place(0, 5, 0)] == typed
