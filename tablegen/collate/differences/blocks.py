"""Where a table begins afresh, as a binomial table does with each number of trials."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isfinite
from statistics import mode

__all__ = ["block_starts"]

_REGULAR_SHARE = 0.6
"""Of a counter's steps, which are the usual one."""
_LARGEST_COUNT = 1000
_STEP_RATIO = 2
"""Entries carry on if their step is within this factor of the steps on either side."""
_CARRYING_SHARE = 2 / 3

Numbers = Sequence[float]


def block_starts(
    arguments: Numbers, label_counts: Numbers, columns: Sequence[Numbers], units: Numbers
) -> list[int]:
    """Return the rows at which a count breaks off and the entries do not carry on.

    The count is in the arguments, the labels or a column. Minutes that begin again with each
    degree, or a few rows that are lacking, begin no block. A number that is not known is NaN.
    """
    breaks = set(_breaks_in_count(arguments))
    whole = [column for column, unit in zip(columns, units, strict=True) if unit == 1]
    for counts in (label_counts, *whole):
        if not any(abs(count) > _LARGEST_COUNT for count in counts):
            restarts = [row for row in _breaks_in_count(counts) if counts[row] < counts[row - 1]]
            breaks.update(restarts if len(restarts) > 1 else ())
    return [row for row in sorted(breaks) if not _carry_on(arguments, columns, units, row)]


def _breaks_in_count(numbers: Numbers) -> Iterator[int]:
    steps = [float(f"{after - before:.9g}") for before, after in pairwise(numbers)]
    usual = mode(steps or [0])
    if usual and steps.count(usual) >= _REGULAR_SHARE * len(steps):
        for row in range(2, len(steps)):
            before, step, after = steps[row - 2 : row + 1]
            if isfinite(step) and step != usual and before == usual == after:
                yield row


def _carry_on(arguments: Numbers, columns: Sequence[Numbers], units: Numbers, row: int) -> bool:
    x = arguments[row - 2 : row + 2]
    votes = []
    for column, unit in zip(columns, units, strict=True):
        before, step, after = (b - a for a, b in pairwise(column[row - 2 : row + 2]))
        if not isfinite(before + step + after) or max(map(abs, (before, step, after))) <= 2 * unit:
            continue
        candidates = [(before, step, after)]
        if x[0] != x[1] != x[2] != x[3]:
            span = x[2] - x[1]
            candidates.append((before * span / (x[1] - x[0]), step, after * span / (x[3] - x[2])))
        votes.append(any(_are_alike(*steps, 2 * unit) for steps in candidates))
    return sum(votes) >= _CARRYING_SHARE * len(votes)


def _are_alike(before: float, step: float, after: float, rounding: float) -> bool:
    """Whether the three steps are of one sign, and each is like the next."""
    return all(
        abs(one - other) <= (_STEP_RATIO - 1) * min(abs(one), abs(other)) + rounding
        for one, other in ((before, step), (step, after))
    )
