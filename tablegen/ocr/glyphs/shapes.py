"""The second reader: it learns the page's own digits, and reads each figure by their shapes.

A glyph is read after its nearest likenesses in *other* figures. What the network saw in it, and
what the table expects of it, decide only whether it serves as a specimen for those others.
"""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.ocr.glyphs.templates import (
    SCALE,
    Glyph,
    Ribbon,
    best_row,
    cast_types,
    describe,
    lay_out,
    spread,
)
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.words import TYPE_PX, Box, Word

__all__ = ["NAMES", "NO_DIGIT", "UNNAMED", "Figure", "Shapes", "Types", "read_shapes", "said_of"]

NO_DIGIT = 10  # the name of a parenthesis, a comma, a scrap of a rule or a blot
NAMES = 11
UNNAMED = -1

SPECIMENS = 200  # of each name, at most
NEIGHBOURS = (0.5, 0.3, 0.2)  # the weights of the nearest specimens: one alone may be misnamed
LEAST_MISFIT = 0.01  # so that perfect print does not make slight differences look great
UNLIKE_ANY = 0.17  # A glyph that fits every digit so much worse than is usual is none.
STRANGE = 2.5  # times the usual misfit: the glyph may be of a type that has no specimens yet
VOTERS, MAJORITY = 5, 4  # Such a glyph is named by what the table has for its likenesses.
WELL_READ = 0.995  # If the readers agree on fewer glyphs, the types are cast a second time.
CARRIED = 6  # specimens of each digit that go on to the next page

Types = dict[int, Array]
"""Specimens of each digit from earlier pages, for a page that has few of its own."""


class Figure(NamedTuple):
    word: Word
    box: Box
    """Where to look, which may be more than the network read."""
    expected: str


class Shapes(NamedTuple):
    """The second reader's reading of one figure. Each array has a row for each glyph."""

    extents: Array
    """Left and right, on the page."""
    misfits: Array
    """To each name, as a multiple of the page's usual misfit; infinite if it has no specimens."""
    said: Array
    """What the network saw there."""
    names: Array
    """What it is a specimen of."""


def read_shapes(
    page: Pixels, figures: Sequence[Figure], carried: Types
) -> tuple[list[Shapes], Types]:
    """A reading of each figure, and the types to carry on."""
    primes = [[x for mark, x in figure.word.mark_xs if mark in "°′″"] for figure in figures]
    ribbon = lay_out(page, [figure.box for figure in figures], primes)
    hints = [_hints(figure.word, figure.expected) for figure in figures]
    rough = [ribbon.glyphs_at(index, [x for x, _ in row]) for index, row in enumerate(hints)]
    glyphs = [glyph for row in rough for glyph in row]
    inks = [
        {x: g for (x, _), g in zip(*pair, strict=True)} for pair in zip(hints, rough, strict=True)
    ]
    names = np.array([name for row in hints for _, name in row], int)
    for _ in range(2):
        found = _set_in_type(ribbon, np.array(glyphs), names)
        rows = list(map(_with_said, found, inks, (f.word for f in figures), ribbon.shifts))
        glyphs = [glyph for row in rows for glyph, _ in row]
        if not glyphs:
            nothing = np.zeros(0, int)
            blank = Shapes(np.zeros((0, 2)), np.zeros((0, NAMES)), nothing, nothing)
            return [blank] * len(figures), carried
        said = np.array([digit for row in rows for _, digit in row])
        owners = np.repeat(np.arange(len(rows)), list(map(len, rows)))
        parts = [slice(a, b) for a, b in pairwise(np.cumsum([0, *map(len, rows)]))]
        likenesses = _Likenesses(describe(ribbon, glyphs), owners, carried)
        names = _named(likenesses, said, parts, [figure.expected for figure in figures])
        misfits = likenesses.misfits(names)
        if ((misfits.argmin(axis=1) == said) | (names == NO_DIGIT)).mean() > WELL_READ:
            break
    extents = (np.array(glyphs)[:, :2] - ribbon.shifts[owners, None]) / SCALE
    shapes = [Shapes(extents[part], misfits[part], said[part], names[part]) for part in parts]
    return shapes, likenesses.to_carry(np.where(names == said, names, UNNAMED))


def said_of(extents: Array, word: Word) -> Array:
    """The word's digit for each glyph."""
    said = np.full(len(extents), NO_DIGIT)
    for glyph, digit in _nearest(extents.mean(axis=1), word):
        said[glyph] = int(word.digits[digit])
    return said


def _nearest(middles: Array, word: Word) -> list[tuple[int, int]]:
    """Glyphs and the word's digits. A parenthesis that the network saw keeps its own glyph."""
    xs = np.array([*word.digit_xs, *_brackets(word)])
    order = np.argsort(xs)
    pairs = _paired(1 - ((middles[:, None] - xs[order]) / TYPE_PX) ** 2)
    return [(glyph, order[n]) for glyph, n in pairs if order[n] < len(word.digit_xs)]


def _brackets(word: Word) -> list[float]:
    """Less those that only stand for a power's ×10, or close one that begins with an E."""
    is_printed = "×" not in dict(word.mark_xs)
    return [x for mark, x in word.mark_xs if mark in "()" and is_printed and x not in word.digit_xs]


def _hints(word: Word, expected: str) -> list[tuple[float, int]]:
    """Where the network saw something tall, with its name if the table bears it out."""
    names = [UNNAMED] * len(word.digits)
    for start, _, size in SequenceMatcher(None, word.digits, expected).get_matching_blocks():
        names[start : start + size] = map(int, word.digits[start : start + size])
    brackets = [(x, NO_DIGIT) for x in _brackets(word)]
    return sorted([*zip(word.digit_xs, names, strict=True), *brackets])


def _set_in_type(ribbon: Ribbon, specimens: Array, names: Array) -> list[list[tuple[Glyph, int]]]:
    """Each figure's glyphs, with the name of the type that fitted each."""
    types = [
        (name, picture)
        for name in np.unique(names[names != UNNAMED])
        for picture in cast_types(ribbon, specimens[names == name], name != NO_DIGIT)
    ]
    found = [(g, types[kind][0]) for g, kind in best_row(ribbon, [type_ for _, type_ in types])]
    bounds = np.searchsorted([glyph.middle for glyph, _ in found], ribbon.starts)
    return [found[first:last] for first, last in pairwise(bounds)]


def _with_said(
    found: list[tuple[Glyph, int]], rough: dict[float, Glyph], word: Word, shift: float
) -> list[tuple[Glyph, int]]:
    """Each glyph with the network's digit for it. Where that has no glyph, its ink is one."""
    inks = [rough[x] for x in word.digit_xs]
    glyphs = [  # Two parentheses rebuild a 0 as well as its own type does.
        glyph for glyph, name in found if name != NO_DIGIT or not any(i.holds(glyph) for i in inks)
    ]
    glyphs += [ink for ink in inks if sum(map(ink.shared, glyphs)) < (ink.right - ink.left) / 3]
    glyphs.sort(key=lambda glyph: glyph.middle)
    xs = (np.array([glyph.middle for glyph in glyphs]) - shift) / SCALE
    pairs, marks = dict(_nearest(xs, word)), dict(word.mark_xs)
    row = [
        (glyph, int(word.digits[pairs[index]]) if index in pairs else NO_DIGIT)
        for index, glyph in enumerate(glyphs)
        # The network has read the ×10 of a power, and it is none of the figure's digits.
        if index in pairs or not marks.get("×", np.inf) - 4 < xs[index] < marks.get("(", 0) + 8
    ]
    for index in set(range(len(inks))) - set(pairs.values()):
        x = round(SCALE * word.digit_xs[index] + shift)  # There is no room for it, but look.
        row.append((Glyph(x - 1, x + 1), int(word.digits[index])))
    return sorted(row, key=lambda pair: pair[0].middle)


class _Likenesses(NamedTuple):
    vectors: Array
    owners: Array
    carried: Types

    def misfits(self, names: Array, asked: Array | slice = slice(None)) -> Array:
        vectors, owners = self.vectors[asked], self.owners[asked]
        misfits = np.full((len(vectors), NAMES), np.inf)
        lent = self._lent(names)
        for name in range(NAMES):
            members = spread(np.flatnonzero(names == name), SPECIMENS)
            distances = 1 - vectors @ self.vectors[members].T
            distances[owners[:, None] == self.owners[members]] = np.inf  # not its own witness
            if name in lent:
                distances = np.hstack([distances, 1 - vectors @ lent[name].T])
            # A rare digit has too few specimens for an average.
            weights = NEIGHBOURS[: 1 + distances.shape[1] // 8]
            if distances.size:
                nearest = np.sort(distances, axis=1)[:, : len(weights)]
                misfits[:, name] = np.average(nearest, axis=1, weights=weights) + LEAST_MISFIT
        best = misfits[names[asked] != UNNAMED].min(axis=1)
        usual = min(float(np.median(best)), UNLIKE_ANY) if best.size else LEAST_MISFIT
        misfits[:, NO_DIGIT] = np.minimum(misfits[:, NO_DIGIT], UNLIKE_ANY + 2 * usual)
        misfits /= usual
        return misfits

    def _lent(self, names: Array) -> Types:
        """The carried specimens of the digits that are rare here, if the rest are like ours."""
        fits = [
            (self.vectors[names == digit] @ specimens.T).max(axis=1)
            for digit, specimens in self.carried.items()
        ]
        known = np.concatenate([[], *fits])
        if not known.size or np.median(known) < 1 - UNLIKE_ANY / 2:
            return {}
        return {d: own for d, own in self.carried.items() if (names == d).sum() < CARRIED}

    def to_carry(self, names: Array) -> Types:
        own = {digit: self.vectors[names == digit] for digit in range(NO_DIGIT)}
        plenty = {d: spread(v, CARRIED) for d, v in own.items() if len(v) >= CARRIED}
        return self.carried | {digit: v.astype(np.float16) for digit, v in plenty.items()}


def _named(likenesses: _Likenesses, said: Array, parts: list[slice], expected: list[str]) -> Array:
    """Choose the specimens: the glyphs to which the table and one reader give the same name.

    So a table that is wrong in many cells teaches nothing wrong.
    """

    def table(seen: Array) -> Array:
        each = zip(parts, expected, strict=True)
        return np.hstack([_wanted(seen[part], said[part], digits) for part, digits in each])

    wanted, _ = table(said)
    names = np.where((wanted == said) & (said != NO_DIGIT), said, UNNAMED)
    for side in (-1, 1):  # Of two 1s where the table has one, either may be a parenthesis.
        names[np.roll(wanted == NO_DIGIT, side) & (np.roll(said, side) == said)] = UNNAMED
    asked = (names == UNNAMED) | (np.arange(len(said)) % (1 + len(said) // 200) == 0)
    misfits = likenesses.misfits(names, asked)
    seen, strange = said.copy(), np.zeros(len(said), bool)
    strange[asked] = misfits[:, :NO_DIGIT].min(axis=1) > STRANGE
    seen[asked] = np.where(strange[asked], NO_DIGIT, misfits.argmin(axis=1))
    wanted, places = table(seen)
    agreed = np.where(wanted == NO_DIGIT, strange, (wanted == said) | (wanted == seen))
    names = np.where(agreed, wanted, UNNAMED)
    # The network cannot name some old types at all. A difference that runs through a column
    # keeps to one place of the figures, or to the last, so those places have no vote.
    vectors, owners, _ = likenesses
    for glyph in np.flatnonzero(strange & ~agreed & (places > 0)):
        voters = (owners != owners[glyph]) & (places > 0) & (places != places[glyph])
        nearest = np.argsort((vectors @ vectors[glyph])[voters])[-VOTERS:]
        if (wanted[voters][nearest] == wanted[glyph]).sum() >= MAJORITY:
            names[glyph] = wanted[glyph]
    return names


def _wanted(seen: Array, said: Array, expected: str) -> Array:
    """What the table has for each glyph, and in which place from the right."""
    digits = np.array(list(expected), int)
    scores = 0.1 + (seen[:, None] == digits) + (said[:, None] == digits)
    pairs = _paired(scores)
    found = np.full((2, len(seen)), UNNAMED)
    if 2 * sum(scores[pair] > 1 for pair in pairs) > min(scores.shape):
        found[0] = NO_DIGIT
        for glyph, place in pairs:
            found[:, glyph] = digits[place], len(digits) - 1 - place
    return found


def _paired(scores: Array) -> list[tuple[int, int]]:
    """Rows and columns, both in order, whose scores have the greatest sum."""
    rows, columns = scores.shape
    if rows == columns and (scores.diagonal() >= scores.max(axis=1, initial=0)).all():
        return [(index, index) for index in range(rows)]
    totals = np.zeros((rows + 1, columns + 1))
    for row in range(rows):
        taken = np.maximum(totals[row, 1:], totals[row, :-1] + scores[row])
        totals[row + 1, 1:] = np.maximum.accumulate(taken)
    pairs = []
    while rows and columns:
        if totals[rows, columns] == totals[rows - 1, columns - 1] + scores[rows - 1, columns - 1]:
            rows, columns = rows - 1, columns - 1
            pairs.append((rows, columns))
        elif totals[rows, columns] == totals[rows - 1, columns]:
            rows -= 1
        else:
            columns -= 1
    return pairs[::-1]
