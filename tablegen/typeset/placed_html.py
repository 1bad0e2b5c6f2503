"""Placed pages as one HTML file, with real tables whose text stands where the paper has it."""

import base64
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from markupsafe import Markup, escape

from tablegen.prose import Block
from tablegen.typeset.faces import BOOK
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.ink import Phrase, Picture
from tablegen.typeset.placed import PlacedPage, PlacedPages
from tablegen.typeset.templating import render

__all__ = ["placed_html"]

_END = "</main>"


def placed_html(
    title: str, pages: PlacedPages, added: Sequence[Block], in_pairs: bool
) -> Iterator[str]:
    """Yield the file piece by piece. The added blocks follow the pages."""
    prose = render("leaflet.html", title=title, blocks=added, on_paper=False, css="", insets=None)
    fonts = font_faces("".join(pages.characters) + prose, pages.faces)
    whole = render("web/placed.html", title=title, added=added, fonts=fonts, in_pairs=in_pairs)
    before, end, after = whole.partition(_END)
    yield before
    for page in pages:
        yield render(
            "web/placed-page.html", page=page, loose=_loose(page), placed=_placed, source=_source
        )
    yield end + after


def _loose(page: PlacedPage) -> list[list[Phrase]]:
    """Return the lines that belong to no table, from the top down."""
    rows = (row for table in page.tables for row in (*table.head, *table.body))
    in_tables = {id(phrase) for row in rows for cell in row for phrase in cell.phrases}
    lines: dict[float, list[Phrase]] = {}
    for phrase in sorted(page.ink.phrases, key=lambda phrase: (phrase.baseline, phrase.left)):
        if id(phrase) not in in_tables:
            lines.setdefault(phrase.baseline, []).append(phrase)
    return list(lines.values())


def _placed(phrase: Phrase, page_width: float) -> Markup:
    """Make an element that scales with its page. web/placed.css has the rest of its style."""
    left, baseline, size = (
        100 * pt / page_width for pt in (phrase.left, phrase.baseline, phrase.size)
    )
    gaps = [round(gap, 2) for gap in phrase.gaps_em]
    usual = Counter(gaps).most_common(1)[0][0] if gaps else 0
    style = f"left:{left:.2f}cqw;top:{baseline - size:.2f}cqw;font-size:{size:.3f}cqw"
    style += f";scale:{phrase.stretch:.3f} 1;letter-spacing:{usual}em"
    if phrase.face != BOOK:
        style += f";--face:{phrase.face.name}"
    text = "".join(
        escape(character)
        if gap == usual
        else f'<span style="letter-spacing:{gap}em">{escape(character)}</span>'
        for character, gap in zip_longest(phrase.text, gaps, fillvalue=usual)
    )
    kind = "set editorial" if phrase.is_editorial else "set"
    return Markup(f'<span class="{kind}" style="{style}">{text}</span>')


def _source(picture: Picture) -> str:
    kind = "jpeg" if picture.is_jpeg else "png"
    return f"data:image/{kind};base64,{base64.b64encode(picture.file).decode()}"
