"""Users' files as rows of text, whatever their encoding and form."""

from tablegen.reading.decoding import Text, decode_text
from tablegen.reading.limits import Limits, check_limits
from tablegen.reading.rows import Document, Row
from tablegen.reading.source import (
    RowStream,
    naming,
    parse_document,
    read_bytes,
    read_document,
    source_name,
    stream_rows,
)

__all__ = [
    "Document",
    "Limits",
    "Row",
    "RowStream",
    "Text",
    "check_limits",
    "decode_text",
    "naming",
    "parse_document",
    "read_bytes",
    "read_document",
    "source_name",
    "stream_rows",
]
