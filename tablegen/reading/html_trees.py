"""HTML as a tree, with the tags that it may leave out put in, and with its line numbers."""

import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.xml_files import DEEPEST, check_tree_size, too_deep

__all__ = ["BLOCKS", "CELLS", "ROW_GROUPS", "Node", "parse_html"]

CELLS = {"td", "th"}
ROW_GROUPS = {"thead", "tbody", "tfoot"}
BLOCKS = {
    *("p", "div", "li", "dd", "dt", "pre", "caption", "title", "header", "footer", "section"),
    *(f"h{level}" for level in range(1, 7)),
}
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr"}
_TABLE_PARTS = {*CELLS, *ROW_GROUPS, "tr", "table"}
# For each tag: the open tags that it closes, and those past which it does not look for them.
_CLOSES = {
    **dict.fromkeys(CELLS, ({*CELLS, "caption", "colgroup"}, {"tr", "table"})),
    "tr": ({*CELLS, "tr", "caption", "colgroup"}, {"table"}),
    **dict.fromkeys(ROW_GROUPS, ({*CELLS, *ROW_GROUPS, "tr", "caption", "colgroup"}, {"table"})),
    **dict.fromkeys([*BLOCKS, "table", "ul", "ol"], ({"p"}, {*CELLS, "table"})),
    "li": ({"li", "p"}, {*CELLS, "ul", "ol"}),
    **dict.fromkeys(["dd", "dt"], ({"dd", "dt", "p"}, {*CELLS, "dl"})),
    "option": ({"option"}, {"select"}),
    "body": ({"head"}, set()),
}


class Node(Element):
    """An element that knows the lines on which its tag, its text and its tail begin."""

    line = text_line = tail_line = 1


def parse_html(text: str) -> Node:
    """A whole page, a fragment, or tags set among other text."""
    check_tree_size([text.encode(errors="replace")])
    builder = _Builder()
    # HTML takes <![…> for a comment, where Python's parser may fail on it.
    builder.feed(re.sub(r"<!\[(?!CDATA\[)", "<! [", text))
    builder.close()
    builder.keep_text()
    for node in builder.open:
        if node.tag in ("table", "pre"):
            raise TablegenError(f"its last <{node.tag}> never ends: {CUT_SHORT}")
    return builder.open[0]


class _Builder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Node("html")]
        self._last_closed: Node | None = None
        self._text: list[str] = []
        self._text_line = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in reversed(attrs)}
        if tag == "html":
            self.open[0].attrib.update(given)
            return
        if tag in _CLOSES:
            self._close(*_CLOSES[tag])
        # A style sheet may name the parts of a table that the page leaves out.
        if tag in ("tr", *CELLS) and self.open[-1].tag == "table":
            self._open("tbody", {})
        if tag in CELLS and self._innermost_table_part() != "tr":
            self._open("tr", {})
        self._open(tag, given)
        if tag in _VOID:
            self._last_closed = self.open.pop()

    def handle_endtag(self, tag: str) -> None:
        # A stray end tag reaches no further than its cell, or if it is a table's, its table.
        self._close({tag}, {"table"} if tag in _TABLE_PARTS else {*CELLS, "table"}, only_one=True)

    def handle_data(self, data: str) -> None:
        if not self._text:
            self._text_line = self.getpos()[0]
        self._text.append(data)

    def keep_text(self) -> None:
        """Put the text since the last tag into the tree."""
        if not self._text:
            return
        if self._last_closed is None:
            self.open[-1].text, self.open[-1].text_line = "".join(self._text), self._text_line
        else:
            self._last_closed.tail = "".join(self._text)
            self._last_closed.tail_line = self._text_line
        self._text.clear()

    def _innermost_table_part(self) -> str:
        return next((node.tag for node in reversed(self.open) if node.tag in _TABLE_PARTS), "")

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.open) > DEEPEST:
            raise too_deep()
        self.keep_text()
        node = Node(tag, attributes)
        node.line = self.getpos()[0]
        self.open[-1].append(node)
        self.open.append(node)
        self._last_closed = None

    def _close(self, tags: set[str], barriers: set[str], *, only_one: bool = False) -> None:
        for depth in range(len(self.open) - 1, 0, -1):
            tag = self.open[depth].tag
            if tag in tags:
                self.keep_text()
                self._last_closed = self.open[depth]
                del self.open[depth:]
                if only_one:
                    return
            elif tag in barriers:
                return
