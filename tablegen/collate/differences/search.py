"""The tables of a sheet: of the ways to read each block, the one whose figures are smoothest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from tablegen.collate.differences.columns import smoothed
from tablegen.collate.differences.entries import entries
from tablegen.collate.differences.tables import SHORTEST, Label, Table, even_labels, tables
from tablegen.collate.layout import Block, Grid, Line, Span, block_grids, reordered, sheet_blocks
from tablegen.collate.matches import LEFT, Match, Place, Reading, Recognition
from tablegen.collate.read.grid import given_panel
from tablegen.collate.tokens import Sheet
from tablegen.language import _
from tablegen.tabulation.book import Book, Page, Section

__all__ = ["find_tables"]

_NEARLY_ALL = 0.85
"""With this part of its digits smooth, no other reading of a block is tried."""
_LEAST_SHARE, _LEAST_ON_PAPER = 0.2, 0.5
"""Where fewer are smooth, it is by chance; on paper, they are the heads of broken figures."""


def find_tables(sheet: Sheet) -> Recognition:
    """Each table is a page, whose entries are the smooth values. A score counts smooth digits."""
    found = Recognition([], [])
    for block in sheet_blocks(sheet):
        best: list[Match] = []
        for grid in _grids(block):
            matches = [_match(table) for table in tables(grid)]
            best = max(best, matches, key=lambda some: sum(match.score for match in some))
            if _share(best) > _NEARLY_ALL:
                break
        rows = [line.words for line in block.lines if line.tabular]
        least = _LEAST_ON_PAPER if block.on_paper else _LEAST_SHARE
        if any(_share([match]) > least for match in best):
            found.matches.extend(match for match in best if match.readings)
            found.unmatched_tables.extend(
                sorted(match.unplaced, key=lambda reading: reading.line)
                for match in best
                if match.unplaced and not match.readings
            )
        elif len(rows) >= SHORTEST or sum(len(row) > 1 for row in rows) > 2:
            texts = [" ".join(word.fragment.text for word in row) for row in rows]
            lines = [row[0].fragment.tokens[0].line for row in rows]
            found.unmatched_tables.append(
                [Reading(t, "", n) for t, n in zip(texts, lines, strict=True)]
            )
    return found


def _share(matches: list[Match]) -> float:
    texts = (r.text for match in matches for r in (*match.readings.values(), *match.unplaced))
    return sum(match.score for match in matches) / max(sum(map(str.isdigit, "".join(texts))), 1)


def _grids(block: Block) -> Iterator[Grid]:
    """With each cell in one span."""
    for number, grid in enumerate(block_grids(block)):
        plain = _parted(grid, grid.likely)
        # Degrees or leading digits may have a field to themselves.
        joins = {span for line in grid.lines for span in line if span[0] < span[1]}
        if joins and all(a[1] < b[0] for a, b in pairwise(sorted(joins))):
            yield _parted(grid, joins)
        yield plain
        if folded := _folded(plain):
            yield folded
        if joins and block.on_paper and number == 0:
            whole = _folded(grid) or grid
            yield _parted(whole, _smoothest_joins(whole))
        # One table that is wider than it is tall may run across the page, under its arguments.
        rows = [n for n, tabular in enumerate(grid.tabular) if tabular]
        lines = plain.lines[rows[0] : rows[-1] + 1]
        is_wide = number == 0 and len(rows) == len(lines) < min(map(len, lines))
        if is_wide and (len(lines) == 1 or even_labels(list(lines[0].values()))):
            across = Grid(lines, [True] * len(lines), [0] * len(lines))
            yield from (other for other in reordered(across) if not other.is_stream)


def _parted(grid: Grid, joins: set[Span]) -> Grid:
    return replace(grid, lines=list(map(replace(grid, likely=joins).plain, grid.lines)))


def _smoothest_joins(grid: Grid) -> set[Span]:
    """On paper the gaps within a figure may be as wide as those between columns."""
    rows = [line for line, tabular in zip(grid.lines, grid.tabular, strict=True) if tabular]
    best: dict[int, tuple[float, set[Span]]] = {-1: (0, set())}
    for first, last in sorted({span for row in rows for span in row}, key=lambda span: span[::-1]):
        pieces = [row.get((first, last)) for row in rows]
        (column,) = entries([pieces])
        cells = {row: cell for row, cell in enumerate(column) if cell}
        smooth = (
            smoothed(cells, ()).cells if 2 * len(cells) > len(list(filter(None, pieces))) else {}
        )
        # Of two readings with the same digits, the one in fewer columns is the better.
        digits = sum(
            len(piece.figure.digits) - 0.5
            for row, piece in enumerate(pieces)
            if piece and row in smooth and smooth[row] == cells[row] and piece.text[-1] != "."
        )
        total, joins = best[max(end for end in best if end < first)]
        if total + digits > best.get(last, (-1,))[0]:
            best[last] = total + digits, joins | {(first, last)}
    return {span for span in best[max(best)][1] if span[0] < span[1]}


def _folded(grid: Grid) -> Grid | None:
    """Lines with no label join the row above: its differences, or the rest of its entries."""
    rows = [line for line, tabular in zip(grid.lines, grid.tabular, strict=True) if tabular]
    starts = Counter(min(line) for line in rows if line)
    first, count = min(starts.most_common(2))
    if not SHORTEST <= count < 0.6 * len(rows):
        return None
    width = 1 + max(span[1] for line in grid.lines for span in line)
    lines: list[Line] = []
    tabular: list[bool] = []
    depth = 0
    for line, is_row in zip(grid.lines, grid.tabular, strict=True):
        depth = depth + 1 if is_row and first not in line and lines and first in lines[-1] else 0
        if depth:
            lines[-1] |= {(a + depth * width, b + depth * width): p for (a, b), p in line.items()}
        else:
            lines.append(dict(line))
            tabular.append(is_row)
    return Grid(lines, tabular, [0] * len(lines))


def _match(table: Table) -> Match:
    readings, unplaced, columns, warnings, score = {}, [], [], [], 0
    unchecked: Counter[str] = Counter()
    for number, (pieces, cells) in enumerate(zip(table.pieces, table.cells, strict=True)):
        filled = [row for row, piece in enumerate(pieces) if piece and piece.figure.digits] or [0]
        gaps = [
            r for r in range(filled[0], filled[-1] + 1) if table.labels[r].text and not cells[r]
        ]
        found = smoothed({row: cell for row, cell in enumerate(cells) if cell}, gaps)
        smooth = found.cells
        if found.slack > 1:
            warning = _("{column} is rough: errors under about {units} units cannot be seen in it")
            warnings.append(warning.format(column=table.heads[number], units=2 * found.slack))
        columns.append([smooth.get(row) for row in range(len(cells))])
        for row, (piece, cell) in enumerate(zip(pieces, cells, strict=True)):
            if piece and row in smooth:
                reading = piece.reading()._replace(text=cell.in_full if cell else piece.text)
                if cell and (cell.value == smooth[row].value or row in found.chords):
                    score += sum(map(str.isdigit, reading.text))
                elif row in table.ragged and not reading.doubt:
                    reading = reading._replace(doubt=_("its row has a cell too many or too few"))
                readings[Place(0, row, number)] = reading
            elif piece and piece.figure.digits:
                unplaced.append(piece.reading())
                unchecked[table.heads[number]] += 1
    labels = _in_sequence(table.labels)
    page = Page([[given_panel("table", "", labels, table.heads, columns)]], number=1)
    match = Match(Book("differences", "", [Section("", [page])]), page, readings, score)
    match.unplaced, match.warnings = unplaced, warnings
    for row, (text, _value, piece) in enumerate(table.labels):
        if piece and text != labels[row]:
            match.labels[Place(0, row, LEFT)] = piece.reading()
    lines = [token.line for column in table.pieces for p in column if p for token in p.tokens]
    match.name = _("lines {first} to {last}").format(
        first=min(lines, default=0), last=max(lines, default=0)
    )
    if unchecked:
        some = ", ".join(f"{head} ({count})" for head, count in unchecked.items())
        warning = _("too few, too steep or too uneven to check by differences: {columns}")
        match.warnings.append(warning.format(columns=some))
    return match


def _in_sequence(labels: list[Label]) -> list[str]:
    """A label that is out of line with the two on either side is given its right value."""
    texts = [label.text for label in labels]
    for row in range(2, len(labels) - 2):
        values = [label.value for label in labels[row - 2 : row + 3]]
        known = [value for value in values if value is not None]
        if len(known) == len(values):
            a, b, own, c, d = known
            step = b - a
            is_even = step and max(abs(d - c - step), abs(c - b - 2 * step)) < abs(step) / 1000
            if is_even and abs(own - b - step) > abs(step) / 1000:
                texts[row] = labels[row - 1].written(b + step)
    return texts
