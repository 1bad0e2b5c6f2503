"""Infers how a copy's column differs from our notation, now that its expected values are known.

An original may print a column in another unit, or leave out digits and signs that we print. These
conventions are inferred once from the whole column, so that no single misprint can pass for one.
"""

from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure
from tablegen.tabulation.restoration import is_habit

__all__ = ["Conventions", "Pairs", "Signs", "infer_conventions", "infer_signs"]

Pairs = Sequence[tuple[Figure, Cell]]
"""A column's figures from the top down, each with its expected value."""

UNIT_DIGITS = 6
"""So many significant digits must speak for another unit. Fewer may be a few like misprints."""
NEAR_ENDING = 300
"""A short figure is its entry's ending if it is within one part in so many of its range."""
FEWEST_NEGATIVES = 5
"""With fewer negative entries, a lack of minus signs says nothing of the printer's practice."""


class Conventions(NamedTuple):
    drops_zeros: bool = False
    """Trailing zeros are left off, as a spreadsheet does."""
    short_lengths: frozenset[int] = frozenset()
    """The numbers of digits that it keeps when it leaves out leading ones."""
    shift: int = 0
    """How many places further right than ours its point stands: it is in another unit."""
    shift_without_point: int = 0
    """The same for its figures that have no point."""
    drops_power: bool = False
    """It prints a power of ten only where that changes, or in the head."""


class Signs(Enum):
    """Where a column prints the sign of a negative entry."""

    EACH = auto()
    AT_CHANGE = auto()
    """A plus or a minus holds until the next."""
    IMPLIED = auto()
    """In the head, or now and then with no plus to end it. A figure has its entry's sign."""
    HARDLY_ANY = auto()
    """Most are missing, and nothing says why."""


def infer_conventions(column: Pairs, drops_zeros: bool) -> Conventions:
    """Find the column's unit and what it leaves out. `drops_zeros` is found for the whole page."""
    plain = [(figure, cell) for figure, cell in column if not cell.notation.power]
    shift, shift_without_point = _unit_shifts(plain, column)
    endings = [len(figure.digits) for figure, cell in plain if _is_ending(figure, cell)]
    mantissas = sum(_is_bare_mantissa(figure, cell) for figure, cell in column)
    return Conventions(
        drops_zeros,
        frozenset(endings if is_habit(len(endings), len(column)) else ()),
        shift,
        shift_without_point,
        is_habit(mantissas, len(column)),
    )


def infer_signs(column: Pairs, head_has_minus: bool) -> Signs:
    """Find where the column prints its signs."""
    ours = column[0][1].notation.sign
    negatives = [figure for figure, cell in column if cell.units < 0 and not cell.notation.barred]
    if ours == "change":
        return Signs.AT_CHANGE
    minus_count = sum(figure.negative for figure, _cell in column)
    are_rare = len(negatives) >= FEWEST_NEGATIVES and 4 * minus_count <= len(negatives)
    if are_rare and negatives[0].negative:
        has_plus = any(figure.signed and not figure.negative for figure, _cell in column)
        return Signs.AT_CHANGE if has_plus else Signs.IMPLIED
    is_in_head = ours == "head" or (head_has_minus and 2 * len(negatives) > len(column))
    if is_in_head and 2 * sum(figure.negative for figure in negatives) < len(negatives):
        return Signs.IMPLIED
    return Signs.HARDLY_ANY if are_rare else Signs.EACH


def _unit_shifts(plain: Pairs, column: Pairs) -> tuple[int, int]:
    """Return the usual shift of the point, for figures that have one and for those that do not."""
    shifts = [
        (figure, shift) for figure, cell in plain if (shift := _shift(figure, cell)) is not None
    ]
    support: Counter[int] = Counter()
    for figure, shift in shifts:
        support[shift] += len(figure.key)
    credible = [(f, shift) for f, shift in shifts if not shift or support[shift] >= UNIT_DIGITS]
    with_point = Counter(shift for figure, shift in credible if figure.decimals)
    without_point = Counter(shift for figure, shift in credible if not figure.decimals)

    usual = max(with_point, key=lambda shift: (with_point[shift], not shift), default=0)
    pointed = sum(bool(figure.decimals) for figure, _cell in column)
    if not is_habit(with_point[usual], pointed) or 2 * with_point[usual] <= with_point.total():
        usual = 0
    bare = max(without_point, key=without_point.__getitem__, default=0)
    return usual, bare if is_habit(without_point[bare], len(column)) else usual


def _shift(figure: Figure, cell: Cell) -> int | None:
    """How many places right of ours the figure's point stands; None if its digits are not ours."""
    own, right = figure.digits.lstrip("0"), cell.digits.lstrip("0")
    begins_alike = len(own) == len(right) > 3 and own[:3] == right[:3]
    if figure.key != right.rstrip("0") and not begins_alike:
        return None
    whole_digits = len(own) - (figure.decimals or 0) + (figure.power or 0)
    return whole_digits - (len(right) - cell.printed_decimals)


def _is_ending(figure: Figure, cell: Cell) -> bool:
    """Whether the figure is about the entry's last digits. It may be truncated, or a little out."""
    right, length = cell.digits.lstrip("0"), len(figure.digits)
    if not 2 <= length < len(right) or _shift(figure, cell) is not None:
        return False
    return bool(NEAR_ENDING * abs(int(right[-length:]) - figure.number) < 10**length)


def _is_bare_mantissa(figure: Figure, cell: Cell) -> bool:
    own = figure.digits.lstrip("0")
    if not cell.notation.power or figure.power is not None:
        return False
    return own == cell.digits.lstrip("0") and figure.decimals == len(own) - 1
