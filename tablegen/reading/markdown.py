"""Text to rows, with the LaTeX tables in it and the markup in its Markdown cells."""

import re
from collections.abc import Iterator
from html import unescape

from tablegen.reading.delimited import text_rows
from tablegen.reading.latex_tables import has_latex_table, latex_parts
from tablegen.reading.latex_text import latex_text
from tablegen.reading.looks import lowered, raised
from tablegen.reading.rows import Row
from tablegen.reading.spans import tidy

__all__ = ["cell_text", "markdown_rows", "with_mathematics"]

_MARKUP = re.compile(r"[<&$\\*_`~^]")
_MATHEMATICS = re.compile(r"\$\$?([^$]+)\$\$?|\\\((.+?)\\\)")
_UNSEEN = re.compile(r"~~.+?~~|<!--.*?-->|\[\^\w+\]")
_BREAK = re.compile(r"</?br\s*/?>", re.IGNORECASE)
_INLINE_TAGS = "[bisu]|su[bp]|del|strike|em|strong|span|font|small|code|ins|mark"
_OTHER_ANGLE = re.compile(rf"<(?!/?(?:{_INLINE_TAGS})\b[^<>]*>)", re.IGNORECASE)
# Pandoc's raised and lowered text. A lone tilde or caret is left alone.
_SHIFTED = re.compile(r"([~^])([-−\w]+)\1")
_EMPHASIS = re.compile(r"(?<![\\*])(\*{1,3}|`|\b_{1,2})([^*`_\n]+)\1")


def markdown_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    for part in latex_parts(text, first_line) if has_latex_table(text) else [(text, first_line)]:
        if isinstance(part, Row):
            yield part
            continue
        for row in text_rows(*part):
            if row.separator == "|" and _MARKUP.search("".join(row.cells)):
                yield row._replace(cells=tuple(map(cell_text, row.cells)))
            else:
                yield row


def with_mathematics(text: str) -> str:
    """With what stands between dollars as it prints."""
    return _MATHEMATICS.sub(lambda found: latex_text(found[1] or found[2]), text)


def cell_text(source: str) -> str:
    """What a cell of Markdown shows. A tag that is not known stays as it is written."""
    if not _MARKUP.search(source):
        return tidy(source)
    text = _BREAK.sub("\n", _UNSEEN.sub("", with_mathematics(source)))
    text = _SHIFTED.sub(lambda m: raised(m[2]) if m[1] == "^" else lowered(m[2]), text)
    text = re.sub(r"\\([-+.*_'\"()\[\]])", r"\1", _EMPHASIS.sub(r"\2", text))
    if "<" not in text:
        return tidy(unescape(text))
    from tablegen.reading.html_trees import parse_html
    from tablegen.reading.style_sheets import appearances, shown_text

    root = parse_html(_OTHER_ANGLE.sub("&lt;", text))
    return tidy(shown_text(root, appearances(root)))
