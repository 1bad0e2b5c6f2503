"""Whether an entry that is out of line is surely wrong, or the function itself may be to blame.

Between evenly spaced witnesses that fit to their rounding, a tolerance is a bound. Anywhere else
it is an estimate: a kink or a singularity may lie just where no witness stands.
"""

from collections.abc import Sequence

import numpy as np

from tablegen.collate.differences.outcomes import TESTED_UNITS, Outcome, Standing
from tablegen.collate.differences.series import Series

__all__ = ["weigh_charge"]

_REACH = 12
_LONGEST_RUN = 3
"""More entries out of line in a row are a feature of the function, for all that we can tell."""
_ROUNDING_BOUND = 2.5
"""In units. A tolerance as narrow as this is rounding, with hardly any estimate in it."""
_FINE_MARGIN, _UNEVEN_MARGIN, _COARSE_MARGIN = 1.25, 2.0, 4.0
"""A sure error is so many times a tolerance that is only an estimate."""
_VAGUEST_MARGIN = 100
"""The margin rises to this as the tolerance nears the series' own step, and says ever less."""
_UNEVEN = 1.5
"""The ratio of two steps that are not alike."""
_STEEPENING = 1.4
"""Towards a singularity, a second difference is so many times the one three entries away."""
_SINGULAR_BENDS = 10
"""There an entry may leave every polynomial by so many times its second difference."""
_BEND_WITNESSES = 6
_SEXAGESIMAL_ONES = (60, 3600)


def weigh_charge(series: Series, outcomes: Sequence[Outcome], at: int) -> Standing:
    """Return how the entry stands that these outcomes have out of line."""
    charge = _Charge(series, outcomes, at)
    return charge.at_an_end() if outcomes[at].side else charge.between_witnesses()


class _Charge:
    def __init__(self, series: Series, outcomes: Sequence[Outcome], at: int) -> None:
        self._series, self._outcomes, self._at = series, outcomes, at
        self._outcome, self._value, self._unit = outcomes[at], series.values[at], series.units[at]
        self._departure = abs(self._value - self._outcome.smooth_value)
        self._is_fine = self._outcome.tolerance <= TESTED_UNITS * self._unit
        self._unsure = Standing.DOUBTFUL if self._is_fine else Standing.UNTESTED
        read = np.flatnonzero(np.isfinite(series.values))
        # Both have the nearest first.
        self._before: list[int] = read[read < at][::-1][:_REACH].tolist()
        self._after: list[int] = read[read > at][:_REACH].tolist()

    def between_witnesses(self) -> Standing:
        before, after = self._unaccused(self._before), self._unaccused(self._after)
        if not (before and after):
            return Standing.UNTESTED
        run = 1 + self._before.index(before[0]) + self._after.index(after[0])
        steps = np.diff(self._series.arguments[max(self._at - 2, 0) : self._at + 3])
        is_even = steps.max() < _UNEVEN * steps.min()
        is_enclosed = is_even and run == 1 and min(len(before), len(after)) > 1
        is_bound = self._outcome.tolerance <= _ROUNDING_BOUND * self._unit
        if is_enclosed and is_bound and all(map(self._is_vouched_for, (before[0], after[0]))):
            return Standing.OUT_OF_LINE
        # A neighbour that fits only the far side shows that the series breaks off here.
        flanks = ((before, -1), (after, 1))
        if any(self._outcomes[side[0]].side == away for side, away in flanks):
            return self._unsure
        sure = self._sure_departure(is_even=is_even)
        if not all(map(self._is_vouched_for, (before[0], after[0]))):
            sure = max(sure, _COARSE_MARGIN * self._outcome.tolerance)
            # An end entry is often too steep to vouch for, and still a fair witness.
            inner = max(before, after, key=len)
            if not is_enclosed:
                if not (is_even and run == 1 and self._is_vouched_for(inner[0]) and self._value):
                    return self._unsure
                sure += self._unforeseeable_bend(inner)
        is_sure = run <= _LONGEST_RUN and self._departure > sure
        return Standing.OUT_OF_LINE if is_sure else self._unsure

    def at_an_end(self) -> Standing:
        """An end of the series, or of the part of it that a kink or a jump cuts off."""
        inward, beyond = self._after, self._before
        if self._outcome.side < 0:
            inward, beyond = beyond, inward
        nearest = [*inward[:1], *beyond[:1]]
        if self._unaccused(nearest) != nearest or self._stops_at_a_limit(inward[0]):
            return Standing.UNTESTED
        if not all(map(self._is_vouched_for, nearest)):
            return self._unsure
        allowance = _SINGULAR_BENDS * self._unforeseeable_bend(self._unaccused(inward))
        if self._departure > self._sure_departure() + allowance:
            return Standing.OUT_OF_LINE
        return self._unsure

    def _unaccused(self, entries: Sequence[int]) -> list[int]:
        return [at for at in entries if self._outcomes[at].standing is not Standing.OUT_OF_LINE]

    def _is_vouched_for(self, neighbour: int) -> bool:
        """Whether it was tested, or at least could not hide an error as large as this one."""
        finest = max(self._departure, TESTED_UNITS * self._series.units[neighbour])
        return bool(self._outcomes[neighbour].tolerance <= finest)

    def _sure_departure(self, *, is_even: bool = True) -> float:
        tolerance = self._outcome.tolerance
        if self._is_fine:
            margin = _FINE_MARGIN if is_even else _UNEVEN_MARGIN
        else:
            nearest = self._series.values[sorted(self._before[:3] + self._after[:3])]
            step = max(float(np.median(np.abs(np.diff(nearest)))), tolerance)
            margin = max(_COARSE_MARGIN, _VAGUEST_MARGIN * tolerance / step)
        return float(max(margin * tolerance, TESTED_UNITS * self._unit))

    def _stops_at_a_limit(self, neighbour: int) -> bool:
        """At a singularity a function is apt to be just 0 or 1.

        And a critical table stops short at a round limit, such as 60.0 for 61.3.
        """
        ends = self._series.values[neighbour], self._outcome.smooth_value
        units = str(abs(round(self._value / self._unit)))
        is_round = units.endswith("00") and len(units.rstrip("0")) <= 2
        is_one = units.rstrip("0") == "1" or abs(self._value) in _SEXAGESIMAL_ONES
        return not self._value or is_one or (is_round and min(ends) < self._value < max(ends))

    def _unforeseeable_bend(self, witnesses: Sequence[int]) -> float:
        """Return how much the function bends on the way to the entry, if it may be singular there.

        It may be where it bends ever more sharply, where the last step is longer than the others,
        and where the witnesses are all alike. Otherwise return 0.
        """
        nearest = list(witnesses[:_BEND_WITNESSES])
        x, y = self._series.arguments[nearest], self._series.values[nearest]
        rounding = 2 * self._series.units[nearest[0]]
        if len(nearest) < _BEND_WITNESSES or np.ptp(y[1:]) <= rounding:
            return np.inf
        own = self._series.arguments[self._at]
        second_differences = np.diff(np.diff(y) / np.diff(x)) / (x[2:] - x[:-2])
        near, far = np.abs(second_differences[[0, -1]] * (own - x[0]) * (own - x[1]))
        if abs(own - x[0]) > _UNEVEN * abs(x[0] - x[1]):
            return float(near + abs(y[0] - y[1]))
        return float(near) if near > _STEEPENING * far + rounding else 0
