"""Lines of figures cut into subcolumns: the narrowest upright bands that white space parts.

A figure in groups of digits takes several subcolumns. `joining` puts them together into columns.
"""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from tablegen.collate.layout.blocks import Block, TextLine
from tablegen.collate.layout.paper import Word, find_gutters
from tablegen.collate.layout.proposals import block_grids
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.printed.lines import LETTER_GAP, is_figure, is_word, merge_words
from tablegen.tabulation.figures import normalise

__all__ = [
    "STRAY_SHARE",
    "AlignedCell",
    "Subcolumn",
    "gap_between",
    "is_ruled_between",
    "merge_subcolumns",
    "paper_subcolumns",
    "text_subcolumns",
]

MARK_REACH = 1.6
"""A sign or a bracket belongs to a figure within so many heights of a digit."""
OVERHANG = 1.0
"""How far beyond a subcolumn the middle of a word may lie, and the word still belong to it."""
WIDEST_NAME, NAMED_SHARE = 16.0, 0.7
"""Words beside so many of the lines name the rows. Any that run wider are prose."""
WORN_GAP = 0.48
"""Narrower than this, many gaps in a subcolumn are only those beside a 1 or a point."""
STRAY_SHARE = 0.08
"""On fewer of the lines than this, figures beside a table are specks or notes in the margin."""

_OPENS = re.compile(r"[-−–+±(\[*]+\.?|\.")
_CLOSES = re.compile(r"""[)\]°′″'"*.,]+""")
_STANDS_FOR_ENTRY = re.compile(r"""[-−–—]+|["″〃„]|,,|\.{3,}|…+""")
_SPACE_IN_FIGURE = re.compile(r"(?<=[.(\[+−-]) | (?=[.)\]°′″])")


class AlignedCell(NamedTuple):
    """The origin of a token that stands for a whole cell, as a diff found and read it."""

    match: Match
    place: Place
    reading: Reading


@dataclass(eq=False)
class Subcolumn:
    """What stands in one upright band. In text, its left and right count fields."""

    cells: dict[int, Word]
    """By line, from the top down."""

    @cached_property
    def figures(self) -> dict[int, str]:
        """The text of each cell that is a figure, by line, with one form for each mark."""
        texts = ((line, normalise(cell.fragment.text)) for line, cell in self.cells.items())
        return {line: text for line, text in texts if is_figure(text)}

    @cached_property
    def is_aligned(self) -> bool:
        """Whether a diff has found most of its cells to be whole."""
        origins = [cell.fragment.tokens[0].origin for cell in self.cells.values()]
        return 2 * sum(isinstance(origin, AlignedCell) for origin in origins) > len(origins)

    @cached_property
    def height(self) -> float:
        """From its first figure to its last, leaving out a stray one at either end."""
        levels = [self.cells[line].middle for line in self.figures] or [0]
        return _quantile(levels, 0.95) - _quantile(levels, 0.05)

    @cached_property
    def left(self) -> float:
        return _quantile([cell.left for cell in self.cells.values()], 0.1)

    @cached_property
    def right(self) -> float:
        return _quantile([cell.right for cell in self.cells.values()], 0.9)


def gap_between(left: Subcolumn, right: Subcolumn) -> float:
    """Measure the gap between two subcolumns on its narrower lines: a 1 leaves extra white."""
    shared = left.figures.keys() & right.figures.keys()
    gaps = [right.cells[line].left - left.cells[line].right for line in shared]
    return min(_quantile(gaps or [right.left - left.right], 0.25), right.left - left.right + 0.3)


def is_ruled_between(left: Subcolumn, right: Subcolumn) -> bool:
    shared = left.cells.keys() & right.cells.keys()
    return 2 * sum(right.cells[line].fragment.tokens[0].after_rule for line in shared) > len(shared)


def merge_subcolumns(subcolumns: Sequence[Subcolumn], space_from: float) -> Subcolumn:
    """Make one subcolumn of neighbours, with a space wherever a gap is at least `space_from`."""
    if len(subcolumns) == 1:
        return subcolumns[0]
    return Subcolumn(
        {n: _as_cell(words, space_from) for n, words in _cells_by_line(subcolumns).items()}
    )


def paper_subcolumns(lines: dict[int, TextLine]) -> list[Subcolumn]:
    """Find the subcolumns of these lines on paper. Words beside the table fall in none of them."""
    figures = [
        word for line in lines.values() for word in line.words if is_figure(word.fragment.text)
    ]
    if not figures:
        return []
    gutters = find_gutters(figures)
    by_subcolumn: dict[int, dict[int, list[Word]]] = defaultdict(lambda: defaultdict(list))
    for number, line in lines.items():
        for word in line.words:
            if is_figure(word.fragment.text):
                by_subcolumn[bisect(gutters, _centre(word))][number].append(word)
    parts = _without_strays([by_subcolumn[index] for index in sorted(by_subcolumn)], len(lines))
    bare = [_subcolumn_of(part) for part in parts]
    for number, line in lines.items():
        _place_other_words(number, line.words, bare, parts)
    return _names(lines, bare[0].left - OVERHANG) + _without_letter_gaps(
        [_subcolumn_of(part) for part in parts]
    )


def text_subcolumns(lines: dict[int, TextLine]) -> Iterator[list[Subcolumn]]:
    """Yield each way of parting these lines of text into fields, since a space may group digits."""
    for grid in block_grids(Block(list(lines.values()), on_paper=False)):
        fields: dict[tuple[int, int], dict[int, Word]] = defaultdict(dict)
        for number, line in zip(lines, grid.lines, strict=True):
            for span, piece in grid.likeliest(line).items():
                fields[span][number] = Word(piece, span[0], span[1] + 1)
        yield [Subcolumn(fields[span]) for span in sorted(fields)]


def _cells_by_line(subcolumns: Sequence[Subcolumn]) -> dict[int, list[Word]]:
    lines = sorted({line for subcolumn in subcolumns for line in subcolumn.cells})
    return {
        n: [subcolumn.cells[n] for subcolumn in subcolumns if n in subcolumn.cells] for n in lines
    }


def _centre(word: Word) -> float:
    return (word.left + word.right) / 2


def _quantile(values: Sequence[float], share: float) -> float:
    return sorted(values)[round(share * (len(values) - 1))]


def _as_cell(words: Sequence[Word], space_from: float) -> Word:
    cell = merge_words(sorted(words, key=lambda word: word.left), space_from)
    if len(words) == 1 or not is_figure(cell.fragment.text):
        return cell
    return cell._replace(
        fragment=cell.fragment._replace(text=_SPACE_IN_FIGURE.sub("", cell.fragment.text))
    )


def _subcolumn_of(words_by_line: dict[int, list[Word]]) -> Subcolumn:
    """Worn type stands unevenly: where narrow gaps are the rule, only wide ones are spaces."""
    lines = {n: sorted(words_by_line[n], key=lambda w: w.left) for n in sorted(words_by_line)}
    gaps = [b.left - a.right for words in lines.values() for a, b in pairwise(words)]
    is_worn = bool(gaps) and _quantile(gaps, 0.25) < WORN_GAP
    space_from = 2 * LETTER_GAP if is_worn else LETTER_GAP
    return Subcolumn({line: _as_cell(words, space_from) for line, words in lines.items()})


def _without_strays(
    parts: list[dict[int, list[Word]]], line_count: int
) -> list[dict[int, list[Word]]]:
    """Drop the subcolumns at either side that hold no more than a speck or two."""

    def is_stray(part: dict[int, list[Word]]) -> bool:
        longest = max(len(word.fragment.text) for words in part.values() for word in words)
        return len(part) <= max(STRAY_SHARE * line_count, 1) < line_count / 2 and longest == 1

    while len(parts) > 1 and is_stray(parts[-1]):
        parts = parts[:-1]
    # On the left, a rare figure close to the labels is their degrees or their leading digit.
    while len(parts) > 1 and is_stray(parts[0]):
        if gap_between(_subcolumn_of(parts[0]), _subcolumn_of(parts[1])) < MARK_REACH:
            break
        parts = parts[1:]
    return parts


def _place_other_words(
    number: int,
    words: Sequence[Word],
    bare: Sequence[Subcolumn],
    parts: list[dict[int, list[Word]]],
) -> None:
    """Add a line's signs, brackets, dashes and words to the subcolumns of the figures."""

    def subcolumn_at(word: Word) -> tuple[float, int]:
        x = _centre(word)
        return min(
            (max(subcolumn.left - x, x - subcolumn.right), n) for n, subcolumn in enumerate(bare)
        )

    figures = [word for word in words if is_figure(word.fragment.text)]
    for word in words:
        text = word.fragment.text
        if is_figure(text):
            continue
        after = next((each for each in figures if each.left > word.left), None)
        before = next((each for each in reversed(figures) if each.left < word.left), None)
        outside, own = subcolumn_at(word)
        is_alone = outside <= 0 and number not in bare[own].cells
        reach = MARK_REACH / 2 if is_alone else MARK_REACH
        if _CLOSES.fullmatch(text) and before and word.left - before.right < MARK_REACH / 2:
            parts[subcolumn_at(before)[1]][number].append(word)
        elif _OPENS.fullmatch(text) and after and _white_after(word, words, after) < reach:
            parts[subcolumn_at(after)[1]][number].append(word)
        elif (is_alone and _STANDS_FOR_ENTRY.fullmatch(text)) or (
            is_word(text) and outside <= OVERHANG
        ):
            parts[own][number].append(word)


def _names(lines: dict[int, TextLine], limit: float) -> list[Subcolumn]:
    """Return the words left of the figures as a subcolumn, if they are the names of the rows."""
    names = {
        number: merge_words(words)
        for number, line in lines.items()
        if (words := [w for w in line.words if is_word(w.fragment.text) and _centre(w) < limit])
    }
    short = {number: name for number, name in names.items() if name.right - name.left < WIDEST_NAME}
    return [Subcolumn(short)] if len(short) > NAMED_SHARE * len(lines) else []


def _white_after(mark: Word, words: Sequence[Word], figure: Word) -> float:
    """The widest gap from a mark to a figure, across any other marks."""
    run = [word for word in words if mark.left <= word.left <= figure.left]
    return max(after.left - before.right for before, after in pairwise(run))


def _without_letter_gaps(subcolumns: list[Subcolumn]) -> list[Subcolumn]:
    """Merge subcolumns that only side bearings part, as they do digits of equal width."""
    groups: list[list[Subcolumn]] = []
    for subcolumn in subcolumns:
        last = groups[-1][-1] if groups else None
        if (
            last
            and gap_between(last, subcolumn) < LETTER_GAP
            and not is_ruled_between(last, subcolumn)
        ):
            groups[-1].append(subcolumn)
        else:
            groups.append([subcolumn])
    return [
        _subcolumn_of(_cells_by_line(group)) if len(group) > 1 else group[0] for group in groups
    ]
