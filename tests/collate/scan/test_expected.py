"""What a cell should say, in the form in which its column is printed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.collate.matches import Place
from tablegen.collate.scan.guided.expected import (
    Expected,
    expected_column,
    has_neighbours_leading_digits,
)
from tablegen.tabulation.inference import parse_cell


def column(expected, read):
    places = [Place(0, row, 0) for row in range(len(expected))]
    cells = dict(zip(places, map(parse_cell, expected), strict=True))
    return expected_column(cells, dict(zip(places, read, strict=True)))


@pytest.mark.parametrize(
    "expected, read, written",
    [
        (["(1.57080)", "0.87266"], ["157080", "87267"], ["1.57080", "0.87267"]),
        (["0043", "0086"], ["0043", "0036"], ["0043", "0036"]),
        (["103698", "103702"], ["00103698", "00103703"], ["103698", "103703"]),
        (["0.0043", "0.0086", "0.0128"], ["43", "86", "129"], ["0.0043", "0.0086", "0.0129"]),
        (["-10′58.9″", "-2′01.9″"], ["10589", "2018"], ["-10′58.9″", "-2′01.8″"]),
        (["1°02′05″", "1°02′07″"], ["125", "127"], ["1°2′5″", "1°2′7″"]),
        (["2.067e-2", "9.739e-3"], ["22067", "29739"], ["(-2)2.067", "(-2)9.739"]),
        (["(-2)2.067", "(0)1.250"], ["20672", "1250"], ["2.067(-2)", "1.250"]),
        (["2.067e-2", "1.250e0"], ["206702", "125100"], ["2.067(-02)", "1.251(00)"]),
        (["1°02′05″", "1°02′07″"], ["10205", "127"], ["1°02′05″", "1°2′7″"]),
        (["0.250", "0.500", "0.750"], ["25", "5", "76"], ["0.250", "0.500", "0.760"]),
        (["1.000", "0.500", "0.333"], ["1", "5", "333"], ["1.000", "0.500", "0.333"]),
        (["99", "100"], ["100", "99"], ["100", "099"]),
        (["2.3001", "2.3000", "2.2998"], ["001", "999", "998"], ["2.3001", "2.2999", "2.2998"]),
    ],
)
def test_the_digits_that_were_read_are_written_in_the_column_s_form(expected, read, written):
    pairs = list(zip(column(expected, read).values(), read, strict=True))
    assert all(entry.could_be(digits) for entry, digits in pairs)
    assert [entry.written_with(digits) for entry, digits in pairs] == written


def test_one_short_figure_is_no_habit_and_a_power_is_never_left_out():
    *_, last = column(["5.0990", "5.1962", "5.2915"], ["50990", "51962", "2915"]).values()
    assert not last.could_be("2915")
    powers = column(["(-2)2.067", "(-2)1.985", "(-2)1.907"], ["2067", "1985", "1907"])
    assert not any(entry.could_be(entry.digits[1:]) for entry in powers.values())


def test_digits_left_out_must_be_those_of_the_cell_before():
    entries = column(["7.9408", "7.9551", "7.8689", "7.9822"], ["79408", "551", "689", "822"])
    assert [has_neighbours_leading_digits(place, 3, entries) for place in entries] == [
        True,
        True,
        False,
        False,
    ]


@settings(derandomize=True, max_examples=200)
@given(st.from_regex(r"[0-9]{1,3}\.[0-9]{1,5}", fullmatch=True), st.text("0123456789", max_size=9))
def test_only_the_entry_s_own_value_spells_it(text, digits):
    entry = Expected(text)
    assert entry.agrees(entry.digits)
    assert not entry.agrees(digits) or int(digits) == int(text.replace(".", ""))


def test_places_that_lost_their_zeros_are_not_the_end_of_another_figure():
    expected = Expected("0;01,02,27", short_lengths=frozenset({3, 4}))
    assert not expected.could_be("127")
    assert expected.could_be("0228")


def test_a_figure_computed_with_other_constants_resembles_its_entry_and_may_carry():
    expected = Expected("1999950.0", short_lengths=frozenset({7}))
    assert expected.resembles("0000123") and not expected.resembles("5000123")
    assert expected.written_with("0000123") == "2000012.3"
