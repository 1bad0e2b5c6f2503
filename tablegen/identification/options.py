"""The units, origins and parameters to try for a column, each with its cost in bits."""

import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from tablegen.identification.expressions import evaluate
from tablegen.identification.floats import Array
from tablegen.identification.formulas import ORIGIN, Precedents, Setting, argument_in_floats
from tablegen.identification.quantities import QUANTITIES, Quantity, Unit, Value
from tablegen.identification.series import Series

__all__ = ["Arguments", "Options", "Origins"]

Origins = Literal["known", "hinted", "all"]
"""Zero and those of other columns; those that the page's text suggests; or every likely one."""

_HEAD_BITS, _PAGE_BITS = 1, 4
_MOST_PAGE_NUMBERS = 8
_MOST_PERIODS = 200
"""Enough for the degrees of a half circle, and for the grades."""
_STEP_PARTS = (10, 6, 12, 20, 60)
"""Into which the columns of a table of double entry may divide the step between its rows."""
_FEWEST_ACROSS = 3
_UNMARKED_BITS = 6
"""For a unit other than the one that the labels' marks show."""
_ZERO = Setting(Fraction(0), 0)


class Arguments(NamedTuple):
    """Ways to read the labels of a column's sample."""

    choices: list[tuple[Unit, Setting]]
    """A unit and an origin."""
    values: Array
    """By choice, then by row."""
    bits: Array


class Options:
    def __init__(self, series: Series, precedents: Precedents) -> None:
        self.series, self.precedents = series, precedents
        self._page_numbers = series.page_numbers[:_MOST_PAGE_NUMBERS]
        self._settings: dict[str, list[Setting]] = {}
        self._prices: dict[str, Array] = {}
        self._arguments: dict[tuple[str, Origins], Arguments] = {}

    def settings(self, name: str) -> list[Setting]:
        """Return a parameter's usual values, those in the heads, and those of other columns."""
        if name not in self._settings:
            quantity = QUANTITIES[name]
            # The usual values are listed with the commonest first.
            usual = (Setting(v, 2 + math.log2(n + 2)) for n, v in enumerate(quantity.values))
            hinted = self._named(quantity) if name == "ellipsoid" else self._hinted(quantity)
            self._settings[name] = _cheapest([*usual, *hinted, *self.precedents.settings(name)])
        return self._settings[name]

    def prices(self, name: str) -> Array:
        """Return what each of the parameter's settings costs on this page."""
        if name not in self._prices:
            price = self.precedents.price
            self._prices[name] = np.array(
                [price((name, s.value), s.bits) for s in self.settings(name)]
            )
        return self._prices[name]

    def _named(self, ellipsoids: Quantity) -> Iterator[Setting]:
        text = re.sub(r"\W", "", self.series.page_text).lower()
        for ellipsoid in ellipsoids.values:
            if re.sub(r"\W", "", ellipsoid.name).lower() in text:
                yield Setting(ellipsoid, _HEAD_BITS / 2)

    def _hinted(self, quantity: Quantity) -> Iterator[Setting]:
        for number, bits in self._hints():
            values = (number, number / 100) if quantity.is_percentage else (number,)
            yield from (Setting(value, bits) for value in values if quantity.allows(value))

    def _hints(self) -> Iterator[tuple[Value, int]]:
        yield from ((number, _HEAD_BITS) for number in self.series.head_numbers)
        yield from ((number, _PAGE_BITS) for number in self._page_numbers)

    def origins(self, unit: Unit, which: Origins) -> list[Setting]:
        if which == "known":
            known = (f.settings[ORIGIN] for f in self.precedents.formulas if f.unit[:2] == unit[:2])
            return _cheapest([_ZERO, *list(known)[-2:]])
        found = list(self._hinted_origins(unit))
        if which == "all":
            found += self._whole_periods(unit)
        if which == "all" and self.series.width >= _FEWEST_ACROSS:
            found += self._parts_of_step(_STEP_PARTS[:2])
        return _cheapest(found)

    def every_origin(self, unit: Unit) -> list[Setting]:
        """Return the origins that may part one column of a table from the next."""
        near = [*self._parts_of_step(_STEP_PARTS), *self._parts_in_heads()]
        bases = {origin.value // self._step * self._step for origin in self.origins(unit, "known")}
        moved = (Setting(base + part.value, part.bits) for base in bases for part in near)
        origins = _cheapest([_ZERO, *self.origins(unit, "all"), *moved])
        # The neighbour of sin x is cos x, and not sin(x + 90°).
        known = [formula.origin for formula in self.precedents.formulas[:1] if unit.mark]
        return [o for o in origins if not any(_are_right_angles(o.value - k, unit) for k in known)]

    @property
    def _step(self) -> Fraction:
        return abs(self.series.axis.step) or Fraction(1)

    def _parts_in_heads(self) -> Iterator[Setting]:
        """A head may give a part of the step, or count its tenths or sixtieths."""
        for number in self.series.head_numbers:
            parts = (number, number * self._step / 10, number * self._step / 60)
            yield from (Setting(part, _HEAD_BITS) for part in parts if self._is_part_of_step(part))

    def _parts_of_step(self, divisions: Iterable[int]) -> Iterator[Setting]:
        for parts in divisions:
            bits = 3 + math.log2(parts)
            yield from (Setting(self._step * n / parts, bits) for n in range(1, parts + 1))

    def _hinted_origins(self, unit: Unit) -> Iterator[Setting]:
        """A head may give the whole periods that the labels leave out, or a part of their step."""
        period = self._period(unit)
        for number, bits in self._hints():
            if period and 0 < number < math.inf:
                origins = (number, number * unit.periods[-1])
                yield from (Setting(origin, bits + 1) for origin in origins if origin % period == 0)
            if unit.periods and bits == _HEAD_BITS and self._is_part_of_step(number):
                yield Setting(number, bits + 1)

    def _is_part_of_step(self, number: Value) -> bool:
        return bool(0 < number <= self._step and (600 * number / self._step) % 1 == 0)

    def _period(self, unit: Unit) -> int:
        """Return the period within which the labels may count, or 0 if they are too great."""
        labels = self.series.axis.in_floats
        if not unit.periods or not 0 <= labels.min() <= unit.periods[-1]:
            return 0
        if self.series.axis.is_counted:
            return unit.periods[0]
        return next((period for period in unit.periods if labels.max() <= period), unit.periods[-1])

    def _whole_periods(self, unit: Unit) -> Iterator[Setting]:
        period = self._period(unit)
        for count in range(1, _MOST_PERIODS) if period else ():
            yield Setting(Fraction(count * period), 3 + math.log2(count + 8))
            if unit.periods[0] == 1:  # A column may carry on the one before, as n + 50 does.
                yield Setting(Fraction(count), 7 + math.log2(count + 8))

    def arguments(self, variable: str, which: Origins) -> Arguments:
        """Return the readings of the labels that keep the variable within its range."""
        if (variable, which) not in self._arguments:
            quantity = QUANTITIES[variable]
            parts = [self._arguments_in(unit, quantity, which) for unit in quantity.units]
            self._arguments[variable, which] = Arguments(
                [choice for part in parts for choice in part.choices],
                np.concatenate([part.values for part in parts]),
                np.concatenate([part.bits for part in parts]),
            )
        return self._arguments[variable, which]

    def _arguments_in(self, unit: Unit, quantity: Quantity, which: Origins) -> Arguments:
        if unit.name == self.series.axis.marked_unit:
            unit = unit._replace(bits=0, shown_mark="°" if unit.name == "arcsec" else "ʰ")
        elif self.series.axis.marked_unit:
            unit = unit._replace(bits=unit.bits + _UNMARKED_BITS)
        origins = self.origins(unit, which)
        column = np.array([origin.value for origin in origins], float)[:, None]
        values = argument_in_floats(unit, self.series.sample.labels, column)
        sizes = np.degrees(values) if quantity.is_angle else values
        is_allowed = (quantity.low - 1e-9 <= sizes) & (sizes <= quantity.high + 1e-9)
        if quantity.is_whole:
            is_allowed &= sizes == np.floor(sizes)
        kept = np.flatnonzero(is_allowed.mean(axis=1) >= 0.8)  # A label may have been misread.
        price = self.precedents.price
        bits = [price((ORIGIN, origins[n].value), origins[n].bits) for n in kept]
        choices = [(unit, origins[n]) for n in kept]
        return Arguments(choices, values[kept], np.array(bits) + price(unit.expression, unit.bits))


def _are_right_angles(difference: Fraction, unit: Unit) -> bool:
    count = evaluate(unit.expression, {"x": float(difference)}) / (math.pi / 2)
    return bool(difference and abs(count - round(count)) < 1e-9)


def _cheapest(settings: Iterable[Setting]) -> list[Setting]:
    """Keep each value once, at its least cost."""
    least: dict[Value, Setting] = {}
    for setting in settings:
        if setting.bits < least.setdefault(setting.value, setting).bits:
            least[setting.value] = setting
    return list(least.values())
