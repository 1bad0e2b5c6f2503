"""The one model behind every diagnosis: a figure is its value, moved, blurred and rounded.

Now and then it is misprinted instead. Costs are in bits: −log₂ of the chance of what was printed.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.collate.diagnose.evidence import Series, excess

__all__ = ["Array", "Mask", "Model", "Sample", "Statement", "bits", "misprint_bits", "thinned"]

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

_MISPRINT_RATE = 0.02
_SHARPEST = 1e-4
"""The least blur, in units: a tie may go either way."""
_HUGE = 10**15
_MOST_CELLS = 2000


class Sample:
    """The cells of some columns, end to end, in units of the last place."""

    def __init__(self, columns: Sequence[Series]) -> None:
        self.columns = columns
        self.is_coarse = columns[0].is_coarse
        self.owner = np.repeat(np.arange(len(columns)), [len(c.off) for c in columns])
        cells = [series.cells[row] for series in columns for row in series.off]
        self.off = _floats(units for series in columns for units in series.off.values())
        self.excess = np.array([excess(cell) for cell in cells])
        self.value = np.array([cell.units for cell in cells], float) + self.excess
        modes = np.array([series.column.rounding for series in columns])[self.owner]
        # To cut off is to round what is half a unit less.
        half = np.where((self.excess != 0) | self.is_coarse, 0.5, 0)
        down = -np.sign(self.value) * half
        own = np.select(
            [modes == "down", modes == "floor", modes == "ceiling"], [down, -half, half]
        )
        self.truncation: Array = down - own
        self.residual: Array = self.off - self.excess - own

    def residual_if(self, truncated: bool) -> Array:
        return self.residual - self.truncation if truncated else self.residual

    def by_column(self, values: Array | Mask) -> Array:
        return np.bincount(self.owner, values, len(self.columns)).astype(float)

    def whole_pages(self, chosen: Mask) -> Mask:
        """The columns of every page that has one of these."""
        pages = {series.page for series, kept in zip(self.columns, chosen, strict=True) if kept}
        return np.array([series.page in pages for series in self.columns])


def _floats(numbers: Iterable[int]) -> Array:
    return np.array([max(-_HUGE, min(number, _HUGE)) for number in numbers], float)


class Statement(NamedTuple):
    text: str
    details: Mapping[str, Any] = {}


@dataclass(frozen=True)
class Model:
    kind: str
    """Empty where nothing moves the values, but they may be truncated or noisy."""
    shift: Array
    cost: float = 0
    """The bits that it takes to state it."""
    state: Callable[[], Statement] = field(default=lambda: Statement(""))
    blur: Array | float = 0
    """The standard error of the shift."""
    truncated: bool = False
    noisy: bool = False
    from_entries: bool = False
    """It starts from rounded entries, so it needs no unrounded values."""
    options: Sequence[str] = ()
    """Those with which diff would expect these figures."""

    def left(self, sample: Sample) -> Array:
        """Return what is left of each residual once the model's own effect is taken off."""
        return sample.residual_if(self.truncated) - self.shift


def misprint_bits(units: Array, is_coarse: bool) -> Array:
    """The cost of a misprint's size. Small ones are cheap, so that they pass for no cause."""
    size = np.maximum(np.abs(units), 1)
    return np.where(size < 1.5, 2 if is_coarse else 1.3, 3 + 2 * np.log2(size))


def bits(left: Array, blur: Array | float, is_coarse: bool) -> Array:
    """The cost of each figure that lies so far from where a model puts it."""
    blur = np.maximum(blur, _SHARPEST)
    near = -np.minimum(np.abs(left), 2 + 8 * blur)
    if is_coarse:  # The value lies anywhere within half a unit of the one that is given.
        ramps = [_ramp((near + step) / blur) for step in (-1, 0, 1)]
        chance = blur * np.maximum(ramps[0] - 2 * ramps[1] + ramps[2], 0)
    else:
        chance = _normal((near + 0.5) / blur) - _normal((near - 0.5) / blur)
    misprint = _MISPRINT_RATE * np.exp2(-misprint_bits(left, is_coarse))
    cost: Array = -np.log2((1 - _MISPRINT_RATE) * chance + misprint)
    return cost


def _normal(z: Array) -> Array:
    """The normal distribution function, to 2e-4."""
    return 0.5 + 0.5 * np.tanh(z * (0.7978846 + 0.0356774 * z * z))


def _ramp(z: Array) -> Array:
    """Its integral."""
    density: Array = np.exp(-0.5 * np.minimum(z * z, 200)) / np.sqrt(2 * np.pi)
    return z * _normal(z) + density


def thinned(use: Mask) -> NDArray[np.intp]:
    """Enough of these cells for a search that tries many values."""
    places = np.flatnonzero(use)
    if len(places) <= _MOST_CELLS:
        return places
    return np.sort(np.random.default_rng(0).choice(places, _MOST_CELLS, replace=False))
