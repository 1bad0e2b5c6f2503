"""Given a grid's columns: which row each of its lines is."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import groupby

from tablegen.collate.match.lines import LinePlacer
from tablegen.collate.match.path import Path, best_path, fill_gaps, gains_of
from tablegen.collate.match.score import ALIKE, UNLIKE, ExpectedFigure, evidence
from tablegen.collate.match.votes import MOST_CANDIDATES, ROW_COSTS, RowVotes
from tablegen.tabulation.figures import Figure

__all__ = ["match_rows", "slipped_lines"]

SLIPPED_RUN = 3
"""So many rows on end with another row's figures are the copyist's slip, not the printer's."""
SLIPPED_BITS = -4 * UNLIKE
"""By so much the other row must fit better."""


def match_rows(placer: LinePlacer, votes: RowVotes, reach: range, before: Path) -> Path:
    """Lay the lines within `reach` on the rows. `before` is the last round's answer."""
    named = {line: placer.named_rows(line) for line in reach}
    rows = _without_strays(placer, _by_evidence(placer, votes, named, before))
    if not placer.attempt.approximate:
        return rows
    rows = rows or {line: row for line, row in before.items() if row in named[line]}
    if not rows:
        return {}
    not_rows = {*placer.between, *placer.match.head_lines}
    others = [line for line in reach if line not in not_rows and placer.has_cells(line)]
    return fill_gaps(
        rows,
        sorted({*others, *rows}.difference(placer.between)),
        len(votes.ranks),
        named.__getitem__,
        lambda line, row, is_held: _may_be_row(placer, line, row, is_held),
    )


def _by_evidence(
    placer: LinePlacer, votes: RowVotes, named: Mapping[int, tuple[int, ...]], before: Path
) -> Path:
    copies = Counter(named.values())
    way = 1 if votes.ranks[0] > 0 else -1
    offset = Counter(row - way * line for line, row in before.items()).most_common(1)[0][0]

    def gains(line: int, following: list[int]) -> dict[int, float]:
        # Ragged lines away from the rows are another table's, and slow to try.
        is_apart = placer.is_ragged(line) and before.keys().isdisjoint(range(line - 2, line + 3))
        if is_apart or not placer.has_cells(line):
            return {}
        last = before.get(line, -1)
        is_settled = last in named[line] and before.get(line - 1) == last - way
        if is_settled and (exact := placer.bits_if_exact(line, last)):
            return {last: exact}
        rows = {*votes.candidates(line), *following, offset + way * line, last}
        rows.update(named[line][:MOST_CANDIDATES])
        bits = {row: placer.bits(line, row) for row in sorted(rows) if 0 <= row < len(votes.ranks)}
        twice = copies[named[line]] > len(named[line])
        return gains_of(bits, named[line], ROW_COSTS, twice=twice)

    head_lines = placer.match.head_lines
    lines = [line for line in votes.lines if line not in head_lines]
    return best_path(lines, gains, ROW_COSTS, votes.ranks)


def _without_strays(placer: LinePlacer, rows: Path) -> Path:
    """Drop a title or a head that passes for a second copy of a cell or two of some row."""
    lines_of = defaultdict(list)
    for line, row in rows.items():
        lines_of[row].append(line)
    for row, lines in lines_of.items():
        if len(lines) == 1:
            continue
        best = max(lines, key=lambda line: placer.bits(line, row))
        filled = {cell.column for cell in placer.cells(best, row)}
        for line in lines:
            cells = placer.cells(line, row)
            right = [c for c in cells if c.column not in filled or not placer.differs(c, 0)]
            if line != best and 2 * len(right) <= len(cells) and row not in placer.named_rows(line):
                del rows[line]
    return rows


def _may_be_row(placer: LinePlacer, line: int, row: int, is_held: bool) -> bool:
    """Whether a line that its digits did not place can be this row."""
    cells, entries = placer.cells(line, row), placer.target.entries[row]
    is_named = row in placer.named_rows(line)
    has_figures = any(not cell.fragment.figure.flaw for cell in cells)
    if not (is_named or (has_figures and placer.work.grid.tabular[line])):
        return False
    if 2 * len(cells) < sum(bool(entries[column]) for column in placer.match.columns.values()):
        return is_held and is_named
    unlike = sum(_is_unlike(cell.fragment.figure, entries[cell.column]) for cell in cells)
    if is_held:
        return is_named or 2 * unlike <= len(cells)
    if placer.match.labels:
        return placer.bits(line, row) > 0
    return not unlike and (not any(entries) or placer.bits(line, row) >= ALIKE * len(cells))


def _is_unlike(figure: Figure, entry: ExpectedFigure | None) -> bool:
    """Whether a figure has neither the length of its entry nor its leading digits."""
    if not entry or abs(len(figure.digits) - len(entry.digits)) <= 1:
        return False
    return evidence(figure, entry, approximate=True) < ALIKE


def slipped_lines(placer: LinePlacer, votes: RowVotes, rows: Path) -> set[int]:
    """Find runs of lines whose figures all belong the same number of rows from their labels."""

    def slip(line: int) -> int:
        row = rows[line]
        best = next(iter(votes.of(line)), row)
        if best == row or placer.bits(line, best) <= max(placer.bits(line, row), 0) + SLIPPED_BITS:
            return 0
        return best - row

    runs = ([*lines] for distance, lines in groupby(rows, slip) if distance)
    return {line for run in runs if len(run) >= SLIPPED_RUN for line in run}
