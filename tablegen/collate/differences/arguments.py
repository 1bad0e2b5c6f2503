"""The argument of each row of a printed table, from labels that may be lacking or misprinted."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from statistics import mode

from tablegen.collate.printed.model import PrintedColumn

__all__ = ["as_float", "rising", "row_arguments", "wrong_labels"]

_INFINITY = ("∞", "inf", "infinity", "oo")
_NEAREST_LABELS, _LABELS_IN_STEP = 6, 4
"""Of so many labels nearest to a row, so many must be in step to say what its own should be."""
_LONGER_STEP = 4
_LARGEST = 10**300


def as_float(value: Fraction | None) -> float:
    """Return NaN for no value, and for one that no float can hold."""
    if value is None or (value and not 1 < abs(value) * _LARGEST < _LARGEST**2):
        return math.nan
    return float(value)


def row_arguments(labels: PrintedColumn, columns: Sequence[PrintedColumn] = ()) -> dict[int, float]:
    """Return the arguments of the rows that have one. `columns` are those that it labels."""
    known = _sure_values(labels) | wrong_labels(labels, columns)
    known = _without_rounding(known, labels)
    arguments = {row: as_float(value) for row, value in known.items()}
    rows = {row for column in (labels, *columns) for row in column.entries}
    for row in rows - known.keys():
        label = labels.entries.get(row)
        if label and label.reading.text.casefold() in _INFINITY:
            arguments[row] = math.inf
        elif (in_step := _in_step(known, row)) is not None and _may_stand_for(labels, row, in_step):
            arguments[row] = as_float(in_step)
    return {row: value for row, value in sorted(arguments.items()) if not math.isnan(value)}


def wrong_labels(labels: PrintedColumn, columns: Sequence[PrintedColumn]) -> dict[int, Fraction]:
    """Return the right value of each label that is out of step while its row's entries are not."""
    known = _sure_values(labels)
    rows = list(known)
    steps = [(known[after] - known[before]) / (after - before) for before, after in pairwise(rows)]
    wrong = {}
    for index, row in enumerate(rows):
        if len(set(steps[max(min(index, len(steps) - 1) - 1, 0) :][:2])) == 1:
            continue
        in_step = _in_step(known, row)
        if in_step is None or abs(in_step - known[row]) <= _rounding(labels, row, steps):
            continue
        others = sorted(rows, key=lambda other: abs(other - row))[1:3]
        votes = [_vote(column, row, others, known, in_step) for column in columns]
        if 0 < index < len(rows) - 1:
            is_wrong = sum(votes) >= 0
        else:
            # Tables often end in a longer step, and entries hardly tell one step from two.
            steps_taken = (known[row] - known[others[0]]) / (in_step - known[others[0]])
            is_wrong = sum(votes) > 0 and min(votes) >= 0 and not 1 < steps_taken <= _LONGER_STEP
        if is_wrong:
            wrong[row] = in_step
    return wrong


def rising(arguments: Sequence[float]) -> list[float]:
    """Return arguments that rise strictly, and as far as may be by the same steps.

    Labels may fall, or begin again as minutes do with each degree. Falling ones change sign.
    """
    steps = [after - before for before, after in pairwise(arguments)]
    if 2 * sum(step < 0 for step in steps) > len(steps):
        arguments, steps = [-argument for argument in arguments], [-step for step in steps]
    if all(step > 0 for step in steps):
        return list(arguments)
    usual = mode([abs(step) for step in steps if 0 < abs(step) < math.inf] or [1])
    risen = [arguments[0] if math.isfinite(arguments[0]) else 0]
    for before, step in pairwise([usual, *steps]):
        is_onward = before > 0 and 0 < step < math.inf
        risen.append(risen[-1] + (step if is_onward else usual))
    return risen


def _sure_values(labels: PrintedColumn) -> dict[int, Fraction]:
    entries = sorted(labels.entries.items())
    return {row: label.cell.value for row, label in entries if label.cell and not label.doubt}


def _may_stand_for(labels: PrintedColumn, row: int, in_step: Fraction) -> bool:
    """A blank or garbled label is in step. A word, such as Total, or a doubted leap, is not."""
    label = labels.entries.get(row)
    if label is None or label.value == in_step:
        return True
    is_inner = min(labels.entries) < row < max(labels.entries)
    return is_inner and bool(label.doubt or any(map(str.isdigit, label.reading.text)))


def _in_step(known: Mapping[int, Fraction], row: int) -> Fraction | None:
    """Return the value at this row of an even run of the labels around it, if they make one."""
    rows = list(known)
    place = bisect_left(rows, row)
    near = rows[max(place - _NEAREST_LABELS, 0) : place + _NEAREST_LABELS + 1]
    near = sorted(set(near) - {row}, key=lambda other: abs(other - row))[:_NEAREST_LABELS]
    sides = {other < row for other in near}
    for first, second in combinations(near, 2):
        step = (known[second] - known[first]) / (second - first)
        run = [other for other in near if known[other] == known[first] + step * (other - first)]
        # Where two steps alternate, every other label is in line.
        ranks = sorted(bisect_left(rows, other) for other in run)
        is_unbroken = any(after - before == 1 for before, after in pairwise(ranks))
        is_around = {other < row for other in run} == sides
        if step and len(run) >= _LABELS_IN_STEP and is_unbroken and is_around:
            return known[first] + step * (row - first)
    return None


def _rounding(labels: PrintedColumn, row: int, steps: Sequence[Fraction]) -> Fraction:
    """Return a unit if the steps waver, as those of 0.0175, 0.0349, 0.0524 do, or else 0."""
    cell = labels.entries[row].cell
    assert cell
    wavers = sum(abs(one - other) == cell.last_place for one, other in pairwise(steps))
    is_round = (mode(steps) / cell.last_place) % 5 == 0 or abs(mode(steps)) < 3 * cell.last_place
    return cell.last_place if wavers > 3 or not is_round else Fraction(0)


def _without_rounding(known: dict[int, Fraction], labels: PrintedColumn) -> dict[int, Fraction]:
    """Labels that are within their rounding of even steps stand for even steps."""
    cells = [label.cell for label in labels.entries.values() if label.cell]
    if len(known) < _NEAREST_LABELS:
        return known
    unit, first, last = min(cell.last_place for cell in cells), min(known), max(known)
    step = (known[last] - known[first]) / (last - first)
    even = {row: known[first] + step * (row - first) for row in known}
    is_rounded = abs(step) > 3 * unit and all(abs(even[row] - known[row]) < unit for row in known)
    return even if is_rounded else known


def _vote(
    column: PrintedColumn,
    row: int,
    others: Sequence[int],
    known: Mapping[int, Fraction],
    in_step: Fraction,
) -> int:
    """Return 1 if the entry belongs to the label in step, -1 if it does not, or else 0."""
    cells = [entry.cell for at in (row, *others) if (entry := column.entries.get(at))]
    if len(cells) < 3 or known[others[0]] == known[others[1]]:
        return 0
    own, near, far = cells
    if not (own and near and far):
        return 0
    slope = (far.value - near.value) / (known[others[1]] - known[others[0]])
    rise = slope * (in_step - known[others[0]])
    allowed = min(abs(rise), abs(slope * (known[row] - in_step))) / 3 + 2 * own.last_place
    if abs(own.value - near.value - rise) > allowed:
        return -1 if allowed > abs(rise) / 3 else 0
    return 1 if abs(slope * (known[row] - in_step)) > 2 * allowed else 0
