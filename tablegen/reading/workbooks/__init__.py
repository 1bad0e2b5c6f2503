"""Workbooks as rows of text, with what their formatting says."""

from tablegen.errors import TablegenError
from tablegen.reading.archives import Archive
from tablegen.reading.limits import Limits
from tablegen.reading.rows import Purpose, Read
from tablegen.reading.workbooks.sheets import Sheets
from tablegen.reading.xml_files import Element, tag

__all__ = ["workbook_rows"]


def workbook_rows(
    source: "Archive | Element | bytes", purpose: Purpose, limits: Limits | None
) -> Read:
    """The rows of every sheet in order: of an xlsx or ods archive, of either's XML, or of xls."""
    sheets = Sheets(purpose, limits)
    try:
        _read(source, sheets)
    except TablegenError:
        raise
    except (ValueError, LookupError, ArithmeticError, TypeError, AttributeError) as error:
        # A number, a reference or a part is not what the format requires.
        raise TablegenError(
            "it cannot be read as a workbook: it is cut short, damaged, locked with a password or "
            "another kind of file; save it again as xlsx or CSV"
        ) from error
    return sheets.finish()


def _read(source: "Archive | Element | bytes", sheets: Sheets) -> None:
    from tablegen.reading.workbooks import excel_xml, ods, xlsx

    if isinstance(source, bytes):
        from tablegen.reading.workbooks.xls import read_xls

        read_xls(source, sheets)
    elif isinstance(source, Archive):
        read = ods.read_ods if "content.xml" in source else xlsx.read_xlsx
        read(source, sheets)
    elif tag(source) == "Workbook":
        excel_xml.read_excel_xml(source, sheets)
    else:
        ods.read_flat_ods(source, sheets)
