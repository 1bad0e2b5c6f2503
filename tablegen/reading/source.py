"""Opening a user's file, within the limits, and telling its form."""

import re
import sys
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.decoding import decode
from tablegen.reading.delimited import text_rows
from tablegen.reading.html_tables import html_rows, is_html
from tablegen.reading.pictures import is_picture
from tablegen.reading.rows import Document
from tablegen.reading.workbooks import is_workbook, workbook_rows

__all__ = ["Limits", "parse_document", "read_document"]

FILE_LIMIT_MB = 50
_LINE_END = re.compile("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_WORD = re.compile(r"[^\s,;|<>]+|[,;|](?=[,;|])")


class Limits(NamedTuple):
    """For a caller whose work on each line is heavy."""

    lines: int
    words: int


def read_document(path: str | Path, limits: Limits | None = None) -> Document:
    """A text file or workbook; "-" is standard input. Every error names the file."""
    return parse_document(_read_bytes(path), _name(path), limits)


def _name(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def _read_bytes(path: str | Path) -> bytes:
    limit = FILE_LIMIT_MB * 10**6
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise TablegenError(f"{path}: {error.strerror}; check the path") from error
    if len(data) > limit:
        raise TablegenError(f"{_name(path)}: it is over the limit of {FILE_LIMIT_MB} MB; split it")
    return data


def parse_document(data: bytes, name: str, limits: Limits | None = None) -> Document:
    """The form is told from the content, never from the name."""
    try:
        if is_picture(data):
            raise TablegenError(
                "this is an image or a PDF, where text or a workbook is needed; "
                "to read a scan, give its file's name to 'tablegen diff'"
            )
        if is_workbook(data):
            rows = workbook_rows(data)
            _check(rows, (cell for row in rows for cell in row.cells if cell), limits)
            document = Document(name, rows)
        else:
            text = _LINE_END.sub("\n", decode(data))
            _check(re.finditer("\n", text), _WORD.finditer(text), limits)
            if is_html(text):
                document = Document(name, html_rows(text))
            else:
                document = Document(name, list(text_rows(text)), not text[-1:].isspace())
        if not document.rows:
            raise TablegenError("it is empty; check that it was saved")
    except TablegenError as error:
        raise TablegenError(f"{name}: {error}") from error
    return document


def _check(lines: Iterable[object], words: Iterable[object], limits: Limits | None) -> None:
    counted = zip((lines, words), limits or (), ("lines", "words and figures"), strict=False)
    for things, most, noun in counted:
        if next(islice(things, most, None), None):
            raise TablegenError(f"it is over the limit of {most:,} {noun}; split it")
