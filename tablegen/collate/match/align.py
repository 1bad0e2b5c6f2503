"""Lays a grid on a panel: its lines on the rows, its columns on the columns, and each again."""

import functools
from itertools import pairwise

from tablegen.collate.match.alignment import Alignment, Placement
from tablegen.collate.match.columns import match_columns
from tablegen.collate.match.lines import LinePlacer
from tablegen.collate.match.path import Path
from tablegen.collate.match.rows import match_rows, slipped_lines
from tablegen.collate.match.votes import ROW_COSTS, RowVotes
from tablegen.collate.match.working_grid import Attempt
from tablegen.language import _

__all__ = ["align"]

MOST_ROUNDS = 3
MOST_LINES_ABOVE = 12
"""A faultless copy is sought only where its first row is among so many first lines of figures."""
BACKWARDS = 30.0
"""In bits. Rows seldom run backwards, but those of a symmetrical table seem to."""
WELL_LABELLED = 0.9
"""With this share of its labels right, an alignment by figures is not tried again by labels."""
IN_ORDER = 0.7
"""Labels overrule the figures if this share of them names one row after another."""


def align(attempt: Attempt, lines: range, rows: Path | None = None) -> Alignment | None:
    """Find the best alignment within these lines of the grid, starting from `rows` if given."""
    aligner = _Aligner(attempt, lines)
    if rows:
        return aligner.refined(rows)
    if faultless := aligner.faultless():
        return faultless
    first_rows = aligner.votes.rows_by_figures()
    by_figures = aligner.refined(first_rows)
    if by_figures and by_figures.right_labels > WELL_LABELLED * by_figures.height > 3:
        return by_figures
    # Short figures that are not quite right vote for the wrong rows, which their labels do not.
    labelled_rows = aligner.votes.rows_by_labels() if first_rows else {}
    by_labels = aligner.refined(labelled_rows) if labelled_rows != first_rows else by_figures
    trusts_labels = attempt.work.trusts_labels
    if trusts_labels and by_figures and _labels_prevail(labelled_rows, by_labels, by_figures):
        return by_labels
    return max(filter(None, (by_figures, by_labels)), key=lambda found: found.score, default=None)


def _labels_prevail(rows: Path, by_labels: Alignment | None, by_figures: Alignment) -> bool:
    """Whether labels that run in order overrule figures that fit other rows, whatever the score."""
    in_order = sum(after - before == 1 for before, after in pairwise(rows.values()))
    is_against_labels = 2 * by_figures.right_labels <= by_figures.height
    if not is_against_labels or in_order <= max(IN_ORDER * len(by_figures.lines), 2):
        return False
    if by_figures.is_short or 2 * by_figures.exact < by_figures.compared:
        return True
    if not by_labels:
        return False
    return len(by_labels.rows) > len(by_figures.rows) and 2 * by_labels.exact >= by_figures.exact


class _Aligner:
    def __init__(self, attempt: Attempt, reach: range) -> None:
        self.attempt, self.target, self.reach = attempt, attempt.target, reach
        grid, figures = attempt.work.grid, attempt.work.free_figures
        own = [line for line in reach if grid.tabular[line] and figures[line]]
        self.between = {line for line in grid.between.intersection(own) if figures[line - 1]}
        """Lines of differences, which stand between the rows."""
        self.lines = [line for line in own if line not in self.between]
        self.votes = RowVotes(attempt, self.lines)

    def faultless(self) -> Alignment | None:
        """A short cut for the many pages that have every row once, in order, and right."""
        rows = None if self.between else self._rows_in_order()
        placer = rows and self._placer(rows)
        if not (rows and placer):
            return None
        cells = [placement for line, row in rows.items() for placement in placer.place(line, row)]
        found = Alignment(self.target, placer.match.heads + cells, self.attempt.evidence, 0)
        is_whole = len(found.rows) == len(rows) and not found.wrong_names
        return found if is_whole and found.exact == found.compared else None

    def _rows_in_order(self) -> Path | None:
        """Find a run of lines that has the panel's first, middle and last rows in their places."""
        height = len(self.target.entries)
        for start in range(len(self.lines) - height + 1)[:MOST_LINES_ABOVE]:
            lines = self.lines[start : start + height]
            if all(self._has_row(lines[row], row) for row in (0, height // 2, height - 1)):
                after = self.lines[start + height :][:1]
                if any(self._has_row(line, height - 1) for line in after):
                    return None
                return dict(zip(lines, range(height), strict=True))
        return None

    def _has_row(self, line: int, row: int) -> bool:
        fragments = self.attempt.work.free_figures[line].values()
        endings = {fragment.figure.digits[-3:] for fragment in fragments}
        return all(entry.digits[-3:] in endings for entry in self.target.entries[row] if entry)

    def _placer(self, rows: Path) -> LinePlacer | None:
        match = match_columns(self.attempt, rows)
        return LinePlacer(self.attempt, match, rows, self.between) if match.columns else None

    def refined(self, rows: Path) -> Alignment | None:
        """Find the columns from the rows, and the rows from the columns, until they agree."""
        rows, effort = self._with_lines_between(rows, -1), 0
        for round_number in range(MOST_ROUNDS + 1):
            if not rows or (next_placer := self._placer(rows)) is None:
                return None
            placer = next_placer
            # If they never agree, the last rows must still get the heads that stand over them.
            if round_number == MOST_ROUNDS:
                break
            placer.effort = effort
            before, rows = rows, self._rows(placer, rows)
            effort = placer.effort
            if rows == before:
                break
        placements = self._placements(placer, rows)
        if not any(placement.row >= 0 and placement.column >= 0 for placement in placements):
            return None
        skips = sum(abs(after - before) > 1 for before, after in pairwise(rows.values()))
        detours = skips * ROW_COSTS.skip + (BACKWARDS if self.votes.ranks[0] < 0 else 0)
        return Alignment(self.target, placements, self.attempt.evidence, detours)

    def _rows(self, placer: LinePlacer, before: Path) -> Path:
        """Match the rows. The lines between them all go with the row above, or all below."""
        rows = match_rows(placer, self.votes, self.reach, before)
        return max(
            (self._with_lines_between(rows, side) for side in (-1, 1)),
            key=lambda path: sum(placer.bits(i, path[i]) for i in self.between if i in path),
        )

    def _with_lines_between(self, rows: Path, side: int) -> Path:
        more = {line: rows[line + side] for line in self.between if line + side in rows}
        return dict(sorted((rows | more).items()))

    def _placements(self, placer: LinePlacer, rows: Path) -> list[Placement]:
        placer.effort = 0
        slipped = functools.cache(lambda: slipped_lines(placer, self.votes, rows))
        placements = [*placer.match.heads]
        for line, row in rows.items():
            for placement in placer.place(line, row):
                if placement.column >= 0 and placer.differs(placement) and line in slipped():
                    doubt = _("it has the figure of the next row; the copy may have slipped")
                    placements.append(placement.doubted(doubt))
                else:
                    placements.append(placement)
        return placements
