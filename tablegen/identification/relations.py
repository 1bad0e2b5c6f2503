"""Columns that are made from others: differences, sums, complements and mean differences."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np

from tablegen.identification.formulas import Formula, Relation, Term
from tablegen.identification.series import Series

__all__ = ["Source", "combinations", "differences", "mean_differences"]

Source = tuple[Series, Formula]
"""A column of the same panel whose formula is known."""

_STENCILS = (
    ("difference", 2, {1: 1, 0: -1}),
    ("difference", 3, {0: 1, -1: -1}),
    ("rate", 5, {Fraction(1, 2): 1, Fraction(-1, 2): -1}),
    ("second_difference", 4, {1: 1, 0: -2, -1: 1}),
)
"""A name, its bits, and the weight of the entry that is so many rows down."""
_DIVISORS = {1: 0, 6: 3, 3: 4, 36: 5, 2: 7, 5: 7, 18: 9, 15: 9}
"""Times a power of ten, with their bits: a difference may be given for one minute or second."""
_NEAR = 0.04
"""The logarithm of the ratio by which short differences may miss their factor."""
_MOST_SOURCES = 6
_FEWEST_PARTS = 3
_MOST_MEAN_MISS = 0.6
"""In units. Mean differences are often chosen to serve several rows."""


def differences(series: Series, sources: Sequence[Source]) -> Iterator[Relation]:
    """Yield the differences of the nearest sources that are of the column's size."""
    families: dict[Hashable, list[Source]] = defaultdict(list)
    for source, formula in sources:
        families[formula.family].append((source, formula))
    for place, members in enumerate(list(families.values())[:_MOST_SOURCES], 1):
        (source, formula), step = members[0], series.axis.step
        yield from _differences(series, source, formula, step, math.log2(place))
        # In a table of double entry, the next entry is that of the next column.
        if members[1:] and 0 < (across := formula.origin - members[1][1].origin) < abs(step):
            yield from _differences(series, source, formula, across, 1)


def combinations(series: Series, sources: Sequence[Source]) -> Iterator[Relation]:
    """Yield the complements of the nearest sources, and what two of them add up to or differ by."""
    formulas = [formula for _, formula in sources[:_MOST_SOURCES]]
    for place, formula in enumerate(formulas, 1):
        yield from _complement(series, formula, math.log2(place))
    for one, other in permutations(formulas, 2):
        yield Relation("difference", (Term(1, one), Term(-1, other)), 12)
        yield Relation("sum", (Term(1, one), Term(1, other)), 14)


def _differences(
    series: Series, source: Series, formula: Formula, step: Fraction, bits: float
) -> Iterator[Relation]:
    last_place = source.cells[next(iter(source.sample.cells))].last_place
    for name, own_bits, weights in _STENCILS:
        terms = tuple(Term(w, formula, rows * step) for rows, w in weights.items())
        unrounded = Relation(f"{formula.name}_{name}", terms, bits + own_bits)
        ratios = series.values / unrounded.in_floats(series.labels)
        ratios = ratios[np.isfinite(ratios) & (ratios != 0)]
        for factor, factor_bits in _factors(float(np.median(ratios))) if len(ratios) else ():
            found = replace(unrounded, factor=factor, bits=unrounded.bits + factor_bits)
            yield found
            yield replace(found, factor=factor * last_place, last_place=last_place)


def _factors(ratio: float) -> Iterator[tuple[Fraction, int]]:
    for divisor, bits in _DIVISORS.items() if ratio else ():
        logarithm = math.log10(abs(ratio) * divisor)
        if abs(logarithm - round(logarithm)) < _NEAR:
            factor = Fraction(10) ** round(logarithm) / divisor
            yield factor if ratio > 0 else -factor, bits


def _complement(series: Series, formula: Formula, bits: float) -> Iterator[Relation]:
    """Yield what the source lacks of a round number, such as 1, 20, 90° or a million."""
    sample = series.sample
    total = float(np.median(sample.values + formula.in_floats(sample.labels)))
    for unit in (1, 3600) if math.isfinite(total) else ():
        constant = Fraction(f"{total / unit:.2g}") * unit
        if constant and constant % 1 == 0 and abs(total - constant) <= sample.units.max():
            name = f"complement_of_{formula.name}"
            yield Relation(name, (Term(1, formula),), bits + 12, Fraction(-1), constant=constant)
            return


def mean_differences(columns: Sequence[Series], source: Source) -> list[Relation]:
    """Return the proportional parts of each row's step, if these adjacent columns are those.

    Each has too few digits to be known alone, so they are tested together.
    """
    step, formula = source[0].axis.step, source[1]
    for start in (Fraction(0), step / 2) if len(columns) >= _FEWEST_PARTS else ():
        # Where a row is broken in two, its second line has the differences of its second half.
        whole = Relation("mean_difference", (Term(1, formula, step), Term(-1, formula, start)), 0)
        if factor := _factor_of_parts(columns, whole):
            return [replace(whole, factor=factor, parts=n) for n in range(1, len(columns) + 1)]
    return []


def _factor_of_parts(columns: Sequence[Series], whole: Relation) -> Fraction | None:
    """Find the part of the difference that the first column has, and the others 2, 3 … times."""
    steps = np.concatenate([n * whole.in_floats(c.labels) for n, c in enumerate(columns, 1)])
    values = np.concatenate([column.values for column in columns])
    units = np.concatenate([column.units for column in columns])
    is_telling = np.isfinite(steps) & (steps != 0)
    if not (is_telling.any() and values.any()):
        return None
    longer = is_telling & (np.abs(values) >= np.median(np.abs(values[values != 0])))
    for factor, _ in _factors(float(np.median((values / steps)[longer])) if longer.any() else 0):
        misses = np.abs(values - float(factor) * steps)[is_telling] / units[is_telling]
        if np.median(misses) <= _MOST_MEAN_MISS and np.quantile(misses, 0.7) <= 1:
            return factor
    return None
