"""Which neighbouring strips make one column of figures.

Every way of joining them is given a cost, in bits for each row, and the cheapest is taken. Three
kinds of evidence add up:

- The gap. A narrow one usually parts groups of digits, and a wide one or a rule parts columns.
- The form. A figure has one point, its sign in front, and groups of a regular size.
- The run of the values. Groups of one figure carry into each other, so that joined they are
  smoother than apart. Two columns joined are far rougher.

So the columns are found even where they stand no further apart than the groups do.
"""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.printed.roughness import digits_in, roughness, smoothest_numbers
from tablegen.collate.printed.rows import MOST_LINES_TO_A_ROW
from tablegen.collate.printed.strips import Strip, gap_between, is_ruled_between, merge_strips

__all__ = ["join_strips"]

MOST_STRIPS = 8
"""In one figure: a power of ten, a whole part and six groups."""
SAMPLE_LINES, FORM_SAMPLE = 40, 12
SURE_SPACE = 0.65
EVEN_GAP = 1.25
"""In heights of a digit: a gap that is as likely to part groups as columns."""
BITS_PER_HEIGHT = 4.0
MOST_GAP_BITS = 4.0
WIDEST_JOIN = 6.0
"""Sexagesimal places may stand in ruled columns of their own, but no further apart than this."""
FIELD_GAP = 2.5
"""What a separator in text counts as."""
RULE_BITS = 2.0
"""Old tables do rule lines within a figure, so a rule forbids nothing."""
PLACE_BITS = -0.3
"""Sexagesimal places are joined across any gap, unless their values speak against it."""
MALFORMED_BITS, IRREGULAR_BITS = 8.0, 2.5
HOPELESS_BITS = 7.5
"""No run of values makes up for gaps and a form that cost more."""
RANDOM_BITS, RANDOM_BITS_PER_DIGIT = 1.2, 2.6
"""The cost of a column of random digits, which are more often the end of a figure."""
LABEL_BITS = 2.5
"""What it is worth that a column is an even progression, as labels are."""
SCRAP_BITS = 2.5
"""The cost of a column that looks like leading digits: short, and constant or seldom printed."""

_POWER = r"(?:\(?[-+−]?\d{1,3}\) ?)?"
_WELL_FORMED = re.compile(
    rf"[(\[*]*{_POWER}[-+−±]?(?:\d{{1,3}}(?:[.,]\d{{3}})+|\d*)(?:[.,·]\d*)?[)\]*]*(?:\([-+−]?\d+\))?"
)
_ONLY_A_POWER = re.compile(r"\(?[-+−]?\d{1,2}\)|\([-+−]?\d{0,2}")
_GROUPED = re.compile(
    r"\d+(?: \d{3,5})*(?:[.,]\d*)?|(?:\d+(?: \d{3})*)?[.,](?:\d{2,6} )?(?:\d{3,6} )*\d+"
    r"|\d+ (?:\d{3} )*\d{3}[.,](?:\d{3} )*\d+"
)
_AROUND_DIGITS = re.compile(rf"^[(\[* ]*?{_POWER}[-+−±]? ?(?=[\d.])| ?\(.*\)$|[)\]*]+$")
_MARKS = re.compile("""[°′″‴'";:ʰᵐˢhms]""")
_SIXTIES = re.compile(r"[-+−]?\d{1,3}(?: [0-5]?\d)+(?:[.,]\d+)?")


class _Gap(NamedTuple):
    width: float
    is_ruled: bool

    @property
    def cost(self) -> float:
        """What it costs to join across it. Less than nothing, where it is narrow."""
        cost = max(-MOST_GAP_BITS, min(MOST_GAP_BITS, BITS_PER_HEIGHT * (self.width - EVEN_GAP)))
        return max(cost, cost / 2) + RULE_BITS if self.is_ruled else cost

    @property
    def is_space(self) -> bool:
        """Whether it is surely meant. In worn or open type, digits may stand this far apart."""
        return self.is_ruled or self.width > SURE_SPACE


def join_strips(strips: Sequence[Strip], *, on_paper: bool) -> tuple[list[Strip], float]:
    """Join strips into columns. Return those, and what they cost in bits for each row."""
    if not strips:
        return [], 0
    costs = _Costs(strips, on_paper=on_paper)
    best: list[tuple[float, list[range]]] = [(0, [])]
    for stop in range(1, len(strips) + 1):
        ways = []
        for first in reversed(range(max(0, stop - MOST_STRIPS), stop)):
            span = range(first, stop)
            if (cost := costs.of_column(span)) is None:
                break
            ways.append((best[first][0] + cost, [*best[first][1], span]))
        best.append(min(ways, key=lambda way: way[0]))
    cost, spans = best[-1]
    return [costs.joined(span) for span in spans], cost


class _Costs:
    """Weighs runs of strips as columns, on a sample of the lines."""

    def __init__(self, strips: Sequence[Strip], *, on_paper: bool) -> None:
        self._strips = strips
        self._gaps = [
            _Gap(gap_between(*pair) if on_paper else FIELD_GAP, is_ruled_between(*pair))
            for pair in pairwise(strips)
        ]
        lines = sorted({line for strip in strips for line in strip.figures})
        start = max(0, (len(lines) - SAMPLE_LINES) // 2)
        self._sample = lines[start : start + SAMPLE_LINES]
        spacings = [after - before for before, after in pairwise(strips[0].figures)]
        spacing = round(median(spacings or [1]))
        self._lines_to_a_row = spacing if spacing <= MOST_LINES_TO_A_ROW else 1

    def of_column(self, span: range) -> float | None:
        """The cost of taking these strips as one column. None if they cannot be one."""
        texts = self._texts(span)
        if len(span) == 1:
            is_a_power = 2 * sum(map(bool, map(_ONLY_A_POWER.fullmatch, texts))) > len(texts)
            return (MALFORMED_BITS if is_a_power else 0) + self._of_values(span, texts)
        first, second = self._strips[span[0]], self._strips[span[1]]
        gaps = self._gaps[span.start : span.stop - 1]
        if gaps[0].width > WIDEST_JOIN or (first.is_aligned and second.is_aligned):
            return None
        if _are_sixtieths(texts):
            cost = sum(min(gap.cost, PLACE_BITS) for gap in gaps)
        else:
            is_spaced = any(gap.is_space for gap in gaps)
            cost = sum(gap.cost for gap in gaps) + _form_cost(texts, is_spaced=is_spaced)
        if _is_seldom_printed(first, second):
            cost -= MOST_GAP_BITS + min(0, gaps[0].cost)
        return cost + self._of_values(span, texts) if cost <= HOPELESS_BITS else None

    def joined(self, span: range) -> Strip:
        """Make the column. Narrow gaps that part no regular groups are not spaces."""
        texts = self._texts(span)
        is_grouped = _are_sixtieths(texts) or not _form_cost(texts, is_spaced=True)
        is_spaced = any(gap.is_space for gap in self._gaps[span.start : span.stop - 1])
        strips = self._strips[span.start : span.stop]
        return merge_strips(strips, -math.inf if is_grouped or is_spaced else math.inf)

    def _texts(self, span: range) -> list[str]:
        columns = [self._strips[index].figures for index in span]
        rows = ([column[line] for column in columns if line in column] for line in self._sample)
        return [" ".join(parts) for parts in rows if parts]

    def _of_values(self, span: range, texts: Sequence[str]) -> float:
        """The bits that the values take, on average over all the lines."""
        if not texts:
            return 0
        numbers = smoothest_numbers(texts)
        bits, stride = roughness(numbers), self._lines_to_a_row
        if stride > 1 and len(texts) > 0.8 * len(self._sample):
            parts = [smoothest_numbers(texts[offset::stride]) for offset in range(stride)]
            bits = min(bits, sum(map(roughness, parts)) / stride)
        cost = bits * len(texts) / len(self._sample)
        digits = median(len(digits_in(text)) for text in texts)
        if 2 * sum(before == after for before, after in pairwise(numbers)) >= len(numbers):
            return cost + (SCRAP_BITS if digits <= 2 else 0)
        if digits >= 3 and bits > RANDOM_BITS_PER_DIGIT * digits:
            return cost + RANDOM_BITS
        # The whole parts of a chord or a sine may rise as evenly as the labels before them.
        follows_labels = span.start > 0 and _is_even(
            smoothest_numbers(self._texts(range(span.start - 1, span.start)))
        )
        return cost - LABEL_BITS if _is_even(numbers) and not follows_labels else cost


def _is_even(numbers: Sequence[int]) -> bool:
    steps = sorted(after - before for before, after in pairwise(numbers))
    step = steps[len(steps) // 2] if len(steps) > 3 else 0
    return bool(step) and steps.count(step) > 0.75 * len(steps)


def _form_cost(texts: Sequence[str], *, is_spaced: bool) -> float:
    """What it costs that joined texts are not formed as figures are."""
    costs = []
    for text in texts[:: len(texts) // FORM_SAMPLE + 1]:
        solid = text.replace(" ", "")
        groups = re.sub(r" ?([.,]) ?", r"\1", _AROUND_DIGITS.sub("", text))
        if _ONLY_A_POWER.fullmatch(solid) or not _WELL_FORMED.fullmatch(solid):
            costs.append(MALFORMED_BITS)
        else:
            costs.append(IRREGULAR_BITS if is_spaced and not _GROUPED.fullmatch(groups) else 0)
    return median(costs or [0])


def _are_sixtieths(texts: Sequence[str]) -> bool:
    """Whether the parts are sexagesimal places, and not just columns of small numbers."""
    parted = [text for text in texts if " " in text]
    plain = [" ".join(_MARKS.sub(" ", text).split()).replace(" .", ".") for text in parted]
    fitting = [text for text in plain if _SIXTIES.fullmatch(text)]
    if not fitting or len(fitting) < 0.8 * len(parted):
        return False
    if any(re.search("[′″'\"].*°|[″\"].*[′']|°.*°", text) for text in parted):
        return False
    last_places = [int(re.split("[.,]", text.split()[-1])[0]) for text in fitting]
    wraps = any(abs(after - before) >= 30 for before, after in pairwise(last_places))
    return wraps or any("°" in text or re.search(r" 0\d", text) for text in parted)


def _is_seldom_printed(leading: Strip, rest: Strip) -> bool:
    """Whether a strip holds leading digits, which are printed only here and there."""
    texts = leading.figures.values()
    if not texts or 3 * len(texts) >= len(rest.figures):
        return False
    is_short = median(len(digits_in(text)) for text in texts) <= 4
    return is_short and leading.figures.keys() <= rest.figures.keys()
