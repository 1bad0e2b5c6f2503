"""Lists the grids that a block might be: by its fields, by its white space, or by its figures."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, pairwise

from tablegen.collate.layout.blocks import Block, TextLine, split_words
from tablegen.collate.layout.grids import Fragment, Grid, Line, Span, joined
from tablegen.collate.layout.grouping import BY_FORM, Grouping, Groups, by_gap, in_threes
from tablegen.collate.layout.paper import LIKELY_GAP, Word, subcolumn_grid

__all__ = ["as_stream", "block_grids", "reordered", "spaced_cells", "with_places_joined"]

ALIGNED = 0.8
"""Text is set in columns if this share of its words begins or ends under another."""
MOST_COLUMNS = 200
"""A grid with more lines or columns is not tried transposed."""
FIELD_WIDTH = 1000
"""In characters: wide enough that the words of two fields never seem to touch."""
MOST_PLACES, PLACE_SHARE = 5, 0.9
"""A sexagesimal figure takes so many fields at most. This share of a later one is below 60."""

_SIXTIETHS = re.compile(r"[0-5]?[0-9](?:[.,][0-9]+)?[′″'\"]?")

Fields = tuple[dict[int, Fragment], int]
"""A line's fragments by field, and its width in fields."""


def block_grids(block: Block) -> Iterator[Grid]:
    """Yield each distinct way of parting the block's lines into cells, the likeliest first."""
    grids = _grids(block)
    yield (first := next(grids))
    seen = [_figures(first)]
    for grid in grids:
        if (figures := _figures(grid)) not in seen:
            seen.append(figures)
            yield grid


def reordered(grid: Grid) -> Iterator[Grid]:
    """Yield the grid transposed, and then as a stream."""
    rows = list(map(grid.likeliest, grid.lines))
    spans = sorted({span for row in rows for span in row})
    if 1 < len(spans) <= MOST_COLUMNS and 1 < len(rows) <= MOST_COLUMNS:
        lines = [{(i, i): row[span] for i, row in enumerate(rows) if span in row} for span in spans]
        yield Grid(lines, [True] * len(lines), [0] * len(lines), is_as_laid_out=False)
    yield as_stream(grid)


def as_stream(grid: Grid) -> Grid:
    """Set the grid's figures one to a line, in the order of reading."""
    rows = map(grid.likeliest, compress(grid.lines, grid.tabular))
    lines = [{(0, 0): each} for row in rows for each in row.values() if each.figure.digits]
    return Grid(lines, [True] * len(lines), [0] * len(lines), is_stream=True, is_as_laid_out=False)


def with_places_joined(grid: Grid) -> Iterator[Grid]:
    """Yield a grid that joins fields which may be sexagesimal places, such as 1 | 2 | 50."""
    columns = defaultdict(list)
    for line in compress(grid.lines, grid.tabular):
        for (first, last), fragment in line.items():
            if first == last:
                columns[first].append(bool(_SIXTIETHS.fullmatch(fragment.text)))
    places = {field for field, fits in columns.items() if sum(fits) >= PLACE_SHARE * len(fits)}
    spans = [
        (first, last)
        for first in columns
        for last in range(first + 1, first + MOST_PLACES)
        if places.issuperset(range(first + 1, last + 1))
    ]
    if spans:
        wider = replace(grid, lines=list(grid.lines))
        _add_spans(wider, spans)
        yield wider


def spaced_cells(words: Sequence[Word]) -> list[str]:
    """Return a line's likeliest cells, for a reader that has no score to choose by."""
    return [fragment.text for fragment in _joined(by_gap(1)(words))]


def _grids(block: Block) -> Iterator[Grid]:
    tabular = [line.tabular for line in block.lines]
    if is_delimited := any(line.width for line in block.lines if line.tabular):
        yield _grid(list(map(_by_fields, block.lines)), tabular)
    words = list(map(_words, block.lines))
    widest = LIKELY_GAP if block.on_paper else 1
    are_wide = [b.left - a.right > widest for line in words for a, b in pairwise(line)]
    has_gaps = 4 * sum(are_wide) > len(are_wide)
    at_gaps = by_gap(widest)

    @functools.cache
    def grouped(grouping: Grouping) -> Grid:
        return _grid([_counted(grouping(line)) for line in words], tabular)

    if block.on_paper:
        yield subcolumn_grid(words, tabular)
    elif has_gaps and not is_delimited and _is_aligned(list(compress(words, tabular))):
        yield from _by_alignment(words, grouped(at_gaps))
    if has_gaps:
        yield grouped(at_gaps)
    # On paper, gaps say more than the figures' forms do.
    if not (block.on_paper and has_gaps):
        yield from map(grouped, BY_FORM)


def _by_alignment(words: Sequence[Sequence[Word]], by_gaps: Grid) -> Iterator[Grid]:
    """Where aligned text has empty cells, treat it as a page, whose places say which they are."""
    widths = Counter(width for width in compress(by_gaps.widths, by_gaps.tabular) if width > 1)
    odd_lines = widths.total() - max(widths.values(), default=0)
    if odd_lines > 1:  # One may be the heads.
        # A character is about half as wide as a digit is high.
        halved = [[Word(w.fragment, w.left / 2, w.right / 2) for w in line] for line in words]
        aligned = subcolumn_grid(halved, by_gaps.tabular)
        # It must not join what a wide gap parts.
        if _figures(aligned) == _figures(by_gaps):
            yield aligned


def _is_aligned(lines: list[list[Word]]) -> bool:
    """Whether most words begin or end under a word of the last few lines."""
    under = 0
    for n, line in enumerate(lines):
        above = [word for other in lines[max(n - 3, 0) : n] for word in other]
        edges = {edge for word in above for edge in (word.left, word.right)}
        under += sum(word.left in edges or word.right in edges for word in line)
    return under > ALIGNED * sum(map(len, lines[1:]))


def _figures(grid: Grid) -> list[list[str]]:
    """List the digits of each row's cells, by which two grids are told apart."""
    rows = (grid.likeliest(line).values() for line in compress(grid.lines, grid.tabular))
    return [[each.figure.digits for each in row if not each.figure.flaw] for row in rows]


def _grid(lines: list[Fields], tabular: list[bool]) -> Grid:
    spanned: list[Line] = [{(n, n): each for n, each in fields.items()} for fields, _width in lines]
    grid = Grid(spanned, tabular, [width for _fields, width in lines])
    _add_spans(grid, list(_leading_digit_spans(list(compress(spanned, tabular)))))
    return grid


def _add_spans(grid: Grid, spans: Sequence[Span]) -> None:
    """Offer each of these runs of fields as one column too."""
    for first, last in spans:
        for index, line in enumerate(grid.lines):
            if parts := [line[n, n] for n in range(first, last + 1) if (n, n) in line]:
                grid.lines[index] = dict(sorted((line | {(first, last): joined(parts)}).items()))


def _leading_digit_spans(rows: Sequence[Line]) -> Iterator[Span]:
    """Degrees, or leading digits, may have a field to themselves, which most rows leave empty."""
    filled = Counter(first for row in rows for first, _last in row)
    for field in filled:
        if 2 * filled[field] < filled[field + 1] and all(
            len(row[field, field].figure.digits) <= 4 for row in rows if (field, field) in row
        ):
            yield field, field + 1


def _joined(groups: Groups) -> list[Fragment]:
    return [joined([word.fragment for word in group]) for group in groups]


def _counted(groups: Groups) -> Fields:
    return dict(enumerate(_joined(groups))), len(groups)


def _by_fields(line: TextLine) -> Fields:
    """Take a line's fields as its cells, but part any in which OCR has run two cells together."""
    if not line.width:
        return _counted(by_gap(1)(line.words))
    fields: dict[int, Fragment] = {}
    added = 0
    for word in line.words:
        cells = _cells_in(word.fragment)
        fields |= dict(enumerate(cells, int(word.left) + added))
        added += len(cells) - 1
    return fields, max(fields, default=-1) + 1


def _cells_in(field: Fragment) -> list[Fragment]:
    if field.figure.flaw or field.figure.marks == "?":
        parts = _joined(in_threes(split_words(field.text, field.tokens[0])))
        if len(parts) > 1 and all(part.figure.decimals or part.figure.marks for part in parts):
            return parts
    return [field]


def _words(line: TextLine) -> list[Word]:
    """Return a line's words. The fields of a delimited one are parted at their spaces too."""
    if not line.width:
        return line.words
    return [
        word._replace(left=word.left + start, right=word.right + start)
        for field in line.words
        for start in [FIELD_WIDTH * field.left]
        for word in split_words(field.fragment.text, field.fragment.tokens[0])
    ]
