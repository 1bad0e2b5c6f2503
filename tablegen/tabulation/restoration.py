"""Puts back the leading digits, signs and powers of ten that a table does not repeat.

Each function takes a column's figures by row, with None for a row that has none, and returns them
with one kind of omission made good. Nothing is put back unless that makes the column much smoother.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median_low

from tablegen.tabulation.figures import Figure, normalise
from tablegen.tabulation.inference import commonest

__all__ = [
    "Figures",
    "borrow_along_rows",
    "carry_powers",
    "carry_signs",
    "head_sign",
    "is_habit",
    "leaves_out_signs",
    "nearest_with_ending",
    "restore_down",
    "short_length",
]

Figures = Sequence[Figure | None]

SMOOTHER = 4
"""Putting something back must make a column this many times smoother before it is believed."""
FEWEST_SHORT = 3
"""One or two short figures in a long column are misprints, and no habit of the printer's."""
SHORT_SHARE = 1 / 4
"""In a column of a few rows, two short figures are a habit if they are this share of it."""
BORROWING_SHARE = 0.5
"""A column that borrows along its rows has at least this share of short figures."""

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
    return SMOOTHER * _roughness(carried) <= _roughness(figures)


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


def nearest_with_ending(size: int, ending: int, modulus: int) -> int:
    """Return the number nearest to `size` that leaves `ending` on division by `modulus`."""
    nearest = size + (ending - size + modulus // 2) % modulus - modulus // 2
    return nearest if nearest >= 0 else nearest + modulus


def short_length(figures: Figures) -> int:
    """Find how many digits the column's short figures keep; 0 if it leaves none out."""
    counts = Counter(len(figure.digits) for figure in _shorter_than_one_above(figures))
    marked = {len(figure.digits) for figure in figures if figure and figure.carry}
    size = sum(figure is not None for figure in figures)
    # No table keeps a single digit: a column of those is dying away.
    roughness = {
        length: _roughness(restore_down(figures, length), signed=False)
        for length, count in counts.most_common()
        if (count >= FEWEST_SHORT and length > 1)
        or (count >= max(2, SHORT_SHARE * size) and length > 2)
        or length in marked
    }
    best = min(roughness, key=roughness.__getitem__, default=0)
    return best if best and SMOOTHER * roughness[best] < _roughness(figures, signed=False) else 0


def restore_down(figures: Figures, length: int) -> list[Figure | None]:
    """Give each figure that has no more than so many digits the leading digits above it."""
    restored: list[Figure | None] = []
    above: list[Figure] = []
    for printed in figures:
        figure = printed
        if figure and above and len(figure.digits) <= length and _may_end(figure, above[-1]):
            figure = _completed(figure, length, above[-2:])
        if figure:
            above.append(figure)
        restored.append(figure)
    return restored


def _completed(short: Figure, length: int, above: Sequence[Figure]) -> Figure:
    """Complete a figure from the one or two above it, unless it follows on as it stands."""
    lender = above[-1]
    if short.carry and not lender.carry:
        return _with_size(short, lender, _nearest(short, abs(lender.units)))
    whole = _with_leading_digits(short, lender)
    if short.marks or short.carry:
        return whole
    trend = 2 * abs(lender.units) - abs(above[0].units)
    # A spreadsheet drops the zeros in front of a short figure.
    filled = _with_leading_digits(short._replace(digits=short.digits.zfill(length)), lender)
    whole = min(filled, whole, key=lambda figure: abs(abs(figure.units) - trend))
    # In a falling column, 998.7 after 1 001.2 is whole, though it looks short.
    as_printed = abs(short.units) * 10 ** ((lender.decimals or 0) - (short.decimals or 0))
    is_whole = 4 * as_printed >= trend and abs(as_printed - trend) < abs(abs(whole.units) - trend)
    return short if is_whole else whole


def borrow_along_rows(
    figures: Figures, own: Figures, left: Sequence[Figures]
) -> list[Figure | None] | None:
    """Complete a column from those to its left, as in a table of logarithms.

    `own` is the column as restored by itself. `left` begins with the column that prints the leading
    digits, and goes on with those that borrowed from it. Return None if this one does not borrow.
    Not all tables mark a carry, so each figure is taken to be as near its neighbours as it can be.
    """
    present = [figure for figure in figures if figure]
    length = commonest((len(figure.digits) for figure in present), 0)
    short = [
        (figure, beside)
        for figure, beside in zip(figures, left[-1], strict=True)
        if figure and beside and len(figure.digits) == length and _may_end(figure, beside)
    ]
    if length < 2 or not short or len(short) < BORROWING_SHARE * len(present):
        return None
    steps = [_nearest(figure, abs(beside.units)) - abs(beside.units) for figure, beside in short]
    step, modulus = median_low(steps), _modulus(short[0][0])
    if median_low(map(abs, steps)) >= modulus / 4 or not _keeps_step(steps, left):
        return None
    borrowed = list(figures)
    for row, figure in enumerate(figures):
        if figure and len(figure.digits) == length:
            borrowed[row] = _borrowed(figure, [column[row] for column in left[-3:]], step)
    roughness, own_roughness = _roughness(borrowed, signed=False), _roughness(own, signed=False)
    if SMOOTHER * roughness < own_roughness:
        return borrowed
    # A column that prints leading digits which its neighbour has already is lending to itself.
    lends_to_itself = any(
        figure and beside and figure.digits[:-length] == beside.digits[:-length] != ""
        for figure, beside in zip(figures, left[-1], strict=True)
    )
    goes_on = len(left) > 1 or _subdivides_rows(steps, left[-1], modulus)
    return borrowed if goes_on and roughness <= own_roughness and not lends_to_itself else None


def _keeps_step(steps: Sequence[int], left: Sequence[Figures]) -> bool:
    """Whether a row goes on by about its last step, as it does not into a column of differences."""
    pairs = zip(*left[-2:], strict=True) if len(left) > 1 else ()
    before = [abs(right.units) - abs(other.units) for other, right in pairs if other and right]
    last = median_low(before or steps)
    return abs(median_low(steps) - last) <= max(2, abs(last) / 2)


def _borrowed(figure: Figure, neighbours: Figures, step: int) -> Figure:
    """Three neighbours are asked, so that a misprint in one is not passed along the row."""
    lenders = [
        (abs(neighbour.units) + distance * step, neighbour)
        for distance, neighbour in enumerate(reversed(neighbours), 1)
        if neighbour and _may_end(figure, neighbour)
    ]
    if not lenders:
        return figure
    size = median_low(size for size, _lender in lenders)
    return _with_size(figure, lenders[0][1], _nearest(figure, size))


def _subdivides_rows(steps: Sequence[int], left: Figures, modulus: int) -> bool:
    """Whether the steps from the left column are steady, and smaller than those from row to row."""
    sizes = [abs(figure.units) for figure in left if figure]
    if len(steps) < 2:
        return False
    row_step = median_low(abs(after - before) for before, after in pairwise(sizes))
    unsteadiness = median_low(abs(after - before) for before, after in pairwise(steps))
    is_steady = unsteadiness <= max(1, min(row_step, modulus / 4) / 4)
    return is_steady and median_low(map(abs, steps)) < row_step


def _shorter_than_one_above(figures: Figures) -> Iterator[Figure]:
    longest: Figure | None = None
    for figure in filter(None, figures):
        if longest and _may_end(figure, longest):
            yield figure
        if not longest or len(figure.digits) > len(longest.digits):
            longest = figure


def _may_end(short: Figure, full: Figure) -> bool:
    """Whether one figure has the form of the other's last digits."""
    if short.power is not None or short.barred or short.parentheses != full.parentheses:
        return False
    if short.marks or full.marks:
        is_tail = short.marks not in ("", full.marks) and full.marks.endswith(short.marks)
        return is_tail and short.decimals == full.decimals
    if full.decimals and not short.decimals and len(short.digits) == full.decimals:
        return True  # The point goes with the leading digits.
    return len(short.digits) < len(full.digits) and short.decimals in (None, full.decimals)


def _modulus(short: Figure) -> int:
    """How many units make one of the last digit that a short figure leaves out."""
    if short.marks:
        return int(60 ** (short.sixtieths + 1) * 10 ** (short.decimals or 0))
    return int(10 ** len(short.digits))


def _nearest(short: Figure, size: int) -> int:
    return nearest_with_ending(size, abs(short.units), _modulus(short))


def _with_leading_digits(short: Figure, lender: Figure) -> Figure:
    width = len(short.digits)
    if short.marks:
        width = 2 * (short.sixtieths + 1) + (short.decimals or 0)
    return _in_form_of(lender, short, lender.digits[:-width] + short.digits.zfill(width))


def _with_size(short: Figure, lender: Figure, size: int) -> Figure:
    """The short figure, completed to so many units."""
    scale = 10 ** (lender.decimals or 0)
    whole, fraction = divmod(size, scale)
    digits = str(scale + fraction)[1:]
    for _place in range(lender.sixtieths):
        whole, place = divmod(whole, 60)
        digits = f"{place:02}{digits}"
    return _in_form_of(lender, short, f"{whole or ''}{digits}".zfill(len(lender.digits)))


def _in_form_of(lender: Figure, short: Figure, digits: str) -> Figure:
    """A sign is left out with the leading digits, unless the short figure has its own."""
    return lender.with_digits(digits, lender.decimals)._replace(
        negative=short.negative if short.signed else lender.negative,
        signed=short.signed,
        carry=short.carry,
    )


def _magnitude(figure: Figure) -> float:
    return math.log10(figure.number) - (figure.decimals or 0) + (figure.power or 0)


def _roughness(figures: Iterable[Figure | None], signed: bool = True) -> float:
    """Sum the sizes of the second differences, or of the first where there are only two values."""
    values = [_as_float(figure) for figure in figures if figure]
    if not signed:
        values = [abs(value) for value in values]
    rises = [after - before for before, after in pairwise(values)]
    bends = [after - before for before, after in pairwise(rises)]
    return sum(map(abs, bends or rises))


def _as_float(figure: Figure) -> float:
    # Floats end near 1e308, and a figure may have 200 digits.
    exponent = min((figure.power or 0) - (figure.decimals or 0), 100)
    return figure.units * 10.0**exponent
