"""Books that users define in a Python file. The file is run as code."""

import runpy
import traceback
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from tablegen.arithmetic import Exact
from tablegen.books.edition import Edition
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.tables import Column, Panel

__all__ = ["load_book"]


def load_book(path: str, edition: Edition) -> Book:
    """The file's `book`: a Book, or a function from an Edition to one."""
    if not Path(path).is_file():
        raise TablegenError(f"there is no book file {path}; check the path")
    try:
        book = runpy.run_path(path).get("book")
        if callable(book):
            book = book(edition)
        elif isinstance(book, Book) and edition != Edition():
            raise TablegenError(
                "its book is fixed, so --method, --ellipsoid and --latitudes cannot apply; "
                "define it as a function, def book(edition)"
            )
        if not isinstance(book, Book):
            raise TablegenError("it defines no book; end it with book = Book(name, title, [...])")
        sections = [
            replace(section, pages=[_guarded_page(page, path) for page in section.pages])
            for section in book.sections
        ]
        return replace(book, sections=sections)
    except (Exception, SystemExit) as error:
        raise _located(error, path) from error


def _located(error: BaseException, path: str, line: int | None = None) -> TablegenError:
    """The error, with the last line of the user's file that led to it."""
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename == path:
        lines, message = [error.lineno], error.msg
    if not isinstance(error, TablegenError):
        message = f"{type(error).__name__}: {message}".rstrip(": ")
    line = lines[-1] if lines else line
    return TablegenError(f"{path}, line {line}: {message}" if line else f"{path}: {message}")


def _guarded_page(page: Page, path: str) -> Page:
    """Cells are computed long after the file was run, and their errors need its lines too."""

    def guarded(panel: Panel) -> Panel:
        if not (panel.rows and panel.columns):
            raise TablegenError(f"a panel of table {panel.table.name} has no rows or no columns")
        return replace(
            panel, columns=[replace(c, function=_guarded(c, path)) for c in panel.columns]
        )

    return replace(page, stacks=[[guarded(panel) for panel in stack] for stack in page.stacks])


def _guarded(column: Column, path: str) -> Callable[[Exact], Any]:
    function = getattr(column.function, "__wrapped__", column.function)
    code = getattr(function, "__code__", None)
    line = code.co_firstlineno if code and code.co_filename == path else None

    def compute(argument: Exact) -> Any:
        try:
            cell = column.cell(argument)
        except Exception as error:
            where = f"column {column.label} at {argument}"
            raise TablegenError(f"{_located(error, path, line)} ({where})") from error
        return cell.unrounded if cell else None

    return compute
