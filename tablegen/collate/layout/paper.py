"""Words on paper: the lines that they stand in, and the strips that white space parts them into.

Lengths are in heights of a digit. A strip is as narrow as white space allows, so a figure in
groups takes several. Which neighbouring strips make one column is left to the score.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.layout.grids import Fragment, Grid, Line, Span, fragment_of, joined
from tablegen.collate.tokens import Token
from tablegen.tabulation.figures import normalise

__all__ = ["LIKELY_GAP", "Word", "find_gutters", "follow_lines", "paper_lines", "subcolumn_grid"]

SAME_LINE = 0.6
"""Differences that are printed between the lines lie at least 0.7 from either."""
MARK_GAP = 1.5
"""A sign or a parenthesis belongs to the figure within this of it."""
LIKELY_GAP, WIDEST_GAP = 0.9, 3.0
"""Within a figure. Degrees and minutes may stand almost as far apart as columns do."""
MOST_STRIPS = 6
"""In one figure: a power of ten, a whole part and four groups."""
GUTTER_SHARE = 0.25
"""Of the lines on either side, which may cross a gutter: heads do, and figures that touch."""
STEPS = 8
"""To a digit's height, in the profile across the page."""


class Word(NamedTuple):
    """A fragment, with its place after the page's skew is taken out."""

    fragment: Fragment
    left: float
    right: float
    middle: float = 0


def paper_lines(tokens: Sequence[Token]) -> list[list[Word]]:
    """The lines from the top down, with each lone sign joined to its figure."""
    return [marked for line in follow_lines(tokens) if (marked := _with_marks(line))]


def follow_lines(tokens: Sequence[Token]) -> list[list[Word]]:
    """Sort words into lines, from the top down. A line may drift as it runs to the right."""
    boxed = [(fragment_of(t.text.strip(), t), t.box) for t in tokens if t.box and t.text.strip()]
    heights = [b[3] - b[1] for fragment, b in boxed if fragment.figure.digits and b[3] > b[1]]
    height = median(heights or [1])
    words = [
        Word(fragment, left / height, right / height, (top + bottom) / 2 / height)
        for fragment, (left, top, right, bottom) in boxed
    ]
    lines: list[list[Word]] = []
    levels: list[float] = []
    for word in sorted(_level(words), key=lambda word: word.left):
        near = [
            (abs(level - word.middle), index)
            for index, level in enumerate(levels)
            if abs(level - word.middle) < SAME_LINE
            and lines[index][-1].right <= (word.left + word.right) / 2
        ]
        if near:
            index = min(near)[1]
            lines[index].append(word)
            # A point or a comma lies low, and says nothing of where the line runs.
            if len(word.fragment.text) > 1 or word.fragment.figure.digits:
                levels[index] = (levels[index] + word.middle) / 2
        else:
            lines.append([word])
            levels.append(word.middle)
    return sorted(lines, key=lambda line: median(word.middle for word in line))


def _level(words: list[Word]) -> list[Word]:
    """Turns the page by the slope from each word to its neighbour on the right."""
    words = sorted(words, key=lambda word: word.middle)
    middles = [word.middle for word in words]
    slopes = []
    for word in words[:: len(words) // 300 + 1]:
        level = words[bisect(middles, word.middle - 0.6) : bisect(middles, word.middle + 0.6)]
        beside = [(other.left + other.right - word.left - word.right, other) for other in level]
        if near := [(run / 2, other.middle) for run, other in beside if 8 < run < 30]:
            run, middle = min(near)
            slopes.append((middle - word.middle) / run)
    slope = median(slopes) if len(slopes) > 20 else 0
    return [
        Word(fragment, left + slope * y, right + slope * y, y - slope * (left + right) / 2)
        for fragment, left, right, y in words
    ]


def _with_marks(line: list[Word]) -> list[Word]:
    """Signs, parentheses and primes that stand alone join their figures. Rules and leaders go."""
    words: list[Word] = []
    for word in line:
        before = words[-1] if words and word.left - words[-1].right < MARK_GAP else None
        opens = before and normalise(before.fragment.text) in ("-", "+", "(", "(-", "*", ".")
        closes = before and normalise(word.fragment.text) in (")", "°", "'", '"')
        if before and not word.fragment.tokens[0].after_rule and (closes or opens):
            fragment = joined([before.fragment, word.fragment])
            words[-1] = Word(fragment, before.left, word.right, (word if opens else before).middle)
        else:
            words.append(word)
    return [word for word in words if word.fragment.text.strip("|¦!_.,·…:;'\"=~ ")]


def subcolumn_grid(lines: Sequence[Sequence[Word]], tabular: list[bool]) -> Grid:
    """The lines of figures set the strips, and the heads fall into them."""
    rows = [line for line, is_row in zip(lines, tabular, strict=True) if is_row]
    edges = find_gutters([word for line in rows for word in line])
    parted = [
        {
            strip: list(words)
            for strip, words in groupby(line, lambda w: bisect(edges, (w.left + w.right) / 2))
        }
        for line in (
            one if is_row else _phrases(one) for one, is_row in zip(lines, tabular, strict=True)
        )
    ]
    gaps: dict[int, list[float]] = defaultdict(list)
    for line in (line for line, is_row in zip(parted, tabular, strict=True) if is_row):
        for strip in line.keys() & {strip + 1 for strip in line}:
            word = line[strip][0]
            gap = word.left - line[strip - 1][-1].right
            gaps[strip].append(max(gap, LIKELY_GAP) if word.fragment.tokens[0].after_rule else gap)
    before = [median(gaps.get(strip) or [WIDEST_GAP]) for strip in range(len(edges) + 1)]
    spans = list(_spans(before))
    likely = {
        (first, last)
        for first, last in spans
        if first < last
        and max(before[first + 1 : last + 1]) < LIKELY_GAP
        and min(before[first], *before[last + 1 : last + 2], WIDEST_GAP) >= LIKELY_GAP
    }
    return Grid([_line(line, spans) for line in parted], tabular, [0] * len(lines), likely)


def _phrases(line: Sequence[Word]) -> list[Word]:
    """A head of several words may be wider than its column."""
    phrases: list[Word] = []
    for word in line:
        last = phrases[-1] if phrases and not word.fragment.tokens[0].after_rule else None
        if last and word.left - last.right < LIKELY_GAP:
            phrases[-1] = Word(joined([last.fragment, word.fragment]), last.left, word.right)
        else:
            phrases.append(word)
    return phrases


def _spans(gaps_before: list[float]) -> Iterator[Span]:
    for first in range(len(gaps_before)):
        for last in range(first, min(first + MOST_STRIPS, len(gaps_before))):
            if last > first and gaps_before[last] >= WIDEST_GAP:
                break
            yield first, last


def _line(strips: dict[int, list[Word]], spans: list[Span]) -> Line:
    line = {}
    for first, last in spans:
        if fragments := [
            w.fragment for strip in range(first, last + 1) for w in strips.get(strip, ())
        ]:
            line[first, last] = joined(fragments)
    return line


def find_gutters(words: Sequence[Word]) -> list[float]:
    """Find the places across the page where far fewer words lie than on either side."""
    # Places are ranked and not counted off, since a stray box may lie any way out.
    changes: dict[int, int] = defaultdict(int)
    for word in words:
        changes[round(word.left * STEPS)] += 1
        changes[round(word.right * STEPS)] -= 1
    places = sorted(changes)
    cover = list(accumulate(changes[place] for place in places))
    widths = [after - place for place, after in pairwise(places)]
    found, waiting = [], [(0, len(widths))]
    while waiting:
        start, stop = waiting.pop()
        part = cover[start:stop]
        peaks = zip(accumulate(part, max), [*accumulate(part[::-1], max)][::-1], strict=True)
        valleys = [
            (cover[index], -widths[index], index)
            for index, sides in enumerate(peaks, start)
            if min(sides) and cover[index] <= GUTTER_SHARE * min(sides)
        ]
        if valleys:
            index = min(valleys)[2]
            found.append((places[index] + widths[index] / 2) / STEPS)
            waiting += [(start, index), (index + 1, stop)]
    return sorted(found)
