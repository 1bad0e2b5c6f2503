"""Given a grid's rows: what each of its spans holds, and how well that fits each column."""

import functools
from collections import Counter, defaultdict

from tablegen.collate.layout import Fragment, Span
from tablegen.collate.match.path import Path
from tablegen.collate.match.score import ALIKE, agreeing_digits
from tablegen.collate.match.working_grid import Attempt
from tablegen.collate.matches import LEFT, RIGHT

__all__ = ["ColumnEvidence"]

SAMPLE = 16
"""About so many rows of a span are enough to say what it may be."""
MOST_CANDIDATES = 8
FEW_COPIES = 0.2
"""A smaller share of a span's figures may equal the entries of a column by chance."""
NO_ENTRY, NO_FIGURE = -2.0, -0.3
"""In bits: a figure where the panel is blank, and a blank where it has an entry."""
PER_FRAGMENT, PER_NARROW_GAP = 0.5, 0.25
"""In digits. Of two ways of joining subcolumns that agree alike, the one with fewer fragments wins,
and then the one that joins across narrow gaps."""

ByRow = list[tuple[int, Fragment]]


class ColumnEvidence:
    def __init__(self, attempt: Attempt, rows: Path) -> None:
        self.attempt, self.target, self.rows = attempt, attempt.target, rows
        self.fragments: dict[Span, ByRow] = defaultdict(list)
        self.free: dict[Span, ByRow] = defaultdict(list)
        """Those fragments that no other panel has taken as its labels."""
        for line, row in rows.items():
            free = attempt.work.free[line]
            for span, fragment in attempt.work.lines[line].items():
                self.fragments[span].append((row, fragment))
                if span in free:
                    self.free[span].append((row, fragment))
        self.candidates = functools.cache(self._candidates)
        self.bits = functools.cache(self._bits)

    def _candidates(self, span: Span) -> list[int]:
        """List the columns worth trying for the span: those that have some of its figures."""
        if self.attempt.approximate:
            return list(range(self.target.width))
        votes = self._copies_by_column(span)
        most = max(votes.values(), default=0)
        return [column for column, count in votes.most_common(MOST_CANDIDATES) if 2 * count > most]

    def is_wrong_throughout(self, span: Span) -> bool:
        """Whether hardly any of the span's figures is an entry of its row."""
        most = max(self._copies_by_column(span).values(), default=0)
        return most < FEW_COPIES * len(_sample(self.free.get(span, [])))

    def _copies_by_column(self, span: Span) -> Counter[int]:
        """For a sample of the span's figures, count the columns that have them in the same row."""
        votes: Counter[int] = Counter()
        for row, fragment in _sample(self.free.get(span, [])):
            figure = fragment.figure
            entries = [(c, entry) for c, entry in enumerate(self.target.entries[row]) if entry]
            columns = [column for column, entry in entries if entry.key == figure.key]
            if not columns and len(figure.digits) > 1:
                columns = [
                    column
                    for column, entry in entries
                    if entry.digits.endswith(figure.digits) or entry.is_respelt_as(figure)
                ]
            votes.update(columns)
        return votes

    def _bits(self, span: Span, column: int) -> float:
        """Sum the evidence that the span is this column of the panel."""
        entries, cells = self.target.entries, self.free.get(span, [])
        evidence = self.attempt.evidence
        blank = NO_ENTRY if self.attempt.work.trusts_labels else 0
        bits = sum(
            evidence(fragment.figure, entry) if (entry := entries[row][column]) else blank
            for row, fragment in cells
        )
        if len(cells) < len(self.rows):
            lacking = set(self.rows.values()) - {row for row, _fragment in cells}
            bits += NO_FIGURE * sum(bool(entries[row][column]) for row in lacking)
        return bits

    def best_spans(self) -> list[Span]:
        """Choose the spans that cover each subcolumn once, with the most digits that agree."""
        spans = sorted(self.fragments, key=lambda span: span[::-1])
        if all(first == last for first, last in spans):
            return spans
        # By the last subcolumn covered: the best worth so far, and the spans that give it.
        best: dict[int, tuple[float, list[Span]]] = {-1: (0, [])}
        for first, last in spans:
            worth, chosen = max(best[end] for end in best if end < first)
            worth += self._worth((first, last)) + 1e-3
            best[last] = max(best.get(last, (0, [])), (worth, [*chosen, (first, last)]))
        return max(best.values())[1]

    def _worth(self, span: Span) -> float:
        """Count the digits that agree if the span is taken as one column, or as the labels."""
        as_columns = (self._worth_as_column(span, column) for column in self.candidates(span))
        worth = max([self._worth_as_labels(span), *as_columns])
        if span in self.attempt.work.grid.likely:
            worth += PER_NARROW_GAP * (span[1] - span[0])
        return worth

    def _worth_as_column(self, span: Span, column: int) -> float:
        fragments = self.fragments[span]
        if self.bits(span, column) < (ALIKE * len(fragments) if self.attempt.approximate else 0):
            return 0
        return sum(
            max(agreeing_digits(fragment.figure, entry) - PER_FRAGMENT, 0)
            for row, fragment in fragments
            if (entry := self.target.entries[row][column])
        )

    def _worth_as_labels(self, span: Span) -> float:
        if not (side := self.label_side(span, is_first=True)):
            return 0
        worth = 0.0
        for row, fragment in self.fragments[span]:
            if row in self.target.side(side).named(fragment.text):
                # A column of zeros beside 5° would name the row too, but adds no digit to it.
                own = sum(map(str.isdigit, self.target.panel.rows[row].label))
                worth += max(min(len(fragment.figure.digits), own) - PER_FRAGMENT, 0)
        return worth

    def label_side(self, span: Span, is_first: bool) -> int:
        """Return LEFT or RIGHT if most of the span's fragments name their rows, and else 0."""
        if 4 * len(self.fragments[span]) < len(self.rows):
            return 0
        sample = _sample(self.fragments[span])
        for side in (LEFT, RIGHT) if self.target.panel.complements else (LEFT,):
            if self._names_rows(sample, side) and (
                is_first or all(self.bits(span, c) <= len(sample) for c in self.candidates(span))
            ):
                return side
        return 0

    def _names_rows(self, sample: ByRow, side: int) -> bool:
        names = self.target.side(side)
        if not any(row in names.named(fragment.text) for row, fragment in sample[::3]):
            return False
        right = {row for row, fragment in sample if row in names.named(fragment.text)}
        texts = {fragment.text for row, fragment in sample if row in right}
        enough = len(sample) - 1 if len(sample) > 3 else len(sample)
        return 3 * len(texts) > len(right) and 2 * len(right) > enough


def _sample(rows: ByRow) -> ByRow:
    """Take runs of four, since every fourth of the labels 0, 5, … 55 would be only three labels."""
    stride = len(rows) // SAMPLE + 1
    return [row for n, row in enumerate(rows) if n // 4 % stride == 0]
