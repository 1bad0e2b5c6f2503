"""What belongs to the page, and what to the one that faces it."""

import pytest

from tablegen.collate.scan.grouping import without_margins
from tablegen.collate.scan.words import TYPE_PX, Word

WIDTH = 100 * TYPE_PX
PAGE = range(20, 80, 4)


def lines(lefts):
    return [
        [
            Word("7", x * TYPE_PX, (x + 2) * TYPE_PX, 2 * TYPE_PX * row, TYPE_PX, (), 1)
            for x in lefts
        ]
        for row in range(10)
    ]


@pytest.mark.parametrize("lefts", [[0, 4, *PAGE], [*PAGE, 94, 98]])
def test_a_strip_of_the_facing_page_is_cut_off(lefts):
    assert list(without_margins(lines(lefts), WIDTH)) == [lines(PAGE)]


def test_a_gap_between_panels_is_no_margin():
    assert not list(without_margins(lines([x for x in PAGE if not 40 < x < 60]), WIDTH))
