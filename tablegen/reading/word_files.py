"""Word's docx to rows, as it reads with every tracked change accepted."""

import re
from collections.abc import Iterator
from itertools import chain, groupby
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.archives import Archive
from tablegen.reading.delimited import text_rows
from tablegen.reading.limits import MOST_CHARACTERS, Limits, check_limits, over_limit
from tablegen.reading.looks import BARS, barred, lowered, raised
from tablegen.reading.rows import Row
from tablegen.reading.spans import Cell, Spans, count
from tablegen.reading.word_styles import WordStyles
from tablegen.reading.xml_files import Element, attribute, tag

__all__ = ["docx_rows"]

# A Fallback repeats a text box for older programs, and "rt" is a gloss set over a word.
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rt"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {"B0": "°", "A2": "′", "B2": "″", "2D": "−", "2B": "+", "B1": "±", "D7": "·"}
# A field's instruction is set between these, which no XML can hold, until its paragraph is whole.
_OPEN, _CLOSE, _FIELD_MARK = "\x02", "\x03", "\x04"
_INSTRUCTION = re.compile(f"{_OPEN}([^{_CLOSE}]*){_CLOSE}")
_BAR_FIELD = re.compile(r"(?i)\s*EQ\s*\\x\s*\\to\s*\(([^()\\]*)\)\s*")


class _Styling(NamedTuple):
    """The document's styles, and those of the table and the paragraph that are being read."""

    styles: WordStyles
    table: str | None = None
    paragraph: str | None = None


def docx_rows(archive: Archive, part: str, limits: Limits | None) -> list[Row]:
    """A row's number counts the lines of paragraphs and the rows of tables."""
    root = archive.xml(part)
    if root.find(".//{*}altChunk") is not None:
        raise TablegenError("it has another file embedded in it; open it in Word and save it again")
    _check_size(root, limits)
    styles = archive.linked(part, "styles")
    styling = _Styling(WordStyles(archive.xml(styles) if styles else None))
    rows: list[Row] = []
    number = 1
    for is_prose, blocks in groupby(_blocks(root, styling), lambda block: isinstance(block, str)):
        if is_prose:
            text = "\n".join(map(str, blocks))
            rows += text_rows(text, number)
            number += text.count("\n") + 1
        else:
            table = [Row(n, tuple(cells), "") for n, cells in enumerate(blocks, number)]
            rows += [row for row in table if any(row.cells)]
            number += len(table)
    return rows


def _check_size(root: Element, limits: Limits | None) -> None:
    """By counts that cannot be too high, and that take far less time than reading."""
    if sum(len(text.text or "") for text in root.iter("{*}t")) > MOST_CHARACTERS:
        raise over_limit(MOST_CHARACTERS, "characters")
    if limits:
        lines = chain(root.iterfind("{*}body/{*}p"), root.iter("{*}tr"))
        limits.check(lines=sum(1 for _ in lines))
        check_limits("".join(text.text or "" for text in root.iter("{*}t")), limits)


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The outermost of such elements that are on show, through any wrappers."""
    for child in element:
        if tag(child) in names:
            yield child
        elif len(child) and tag(child) not in _UNSEEN:
            yield from _within(child, *names)


def _blocks(element: Element, styling: _Styling) -> Iterator[str | tuple[str, ...]]:
    """The text of each paragraph, and the cells of each row."""
    for block in _within(element, "p", "tbl"):
        if tag(block) == "tbl":
            yield from _table_rows(block, styling.styles)
            continue
        text = _text(block, styling._replace(paragraph=_setting(block, "{*}pPr/{*}pStyle")))
        # One instruction may be spread over several runs.
        text = _INSTRUCTION.sub(_field_text, text.replace(_CLOSE + _OPEN, ""))
        yield text.replace(_FIELD_MARK, "")
        for box in _within(block, "txbxContent"):
            yield from _blocks(box, _Styling(styling.styles))


def _table_rows(table: Element, styles: WordStyles) -> Iterator[tuple[str, ...]]:
    styling = _Styling(styles, _setting(table, "{*}tblPr/{*}tblStyle"))
    if styles.alters_parts(styling.table):
        raise TablegenError(
            f"the table style {styling.table!r} hides, strikes out or raises the text of some rows "
            "or columns, which cannot be followed; give the table a plain style"
        )
    for row in _within(table, "tr"):
        if row.find("{*}trPr/{*}del") is not None:
            continue
        cells = [Cell("")] * count(_setting(row, "{*}trPr/{*}gridBefore"), 0)
        inner: list[tuple[str, ...]] = []
        for cell in _within(row, "tc"):
            parts = list(_blocks(cell, styling))
            inner += [part for part in parts if not isinstance(part, str)]
            text = "\n".join(part for part in parts if isinstance(part, str))
            cells.append(Cell(text, count(_setting(cell, "{*}tcPr/{*}gridSpan"))))
        # A cell that is merged downward is written again, empty, in each row.
        yield Spans().lay(cells)
        yield from inner


def _text(element: Element, styling: _Styling) -> str:
    name = tag(element)
    if name in _UNSEEN or name in ("txbxContent", "rPr"):
        return ""
    match name:
        case "t":
            return (element.text or "").replace("\n", " ")
        case "sym":
            return _SYMBOL_FONT.get((attribute(element, "char") or "")[-2:].upper(), "\ufffd")
        case "instrText":
            return _OPEN + (element.text or "") + _CLOSE
        case "fldSimple" if not len(element):
            return _OPEN + (attribute(element, "instr") or "") + _CLOSE
        case "fldChar":
            return _FIELD_MARK
    text = _CHARACTERS.get(name) or "".join([_text(part, styling) for part in element])
    if name == "r" and text:
        return styling.styles.look(element, styling.paragraph, styling.table).shown(text)
    return _in_equation(element, text) if text else ""


def _in_equation(element: Element, text: str) -> str:
    """The text of an element, with what the element means if it is part of an equation."""
    match tag(element):
        case "sup":
            return raised(text)
        case "sub":
            return lowered(text)
        case "f":  # A whole number and the parts of its fraction must not run together.
            return " " + text
        case "den":
            return "/" + text
        case "bar" if _setting(element, "{*}barPr/{*}pos") == "top":
            return barred(text)
        case "acc" if _setting(element, "{*}accPr/{*}chr") in BARS:
            return barred(text)
    return text


def _field_text(found: re.Match[str]) -> str:
    """An EQ field prints from its instruction. Any other is followed by its result."""
    if bar := _BAR_FIELD.fullmatch(found[1]):
        return barred(bar[1])
    return f"{{{found[1].strip()}}}" if re.match(r"(?i)\s*EQ\b", found[1]) else ""


def _setting(element: Element, path: str) -> str | None:
    return attribute(element.find(path), "val")
