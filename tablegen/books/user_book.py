"""Books that users define in a Python file. The file is run as code."""

import functools
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, fields, replace
from pathlib import Path
from types import ModuleType
from typing import Any

import mpmath

from tablegen.arithmetic import WORKING_DIGITS, Exact, mp
from tablegen.books.edition import Edition
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.difference_columns import Differences
from tablegen.tabulation.markup import check_markup
from tablegen.tabulation.settling import origin
from tablegen.tabulation.tables import Column

__all__ = ["load_book"]

_MODULE = "<book file>"
# All threads share the precision of mpmath's own context.
_GLOBAL_PRECISION = threading.RLock()


def load_book(path: str, edition: Edition) -> Book:
    """The file's `book`: a Book, or a function from an Edition to one."""
    if not Path(path).is_file():
        raise TablegenError(f"there is no book file {path}; check the path")
    try:
        return _BookFile(path, edition).book()
    except (Exception, SystemExit) as error:
        raise _located(error, path) from error


class _BookFile:
    """It is run once for each precision that its cells need.

    So whatever it computes outside a column's function, or caches, has those digits too.
    """

    def __init__(self, path: str, edition: Edition) -> None:
        self._path, self._edition = path, edition
        source = Path(path).read_bytes()
        self._code = compile(source, path, "exec", dont_inherit=True)
        self._contexts = [mp, mpmath.mp] if b"mpmath" in source else [mp]
        with self._working_to(WORKING_DIGITS):
            self._first = self._run()
            # The file may ask for more to begin with.
            asked = max(context.dps for context in self._contexts)
        self._extra_digits = max(asked - WORKING_DIGITS, 0)
        self._columns = {WORKING_DIGITS: list(_columns(self._first))}

    @contextmanager
    def _working_to(self, digits: int) -> Iterator[None]:
        with ExitStack() as stack:
            if mpmath.mp in self._contexts:
                stack.enter_context(_GLOBAL_PRECISION)
            for context in self._contexts:
                stack.enter_context(context.workdps(digits))
            yield

    def _run(self) -> Book:
        # Dataclasses look for their module by its name.
        module = sys.modules[_MODULE] = ModuleType(_MODULE)
        module.__file__ = self._path
        exec(self._code, vars(module))
        book = vars(module).get("book")
        if callable(book):
            book = book(self._edition)
        elif isinstance(book, Book) and self._edition != Edition():
            raise TablegenError(
                "its book is fixed, so --method, --ellipsoid and --latitudes cannot apply; "
                "define it as a function, def book(edition)"
            )
        if not isinstance(book, Book):
            raise TablegenError("it defines no book; end it with book = Book(name, title, [...])")
        for markup in set(_markups(book)):
            check_markup(markup)
        return book

    def _value(self, place: int, argument: Exact) -> Any:
        digits = max(mp.dps, WORKING_DIGITS)
        if digits not in self._columns:
            with self._working_to(digits + self._extra_digits):
                again = list(_columns(self._run()))
            if [c.key for c in again] != [c.key for c in self._columns[WORKING_DIGITS]]:
                raise TablegenError(f"run again with {digits} digits, it defines other columns")
            self._columns[digits] = again
        with self._working_to(digits + self._extra_digits):
            return self._columns[digits][place].function(argument)

    def book(self) -> Book:
        places = {id(column): place for place, column in enumerate(self._columns[WORKING_DIGITS])}

        def own_column(column: Column) -> Column:
            given = {field.name: getattr(column, field.name) for field in fields(Column)}
            if isinstance(column.function, Differences):
                source = own_column(column.function.column)
                given["function"] = replace(column.function, column=source)
            else:
                function = functools.partial(self._value, places[id(column)])
                given["function"] = functools.update_wrapper(function, column.function, (), ())
            return _FileColumn(**given, path=self._path)

        def own_page(page: Page) -> Page:
            stacks = [
                [replace(panel, columns=list(map(own_column, panel.columns))) for panel in stack]
                for stack in page.stacks
            ]
            return replace(page, stacks=stacks)

        sections = [replace(s, pages=list(map(own_page, s.pages))) for s in self._first.sections]
        return replace(self._first, sections=sections)


def _markups(book: Book) -> Iterator[str]:
    """Yield every title, head and note."""
    yield from (book.title, book.english, *book.subtitles, *book.style.running_heads)
    yield from (section.title for section in book.sections)
    for page in book.pages:
        yield from (page.title, page.corner, page.note)
        for panel in page.panels:
            yield from (panel.title, panel.foot, panel.table.row_head, panel.table.right_head)
            yield from (text for c in panel.columns for text in (c.head, c.group, c.foot))


def _columns(book: Book) -> Iterator[Column]:
    """Those that have a formula: for a column of differences, the one that they are taken from."""
    for panel in (p for section in book.sections for page in section.pages for p in page.panels):
        if not (panel.rows and panel.columns):
            raise TablegenError(f"a panel of table {panel.table.name} has no rows or no columns")
        yield from map(_undifferenced, panel.columns)


def _undifferenced(column: Column) -> Column:
    function = column.function
    return _undifferenced(function.column) if isinstance(function, Differences) else column


@dataclass(frozen=True, kw_only=True)
class _FileColumn(Column):
    """Cells are computed long after the file was run, and their errors need its lines too."""

    path: str

    def _entry(self, argument: Exact) -> Cell | str | None:
        try:
            return super()._entry(argument)
        except (Exception, SystemExit) as error:
            code = getattr(origin(self.function), "__code__", None)
            line = code.co_firstlineno if code and code.co_filename == self.path else None
            raise _located(error, self.path, line) from error


def _located(error: BaseException, path: str, line: int | None = None) -> TablegenError:
    """The error, with the last line of the user's file that led to it."""
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
    message = str(error)
    if isinstance(error, TablegenError) and message.startswith(path):
        return TablegenError(message)
    if isinstance(error, SyntaxError) and error.filename == path:
        lines, message = [error.lineno], error.msg
    if not isinstance(error, TablegenError):
        message = f"{type(error).__name__}: {message}".rstrip(": ")
    line = lines[-1] if lines else line
    return TablegenError(f"{path}, line {line}: {message}" if line else f"{path}: {message}")
