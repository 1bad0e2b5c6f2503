"""Users' files as sheets of tokens."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from tablegen.collate.tokens import Sheet, Token
from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.reading import (
    Limits,
    Row,
    Text,
    check_limits,
    decode_text,
    naming,
    parse_document,
    read_bytes,
    source_name,
)
from tablegen.reading.forms import is_packed, ocr_form
from tablegen.reading.pictures import is_picture

__all__ = ["read_sheets"]

LIMITS = Limits(lines=400_000, words=3_000_000)
"""Over ten times the largest book."""
COLUMN_LIMIT = 200

_INVISIBLE = re.compile("[\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def read_sheets(path: str | Path, encoding: str | None = None) -> list[Sheet]:
    """Any file but a picture; "-" is standard input. Every error names the file."""
    name, data = source_name(path), read_bytes(path)
    with naming(name):
        text = None if is_packed(data) or is_picture(data) else decode_text(data, encoding)
        if text and (form := ocr_form(text.text)):
            return _ocr_sheets(name, text, form)
    document = parse_document(text or data, name, LIMITS)
    rows = _single_spaced(document.rows)
    with naming(name):
        return [
            Sheet(name, _clean(_lines(sheet)), document.notes, document.ends_in_line)
            for sheet in (list(run) for _, run in groupby(rows, lambda row: row.sheet))
        ]


def _ocr_sheets(name: str, text: Text, form: str) -> list[Sheet]:
    from tablegen.collate.read.ocr import doubt_of, ocr_pages

    if form == "Tesseract TSV":  # Its lines are its words. In XML, the limit on tags bounds them.
        LIMITS.check(lines=text.text.count("\n"))
    pages = [_clean(page) for page in ocr_pages(text.text, form)]
    # Some programs write a confidence of 0 where they have none.
    doubts = [word.doubt for page in pages for line in page for word in line]
    if all(doubt == doubt_of(0) for doubt in doubts):
        pages = [[[word._replace(doubt="") for word in line] for line in page] for page in pages]
    lines = (" ".join(word.text for word in line) for page in pages for line in page)
    check_limits("\n".join(lines), LIMITS)
    if not any(pages):
        raise TablegenError(f"this is {form} with no text in it; run the OCR program on the page")
    return [
        Sheet(f"{name}, page {number}" if len(pages) > 1 else name, page, text.notes)
        for number, page in enumerate(pages, 1)
        if page
    ]


def _single_spaced(rows: list[Row]) -> list[Row]:
    """A library's full text has two spaces after every word, the last of a line too."""
    lines = [row.line for row in rows if row.separator == " "]
    if 2 * sum(line.endswith(" ") for line in lines) <= len(lines):
        return rows
    gaps = Counter(len(gap) for line in lines for gap in re.findall(" +", line.strip()))
    if gaps[2] < 0.95 * gaps.total():
        return rows
    return [row._replace(line=row.line.replace("  ", " ").rstrip()) for row in rows]


def _lines(rows: Sequence[Row]) -> list[list[Token]]:
    for row in rows:
        beyond = "".join(row.cells[COLUMN_LIMIT:])
        if row.separator != " " and re.search(r"\d", beyond):
            raise TablegenError(
                f"line {row.number} is over the limit of {COLUMN_LIMIT} columns; split the table"
            )
    return [line for row in rows for line in _row_lines(row)]


def _row_lines(row: Row) -> Iterator[list[Token]]:
    """A row whose cells have several lines is several lines."""
    if row.separator == " ":
        yield [Token(row.line, row.number)]
    elif "\n" not in "".join(row.cells) and not row.doubts:
        yield [Token(text, row.number, n) for n, text in enumerate(row.cells[:COLUMN_LIMIT])]
    else:
        cells = [cell.split("\n") for cell in row.cells[:COLUMN_LIMIT]]
        heights = Counter(len(cell) for cell in cells if re.search(r"\d", "".join(cell)))
        usual = max(heights, key=lambda height: (heights[height], height), default=1)
        for place in range(max(map(len, cells))):
            line = []
            for field, cell in enumerate(cells):
                text = cell[place].strip() if place < len(cell) else ""
                is_odd = len(cell) != usual and re.search(r"\d", text)
                doubt = _("its cell has more or fewer lines than the others in its row")
                own = row.doubts[field] if row.doubts else ""
                line.append(Token(text, row.number, field, doubt=doubt if is_odd else own))
            yield line


def _clean(lines: list[list[Token]]) -> list[list[Token]]:
    """Less blank lines. A control character may stand for a sign, so it leaves a mark."""

    def printable(token: Token) -> Token:
        text = _CONTROL.sub(lambda c: "  " if c[0].isspace() else "\ufffd", token.text)
        return token._replace(text=_INVISIBLE.sub("", text))

    cleaned = ([t if t.text.isprintable() else printable(t) for t in line] for line in lines)
    return [line for line in cleaned if any(token.text.strip() for token in line)]
