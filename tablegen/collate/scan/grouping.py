"""The ways in which a page's words might group into cells, and a picture into pages.

No width of gap parts digit groups from columns in every book. So the likeliest grouping is
offered first and others after it, and the one that best fits a table is kept.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean, median

from tablegen.collate.scan.words import TYPE_PX, Line

__all__ = ["groupings", "halves", "without_margins"]

# The narrowest gutter between columns, in digit heights, and whether a rule always ends a cell.
GUTTERS = ((1.35, True), (0.85, True), (2.2, True), (0.55, True), (1.35, False), (2.2, False))
NEARBY_LINES = 4


def groupings(lines: list[Line]) -> Iterator[list[Line]]:
    """Each distinct grouping of the words into cells, as lines from top to bottom."""
    lines = sorted(lines, key=lambda line: fmean(word.middle for word in line))
    gutters = [_gutters(lines, index) for index in range(len(lines))]
    seen = []
    for narrowest, ruled in GUTTERS:
        grouped = []
        for line, widths in zip(lines, gutters, strict=True):
            cells = line[:1]
            for word, width in zip(line[1:], widths, strict=True):
                if width >= narrowest * TYPE_PX or (ruled and word.after_rule):
                    cells.append(word)
                else:
                    cells[-1] = cells[-1].joined(word, " " if width > 0.45 * TYPE_PX else "")
            if read := [cell for cell in cells if cell.text]:
                grouped.append(read)
        if grouped not in seen:
            seen.append(grouped)
            yield grouped


def _gutters(lines: list[Line], index: int) -> list[float]:
    """The width of each gap in a line, as far as the lines nearby leave it open too."""
    nearby = lines[max(0, index - NEARBY_LINES) : index + NEARBY_LINES + 1]
    widths = []
    for before, after in pairwise(lines[index]):
        left, right = before.right, after.left
        shared = median(_widest_blank(line, left, right) for line in nearby)
        widths.append(right - left if right - left > 2.2 * TYPE_PX else shared)
    return widths


def _widest_blank(line: Line, left: int, right: int) -> int:
    widest = 0
    for word in line[bisect(line, left, key=lambda word: word.right) :]:
        if word.left >= right:
            break
        widest, left = max(widest, word.left - left), word.right
    return max(widest, right - left)


def without_margins(lines: list[Line], width: int) -> Iterator[list[Line]]:
    """The lines less what stands apart at either side, as a strip of the facing page does."""
    step = TYPE_PX // 2
    crossing = Counter(
        place
        for line in lines
        for word in line
        for place in range(word.left // step, word.right // step + 1)
    )
    filled = sorted(place * step for place, count in crossing.items() if count > 3)
    gaps = [(b - a, (a + b) / 2) for a, b in pairwise(filled) if b - a > 3 * TYPE_PX]
    for side in (1, -1):
        if outer := [gap for gap in gaps if (width / 2 - gap[1]) * side > width / 4]:
            edge = max(outer)[1]
            yield [
                part for line in lines if (part := [w for w in line if (w.left - edge) * side > 0])
            ]


def halves(lines: list[Line], width: int) -> list[list[Line]]:
    """The two pages, if a spine might run down the middle of the picture; else nothing."""
    words = [word for line in lines for word in line]
    step = TYPE_PX // 2
    crossing = [0] * (width // step + 2)
    for word in words:
        for place in range(word.left // step, word.right // step + 1):
            crossing[place] += 1
    middle = range(len(crossing) * 2 // 5, len(crossing) * 3 // 5)
    spine = step * min(middle, key=lambda x: sum(crossing[max(0, x - 6) : x + 7]), default=0)
    sides = [
        [part for line in lines if (part := [w for w in line if (w.left < spine) == is_left])]
        for is_left in (True, False)
    ]
    return sides if all(sides) else []
