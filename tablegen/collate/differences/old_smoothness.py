"""The entries of a column that its finite differences show to be out of line.

The differences give the degree of polynomial that the column follows. Each entry is then set
against the polynomial through its neighbours, which, unlike the fan of large differences that
one error spreads, points at the entry itself.
"""

import functools
import math
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, takewhile
from statistics import median
from typing import NamedTuple

__all__ = ["Entry", "Series", "interpolated", "smooth_values", "steep_ends"]

_HIGHEST_DEGREE = 6
_MARGIN = 0.2
"""Units allowed beyond what the rounding of an entry and of its neighbours can explain."""
_MOST_SUSPECTS = 0.2
_STEEP = 5


class Entry(NamedTuple):
    """Both are counted in the finest last place of the column."""

    value: int
    place: int = 1


Series = Mapping[int, Entry]
"""By row."""


def smooth_values(series: Series) -> dict[int, Fraction] | None:
    """What each suspect entry should be; None if the column is too short or rough to tell."""
    lowest = _degree(series)
    if lowest is None:
        return None
    best: dict[int, Fraction] | None = None
    for degree in range(lowest, lowest + 3):
        suspects = _suspects(series, degree) if len(series) >= 2 * degree + 3 else None
        if suspects is not None and (best is None or _explains(series, suspects, best, degree)):
            best = suspects
        if best == {}:
            break
    return best


def interpolated(
    series: Series, suspects: Collection[int], gaps: Sequence[int], step: int = 1, phase: int = 0
) -> dict[int, Fraction]:
    """Smooth values for rows that have no entry. The series may hold only every so many rows."""
    degree = (_degree(series) or 3) + 1 if gaps else 0
    series = {at * step + phase: entry for at, entry in series.items() if at not in suspects}
    kept = sorted(series)
    nearest = {at: series[kept[min(bisect_left(kept, at), len(kept) - 1)]] for at in gaps}
    return {at: _smooth({**series, at: nearest[at]}, kept, at, degree) for at in gaps}


def _smooth(series: Series, kept: Sequence[int], at: int, degree: int) -> Fraction:
    value, place = series[at]
    return value - Fraction(_departure(series, kept, at, degree)[0]) * place


def steep_ends(series: Series, suspects: Collection[int]) -> set[int]:
    """The suspects at either end that only show a function which no polynomial follows there."""
    kept = sorted(at for at in series if at not in suspects)

    def is_steep(run: list[int]) -> bool:
        if len(run) not in (1, 2):
            return bool(run)
        # Two polynomials that disagree by more than rounding can vouch for nothing near them.
        degree = _degree(series) or 0
        low, high = (_departure(series, kept, run[0], degree + more) for more in (1, 2))
        return abs(low[0] - high[0]) > max(low[1] + high[1], abs(high[0]) / _STEEP)

    runs = (list(takewhile(suspects.__contains__, way)) for way in (series, sorted(series)[::-1]))
    return {at for run in runs if is_steep(run) for at in run}


def _explains(
    series: Series, fewer: Mapping[int, Fraction], more: Mapping[int, Fraction], d: int
) -> bool:
    """Whether a higher degree accounts for suspects, rather than being too lax to see them."""
    kept = sorted(series.keys() - fewer.keys())
    cleared = more.keys() - fewer.keys()
    fitted = sum(abs(_departure(series, kept, at, d)[0]) < 1 for at in cleared)
    return len(fewer) < len(more) and 2 * fitted > len(cleared)


def _degree(series: Series) -> int | None:
    """One less than the order of the differences that are mere rounding."""
    level = {at: entry.value for at, entry in series.items()}
    for order in range(1, _HIGHEST_DEGREE + 2):
        level = {b: level[b] - level[a] for a, b in pairwise(level) if b == a + 1}
        if len(level) < 3:
            return None
        # Rounding alone can give this much all the way, where the step is near a half unit.
        noise = 2 ** (order - 2)
        # An error disturbs many differences, so the quieter part of them speaks for the column.
        quiet = sorted(abs(level[at]) / series[at].place for at in level)[
            : max(len(level) * 2 // 3, 1)
        ]
        if order > 2 and median(quiet) <= noise:
            return order - 1
    return None


@functools.lru_cache(maxsize=4096)
def _weights(offsets: tuple[int, ...], degree: int) -> tuple[float, ...]:
    """Of the entries at these offsets, in the least-squares polynomial's value at offset 0."""
    basis: list[list[float]] = []
    points = [*offsets, 0]
    vector = [1.0] * len(points)
    for _ in range(min(degree + 1, len(offsets))):
        for earlier in basis * 2:
            shared = sum(a * b for a, b in zip(vector[:-1], earlier, strict=False))
            vector = [a - shared * b for a, b in zip(vector, earlier, strict=True)]
        size = math.hypot(*vector[:-1])
        basis.append([a / size for a in vector])
        vector = [a * point for a, point in zip(basis[-1], points, strict=True)]
    return tuple(sum(q[i] * q[-1] for q in basis) for i in range(len(offsets)))


def _departure(series: Series, kept: Sequence[int], at: int, degree: int) -> tuple[float, ...]:
    """The entry less its neighbours' polynomial, the most that rounding explains, the spread."""
    count = 2 * (degree // 2) + 10
    middle = bisect_left(kept, at)
    nearby = [k for k in kept[max(middle - count, 0) : middle + count + 1] if k != at]
    offsets = tuple(sorted(sorted((k - at for k in nearby), key=abs)[:count]))
    weights = _weights(offsets, degree)
    own, departure, reach = series[at], 0.0, 1.0
    for weight, offset in zip(weights, offsets, strict=True):
        value, place = series[at + offset]
        departure += weight * (own.value - value)
        reach += abs(weight) * place / own.place
    return departure / own.place, reach / 2 + _MARGIN, math.hypot(1, *weights)


def _suspects(series: Series, degree: int) -> dict[int, Fraction] | None:
    kept = sorted(series)
    found = {at: _departure(series, kept, at, degree) for at in kept}
    left_out: list[int] = []
    while beyond := [at for at in kept if abs(found[at][0]) > found[at][1]]:
        if len(left_out) >= max(_MOST_SUSPECTS * len(series), 1) or len(kept) <= degree + 4:
            return None
        # An error drags its neighbours' polynomials along, but stands out most in its own place.
        worst = max(beyond, key=lambda at: abs(found[at][0]) / found[at][2])
        place = kept.index(worst)
        left_out.append(kept.pop(place))
        for at in kept[max(place - 20, 0) : place + 20]:
            found[at] = _departure(series, kept, at, degree)
    while cleared := [at for at in left_out if _is_within(series, kept, at, degree)]:
        left_out = [at for at in left_out if at not in cleared]
        kept = sorted(kept + cleared)
    return {at: _smooth(series, kept, at, degree) for at in sorted(left_out)}


def _is_within(series: Series, kept: Sequence[int], at: int, degree: int) -> bool:
    # Beyond its last neighbour a polynomial soon goes astray, so there the next one is heard too.
    degrees = [degree] if kept[0] < at < kept[-1] else [degree, degree + 1]
    trials = (_departure(series, kept, at, some) for some in degrees)
    return any(abs(departure) <= bound for departure, bound, _ in trials)
