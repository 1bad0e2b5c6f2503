"""Printed less unrounded, in units of the last place: within ±½ wherever the print is right."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tablegen.collate.diagnose.evidence import excess
from tablegen.collate.matches import Place
from tablegen.collate.results import Diagnosis, PageResult

__all__ = ["Bar", "Scatter", "before_and_after", "histogram", "residuals", "shades"]

_REACH = 3
_BARS_PER_UNIT = 4
_HUGE = 10**60


class Bar(NamedTuple):
    low: float
    cells: int
    height: float
    """From 0 to 1, by the square root of the count, so that a single cell shows."""


class Scatter(NamedTuple):
    reach: float
    """The axis runs so many units up and down."""
    dots: list[tuple[float, float, bool]]
    """Across from 0 to 1, up from −1 to 1, and whether it is an unexplained finding."""
    columns: list[float]
    """Where each column of the page begins."""


def residuals(page: PageResult) -> dict[Place, float]:
    """Of the cells that were compared."""
    return {
        place: max(-_HUGE, min(units, _HUGE)) - excess(cell)
        for place, units in page.units_off.items()
        if (cell := page.match.cell(place))
    }


def histogram(values: Iterable[float]) -> list[Bar]:
    """The first and last bars take all that lies beyond the axis. A tie counts as rounding."""
    end = _REACH * _BARS_PER_UNIT
    indices = (math.floor(value * _BARS_PER_UNIT) - (value == 0.5) for value in values)
    counts = Counter(max(-end - 1, min(index, end)) for index in indices)
    most = max(counts.values(), default=1)
    return [
        Bar(index / _BARS_PER_UNIT, counts[index], math.sqrt(counts[index] / most))
        for index in range(-end - 1, end + 1)
    ]


def shades(values: Mapping[Place, float], panel: int) -> dict[float, list[Place]]:
    """A panel's cells by their depth of colour, from −1 to 1."""
    found = defaultdict(list)
    for place, value in values.items():
        if place.panel == panel:
            found[math.copysign(round(min(0.1 + 0.5 * abs(value), 1), 1), value)].append(place)
    return found


def before_and_after(
    page: PageResult, values: Mapping[Place, float], diagnosis: Diagnosis
) -> tuple[Scatter, Scatter]:
    """Its columns one after another: as printed, and less all that the diagnoses expect."""
    panels, moved = page.match.page.panels, {(p.panel, p.column) for p in diagnosis.expected}
    places = [
        place
        for place in sorted(values, key=lambda place: (place.panel, place.column, place.row))
        if (place.panel, place.column) in moved
        or (not moved and panels[place.panel].columns[place.column].label in diagnosis.columns)
    ]
    left = {p: values[p] - sum(d.expected.get(p, 0) for d in page.diagnoses) for p in places}
    misprints = {finding.place for finding in page.findings if not finding.cause}
    return _scatter(places, values, misprints), _scatter(places, left, misprints)


def _scatter(
    places: Sequence[Place], values: Mapping[Place, float], misprints: set[Place]
) -> Scatter:
    """Misprints do not stretch the axis: they stand at its ends."""
    widest = max([1.5, *(abs(values[place]) for place in places if place not in misprints)])
    decade = 10 ** math.floor(math.log10(widest))
    reach = next(decade * step for step in (1.5, 2, 3, 5, 10) if decade * step >= widest)
    dots = []
    columns: dict[tuple[int, int], float] = {}
    for index, place in enumerate(places):
        up = max(-1, min(values[place] / reach, 1))
        dots.append(((index + 0.5) / len(places), up, place in misprints))
        columns.setdefault((place.panel, place.column), index / len(places))
    return Scatter(reach, dots, list(columns.values()))
