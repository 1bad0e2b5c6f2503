"""What a column's entries should be: smooth throughout, between pivots, in parts, or roughly."""

import functools
from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.differences.old_smoothness import (
    Entry,
    Series,
    interpolated,
    smooth_values,
    steep_ends,
)
from tablegen.tabulation.cells import Cell

__all__ = ["Smoothed", "smoothed"]

_SHORTEST_PART = 20
_END_ROWS = 3
_STEPS = range(2, 13)
_SLACKS = (2, 4, 8)
"""Units by which the entries of a rough column may scatter."""
_FINEST = 10**40
"""A figure so many times its neighbours' last place is no entry of theirs."""


class Smoothed(NamedTuple):
    cells: Mapping[int, Cell]
    """By row, for those that could be checked."""
    step: int = 0
    """Between its pivots, if it was interpolated."""
    chords: Mapping[int, float] = {}
    """If so, linear interpolation less the smooth value, in units."""
    slack: int = 1


class _Found(NamedTuple):
    suspects: dict[int, Fraction]
    unchecked: set[int]


def smoothed(cells: Mapping[int, Cell], gaps: Collection[int]) -> Smoothed:
    """The entries that are in line as they stand; for the others and the gaps, smooth values."""
    if not cells:
        return Smoothed({})
    unit = min(cell.last_place for cell in cells.values())
    series = {
        row: Entry(cell.units * place, place)
        for row, cell in sorted(cells.items())
        if (place := int(cell.last_place / unit)) * (abs(cell.units) + 1) < _FINEST
    }
    (suspects, unchecked), step, chords, slack = _examined(tuple(series.items()))
    sound = {row: cells[row] for row in series.keys() - unchecked - suspects.keys()}
    if not sound:
        return Smoothed({})
    smooth = {row: value for row, value in suspects.items() if row not in unchecked}
    near = [row for row in gaps if {row - 2, row - 1, row + 1, row + 2} & sound.keys()]
    smooth |= interpolated(series, series.keys() - sound.keys(), near)
    found = dict(sound)
    for row, value in smooth.items():
        model = sound[min(sound, key=lambda other: abs(other - row))]
        if row in cells and abs(cells[row].value - value * unit) < abs(value * unit) / 2:
            model = cells[row]
        units = round(value * unit / model.last_place)
        found[row] = model._replace(units=units, unrounded=value * unit)
    return Smoothed(found, step, chords, slack)


@functools.lru_cache(maxsize=256)
def _examined(entries: tuple[tuple[int, Entry], ...]) -> tuple[_Found, int, dict[int, float], int]:
    series = dict(entries)
    found = _by_parts(series)
    if len(found.suspects) + len(found.unchecked) < len(series) / 8:
        return found, 0, {}, 1
    for step in _STEPS:
        for phase in range(step):
            if _has_pivots(series, step, phase) and (pivoted := _by_pivots(series, step, phase)):
                return pivoted[0], step, pivoted[1], 1
    is_half_checked = 2 * len(found.unchecked) <= len(series)
    if is_half_checked and len(found.suspects) < len(series) / 8:
        return found, 0, {}, 1
    rises = [abs(b.value - a.value) / a.place for a, b in pairwise(series.values())]
    is_long = len(series) >= _SHORTEST_PART
    for slack in (slack for slack in _SLACKS if is_long and median(rises) > 100 * slack):
        tight, wide = ({r: Entry(v, p * s) for r, (v, p) in entries} for s in (slack, 2 * slack))
        if sum(map(len, _by_parts(tight))) < len(series) / 8:
            # Noise has no bound, as rounding has.
            return _by_parts(wide), 0, {}, 2 * slack
    return found if is_half_checked else _Found({}, set(series)), 0, {}, 1


def _by_parts(series: Series) -> _Found:
    """A column that fails whole is halved."""
    suspects = smooth_values(series)
    if suspects is not None:
        *_, before, last = series
        limit = series[last].value
        # A critical table stops short at a round limit, such as 60.0 for 61.3.
        if limit % 100 == 0 and series[before].value < limit < suspects.get(last, limit):
            return _Found(suspects, steep_ends(series, suspects) | {last})
        return _Found(suspects, steep_ends(series, suspects))
    if len(series) < 2 * _SHORTEST_PART:
        return _Found({}, set(series))
    entries, found = list(series.items()), _Found({}, set())
    for half in (dict(entries[: len(entries) // 2]), dict(entries[len(entries) // 2 :])):
        some, unchecked = _by_parts(half)
        ends = {*list(half)[:_END_ROWS], *list(half)[-_END_ROWS:]}
        found.suspects.update(some)
        # The column is steep somewhere, so a suspect near an end is no misprint for certain.
        found.unchecked.update(half if ends & some.keys() else unchecked)
    return found


def _has_pivots(series: Series, step: int, phase: int) -> bool:
    """Its second differences are rounding alone, except at every so many rows."""
    bends: dict[bool, list[bool]] = {True: [], False: []}
    for row, (value, place) in series.items():
        if row - 1 in series and row + 1 in series:
            second = series[row - 1].value - 2 * value + series[row + 1].value
            bends[row % step == phase].append(abs(second) > 1.5 * place)
    at, between = bends[True], bends[False]
    return len(at) >= 5 and sum(at) > 0.7 * len(at) and sum(between) < 0.25 * len(between)


def _by_pivots(series: Series, step: int, phase: int) -> tuple[_Found, dict[int, float]] | None:
    """The pivots alone say what the function is."""
    pivots = {row // step: entry for row, entry in series.items() if row % step == phase}
    if (wrong := smooth_values(pivots)) is None:
        return None
    ends = [(row - phase) // step + more for row in series for more in (0, 1)]
    values = {at: Fraction(entry.value) for at, entry in pivots.items()} | wrong
    values |= interpolated(pivots, wrong, sorted(set(ends) - pivots.keys()))
    suspects, chords = {at * step + phase: value for at, value in wrong.items()}, {}
    between = [row for row in series if row % step != phase]
    for row, smooth in interpolated(pivots, wrong, between, step, phase).items():
        (above, part), (value, place) = divmod(row - phase, step), series[row]
        chord = values[above] + (values[above + 1] - values[above]) * part / step
        chords[row] = float(chord - smooth) / place
        if abs(value - smooth) > place:
            suspects[row] = smooth
    return _Found(suspects, set()), chords
