"""Excel's binary xls, through xlrd."""

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from tablegen.reading.looks import Look, Shift
from tablegen.reading.workbooks.number_formats import BUILT_IN, GENERAL
from tablegen.reading.workbooks.sheets import CellStyle, Sheets

__all__ = ["read_xls"]

_SHIFTS: dict[int, Shift] = {1: "raised", 2: "lowered"}
_FIRST_OWN_FORMAT = 164


def read_xls(data: bytes, sheets: Sheets) -> None:
    """Raises ValueError if the file is not sound."""
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError) as error:
        raise ValueError(str(error)) from error
    looks = [
        Look(is_struck=bool(font.struck_out), shift=_SHIFTS.get(font.escapement, ""))
        for font in book.font_list
    ]
    styles = [CellStyle(_code(book, xf.format_key), looks[xf.font_index]) for xf in book.xf_list]
    for sheet in book.sheets():
        sheets.begin(sheet.name, is_hidden=bool(sheet.visibility))
        for row in range(sheet.nrows):
            cells = {}
            for column, cell in enumerate(sheet.row(row)):
                changes = sheet.rich_text_runlist_map.get((row, column), ())
                fonts = [(start, looks[font]) for start, font in changes]
                cells[column] = _text(cell, fonts, styles[cell.xf_index], sheets)
            is_hidden = row in sheet.rowinfo_map and bool(sheet.rowinfo_map[row].hidden)
            sheets.add(row + 1, cells, is_hidden=is_hidden)


def _code(book: Any, key: int) -> str:
    if key < _FIRST_OWN_FORMAT and key in BUILT_IN:
        return BUILT_IN[key]
    return (key in book.format_map and book.format_map[key].format_str) or GENERAL


def _text(cell: Any, fonts: list[tuple[int, Look]], style: CellStyle, sheets: Sheets) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return sheets.number(cell.value, style)
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
    return sheets.text(_runs(cell.value, fonts), style)


def _runs(text: str, fonts: list[tuple[int, Look]]) -> Iterator[tuple[str, Look | None]]:
    """`fonts` has the places where the font changes. Before the first, it is the cell's."""
    for (start, look), (end, _) in pairwise([(0, None), *fonts, (len(text), None)]):
        yield text[start:end], look
