"""The books: each a package whose `make_book` takes an Edition."""

import functools
import importlib
from dataclasses import replace

from tablegen.books.edition import Edition
from tablegen.books.user_book import load_book
from tablegen.errors import unknown
from tablegen.language import in_language
from tablegen.tabulation.book import Book, Page

__all__ = ["BOOK_NAMES", "Edition", "open_book"]

BOOK_NAMES = ("gk1959", "gk1975", "interpolation", "zone-change")
_PAGES_ON_A_SHEET = 4


def open_book(name: str, edition: Edition | None = None) -> Book:
    """A built-in book, or the one that a Python file defines. No entry is computed yet."""
    edition = edition or Edition()
    if name.lower().endswith(".py"):
        # A user's book has one text, so no choice of language can be refused by it.
        return load_book(name, replace(edition, language="en"))
    if name not in BOOK_NAMES:
        raise unknown("book", name, [*BOOK_NAMES, "or the path of a .py file"])
    return _built_in(name, edition)


@functools.lru_cache(maxsize=8)
def _built_in(name: str, edition: Edition) -> Book:
    module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    with in_language(edition.language):
        book: Book = module.make_book(edition)
    return _in_whole_sheets(book)


def _in_whole_sheets(book: Book) -> Book:
    """Add blank pages at the end, so that it folds. Its title and contents fill one sheet."""
    *sections, last = book.sections
    blanks = [Page() for _ in range(-len(book.pages) % _PAGES_ON_A_SHEET)]
    return replace(book, sections=[*sections, replace(last, pages=[*last.pages, *blanks])])
