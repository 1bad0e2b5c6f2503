"""Given a grid's rows: which of its columns are labels, and which is which of the panel's."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from tablegen.collate.layout import Fragment, Span
from tablegen.collate.match.alignment import Seat
from tablegen.collate.match.heads import find_heads
from tablegen.collate.match.path import Costs, Path, best_path, fill_gaps, gains_of
from tablegen.collate.match.score import ALIKE, agreeing_digits, evidence
from tablegen.collate.match.targets import Target
from tablegen.collate.match.unclaimed import Unclaimed
from tablegen.collate.matches import HEAD, LEFT, RIGHT

__all__ = ["Columns", "match_columns"]

COLUMN_COSTS = Costs(again=math.inf, unfit=7.0)
"""A column that fits nowhere may be another page's, so its neighbours do not hold it at first."""
SAMPLE = 16
MOST_SEEDS = 4
NO_ENTRY, NO_FIGURE = -2.0, -0.3
"""A figure where the panel is blank, and a blank where it has an entry."""
PER_PIECE, LIKELY = 0.5, 0.25
"""In digits, for joining strips: of two ways that agree alike, fewer fragments and narrow gaps win."""

Rows = list[tuple[int, Fragment]]


class Columns(NamedTuple):
    places: dict[Span, int]
    labels: dict[Span, int]
    """LEFT or RIGHT."""
    heads: list[Seat]
    by_figures: dict[Span, int]
    """The same places, had the heads no say. Columns that are exchanged still tell their rows."""

    @property
    def head_lines(self) -> set[int]:
        return {seat.line for seat in self.heads}


def match_columns(unclaimed: Unclaimed, rows: Path, target: Target, lenient: bool) -> Columns:
    matcher = _Matcher(unclaimed, rows, target, lenient)
    spans = matcher.spans()
    labels = {span: side for span in spans if (side := matcher.label_side(span, span == spans[0]))}
    free = [span for span in spans if span not in labels and span in matcher.cells]
    places = by_figures = matcher.places(free, {}, free)
    if not places and lenient and labels and len(free) == target.width:
        places = dict(zip(free, range(target.width), strict=True))
    if not places:
        return Columns({}, {}, [], {})
    labels = _nearest(labels or matcher.slipped_labels(spans, places), places, target)
    line, heads = find_heads(unclaimed, min(rows), free, places, labels, target)
    named = {span: target.heads.named(fragment.text) for span, fragment in heads.items()}
    # A column under another page's head waits for that page.
    waiting = {s for s in heads if not named[s] and target.has_heads_like(heads[s].text)}
    if (heads and [*places.values()] != sorted(places.values())) or any(
        span in waiting or (named.get(span) and c not in named[span]) for span, c in places.items()
    ):
        own = [span for span in free if span not in waiting]
        places = matcher.places(own, named, free if lenient else own)
    if lenient:
        places = matcher.filled(free, places, named)
    else:
        # One under its own head need not wait, whatever its figures.
        for before, span, after in zip([None, *free], free, [*free[1:], None], strict=False):
            ours = named.get(span, ())
            between = places[before] + 1 if before in places else -1
            if between in ours and after in places and places[after] == between + 1:
                ours = [between]
            elif len(ours) != 1 or heads[span].figure.flaw:
                continue
            if span not in places and ours[0] not in places.values():
                places[span] = ours[0]
    seats = [Seat(line, s, HEAD, c, heads[s]) for s, c in places.items() if s in heads]
    return Columns(places, labels, seats, {s: by_figures.get(s, c) for s, c in places.items()})


def _nearest(labels: dict[Span, int], places: Collection[Span], target: Target) -> dict[Span, int]:
    """The labels next to the columns, since panels side by side each have their own."""
    left = [span for span in labels if span < min(places)][-1:]
    right = [span for span in labels if span > min(places)]
    right = ([span for span in right if span > max(places)] or right)[:1]
    if target.panel.complements or not left:
        return {span: labels[span] for span in left + right}
    return dict(zip(left + right, (LEFT, RIGHT), strict=False))


class _Matcher:
    def __init__(self, unclaimed: Unclaimed, rows: Path, target: Target, lenient: bool) -> None:
        self.unclaimed, self.rows, self.target, self.lenient = unclaimed, rows, target, lenient
        self.fragments: dict[Span, Rows] = defaultdict(list)
        self.cells: dict[Span, Rows] = defaultdict(list)
        for line, row in rows.items():
            cells = unclaimed.cells[line]
            for span, fragment in unclaimed.lines[line].items():
                self.fragments[span].append((row, fragment))
                if span in cells:
                    self.cells[span].append((row, fragment))
        self.seeds = functools.cache(self._seeds)
        self.bits = functools.cache(self._bits)

    def _seeds(self, span: Span) -> list[int]:
        """The columns that have some of its figures in their rows."""
        if self.lenient:
            return list(range(self.target.width))
        votes: Counter[int] = Counter()
        for row, fragment in _sample(self.cells.get(span, [])):
            key, digits = fragment.figure.key, fragment.figure.digits
            entries = [*enumerate(self.target.entries[row])]
            columns = [c for c, e in entries if e and e.key == key]
            if not columns and len(digits) > 1:
                columns = [c for c, e in entries if e and e.digits.endswith(digits)]
            votes.update(columns)
        most = max(votes.values(), default=0)
        return [column for column, count in votes.most_common(2 * MOST_SEEDS) if 2 * count > most]

    def _bits(self, span: Span, column: int) -> float:
        entries, cells = self.target.entries, self.cells.get(span, [])
        blank = NO_ENTRY * self.unclaimed.names_bind
        bits = sum(
            evidence(fragment.figure, entry, self.lenient)
            if (entry := entries[row][column])
            else blank
            for row, fragment in cells
        )
        if len(cells) < len(self.rows):
            lacking = set(self.rows.values()) - {row for row, _ in cells}
            bits += NO_FIGURE * sum(bool(entries[row][column]) for row in lacking)
        return bits

    def spans(self) -> list[Span]:
        """Those that cover the strips, each once, with the most digits that agree."""
        spans = sorted(self.fragments, key=lambda span: span[::-1])
        if all(first == last for first, last in spans):
            return spans
        best: dict[int, tuple[float, list[Span]]] = {-1: (0, [])}
        for first, last in spans:
            worth, chosen = max(best[end] for end in best if end < first)
            worth += self._worth((first, last)) + 1e-3
            best[last] = max(best.get(last, (0, [])), (worth, [*chosen, (first, last)]))
        return max(best.values())[1]

    def _worth(self, span: Span) -> float:
        entries, fragments = self.target.entries, self.fragments[span]

        def digits(agreeing: Callable[[int, Fragment], float]) -> float:
            return sum(max(agreeing(row, fragment) - PER_PIECE, 0) for row, fragment in fragments)

        def in_column(column: int) -> float:
            if self.bits(span, column) < ALIKE * len(fragments) * self.lenient:
                return 0
            return digits(
                lambda r, p: agreeing_digits(p.figure, e) if (e := entries[r][column]) else 0
            )

        side = self.label_side(span, True)

        def in_label(row: int, fragment: Fragment) -> int:
            """A column of zeros beside 5° would name the row too, but adds no digit to it."""
            own = sum(map(str.isdigit, self.target.panel.rows[row].label))
            is_right = row in self.target.side(side).named(fragment.text)
            return min(len(fragment.figure.digits), own) * is_right

        as_label = side and digits(in_label)
        likely = LIKELY * (span[1] - span[0]) * (span in self.unclaimed.grid.likely)
        return max([as_label, *map(in_column, self.seeds(span))]) + likely

    def label_side(self, span: Span, is_first: bool) -> int:
        """LEFT or RIGHT if most of its fragments name their rows, else 0."""
        fragments = _sample(self.fragments[span])
        if 4 * len(self.fragments[span]) < len(self.rows):
            return 0
        for side in (LEFT, RIGHT) if self.target.panel.complements else (LEFT,):
            names = self.target.side(side)
            if not any(row in names.named(fragment.text) for row, fragment in fragments[::3]):
                continue
            right = {row for row, fragment in fragments if row in names.named(fragment.text)}
            is_varied = 3 * len(
                {fragment.text for row, fragment in fragments if row in right}
            ) > len(right)
            if (
                is_varied
                and 2 * len(right) > len(fragments) - (len(fragments) > 3)
                and (
                    is_first or all(self.bits(span, c) <= len(fragments) for c in self.seeds(span))
                )
            ):
                return side
        return 0

    def slipped_labels(self, spans: Sequence[Span], places: Collection[Span]) -> dict[Span, int]:
        """A first column that names the rows in order, but not those that its figures have."""
        fragments = self.fragments[spans[0]]
        if spans[0] in places or not self.unclaimed.names_bind:
            return {}
        if len(self.rows) <= 2:
            is_whole = len(places) == len(spans) - 1 == self.target.width
            return {spans[0]: LEFT} if is_whole else {}
        labels = self.target.labels
        slips = Counter(n - row for row, fragment in fragments for n in labels.named(fragment.text))
        return (
            {spans[0]: LEFT}
            if max(slips.values(), default=0) > max(0.7 * len(fragments), 3)
            else {}
        )

    def places(
        self, spans: Sequence[Span], named: Mapping[Span, Sequence[int]], others: Sequence[Span]
    ) -> dict[Span, int]:
        copies = Counter(map(tuple, named.values()))

        def gains(item: int, following: list[int]) -> dict[int, float]:
            span, own = spans[item], named.get(spans[item], ())
            columns = sorted({*self.seeds(span), *own, *(following if self.seeds(span) else ())})
            bits = {column: self.bits(span, column) for column in columns}
            twice = copies[tuple(own)] > len(own)
            return gains_of(bits, own, COLUMN_COSTS, held=bool(own), twice=twice)

        rows = [self.target.entries[row] for row in self.rows.values()]
        ranks = list(accumulate(1 if any(column) else 0.01 for column in zip(*rows, strict=True)))
        path = best_path(range(len(spans)), gains, COLUMN_COSTS, ranks, range(self.target.width))
        # Each column is taken once. A copy may give them in any order, so the rest try again.
        places: dict[Span, int] = {}
        for item in sorted(path, key=lambda item: -self.bits(spans[item], path[item])):
            if path[item] not in places.values():
                places[spans[item]] = path[item]
        for span in others:
            spare = [c for c in named.get(span) or self.seeds(span) if c not in places.values()]
            if span not in places and spare:
                column = max(spare, key=lambda column: self.bits(span, column))
                if self.bits(span, column) > max(COLUMN_COSTS.skip, len(self.cells[span])):
                    places[span] = column
        return dict(sorted(places.items()))

    def filled(
        self, spans: Sequence[Span], places: dict[Span, int], named: Mapping[Span, Sequence[int]]
    ) -> dict[Span, int]:
        def fits(item: int, column: int, is_held: bool) -> bool:
            cells = self.cells[spans[item]]
            entries = [self.target.entries[row][column] for row, _ in cells]
            if not any(entries):
                return not self.unclaimed.names_bind
            alike = sum(
                bool(entry and abs(len(fragment.figure.digits) - len(entry.digits)) <= 2)
                for (_, fragment), entry in zip(cells, entries, strict=True)
            )
            is_near = self.bits(spans[item], column) >= 2 * ALIKE * len(cells)
            return (
                column in named.get(spans[item], ())
                or is_near
                or (is_held and 2 * alike > len(cells))
            )

        items = [
            item
            for item, span in enumerate(spans)
            if span in places
            or 3 * sum(bool(p.figure.digits) for _, p in self.cells[span]) >= len(self.rows)
        ]
        path = {spans.index(span): column for span, column in places.items()}
        path = path and fill_gaps(
            path, items, self.target.width, lambda i: named.get(spans[i], ()), fits
        )
        return {spans[item]: column for item, column in path.items()}


def _sample(rows: Rows) -> Rows:
    """In runs, since every fourth of the labels 0, 5, … 55 would be only three of them."""
    stride = len(rows) // SAMPLE + 1
    return [row for n, row in enumerate(rows) if n // 4 % stride == 0]
