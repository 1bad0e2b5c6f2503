"""Sorts words on paper into lines, and those into the subcolumns that white space parts.

Lengths are in heights of a digit.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, compress, groupby, pairwise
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
"""Gaps within a figure. Degrees and minutes may stand almost as far apart as columns do."""
MOST_SUBCOLUMNS = 6
"""In one figure: a power of ten, a whole part and four groups."""
GUTTER_SHARE = 0.25
"""This share of the lines may cross a gutter: heads do, and figures that touch."""
STEPS = 8
"""The profile of words across the page has so many steps to a digit's height."""


class Word(NamedTuple):
    """A fragment with its place: on paper less the skew, in text its characters or its field."""

    fragment: Fragment
    left: float
    right: float
    middle: float = 0


def paper_lines(tokens: Sequence[Token]) -> list[list[Word]]:
    """Return the lines from the top down, with each lone sign joined to its figure."""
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
    """Take out the page's skew: the usual slope from a word to its neighbour on the right."""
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
    """Join lone signs, parentheses and primes to their figures, and drop rules and leaders."""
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
    """Make a grid of lines on paper. The rows set the subcolumns, and the heads fall into them."""
    gutters = find_gutters([word for line in compress(lines, tabular) for word in line])
    parted = [
        _by_subcolumn(line if is_row else _phrases(line), gutters)
        for line, is_row in zip(lines, tabular, strict=True)
    ]
    gaps = _gaps_before(list(compress(parted, tabular)), len(gutters) + 1)
    spans = list(_spans(gaps))
    likely = {span for span in spans if _is_likely(span, gaps)}
    return Grid([_line(line, spans) for line in parted], tabular, [0] * len(lines), likely)


def _by_subcolumn(line: Sequence[Word], gutters: Sequence[float]) -> dict[int, list[Word]]:
    grouped = groupby(line, lambda word: bisect(gutters, (word.left + word.right) / 2))
    return {subcolumn: list(words) for subcolumn, words in grouped}


def _gaps_before(rows: Sequence[dict[int, list[Word]]], count: int) -> list[float]:
    """Measure the usual gap to the left of each subcolumn. A rule counts as a wide one."""
    gaps: dict[int, list[float]] = defaultdict(list)
    for row in rows:
        for subcolumn, (word, *_others) in row.items():
            if subcolumn - 1 in row:
                gap = word.left - row[subcolumn - 1][-1].right
                is_ruled = word.fragment.tokens[0].after_rule
                gaps[subcolumn].append(max(gap, LIKELY_GAP) if is_ruled else gap)
    return [median(gaps.get(subcolumn) or [WIDEST_GAP]) for subcolumn in range(count)]


def _is_likely(span: Span, gaps_before: Sequence[float]) -> bool:
    """Whether a span has narrow gaps within it, and wide ones at both ends."""
    first, last = span
    inside = gaps_before[first + 1 : last + 1]
    outside = [gaps_before[first], *gaps_before[last + 1 : last + 2]]
    return bool(inside) and max(inside) < LIKELY_GAP <= min(outside)


def _phrases(line: Sequence[Word]) -> list[Word]:
    """Join the words of each head, which together may be wider than its column."""
    phrases: list[Word] = []
    for word in line:
        last = phrases[-1] if phrases and not word.fragment.tokens[0].after_rule else None
        if last and word.left - last.right < LIKELY_GAP:
            phrases[-1] = Word(joined([last.fragment, word.fragment]), last.left, word.right)
        else:
            phrases.append(word)
    return phrases


def _spans(gaps_before: list[float]) -> Iterator[Span]:
    """Yield every run of subcolumns that could be one column."""
    for first in range(len(gaps_before)):
        for last in range(first, min(first + MOST_SUBCOLUMNS, len(gaps_before))):
            if last > first and gaps_before[last] >= WIDEST_GAP:
                break
            yield first, last


def _line(words: dict[int, list[Word]], spans: list[Span]) -> Line:
    line = {}
    for first, last in spans:
        if within := [word.fragment for n in range(first, last + 1) for word in words.get(n, ())]:
            line[first, last] = joined(within)
    return line


def find_gutters(words: Sequence[Word]) -> list[float]:
    """Find the places across the page where far fewer words lie than on either side."""
    # Only the places where the count changes are kept, since a stray box may lie any way out.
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
