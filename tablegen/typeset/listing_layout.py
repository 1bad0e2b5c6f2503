"""A listing whose cells need no wrapping, as rules and lines of text. Lengths are pt."""

from itertools import accumulate
from typing import NamedTuple

from tablegen.prose import Listing
from tablegen.typeset.chinese import QUARTER_EM, spaced_html
from tablegen.typeset.fonts import advance
from tablegen.typeset.ink import Ink, TextBox, Type
from tablegen.typeset.inline import markup_width
from tablegen.typeset.listing_points import room_after
from tablegen.typeset.row_lines import Piece

__all__ = ["RULE", "LaidListing", "lay_out_listing"]

# As .listing in prose.css.
_SIZE = 0.895 * 9.5
_TYPE = Type(_SIZE, 1.2 * _SIZE)
RULE = 0.35
_SIDE_ROOM, _HEAD_ROOM, _ROW_ROOM, _TOP_ROOM = (em * _SIZE for em in (0.6, 0.3, 0.08, 0.25))
_SHARE_OF_SPARE_ROOM = {"l": 0, "c": 0.5, "r": 1, "d": 1, "s": 1}


class LaidListing(NamedTuple):
    """All but its frame and caption."""

    ink: Ink
    rules: list[tuple[float, float, float, float]]
    width: float
    height: float


def lay_out_listing(listing: Listing) -> LaidListing:
    head = [_lines(markup) for markup in listing.head]
    rows = [
        [*map(_lines, row, rooms)]
        for row, rooms in zip(listing.rows, room_after(listing), strict=True)
    ]
    widths = [0.0] * max(map(len, [head, *rows]))
    for row in [head, *rows]:
        for column, lines in enumerate(row):
            widths[column] = max(widths[column], *(line.width_em * _SIZE for line in lines))
    edges = [0, *accumulate(width + 2 * _SIDE_ROOM + RULE for width in widths)]
    width, ink, top = max(edges[-1] - RULE, 0), Ink(), 0.0
    rules: list[tuple[float, float, float, float]] = []

    def place(row: list[list[Piece]], align: str, *, centred: bool) -> float:
        """Set the row at `top`, and return its height."""
        count = max(map(len, row), default=0)
        for column, lines in enumerate(row):
            first = (count - len(lines)) / 2 if centred else 0
            share = _SHARE_OF_SPARE_ROOM.get(align[column : column + 1], 0)
            for index, line in enumerate(lines):
                left = edges[column] + _SIDE_ROOM + share * (widths[column] - line.width_em * _SIZE)
                at = top + (first + index) * _TYPE.leading
                ink.boxes.append(TextBox(left, at, _TYPE, [line.html]))
        return count * _TYPE.leading

    if head:
        top += _HEAD_ROOM
        top += place(head, "c" * len(head), centred=True) + _HEAD_ROOM
    for index, row in enumerate(rows):
        ruled = index in listing.ruled_rows or (not index and bool(head))
        if ruled:
            rules.append((0, top + RULE / 2, width, top + RULE / 2))
            top += RULE
        top += _TOP_ROOM if ruled or not index else _ROW_ROOM
        top += place(row, listing.align, centred=False) + _ROW_ROOM
    rules += [(edge - RULE / 2, 0, edge - RULE / 2, top) for edge in edges[1:-1]]
    return LaidListing(ink, rules, width, top)


def _lines(markup: str, room_em: float = 0) -> list[Piece]:
    pieces = []
    for line in markup.split("\n"):
        html = spaced_html(line)
        added = html.count(QUARTER_EM) - line.count(QUARTER_EM)
        pieces.append(Piece(html, markup_width(line) + added * advance(QUARTER_EM) + room_em))
    return pieces
