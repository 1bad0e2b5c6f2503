"""The one score: evidence against chance, in bits, that a figure is a copy of an entry.

An entry's digits count only as far as they tell it from the entries above and below it. So a rare
run of digits weighs more than a common one, and a near miss is evidence too.
"""

import functools
import math
from typing import NamedTuple

from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import Figure

__all__ = [
    "ALIKE",
    "DIGIT",
    "RESPELT",
    "UNLIKE",
    "ExpectedFigure",
    "agreeing_digits",
    "evidence",
    "expected_figure",
]

DIGIT = math.log2(10)
UNLIKE = -4.0
"""A figure that is nothing like its entry: one in sixteen, on a bad page."""
ALIKE = -1.0
"""With approximate scoring, a figure that at least begins as its entry does."""
NEAR_MISS = 2.0
"""The cost of being near the entry and not on it."""
NEAR_UNITS = 3
"""Rounding, truncation and too few guard digits move a figure no further."""
SLIP, MOST_FOR_A_SLIP = 8.0, 3.0
"""The cost of one wrong, lost or exchanged digit; a neighbouring column may differ as little."""
RESPELT = 0.5
"""The cost of another unit, dropped zeros, or leading digits left out."""
NO_MINUS, STRAY_MINUS, OTHER_POWER = 1.5, 3.0, 3.0
"""A head may carry the minus, so its absence costs less than its presence."""


class ExpectedFigure(NamedTuple):
    """An entry of a panel, in the terms of `Figure`."""

    digits: str
    number: int
    key: str
    decimals: int
    negative: bool
    power: int | None
    bits: float
    """What an exact copy of it is worth."""
    unpadded: str = ""
    """For a sexagesimal entry, its digits when a place below 10 has only one: 127 for 1 2 7."""

    @property
    def least_for_a_copy(self) -> float:
        """A figure with so many bits has the entry's digits, however it spells them."""
        return self.bits - 2 * RESPELT

    def is_respelt_as(self, figure: Figure) -> bool:
        """Whether the figure is the entry with other digits: in unpadded places, or barred."""
        if figure.barred:
            return self.negative and figure.units == -self.number
        return bool(self.unpadded) and " " in figure.body and figure.number == int(self.unpadded)


def expected_figure(cell: Cell, neighbour: Cell | None = None) -> ExpectedFigure:
    """Describe a cell for scoring. It is worth less where its `neighbour` is close to it."""
    digits, decimals = cell.digits, cell.printed_decimals
    number = int(digits)
    step = abs(cell.units - neighbour.units) if neighbour else number
    bits = min(math.log2(2 + step) + 2, DIGIT * len(str(number)))
    power = decimals - cell.decimals if cell.notation.power and cell.units else None
    negative = cell.units < 0 and not cell.notation.barred
    unpadded = _unpadded(cell, digits) if cell.notation.sexagesimal else ""
    key = digits.strip("0") or "0"
    return ExpectedFigure(digits, number, key, decimals, negative, power, bits, unpadded)


def _unpadded(cell: Cell, digits: str) -> str:
    """Return "" if no place has a zero in front."""
    end = len(digits) - cell.printed_decimals
    start = end - 2 * cell.sixtieths
    places = "".join(str(int(digits[at : at + 2])) for at in range(start, end, 2))
    return digits[:start] + places + digits[end:] if len(places) < end - start else ""


def evidence(figure: Figure, entry: ExpectedFigure, approximate: bool = False) -> float:
    """Weigh a figure against an entry.

    If `approximate`, any figure nearer to the entry than to its neighbours counts for it.
    """
    if figure.number == entry.number and (figure.decimals or 0) == entry.decimals:
        bits = entry.bits
    elif not figure.digits:
        return UNLIKE
    elif len(figure.digits) > 3 and entry.digits.endswith(figure.digits):
        bits = min(entry.bits, DIGIT * len(figure.digits)) - RESPELT
    elif figure.key == entry.key and len(entry.key) > 2:
        bits = entry.bits - RESPELT
    else:
        bits = _inexact_evidence(figure, entry, approximate)
    if figure.negative != entry.negative and entry.number:
        bits -= STRAY_MINUS if figure.negative else NO_MINUS
    if figure.power != entry.power and None not in (figure.power, entry.power):
        bits -= OTHER_POWER
    return max(bits, UNLIKE)


def _inexact_evidence(figure: Figure, entry: ExpectedFigure, approximate: bool) -> float:
    """Compare the digits as they stand, and with trailing zeros added or taken away."""
    if (entry.unpadded or figure.barred) and entry.is_respelt_as(figure):
        return entry.bits - RESPELT
    bits = _by_digits(figure.digits, entry, approximate)
    lacking = entry.decimals - (figure.decimals or 0)
    if lacking > 0 and (figure.power is None or entry.power is not None):
        return max(bits, _by_digits(figure.digits + "0" * lacking, entry, approximate))
    if lacking < 0 and not figure.digits[lacking:].strip("0"):
        return max(bits, _by_digits(figure.digits[:lacking], entry, approximate))
    return bits


@functools.lru_cache(maxsize=50_000)
def _by_digits(written: str, entry: ExpectedFigure, approximate: bool) -> float:
    """Weigh a run of digits, which may be the entry's last ones, or have one lost or added."""
    if int(written or 0) == entry.number:
        return entry.bits - RESPELT
    size, length = len(written), len(str(entry.number))
    right, bits = entry.digits.zfill(size), entry.bits
    if size < length and length >= 4:
        if size < 2:
            return UNLIKE
        if size == length - 1 >= 4 and _has_one_more(right[-length:], written):
            return _slip(bits)
        right, bits = right[-size:], min(bits, DIGIT * size) - RESPELT
    elif size == len(entry.digits) + 1 > 4 and _has_one_more(written, entry.digits):
        return _slip(bits)
    return _by_difference(written, right, bits, length, approximate)


def _by_difference(written: str, right: str, bits: float, length: int, approximate: bool) -> float:
    """Weigh digits against the `right` ones, which are worth `bits` and end so long an entry."""
    number, size = int(written or 0), len(written)
    apart = abs(number - int(right))
    if not apart:
        return bits
    near = bits - NEAR_MISS - math.log2(2 * apart + 1)
    if apart <= NEAR_UNITS:
        # The end of a figure is near too many by chance.
        return near if size > 3 or size >= length - 1 else min(near, 0)
    pairs = enumerate(zip(written.zfill(len(right)), right, strict=True))
    wrong = [at for at, (own, other) in pairs if own != other]
    is_exchange = len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(written) == sorted(right)
    slip = _slip(bits) if size >= 4 and (len(wrong) == 1 or is_exchange) else UNLIKE
    if not approximate:
        return slip
    is_alike = 2 * len(wrong) <= min(size, length) or apart * 50 < number
    return max(near, slip, bits - SLIP / 2 * (len(wrong) + 1), ALIKE if is_alike else UNLIKE)


def _slip(bits: float) -> float:
    return min(bits - SLIP, MOST_FOR_A_SLIP)


def _has_one_more(longer: str, shorter: str) -> bool:
    """Whether dropping any digit but the first makes the one into the other."""
    if longer[1:] == shorter:
        return False
    at = next((i for i, digit in enumerate(shorter) if digit != longer[i]), len(shorter))
    return longer[at + 1 :] == shorter[at:]


def agreeing_digits(figure: Figure, entry: ExpectedFigure) -> int:
    """Count the digits that agree, less those that do not.

    This tells a whole figure from one group of it, and from two figures run together.
    """
    size = len(figure.digits)
    is_respelt = figure.key == entry.key and size <= len(entry.digits)
    if figure.number == entry.number or is_respelt or entry.is_respelt_as(figure):
        count = min(size, len(entry.digits))
    else:
        pairs = zip(figure.digits[::-1], entry.digits[::-1], strict=False)
        count = 2 * sum(own == right for own, right in pairs) - size
        if size == len(entry.digits):
            count = max(count, size - len(str(abs(figure.number - entry.number))))
    has_power = figure.power is not None and entry.power is not None
    return max(count, 0) + (2 if has_power else 0)
