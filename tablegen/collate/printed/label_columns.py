"""Which columns hold a table's arguments, and which of them labels each column of entries."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.printed.lines import is_figure, is_word
from tablegen.collate.printed.model import PrintedColumn
from tablegen.collate.printed.roughness import common_shape, digits_in, is_round, smoothest_numbers
from tablegen.tabulation.figures import normalise

__all__ = ["assign_labels"]

REGULAR_SHARE = 0.65
"""Of the steps between labels, which equal the next. Others widen, or come of misreadings."""
MONOTONE_SHARE = 0.8
SHORT_DIGITS = 4
"""The most in a label that follows no step, such as a probability or a prime."""


class _Run(NamedTuple):
    """How a column's figures run."""

    numbers: list[int]
    width: int
    """The digits that most of its figures print."""
    decimals: int
    digits: float
    """Significant ones, in a typical figure."""

    @property
    def steps(self) -> list[int]:
        return [after - before for before, after in pairwise(self.numbers)]

    @property
    def step(self) -> int:
        return sorted(self.steps)[len(self.steps) // 2] if self.steps else 0

    @property
    def is_regular(self) -> bool:
        """Whether it goes by round steps that repeat. Rounded values waver by a unit instead."""
        pairs = list(pairwise(self.steps))
        repeats = sum(one == other != 0 for one, other in pairs)
        wavers = sum(abs(one - other) == 1 for one, other in pairs)
        is_steady = repeats >= REGULAR_SHARE * len(pairs) and 4 * wavers <= repeats
        return bool(pairs) and is_round(self.step) and is_steady

    @property
    def is_monotone(self) -> bool:
        onward = sum(step * self.step > 0 for step in self.steps)
        return onward >= MONOTONE_SHARE * len(self.steps)


def assign_labels(columns: Sequence[PrintedColumn]) -> None:
    """Mark the columns of labels, and give every other column the nearest on its left."""
    labelling = _label_indices(columns)
    for index, column in enumerate(columns):
        column.is_labels = index in labelling
        nearest = [n for n in labelling if n < index][-1:] or labelling[:1]
        column.labels = columns[nearest[0]] if nearest and not column.is_labels else None


def _label_indices(columns: Sequence[PrintedColumn]) -> list[int]:
    runs = [_run_of(column) for column in columns]
    if len(columns) < 2 or _is_run_on(runs):
        return []
    is_double_entry = 2 * sum(is_figure(_head(column)) for column in columns) > len(columns)
    labelling = [0] if _first_is_labels(columns[0], runs) else []
    if len(columns) > 2 and _counts_within(runs[1], runs[0]):
        labelling = [0, 1]
    for index in range(max(len(labelling), 1), len(columns)):
        if labelling:
            model = labelling[-1]
            same_head = _head(columns[index]) == _head(columns[model]) != ""
            is_labels = _goes_with(runs[index], runs[model], same_head=same_head)
            # In a table of double entry, a column with an argument for its head holds entries.
            if is_double_entry and is_figure(_head(columns[index])) and not same_head:
                is_labels = False
        else:
            is_labels = index == len(columns) - 1 and runs[index].is_regular
        if is_labels and len(labelling) + 1 < len(columns):
            labelling.append(index)
    return labelling


def _head(column: PrintedColumn) -> str:
    return column.head.reading.text if column.head else ""


def _run_of(column: PrintedColumn) -> _Run:
    texts = [
        normalise(entry.reading.as_printed or entry.reading.text)
        for entry in column.entries.values()
    ]
    texts = [text for text in texts if is_figure(text) and digits_in(text)]
    digits = median([len(digits_in(text).strip("0")) for text in texts] or [0])
    return _Run(smoothest_numbers(texts), *common_shape(texts), digits)


def _first_is_labels(column: PrintedColumn, runs: Sequence[_Run]) -> bool:
    first, *others = runs
    if 2 * sum(is_word(e.reading.text) for e in column.entries.values()) > len(column.entries):
        return True
    if len(first.numbers) < 3:
        return not is_figure(_head(column)) and first.digits < median(r.digits for r in others)
    is_short = first.digits <= min(SHORT_DIGITS, median(run.digits for run in others) - 1.5)
    return first.is_regular or (is_short and (first.is_monotone or first.digits <= 2))


def _counts_within(inner: _Run, outer: _Run) -> bool:
    """Whether one column starts afresh wherever the other moves on, as x does within n."""
    if len(inner.numbers) != len(outer.numbers) or not inner.is_regular:
        return False
    moves = [(a != 0, b * inner.step <= 0) for a, b in zip(outer.steps, inner.steps, strict=True)]
    return (True, True) in moves and sum(a == b for a, b in moves) >= 0.9 * len(moves)


def _is_run_on(runs: Sequence[_Run]) -> bool:
    """Whether the lines hold one sequence: it steps from line to line as it does along a line."""
    rows = list(zip(*(run.numbers for run in runs), strict=False))
    if len(rows) < 3 or len({run.decimals for run in runs}) > 1:
        return False
    onward = 0
    for row, following in pairwise(rows):
        steps = [after - before for before, after in pairwise((*row, following[0]))]
        sizes = sorted(map(abs, steps))
        is_monotone = min(steps) >= 0 or max(steps) <= 0
        onward += is_monotone and sizes[-1] <= 3 * sizes[(len(sizes) - 1) // 2] + 1
    return onward > REGULAR_SHARE * (len(rows) - 1)


def _goes_with(run: _Run, labels: _Run, *, same_head: bool) -> bool:
    """Whether a column repeats the labels, gives their complements, or carries them on."""
    pairs = list(zip(run.numbers, labels.numbers, strict=False))
    if len(pairs) > 3 and 2 * sum(own == other for own, other in pairs) > len(labels.numbers):
        return run.is_regular or run.digits <= labels.digits
    if not (run.is_regular and labels.numbers):
        return same_head and run.is_monotone and not labels.is_regular
    is_alike = run.decimals == labels.decimals and abs(run.width - labels.width) <= 1
    if same_head or (is_alike and abs(run.step) == abs(labels.step)):
        return True
    onward = run.numbers[0] / 10**run.decimals - labels.numbers[-1] / 10**labels.decimals
    return bool(0 <= onward / run.step * 10**run.decimals <= 1.01)
