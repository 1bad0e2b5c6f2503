"""The first stage of the search: every formula is tried on a few rows, in floating point.

A formula that fits has the same ratio to the entries in every row, and that ratio is its scale.
"""

import functools
import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tablegen.identification.catalogue import Function, catalogue
from tablegen.identification.expressions import evaluate
from tablegen.identification.floats import Array
from tablegen.identification.formulas import ORIGIN, Formula, Setting, parameter_in_floats
from tablegen.identification.options import Arguments, Options, Origins
from tablegen.identification.series import Series
from tablegen.identification.transforms import PLAIN, Form, Multiplier, Scale

__all__ = ["Grid", "factor_of", "row_medians", "screen", "variations"]

_FINALISTS = 24
_FINALISTS_OF_A_KIND = 4
_RATIO_ROWS = 5
_MOST_POWER = 25
"""Of ten. A table may count units of its last place."""
_ROUND_RADIUS_BITS, _RADIUS_DIGITS = 8, 4
_MISSES_COUNTED = 0.8
"""The part of a sample that is scored. The worst rows may be misprints."""


class Grid:
    """Every way to read a sample's labels, with every setting of some parameters.

    The functions of the same variables share one, and compute the terms that they share once.
    """

    def __init__(
        self, variable: str, arguments: Arguments, settings: Mapping[str, Sequence[Setting]]
    ) -> None:
        self._variable, self._arguments, self._settings = variable, arguments, settings
        self._shape = (len(arguments.choices), *map(len, settings.values()))
        self._rows = arguments.values.shape[1]
        self._scope = {variable: arguments.values.reshape(self._along(0, self._rows))}
        for axis, (name, own) in enumerate(settings.items(), 1):
            self._scope[name] = parameter_in_floats(name, (s.value for s in own), self._along(axis))

    def _along(self, axis: int, rows: int = 1) -> tuple[int, ...]:
        return (*(size if n == axis else 1 for n, size in enumerate(self._shape)), rows)

    def curves(self, function: Function, forms: Sequence[Form]) -> Array:
        """Compute the function by form, then by point of the grid, then by row."""
        function.compute(self._scope)
        curves = np.empty((len(forms), *self._shape, self._rows))
        for place, form in enumerate(forms):
            curves[place] = evaluate(form.expression, self._scope)
        return curves.reshape(len(forms), -1, self._rows)

    @property
    def argument_bits(self) -> Array:
        """By point of the grid."""
        return np.repeat(self._arguments.bits, math.prod(self._shape[1:]))

    def bits(self, points: Any, options: Options) -> Any:
        """Return the cost of the argument and the settings at these points."""
        first, *others = np.unravel_index(points, self._shape)
        costs = map(options.prices, self._settings)
        return self._arguments.bits[first] + sum(c[n] for c, n in zip(costs, others, strict=True))

    def formula(self, function: Function, point: int, form: Form, scale: Scale) -> Formula:
        first, *others = map(int, np.unravel_index(point, self._shape))
        unit, origin = self._arguments.choices[first]
        chosen = zip(self._settings.items(), others, strict=True)
        settings = {ORIGIN: origin} | {name: own[n] for (name, own), n in chosen}
        return Formula(function, self._variable, unit, settings, form, scale)


class _Finalist(NamedTuple):
    bits: float
    formula: Formula


def screen(options: Options, with_origins: bool) -> list[Formula]:
    """Return the likeliest formulas that come near the column's sample."""

    @functools.cache
    def grid_of(variable: str, variables: tuple[str, ...], origins: Origins) -> Grid:
        others = {name: options.settings(name) for name in variables if name != variable}
        return Grid(variable, options.arguments(variable, origins), others)

    finalists: list[_Finalist] = []
    for function in catalogue():
        origins: Origins = "known"
        if with_origins:
            origins = "all" if function.has_origins else "hinted"
        for variable in function.row_variables:
            if options.arguments(variable, origins).choices:
                grid = grid_of(variable, function.variables, origins)
                finalists += _cheapest(_finalists(function, grid, options), _FINALISTS_OF_A_KIND)
    return [each.formula for each in _cheapest(finalists, _FINALISTS)]


def _cheapest(finalists: Iterable[_Finalist], count: int) -> list[_Finalist]:
    return heapq.nsmallest(count, finalists, lambda each: each.bits)


def _finalists(function: Function, grid: Grid, options: Options) -> Iterator[_Finalist]:
    sample = options.series.sample
    curves = grid.curves(function, function.forms)
    has_shape = _has_shape(curves, sample)
    for place in np.flatnonzero(has_shape.any(axis=1)):
        form, points = function.forms[place], np.flatnonzero(has_shape[place])
        values = curves[place, points]
        # Long entries give the ratio best, and their median is proof against a misprint.
        rows = np.argsort(np.abs(sample.values) / sample.units)[-_RATIO_ROWS:]
        ratios = row_medians(sample.values[rows] / values[:, rows])
        for multiplier in (*function.multipliers_of(form), *_round_radius(function, form, ratios)):
            powers = np.rint(np.log10(np.abs(ratios) / factor_of(multiplier)))
            factors = np.sign(ratios) * factor_of(multiplier) * 10**powers
            slack = (sample.tolerances / np.abs(sample.values))[rows].max()
            near = np.flatnonzero(
                (np.abs(ratios / factors - 1) <= slack) & (np.abs(powers) <= _MOST_POWER)
            )
            if not len(near):
                continue
            misses = _miss_bits(factors[near, None] * values[near], sample)
            rough = misses + grid.bits(points[near], options) + np.abs(powers[near]).clip(0, 3)
            for best in np.argsort(rough)[:_FINALISTS_OF_A_KIND]:
                if np.isfinite(misses[best]):
                    scale = Scale(multiplier, int(powers[near[best]]), bool(ratios[near[best]] < 0))
                    formula = grid.formula(function, points[near[best]], form, scale)
                    yield _Finalist(misses[best] + options.precedents.cost(formula), formula)


def _has_shape(curves: Array, sample: Series) -> Any:
    """Test which curves have the same ratio to the entries in some pairs of distant rows."""
    half = len(sample.values) // 2
    top, bottom = slice(0, half), slice(-half, None)
    printed, slack = sample.values, sample.tolerances / np.abs(sample.values)
    quotients = curves[..., top] / curves[..., bottom] * (printed[bottom] / printed[top])
    agreeing = (np.abs(quotients - 1) <= slack[top] + slack[bottom]) @ np.ones(half)
    return agreeing >= (2 if half > 3 else 1)


def _miss_bits(values: Array, sample: Series) -> Any:
    """Score how far each curve misses the sample. Infinite if it misses half of the rows."""
    misses = np.abs(values - sample.values)
    bits = np.sort(np.log2(np.maximum(2 * misses / sample.units, 1)), axis=1)
    counted = bits[:, : round(_MISSES_COUNTED * len(sample.values))].clip(0, 20).sum(axis=1)
    is_near = (misses <= sample.tolerances).mean(axis=1) > 0.5
    return np.where(is_near, np.nan_to_num(counted, nan=100), np.inf)


def row_medians(values: Array) -> Array:
    """Return the middle value of each row. One that is not a number counts as the greatest."""
    return np.sort(values, axis=1)[:, values.shape[1] // 2]


@functools.cache
def factor_of(multiplier: Multiplier) -> float:
    return float(evaluate(multiplier.expression, {"f": 1.0}))


def _round_radius(function: Function, form: Form, ratios: Array) -> Iterator[Multiplier]:
    """Offer the radius that the entries show, if it is a round number and few curves are left."""
    if function.has_radius and form is PLAIN and len(ratios) < 3:
        for radius in np.rint(ratios[(ratios > 1.5) & (ratios < 1e9)]).astype(int):
            if (digits := len(str(radius).rstrip("0"))) <= _RADIUS_DIGITS:
                yield Multiplier(f"{radius} * f", _ROUND_RADIUS_BITS + digits * math.log2(10))


def variations(formula: Formula, options: Options) -> Iterator[Formula]:
    """Yield another column's formula with one setting changed, where that suits this column."""
    sample = options.series.sample
    # A point may be printed in the first column only.
    ratios = np.abs(sample.values / formula.in_floats(sample.labels))
    power = np.rint(np.log10(row_medians(ratios[None])[0]))
    scales = [formula.scale]
    if 2 <= abs(power) <= _MOST_POWER:
        scales.append(formula.scale._replace(power=formula.scale.power + int(power)))
    for scale in scales:
        yield from _resettings(replace(formula, scale=scale), options)


def _resettings(formula: Formula, options: Options) -> Iterator[Formula]:
    sample = options.series.sample
    for name in formula.settings:
        if name == ORIGIN:
            settings = options.every_origin(formula.unit)
            array = np.array([setting.value for setting in settings], float)[:, None]
        else:
            settings = options.settings(name)
            array = parameter_in_floats(name, (setting.value for setting in settings), (-1, 1))
        values = formula.in_floats(sample.labels, **{name: array})
        bits = _miss_bits(values, sample) + [setting.bits for setting in settings]
        for n in np.argsort(bits)[:2]:
            if np.isfinite(bits[n]):
                yield formula.with_setting(name, settings[n])
