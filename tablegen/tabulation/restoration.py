"""Puts back the signs and powers of ten that a table does not repeat. See also `leading_digits`.

Each function takes a column's figures by row, with None for a row that has none, and returns them
with one kind of omission made good. Nothing is put back unless that makes the column much smoother.
"""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from tablegen.tabulation.figures import Figure, normalise

__all__ = [
    "SMOOTHER",
    "Figures",
    "bends_of",
    "carry_powers",
    "carry_signs",
    "head_sign",
    "is_habit",
    "leaves_out_signs",
    "roughness_of",
]

Figures = Sequence[Figure | None]

SMOOTHER = 4
"""Putting something back must make a column this many times smoother before it is believed."""
HABIT_SHARE = 1 / 3
"""What this share of a column does is the printer's habit, and no fault in any one figure."""

_HEAD_SIGN = re.compile(r"^[-+](?! ?[.0-9])|[-+](?:$| \()|\([-+]\)")


def is_habit(count: int, column_size: int) -> bool:
    """Whether so many figures of a column, all doing one thing, show that it is meant."""
    return count >= max(2, HABIT_SHARE * column_size)


def head_sign(head: str) -> int:
    """Return −1 or 1 if a head carries its column's sign, as "Δ1″ −" does, and else 0."""
    found = _HEAD_SIGN.search(normalise(head).strip())
    if not found:
        return 0
    return -1 if "-" in found[0] else 1


def carry_signs(figures: Figures) -> list[Figure | None]:
    """Give each figure that has no sign the last sign printed above it."""
    carried: list[Figure | None] = []
    negative = False
    for figure in figures:
        if figure and figure.signed:
            negative = figure.negative
        carried.append(figure and figure._replace(negative=negative))
    return carried


def leaves_out_signs(figures: Figures) -> bool:
    """Whether the column prints a sign only where it changes, or at the head of a block."""
    carried = carry_signs(figures)
    negatives = [figure for figure in carried if figure and figure.negative]
    # A column that signs most of its negative entries has lost a sign, not left it out.
    if not negatives or 2 * sum(figure.signed for figure in negatives) > len(negatives):
        return False
    if any(figure and figure.signed and not figure.negative for figure in figures):
        return True
    # With no plus to end it, a minus comes again only with a new block, of three rows or more.
    is_seldom = 3 * (sum(figure.signed for figure in negatives) - 1) < len(negatives)
    if not (is_seldom and _minus_holds(figures)):
        return False
    return SMOOTHER * roughness_of(carried) <= roughness_of(figures)


def _minus_holds(figures: Figures) -> bool:
    """Whether the sizes go on steadily past most minus signs, as they do not where values swing.

    The column's roughness cannot tell, since its few largest values decide that.
    """
    present = [figure for figure in figures if figure]
    sizes = [abs(_as_float(figure)) for figure in present]
    are_steady = [
        bends_of(sizes[max(row - 1, 0) : row + 3]) <= sizes[row]
        for row, (figure, below) in enumerate(pairwise(present))
        if figure.negative and not below.signed
    ]
    return 4 * sum(are_steady) >= 3 * len(are_steady)


def carry_powers(figures: Figures, always: bool = False) -> list[Figure | None]:
    """Give each mantissa that has no power of ten the last one printed above it.

    Many tables print no power where it is 0, so a figure that follows on as it stands is left,
    unless the power is `always` to be carried.
    """
    carried: list[Figure | None] = []
    magnitudes: list[float] = []
    last: Figure | None = None
    for printed in figures:
        figure = printed
        if figure and figure.number:
            if figure.power is not None:
                last = figure
            elif last and (always or figure.decimals == len(str(figure.number)) - 1):
                with_power = figure._replace(power=last.power, power_style=last.power_style)
                trend = 2 * magnitudes[-1] - magnitudes[-2:][0]
                is_nearer = abs(_magnitude(with_power) - trend) <= abs(_magnitude(figure) - trend)
                figure = with_power if always or is_nearer else figure
            magnitudes.append(_magnitude(figure))
        carried.append(figure)
    return carried


def _magnitude(figure: Figure) -> float:
    return math.log10(figure.number) - (figure.decimals or 0) + (figure.power or 0)


def roughness_of(figures: Iterable[Figure | None], signed: bool = True) -> float:
    """Measure how far the figures' values, or their sizes, are from a straight line."""
    values = [_as_float(figure) for figure in figures if figure]
    return bends_of(values if signed else [abs(value) for value in values])


def bends_of(values: Sequence[float]) -> float:
    """Sum the sizes of the second differences, or of the first where there are only two values."""
    rises = [after - before for before, after in pairwise(values)]
    bends = [after - before for before, after in pairwise(rises)]
    return sum(map(abs, bends or rises))


def _as_float(figure: Figure) -> float:
    # Floats end near 1e308, and a figure may have 200 digits.
    exponent = min((figure.power or 0) - (figure.decimals or 0), 100)
    return figure.units * 10.0**exponent
