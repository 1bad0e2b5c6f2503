"""Which line of a file is which row of a panel."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from tablegen.collate.match.lines import Token
from tablegen.collate.match.targets import LONG, Target, likeness

__all__ = ["Chain", "Pair", "chain_rows", "complete_rows"]

Tokens = Sequence[Token]
Pair = tuple[int, int]
"""A line's index and a row's."""

_LABEL = 1.5
_UNEXPLAINED = 0.6
_SKIPPED_LINE = 1.5
_SKIPPED_ROWS = 0.4
_RESEMBLES = 0.62


class Chain(NamedTuple):
    score: float
    pairs: list[Pair]


def _gains(target: Target, tokens: Tokens) -> dict[int, float]:
    """The rows that this line may be, each with the evidence for it."""
    hits: dict[int, int] = defaultdict(int)
    gains: dict[int, float] = defaultdict(float)
    seen: dict[str, int] = {}
    for token in tokens:
        key = token.figure.key
        if not token.is_label and (rows := target.rows_with.get(key)):
            earlier = seen[key] = seen.get(key, -1) + 1
            weight = 1 + (1 if len(key) >= LONG else 0.2) / len(rows)
            for row, times in rows.items():
                if earlier < times:
                    hits[row] += 1
                    gains[row] += weight
    first = target.rows_labelled.get(tokens[0].figure.key, ())
    # Short figures fit many rows about as well, so there another row's label counts against.
    is_short = all(len(token.figure.key) < LONG for token in tokens)
    contrary = (_LABEL + len(tokens) / 4) * (is_short and bool(first))
    found = {}
    for row, gain in gains.items():
        labelled = row in first
        if not labelled and not target.labels[row].isdisjoint(t.figure.key for t in tokens):
            gain += _LABEL / 3  # noqa: PLW2901
        unexplained = min(target.filled[row], len(tokens) - 1) - hits[row]
        total = gain + (_LABEL if labelled else -contrary) - _UNEXPLAINED * max(unexplained, 0)
        if total > 0:
            found[row] = total
    return found


def _is_copy(target: Target, lines: Sequence[Tokens], index: int, other: int) -> bool:
    """Two lines of short figures with no labels may be alike and yet be two rows."""
    tokens = lines[index]
    if not 0 <= other < len(lines) or not 1 < len(tokens) == len(lines[other]):
        return False
    return all(a.text == b.text for a, b in zip(tokens, lines[other], strict=True)) and (
        len(tokens) > len(target.panel.columns) or any(len(t.figure.key) > 3 for t in tokens)
    )


def chain_rows(target: Target, lines: Sequence[Tokens], span: range) -> Chain:
    """The best run of lines whose figures are those of rows in order, down or up the panel."""
    gains = [
        (index, _gains(target, lines[index]) if lines[index] else {})
        for index in span
        if not _is_copy(target, lines, index, index - 1)
    ]
    height = len(target.entries)
    down = _chain(gains, lines, height)
    if len(down.pairs) > 3 or not down.pairs:
        return down
    turned = [(index, {height - 1 - row: g for row, g in rows.items()}) for index, rows in gains]
    up = _chain(turned, lines, height)
    if up.score > 2 * down.score:
        return Chain(up.score, [(index, height - 1 - row) for index, row in up.pairs])
    return down


def _chain(
    gains: list[tuple[int, dict[int, float]]], lines: Sequence[Tokens], height: int
) -> Chain:
    # The cost of the lines skipped is kept as one running toll, so only candidates are visited.
    links: list[tuple[Pair, int]] = []
    ends = [(-1e9, -1)] * height
    best, toll = (0.0, -1), 0.0
    for index, rows in gains:
        step = _SKIPPED_LINE if len(lines[index]) > 1 else _SKIPPED_LINE / 3
        if rows:
            above, earlier = list(accumulate(ends, max)), ends.copy()
            for row, gain in rows.items():
                start = (toll, -1)
                if row:
                    far = above[row - 1]
                    start = max(start, earlier[row - 1], (far[0] - _SKIPPED_ROWS, far[1]))
                score = start[0] - toll + gain
                if score + toll + step > ends[row][0]:
                    links.append(((index, row), start[1]))
                    ends[row] = (score + toll + step, len(links) - 1)
                    if score > best[0] + 1e-9:
                        best = (score, len(links) - 1)
        toll += step
    pairs, link = [], best[1]
    while link >= 0:
        pair, link = links[link]
        pairs.append(pair)
    return Chain(best[0], pairs[::-1])


def _resemblance(target: Target, tokens: Tokens, row: int) -> float:
    entries = [entry for entry in target.entries[row] if entry]
    if not entries or not tokens:
        return 0
    labelled = _is_labelled(target, tokens, row)
    figures = tokens[1:] if tokens[0].figure.key in target.labels[row] else tokens
    likes = sorted(max((likeness(t.figure, e) for t in figures), default=0) for e in entries)
    counted = likes[-max(min(len(entries), len(figures) - 1), 1) :]
    short = max(len(entry.keys[0]) for entry in entries) < LONG - 1
    return sum(counted) / len(counted) + (0.25 if labelled else -0.3 * short)


def _is_labelled(target: Target, tokens: Tokens, row: int) -> bool:
    ends = (tokens[0], tokens[-1]) if target.panel.table.both_sides else tokens[:1]
    return any(token.figure.key in target.labels[row] for token in ends)


def complete_rows(
    target: Target,
    lines: Sequence[Tokens],
    pairs: list[Pair],
    is_foreign: Callable[[Token], bool],
    *,
    outward: bool,
) -> list[Pair]:
    """The chain with the lines that it passed over: rows wrong throughout, and doubled rows."""
    step = -1 if pairs[0][1] > pairs[-1][1] else 1
    # Among rows of long figures, a line with none is a heading or a row of some other panel.
    longest = sorted(_longest(lines[index]) for index, _ in pairs)[len(pairs) // 2]
    least = LONG if longest > LONG + 1 else 0
    pairs = _without_strays(target, lines, [p for p in pairs if _longest(lines[p[0]]) >= least])
    height, found = len(target.entries), dict(pairs)

    def follow(anchor: Pair, span: range, free: range, *, is_inside: bool) -> None:
        distinct = (len(lines[i]) > 1 and not _is_copy(target, lines, i, i - 1) for i in span)
        exactly_fills = is_inside and sum(distinct) == len(free)
        failures = 0
        for index in span:
            tokens = lines[index]
            row = _best_row(target, tokens, free, is_foreign)
            twin = _twin(target, lines, index, found, row)
            # Panels repeat their end rows, so this line may be the first of the next one.
            beyond = lines[index + span.step] if 0 <= index + span.step < len(lines) else ()
            if twin is not None and (is_inside or free or len(beyond) < 2):
                row = twin
            if row is None and exactly_fills and free and len(tokens) >= len(lines[anchor[0]]) - 1:
                row = free[0]
            if row is not None and (is_inside or _longest(tokens) >= least):
                found[index] = row
                free = free[free.index(row) + 1 :] if row in free else free
            elif not is_inside and ((failures := failures + 1) > 1 or not free):
                return

    for (index, row), way in ((pairs[0], -1), (pairs[-1], 1)) if outward else ():
        stop = max(-1, min(index + way * (height + 5), len(lines)))
        down = way * step
        free = range(row + down, height if down > 0 else -1, down)
        follow((index, row), range(index + way, stop, way), free, is_inside=False)
    for above, below in pairwise(pairs):
        if below[0] > above[0] + 1:
            free = range(above[1] + step, below[1], step)
            follow(above, range(above[0] + 1, below[0]), free, is_inside=True)
    return sorted(found.items())


def _longest(tokens: Tokens) -> int:
    return max((len(token.figure.digits) for token in tokens), default=0)


def _twin(
    target: Target, lines: Sequence[Tokens], index: int, found: dict[int, int], rival: int | None
) -> int | None:
    """The row of the line above or below, if this line gives it again."""
    tokens = lines[index]
    for other in (index - 1, index + 1):
        if other in found and len(tokens) > 1:
            row = found[other]
            named = _is_labelled(target, tokens, row) and (
                rival is None or not _is_labelled(target, tokens, rival)
            )
            if _is_copy(target, lines, index, other) or (
                named and _resemblance(target, tokens, row) > 1.1
            ):
                return row
    return None


def _best_row(
    target: Target, tokens: Tokens, free: range, is_foreign: Callable[[Token], bool]
) -> int | None:
    if len(tokens) < 2 or 2 * sum(map(is_foreign, tokens)) >= len(tokens):
        return None
    keys = [token.figure.key for token in tokens if token.figure.key]
    if len(set(keys)) > len(keys) / 2 and target.heads.issuperset(keys):
        return None
    named = [row for row in free[:12] if _is_labelled(target, tokens, row)]
    scores = {row: _resemblance(target, tokens, row) for row in (*named, *free[:3])}
    best = max(scores, key=lambda row: scores[row], default=None)
    return best if best is not None and scores[best] >= _RESEMBLES else None


def _without_strays(target: Target, lines: Sequence[Tokens], pairs: list[Pair]) -> list[Pair]:
    """Pages repeat their end rows, so a misprinted one can lose its place to the next page's."""
    pairs = list(pairs)
    for end, inner, way in ((0, 1, -1), (-1, -2, 1)):
        if len(pairs) < 3:
            break
        if abs(pairs[end][0] - pairs[inner][0]) > abs(pairs[end][1] - pairs[inner][1]) == 1:
            own, row = pairs[inner][0] + way, pairs[end][1]
            tokens = lines[own]
            named = len(tokens) > 1 and _is_labelled(target, tokens, row)
            if named and _resemblance(target, tokens, row) >= _RESEMBLES:
                pairs[end] = (own, row)
    return pairs
