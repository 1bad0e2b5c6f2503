"""OpenDocument spreadsheets (ODF 1.3), zipped or flat, read a row at a time."""

import re
from collections.abc import Iterable, Iterator

from tablegen.reading.archives import Archive
from tablegen.reading.limits import over_limit
from tablegen.reading.looks import PLAIN, Look, shift_by, shift_named
from tablegen.reading.spans import tidy
from tablegen.reading.workbooks.number_formats import BUILT_IN, GENERAL
from tablegen.reading.workbooks.sheets import MOST_CELLS, CellStyle, Sheets, conditional_formatting
from tablegen.reading.workbooks.times import iso_days
from tablegen.reading.xml_files import Element, attribute, attributes, stream_elements, tag

__all__ = ["read_flat_ods", "read_ods"]

_STYLE_LISTS = "styles", "automatic-styles"
_PARTS = *_STYLE_LISTS, "table-column", "table-row", "conditional-format"
_MOST_COLUMNS = 16_384
_LEAST_SHIFT_PERCENT = 5
_TIME_LETTERS = {"hours": "h", "minutes": "m", "seconds": "s"}
_AS_STORED = ""
"""For a format that has no code here: the cell's text is then the one that its program stored."""
_MARKS = {"s": " ", "tab": "\t", "line-break": "\n"}


def read_ods(archive: Archive, sheets: Sheets) -> None:
    sheets.limits.check(words=archive.count("content.xml", b"</text:p>"))
    sheets.limits.check(lines=archive.count("content.xml", b"</table:table-row>"))
    if archive.count("content.xml", b"<table:") > MOST_CELLS:
        raise over_limit(MOST_CELLS, "cells")
    reader = _Reader(sheets)
    if "styles.xml" in archive:
        reader.read(archive.xml("styles.xml").iterfind("{*}styles"))
    reader.read(stream_elements(archive.blocks("content.xml"), *_PARTS))


def read_flat_ods(root: Element, sheets: Sheets) -> None:
    _Reader(sheets).read(root.iter(*("{*}" + name for name in _PARTS)))


class _Styles:
    def __init__(self) -> None:
        self._given: dict[tuple[str, str], dict[str, str]] = {}
        """Each style's own settings, by its family and its name."""
        self._codes: dict[str, str] = {}
        self._of_cells: dict[str, CellStyle] = {}

    def add(self, listing: Element) -> None:
        for style in listing:
            settings = attributes(style)
            name = settings.get("name", "")
            if tag(style) != "style":
                self._codes[name] = _format_code(style)
                continue
            for part in style:
                settings |= attributes(part)
            for known_as in (name, settings.get("display-name", name)):
                self._given[settings.get("family", ""), known_as] = settings

    def settings(self, family: str, name: str | None) -> dict[str, str]:
        """With those that the style inherits."""
        settings: dict[str, str] = {}
        seen = set()
        while name and name not in seen:
            seen.add(name)
            own = self._given.get((family, name), {})
            settings, name = own | settings, own.get("parent-style-name")
        return settings

    def of_cell(self, name: str) -> CellStyle:
        if name not in self._of_cells:
            settings = self.settings("table-cell", name)
            code = self._codes.get(settings.get("data-style-name", ""), GENERAL)
            self._of_cells[name] = CellStyle(code, _look(settings, PLAIN))
        return self._of_cells[name]


def _look(settings: dict[str, str], look: Look) -> Look:
    """The look around a text, as the text's own settings change it."""
    if line := _line(settings, "text-line-through"):
        look = look._replace(is_struck="none" not in line)
    if line := _line(settings, "text-overline"):
        look = look._replace(is_barred="none" not in line)
    if position := settings.get("text-position", "").split():
        is_percent = position[0].endswith("%")
        rise = float(position[0].removesuffix("%")) if is_percent else 0
        look = look._replace(shift=shift_named(position[0]) or shift_by(rise, _LEAST_SHIFT_PERCENT))
    return look._replace(is_hidden=True) if settings.get("display") == "none" else look


def _line(settings: dict[str, str], name: str) -> list[str]:
    """Its style and its type. LibreOffice may write either alone."""
    return [settings[key] for key in (f"{name}-style", f"{name}-type") if key in settings]


def _format_code(style: Element) -> str:
    """A data style as a format code, where the text that is stored with a cell will not do.

    That text has its writer's marks between thousands, and a time in it may have lost its days.
    """
    parts = [part for part in style if not tag(part).endswith("properties")]
    if tag(style) == "date-style":
        return BUILT_IN[14]
    if tag(style) == "time-style":
        code = "".join(map(_time_code, parts))
        is_elapsed = attribute(style, "truncate-on-overflow") == "false"
        return re.sub("^([hms]+)", r"[\1]", code) if is_elapsed else code
    if list(map(tag, parts)) != ["number"] or len(parts[0]):
        return _AS_STORED
    given = attributes(parts[0])
    if "display-factor" in given:
        return _AS_STORED
    if "decimal-places" not in given:
        return GENERAL
    most = min(int(given["decimal-places"]), 200)
    least = int(given.get("min-decimal-places", 0 if "decimal-replacement" in given else most))
    whole = "0" * min(int(given.get("min-integer-digits", 1)), 50) or "#"
    return f"{whole}.{('0' * min(least, most)).ljust(most, '#')}"


def _time_code(part: Element) -> str:
    if letter := _TIME_LETTERS.get(tag(part)):
        decimals = "0" * min(int(attribute(part, "decimal-places") or 0), 9)
        return letter * (2 if attribute(part, "style") == "long" else 1) + (
            decimals and f".{decimals}"
        )
    return "AM/PM" if tag(part) == "am-pm" else "".join(f"\\{c}" for c in part.text or "")


class _Reader:
    def __init__(self, sheets: Sheets) -> None:
        self._sheets, self._styles = sheets, _Styles()
        self._table: Element | None = None
        self._column_styles: list[str] = []
        self._number = 1

    def read(self, elements: Iterable[Element]) -> None:
        for element in elements:
            if tag(element) in _STYLE_LISTS:
                self._styles.add(element)
            elif tag(element) == "conditional-format":
                self._check_rules(element)
            elif self._enters_sheet(element):
                if tag(element) == "table-row":
                    self._read_row(element)
                else:
                    self._read_column(attributes(element))

    def _enters_sheet(self, element: Element) -> bool:
        """Whether the row or column is a sheet's. A chart has a table too, as has a link."""
        table = next(element.iterancestors("{*}table"), None)
        if table is self._table:
            return table is not None
        parent = None if table is None else table.getparent()
        if parent is None or tag(parent) != "spreadsheet":
            return False
        self._table, self._column_styles, self._number = table, [], 1
        settings = self._styles.settings("table", attribute(table, "style-name"))
        is_hidden = settings.get("display") == "false"
        self._sheets.begin(attribute(table, "name") or "", is_hidden=is_hidden)
        return True

    def _check_rules(self, rules: Element) -> None:
        for rule in rules:
            style = self._styles.of_cell(attribute(rule, "apply-style-name") or "")
            reformats = style.number_format != GENERAL and not self._sheets.is_list
            if reformats or style.look != PLAIN:
                raise conditional_formatting(attribute(rules, "target-range-address") or "a sheet")

    def _read_column(self, given: dict[str, str]) -> None:
        times = min(_times(given, "columns"), _MOST_COLUMNS - len(self._column_styles))
        self._column_styles += [given.get("default-cell-style-name", "Default")] * times

    def _read_row(self, row: Element) -> None:
        of_row = attributes(row)
        cells: dict[int, str] = {}
        column = 0
        for cell in row:
            given = attributes(cell)
            times = _times(given, "columns")
            # What lies under a merged cell is not on show.
            if tag(cell) == "table-cell" and (len(cell) or "value-type" in given):
                if column + times > _MOST_COLUMNS:
                    raise over_limit(_MOST_COLUMNS, "columns")
                own = given.get("style-name") or of_row.get("default-cell-style-name")
                names = [own or self._column_style(at) for at in range(column, column + times)]
                texts = {n: self._text(cell, given, self._styles.of_cell(n)) for n in set(names)}
                cells |= enumerate(map(texts.__getitem__, names), column)
            column += times
        is_hidden = of_row.get("visibility", "visible") != "visible"
        self._sheets.add(self._number, cells, is_hidden=is_hidden, times=_times(of_row, "rows"))
        self._number += _times(of_row, "rows")

    def _column_style(self, column: int) -> str:
        return self._column_styles[column] if column < len(self._column_styles) else "Default"

    def _text(self, cell: Element, given: dict[str, str], style: CellStyle) -> str:
        sheets, kind = self._sheets, given.get("value-type")
        if kind in ("time", "date"):
            days = iso_days(given[f"{kind}-value"], by_excel=False)
            is_styled = style.number_format not in (GENERAL, _AS_STORED)
            usual = BUILT_IN[46 if kind == "time" else 14]
            return sheets.number(days, style if is_styled else style._replace(number_format=usual))
        runs: list[tuple[str, Look]] = []
        for paragraph in cell.iterfind("{*}p"):
            runs += [("\n", PLAIN), *self._runs(paragraph, style.look)]
        if kind in ("float", "percentage", "currency"):
            is_angle = any("°" in text.strip().rstrip("°") for text, _ in runs)
            if style.number_format != _AS_STORED or (sheets.is_list and not is_angle):
                return sheets.number(float(given["value"]), style)
        elif not runs:
            stored = given.get("string-value", "" if kind else given.get("formula", ""))
            runs = [(stored.removeprefix("of:"), style.look)]
        return tidy(sheets.text(runs, style))

    def _runs(self, element: Element, look: Look) -> Iterator[tuple[str, Look]]:
        if tag(element) == "span":
            look = _look(self._styles.settings("text", attribute(element, "style-name")), look)
        yield _MARKS.get(tag(element)) or element.text or "", look
        for part in element:
            if tag(part) not in ("annotation", "ruby-text"):
                yield from self._runs(part, look)
            yield part.tail or "", look


def _times(given: dict[str, str], things: str) -> int:
    """Equal rows, columns or cells are written once, with their number."""
    return max(int(given.get(f"number-{things}-repeated", 1)), 1)
