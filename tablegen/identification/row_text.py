"""A panel's rows as a book file gives them: their arguments, and how they fall into blocks."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.collate.printed.model import PrintedColumn
from tablegen.identification.expressions import number_text
from tablegen.identification.panels import BELOW_ZERO
from tablegen.identification.python_text import bracketed, exact_literal, quoted
from tablegen.identification.quantities import Value
from tablegen.identification.series import Axis

__all__ = ["argument_text", "rows_in_block", "rows_text"]

_FEWEST_IN_STEP = 4
_GAP = 1.3
"""Times the usual distance between rows."""
_ALONE = (math.inf, BELOW_ZERO)


def rows_text(axis: Axis, labels: PrintedColumn | None) -> str:
    """Write the rows as runs of even steps, and the rest one by one."""
    printed = {value: labels.entries.get(row) for row, value in axis.labels.items() if labels}
    texts = {value: e.printed for value, e in printed.items() if e and e.value == value}
    values = list(dict.fromkeys(axis.labels.values()))
    if axis.period:
        return _in_periods(values, axis.period)
    parts = []
    for run in _even_runs(values):
        if len(run) >= _FEWEST_IN_STEP and axis.marked_unit != "time_seconds":
            parts.append("*" + _steps(run, is_angle=axis.marked_unit == "arcsec"))
        else:
            parts += [argument_text(value, texts.get(value, "")) for value in run]
    return parts[0][1:] if len(parts) == 1 and parts[0][0] == "*" else bracketed("[", parts)


def _in_periods(values: Sequence[Fraction], period: int) -> str:
    """Write even steps whose labels begin again, as minutes do."""
    first, last, step = values[0], values[-1], values[1] - values[0]
    if step % 1 or first % 1:
        return _steps(values, is_angle=False)
    return f"[(n, str(n % {period})) for n in range({first}, {last + step}, {step})]"


def _even_runs(values: Iterable[Value]) -> Iterator[list[Value]]:
    run: list[Value] = []
    for value in values:
        if value in _ALONE or (run and run[-1] in _ALONE):
            yield run
            run = []
        elif len(run) > 1 and value - run[-1] != run[-1] - run[-2]:
            # Any two values are in step, so the second of just two may begin the next run.
            kept = len(run) if len(run) > 2 else 1
            yield run[:kept]
            run = run[kept:]
        run.append(value)
    yield run


def _steps(run: Sequence[Fraction], *, is_angle: bool) -> str:
    bounds = (run[0], run[-1], run[1] - run[0])
    if is_angle and all(bound % 1 == 0 for bound in bounds):
        return f"angle_steps({', '.join(quoted(_angle(bound)) for bound in bounds)})"
    return f"number_steps({', '.join(map(argument_text, bounds))})"


def _angle(arcsec: Fraction) -> str:
    if arcsec % DEGREE == 0:
        return format_angle(arcsec, 0, "degrees")
    return format_angle(arcsec, 0, "seconds" if arcsec % MINUTE else "minutes")


def argument_text(value: Value, label: str = "") -> str:
    """Write one argument of a list, with its label where that is not simply its value."""
    if value == math.inf:
        return '"∞"'
    if value == BELOW_ZERO:
        return '(Fraction(-1, 10**40), "−0.0")'
    if not label or label == number_text(value):
        return quoted(number_text(value)) if value % 1 else str(value)
    if re.fullmatch(r"[0-9]*\.?[0-9]+", label) and Fraction(label) == value:
        return quoted(label)
    return f"({exact_literal(value)}, {quoted(label)})"


def rows_in_block(column: PrintedColumn) -> int:
    """Count the rows from one gap to the next, or all of them if there are no gaps."""
    readings = {row: entry.reading for row, entry in sorted(column.entries.items())}
    heights = {row: r.box[1] + r.box[3] if r.box else r.line for row, r in readings.items()}
    steps = {row: heights[row] - heights[row - 1] for row in heights if row - 1 in heights}
    usual = median(steps.values() or [0])
    starts = [row for row, step in steps.items() if step > _GAP * usual]
    sizes = Counter(after - before for before, after in pairwise(starts))
    return next((size for size, _ in sizes.most_common() if size > 1), max(heights) + 1)
