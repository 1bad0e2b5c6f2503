"""Which pages --pages means."""

import re
from collections.abc import Sequence

from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page

__all__ = ["select_pages"]


def select_pages(text: str, books: Sequence[Book]) -> list[list[str]]:
    """Each book's folios. A page that is named must be in one of the books at least."""
    runs = []
    for run in re.split("[,，]", text):
        ends = re.fullmatch(r"\s*(\w+)\s*(?:[-–—−]\s*(\w+)\s*)?", run)
        if not ends:
            raise TablegenError(f"cannot read the pages '{text}'; write them as 2-15,144")
        first, last = (_order(_find(end or ends[1], books)) for end in ends.groups())
        if first > last:
            raise TablegenError(f"the pages {run} run backward; give the lower first")
        runs.append((first, last))
    return [
        [page.folio for page in book.pages if any(a <= _order(page) <= b for a, b in runs)]
        for book in books
    ]


def _order(page: Page) -> tuple[bool, int]:
    return page.number > 0, abs(page.number)


def _find(folio: str, books: Sequence[Book]) -> Page:
    *shorter, longest = sorted(books, key=lambda book: len(book.pages))
    found = (page for book in shorter for page in book.pages if page.folio == folio.upper())
    return next(found, None) or longest.page(folio)
