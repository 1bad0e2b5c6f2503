"""Whether a grid laid on a panel is to be believed, or may fit it by chance."""

from collections.abc import Sequence

from tablegen.collate.layout import Fragment
from tablegen.collate.match.alignment import Alignment
from tablegen.collate.match.index import LONG
from tablegen.collate.match.library import Library
from tablegen.collate.match.score import ALIKE
from tablegen.collate.match.unclaimed import Unclaimed

__all__ = [
    "FEWEST_CELLS",
    "FEWEST_ROWS",
    "digits_placed",
    "is_credible",
    "left_beside",
    "names_placed",
]

CONVINCING, EXPECTED = 45.0, 8.0
"""Bits against chance: for any panel of a library, and for one that its neighbours foretell."""
PER_FIGURE_LEFT = 0.5
"""What a fit of short figures pays for each one that it leaves in its lines."""
UNNAMED = 0.7
"""The share of short figures that must agree, where no labels or heads vouch for the panel."""
FEWEST_ROWS, FEWEST_CELLS = 4, 30
"""Prose quotes a table's rows, so fewer count only where they are most of the sheet."""
MOST_ALIKE = 0.6
"""Where hardly any figures agree, so many must still be like their entries."""


def is_credible(
    found: Alignment, unclaimed: Unclaimed, library: Library, sheet_digits: int, is_expected: bool
) -> bool:
    """`is_expected` says that the panels found before it foretell this one."""
    if not found.compared or any(_clashes(found, other) for other in unclaimed.taken):
        return False
    left = left_beside(found, unclaimed)
    if not library.is_small and _is_vague(found, left):
        return False
    surprise = found.surprise - PER_FIGURE_LEFT * left * found.is_short
    is_most = 2 * digits_placed([found]) >= sheet_digits
    is_table = found.compared >= FEWEST_CELLS or (
        found.height >= FEWEST_ROWS and not unclaimed.grid.is_stream
    )
    if surprise >= CONVINCING and (is_table or is_most or is_expected):
        return True
    if library.is_small and (is_most or is_table) and found.by_heads >= 0:
        is_labelled = 2 * found.labelled > found.height
        if is_labelled and found.evidence >= 2 * ALIKE * found.compared:
            return True
    is_right = 2 * found.exact >= found.compared or found.is_headed
    is_long = all(len(seat.fragment.figure.digits) > LONG for seat in found.cells)
    is_tiny = len(found.target.entries) * found.target.width <= 2 * FEWEST_ROWS
    is_tiny = is_tiny and not unclaimed.taken_beside(found)
    return (
        is_expected
        and is_right
        and surprise >= EXPECTED
        and (found.compared > 2 or is_long or is_tiny or _is_to_the_digit(found))
        and (left <= found.compared / 2 or is_table or is_long)
    )


def _is_vague(found: Alignment, left: int) -> bool:
    """Whether few figures agree, and too little else speaks for the panel."""
    is_named = found.is_headed or 2 * found.labelled >= found.height
    if found.is_short and not is_named:
        return found.exact < UNNAMED * found.compared
    if (found.is_headed and found.height >= FEWEST_ROWS) or 10 * found.exact >= found.compared:
        return False
    is_whole = left <= 2 * found.compared and (is_named or found.compared >= FEWEST_CELLS)
    return not is_whole or found.alike < MOST_ALIKE * found.compared


def _is_to_the_digit(found: Alignment) -> bool:
    """Whether it has its label and its head, and every digit as we print it."""
    entries = ((seat.fragment, found.target.entries[seat.row][seat.column]) for seat in found.cells)
    is_same = all(entry and entry.digits == fragment.figure.digits for fragment, entry in entries)
    return is_same and found.labelled > 0 and found.by_heads > 0


def _clashes(found: Alignment, other: Alignment) -> bool:
    """Whether it would take what is another's, of the same table, and is left for that to take."""
    if found.target.panel.table.name != other.target.panel.table.name:
        return False
    shared = found.arguments.keys() & other.arguments.keys()
    if other.target is found.target:
        # A title may pass for a second copy of a few cells.
        is_beside = found.surprise < 2 * EXPECTED or not found.rows.keys().isdisjoint(other.rows)
        return bool(shared) or (
            is_beside and not {*found.rows.values()}.isdisjoint(other.rows.values())
        )
    if found.rows.keys().isdisjoint(other.rows) and other.lines.start < found.lines.start:
        if found.lines.stop < other.lines.stop:
            return True
        # One head names one column.
        if other.is_headed and found.lines.start == other.lines.stop and not found.is_headed:
            return any(other.columns.get(span, own) != own for span, own in found.columns.items())
    # One label names one row.
    return any(found.arguments[at] != other.arguments[at] for at in shared)


def names_placed(alignments: Sequence[Alignment]) -> list[Fragment]:
    """Panels may share labels and heads, which count once."""
    return [*{seat[:2]: seat.fragment for found in alignments for seat in found.names}.values()]


def digits_placed(alignments: Sequence[Alignment]) -> int:
    in_names = sum(len(fragment.figure.digits) for fragment in names_placed(alignments))
    return in_names + sum(found.digits for found in alignments)


def left_beside(found: Alignment, unclaimed: Unclaimed) -> int:
    """How many free figures of its lines it does not take."""
    grid = unclaimed.grid
    offered = sum(len(grid.plain(unclaimed.figures[i])) for i in found.lines if grid.tabular[i])
    return max(offered - sum(seat.line in found.lines for seat in found.seats), 0)
