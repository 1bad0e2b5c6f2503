"""Opening a user's file, within the limits, and telling its form."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.decoding import Text, decode_text, file_encoding, text_blocks
from tablegen.reading.delimited import line_rows, ruling_separator
from tablegen.reading.forms import is_marked_up, is_packed, marked_up_rows, packed_rows
from tablegen.reading.limits import (
    FILE_MB,
    LONGEST_LINE,
    Limits,
    check_limits,
    check_line,
    over_limit,
)
from tablegen.reading.pictures import is_picture
from tablegen.reading.program_text import is_hexadecimal
from tablegen.reading.rows import Document, Purpose, Row

__all__ = [
    "RowStream",
    "naming",
    "parse_document",
    "read_bytes",
    "read_document",
    "source_name",
    "stream_rows",
]

_RULING_LINES = 2000
_SIGNATURE_BYTES = 512
_EMPTY = "it is empty; check that it was saved"


class RowStream(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    """Each call starts again from the top."""
    last_line: int
    notes: tuple[str, ...]
    ends_in_line: bool = False
    has_sheets: bool = False
    """The rows come from several sheets."""


def source_name(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before any error."""
    try:
        yield
    except TablegenError as error:
        raise TablegenError(f"{name}: {error}") from error
    except RecursionError:
        raise TablegenError(f"{name}: its markup is nested too deeply; save it as CSV") from None


def read_bytes(path: str | Path) -> bytes:
    """A whole file, within the limit; "-" is standard input."""
    with naming(source_name(path)), ExitStack() as stack:
        return _whole(_open(path, stack))


def read_document(
    path: str | Path, limits: Limits | None = None, encoding: str | None = None
) -> Document:
    """A text file or workbook; "-" is standard input. Every error names the file."""
    return parse_document(read_bytes(path), source_name(path), limits, encoding)


def parse_document(
    data: bytes | Text, name: str, limits: Limits | None = None, encoding: str | None = None
) -> Document:
    """The form is told from the content, never from the name."""
    with naming(name):
        if isinstance(data, bytes):
            _refuse_picture(data)
        if isinstance(data, bytes) and is_packed(data):
            rows, notes = packed_rows(data, Purpose.PAGE, limits)
            if limits:
                filled = sum(len(row.cells) - row.cells.count("") for row in rows)
                limits.check(lines=len(rows), words=filled)
            document = Document(name, rows, notes=notes)
        else:
            text, notes = decode_text(data, encoding) if isinstance(data, bytes) else data
            check_limits(text, limits)
            rows, more_notes = marked_up_rows(text, Purpose.PAGE, limits)
            is_open = bool(rows and rows[-1].separator and text[-1].strip().strip(">}"))
            document = Document(name, rows, is_open, notes + more_notes)
        if not document.rows:
            raise TablegenError(_EMPTY)
        if is_hexadecimal(cell for row in document.rows for cell in row.cells):
            raise TablegenError(
                "this is a hexadecimal table, which is not read; "
                "tablegen reads decimal and sexagesimal figures"
            )
    return document


@contextmanager
def stream_rows(
    path: str | Path, encoding: str | None, vet: Callable[[str], None]
) -> Iterator[RowStream]:
    """The rows on show in a file. Plain text may be of any length, and is never held whole.

    `vet` may refuse the file, from its opening: as text, or else with a character for a byte.
    """
    with ExitStack() as stack:
        with naming(source_name(path)):
            file = _open(path, stack)
            if not file.seekable() or file.tell():
                pipe, file = file, stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(pipe, file)
            stream = _stream(file, encoding, vet)
            if not next(stream.rows(), None):
                raise TablegenError("; ".join(stream.notes) or _EMPTY)
        yield stream


def _stream(file: IO[bytes], stated: str | None, vet: Callable[[str], None]) -> RowStream:
    file.seek(0)
    signature = file.read(_SIGNATURE_BYTES)
    vet(signature.decode("latin-1"))
    _refuse_picture(signature)
    file.seek(0)
    if is_packed(signature):
        return _held(*packed_rows(_whole(file), Purpose.LIST))
    encoding = file_encoding(file, stated)
    opening = next(text_blocks(file, encoding))
    vet(opening)
    if is_marked_up(opening):
        file.seek(0)
        text = decode_text(_whole(file), stated).text
        rows, notes = marked_up_rows(text, Purpose.LIST)
        return _held(rows, encoding.notes + notes)

    def lines() -> Iterator[str]:
        rest = ""
        for block in text_blocks(file, encoding):
            *whole, rest = (rest + block).split("\n")
            yield from whole
            if len(rest) > LONGEST_LINE:
                break  # It is refused below.
        yield rest

    # Read through once, so that damage is found before any result is written.
    count, last = 0, ""
    for count, last in enumerate(lines(), 1):
        check_line(count, last)
    ruling = ruling_separator(islice(lines(), _RULING_LINES))
    is_open = bool(last) and not last[-1].isspace()
    return RowStream(lambda: line_rows(lines(), ruling), count, encoding.notes, is_open)


def _held(rows: list[Row], notes: tuple[str, ...]) -> RowStream:
    last = max((row.number for row in rows), default=0)
    return RowStream(rows.__iter__, last, notes, has_sheets=len({row.sheet for row in rows}) > 1)


def _open(path: str | Path, stack: ExitStack) -> IO[bytes]:
    try:
        return sys.stdin.buffer if str(path) == "-" else stack.enter_context(Path(path).open("rb"))
    except OSError as error:
        raise TablegenError(f"{error.strerror}; check the path") from error


def _whole(file: IO[bytes]) -> bytes:
    limit = FILE_MB * 10**6
    if len(data := file.read(limit + 1)) > limit:
        raise over_limit(FILE_MB, "MB")
    return data


def _refuse_picture(data: bytes) -> None:
    if is_picture(data):
        raise TablegenError(
            "this is an image or a PDF, where text or a workbook is needed; "
            "to read a scan, give its file's name to 'tablegen diff'"
        )
