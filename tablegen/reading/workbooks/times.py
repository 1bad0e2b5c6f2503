"""Dates and times that a workbook stores as ISO 8601 text, as the number that its cell holds."""

import re
from datetime import datetime, timedelta

__all__ = ["iso_days"]

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")
_DAY_ZERO = datetime(1899, 12, 30)
# Excel believes in a 29 February 1900, so before it its days are one ahead.
_EXCEL_AGREES_FROM = 61


def iso_days(text: str, *, by_excel: bool = True) -> float:
    """The days in PT39H45M or 21:59:42, or from the spreadsheet's day 0 to 1900-01-01T15:45."""
    if found := _DURATION.fullmatch(text := text.strip()):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        size = days + ((seconds / 60 + minutes) / 60 + hours) / 24
        return -size if found[1] else size
    dated = text if re.match(r"\d{4}-", text) else f"1899-12-30T{text.removeprefix('T')}"
    days = (datetime.fromisoformat(dated).replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
    return days - 1 if by_excel and 1 <= days < _EXCEL_AGREES_FROM else days
