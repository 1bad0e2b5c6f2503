"""Series that were computed only at pivots, and filled in by linear interpolation."""

import numpy as np

from tablegen.collate.differences.outcomes import Outcome, Standing
from tablegen.collate.differences.series import Series
from tablegen.collate.differences.smoothness import FEWEST_ENTRIES, examine

__all__ = ["examine_by_pivots"]

_STEPS = range(2, 13)
_CHORD_UNITS = 1.6
"""The most by which rounding parts an entry from its chord, or bends a straight line."""
_BENT_PIVOTS, _BENT_OTHERS = 0.7, 0.25
"""The line must bend at more than the first share of the pivots, and less of the other entries."""
_CLEAR_BEND = 3
"""In units. The rounding of a smooth series may alternate between smaller ones."""


def examine_by_pivots(series: Series) -> list[Outcome] | None:
    """Test the pivots for smoothness, and the others against their chords.

    Return None unless the series bends at every so many entries, and is straight between.
    """
    bends = np.abs(np.diff(series.values, 2)) / series.units[1:-1]
    if not np.any(bends <= _CHORD_UNITS) or not np.any(bends > _CLEAR_BEND):
        return None
    places = np.arange(len(series.values))
    for step in _STEPS:
        for phase in range(step):
            is_pivot = places % step == phase
            at, between = (bends[np.isfinite(bends) & own[1:-1]] for own in (is_pivot, ~is_pivot))
            if (
                is_pivot.sum() >= FEWEST_ENTRIES
                and np.sum(at > _CLEAR_BEND) > _BENT_PIVOTS * len(at)
                and np.sum(between > _CHORD_UNITS) < _BENT_OTHERS * len(between)
            ):
                pivots = series._replace(values=np.where(is_pivot, series.values, np.nan))
                return _against_chords(series, examine(pivots), step, phase)
    return None


def _against_chords(series: Series, smooth: list[Outcome], step: int, phase: int) -> list[Outcome]:
    ends = {
        at: series.values[at]
        if smooth[at].standing is not Standing.OUT_OF_LINE and np.isfinite(series.values[at])
        else smooth[at].smooth_value
        for at in range(phase, len(smooth), step)
    }
    outcomes = []
    for at, outcome in enumerate(smooth):
        part = (at - phase) % step
        start, stop = (ends.get(at - part + more, np.nan) for more in (0, step))
        chord = float(start + (stop - start) * part / step)
        if part == 0 or outcome.standing is Standing.UNTESTED:
            outcomes.append(outcome)
        elif np.isnan(chord):
            outcomes.append(Outcome(Standing.UNTESTED))
        else:
            is_wrong = abs(series.values[at] - chord) > _CHORD_UNITS * series.units[at]
            standing = Standing.OUT_OF_LINE if is_wrong else Standing.IN_LINE
            outcomes.append(outcome._replace(standing=standing, pivot_step=step, chord=chord))
    return outcomes
