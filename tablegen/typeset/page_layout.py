"""Where everything goes on a printed page of 185 × 260 mm. Lengths are pt."""

import math
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.prose import Heading
from tablegen.tabulation.book import Page
from tablegen.typeset.inline import markup_width
from tablegen.typeset.panel_layout import Ink, PanelLayout, TextBox, Type
from tablegen.typeset.row_lines import heading, row_line

__all__ = ["HEIGHT", "MM", "TEXT_HEIGHT", "TEXT_TOP", "TEXT_WIDTH", "WIDTH", "Laid", "lay_out"]

MM = 72 / 25.4
WIDTH, HEIGHT = 185 * MM, 260 * MM
TEXT_WIDTH, TEXT_HEIGHT, TEXT_TOP = 150 * MM, 217 * MM, 22.5 * MM
_INNER_MARGIN = 19 * MM

_LARGEST, _SMALLEST = 9.5, 5
_TIGHTEST, _LOOSEST = 1.06, 1.45
_WIDEST_STRETCH = 2.4
_STACK_GAP_EM = 1
_PANEL_GAP_LINES = 1.2
_NOTE = Type(8, 11)


class Laid(NamedTuple):
    ink: Ink
    left: float
    """Of the text area."""
    note_top: float


def lay_out(page: Page) -> Laid:
    ink = Ink()
    left = _INNER_MARGIN if page.number % 2 else WIDTH - _INNER_MARGIN - TEXT_WIDTH
    if page.is_blank or page.half_title:
        return Laid(ink, left, 0)
    _running_head(ink, page, left)
    bottom = _panels(ink, page, left) if page.stacks else TEXT_TOP
    folio = heading(f"— {page.folio} —")
    start = left if page.number % 2 == 0 else left + TEXT_WIDTH - 9 * folio.width_em
    ink.boxes.append(TextBox(start, TEXT_TOP + TEXT_HEIGHT + 3 * MM, Type(9, 12), [folio.html]))
    return Laid(ink, left, bottom + 1.5 * MM)


def _running_head(ink: Ink, page: Page, left: float) -> None:
    title, corner = (heading(text.replace("\n", " ")) for text in (page.title, page.corner))
    opens_a_part = page.blocks and isinstance(first := page.blocks[0], Heading) and first.level == 1
    if opens_a_part or not (title.html or corner.html):
        return
    size = min(11 if page.stacks else 8.5, TEXT_WIDTH / (title.width_em + 2 * corner.width_em + 2))
    measure = TEXT_WIDTH / size
    outer = measure - corner.width_em if page.number % 2 else 0
    pieces = sorted([((measure - title.width_em) / 2, title), (outer, corner)])
    line = row_line(piece for piece in pieces if piece[1].html)
    ink.boxes.append(TextBox(left, TEXT_TOP - 7.5 * MM, Type(size, 15), [line]))


def _panels(ink: Ink, page: Page, left: float) -> float:
    """Draws them as large as they fit, and returns where they end."""
    stacks = [[PanelLayout(panel) for panel in stack] for stack in page.stacks if stack]
    widths = [max(panel.width_em for panel in stack) for stack in stacks]
    gaps = _STACK_GAP_EM * (len(stacks) - 1)
    lines = max(sum(p.lines + _PANEL_GAP_LINES for p in s) - _PANEL_GAP_LINES for s in stacks)
    height = TEXT_HEIGHT - _note_height(page.note)

    fitting = min(_LARGEST, TEXT_WIDTH / (sum(widths) + gaps), height / lines / _TIGHTEST)
    size = math.floor(fitting * 4) / 4
    if size < _SMALLEST:
        raise TablegenError(
            f"page {page.folio} would need type under {_SMALLEST} pt; "
            "give it fewer rows, columns or panels"
        )
    type = Type(size, min(_LOOSEST * size, height / lines))
    stretch = min(_WIDEST_STRETCH, (TEXT_WIDTH / size - gaps) / sum(widths))

    left += (TEXT_WIDTH - (stretch * sum(widths) + gaps) * size) / 2
    for stack, width in zip(stacks, widths, strict=True):
        top = TEXT_TOP
        for panel in stack:
            panel.draw(ink, left, top, stretch * width * size, type)
            top += (panel.lines + _PANEL_GAP_LINES) * type.leading
        left += (stretch * width + _STACK_GAP_EM) * size
    return TEXT_TOP + lines * type.leading


def _note_height(note: str) -> float:
    widths = (markup_width(line) * _NOTE.size for line in note.split("\n") if line)
    lines = sum(math.ceil(width / (0.95 * TEXT_WIDTH)) for width in widths)
    return lines * _NOTE.leading + 1.5 * MM if lines else 0
