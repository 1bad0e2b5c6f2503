"""Finding the print of each cell of a table by the places of the cells around it.

A cell's words may have been lost, split, or run into the next. But the cells that read well, the
guides, show how wide a column is, and three corners of a parallelogram give the fourth.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import Place, Reading
from tablegen.ocr.image.clean import Pixels, inked
from tablegen.ocr.image.segment import Run, widened
from tablegen.ocr.recognition import read_word
from tablegen.ocr.words import TYPE_PX, Box, Word, join_words

__all__ = [
    "CellLocator",
    "CellPrint",
    "FreeWords",
    "Settings",
    "is_read_whole",
    "read_afresh",
    "words_of",
]


class Settings:
    edge_guides = 16  # the nearest guides of its column give a cell's edges
    row_mates = 3  # The nearest cells of its row,
    column_mates = 4  # and of its column, give its level.
    same_line_px = 0.55 * TYPE_PX  # Words whose middles are nearer than this are on one line.
    askew_px = 0.35 * TYPE_PX  # Old-style figures rise and fall by less.
    clearance_px = 0.5 * TYPE_PX  # Nearer than this, print may be another digit of the figure.


class CellPrint(NamedTuple):
    word: Word
    """All that the engine read there; it may be nothing."""
    box: Box
    """As wide as its column."""
    parts: tuple[Word, ...] = ()
    is_flush: bool = False
    """It was given its word, which begins and ends as some guide of its column does."""


def words_of(reading: Reading) -> list[Word]:
    """The words that a reading was put together from."""
    return list(dict.fromkeys(t.origin for t in reading.tokens if isinstance(t.origin, Word)))


def is_read_whole(page: Pixels, cell: CellPrint) -> bool:
    """Whether the cell's word covers all the tall ink in its box, and stays within that box."""
    word, (left, _, right, _), slack = cell.word, cell.box, Settings.clearance_px
    start, end = _tall_ink(page, cell.box) or (word.left, word.right)
    stays_within = bool(word.digits) and left < word.digit_xs[0] and word.digit_xs[-1] < right
    return stays_within and word.left - slack < start and end < word.right + slack


def _tall_ink(page: Pixels, box: Box) -> tuple[int, int] | None:
    left, top, right, bottom = (max(0, side) for side in box)
    tall = np.flatnonzero(inked(page[top:bottom, left:right]).sum(axis=0) > 0.2 * TYPE_PX)
    return (left + int(tall[0]), left + int(tall[-1]) + 1) if len(tall) > 1 else None


def read_afresh(page: Pixels, cell: CellPrint) -> CellPrint:
    """Read all the tall ink in the cell's box at one go, unless its word is just that already."""
    if not (stretch := _tall_ink(page, cell.box)):
        return cell
    word, (start, end), (left, top, right, bottom) = cell.word, stretch, cell.box
    if word.digits and max(abs(start - word.left), abs(end - word.right)) < Settings.same_line_px:
        return cell
    fresh = read_word(page, widened(page, Run(word.middle, word.height, (stretch,))))
    box = min(left, fresh.left), top, max(right, fresh.right), bottom
    return cell._replace(word=fresh, box=box)


class FreeWords:
    """A page's words, and which of them belong to some cell already."""

    def __init__(self, words: Sequence[Word], taken: Iterable[Word]) -> None:
        self._words = words
        self._middles = np.array([word.middle for word in words])
        self.taken = set(taken)

    def on_line(self, middle: float, reach: float = Settings.same_line_px) -> list[Word]:
        return [
            self._words[i] for i in np.flatnonzero(abs(self._middles - middle) < reach).tolist()
        ]

    def is_clear(self, cell: CellPrint) -> bool:
        """Whether no word of another cell reaches into this one's box."""
        left, _, right, _ = cell.box
        others = (w for w in self.on_line(cell.word.middle, 0.8 * TYPE_PX) if w not in cell.parts)
        return not any(w in self.taken and left < w.right and w.left < right for w in others)


class CellLocator:
    """Is given the words of some cells, and which of those cells are guides."""

    def __init__(
        self, words: FreeWords, parts: Mapping[Place, Sequence[Word]], guides: Collection[Place]
    ) -> None:
        self._words, self._parts = words, dict(parts)
        self.known = {place: join_words(parts[place]) for place in sorted(parts)}
        self.rows: dict[tuple[int, int], list[Place]] = defaultdict(list)
        self._guides: dict[tuple[int, int], list[Place]] = defaultdict(list)
        self._room: dict[Place, tuple[float, float]] = {}
        for place, word in self.known.items():
            self.rows[place.panel, place.row].append(place)
            if place in guides:
                self._guides[place.panel, place.column].append(place)
                figures = [other for other in words.on_line(word.middle) if other.digit_xs]
                self._room[place] = _room_between(figures, word)

    def is_guide(self, place: Place) -> bool:
        return place in self._room

    def forget(self, places: Sequence[Place]) -> None:
        """Free the words of cells that were given the wrong ones."""
        for place in places:
            self._words.taken.difference_update(self._parts.pop(place))
            self.rows[place.panel, place.row].remove(place)
            del self.known[place]
            if self._room.pop(place, None):
                self._guides[place.panel, place.column].remove(place)

    def column_guides(self, place: Place) -> list[Place]:
        """The guides of its column, the nearest first."""
        return sorted(self._guides[place.panel, place.column], key=lambda p: abs(p.row - place.row))

    def locate(self, place: Place) -> CellPrint | None:
        """Box a cell, and give it the free words in that box. None if nothing shows where it is."""
        own = self.known.get(place)
        if not (spot := own or self._estimated_spot(place)):
            return None
        parts = list(self._parts.get(place, ()))
        # A column may be continued at the head of the next, so not all its guides stand over it.
        guides = [
            p for p in self.column_guides(place) if self.known[p].overlap(spot) > -TYPE_PX / 2
        ]
        if not guides:
            return CellPrint(spot, spot.box, tuple(parts))
        # A word that is cut too high has lost its digits' feet, so an estimate must be close.
        reach = Settings.same_line_px if own else Settings.askew_px
        line = [word for word in self._words.on_line(spot.middle, reach) if word not in parts]
        start, end = self._walls(spot, line, guides)
        left, right = self._column_edges(guides)
        left, right = round(max(left, start + 2)), round(min(right, end - 2))
        parts += [
            word
            for word in line
            if word not in self._words.taken and start < (word.left + word.right) / 2 < end
            if left - Settings.clearance_px < word.right
            and word.left < right + Settings.clearance_px
        ]
        self._words.taken.update(parts)
        word = join_words(parts) if parts else spot
        if not word.digits:
            height = median(self.known[p].height for p in guides[: Settings.edge_guides])
            word = replace(word, middle=spot.middle, height=height)
        is_flush = own is not None and any(_are_flush(word, self.known[p]) for p in guides)
        return CellPrint(word, _box_with(word, (left, right), (start, end)), tuple(parts), is_flush)

    def _column_edges(self, guides: list[Place]) -> tuple[int, int]:
        near = [self.known[place] for place in guides[: Settings.edge_guides]]
        right = max(word.right for word in near)
        widest = max(self.known[place].right - self.known[place].left for place in guides)
        return min(right - widest, *(word.left for word in near)), right

    def _walls(self, spot: Word, line: list[Word], guides: list[Place]) -> tuple[float, float]:
        """Where the print of other columns begins, in this row or in most of those near it."""
        befores, afters = zip(*(self._room[p] for p in guides[: Settings.edge_guides]), strict=True)
        before, after = _room_between([word for word in line if word in self._words.taken], spot)
        return max(before, median(befores)), min(after, median(afters))

    def _estimated_spot(self, place: Place) -> Word | None:
        """An empty word where the cell should be: on free print, if any estimate leads to some."""
        spots = [
            Word("", guide.left, guide.right, level, guide.height)
            for guide, level in self.estimated_levels(place)
        ]
        for spot in spots:
            line = self._words.on_line(spot.middle, Settings.askew_px)
            free = [
                w for w in line if w.digits and w.overlap(spot) > 0 and w not in self._words.taken
            ]
            if free:
                return replace(spot, middle=join_words(free).middle)
        return sorted(spots, key=lambda spot: spot.middle)[len(spots) // 2] if spots else None

    def estimated_levels(self, place: Place) -> Iterator[tuple[Word, float]]:
        """Estimates of the cell's level, the surest first, each with a word of its column."""
        mates = sorted(
            self.rows[place.panel, place.row],
            key=lambda p: (not self.is_guide(p), p.column < 0, abs(p.column - place.column)),
        )
        guides = self.column_guides(place)[: Settings.column_mates]
        for mate in mates[: Settings.row_mates]:
            for guide in guides:
                corner = self.known.get(mate._replace(row=guide.row))
                if (
                    corner
                    and place not in (mate, guide)
                    and corner.overlap(self.known[mate]) > -TYPE_PX
                ):
                    rise = self.known[mate].middle - corner.middle
                    yield self.known[guide], self.known[guide].middle + rise
        above, below = (self.known.get(place._replace(row=place.row + step)) for step in (-1, 1))
        if above and below and not mates:  # The whole line may have been lost.
            has_room = abs(below.middle - above.middle) > 2 * TYPE_PX
            if has_room and above.overlap(below) > 0:
                yield above, (above.middle + below.middle) / 2


def _box_with(word: Word, edges: tuple[int, int], walls: tuple[float, float]) -> Box:
    """The column's box, widened to hold the word unless that runs into another column."""
    (left, right), (_, top, _, bottom) = edges, word.box
    if word.digits and word.digit_xs[0] > walls[0]:
        left = min(left, word.left)
    if word.digits and word.digit_xs[-1] < walls[1]:
        right = max(right, word.right)
    return left, top, max(right, left + 4), bottom


def _are_flush(one: Word, other: Word) -> bool:
    """Whether they stand one under the other, allowing for a sign or a digit more at one end."""
    near, far = sorted([abs(one.left - other.left), abs(one.right - other.right)])
    extra_digits = abs(len(one.digits) - len(other.digits))
    return near < Settings.clearance_px and far < TYPE_PX * (1.5 + extra_digits)


def _room_between(line: Sequence[Word], word: Word) -> tuple[float, float]:
    """Where the print before the word ends, and where that after it begins."""
    return (
        max((other.right for other in line if other.right <= word.left + 2), default=-np.inf),
        min((other.left for other in line if other.left >= word.right - 2), default=np.inf),
    )
