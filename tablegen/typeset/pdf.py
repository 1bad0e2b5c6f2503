"""The printed book, as PDF/A-3b."""

import functools
import zlib
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.tabulation.arguments import batches
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.markup import plain
from tablegen.typeset import page_layout
from tablegen.typeset.insets import Insets
from tablegen.typeset.page_layout import HEIGHT, MM, TEXT_HEIGHT, TEXT_TOP, WIDTH
from tablegen.typeset.painting import Painter
from tablegen.typeset.press import Press, printing, write_pdf
from tablegen.typeset.print_pages import PrintPage, prelims, print_page
from tablegen.typeset.templating import render

__all__ = ["PAPERS", "book_pdf"]

PAPERS = {"book": (185, 260), "a4": (210, 297), "letter": (215.9, 279.4)}
"""Millimetres. A page keeps its size on all of them."""

_PAGES_AT_ONCE = 48
_PT_PER_PX = 0.75
# A clock's time would make two builds differ.
_ATTACHMENT_DATE = datetime(2000, 1, 1, tzinfo=UTC)


def book_pdf(
    book: Book,
    pages: Sequence[Page] | None,
    paper: str,
    attachments: Mapping[str, str],
    step: Callable[[], None],
) -> bytes:
    """The whole book, or only `pages`. `step` is called as each of its own pages is done."""
    bleed = [(PAPERS[paper][i] - PAPERS["book"][i]) / 2 for i in (0, 1)]
    with printing():
        front = [] if pages else list(prelims(book))
        insets = Insets()
        body = [print_page(page, insets) for page in pages or book.pages]
        css = render("print/book.css", paper=page_layout, bleed=bleed)
        press = Press(css, "".join(set().union(*(page.characters for page in front + body))))
        insets.painter = painter = Painter(press)
        lay_out = functools.partial(_lay_out, press, book, insets)
        document = lay_out(front or body[:1])
        paint = _Pressman(body, lay_out, painter, step).paint
        stand_ins = [_StandIn(page, document.pages[0], paint) for page in body]
        _add_bookmarks(book, {page.label: s for page, s in zip(body, stand_ins, strict=True)})
        for page, laid in zip(front[:3], document.pages, strict=False):
            laid.bookmarks.append((1, page.label, (0, 0), "open"))
        files = [
            press.weasyprint.Attachment(
                string=text.encode(),
                name=name,
                description=_("The entries of one table"),
                created=_ATTACHMENT_DATE,
                modified=_ATTACHMENT_DATE,
                relationship="Data",
            )
            for name, text in sorted(attachments.items())
        ]
        labels = [page.label for page in front + body]
        whole = document.copy([*document.pages[: len(front)], *stand_ins])
        whole.fonts = painter.fonts
        return write_pdf(
            whole,
            attachments=files,
            finisher=lambda _document, pdf: _finish(pdf, labels, spreads=bool(front)),
        )


def _lay_out(press: Press, book: Book, insets: Insets, pages: Sequence[PrintPage]) -> Any:
    document = press.lay_out(render("print/book.html", book=book, pages=pages), insets.images)
    for page, laid in zip(pages, document.pages, strict=False):
        _check_fit(page.label, laid.anchors)
        laid.anchors.clear()
    if len(document.pages) != len(pages):
        raise TablegenError(f"pages {pages[0].label} to {pages[-1].label} run over; shorten them")
    return document


def _check_fit(label: str, anchors: Mapping[str, tuple[float, float, float, float]]) -> None:
    """The templates give an id to the text area and to each listing, so that they are measured."""
    areas = [box for name, box in anchors.items() if name.startswith("text-")]
    for name, (_left, _top, right, bottom) in anchors.items():
        too_long = (bottom * _PT_PER_PX - TEXT_TOP - TEXT_HEIGHT) / MM
        too_wide = (right - areas[0][2]) * _PT_PER_PX / MM if name.startswith("listing-") else 0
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


class _StandIn:
    """A weasyprint.Page that is laid out only when painted, so that memory stays flat."""

    def __init__(self, page: PrintPage, model: Any, paint: Callable[..., None]) -> None:
        self.width, self.height, self.bleed = WIDTH / _PT_PER_PX, HEIGHT / _PT_PER_PX, model.bleed
        self.anchors = {f"page-{page.label}": (0, 0, 0, 0)}
        self.bookmarks: list[tuple[int, str, tuple[int, int], str]] = []
        self.links: list[Any] = []
        self.forms: dict[None, list[Any]] = {None: []}
        self.paint = functools.partial(paint, page)


def _add_bookmarks(book: Book, pages: Mapping[str, _StandIn]) -> None:
    for section in book.contents:
        folios = [section.folio, *(page.folio for page in section.pages)]
        if first := next((pages[folio] for folio in folios if folio in pages), None):
            title = plain(f"{section.title} {section.english}").strip()
            first.bookmarks.append((section.level, title, (0, 0), "open"))


def _finish(pdf: Any, labels: Sequence[str], *, spreads: bool) -> None:
    import pydyf

    _compress(pdf)
    numbers = pydyf.Array()
    for index, label in enumerate(labels):
        if not label.isdigit():
            numbers.extend([index, pydyf.Dictionary({"P": pydyf.String(label)})])
        elif not index or labels[index - 1] != str(int(label) - 1):
            numbers.extend([index, pydyf.Dictionary({"S": "/D", "St": int(label)})])
    pdf.catalog["PageLabels"] = pydyf.Dictionary({"Nums": numbers})
    pdf.catalog["PageLayout"] = "/TwoPageRight" if spreads else "/OneColumn"
    if "AF" in pdf.catalog:  # WeasyPrint lists each attachment twice.
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))


def _compress(pdf: Any) -> None:
    """pydyf would compress every stream twice, and at the slowest level."""
    import pydyf

    for item in pdf.objects:
        if isinstance(item, pydyf.Stream) and item.compress:
            parts = (
                part if isinstance(part, bytes) else str(part).encode() for part in item.stream
            )
            item.stream, item.compress = [zlib.compress(b"\n".join(parts), 5)], False
            item.extra["Filter"] = "/FlateDecode"
