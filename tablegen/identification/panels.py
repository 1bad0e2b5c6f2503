"""A printed panel's columns as plain numbers, and the ways in which to read its labels."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from tablegen.collate.differences.panels import PrintedPanel
from tablegen.collate.printed.model import PrintedColumn, PrintedPage, PrintedTable
from tablegen.identification.quantities import Value
from tablegen.identification.series import Axis, Series, numbers_in

__all__ = ["BELOW_ZERO", "axes_of", "series_of"]

BELOW_ZERO = Fraction(-1, 10**40)
"""The argument of a row labelled −0.0, whose columns count downward from zero."""
_PERIODS = (1, 10, 60, 100, 1000, 3600)
"""After which labels may begin again, as minutes do with each degree."""
_IN_STEP_SHARE = 0.5
_LONGEST_TEXT = 60
"""Numbers in longer phrases are those of prose, and no hint."""


def series_of(column: PrintedColumn, axis: Axis, table: PrintedTable, page: PrintedPage) -> Series:
    entries = {row: e for row, e in sorted(column.entries.items()) if row in axis.labels}
    place = table.columns.index(column)
    spanning = [head.reading.text for head in reversed(table.heads) if place in head.columns]
    others = [head.reading.text for head in table.heads] + [r.text for r in page.other_text]
    own = [Fraction(column.head.value)] if column.head and column.head.value is not None else []
    if column.head and column.head.cell and column.head.cell.notation.marks:
        own.append(own[0] / 3600)
    return Series(
        axis,
        cells={row: entry.cell for row, entry in entries.items() if entry.cell},
        doubted=frozenset(row for row, entry in entries.items() if entry.doubt),
        head_numbers=(*own, *numbers_in(spanning)),
        page_numbers=numbers_in(text for text in others if len(text) <= _LONGEST_TEXT),
        page_text=" ".join(others),
        width=len(table.entry_columns),
        line=column.line_in_row,
        words={row: entry.reading.text for row, entry in entries.items() if not entry.cell},
    )


def axes_of(panel: PrintedPanel) -> Iterator[Axis]:
    """Yield the rows' arguments, and then other readings of the labels in case those fail."""
    rows = sorted({row for column in panel.columns for row in column.entries})
    labels = _exact_labels(panel.labels, panel.by_labels) if panel.labels else {}
    if panel.labels and not labels:
        labels = _numbers_among_words(panel.labels)
    if not (panel.labels and labels):
        yield Axis({row: Fraction(row) for row in rows}, is_counted=True)
        if len(panel.columns) > 1:  # One sequence may run on from line to line.
            yield Axis({row: Fraction(row * len(panel.columns)) for row in rows}, is_counted=True)
        return
    marks = panel.labels.notation.marks if panel.labels.notation else ""
    unit = "" if not marks else "arcsec" if marks[0] in "°′″" else "time_seconds"
    labels, period = _unwrapped(labels)
    yield Axis(labels, unit, period=0 if unit else period)
    if in_sixties := _as_degrees_and_minutes(panel.labels, rows):
        if in_sixties != labels:
            yield Axis(in_sixties, "arcsec")
    elif (even := _even_steps(labels, rows)) and even != labels:
        yield Axis(even, unit)


def _exact_labels(labels: PrintedColumn, mended: Mapping[int, float]) -> dict[int, Value]:
    arguments: dict[int, Value] = {}
    for row, argument in mended.items():
        label = labels.entries.get(row)
        if math.isinf(argument):
            arguments[row] = argument
        elif label and not argument and label.reading.text.startswith(("-", "−")):
            arguments[row] = BELOW_ZERO
        elif label and label.value is not None and float(label.value) == argument:
            arguments[row] = label.value
        else:
            arguments[row] = Fraction(argument).limit_denominator(10**7)
    return _with_infinity(arguments, max(labels.entries, default=0))


def _numbers_among_words(labels: PrintedColumn) -> dict[int, Value]:
    """Read labels such as 2½% or 10 years, if most have just one number."""
    numbers = {row: numbers_in([entry.reading.text]) for row, entry in labels.entries.items()}
    single = {row: own[0] for row, own in sorted(numbers.items()) if len(own) == 1}
    return single if 2 * len(single) > len(numbers) else {}


def _with_infinity(arguments: dict[int, Value], last_row: int) -> dict[int, Value]:
    """After steps that widen, a last label that does not follow on is ∞, misread as 8 or 00."""
    before = [value for row, value in arguments.items() if row < last_row]
    steps = [after - value for value, after in pairwise(before)]
    is_widening = len(steps) > 2 and 0 < 2 * steps[0] <= steps[-1] < math.inf
    if is_widening and arguments.get(last_row, 0) <= before[-1]:
        return arguments | {last_row: math.inf}
    return arguments


def _unwrapped(labels: dict[int, Value]) -> tuple[dict[int, Value], int]:
    """Count on through labels that begin again, such as 40, 50, 0, 10. Return their period too."""
    steps = [after - before for before, after in pairwise(labels.values())]
    step = Counter(steps).most_common(1)[0][0] if steps else 0
    leaps = Counter(abs(step - other) for other in steps if other * step < 0)
    period = next((int(leap) for leap, _ in leaps.most_common() if leap in _PERIODS), 0)
    if not period or not (even := _even_steps(labels, list(labels), period)):
        return labels, 0
    lacking = math.ceil(-min(0, *even.values()) / period) * period
    return {row: value + lacking for row, value in even.items()}, period


def _even_steps(
    labels: Mapping[int, Value], rows: Sequence[int], period: Value = math.inf
) -> dict[int, Value]:
    """Give every row its place in the even run that most labels keep to, if there is one."""
    finite = {row: value for row, value in labels.items() if value != math.inf}
    steps = Counter((b - a) / (m - n) for (n, a), (m, b) in pairwise(finite.items()) if a != b)
    if not steps:
        return {}
    step = steps.most_common(1)[0][0]
    starts = [value - step * row for row, value in finite.items()]
    classes = [start if period == math.inf else start % period for start in starts]
    commonest, count = Counter(classes).most_common(1)[0]
    if count < _IN_STEP_SHARE * len(finite):
        return {}
    return {row: starts[classes.index(commonest)] + step * row for row in rows}


def _as_degrees_and_minutes(labels: PrintedColumn, rows: Sequence[int]) -> dict[int, Value]:
    """Read labels whose marks are lost, such as 12.50, 13.00 or 5230, 10000, in arcseconds."""
    digits = {row: re.sub(r"\D", "", e.reading.text)[:7] for row, e in labels.entries.items()}
    texts = {row: text for row, text in digits.items() if text}
    in_hundreds = {row: Fraction(int(text)) for row, text in texts.items()}
    if any(int(text) % 100 >= 60 for text in texts.values()) or not texts:
        return {}
    has_seconds = max(map(len, texts.values())) > 4
    seconds = {
        row: 3600 * (n // 10_000) + 60 * (n // 100 % 100) + n % 100
        if has_seconds
        else 3600 * (n // 100) + 60 * (n % 100)
        for row, n in in_hundreds.items()
    }
    even = _even_steps({row: Fraction(n) for row, n in seconds.items()}, rows, 3600)
    return even if even and max(even.values()) - min(even.values()) >= 3600 else {}
