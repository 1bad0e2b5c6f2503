"""A sheet as lines of words, and which of those lines hold figures.

On paper, lengths are in heights of a digit.
"""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from tablegen.collate.layout.blocks import Block, TextLine, text_lines
from tablegen.collate.layout.grids import joined
from tablegen.collate.layout.paper import Word, find_gutters, follow_lines
from tablegen.collate.tokens import Sheet

__all__ = ["is_figure", "is_word", "level_of", "merge_words", "phrases", "sheet_regions"]

PHRASE_GAP = 1.4
"""The widest space between two words of a phrase. Capitals in a title stand 1.3 apart."""
LETTER_GAP = 0.38
"""A narrower gap is no space, only the side bearings of two characters."""
SPINE = 2.0
"""The least white space between two pages, or two tables that do not share their rows."""
LEVEL_WITHIN = 0.3
LEVEL_SHARE = 0.85
"""Two sides share their rows if so many of the lines of either run on into the other."""
FEWEST_LINES = 5

_DIGIT = re.compile(r"[\d∞]")
_LETTER = re.compile(r"[^\W\d_]")


def is_figure(text: str) -> bool:
    """Whether a text has more digits than letters."""
    return len(_DIGIT.findall(text)) > len(_LETTER.findall(text))


def is_word(text: str) -> bool:
    """Whether a text has letters and is no figure. A lone sign or bracket is neither."""
    return bool(_LETTER.search(text)) and not is_figure(text)


def level_of(words: Sequence[Word]) -> float:
    """How far down the page a line runs."""
    return median(word.middle for word in words)


def merge_words(words: Sequence[Word], space_from: float = LETTER_GAP) -> Word:
    """Make one word of neighbours, with a space wherever a gap is at least `space_from`."""
    if len(words) == 1:
        return words[0]
    text = words[0].fragment.text
    for before, word in pairwise(words):
        text += " " if word.left - before.right >= space_from else ""
        text += word.fragment.text
    piece = joined([word.fragment for word in words])._replace(text=text)
    return Word(piece, words[0].left, words[-1].right, level_of(words))


def phrases(words: Sequence[Word], breaks: Sequence[float] = ()) -> list[Word]:
    """Join a line's words, except across a wide gap, a rule, or a space at one of `breaks`."""
    groups: list[list[Word]] = []
    for word in words:
        end = groups[-1][-1].right if groups else -PHRASE_GAP + word.left
        at_break = word.left - end >= LETTER_GAP and any(end <= x <= word.left for x in breaks)
        if not groups or word.left - end >= PHRASE_GAP or at_break or _follows_rule(word):
            groups.append([word])
        else:
            groups[-1].append(word)
    return [merge_words(group) for group in groups]


def sheet_regions(sheet: Sheet) -> list[Block]:
    """Return the sheet's lines. Pages or tables side by side with rows of their own are apart."""
    tokens = [token for line in sheet.lines for token in line]
    if not any(token.box for token in tokens):
        lines = [words for line in sheet.lines if line for words in text_lines(line)]
        return [Block([_classified(line) for line in lines if line.words], on_paper=False)]
    return [
        Block([TextLine(line, _holds_figures(phrases(line))) for line in side], on_paper=True)
        for side in _sides(follow_lines(tokens))
    ]


def _follows_rule(word: Word) -> bool:
    return word.fragment.tokens[0].after_rule


def _classified(line: TextLine) -> TextLine:
    return line._replace(tabular=line.tabular or (line.width > 1 and _holds_figures(line.words)))


def _holds_figures(cells: Sequence[Word]) -> bool:
    texts = [cell.fragment.text for cell in cells]
    figures = sum(map(is_figure, texts))
    return figures >= max(1, sum(map(is_word, texts)))


def _sides(lines: list[list[Word]]) -> list[list[list[Word]]]:
    """Cut the page at each wide gutter that its rows do not cross."""
    rows = [line for line in lines if _holds_figures(phrases(line))]
    figures = [word for line in rows for word in phrases(line) if is_figure(word.fragment.text)]
    gutters = find_gutters(figures) if figures else []
    strips: list[list[Word]] = [[] for _ in range(len(gutters) + 1)]
    for word in figures:
        strips[bisect(gutters, (word.left + word.right) / 2)].append(word)
    # Each side needs two columns: a lone one off the rows is of differences, between the lines.
    cuts = [
        (_white_between(strips[n - 1], strips[n]), gutters[n - 1])
        for n in range(2, len(strips) - 1)
        if not _share_rows(strips[:n], strips[n:])
    ]
    white, cut = max(cuts, default=(0, 0))
    if white < SPINE:
        return [lines]
    tokens = [(word.left < cut, word.fragment.tokens[0]) for line in lines for word in line]
    halves = ([token for is_left, token in tokens if is_left == side] for side in (True, False))
    return [side for half in halves for side in _sides(follow_lines(half))]


def _white_between(left: Sequence[Word], right: Sequence[Word]) -> float:
    if min(len(left), len(right)) < FEWEST_LINES:
        return 0
    return median(word.left for word in right) - median(word.right for word in left)


def _share_rows(left: Sequence[Sequence[Word]], right: Sequence[Sequence[Word]]) -> bool:
    """Whether the figures near a gutter are level with some across it, where both sides run."""
    shares = []
    for near, far in ((left[-2:], right), (right[:2], left)):
        across = sorted(word.middle for strip in far for word in strip)
        for strip in near:
            levels = [w.middle for w in strip if across and across[0] <= w.middle <= across[-1]]
            if len(levels) >= FEWEST_LINES:
                shares.append(sum(_is_among(level, across) for level in levels) / len(levels))
    return max(shares, default=1) >= LEVEL_SHARE


def _is_among(level: float, levels: Sequence[float]) -> bool:
    return bisect(levels, level - LEVEL_WITHIN) < bisect(levels, level + LEVEL_WITHIN)
