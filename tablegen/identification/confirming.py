"""The last stage of the search: a formula is computed with mpmath, for every row."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from mpmath.libmp import NoConvergence

from tablegen.arithmetic import WORKING_DIGITS, Rounding, exact, mp
from tablegen.errors import TablegenError
from tablegen.identification.choosing import Candidate
from tablegen.identification.definitions import Gap, compiled
from tablegen.identification.evidence import assess
from tablegen.identification.formulas import AnyFormula
from tablegen.identification.quantities import Value
from tablegen.identification.series import Series
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.settling import Style, rounded_cell

__all__ = ["IdentifiedColumn", "confirm"]

_GUARD_DIGITS = 15
_DOUBTFUL_DIGITS = 8
"""Of the working precision. They are dropped, so that sin 30° is ½ before it is truncated."""
_FAILURES = (ArithmeticError, ValueError, TypeError, NoConvergence, TablegenError)
_LARGEST_EXPONENT = 20_000
"""Of two."""
_NEAR, _FARTHEST = 100, 10**18
"""In units: an entry that is surely of this value, and the greatest miss that is counted."""
_NOISE_REACH = 4
"""Standard deviations."""


@dataclass(frozen=True, eq=False)
class IdentifiedColumn:
    series: Series
    formula: AnyFormula
    alternatives: Sequence[AnyFormula]
    """Other functions that fit the entries equally."""
    rounding: Rounding
    spread: float
    """Of the entries about the formula, beyond their rounding: a standard deviation in units."""
    cells: Mapping[int, Cell]
    """As computed, by row, each with the decimals and notation of the printed entry."""
    gaps: Mapping[Value, Gap]
    """By label: the rows where the formula has no value of its own."""

    @property
    def agree(self) -> int:
        """How many entries are printed just as they are computed."""
        return _agreeing(self.cells, self.series)

    def explains(self, row: int) -> bool:
        """Whether the row's entry is as computed, or differs only by the column's noise."""
        printed, computed = self.series.cells.get(row), self.cells.get(row)
        if not (printed and computed):
            return False
        units = abs(printed.value - computed.value) / printed.last_place
        return units <= (0.75 + _NOISE_REACH * self.spread if self.spread else 0)


def confirm(series: Series, candidates: Sequence[Candidate]) -> IdentifiedColumn | None:
    """Compute the first candidate that holds to the last digit, which floats may not reach."""
    longest = max(len(str(min(abs(cell.units), 10**60))) for cell in series.cells.values())
    for place, (formula, rough) in enumerate(candidates):
        with mp.workdps(max(WORKING_DIGITS, longest + _GUARD_DIGITS)):
            function = compiled(formula, series.axis.has_negative_labels)
            values, gaps = _compute(function, series)
        residuals = np.array([_residual(c, values.get(row)) for row, c in series.cells.items()])
        with np.errstate(all="ignore"):
            fit = assess(series, residuals, series.last_places, rough.rounding)
        if fit or formula.name == "mean_difference":
            rounding, spread = (fit or rough)[:2]
            if formula.name == "mean_difference":  # One short column cannot show its rounding.
                rounding = "half-even"
            # Floats cannot tell which way the ties go.
            modes: list[Rounding] = [rounding, "half-up"] if rounding == "half-even" else [rounding]
            rounded = {mode: _cells(values, series, mode) for mode in modes}
            rounding = max(modes, key=lambda mode: _agreeing(rounded[mode], series))
            cells = rounded[rounding]
            others = [other.formula for other in candidates[place + 1 :]]
            return IdentifiedColumn(series, formula, others, rounding, spread, cells, gaps)
    return None


def _compute(
    function: Callable[[Value], Any], series: Series
) -> tuple[dict[int, Fraction], dict[Value, Gap]]:
    values, gaps = {}, {}
    for row, label in series.axis.labels.items():
        printed, value = series.cells.get(row), _value(function, label)
        is_plain = printed and printed.units and abs(_residual(printed, value)) < _NEAR
        if printed and not is_plain and (limit := _limit(function, label, printed, value)):
            values[row], gaps[label] = limit
        elif value is not None and (is_plain or _is_steady(function, label, value)):
            values[row] = value
        else:
            word = series.words.get(row, "")
            gaps[label] = Gap(word=word if word.isprintable() and not parse_cell(word) else None)
    return values, gaps


def _value(function: Callable[[Value], Any], label: Value) -> Fraction | None:
    try:
        value = function(label if label % 1 else int(label)) if label < mp.inf else function(mp.inf)
        if hasattr(value, "_mpf_"):
            if not mp.isfinite(value) or abs(value._mpf_[2]) > _LARGEST_EXPONENT:
                return None
            return Fraction(mp.nstr(value, mp.dps - _DOUBTFUL_DIGITS))
    except _FAILURES:
        return None
    return Fraction(value) if isinstance(value, int | Fraction) else None


def _is_steady(function: Callable[[Value], Any], label: Value, value: Fraction) -> bool:
    """Whether more digits give the same. At a pole, such as that of tan 90°, they do not."""
    with mp.workdps(2 * mp.dps):
        again = _value(function, label)
    return again is not None and abs(again - value) <= (abs(again) + 1) / 10**_GUARD_DIGITS


def _limit(
    function: Callable[[Value], Any], label: Value, printed: Cell, own: Fraction | None
) -> tuple[Fraction, Gap] | None:
    """Find the side from which the formula tends to the entry, unless it gives that already."""
    if abs(_residual(printed, own)) < _NEAR or label == mp.inf:
        return None
    for side in (1, -1):
        value = _value(function, label + side * exact(mp.cbrt(mp.eps)))
        with mp.workdps(2 * mp.dps):
            nearer = _value(function, label + side * exact(mp.cbrt(mp.eps)))
        if abs(_residual(printed, value)) < _NEAR and abs(_residual(printed, nearer)) < 2:
            return round(nearer * 10**_GUARD_DIGITS) / Fraction(10**_GUARD_DIGITS), Gap(side)
    return None


def _residual(printed: Cell, value: Fraction | None) -> float:
    if value is None:
        return np.nan
    units = (printed.value - value) / printed.last_place
    return float(units if abs(units) < _FARTHEST else _FARTHEST)


def _cells(values: Mapping[int, Fraction], series: Series, rounding: Rounding) -> dict[int, Cell]:
    """Round each value as its row's entry is, or else as the nearest one."""
    cells = {}
    for row, value in values.items():
        like = series.cells.get(row) or series.cells[min(series.cells, key=lambda n: abs(n - row))]
        cells[row] = rounded_cell(value, Style(like.decimals, like.notation, rounding))
    return cells


def _agreeing(cells: Mapping[int, Cell], series: Series) -> int:
    return sum(row in cells and cells[row].value == own.value for row, own in series.cells.items())
