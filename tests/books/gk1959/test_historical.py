from fractions import Fraction

import pytest

from tablegen.angles import DEGREE, MINUTE
from tablegen.books import Edition, open_book

BOOK, COMPILED = open_book("gk1959"), open_book("gk1959", Edition("historical"))


def cell(book, key, B):
    return book.look_up("coefficients", key, B_arcsec=B).cell


@pytest.mark.parametrize(("key", "minutes", "third"), [("X", 5, 0), ("a2", 30, 0), ("a1", 30, 1)])
def test_a_minute_comes_from_four_pivots_with_two_guard_digits(key, minutes, third):
    step, start = minutes * MINUTE, 22 * DEGREE
    p, q, r, s = (
        round(Fraction(str(cell(BOOK, key, start + k * step).unrounded)), 5) for k in (-1, 0, 1, 2)
    )
    for minute in range(minutes):
        n = Fraction(minute, minutes)
        expected = q + n * (r - q) + n * (n - 1) / 4 * (s - r - q + p)
        expected += third * n * (n - 1) * (n - Fraction(1, 2)) / 6 * (s - 3 * r + 3 * q - p)
        assert cell(COMPILED, key, start + minute * MINUTE).unrounded == round(expected, 5)


def test_the_method_moves_a_few_entries_by_one_unit():
    moves = [
        (column.key, ours.units - theirs.units)
        for page in map(BOOK.page, range(16, 76, 3))
        for rows in zip(page.panels[0].cells, page.alternative.panels[0].cells, strict=True)
        for column, ours, theirs in zip(page.panels[0].columns, *rows, strict=True)
    ]
    assert {move for _, move in moves} == {-1, 0, 1}
    assert sum(abs(move) for _, move in moves) < len(moves) / 100
    assert not any(move for key, move in moves if key == "c1")


def test_only_table_I_has_an_alternative_and_it_is_the_historical_page():
    assert [page.number for page in BOOK.pages if page.alternative] == list(range(16, 76))
    assert BOOK.page(59).alternative.panels[0].cells == COMPILED.page(59).panels[0].cells
    assert not any(page.alternative for page in COMPILED.pages)
