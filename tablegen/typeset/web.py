"""The HTML edition: real tables, in files small enough to open at once."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from tablegen.tabulation.arguments import batches
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.style import Style
from tablegen.tabulation.tables import Column
from tablegen.typeset.alignment import fraction_room
from tablegen.typeset.faces import face_for, faces_of
from tablegen.typeset.fonts import GREEK, HAN, HAN_SANS, LATIN, characters_by_face, subsets
from tablegen.typeset.html_rows import html_rows
from tablegen.typeset.jumps import jump_index
from tablegen.typeset.subheads import LATIN_SANS, subhead_fonts
from tablegen.typeset.templating import render

__all__ = ["WebEdition", "with_downloads"]

_PAGES_IN_A_FILE = 16
_FONT_FILES = {
    LATIN: "latin.ttf",
    HAN: "han.otf",
    GREEK: "greek.ttf",
    LATIN_SANS: "subhead.ttf",
    HAN_SANS: "subhead-han.otf",
}
_DOWNLOADS = re.compile(rb'<section id="files">.*?</section>', re.DOTALL)


class _Part(NamedTuple):
    file: str
    section: Section
    pages: Sequence[Page]


class WebEdition:
    def __init__(self, book: Book, pages: Sequence[Page]) -> None:
        self._book = book
        self._parts = list(_parts(book, set(pages)))
        self._places = {
            page.folio: f"{part.file}#p{page.folio}" for part in self._parts for page in part.pages
        }

    def place(self, section: Section) -> str | None:
        """The address of its first page that this edition has."""
        folios = [section.folio, *(page.folio for page in section.pages)]
        return next((self._places[folio] for folio in folios if folio in self._places), None)

    def files(self) -> dict[str, str | bytes]:
        """Every file by its name. `with_downloads` adds the index's links to other formats."""
        contents = [(s, place) for s in self._book.contents if (place := self.place(s))]
        pages = {
            "index.html": render(
                "web/index.html",
                book=self._book,
                contents=contents,
                downloads=[],
                jumps=self.jumps(),
            )
        }
        neighbours = [None, *self._parts, None]
        for before, part, after in zip(neighbours, self._parts, neighbours[2:], strict=False):
            pages[part.file] = render(
                "web/pages.html",
                book=self._book,
                part=part,
                before=before,
                after=after,
                runs=_runs,
                html_rows=html_rows,
                fraction_room=fraction_room,
            )
        texts = [*pages.values(), render("web/downloads.html", downloads=self._book.table_names)]
        text = "".join(set().union(*texts))
        fonts = subsets(text, characters_by_face((face, text) for face in faces_of(self._book)))
        fonts |= subhead_fonts(texts)
        files = {family: _FONT_FILES.get(family, f"{family}.ttf") for family in fonts}
        css = render(
            "web/edition.css",
            fonts=files,
            pages=[page for part in self._parts for page in part.pages],
            plain_style=Style(),
            face_for=face_for,
        )
        return {
            **pages,
            **{files[family]: data for family, data in fonts.items()},
            "style.css": css,
            "jump.js": render("web/jump.js"),
        }

    def jumps(self) -> list[Mapping[str, Any]]:
        """For each table by latitude, where its rows and columns are, for the jump box."""
        return jump_index([(part.file, page) for part in self._parts for page in part.pages])


def with_downloads(index: bytes, downloads: Sequence[str]) -> bytes:
    """An edition's index page, linking to these files in place of those that it did."""
    section = render("web/downloads.html", downloads=downloads).encode()
    return _DOWNLOADS.sub(lambda _: section, index, count=1)


def _parts(book: Book, wanted: set[Page]) -> Iterator[_Part]:
    half_titles: list[Page] = []
    for section in book.contents:
        pages = [page for page in section.pages if page in wanted and not page.is_blank]
        # A half title alone would make a file with nothing to read.
        if all(page.half_title for page in pages) and section is not book.contents[-1]:
            half_titles += pages
            continue
        for some in filter(None, batches([*half_titles, *pages], _PAGES_IN_A_FILE)):
            yield _Part(f"page-{some[0].folio}.html", section, some)
        half_titles = []


def _runs(columns: Sequence[Column]) -> list[tuple[str, list[Column]]]:
    """Neighbouring columns that share a group head."""
    return [(group, list(run)) for group, run in groupby(columns, lambda column: column.group)]
