"""Users' files as sheets of tokens."""

from itertools import groupby
from pathlib import Path

from tablegen.collate.tokens import Sheet, Token
from tablegen.reading import Limits, Row, read_document

__all__ = ["read_sheets"]

LIMITS = Limits(lines=400_000, words=3_000_000)
"""Over ten times the largest book."""


def read_sheets(path: str | Path, encoding: str | None = None) -> list[Sheet]:
    """Any file but a picture; "-" is standard input. Every error names the file."""
    document = read_document(path, LIMITS, encoding)
    return [
        Sheet(document.name, [_tokens(row) for row in rows], document.notes, document.ends_in_line)
        for _, rows in groupby(document.rows, lambda row: row.sheet)
    ]


def _tokens(row: Row) -> list[Token]:
    if row.separator == " ":
        return [Token(row.line, row.number)]
    return [Token(text, row.number, field) for field, text in enumerate(row.cells)]
