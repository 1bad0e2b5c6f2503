"""Parts a sheet into lines of words, and those into blocks that may each be a table."""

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
"""So many lines of words above a table are kept with it."""
SHORT_RUN, SHORT_BREAK = 5, 2
"""A run of under five lines of figures joins the next, across at most two lines of words."""
LONGEST_BLOCK = 1000
"""In lines. Longer blocks are cut, so that the time of a search grows only as the file does."""

_DASHED_FOLIO = re.compile(r"\s*[-−–—]+ *[0-9]{1,4} *[-−–—]+\s*")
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
    """It is mostly figures."""
    width: int = 0
    """How many fields it has, where separators mark them; else 0."""


class Block(NamedTuple):
    """Lines that may be one table with its heads."""

    lines: Sequence[TextLine]
    on_paper: bool


def sheet_blocks(sheet: Sheet) -> Iterator[Block]:
    """Cut a sheet into blocks. Every line of figures is in one, with the words above it."""
    on_paper = any(line[0].box for line in sheet.lines if line)
    block: list[TextLine] = []
    between: list[TextLine] = []
    last_run = 0
    for tabular, group in groupby(_lines(sheet, on_paper), lambda line: line.tabular):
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


def _lines(sheet: Sheet, on_paper: bool) -> Iterator[TextLine]:
    """Yield the sheet's lines of words, less any that is a folio between dashes."""
    if on_paper:
        for words in paper_lines([token for line in sheet.lines for token in line]):
            if not _is_dashed_folio([token for word in words for token in word.fragment.tokens]):
                yield TextLine(words, is_tabular(word.fragment for word in words))
    else:
        for line in sheet.lines:
            if line and not _is_dashed_folio(line):
                yield from text_lines(line)


def _is_dashed_folio(line: Sequence[Token]) -> bool:
    """Dashes in fields of their own stand for empty cells, and mark no folio."""
    texts = [token.text for token in line if token.text]
    is_one_phrase = len(texts) == 1 or (len(texts) <= 3 and line[0].field is None)
    return is_one_phrase and bool(_DASHED_FOLIO.fullmatch(" ".join(texts)))


def _pages(run: list[TextLine]) -> list[list[TextLine]]:
    """Cut a run of lines of figures wherever it plainly goes on to another page."""
    cuts = sorted({*_where_labels_repeat(run), *_where_fields_end(run)})
    cuts = [cut for cut in cuts if not cut or cut + SHORT_RUN <= len(run)]
    return [run[start:stop] for start, stop in pairwise([*cuts, len(run)])]


def _where_labels_repeat(run: list[TextLine]) -> list[int]:
    """Find the start, and the ends of two pages running that have the same row labels."""
    labels = [line.words[0].fragment.text if len(line.words) > 1 else "" for line in run]
    cuts = [0]
    last_seen: dict[str, int] = {}
    for n, label in enumerate(labels):
        start, last_seen[label] = last_seen.get(label, n), n
        page = labels[start:n] if label and start >= cuts[-2:][0] else []
        if len(set(page)) == len(page) >= 2 * SHORT_RUN and labels[n : n + len(page)] == page:
            cuts += [cut for cut in (start, n, n + len(page)) if cut >= cuts[-1] + SHORT_RUN]
    return cuts


def _where_fields_end(run: list[TextLine]) -> list[int]:
    """Find where a long table in fields gives way to a long list, or the reverse."""
    sizes = [len(list(lines)) for _has_fields, lines in groupby(line.width > 1 for line in run)]
    pairs = zip(accumulate(sizes), pairwise(sizes), strict=False)
    return [cut for cut, both in pairs if min(both) >= 2 * SHORT_RUN]


def _goes_on(above: TextLine, between: list[TextLine], below: TextLine, shorter_run: int) -> bool:
    """Whether one table goes on across the lines of words `between` two runs of figures."""
    if len(between) > SHORT_BREAK:
        return False
    widths = {len(line.words) for line in (above, *between, below)}
    is_garbled_row = all(line.words and line.words[0].fragment.figure.digits for line in between)
    return shorter_run < SHORT_RUN or widths == {1} or (len(widths) == 1 and is_garbled_row)


def split_words(text: str, token: Token) -> list[Word]:
    """Split text at its spaces. Thin spaces only group digits, if there are ordinary ones too."""
    # A NUL holds the place of each character that is dropped, so that aligned text stays so.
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
        elif word == "-" and words and left - words[-1].right == 1:
            head = words[-1]
            if head.fragment.figure.flaw:  # A minus that follows a word is part of a head.
                words[-1] = Word(fragment_of(f"{head.fragment.text} -", token), head.left, right)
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
    """Part two rows that OCR ran into one: 228.7843 450.9 is 228.7 over 843 450.9."""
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
