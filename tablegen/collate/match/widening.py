"""Lets a panel that was found by its right figures take the wrong rows and columns beside them."""

from collections.abc import Sequence

from tablegen.collate.match.align import align
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.working_grid import Attempt, WorkingGrid

__all__ = ["widen"]


def widen(work: WorkingGrid, found: Alignment) -> None:
    """Align the panel again with approximate scoring, if figures are left in or next to its lines.

    Another panel may have taken one of its rows or columns, since neighbours share their edges.
    That panel keeps it only if it has more of the figures right.
    """
    height, width = len(found.target.entries), found.target.width
    edge = max(height, width)
    if found.compared > edge and found.height * len(found.column_labels) < height * width:
        edges = [other for other in work.alignments_beside(found) if other.compared <= edge]
        if edges and _realign(work, found, edges):
            return
    ends = {*work.around(found.lines, 1)} - {*found.lines}
    has_rows_beyond = any(work.free_figures[i] and len(work.grid.lines[i]) > 1 for i in ends)
    if any(work.free[i] for i in found.lines) or (found.height < height and has_rows_beyond):
        _realign(work, found, [])


def _realign(work: WorkingGrid, found: Alignment, others: Sequence[Alignment]) -> bool:
    """Replace the alignment and the others by a new one, unless fewer figures then agree."""
    before = [found, *others]
    for old in before:
        work.give_back(old)
    reach = work.around(found.lines, len(found.target.entries))
    wider = align(Attempt(work, found.target, approximate=True), reach, found.rows)
    if wider and wider.exact >= sum(old.exact for old in before):
        work.take(wider)
        return True
    for old in before:
        work.take(old)
    return False
