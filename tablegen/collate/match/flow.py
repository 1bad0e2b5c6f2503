"""Pages whose lines are not their rows: one figure a line, all on one line, or transposed.

The figures are taken as one stream, and set against a panel's cells in each order of reading.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import Token
from tablegen.collate.match.orders import Laying, best_order, lay
from tablegen.collate.match.targets import LONG
from tablegen.collate.matches import Match, Place, Reading

__all__ = ["FEWEST_FIGURES", "reflow"]

FEWEST_FIGURES = 24
_WINDOW = 160
"""Figures that vote together for candidates."""
_HEADINGS = 40
"""Figures in headings that may stand between two panels of a page."""
_MOST_FAILURES = 25
"""After so many windows with no page, the rest is taken to be more of the same."""


def reflow(stream: Sequence[Token], library: Library) -> Iterator[tuple[Match, range]]:
    """The pages in these figures, with their lines. A figure's position is its line's number."""
    start = failures = 0
    while len(stream) - start >= FEWEST_FIGURES and failures < _MOST_FAILURES:
        if main := _next_panel(stream, start, library):
            layings = _whole_page(stream, start, main, library)
            first = stream[min(laying.start for laying in layings)].position
            match = _match(stream, start, layings)
            start, failures = max(laying.stop for laying in layings), 0
            yield match, range(first, stream[start - 1].position + 1)
        else:
            start, failures = start + _WINDOW // 2, failures + 1


def _next_panel(stream: Sequence[Token], start: int, library: Library) -> Laying | None:
    keys = [token.figure.key for token in stream[start : start + _WINDOW]]
    long = sum(len(key) >= LONG for key in keys)
    # Short figures are indexed in pairs along a row, which lie a column's height apart.
    strides = [1] if long > len(keys) / 5 else library.strides
    numbers = dict.fromkeys(
        number
        for stride in strides
        for number in library.nominate(keys[first::stride] for first in range(stride))[:4]
    )
    orders = [best_order(library.target(number), keys) for number in numbers]
    orders = sorted((o for o in orders if o.shared >= len(keys) / 8), key=lambda o: -o.shared)
    layings = []
    for order in orders[:3]:
        reach = min(start + _WINDOW + 2 * len(order.slots), len(stream))
        if (laying := lay(order.target, stream, range(start, reach))) and laying.is_convincing:
            layings.append(laying)
    # The window may reach into a second page, which has its turn later.
    first_stop = min((laying.stop for laying in layings), default=0)
    rivals = [laying for laying in layings if laying.start < first_stop - _HEADINGS // 4]
    return max(rivals or layings, key=lambda laying: laying.score, default=None)


def _whole_page(
    stream: Sequence[Token], floor: int, main: Laying, library: Library
) -> list[Laying]:
    """Small panels repeat from page to page, so each goes with the large one beside it."""
    layings = [main]
    targets = [library.target(n) for n in library.on_page(main.target.page)]
    others = [target for target in targets if target is not main.target]
    reach = sum(_HEADINGS + 2 * (sum(t.filled) + len(t.filled)) for t in others)
    span = range(max(main.start - reach, floor), min(main.stop + reach, len(stream)))
    for target in sorted(others, key=lambda target: -sum(target.filled)):
        free = [index for index in span if not any(index in other.taken for other in layings)]
        if (laying := lay(target, stream, free)) and laying.exact >= 0.6 * sum(target.filled):
            layings.append(laying)
    return layings


def _match(stream: Sequence[Token], floor: int, layings: Sequence[Laying]) -> Match:
    match = Match(layings[0].target.book, layings[0].target.page)
    for laying in layings:
        match.score += laying.exact
        for (row, column), token in laying.cells.items():
            place = Place(laying.target.place, row, column)
            match.readings[place] = Reading(token.text, token.doubt, token.position)
    taken = {index for laying in layings for index in laying.taken}
    strays = {index for laying in layings for index in laying.strays}
    heads = {key for laying in layings for key in laying.target.heads if len(layings) > 1}
    vacant = defaultdict(list)
    for place, key in _unread_cells(layings):
        vacant[key].append(place)
    few = sum(map(len, vacant.values())) <= _HEADINGS
    for index in range(
        max(min(taken) - _HEADINGS, floor), min(max(taken) + _HEADINGS, len(stream))
    ):
        token = stream[index]
        places = vacant[token.figure.key, token.figure.negative]
        # A last row may come singly, in no order.
        if index not in taken and places and few:
            match.readings[places.pop(0)] = Reading(token.text, line=token.position)
        elif index not in taken and index in strays and token.figure.key not in heads:
            match.unplaced.append(Reading(token.text, line=token.position))
    return match


def _unread_cells(layings: Sequence[Laying]) -> Iterator[tuple[Place, tuple[str, bool]]]:
    for laying in layings:
        for row, entries in enumerate(laying.target.entries):
            for column, entry in enumerate(entries):
                if entry and (row, column) not in laying.cells:
                    key = min(entry.keys[:2], key=len)
                    yield Place(laying.target.place, row, column), (key, entry.negative)
