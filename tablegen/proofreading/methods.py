"""How diff aligns and judges: with a library as it stands, or with its constants fitted first."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from tablegen.books import BOOK_NAMES, Edition
from tablegen.collate.diagnose import Constants
from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.pipeline import Method
from tablegen.collate.scan import Comparison
from tablegen.collate.tokens import Sheet
from tablegen.collate.transcriptions import Advice, diff_sheets
from tablegen.errors import TablegenError
from tablegen.proofreading.constants import book_constants, check_names
from tablegen.tabulation.book import Book

__all__ = ["by_values"]

File = str | Path


def by_values(
    library: Library, origin: tuple[File | None, Edition] | None, fit: Sequence[str], advice: Advice
) -> Method:
    """Compare with the library's pages. `origin` is their book and edition; a grid has none."""
    constants = functools.partial(_constants, *origin) if origin else None
    method = _aligning(lambda sheets: library, advice)._replace(constants=constants)
    if not fit:
        return method
    if not constants:
        raise TablegenError("a grid has no constants for --fit; give --book in place of --against")
    check_names(fit, [constants(book) for book in library.books])
    if library.books[0].name in BOOK_NAMES:  # No ellipsoid is so far off that its page is lost.
        return method
    from tablegen.proofreading.nearest_book import NearestBook

    nearest = NearestBook(library, constants(library.books[0]))
    method = _aligning(nearest.library, advice)
    return method._replace(constants=constants, as_given=nearest.as_given)


def _constants(given: File | None, edition: Edition, book: Book) -> Constants:
    return book_constants(str(given or book.name), edition)


def _aligning(library_for: Callable[[Sequence[Sheet]], Library], advice: Advice) -> Method:
    return Method(
        lambda sheets: diff_sheets(sheets, library_for(sheets), advice),
        Comparison(lambda sheet: find_pages(sheet, library_for([sheet])), judge, advice),
    )
