"""A panel's cells in the order of reading, and a stream of figures laid along them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise, product
from typing import NamedTuple

from tablegen.collate.figures import key_of
from tablegen.collate.match.lines import Token
from tablegen.collate.match.pairing import best_pairs
from tablegen.collate.match.targets import Target, likeness

__all__ = ["Laying", "Order", "best_order", "lay"]

_LABEL = -1
_ANCHOR_DIGITS = 10
"""A run of right figures with fewer digits may be so by chance."""
_WIDEST_GAP = 60
_SLIDE = 30
_UNSURE = "a figure is missing or extra beside it, so its place is not certain"

Slot = tuple[int, int]
"""A row and a column, or the row's label."""


class Order(NamedTuple):
    target: Target
    slots: list[Slot]
    keys: list[str]
    shared: int
    """How many of the stream's neighbours are neighbours in this order."""


@dataclass(eq=False)
class Laying:
    target: Target
    taken: set[int]
    """The figures, by their places in the stream, that are its cells or labels."""
    cells: dict[Slot, Token] = field(default_factory=dict)
    strays: list[int] = field(default_factory=list)
    """Figures in or beside it that look like entries, but have no cell."""
    exact: int = 0
    digits: int = 0
    heads: int = 0

    @property
    def start(self) -> int:
        return min(self.taken)

    @property
    def stop(self) -> int:
        return max(self.taken) + 1

    @property
    def score(self) -> int:
        labels = len(self.taken) - len(self.cells)
        return 2 * self.exact - len(self.cells) + labels + self.heads

    @property
    def is_convincing(self) -> bool:
        varied = len({token.figure.key for token in self.cells.values()}) > 3
        mostly_right = self.exact >= max(0.7 * len(self.cells), len(self.strays))
        return (varied or self.heads > 3) and mostly_right and self.digits >= 60


def _orders(target: Target) -> Iterator[list[Slot]]:
    """By rows, by blocks of rows and by columns; with labels on no side, one or both."""
    height, inner = len(target.entries), list(range(len(target.panel.columns)))
    sides = (inner, [_LABEL, *inner], [_LABEL, *inner, _LABEL])
    for step, columns in product({1, target.panel.table.block, height}, sides):
        yield [
            (row, column)
            for top in range(0, height, step)
            for column in columns
            for row in range(top, min(top + step, height))
            if column == _LABEL or target.entries[row][column]
        ]


def _as_written(target: Target, keys: Sequence[str]) -> dict[Slot, str]:
    """Each slot's key in the spelling that the stream has."""
    used, panel = set(keys), target.panel
    printed = [key_of(label) for label in panel.printed_labels]
    is_as_printed = sum(key in used for key in printed) > 0.9 * len(printed)
    written = {}
    for row, cells in enumerate(panel.cells):
        longest = sorted(target.labels[row], key=lambda key: (-len(key), key))
        spellings = {_LABEL: [*[printed[row]] * is_as_printed, *longest]}
        for column, (cell, entry) in enumerate(zip(cells, target.entries[row], strict=True)):
            if cell and entry:
                spellings[column] = [key_of(cell.printed), *entry.keys[::-1]]
        for column, some in spellings.items():
            written[row, column] = next((key for key in some if key in used), "")
    return written


def best_order(target: Target, keys: Sequence[str]) -> Order:
    written, neighbours = _as_written(target, keys), set(pairwise(keys))
    spelt = ((slots, [written[slot] for slot in slots]) for slots in _orders(target))
    orders = (
        Order(target, slots, some, len(neighbours.intersection(pairwise(some))))
        for slots, some in spelt
    )
    return max(orders, key=lambda order: order.shared)


def lay(target: Target, stream: Sequence[Token], free: Sequence[int]) -> Laying | None:
    """Runs of right figures are anchors, and the figures between them go by their likeness."""
    order = best_order(target, [stream[index].figure.key for index in free])
    pairs = _anchors(order, stream, free)
    if not pairs:
        return None
    anchors, vacant = sorted(pairs.items()), set(free)
    unsure = _fill_gaps(order, stream, pairs, vacant)
    filled = set(pairs.values())
    for (anchor, place), way in product(anchors, (-1, 1)):
        index, near = anchor + way, place + way
        while index in vacant and index not in pairs and near not in filled:
            if not 0 <= near < len(order.slots) or _like(order, stream[index], near) <= 0.5:
                break
            pairs[index] = near
            filled.add(near)
            unsure.add(index)
            index, near = index + way, near + way
    return _laying(order, stream, pairs, unsure)


def _fill_gaps(
    order: Order, stream: Sequence[Token], pairs: dict[int, int], vacant: set[int]
) -> set[int]:
    """Adds to `pairs`, and returns the figures in gaps that are out of step."""
    anchors, filled, size = sorted(pairs.items()), set(pairs.values()), len(order.slots)
    (first, top), (last, bottom) = anchors[0], anchors[-1]
    ends = (first - top - 1, -1), (last + size - bottom, size)
    unsure: set[int] = set()
    for (before, above), (after, below) in pairwise([ends[0], *anchors, ends[1]]):
        indexes, places = range(before + 1, after), range(above + 1, below)
        is_small = 0 < len(indexes) * len(places) <= _WIDEST_GAP**2
        if not (is_small and vacant.issuperset(indexes) and filled.isdisjoint(places)):
            continue
        likes = [[_like(order, stream[i], place) for place in places] for i in indexes]
        is_inside = above >= 0 and below < size
        if _is_in_step(likes, is_inside=is_inside):
            pairs.update(zip(indexes, places, strict=True))
        elif is_inside:
            pairs.update((indexes[i], places[p]) for i, p in _aligned(likes))
            unsure.update(indexes)
        filled.update(places)
    return unsure


def _anchors(order: Order, stream: Sequence[Token], free: Sequence[int]) -> dict[int, int]:
    """From figure to slot. What one pass leaves gets another, as blocks may be out of turn."""
    least = min(_ANCHOR_DIGITS, len(order.slots) // 2)
    pairs: dict[int, int] = {}
    indexes = free
    while True:
        filled = set(pairs.values())
        keys = ["taken" if index in pairs else stream[index].figure.key for index in indexes]
        wanted = ["filled" if place in filled else key for place, key in enumerate(order.keys)]
        blocks = SequenceMatcher(None, keys, wanted, autojunk=False).get_matching_blocks()
        runs = [
            (indexes[first : first + size], place)
            for first, place, size in blocks
            if size > 1 and sum(map(len, keys[first : first + size])) >= least
        ]
        more = {i: place + k for run, place in _in_step(runs) for k, i in enumerate(run)}
        if not more:
            return pairs
        pairs |= more
        near = range(min(pairs) - _WIDEST_GAP, max(pairs) + _WIDEST_GAP)
        indexes = [index for index in free if index in near]


def _in_step(runs: list[tuple[Sequence[int], int]]) -> list[tuple[Sequence[int], int]]:
    """Equal entries also match a little out of step, so a run that steps out and back is moved."""
    offsets = [place - run[0] for run, place in runs]
    for middle in range(1, len(runs) - 1):
        before = offsets[middle - 1]
        if before in offsets[middle + 1 : middle + 4] and abs(offsets[middle] - before) < _SLIDE:
            offsets[middle] = before
    return [(run, run[0] + offset) for (run, _), offset in zip(runs, offsets, strict=True)]


def _is_in_step(likes: list[list[float]], *, is_inside: bool) -> bool:
    """As many figures as slots, which would not be right if moved along."""
    if len(likes) != len(likes[0]):
        return False
    own = [row[index] for index, row in enumerate(likes)]
    moved = [likes[i][p] for i, p in _aligned(likes)]
    return sum(own) > (len(own) - 3 * is_inside) * 0.45 and moved.count(1) - own.count(1) < 2


def _like(order: Order, token: Token, place: int) -> float:
    row, column = order.slots[place]
    if column == _LABEL:
        return token.figure.key in order.target.labels[row]
    entry = order.target.entries[row][column]
    like = likeness(token.figure, entry) if entry else 0
    return like if like == 1 or token.figure.key not in order.target.heads else 0


def _aligned(likes: list[list[float]]) -> Iterator[tuple[int, int]]:
    """The best order-keeping pairs of a figure and a slot that are alike."""
    return best_pairs([[like**2 * (like > 0.5) for like in row] for row in likes])


def _is_unsure(order: Order, token: Token, place: int, filled: set[int], by_gap: bool) -> bool:
    """A wrong figure near a gap may be the gap's, and among equal entries may be any of them."""
    near = range(max(place - _WIDEST_GAP, 0), min(place + _WIDEST_GAP, len(order.slots)))
    gaps = [other for other in near if other not in filled and order.slots[other][1] != _LABEL]
    key = order.keys[place]
    if key and order.keys[max(place - 1, 0) : place + 2].count(key) == 3:
        return bool(gaps)
    like = _like(order, token, place)
    return by_gap and any(_like(order, token, g) > like - 0.04 for g in gaps if abs(g - place) < 4)


def _laying(
    order: Order, stream: Sequence[Token], pairs: dict[int, int], unsure: set[int]
) -> Laying:
    target, filled = order.target, set(pairs.values())
    laying = Laying(target, set(pairs))
    for index, place in pairs.items():
        token, slot = stream[index], order.slots[place]
        if slot[1] == _LABEL:
            continue
        if _like(order, token, place) == 1:
            laying.exact += 1
            laying.digits += len(token.figure.key)
        elif _is_unsure(order, token, place, filled, index in unsure):
            token = token._replace(doubt=_UNSURE)
        laying.cells[slot] = token
    shortest = min((len(token.figure.digits) for token in laying.cells.values()), default=0)
    inside = range(laying.start, laying.stop)
    names = Counter(key for labels in target.labels for key in labels)
    names = names + names if target.panel.table.both_sides else names
    names.subtract(stream[i].figure.key for i, p in pairs.items() if order.slots[p][1] == _LABEL)
    names.update(target.heads)
    # A figure just outside may be an end cell that is misprinted past recognition.
    before, after = min(filled) > 0, max(filled) < len(order.slots) - 1
    for index in range(max(laying.start - before, 0), min(laying.stop + after, len(stream))):
        figure = stream[index].figure
        named = index not in pairs and names[figure.key] > 0
        names[figure.key] -= named
        is_word = figure.flaw and len(figure.digits) < 4
        is_folio = index not in inside and len(figure.digits) < shortest
        if not (index in pairs or named or is_word or is_folio):
            laying.strays.append(index)
    around = stream[max(laying.start - 2 * len(target.heads), 0) : laying.stop]
    laying.heads = len({t.figure.key for t in around if t.figure.marks} & target.heads)
    return laying
