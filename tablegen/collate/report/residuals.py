"""Printed less unrounded, in units of the last place: within ±½ wherever the print is right."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from tablegen.arithmetic import exact
from tablegen.collate.matches import Place
from tablegen.collate.results import PageResult

__all__ = ["Bar", "histogram", "residuals"]

_REACH = 3
_BARS_PER_UNIT = 4
_HUGE = 10**60


class Bar(NamedTuple):
    label: str
    tick: str
    """The value at its left edge, if the axis shows that."""
    cells: int
    height: float
    """From 0 to 1, by the square root of the count, so that a single cell shows."""
    rounds: bool


def residuals(page: PageResult) -> dict[Place, float]:
    """Of the cells that were compared."""
    off = {finding.place: finding.units or 0 for finding in page.findings}
    doubtful = {remark.place for remark in page.review}
    return {
        place: max(-_HUGE, min(off.get(place, 0), _HUGE))
        + float(cell.units - exact(cell.unrounded) * 10**cell.decimals)
        for place in page.match.readings
        if place not in doubtful and (cell := page.match.cell(place))
    }


def _bar_of(residual: float) -> int:
    """An exact tie belongs with the rounding errors."""
    index = math.floor(residual * _BARS_PER_UNIT) - (residual == 0.5)
    return max(-_REACH * _BARS_PER_UNIT - 1, min(index, _REACH * _BARS_PER_UNIT))


def histogram(values: Iterable[float]) -> list[Bar]:
    """The first and last bars take all that lies beyond the axis."""
    counts = Counter(map(_bar_of, values))
    most, end = max(counts.values(), default=1), _REACH * _BARS_PER_UNIT
    bars = []
    for index in range(-end - 1, end + 1):
        low, high = index / _BARS_PER_UNIT, (index + 1) / _BARS_PER_UNIT
        label = {-end - 1: f"below {high:g}", end: f"above {low:g}"}.get(
            index, f"{low:g} to {high:g}"
        )
        tick = f"{low:+g}".replace("+0", "0") if low.is_integer() else ""
        height = math.sqrt(counts[index] / most)
        rounds = -0.5 <= low < 0.5
        bars.append(
            Bar(label.replace("-", "−"), tick.replace("-", "−"), counts[index], height, rounds)
        )
    return bars
