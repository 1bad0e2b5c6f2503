"""Word's docx to rows, as it reads with every tracked change accepted."""

from collections.abc import Iterator
from itertools import groupby

from tablegen.errors import TablegenError
from tablegen.reading.delimited import text_rows
from tablegen.reading.rows import Row
from tablegen.reading.spans import Cell, Spans, count, lowered, raised
from tablegen.reading.xml_files import Element, attribute, parse_xml, tag

__all__ = ["docx_rows"]

# A Fallback repeats a text box for older programs, and "rt" is a gloss set over a word.
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rt"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {"B0": "°", "A2": "′", "B2": "″", "2D": "−", "2B": "+", "B1": "±", "D7": "·"}
_SHIFTS = {"superscript": raised, "sup": raised, "subscript": lowered, "sub": lowered}


def docx_rows(xml: str) -> list[Row]:
    """A row's number counts the lines of paragraphs and the rows of tables."""
    root = parse_xml(xml)
    if root.find(".//{*}altChunk") is not None:
        raise TablegenError("it has another file embedded in it; open it in Word and save it again")
    rows: list[Row] = []
    number = 1
    for is_prose, blocks in groupby(_blocks(root), lambda block: isinstance(block, str)):
        if is_prose:
            text = "\n".join(map(str, blocks))
            rows += text_rows(text, number)
            number += text.count("\n") + 1
        else:
            table = [Row(n, tuple(cells), "") for n, cells in enumerate(blocks, number)]
            rows += [row for row in table if any(row.cells)]
            number += len(table)
    return rows


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The outermost of such elements that are on show, through any wrappers."""
    for child in element:
        if tag(child) in names:
            yield child
        elif tag(child) not in _UNSEEN:
            yield from _within(child, *names)


def _blocks(element: Element) -> Iterator[str | tuple[str, ...]]:
    """The text of each paragraph, and the cells of each row."""
    for block in _within(element, "p", "tr"):
        if tag(block) == "p":
            yield _text(block)
            for box in _within(block, "txbxContent"):
                yield from _blocks(box)
        elif block.find("{*}trPr/{*}del") is None:
            cells = [Cell("")] * count(_setting(block, "{*}trPr/{*}gridBefore"), 0)
            inner: list[tuple[str, ...]] = []
            for cell in _within(block, "tc"):
                parts = list(_blocks(cell))
                inner += [part for part in parts if not isinstance(part, str)]
                text = "\n".join(part for part in parts if isinstance(part, str))
                cells.append(Cell(text, count(_setting(cell, "{*}tcPr/{*}gridSpan"))))
            # A cell that is merged downward is written again, empty, in each row.
            yield Spans().lay(cells)
            yield from inner


def _text(element: Element) -> str:
    name = tag(element)
    if name in _UNSEEN or name in ("txbxContent", "rPr"):
        return ""
    if name == "t":
        return (element.text or "").replace("\n", " ")
    if name == "sym":
        return _SYMBOL_FONT.get((attribute(element, "char") or "")[-2:].upper(), "\ufffd")
    text = _CHARACTERS.get(name) or "".join(map(_text, element))
    if name == "r":
        if any(_is_on(element, style) for style in ("vanish", "strike", "dstrike")):
            return ""
        name = _setting(element, "{*}rPr/{*}vertAlign") or ""
    # In an equation, the parts of a fraction must not run together.
    return _SHIFTS[name](text) if name in _SHIFTS else "/" * (name == "den") + text


def _setting(element: Element, path: str) -> str | None:
    return attribute(element.find(path), "val")


def _is_on(run: Element, style: str) -> bool:
    found = run.find("{*}rPr/{*}" + style)
    return found is not None and attribute(found, "val") not in ("0", "false", "off")
