"""The second reader: it learns the page's own digits, and reads each figure by their shapes.

A glyph is read after its nearest likenesses in *other* figures. What the engine saw in it, and
what a table expects of it, decide only whether it serves as a specimen for those others.
"""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.ocr.glyphs.naming import name_by_engine, name_by_expected, pair_in_order
from tablegen.ocr.glyphs.neighbours import NAMES, NO_DIGIT, UNNAMED, NearestGlyphs, Specimens
from tablegen.ocr.glyphs.templates import (
    SCALE,
    Glyph,
    Ribbon,
    best_row,
    describe,
    lay_out,
    make_templates,
)
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import SURE, TYPE_PX, Box, Word

__all__ = [
    "NAMES",
    "NO_DIGIT",
    "UNNAMED",
    "Figure",
    "Shapes",
    "Specimens",
    "digits_at_glyphs",
    "read_shapes",
]

WELL_READ = 0.995  # If the readers agree on fewer glyphs, the templates are made a second time.
NOWHERE = -1  # the place in its word of a glyph that the engine did not read as a digit


class Figure(NamedTuple):
    word: Word
    box: Box
    """Where to look, which may be more than the engine read."""
    expected: str | None = None
    """The digits that a table has for it. None for every figure of a page that is read blind."""


class Shapes(NamedTuple):
    """The second reader's reading of one figure. Each array has a row for each glyph."""

    extents: Array
    """Left and right, on the page."""
    misfits: Array
    """To each name, as a multiple of the page's usual misfit; infinite if it has no specimens."""
    places: Array
    """Which of the word's digits the engine saw there, or −1."""
    said: Array
    """The name that the engine gave it."""
    names: Array
    """What it is a specimen of."""


def read_shapes(
    page: Pixels, figures: Sequence[Figure], carried: Specimens
) -> tuple[list[Shapes], Specimens]:
    """Read each figure. Also returns specimens for the next page, which may have few of its own."""
    if not figures:
        return [], carried
    primes = [[x for mark, x in figure.word.mark_xs if mark in "°′″"] for figure in figures]
    ribbon = lay_out(page, [figure.box for figure in figures], primes)
    hints = list(map(_hints, figures))
    rough = [ribbon.glyphs_at(index, [x for x, _ in row]) for index, row in enumerate(hints)]
    ink_at = [
        {x: glyph for (x, _), glyph in zip(row, glyphs, strict=True)}
        for row, glyphs in zip(hints, rough, strict=True)
    ]
    glyphs = [glyph for row in rough for glyph in row]
    names = np.array([name for row in hints for _, name in row], int)
    words = [figure.word for figure in figures]
    for _ in range(2):
        fitted = _fit_templates(ribbon, np.array(glyphs), names)
        rows = list(map(_with_engine_digits, fitted, ink_at, words, ribbon.shifts))
        glyphs = [glyph for row in rows for glyph, _ in row]
        if not glyphs:
            return [_NO_SHAPES] * len(figures), carried
        places = [np.array([place for _, place in row], int) for row in rows]
        said = np.hstack(list(map(_names_said, words, places)))
        owners = np.repeat(np.arange(len(rows)), list(map(len, rows)))
        nearest = NearestGlyphs(describe(ribbon, glyphs), owners, carried)
        names = _choose_specimens(nearest, figures, places, said)
        misfits = nearest.misfits(names)
        if ((misfits.argmin(axis=1) == said) | (names == NO_DIGIT)).mean() > WELL_READ:
            break
    extents = (np.array(glyphs)[:, :2] - ribbon.shifts[owners, None]) / SCALE
    shapes = [
        Shapes(extents[part], misfits[part], own, said[part], names[part])
        for part, own in zip(_slices(places), places, strict=True)
    ]
    return shapes, nearest.specimens_to_carry(np.where(names == said, names, UNNAMED))


_NO_SHAPES = Shapes(np.zeros((0, 2)), np.zeros((0, NAMES)), *np.zeros((3, 0), int))


def digits_at_glyphs(extents: Array, word: Word) -> Array:
    """For each glyph, which of the word's digits stands there, or −1."""
    places = np.full(len(extents), NOWHERE)
    for glyph, place in _pair_with_digits(extents.mean(axis=1), word):
        places[glyph] = place
    return places


def _names_said(word: Word, places: Array) -> Array:
    said: Array = np.array([*map(int, word.digits), NO_DIGIT])[places]
    return said


def _slices(rows: Sequence[Array]) -> list[slice]:
    return [slice(a, b) for a, b in pairwise(np.cumsum([0, *map(len, rows)]))]


def _choose_specimens(
    nearest: NearestGlyphs, figures: Sequence[Figure], places: list[Array], said: Array
) -> Array:
    if any(figure.expected for figure in figures):
        expected = [figure.expected or "" for figure in figures]
        return name_by_expected(nearest, said, _slices(places), expected)
    is_sure = [
        place != NOWHERE and figure.word.digit_scores[place][0] > SURE
        for figure, own in zip(figures, places, strict=True)
        for place in own
    ]
    return name_by_engine(nearest, said, np.array(is_sure))


def _pair_with_digits(middles: Array, word: Word) -> list[tuple[int, int]]:
    """Pair glyphs with the word's digits. A parenthesis that the engine saw keeps its own glyph."""
    xs = np.array([*word.digit_xs, *_parentheses(word)])
    order = np.argsort(xs)
    pairs = pair_in_order(1 - ((middles[:, None] - xs[order]) / TYPE_PX) ** 2)
    return [(glyph, order[n]) for glyph, n in pairs if order[n] < len(word.digit_xs)]


def _parentheses(word: Word) -> list[float]:
    """Where the word has printed ones: not those that stand for a power's ×10, or close an E's."""
    if "×" in dict(word.mark_xs):
        return []
    return [x for mark, x in word.mark_xs if mark in "()" and x not in word.digit_xs]


def _hints(figure: Figure) -> list[tuple[float, int]]:
    """Where the engine saw something tall, with its name if that can be relied on."""
    word = figure.word
    names = [UNNAMED] * len(word.digits)
    if figure.expected is None:
        for place, (confidence, *_) in enumerate(word.digit_scores):
            if confidence > SURE:
                names[place] = int(word.digits[place])
    else:
        matcher = SequenceMatcher(None, word.digits, figure.expected)
        for start, _other, size in matcher.get_matching_blocks():
            names[start : start + size] = map(int, word.digits[start : start + size])
    parentheses = [(x, NO_DIGIT) for x in _parentheses(word)]
    return sorted([*zip(word.digit_xs, names, strict=True), *parentheses])


def _fit_templates(ribbon: Ribbon, specimens: Array, names: Array) -> list[list[tuple[Glyph, int]]]:
    """Find each figure's glyphs, each with the name of the template that fitted it."""
    templates = [
        (name, picture)
        for name in np.unique(names[names != UNNAMED])
        for picture in make_templates(ribbon, specimens[names == name], name != NO_DIGIT)
    ]
    row = best_row(ribbon, [picture for _, picture in templates])
    found = [(glyph, templates[index][0]) for glyph, index in row]
    bounds = np.searchsorted([glyph.middle for glyph, _ in found], ribbon.starts)
    return [found[first:last] for first, last in pairwise(bounds)]


def _with_engine_digits(
    fitted: list[tuple[Glyph, int]], ink_at: dict[float, Glyph], word: Word, shift: float
) -> list[tuple[Glyph, int]]:
    """Give each glyph the place of the engine's digit, and each such digit a glyph."""
    inks = [ink_at[x] for x in word.digit_xs]
    glyphs = [  # Two parentheses rebuild a 0 as well as its own template does.
        glyph for glyph, name in fitted if name != NO_DIGIT or not any(i.holds(glyph) for i in inks)
    ]
    glyphs += [ink for ink in inks if sum(map(ink.shared, glyphs)) < (ink.right - ink.left) / 3]
    glyphs.sort(key=lambda glyph: glyph.middle)
    xs = (np.array([glyph.middle for glyph in glyphs]) - shift) / SCALE
    places, marks = dict(_pair_with_digits(xs, word)), dict(word.mark_xs)
    # The engine has read the ×10 of a power, and it is none of the figure's digits.
    is_times_ten = (marks.get("×", np.inf) - 4 < xs) & (xs < marks.get("(", 0) + 8)
    row = [
        (glyph, places.get(index, NOWHERE))
        for index, glyph in enumerate(glyphs)
        if index in places or not is_times_ten[index]
    ]
    for place in set(range(len(inks))) - set(places.values()):
        x = round(SCALE * word.digit_xs[place] + shift)  # There is no room for it, but look.
        row.append((Glyph(x - 1, x + 1), place))
    return sorted(row, key=lambda pair: pair[0].middle)
