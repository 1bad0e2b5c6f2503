"""Each cell's print, cut out again by the places of the cells around it.

The aligner pairs words with cells. A word may have been lost, split, or run into the next; but the
cells that read aright show how wide a column is, and three corners of a parallelogram the fourth.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from statistics import median
from typing import NamedTuple

import numpy as np

from tablegen.collate.matches import HEAD, Place
from tablegen.collate.scan.entries import Entry
from tablegen.ocr.image.clean import Pixels, inked
from tablegen.ocr.image.segment import Run, widened
from tablegen.ocr.recognition import read_word
from tablegen.ocr.words import TYPE_PX, Box, Word

__all__ = ["SHORT", "Cut", "joined", "recut"]

GUIDES = 16  # the nearest cells of its column, which give a cell's edges
MATES, CORNERS = 3, 4  # the nearest cells of its row and of its column, which give its level
LEVEL_PX = 0.55 * TYPE_PX  # Words whose middles are nearer than this are on one line.
ASKEW_PX = 0.35 * TYPE_PX  # Old-style figures rise and fall by less.
CLEARANCE_PX = 0.5 * TYPE_PX  # Nearer than this, print may be another digit of the figure.
SHORT = 3  # digits
FAR_PX = 2.5 * TYPE_PX  # Some rows may take two lines, but no more.
LEAD_PX = 1.6 * TYPE_PX  # Leading digits may stand so far off, beyond a rule or a space.


class Cut(NamedTuple):
    word: Word
    """All that the network read there; it may be nothing."""
    box: Box
    """As wide as its column."""
    parts: tuple[Word, ...] = ()
    is_sure: bool = False
    """The aligner chose its word, which begins and ends as some in its column that read aright."""


def joined(words: Sequence[Word]) -> Word:
    """As one word. Old-style figures rise and fall, so its level is the mean of theirs."""
    word = reduce(lambda a, b: a.joined(b, " "), sorted(words, key=lambda word: word.left))
    weights = [(w.right - w.left + 1) * (len(w.digits) + 0.01) for w in words]
    middle = float(np.average([w.middle for w in words], weights=weights))
    return replace(word, middle=middle, right=max(w.right for w in words))


def recut(
    page: Pixels,
    words: Sequence[Word],
    aligned: Mapping[Place, Sequence[Word]],
    entries: Mapping[Place, Entry],
) -> dict[Place, Cut]:
    """A cell's entry decides which cells guide the others, and whether one is read afresh."""
    lattice = _Lattice(words, aligned, entries)
    cuts = {}
    for place, entry in entries.items():
        if place.row == HEAD and place in aligned:
            word = joined(aligned[place])
            cuts[place] = Cut(word, word.box, tuple(aligned[place]), is_sure=True)
        elif place.row != HEAD and (cut := lattice.cut(place)):
            cuts[place] = cut if entry.could_be(cut.word.digits) else _afresh(page, cut)
    return cuts


def _afresh(page: Pixels, cut: Cut) -> Cut:
    """Read all the tall ink in the cut's box at one go."""
    left, top, right, bottom = (max(0, side) for side in cut.box)
    tall = np.flatnonzero(inked(page[top:bottom, left:right]).sum(axis=0) > 0.2 * TYPE_PX)
    if len(tall) < 2:
        return cut
    stretch = left + int(tall[0]), left + int(tall[-1]) + 1
    word = cut.word
    if word.digits and max(abs(stretch[0] - word.left), abs(stretch[1] - word.right)) < LEVEL_PX:
        return cut
    fresh = read_word(page, widened(page, Run(word.middle, word.height, (stretch,))))
    box = min(left, fresh.left), top, max(right, fresh.right), bottom
    return cut._replace(word=fresh, box=box)


class _Lattice:
    def __init__(
        self,
        words: Sequence[Word],
        aligned: Mapping[Place, Sequence[Word]],
        entries: Mapping[Place, Entry],
    ) -> None:
        self.words = words
        self.middles = np.array([word.middle for word in words])
        self.parts = {place: list(parts) for place, parts in aligned.items()}
        self.taken = {word for parts in aligned.values() for word in parts}
        self.seen: dict[Place, Word] = {}
        self.rows: dict[tuple[int, int], list[Place]] = defaultdict(list)
        self.guides: dict[tuple[int, int], list[Place]] = defaultdict(list)
        self.room: dict[Place, tuple[float, float]] = {}
        for place in sorted(p for p in aligned if p in entries and p.row != HEAD):
            word = self.seen[place] = self._with_leading_digits(place, entries[place])
            self.rows[place.panel, place.row].append(place)
            if entries[place].resembles(word.digits):
                self.guides[place.panel, place.column].append(place)
                self.room[place] = _between(
                    [w for w in self._line(word.middle) if w.digit_xs], word
                )

        self._forget(list(self._out_of_line()))
        self._forget([place for place in self.seen if self._is_astray(place)])

    def _forget(self, places: Sequence[Place]) -> None:
        for place in places:
            self.taken.difference_update(self.parts.pop(place))
            self.rows[place.panel, place.row].remove(place)
            del self.seen[place]
            if self.room.pop(place, None):
                self.guides[place.panel, place.column].remove(place)

    def _out_of_line(self) -> Iterator[Place]:
        """Short figures fit many rows, so each must stand by its row's long ones as the rest do."""
        rises: dict[tuple[int, int, int], dict[Place, float]] = defaultdict(dict)
        for row in self.rows.values():
            long = [p for p in row if p in self.room and len(self.seen[p].digits) > SHORT]
            for place in row:
                if long and len(self.seen[place].digits) <= SHORT:
                    mate = min((abs(p.column - place.column), p) for p in long)[1]
                    rise = self.seen[place].middle - self.seen[mate].middle
                    rises[place.panel, place.column, mate.column][place] = rise
        for column in rises.values():
            usual = median(column.values())
            for place, rise in column.items():
                alike = sum(abs(rise - other) < LEVEL_PX for other in column.values())
                is_second_line = alike > 2 and min(abs(rise), abs(usual)) < ASKEW_PX
                if abs(rise - usual) > (FAR_PX if is_second_line else TYPE_PX):
                    yield place

    def _column(self, place: Place) -> list[Place]:
        """The guides of its column, the nearest first."""
        return sorted(self.guides[place.panel, place.column], key=lambda p: abs(p.row - place.row))

    def _is_astray(self, place: Place) -> bool:
        """A word that is unlike its entry, and is not where the cells around would have it."""
        if place in self.room or len(column := self._column(place)) < CORNERS:
            return False
        word = self.seen[place]
        levels = [level for _, level in self._levels(place, column)]
        is_level = any(abs(level - word.middle) < ASKEW_PX for level in levels) or not levels
        return not (is_level and any(_overlap(self.seen[p], word) > 0 for p in column[:CORNERS]))

    def _line(self, middle: float, reach: float = LEVEL_PX) -> list[Word]:
        return [self.words[i] for i in np.flatnonzero(abs(self.middles - middle) < reach).tolist()]

    def _with_leading_digits(self, place: Place, entry: Entry) -> Word:
        """Take in the words before it that are the digits which it lacks."""
        word = joined(self.parts[place])
        for before in sorted(self._line(word.middle), key=lambda other: -other.right):
            if not -4 < word.left - before.right < LEAD_PX or before in self.taken:
                continue
            lacking = entry.digits[: max(0, len(entry.digits) - len(word.digits))]
            if place.column >= 0 and before.digits and lacking.endswith(before.digits):
                self.parts[place].append(before)
                self.taken.add(before)
                word = joined(self.parts[place])
        return word

    def cut(self, place: Place) -> Cut | None:
        own = self.seen.get(place)
        column = self._column(place)
        if not (spot := own or self._foreseen(place, column)):
            return None
        # A column may be continued at the head of the next.
        strip = [p for p in column if _overlap(self.seen[p], spot) > -TYPE_PX / 2]
        if not strip:
            return Cut(spot, spot.box, tuple(self.parts.get(place, ())))
        near = [self.seen[p] for p in strip[:GUIDES]]
        right = max(word.right for word in near)
        widest = max(self.seen[p].right - self.seen[p].left for p in strip)
        left = min(right - widest, *(word.left for word in near))
        # Beyond these walls, most rows have print of another column.
        before, after = (median(self.room[p][side] for p in strip[:GUIDES]) for side in (0, 1))
        parts = list(self.parts.get(place, ()))
        reach = LEVEL_PX if own else ASKEW_PX  # A word cut too high has lost its digits' feet.
        line = [word for word in self._line(spot.middle, reach) if word not in parts]
        before_here, after_here = _between([word for word in line if word in self.taken], spot)
        start, end = max(before, before_here), min(after, after_here)
        left, right = round(max(left, start + 2)), round(min(right, end - 2))
        for word in line:
            within = start < (word.left + word.right) / 2 < end and word not in self.taken
            if within and left - CLEARANCE_PX < word.right and word.left < right + CLEARANCE_PX:
                parts.append(word)
        self.taken.update(parts)
        word = joined(parts) if parts else spot
        if word.digits and word.digit_xs[0] > start:
            left = min(left, word.left)
        if word.digits and word.digit_xs[-1] < end:
            right = max(right, word.right)
        if not word.digits:
            word = replace(word, middle=spot.middle, height=median(w.height for w in near))
        _, top, _, bottom = word.box
        box = left, top, max(right, left + 4), bottom
        is_sure = own is not None and any(_is_flush(word, self.seen[p]) for p in strip)
        return Cut(word, box, tuple(parts), is_sure)

    def _foreseen(self, place: Place, column: list[Place]) -> Word | None:
        """An empty word where the cell should be: on free print, if any reckoning leads to some."""
        spots = [
            Word("", guide.left, guide.right, level, guide.height, (), 1)
            for guide, level in self._levels(place, column)
        ]
        for spot in spots:
            there = [w for w in self._line(spot.middle, ASKEW_PX) if _overlap(w, spot) > 0]
            if free := [word for word in there if word.digits and word not in self.taken]:
                return replace(spot, middle=joined(free).middle)
        return sorted(spots, key=lambda spot: spot.middle)[len(spots) // 2] if spots else None

    def _levels(self, place: Place, column: list[Place]) -> Iterator[tuple[Word, float]]:
        """Reckonings of the cell's level, the surest first, each with a word of its column."""
        panel, row, index = place
        mates = sorted(
            self.rows[panel, row],
            key=lambda p: (p not in self.room, p.column < 0, abs(p.column - index)),
        )
        for mate in mates[:MATES]:
            for guide in column[:CORNERS]:
                corner = self.seen.get(mate._replace(row=guide.row))
                if (
                    corner
                    and mate != place != guide
                    and _overlap(corner, self.seen[mate]) > -TYPE_PX
                ):
                    rise = self.seen[mate].middle - corner.middle
                    yield self.seen[guide], self.seen[guide].middle + rise
        above, below = (self.seen.get(place._replace(row=row + step)) for step in (-1, 1))
        is_lost_line = above and below and not mates and _overlap(above, below) > 0
        if above and below and is_lost_line and abs(below.middle - above.middle) > 2 * TYPE_PX:
            yield above, (above.middle + below.middle) / 2


def _overlap(one: Word, other: Word) -> int:
    return min(one.right, other.right) - max(one.left, other.left)


def _is_flush(one: Word, other: Word) -> bool:
    """Whether they stand one under the other, allowing for a sign or a digit more at one end."""
    near, far = sorted([abs(one.left - other.left), abs(one.right - other.right)])
    return near < CLEARANCE_PX and far < TYPE_PX * (1.5 + abs(len(one.digits) - len(other.digits)))


def _between(line: Sequence[Word], word: Word) -> tuple[float, float]:
    """Where the print before the word ends, and where that after it begins."""
    return (
        max((other.right for other in line if other.right <= word.left + 2), default=-np.inf),
        min((other.left for other in line if other.left >= word.right - 2), default=np.inf),
    )
