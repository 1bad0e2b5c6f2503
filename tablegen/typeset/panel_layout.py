"""One panel on paper: its natural size, and its rules and lines at a given size. Lengths are pt."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from tablegen.tabulation.arguments import batches
from tablegen.tabulation.style import RuleStyle, Style
from tablegen.tabulation.tables import Panel
from tablegen.typeset import ruling
from tablegen.typeset.alignment import Shown, fraction_room, places_apart, shown_cells
from tablegen.typeset.faces import Face, face_for
from tablegen.typeset.ink import BLOCK_GAP, Ink, Rule, TextBox, Type
from tablegen.typeset.inline import markup_width
from tablegen.typeset.row_lines import Piece, figure, heading, padded, row_line

__all__ = ["PanelLayout"]

_SIDE_ROOM_EM = 0.7
_HEAD_ROOM_EM = 0.6
_LEADER_ROOM_EM = 3
# In lines.
_BODY_ROOM = 0.35
_HEAD_ROOM = 0.2
_HEAD_LINE = 1.3
_AS_WIDE_AS_A_PRIME = "\u2008"

_RuleAt = tuple[float, float, float, float, RuleStyle]
"""Its two ends, in ems across and lines down."""


class _Strip(NamedTuple):
    """What stands between two upright rules: labels, a column, or one of its ruled places."""

    pieces: list[Piece]
    face: Face
    rule: RuleStyle
    """At its left."""
    between: bool = False

    @property
    def width_em(self) -> float:
        return max(piece.width_em for piece in self.pieces)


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
    def __init__(self, panel: Panel, style: Style) -> None:
        self._block, self._style = panel.table.block, style
        self._head_face = face_for(style, style.heads)
        columns = _strips(panel, style)
        self._strips = [strip for column in columns for strip in column]
        self._figure_widths = [strip.width_em for strip in self._strips]

        heads = _heads(panel)
        self._head_end = max(head.bottom for head in heads)
        self._body_top = self._head_end + _BODY_ROOM
        hangs = any(strip.pieces[-1].html for strip in self._strips if strip.between)
        self._body_end = self._line(len(panel.rows) - 1) + 1 + hangs / 2 + _BODY_ROOM
        first_strips = [0, *accumulate(map(len, columns))]
        self._heads = [
            head._replace(first=first_strips[head.first], last=first_strips[head.last])
            for head in heads + _feet(panel, self._body_end)
        ]
        self.lines = max(self._body_end, *(head.bottom for head in self._heads))
        self._widths = self._natural_widths()
        self.width_em = sum(self._widths)

    def _line(self, row: int) -> float:
        """How many lines below the panel's top the row begins."""
        return self._body_top + row + row // self._block * BLOCK_GAP

    def _natural_widths(self) -> list[float]:
        widths = [width + _SIDE_ROOM_EM for width in self._figure_widths]
        if self._style.leaders != "none":
            widths[0] += _LEADER_ROOM_EM
        for head in sorted(self._heads, key=lambda head: head.last - head.first):
            span = range(head.first, head.last)
            needed = markup_width(head.markup, self._head_face) + _HEAD_ROOM_EM
            lacking = needed - sum(widths[i] for i in span)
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
        size, leading, _ = type
        style, edges = self._style, self._edges(width / size)
        for x1, y1, x2, y2, rule in (*self._upright_rules(edges), *self._level_rules(edges)):
            start, end = (
                (left + x1 * size, top + y1 * leading),
                (left + x2 * size, top + y2 * leading),
            )
            ink.rules += ruling.ruled(*start, *end, rule)
        area = left, top, left + width, top + self.lines * leading
        ink.rules += ruling.frame(area, style.frame, open_sides=style.open_sides)
        if style.leaders != "none":
            ink.rules += self._leaders(edges, left, top, type)
        for depth, blocks in self._head_lines(edges):
            head_type = type._replace(face=self._head_face)
            ink.boxes.append(TextBox(left, top + depth * leading, head_type, blocks))
        for depth, face, blocks in self._body_lines(edges):
            ink.boxes.append(TextBox(left, top + depth * leading, type._replace(face=face), blocks))

    def _upright_rules(self, edges: Sequence[float]) -> Iterator[_RuleAt]:
        for index, edge in enumerate(edges[1:-1], 1):
            beside = [head for head in self._heads if head.first == index]
            start = min((head.top for head in beside), default=self._head_end)
            end = max([self._body_end, *(head.bottom for head in beside)])
            yield edge, start, edge, end, self._strips[index].rule

    def _level_rules(self, edges: Sequence[float]) -> Iterator[_RuleAt]:
        for head in sorted(self._heads, key=lambda head: head.first):
            depth = head.bottom if head.top < self._body_end else head.top
            yield edges[head.first], depth, edges[head.last], depth, self._style.head_rules
        for row in range(self._block, len(self._strips[0].pieces), self._block):
            depth = self._line(row) - BLOCK_GAP / 2
            yield 0, depth, edges[-1], depth, self._style.block_rules

    def _leaders(
        self, edges: Sequence[float], left: float, top: float, type: Type
    ) -> Iterator[Rule]:
        size, leading, _ = type
        start = left + (self._ends(edges)[0] + _SIDE_ROOM_EM / 2) * size
        end = left + (edges[1] - _SIDE_ROOM_EM / 2) * size
        for row in range(len(self._strips[0].pieces)):
            baseline = type.baseline(top + self._line(row) * leading)
            yield ruling.leader(start, end, baseline, self._style.leaders, size)

    def _ends(self, edges: Sequence[float]) -> list[float]:
        """Where each strip's figures end. They are centred, but labels make way for leaders."""
        spans = zip(pairwise(edges), self._figure_widths, strict=True)
        ends = [(left + right + width) / 2 for (left, right), width in spans]
        if self._style.leaders != "none":
            ends[0] = _SIDE_ROOM_EM / 2 + self._figure_widths[0]
        return ends

    def _head_lines(self, edges: Sequence[float]) -> list[tuple[float, list[str]]]:
        by_depth: dict[float, list[tuple[float, Piece]]] = {}
        for head in sorted(self._heads, key=lambda head: head.first):
            lines = head.markup.split("\n")
            for index, line in enumerate(lines):
                depth = (head.top + head.bottom - 1 + (2 * index + 1 - len(lines)) * _HEAD_LINE) / 2
                piece = heading(line, self._head_face)
                start = (edges[head.first] + edges[head.last] - piece.width_em) / 2
                by_depth.setdefault(round(depth, 3), []).append((start, piece))
        return [(depth, [row_line(pieces)]) for depth, pieces in sorted(by_depth.items())]

    def _body_lines(self, edges: Sequence[float]) -> Iterator[tuple[float, Face, list[str]]]:
        """Yield the rows. Strips that have one face, and are on the same level, share a line."""
        alike: dict[tuple[Face, bool], list[tuple[float, list[Piece]]]] = {}
        for end, strip in zip(self._ends(edges), self._strips, strict=True):
            alike.setdefault((strip.face, strip.between), []).append((end, strip.pieces))
        for (face, between), strips in alike.items():
            ends, columns = zip(*strips, strict=True)
            rows = [
                row_line((x - p.width_em, p) for x, p in zip(ends, row, strict=True) if p.html)
                for row in zip(*columns, strict=True)
            ]
            if not between:
                blocks = batches(rows, self._block)
                yield self._body_top, face, ["\n".join(block) for block in blocks]
                continue
            for row, line in enumerate(rows):
                below = self._line(row + 1) if row + 1 < len(rows) else self._line(row) + 1
                yield (self._line(row) + below) / 2, face, [line]


def _strips(panel: Panel, style: Style) -> list[list[_Strip]]:
    """Return the strips of the labels and of each column, from left to right."""
    roman = face_for(style)
    columns = [[_Strip(_labels(panel.printed_labels, roman), roman, "none")]]
    for column, cells in zip(panel.columns, shown_cells(panel), strict=True):
        face = face_for(style, column.emphasis)
        first, *others = places_apart(cells) if column.ruled_places else [cells]
        rule = column.rule or style.column_rules
        strips = [_Strip(_pieces(first, face), face, rule, column.between)]
        strips += [_Strip(_pieces(place, face), face, "thin", column.between) for place in others]
        columns.append(strips)
    if panel.right_labels:
        columns.append([_Strip(_labels(panel.right_labels, roman), roman, style.column_rules)])
    return columns


def _pieces(column: Sequence[Shown], face: Face) -> list[Piece]:
    """Each as wide as from its left edge to the column's right. A word is centred."""
    pieces = [figure(cell.text, cell.room, face) for cell in column]
    widest = max(piece.width_em for piece in pieces)
    return [
        padded(piece, (widest - piece.width_em) / 2) if cell.is_word else piece
        for cell, piece in zip(column, pieces, strict=True)
    ]


def _labels(labels: Sequence[str], face: Face) -> list[Piece]:
    """Bare minutes stand under the minutes of 16° 0′, not under its prime."""
    hang = _AS_WIDE_AS_A_PRIME if any(label.endswith("′") for label in labels) else ""
    room = fraction_room(labels)
    return [
        figure(label + hang, room, face) if label.isdigit() else figure(label, face=face)
        for label in labels
    ]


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
