"""How `read` and `check` quote an entry: as printed, and as a plain decimal."""

from dataclasses import replace

from tablegen.arithmetic import decimal_text
from tablegen.collate.printed.model import PrintedColumn, PrintedEntry
from tablegen.tabulation.cells import Cell

__all__ = ["column_name", "in_full", "plain_decimal", "quoted", "row_name"]


def quoted(entry: PrintedEntry) -> str:
    """Return it in its own notation, with the digits and the sign that are left out put back."""
    return _typed(_as_it_stands(entry) or entry.printed)


def in_full(entry: PrintedEntry) -> str:
    """Return it as a finding gives it: the same, but with no spaces between groups of digits."""
    return _typed(_as_it_stands(entry) or (entry.cell.in_full if entry.cell else ""))


def plain_decimal(cell: Cell | None) -> str | None:
    """Return a value with all its digits and no power of ten. A word has none."""
    if not cell:
        return None
    return cell.text if cell.notation.sexagesimal else decimal_text(cell.units, cell.decimals)


def column_name(column: PrintedColumn) -> str:
    """Return its name. An angle in its head is written as `diff` writes it: 0°07′30″."""
    head = column.head
    if not (head and head.cell and head.cell.notation.marks) or head.doubt:
        return column.name
    return column.name.replace(head.reading.text, _typed(_padded(head.cell)))


def _padded(angle: Cell) -> str:
    return angle._replace(notation=replace(angle.notation, padded=True, marked=True)).in_full


def row_name(column: PrintedColumn, row: int) -> str:
    label = column.labels.entries.get(row) if column.labels else None
    return quoted(label) if label else column.row_name(row)


def _as_it_stands(entry: PrintedEntry) -> str:
    """Return its text where writing its value would hide a flaw, or add zeros that it lacks."""
    text = entry.reading.as_printed or entry.reading.text
    if entry.flaw or not entry.cell:
        return text
    own, written = "".join(filter(str.isdigit, text)), entry.cell.digits
    lacks_zeros = len(own) < len(written) and own.ljust(len(written), "0") == written
    is_signed_alike = entry.cell.units >= 0 or _typed(text).startswith("-")
    return text if lacks_zeros and is_signed_alike and not entry.cell.notation.sexagesimal else ""


def _typed(text: str) -> str:
    return text.replace("−", "-")
