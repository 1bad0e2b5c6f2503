"""The second reader, told by hand what the network saw."""

import random

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.scan_simulator import SANS_FONT
from tablegen.ocr.glyphs.shapes import NO_DIGIT, Figure, read_shapes
from tablegen.ocr.words import Word, digits_of

FONT, PITCH = ImageFont.truetype(SANS_FONT, 33), 21


def figures(digits, count=30):
    chance = random.Random(1)
    return ["".join(chance.choices(digits, k=6)) for _ in range(count)]


def read(printed, said=None, expected=None, carried=None):
    page, cells = Image.new("L", (260, 40 * len(printed) + 40), 255), []
    for row, texts in enumerate(zip(printed, said or printed, expected or printed, strict=True)):
        xs, middle = [30 + PITCH * n for n in range(len(texts[0]))], 40 * row + 40
        for x, character in zip(xs, texts[0], strict=True):
            ImageDraw.Draw(page).text((x, middle + 12), character, 0, FONT, anchor="ms")
        seen = tuple(x for x, character in zip(xs, texts[1], strict=True) if character.isdigit())
        word = Word(texts[1], 18, xs[-1] + 12, middle, 24, seen, ((1, 0, 0),) * len(seen))
        cells.append(Figure(word, word.box, digits_of(texts[2])))
    shapes, types = read_shapes(np.asarray(page), cells, carried or {})
    names = [own.misfits.argmin(axis=1) for own in shapes]
    return ["".join(str(name) for name in row if name != NO_DIGIT) for row in names], types


def test_a_type_that_the_network_never_names_is_learnt_from_the_table():
    printed = figures("0123456789")
    assert read(printed, [text.replace("5", "3") for text in printed])[0] == printed


def test_parentheses_that_the_network_takes_for_ones_are_no_digits():
    printed = [f"({text})" for text in figures("0123456789")]
    said = [text.replace("(", "1").replace(")", "1") for text in printed]
    assert read(printed, said)[0] == list(map(digits_of, printed))


def test_a_table_that_is_wrong_throughout_teaches_no_wrong_name():
    printed = ["8" + text for text in figures("012345679")]
    expected = [f"9{text[1:-1]}{(int(text[-1]) + 1) % 10}" for text in printed]
    assert not any(map(str.__eq__, read(printed, expected=expected)[0], expected))
    assert [text[1:] for text in read(printed, expected=expected)[0]] == [t[1:] for t in printed]


def test_a_figure_is_no_witness_for_itself_but_an_earlier_page_is():
    printed = [*figures("012345689"), "777177"]
    assert "7" not in read(printed)[0][-1]
    _, carried = read(figures("0123456789"))
    assert read(printed, carried=carried)[0] == printed
