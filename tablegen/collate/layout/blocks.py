"""A sheet as lines of words, cut into blocks that may each be a table with its heads."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from rich.cells import cell_len

from tablegen.collate.layout.grids import fragment_of, is_tabular
from tablegen.collate.layout.paper import Word, paper_lines
from tablegen.collate.tokens import Sheet, Token
from tablegen.language import _
from tablegen.tabulation.figures import normalise

__all__ = ["Block", "TextLine", "sheet_blocks", "split_words", "text_lines"]

HEAD_LINES = 4
"""Of words, which are kept above a table."""
SHORT_RUN, SHORT_BREAK = 5, 2
"""Fewer lines of figures than the one stay with the next, across no more words than the other."""
LONGEST_BLOCK = 1000

_THIN_SPACE = re.compile(r"(?<=\d)[\xa0\u2000-\u200a\u202f\u205f](?=\d)")
# An angle keeps its spaces, and a power of ten its figure.
_WORD = re.compile(
    r"""(?:(?<!\S)- (?=\d))?\S+?° {0,2}\d\d? ?'(?: ?\d\d?(?:\.\d+)? ?"\0?\d*)?(?!\S)"""
    r"""|\S+' \d\d?(?:\.\d+)?"\0?(?!\S)|\( ?[-+]? ?\d\d?\) ?-?\d\.\S+"""
    r"""|\S*\d;[ \d]?\d(?:,[ \d]?\d)*(?!\S)|\S+"""
)


class TextLine(NamedTuple):
    """One line. A word's left and right are its field, its characters or its place on paper."""

    words: list[Word]
    tabular: bool
    width: int = 0
    """In fields, where separators mark them; else 0."""


class Block(NamedTuple):
    lines: Sequence[TextLine]
    on_paper: bool


def sheet_blocks(sheet: Sheet) -> Iterator[Block]:
    """Every line of figures is in one block."""
    if on_paper := any(line[0].box for line in sheet.lines if line):
        found = paper_lines([token for line in sheet.lines for token in line])
        lines: Iterator[TextLine] = (
            TextLine(w, is_tabular(word.fragment for word in w)) for w in found
        )
    else:
        lines = (words for line in sheet.lines if line for words in text_lines(line))
    block: list[TextLine] = []
    between: list[TextLine] = []
    last_run = 0
    for tabular, group in groupby(lines, lambda line: line.tabular):
        if not tabular:
            between = list(group)
            continue
        run, *others = _pages(list(group))
        if block and not _goes_on(block[-1], between, run[0], min(last_run, len(run))):
            yield Block(block, on_paper)
            block = []
        block += [*between[-HEAD_LINES:], *run]
        last_run = len(others[-1] if others else run)
        for page in others:
            yield Block(block, on_paper)
            block = page
        while len(block) > 2 * LONGEST_BLOCK:
            yield Block(block[:LONGEST_BLOCK], on_paper)
            del block[:LONGEST_BLOCK]
    if block:
        yield Block(block, on_paper)


def _pages(run: list[TextLine]) -> list[list[TextLine]]:
    """Parted where a table gives way to a list, or the same labels come twice running."""
    labels = [line.words[0].fragment.text if len(line.words) > 1 else "" for line in run]
    cuts = [0]
    last: dict[str, int] = {}
    for n, label in enumerate(labels):
        start, last[label] = last.get(label, n), n
        page = labels[start:n] if label and start >= cuts[-2:][0] else []
        if len(set(page)) == len(page) >= 2 * SHORT_RUN and labels[n : n + len(page)] == page:
            cuts += [cut for cut in (start, n, n + len(page)) if cut >= cuts[-1] + SHORT_RUN]
    sizes = [len(list(lines)) for _, lines in groupby(line.width > 1 for line in run)]
    for cut, pair in zip(accumulate(sizes), pairwise(sizes), strict=False):
        cuts += [cut] * (min(pair) >= 2 * SHORT_RUN)
    cuts = [cut for cut in sorted(set(cuts)) if not cut or cut + SHORT_RUN <= len(run)]
    return [run[start:stop] for start, stop in pairwise([*cuts, len(run)])]


def _goes_on(above: TextLine, between: list[TextLine], below: TextLine, shorter_run: int) -> bool:
    if len(between) > SHORT_BREAK:
        return False
    widths = {len(line.words) for line in (above, *between, below)}
    is_garbled_row = all(line.words and line.words[0].fragment.figure.digits for line in between)
    return shorter_run < SHORT_RUN or widths == {1} or (len(widths) == 1 and is_garbled_row)


def split_words(text: str, token: Token) -> list[Word]:
    """At its spaces. Thin ones that group digits go, if there are others to part the figures."""
    # Each keeps its width, so that aligned text stays so.
    text = normalise(text.replace("''", '"\0').replace("\u3000", "  "))
    if " " in text.strip():
        text = _THIN_SPACE.sub("\0", text)
    columns = (
        range(len(text) + 1)
        if text.isascii()
        else [0, *accumulate(map(cell_len, text.replace("\0", " ")))]
    )
    words: list[Word] = []
    for found in _WORD.finditer(text):
        word, left, right = found[0].replace("\0", ""), columns[found.start()], columns[found.end()]
        if word.strip("-._…"):
            words.append(Word(fragment_of(word, token), left, right))
        elif (
            word == "-" and words and left - words[-1].right == 1 and words[-1].fragment.figure.flaw
        ):
            # A head's minus.
            words[-1] = Word(
                fragment_of(f"{words[-1].fragment.text} -", token), words[-1].left, right
            )
    return words


def text_lines(tokens: Sequence[Token]) -> Iterator[TextLine]:
    """Part one line of a text file into words. Two rows that OCR ran together give two lines."""
    if tokens[0].field is None:
        words = split_words(tokens[0].text, tokens[0])
        yield TextLine(words, is_tabular(word.fragment for word in words))
        return
    for cells in _unglued(tokens):
        words = [
            Word(fragment_of(cell.text, cell), cell.field or 0, cell.field or 0)
            for cell in cells
            if cell.text.strip(" -–—−._…·")
        ]
        tabular = is_tabular(word.fragment for word in words) or is_tabular(
            part.fragment for word in words for part in split_words(word.fragment.text, tokens[0])
        )
        yield TextLine(words, tabular, (cells[-1].field or 0) + 1)


def _unglued(cells: Sequence[Token]) -> list[Sequence[Token]]:
    """OCR may run two rows into one: 228.7843 450.9 is 228.7 over 843 450.9."""
    if 2 * sum(cell.text.count(".") == 2 for cell in cells) < len(cells):
        return [cells]
    halves = [_halves(cell.text) for cell in cells]
    if 2 * sum(map(bool, halves)) < len(cells):
        return [cells]
    # Where the labels part cannot be known, so the rows are placed by their neighbours.
    return [
        [
            cell._replace(text=pair[row])
            if pair
            else cell._replace(doubt=_("two rows ran together"))
            for cell, pair in zip(cells, halves, strict=True)
        ]
        for row in (0, 1)
    ]


def _halves(text: str) -> tuple[str, str] | None:
    if not (found := re.fullmatch(r"([-−]?[\d ]+\.)(\d[-−\d ]*\d\.)(\d+)", text)):
        return None
    decimals = len(found[3])
    upper, lower = found[2][:decimals], found[2][decimals:].strip()
    return (found[1] + upper, lower + found[3]) if upper.isdigit() and len(lower) > 1 else None
