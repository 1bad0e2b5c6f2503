"""The one score: evidence against chance, in bits, that a figure is a copy of an entry.

An entry's digits count only as far as they tell it from the entries above and below it. So a rare
run of digits weighs more than a common one, and a near miss is evidence too.
"""

import functools
import math
from typing import NamedTuple

from tablegen.tabulation.figures import Figure

__all__ = ["DIGIT", "UNLIKE", "Entry", "agreeing_digits", "entry_bits", "evidence"]

DIGIT = math.log2(10)
UNLIKE = -4.0
"""A figure that is nothing like its entry: one in sixteen, on a bad page."""
ALIKE = -1.0
"""One that begins as its entry does, when wrong pages are no longer a danger."""
WRONG = 2.0
"""The cost of being near the entry and not on it."""
NEAR_UNITS = 3
"""Rounding, truncation and too few guard digits move a figure no further."""
SLIP, MOST_FOR_A_SLIP = 8.0, 3.0
"""The cost of one wrong, lost or exchanged digit; a neighbouring column may differ as little."""
RESPELT = 0.5
"""The cost of another unit, dropped zeros, or leading digits left out."""
NO_MINUS, STRAY_MINUS, OTHER_POWER = 1.5, 3.0, 3.0
"""A head may carry the minus, so its absence costs less than its presence."""


class Entry(NamedTuple):
    digits: str
    number: int
    key: str
    decimals: int
    negative: bool
    power: int | None
    bits: float
    """What an exact copy of it is worth."""


def entry_bits(number: int, step: int) -> float:
    return min(math.log2(2 + step) + 2, DIGIT * len(str(number)))


def evidence(figure: Figure, entry: Entry, lenient: bool = False) -> float:
    """When `lenient`, any figure nearer to the entry than to its neighbours counts for it."""
    decimals = figure.decimals or 0
    if figure.number == entry.number and decimals == entry.decimals:
        bits = entry.bits
    elif not figure.digits:
        return UNLIKE
    elif len(figure.digits) > 3 and entry.digits.endswith(figure.digits):
        bits = min(entry.bits, DIGIT * len(figure.digits)) - RESPELT
    elif figure.key == entry.key and len(entry.key) > 2:
        bits = entry.bits - RESPELT
    else:
        bits = _by_digits(figure.digits, entry, lenient)
        if decimals < entry.decimals and (figure.power is None or entry.power is not None):
            padded = figure.digits + "0" * (entry.decimals - decimals)
            bits = max(bits, _by_digits(padded, entry, lenient))
        elif decimals > entry.decimals and not figure.digits[entry.decimals - decimals :].strip(
            "0"
        ):
            bits = max(bits, _by_digits(figure.digits[: entry.decimals - decimals], entry, lenient))
    if figure.negative != entry.negative and entry.number:
        bits -= STRAY_MINUS if figure.negative else NO_MINUS
    if figure.power != entry.power and None not in (figure.power, entry.power):
        bits -= OTHER_POWER
    return max(bits, UNLIKE)


@functools.lru_cache(maxsize=50_000)
def _by_digits(written: str, entry: Entry, lenient: bool) -> float:
    number, size = int(written or 0), len(written)
    if number == entry.number:
        return entry.bits - RESPELT
    length = len(str(entry.number))
    right, bits = entry.digits.zfill(size), entry.bits
    if size < length >= 4:
        if size < 2:
            return UNLIKE
        if size == length - 1 >= 4 and _has_one_more(right[-length:], written):
            return min(bits - SLIP, MOST_FOR_A_SLIP)
        right, bits = right[-size:], min(bits, DIGIT * size) - RESPELT
    elif size == len(entry.digits) + 1 > 4 and _has_one_more(written, entry.digits):
        return min(bits - SLIP, MOST_FOR_A_SLIP)
    apart = abs(number - int(right))
    if not apart:
        return bits
    near = bits - WRONG - math.log2(2 * apart + 1)
    if apart <= NEAR_UNITS:
        # The end of a figure is near too many by chance.
        return near if size > 3 or size >= length - 1 else min(near, 0)
    wrong = [
        i
        for i, pair in enumerate(zip(written.zfill(len(right)), right, strict=True))
        if pair[0] != pair[1]
    ]
    exchanged = len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(written) == sorted(right)
    slip = (
        min(bits - SLIP, MOST_FOR_A_SLIP)
        if size >= 4 and (len(wrong) == 1 or exchanged)
        else UNLIKE
    )
    if not lenient:
        return slip
    is_alike = 2 * len(wrong) <= min(size, length) or apart * 50 < number
    return max(near, slip, bits - SLIP / 2 * (len(wrong) + 1), ALIKE if is_alike else UNLIKE)


def _has_one_more(longer: str, shorter: str) -> bool:
    """Whether dropping any digit but the first makes the one into the other."""
    if longer[1:] == shorter:
        return False
    at = next((i for i, digit in enumerate(shorter) if digit != longer[i]), len(shorter))
    return longer[at + 1 :] == shorter[at:]


def agreeing_digits(figure: Figure, entry: Entry) -> int:
    """Less those that disagree. It tells a whole figure from a part of one, or from two."""
    if figure.number == entry.number or (
        figure.key == entry.key and len(figure.digits) <= len(entry.digits)
    ):
        count = min(len(figure.digits), len(entry.digits))
    else:
        pairs = zip(figure.digits[::-1], entry.digits[::-1], strict=False)
        count = 2 * sum(a == b for a, b in pairs) - len(figure.digits)
        if len(figure.digits) == len(entry.digits):
            count = max(count, len(figure.digits) - len(str(abs(figure.number - entry.number))))
    return max(count, 0) + 2 * (figure.power is not None and entry.power is not None)
