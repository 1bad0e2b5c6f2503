"""Each page of the printed book as a piece of HTML, and the ink to paint over it."""

from collections.abc import Iterator
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.language import _, pgettext
from tablegen.tabulation.book import Book, Page, Section
from tablegen.typeset import page_layout
from tablegen.typeset.fonts import family_of
from tablegen.typeset.ink import Ink
from tablegen.typeset.inline import markup_width
from tablegen.typeset.insets import Insets
from tablegen.typeset.templating import render

__all__ = ["PrintPage", "prelims", "print_page"]

# The contents' lines and type, in pt as in print/book.css, and the room for its title and folios.
_CONTENTS_LEADING, _CONTENTS_SIZE = 13, 9.5
_CONTENTS_TITLE_LINES, _CONTENTS_FOLIO_EM = 4, 5


class PrintPage(NamedTuple):
    label: str
    """Its folio, or for a page before the first folio, its name."""
    html: str
    ink: Ink | None = None
    """What is painted, and so is not in the HTML."""

    @property
    def characters(self) -> set[str]:
        texts = self.ink.texts() if self.ink else []
        return set(self.html).union(*(text for _, text in texts))


def _checked(label: str, html: str, ink: Ink | None = None) -> PrintPage:
    page = PrintPage(label, html, ink)
    if lacking := sorted(c for c in page.characters if c != "\n" and not family_of(c)):
        raise TablegenError(
            f"page {label} has the character {lacking[0]!r} (U+{ord(lacking[0]):04X}), "
            "which the books' fonts lack; use another, or build only html and csv"
        )
    return page


def print_page(page: Page, insets: Insets) -> PrintPage:
    laid = page_layout.lay_out(page)
    html = render("print/page.html", page=page, laid=laid, insets=insets)
    return _checked(page.folio, html, laid.ink)


def prelims(book: Book) -> Iterator[PrintPage]:
    """The title, the colophon on its back, and the contents."""
    yield _checked(pgettext("page label", "Title"), render("print/title.html", book=book))
    yield _checked(_("Colophon"), render("print/colophon.html", book=book))
    runs = _contents_pages(book)
    for index, sections in enumerate(runs):
        html = render("print/contents.html", book=book, sections=sections, index=index)
        yield _checked(_("Contents"), html)
    # Odd folios must fall on right-hand pages.
    if len(runs) % 2 == abs(book.pages[0].number) % 2:
        yield PrintPage(pgettext("page label", "Blank"), render("print/blank.html"))


def _contents_pages(book: Book) -> list[list[Section]]:
    pages: list[list[Section]] = [[]]
    used, area = 0.0, page_layout.type_area(book.style)
    most_lines = area.height // _CONTENTS_LEADING - _CONTENTS_TITLE_LINES
    measure_em = area.width // _CONTENTS_SIZE - _CONTENTS_FOLIO_EM
    for section in book.contents:
        width = markup_width(section.title) + 0.9 * markup_width(section.english)
        lines = 1 + width // measure_em + 0.2 * (section.level == 1)
        if used + lines > most_lines:
            pages.append([])
            used = 0
        pages[-1].append(section)
        used += lines
    return pages
