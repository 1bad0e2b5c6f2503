"""Decides whether an alignment is to be believed, or may fit its panel by chance."""

from collections.abc import Sequence

from tablegen.collate.layout import Fragment
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.index import LONG
from tablegen.collate.match.library import Library
from tablegen.collate.match.score import ALIKE
from tablegen.collate.match.working_grid import WorkingGrid

__all__ = [
    "FEWEST_CELLS",
    "FEWEST_ROWS",
    "digits_placed",
    "figures_left",
    "is_credible",
    "names_placed",
]

CONVINCING, ENOUGH_IF_EXPECTED = 45.0, 8.0
"""Bits against chance: for any panel of a library, and for one that its neighbours lead to."""
PER_FIGURE_LEFT = 0.5
"""What an alignment of short figures pays, in bits, for each one that it leaves in its lines."""
UNNAMED = 0.7
"""The share of short figures that must agree, where no labels or heads vouch for the panel."""
FEWEST_ROWS, FEWEST_CELLS = 4, 30
"""Prose quotes a table's rows, so fewer count only where they are most of the sheet."""
MOST_ALIKE = 0.6
"""Where hardly any figures agree, this share must still be like their entries."""


def is_credible(
    found: Alignment, work: WorkingGrid, library: Library, sheet_digits: int, is_expected: bool
) -> bool:
    """`is_expected` says that the panels found before this one lead to it."""
    if not found.compared or any(_clashes(found, other) for other in work.alignments):
        return False
    left = figures_left(found, work)
    if not library.is_small and _is_vague(found, left):
        return False
    significance = found.significance - (PER_FIGURE_LEFT * left if found.is_short else 0)
    is_table = found.compared >= FEWEST_CELLS or (
        found.height >= FEWEST_ROWS and not work.grid.is_stream
    )
    is_substantial = is_table or 2 * digits_placed([found]) >= sheet_digits
    if significance >= CONVINCING and (is_substantial or is_expected):
        return True
    if library.is_small and is_substantial and _is_known_by_labels(found):
        return True
    is_enough = is_expected and significance >= ENOUGH_IF_EXPECTED
    return is_enough and _is_credible_continuation(found, work, left, is_table)


def _is_known_by_labels(found: Alignment) -> bool:
    """Among a few panels, the labels are enough if no head and few figures speak against them."""
    is_labelled = 2 * found.right_labels > found.height
    return is_labelled and found.head_bits >= 0 and found.evidence >= 2 * ALIKE * found.compared


def _is_credible_continuation(
    found: Alignment, work: WorkingGrid, left: int, is_table: bool
) -> bool:
    """Whether a few cells of an expected panel are more than a title's or a folio's figures."""
    if 2 * found.exact < found.compared and not found.has_heads:
        return False
    if all(len(cell.fragment.figure.digits) > LONG for cell in found.cells):
        return True
    size = len(found.target.entries) * found.target.width
    is_tiny_panel = size <= 2 * FEWEST_ROWS and not work.alignments_beside(found)
    has_enough_cells = found.compared > 2 or is_tiny_panel or _is_exact_and_named(found)
    return has_enough_cells and (left <= found.compared / 2 or is_table)


def _is_vague(found: Alignment, left: int) -> bool:
    """Whether few figures agree, and too little else speaks for the panel."""
    is_named = found.has_heads or 2 * found.right_labels >= found.height
    if found.is_short and not is_named:
        return found.exact < UNNAMED * found.compared
    if (found.has_heads and found.height >= FEWEST_ROWS) or 10 * found.exact >= found.compared:
        return False
    is_whole = left <= 2 * found.compared and (is_named or found.compared >= FEWEST_CELLS)
    return not is_whole or found.alike < MOST_ALIKE * found.compared


def _is_exact_and_named(found: Alignment) -> bool:
    """Whether it has a label and a head, and every digit as we print it."""
    entries = ((cell.fragment, found.target.entries[cell.row][cell.column]) for cell in found.cells)
    is_same = all(entry and entry.digits == fragment.figure.digits for fragment, entry in entries)
    return is_same and found.right_labels > 0 and found.head_bits > 0


def _clashes(found: Alignment, other: Alignment) -> bool:
    """Whether it takes figures that belong to an earlier alignment of the same table."""
    if found.target.panel.table.name != other.target.panel.table.name:
        return False
    shared_labels = found.row_labels.keys() & other.row_labels.keys()
    shares_lines = not found.rows.keys().isdisjoint(other.rows)
    if other.target is found.target:
        # A title may pass for a second copy of a few cells.
        is_weak = found.significance < 2 * ENOUGH_IF_EXPECTED or shares_lines
        shares_rows = not {*found.rows.values()}.isdisjoint(other.rows.values())
        return bool(shared_labels) or (is_weak and shares_rows)
    if not shares_lines and other.lines.start < found.lines.start:
        if found.lines.stop < other.lines.stop:
            return True
        # One head names one column.
        if other.has_heads and found.lines.start == other.lines.stop and not found.has_heads:
            theirs = other.column_labels
            return any(theirs.get(span, own) != own for span, own in found.column_labels.items())
    # One label names one row.
    return any(found.row_labels[at] != other.row_labels[at] for at in shared_labels)


def names_placed(alignments: Sequence[Alignment]) -> list[Fragment]:
    """List the labels and heads of the alignments. One that panels share is listed once."""
    names = {p[:2]: p.fragment for found in alignments for p in found.labels_and_heads}
    return list(names.values())


def digits_placed(alignments: Sequence[Alignment]) -> int:
    """Count the digits that the alignments account for, in cells, labels and heads."""
    in_names = sum(len(fragment.figure.digits) for fragment in names_placed(alignments))
    return in_names + sum(found.digits for found in alignments)


def figures_left(found: Alignment, work: WorkingGrid) -> int:
    """Count the free figures of the alignment's lines that it does not take."""
    grid = work.grid
    offered = sum(len(grid.likeliest(work.free_figures[i])) for i in found.lines if grid.tabular[i])
    return max(offered - sum(placement.line in found.lines for placement in found.placements), 0)
