"""Parsing a user's XML, with no entities, DTDs or network."""

import re
from typing import TYPE_CHECKING, TypeAlias, cast

from tablegen.errors import TablegenError

if TYPE_CHECKING:
    from lxml.etree import _Element

__all__ = ["Element", "attribute", "line_number", "parse_xml", "root_name", "tag"]

Element: TypeAlias = "_Element"

_ROOT = re.compile(
    r"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL,
)
# XML forbids these, but OCR programs write them.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#0*(?:[0-8]|1[124-9]|2\d|3[01]|x0*(?:[0-8bcef]|1[\da-f]));",
    re.IGNORECASE,
)


def root_name(text: str) -> str:
    """That of the tag which the text opens with, if any, less its prefix."""
    found = _ROOT.match(text)
    return found[1] if found else ""


def parse_xml(text: str) -> Element:
    from lxml import etree

    if "<!ENTITY" in text:
        raise TablegenError("its XML declares entities, which are not read; export it without them")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(_CONTROL.sub("\ufffd", text).lstrip().encode(), parser)
        # Where a DTD is named, an unknown entity is only a warning, and its text would be lost.
        faults = [e.line for e in parser.error_log if "ENTITY" in e.type_name]
    except etree.XMLSyntaxError as error:
        faults = [error.lineno]
    if faults:
        raise TablegenError(
            f"its XML is cut short or damaged at line {faults[0]}; copy or export it again"
        )
    return root


def tag(element: Element) -> str:
    """Without its namespace, which each version of a format changes."""
    return element.tag.rpartition("}")[2]


def line_number(element: Element) -> int:
    return cast(int | None, element.sourceline) or 0


def attribute(element: "Element | None", name: str) -> str | None:
    """In any namespace."""
    pairs = () if element is None else element.items()
    return next((str(value) for key, value in pairs if str(key).rpartition("}")[2] == name), None)
