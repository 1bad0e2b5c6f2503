"""The tables in a region of a page, found from the page alone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from statistics import median

from tablegen.collate.layout.blocks import Block, TextLine
from tablegen.collate.layout.paper import Word
from tablegen.collate.printed.heads import (
    MOST_HEAD_LINES,
    Head,
    paper_heads,
    text_heads,
)
from tablegen.collate.printed.joining import join_subcolumns
from tablegen.collate.printed.lines import is_figure, level_of, phrases
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry, PrintedHead, PrintedTable
from tablegen.collate.printed.rows import RowFinder, group_lines
from tablegen.collate.printed.subcolumns import (
    STRAY_SHARE,
    Subcolumn,
    paper_subcolumns,
    text_subcolumns,
)

__all__ = ["find_tables"]

FEWEST_FIGURES = 6
FEWEST_ROWS = 3
WIDEST_SKIP = 4.0
"""In pitches of the rows. More white than this ends a table."""
RAGGED_BITS = 40.0
"""The cost of parting text so that every line has another number of cells than the last."""


def find_tables(region: Block) -> list[PrintedTable]:
    """Find each table with its heads, labels and entries, from the top down. No value is read."""
    tables = []
    first_free = 0
    for candidate in _runs_of_figures(region):
        columns = _columns(region, candidate)
        if not any(column.figures for column in columns):
            continue
        for body in RowFinder(columns, candidate).runs():
            own = _columns(region, body) if body != candidate else columns
            own, strays = _without_strays(own, len(body))
            if _is_table(own, body, has_heads=body[0] != candidate[0]):
                heads = _heads(region, range(first_free, body[0]), body, own)
                tables.append(_table(own, body, heads))
                tables[-1].unplaced = [cell.fragment.reading() for cell in strays]
                first_free = body[-1] + 1
    return tables


def _runs_of_figures(region: Block) -> Iterator[list[int]]:
    """Yield each run of lines of figures, with any row of words that is labelled like them."""
    lines = region.lines
    run: list[int] = []
    pitch = _pitch(lines) if region.on_paper else 0
    for number, line in enumerate(lines):
        if region.on_paper and _is_speck(line):
            continue
        is_row = line.tabular or _is_labelled(region, number)
        skip = level_of(line.words) - level_of(lines[run[-1]].words) if run else 0
        if run and (not is_row or skip > WIDEST_SKIP * pitch):
            yield run
            run = []
        if is_row:
            run.append(number)
    if run:
        yield run


def _pitch(lines: Sequence[TextLine]) -> float:
    levels = [level_of(line.words) for line in lines if line.tabular]
    return max(median([after - before for before, after in pairwise(levels)] or [0]), 1.2)


def _is_speck(line: TextLine) -> bool:
    """Whether a line is only dirt or scraps of a rule, which end no table."""
    return sum(c.isalnum() for word in line.words for c in word.fragment.text) <= 1 and (
        not line.tabular
    )


def _is_labelled(region: Block, number: int) -> bool:
    """Whether a line of words has a figure first, and as many cells as a row beside it."""

    def cells(line: TextLine) -> Sequence[Word]:
        return phrases(line.words) if region.on_paper else line.words

    own = cells(region.lines[number])
    beside = [line for line in region.lines[max(number - 1, 0) : number + 2] if line.tabular]
    is_as_long = any(abs(len(cells(line)) - len(own)) <= len(own) // 4 for line in beside)
    return len(own) > 1 and is_figure(own[0].fragment.text) and is_as_long


def _columns(region: Block, numbers: Sequence[int]) -> list[Subcolumn]:
    lines = {number: region.lines[number] for number in numbers}
    if not any(is_figure(word.fragment.text) for line in lines.values() for word in line.words):
        return []
    if region.on_paper:
        return join_subcolumns(paper_subcolumns(lines), on_paper=True)[0]
    ways = []
    for subcolumns in text_subcolumns(lines):
        columns, cost = join_subcolumns(subcolumns, on_paper=False)
        if not _is_single_spaced(lines[numbers[len(numbers) // 2]]):
            return columns
        ways.append((cost + RAGGED_BITS * _raggedness(columns, numbers), columns))
    return min(ways, key=lambda way: way[0])[1]


def _is_single_spaced(line: TextLine) -> bool:
    """Whether nothing shows where a line's cells part: no separators, and no wide gaps."""
    gaps = [after.left - before.right for before, after in pairwise(line.words)]
    return line.width <= 1 and 4 * sum(gap > 1 for gap in gaps) <= len(gaps)


def _raggedness(columns: Sequence[Subcolumn], numbers: Sequence[int]) -> float:
    counts = [sum(number in column.cells for column in columns) for number in numbers]
    return sum(before != after for before, after in pairwise(counts)) / len(counts)


def _without_strays(
    columns: Sequence[Subcolumn], line_count: int
) -> tuple[list[Subcolumn], list[Word]]:
    """Take out the inner columns that hold next to nothing. Return the others, and those figures.

    A lone digit there is a speck or a scrap of a rule, and is dropped.
    """
    kept, strays = [], []
    for index, column in enumerate(columns):
        neighbours = columns[max(index - 1, 0) : index + 2 : 2]
        is_inner = len(neighbours) == 2 and all(2 * len(n.cells) > line_count for n in neighbours)
        if index and is_inner and len(column.cells) <= STRAY_SHARE * line_count:
            strays += [column.cells[n] for n, text in column.figures.items() if len(text) > 1]
        else:
            kept.append(column)
    return kept, strays


def _is_table(columns: Sequence[Subcolumn], body: Sequence[int], *, has_heads: bool) -> bool:
    """One that runs across may have a single row, under heads that are figures too."""
    runs_across = has_heads and len(columns) >= FEWEST_FIGURES
    figures = sum(len(column.figures) for column in columns)
    return figures >= FEWEST_FIGURES and (len(body) >= FEWEST_ROWS or runs_across)


def _heads(
    region: Block, free: range, body: Sequence[int], columns: Sequence[Subcolumn]
) -> list[Head]:
    if region.on_paper:
        above = [region.lines[number] for number in free]
        return paper_heads(above, level_of(region.lines[body[0]].words), columns)
    lines = (region.lines[number] for number in free[-MOST_HEAD_LINES:])
    return text_heads([_by_field(line, columns) for line in lines], columns)


def _by_field(line: TextLine, columns: Sequence[Subcolumn]) -> list[Word]:
    """Place a line of heads. Without separators, it needs one for each column of entries."""
    if line.width > 1:
        return [word._replace(right=word.left + 1) for word in line.words]
    for subcolumns in text_subcolumns({0: line._replace(tabular=True)}):
        if (missing := len(columns) - len(subcolumns)) in (0, 1, 2) and len(subcolumns) > missing:
            pairs = zip(subcolumns, columns[min(missing, 1) :], strict=False)
            return [Word(subcolumn.cells[0].fragment, c.left, c.right) for subcolumn, c in pairs]
    return []


def _table(
    subcolumns: Sequence[Subcolumn], body: Sequence[int], heads: Sequence[Head]
) -> PrintedTable:
    rows = group_lines(subcolumns, body)
    parts = [_lines_of_entry(subcolumn, rows) for subcolumn in subcolumns]
    starts = [0, *accumulate(map(len, parts))]
    table = PrintedTable([column for part in parts for column in part])
    for word, span in heads:
        columns = range(starts[span.start], starts[span.stop])
        table.heads.append(PrintedHead(word.fragment.reading(), columns))
        for index in columns if len(span) == 1 else ():
            table.columns[index].head = PrintedEntry(word.fragment.reading())
    return table


def _lines_of_entry(subcolumn: Subcolumn, rows: Sequence[Sequence[int]]) -> list[PrintedColumn]:
    """Make a column of each line of the entries, or just one if no row has two."""
    places = [
        (row, offset, PrintedEntry(subcolumn.cells[line].fragment.reading()))
        for row, lines in enumerate(rows)
        for offset, line in enumerate(lines)
        if line in subcolumn.cells
    ]
    offsets = Counter(offset for _, offset, _ in places)
    if len({row for row, _, _ in places}) == len(places):
        entries = {row: entry for row, _, entry in places}
        return [PrintedColumn(entries, line_in_row=max(offsets, key=offsets.__getitem__))]
    return [
        PrintedColumn({row: entry for row, n, entry in places if n == offset}, line_in_row=offset)
        for offset in sorted(offsets)
    ]
