"""How regularly a column of texts runs, as evidence of a table's structure.

The numbers here are rough measures, taken before it is known what the columns are. No entry gets
its value from them.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tablegen.tabulation.figures import VULGAR_FRACTIONS

__all__ = [
    "Shape",
    "common_shape",
    "digits_in",
    "is_even",
    "is_round",
    "roughness",
    "shape_of",
    "smoothest_numbers",
]

HIGHEST_ORDER = 7
KEPT_SHARE = 0.7
"""Of the differences, the smallest count. The rest may come of misprints and misreadings."""
FEWEST_DIFFERENCES = 3
ROUND_DIGITS = 3
MOST_DIGITS = 60
"""A longer run of digits is measured by its end alone."""

_POWER = re.compile(r"^\W*\d{1,3} ?\)(?= ?-?\d)|(?<=\d) ?(?:\(\W*\d{1,3}\)|[eE][-+]?\d+|× ?10.*)$")
_AS_DECIMALS = str.maketrans({sign: f".{digits}" for sign, digits in VULGAR_FRACTIONS.items()})
_PLACE = re.compile(r"\d+(?:[.,]\d+$)?")


class Shape(NamedTuple):
    """How a figure looks, whatever its value."""

    digits: int
    decimals: int

    def resembles(self, other: "Shape") -> bool:
        """Whether two could be neighbours. With significant figures, the point may move by one."""
        is_near = abs(self.digits - other.digits) <= 1 and abs(self.decimals - other.decimals) <= 1
        return is_near and bool(self.decimals) == bool(other.decimals)


@lru_cache(maxsize=20_000)
def digits_in(text: str) -> str:
    """Return a figure's digits, less its power of ten."""
    return re.sub(r"[^0-9]", "", _POWER.sub("", text).translate(_AS_DECIMALS))[-MOST_DIGITS:]


@lru_cache(maxsize=20_000)
def shape_of(text: str) -> Shape:
    """Count a figure's digits, and those after its last point or comma."""
    *whole, fraction = re.split(r"[.,·]", _POWER.sub("", text).translate(_AS_DECIMALS))
    return Shape(len(digits_in(text)), len(digits_in(fraction)) if whole else 0)


def common_shape(texts: Sequence[str]) -> Shape:
    """Return the commonest shape. Where many drop their decimals, that of those which have them."""
    shapes = list(map(shape_of, texts))
    with_decimals = [shape for shape in shapes if shape.decimals]
    counts = Counter(with_decimals if 3 * len(with_decimals) > len(shapes) else shapes)
    return max(counts, key=counts.__getitem__, default=Shape(0, 0))


def roughness(numbers: Sequence[int]) -> float:
    """Return the bits that a number takes, given those before it, by the best order of differences.

    An even progression takes none, rounded values of a function one or two, and random digits
    over three each.
    """
    best = _bits(numbers)
    for _order in range(min(HIGHEST_ORDER, len(numbers) - FEWEST_DIFFERENCES)):
        numbers = [after - before for before, after in pairwise(numbers)]
        best = min(best, _bits(numbers))
    return best


def smoothest_numbers(texts: Sequence[str]) -> list[int]:
    """Take the texts as counts of their last place, in whichever way they run most smoothly."""
    ways = list(dict.fromkeys(map(tuple, _ways_to_count(texts))))
    return list(ways[0] if len(ways) == 1 else min(ways, key=roughness))


def is_even(numbers: Sequence[int]) -> bool:
    """Whether the numbers go by one round step, which may widen, as labels do."""
    steps = [after - before for before, after in pairwise(numbers)]
    if len(steps) <= 3 or not is_round(usual := sorted(steps)[len(steps) // 2]):
        return False
    widened = {one for one, other in pairwise(steps) if one == other and one / usual >= 2}
    return sum(step == usual or step in widened for step in steps) > 0.75 * len(steps)


def is_round(step: int) -> bool:
    """Whether a step could be one between labels, as 5, 0.125 or 450 seconds could."""
    return 0 < len(str(abs(step)).strip("0")) <= ROUND_DIGITS


def _bits(numbers: Sequence[int]) -> float:
    kept = sorted(map(abs, numbers))[: math.ceil(KEPT_SHARE * len(numbers))]
    return sum(math.log2(1 + 2 * size) for size in kept) / max(len(kept), 1)


def _ways_to_count(texts: Sequence[str]) -> Iterator[list[int]]:
    """In tens or in sixties; as they stand, or with leading digits taken from the figure above."""
    signs = [-1 if re.match(r"\W*[-−–]", _POWER.sub("", text)) else 1 for text in texts]
    usual = common_shape(texts)
    spellings: list[tuple[list[str], Callable[[str], int]]] = [(_in_tens(texts, usual), int)]
    if sixties := _in_sixties(texts, usual):
        spellings.append((sixties, lambda digits: _from_sixties(digits, usual.decimals)))
    for column, count in spellings:
        for full in dict.fromkeys((tuple(column), _filled_down(column))):
            yield [sign * count(digits or "0") for sign, digits in zip(signs, full, strict=True)]


def _in_tens(texts: Sequence[str], usual: Shape) -> list[str]:
    """Each figure's digits, padded or cut to the usual number of decimals."""
    column = []
    for text in texts:
        digits, decimals = digits_in(text), shape_of(text).decimals
        is_whole = not decimals and len(digits) <= usual.digits - usual.decimals
        if usual.decimals and (decimals or is_whole) and len(digits) != usual.digits:
            digits = (digits + "0" * usual.decimals)[: len(digits) + usual.decimals - decimals]
        column.append(digits)
    return column


def _in_sixties(texts: Sequence[str], usual: Shape) -> list[str]:
    """Each figure's digits with its places two wide, or nothing if they cannot be sixtieths."""
    column = []
    for text in texts:
        places = _PLACE.findall(text.replace(",", " ") if ";" in text else text)
        padded = [place.zfill(2 + len(place.lstrip("0123456789"))) for place in places[1:]]
        column.append(digits_in("".join(places[:1] + padded)))
    last_places = [int(digits[: len(digits) - usual.decimals][-2:] or 0) for digits in column]
    return column if sum(place >= 60 for place in last_places) <= len(column) // 10 else []


def _from_sixties(digits: str, decimals: int) -> int:
    whole, fraction = divmod(int(digits), 10**decimals)
    count, weight = 0, 1
    while whole:
        whole, place = divmod(whole, 100)
        count, weight = count + place * weight, weight * 60
    return int(count * 10**decimals + fraction)


def _filled_down(column: Sequence[str]) -> tuple[str, ...]:
    filled, above = [], ""
    for digits in column:
        above = above[: max(len(above) - len(digits), 0)] + digits
        filled.append(above)
    return tuple(filled)
