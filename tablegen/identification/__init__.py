"""Name the formulas of printed tables. docs/identifying.md has the method."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tablegen.collate.differences.quoting import column_name
from tablegen.collate.pipeline import Options, Progress, proofread_tables
from tablegen.collate.printed.model import PrintedColumn, PrintedPage, PrintedTable
from tablegen.collate.results import Skipped
from tablegen.collate.trace import traced
from tablegen.errors import TablegenError
from tablegen.files import write_file
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.identification.book_file import book_text, is_replaceable
from tablegen.identification.formulas import AnyFormula
from tablegen.identification.quantities import Value
from tablegen.identification.tables import IdentifiedColumn, identify_page

__all__ = ["Identification", "identify"]

File = str | Path


@dataclass
class Identification:
    """The outcome of one run over any number of files."""

    pages: list[PrintedPage]
    identified: dict[PrintedColumn, IdentifiedColumn]
    """The columns that have a formula."""
    table_numbers: dict[PrintedTable, int]
    skipped: list[Skipped] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)

    def _columns(self, page: PrintedPage) -> list[tuple[int, PrintedColumn]]:
        """Return each column of figures, with its table's number. Labels and words are none."""
        return [
            (self.table_numbers[table], column)
            for table in page.tables
            for column in table.entry_columns
            if column.notation or _has_figures(column)
        ]

    @property
    def status(self) -> int:
        """0 if every column has a formula, 1 if not, and 2 for an error or no table at all."""
        if self.errors or not self.pages:
            return 2
        columns = (column for page in self.pages for _, column in self._columns(page))
        return 0 if self.identified and all(c in self.identified for c in columns) else 1

    def data(self) -> dict[str, Any]:
        pages = [
            {
                "source": page.source,
                "columns": [self._column(*each) for each in self._columns(page)],
            }
            for page in self.pages
        ]
        skipped = [{"source": each.source, "reason": each.reason} for each in self.skipped]
        return {
            "format": 1,
            "pages": pages,
            "skipped": skipped,
            "errors": self.errors,
            "notes": self.notes,
        }

    def _column(self, table: int, column: PrintedColumn) -> dict[str, Any]:
        cells = sum(bool(entry.cell or entry.doubt) for entry in column.entries.values())
        data = {
            "table": table,
            "column": column_name(column),
            "formula": None,
            "parameters": {},
            "cells": cells,
            "agree": 0,
        }
        if found := self.identified.get(column):
            data |= _formula_data(found.formula)
            data |= {"agree": found.agree, "rounding": found.rounding, "spread": found.spread}
            data["alternatives"] = list(map(_formula_data, found.alternatives))
        return data


def _has_figures(column: PrintedColumn) -> bool:
    texts = [entry.reading.text for entry in column.entries.values()]
    return 2 * sum(any(map(str.isdigit, text)) for text in texts) > len(texts)


def _formula_data(formula: AnyFormula) -> dict[str, Any]:
    parameters = {name: _plain(value) for name, value in formula.parameters.items()}
    return {"formula": formula.text, "parameters": parameters, "function": formula.name}


def _plain(value: Value) -> str | float:
    if isinstance(value, Ellipsoid):
        return value.name
    if isinstance(value, float):
        return "∞"
    return float(value) if value % 1 else int(value)


def identify(
    *files: File,
    write: File | None = None,
    decisions: File | None = None,
    encoding: str | None = None,
    trace: File | None = None,
    progress: Progress = lambda done, total: None,
) -> Identification:
    """Name the formula of each column of the files' tables, as the command does.

    With `write`, a book file for those pages is written there.
    """
    if write:
        _check_book_path(Path(write))
    options = Options(
        decisions=Path(decisions) if decisions else None,
        trace=Path(trace) if trace else None,
        encoding=encoding,
        progress=progress,
    )
    read = proofread_tables(list(map(str, files)), options)
    result = Identification(
        read.pages, {}, read.table_numbers, read.skipped, read.errors, read.notes
    )
    found: dict[PrintedColumn, IdentifiedColumn] = {}
    for page in read.pages:
        with traced(options.trace, f"{page.source} formulas"):
            found = identify_page(page, [column.formula for column in found.values()])
        result.identified |= found
    if write and result.identified:
        write_file(Path(write), book_text(read.pages, result.identified, Path(write).stem))
        result.written.append(Path(write))
    elif write:
        result.notes.append(f"no formula fits any column, so {write} is not written")
    return result


def _check_book_path(path: Path) -> None:
    """Refuse before any work a name that diff would not run, or a file of the user's own."""
    if path.suffix != ".py":
        raise TablegenError(f"a book file's name ends in .py, such as {path.stem or 'book'}.py")
    if path.exists() and not (path.is_file() and is_replaceable(path.read_bytes())):
        raise TablegenError(
            f"{path} is already there, and is not as identify wrote it; "
            "give another name, or delete it"
        )
