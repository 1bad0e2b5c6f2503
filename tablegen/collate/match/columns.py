"""Which figure of a line is which column of a panel."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tablegen.collate.match.lines import Token
from tablegen.collate.match.pairing import best_pairs
from tablegen.collate.match.targets import LONG, Target, likeness

__all__ = ["LEFT", "RIGHT", "Placed", "RowLine", "place_columns"]

LEFT, RIGHT = -1, -2
"""The row's labels take part as two more columns."""

Placed = dict[int, Token]
"""By column."""

_UNSURE = "a cell is missing beside it, so its column is not certain"


class RowLine(NamedTuple):
    row: int
    tokens: Sequence[Token]
    width: int


class _Layout(NamedTuple):
    """The file's columns from left to right, each with its usual position in a line."""

    slots: list[tuple[int, int | None]]
    width: int


def place_columns(
    target: Target,
    lines: Sequence[RowLine],
    columns: list[int],
    is_foreign: Callable[[Token], bool],
) -> list[Placed]:
    """The columns are found by their values, so any order and any selection will do."""
    while True:
        placed, *others = (
            [_place(target, line, layout) for line in lines]
            for layout in _layouts(target, lines, columns)
        )
        for other in others:
            if _agreeing(target, lines, other) > _agreeing(target, lines, placed) + 1:
                placed = other
        present = [c for c in columns if _is_present(target, lines, placed, c, is_foreign)]
        if present == columns:
            return placed
        columns = present


def _is_exact(target: Target, row: int, column: int, token: Token) -> bool:
    if column < 0:
        return token.figure.key in target.labels[row]
    entry = target.entries[row][column]
    return entry is not None and token.figure.key in entry.keys and not token.is_label


def _agreeing(target: Target, lines: Sequence[RowLine], placed: Sequence[Placed]) -> int:
    return sum(
        _is_exact(target, line.row, column, token)
        for line, some in zip(lines, placed, strict=True)
        for column, token in some.items()
    )


def _is_present(
    target: Target,
    lines: Sequence[RowLine],
    placed: Sequence[Placed],
    column: int,
    is_foreign: Callable[[Token], bool],
) -> bool:
    """A column whose figures are unlike its entries, or are another page's, is some other one."""
    given = [(line.row, p[column]) for line, p in zip(lines, placed, strict=True) if column in p]
    support = 0
    for row, token in given:
        entry = target.entries[row][column]
        if entry and token.figure.key in entry.keys:
            support += 2
        elif entry and not is_foreign(token):
            support += likeness(token.figure, entry) > 0.5 or token.figure.key in target.rows_with
    needed = len(given) * (2 if _is_telling(target, column) else 1) / 3
    if len(given) >= 3 or not given:
        return support >= needed
    # One or two wrong figures prove nothing, so then the rest of their lines speaks for them.
    return any(_is_exact(target, row, column, token) for row, token in given) or (
        not is_foreign(given[0][1])
        and all(len(p) >= len(target.panel.columns) for p in placed if column in p)
    )


def _layouts(target: Target, lines: Sequence[RowLine], columns: list[int]) -> list[_Layout]:
    """In the order that the values show, and in the book's order if that is another."""
    votes: dict[tuple[int, int], float] = defaultdict(float)
    for row, tokens, _ in lines:
        holders: dict[str, list[int]] = {key: [LEFT] for key in target.labels[row]}
        for column in columns:
            if entry := target.entries[row][column]:
                for key in entry.keys:
                    holders.setdefault(key, []).append(column)
        for token in tokens:
            for column in holders.get(token.figure.key, ()):
                if column == LEFT and not _may_be_label(token, tokens):
                    continue
                # Two columns may differ in their sign alone.
                entry = target.entries[row][column] if column >= 0 else None
                unlike = entry is not None and entry.negative != token.figure.negative
                votes[column, token.position] += 0.6 if unlike else 1
    offsets: dict[int, float] = defaultdict(float)
    for (column, position), count in votes.items():
        offsets[position - column] += count
    offset = max(offsets, key=lambda key: offsets[key], default=0)
    width, regular = Counter(line.width for line in lines).most_common(1)[0]
    filled = Counter(t.position for line in lines for t in line.tokens if not t.is_label)
    occupied = {position for position, count in filled.items() if 2 * count > len(lines)}
    layouts: list[_Layout] = []
    # Two columns may be nearly alike, so the book's own order is tried with a head start too.
    for bias in (1.5, 1):
        ranked = sorted(votes, key=lambda v: (-votes[v] * bias ** (v[1] - v[0] == offset), v))
        common = {vote: 3 * votes[vote] > len(lines) for vote in ranked}
        for slots in _slots(target, columns, common, occupied):
            # Short figures fit by chance, so in even lines their column must have its own place.
            sure = regular >= max(0.8 * len(lines), 5)
            kept = [
                (column, position)
                for column, position in slots
                if column < 0 or position is not None or not sure or _is_telling(target, column)
            ]
            if _Layout(kept, width) not in layouts:
                layouts.append(_Layout(kept, width))
    return layouts


def _slots(
    target: Target, columns: list[int], common: dict[tuple[int, int], bool], occupied: set[int]
) -> Iterator[list[tuple[int, int | None]]]:
    """`common` has each column and position that matched, best first, and whether it often did."""
    usual: dict[int, int | None] = dict.fromkeys(columns)
    labels: list[int] = []
    for (column, position), often in common.items():
        if position in usual.values() or position in labels:
            continue
        if column == LEFT:
            labels += [position] * often
        elif usual[column] is None and (often or _is_telling(target, column)):
            usual[column] = position
    _fill_between(usual, occupied.difference(labels))
    positions = [position for position in usual.values() if position is not None] or [1]
    left = max((p for p in labels if p < min(positions)), default=None)
    right = min((p for p in labels if p > max(positions)), default=None)
    rank, last = {}, -1
    for column, place in usual.items():
        rank[column] = last = last if place is None else place
    for order in (sorted(columns, key=lambda column: rank[column]), columns):
        yield [(LEFT, left), *((c, usual[c]) for c in order), (RIGHT, right)]


def _may_be_label(token: Token, tokens: Sequence[Token]) -> bool:
    """A bare 23 in the row of 23° is an entry."""
    return bool(token.figure.marks) or tokens[0].figure.marks != "°"


def _is_telling(target: Target, column: int) -> bool:
    return any((entry := row[column]) and len(entry.keys[0]) >= LONG for row in target.entries)


def _fill_between(usual: dict[int, int | None], room: set[int]) -> None:
    """A column with no right figure at all stands next to its neighbour, if there is room."""
    for order, step in ((list(usual), 1), (list(usual)[::-1], -1)):
        beside = None
        for column in order:
            if usual[column] is None and beside is not None:
                place = beside + step
                if place in room and place not in usual.values():
                    usual[column] = place
            beside = usual[column]


def _place(target: Target, line: RowLine, layout: _Layout) -> Placed:
    at = {token.position: token for token in line.tokens}
    entries = target.entries[line.row]
    by_position = {
        column: at[position]
        for column, position in layout.slots
        if position in at and (column < 0 or (entries[column] and not at[position].is_label))
    }
    wrong = [c for c, token in by_position.items() if not _is_exact(target, line.row, c, token)]
    lacking = [c for c, _ in layout.slots if c >= 0 and entries[c] and c not in by_position]
    if not wrong and (not lacking or len(by_position) == len(at)):
        return by_position
    regular = line.width == layout.width and all(
        _has_shape(target, line.row, column, by_position[column]) for column in wrong
    )
    if regular and not lacking:
        return by_position
    by_value = _align(target, line, layout)
    moved = [
        token
        for column, token in by_value.items()
        if by_position.get(column) is not token and _is_exact(target, line.row, column, token)
    ]
    # One short figure that would fit the empty cell beside it is no reason to distrust the tabs.
    if regular and len(by_position) == len(at) and sum(len(t.figure.key) > 2 for t in moved) == 0:
        return by_position if len(moved) < 2 else by_value
    return by_value


def _has_shape(target: Target, row: int, column: int, token: Token) -> bool:
    size = len(token.figure.digits)
    if column < 0:
        is_entry = size >= LONG - 1 and row in target.rows_with.get(token.figure.key, ())
        longest = max(map(len, target.labels[row]), default=size)
        return len(token.figure.key) <= longest + 1 and not is_entry
    entry = target.entries[row][column]
    return entry is not None and any(abs(size - len(s)) <= 1 for s in entry.spellings)


def _worth(target: Target, line: RowLine, token: Token, column: int, in_place: bool) -> float:
    if column < 0:
        return 2 + in_place / 2 if _is_exact(target, line.row, column, token) else 0
    entry = target.entries[line.row][column]
    like = likeness(token.figure, entry) if entry and not token.is_label else 0
    return (3 if like == 1 else 2 * like) + in_place / 4 if like else 0


def _align(target: Target, line: RowLine, layout: _Layout) -> Placed:
    """The best order-keeping match of figures to columns; either may be passed over."""
    tokens, slots = line.tokens, layout.slots
    worths: list[list[float]] = [[] for _ in tokens]
    for token, row in zip(tokens, worths, strict=True):
        for column, position in slots:
            in_place = token.position == position
            worth = _worth(target, line, token, column, in_place)
            if column < 0 and position is None:
                worth *= _may_be_label(token, tokens) / 4
            elif column < 0 and not worth and (in_place or token is tokens[-1]):
                worth = 0.45 * _has_shape(target, line.row, column, token)
            elif not (worth or token.is_label) and in_place and line.width == layout.width:
                worth = 0.1 * (column >= 0 and target.entries[line.row][column] is not None)
            row.append(worth)
    placed = {slots[j][0]: tokens[i] for i, j in best_pairs(worths)}
    return _with_doubts(target, line, layout, placed)


def _with_doubts(target: Target, line: RowLine, layout: _Layout, placed: Placed) -> Placed:
    """A wrong figure must stand near its neighbours, and beside a gap be clearly not the gap's."""
    entries, slots = target.entries[line.row], layout.slots
    for j, (column, position) in enumerate(slots):
        token = placed.get(column)
        if column < 0 or token is None or not (entry := entries[column]):
            continue
        like = likeness(token.figure, entry)
        if like == 1 or (token.position == position and line.width == layout.width):
            continue
        others = [abs(t.position - token.position) for t in placed.values() if t is not token]
        if token.position != position and min(others, default=0) > 2:
            del placed[column]
            continue
        has_scraps = any(
            abs(near.position - token.position) == 1 and near not in placed.values()
            for near in line.tokens
        )
        for other, _ in (slots[j - 1], slots[j + 1]):
            rival = entries[other] if other >= 0 and other not in placed else None
            if rival and (has_scraps or likeness(token.figure, rival) > like - 0.04):
                placed[column] = token._replace(doubt=token.doubt or _UNSURE)
    return placed
