"""Users' files as rows of text, whatever their encoding and form."""

from tablegen.reading.rows import Document, Row
from tablegen.reading.source import Limits, parse_document, read_document

__all__ = ["Document", "Limits", "Row", "parse_document", "read_document"]
