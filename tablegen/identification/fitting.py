"""Formulas whose parameters have no usual value: these are fitted, and then rounded."""

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import Any

import numpy as np

from tablegen.collate.diagnose.regression import least_squares
from tablegen.identification.catalogue import Function, catalogue
from tablegen.identification.floats import Array
from tablegen.identification.formulas import Formula, Setting
from tablegen.identification.options import Options
from tablegen.identification.quantities import QUANTITIES, Quantity
from tablegen.identification.screening import Grid, factor_of, row_medians
from tablegen.identification.series import Series
from tablegen.identification.transforms import Scale

__all__ = ["fitted_formulas", "refitted"]

_STARTS, _FEW_STARTS = 64, 5
"""Values that are tried over the range of a parameter, and of a second one."""
_NEAR_START = 0.1
"""The logarithm of the ratio by which a curve may miss the shape, and be worth a fit."""
_STARTS_OF_A_KIND, _MOST_FITS = 2, 16
_NEAR_ELLIPSOID = 1e-3
"""The relative miss that another ellipsoid may mend."""
_MOST_STEPS = 7
_DECIMAL_PARTS = tuple(factor * 10**power for power in range(13) for factor in (1, 2, 4, 8, 12))
_SEXAGESIMAL_PARTS = (1, 2, 4, 6, 8, 12, 60, 120, 180, 240, 360, 720, 3600, 60**3, 60**4)
_TRUNCATED_SCATTER = 1.1
"""Times that of rounded entries: with no more, the entries may be truncated."""
_SPAN_OF_SIZE = 4
_ROUNDINGS = 3
"""Of each estimate, the simplest first, that go on to be assessed."""


def fitted_formulas(options: Options) -> Iterator[Formula]:
    """Fit each function that has such parameters, from the best point of a coarse grid."""

    @functools.cache
    def grid_of(variable: str, variables: tuple[str, ...]) -> Grid:
        settings = _start_settings([name for name in variables if name != variable], options)
        return Grid(variable, options.arguments(variable, "known"), settings)

    starts: list[tuple[float, Formula]] = []
    for function in catalogue():
        for variable in function.row_variables:
            is_free = any(QUANTITIES[n].is_fitted for n in function.variables if n != variable)
            if is_free and options.arguments(variable, "known").choices:
                starts += _starts(function, grid_of(variable, function.variables), options.series)
    for _, formula in sorted(starts, key=lambda start: start[0])[:_MOST_FITS]:
        yield from refitted(formula, options)


def _start_settings(names: Sequence[str], options: Options) -> dict[str, list[Setting]]:
    """Return the values to try. The parameter that is sampled finely comes last."""
    *others, last = (name for name in names if QUANTITIES[name].is_fitted)
    settings = {name: options.settings(name) for name in names if name != last}
    settings |= {name: _coarse_values(QUANTITIES[name], _FEW_STARTS) for name in others}
    if "ellipsoid" in settings:  # Any is near enough for a start.
        settings["ellipsoid"] = settings["ellipsoid"][:1]
    return settings | {last: _coarse_values(QUANTITIES[last], _STARTS)}


def _starts(function: Function, grid: Grid, series: Series) -> Iterator[tuple[float, Formula]]:
    """Yield the points of the grid that are nearest to the sample, for each form and scale."""
    for form, curves in zip(function.forms, grid.curves(function, function.forms), strict=True):
        ratios = series.sample.values / curves
        logarithms = np.log10(np.abs(ratios))
        middles = row_medians(logarithms)
        slopes = np.roll(logarithms, -1, axis=0) - logarithms
        # A steep curve may be far from the sample at both neighbouring points of the grid.
        reach = _NEAR_START + row_medians(np.abs(slopes))
        is_alike = row_medians(np.abs(logarithms - middles[:, None])) < reach
        points = np.flatnonzero(is_alike & (np.arange(1, len(curves) + 1) % _STARTS > 0))
        for multiplier in function.multipliers_of(form) if len(points) else ():
            size = math.log10(factor_of(multiplier))
            powers = np.rint(middles[points] - size)
            misses = _least_misses(logarithms[points] - size - powers[:, None], slopes[points])
            # A start that needs more choices must be nearer than one that needs few.
            bits = grid.argument_bits[points] + np.where(powers, 2, 0) + form.bits + multiplier.bits
            ranks = misses * 2 ** (bits / 4)
            for best in np.argsort(ranks)[:_STARTS_OF_A_KIND]:
                if misses[best] < _NEAR_START / 10:
                    is_negative = bool(row_medians(ratios[points[best]][None])[0] < 0)
                    scale = Scale(multiplier, int(powers[best]), is_negative)
                    yield float(ranks[best]), grid.formula(function, points[best], form, scale)


def _least_misses(misses: Array, slopes: Array) -> Any:
    """Return how near each curve can come to the sample, on its way to the next of the grid."""
    parts = row_medians(-misses / slopes).clip(0, 1)
    return np.nan_to_num(row_medians(np.abs(misses + parts[:, None] * slopes)), nan=np.inf)


def _coarse_values(quantity: Quantity, count: int) -> list[Setting]:
    if quantity.is_angle:
        values = np.linspace(max(quantity.low, 0), quantity.high, count + 2)[1:-1]
    else:
        values = np.geomspace(max(quantity.low, quantity.high / 10**5), quantity.high, count)
    return [Setting(value, 0) for value in values]


def refitted(formula: Formula, options: Options) -> Iterator[Formula]:
    """Fit the formula's own parameters to the column, on each ellipsoid if it has one."""
    free = [name for name in formula.parameters if QUANTITIES[name].is_fitted]
    series, sample = options.series, options.series.sample
    start = np.array([formula.parameters[name] for name in free], float)
    if not free or (point := _fit(formula, free, start, sample)) is None:
        return
    misses = np.abs(_values(formula, free, point, sample) - sample.values)
    if np.median(misses / (sample.tolerances + _NEAR_ELLIPSOID * np.abs(sample.values))) > 1:
        return
    for rival in _near_relatives(formula, options):
        if (found := _fit(rival, free, point, sample)) is not None:
            misses = np.abs(_values(rival, free, found, sample) - sample.values)
            if np.median(misses / sample.units) < 3:
                yield from _rounded(rival, free, found, series)


def _near_relatives(formula: Formula, options: Options) -> Iterator[Formula]:
    """Yield the formula on each ellipsoid, and in each foot or mile that is nearly its own."""
    for multiplier in formula.function.multipliers_of(formula.form):
        if abs(factor_of(multiplier) / factor_of(formula.scale.multiplier) - 1) < _NEAR_ELLIPSOID:
            scaled = replace(formula, scale=formula.scale._replace(multiplier=multiplier))
            if "ellipsoid" in formula.settings:
                yield from (
                    scaled.with_setting("ellipsoid", e) for e in options.settings("ellipsoid")
                )
            else:
                yield scaled


def _values(formula: Formula, free: Sequence[str], points: Array, series: Series) -> Any:
    """Compute the entries for one point, or for each of several."""
    arrays = {
        name: np.radians(values) if QUANTITIES[name].is_angle else values
        for name, values in zip(free, points.T[..., None], strict=True)
    }
    return formula.in_floats(series.labels, **arrays)


def _linearised(
    formula: Formula, free: Sequence[str], point: Array, series: Series
) -> tuple[Array, Array]:
    """Return the slopes and the residuals, in units, of the rows that have a value."""
    nudges = 1e-6 * np.maximum(np.abs(point), 1e-3)
    points = np.vstack([point, point + np.diag(nudges)])
    values = _values(formula, free, points, series) / series.units
    slopes, residuals = (
        (values[1:] - values[0]).T / nudges,
        series.values / series.units - values[0],
    )
    is_finite = np.isfinite(values).all(axis=0)
    return slopes[is_finite], residuals[is_finite]


def _fit(formula: Formula, free: Sequence[str], point: Array, sample: Series) -> Array | None:
    """Step toward the least absolute deviations. None if the formula has too few values there."""
    lows, highs = zip(
        *((QUANTITIES[name].low, QUANTITIES[name].high) for name in free), strict=True
    )
    for _ in range(_MOST_STEPS):
        slopes, residuals = _linearised(formula, free, point, sample)
        if len(residuals) <= len(free) + 2:
            return None
        step: Any = np.zeros(len(free))
        for _ in range(6):
            weights = np.maximum(np.abs(residuals - slopes @ step), 0.3) ** -0.5
            step = np.linalg.lstsq(slopes * weights[:, None], residuals * weights)[0]
        point = np.clip(point + step, lows, highs)
        if np.abs(slopes @ step).max() < 0.3:
            break
    return point


def _rounded(
    formula: Formula, free: Sequence[str], point: Array, series: Series
) -> Iterator[Formula]:
    """Yield the formula with the simplest values that the whole column allows."""
    slopes, residuals = _linearised(formula, free, point, series)
    if not slopes.any(axis=0).all():
        return
    as_rounded = least_squares(slopes, residuals)
    as_truncated = least_squares(slopes, residuals + np.sign(np.median(series.values)) / 2)
    may_be_truncated = as_truncated.scatter < _TRUNCATED_SCATTER * as_rounded.scatter
    for estimate in (as_rounded, as_truncated) if may_be_truncated else (as_rounded,):
        found = zip(free, point + estimate.values, estimate.uncertainties, strict=True)
        roundings = (_simple_values(QUANTITIES[name], *each) for name, *each in found)
        for settings in product(*(islice(each, _ROUNDINGS) for each in roundings)):
            yield replace(
                formula, settings={**formula.settings, **dict(zip(free, settings, strict=True))}
            )


def _simple_values(quantity: Quantity, value: float, uncertainty: float) -> Iterator[Setting]:
    """Yield round numbers ever nearer to the value, from the first within twice its uncertainty."""
    divisions = {*_DECIMAL_PARTS}
    if quantity.is_sexagesimal:
        divisions = {*_SEXAGESIMAL_PARTS, *_DECIMAL_PARTS[::5]}
    # Small rates and eccentricities are as common as great ones, though their range is narrower.
    span = quantity.high - quantity.low if quantity.is_angle else _SPAN_OF_SIZE * abs(value)
    reach = 2 * uncertainty
    for parts in sorted(divisions):
        rounded = Fraction(round(value * parts), parts)
        if abs(rounded - value) < reach and quantity.allows(rounded):
            reach = abs(rounded - value)
            yield Setting(rounded, 3 + math.log2(1 + span * parts), True)
