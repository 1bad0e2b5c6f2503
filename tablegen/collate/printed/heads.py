"""The heads above a table's columns, and the names that they give them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tablegen.collate.layout.blocks import TextLine
from tablegen.collate.layout.paper import Word
from tablegen.collate.printed.lines import is_figure, is_word, level_of, phrases
from tablegen.collate.printed.model import PrintedTable
from tablegen.collate.printed.subcolumns import Subcolumn

__all__ = ["MOST_HEAD_LINES", "Head", "name_columns", "paper_heads", "text_heads"]

MOST_HEAD_LINES = 4
FIRST_HEAD_WITHIN, NEXT_HEAD_WITHIN = 5.0, 2.7
"""From the middle of one line to that of the next, in heights of a digit."""
LINE_APART = 1.25
"""What is raised less than this above a head is part of it, as an exponent is."""
CENTRED_WITHIN = 1.5
SAME_PLACE = 0.2
"""Of the width that each spans, by which heads of one line may differ in where they stand."""
TITLE_SHARE = 0.4
"""Of the table's width. A wider phrase over three columns or more is a title."""

_CAPTION = re.compile(r"(?i)t ?a ?b ?l ?e\b|tab\.|tafel\b|表")


class Head(NamedTuple):
    word: Word
    columns: range


def paper_heads(above: Sequence[TextLine], top: float, columns: Sequence[Subcolumn]) -> list[Head]:
    """Find the heads in the lines above a table whose first row is at `top`, the highest first."""
    gutters = [(left.right, right.left) for left, right in pairwise(columns)]
    heads: list[Head] = []
    for line in reversed(above[-2 * MOST_HEAD_LINES :]):
        words = [w for w in phrases(line.words) if _is_text(w) and _is_over(w, columns)]
        if not words:
            continue
        if top - level_of(words) > (NEXT_HEAD_WITHIN if heads else FIRST_HEAD_WITHIN):
            break
        is_lowest = sum(len(head.columns) for head in heads) < len(columns) / 2
        if is_lowest and _has_a_head_to_each_column(line.words, gutters):
            words = [
                w for w in phrases(line.words, gutters) if _is_text(w) and _is_over(w, columns)
            ]
        if any(_is_title(word, columns) for word in words):
            break
        may_span = not is_lowest and top - level_of(words) >= LINE_APART
        spans = _equal_shares(words, columns) if may_span else None
        spans = spans or [_span(word, words, columns, may_widen=may_span) for word in words]
        heads[:0] = map(Head, words, spans)
        top = level_of(words)
    return heads


def text_heads(lines: Sequence[Sequence[Word]], columns: Sequence[Subcolumn]) -> list[Head]:
    """Find the heads in the lines above a table of text, whose words are placed by field."""
    heads: list[Head] = []
    for words in reversed(lines):
        if not words or (len(words) == 1 < len(columns) and (words[0].left == 0 or not heads)):
            break
        # A head that spans is typed in its first field, and leaves the others empty.
        stops = [word.left for word in words[1:]] + [columns[-1].right]
        own = []
        for word, stop in zip(words, stops, strict=True):
            right = stop if heads else word.right
            under = [n for n, c in enumerate(columns) if c.left < right and word.left < c.right]
            own += [Head(word, range(under[0], under[-1] + 1))] if under else []
        heads[:0] = own
    return heads


def name_columns(table: PrintedTable) -> None:
    """Name each column by its heads. One without any, or with another's, gets its number."""
    for is_labels, noun in ((True, "labels"), (False, "column")):
        kind = {n: c for n, c in enumerate(table.columns) if c.is_labels == is_labels}
        names = {index: _joined_heads(table, index) for index in kind}
        counts = Counter(names.values())
        for number, (index, name) in enumerate(names.items(), 1):
            if not name:
                kind[index].name = f"{noun} {number}"
            else:
                kind[index].name = f"{name} ({number})" if counts[name] > 1 else name


def _joined_heads(table: PrintedTable, index: int) -> str:
    column = table.columns[index]
    heads = [head for head in table.heads if index in head.columns]
    # A head over every column of entries tells none of them apart.
    telling = [head for head in heads if len(head.columns) < max(2, len(table.entry_columns))]
    name = " ".join(filter(None, (head.reading.text for head in telling or heads[-1:])))
    shared = heads[-1].columns if heads and column.head else ()
    return f"{name}, line {column.line_in_row + 1}" if len(shared) > 1 else name


def _is_text(word: Word) -> bool:
    return (
        is_word(word.fragment.text) or is_figure(word.fragment.text) or word.fragment.text in "°′″%"
    )


def _is_over(word: Word, columns: Sequence[Subcolumn]) -> bool:
    return columns[0].left - CENTRED_WITHIN < word.right and (
        word.left < columns[-1].right + CENTRED_WITHIN
    )


def _has_a_head_to_each_column(
    words: Sequence[Word], gutters: Sequence[tuple[float, float]]
) -> bool:
    """Whether the line has a space at most gutters. A title has letters across most."""
    crossed = sum(any(w.left < left and right < w.right for w in words) for left, right in gutters)
    return 4 * crossed <= len(gutters)


def _overlapped(word: Word, columns: Sequence[Subcolumn]) -> list[int]:
    """The columns of which a word covers a fair part, or else the nearest."""
    overlaps = [min(word.right, c.right) - max(word.left, c.left) for c in columns]
    covered = [
        index
        for index, (overlap, column) in enumerate(zip(overlaps, columns, strict=True))
        if overlap > min(column.right - column.left, word.right - word.left) / 3
    ]
    return covered or [overlaps.index(max(overlaps))]


def _is_title(word: Word, columns: Sequence[Subcolumn]) -> bool:
    if _CAPTION.match(word.fragment.text):
        return True
    is_wide = word.right - word.left > TITLE_SHARE * (columns[-1].right - columns[0].left)
    return is_wide and len(_overlapped(word, columns)) >= max(2, min(3, len(columns)))


def _equal_shares(line: Sequence[Word], columns: Sequence[Subcolumn]) -> list[range] | None:
    """Deal out the columns, with or without the first, if each head stands alike in its share."""
    size, first = divmod(len(columns), len(line))
    if len(line) < 2 or size < 2 or first > 1:
        return None
    shares = [range(start, start + size) for start in range(first, len(columns), size)]
    places = [
        ((word.left + word.right) / 2 - left) / (right - left)
        for word, share in zip(line, shares, strict=True)
        for left, right in [(columns[share[0]].left, columns[share[-1]].right)]
    ]
    is_alike = max(places) - min(places) < SAME_PLACE
    return shares if is_alike and min(places) > 0 and max(places) < 1 else None


def _span(
    word: Word, line: Sequence[Word], columns: Sequence[Subcolumn], *, may_widen: bool
) -> range:
    """The most columns over which a head is centred, of those that are nearest to it."""
    covered = _overlapped(word, columns)
    spans = [range(covered[0], covered[-1] + 1)]
    if may_widen:
        centre = (word.left + word.right) / 2
        nearest = [
            index
            for index, column in enumerate(columns)
            if word is min(line, key=lambda w: abs(w.left + w.right - column.left - column.right))
        ]
        spans += [
            range(first, last + 1)
            for first in nearest
            for last in nearest
            if first <= covered[0] <= last
            and abs((columns[first].left + columns[last].right) / 2 - centre) < CENTRED_WITHIN
        ]
    return max(spans, key=len)
