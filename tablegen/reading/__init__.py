"""Users' files as rows of text, whatever their encoding and form."""

from tablegen.reading.rows import Document, Row
from tablegen.reading.source import parse_document, read_bytes, read_document

__all__ = ["Document", "Row", "parse_document", "read_bytes", "read_document"]
