"""A panel's known words as a lattice, from which the places of the others follow."""

from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from tablegen.collate.scan.entries import Entry, spelling
from tablegen.collate.scan.words import TYPE_PX, Box, Word

__all__ = ["Lattice", "Slot", "Spot", "overlap"]

Spot = tuple[int, int]  # row and column

NEAR_ROWS, NEAR_COLUMNS = 4, 3
STRIP_ROWS = 24  # enough to include a few figures that have their leading digits


class Slot(NamedTuple):
    """A cell's line, as wide as its column is there, and the word that stands on it."""

    left: int
    right: int
    middle: float
    height: float
    word: Word | None

    @property
    def box(self) -> Box:
        half = self.height / 2
        return self.left, round(self.middle - half), self.right, round(self.middle + half)


def overlap(one: Word | Slot, other: Word | Slot) -> int:
    return min(one.right, other.right) - max(one.left, other.left)


class Lattice:
    def __init__(
        self, entries: Mapping[Spot, Entry], paired: Mapping[Spot, Word], free: Sequence[Word]
    ) -> None:
        self.entries, self.free = entries, free
        self.seen: dict[Spot, Word] = {}
        self.bridged: set[Spot] = set()
        # The words that resemble their entries, by row and then column, and the other way about.
        self.rows: dict[int, dict[int, Word]] = {row: {} for row, _ in entries}
        self.columns: dict[int, dict[int, Word]] = {column: {} for _, column in entries}
        for spot, word in paired.items():
            self.put(spot, word)

    def put(self, spot: Spot, word: Word | None) -> None:
        row, column = spot
        self.seen.pop(spot, None)
        self.rows[row].pop(column, None)
        self.columns[column].pop(row, None)
        if word:
            self.seen[spot] = word
            if self.entries[spot].resembles(spelling(word)):
                self.rows[row][column] = self.columns[column][row] = word

    def slot(self, spot: Spot) -> Slot | None:
        """Three corners of a parallelogram give the fourth."""
        row, column = spot
        mates = self.rows[row] or {c: w for (r, c), w in self.seen.items() if r == row}
        middles, guides = [], []
        for other in _nearest(mates, column)[:NEAR_COLUMNS]:
            mate = mates[other]
            corners = [
                (self.columns[column][r], corner)
                for r in _nearest(self.columns[column], row)[: 3 * NEAR_ROWS]
                if (corner := self.rows[r].get(other)) and overlap(corner, mate) > -TYPE_PX
            ][:NEAR_ROWS]
            middles += [mate.middle + guide.middle - corner.middle for guide, corner in corners]
            guides += [guide for guide, _ in corners]
        if not middles and (own := self.seen.get(spot)) and self._is_in_order(spot, own):
            middles, guides = [own.middle], [own]
        if not middles:
            return None
        guide = sorted(guides, key=lambda word: word.right)[len(guides) // 2]
        strip = self._strip(spot, guide)._replace(middle=median(middles))
        for leeway in (0.55 * TYPE_PX, 0.85 * TYPE_PX):
            level = [word for word in self.free if abs(word.middle - strip.middle) < leeway]
            word = max(level, key=lambda word: overlap(word, strip), default=None)
            if word and overlap(word, strip) > 0:
                return strip._replace(word=word)
        return strip

    def _strip(self, spot: Spot, guide: Word) -> Slot:
        members = self.columns[spot[1]]
        near = [members[row] for row in _nearest(members, spot[0])[:STRIP_ROWS]]
        near = [word for word in near if overlap(word, guide) > -TYPE_PX / 2] or [guide]
        outlier = len(near) > 4  # One word may have taken in a speck.
        left = sorted(word.left for word in near)[outlier]
        right = sorted(word.right for word in near)[-1 - outlier]
        return Slot(left, right, guide.middle, median(word.height for word in near), None)

    def _is_in_order(self, spot: Spot, word: Word) -> bool:
        """Whether the word stands in its column, about as far from its neighbours as it should."""
        row, members = spot[0], self.columns[spot[1]]
        steps = [
            (word.middle - members[other].middle) / (row - other)
            for other in _nearest(members, row)[:NEAR_ROWS]
            if overlap(word, members[other]) > -TYPE_PX / 2
        ]
        if not steps:
            alone = len(self.rows) == 1 or self.entries[spot].is_spelt(spelling(word))
            return self.seen.get(spot) is word and alone
        return min(steps) * max(steps) > 0 and 0.9 < abs(median(steps)) / TYPE_PX < 6

    def seed(self, lacking: set[Spot]) -> None:
        """Start the rows and columns that have no word yet from figures that are right."""
        taken = set(self.seen.values())
        spare = [(word, spelling(word)) for word in self.free if word not in taken]
        for column, members in self.columns.items():
            offers = [
                (spot, word)
                for spot in sorted(lacking)
                if spot[1] == column and not (members and self.rows[spot[0]])
                for word, digits in spare
                if self.entries[spot].is_spelt(digits)
                or (len(digits) > 3 and self.entries[spot].digits.endswith(digits))
            ]
            fitting = (
                [o for o in offers if self._is_in_order(*o)] if members else self._stack(offers)
            )
            spots, words = Counter(s for s, _ in fitting), Counter(w for _, w in fitting)
            for spot, word in fitting:
                if spots[spot] == words[word] == 1 and word not in taken:
                    taken.add(word)
                    self.put(spot, word)

    def bridge(self, lacking: set[Spot]) -> bool:
        """Give a cell the word that is next in its column, where nothing else could be meant."""
        taken = set(self.seen.values())
        spare = sorted((w for w in self.free if w not in taken), key=lambda word: word.middle)
        for spot in sorted(lacking):
            row, members = spot[0], self.columns[spot[1]]
            above = max((r for r in members if r < row), default=None)
            below = min((r for r in members if r > row), default=None)
            guide = members.get(row - 1) or members.get(row + 1)
            inline = [w for w in spare if guide and overlap(w, guide) > 0 and w.digits]
            if not members:
                chosen = self._next_in_row(spot, spare)
            elif above is not None and below is not None:
                top, bottom = members[above].middle, members[below].middle
                inline = [word for word in inline if top < word.middle < bottom]
                chosen = inline[row - above - 1 :][:1] * (len(inline) == below - above - 1)
            else:
                entry = self.entries[spot]
                chosen = [
                    word
                    for word in inline
                    if guide
                    and 0.9 < (word.middle - guide.middle) / TYPE_PX * (1 - 2 * (above is None)) < 4
                    and len(entry.digits) > 3
                    and (entry.resembles(spelling(word)) or entry.digits in word.digits)
                ]
            if len(chosen) == 1 and spot not in self.bridged:
                self.bridged.add(spot)
                self.put(spot, chosen[0])
                return True
        return False

    def _next_in_row(self, spot: Spot, spare: Sequence[Word]) -> list[Word]:
        """A panel of one row has no columns to go by."""
        row, column = spot
        for side in (1, -1) if len(self.rows) == 1 else ():
            if mate := self.rows[row].get(column - side):
                level = [word for word in spare if abs(word.middle - mate.middle) < TYPE_PX / 2]
                beyond = [word for word in level if (word.left - mate.left) * side > 0]
                nearest = sorted(beyond, key=lambda word: word.left * side)[:1]
                return [word for word in nearest if self.entries[spot].resembles(spelling(word))]
        return []

    def _stack(self, offers: list[tuple[Spot, Word]]) -> list[tuple[Spot, Word]]:
        """The most offers that stand one above another, equally far off their rows' lines.

        Differences are often printed between the lines.
        """
        beside = []
        for spot, word in offers:
            mate = max(self.rows[spot[0]].values(), key=lambda w: overlap(w, word), default=None)
            if mate and abs(drop := word.middle - mate.middle) < 1.6 * TYPE_PX:
                beside.append((spot, word, drop))
        beside.sort(key=lambda offer: -offer[2])  # A difference follows its row, as a rule.
        stacks = [
            [(s, w) for s, w, d in beside if overlap(w, word) > 0 and abs(d - drop) < TYPE_PX / 2]
            for _, word, drop in beside[:: 1 + len(beside) // 50]
        ]
        best = max(stacks, key=len, default=[])
        rows = sum(map(bool, self.rows.values()))
        telling = len({word.digits for _, word in best if len(word.digits) > 3}) >= 3
        return best if telling or len(best) >= max(3, rows / 3) else []


def _nearest(indices: Mapping[int, Word], index: int) -> list[int]:
    return sorted((other for other in indices if other != index), key=lambda o: abs(o - index))
