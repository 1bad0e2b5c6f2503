"""A few loose pages in the books' style: a worksheet, or an errata slip."""

import functools
from collections.abc import Sequence
from pathlib import Path

from tablegen.errors import TablegenError
from tablegen.files import harmless, write_file, writing
from tablegen.prose import Block
from tablegen.typeset.fonts import family_of, font_faces
from tablegen.typeset.press import Press, printing, write_pdf
from tablegen.typeset.templating import render
from tablegen.typeset.text import blocks_text

__all__ = ["leaflet_html", "leaflet_pdf", "write_leaflet"]


def leaflet_html(title: str, blocks: Sequence[Block]) -> str:
    """One file, with its fonts inside."""
    page = functools.partial(render, "leaflet.html", title=title, blocks=blocks, on_paper=False)
    return page(css=font_faces(page(css="")) + render("web/style.css"))


def leaflet_pdf(title: str, blocks: Sequence[Block]) -> bytes:
    """A character that the fonts lack is printed as □, since it may be from a file's name."""
    with printing():
        html = render("leaflet.html", title=title, blocks=blocks, on_paper=True, css="")
        html = html.translate({ord(c): "□" for c in set(html) if c != "\n" and not family_of(c)})
        return write_pdf(Press(render("print/leaflet.css"), html).lay_out(html))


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
