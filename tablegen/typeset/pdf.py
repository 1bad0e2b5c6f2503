"""The printed book, as PDF/A-3b."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.tabulation.arguments import batches
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.markup import plain
from tablegen.tabulation.style import Style
from tablegen.typeset.binding import PT_PER_PX, StandIn, bind
from tablegen.typeset.faces import BOOK, Face, face_for
from tablegen.typeset.fonts import characters_by_face, embedded
from tablegen.typeset.ink import MM, Area
from tablegen.typeset.insets import Insets
from tablegen.typeset.page_layout import type_area
from tablegen.typeset.painting import Painter
from tablegen.typeset.press import Press, printing
from tablegen.typeset.print_pages import PrintPage, prelims, print_page
from tablegen.typeset.subheads import subhead_fonts
from tablegen.typeset.templating import render

__all__ = ["PAPERS", "book_pdf"]

PAPERS = {"book": None, "a4": (210, 297), "letter": (215.9, 279.4)}
"""Millimetres. A page keeps its size on all of them."""

_PAGES_AT_ONCE = 48


def book_pdf(
    book: Book,
    pages: Sequence[Page] | None,
    paper: str,
    attachments: Mapping[str, str],
    step: Callable[[], None],
) -> bytes:
    """The whole book, or only `pages`. `step` is called as each of its own pages is done."""
    style = book.style
    bleed = _bleed_mm(style, paper)
    with printing():
        front = [] if pages else list(prelims(book))
        insets = Insets(type_area(style).width)
        body = [print_page(page, insets) for page in pages or book.pages]
        press = _press(style, bleed, front + body)
        insets.painter = painter = Painter(press)
        lay_out = functools.partial(_lay_out, press, book, insets)
        document = lay_out(front or body[:1])
        paint = _Pressman(body, lay_out, painter, step).paint
        size, bleeds = [MM * side for side in style.page_mm], document.pages[0].bleed
        stand_ins = [StandIn(p.label, size, functools.partial(paint, p), bleeds) for p in body]
        _add_bookmarks(book, {page.label: s for page, s in zip(body, stand_ins, strict=True)})
        for page, laid in zip(front[:3], document.pages, strict=False):
            laid.bookmarks.append((1, page.label, (0, 0), "open"))
        whole = document.copy([*document.pages[: len(front)], *stand_ins])
        whole.fonts = painter.fonts
        said = _("The entries of one table")
        files = [(name, text.encode(), said) for name, text in sorted(attachments.items())]
        labels = [page.label for page in front + body]
        return bind(whole, labels, files, "TwoPageRight" if front else "OneColumn")


def _bleed_mm(style: Style, paper: str) -> list[float]:
    """Return how far the paper reaches beyond the page, across and down."""
    sides = zip(PAPERS[paper] or style.page_mm, style.page_mm, strict=True)
    bleed = [(of_paper - of_page) / 2 for of_paper, of_page in sides]
    if min(bleed) < 0:
        raise TablegenError(f"the book's pages are larger than {paper} paper; leave out --paper")
    return bleed


def _press(style: Style, bleed: Sequence[float], pages: Sequence[PrintPage]) -> Press:
    text, face = "".join(set().union(*(page.characters for page in pages))), face_for(style)
    painted: list[tuple[Face, str]] = [t for page in pages if page.ink for t in page.ink.texts()]
    css = render("print/book.css", style=style, bleed=bleed, face=None if face == BOOK else face)
    css += embedded(subhead_fonts(page.html for page in pages))
    return Press(css, text, characters_by_face([(face, text), *painted]))


def _lay_out(press: Press, book: Book, insets: Insets, pages: Sequence[PrintPage]) -> Any:
    document = press.lay_out(render("print/book.html", book=book, pages=pages), insets.images)
    for page, laid in zip(pages, document.pages, strict=False):
        _check_fit(page.label, laid.anchors, type_area(book.style).bottom)
        laid.anchors.clear()
    if len(document.pages) != len(pages):
        raise TablegenError(f"pages {pages[0].label} to {pages[-1].label} run over; shorten them")
    return document


def _check_fit(label: str, anchors: Mapping[str, Area], foot: float) -> None:
    """The templates give an id to the text area and to each listing, so that they are measured."""
    areas = [box for name, box in anchors.items() if name.startswith("text-")]
    for name, (_left, _top, right, bottom) in anchors.items():
        too_long = (bottom * PT_PER_PX - foot) / MM
        too_wide = (right - areas[0][2]) * PT_PER_PX / MM if name.startswith("listing-") else 0
        if max(too_long, too_wide) > 0.5:
            excess, way = max((too_long, "long"), (too_wide, "wide"))
            raise TablegenError(f"the text of page {label} is {excess:.0f} mm too {way}; cut it")


class _Pressman:
    """Paints pages, in their order. But for their ink, most pages of tables are the same."""

    def __init__(
        self,
        pages: Sequence[PrintPage],
        lay_out: Callable[[Sequence[PrintPage]], Any],
        painter: Painter,
        step: Callable[[], None],
    ) -> None:
        unlike = [*{page.html: page for page in pages}.values()]
        runs = batches(unlike, _PAGES_AT_ONCE)
        self._laid_out = (laid for run in runs for laid in lay_out(run).pages)
        self._painted: dict[str, list[Any]] = {}
        self._painter, self._step = painter, step

    def paint(self, page: PrintPage, stream: Any, scale: float) -> None:
        if page.html in self._painted:
            stream.stream += self._painted[page.html]
        else:
            start = len(stream.stream)
            next(self._laid_out).paint(stream, scale)
            self._painted[page.html] = stream.stream[start:]
        if page.ink:
            self._painter.paint(page.ink, stream)
        self._step()


def _add_bookmarks(book: Book, pages: Mapping[str, StandIn]) -> None:
    for section in book.contents:
        folios = [section.folio, *(page.folio for page in section.pages)]
        if first := next((pages[folio] for folio in folios if folio in pages), None):
            title = plain(f"{section.title} {section.english}").strip()
            first.bookmarks.append((section.level, title, (0, 0), "open"))
