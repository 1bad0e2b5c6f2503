"""The words of a line: which are figures, and how they join into phrases.

On paper, lengths are in heights of a digit.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median

from tablegen.collate.layout.grids import joined
from tablegen.collate.layout.paper import Word

__all__ = ["holds_figures", "is_figure", "is_word", "level_of", "merge_words", "phrases"]

PHRASE_GAP = 1.4
"""The widest space between two words of a phrase. Capitals in a title stand 1.3 apart."""
LETTER_GAP = 0.38
"""A narrower gap is no space, only the side bearings of two characters."""

_DIGIT = re.compile(r"[\d∞¼-¾⅛-⅞]")
_LETTER = re.compile(r"[^\W\d_¼-¾⅛-⅞]")


@lru_cache(maxsize=20_000)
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


def phrases(words: Sequence[Word], gutters: Sequence[tuple[float, float]] = ()) -> list[Word]:
    """Join a line's words, except across a wide gap, a rule, or a space within a gutter."""
    groups: list[list[Word]] = []
    for word in words:
        end = groups[-1][-1].right if groups else -PHRASE_GAP + word.left
        in_gutter = any(end < right and left < word.left for left, right in gutters)
        at_break = in_gutter and word.left - end >= LETTER_GAP
        is_ruled = word.fragment.tokens[0].after_rule
        if not groups or word.left - end >= PHRASE_GAP or at_break or is_ruled:
            groups.append([word])
        else:
            groups[-1].append(word)
    return [merge_words(group) for group in groups]


def holds_figures(cells: Sequence[Word]) -> bool:
    """Whether a line has no fewer figures than words."""
    texts = [cell.fragment.text for cell in cells]
    return sum(map(is_figure, texts)) >= max(1, sum(map(is_word, texts)))
