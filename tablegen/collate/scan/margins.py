"""Giving a picture's words to the aligner a page at a time: it may show a spread, or a strip."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count, pairwise, permutations
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Match, Recognition
from tablegen.collate.scan.pages import lines_to_sheet
from tablegen.collate.tokens import Sheet
from tablegen.ocr.image.clean import Array
from tablegen.ocr.image.segment import spans
from tablegen.ocr.words import TYPE_PX, Line

__all__ = ["Aligned", "align_lines"]

STRIP_SHARE = 0.25  # of the width of the page beside it, at most
SPINE_PX = 4 * TYPE_PX  # The margins at the spine are at least so wide,
WIDER = 1.4  # and so much wider than any gap between columns,
LEVEL_SHARE = 0.6  # or else no more than such a share of the lines run on across them.
STRAYS = 3  # So many words may cross a gap: titles do.
WHOLE = 0.95  # With this share of its cells, a page needs no other parting.


class Aligned(NamedTuple):
    sheet: Sheet
    """Less any strip of a facing page."""
    found: Recognition


class _Parting(NamedTuple):
    pages: list[list[Line]]
    strips: list[list[Line]]
    """Those with columns enough to be narrow pages."""
    cuts: tuple[int, ...]


def align_lines(source: str, lines: list[Line], find: Callable[[Sheet], Recognition]) -> Aligned:
    """What looks like a spine may only part the labels from the columns, so each way is tried."""
    tried, is_whole = [], False
    for pages, strips, cuts in _partings(lines):
        if is_whole and not cuts:  # It would only leave more over.
            break
        halves = [find(lines_to_sheet(source, page)) for page in pages]
        for strip in strips:
            if own := [m for m in find(lines_to_sheet(source, strip)).matches if _is_whole(m)]:
                halves.append(Recognition(own, []))
        found = _together(halves)
        tried.append(
            Aligned(lines_to_sheet(source, [line for page in pages for line in page]), found)
        )
        is_whole = bool(found.matches) and all(
            _is_whole(match) and (match.labels or len(pages) > len(cuts)) for match in found.matches
        )
        if is_whole and not any(match.unplaced for match in found.matches):
            break
    return max(tried, key=lambda each: _worth(each.found.matches))


def _is_whole(match: Match) -> bool:
    return len(match.readings) >= WHOLE * match.size


def _worth(matches: Sequence[Match]) -> tuple[int, int]:
    """How many places are filled, but for a strip's scraps; then how few figures are left over."""
    counts = {match: len(match.readings) + len(match.labels) for match in matches}
    least = STRIP_SHARE * max(counts.values(), default=0)
    filled = sum(each for match, each in counts.items() if each > least or _is_whole(match))
    return filled, -sum(len(match.unplaced) + 1 for match in matches)


def _partings(lines: list[Line]) -> Iterator[_Parting]:
    """Ways to part the lines into pages and narrow strips, the likeliest first."""
    words = [word for line in lines for word in line if word.digits]
    cover = np.zeros(max((word.right for word in words), default=0), int)
    for word in words:
        cover[word.left : word.right] += 1
    if len(columns := spans(cover > STRAYS)) < 3:
        yield _Parting([lines], [], ())
        return
    lefts, rights = np.array(columns).T
    gaps = lefts[1:] - rights[:-1]
    widest = np.sort(gaps)[::-1][:4]
    plain = widest[:-1][widest[:-1] > np.maximum(SPINE_PX, WIDER * widest[1:])]
    wide = gaps >= plain.min(initial=gaps.max() + 1)
    levels = [[w.middle for w in words if w.left < b and a < w.right] for a, b in columns]
    uneven = (gaps > SPINE_PX) & [not _are_level(*pair) for pair in pairwise(levels)]
    middle = abs(rights[:-1] + lefts[1:] - lefts[0] - rights[-1]) < (rights[-1] - lefts[0]) / 3
    for cuts in dict.fromkeys([_indices(uneven | (wide & middle)), _indices(uneven | wide), ()]):
        widths = rights[[*cuts, -1]] - lefts[[0, *(cut + 1 for cut in cuts)]]
        spines = [rights[cut] + gaps[cut] / 2 for cut in cuts]
        parts = [
            [[word for word in line if bisect(spines, word.left) == number] for line in lines]
            for number in range(len(widths))
        ]
        is_page = widths > STRIP_SHARE * widths.max()
        counts = np.diff([-1, *cuts, len(gaps)])
        yield _Parting(
            list(compress(parts, is_page)), list(compress(parts, ~is_page & (counts > 2))), cuts
        )


def _indices(mask: Array) -> tuple[int, ...]:
    return tuple(np.flatnonzero(mask).tolist())


def _are_level(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether the words of either column stand on lines of the other."""
    on_a_line = abs(np.subtract.outer(one, other)) < TYPE_PX / 4
    return bool(max(on_a_line.any(axis=axis).mean() for axis in (0, 1)) > LEVEL_SHARE)


def _together(halves: Sequence[Recognition]) -> Recognition:
    """A page of ours, or a grid, may run on from one half to the other."""
    if len(halves) == 1:
        return halves[0]
    leaves = count()
    for found in halves:
        numbers: dict[int, int] = defaultdict(leaves.__next__)
        for match in found.matches:
            match.parts = [part._replace(copy_page=numbers[part.copy_page]) for part in match.parts]
    matches = [match for found in halves for match in found.matches]
    unmatched_tables = [table for found in halves for table in found.unmatched_tables]
    for one, other in permutations(sorted(matches, key=lambda match: -match.score), 2):
        if one.page is not other.page or one not in matches or other not in matches:
            continue
        if 2 * len(one.readings.keys() & other.readings) < len(other.readings):
            one.readings = dict(sorted((other.readings | one.readings).items()))
            one.labels = other.labels | one.labels
            one.score += other.score
            one.unplaced += other.unplaced
            one.parts += other.parts
            matches.remove(other)
        elif 2 * other.score < one.score:  # The facing page is of the same form, and no more.
            unmatched_tables.append(list(other.readings.values()))
            matches.remove(other)
    return Recognition(matches, unmatched_tables)
