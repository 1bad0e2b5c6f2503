"""Bytes to text, whole or a line at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.encodings import Encoding, guess_encoding, marked_encoding, named_encoding

__all__ = ["CUT_SHORT", "Text", "decode_text", "file_encoding", "text_blocks"]

CUT_SHORT = "the file is cut short; copy or save it again"
_BINARY = (
    "this is not text or a workbook, or it is damaged by NUL or other control characters; "
    "save it as CSV, plain text or xlsx"
)
_BLOCK_BYTES = 1 << 18
_OPENING_BYTES = 4000
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LINE_ENDS = "\r\r\n", "\r\n", *"\r\x0b\x0c\x85\u2028\u2029"


class Text(NamedTuple):
    text: str
    notes: tuple[str, ...]
    """That the encoding was a guess, if it was."""


def decode_text(data: bytes, encoding: str | None = None) -> Text:
    """The text, with every line end as a line feed."""
    file = io.BytesIO(data)
    found = file_encoding(file, encoding)
    return Text("".join(text_blocks(file, found)), found.notes)


def file_encoding(file: IO[bytes], stated: str | None = None) -> Encoding:
    """A byte-order mark outranks the stated encoding, which may be meant for other files."""
    named = None if stated is None else named_encoding(stated)
    file.seek(0)
    opening = file.read(_OPENING_BYTES)
    if found := marked_encoding(opening) or named:
        return found
    if b"\0" in opening or not (found := guess_encoding(opening, _foreign_lines(file))):
        raise TablegenError(_BINARY)
    return found


def _foreign_lines(file: IO[bytes]) -> Iterator[bytes]:
    """Those that are not ASCII. One longer than a block is joined again."""
    held: list[bytes] = []
    for block in chain(_byte_blocks(file), [b""]):
        held.append(block)
        if not block or block.endswith((b"\n", b"\r")):
            lines, held = b"".join(held), []
            if not lines.isascii():
                yield from (line for line in lines.splitlines(True) if not line.isascii())


def text_blocks(file: IO[bytes], encoding: Encoding) -> Iterator[str]:
    """The text from its start, a block at a time, with every line end as a line feed."""
    decoder = codecs.getincrementaldecoder(encoding.name)()
    held = ""
    for block in _byte_blocks(file):
        try:
            if encoding.is_mixed:
                text = held + "".join(map(encoding.decode_line, block.splitlines(True)))
            else:
                text = held + decoder.decode(block)
        except UnicodeError:
            raise TablegenError(
                f"it is damaged, or not in {encoding.name}; "
                "name its encoding with --encoding, or save it again as UTF-8"
            ) from None
        if "\0" in text or len(_CONTROLS.findall(text)) > 2 + len(text) / 50:
            raise TablegenError(_BINARY)
        # A line feed may follow in the next block, and DOS ended a file with Ctrl-Z.
        body = text.rstrip("\r\x1a")
        held = text[len(body) :]
        # Joined files have a mark at each seam.
        yield _with_line_feeds(body.replace("\ufeff", ""))
    if decoder.getstate()[0]:
        raise TablegenError(f"it ends in the middle of a character: {CUT_SHORT}")
    yield "\n" * held.count("\r")


def _with_line_feeds(text: str) -> str:
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    return text


def _byte_blocks(file: IO[bytes]) -> Iterator[bytes]:
    """Each ends with a line, so that a line can be decoded alone. Several may be read at once."""
    place = 0
    while file.seek(place) == place and (block := file.read(_BLOCK_BYTES)):
        if len(block) == _BLOCK_BYTES:
            block = block[: max(block.rfind(b"\n"), block.rfind(b"\r")) + 1 or None]
        place += len(block)
        yield block
