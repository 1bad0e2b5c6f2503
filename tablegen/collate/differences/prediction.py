"""What its neighbours say that an entry should be, and how far that can be relied on.

A model is a transform and a window of neighbours. Each model predicts the entry by the polynomial
whose tolerance is least. The tolerance covers the neighbours' rounding, the terms that the
polynomial leaves out, and any scatter beyond rounding, so a model that does not fit says little.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tablegen.collate.differences.polynomials import Fits, Floats, fit_polynomials
from tablegen.collate.differences.series import TRANSFORMS, Series

__all__ = ["Flags", "Indices", "Model", "Predictions", "Predictor", "Window"]

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

_HIGHEST_DEGREE = 11
_FURTHER_TERMS = 2
"""So many terms beyond a polynomial's own show what it leaves out. One alone may vanish."""
_TAIL = 2
"""The rest of a series that converges slowly may be so many times those terms."""
_LEAST_FREEDOM = 3
"""With fewer entries to spare, a good fit may be luck."""
_ROUNDING_SCATTER = 0.4
"""Rounding scatters entries by 0.29 units, and a small sample of them by up to about this."""
_SCATTER_MARGIN = 8
"""A tolerance is so many times the scatter beyond rounding, where that is well known."""
_OWN_ROUNDING = 0.7
"""Half a unit, and a little for ties that were rounded either way."""
_FLOAT_PRECISION = 2e-14
"""No unit counts as smaller than this part of its entry, which is all that floats can test."""
_ROUGHNESS_WINDOW = 14
_ROUGHNESS_DEGREES = {4: 1, 7: 1.3, 10: 1.8}
_TRANSFORM_HANDICAP = 1.4
"""The least of many estimates would be too low, so each but the first must win by a factor."""
_ROUGHNESS_REACH = 15
"""Roughness is the median over so many entries each way, so that one kink does not decide it."""
_MOST_WINDOWS = 20_000
"""Fitted at once. They take about 100 MB."""


class Window(NamedTuple):
    """Which neighbours are heard. At an end of the series it slides inwards."""

    before: int
    after: int
    without: int | None = None
    """One that is not heard: -1 is the nearest before the entry, and 0 the nearest after."""


class Model(NamedTuple):
    transform: int
    """An index into TRANSFORMS."""
    window: Window


class Predictions(NamedTuple):
    """Arrays of one shape."""

    value: Floats
    tolerance: Floats
    """How far a right entry may stand from the value. Infinite where there is no prediction."""
    side: Indices
    """-1 if all the witnesses stand before the entry, 1 if all stand after it, or else 0."""
    step: Floats
    """The usual difference between neighbouring witnesses."""


class Predictor:
    """Predicts the entries of a series from those that are its witnesses."""

    def __init__(self, series: Series, is_witness: Flags) -> None:
        self._witnesses = np.flatnonzero(is_witness)
        # A last entry of NaN fills the places that a window has no witness for.
        self._arguments, self._values, units = (np.append(part, np.nan) for part in series)
        self._units = np.fmax(units, _FLOAT_PRECISION * np.abs(self._values))
        x, y, half = self._arguments, self._values, self._units / 2
        maps = [transform.value.forward for transform in TRANSFORMS]
        self._new_arguments = np.array(
            [np.append(transform.argument(series.arguments), np.nan) for transform in TRANSFORMS]
        )
        self._new_values = np.array([forward(x, y) for forward in maps])
        self._new_units = np.abs([forward(x, y + half) - forward(x, y - half) for forward in maps])
        self._new_units[1:, y == 0] = np.nan

    def predict(self, entries: Indices, models: Sequence[Model], roughness: Floats) -> Predictions:
        """Predict these entries by each model. The arrays have a row for each model."""
        batches = np.array_split(entries, 1 + len(entries) * len(models) // _MOST_WINDOWS)
        parts = [self._predict(batch, models, roughness[batch]) for batch in batches]
        return Predictions._make(np.hstack(arrays) for arrays in zip(*parts, strict=True))

    def roughness(self) -> Floats:
        """Estimate by how many units the entries near each one scatter, beyond their rounding."""
        entries = np.arange(len(self._values) - 1)
        size = min(_ROUGHNESS_WINDOW, len(self._witnesses))
        first = np.searchsorted(self._witnesses, entries) - size // 2
        ranks = np.clip(first, 0, len(self._witnesses) - size)[:, None] + np.arange(size)
        members = self._witnesses[ranks][None]
        scatters = self._scatters(members, np.array([0]))
        if scatters.min(axis=(0, 1)).max() > _ROUNDING_SCATTER:
            others = np.arange(1, len(TRANSFORMS))
            count = min(1 + len(entries) * len(others) // _MOST_WINDOWS, len(others))
            more = [self._scatters(members, some) for some in np.array_split(others, count)]
            scatters = np.concatenate([scatters, *more])
        # What a higher degree or a transform takes away was steepness, if it takes away much.
        merits = scatters * np.array([*_ROUGHNESS_DEGREES.values()])[:, None]
        merits[1:] *= _TRANSFORM_HANDICAP
        chosen = merits.reshape(-1, len(entries)).argmin(axis=0)
        scatter = scatters.reshape(-1, len(entries))[chosen, entries]
        return np.asarray(np.maximum(scatter - _ROUNDING_SCATTER, 0))

    def _scatters(self, members: Indices, transforms: Indices) -> Floats:
        """Return the usual misfit near each entry, by transform, degree and entry."""
        count = members.shape[1]
        fits = self._fits(np.arange(count), transforms, members)
        most = np.maximum(fits.freedom[:, :1] - _LEAST_FREEDOM, 0)
        degrees = np.minimum(most, [*_ROUGHNESS_DEGREES]).astype(int)
        misfits = np.nan_to_num(np.take_along_axis(fits.misfit, degrees, axis=1), nan=np.inf)
        return _running_median(misfits.reshape(len(transforms), count, -1).swapaxes(1, 2))

    def _predict(self, entries: Indices, models: Sequence[Model], roughness: Floats) -> Predictions:
        transforms = np.array([model.transform for model in models])
        members = self._members(entries, [model.window for model in models])
        fits = self._fits(entries, transforms, members)
        nearest = self._nearest_witnesses(entries)
        own_unit = self._new_units[transforms[:, None], nearest]
        tolerances = _tolerances(fits, own_unit.ravel(), np.tile(roughness, len(models)))
        degree = tolerances.argmin(axis=1)[:, None]
        value, tolerance = (
            np.take_along_axis(array, degree, axis=1).reshape(own_unit.shape)
            for array in (fits.value, tolerances)
        )
        heard = self._values[members]
        sign = np.sign(self._values[nearest])
        has_both_signs = (heard * sign[:, None] < 0).any(axis=2)
        for index in np.unique(transforms):
            rows, value_map = transforms == index, TRANSFORMS[index].value
            low, value[rows], high = (
                value_map.back(self._arguments[entries], value[rows] + way * tolerance[rows])
                for way in (-1, 0, 1)
            )
            tolerance[rows] = np.maximum(np.abs(low - value[rows]), np.abs(high - value[rows]))
            if value_map.loses_sign:
                value[rows] *= sign
                tolerance[rows[:, None] & has_both_signs] = np.inf
        tolerance += _OWN_ROUNDING * self._units[entries]
        tolerance[~np.isfinite(value + tolerance)] = np.inf

        is_heard = np.isfinite(self._new_units[transforms[:, None, None], members])
        is_before = members < entries[:, None]
        side = (is_heard & ~is_before).any(axis=2).astype(int) - (is_heard & is_before).any(axis=2)
        return Predictions(value, tolerance, side, _median(np.abs(np.diff(heard, axis=2))))

    def _nearest_witnesses(self, entries: Indices) -> Indices:
        """Return the witness before each entry, or else the one after, passing over zeros.

        It lends the entry its sign and its transformed unit, and a zero has neither.
        """
        witnesses = self._witnesses[self._values[self._witnesses] != 0]
        if len(witnesses) < 2:
            witnesses = self._witnesses
        place = np.searchsorted(witnesses, entries)
        after = witnesses[(witnesses[0] == entries).astype(int)]
        return np.asarray(np.where(place > 0, witnesses[place - 1], after))

    def _members(self, entries: Indices, windows: Sequence[Window]) -> Indices:
        """Return the witnesses in each window of each entry. No entry is its own witness."""
        witnesses, nobody = self._witnesses, len(self._values) - 1
        place = np.searchsorted(witnesses, entries)[:, None]
        is_witness = np.isin(entries, witnesses)[:, None]
        others = len(witnesses) - is_witness
        slots = np.arange(max(window.before + window.after for window in windows))
        members = {}
        for window in set(windows):
            size = np.minimum(window.before + window.after, others)
            ranks = np.clip(place - window.before, 0, others - size) + slots
            is_heard = slots < size
            if window.without is not None:
                is_heard &= ranks != place + window.without
            ranks += is_witness & (ranks >= place)
            members[window] = np.where(is_heard, witnesses.take(ranks, mode="clip"), nobody)
        return np.array([members[window] for window in windows])

    def _fits(self, entries: Indices, transforms: Indices, members: Indices) -> Fits:
        rows, width = transforms[:, None, None], members.shape[-1]
        offsets = self._new_arguments[rows, members] - self._new_arguments[rows, entries[:, None]]
        return fit_polynomials(
            offsets.reshape(-1, width),
            self._new_values[rows, members].reshape(-1, width),
            self._new_units[rows, members].reshape(-1, width),
            min(_HIGHEST_DEGREE + _FURTHER_TERMS, width - 2),
        )


def _tolerances(fits: Fits, own_unit: Floats, roughness: Floats) -> Floats:
    """Bound the error of each polynomial's value, for all but the highest degrees."""
    degrees = fits.value.shape[1] - _FURTHER_TERMS
    value, rounding, spread, misfit, freedom = (array[:, :degrees] for array in fits)
    further = (fits.value[:, more : degrees + more] for more in range(1, _FURTHER_TERMS + 1))
    truncation = np.max([np.abs(other - value) for other in further], axis=0)
    # Terms that are more than the witnesses' rounding have others after them.
    by_rounding = _ROUNDING_SCATTER * fits.spread[:, _FURTHER_TERMS:]
    truncation += _TAIL * np.maximum(truncation - by_rounding, 0)
    # This follows Student's t at about one chance in 10 000.
    student = 5 + 200 / freedom**2
    scatter = np.maximum(
        student * np.maximum(misfit - _ROUNDING_SCATTER, 0), _SCATTER_MARGIN * roughness[:, None]
    )
    tolerance = rounding + truncation + scatter * np.hypot(spread, own_unit[:, None])
    return np.where((freedom >= _LEAST_FREEDOM) & (tolerance >= 0), tolerance, np.inf)


def _running_median(values: Floats) -> Floats:
    padded = np.pad(values, [(0, 0), (0, 0), (_ROUGHNESS_REACH,) * 2], constant_values=np.nan)
    return _median(sliding_window_view(padded, 2 * _ROUGHNESS_REACH + 1, axis=-1))


def _median(values: Floats) -> Floats:
    """Take the median along the last axis, passing over NaN. numpy's own is slow, and warns."""
    middle = np.count_nonzero(~np.isnan(values), axis=-1, keepdims=True) // 2
    return np.take_along_axis(np.sort(values, axis=-1), middle, axis=-1)[..., 0]
