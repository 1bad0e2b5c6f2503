"""What `read` writes: the tables as TSV or as a workbook, or their entries as CSV."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from tablegen.collate.differences.proofread import Proofread, Verdict
from tablegen.collate.differences.quoting import column_name, quoted
from tablegen.collate.printed.model import PrintedColumn, PrintedPage, PrintedTable
from tablegen.collate.report.exports import csv_text
from tablegen.errors import TablegenError
from tablegen.files import harmless, spreadsheet_text, write_file
from tablegen.language import _
from tablegen.proofreading.read_tables import ReadTables

__all__ = ["add_spreadsheet", "check_spreadsheet_name", "tables_tsv"]

_SUFFIXES = (".xlsx", ".csv", ".tsv")
_CSV_FIELDS = ("table", "row", "column", "printed", "value", "status", "proposed", "note", "line")
_BOX_FIELDS = ("left", "top", "right", "bottom")
_WIDEST_COLUMN = 40
_STYLES: dict[str, dict[str, Any]] = {
    "head": {"bold": True, "bottom": 1},
    "label": {"bold": True},
    # Weight and slope tell the statuses apart where colour cannot.
    "smooth": {"bg_color": "#E2F0D9"},
    "read": {},
    "suspect": {"bg_color": "#F8B4B4", "font_color": "#7F0000", "bold": True},
    "review": {"bg_color": "#FFE699", "italic": True},
    "legend": {"align": "left", "indent": 1},
}


class _Field(NamedTuple):
    """A cell of the spreadsheet."""

    text: str
    style: str
    comment: str = ""


class _WholeTable(NamedTuple):
    """A table with all the pages that it runs over."""

    rows: list[list[_Field]]
    pages: list[PrintedPage]


def check_spreadsheet_name(path: Path | None) -> None:
    """Refuse a name that says no format, before any page is read."""
    if path and (path.suffix.lower() not in _SUFFIXES or path.is_dir()):
        raise TablegenError(f"{path} cannot be the spreadsheet; end its name in .xlsx or .csv")


def add_spreadsheet(result: ReadTables, path: Path | None) -> None:
    """Write it, if one was asked for. The result is told of the file, or of what went wrong."""
    if not (path and result.proofread.pages):
        return
    try:
        if path.suffix.lower() == ".xlsx":
            _write_workbook(result.proofread, workbook := io.BytesIO())
            write_file(path, workbook.getvalue())
        elif path.suffix.lower() == ".csv":
            write_file(path, csv_text(_entry_rows(result)))
        else:
            write_file(path, tables_tsv(result.proofread))
        result.written.append(path)
    except TablegenError as error:
        result.errors.append(str(error))


def tables_tsv(proofread: Proofread) -> str:
    """Lay the tables out as printed. A figure in doubt ends in ?, which diff and check respect."""

    def text(field: _Field) -> str:
        plain = " ".join(field.text.split())
        return spreadsheet_text(plain.rstrip("?") + "?" if field.style == "review" else plain)

    return "\n".join(
        "".join("\t".join(map(text, row)) + "\n" for row in table.rows)
        for table in _whole_tables(proofread).values()
    )


def _entry_rows(result: ReadTables) -> Iterator[Sequence[object]]:
    yield "source", "folio", *_CSV_FIELDS, *_BOX_FIELDS
    for page in result.data()["pages"]:
        for entry in page["entries"]:
            fields = [page["source"], page["folio"], *map(entry.get, _CSV_FIELDS)]
            fields += entry.get("box") or [None] * len(_BOX_FIELDS)
            yield ["" if field is None else field for field in fields]


def _whole_tables(proofread: Proofread) -> dict[int, _WholeTable]:
    tables: dict[int, _WholeTable] = {}
    for page in proofread.pages:
        for table in page.tables:
            whole = tables.setdefault(proofread.table_numbers[table], _WholeTable([], []))
            if not whole.rows or len(whole.rows[-1]) != len(table.columns):
                whole.rows.append([_Field(column_name(column), "head") for column in table.columns])
            whole.rows.extend(_rows(proofread, table))
            whole.pages.append(page)
    return tables


def _rows(proofread: Proofread, table: PrintedTable) -> Iterator[list[_Field]]:
    def field(column: PrintedColumn, row: int) -> _Field:
        if not (entry := column.entries.get(row)):
            return _Field("", "read")
        if column.is_labels and not entry.doubt:
            return _Field(quoted(entry), "label")
        verdict = proofread.verdict(entry)
        return _Field(quoted(entry), verdict.status, _comment(verdict))

    for row in range(table.row_count):
        yield [field(column, row) for column in table.columns]


def _comment(verdict: Verdict) -> str:
    if verdict.status == "suspect" and verdict.proposed:
        return _("Suspect: its neighbours lead to {value}.").format(value=verdict.proposed.printed)
    if verdict.status == "review":
        return _("To review: {reason}.").format(reason=verdict.reason)
    return ""


def _legend(pages: Sequence[PrintedPage]) -> Iterator[list[_Field]]:
    meanings = {
        "smooth": _("read with confidence, and in line with its neighbours"),
        "read": _("read with confidence; its neighbours cannot test it"),
        "suspect": _("read with confidence, and out of line: probably a misprint"),
        "review": _("not sure: look at the page"),
    }
    for status, meaning in meanings.items():
        yield [_Field(status, status), _Field(meaning, "legend")]
    sources = "; ".join(dict.fromkeys(page.source for page in pages))
    yield [_Field(_("Read from {sources}").format(sources=sources), "legend")]


def _write_workbook(proofread: Proofread, file: BinaryIO) -> None:
    """Every cell is text: a number would lose its leading zeros, and its digits beyond 15."""
    import xlsxwriter

    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        common = {"num_format": "@", "align": "right"}
        formats = {name: workbook.add_format(common | style) for name, style in _STYLES.items()}
        for number, table in _whole_tables(proofread).items():
            sheet = workbook.add_worksheet(_("Table {number}").format(number=number))
            for row, fields in enumerate([*table.rows, [], *_legend(table.pages)]):
                for column, field in enumerate(fields):
                    sheet.write_string(row, column, _cell_text(field.text), formats[field.style])
                    if field.comment:
                        sheet.write_comment(row, column, harmless(field.comment))
            for column in range(max(map(len, table.rows))):
                widest = max(len(row[column].text) for row in table.rows if column < len(row))
                sheet.set_column(column, column, min(max(widest, 7) + 2, _WIDEST_COLUMN))
            sheet.freeze_panes(1, 1)
            sheet.fit_to_pages(1, 0)
            sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _cell_text(text: str) -> str:
    """XlsxWriter would take a text between <r> and </r> for its own markup."""
    return harmless(text) + " " if text.endswith("</r>") else harmless(text)
