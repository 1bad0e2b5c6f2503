"""Markup as HTML, and how wide it prints."""

import functools
import re
import unicodedata
from collections.abc import Callable

from markupsafe import Markup, escape

from tablegen.tabulation.markup import Span, spans
from tablegen.typeset.faces import BOOK, Face
from tablegen.typeset.fonts import advance

__all__ = ["SCRIPT_SIZE", "italic", "markup_html", "markup_width", "text_width"]

SCRIPT_SIZE = 0.7  # as in prose.css
_UPRIGHT = re.compile(r"((?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|tg|log|lg|ln|exp|max|min|I{2,3}|IV)")


@functools.cache
def italic(character: str) -> str:
    """The math font has no italic face; it keeps its italics among Unicode's math letters."""
    if character == "h":
        return "ℎ"
    found = re.fullmatch(
        r"(?:LATIN (CAPITAL|SMALL)|GREEK (SMALL)) LETTER (\w+)", unicodedata.name(character, "")
    )
    try:
        name = f"MATHEMATICAL ITALIC {found[1] or found[2]} {found[3]}" if found else ""
        return unicodedata.lookup(name)
    except KeyError:
        return character


def _printed(span: Span) -> str:
    if span.kind == "text":
        return span.text
    parts = _UPRIGHT.split(span.text.replace("-", "−"))
    return "".join(part if i % 2 else "".join(map(italic, part)) for i, part in enumerate(parts))


@functools.lru_cache(4096)
def markup_html(markup: str) -> Markup:
    """Everything that is not markup is escaped."""
    parts = []
    for span in spans(markup):
        text = escape(_printed(span))
        parts.append(f"<{span.kind}>{text}</{span.kind}>" if span.kind in ("sub", "sup") else text)
    return Markup("".join(parts).replace("\n", "<br>"))


def text_width(text: str, face: Face = BOOK) -> float:
    """In ems, with kerning off."""
    return sum(map(_advance_in(face), text))


@functools.cache
def _advance_in(face: Face) -> Callable[[str], float]:
    """Looking a character up by itself is several times faster than with its face."""
    return functools.cache(functools.partial(advance, face=face))


@functools.lru_cache(4096)
def markup_width(markup: str, face: Face = BOOK) -> float:
    """Of its widest line, in ems."""
    return max(
        sum(
            text_width(_printed(span), face) * (SCRIPT_SIZE if span.kind in ("sub", "sup") else 1)
            for span in spans(line)
        )
        for line in markup.split("\n")
    )
