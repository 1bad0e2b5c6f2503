"""OTSL, in which document models write a table as one tag for each place of its grid."""

import re
from collections.abc import Iterator
from html import unescape

from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.markdown import cell_text, markdown_rows
from tablegen.reading.rows import Row

__all__ = ["otsl_rows"]

# A cell with text; a head of a column, a row or a section; an empty cell; one merged with the
# cell to its left, above it, or both; the end of a row.
_MARK = re.compile(r"<(fcel|ched|rhed|srow|corn|ecel|lcel|ucel|xcel|nl)\s*/?>")
_PLACE = re.compile(r"<loc(?:_\d+|ation\b[^<>]*)>|</(?:fcel|ched|rhed|srow)>")
_INLINE = "su[bp]|br|[bisu]|del|em|strong|span"
_DOCUMENT_TAG = re.compile(rf"</?(?!(?:{_INLINE})\b)[a-z][a-z_\d]*/?>|<\|\w+\|>")


def otsl_rows(text: str) -> Iterator[Row]:
    """Of bare OTSL, or of DocTags or Markdown with OTSL in it. The prose is read too."""
    if text.count("<otsl>") > text.count("</otsl>"):
        raise TablegenError(f"its last <otsl> never ends: {CUT_SHORT}")
    prose, *pieces = _MARK.split(_PLACE.sub("", text))
    yield from _prose_rows(prose, 1)
    line = first_line = 1 + prose.count("\n")
    cells: list[str] = []
    for mark, content in zip(pieces[::2], pieces[1::2], strict=True):
        first_line = first_line if cells else line
        own, end, prose = content.partition("</otsl>") if mark != "nl" else ("", "<nl>", content)
        if mark != "nl":
            cells.append(cell_text(_DOCUMENT_TAG.sub(" ", own)))
        if end:
            if any(cells):
                yield Row(first_line, tuple(cells), "")
            yield from _prose_rows(prose, line)
            cells = []
        line += content.count("\n")
    if any(cells):
        doubt = _("the file ends here, and may be cut short")
        yield Row(first_line, tuple(cells), "", doubts=("",) * (len(cells) - 1) + (doubt,))


def _prose_rows(text: str, first_line: int) -> Iterator[Row]:
    """Each element of DocTags is a line of its own, though the file may have them all on one."""
    for number, line in enumerate(text.split("\n"), first_line):
        for part in filter(str.strip, _DOCUMENT_TAG.split(line)):
            yield from markdown_rows(unescape(part), number)
