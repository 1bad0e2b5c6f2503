"""The little markup of headings and prose: between dollar signs, $a_1$, $l^{-8}$.

Letters there are italic but for function names; _ and ^ lower and raise one character or a
{group}. A LaTeX command for one symbol, such as \\pi or \\int, prints it. Everything else, in or
out of dollars, is plain text. `literal` shields a user's text.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from tablegen.errors import TablegenError
from tablegen.tabulation.notation import SUPERSCRIPTS

__all__ = ["Span", "check_markup", "literal", "plain", "spans"]

_MATH = re.compile(r"(?<!\\)\$([^$]+)(?<!\\)\$")
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|(.))")
_COMMAND = re.compile(r"\\([A-Za-z]+|[,;]) ?")
_FUNCTION = re.compile("(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|log|lg|ln|exp|max|min")


class Span(NamedTuple):
    text: str
    kind: Literal["text", "math", "sub", "sup"]


def literal(text: str) -> str:
    """Markup that prints exactly this text."""
    return text.replace("$", r"\$")


def spans(markup: str) -> Iterator[Span]:
    for index, source in enumerate(_MATH.split(markup)):
        if index % 2 == 0:
            yield Span(source.replace(r"\$", "$"), "text")
            continue
        part, done = _COMMAND.sub(lambda command: _symbol(command[1]) or command[0], source), 0
        for script in _SCRIPT.finditer(part):
            yield Span(part[done : script.start()], "math")
            yield Span(script[2] or script[3] or "", "sub" if script[1] == "_" else "sup")
            done = script.end()
        yield Span(part[done:], "math")


def _symbol(command: str) -> str:
    """Return what a LaTeX command prints, or nothing if that is more than a symbol or a name."""
    from latex2mathml.symbols_parser import convert_symbol

    if command in ",;":
        return " "
    if _FUNCTION.fullmatch(command):
        return f"{command} "
    code = convert_symbol(f"\\{command}")
    symbol = chr(int(code, 16)) if code else ""
    # Accents and roots reach over an argument, which a line of type cannot do.
    reaches_over = symbol and (unicodedata.combining(symbol) or symbol in "√∛∜⏞⏟")
    return "" if reaches_over else unicodedata.normalize("NFKC", symbol)


def check_markup(markup: str) -> None:
    """Refuse a LaTeX command that would be printed as it is typed."""
    for index, part in enumerate(_MATH.split(markup.replace(r"\$", ""))):
        for command in _COMMAND.findall(part):
            if index % 2 == 0 and len(command) > 1 and _symbol(command):
                raise TablegenError(f"in {markup}, put \\{command} between dollar signs")
            if index % 2 and not _symbol(command):
                raise TablegenError(
                    f"\\{command} cannot be set in the line {markup}; "
                    "display it over the table with formula="
                )


def plain(markup: str) -> str:
    """The text for a terminal, a bookmark or a CSV file: a1, B_f, 10⁻⁸."""
    return "".join(map(_plain_span, spans(markup)))


def _plain_span(span: Span) -> str:
    if span.kind == "sup":
        raised = span.text.translate(SUPERSCRIPTS)
        return raised if re.fullmatch(r"[-−+\d]*", span.text) else f"^{span.text}"
    return f"_{span.text}" if span.kind == "sub" and span.text[:1].isalpha() else span.text
