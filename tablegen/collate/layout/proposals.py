"""The grids that a block might be. The hard case is a space, which groups digits or parts them."""

import functools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, pairwise

from tablegen.collate.layout.blocks import Block, TextLine, split_words
from tablegen.collate.layout.grids import Fragment, Grid, Line, joined
from tablegen.collate.layout.paper import LIKELY_GAP, Word, subcolumn_grid

__all__ = ["block_grids", "reordered", "spaced_cells"]

Groups = list[list[Word]]
Grouping = Callable[[Sequence[Word]], Groups]

_DIGIT = "[0-9OolISB?]"
_FIRST_GROUP = re.compile(rf"[-+]?(?!0$){_DIGIT}{{1,3}}")
_GROUP_OF_THREE = re.compile(rf"{_DIGIT}{{3}}(?:[.,]{_DIGIT}*)?")
_OPEN_FRACTION = re.compile(rf".*[.,]({_DIGIT}{{3,5}})")
_ALIGNED = 0.8
_MOST_COLUMNS = 200
_LONGEST_ROW = 70
"""A line of more figures holds several rows."""


def block_grids(block: Block) -> Iterator[Grid]:
    """Each distinct way of parting the block's lines into cells, the likeliest first."""
    grids = _grids(block)
    yield (first := next(grids))
    seen = [_figures(first)]
    for grid in grids:
        if (figures := _figures(grid)) not in seen:
            seen.append(figures)
            yield grid


def _grids(block: Block) -> Iterator[Grid]:
    tabular = [line.tabular for line in block.lines]
    if is_delimited := any(line.width for line in block.lines if line.tabular):
        yield _grid(list(map(_as_delimited, block.lines)), tabular)
    words = list(map(_words, block.lines))
    widest = LIKELY_GAP if block.on_paper else 1
    gaps = [b.left - a.right > widest for line in words for a, b in pairwise(line)]
    has_gaps = 4 * sum(gaps) > len(gaps)

    @functools.cache
    def grouped(grouping: Grouping) -> Grid:
        return _grid([_in_order(grouping(line)) for line in words], tabular)

    by_gap = _by_gap(widest)
    if block.on_paper:
        yield subcolumn_grid(words, tabular)
    elif (
        has_gaps
        and not is_delimited
        and _is_aligned(list(compress(words, tabular)))
        and _is_ragged(grouped(by_gap))
    ):
        # A character is about half as wide as a digit is high.
        halved = [[Word(w.fragment, w.left / 2, w.right / 2) for w in line] for line in words]
        aligned = subcolumn_grid(halved, tabular)
        # Places say which cells are empty. They never join what a wide gap parts.
        if _figures(aligned) == _figures(grouped(by_gap)):
            yield aligned
    # On paper, gaps say more than the figures' forms do.
    others = [] if block.on_paper and has_gaps else _GROUPINGS
    yield from map(grouped, (by_gap, *others) if has_gaps else others)


def _is_ragged(grid: Grid) -> bool:
    """Beyond a line of heads and a folio."""
    widths = Counter(width for width in compress(grid.widths, grid.tabular) if width > 1)
    return widths.total() - max(widths.values(), default=0) > 1


def _is_aligned(lines: list[list[Word]]) -> bool:
    """Whether most words begin or end under one of the last few lines'."""
    under = 0
    for n, line in enumerate(lines):
        edges = {edge for above in lines[max(n - 3, 0) : n] for w in above for edge in w[1:3]}
        under += sum(word.left in edges or word.right in edges for word in line)
    return under > _ALIGNED * sum(map(len, lines[1:]))


def _figures(grid: Grid) -> list[list[str]]:
    rows = (grid.plain(line).values() for line in compress(grid.lines, grid.tabular))
    return [
        [fragment.figure.digits for fragment in row if not fragment.figure.flaw] for row in rows
    ]


def reordered(grid: Grid) -> Iterator[Grid]:
    """The grid transposed, and as a stream: one figure after another."""
    plain = list(map(grid.plain, grid.lines))
    spans = sorted({span for line in plain for span in line})
    if 1 < len(spans) <= _MOST_COLUMNS and 1 < len(plain) <= _MOST_COLUMNS:
        lines = [
            {(i, i): line[span] for i, line in enumerate(plain) if span in line} for span in spans
        ]
        yield Grid(lines, [True] * len(lines), [0] * len(lines), is_as_laid_out=False)
    rows = (line for line, tabular in zip(plain, grid.tabular, strict=True) if tabular)
    lines = [
        {(0, 0): fragment} for line in rows for fragment in line.values() if fragment.figure.digits
    ]
    yield Grid(lines, [True] * len(lines), [0] * len(lines), is_stream=True, is_as_laid_out=False)


def spaced_cells(words: Sequence[Word]) -> list[str]:
    """A line's likeliest cells, for a reader that has no score to choose by."""
    return [fragment.text for fragment in _in_order(_by_gap(1)(words))[0].values()]


Fields = tuple[dict[int, Fragment], int]
"""A line's fragments by field, and a width that differs between lines whose fields do."""


def _grid(lines: list[Fields], tabular: list[bool]) -> Grid:
    spanned: list[Line] = [{(n, n): fragment for n, fragment in line.items()} for line, _ in lines]
    return _with_joins(Grid(spanned, tabular, [width for _, width in lines]))


def _in_order(groups: Groups) -> Fields:
    return {n: joined([word.fragment for word in g]) for n, g in enumerate(groups)}, len(groups)


def _as_delimited(line: TextLine) -> Fields:
    """OCR sometimes runs two cells into one, or closes a row up where it has lost a cell."""
    if not line.width:
        return _in_order(_by_gap(1)(line.words))
    fields: dict[int, Fragment] = {}
    extra = 0
    for fragment, field, _, _ in line.words:
        parts = [fragment]
        if fragment.figure.flaw or fragment.figure.marks == "?":
            apart = list(
                _in_order(_threes(split_words(fragment.text, fragment.tokens[0])))[0].values()
            )
            if len(apart) > 1 and all(p.figure.decimals or p.figure.marks for p in apart):
                parts = apart
        fields |= dict(enumerate(parts, int(field) + extra))
        extra += len(parts) - 1
    return fields, max(fields, default=-1) + 1


def _words(line: TextLine) -> list[Word]:
    """With the cells of a delimited line parted at their spaces, and set far apart."""
    if not line.width:
        return line.words
    return [
        word._replace(left=word.left + 1000 * cell.left, right=word.right + 1000 * cell.left)
        for cell in line.words
        for word in split_words(cell.fragment.text, cell.fragment.tokens[0])
    ]


def _with_joins(grid: Grid) -> Grid:
    """Degrees, or leading digits, may have a field to themselves, which most rows leave empty."""
    rows = [line for line, tabular in zip(grid.lines, grid.tabular, strict=True) if tabular]
    filled = Counter(first for line in rows for first, _ in line)
    for first in [n for n in filled if 2 * filled[n] < filled[n + 1]]:
        if all(
            len(line[first, first].figure.digits) <= 4 for line in rows if (first, first) in line
        ):
            for index, line in enumerate(grid.lines):
                if parts := [line[n, n] for n in (first, first + 1) if (n, n) in line]:
                    line[first, first + 1] = joined(parts)
                    grid.lines[index] = dict(sorted(line.items()))
    return grid


def _by_gap(widest: float) -> Grouping:
    """Words stay together across a narrow gap, unless each is a figure by itself."""

    def grouping(words: Sequence[Word]) -> Groups:
        runs: Groups = []
        for word in words:
            if runs and word.left - runs[-1][-1].right <= widest:
                runs[-1].append(word)
            else:
                runs.append([word])
        groups: Groups = []
        for run in runs:
            whole = sum(
                bool(word.fragment.figure.decimals or word.fragment.figure.marks) for word in run
            )
            is_one = whole < 2 or not all(word.fragment.figure.digits for word in run)
            groups += [run] if is_one and len(runs) > 1 else _threes(run)
        return groups

    return grouping


def _threes(words: Sequence[Word], whole_numbers: bool = False) -> Groups:
    """Digits in threes before a point, as in 1 769 674.8."""
    groups: Groups = []
    start = 0
    while start < len(words):
        stop = start + 1
        if _FIRST_GROUP.fullmatch(words[start].fragment.text):
            while (
                stop < len(words)
                and len(words[stop - 1].fragment.text.lstrip("-+")) <= 3
                and _GROUP_OF_THREE.fullmatch(words[stop].fragment.text)
            ):
                stop += 1
        if not whole_numbers and len(words[stop - 1].fragment.text) <= 3:
            stop = start + 1
        groups.append(list(words[start:stop]))
        start = stop
    return _labels_apart(groups)


def _labels_apart(groups: Groups) -> Groups:
    """In 5 778 896.6 778 900.6 the first figure has a group too many, which is the row's label."""
    usual = min((len(group) for group in groups[1:] if len(group) > 1), default=1)
    shapes = [(group[0].fragment.text, len(group)) for group in groups]
    parted: Groups = []
    for n, group in enumerate(groups):
        if len(groups) > _LONGEST_ROW:
            is_alone = shapes[max(n - 1, 0) : n + 2].count(shapes[n]) == 1
        else:
            is_alone = n == 0 < len(groups) - 1 and shapes.count(shapes[0]) == 1
        parted += [group[:1], group[1:]] if is_alone and len(group) > usual else [group]
    return parted


def _after_point(words: Sequence[Word]) -> Groups:
    """Decimals in groups, as in 1.45459 66142. A short group is the last."""
    groups: Groups = []
    size = 0
    for word in words:
        text = word.fragment.text
        if 0 < len(text) <= size and text.isdigit():
            groups[-1].append(word)
            size *= len(text) == size
        else:
            groups.append([word])
            size = len(found[1]) if (found := _OPEN_FRACTION.fullmatch(text)) else 0
    return groups


_GROUPINGS: list[Grouping] = [
    lambda words: [[word] for word in words],
    _threes,
    _after_point,
    lambda words: _threes(words, whole_numbers=True),
]
