"""The smoothness test on a run of printed entries, whose figures first become numbers."""

import math
from collections.abc import Collection, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.collate.differences.arguments import as_float
from tablegen.collate.differences.outcomes import Outcome, Standing
from tablegen.collate.differences.pivots import examine_by_pivots
from tablegen.collate.differences.polynomials import Floats
from tablegen.collate.differences.runs import Run, Slot
from tablegen.collate.differences.series import Series
from tablegen.collate.differences.smoothness import FEWEST_ENTRIES, examine
from tablegen.tabulation.cells import Cell

__all__ = ["examine_run"]

_NEARLY_ALL = 0.85
_FULL_TURNS = (24, 60, 360, 24 * 3600, 360 * 3600)
"""Hours, minutes and degrees, and a day and a circle in seconds."""
_STEADY_SHARE = 0.75
"""Entries go round if this share of their steps, less whole turns, are like those nearby."""
_STEADY_PART = 0.02
"""The part of a turn by which they may differ."""


def examine_run(run: Run, unheard: Collection[Slot] = ()) -> list[Outcome]:
    """Test each of its places. The entries in `unheard` are no witnesses, and are not judged."""
    cells = [None if slot in unheard else slot.sure_cell for slot in run.slots]
    cells = [cell if cell and _fits_a_float(cell) else None for cell in cells]
    values = np.array([as_float(cell.value) if cell else math.nan for cell in cells])
    if np.isfinite(values).sum() < FEWEST_ENTRIES:
        return [Outcome(Standing.UNTESTED)] * len(cells)
    turns = _whole_turns(values)
    last_places = _filled(np.array([as_float(c.last_place) if c else math.nan for c in cells]))
    series = Series(np.array(run.arguments, dtype=float), values + turns, last_places)
    outcomes = _outcomes(series)
    # Zeros at the end are digits in an exact table, and mere filling in a rounded one.
    coarser = series._replace(units=last_places * 10.0 ** _filling_zeros(cells))
    if _tested_share(outcomes) < _NEARLY_ALL and np.any(coarser.units != series.units):
        without_zeros = _outcomes(coarser)
        if _tested_share(outcomes) < _NEARLY_ALL * _tested_share(without_zeros):
            outcomes = without_zeros
    return [
        outcome._replace(smooth_value=outcome.smooth_value - turn)
        for outcome, turn in zip(outcomes, turns.tolist(), strict=True)
    ]


def _fits_a_float(cell: Cell) -> bool:
    return math.isfinite(as_float(cell.value) + as_float(cell.last_place))


def _outcomes(series: Series) -> list[Outcome]:
    pairs = zip(examine_by_pivots(series) or examine(series), series.units.tolist(), strict=True)
    return [outcome._replace(unit=unit) for outcome, unit in pairs]


def _tested_share(outcomes: Sequence[Outcome]) -> float:
    return sum(outcome.standing is Standing.IN_LINE for outcome in outcomes) / len(outcomes)


def _filling_zeros(cells: Sequence[Cell | None]) -> Floats:
    """Count the zeros at each entry's end that may be no digits.

    They fill out whole numbers that are rounded to significant figures, and the decimals that a
    spreadsheet shows beyond the table's own.
    """
    texts = {cell: str(abs(cell.units)) for cell in cells if cell}
    figures = max(len(text.rstrip("0")) for text in texts.values())
    common_factor = str(math.gcd(*(cell.units for cell in texts)) or 1)
    shared = len(common_factor) - len(common_factor.rstrip("0"))
    zeros = {
        cell: shared if cell.decimals else max(len(text) - figures, shared)
        for cell, text in texts.items()
    }
    return _filled(np.array([zeros[cell] if cell else math.nan for cell in cells]))


def _whole_turns(values: Floats) -> Floats:
    """Return what to add to entries that go round, as mean motions and mantissas do."""
    is_read = np.isfinite(values)
    read, turns = values[is_read], np.full(len(values), np.nan)
    if read.min() < 0 or read.max() == 0:
        return np.zeros(len(values))
    steps = np.diff(read)
    for turn in (*_FULL_TURNS, 10 ** math.floor(math.log10(read.max()) + 1)):
        if not turn / 2 < read.max() < turn:
            continue
        usual = np.median(steps % turn) if np.median(np.abs(steps)) > turn / 4 else np.median(steps)
        wraps = np.round((usual - steps) / turn)
        unwrapped = steps + wraps * turn
        nearby = np.median(sliding_window_view(np.pad(unwrapped, 3, mode="reflect"), 7), axis=1)
        is_steady = np.abs(unwrapped - nearby) < _STEADY_PART * turn
        # A gross misprint is no wrap, since no whole turn makes its steps like their neighbours.
        wraps = np.where(is_steady, wraps, 0)
        if is_steady.mean() > _STEADY_SHARE and np.ptp(wraps):
            turns[is_read] = np.cumsum([0, *wraps]) * turn
            return _filled(turns)
    return np.zeros(len(values))


def _filled(numbers: Floats) -> Floats:
    """Replace each NaN by the next number, or at the end by the last."""
    known = np.flatnonzero(np.isfinite(numbers))
    return numbers[known.take(np.searchsorted(known, np.arange(len(numbers))), mode="clip")]
