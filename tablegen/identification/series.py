"""A printed column as plain numbers: its labels, its values, and the numbers in its heads."""

import functools
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tablegen.identification.floats import Array
from tablegen.identification.quantities import Value
from tablegen.tabulation.cells import Cell

__all__ = ["Axis", "Series", "numbers_in"]

_SAMPLE_SIZE, _FEWEST_TELLING = 10, 4
_FLOAT_ERROR = 1e-11
"""The relative error to which SciPy's functions are trusted. mpmath tests the further digits."""
_LARGEST = 10**300

_VULGAR = {
    "½": "1/2", "¼": "1/4", "¾": "3/4", "⅓": "1/3", "⅔": "2/3",
    "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8",
}  # fmt: skip
_PLAIN_DIGITS = str.maketrans(
    {sign: f" {text}" for sign, text in _VULGAR.items()}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉·,'\"", "0123456789..′″", strict=True))
)
_NUMBER = re.compile(
    r"(?P<degrees>[0-9]{1,3}) ?° ?(?P<minutes>[0-9]{1,2}) ?′(?: ?(?P<seconds>[0-9]{1,2}) ?″)?"
    r"|(?:(?P<whole>[0-9]{1,3}) +)?(?P<fraction>[0-9]{1,2}/[1-9][0-9]?)"
    r"|(?P<decimal>[0-9]{0,9}\.[0-9]{1,9}|[0-9]{1,9})|∞"
)


def numbers_in(texts: Iterable[str]) -> tuple[Value, ...]:
    """Find the numbers in heads or titles, once each. An angle comes in degrees."""
    found = (match for text in texts for match in _NUMBER.finditer(_tidy(text)))
    return tuple(dict.fromkeys(map(_number, found)))


def _tidy(text: str) -> str:
    return re.sub(r"(?<=[0-9]) ?\. ?(?=[0-9])", ".", text.translate(_PLAIN_DIGITS))


def _number(match: re.Match[str]) -> Value:
    if match[0] == "∞":
        return math.inf
    parts = {name: Fraction(text or 0) for name, text in match.groupdict().items()}
    return parts.pop("minutes") / 60 + parts.pop("seconds") / 3600 + sum(parts.values())


@dataclass(frozen=True, eq=False)
class Axis:
    """The arguments of a panel's rows."""

    labels: Mapping[int, Value]
    """By row."""
    marked_unit: str = ""
    """The name of the unit that their marks show, if they have any."""
    is_counted: bool = False
    """The rows have no labels, and these only count them."""
    period: int = 0
    """After which the printed labels begin again, if they do. These count on."""

    @property
    def has_negative_labels(self) -> bool:
        return bool(min(self.labels.values()) < 0)

    @functools.cached_property
    def step(self) -> Fraction:
        """The commonest, from one row down to the next. Zero if there is no second row."""
        finite = [label for label in self.labels.values() if label != math.inf]
        steps = Counter(b - a for a, b in pairwise(finite) if a != b)
        return Fraction(steps.most_common(1)[0][0]) if steps else Fraction(0)

    @functools.cached_property
    def in_floats(self) -> Array:
        return np.array(list(self.labels.values()), float)


@dataclass(frozen=True, eq=False)
class Series:
    axis: Axis
    cells: Mapping[int, Cell]
    """By row, for the rows that have both a label and a figure."""
    doubted: frozenset[int] = frozenset()
    """The rows whose figures may have been misread."""
    head_numbers: Sequence[Value] = ()
    page_numbers: Sequence[Value] = ()
    """Those in the spanning heads, the titles and the notes."""
    page_text: str = ""
    """The heads, titles and notes, which may name an ellipsoid."""
    width: int = 1
    """How many columns of entries its table has."""
    line: int = 0
    """Which line of its rows it is set on."""
    words: Mapping[int, str] = field(default_factory=dict)
    """What stands in place of a figure, by row."""

    @functools.cached_property
    def labels(self) -> Array:
        return np.array([self.axis.labels[row] for row in self.cells], float)

    @functools.cached_property
    def values(self) -> Array:
        return np.array(
            [max(-_LARGEST, min(c.value, _LARGEST)) for c in self.cells.values()], float
        )

    @functools.cached_property
    def last_places(self) -> Array:
        places = (
            max(Fraction(1, _LARGEST), min(c.last_place, _LARGEST)) for c in self.cells.values()
        )
        return np.array(list(places), float)

    @functools.cached_property
    def units(self) -> Array:
        """The last places, or what floating point can tell where that is coarser."""
        return np.maximum(self.last_places, _FLOAT_ERROR * np.abs(self.values))

    @functools.cached_property
    def is_trusted(self) -> NDArray[np.bool_]:
        return np.array([row not in self.doubted for row in self.cells], bool)

    @functools.cached_property
    def sample(self) -> "Series":
        """A few entries from top to bottom: those that tell most, if there are enough of them."""
        rows = list(self.cells)
        changing = rows[:1] + [b for a, b in pairwise(rows) if self._differ(a, b)]
        telling = [row for row in changing if self.cells[row].units]
        choices = ([row for row in telling if row not in self.doubted], telling)
        rows = next((some for some in choices if len(some) > _SAMPLE_SIZE / 2), rows)
        places = np.linspace(0, len(rows) - 1, min(_SAMPLE_SIZE, len(rows))).round().astype(int)
        return replace(self, cells={rows[place]: self.cells[rows[place]] for place in places})

    @property
    def is_telling(self) -> bool:
        """Whether it has enough different entries to be known by itself."""
        return len({cell.units for cell in self.sample.cells.values()}) >= _FEWEST_TELLING

    def _differ(self, one_row: int, other_row: int) -> bool:
        return self.cells[one_row].units != self.cells[other_row].units

    @functools.cached_property
    def tolerances(self) -> Array:
        """How far from its formula an entry of an old table may lie: a first, loose test."""
        return 4 * self.units + 2e-5 * np.abs(self.values)
