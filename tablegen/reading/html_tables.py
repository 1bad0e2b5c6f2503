"""HTML to rows: a whole page, or tables set among Markdown as OCR programs write them."""

import re
from html.parser import HTMLParser

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.delimited import text_rows
from tablegen.reading.rows import Row

__all__ = ["html_rows", "is_html"]

_BLOCKS = re.compile(r"p|div|br|h\d|li|pre|caption|title|header|footer|section|table")
_WIDEST_SPAN = 100


def is_html(text: str) -> bool:
    return bool(re.search(r"<(?:html|body|pre|t[dh])[\s>]", text, re.IGNORECASE))


def html_rows(text: str) -> list[Row]:
    parser = _Parser()
    parser.feed(text)
    parser.close()
    if parser.open_tables:
        raise TablegenError(f"its last <table> never ends: {CUT_SHORT}")
    parser.end_row()
    parser.end_prose()
    return parser.rows


def _span(text: str | None) -> int:
    return min(int(text), _WIDEST_SPAN) if text and re.fullmatch(r"[1-9]\d{0,5}", text) else 1


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.open_tables = 0
        self._hidden = False
        self._prose: list[str] = []
        self._cells: list[list[str]] = []
        self._into = self._prose
        self._line = 1
        self._rows_spanned: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("script", "style"):
            self._hidden = True
        elif tag in ("table", "tr"):
            self.end_row()
            self.open_tables += tag == "table"
        elif tag in ("td", "th"):
            self._start_cell(dict(attrs))
        elif _BLOCKS.fullmatch(tag):
            self._into.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style"):
            self._hidden = False
        elif tag in ("table", "tr"):
            self.end_row()
            if tag == "table":
                self.open_tables = max(self.open_tables - 1, 0)
                self._rows_spanned = {}
        elif _BLOCKS.fullmatch(tag):
            self._into.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            if not (self._prose or self._cells):
                self._line = self.getpos()[0]
            self._into.append(data)

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        if not self._cells:
            self.end_prose()
            self._line = self.getpos()[0]
        while self._rows_spanned.get(len(self._cells)):
            self._cells.append([])
        first = len(self._cells)
        self._cells += [[] for _ in range(_span(attributes.get("colspan")))]
        self._into = self._cells[first]
        for place in range(first, len(self._cells)):
            self._rows_spanned[place] = _span(attributes.get("rowspan"))

    def end_row(self) -> None:
        if self._cells:
            cells = tuple(" ".join("".join(parts).split()) for parts in self._cells)
            if any(cells):
                self.rows.append(Row(self._line, cells, ""))
            self._rows_spanned = {k: n - 1 for k, n in self._rows_spanned.items() if n > 1}
        self._cells, self._into = [], self._prose

    def end_prose(self) -> None:
        if (text := "".join(self._prose)).strip():
            self.rows += text_rows(text, self._line)
        self._prose.clear()
