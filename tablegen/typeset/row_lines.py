"""Sets a whole row as one line of text, padded with the font's own spaces.

A line for each row is several times faster to set than a cell for each value, and its text
extracts whole. Kerning is off, and the widths are the font's, so the figures still align.
"""

import functools
import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple
from unicodedata import normalize

from tablegen.typeset.alignment import FIGURE_SPACE
from tablegen.typeset.faces import BOOK, Face
from tablegen.typeset.fonts import advance
from tablegen.typeset.inline import SCRIPT_SIZE, markup_html, markup_width, text_width

__all__ = ["Piece", "figure", "heading", "padded", "row_line"]

_SPACES = "\u2003\u2002\u2004\u2005\u2006\u2009\u200a\u2007\u2008"
_RAISED_LETTER = re.compile("[ʰᵐˢ]")
_STEPS_PER_EM = 1000
_TOLERANCE_STEPS = 8


class Piece(NamedTuple):
    html: str
    width_em: float


def figure(text: str, room: str = "", face: Face = BOOK) -> Piece:
    """With as much room after it as those characters would take."""
    if FIGURE_SPACE in text:  # The font's own is wider than its figures.
        text = text.replace(FIGURE_SPACE, _padding(round(advance("0", face) * _STEPS_PER_EM))[0])
    if _RAISED_LETTER.search(text):
        piece = _with_raised_letters(text, face)
    else:
        piece = Piece(escape(text), text_width(text, face))
    return padded(piece, text_width(room, face)) if room else piece


def _with_raised_letters(text: str, face: Face) -> Piece:
    """The fonts have no ᵐ, so the marks of 1ʰ02ᵐ03ˢ are small letters, set high."""
    letters = normalize("NFKC", "".join(_RAISED_LETTER.findall(text)))
    html = _RAISED_LETTER.sub(lambda mark: f"<sup>{normalize('NFKC', mark[0])}</sup>", escape(text))
    on_the_line = text_width(_RAISED_LETTER.sub("", text), face)
    return Piece(html, on_the_line + SCRIPT_SIZE * text_width(letters, face))


def padded(piece: Piece, room_em: float) -> Piece:
    spaces, width = _padding(round(room_em * _STEPS_PER_EM))
    return Piece(piece.html + spaces, piece.width_em + width)


def heading(markup: str, face: Face = BOOK) -> Piece:
    return Piece(str(markup_html(markup)), markup_width(markup, face))


@functools.cache
def _fewest_spaces() -> dict[int, str]:
    """For each width under two ems that the spaces can make, the shortest way to make it."""
    found = {0: ""}
    for width in range(2 * _STEPS_PER_EM):
        for space in _SPACES if width in found else "":
            wider = width + round(advance(space) * _STEPS_PER_EM)
            if wider not in found or len(found[wider]) > len(found[width]) + 1:
                found[wider] = found[width] + space
    return found


@functools.cache
def _padding(steps: int) -> tuple[str, float]:
    ems = max(0, steps // _STEPS_PER_EM - 1)
    rest, ways = steps - ems * _STEPS_PER_EM, _fewest_spaces()
    near = [w for w in range(rest - _TOLERANCE_STEPS, rest + _TOLERANCE_STEPS + 1) if w in ways]
    if near:
        best = min(near, key=lambda width: (len(ways[width]), abs(width - rest)))
    else:
        best = min(ways, key=lambda width: abs(width - rest))
    spaces = _SPACES[0] * ems + ways[best]
    return spaces, text_width(spaces)


def row_line(pieces: Iterable[tuple[float, Piece]]) -> str:
    """The pieces as HTML, each with its left edge so many ems from the start of the line."""
    parts, reached = [], 0.0
    for left, piece in pieces:
        spaces, width = _padding(max(0, round((left - reached) * _STEPS_PER_EM)))
        parts += [spaces, piece.html]
        reached += width + piece.width_em
    return "".join(parts)
