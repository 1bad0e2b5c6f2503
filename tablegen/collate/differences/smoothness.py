"""The smoothness test: which entries of a series are in line with their neighbours.

Each entry is set against the best prediction that the others make of it. One that is out of line
is set aside and the rest are judged again, so that an error is not blamed on its neighbours.
"""

from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tablegen.collate.differences.charges import weigh_charge
from tablegen.collate.differences.outcomes import TESTED_UNITS, Outcome, Standing
from tablegen.collate.differences.polynomials import Floats
from tablegen.collate.differences.prediction import (
    Flags,
    Indices,
    Model,
    Predictions,
    Predictor,
    Window,
)
from tablegen.collate.differences.series import TRANSFORMS, Series

__all__ = ["FEWEST_ENTRIES", "examine"]

FEWEST_ENTRIES = 7
_MOST_ROUNDS = 6
_ERROR_REACH = 4
"""An error puts its neighbours out of line too, so within this reach only the worst is blamed."""
_SUSPICION = 0.2
"""An entry at this part of a wide tolerance is set aside on trial."""
_MOST_SLIGHT, _SLIGHT_ANYWHERE = 0.06, 2
"""Slight errors in a greater share and number are the roughness of the series itself."""
_MOST_OUT_OF_LINE = 0.25
"""A series with a larger share of its entries out of line is not smooth."""
_SLIGHT_ROUGHNESS = 0.4
"""Columns of differences, and last digits that were computed by hand, scatter so much more."""
_STEP_OVER_ROUGHNESS = 30
"""A rougher series is smooth only if its steps are so much larger. The primes' are not."""
_RIVAL_CLOSENESS = 3
"""A model clears an entry if it comes so many times nearer to it than the one that accuses it."""

_USUAL = Window(6, 6)
_CENTRED = (_USUAL, Window(4, 4), Window(8, 8))
_ONE_SIDED = (Window(12, 0), Window(0, 12), Window(7, 0), Window(0, 7))
"""For the entries beside a kink or a jump."""
_WITH_ONE_UNHEARD = tuple(Window(6, 6, without) for without in range(-4, 4))
"""For an entry near another that is wrong."""
_ALL_TRANSFORMS = range(len(TRANSFORMS))

_FIRST_MODELS = [Model(0, _USUAL)]
_FURTHER_MODELS = [
    *(Model(*pair) for pair in product(_ALL_TRANSFORMS, _CENTRED)),
    *(Model(0, window) for window in (*_ONE_SIDED, *_WITH_ONE_UNHEARD)),
]
_ALL_MODELS = [
    Model(*pair) for pair in product(_ALL_TRANSFORMS, (*_CENTRED, *_ONE_SIDED, *_WITH_ONE_UNHEARD))
]


def examine(series: Series) -> list[Outcome]:
    """Test every entry of the series."""
    is_read = np.isfinite(series.values)
    if is_read.sum() < FEWEST_ENTRIES:
        return [Outcome(Standing.UNTESTED)] * len(is_read)
    with np.errstate(all="ignore"):
        predictions, roughness = _without_errors(series, is_read)
        if _is_out_of_line(series, predictions).sum() > _MOST_OUT_OF_LINE * is_read.sum():
            return [Outcome(Standing.UNTESTED)] * len(is_read)
    entries = zip(series.values, series.units, roughness, *predictions, strict=True)
    outcomes = [_outcome(*entry) for entry in entries]
    return [
        outcome._replace(standing=weigh_charge(series, outcomes, at))
        if outcome.standing is Standing.OUT_OF_LINE
        else outcome
        for at, outcome in enumerate(outcomes)
    ]


def _without_errors(series: Series, is_read: Flags) -> tuple[Predictions, Floats]:
    """Predict every entry from those that are in line, and say how rough those are."""
    is_witness, predictions = _set_errors_aside(series, is_read)
    # With the roughness known, some that were set aside turn out to be in line.
    for _round in range(_MOST_ROUNDS):
        predictor = Predictor(series, is_witness)
        roughness = predictor.roughness()
        if predictions is None or roughness.any():
            predictions = _best_predictions(series, predictor, roughness)
        best, predictions = predictions, None
        cleared = is_read & ~is_witness & ~_is_out_of_line(series, best)
        if not cleared.any():
            break
        is_witness |= cleared
    return best, roughness


def _set_errors_aside(series: Series, is_read: Flags) -> tuple[Flags, Predictions | None]:
    """Return the entries that remain as witnesses, and their predictions if those are at hand.

    Errors would pass for roughness, so this supposes that there is none.
    """
    roughness, is_witness = np.zeros(len(is_read)), is_read.copy()
    for round_number in range(_MOST_ROUNDS):
        predictions = _best_predictions(series, Predictor(series, is_witness), roughness)
        departures = np.abs(series.values - predictions.value)
        is_slight = ~is_witness & (departures < TESTED_UNITS * series.units)
        if is_slight.sum() > max(_MOST_SLIGHT * is_read.sum(), _SLIGHT_ANYWHERE):
            return is_witness | is_slight, None
        worst = _worst_in_each_place(series, predictions, is_witness)
        is_last = round_number == _MOST_ROUNDS - 1
        if is_last or not worst.any() or (is_witness & ~worst).sum() < FEWEST_ENTRIES - 1:
            break
        is_witness &= ~worst
    return is_witness, predictions


def _is_out_of_line(series: Series, predictions: Predictions) -> Flags:
    return np.abs(series.values - predictions.value) > predictions.tolerance


def _worst_in_each_place(series: Series, predictions: Predictions, is_witness: Flags) -> Flags:
    excess = np.abs(series.values - predictions.value) / predictions.tolerance
    # Errors that stand close together widen one another's tolerances.
    is_inner = np.zeros(len(excess), dtype=bool)
    is_inner[_ERROR_REACH:-_ERROR_REACH] = True
    is_blurred = is_inner & (predictions.tolerance > TESTED_UNITS * series.units)
    excess = np.where(is_witness & (excess > np.where(is_blurred, _SUSPICION, 1)), excess, 0)
    nearby = sliding_window_view(np.pad(excess, _ERROR_REACH), 2 * _ERROR_REACH + 1)
    return np.asarray((excess > 0) & (excess == nearby.max(axis=1)))


def _best_predictions(series: Series, predictor: Predictor, roughness: Floats) -> Predictions:
    """Try one model on every entry, more on those that it leaves open, and all on the accused."""
    entries = np.arange(len(series.values))
    first = predictor.predict(entries, _FIRST_MODELS, roughness)
    best = Predictions._make(array[0] for array in first)
    is_open = _is_out_of_line(series, best) | (best.tolerance > TESTED_UNITS / 2 * series.units)
    for models in (_FURTHER_MODELS, _ALL_MODELS):
        if not is_open.any():
            break
        some = entries[is_open]
        candidates = predictor.predict(some, models, roughness)
        chosen = _choose(candidates, series.values[some], series.units[some])
        for array, of_candidates in zip(best, candidates, strict=True):
            array[some] = of_candidates[chosen, np.arange(len(some))]
        is_open = _is_out_of_line(series, best)
    return best


def _choose(candidates: Predictions, values: Floats, units: Floats) -> Indices:
    """Return the model with the least tolerance, unless it accuses an entry that a rival clears."""
    entries = np.arange(len(values))
    # A prediction that is vaguer than the series' own steps shows no smoothness at all.
    is_telling = candidates.tolerance <= np.fmax(candidates.step, TESTED_UNITS * units)
    tolerance = candidates.tolerance
    tolerance[~is_telling] = np.inf
    departure = np.abs(values - candidates.value)
    best = tolerance.argmin(axis=0)
    charge = departure[best, entries]
    is_rival = (
        (charge > tolerance[best, entries])
        & (departure <= np.minimum(tolerance, charge / _RIVAL_CLOSENESS))
        & (tolerance <= np.maximum(charge / 2, 2 * tolerance[best, entries]))
    )
    rival = np.where(is_rival, tolerance, np.inf).argmin(axis=0)
    return np.asarray(np.where(is_rival.any(axis=0), rival, best))


def _outcome(
    value: float,
    unit: float,
    roughness: float,
    smooth_value: float,
    tolerance: float,
    side: int,
    step: float,
) -> Outcome:
    is_erratic = roughness > _SLIGHT_ROUGHNESS and step < _STEP_OVER_ROUGHNESS * roughness * unit
    if tolerance == np.inf or is_erratic:
        return Outcome(Standing.UNTESTED)
    if abs(value - smooth_value) > tolerance:
        standing = Standing.OUT_OF_LINE
    elif tolerance <= TESTED_UNITS * unit:
        standing = Standing.IN_LINE
    else:
        standing = Standing.ROUGHLY_IN_LINE
    return Outcome(standing, float(smooth_value), float(tolerance), int(side))
