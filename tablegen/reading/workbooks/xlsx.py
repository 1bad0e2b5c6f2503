"""Excel's xlsx (SpreadsheetML, ECMA-376), read a row at a time."""

import functools
import re
from collections.abc import Iterator, Sequence

from tablegen.reading.archives import Archive
from tablegen.reading.limits import over_limit
from tablegen.reading.looks import PLAIN, Look, shift_named
from tablegen.reading.workbooks.number_formats import BUILT_IN, GENERAL
from tablegen.reading.workbooks.sheets import MOST_CELLS, CellStyle, Sheets, conditional_formatting
from tablegen.reading.workbooks.times import iso_days
from tablegen.reading.xml_files import Element, attribute, is_on, stream_elements, tag

__all__ = ["read_xlsx"]

Runs = Sequence[tuple[str, Look | None]]

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNSTYLED = CellStyle()


def read_xlsx(archive: Archive, sheets: Sheets) -> None:
    name = archive.linked("", "officeDocument") or "xl/workbook.xml"
    links = archive.links(name)
    listed = archive.xml(name).findall("{*}sheets/{*}sheet")
    parts = [links[attribute(sheet, "id") or ""][1] for sheet in listed]
    _check_size(archive, parts, sheets)
    workbook = _Workbook(archive, name, sheets)
    for sheet, part in zip(listed, parts, strict=True):
        sheets.begin(sheet.get("name", ""), is_hidden=sheet.get("state", "visible") != "visible")
        workbook.read_sheet(archive.blocks(part))


def _check_size(archive: Archive, parts: Sequence[str], sheets: Sheets) -> None:
    """Counting is a hundred times as quick as reading up to the limit."""
    sheets.limits.check(words=sum(archive.count(part, b"</v>", b"</is>") for part in parts))
    sheets.limits.check(lines=sum(archive.count(part, b"</c></row>") for part in parts))
    if sum(archive.count(part, b"<c", b"<row") for part in parts) > MOST_CELLS:
        raise over_limit(MOST_CELLS, "cells", "delete its empty rows and columns, or split it")


class _Workbook:
    def __init__(self, archive: Archive, name: str, sheets: Sheets) -> None:
        self._sheets = sheets
        self._styles: dict[str | None, CellStyle] = {}
        self._telling_rules: set[str] = set()
        """The conditional formats that would change a cell's text."""
        if part := archive.linked(name, "styles"):
            self._read_styles(archive.xml(part))
        self._strings: list[Runs] = []
        if part := archive.linked(name, "sharedStrings"):
            sheets.limits.check(words=archive.count(part, b"<si"))
            self._strings = list(map(_runs, stream_elements(archive.blocks(part), "si")))

    def _read_styles(self, root: Element) -> None:
        codes = BUILT_IN | {
            int(given.get("numFmtId", "")): given.get("formatCode", GENERAL)
            for given in root.iterfind("{*}numFmts/{*}numFmt")
        }
        looks = dict(enumerate(map(_look, root.iterfind("{*}fonts/{*}font"))))
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            code = codes.get(int(style.get("numFmtId", "0")), GENERAL)
            self._styles[str(index)] = CellStyle(
                code, looks.get(int(style.get("fontId", "0")), PLAIN)
            )
        self._styles[None] = self._styles.get("0", _UNSTYLED)
        for index, rule in enumerate(root.iterfind("{*}dxfs/{*}dxf")):
            code = attribute(rule.find("{*}numFmt"), "formatCode") or GENERAL
            reformats = code != GENERAL and not self._sheets.is_list
            if reformats or is_on(rule.find("{*}font/{*}strike")):
                self._telling_rules.add(str(index))

    def read_sheet(self, blocks: Iterator[bytes]) -> None:
        number = 0
        for element in stream_elements(blocks, "row", "conditionalFormatting"):
            if tag(element) == "row":
                number = int(element.get("r") or number + 1)
                is_hidden = element.get("hidden") in ("1", "true")
                self._sheets.add(number, self._cells(element), is_hidden=is_hidden)
            elif any(rule.get("dxfId") in self._telling_rules for rule in element):
                raise conditional_formatting(element.get("sqref", "some cells"))

    def _cells(self, row: Element) -> dict[int, str]:
        cells, column = {}, -1
        for cell in row:
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if len(cell):
                cells[column] = self._text(cell)
        return cells

    def _text(self, cell: Element) -> str:
        sheets, style = self._sheets, self._styles.get(cell.get("s"), _UNSTYLED)
        # A formula comes before its value, and only rarely does anything come after it.
        kind, name = cell.get("t", "n"), tag(last := cell[-1])
        if name == "extLst" and len(cell) > 1:
            name = tag(last := cell[-2])
        if name == "is":
            return sheets.text(_runs(last), style)
        if name != "v" or not (value := last.text):
            # A program that writes formulas may not work them out. That is no empty cell.
            formula = cell.findtext("{*}f")
            return "" if formula is None or kind == "str" else f"={formula}"
        match kind:
            case "n":
                return sheets.number(float(value), style)
            case "s":
                return sheets.text(self._strings[int(value)], style)
            case "d":
                return sheets.number(iso_days(value), style)
            case "b":
                return "FALSE" if value == "0" else "TRUE"
        return sheets.text([(_unescaped(value), None)], style)


@functools.lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """A is 0, and AA is 26."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    places = enumerate(reversed(letters.upper()))
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in places) - 1


def _runs(string: Element) -> Runs:
    """Less the guide to pronunciation that it may have."""
    runs: list[tuple[str, Look | None]] = []
    for part in string:
        if tag(part) == "t":
            runs.append((_unescaped(part.text), None))
        elif tag(part) == "r":
            font = part.find("{*}rPr")
            runs.append((_unescaped(part.findtext("{*}t")), None if font is None else _look(font)))
    return tuple(runs)


def _look(font: Element) -> Look:
    shift = shift_named(attribute(font.find("{*}vertAlign"), "val"))
    return Look(is_struck=is_on(font.find("{*}strike")), shift=shift)


def _unescaped(text: str | None) -> str:
    if not text or "_x" not in text:
        return text or ""
    plain = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text).replace("\r", "")
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
