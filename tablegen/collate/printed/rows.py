"""Which lines of figures are a table's rows, and which lines make one row together."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from tablegen.collate.printed.lines import is_word
from tablegen.collate.printed.roughness import (
    Shape,
    digits_in,
    is_even,
    roughness,
    shape_of,
    smoothest_numbers,
)
from tablegen.collate.printed.subcolumns import Subcolumn

__all__ = ["RowFinder", "group_lines"]

MOST_LINES_TO_A_ROW = 4
"""Labels that are further apart are those of every fifth or tenth row."""
COMMON_SHARE = 0.12
"""Of a column's figures, which have a shape that is usual in it."""
NEAR_STEPS = 4
"""A figure follows from the next two if it is no more than so many of their steps away."""
NEIGHBOURS = 24
"""So many lines beside one are looked at, to tell whether it is a row."""
FEWEST_EVEN_HEADS = 4
WIDEST_LAST_STEP = 100
"""In steps of the labels before it, as from 120 to 1000 in a table of statistics."""


class RowFinder:
    """Tells rows from the heads, notes and folios that are made of figures too."""

    def __init__(self, columns: Sequence[Subcolumn], lines: Sequence[int]) -> None:
        self._columns, self._lines = columns, lines
        self._usual_shapes = [_usual_shapes(column) for column in columns]
        self._typical = {line for line in lines if self._is_typical(line)}
        self._labels = _numbers_by_line(columns[0])
        self._last_column = _numbers_by_line(columns[-1])

    def runs(self) -> list[list[int]]:
        """Return the lines of each table: those at either end that are no rows are left out."""
        if len(self._lines) == 2:  # It runs across, and the arguments are its heads.
            return [list(self._lines[1:])]
        runs: list[list[int]] = [[]]
        for index, line in enumerate(self._lines):
            below = self._lines[index + 1 : index + 1 + NEIGHBOURS]
            above = runs[-1][: -NEIGHBOURS - 1 : -1]
            if above and len(below) > 2 and self._interrupts(line, above, below):
                runs.append([])
            runs[-1].append(line)
        trimmed = (self._from_first_row(self._from_first_row(run)[::-1])[::-1] for run in runs)
        return [run for run in trimmed if run]

    def _from_first_row(self, run: list[int]) -> list[int]:
        for index, line in enumerate(run):
            if self._is_row(line, run[index + 1 : index + 1 + NEIGHBOURS]):
                return run[index:]
        return []

    def _figures(self, line: int) -> dict[int, str]:
        return {n: c.figures[line] for n, c in enumerate(self._columns) if line in c.figures}

    def _is_typical(self, line: int) -> bool:
        """Whether most of its figures, the label apart, have a shape usual in their columns."""
        usual = [
            line in column.figures and shape_of(column.figures[line]) in shapes
            for column, shapes in zip(self._columns, self._usual_shapes, strict=True)
            if line in column.cells and shapes
        ]
        if len(usual) > 1 and line in self._columns[0].cells:
            del usual[0]
        return 2 * sum(usual) > len(usual)

    def _interrupts(self, line: int, above: Sequence[int], below: Sequence[int]) -> bool:
        """Whether a line among the rows is a title, or the heads of another table."""
        label = self._columns[0].cells.get(line)
        has_word = label is not None and is_word(label.fragment.text) and self._has_labels(above)
        if sum(line in column.cells for column in self._columns) < 2:
            return False
        if line in self._typical and not has_word:
            return False
        sides = (above, below)
        return not any(self._label_fits(line, s) or self._follows(line, s) for s in sides)

    def _is_row(self, line: int, inner: Sequence[int]) -> bool:
        """Whether a line at one end goes with the `inner` lines, which come nearest first."""
        figures = self._figures(line)
        filled = sum(line in column.cells for column in self._columns)
        if not inner:
            return len(figures) > 1
        if filled == 1 < len(self._columns):
            return self._may_stand_alone(figures) and self._follows(line, inner)
        label_fits = self._label_fits(line, inner)
        if self._runs_evenly_across(line) and not self._runs_evenly_across(inner[0]):
            return label_fits and self._follows(line, inner)
        if label_fits or self._follows(line, inner):
            return True
        has_label = line in self._labels or not self._has_labels(inner)
        return has_label and self._is_like(line, inner[0])

    def _is_like(self, line: int, row: int) -> bool:
        """Whether a line has figures the size of a row's, which rise or fall along it alike."""
        own, other = self._figures(line), self._figures(row)
        shared = [index for index in own if index in other and (index or len(own) == 1)]
        shapes = [(shape_of(own[index]), shape_of(other[index])) for index in shared]
        same = sum(one.resembles(another) for one, another in shapes)
        if line not in self._typical and (0 not in own or 2 * same <= len(self._columns) - 1):
            return False
        numbers = (smoothest_numbers([figures[n] for n in shared]) for figures in (own, other))
        rises = [[after - before for before, after in pairwise(each)] for each in numbers]
        contrary = sum(one * another < 0 for one, another in zip(*rises, strict=True))
        return contrary < 3 or 2 * contrary < len(shared)

    def _may_stand_alone(self, figures: dict[int, str]) -> bool:
        """The end of a sequence may, or the second line of the only entry. A folio is neither."""
        if 0 in figures:
            return not is_even(list(self._labels.values()))
        return len(self._columns) == 2 and bool(figures)

    def _has_labels(self, lines: Sequence[int]) -> bool:
        return any(line in self._labels for line in lines[:MOST_LINES_TO_A_ROW])

    def _runs_evenly_across(self, line: int) -> bool:
        """As the heads of a table of double entry do."""
        texts = [text for n, text in self._figures(line).items() if n]
        if len(texts) < FEWEST_EVEN_HEADS:
            return False
        steps = Counter(b - a for a, b in pairwise(smoothest_numbers(texts)))
        step, count = steps.most_common(1)[0]
        is_odd = line not in self._typical or line not in self._labels
        return bool(step) and count > 0.7 * (len(texts) - 1) and is_odd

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
        typical = [other for other in inner if other in self._typical]
        figures = self._figures(line)
        near = 0
        for index, text in figures.items():
            column = self._columns[index].figures
            others = [column[other] for other in typical if other in column]
            strides = range(1, MOST_LINES_TO_A_ROW)
            near += any(_leads_to(text, others[k - 1 :: k][:2]) for k in strides)
        return 2 * near > sum(line in column.cells for column in self._columns)


def _numbers_by_line(column: Subcolumn) -> dict[int, int]:
    return dict(zip(column.figures, smoothest_numbers(list(column.figures.values())), strict=True))


def _steps_beyond(numbers: dict[int, int], line: int, inner: Sequence[int]) -> float:
    """Count the steps from the nearest inner number out to a line's. One may be misread."""
    others = [numbers[other] for other in inner if other in numbers][:5]
    if line not in numbers or len(others) < 2:
        return 0
    if not (step := median(after - before for before, after in pairwise(others))):
        return 0
    is_in_order = (others[1] - others[0]) / step > 0
    nearest = others[0] if is_in_order else others[1] - step
    return (nearest - numbers[line]) / step


def _usual_shapes(column: Subcolumn) -> set[Shape]:
    if 2 * len(column.figures) < len(column.cells):
        return set()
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
        return length > 2 and distance(*digits[:2]) <= 2 * distance(*digits[1:]) + 1
    own, next_one, next_but_one = map(int, digits)
    return abs(own - next_one) <= NEAR_STEPS * abs(next_one - next_but_one) + 1


def group_lines(columns: Sequence[Subcolumn], lines: Sequence[int]) -> list[list[int]]:
    """Group lines into rows: an entry may take several, and differences stand between the rows."""
    if len(columns) > 1 and (period := _period(columns, lines)):
        return _in_periods(columns[0], lines, period)
    rows: list[list[int]] = []
    filled: set[int] = set()
    for line in lines:
        own = {index for index, column in enumerate(columns) if line in column.cells}
        if rows and _completes(own, filled):
            rows[-1].append(line)
            filled |= own
        else:
            rows.append([line])
            filled = own
    return rows


def _completes(line: set[int], row: set[int]) -> bool:
    """Whether a line is more of a row, given the columns that each of them fills.

    Tables of logarithms break their first rows in two, with mean differences on both lines, and
    may set the label between the two.
    """
    if 0 in line:
        return line == {0} and 0 not in row
    return 4 * len(line - row) >= len(line) and (bool(row - line - {0}) or row == {0})


def _period(columns: Sequence[Subcolumn], lines: Sequence[int]) -> int | None:
    """How many lines each entry takes, where that is more than one."""
    labelled = [index for index, line in enumerate(lines) if line in columns[0].figures]
    spacings = Counter(after - before for before, after in pairwise(labelled))
    period, count = max(spacings.items(), key=lambda each: each[1], default=(1, 0))
    if not 1 < period <= MOST_LINES_TO_A_ROW or count < 0.7 * spacings.total():
        return None
    fullest = max(columns[1:], key=lambda column: sum(map(len, column.figures.values())))
    texts = [fullest.figures[line] for line in lines if line in fullest.figures]
    lines_of_entry = round(len(texts) / len(labelled))
    if lines_of_entry < 2:
        return None
    # Otherwise it is one sequence, with a label on every second or third row.
    parts = [smoothest_numbers(texts[n::lines_of_entry]) for n in range(lines_of_entry)]
    apart = sum(map(roughness, parts)) / lines_of_entry
    return period if apart < roughness(smoothest_numbers(texts)) else None


def _in_periods(labels: Subcolumn, lines: Sequence[int], period: int) -> list[list[int]]:
    """The label may stand on any line of its row, but always on the same one."""
    labelled = [index for index, line in enumerate(lines) if line in labels.figures]
    starts = [index - labelled[0] % period for index in labelled]
    bounds = pairwise([0, *(start for start in starts if start > 0), len(lines)])
    return [
        list(lines[first : min(first + period, stop)])
        for start, stop in bounds
        for first in range(start, stop, period)
    ]
