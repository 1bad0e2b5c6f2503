"""diff, check and read as Python functions: each gathers its options and runs the pipeline."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.pipeline import (
    Options,
    Progress,
    add_report,
    collate,
    proofread_tables,
)
from tablegen.collate.read.grid import read_grid
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError
from tablegen.facsimile import add_facsimile, check_facsimile
from tablegen.language import in_language
from tablegen.proofreading.advice import Tried, what_to_try
from tablegen.proofreading.methods import by_values

if TYPE_CHECKING:
    from tablegen.proofreading.read_tables import ReadTables

__all__ = ["check", "diff", "read"]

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
    comparing = by_values(library, None if against else (book, edition), _names(fit), advice)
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
        result = collate(_checked(files, options), comparing, options)
        add_facsimile(result, options)
    return result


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
    from tablegen.collate.differences.check import as_collation
    from tablegen.collate.differences.refusal import refuse_uncheckable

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
        proofread = proofread_tables(_checked(files, options), options)
        refuse_uncheckable(proofread)
        result = as_collation(proofread)
        add_report(result, options)
        add_facsimile(result, options)
    return result


def read(
    *files: File,
    out: File | None = None,
    report: File | None = None,
    decisions: File | None = None,
    facsimile: File | None = None,
    encoding: str | None = None,
    language: str = "en",
    progress: Progress = lambda done, total: None,
    trace: File | None = None,
    about: File | None = None,
) -> "ReadTables":
    """Read the tables on scans or in text, with a status for each entry, as the command does."""
    from tablegen.collate.differences.check import as_collation
    from tablegen.proofreading.read_tables import ReadTables
    from tablegen.proofreading.spreadsheets import add_spreadsheet, check_spreadsheet_name

    options = Options(
        spreadsheet=_path(out),
        report=_path(report),
        decisions=_path(decisions),
        facsimile=_path(facsimile),
        progress=progress,
        encoding=encoding,
        trace=_path(trace),
        about=_path(about),
    )
    check_spreadsheet_name(options.spreadsheet)
    with in_language(language):
        proofread = proofread_tables(_checked(files, options), options)
        collation = as_collation(proofread)
        result = ReadTables(proofread, collation.errors, collation.notes, collation.written)
        add_spreadsheet(result, options.spreadsheet)
        add_report(collation, options)
        add_facsimile(collation, options)
    return result


def _checked(files: Sequence[File], options: Options) -> list[str]:
    """Return their names, once it is known that a facsimile can be made of them."""
    names = list(map(str, files))
    check_facsimile(names, options)
    return names


def _names(names: str | Sequence[str]) -> tuple[str, ...]:
    """Return each name once, from a sequence of them or from one text with commas."""
    listed = names.split(",") if isinstance(names, str) else names
    return tuple(dict.fromkeys(name.strip() for name in listed if name.strip()))


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)
