"""HTML to rows: a whole page, or tables set among Markdown as OCR programs write them."""

import re
from dataclasses import dataclass, field
from typing import cast

from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.reading.html_trees import BLOCKS, CELLS, ROW_GROUPS, Node, parse_html
from tablegen.reading.limits import check_line
from tablegen.reading.looks import Look
from tablegen.reading.markdown import markdown_rows, with_mathematics
from tablegen.reading.rows import Read, Row
from tablegen.reading.spans import Cell, Spans, count, tidy
from tablegen.reading.style_sheets import UNSTYLED, appearances, has_linked_styles

__all__ = ["html_rows"]

_TO_THE_END = 10**6
_LINKED_STYLES = (
    "the style sheets that it links to were not read; if they hide or strike out figures, "
    "paste them into the page"
)


def html_rows(text: str) -> Read:
    root = parse_html(text)
    reader = _Reader(root)
    reader.read(root)
    reader.end_prose()
    if not reader.rows and any(re.search(r"\d", cell.text or "") for cell in root.iter("td")):
        raise TablegenError("its styles hide or strike out all its text; save the table as CSV")
    has_classes = any(n.get("class") for row in root.iter("tr") for n in row.iter())
    return reader.rows, (_LINKED_STYLES,) if reader.has_linked_styles and has_classes else ()


@dataclass
class _OpenCell:
    pieces: list[str] = field(default_factory=list)
    unknown_edges: list[int] = field(default_factory=list)
    """In `pieces`: where an element whose style is not known begins or ends."""

    @property
    def is_split_by_unknown_style(self) -> bool:
        """Whether such an element holds only part of a figure, which it may strike out or raise."""
        return any(
            re.search(r"\d[.,]?$", "".join(self.pieces[:at]))
            and re.match(r"[.,]?\d", "".join(self.pieces[at:]))
            for at in self.unknown_edges[:20]
        )


class _Reader:
    def __init__(self, root: Node) -> None:
        self.rows: list[Row] = []
        self.has_linked_styles = has_linked_styles(root)
        self._appearances = appearances(root)
        self._spans = Spans()
        self._row: list[Cell] = []
        self._cell: _OpenCell | None = None
        self._prose: list[str] = []
        self._prose_line = 1

    def read(self, node: Node, *, keeps_lines: bool = False) -> None:
        if self._appearances.get(node, UNSTYLED).is_absent:
            return
        if node.tag in ("table", *ROW_GROUPS):
            self._read_rows(node)
        elif node.tag == "tr":
            self._read_row(node)
        elif node.tag in CELLS:
            self._read_cell(node)
        elif node.tag == "br":
            in_markdown_row = "".join(self._prose[-200:]).rpartition("\n")[2].startswith("|")
            self._write("<br>" if in_markdown_row else "\n", node.line)
        else:
            self._mark_edge(node)
            self._read_content(node, keeps_lines=keeps_lines or node.tag == "pre")
            self._mark_edge(node)

    def _read_content(self, node: Node, *, keeps_lines: bool = False) -> None:
        look, _is_absent, before, after = self._appearances.get(node, UNSTYLED)
        self._write_text(before + (node.text or ""), node.text_line, look, keeps_lines)
        for child in cast(list[Node], node):
            self.read(child, keeps_lines=keeps_lines)
            self._write_text(child.tail or "", child.tail_line, look, keeps_lines)
        self._write_text(after, node.tail_line, look, keeps_lines)

    def _read_rows(self, group: Node) -> None:
        """No cell spans past its group of rows. A table within a cell is read as a table apart."""
        self.end_prose()
        around = self._spans, self._cell
        self._spans, self._cell = Spans(), None
        self._read_content(group)
        self.end_prose()
        self._spans, self._cell = around

    def _read_row(self, row: Node) -> None:
        self.end_prose()
        around, self._row = self._row, []
        self._read_content(row)
        cells = self._spans.lay(self._row)
        if any(cells):
            doubted = {cell.text: cell.doubt for cell in self._row if cell.doubt}
            doubts = tuple(doubted.get(text, "") for text in cells) if doubted else ()
            first = next(cell for cell in row.iter() if cell.tag in CELLS)
            self.rows.append(Row(cast(Node, first).line, cells, "", doubts=doubts))
        self._row = around

    def _read_cell(self, node: Node) -> None:
        around, self._cell = self._cell, (cell := _OpenCell())
        self._read_content(node)
        self._cell = around
        doubt = ""
        if cell.is_split_by_unknown_style:
            doubt = _("a style sheet that was not read may strike out or raise a part of it")
        rows = _TO_THE_END if node.get("rowspan") == "0" else count(node.get("rowspan"))
        check_line(node.line, text := "".join(cell.pieces))
        text = tidy(with_mathematics(text))
        self._row.append(Cell(text, count(node.get("colspan")), rows, doubt))

    def _mark_edge(self, node: Node) -> None:
        """At an element's start or end: a block has lines of its own."""
        cell = self._cell
        if node.tag in BLOCKS:
            if not (cell and "".join(cell.pieces[-3:]).rstrip(" \t").endswith("\n")):
                self._write("\n", node.line)
        elif cell and self.has_linked_styles and node.get("class"):
            cell.unknown_edges.append(len(cell.pieces))

    def _write_text(self, text: str, line: int, look: Look, keeps_lines: bool) -> None:
        if text:
            is_flowed = self._cell and not keeps_lines
            self._write(look.shown(text.replace("\n", " ") if is_flowed else text), line)

    def _write(self, text: str, line: int) -> None:
        if self._cell:
            self._cell.pieces.append(text)
            return
        if not self._prose:
            self._prose_line = line
        self._prose.append(text)

    def end_prose(self) -> None:
        if (text := "".join(self._prose)).strip():
            self.rows += markdown_rows(text, self._prose_line)
        self._prose.clear()
