"""Given a grid's rows: which of its spans are labels, and which column each of the others is."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from tablegen.collate.layout import Span
from tablegen.collate.match.alignment import Placement
from tablegen.collate.match.column_evidence import ColumnEvidence
from tablegen.collate.match.heads import Heads, find_heads
from tablegen.collate.match.path import Costs, Path, best_path, fill_gaps, gains_of, ranks_of
from tablegen.collate.match.score import ALIKE
from tablegen.collate.match.targets import Target
from tablegen.collate.match.working_grid import Attempt
from tablegen.collate.matches import HEAD, LEFT, RIGHT

__all__ = ["ColumnMatch", "match_columns"]

COLUMN_COSTS = Costs(again=math.inf, unfit=7.0)
"""A column that fits nowhere may be another page's, so its neighbours do not hold it at first."""
NEARER_COLUMN = 4.0
"""In bits: all that a table gains from being nearer to other columns, if most of it equals none."""
SLIPPED_SHARE = 0.7
"""A first column is the labels if this share of it names rows at one distance from its own."""

Columns = dict[Span, int]
Named = Mapping[Span, Sequence[int]]
"""The columns that the head over each span names."""


class ColumnMatch(NamedTuple):
    columns: Columns
    """The panel's column for each span that is one."""
    labels: dict[Span, int]
    """LEFT or RIGHT, for each span of labels."""
    heads: list[Placement]
    by_figures: Columns
    """The columns, had the heads no say. Two that are exchanged still tell their rows."""

    @property
    def head_lines(self) -> set[int]:
        return {head.line for head in self.heads}


def match_columns(attempt: Attempt, rows: Path) -> ColumnMatch:
    """Match the columns by their figures, find the heads, and let those overrule the figures."""
    evidence, target = ColumnEvidence(attempt, rows), attempt.target
    all_spans = evidence.best_spans()
    labels = {s: side for s in all_spans if (side := evidence.label_side(s, s == all_spans[0]))}
    spans = [span for span in all_spans if span not in labels and span in evidence.free]
    columns = by_figures = _best_columns(evidence, spans, {}, spans)
    if not columns and attempt.approximate and labels and len(spans) == target.width:
        columns = dict(zip(spans, range(target.width), strict=True))
    if not columns:
        return ColumnMatch({}, {}, [], {})
    labels = _nearest(labels or _slipped_labels(evidence, all_spans, columns), columns, target)
    line, heads = find_heads(attempt, min(rows), spans, columns, labels)
    columns = _with_heads(evidence, spans, columns, heads)
    return ColumnMatch(
        columns,
        labels,
        [Placement(line, s, HEAD, column, heads[s]) for s, column in columns.items() if s in heads],
        {span: by_figures.get(span, column) for span, column in columns.items()},
    )


def _with_heads(
    evidence: ColumnEvidence, spans: Sequence[Span], columns: Columns, heads: Heads
) -> Columns:
    """Match again if the heads contradict the figures, and add the columns that neither placed."""
    target, approximate = evidence.target, evidence.attempt.approximate
    named = {span: target.heads.named(head.text) for span, head in heads.items()}
    # A column under another page's head is left for that page.
    foreign = {s for s in heads if not named[s] and target.has_heads_like(heads[s].text)}
    is_out_of_order = bool(heads) and [*columns.values()] != sorted(columns.values())
    if is_out_of_order or any(
        span in foreign or (named.get(span) and column not in named[span])
        for span, column in columns.items()
    ):
        own = [span for span in spans if span not in foreign]
        columns = _best_columns(evidence, own, named, spans if approximate else own)
    if approximate:
        return _with_gaps_filled(evidence, spans, columns, named)
    _add_headed_columns(spans, columns, heads, named)
    return columns


def _best_columns(
    evidence: ColumnEvidence, spans: Sequence[Span], named: Named, second_chance: Sequence[Span]
) -> Columns:
    """Lay the spans on the columns in order. Then let the spans given a `second_chance` take any
    column that is left, since a copy may print its columns in another order."""
    copies = Counter(map(tuple, named.values()))
    wrong = sum(map(evidence.is_wrong_throughout, spans)) if evidence.attempt.approximate else 0
    is_wrong_throughout = 2 * wrong > len(spans)

    def gains(item: int, following: list[int]) -> dict[int, float]:
        span, own = spans[item], named.get(spans[item], ())
        candidates = evidence.candidates(span)
        tried = sorted({*candidates, *own, *(following if candidates else ())})
        bits = {column: evidence.bits(span, column) for column in tried}
        if is_wrong_throughout:
            bits = _levelled(bits, NEARER_COLUMN / len(spans))
        twice = copies[tuple(own)] > len(own)
        return gains_of(bits, own, COLUMN_COSTS, held=bool(own), twice=twice)

    target = evidence.target
    rows = [target.entries[row] for row in evidence.rows.values()]
    ranks = ranks_of(any(column) for column in zip(*rows, strict=True))
    path = best_path(range(len(spans)), gains, COLUMN_COSTS, ranks, range(target.width))
    columns: Columns = {}
    for item in sorted(path, key=lambda item: -evidence.bits(spans[item], path[item])):
        if path[item] not in columns.values():
            columns[spans[item]] = path[item]
    for span in second_chance:
        if span not in columns:
            columns |= _spare_column(evidence, span, named, columns.values())
    return dict(sorted(columns.items()))


def _levelled(bits: Mapping[int, float], most_lost: float) -> dict[int, float]:
    """Raise every column that fits at all to nearly the best, so that their order decides.

    A table on another ellipsoid may be nearer to our next column than to its own.
    """
    best = max(bits.values(), default=0)
    return {column: max(own, best - most_lost) if own > 0 else own for column, own in bits.items()}


def _spare_column(
    evidence: ColumnEvidence, span: Span, named: Named, taken: Collection[int]
) -> Columns:
    """Give the span the best column that is not taken, if its figures plainly fit that."""
    spare = [c for c in named.get(span) or evidence.candidates(span) if c not in taken]
    if not spare:
        return {}
    column = max(spare, key=lambda column: evidence.bits(span, column))
    fits = evidence.bits(span, column) > max(COLUMN_COSTS.skip, len(evidence.free[span]))
    return {span: column} if fits else {}


def _add_headed_columns(
    spans: Sequence[Span], columns: Columns, heads: Heads, named: Named
) -> None:
    """Add each span that stands under its own head, whatever its figures."""
    for before, span, after in zip([None, *spans], spans, [*spans[1:], None], strict=False):
        own = named.get(span, ())
        between = columns[before] + 1 if before in columns else -1
        if between in own and after in columns and columns[after] == between + 1:
            column = between
        elif len(own) == 1 and not heads[span].figure.flaw:
            column = own[0]
        else:
            continue
        if span not in columns and column not in columns.values():
            columns[span] = column


def _with_gaps_filled(
    evidence: ColumnEvidence, spans: Sequence[Span], columns: Columns, named: Named
) -> Columns:
    """Add the columns that are wrong throughout, by their heads or their neighbours."""
    target = evidence.target

    def fits(item: int, column: int, is_held: bool) -> bool:
        span = spans[item]
        cells = [(f.figure, target.entries[row][column]) for row, f in evidence.free[span]]
        if not any(entry for _figure, entry in cells):
            return not evidence.attempt.work.trusts_labels
        if column in named.get(span, ()) or evidence.bits(span, column) >= 2 * ALIKE * len(cells):
            return True
        alike = sum(abs(len(f.digits) - len(entry.digits)) <= 2 for f, entry in cells if entry)
        return is_held and 2 * alike > len(cells)

    def has_figures(span: Span) -> bool:
        count = sum(bool(fragment.figure.digits) for _row, fragment in evidence.free[span])
        return 3 * count >= len(evidence.rows)

    if not columns:
        return {}
    items = [item for item, span in enumerate(spans) if span in columns or has_figures(span)]
    path = {spans.index(span): column for span, column in columns.items()}
    path = fill_gaps(path, items, target.width, lambda item: named.get(spans[item], ()), fits)
    return {spans[item]: column for item, column in path.items()}


def _slipped_labels(
    evidence: ColumnEvidence, spans: Sequence[Span], columns: Columns
) -> dict[Span, int]:
    """Take the first span as labels if it names rows in order, but not those its figures have."""
    first, fragments = spans[0], evidence.fragments[spans[0]]
    if first in columns or not evidence.attempt.work.trusts_labels:
        return {}
    if len(evidence.rows) <= 2:
        is_whole = len(columns) == len(spans) - 1 == evidence.target.width
        return {first: LEFT} if is_whole else {}
    labels = evidence.target.labels
    slips = Counter(other - row for row, label in fragments for other in labels.named(label.text))
    in_order = max(slips.values(), default=0)
    return {first: LEFT} if in_order > max(SLIPPED_SHARE * len(fragments), 3) else {}


def _nearest(labels: dict[Span, int], columns: Columns, target: Target) -> dict[Span, int]:
    """Keep the labels next to the columns, since panels side by side each have their own."""
    left = [span for span in labels if span < min(columns)][-1:]
    right = [span for span in labels if span > min(columns)]
    right = ([span for span in right if span > max(columns)] or right)[:1]
    if target.panel.complements or not left:
        return {span: labels[span] for span in left + right}
    return dict(zip(left + right, (LEFT, RIGHT), strict=False))
