"""Puts back the leading digits that a table leaves out, down a column or along its rows.

A short figure is one that leaves them out. Nothing is put back unless that is the column's habit
and makes it much smoother, so a figure that has lost a digit by a misprint stays as it is printed.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median_low

from tablegen.tabulation.figures import Figure
from tablegen.tabulation.inference import commonest
from tablegen.tabulation.restoration import SMOOTHER, Figures, bends_of, roughness_of

__all__ = ["borrow_along_rows", "nearest_with_ending", "restore_down", "short_length"]

FEWEST_SHORT = 3
"""One or two short figures in a long column are misprints, and no habit of the printer's."""
SHORT_SHARE = 1 / 2
"""In a column of a few rows, two short figures are a habit if they are this share of it."""
EVEN_SHARE = 0.8
"""Labels go by one step in this share of their rows. The rest may be misread."""
BORROWING_SHARE = 0.5
"""A column that borrows along its rows has at least this share of short figures."""


def nearest_with_ending(size: int, ending: int, modulus: int) -> int:
    """Return the number nearest to `size` that leaves `ending` on division by `modulus`."""
    nearest = size + (ending - size + modulus // 2) % modulus - modulus // 2
    return nearest if nearest >= 0 else nearest + modulus


def short_length(figures: Figures) -> int:
    """Find how many digits the column's short figures keep; 0 if it leaves none out."""
    best, least = 0, math.inf
    for length in _common_short_lengths(figures):
        restored = restore_down(figures, length)
        roughness = roughness_of(restored, signed=False)
        is_possible = _could_keep(restored, length) and not _dwindles(figures, restored, length)
        if roughness < least and is_possible:
            best, least = length, roughness
    if best and SMOOTHER * least < roughness_of(figures, signed=False):
        return best
    return _length_without_degrees(figures)


def _common_short_lengths(figures: Figures) -> list[int]:
    counts = Counter(len(figure.digits) for figure in _shorter_than_one_above(figures))
    marked = {len(figure.digits) for figure in figures if figure and figure.carry}
    enough_if_long = max(2, SHORT_SHARE * sum(figure is not None for figure in figures))
    return [
        length
        for length, count in counts.most_common()
        if count >= FEWEST_SHORT or (count >= enough_if_long and length > 2) or length in marked
    ]


def _could_keep(restored: Figures, length: int) -> bool:
    """Whether a printer would have kept so many digits of this column."""
    if length == 1:
        # Only labels keep a single digit. In any other column, single digits are dying away.
        return _has_even_steps(restored)
    # Leading digits are left out because they repeat, which they do not if the steps are large.
    sizes = [figure.number for figure in restored if figure]
    return bool(median_low(abs(b - a) for a, b in pairwise(sizes)) < 10**length)


def _dwindles(figures: Figures, restored: Figures, length: int) -> bool:
    """Whether the figures get shorter only because they fall, as reciprocals do."""
    printed, whole = ([figure.number for figure in each if figure] for each in (figures, restored))
    if any(after >= before for before, after in pairwise(printed)):
        return False
    falls_when_restored = all(after < before for before, after in pairwise(whole))
    longer = 10 ** (length - 1)
    is_padded = any(figure and figure.digits.startswith("0") for figure in figures)
    loses_another = any(after < longer <= before for before, after in pairwise(printed))
    return not falls_when_restored or (loses_another and not is_padded)


def _has_even_steps(figures: Figures) -> bool:
    """Whether nearly every figure is one and the same step on from the last."""
    steps = [after.value - before.value for before, after in pairwise(filter(None, figures))]
    usual = commonest(steps, Fraction(0))
    return bool(usual) and steps.count(usual) >= EVEN_SHARE * len(steps)


def _length_without_degrees(figures: Figures) -> int:
    """Minutes under degrees are short even in uneven steps, if the column then runs one way."""
    tails = [figure for figure in _shorter_than_one_above(figures) if figure.marks]
    if len(tails) < 2:
        return 0
    length = max(len(figure.digits) for figure in tails)
    sizes = [abs(figure.value) for figure in restore_down(figures, length) if figure]
    return length if sizes in (sorted(sizes), sorted(sizes, reverse=True)) else 0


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
    length = commonest((len(figure.digits) for figure in figures if figure), 0)
    steps = _steps_from_left(figures, left[-1], length)
    if not (steps and _keeps_step(steps, left)):
        return None
    borrowed = list(figures)
    for row, figure in enumerate(figures):
        if figure and len(figure.digits) == length:
            neighbours = [column[row] for column in left[-3:]]
            borrowed[row] = _borrowed(figure, neighbours, median_low(steps))
    roughness, own_roughness = _roughness_in_units(borrowed), _roughness_in_units(own)
    if SMOOTHER * roughness < own_roughness:
        return borrowed
    # With no carry on the page, borrowing makes it no smoother, and the steps alone must show it.
    if roughness > own_roughness or _lends_to_itself(figures, left[-1], length):
        return None
    return borrowed if len(left) > 1 or _subdivides_rows(steps, left[-1], 10**length) else None


def _roughness_in_units(figures: Figures) -> float:
    """A point that is borrowed makes every value smaller, which must not pass for smoothness."""
    return bends_of([abs(figure.units) for figure in figures if figure])


def _steps_from_left(figures: Figures, left: Figures, length: int) -> list[int]:
    """Measure how far each short figure lies from its left neighbour, in units.

    Return nothing unless most figures have this length and lie near their neighbours.
    """
    pairs = [
        (figure, abs(beside.units))
        for figure, beside in zip(figures, left, strict=True)
        if figure and beside and len(figure.digits) == length and _may_end(figure, beside)
    ]
    if length < 2 or len(pairs) < max(BORROWING_SHARE * sum(map(bool, figures)), 1):
        return []
    steps = [_nearest(figure, size) - size for figure, size in pairs]
    return steps if median_low(map(abs, steps)) < _modulus(pairs[0][0]) / 4 else []


def _lends_to_itself(figures: Figures, left: Figures, length: int) -> bool:
    """Whether the column prints any leading digits that its left neighbour has already."""
    return any(
        figure and beside and figure.digits[:-length] == beside.digits[:-length] != ""
        for figure, beside in zip(figures, left, strict=True)
    )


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
