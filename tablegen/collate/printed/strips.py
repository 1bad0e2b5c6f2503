"""Lines of figures cut into strips: the narrowest upright bands that white space parts.

A figure in groups of digits takes several strips. `joining` puts them together into columns.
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

__all__ = [
    "AlignedCell",
    "Strip",
    "gap_between",
    "is_ruled_between",
    "merge_strips",
    "paper_strips",
    "text_strips",
]

MARK_REACH = 1.6
"""A sign or a bracket belongs to a figure within so many heights of a digit."""
OVERHANG = 1.0
"""How far beyond a strip the middle of a word may lie, and the word still belong to it."""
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
class Strip:
    """What stands in one upright band. In text, its left and right count fields."""

    cells: dict[int, Word]
    """By line, from the top down."""

    @cached_property
    def figures(self) -> dict[int, str]:
        """The text of each cell that is a figure, by line."""
        return {
            n: cell.fragment.text for n, cell in self.cells.items() if is_figure(cell.fragment.text)
        }

    @cached_property
    def is_aligned(self) -> bool:
        """Whether a diff has found most of its cells to be whole."""
        origins = [cell.fragment.tokens[0].origin for cell in self.cells.values()]
        return 2 * sum(isinstance(origin, AlignedCell) for origin in origins) > len(origins)

    @cached_property
    def left(self) -> float:
        return _quantile([cell.left for cell in self.cells.values()], 0.1)

    @cached_property
    def right(self) -> float:
        return _quantile([cell.right for cell in self.cells.values()], 0.9)


def gap_between(left: Strip, right: Strip) -> float:
    """Measure the white between two strips where it is narrow: a 1 leaves more than a 0 does."""
    shared = left.figures.keys() & right.figures.keys()
    gaps = [right.cells[line].left - left.cells[line].right for line in shared]
    return min(_quantile(gaps or [right.left - left.right], 0.25), right.left - left.right + 0.3)


def is_ruled_between(left: Strip, right: Strip) -> bool:
    shared = left.cells.keys() & right.cells.keys()
    return 2 * sum(right.cells[line].fragment.tokens[0].after_rule for line in shared) > len(shared)


def merge_strips(strips: Sequence[Strip], space_from: float) -> Strip:
    """Make one strip of neighbours, with a space wherever a gap is at least `space_from`."""
    if len(strips) == 1:
        return strips[0]
    lines = sorted({line for strip in strips for line in strip.cells})
    parts = {n: [strip.cells[n] for strip in strips if n in strip.cells] for n in lines}
    return Strip({line: _as_cell(words, space_from) for line, words in parts.items()})


def paper_strips(lines: dict[int, TextLine]) -> list[Strip]:
    """Find the strips of these lines on paper. Words beside the table fall in none of them."""
    figures = [
        word for line in lines.values() for word in line.words if is_figure(word.fragment.text)
    ]
    gutters = find_gutters(figures)
    by_strip: dict[int, dict[int, list[Word]]] = defaultdict(lambda: defaultdict(list))
    for number, line in lines.items():
        for word in line.words:
            if is_figure(word.fragment.text):
                by_strip[bisect(gutters, _centre(word))][number].append(word)
    parts = _without_strays([by_strip[index] for index in sorted(by_strip)], len(lines))
    bare = [_strip_of(part) for part in parts]
    for number, line in lines.items():
        _place_other_words(number, line.words, bare, parts)
    return _without_letter_gaps([_strip_of(part) for part in parts])


def text_strips(lines: dict[int, TextLine]) -> Iterator[list[Strip]]:
    """Yield each way of parting these lines of text into fields, since a space may group digits."""
    for grid in block_grids(Block(list(lines.values()), on_paper=False)):
        fields: dict[tuple[int, int], dict[int, Word]] = defaultdict(dict)
        for number, line in zip(lines, grid.lines, strict=True):
            for span, piece in grid.plain(line).items():
                fields[span][number] = Word(piece, span[0], span[1] + 1)
        yield [Strip(fields[span]) for span in sorted(fields)]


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


def _strip_of(words_by_line: dict[int, list[Word]]) -> Strip:
    # Within a strip, only a gap of twice the usual is a space: worn type stands unevenly.
    return Strip({n: _as_cell(words_by_line[n], 2 * LETTER_GAP) for n in sorted(words_by_line)})


def _without_strays(
    parts: list[dict[int, list[Word]]], line_count: int
) -> list[dict[int, list[Word]]]:
    """Drop the strips at either side that hold no more than a speck or two."""

    def is_stray(part: dict[int, list[Word]]) -> bool:
        longest = max(len(word.fragment.text) for words in part.values() for word in words)
        return len(part) <= max(STRAY_SHARE * line_count, 1) < line_count / 2 and longest == 1

    while len(parts) > 1 and is_stray(parts[-1]):
        parts = parts[:-1]
    # On the left, a rare figure close to the labels is their degrees or their leading digit.
    while len(parts) > 1 and is_stray(parts[0]):
        if gap_between(_strip_of(parts[0]), _strip_of(parts[1])) < MARK_REACH:
            break
        parts = parts[1:]
    return parts


def _place_other_words(
    number: int, words: Sequence[Word], bare: Sequence[Strip], parts: list[dict[int, list[Word]]]
) -> None:
    """Add a line's signs, brackets, dashes and words to the strips that its figures have set."""

    def strip_at(word: Word) -> tuple[float, int]:
        x = _centre(word)
        return min((max(strip.left - x, x - strip.right), n) for n, strip in enumerate(bare))

    figures = [word for word in words if is_figure(word.fragment.text)]
    for word in words:
        text = word.fragment.text
        if is_figure(text):
            continue
        after = next((each for each in figures if each.left > word.left), None)
        before = next((each for each in reversed(figures) if each.left < word.left), None)
        outside, own = strip_at(word)
        is_alone = outside <= 0 and number not in bare[own].cells
        reach = MARK_REACH / 2 if is_alone else MARK_REACH
        if _CLOSES.fullmatch(text) and before and word.left - before.right < MARK_REACH / 2:
            parts[strip_at(before)[1]][number].append(word)
        elif _OPENS.fullmatch(text) and after and _white_after(word, words, after) < reach:
            parts[strip_at(after)[1]][number].append(word)
        elif (is_alone and _STANDS_FOR_ENTRY.fullmatch(text)) or (
            is_word(text) and outside <= OVERHANG
        ):
            parts[own][number].append(word)


def _white_after(mark: Word, words: Sequence[Word], figure: Word) -> float:
    """The widest gap from a mark to a figure, across any other marks."""
    run = [word for word in words if mark.left <= word.left <= figure.left]
    return max(after.left - before.right for before, after in pairwise(run))


def _without_letter_gaps(strips: list[Strip]) -> list[Strip]:
    """Merge strips that only side bearings part, as they do digits of equal width."""
    groups: list[list[Strip]] = []
    for strip in strips:
        last = groups[-1][-1] if groups else None
        if last and gap_between(last, strip) < LETTER_GAP and not is_ruled_between(last, strip):
            groups[-1].append(strip)
        else:
            groups.append([strip])
    return [merge_strips(group, 2 * LETTER_GAP) for group in groups]
