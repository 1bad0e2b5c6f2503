"""The one aligner, against an exhaustive search and on the mishaps that its costs are set for."""

import random
from itertools import pairwise, product

import pytest

from tablegen.collate.match.path import Costs, best_path, fill_gaps, gains_of, ranks_of, unsure

COSTS = Costs()


def placed(copy, original, costs=COSTS, required=None):
    """Lay the letters of a copy on those of an original. The same letter is worth 20 bits."""

    def gains(item, following):
        bits = {at: 20 if letter == copy[item] else -20 for at, letter in enumerate(original)}
        return gains_of(bits, (), costs)

    ranks = ranks_of(required or [True] * len(original))
    path = best_path(range(len(copy)), gains, costs, ranks)
    return "".join(original[path[item]] if item in path else "_" for item in range(len(copy)))


@pytest.mark.parametrize(
    ("copy", "places"),
    [
        ("abcdefgh", "abcdefgh"),
        ("cdef", "cdef"),
        ("abcfgh", "abcfgh"),
        ("abccdefgh", "abccdefgh"),
        ("abcXefgh", "abcdefgh"),  # A misprint is held in line by its neighbours,
        ("abcXdefgh", "abc_defgh"),  # but a stray line has no place.
        ("abdcefgh", "abcdefgh"),  # Two that are exchanged are two misprints.
        ("abcabcdefgh", "___abcdefgh"),  # Of two copies the better is taken.
    ],
)
def test_mishaps(copy, places):
    assert placed(copy, "abcdefgh") == places


def test_a_long_gap_ends_the_table():
    assert placed("abXXXXcdef", "abcdef", Costs(longest_gap=3)) == "______cdef"


def worth(path, gains):
    steps = [after - before for before, after in pairwise(path.values())]
    costs = [
        COSTS.back if step < 0 else COSTS.again if step == 0 else COSTS.skip if step > 1 else 0
        for step in steps
    ]
    return sum(gains[item][place] for item, place in path.items()) - sum(costs)


@pytest.mark.parametrize("seed", range(40))
def test_no_path_is_worth_more(seed):
    chance, items, places = random.Random(seed), range(5), range(4)
    gains = [{place: chance.uniform(-12, 12) for place in places} for _ in items]
    path = best_path(items, lambda item, following: gains[item], COSTS, places, reusable=places)
    every = (
        {item: place for item, place in enumerate(choice) if place is not None}
        for choice in product([None, *places], repeat=len(items))
    )
    assert worth(path, gains) == pytest.approx(max(worth(other, gains) for other in every))


def test_an_optional_place_is_skipped_for_nothing():
    gains = [{0: 3}, {2: 3}]
    for required, path in (([True, False, True], {0: 0, 1: 2}), ([True] * 3, {0: 0})):
        assert best_path(range(2), lambda item, _: gains[item], COSTS, ranks_of(required)) == path


def test_a_label_outweighs_the_digits():
    gains = gains_of({0: 30, 1: 26}, named=[1], costs=COSTS)
    assert gains[1] > gains[0]


def test_gaps_are_filled_by_count_or_by_label():
    def filled(path, items, named=lambda item: ()):
        return fill_gaps(path, items, 6, named, lambda item, place, is_held: is_held)

    assert filled({0: 0, 3: 3}, range(4)) == {0: 0, 1: 1, 2: 2, 3: 3}
    assert filled({0: 0, 2: 3}, range(3)) == {0: 0, 2: 3}
    assert filled({0: 0, 2: 3}, range(3), lambda item: [2]) == {0: 0, 1: 2, 2: 3}


def test_equal_entries_beside_a_gap_are_unsure():
    copy, original = "abbc", "abbbc"
    path = {0: 0, 1: 1, 2: 2, 3: 4}
    assert unsure(path, 5, lambda item, place: 10 * (copy[item] == original[place])) == {1, 2}
