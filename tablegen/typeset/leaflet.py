"""A few loose pages in the books' style: a worksheet, or an errata slip."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from tablegen.errors import TablegenError
from tablegen.files import harmless, write_file, writing
from tablegen.prose import Block, Listing
from tablegen.typeset.binding import Attachment, bind
from tablegen.typeset.fonts import family_of, font_faces
from tablegen.typeset.insets import Insets
from tablegen.typeset.painting import Painter
from tablegen.typeset.press import Press, printing
from tablegen.typeset.templating import render
from tablegen.typeset.text import blocks_text

__all__ = [
    "PageFillingListings",
    "PdfMetadata",
    "describe",
    "leaflet_for_paper",
    "leaflet_html",
    "leaflet_pdf",
    "write_leaflet",
]

_MEASURE_PT = 155 / 25.4 * 72  # as in print/leaflet.css
_ROWS_TO_A_PAGE = 50
_MOST_ROWS_UNDIVIDED = 200


class PdfMetadata(NamedTuple):
    """In the terms of Dublin Core. What is not known is empty."""

    title: str
    author: str
    description: str
    source: str
    rights: str
    day: date


def leaflet_html(title: str, blocks: Sequence[Block]) -> str:
    """One file, with its fonts inside."""
    page = functools.partial(
        render, "leaflet.html", title=title, blocks=blocks, on_paper=False, insets=None
    )
    return page(css=font_faces(page(css="")) + render("web/style.css"))


def leaflet_pdf(
    title: str,
    blocks: Sequence[Block],
    metadata: PdfMetadata | None = None,
    attachments: Sequence[Attachment] = (),
) -> bytes:
    with printing():
        insets = PageFillingListings()
        html = leaflet_for_paper(title, blocks, insets)
        press = Press(render("print/leaflet.css"), html)
        insets.painter, document = Painter(press), press.lay_out(html, insets.images)
        document.fonts = insets.painter.fonts
        if metadata:
            describe(document.metadata, metadata)
        folios = [str(number) for number, _page in enumerate(document.pages, 1)]
        return bind(document, folios, attachments, "OneColumn")


class PageFillingListings(Insets):
    """Paints the pages of a long listing. WeasyPrint would take 4 ms and 170 kB for each row."""

    def __init__(self) -> None:
        super().__init__(_MEASURE_PT)

    def listing(self, listing: Listing, share_of_measure: float) -> Markup | None:
        characters = {character for row in listing.rows for text in row for character in text}
        if len(listing.rows) != _ROWS_TO_A_PAGE or not all(map(family_of, characters)):
            return None
        return super().listing(listing, share_of_measure)


def _in_pages(block: Block) -> list[Block]:
    if not isinstance(block, Listing) or len(block.rows) <= _MOST_ROWS_UNDIVIDED:
        return [block]
    starts = range(0, len(block.rows), _ROWS_TO_A_PAGE)
    return [replace(block, rows=block.rows[start : start + _ROWS_TO_A_PAGE]) for start in starts]


def leaflet_for_paper(title: str, blocks: Sequence[Block], insets: PageFillingListings) -> str:
    """Return HTML in which a character that the fonts lack is □: it may be from a file's name."""
    blocks = [part for block in blocks for part in _in_pages(block)]
    html = render("leaflet.html", title=title, blocks=blocks, on_paper=True, css="", insets=insets)
    return html.translate({ord(c): "□" for c in set(html) if c != "\n" and not family_of(c)})


def describe(own: Any, metadata: PdfMetadata) -> None:
    """Fill in WeasyPrint's metadata, and add the two fields that it lacks to its XMP."""
    own.title, own.description = metadata.title, metadata.description
    own.authors = [metadata.author] if metadata.author else []
    own.created = metadata.day.isoformat()
    fields = f"<dc:source>{escape(metadata.source)}</dc:source>" if metadata.source else ""
    if metadata.rights:
        rights = f'<rdf:li xml:lang="x-default">{escape(metadata.rights)}</rdf:li>'
        fields += f"<dc:rights><rdf:Alt>{rights}</rdf:Alt></dc:rights>"
    more = f'<rdf:Description rdf:about="">{fields}</rdf:Description></rdf:RDF>'.encode()
    usual = own.generate_rdf_metadata
    own.generate_rdf_metadata = lambda *options: usual(*options).replace(b"</rdf:RDF>", more)


def write_leaflet(path: Path, title: str, blocks: Sequence[Block]) -> None:
    """As HTML, PDF or text, by the file's suffix."""
    match path.suffix.lower():
        case ".html" | ".htm":
            write_file(path, leaflet_html(title, blocks))
        case ".pdf":
            with writing(path) as file:
                file.write(leaflet_pdf(title, blocks))
        case ".txt":
            write_file(path, harmless(blocks_text(blocks)) + "\n")
        case _:
            raise TablegenError(
                f"cannot tell what to write to {path}; end it in .html, .pdf or .txt"
            )
