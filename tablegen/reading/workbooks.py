"""Workbooks to rows."""

import io
import posixpath
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from xml.etree import ElementTree

from tablegen.errors import TablegenError
from tablegen.reading.rows import Row

__all__ = ["is_workbook", "workbook_rows"]

UNPACKED_LIMIT_MB = 250
_CELL_LIMIT = 20_000_000
_DAMAGED = (
    "it cannot be read as a workbook: it is cut short, damaged, locked with a password or another "
    "kind of file; save it again as xlsx or CSV"
)
_TIMES = (
    "cells that the spreadsheet holds as times were read as degrees:minutes:seconds; "
    "a time keeps only milliseconds, so format finer angles as text"
)
_ARCHIVE_ERRORS = (
    zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ElementTree.ParseError
)  # fmt: skip
_SHEET_LINKS = "xl/_rels/workbook.xml.rels"
_HIDDEN_ROW = re.compile(rb'<row(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d{1,8})"')
_EPOCHS = datetime(1899, 12, 31), datetime(1904, 1, 1)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_rows(data: bytes, *, hidden: bool = True) -> tuple[list[Row], tuple[str, ...]]:
    """The rows of every sheet in order, and notes. Without `hidden`, only those on show."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    rows, notes = [], {}
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden_rows = {} if hidden else _hidden_rows(data)
        for about in workbook.sheets_metadata:
            name, sheet = about.name, workbook.get_sheet_by_name(about.name)
            for number, values in enumerate(sheet.to_python(), (sheet.start or (0, 0))[0] + 1):
                if not any(cells := tuple(map(_text, values))):
                    continue
                if not hidden and about.visible != SheetVisibleEnum.Visible:
                    notes[f"the hidden sheet {name!r} was left out; unhide it to include it"] = 1
                elif number in hidden_rows.get(name, ()):
                    notes[f"the hidden rows of {name!r} were left out; unhide any you want"] = 1
                else:
                    rows.append(Row(number, cells, "", sheet=name))
                    if any(_duration(value) is not None for value in values):
                        notes[_TIMES] = 1
    except (CalamineError, *_ARCHIVE_ERRORS) as error:
        raise TablegenError(_DAMAGED) from error
    return rows, tuple(notes)


def _hidden_rows(data: bytes) -> dict[str, set[int]]:
    """By the sheet's name. Calamine does not tell them, so they are known in xlsx alone."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _SHEET_LINKS not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read(_SHEET_LINKS))
        parts = {link.get("Id"): link.get("Target", "") for link in links}
        found = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            xml = archive.read(posixpath.join("/xl", parts[link]).lstrip("/"))
            found[sheet.get("name", "")] = {*map(int, _HIDDEN_ROW.findall(xml))}
        return found


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT_MB * 10**6:
            raise TablegenError(
                f"it unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB; split the workbook"
            )
        # A sheet is read as a full rectangle, so one stray far cell would fill the memory.
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                height = width = 0
                for cell in re.finditer(
                    rb'<c r="([A-Z]{1,3})(\d{1,8})"[^>]*(?<!/)>', archive.read(name)
                ):
                    column = sum((c - 64) * 26**k for k, c in enumerate(reversed(cell[1])))
                    height, width = max(height, int(cell[2])), max(width, column)
                if height * width > _CELL_LIMIT:
                    raise TablegenError(
                        f"a sheet spans more than the limit of {_CELL_LIMIT:,} cells; "
                        "delete its stray far cells"
                    )


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 15 digits; the rest is binary noise.
        return format(Decimal(f"{value:.15g}"), "f")
    if (span := _duration(value)) is not None:
        minutes, rest = divmod(abs(span), timedelta(minutes=1))
        seconds = f"{rest.total_seconds():09.6f}".rstrip("0").rstrip(".")
        return f"{'-' * (span.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"
    return str(value).strip()


def _duration(value: object) -> timedelta | None:
    """An angle typed as 21:59:42.017 is taken for a time, and from 24:00:00 for an early date."""
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        spans = (moment - epoch for epoch in _EPOCHS)
        return next((span for span in spans if timedelta() <= span <= timedelta(hours=360)), None)
    return value if isinstance(value, timedelta) else None
