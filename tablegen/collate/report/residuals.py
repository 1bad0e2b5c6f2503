"""Printed less unrounded, in units of the last place: within ±½ wherever the print is right."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from tablegen.collate.diagnose.evidence import excess
from tablegen.collate.matches import Place
from tablegen.collate.results import PageResult

__all__ = ["Bar", "Scatter", "before_and_after", "histogram", "residuals", "shades"]

_REACH = 3
_BARS_PER_UNIT = 4
_HUGE = 10**60


class Bar(NamedTuple):
    low: float
    cells: int
    height: float
    """From 0 to 1, by the square root of the count, so that a single cell shows."""


class PlotColumn(NamedTuple):
    """A column's stretch of a scatter plot."""

    label: str
    start: float
    width: float


class Scatter(NamedTuple):
    """A page's columns, one after another. Lengths across are fractions of the plot."""

    reach: float
    """The axis runs so many units up and down."""
    dots: list[tuple[float, float, bool]]
    """Across, up from −1 to 1, and whether it is an unexplained finding."""
    columns: list[PlotColumn]
    diagnosed: list[tuple[float, float]]
    """The start and width of each stretch in which a diagnosis holds."""


def residuals(page: PageResult) -> dict[Place, float]:
    """Return those of the cells that were compared."""
    untested = {remark.place for remark in page.untested}
    return {
        place: max(-_HUGE, min(units, _HUGE)) - excess(cell)
        for place, units in page.units_off.items()
        if place not in untested and (cell := page.match.cell(place))
    }


def histogram(values: Iterable[float]) -> list[Bar]:
    """Count the residuals. The first and last bars take all that lies beyond the axis."""
    end = _REACH * _BARS_PER_UNIT
    # A tie counts as rounding, whichever way it went.
    indices = (math.floor((0.49 if value == 0.5 else value) * _BARS_PER_UNIT) for value in values)
    counts = Counter(max(-end - 1, min(index, end)) for index in indices)
    most = max(counts.values(), default=1)
    return [
        Bar(index / _BARS_PER_UNIT, counts[index], math.sqrt(counts[index] / most))
        for index in range(-end - 1, end + 1)
    ]


def shades(values: Mapping[Place, float], panel: int) -> dict[float, list[Place]]:
    """Group a panel's cells by shade: a depth of colour from −1 to 1, signed as the value is."""
    found = defaultdict(list)
    for place, value in values.items():
        if place.panel == panel:
            found[math.copysign(round(min(0.1 + 0.5 * abs(value), 1), 1), value)].append(place)
    return found


def before_and_after(page: PageResult, values: Mapping[Place, float]) -> tuple[Scatter, Scatter]:
    """Plot the page's residuals as printed, and less all that its diagnoses expect."""
    left = {
        place: value - sum(diagnosis.expected.get(place, 0) for diagnosis in page.diagnoses)
        for place, value in values.items()
    }
    return _scatter(page, values), _scatter(page, left)


def _scatter(page: PageResult, values: Mapping[Place, float]) -> Scatter:
    """Misprints do not stretch the axis: they stand at its ends."""
    places = sorted(values, key=lambda place: (place.panel, place.column, place.row))
    misprints = {finding.place for finding in page.findings if not finding.cause}
    widest = max([1.5, *(abs(values[place]) for place in places if place not in misprints)])
    decade = 10 ** math.floor(math.log10(widest))
    reach = next(decade * step for step in (1.5, 2, 3, 5, 10) if decade * step >= widest)
    width = 1 / max(len(places), 1)
    starts = {place: index * width for index, place in enumerate(places)}
    dots = [
        (start + width / 2, max(-1, min(values[place] / reach, 1)), place in misprints)
        for place, start in starts.items()
    ]
    columns = []
    for _column, group in groupby(places, lambda place: (place.panel, place.column)):
        own = list(group)
        columns.append(PlotColumn(page.match.column_name(own[0]), starts[own[0]], len(own) * width))
    covered = {place for diagnosis in page.diagnoses for place in diagnosis.expected}
    runs = (list(run) for is_in, run in groupby(places, covered.__contains__) if is_in)
    diagnosed = [(starts[run[0]], len(run) * width) for run in runs]
    return Scatter(reach, dots, columns, diagnosed)
