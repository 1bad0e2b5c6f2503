"""Which lines of figures are a table's rows, and which lines make one row together."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from tablegen.collate.printed.lines import is_word
from tablegen.collate.printed.roughness import (
    Shape,
    digits_in,
    roughness,
    shape_of,
    smoothest_numbers,
)
from tablegen.collate.printed.strips import Strip

__all__ = ["RowFinder", "group_lines"]

MOST_LINES_TO_A_ROW = 4
"""Labels that are further apart are those of every fifth or tenth row."""
COMMON_SHARE = 0.12
"""Of a column's figures, which have a shape that is usual in it."""
NEAR_STEPS = 4
"""A figure follows from the next two if it is no more than so many of their steps away."""
FEWEST_EVEN_HEADS = 4
WIDEST_LAST_STEP = 100
"""In steps of the labels before it, as from 120 to 1000 in a table of statistics."""


class RowFinder:
    """Tells rows from the heads, notes and folios that are made of figures too."""

    def __init__(self, columns: Sequence[Strip], lines: Sequence[int]) -> None:
        self._columns, self._lines = columns, lines
        self._usual_shapes = [_usual_shapes(column) for column in columns]
        self._typical = [line for line in lines if self._is_typical(line)]
        self._labels = _numbers_by_line(columns[0])
        self._last_column = _numbers_by_line(columns[-1])

    def runs(self) -> list[list[int]]:
        """Return the lines of each table: those at either end that are no rows are left out."""
        runs: list[list[int]] = [[]]
        for line in self._lines:
            if runs[-1] and self._is_inner_head(line):
                runs.append([])
            runs[-1].append(line)
        return [trimmed for run in runs if (trimmed := self._trimmed(run))]

    def _trimmed(self, run: list[int]) -> list[int]:
        start, stop = 0, len(run)
        while start < stop and not self._is_row(run[start], run[start + 1 : stop]):
            start += 1
        while start < stop - 1 and not self._is_row(run[stop - 1], run[start : stop - 1][::-1]):
            stop -= 1
        return run[start:stop]

    def _figures(self, line: int) -> dict[int, str]:
        return {n: c.figures[line] for n, c in enumerate(self._columns) if line in c.figures}

    def _is_typical(self, line: int) -> bool:
        """Whether most of its figures, the label apart, have a shape usual in their columns."""
        figures = self._figures(line)
        if len(figures) > 1:
            figures.pop(0, None)
        usual = sum(shape_of(text) in self._usual_shapes[n] for n, text in figures.items())
        return 2 * usual > len(figures)

    def _is_inner_head(self, line: int) -> bool:
        """Whether a line within the run is the heads of another table."""
        label = self._columns[0].cells.get(line)
        if line in self._labels or len(self._figures(line)) < 3:
            return False
        if line in self._typical and not (label and is_word(label.fragment.text)):
            return False
        index = self._lines.index(line)
        above, below = self._lines[:index][::-1], self._lines[index + 1 :]
        return len(below) > 2 and not (self._follows(line, above) or self._follows(line, below))

    def _is_row(self, line: int, inner: Sequence[int]) -> bool:
        """Whether a line at one end goes with the `inner` lines, which come nearest first."""
        figures = self._figures(line)
        filled = sum(line in column.cells for column in self._columns)
        if not inner:
            return len(figures) > 1
        if filled == 1 < len(self._columns):  # A folio, or the last entry of a sequence.
            return line in self._typical and self._follows(line, inner) and _is_long(figures)
        label_fits = self._label_fits(line, inner)
        if self._runs_evenly_across(line) and not self._runs_evenly_across(inner[0]):
            return label_fits and self._follows(line, inner)
        if label_fits or self._follows(line, inner):
            return True
        has_label = line in self._labels or not self._has_labels(inner)
        return has_label and line in self._typical

    def _has_labels(self, lines: Sequence[int]) -> bool:
        return any(line in self._labels for line in lines[:MOST_LINES_TO_A_ROW])

    def _runs_evenly_across(self, line: int) -> bool:
        """As the heads of a table of double entry do."""
        texts = [text for n, text in self._figures(line).items() if n]
        if len(texts) < FEWEST_EVEN_HEADS:
            return False
        steps = Counter(b - a for a, b in pairwise(smoothest_numbers(texts)))
        step, count = steps.most_common(1)[0]
        is_all_there_is = len(self._lines) <= 2 or line not in self._typical
        return bool(step) and count > 0.7 * (len(texts) - 1) and is_all_there_is

    def _label_fits(self, line: int, inner: Sequence[int]) -> bool:
        """Whether its first figure goes on from the labels beside it, or its last does exactly."""
        if self._columns[0].figures.get(line) == "∞":
            return True
        steps = _steps_beyond(self._labels, line, inner)
        if line in self._labels and _steps_beyond(self._last_column, line, inner) == 1:
            return True
        is_mostly_figures = 2 * len(self._figures(line)) > len(self._columns)
        return 0 < steps <= WIDEST_LAST_STEP if is_mostly_figures else steps == 1

    def _follows(self, line: int, inner: Sequence[int]) -> bool:
        """Whether most of its figures lie where those of the rows beside it lead."""
        typical = [other for other in inner[:24] if other in self._typical]
        figures = self._figures(line)
        near = 0
        for index, text in figures.items():
            column = self._columns[index].figures
            others = [column[other] for other in typical if other in column]
            strides = range(1, MOST_LINES_TO_A_ROW)
            near += any(_leads_to(text, others[k - 1 :: k][:2]) for k in strides)
        return 2 * near > sum(line in column.cells for column in self._columns)


def _numbers_by_line(column: Strip) -> dict[int, int]:
    return dict(zip(column.figures, smoothest_numbers(list(column.figures.values())), strict=True))


def _steps_beyond(numbers: dict[int, int], line: int, inner: Sequence[int]) -> float:
    """Count the steps from the nearest inner number out to a line's. One may be misread."""
    others = [numbers[other] for other in inner[:20] if other in numbers][:5]
    if line not in numbers or len(others) < 2:
        return 0
    if not (step := median(after - before for before, after in pairwise(others))):
        return 0
    is_in_order = (others[1] - others[0]) / step > 0
    nearest = others[0] if is_in_order else others[1] - step
    return (nearest - numbers[line]) / step


def _is_long(figures: dict[int, str]) -> bool:
    """Whether a line's one figure is more than a stray digit or two in the first column."""
    return all(index or len(digits_in(text)) > 2 for index, text in figures.items())


def _usual_shapes(column: Strip) -> set[Shape]:
    counts = Counter(map(shape_of, column.figures.values()))
    least = min(max(3, COMMON_SHARE * counts.total()), max(counts.values(), default=0))
    return {shape for shape, count in counts.items() if count >= least}


def _leads_to(text: str, others: Sequence[str]) -> bool:
    """Whether two figures lead on to another, in the last digits that all three print."""
    if len(others) < 2 or shape_of(text).decimals != shape_of(others[0]).decimals:
        return False
    digits = [digits_in(each) for each in (text, *others)]
    length = min(map(len, digits))
    if not length or len(digits[0]) < min(map(len, digits[1:])) - 1:
        return False
    modulus = 10**length

    def distance(one: str, other: str) -> int:
        return int(abs((int(one) - int(other) + modulus // 2) % modulus - modulus // 2))

    if len(digits[0]) > max(map(len, digits[1:])) + 1:  # It has digits that they leave out.
        return distance(*digits[:2]) <= 2 * distance(*digits[1:]) + 1
    own, next_one, next_but_one = map(int, digits)
    return abs(own - next_one) <= NEAR_STEPS * abs(next_one - next_but_one) + 1


def group_lines(columns: Sequence[Strip], lines: Sequence[int]) -> list[list[int]]:
    """Group lines into rows: an entry may take several, and differences stand between the rows."""
    if len(columns) > 1 and (period := _period(columns, lines)):
        return _in_periods(columns[0], lines, period)
    rows: list[list[int]] = []
    for line in lines:
        own = [column for column in columns if line in column.cells]
        is_rest = bool(rows) and not any(n in column.cells for n in rows[-1] for column in own)
        if is_rest and line not in columns[0].cells:
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _period(columns: Sequence[Strip], lines: Sequence[int]) -> int | None:
    """How many lines each entry takes, where that is more than one."""
    labelled = [index for index, line in enumerate(lines) if line in columns[0].figures]
    spacings = Counter(after - before for before, after in pairwise(labelled))
    period, count = max(spacings.items(), key=lambda each: each[1], default=(1, 0))
    if not 1 < period <= MOST_LINES_TO_A_ROW or count < 0.7 * spacings.total():
        return None
    fullest = max(columns[1:], key=lambda column: len(column.figures))
    texts = [fullest.figures[line] for line in lines if line in fullest.figures]
    lines_of_entry = round(len(texts) / len(labelled))
    if lines_of_entry < 2:
        return None
    # Otherwise it is one sequence, with a label on every second or third row.
    parts = [smoothest_numbers(texts[n::lines_of_entry]) for n in range(lines_of_entry)]
    apart = sum(map(roughness, parts)) / lines_of_entry
    return period if apart < roughness(smoothest_numbers(texts)) else None


def _in_periods(labels: Strip, lines: Sequence[int], period: int) -> list[list[int]]:
    """The label may stand on any line of its row, but always on the same one."""
    labelled = [index for index, line in enumerate(lines) if line in labels.figures]
    starts = [index - labelled[0] % period for index in labelled]
    bounds = pairwise([0, *(start for start in starts if start > 0), len(lines)])
    return [
        list(lines[first : min(first + period, stop)])
        for start, stop in bounds
        for first in range(start, stop, period)
    ]
