"""Where everything goes on a printed page of a book. Lengths are pt."""

import math
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.prose import Heading
from tablegen.tabulation.book import Page
from tablegen.tabulation.style import Style
from tablegen.typeset.faces import face_for
from tablegen.typeset.formulas import set_formula
from tablegen.typeset.ink import MM, Ink, TextBox, Type
from tablegen.typeset.inline import markup_width
from tablegen.typeset.panel_layout import PanelLayout
from tablegen.typeset.row_lines import heading, row_line

__all__ = ["Laid", "TypeArea", "lay_out", "type_area"]

_SMALLEST = 5
_TIGHTEST, _LOOSEST = 1.06, 1.45
_WIDEST_STRETCH = 2.4
_STACK_GAP_EM = 1
_PANEL_GAP_LINES = 1.2
_NOTE = Type(8, 11)
_FOLIO = Type(9, 12)
_TITLE = Type(11, 15)
_RUNNING_HEAD = Type(8.5, 15)
_HEAD_RISE = 7.5 * MM
_FORMULA_SIZE = 9.5  # as in print/prose.css
_FORMULA_GAP = 3 * MM


class TypeArea(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def below(self, depth: float) -> "TypeArea":
        """Return what is left when so much is taken from its top."""
        return self._replace(top=self.top + depth, height=self.height - depth)


class Laid(NamedTuple):
    ink: Ink
    left: float
    """Of the type area."""
    note_top: float = 0
    formula_top: float = 0


def type_area(style: Style, *, is_recto: bool = True) -> TypeArea:
    head, outer, _, inner = style.margins_mm
    return TypeArea(*(MM * mm for mm in (inner if is_recto else outer, head, *style.type_area_mm)))


def lay_out(page: Page) -> Laid:
    ink, style = Ink(), page.style or Style()
    area = type_area(style, is_recto=bool(page.number % 2))
    if page.is_blank or page.half_title:
        return Laid(ink, area.left)
    for_panels = _heads(ink, page, style, area)
    formula_top = for_panels.top
    if page.formula:
        for_panels = for_panels.below(_formula_height(page, area.width) + _FORMULA_GAP)
    bottom = _panels(ink, page, style, for_panels) if page.stacks else area.top
    if style.folio in ("foot", "centre"):
        _folio_at_the_foot(ink, page, style, area)
    return Laid(ink, area.left, bottom + 1.5 * MM, formula_top)


def _heads(ink: Ink, page: Page, style: Style, area: TypeArea) -> TypeArea:
    """Set the head line, and the title if that stands below it. Return the area left over."""
    opens_a_part = page.blocks and isinstance(first := page.blocks[0], Heading) and first.level == 1
    if opens_a_part:
        return area
    inner, outer = "", page.corner
    if style.folio == "head":
        inner, outer = page.corner, style.folio_form.replace("{}", page.folio)
    left, right = (inner, outer) if page.number % 2 else (outer, inner)
    middle = style.running_heads[page.number % 2] if style.running_heads else page.title
    type = _TITLE if page.stacks and not style.running_heads else _RUNNING_HEAD
    face = face_for(style)
    _line(ink, (left, middle, right), area.below(-_HEAD_RISE), type._replace(face=face))
    if not (style.running_heads and page.stacks and page.title):
        return area
    _line(ink, ("", page.title, ""), area, _TITLE._replace(face=face))
    return area.below(_HEAD_RISE)


def _line(ink: Ink, markups: tuple[str, str, str], area: TypeArea, type: Type) -> None:
    """Set three texts at the left, in the middle and at the right, as large as they fit."""
    left, middle, right = (heading(text.replace("\n", " "), type.face) for text in markups)
    needed_em = middle.width_em + 2 * max(left.width_em, right.width_em) + 2
    size = min(type.size, area.width / needed_em)
    measure = area.width / size
    pieces = (0, left), ((measure - middle.width_em) / 2, middle), (measure - right.width_em, right)
    if line := row_line(piece for piece in pieces if piece[1].html):
        ink.boxes.append(TextBox(area.left, area.top, type._replace(size=size), [line]))


def _folio_at_the_foot(ink: Ink, page: Page, style: Style, area: TypeArea) -> None:
    type = _FOLIO._replace(face=face_for(style))
    folio = heading(style.folio_form.replace("{}", page.folio), type.face)
    share_before = 0.5 if style.folio == "centre" else page.number % 2
    start = area.left + share_before * (area.width - type.size * folio.width_em)
    ink.boxes.append(TextBox(start, area.bottom + 3 * MM, type, [folio.html]))


def _formula_height(page: Page, measure: float) -> float:
    formula = set_formula(page.formula)
    width = formula.width_em * _FORMULA_SIZE
    if width > measure:
        raise TablegenError(f"the formula of page {page.folio} is wider than the page; shorten it")
    return width * formula.height / formula.width


def _panels(ink: Ink, page: Page, style: Style, area: TypeArea) -> float:
    """Draws them as large as they fit, and returns where they end."""
    stacks = [[PanelLayout(panel, style) for panel in stack] for stack in page.stacks if stack]
    widths = [max(panel.width_em for panel in stack) for stack in stacks]
    gaps = _STACK_GAP_EM * (len(stacks) - 1)
    lines = max(sum(p.lines + _PANEL_GAP_LINES for p in s) - _PANEL_GAP_LINES for s in stacks)
    height = area.height - _note_height(page.note, area.width)

    fitting = min(style.type_size, area.width / (sum(widths) + gaps), height / lines / _TIGHTEST)
    size = math.floor(fitting * 4) / 4
    if size < _SMALLEST:
        raise TablegenError(
            f"page {page.folio} would need type under {_SMALLEST} pt; "
            "give it fewer rows, columns or panels"
        )
    type = Type(size, min(_LOOSEST * size, height / lines))
    stretch = min(_WIDEST_STRETCH, (area.width / size - gaps) / sum(widths))

    left = area.left + (area.width - (stretch * sum(widths) + gaps) * size) / 2
    for stack, width in zip(stacks, widths, strict=True):
        top = area.top
        for panel in stack:
            panel.draw(ink, left, top, stretch * width * size, type)
            top += (panel.lines + _PANEL_GAP_LINES) * type.leading
        left += (stretch * width + _STACK_GAP_EM) * size
    return area.top + lines * type.leading


def _note_height(note: str, measure: float) -> float:
    widths = (markup_width(line) * _NOTE.size for line in note.split("\n") if line)
    lines = sum(math.ceil(width / (0.95 * measure)) for width in widths)
    return lines * _NOTE.leading + 1.5 * MM if lines else 0
