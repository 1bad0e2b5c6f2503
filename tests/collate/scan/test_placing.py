"""Where values cannot tell cells apart, their places on the paper do."""

import pytest

from tablegen.collate.scan.entries import Entry
from tablegen.collate.scan.placing import find_slots
from tablegen.collate.scan.words import Word
from tablegen.tabulation.cells import PLAIN, Cell

VALUES = {(row, c): max(row - 2, 0) * (c + 1) for row in range(12) for c in range(4)}
ENTRIES = {spot: Entry.of(Cell(value, 0, value, PLAIN)) for spot, value in VALUES.items()}
WORDS = {
    (row, c): Word(
        "6" if (row, c) == (1, 1) else str(value), 200 * c, 200 * c + 30, 40 * row, 24, (), 1
    )
    for (row, c), value in VALUES.items()
}
REST = {spot: word for spot, word in WORDS.items() if spot[0] > 2}


@pytest.mark.parametrize(
    "paired",
    [
        {**REST, **{(row, c): WORDS[row + 1, c] for row in (0, 1) for c in range(4)}},
        {s: w for s, w in WORDS.items() if s[0] != 1}
        | {(1, 0): WORDS[1, 0], (1, 1): WORDS[1, 2], (1, 2): WORDS[1, 3]},
    ],
    ids=["a row out", "a column out"],
)
def test_a_misprint_among_zeros_keeps_its_place(paired):
    slots = find_slots(ENTRIES, paired, list(WORDS.values()))
    assert {spot: slot.word for spot, slot in slots.items()} == WORDS
