"""Finds the line of column heads above a table's first row."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from tablegen.collate.layout import Fragment, Line, Span
from tablegen.collate.match.targets import Target
from tablegen.collate.match.working_grid import Attempt
from tablegen.collate.matches import HEAD

__all__ = ["Heads", "find_heads", "is_like_a_head"]

MOST_LINES = 6
"""Between the heads and the first row, not counting the rows of other pages."""
FURTHEST = 150
"""How many lines up the top of a table is sought, where our page begins in the middle of it."""
SHIFTS = (-1, 1, -2, 2)
"""A line of heads may lack the labels' head, or spend two fields on it."""
PLAINLY_HEADS = 0.8
"""A line with the form of a head over this share of the columns is heads, whatever they name."""

Heads = dict[Span, Fragment]


def find_heads(
    attempt: Attempt,
    first_line: int,
    spans: Sequence[Span],
    columns: Mapping[Span, int],
    labels: Collection[Span],
) -> tuple[int, Heads]:
    """Return the line of heads and the head over each of the `spans`; no heads if there is none.

    `first_line` holds the first row. `columns` are the panel's columns as the figures alone suggest
    them, and `labels` are the spans of the row labels.
    """
    finder = _HeadFinder(attempt, first_line, spans, columns, labels)
    best_score, best_line, best_heads = 0.0, 0, {}
    for rank, line in enumerate(finder.candidate_lines()):
        for score, heads in finder.scored_readings(line):
            if score - rank / 10 > best_score:  # The nearer of two like lines wins.
                best_score, best_line, best_heads = score - rank / 10, line, heads
    return best_line, best_heads


def is_like_a_head(fragment: Fragment, target: Target) -> bool:
    """Plain numbers above a table may be anything, but angles over angles are heads."""
    return bool(fragment.figure.marks) and target.has_heads_like(fragment.text)


class _HeadFinder:
    def __init__(
        self,
        attempt: Attempt,
        first_line: int,
        spans: Sequence[Span],
        columns: Mapping[Span, int],
        labels: Collection[Span],
    ) -> None:
        self.work, self.grid, self.target = attempt.work, attempt.work.grid, attempt.target
        self.first_line, self.spans, self.columns, self.labels = first_line, spans, columns, labels
        beside = (found.placements[0] for found in self.work.alignments if first_line in found.rows)
        self.known_lines = {placement.line for placement in beside if placement.row == HEAD}
        """Lines in which a panel beside this one has found its heads."""

    def candidate_lines(self) -> list[int]:
        """List the lines just above the first row, nearest first, and then the table's top two."""
        tabular = self.grid.tabular
        above = range(self.first_line - 1, max(self.first_line - FURTHEST, -1), -1)
        lines = [i for i in above if any(self.work.lines[i].keys() & self.spans) or not tabular[i]]
        # At the top, heads are the first line of figures, or the line of words above that.
        top = [i for i in lines[MOST_LINES:] if not (i and tabular[i - 1])]
        return lines[:MOST_LINES] + top[:2]

    def scored_readings(self, index: int) -> Iterator[tuple[float, Heads]]:
        """Yield each credible way of setting a line over the columns, with its score."""
        line = self.work.lines[index]
        is_in_step = self.grid.widths[index] == self.grid.widths[self.first_line]
        if not is_in_step and (counted := self._counted_off(line)):
            line, is_in_step = counted, True
        has_label = any(span in line and not line[span].figure.flaw for span in self.labels)
        is_known = index in self.known_lines
        for heads in self._readings(line, is_in_step):
            if score := self._score(heads, is_in_step, has_label, is_known):
                yield score, heads

    def _counted_off(self, line: Line) -> Line:
        """As many heads as there are columns stand over them in order, whatever their fields."""
        first_row = self.grid.likeliest(self.grid.lines[self.first_line])
        spans = [span for span in first_row if span not in self.labels]
        heads = [
            fragment
            for fragment in self.grid.likeliest(line).values()
            if self.target.heads.named(fragment.text) or is_like_a_head(fragment, self.target)
        ]
        return dict(zip(spans, heads, strict=True)) if len(heads) == len(spans) > 1 else {}

    def _readings(self, line: Line, is_in_step: bool) -> Iterator[Heads]:
        """A line `is_in_step` if it has as many fields as the rows, and so cannot have slid."""
        yield {span: line[span] for span in self.spans if span in line}
        for shift in () if is_in_step else SHIFTS:
            moved = {span: (span[1] + shift, span[1] + shift) for span in self.spans}
            yield {span: line[at] for span, at in moved.items() if at in line}
        # Spaces part a head from its unit too, so only the words that name columns are counted off.
        fragments = self.grid.likeliest(line).values()
        naming = [fragment for fragment in fragments if self.target.heads.named(fragment.text)]
        for spans in (self.spans,) if is_in_step else (self.spans, list(self.columns)):
            if len(naming) == len(spans):
                yield dict(zip(spans, naming, strict=True))

    def _score(self, heads: Heads, is_in_step: bool, has_label: bool, is_known: bool) -> float:
        """Score one reading of a line; 0 if it is not credible. With a label it may be a row."""
        named = {s: self.target.heads.named(heads[s].text) for s in self.columns if s in heads}
        right = sum(self.columns[span] in own for span, own in named.items())
        headlike = {
            heads[span].text
            for span in named
            if named[span] or is_known or is_like_a_head(heads[span], self.target)
        }
        may_be_foreign = not has_label and (is_in_step or right > 0 or is_known)
        if not (
            self._are_mostly_right(right, len(headlike), has_label)
            or self._are_exchanged(named.values())
            or (may_be_foreign and self._are_plainly_heads(len(headlike), is_known))
        ):
            return 0
        return right + 2 * len(headlike) + (1 if is_in_step else 0)

    def _are_mostly_right(self, right: int, headlike: int, has_label: bool) -> bool:
        """Half must be right, and more in a line that may be a row. A title may name one column."""
        is_title = right < len(self.columns) and headlike < 2
        return 2 * right >= len(self.columns) + (1 if has_label else 0) and not is_title

    def _are_exchanged(self, named: Iterable[Sequence[int]]) -> bool:
        """Whether the heads name just the columns that the figures fit, in whatever order."""
        all_named = {column for own in named for column in own}
        return len(self.columns) > 1 and all_named == set(self.columns.values())

    def _are_plainly_heads(self, count: int, is_known: bool) -> bool:
        """Heads that fit none of the columns are still heads if they are another page's."""
        enough = max(PLAINLY_HEADS * len(self.columns), 1 if is_known else 2)
        return self.work.trusts_labels and bool(self.labels) and count >= enough
