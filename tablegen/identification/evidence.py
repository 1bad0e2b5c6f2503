"""Whether a formula is a column's own: how well it fits, and whether chance could do as well.

Any smooth column is nearly a polynomial, so its entries are not independent witnesses. What a
formula explains is the bits of that polynomial's coefficients. It is accepted if those exceed the
bits of its own choices by a margin, and if what it leaves looks like misprints and noise.
"""

import math
from collections.abc import Collection
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from tablegen.arithmetic import Rounding
from tablegen.collate.diagnose.likelihood import Mask, bits
from tablegen.identification.floats import Array
from tablegen.identification.formulas import AnyFormula, Formula, Precedents
from tablegen.identification.series import Series

__all__ = ["ROUNDING_BITS", "Fit", "are_credible", "assess", "is_credible"]

_MARGIN_BITS = 9
"""Odds of 500 to 1 against a chance agreement, even if every formula had a chance to agree."""
_WIDE_MARGIN_BITS, _NOISY_MARGIN_BITS, _DRIFTING_MARGIN_BITS = 12, 16, 30
"""For a formula with a fitted constant, for entries with noise, and for entries that drift."""
ROUNDING_BITS: dict[Rounding, int] = {"half-even": 0, "down": 4, "floor": 7, "ceiling": 20}
_CHANGE_BITS = 6
"""For a column that is rounded otherwise than the rest of its page."""
_SPREADS = np.array([0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64])
_NOISE_BITS = 4
_MOST_CUT_SPREAD = 0.1
"""Under more noise, half a unit may be a bias of the computation and no way of rounding."""
_MOST_SPREAD = 4
"""Of last-digit noise, in units."""
_MOST_STRAYS, _MOST_DOUBTED_STRAYS = 0.25, 0.5
_MOST_SINGULAR = 2
"""Rows in which a formula may have only a limit, as sin x / x has at 0."""
_UNSEEN_DRIFT = 0.3
"""In units. Rounding alone may look like so much."""
_DRIFT_IN_NOISE = 3
"""Times the noise. A table that was filled in by interpolation has errors of both kinds."""
_SLIGHT_DRIFT = 2e-6
"""Relative. Napier's logarithms run 4e-7 low."""
_DIVERGING_ROWS = 3
_MOST_DEGREE = 12
_FINEST = 0.1
"""In units: the most closely that rounded entries are taken to fix a curve."""


class Fit(NamedTuple):
    rounding: Rounding
    spread: float
    """The standard deviation of the entries before they were rounded, in units."""
    data_bits: float
    """What it takes to give the entries, once the formula is known."""
    explained_bits: float
    noise: float
    """The part of the spread that changes from row to row."""
    drift: float
    """The part that does not. It may be a sign of another function."""
    relative_drift: float
    diverges: bool
    """The entries leave the formula at one end of the column."""

    @property
    def account(self) -> str:
        return (
            f"explains {self.explained_bits:.1f}, leaves {self.data_bits:.1f}, {self.rounding}, "
            f"spread {self.spread:g}, noise {self.noise:.2f}, drift {self.drift:.2f}"
            f"{', diverges' if self.diverges else ''}"
        )

    @property
    def is_exact(self) -> bool:
        return self.spread <= _SPREADS[1] and not self.diverges


def assess(series: Series, residuals: Array, units: Array, usual: Rounding) -> Fit | None:
    """Describe the residuals, printed less computed in `units`. None if too many are gross.

    `usual` is the rounding of the other columns.
    """
    is_finite = np.isfinite(residuals)
    if (~is_finite).sum() > _MOST_SINGULAR or is_finite.sum() < 3:
        return None
    residuals = np.where(is_finite, residuals, 0).clip(-1e15, 1e15)
    if np.median(np.abs(residuals)) > 2 * _SPREADS[-1]:
        return None
    sizes = series.values / units
    rounding, spread, data_bits, left = _best_model(residuals, np.sign(sizes - residuals), usual)
    is_stray = np.abs(left) > 1.5 + 4 * spread
    is_wrong = is_stray & series.is_trusted & ~_is_misreading(left, sizes, spread)
    if is_wrong.sum() > _MOST_STRAYS * len(left) or is_stray.mean() > _MOST_DOUBTED_STRAYS:
        return None
    kept = is_finite & ~is_stray
    if kept.sum() < 3:
        return None
    noise, drift = _noise_and_drift(left[kept]) if spread else (0, 0)
    is_off = (np.abs(left) > 0.6 + 3 * spread) & (is_wrong | ~is_stray)
    tails = [_diverging_tail(left[::way], is_off[::way], sizes[::way]) for way in (1, -1)]
    relative = max(drift / (np.abs(sizes[kept]).mean() or 1), *tails)
    explained = _curve_bits(series.labels[kept], series.values[kept], units[kept], spread)
    return Fit(rounding, spread, data_bits, explained, noise, drift, relative, any(tails))


def _best_model(
    residuals: Array, signs: Array, usual: Rounding
) -> tuple[Rounding, float, float, Array]:
    """Find the rounding and the spread that give the entries in the fewest bits."""
    # To cut off is to round what is half a unit less.
    shifts = np.array([0 * signs, signs, np.ones(len(signs)), -np.ones(len(signs))]) / 2
    lefts = residuals + shifts * np.where(np.abs(residuals) < 1e-6, 0, 1)
    costs = bits(lefts[:, None, :], _SPREADS[:, None], False).sum(axis=2)
    modes = [0 if mode == usual else own or _CHANGE_BITS for mode, own in ROUNDING_BITS.items()]
    costs += np.array(modes)[:, None] + np.where(_SPREADS, _NOISE_BITS, 0)
    costs[1:, _SPREADS > _MOST_CUT_SPREAD] = costs[2:, 1:] = np.inf
    mode, spread = np.unravel_index(costs.argmin(), costs.shape)
    return list(ROUNDING_BITS)[mode], float(_SPREADS[spread]), float(costs.min()), lefts[mode]


def _is_misreading(left: Array, sizes: Array, spread: float) -> Mask:
    """Find the entries that are right but for their sign, or for their leading digits."""
    reach = 1 + 2 * spread
    has_last_digits = (np.abs((left + 500) % 1000 - 500) <= reach) & (np.abs(left) < 1e14)
    return np.asarray(has_last_digits | (np.abs(left - 2 * sizes) <= reach))


def _noise_and_drift(left: Array) -> tuple[float, float]:
    """Split the residuals' variance. Second differences show the noise, and hide the drift."""
    squares = np.sort(np.diff(left, 2) ** 2)
    # A misprint must not pass for noise. The factor makes up for what clipping takes off.
    rough = 1.4 * float(np.minimum(squares, squares[int(0.8 * len(squares))]).mean()) / 6
    # Rounding has a variance of 1/12, and a sample of it may have half as much again.
    noise = math.sqrt(max(rough - 1 / 8, 0))
    return noise, math.sqrt(max(float((left**2).mean()) - max(rough, 1 / 12), 0))


def _diverging_tail(left: Array, is_off: Mask, sizes: Array) -> float:
    """Return the relative miss of the first rows, if several are off to the same side; else 0."""
    same_side = is_off & (np.sign(left) == np.sign(left[0]))
    count = len(list(takewhile(bool, same_side)))
    if count < _DIVERGING_ROWS:
        return 0
    return float(np.median(np.abs(left[:count]) / np.maximum(np.abs(sizes[:count]), 1)))


def _curve_bits(labels: Array, values: Array, units: Array, spread: float) -> float:
    """Count the bits of the polynomial that would give these entries as closely."""
    # Entries that all round as they should fix a curve more closely than one of them does.
    fineness = spread if spread > _FINEST else max(_FINEST, 0.75 / math.sqrt(len(values)))
    if _is_proportional(labels, values, units):  # One number gives them all.
        return math.log2(1 + float(np.abs(values / units).mean()) / fineness)
    places: Any = labels if np.isfinite(labels).all() else np.arange(len(labels))
    places = 2 * (places - places.min()) / (np.ptp(places) or 1) - 1
    # Many functions pass through a round number, so little is shown by coming near one.
    values = values - float(f"{np.median(values):.0e}")
    unit = np.maximum(units, np.median(units))
    degree = min(len(np.unique(places)) - 1, _MOST_DEGREE)
    basis = np.polynomial.chebyshev.chebvander(places, degree) * (unit.min() / unit)[:, None]
    coefficients = np.linalg.qr(basis)[0].T @ (values / unit) / math.sqrt(len(values))
    return float(np.log2(np.maximum(np.abs(coefficients) / fineness, 1)).sum())


def _is_proportional(labels: Array, values: Array, units: Array) -> bool:
    slope = labels @ values / (labels @ labels)
    return bool(np.mean(np.abs(values - slope * labels) <= 1.1 * units) > 0.9)


def is_credible(formula: AnyFormula, fit: Fit, precedents: Precedents) -> bool:
    """Decide whether to name the formula, given those of the page's other columns."""
    if isinstance(formula, Formula):
        margin = _margin(formula, fit, precedents)
    elif fit.spread <= 1 and fit.drift <= _UNSEEN_DRIFT and not fit.diverges:
        margin = 0 if fit.rounding == "half-even" else _MARGIN_BITS
    else:
        return False
    return fit.explained_bits - precedents.cost(formula) >= margin


def _margin(formula: Formula, fit: Fit, precedents: Precedents) -> float:
    """Return the bits by which the formula must outdo chance. Infinite if it fits too badly."""
    # In a table of double entry, even a column of zeros is known by its place.
    is_placed = sum(other.family == formula.family for other in precedents.formulas) > 1
    if fit.is_exact:
        if is_placed:
            return -_MARGIN_BITS
        return _WIDE_MARGIN_BITS if formula.is_fitted else _MARGIN_BITS
    is_backed = precedents.share_argument(formula)
    allowed_drift = max(_UNSEEN_DRIFT, _DRIFT_IN_NOISE * fit.noise, 1 if is_backed else 0)
    if fit.spread <= _MOST_SPREAD and fit.drift <= allowed_drift and not fit.diverges:
        if is_placed:
            return 0
        return _MARGIN_BITS if is_backed else _NOISY_MARGIN_BITS
    # Another ellipsoid or another constant would drift in just this way.
    is_fixed = not (formula.is_fitted or "ellipsoid" in formula.settings)
    return _DRIFTING_MARGIN_BITS if is_fixed and fit.relative_drift <= _SLIGHT_DRIFT else math.inf


def are_credible(exact: Collection[tuple[AnyFormula, Fit]], precedents: Precedents) -> bool:
    """Decide on the exact fits of one family to several columns, which pay for it only once."""
    surplus = 0.0
    for formula, fit in exact:
        surplus += fit.explained_bits - precedents.cost(formula)
        precedents = Precedents([*precedents.formulas, formula])
    # Columns that are alike are one witness.
    is_varied = len({tuple(formula.values.values()) for formula, _ in exact}) > 1
    return is_varied and surplus >= _NOISY_MARGIN_BITS
