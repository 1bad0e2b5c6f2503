"""HTML to rows: a whole page, or tables set among Markdown as OCR programs write them."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.markdown import markdown_rows, with_mathematics
from tablegen.reading.rows import Row
from tablegen.reading.spans import Cell, Spans, count, lowered, raised

__all__ = ["html_rows"]

_BLOCKS = re.compile(r"p|div|h\d|li|pre|caption|title|header|footer|section")
_STRUCTURE = ("table", "thead", "tbody", "tfoot", "tr", "td", "th")
_VOID = ("br", "hr", "img", "input", "meta", "link", "col", "wbr")
_UNSEEN = ("script", "style", "del", "s", "strike", "annotation", "rt")
_UNSEEN_STYLE = re.compile(r"display:\s*none|visibility:\s*hidden|^reference\b")


def html_rows(text: str) -> list[Row]:
    parser = _Parser()
    parser.feed(text)
    parser.close()
    if len(parser.tables) > 1:
        raise TablegenError(f"its last <table> never ends: {CUT_SHORT}")
    if any(tag == "pre" for tag, _ in parser.open):
        raise TablegenError(f"its last <pre> never ends: {CUT_SHORT}")
    parser.end_row()
    parser.end_prose()
    return parser.rows


@dataclass
class _Table:
    spans: Spans = field(default_factory=Spans)
    cells: list[Cell] = field(default_factory=list)
    """Those of the row being read."""
    line: int = 1
    is_open: bool = False
    """A row has begun. Even one with no cells uses up a row of each span."""


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.tables = [_Table()]
        """Those that are open, after one for cells that were copied without their table."""
        self._prose: list[str] = []
        self._prose_line = 1
        self.open: list[tuple[str, bool]] = []
        """The open tags from the first that alters its text, and whether each hides it."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given, table = dict(attrs), self.tables[-1]
        if tag in _STRUCTURE:
            self.open.clear()
            self.end_prose()
        if tag == "table":
            self.tables.append(_Table())
        elif tag in ("td", "th"):
            if not table.cells:
                table.line = self.getpos()[0]
            # A rowspan of 0 runs to the end of its group of rows.
            rows = 10**6 if given.get("rowspan") == "0" else count(given.get("rowspan"))
            table.cells.append(Cell("", count(given.get("colspan")), rows))
        elif tag in _STRUCTURE:
            self._end_rows(tag)
            table.is_open = tag == "tr"
        elif tag == "br":
            in_markdown_row = "".join(self._prose[-200:]).rpartition("\n")[2].startswith("|")
            self._write("<br>" if in_markdown_row else "\n")
        elif tag not in _VOID:
            styles = (given.get(name) or "" for name in ("style", "class"))
            is_unseen = (
                tag in _UNSEEN or "hidden" in given or any(map(_UNSEEN_STYLE.search, styles))
            )
            if is_unseen or self.open or tag in ("sup", "sub", "pre"):
                self.open.append((tag, is_unseen))
            self._end_block(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in _STRUCTURE:
            self.open.clear()
            if tag not in ("td", "th"):
                self._end_rows(tag)
            if tag == "table" and len(self.tables) > 1:
                self.tables.pop()
        elif any(name == tag for name, _ in self.open):
            while self.open.pop()[0] != tag:
                pass
        self._end_block(tag)

    def handle_data(self, data: str) -> None:
        names = [name for name, _ in self.open]
        if not any(is_unseen for _, is_unseen in self.open):
            if self.tables[-1].cells and "pre" not in names:
                data = data.replace("\n", " ")
            self._write(
                raised(data) if "sup" in names else lowered(data) if "sub" in names else data
            )

    def _write(self, text: str) -> None:
        if cells := self.tables[-1].cells:
            cells[-1] = cells[-1]._replace(text=cells[-1].text + text)
        else:
            if not self._prose:
                self._prose_line = self.getpos()[0]
            self._prose.append(text)

    def _end_block(self, tag: str) -> None:
        cells = self.tables[-1].cells
        if _BLOCKS.fullmatch(tag) and not (cells and cells[-1].text.rstrip(" \t").endswith("\n")):
            self._write("\n")

    def _end_rows(self, tag: str) -> None:
        """No cell spans past its group of rows."""
        self.end_row()
        if tag != "tr":
            self.tables[-1].spans = Spans()

    def end_row(self) -> None:
        table = self.tables[-1]
        if table.cells or table.is_open:
            cells = table.spans.lay(c._replace(text=with_mathematics(c.text)) for c in table.cells)
            if any(cells):
                self.rows.append(Row(table.line, cells, ""))
            table.cells, table.is_open = [], False

    def end_prose(self) -> None:
        if (text := "".join(self._prose)).strip():
            self.rows += markdown_rows(text, self._prose_line)
        self._prose.clear()
