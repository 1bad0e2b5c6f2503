"""hOCR 1.2: HTML whose classes and titles give the words' places."""

import re
from collections.abc import Iterator
from itertools import groupby

from lxml import etree

from tablegen.collate.read.ocr.lines import Line, Page, bounds, doubt_of, number, word
from tablegen.collate.tokens import Box, Token
from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.style_sheets import UNSTYLED, Appearance, appearances, shown_text
from tablegen.reading.xml_files import Element, check_tree_size, line_number, too_deep

__all__ = ["hocr_pages"]

_WORD = re.compile(r"\bocrx?_word\b")
_LINE = re.compile(r"\bocrx?_(?:line|header|footer|caption|textfloat|pageno)\b")
_OTHER_READINGS = re.compile("lstm_choices|timestep|symbol")


def hocr_pages(text: str) -> Iterator[Page]:
    root = _parsed(text)
    styled = appearances(root)
    # A viewer's style sheet may hide all the text, to show the picture. That strikes none out.
    if not any(_is_shown(leaf, styled) for leaf in _leaves(root)):
        styled = appearances(root, without_sheets=True)
    pages = [e for e in root.iter() if "ocr_page" in e.get("class", "").split()]
    for page in pages or [root]:
        leaves = _leaves(page)
        runs = groupby(leaves, lambda leaf: leaf.getparent() if _is_word(leaf) else leaf)
        yield [
            Line([token for leaf in run for token in _word(leaf, styled)], _box(line), _angle(line))
            for line, run in runs
            if line is not None
        ]


def _parsed(text: str) -> Element:
    check_tree_size([text.encode()])
    # It may be HTML or XHTML, and a parser of HTML forgives a file that stops short.
    text = re.sub(r"<(title|script|div|span|p)\b([^<>]*)/>", r"<\1\2></\1>", text)
    for name in ("html", "div", "span"):
        if len(re.findall(rf"(?i)<{name}\b", text)) > len(re.findall(rf"(?i)</{name}\s*>", text)):
            raise TablegenError(f"a <{name}> in it never ends: {CUT_SHORT}")
    # The parser would stop at the first of several files that were joined.
    text = re.sub(r"(?i)</(?:body|html)\s*>", "", text)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(text.encode(), parser)
    if any("Excessive depth" in fault.message for fault in parser.error_log):
        raise too_deep()
    for element in root.iter():
        if _OTHER_READINGS.match(element.get("id", "")):
            element.set("hidden", "")
    return root


def _is_word(element: Element) -> bool:
    return bool(_WORD.search(element.get("class", "")))


def _leaves(element: Element) -> list[Element]:
    """Its words, and its lines that have none."""
    if _is_word(element):
        return [element]
    leaves = [leaf for child in element for leaf in _leaves(child)]
    return [element] if not leaves and _LINE.search(element.get("class", "")) else leaves


def _is_shown(leaf: Element, styled: dict[Element, Appearance]) -> bool:
    own = styled.get(leaf, UNSTYLED)
    return not (own.is_absent or own.look.is_hidden)


def _property(element: Element, name: str) -> str:
    found = re.search(rf"\b{name}\s([^;]*)", element.get("title", ""))
    return found[1].strip() if found else ""


def _box(element: Element) -> Box | None:
    return bounds(_property(element, "bbox").split())


def _angle(line: Element) -> float | None:
    stated = (_property(element, "textangle") for element in (line, *line.iterancestors()))
    return number(next(filter(None, stated), None))


def _word(leaf: Element, styled: dict[Element, Appearance]) -> list[Token]:
    text = shown_text(leaf, styled)
    if _is_word(leaf) and len(leaf):
        # A word's characters may each be on a line of their own.
        by_character = "cinfo" in leaf[0].get("class", "")
        text = re.sub(r"\s+" if by_character else r"\s*\n\s*", "", text)
    doubt = doubt_of(number(_property(leaf, "x_wconf")), 100)
    return word(text, line_number(leaf), _box(leaf), doubt)
