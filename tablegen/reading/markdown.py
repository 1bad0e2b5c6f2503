"""Text to rows, with the LaTeX tables in it and the markup in its Markdown cells."""

import re
from collections.abc import Iterator

from tablegen.reading.delimited import text_rows
from tablegen.reading.latex_tables import has_latex_table, latex_parts
from tablegen.reading.latex_text import latex_text
from tablegen.reading.rows import Row
from tablegen.reading.spans import lowered, raised, tidy

__all__ = ["markdown_rows", "with_mathematics"]

_MARKUP = re.compile(r"[<&$\\*_`~^]")
_MATHEMATICS = re.compile(r"\$\$?([^$]+)\$\$?|\\\((.+?)\\\)")
_UNSEEN = re.compile(r"~~.+?~~|<(del|s)>.*?</\1>|<!--.*?-->|\[\^\w+\]")
_SHIFTED = re.compile(r"<(su[bp])>(.*?)</\1>", re.IGNORECASE)
_BREAK = re.compile(r"</?br\s*/?>", re.IGNORECASE)
_TAG = re.compile(r"</?(?:[biu]|em|strong|span|font|small|code|ins|mark)\b[^<>]*>", re.IGNORECASE)
_EMPHASIS = re.compile(r"(?<![\\*])(\*{1,3}|`|\b_{1,2})([^*`_\n]+)\1")


def markdown_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    for part in latex_parts(text, first_line) if has_latex_table(text) else [(text, first_line)]:
        if isinstance(part, Row):
            yield part
            continue
        for row in text_rows(*part):
            if row.separator == "|" and _MARKUP.search("".join(row.cells)):
                yield row._replace(cells=tuple(map(_cell_text, row.cells)))
            else:
                yield row


def with_mathematics(text: str) -> str:
    """With what stands between dollars as it prints."""
    return _MATHEMATICS.sub(lambda found: latex_text(found[1] or found[2]), text)


def _cell_text(source: str) -> str:
    from html import unescape

    text = _TAG.sub("", _UNSEEN.sub("", with_mathematics(source)))
    text = _SHIFTED.sub(
        lambda m: (raised if m[1].lower() == "sup" else lowered)(unescape(m[2])), text
    )
    text = _EMPHASIS.sub(r"\2", _BREAK.sub("\n", text))
    return tidy(unescape(re.sub(r"\\([-+.*_'\"()\[\]])", r"\1", text)))
