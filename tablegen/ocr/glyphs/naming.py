"""Choosing the glyphs that serve as specimens, and the name of each."""

import numpy as np

from tablegen.ocr.glyphs.neighbours import NO_DIGIT, UNNAMED, NearestGlyphs
from tablegen.ocr.image.clean import Array

__all__ = ["name_by_engine", "name_by_expected", "pair_in_order"]


class Settings:
    strange = 2.5  # With a greater misfit, the glyph may be of a type that has no specimens yet.
    voters = 5  # A strange glyph is named by what the table has for so many of its likenesses,
    majority = 4  # if so many of them agree.
    sample = 200


def name_by_engine(nearest: NearestGlyphs, said: Array, is_sure: Array) -> Array:
    """With no table: the glyphs whose likenesses the engine surely read as it read them."""
    names = np.where(is_sure, said, UNNAMED)
    if (said == NO_DIGIT).any():
        asked = (said == NO_DIGIT) | _sample(len(said))
        is_strange = nearest.misfits(names, asked)[:, :NO_DIGIT].min(axis=1) > Settings.strange
        names[np.flatnonzero(asked)[is_strange & (said[asked] == NO_DIGIT)]] = NO_DIGIT
    misfits = nearest.misfits(names)
    return np.where(misfits.argmin(axis=1) == said, said, UNNAMED)


def name_by_expected(
    nearest: NearestGlyphs, said: Array, figures: list[slice], expected: list[str]
) -> Array:
    """The glyphs to which the table and one reader give the same name.

    So a table that is wrong in many cells teaches nothing wrong.
    """

    def by_table(seen: Array) -> Array:
        each = zip(figures, expected, strict=True)
        return np.hstack([_expected_names(seen[part], said[part], digits) for part, digits in each])

    wanted, _ = by_table(said)
    names = np.where((wanted == said) & (said != NO_DIGIT), said, UNNAMED)
    for side in (-1, 1):  # Of two 1s where the table has one, either may be a parenthesis.
        names[np.roll(wanted == NO_DIGIT, side) & (np.roll(said, side) == said)] = UNNAMED
    asked = (names == UNNAMED) | _sample(len(said))
    misfits = nearest.misfits(names, asked)
    seen, is_strange = said.copy(), np.zeros(len(said), bool)
    is_strange[asked] = misfits[:, :NO_DIGIT].min(axis=1) > Settings.strange
    seen[asked] = np.where(is_strange[asked], NO_DIGIT, misfits.argmin(axis=1))
    wanted, places = by_table(seen)
    agreed = np.where(wanted == NO_DIGIT, is_strange, (wanted == said) | (wanted == seen))
    names = np.where(agreed, wanted, UNNAMED)
    for glyph in np.flatnonzero(is_strange & ~agreed & (places > 0)).tolist():
        if _likenesses_agree(nearest, glyph, wanted, places):
            names[glyph] = wanted[glyph]
    return names


def _sample(count: int) -> Array:
    """Mark enough glyphs, evenly spread, to show the usual misfit."""
    marked: Array = np.arange(count) % (1 + count // Settings.sample) == 0
    return marked


def _likenesses_agree(nearest: NearestGlyphs, glyph: int, wanted: Array, places: Array) -> bool:
    """Whether the table has this glyph's digit for those most like it, which the engine may miss.

    A difference that runs through a column keeps to one place of the figures, or to the last, so
    those places have no vote.
    """
    vectors, owners, _ = nearest
    voters = (owners != owners[glyph]) & (places > 0) & (places != places[glyph])
    likest = np.argsort((vectors @ vectors[glyph])[voters])[-Settings.voters :]
    return bool((wanted[voters][likest] == wanted[glyph]).sum() >= Settings.majority)


def _expected_names(seen: Array, said: Array, expected: str) -> Array:
    """Two rows: the table's digit for each glyph of a figure, and its place from the right."""
    digits = np.array(list(expected), int)
    scores = 0.1 + (seen[:, None] == digits) + (said[:, None] == digits)
    pairs = pair_in_order(scores)
    found = np.full((2, len(seen)), UNNAMED)
    if 2 * sum(scores[pair] > 1 for pair in pairs) > min(scores.shape):
        found[0] = NO_DIGIT
        for glyph, place in pairs:
            found[:, glyph] = digits[place], len(digits) - 1 - place
    return found


def pair_in_order(scores: Array) -> list[tuple[int, int]]:
    """Pair rows with columns, both in order, so that their scores have the greatest sum."""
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
