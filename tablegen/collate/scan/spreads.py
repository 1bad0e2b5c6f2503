"""Parting a picture into pages: it may show a two-page spread, or a strip of the facing page."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, count, pairwise, permutations
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Match, SheetMatches
from tablegen.collate.scan.pages import lines_to_sheet, sure_folio
from tablegen.collate.tokens import Sheet
from tablegen.collate.trace import note
from tablegen.ocr.image.blobs import spans
from tablegen.ocr.image.clean import Array
from tablegen.ocr.picture import FirstReading
from tablegen.ocr.words import TYPE_PX, Line, Word

__all__ = ["Aligned", "align_lines", "without_facing_strip"]


class Settings:
    strip_share = 0.25  # A strip of the facing page is at most this share of a page's width.
    spine_px = 4 * TYPE_PX  # The margins at the spine are at least so wide,
    wider = 1.4  # and so much wider than any gap between columns,
    level_share = 0.6  # or else no more than such a share of the lines run on across them.
    crossing_words = 3  # So many words may cross a gap between columns: titles do.
    whole = 0.95  # With this share of its cells, a page needs no other parting.
    cut_off = 0.06  # A strip reaches to within this share of the picture's width from its edge.


class Aligned(NamedTuple):
    sheet: Sheet
    """Less any strip of a facing page."""
    found: SheetMatches

    @property
    def score(self) -> float:
        return sum(match.score for match in self.found.matches)


class _Parting(NamedTuple):
    """One way to cut a picture's lines at gaps between its columns."""

    parts: list[list[Line]]
    is_page: list[bool]
    column_counts: list[int]

    @property
    def pages(self) -> list[list[Line]]:
        return list(compress(self.parts, self.is_page))

    @property
    def wide_strips(self) -> list[list[Line]]:
        """Those with columns enough to be narrow pages."""
        each = zip(self.parts, self.is_page, self.column_counts, strict=True)
        return [part for part, is_page, columns in each if not is_page and columns > 2]


def without_facing_strip(reading: FirstReading, size: tuple[int, int]) -> list[Line]:
    """Drop a narrow outer part that is set off by a spine and runs off the picture's edge."""
    parting = next(_partings(reading.lines))
    kept = [
        part
        for number, (part, is_page) in enumerate(zip(parting.parts, parting.is_page, strict=True))
        if is_page or 0 < number < len(parting.parts) - 1 or not _is_cut_off(part, reading, size)
    ]
    if len(kept) == len(parting.parts):
        return reading.lines
    note("a strip of the facing page was left out")
    return [line for part in kept for line in part]


def _is_cut_off(part: list[Line], reading: FirstReading, size: tuple[int, int]) -> bool:
    corners = [reading.mesh.corners(word.box) for line in part for word in line]
    axis = reading.orientation.quarter_turns % 2
    across = np.array(corners)[..., axis] / size[axis]
    return bool(min(across.min(), 1 - across.max()) < Settings.cut_off)


def align_lines(source: str, lines: list[Line], find: Callable[[Sheet], SheetMatches]) -> Aligned:
    """What looks like a spine may only part the labels from the columns, so each way is tried."""
    tried, is_whole = [], False
    for parting in _partings(lines):
        if is_whole and len(parting.parts) == 1:  # It would only leave more over.
            break
        found = _find_in_parts(source, parting, find)
        sheet = lines_to_sheet(source, [line for page in parting.pages for line in page])
        tried.append(Aligned(sheet, found))
        filled, left_over = _worth(found.matches)
        note(f"cut into {len(parting.parts)} parts: {filled} places filled, {-left_over} left over")
        # A narrow part that was left out may have been the labels.
        is_whole = bool(found.matches) and all(
            _is_whole(match) and (match.labels or all(parting.is_page)) for match in found.matches
        )
        if is_whole and not any(match.unplaced for match in found.matches):
            break
    return max(tried, key=lambda each: _worth(each.found.matches))


def _find_in_parts(
    source: str, parting: _Parting, find: Callable[[Sheet], SheetMatches]
) -> SheetMatches:
    halves = []
    for page in parting.pages:
        sheet = lines_to_sheet(source, page)
        halves.append(find(sheet))
        _drop_unsure_folio(sheet, halves[-1].matches)
    for strip in parting.wide_strips:
        if whole := list(filter(_is_whole, find(lines_to_sheet(source, strip)).matches)):
            halves.append(SheetMatches(whole, []))
    return _joined(halves)


def _drop_unsure_folio(sheet: Sheet, matches: Sequence[Match]) -> None:
    if any(match.printed_folio for match in matches) and not sure_folio(sheet):
        for match in matches:
            match.printed_folio = ""


def _is_whole(match: Match) -> bool:
    return len(match.readings) >= Settings.whole * match.size


def _worth(matches: Sequence[Match]) -> tuple[int, int]:
    """How many places are filled, but for a strip's scraps; then how few figures are left over."""
    counts = {match: len(match.readings) + len(match.labels) for match in matches}
    least = Settings.strip_share * max(counts.values(), default=0)
    filled = sum(each for match, each in counts.items() if each > least or _is_whole(match))
    return filled, -sum(len(match.unplaced) + 1 for match in matches)


def _partings(lines: list[Line]) -> Iterator[_Parting]:
    """Yield ways to part the lines into pages and narrow strips, the likeliest first."""
    figures = [word for line in lines for word in line if word.digits]
    cover = np.zeros(max((word.right for word in figures), default=0), int)
    for word in figures:
        cover[word.left : word.right] += 1
    if len(columns := spans(cover > Settings.crossing_words)) < 3:
        yield _Parting([lines], [True], [len(columns)])
        return
    lefts, rights = np.array(columns).T
    for cuts in dict.fromkeys([*_possible_spines(figures, lefts, rights), ()]):
        widths = rights[[*cuts, -1]] - lefts[[0, *(cut + 1 for cut in cuts)]]
        spines = [(rights[cut] + lefts[cut + 1]) / 2 for cut in cuts]
        parts = [
            [[word for word in line if bisect(spines, word.left) == number] for line in lines]
            for number in range(len(widths))
        ]
        is_page = widths > Settings.strip_share * widths.max()
        yield _Parting(parts, is_page.tolist(), np.diff([-1, *cuts, len(columns) - 1]).tolist())


def _possible_spines(figures: list[Word], lefts: Array, rights: Array) -> list[tuple[int, ...]]:
    """Two guesses at the gaps that are spines: wide ones only near the middle, then anywhere."""
    gaps = lefts[1:] - rights[:-1]
    widest = np.sort(gaps)[::-1][:4]
    plain = widest[:-1][widest[:-1] > np.maximum(Settings.spine_px, Settings.wider * widest[1:])]
    is_wide = gaps >= plain.min(initial=gaps.max() + 1)
    levels = [
        [word.middle for word in figures if word.left < right and left < word.right]
        for left, right in zip(lefts, rights, strict=True)
    ]
    is_uneven = (gaps > Settings.spine_px) & [not _are_level(*pair) for pair in pairwise(levels)]
    off_centre = abs(rights[:-1] + lefts[1:] - lefts[0] - rights[-1]) / 2
    is_central = off_centre < (rights[-1] - lefts[0]) / 6
    guesses = is_uneven | (is_wide & is_central), is_uneven | is_wide
    return [tuple(np.flatnonzero(guess).tolist()) for guess in guesses]


def _are_level(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether the words of either column stand on lines of the other."""
    on_a_line = abs(np.subtract.outer(one, other)) < TYPE_PX / 4
    return bool(max(on_a_line.any(axis=axis).mean() for axis in (0, 1)) > Settings.level_share)


def _joined(halves: Sequence[SheetMatches]) -> SheetMatches:
    """Join the matches of a page of ours, or a grid, that runs on from one half to the other."""
    if len(halves) == 1:
        return halves[0]
    leaves = count()
    for found in halves:
        numbers: dict[int, int] = defaultdict(leaves.__next__)
        for match in found.matches:
            match.parts = [part._replace(copy_page=numbers[part.copy_page]) for part in match.parts]
    matches = [match for found in halves for match in found.matches]
    unknown = [table for found in halves for table in found.unmatched_tables]
    for one, other in permutations(sorted(matches, key=lambda match: -match.score), 2):
        if one.page is not other.page or one not in matches or other not in matches:
            continue
        if 2 * len(one.readings.keys() & other.readings) < len(other.readings):
            _absorb(one, other)
            matches.remove(other)
        elif 2 * other.score < one.score:  # The facing page is of the same form, and no more.
            unknown.append(list(other.readings.values()))
            matches.remove(other)
    return SheetMatches(matches, unknown)


def _absorb(one: Match, other: Match) -> None:
    one.readings = dict(sorted((other.readings | one.readings).items()))
    one.labels = other.labels | one.labels
    one.score += other.score
    one.unplaced += other.unplaced
    one.parts += other.parts
