"""Parsing a user's XML, with no entities, DTDs or network."""

import functools
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from tablegen.errors import TablegenError
from tablegen.reading.limits import over_limit

if TYPE_CHECKING:
    from lxml.etree import _Element

__all__ = [
    "DEEPEST",
    "Element",
    "attribute",
    "attributes",
    "check_tree_size",
    "is_on",
    "line_number",
    "parse_xml",
    "root_name",
    "stream_elements",
    "tag",
    "too_deep",
]

Element: TypeAlias = "_Element"

DEEPEST = 256
"""Tags within tags, as in libxml2."""
_MOST_NODES = 4_000_000
"""Tags and attributes in one tree. Each takes some 150 bytes; 50 MB of OCR output has fewer."""
_SAFELY: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}
_ROOT = re.compile(
    r"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL,
)
# XML forbids these, but OCR programs write them.
_CONTROLS = [bytes([code]) for code in range(32) if code not in b"\t\n\r"]
_CONTROL_REFERENCE = re.compile(rb"&#0*(?:[0-8]|1[124-9]|2\d|3[01]|x0*(?i:[0-8bcef]|1[\da-f]));")


def root_name(text: str) -> str:
    """That of the tag which the text opens with, if any, less its prefix."""
    found = _ROOT.match(text)
    return found[1] if found else ""


def check_tree_size(blocks: Iterable[bytes]) -> None:
    """Refuse XML or HTML whose tree would fill the memory."""
    if sum(map(_count_nodes, blocks)) > _MOST_NODES:
        raise _too_many_nodes()


def _count_nodes(markup: bytes) -> int:
    return markup.count(b"<") - markup.count(b"</") + markup.count(b'="') + markup.count(b"='")


def _too_many_nodes() -> TablegenError:
    return over_limit(_MOST_NODES, "tags and attributes")


def parse_xml(text: str | bytes) -> Element:
    """Bytes are taken for UTF-8."""
    from lxml import etree

    data = text.lstrip().encode() if isinstance(text, str) else text
    _refuse_entities(data)
    check_tree_size([data])
    mark = "\ufffd".encode()
    for control in _CONTROLS:
        data = data.replace(control, mark) if control in data else data
    data = _CONTROL_REFERENCE.sub(mark, data)
    parser = etree.XMLParser(encoding="utf-8", **_SAFELY)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise _refusal(error.msg, error.lineno) from error
    # Where a DTD is named, an unknown entity is only a warning, and its text would be lost.
    for fault in parser.error_log:
        if "ENTITY" in fault.type_name:
            raise _refusal(fault.message, fault.line)
    return root


def stream_elements(blocks: Iterable[bytes], *names: str) -> Iterator[Element]:
    """Each element of these names, once it is whole. It is forgotten when the next is asked for."""
    from lxml import etree

    parser = etree.XMLPullParser(["end"], tag=["{*}" + name for name in names], **_SAFELY)
    held = 0
    try:
        for block in blocks:
            _refuse_entities(block)
            if (held := held + _count_nodes(block)) > _MOST_NODES:
                raise _too_many_nodes()
            parser.feed(block)
            for _, element in cast(Iterator[tuple[str, Any]], parser.read_events()):
                yield element
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]
                held = 0
        parser.close()
    except etree.XMLSyntaxError as error:
        raise _refusal(error.msg, error.lineno) from error


def too_deep(most: int = DEEPEST, things: str = "tags") -> TablegenError:
    return over_limit(most, f"{things} nested in one another", "save its table as CSV")


def _refuse_entities(data: bytes) -> None:
    if b"<!ENTITY" in data:
        raise TablegenError("its XML declares entities, which are not read; export it without them")


def _refusal(message: str, line: int | None) -> TablegenError:
    """For an error of libxml2's, which has limits of its own."""
    if "Excessive depth" in message:
        return too_deep()
    if re.search("(?i)too long|huge|limit exceeded", message):
        return over_limit(10, "MB in one text or attribute")
    return TablegenError(f"its XML is cut short or damaged at line {line}; copy or export it again")


def tag(element: Element) -> str:
    """Without its namespace, which each version of a format changes."""
    return _local(element.tag)


@functools.lru_cache(maxsize=1024)
def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def line_number(element: Element) -> int:
    return cast(int | None, element.sourceline) or 0


def attributes(element: Element) -> dict[str, str]:
    """By their names without namespaces. Of two that share a name, the first is kept."""
    return {_local(key): str(value) for key, value in reversed(element.items())}


def attribute(element: "Element | None", name: str) -> str | None:
    """In any namespace."""
    return None if element is None else attributes(element).get(name)


def is_on(switch: "Element | None") -> bool:
    """Whether an Office setting such as <strike/> is there, and is not turned off."""
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")
