"""diff and check as Python functions: the options become a library, and the pipeline is run."""

import functools
from collections.abc import Sequence
from pathlib import Path

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.pipeline import Method, Options, Progress, collate
from tablegen.collate.read.grid import read_grid
from tablegen.collate.results import Collation
from tablegen.collate.scan import Comparison
from tablegen.collate.transcriptions import diff_sheets
from tablegen.errors import TablegenError
from tablegen.facsimile import add_facsimile, check_facsimile
from tablegen.language import in_language
from tablegen.proofreading.advice import Tried, what_to_try
from tablegen.proofreading.constants import book_constants

__all__ = ["check", "diff"]

File = str | Path


def diff(
    *files: File,
    book: File | None = None,
    page: int | str | None = None,
    against: File | None = None,
    tolerance: int = 0,
    report: File | None = None,
    decisions: File | None = None,
    facsimile: File | None = None,
    encoding: str | None = None,
    language: str = "en",
    method: str = "formula",
    ellipsoid: str = "Krasovsky",
    latitudes: str | tuple[int, int] | None = None,
    progress: Progress = lambda done, total: None,
    fit: str | Sequence[str] = (),
    trace: File | None = None,
    about: File | None = None,
) -> Collation:
    """Compare transcriptions and scans with recomputed pages, as the command does.

    A file that cannot be read is listed in the result's `errors`, and the others are compared.
    """
    if not (isinstance(tolerance, int) and tolerance >= 0):
        raise TablegenError(f"the tolerance is a whole number of units, 0 or more, not {tolerance}")
    edition = Edition.parse(method, ellipsoid, latitudes)
    folios = [] if page is None else [str(page)]
    if against:
        if book or edition != Edition():
            raise TablegenError(
                "--against gives the expected values itself; "
                "leave out --book, --method, --ellipsoid and --latitudes"
            )
        library = Library([read_grid(against, encoding)], folios)
    else:
        names = [str(book)] if book else list(BOOK_NAMES)
        identities = {name: repr(edition) for name in names if name in BOOK_NAMES}
        worded = Edition.parse(method, ellipsoid, latitudes, language)
        library = Library([open_book(name, worded) for name in names], folios, identities)
    advice = functools.partial(
        what_to_try, Tried(str(book) if book else None, page, edition, bool(against))
    )
    by_values = Method(
        lambda sheets: diff_sheets(sheets, library, advice),
        Comparison(lambda sheet: find_pages(sheet, library), judge, advice),
        constants=None if against else lambda own: book_constants(str(book or own.name), edition),
    )
    options = Options(
        report=_path(report),
        decisions=_path(decisions),
        facsimile=_path(facsimile),
        grid=_path(against),
        tolerance=tolerance,
        progress=progress,
        encoding=encoding,
        trace=_path(trace),
        about=_path(about),
        fit=_names(fit),
        book_file=None if book in BOOK_NAMES else _path(book),
    )
    with in_language(language):
        return _run(files, by_values, options)


def check(
    *files: File,
    report: File | None = None,
    encoding: str | None = None,
    language: str = "en",
    progress: Progress = lambda done, total: None,
    decisions: File | None = None,
    facsimile: File | None = None,
    trace: File | None = None,
    about: File | None = None,
) -> Collation:
    """Find suspect cells in any smooth table by finite differences, as the command does."""
    from tablegen.collate.differences.check import BY_DIFFERENCES, check_sheets

    options = Options(
        report=_path(report),
        decisions=_path(decisions),
        facsimile=_path(facsimile),
        progress=progress,
        encoding=encoding,
        trace=_path(trace),
        about=_path(about),
    )
    with in_language(language):
        return _run(files, Method(check_sheets, BY_DIFFERENCES), options)


def _run(files: Sequence[File], method: Method, options: Options) -> Collation:
    given = list(map(str, files))
    check_facsimile(given, options)
    result = collate(given, method, options)
    add_facsimile(result, options)
    return result


def _names(names: str | Sequence[str]) -> tuple[str, ...]:
    """Return each name once, from a sequence of them or from one text with commas."""
    listed = names.split(",") if isinstance(names, str) else names
    return tuple(dict.fromkeys(name.strip() for name in listed if name.strip()))


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)
