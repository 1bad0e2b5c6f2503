"""Which neighbouring subcolumns make one column of figures.

Every way of joining them is given a cost, in bits for each row, and the cheapest is taken. Three
kinds of evidence add up:

- The gap. A narrow one usually parts groups of digits, and a wide one or a rule parts columns.
- The form. A figure has one point, its sign in front, and groups of a regular size.
- The run of the values. Groups of one figure carry into each other, so that joined they are
  smoother than apart. Two columns joined are far rougher.

So the columns are found even where they stand no further apart than the groups do.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

from tablegen.collate.printed.forms import Form, are_incomplete, are_sixtieths, form_of
from tablegen.collate.printed.roughness import digits_in, is_even, roughness, smoothest_numbers
from tablegen.collate.printed.rows import MOST_LINES_TO_A_ROW
from tablegen.collate.printed.subcolumns import (
    Subcolumn,
    gap_between,
    is_ruled_between,
    merge_subcolumns,
)
from tablegen.collate.trace import note

__all__ = ["join_subcolumns"]

MOST_SUBCOLUMNS = 8
"""In one figure: a power of ten, a whole part and six groups."""
SAMPLE_LINES = 40
LONGEST_LABEL = 6
"""In digits: degrees, minutes and seconds."""

# Gaps, in heights of a digit.
SURE_SPACE = 0.55
"""In worn or open type, the digits of one group may stand this far apart."""
NEUTRAL_GAP, WIDEST_NEUTRAL_GAP = 1.25, 1.7
"""A gap that is as likely to part groups as columns: at first, and on a page of wide columns."""
WIDEST_JOIN = 6.0
"""Sexagesimal places may stand in ruled columns of their own, but no further apart than this."""
FIELD_GAP = 3.0
"""What a separator in text counts as."""

# Costs, in bits for each row.
BITS_PER_HEIGHT, MOST_GAP_BITS = 4.0, 4.0
RULE_BITS = 2.0
"""Old tables do rule lines within a figure, so a rule forbids nothing."""
ACROSS_BITS = 6.0
"""For joining subcolumns whose figures run evenly along the row, as mean differences do."""
LIKENESS_BITS, SAME_WIDTH = -2.0, 0.25
"""For a gap as wide as those within the figures of other columns. Misreadings blur the values."""
PLACE_BITS = -0.3
"""Sexagesimal places are joined across any gap, unless their values speak against it."""
IRREGULAR_BITS, MALFORMED_BITS = 2.5, 8.0
HOPELESS_BITS = 7.5
"""No run of values makes up for gaps and a form that cost more."""
RANDOM_BITS, RANDOM_BITS_PER_DIGIT = 2.0, 2.2
"""For a column of random digits, which are more often the end of a figure."""
SCRAP_BITS = 2.5
"""For a column that seldom changes, since that is more often the beginning of a figure."""
LABEL_BITS = -3.5
"""For a column that is an even progression, as labels are."""


class _Gap(NamedTuple):
    width: float
    is_ruled: bool
    runs_across: bool
    is_like_joined: bool = False

    def cost(self, neutral_gap: float) -> float:
        """What it costs to join across it. Less than nothing, where it is narrow."""
        excess = self.width - (NEUTRAL_GAP if self.is_ruled else neutral_gap)
        cost = max(-MOST_GAP_BITS, min(MOST_GAP_BITS, BITS_PER_HEIGHT * excess))
        if self.is_ruled:
            cost = max(cost, cost / 2) + RULE_BITS
        if self.is_like_joined:
            cost += LIKENESS_BITS
        return cost + ACROSS_BITS if self.runs_across and self.is_space else cost

    @property
    def is_space(self) -> bool:
        return self.is_ruled or self.width > SURE_SPACE


def join_subcolumns(
    subcolumns: Sequence[Subcolumn], *, on_paper: bool
) -> tuple[list[Subcolumn], float]:
    """Join subcolumns into columns. Return those, and their cost in bits for each row."""
    if not subcolumns:
        return [], 0
    joiner = _Joiner(subcolumns, on_paper=on_paper)
    cost, spans = joiner.cheapest(NEUTRAL_GAP)
    if on_paper and len(spans) > 1:
        # What counts as narrow depends on how far apart this table's columns stand.
        usual = median_low(joiner.gaps[span.start - 1].width for span in spans[1:])
        joiner.favour_gaps_like_those_in(spans, usual)
        cost, spans = joiner.cheapest(min(usual, 0.35 + usual / 2, WIDEST_NEUTRAL_GAP))
    sizes = " + ".join(str(len(span)) for span in spans)
    note(f"{len(spans)} columns, of {sizes} subcolumns, cost {cost:.1f} bits a row")
    return [joiner.column(span) for span in spans], cost


class _Joiner:
    """Weighs runs of subcolumns as columns, on a sample of the lines."""

    def __init__(self, subcolumns: Sequence[Subcolumn], *, on_paper: bool) -> None:
        self._subcolumns = subcolumns
        lines = sorted({line for subcolumn in subcolumns for line in subcolumn.figures})
        start = max(0, (len(lines) - SAMPLE_LINES) // 2)
        self._sample = lines[start : start + SAMPLE_LINES]
        spacing = round(median([b - a for a, b in pairwise(subcolumns[0].figures)] or [1]))
        self._lines_to_a_row = spacing if spacing <= MOST_LINES_TO_A_ROW else 1
        self._repeated_labels = {
            index for index, other in enumerate(subcolumns) if _repeats(other, subcolumns[0])
        }
        self._value_costs: dict[range, float] = {}
        even = {
            n
            for n in range(len(subcolumns) - 2)
            if _run_across(subcolumns[n : n + 3], self._sample)
        }
        self.gaps = [
            _Gap(
                gap_between(left, right) if on_paper else FIELD_GAP,
                is_ruled_between(left, right),
                runs_across=bool(even & {index - 1, index}),
            )
            for index, (left, right) in enumerate(pairwise(subcolumns))
        ]

    def cheapest(self, neutral_gap: float) -> tuple[float, list[range]]:
        """Return the least total cost, and the subcolumns of each column that give it."""
        best: list[tuple[float, list[range]]] = [(0, [])]
        for stop in range(1, len(self._subcolumns) + 1):
            ways = []
            for first in reversed(range(max(0, stop - MOST_SUBCOLUMNS), stop)):
                span = range(first, stop)
                cost = self._cost_of_joining(span, neutral_gap)
                if len(span) > 1 and cost > HOPELESS_BITS:
                    break
                if span not in self._value_costs:
                    self._value_costs[span] = self._cost_of_values(span)
                cost += best[first][0] + self._value_costs[span]
                ways.append((cost, [*best[first][1], span]))
            best.append(min(ways, key=lambda way: way[0]))
        return best[-1]

    def favour_gaps_like_those_in(self, spans: Sequence[range], column_gap: float) -> None:
        """Mark the gaps that resemble those within two columns or more, and not those between."""
        inner = [self.gaps[index] for span in spans for index in span[:-1]]
        for index, gap in enumerate(self.gaps):
            alike = sum(
                other.is_ruled == gap.is_ruled and abs(other.width - gap.width) < SAME_WIDTH
                for other in inner
            )
            if alike >= 2 and gap.width < column_gap - SAME_WIDTH:
                self.gaps[index] = gap._replace(is_like_joined=True)

    def column(self, span: range) -> Subcolumn:
        """Join some subcolumns. Narrow gaps that part no regular groups are not spaces."""
        texts = self._texts(span)
        has_spaces = self._is_spaced(span) or are_sixtieths(texts) or form_of(texts) == Form.GROUPED
        subcolumns = self._subcolumns[span.start : span.stop]
        return merge_subcolumns(subcolumns, -math.inf if has_spaces else math.inf)

    def _texts(self, span: range) -> list[str]:
        columns = [self._subcolumns[index].figures for index in span]
        rows = ([column[line] for column in columns if line in column] for line in self._sample)
        return [" ".join(parts) for parts in rows if parts]

    def _is_spaced(self, span: range) -> bool:
        return any(self.gaps[index].is_space for index in span[:-1])

    def _cost_of_joining(self, span: range, neutral_gap: float) -> float:
        """The cost of the gaps that a column would span, and of its form."""
        texts = self._texts(span)
        if len(span) == 1:
            return MALFORMED_BITS if are_incomplete(texts) else 0
        first, second = self._subcolumns[span[0]], self._subcolumns[span[1]]
        is_far = self.gaps[span[0]].width > WIDEST_JOIN
        if is_far or span[1] in self._repeated_labels or not _may_join(first, second):
            return math.inf
        costs = [self.gaps[index].cost(neutral_gap) for index in span[:-1]]
        if _is_seldom_printed(first, second):
            costs[0] = max(costs[0], 0) - MOST_GAP_BITS
        if self._is_spaced(span) and _is_constant(self._texts(span[-1:])):
            costs.append(0 if _is_constant(texts) else MALFORMED_BITS)  # Last digits change most.
        if are_sixtieths(texts):
            return sum(min(cost, PLACE_BITS) for cost in costs[: len(span) - 1])
        form = form_of(texts)
        if form == Form.MALFORMED:
            return sum(costs) + MALFORMED_BITS
        is_irregular = form != Form.GROUPED and self._is_spaced(span)
        return sum(costs) + (IRREGULAR_BITS if is_irregular else 0)

    def _cost_of_values(self, span: range) -> float:
        """The bits that a column's values take, on average over all the lines."""
        if not (texts := self._texts(span)):
            return 0
        numbers = smoothest_numbers(texts)
        bits, stride = roughness(numbers), self._lines_to_a_row
        if stride > 1 and len(texts) > 0.8 * len(self._sample):
            parts = [smoothest_numbers(texts[offset::stride]) for offset in range(stride)]
            bits = min(bits, sum(map(roughness, parts)) / stride)
        filled = len(texts) / len(self._sample)
        cost = bits * filled
        digits = median(len(digits_in(text)) for text in texts)
        if _is_constant(texts):
            return cost + SCRAP_BITS
        if digits >= 3 and bits > RANDOM_BITS_PER_DIGIT * digits:
            return cost + RANDOM_BITS
        if digits > LONGEST_LABEL or not is_even(numbers):
            return cost
        # The whole parts of a chord may rise as evenly as the labels before them, and are none.
        before = self._texts(range(span.start - 1, span.start)) if span.start else []
        labels = smoothest_numbers(before)
        rises_too = is_even(labels) and (labels[-1] - labels[0]) * (numbers[-1] - numbers[0]) > 0
        return cost if rises_too else cost + LABEL_BITS * filled


def _may_join(left: Subcolumn, right: Subcolumn) -> bool:
    """Not if a diff found each to be whole, or if one stands between the lines of the other."""
    shared = left.figures.keys() & right.figures.keys()
    is_level = 2 * len(shared) >= min(len(left.figures), len(right.figures))
    return bool(shared) and is_level and not (left.is_aligned and right.is_aligned)


def _repeats(subcolumn: Subcolumn, labels: Subcolumn) -> bool:
    """Whether it prints the first labels again, and so begins a column."""
    same = [text for line, text in labels.figures.items() if subcolumn.figures.get(line) == text]
    return 2 * len(same) > len(labels.figures) and (len(set(same)) > 4 or "°" in "".join(same))


def _is_constant(texts: Sequence[str]) -> bool:
    return 2 * sum(before == after for before, after in pairwise(texts)) >= max(len(texts), 1)


def _is_seldom_printed(leading: Subcolumn, rest: Subcolumn) -> bool:
    """Whether a subcolumn holds leading digits, which are printed only here and there."""
    texts = leading.figures.values()
    if not texts or 3 * len(texts) >= len(rest.figures):
        return False
    is_short = median(len(digits_in(text)) for text in texts) <= 4
    return is_short and leading.figures.keys() <= rest.figures.keys()


def _run_across(three: Sequence[Subcolumn], lines: Sequence[int]) -> bool:
    """Whether, in nearly every line, the middle figure lies halfway between its neighbours."""
    rows = [
        [digits_in(subcolumn.figures[line]) or "0" for subcolumn in three]
        for line in lines
        if all(line in subcolumn.figures for subcolumn in three)
    ]
    return len(rows) > 4 and sum(_is_halfway(*row) for row in rows) >= 0.75 * len(rows)


def _is_halfway(first: str, middle: str, last: str) -> bool:
    """The first may have leading digits that the others leave out."""
    a, b, c = int(first[-len(last) :]), int(middle), int(last)
    return abs(a - 2 * b + c) <= max(1, abs(c - a) / 8)
