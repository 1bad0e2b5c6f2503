"""Interpolation between pivots: their spacing, and the order."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.collate.diagnose.evidence import Series, excess, interpolation_text
from tablegen.collate.diagnose.likelihood import Array, Mask, Model, Sample, Statement, bits

__all__ = ["interpolations"]

_STEPS = (*range(2, 13), 15, 16, 20, 24, 25, 30, 50, 60)
_FORMULAS = (
    (1, [0]),
    (2, [0]),
    (2, [-1]),
    (2, [-1, 0]),
    (3, [-1]),
    (3, [0]),
    (4, [-2, -1]),
    (5, [-2]),
)
"""An order, and the first pivot of each polynomial that is averaged, counted from the pivot above
the row: Newton's formulas forward and backward, and Bessel's."""
_SPACINGS_TRIED = 3
_TRUNCATION_BITS = 4
_GRID_BITS = 12
"""Any pivots help to guess the digits that a grid lacks, and so seem to explain some noise."""
_BEYOND_CHANCE = 4.5
"""Standard deviations."""
_FAR = 1e9
"""The shift that keeps a column out of a model."""
_REACH = 5
"""Pivots that a formula may need beyond the page."""


def interpolations(sample: Sample, use: Mask) -> Iterator[Model]:
    """Yield the best formula for each likely spacing of pivots, without noise and with it."""
    starts = [_first_position(series) for series in sample.columns]
    pairs = zip(sample.columns, starts, strict=True)
    positions = np.array([(start or 0) + row for series, start in pairs for row in series.off])
    deviations = _BEYOND_CHANCE if _looks_truncated(sample, use) else 0
    for step, phase in _spacings(positions[use], sample.off[use] != 0, deviations):
        models = list(_models(sample, starts, step, phase))
        for blur in (0, 0.3):
            best = min(models, key=lambda model: _cost(model, sample, use, blur))
            # With noise, a slight shift only helps to guess the digits that a grid lacks.
            if not blur or np.abs(best.shift[use]).mean() > 0.5:
                yield replace(best, noisy=bool(blur))


def _looks_truncated(sample: Sample, use: Mask) -> bool:
    """Say whether a grid's differences are those of truncation, which any pivots can mimic."""
    off = sample.off[use]
    cut = off == 2 * sample.truncation[use]
    others = (off != 0) & (np.abs(off) < 3) & ~cut
    return sample.is_coarse and bool(cut.sum() > max(10 * others.sum(), (off != 0).sum() / 2))


def _models(sample: Sample, starts: list[int | None], step: int, phase: int) -> Iterator[Model]:
    """Yield each formula, from rounded and from unrounded pivots, rounded and truncated."""
    for from_entries in (True, False):
        columns = [
            _shifts(series, step, (phase - start) % step, from_entries)
            if start is not None and series.wrong and len(series.cells) > max(step, 5)
            else np.multiply.outer([_FAR, 0], np.ones((len(_FORMULAS), len(series.off))))
            for series, start in zip(sample.columns, starts, strict=True)
        ]
        shifts, blurs = np.concatenate(columns, axis=2)
        for (n, (order, _starts)), truncated in product(enumerate(_FORMULAS), (False, True)):
            cost = 8 + math.log2(step) + 2 * order + (_GRID_BITS if sample.is_coarse else 0)
            stated = partial(_state, step, order)
            model = Model("interpolation", shifts[n], cost, stated, blurs[n], truncated)
            yield replace(model, from_entries=from_entries)


def _cost(model: Model, sample: Sample, use: Mask, blur: float) -> float:
    is_coarse = sample.is_coarse and not model.from_entries
    each = bits(model.left(sample), model.blur + blur, is_coarse)
    return float(each[use].sum()) + model.cost + (_TRUNCATION_BITS if model.truncated else 0)


def _first_position(series: Series) -> int | None:
    """The first row's count of steps from zero, so that pivots run on from page to page."""
    arguments = [row.value for row in series.panel.rows]
    steps = {after - before for before, after in pairwise(arguments)}
    if len(steps) != 1 or 0 in steps or not series.panel.table.smooth:
        return None
    return int(arguments[0] // steps.pop()) % math.lcm(*_STEPS)


def _spacings(positions: Array, wrong: Mask, deviations: float) -> list[tuple[int, int]]:
    """The steps and phases whose rows are right more often than the others, by so much at least."""
    share = wrong.mean()
    found = []
    for step in _STEPS:
        phases = (positions % step).astype(int)
        rows, errors = np.bincount(phases, minlength=step), np.bincount(phases, wrong, step)
        for phase in np.flatnonzero((rows >= 2) & (errors <= share * rows / 4 + 1)):
            saved = share * rows[phase] - errors[phase]
            if saved >= max(1.5, deviations * math.sqrt(rows[phase] * share * (1 - share))):
                found.append((saved, step, int(phase)))
    best = sorted(found)[-_SPACINGS_TRIED:]
    return [(step, phase) for saved, step, phase in best if saved > 0.6 * best[-1][0]]


def _shifts(series: Series, step: int, phase: int, rounded: bool) -> Array:
    """How far each formula moves each compared cell, and how doubtful that is."""
    rows = np.array(list(series.off))
    # One unit for the whole column, since with significant figures the last place changes.
    first = next(iter(series.cells.values()))
    known = np.array(list(series.cells))
    cells = series.cells.values()
    units = np.array([float(cell.last_place / first.last_place) for cell in cells])
    entries = np.array([float((cell.value - first.value) / first.last_place) for cell in cells])
    values = entries + np.array([excess(cell) for cell in cells]) * units
    at = np.arange(phase - (_REACH + 1) * step, len(series.panel.rows) + _REACH * step, step)
    pivots = _continued(known, entries if rounded else values, values, at, series.is_coarse)
    inside = np.flatnonzero(np.isin(at, known))
    interval, part = np.divmod(rows - at[0], step)
    own = np.searchsorted(known, rows)
    found = np.zeros((2, len(_FORMULAS), len(rows)))
    for n, (order, starts) in enumerate(_FORMULAS):
        if len(inside) < order + 2:  # So few pivots can be made to fit any slow drift.
            found[0, n] = _FAR
            continue
        place = interval + part / step
        outward = np.mean([_newton(pivots, interval + s, order, place) for s in starts], axis=0)
        # Near an edge the computer had pivots that the page lacks, or else turned inward.
        last = max(inside[0], inside[-1] - order)
        inward = _newton(pivots, np.clip(interval + starts[0], inside[0], last), order, place)
        at_edge = (interval + starts[0] < inside[0]) | (interval + starts[-1] > last)
        is_between = (rows > at[inside[0]]) & (rows < at[inside[-1]])
        apart = np.where(is_between, np.abs(inward - outward), 0)
        doubt = np.where(at_edge & (part > 0), (0.2 if series.is_coarse else 0.1) + apart / 3, 0)
        found[:, n] = (outward - values[own], doubt) / units[own]
    return found


def _continued(
    rows: Array, given: Array, values: Array, at: NDArray[Any], is_coarse: bool
) -> Array:
    """The given values at these rows; where there are none, the column's smooth continuation."""
    found: Array = np.interp(at, rows, given)
    count, degree = (16, 3) if is_coarse else (12, 6)
    lacking, nearest = ~np.isin(at, rows), np.clip(at, rows[0], rows[-1])
    for row in set(nearest[lacking]):
        near = np.argsort(np.abs(rows - row))[:count]
        curve = np.polyfit(rows[near] - row, values[near], min(degree, len(near) - 2))
        some = lacking & (nearest == row)
        found[some] = np.polyval(curve, at[some] - row)
    return found


def _newton(pivots: Array, firsts: Array, order: int, places: Array) -> Array:
    """Newton's forward formula, from each of these first pivots."""
    total, coefficient = np.zeros(len(places)), np.ones(len(places))
    for k in range(order + 1):
        total += coefficient * pivots[np.minimum(firsts, len(pivots) - 1).astype(int)]
        pivots = pivots[1:] - pivots[:-1]
        coefficient *= (places - firsts - k) / (k + 1)
    return total


def _state(step: int, order: int) -> Statement:
    return Statement(interpolation_text(step, order), {"step": step, "order": order})
