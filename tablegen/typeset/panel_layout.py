"""One panel on paper: its natural size, and its rules and lines at a given size. Lengths are pt."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from typing import NamedTuple

from tablegen.tabulation.tables import Panel
from tablegen.typeset.inline import markup_width
from tablegen.typeset.row_lines import Piece, figure, heading, row_line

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
    """A cell of the head, over columns first to last − 1, between two depths in lines."""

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
        labels = _hang_primes(panel.printed_labels)
        self._rows = [
            [label, *map(figure, cells), *[label] * panel.table.both_sides]
            for label, cells in zip(labels, panel.printed_cells, strict=True)
        ]
        self._heads = _heads(panel)
        self._head_lines = max(head.bottom for head in self._heads)
        self._figure_widths = [
            max(piece.width_em for piece in column) for column in zip(*self._rows, strict=True)
        ]
        self._widths = self._natural_widths()
        self.width_em = sum(self._widths)
        gaps = (len(self._rows) - 1) // self._block * BLOCK_GAP
        self.lines = self._head_lines + len(self._rows) + gaps + 2 * _BODY_ROOM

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
        bottom = top + self.lines * leading
        ink.frames.append((left, top, left + width, bottom))
        for index, edge in enumerate(edges[1:-1], 1):
            start = min(head.top for head in self._heads if head.first == index)
            ink.rules.append(
                (left + edge * size, top + start * leading, left + edge * size, bottom)
            )

        by_depth: dict[float, list[tuple[float, Piece]]] = {}
        for head in sorted(self._heads, key=lambda head: head.first):
            start, end, under = edges[head.first], edges[head.last], top + head.bottom * leading
            ink.rules.append((left + start * size, under, left + end * size, under))
            lines = head.markup.split("\n")
            for index, line in enumerate(lines):
                depth = (head.top + head.bottom - 1 + (2 * index + 1 - len(lines)) * _HEAD_LINE) / 2
                piece = heading(line)
                by_depth.setdefault(round(depth, 3), []).append(
                    ((start + end - piece.width_em) / 2, piece)
                )
        for depth, pieces in sorted(by_depth.items()):
            ink.boxes.append(TextBox(left, top + depth * leading, type, [row_line(pieces)]))

        ends = [(edges[i] + edges[i + 1] + w) / 2 for i, w in enumerate(self._figure_widths)]
        lines = [
            row_line((end - p.width_em, p) for end, p in zip(ends, row, strict=True) if p.html)
            for row in self._rows
        ]
        blocks = ["\n".join(lines[i : i + self._block]) for i in range(0, len(lines), self._block)]
        body_top = top + (self._head_lines + _BODY_ROOM) * leading
        ink.boxes.append(TextBox(left, body_top, type, blocks))


def _hang_primes(labels: Sequence[str]) -> list[Piece]:
    """Bare minutes stand under the minutes of 16° 0′, not under its prime."""
    hang = _AS_WIDE_AS_A_PRIME if any(label.endswith("′") for label in labels) else ""
    return [figure(label + hang if label.isdigit() else label) for label in labels]


def _heads(panel: Panel) -> list[_Head]:
    columns, table = panel.columns, panel.table
    corner = table.row_head or table.row_key
    title_end = _depth([panel.title])
    group_end = title_end + _depth([column.group for column in columns])
    end = max(group_end + _depth([c.head for c in columns]), title_end + _depth([corner]))
    count = 1 + len(columns) + table.both_sides
    heads = [_Head(panel.title, 0, count, 0, title_end)] if panel.title else []
    heads += [
        _Head(corner, i, i + 1, title_end, end) for i in (0, count - 1)[: 1 + table.both_sides]
    ]
    first = 1
    for group, members in groupby(columns, lambda column: column.group):
        own = [
            _Head(column.head, i, i + 1, group_end if group else title_end, end)
            for i, column in enumerate(members, first)
        ]
        heads += [_Head(group, first, first + len(own), title_end, group_end)] * bool(group) + own
        first += len(own)
    return heads
