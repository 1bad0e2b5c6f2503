"""Excel's XML Spreadsheet 2003 to rows."""

from contextlib import suppress
from decimal import Decimal

from tablegen.reading.rows import Row
from tablegen.reading.spans import Cell, Spans, count, lowered, raised
from tablegen.reading.xml_files import Element, attribute, parse_xml, tag

__all__ = ["excel_xml_rows"]


def excel_xml_rows(text: str, *, hidden: bool = True) -> tuple[list[Row], tuple[str, ...]]:
    """The rows of every sheet in order, and notes. Without `hidden`, only those on show."""
    rows, notes = [], {}
    for sheet in parse_xml(text).iterfind("{*}Worksheet"):
        name, number = attribute(sheet, "Name") or "", 0
        is_hidden = "Hidden" in (sheet.findtext("{*}WorksheetOptions/{*}Visible") or "")
        for row in sheet.iterfind("{*}Table/{*}Row"):
            index = attribute(row, "Index") or ""
            number = int(index[:9]) if index.isdecimal() else number + 1
            if not any(cells := _cells(row)):
                continue
            if not hidden and (is_hidden or attribute(row, "Hidden") == "1"):
                notes[f"the hidden rows of {name!r} were left out; unhide any you want"] = 1
            else:
                rows.append(Row(number, cells, "", sheet=name))
    return rows, tuple(notes)


def _cells(row: Element) -> tuple[str, ...]:
    """A cell gives its Index after a gap, such as one that a cell merged downward leaves."""
    cells, width = [], 0
    for cell in row.iterfind("{*}Cell"):
        if (gap := count(attribute(cell, "Index")) - 1 - width) > 0:
            cells.append(Cell("", gap))
        data = cell.find("{*}Data")
        text = "" if data is None else _text(data)
        if attribute(data, "Type") == "Number":
            # A spreadsheet shows 15 digits; the rest is binary noise.
            with suppress(ValueError):
                text = format(Decimal(f"{float(text):.15g}"), "f")
        cells.append(Cell(text, 1 + count(attribute(cell, "MergeAcross"), 0)))
        width += max(gap, 0) + cells[-1].columns
    return Spans().lay(cells)


def _text(element: Element) -> str:
    text = (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
    return {"Sup": raised, "Sub": lowered}.get(tag(element), str)(text)
