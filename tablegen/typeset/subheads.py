"""The type of the prose's subheads: a sans serif, as Chinese books have, so that they stand out."""

import re
from collections.abc import Iterable
from html import unescape

from tablegen.language import current_language
from tablegen.typeset.faces import Face, face_file, glyph_of
from tablegen.typeset.fonts import HAN, HAN_SANS, family_of, subset

__all__ = ["LATIN_SANS", "subhead_fonts"]

LATIN_SANS = "Book Subhead"
# The Chinese font has one weight. Figures among its characters must not be much heavier.
_WEIGHTS = {"en": 600, "zh": 500}
_SUBHEAD = re.compile(r'<h[23] class="subhead">(.*?)</h[23]>', re.DOTALL)


def subhead_fonts(pages: Iterable[str]) -> dict[str, bytes]:
    """Font files by the families that prose.css names, cut down to these HTML pages' subheads."""
    characters = {c for page in pages for head in _SUBHEAD.findall(page) for c in unescape(head)}
    if not characters:
        return {}
    face = Face("sans", _WEIGHTS[current_language()])
    fonts = {LATIN_SANS: face_file(face, (c for c in characters if glyph_of(c, face)))}
    if han := [c for c in characters if family_of(c) == HAN]:
        fonts[HAN_SANS] = subset(HAN_SANS, han)
    return fonts
