"""The little markup of headings and prose: between dollar signs, $a_1$, $l^{-8}$.

Letters there are italic but for function names; _ and ^ lower and raise one character or a
{group}. Everything else, in or out of dollars, is plain text. `literal` shields a user's text.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from tablegen.tabulation.notation import SUPERSCRIPTS

__all__ = ["Span", "literal", "plain", "spans"]

_MATH = re.compile(r"(?<!\\)\$([^$]+)(?<!\\)\$")
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|(.))")


class Span(NamedTuple):
    text: str
    kind: Literal["text", "math", "sub", "sup"]


def literal(text: str) -> str:
    """Markup that prints exactly this text."""
    return text.replace("$", r"\$")


def spans(markup: str) -> Iterator[Span]:
    for index, part in enumerate(_MATH.split(markup)):
        if index % 2 == 0:
            yield Span(part.replace(r"\$", "$"), "text")
            continue
        done = 0
        for script in _SCRIPT.finditer(part):
            yield Span(part[done : script.start()], "math")
            yield Span(script[2] or script[3] or "", "sub" if script[1] == "_" else "sup")
            done = script.end()
        yield Span(part[done:], "math")


def plain(markup: str) -> str:
    """The text for a terminal, a bookmark or a CSV file: a1, B_f, 10⁻⁸."""
    return "".join(map(_plain_span, spans(markup)))


def _plain_span(span: Span) -> str:
    if span.kind == "sup":
        raised = span.text.translate(SUPERSCRIPTS)
        return raised if re.fullmatch(r"[-−+\d]*", span.text) else f"^{span.text}"
    return f"_{span.text}" if span.kind == "sub" and span.text[:1].isalpha() else span.text
