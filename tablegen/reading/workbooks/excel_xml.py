"""Excel's XML Spreadsheet 2003."""

from collections.abc import Iterator

from tablegen.reading.looks import PLAIN, Look, shift_named
from tablegen.reading.workbooks.number_formats import BUILT_IN, GENERAL, is_time
from tablegen.reading.workbooks.sheets import CellStyle, Sheets, conditional_formatting
from tablegen.reading.workbooks.times import iso_days
from tablegen.reading.xml_files import Element, attribute, tag

__all__ = ["read_excel_xml"]

_NAMED_FORMATS = {
    name: BUILT_IN.get(number, GENERAL)
    for number, names in {
        0: ["General Number", "Yes/No", "True/False", "On/Off"],
        2: ["Fixed", "Standard", "Currency", "Euro Currency"],
        10: ["Percent"],
        11: ["Scientific"],
        14: ["General Date", "Long Date", "Medium Date", "Short Date"],
        19: ["Long Time", "Medium Time"],
        20: ["Short Time"],
    }.items()
    for name in names
}
_MOST_COLUMNS = 16_384

Styles = dict[str | None, CellStyle]


def read_excel_xml(root: Element, sheets: Sheets) -> None:
    styles = _styles(root)
    for sheet in root.iterfind("{*}Worksheet"):
        visible = sheet.findtext("{*}WorksheetOptions/{*}Visible") or ""
        sheets.begin(attribute(sheet, "Name") or "", is_hidden="Hidden" in visible)
        for rules in sheet.iterfind("{*}ConditionalFormatting"):
            given = (attribute(look, "Style") or "" for look in rules.iter("{*}Format"))
            if any("text-line-through:single" in style for style in given):
                raise conditional_formatting(rules.findtext("{*}Range") or "some cells")
        for table in sheet.iterfind("{*}Table"):
            _read_table(table, styles, sheets)


def _styles(root: Element) -> Styles:
    """By their ids. A style follows its parent, and takes from it what it does not set."""
    styles: Styles = {None: CellStyle()}
    for given in root.iterfind("{*}Styles/{*}Style"):
        style = styles.get(attribute(given, "Parent"), styles[None])
        if (number := given.find("{*}NumberFormat")) is not None:
            code = attribute(number, "Format") or GENERAL
            style = style._replace(number_format=_NAMED_FORMATS.get(code, code))
        if (font := given.find("{*}Font")) is not None:
            is_struck = attribute(font, "StrikeThrough") == "1"
            shift = shift_named(attribute(font, "VerticalAlign"))
            style = style._replace(look=Look(is_struck=is_struck, shift=shift))
        name = attribute(given, "ID")
        styles[None if name == "Default" else name] = style
    return styles


def _placed(parent: Element, name: str) -> Iterator[tuple[range, Element]]:
    """Its rows, columns or cells, and the places they cover. One after a gap has an Index."""
    end = 0
    for child in parent.iterfind("{*}" + name):
        start = int(attribute(child, "Index") or end + 1) - 1
        end = start + 1 + int(attribute(child, "MergeAcross") or attribute(child, "Span") or 0)
        yield range(start, end), child


def _read_table(table: Element, styles: Styles, sheets: Sheets) -> None:
    of_columns = {
        column: attribute(given, "StyleID")
        for columns, given in _placed(table, "Column")
        for column in columns[:_MOST_COLUMNS]
    }
    for places, row in _placed(table, "Row"):
        cells = {}
        for columns, cell in _placed(row, "Cell"):
            name = attribute(cell, "StyleID") or attribute(row, "StyleID")
            name = name or of_columns.get(columns.start) or attribute(table, "StyleID")
            if (data := cell.find("{*}Data")) is not None:
                cells[columns.start] = _text(data, styles.get(name, styles[None]), sheets)
        sheets.add(places.start + 1, cells, is_hidden=attribute(row, "Hidden") == "1")


def _text(data: Element, style: CellStyle, sheets: Sheets) -> str:
    kind, value = attribute(data, "Type"), (data.text or "").strip()
    if kind == "Number" and value:
        return sheets.number(float(value), style)
    if kind == "DateTime" and value:
        if not is_time(0, style.number_format):
            style = style._replace(number_format=BUILT_IN[14])
        return sheets.number(iso_days(value), style)
    # Rich text gives all of its formatting itself.
    return sheets.text(_runs(data, PLAIN if len(data) else style.look), style)


def _runs(element: Element, look: Look) -> Iterator[tuple[str, Look]]:
    """Its rich text is a little of HTML."""
    if tag(element) == "S":
        look = look._replace(is_struck=True)
    elif tag(element) in ("Sup", "Sub"):
        look = look._replace(shift=shift_named(tag(element)))
    yield element.text or "", look
    for part in element:
        yield from _runs(part, look)
        yield part.tail or "", look
