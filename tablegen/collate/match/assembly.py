"""Alignments gathered into pages, and an account of the figures that none of them took."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, permutations
from statistics import median_low
from typing import NamedTuple

from tablegen.collate.layout import Block, Fragment, Span
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.heads import is_like_a_head
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import HEAD, Match, Part, Place, Reading, Recognition
from tablegen.tabulation.book import Page

__all__ = ["Laid", "assemble"]

TABLE_LINES, LONG_TABLE = 3, 10
"""So many lines of figures may be a table, and so many surely are."""


class Laid(NamedTuple):
    block: Block
    unclaimed: Unclaimed


def assemble(laid: Sequence[Laid], is_grid: bool) -> Recognition:
    matches: list[Match] = []
    latest: dict[Page, Match] = {}
    unmatched_tables: list[list[Reading]] = []
    leaf = 0
    tables: set[str] = set()
    for _, unclaimed in laid:
        owners: dict[Alignment, Match] = {}
        reported: set[tuple[int, Span]] = set()
        for group in _tables(unclaimed.taken):
            names = {found.target.panel.table.name for found in group}
            if names & tables:
                leaf, tables = leaf + 1, set()
            tables |= names
            for found in group:
                target = found.target
                match = latest.get(target.page)
                if match is None or _is_another_copy(match, found):
                    matches.append(match := Match(target.book, target.page))
                owners[found] = latest[target.page] = match
                _fill(match, found, unclaimed, is_grid, reported)
                if unclaimed.grid.is_as_laid_out:
                    columns = {seat.column: seat.span for seat in reversed(found.cells)}
                    rows = {row: line for line, row in found.rows.items()}
                    match.parts.append(Part(leaf, id(group[0]), target.place, rows, columns))
            if not unclaimed.grid.is_stream:
                _introduce(group, owners)
        unmatched_tables += _account(unclaimed, owners, is_grid)
    for match in matches:
        match.readings = dict(sorted(match.readings.items()))
    return Recognition(matches, unmatched_tables)


def _tables(alignments: Sequence[Alignment]) -> Iterator[list[Alignment]]:
    """Those that the copy prints as one table: side by side, or running on under one head."""
    group: list[Alignment] = []
    for found in sorted(alignments, key=lambda found: (found.lines.start, found.cells[0].span)):
        if group and found.lines.start > max(other.lines.stop for other in group):
            yield group
            group = []
        group.append(found)
    if group:
        yield group


def _introduce(group: Sequence[Alignment], owners: dict[Alignment, Match]) -> None:
    """A column of the copy that runs over several of our pages has one notation, and one head."""
    for found, other in permutations(group, 2):
        match, place = owners[found], found.target.place
        columns = {seat.span: seat.column for seat in found.cells}
        for _line, span, row, column, fragment in other.seats:
            if span in columns and column >= 0:
                top = Place(place, HEAD, columns[span])
                if row == HEAD:
                    match.labels.setdefault(top, fragment.reading()._replace(is_shared=True))
                elif cell := other.target.panel.cells[row][column]:
                    match.continued.setdefault(top, []).append((fragment.text, cell))


def _is_another_copy(match: Match, found: Alignment) -> bool:
    """The same cells once more are another copy, unless they are a few doubled rows."""
    places = [Place(found.target.place, seat.row, seat.column) for seat in found.cells]
    shared = sum(place in match.readings for place in places)
    own = sum(place.panel == found.target.place for place in match.readings)
    return 2 * shared > min(len(places), own) and 3 * min(len(places), own) >= max(len(places), own)


def _fill(
    match: Match,
    found: Alignment,
    unclaimed: Unclaimed,
    is_grid: bool,
    reported: set[tuple[int, Span]],
) -> None:
    match.score += found.surprise
    for line, span, row, column, fragment in found.seats:
        place = Place(found.target.place, row, column)
        if row == HEAD or column < 0:
            # Panels may share a label or a head, and one misprint is reported once.
            is_shared = (line, span) in reported
            match.labels.setdefault(place, fragment.reading()._replace(is_shared=is_shared))
            reported.add((line, span))
        elif found.target.entries[row][column]:
            match.add(place, fragment.reading())
        elif fragment.figure.digits and not is_grid:
            match.unplaced.append(fragment.reading())


def _account(
    unclaimed: Unclaimed, owners: dict[Alignment, Match], is_grid: bool
) -> Iterator[list[Reading]]:
    """Figures within a table go to its page's `unplaced`. Other tables are yielded, a line each."""
    grid = unclaimed.grid
    left = {
        index: figures
        for index, line in enumerate(unclaimed.figures)
        if (figures := {s: p for s, p in grid.plain(line).items() if _is_figure(p)})
    }
    for found, match in owners.items():
        arguments = _argument_columns(found, left, is_grid)
        for index in _own_lines(found, unclaimed, left):
            fragments = [
                fragment for span, fragment in left.pop(index).items() if span not in arguments
            ]
            if index in found.rows or not _is_furniture(fragments, found):
                match.unplaced += [fragment.reading() for fragment in fragments]

    def is_row(index: int) -> bool:
        return (
            index in left
            and grid.tabular[index]
            and 3 * len(left[index]) >= 2 * len(grid.plain(unclaimed.cells[index]))
        )

    for are_rows, group in groupby(range(len(grid.lines)), is_row):
        lines = [list(left[index].values()) for index in group] if are_rows else []
        if _is_table(lines):
            yield [
                Reading("  ".join(p.text for p in line), line=line[0].tokens[0].line)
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


def _own_lines(
    found: Alignment, unclaimed: Unclaimed, left: dict[int, dict[Span, Fragment]]
) -> list[int]:
    """Its rows, the lines among them, and any at either end that look like more of them."""
    lines = [i for i in found.lines if i in left and (i in found.rows or unclaimed.grid.tabular[i])]
    width = len(found.cells) / len(found.rows)
    size = median_low(len(seat.fragment.figure.digits) for seat in found.cells)
    for start, way in ((found.lines.start, -1), (found.lines.stop - 1, 1)):
        for index in range(start + way, start + way * TABLE_LINES, way):
            fragments = left.get(index, {}).values()
            alike = sum(abs(len(fragment.figure.digits) - size) <= 2 for fragment in fragments)
            if alike < max(width / 2, 1 if size > 4 else 2) or not unclaimed.grid.tabular[index]:
                break
            lines.append(index)
    return lines


def _is_furniture(fragments: Sequence[Fragment], found: Alignment) -> bool:
    """A folio, a degree that heads its block, or the heads once more."""
    target, first = found.target, found.seats[0]
    last_head = first.fragment.tokens[0].line - (first.row != HEAD)
    heads = sum(
        bool(target.heads.named(p.text))
        or (p.tokens[0].line <= last_head and is_like_a_head(p, target))
        for p in fragments
    )
    is_stream = found.cells[0].span == found.cells[-1].span and found.target.width > 1
    is_lone = len(fragments) == 1 and (len(fragments[0].figure.digits) < 4 and not is_stream)
    return is_lone or 2 * heads > len(fragments)


def _argument_columns(
    found: Alignment, left: dict[int, dict[Span, Fragment]], is_grid: bool
) -> set[Span]:
    """Columns that only count the rows. A grid's labels may be mere names for the page's own."""
    columns = defaultdict(list)
    for index in found.rows:
        for span, fragment in left.get(index, {}).items():
            columns[span].append(fragment)
    first = min(seat.span for seat in found.cells)
    counting = set()
    for span, fragments in columns.items():
        steps = Counter(b.figure.number - a.figure.number for a, b in pairwise(fragments))
        step, count = max(steps.items(), key=lambda item: item[1], default=(0, 0))
        is_even = bool(step) and count >= 0.6 * len(fragments) and (is_grid or step == 1)
        named = sum(bool(found.target.labels.named(fragment.text)) for fragment in fragments)
        is_varied = len({fragment.text for fragment in fragments}) > min(named / 2, 5)
        is_first = is_grid and span < first and not found.labelled
        if is_even or is_first or (named > max(0.8 * len(fragments), 2) and is_varied):
            counting.add(span)
    return counting
