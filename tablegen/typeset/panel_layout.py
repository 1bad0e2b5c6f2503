"""One panel on paper: its natural size, and its rules and lines at a given size. Lengths are pt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from typing import NamedTuple

from tablegen.tabulation.arguments import batches
from tablegen.tabulation.tables import Panel
from tablegen.typeset.alignment import Shown, fraction_room, shown_cells
from tablegen.typeset.inline import markup_width
from tablegen.typeset.row_lines import Piece, figure, heading, padded, row_line

__all__ = ["BLOCK_GAP", "Ink", "PanelLayout", "TextBox", "Type"]

_SIDE_ROOM_EM = 0.7
_HEAD_ROOM_EM = 0.6
# In lines.
BLOCK_GAP = 0.45
_BODY_ROOM = 0.35
_HEAD_ROOM = 0.2
_HEAD_LINE = 1.3
_AS_WIDE_AS_A_PRIME = "\u2008"


class Type(NamedTuple):
    size: float
    leading: float


class TextBox(NamedTuple):
    left: float
    top: float
    type: Type
    blocks: Sequence[str]
    """HTML, with a gap between one block and the next."""


@dataclass
class Ink:
    """All that a page prints."""

    boxes: list[TextBox] = field(default_factory=list)
    frames: list[tuple[float, float, float, float]] = field(default_factory=list)
    rules: list[tuple[float, float, float, float]] = field(default_factory=list)


class _Head(NamedTuple):
    """A cell of the head or foot, over columns first to last − 1, between two depths in lines."""

    markup: str
    first: int
    last: int
    top: float
    bottom: float


def _depth(markups: Sequence[str]) -> float:
    lines = max((markup.count("\n") + 1 for markup in markups if markup), default=0)
    return lines * _HEAD_LINE + 2 * _HEAD_ROOM if lines else 0


class PanelLayout:
    def __init__(self, panel: Panel) -> None:
        self._block = panel.table.block
        self._columns = [_labels(panel.printed_labels), *map(_pieces, shown_cells(panel))]
        self._columns += [_labels(panel.right_labels)] if panel.right_labels else []
        self._between = {i for i, column in enumerate(panel.columns, 1) if column.between}
        self._figure_widths = [max(piece.width_em for piece in column) for column in self._columns]

        heads = _heads(panel)
        self._body_top = max(head.bottom for head in heads) + _BODY_ROOM
        hangs = any(self._columns[i][-1].html for i in self._between)
        self._body_end = self._line(len(panel.rows) - 1) + 1 + hangs / 2 + _BODY_ROOM
        self._heads = heads + _feet(panel, self._body_end)
        self.lines = max(self._body_end, *(head.bottom for head in self._heads))
        self._widths = self._natural_widths()
        self.width_em = sum(self._widths)

    def _line(self, row: int) -> float:
        """How many lines below the panel's top the row begins."""
        return self._body_top + row + row // self._block * BLOCK_GAP

    def _natural_widths(self) -> list[float]:
        widths = [width + _SIDE_ROOM_EM for width in self._figure_widths]
        for head in sorted(self._heads, key=lambda head: head.last - head.first):
            span = range(head.first, head.last)
            lacking = markup_width(head.markup) + _HEAD_ROOM_EM - sum(widths[i] for i in span)
            for i in span:
                widths[i] += max(lacking, 0) / len(span)
        return widths

    def _edges(self, width_em: float) -> list[float]:
        """The columns' edges, with the spare room given to the narrow ones first."""
        spare = width_em - self.width_em
        even = width_em / len(self._widths)
        wants = [max(even - width, 0) + spare / len(self._widths) + 1e-9 for width in self._widths]
        widths = (
            w + spare * want / sum(wants) for w, want in zip(self._widths, wants, strict=True)
        )
        return [0, *accumulate(widths)]

    def draw(self, ink: Ink, left: float, top: float, width: float, type: Type) -> None:
        size, leading = type
        edges = self._edges(width / size)
        ink.frames.append((left, top, left + width, top + self.lines * leading))
        for x1, y1, x2, y2 in self._rules(edges):
            ink.rules.append(
                (left + x1 * size, top + y1 * leading, left + x2 * size, top + y2 * leading)
            )
        for depth, blocks in (*self._head_lines(edges), *self._body_lines(edges)):
            ink.boxes.append(TextBox(left, top + depth * leading, type, blocks))

    def _rules(self, edges: Sequence[float]) -> Iterator[tuple[float, float, float, float]]:
        """In ems across, and lines down."""
        for index, edge in enumerate(edges[1:-1], 1):
            beside = [head for head in self._heads if head.first == index]
            end = max(self._body_end, *(head.bottom for head in beside))
            yield edge, min(head.top for head in beside), edge, end
        for head in sorted(self._heads, key=lambda head: head.first):
            depth = head.bottom if head.top < self._body_end else head.top
            yield edges[head.first], depth, edges[head.last], depth

    def _head_lines(self, edges: Sequence[float]) -> list[tuple[float, list[str]]]:
        by_depth: dict[float, list[tuple[float, Piece]]] = {}
        for head in sorted(self._heads, key=lambda head: head.first):
            lines = head.markup.split("\n")
            for index, line in enumerate(lines):
                depth = (head.top + head.bottom - 1 + (2 * index + 1 - len(lines)) * _HEAD_LINE) / 2
                piece = heading(line)
                start = (edges[head.first] + edges[head.last] - piece.width_em) / 2
                by_depth.setdefault(round(depth, 3), []).append((start, piece))
        return [(depth, [row_line(pieces)]) for depth, pieces in sorted(by_depth.items())]

    def _body_lines(self, edges: Sequence[float]) -> Iterator[tuple[float, list[str]]]:
        ends = [(edges[i] + edges[i + 1] + w) / 2 for i, w in enumerate(self._figure_widths)]

        def lines(places: Sequence[int]) -> list[str]:
            rights = [ends[i] for i in places]
            return [
                row_line((x - p.width_em, p) for x, p in zip(rights, row, strict=True) if p.html)
                for row in zip(*(self._columns[i] for i in places), strict=True)
            ]

        rows = lines([i for i in range(len(ends)) if i not in self._between])
        yield self._body_top, ["\n".join(block) for block in batches(rows, self._block)]
        for row, line in enumerate(lines(sorted(self._between))):
            below = self._line(row + 1) if row + 1 < len(rows) else self._line(row) + 1
            yield (self._line(row) + below) / 2, [line]


def _pieces(column: Sequence[Shown]) -> list[Piece]:
    """Each as wide as from its left edge to the column's right. A word is centred."""
    pieces = [figure(cell.text, cell.room) for cell in column]
    widest = max(piece.width_em for piece in pieces)
    return [
        padded(piece, (widest - piece.width_em) / 2) if cell.is_word else piece
        for cell, piece in zip(column, pieces, strict=True)
    ]


def _labels(labels: Sequence[str]) -> list[Piece]:
    """Bare minutes stand under the minutes of 16° 0′, not under its prime."""
    hang = _AS_WIDE_AS_A_PRIME if any(label.endswith("′") for label in labels) else ""
    room = fraction_room(labels)
    return [figure(label + hang, room) if label.isdigit() else figure(label) for label in labels]


def _heads(panel: Panel) -> list[_Head]:
    columns, corners = panel.columns, panel.corners
    title_end = _depth([panel.title])
    group_end = title_end + _depth([column.group for column in columns])
    end = max(group_end + _depth(panel.printed_heads), title_end + _depth(corners))
    count = len(columns) + len(corners)
    heads = [_Head(panel.title, 0, count, 0, title_end)] if panel.title else []
    heads += [
        _Head(corner, i, i + 1, title_end, end)
        for corner, i in zip(corners, (0, count - 1), strict=False)
    ]
    first = 1
    for group, members in groupby(columns, lambda column: column.group):
        own = [
            _Head(panel.printed_heads[i - 1], i, i + 1, group_end if group else title_end, end)
            for i, _ in enumerate(members, first)
        ]
        heads += [_Head(group, first, first + len(own), title_end, group_end)] * bool(group) + own
        first += len(own)
    return heads


def _feet(panel: Panel, top: float) -> list[_Head]:
    left, *right = panel.corners
    markups = [left, *panel.printed_feet, *right] if panel.printed_feet else []
    end = top + _depth(markups)
    feet = [_Head(markup, i, i + 1, top, end) for i, markup in enumerate(markups)]
    if panel.foot:
        count = 1 + len(panel.columns) + len(right)
        feet.append(_Head(panel.foot, 0, count, end, end + _depth([panel.foot])))
    return feet
