"""Accounts for the figures that no alignment took, so that none is passed over in silence."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from statistics import median_low

from tablegen.collate.labels import names_of
from tablegen.collate.layout import Fragment, Line, Span
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.heads import is_like_a_head
from tablegen.collate.match.targets import Target
from tablegen.collate.match.working_grid import WorkingGrid
from tablegen.collate.matches import HEAD, Match, Reading

__all__ = ["account_for_leftovers", "is_second_argument"]

TABLE_LINES, LONG_TABLE = 3, 10
"""So many lines of figures may be a table, and so many surely are."""
EVEN_SHARE, NAMING_SHARE = 0.6, 0.8
"""A column only counts the rows if the one share of it rises evenly, or the other names rows."""


def account_for_leftovers(
    work: WorkingGrid, owners: Mapping[Alignment, Match], is_grid: bool
) -> list[list[Reading]]:
    """Add the figures left within a matched table to its match's `unplaced`.

    Return the tables that were not matched at all, with a reading for each line.
    """
    left: dict[int, Line] = {}
    for index, line in enumerate(work.free_figures):
        if figures := {s: f for s, f in work.grid.likeliest(line).items() if _is_figure(f)}:
            left[index] = figures
    for found, match in owners.items():
        match.unplaced += [f.reading() for f in _take_unplaced(found, work, left, is_grid)]
    return list(_unmatched_tables(work, left))


def is_second_argument(fragment: Fragment, row: int, target: Target) -> bool:
    """Whether a fragment is what the row has in a further column of arguments."""
    panel = target.panel
    return any(
        column.is_argument and names_of(panel.words.get((row, number), "")).named(fragment.text)
        for number, column in enumerate(panel.columns)
    )


def _take_unplaced(
    found: Alignment, work: WorkingGrid, left: dict[int, Line], is_grid: bool
) -> Iterator[Fragment]:
    """Take the alignment's lines out of `left`, and yield their figures that found no cell.

    Counting columns, second arguments and page furniture are passed over.
    """
    counting = _counting_columns(found, left, is_grid)
    for index in _own_lines(found, work, left):
        fragments = [fragment for span, fragment in left.pop(index).items() if span not in counting]
        if index in found.rows:
            row = found.rows[index]
            yield from (f for f in fragments if not is_second_argument(f, row, found.target))
        elif not _is_furniture(fragments, found):
            yield from fragments


def _unmatched_tables(work: WorkingGrid, left: Mapping[int, Line]) -> Iterator[list[Reading]]:
    grid = work.grid

    def is_row(index: int) -> bool:
        if index not in left or not grid.tabular[index]:
            return False
        return 3 * len(left[index]) >= 2 * len(grid.likeliest(work.free[index]))

    for are_rows, group in groupby(range(len(grid.lines)), is_row):
        lines = [list(left[index].values()) for index in group] if are_rows else []
        if _is_table(lines):
            yield [
                Reading("  ".join(fragment.text for fragment in line), line=line[0].tokens[0].line)
                for line in lines
            ]


def _is_table(lines: Sequence[Sequence[Fragment]]) -> bool:
    """A few lines of small numbers are more likely a list of contents, or part of an example."""
    figures = [fragment.figure for line in lines for fragment in line]
    long = sum(len(figure.digits) > 3 and figure.marks != "?" for figure in figures)
    if len(lines) >= LONG_TABLE or len(figures) >= 3 * LONG_TABLE:
        return True
    return len(figures) > len(lines) >= TABLE_LINES and (
        long >= len(lines) or len(figures) >= 4 * len(lines)
    )


def _is_figure(fragment: Fragment) -> bool:
    return not fragment.figure.flaw or len(fragment.figure.digits) > 3


def _own_lines(found: Alignment, work: WorkingGrid, left: Mapping[int, Line]) -> list[int]:
    """List its rows, the lines among them, and any at either end that look like more rows."""
    tabular = work.grid.tabular
    lines = [i for i in found.lines if i in left and (i in found.rows or tabular[i])]
    width = len(found.cells) / len(found.rows)
    size = median_low(len(cell.fragment.figure.digits) for cell in found.cells)
    for start, way in ((found.lines.start, -1), (found.lines.stop - 1, 1)):
        for index in range(start + way, start + way * TABLE_LINES, way):
            fragments = left.get(index, {}).values()
            alike = sum(abs(len(fragment.figure.digits) - size) <= 2 for fragment in fragments)
            if alike < max(width / 2, 1 if size > 4 else 2) or not tabular[index]:
                break
            lines.append(index)
    return lines


def _is_furniture(fragments: Sequence[Fragment], found: Alignment) -> bool:
    """Whether a line is a folio, a degree that heads its block, or the heads once more."""
    target, first = found.target, found.placements[0]
    first_line = first.fragment.tokens[0].line
    last_head_line = first_line if first.row == HEAD else first_line - 1
    heads = sum(
        bool(target.heads.named(fragment.text))
        or (fragment.tokens[0].line <= last_head_line and is_like_a_head(fragment, target))
        for fragment in fragments
    )
    is_stream = found.cells[0].span == found.cells[-1].span and target.width > 1
    is_lone = len(fragments) == 1 and len(fragments[0].figure.digits) < 4 and not is_stream
    return is_lone or 2 * heads > len(fragments)


def _counting_columns(found: Alignment, left: Mapping[int, Line], is_grid: bool) -> set[Span]:
    """Find the columns that only count or name the rows, and so hold nothing to compare."""
    columns = defaultdict(list)
    for index in found.rows:
        for span, fragment in left.get(index, {}).items():
            columns[span].append(fragment)
    # A grid's labels may be mere names, and then the page's own stand before its first column.
    first = min(cell.span for cell in found.cells) if is_grid and not found.right_labels else (0, 0)
    return {
        span
        for span, fragments in columns.items()
        if span < first or _rises_evenly(fragments, is_grid) or _names_rows(fragments, found.target)
    }


def _rises_evenly(column: Sequence[Fragment], by_any_step: bool) -> bool:
    steps = Counter(b.figure.number - a.figure.number for a, b in pairwise(column))
    step, count = max(steps.items(), key=lambda item: item[1], default=(0, 0))
    return bool(step) and count >= EVEN_SHARE * len(column) and (by_any_step or step == 1)


def _names_rows(column: Sequence[Fragment], target: Target) -> bool:
    named = sum(bool(target.labels.named(fragment.text)) for fragment in column)
    is_varied = len({fragment.text for fragment in column}) > min(named / 2, 5)
    return is_varied and named > max(NAMING_SHARE * len(column), 2)
