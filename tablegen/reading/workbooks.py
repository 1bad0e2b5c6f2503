"""Workbooks to rows."""

import io
import re
import zipfile
import zlib
from datetime import time, timedelta
from decimal import Decimal

from tablegen.errors import TablegenError
from tablegen.reading.rows import Row

__all__ = ["is_workbook", "workbook_rows"]

UNPACKED_LIMIT_MB = 250
_CELL_LIMIT = 20_000_000
_DAMAGED = (
    "it cannot be read as a workbook: it is cut short, damaged, locked with a password or another "
    "kind of file; save it again as xlsx or CSV"
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_rows(data: bytes) -> list[Row]:
    """The rows of every sheet, in order."""
    from python_calamine import CalamineError, CalamineWorkbook

    rows = []
    try:
        if data.startswith(b"PK"):
            _check_size(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            for number, values in enumerate(sheet.to_python(), (sheet.start or (0, 0))[0] + 1):
                if any(cells := tuple(map(_text, values))):
                    rows.append(Row(number, cells, "", sheet=name))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise TablegenError(_DAMAGED) from error
    return rows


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
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if isinstance(value, timedelta):
        # An angle typed as 21:59:42.017 was taken for a time.
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        seconds = f"{rest.total_seconds():09.6f}".rstrip("0").rstrip(".")
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"
    return str(value).strip()
